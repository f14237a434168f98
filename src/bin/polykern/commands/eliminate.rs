//! `resultant`, `discriminant`, `subresultants` and `real-roots`.

use clap::{Arg, value_parser};
use polykern::Poly;
use serde_json::json;

use super::{Command, only_auto};
use crate::failure::Failure;
use crate::job::{Answer, Job};
use crate::options::{flag, option};

fn with_main() -> Vec<Arg> {
    vec![only_auto(), option("main", "VARIABLE", "The variable to eliminate, which several variables require")]
}

pub const RESULTANT: Command = Command {
    name: "resultant",
    about: "Eliminate a variable from F and G, by the determinant of Sylvester's matrix",
    example: r#"polykern resultant --main x "x^2 + y^2 - 1" "x - y""#,
    needs_field: true,
    arguments: with_main,
    run: |job| {
        let ([f, g], variable) = (job.polys()?, job.main_variable()?);
        job.poly_answer(&job.compute(|| f.resultant(&g, variable))?)
    },
};

pub const DISCRIMINANT: Command = Command {
    name: "discriminant",
    about: "Find the discriminant of F, which is zero where F has a repeated root",
    example: r#"polykern discriminant --main x "x^3 + p*x + q""#,
    needs_field: true,
    arguments: with_main,
    run: |job| {
        let ([f], variable) = (job.polys()?, job.main_variable()?);
        job.poly_answer(&job.compute(|| f.discriminant(variable))?)
    },
};

pub const SUBRESULTANTS: Command = Command {
    name: "subresultants",
    about: "List F, G and their subresultant remainders, by falling degree",
    example: r#"polykern subresultants "x^3 - 2x + 1" "3x^2 - 2""#,
    needs_field: true,
    arguments: with_main,
    run: |job| {
        let ([f, g], variable) = (job.polys()?, job.main_variable()?);
        let polys = job.show_all(&job.compute(|| f.subresultants(&g, variable))?)?;
        Ok(Answer { text: format!("[{}]", polys.join(", ")), json: json!({ "polys": polys }) })
    },
};

/// The value of `--from` or `--to`.
fn bound<'c>(job: &Job<'c, '_>, name: &str) -> Result<Option<Poly<'c>>, Failure> {
    let Some(text) = job.matches.get_one::<String>(name) else { return Ok(None) };
    let end = job.ring.parse(text).map_err(|error| Failure::in_text(error, text, false).about(&format!("--{name}")))?;
    if end.degree() > Some(0) {
        return Err(Failure::usage(format!("--{name} takes a rational number, such as -3/2 or 0.25")));
    }
    Ok(Some(end))
}

pub const REAL_ROOTS: Command = Command {
    name: "real-roots",
    about: "Find the real roots of F over Q, with multiplicities; --json adds proved intervals",
    example: r#"polykern real-roots --places 30 "x^5 - x - 1""#,
    needs_field: false,
    arguments: || {
        vec![
            only_auto(),
            option("places", "D", "The decimal places of each root")
                .default_value("15")
                .value_parser(value_parser!(usize)),
            option("from", "A", "Only the roots from this rational number up, itself included"),
            option("to", "B", "Only the roots up to this rational number, itself included"),
            flag("count", "Only count the distinct roots").conflicts_with("places"),
        ]
    },
    run: |job| {
        let ([f], low, high) = (job.polys()?, bound(job, "from")?, bound(job, "to")?);
        if job.matches.get_flag("count") {
            let count = job.compute(|| f.count_real_roots(low.as_ref(), high.as_ref()))?;
            return Ok(Answer { json: json!({ "count": count }), text: count.to_string() });
        }
        let places = job.matches.get_one("places").copied().unwrap_or_default();
        let (mut list, mut texts) = (Vec::new(), Vec::new());
        for root in &job.compute(|| f.real_roots_between(low.as_ref(), high.as_ref(), places))? {
            let (decimal, multiplicity) = (root.decimal(), root.multiplicity());
            texts.push(if multiplicity == 1 {
                decimal.into()
            } else {
                format!("{decimal} (multiplicity {multiplicity})")
            });
            if job.options.json {
                let interval = job.show_all([root.low(), root.high()])?;
                list.push(json!({ "root": decimal, "multiplicity": multiplicity, "interval": interval }));
            }
        }
        Ok(Answer { json: json!({ "roots": list }), text: format!("[{}]", texts.join(", ")) })
    },
};
