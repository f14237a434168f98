//! `factor`, `is-irreducible`, `roots` and `order`.

use std::fmt::Write;
use std::sync::Once;

use polykern::{Natural, Status};
use serde_json::json;

use super::{Command, only_auto};
use crate::failure::{Failure, NO_ANSWER, note};
use crate::job::Answer;
use crate::options::{flag, option};

pub const FACTOR: Command = Command {
    name: "factor",
    about: "Split F into irreducible factors",
    example: r#"polykern factor "x^4 + 4y^4""#,
    needs_field: true,
    arguments: || {
        vec![
            flag("distinct-degrees", "Over a finite field, stop at the product of the distinct factors of each degree"),
            only_auto(),
        ]
    },
    run: |job| {
        let [f] = job.polys()?;
        if !job.matches.get_flag("distinct-degrees") {
            return job.factors_answer(&job.compute(|| f.factor())?);
        }
        let (mut list, mut texts) = (Vec::new(), Vec::new());
        for (poly, degree) in job.compute(|| f.distinct_degrees())?.iter() {
            let poly = job.show(poly)?;
            texts.push(format!("degree {degree}: {poly}"));
            list.push(json!({ "poly": poly, "degree": degree }));
        }
        Ok(Answer {
            json: json!({ "parts": list }),
            text: if texts.is_empty() { "none".into() } else { texts.join("; ") },
        })
    },
};

pub const IS_IRREDUCIBLE: Command = Command {
    name: "is-irreducible",
    about: "Say whether F is irreducible",
    example: r#"polykern is-irreducible "x^4 + 1""#,
    needs_field: true,
    arguments: || vec![only_auto()],
    run: |job| {
        let [f] = job.polys()?;
        let irreducible = job.compute(|| f.is_irreducible())?;
        Ok(Answer { json: json!({ "irreducible": irreducible }), text: irreducible.to_string() })
    },
};

pub const ROOTS: Command = Command {
    name: "roots",
    about: "Find the roots of F in its field of coefficients, with their multiplicities",
    example: r#"polykern roots --mod 7 "x^3 + 3x + 2""#,
    needs_field: true,
    arguments: || vec![super::inexact::plot_option(), only_auto()],
    run: |job| {
        let [f] = job.polys()?;
        let (mut list, mut texts) = (Vec::new(), Vec::new());
        let roots = job.compute(|| f.roots())?;
        if f.ring().characteristic().is_empty() && f.degree() > Some(roots.iter().map(|root| root.1 as usize).sum()) {
            static NOTED: Once = Once::new();
            NOTED.call_once(|| {
                note("other roots lie outside the field of coefficients: see real-roots, and roots --tol")
            });
        }
        for (root, multiplicity) in roots.iter() {
            let root = job.show(root)?;
            texts.push(if multiplicity == 1 { root.clone() } else { format!("{root} ({multiplicity} times)") });
            list.push(json!({ "root": root, "multiplicity": multiplicity }));
        }
        Ok(Answer {
            json: json!({ "roots": list }),
            text: if texts.is_empty() { "none".into() } else { texts.join(", ") },
        })
    },
};

pub const ORDER: Command = Command {
    name: "order",
    about: "Find the period of the LFSR or CRC F, and whether F is irreducible or primitive",
    example: r#"polykern order --mod 2 "x^16 + x^12 + x^5 + 1""#,
    needs_field: true,
    arguments: || {
        let help = "Prime factors of q^n - 1, for when they are too hard to find";
        vec![option("factors", "P,P,..", help).value_delimiter(','), only_auto()]
    },
    run: |job| {
        let [f] = job.polys()?;
        let read =
            |text: &String| Natural::parse(job.context, text).map_err(|error| Failure::in_text(error, text, false));
        let factors = job.matches.get_many("factors").into_iter().flatten().map(read).collect::<Result<Vec<_>, _>>()?;
        let factors: Vec<_> = factors.iter().map(Natural::limbs).collect();
        let found = job.compute(|| match f.order(&factors) {
            Err(error) if error.status() == Status::Undecided => Ok(Err(error)),
            found => found.map(Ok),
        })?;
        let found = found.map_err(|error| Failure::from(error).about("--factors"))?;
        let (order, irreducible, primitive) =
            (found.value().map(decimal).transpose()?, found.is_irreducible(), found.is_primitive());
        let kind = match (irreducible, primitive) {
            (_, true) => "primitive",
            (true, _) => "irreducible, not primitive",
            _ if f.degree() == Some(0) => "constant",
            _ => "reducible",
        };
        let text = format!("{} ({kind})", order.as_deref().unwrap_or("none"));
        Ok(Answer { json: json!({ "order": order, "irreducible": irreducible, "primitive": primitive }), text })
    },
};

fn decimal(number: &Natural) -> Result<String, Failure> {
    let mut text = String::new();
    write!(text, "{number}").map_err(|_| Failure::new(NO_ANSWER, "no memory or time is left to print the order"))?;
    Ok(text)
}
