//! `separate`.

use clap::value_parser;
use polykern::{Error, Poly};
use serde_json::json;

use super::decompose::{explained, mention_wild};
use super::{Command, only_auto};
use crate::failure::Failure;
use crate::job::{Answer, Job, written};
use crate::options::{flag, option};

pub const SEPARATE: Command = Command {
    name: "separate",
    about: "Find the factors h1(x) - h2(y) of F1(x) - F2(y)",
    example: r#"polykern separate --closure "x^2" "-(x + 5)^2""#,
    needs_field: true,
    arguments: || {
        let outer = option("outer", "R", "Keep to deg F1 / deg h1 = R").value_parser(value_parser!(usize));
        let wild = flag("wild", "Also search the ratios that the characteristic divides, over the field itself");
        vec![outer, flag("closure", "Add the factors over the algebraic closure"), wild, only_auto()]
    },
    run,
};

/// c `slope` + `rest`, multiplied out.
fn with_root([c, x]: [&str; 2], slope: &Poly, rest: &Poly) -> Result<String, Error> {
    let constant = slope.coefficient(0)?;
    let scaled = constant.mul(&Poly::from_integers(slope.ring(), &[0, 1])?)?;
    let mut text = written(&slope.sub(&constant)?, &[&format!("{c}*{x}")])?;
    for part in [written(&scaled, &[c])?, written(rest, &[x])?].iter().filter(|part| *part != "0") {
        text += &part.strip_prefix('-').map_or_else(|| format!(" + {part}"), |part| format!(" - {part}"));
    }
    Ok(text)
}

fn run(job: &Job) -> Result<Answer, Failure> {
    let [f1, f2] = job.polys()?;
    let (outer, closure) = (job.matches.get_one("outer").copied(), job.matches.get_flag("closure"));
    let is_wild = job.matches.get_flag("wild");
    let separate = if is_wild { Poly::separate_wild } else { Poly::separate };
    let found = job.measure(|| separate(&f1, &f2, outer, closure)).map_err(|error| explained(job, error))?;
    if !found.is_complete() && !is_wild {
        mention_wild(job);
    }
    let x = job.show(&Poly::from_integers(f1.ring(), &[0, 1])?)?;
    let is_free = |name: &&str| x != *name && !job.options.ext.as_ref().is_some_and(|modulus| modulus.contains(name));
    let c = ["c", "d", "e"].into_iter().find(is_free).unwrap_or("c_");
    let (mut list, mut texts) = (Vec::new(), Vec::new());
    for factor in found.factors() {
        let h1 = job.show(factor.h1())?;
        if let Some((slope, condition)) = factor.slope().zip(factor.r#where()) {
            let (h2, condition) = (with_root([c, &x], slope, factor.h2())?, written(condition, &[c])?);
            texts.push(format!("h1 = {h1}, h2 = {h2}, where {condition} = 0"));
            list.push(json!({ "h1": h1, "h2": h2, "where": condition }));
        } else {
            let h2 = job.show(factor.h2())?;
            texts.push(format!("h1 = {h1}, h2 = {h2}"));
            list.push(json!({ "h1": h1, "h2": h2 }));
        }
    }
    let text = if texts.is_empty() { "none".into() } else { texts.join(if job.options.batch { "; " } else { "\n" }) };
    let remark = if found.is_complete() { "" } else { "  # a wild factor may remain" };
    Ok(Answer { json: json!({ "factors": list, "complete": found.is_complete() }), text: text + remark })
}
