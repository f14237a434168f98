//! `div-rem`, `derivative`, `lcm`, `extended-gcd`, `pow-mod`, `evaluate` and `minimal-polynomial`.

use clap::{Arg, value_parser};
use polykern::Natural;
use serde_json::json;

use super::{Command, only_auto};
use crate::failure::{Failure, note};
use crate::job::Answer;
use crate::options::option;

pub const DIV_REM: Command = Command {
    name: "div-rem",
    about: "Divide F by G, with remainder",
    example: r#"polykern div-rem "x^3 + 1" "x^2 - 2""#,
    needs_field: false,
    arguments: || vec![only_auto()],
    run: |job| {
        let [f, g] = job.polys()?;
        let parts = job.show_all(&job.compute(|| f.div_rem(&g))?)?;
        Ok(Answer { json: json!({ "quotient": parts[0], "remainder": parts[1] }), text: parts.join(", remainder ") })
    },
};

pub const DERIVATIVE: Command = Command {
    name: "derivative",
    about: "Differentiate F",
    example: r#"polykern derivative "x^3 + x""#,
    needs_field: false,
    arguments: || vec![only_auto(), option("main", "VARIABLE", "The variable, if it is not the first")],
    run: |job| {
        let [f] = job.polys()?;
        let variable = match job.matches.get_one::<String>("main").map(|name| (name, job.find_variable(name))) {
            None => 0,
            Some((_, Err(failure))) => return Err(failure.about("--main")),
            Some((_, Ok(Some(variable)))) => variable,
            Some((name, Ok(None))) => {
                note(&format!("the input has no variable {name}, so its derivative is 0"));
                return job.poly_answer(&job.compute(|| f.sub(&f))?);
            }
        };
        job.poly_answer(&job.compute(|| f.partial_derivative(variable))?)
    },
};

pub const LCM: Command = Command {
    name: "lcm",
    about: "Find the least common multiple of F and G",
    example: r#"polykern lcm "x^2 - 1" "x^2 + x""#,
    needs_field: true,
    arguments: || vec![only_auto()],
    run: |job| {
        let [f, g] = job.polys()?;
        job.poly_answer(&job.compute(|| f.lcm(&g))?)
    },
};

pub const EXTENDED_GCD: Command = Command {
    name: "extended-gcd",
    about: "Write the gcd r of F and G as s F + t G",
    example: r#"polykern extended-gcd --mod 7 "x^2 + 1" "x + 3""#,
    needs_field: true,
    arguments: || {
        let below = Arg::new("below").long("below").value_name("D").value_parser(value_parser!(usize));
        vec![below.help("Stop at the first remainder r of degree below D"), only_auto()]
    },
    run: |job| {
        let [f, g] = job.polys()?;
        let row = job.show_all(&job.compute(|| f.extended_gcd(&g, job.matches.get_one("below").copied()))?)?;
        let text = format!("r = {}, s = {}, t = {}", row[0], row[1], row[2]);
        Ok(Answer { json: json!({ "r": row[0], "s": row[1], "t": row[2] }), text })
    },
};

pub const POW_MOD: Command = Command {
    name: "pow-mod",
    about: "Raise F to the power E modulo G, over a finite field",
    example: r#"polykern pow-mod --mod 7 "10^30" "x" "x^2 + 1""#,
    needs_field: true,
    arguments: || vec![Arg::new("E").help("The exponent").required(true), only_auto()],
    run: |job| {
        let text = job.matches.get_one("E").map_or("", String::as_str);
        let exponent = Natural::parse(job.context, text).map_err(|error| Failure::in_text(error, text, false))?;
        let [f, g] = job.polys()?;
        job.poly_answer(&job.compute(|| f.pow_mod(exponent.limbs(), &g))?)
    },
};

pub const EVALUATE: Command = Command {
    name: "evaluate",
    about: "Find the value of F at each of the points that follow it",
    example: r#"polykern evaluate "x^2 + 1" 0 1 1/2"#,
    needs_field: true,
    arguments: || vec![only_auto()],
    run: |job| {
        let polys = job.all_polys(None)?;
        let [f, points @ ..] = &polys[..] else { return Err(Failure::usage("expected a polynomial, then points")) };
        let values = job.compute(|| f.values(&points.iter().collect::<Vec<_>>()))?;
        let values = job.show_all(&values[..])?;
        Ok(Answer { text: format!("[{}]", values.join(", ")), json: json!({ "values": values }) })
    },
};

pub const MINIMAL_POLYNOMIAL: Command = Command {
    name: "minimal-polynomial",
    about: "Find the shortest recurrence of the first N coefficients of F, over a finite field",
    example: r#"polykern minimal-polynomial --mod 7 --format low-first 6 "0 1 1 2 3 5""#,
    needs_field: true,
    arguments: || {
        vec![Arg::new("N").help("The number of terms").required(true).value_parser(value_parser!(usize)), only_auto()]
    },
    run: |job| {
        let [f] = job.polys()?;
        job.poly_answer(&job.compute(|| f.minimal_polynomial(job.matches.get_one("N").copied().unwrap_or(0)))?)
    },
};
