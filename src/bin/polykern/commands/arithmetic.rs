//! `gcd`, `compose`, `taylor` and `expand`.

use polykern::GcdAlgorithm as Algorithm;
use serde_json::json;

use super::{Command, algorithms, only_auto};
use crate::job::Answer;

const ALGORITHMS: &[(&str, Algorithm)] =
    &[("auto", Algorithm::Auto), ("brown", Algorithm::Brown), ("sparse", Algorithm::Sparse), ("ez", Algorithm::Ez)];

pub const GCD: Command = Command {
    name: "gcd",
    about: "Find the greatest common divisor of F and G; --json adds the cofactors",
    example: r#"polykern gcd "x^2 - 1" "x^2 + 2x + 1""#,
    needs_field: true,
    arguments: || vec![algorithms(ALGORITHMS)],
    run: |job| {
        let algorithm = job.matches.get_one("algorithm").copied().unwrap_or_default();
        let [f, g] = job.polys()?;
        // Plain text shows no cofactors, which can be far larger than the operands.
        if !job.options.json && algorithm == Algorithm::Auto {
            return job.poly_answer(&job.compute(|| f.gcd(&g))?);
        }
        let (gcd, cofactors) = job.compute(|| f.gcd_with(&g, algorithm))?;
        let text = job.show(&gcd)?;
        Ok(Answer { json: json!({ "gcd": text, "cofactors": job.show_all(&cofactors)? }), text })
    },
};

pub const COMPOSE: Command = Command {
    name: "compose",
    about: "Substitute H into G; either may be a rational function",
    example: r#"polykern compose "x^2 + 5" "x^3 + x""#,
    needs_field: false,
    arguments: || vec![only_auto()],
    run: super::decompose::compose,
};

pub const TAYLOR: Command = Command {
    name: "taylor",
    about: "Write F in powers of H, and list the digits from the lowest",
    example: r#"polykern taylor "x^4 + x + 1" "x^2 + 1""#,
    needs_field: true,
    arguments: || vec![only_auto()],
    run: |job| {
        let [f, h] = job.polys()?;
        let digits = job.show_all(job.compute(|| f.taylor(&h))?.iter())?;
        Ok(Answer { text: format!("[{}]", digits.join(", ")), json: json!({ "digits": digits }) })
    },
};

pub const EXPAND: Command = Command {
    name: "expand",
    about: "Multiply F out, and print it in the standard form",
    example: r#"polykern expand --format crc --width 16 0x1021"#,
    needs_field: false,
    arguments: || vec![only_auto()],
    run: |job| {
        let [f] = job.measure(|| job.polys())?;
        job.poly_answer(&f)
    },
};
