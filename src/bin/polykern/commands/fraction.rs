//! `cancel`, `basis`, `apart` and `hermite`.

use std::sync::Once;

use polykern::{PartialFractions, Term};
use serde_json::{Value, json};

use super::{Command, only_auto};
use crate::failure::{Failure, NO_ANSWER, note};
use crate::job::{Answer, Job, bracketed};
use crate::options::{flag, option};

pub fn quotient(numerator: &str, denominator: &str) -> String {
    match denominator {
        "1" => numerator.into(),
        _ if numerator.contains([' ', '/']) => format!("({numerator}) / {denominator}"),
        _ => format!("{numerator} / {denominator}"),
    }
}

pub const CANCEL: Command = Command {
    name: "cancel",
    about: "Write N/D, or one rational expression, in lowest terms, as powers of square-free factors",
    example: r#"polykern cancel "x^2 - 1" "x^3 + 3x^2 + 3x + 1""#,
    needs_field: true,
    arguments: || vec![super::inexact::plot_option(), only_auto()],
    run: |job| {
        let [n, d] = job.quotient_of_products()?;
        let fraction = job.compute(|| n.cancel(&d))?;
        let (mut above, below) = (job.factors_answer(fraction.numerator())?, fraction.denominator());
        let text = match job.factors_answer(below)?.text {
            text if below.len() > 1 || below.get(0).is_some_and(|(_, power)| power == 1) => bracketed(&text),
            text => text,
        };
        if let Value::Array(list) = &mut above.json["factors"] {
            for (poly, power) in below.iter() {
                let limit = || Failure::new(NO_ANSWER, "a multiplicity in the denominator is past the limit of 2^63");
                let multiplicity = 0i64.checked_sub_unsigned(power).ok_or_else(limit)?;
                list.insert(0, json!({ "poly": job.show(poly)?, "multiplicity": multiplicity }));
            }
        }
        Ok(Answer { json: above.json, text: quotient(&above.text, &text) })
    },
};

pub const BASIS: Command = Command {
    name: "basis",
    about: "Find coprime square-free polynomials whose powers give every F; --json adds the exponents",
    example: r#"polykern basis "x^2 - 1" "x^2 + 2x + 1""#,
    needs_field: true,
    arguments: || vec![only_auto()],
    run: |job| {
        let polys = job.all_polys(None)?;
        let basis = job
            .compute(|| polys.first().map_or(&job.ring, |poly| poly.ring()).basis(&polys.iter().collect::<Vec<_>>()))?;
        let (elements, units) = (job.show_all(basis.elements())?, job.show_all(basis.units())?);
        let row = |operand| (0..elements.len()).map(|element| basis.exponent(operand, element)).collect();
        let exponents: Vec<Vec<u64>> = (0..units.len()).map(row).collect();
        let text = format!("[{}]", elements.join(", "));
        Ok(Answer { json: json!({ "basis": elements, "units": units, "exponents": exponents }), text })
    },
};

pub const APART: Command = Command {
    name: "apart",
    about: "Split N/D, or one rational expression, into partial fractions over square-free or irreducible denominators",
    example: r#"polykern apart --complete "x^3" "(x - 1)^2 (x^2 - 4)""#,
    needs_field: true,
    arguments: || {
        let main = option("main", "VARIABLE", "The variable, where the others are parameters").requires("complete");
        vec![flag("complete", "Split the denominators into irreducible factors"), main, only_auto()]
    },
    run: |job| {
        let [n, d] = job.quotient()?;
        if job.matches.get_flag("complete") {
            let variable = job.main_variable()?;
            return sum_answer(job, &job.compute(|| n.apart_complete(&d, variable))?);
        }
        if n.ring().variables() > 1 {
            let hint = "for partial fractions with parameters, use --complete with --main";
            return Err(Failure::usage(format!("this operation needs one variable, and there are several; {hint}")));
        }
        let sum = job.compute(|| n.apart(&d))?;
        if sum.terms().any(|(_, denominator, _)| denominator.degree() > Some(1)) {
            static NOTED: Once = Once::new();
            NOTED.call_once(|| {
                note("the denominators are only square-free; --complete splits them into irreducible factors")
            });
        }
        sum_answer(job, &sum)
    },
};

fn sum_answer(job: &Job, sum: &PartialFractions) -> Result<Answer, Failure> {
    let (poly, scale) = (job.show(sum.poly())?, job.show(sum.poly_scale())?);
    let with_scale = |mut json: Value, scale: &str| {
        if scale != "1" {
            json["scale"] = scale.into();
        }
        json
    };
    let (mut terms, mut texts) = (Vec::new(), Vec::new());
    if poly != "0" || sum.terms().len() == 0 {
        texts.push(quotient(&poly, &bracketed(&scale)));
    }
    for Term { numerator, denominator, power, scale, .. } in sum {
        let (numerator, denominator, scale) = (job.show(numerator)?, job.show(denominator)?, job.show(scale)?);
        let below = bracketed(&denominator) + &if *power == 1 { String::new() } else { format!("^{power}") };
        texts.push(quotient(
            &numerator,
            &if scale == "1" { below } else { format!("({} * {below})", bracketed(&scale)) },
        ));
        terms.push(with_scale(json!({ "num": numerator, "den": denominator, "power": power }), &scale));
    }
    Ok(Answer { json: with_scale(json!({ "poly": poly, "terms": terms }), &scale), text: texts.join(" + ") })
}

pub const HERMITE: Command = Command {
    name: "hermite",
    about: "Split the integral of N/D, or of one rational expression, into its rational part and a rest with a square-free denominator",
    example: r#"polykern hermite "1" "(x^2 + 1)^2""#,
    needs_field: true,
    arguments: || vec![only_auto()],
    run: |job| {
        let [n, d] = job.quotient()?;
        let parts = job.show_all(&job.compute(|| n.hermite(&d))?)?;
        let (rational, rest) = parts.split_at(2);
        let [outside, inside] = [rational, rest].map(|pair| quotient(&pair[0], &bracketed(&pair[1])));
        Ok(Answer {
            json: json!({ "rational": rational, "rest": rest }),
            text: format!("{outside} + integral({inside})"),
        })
    },
};
