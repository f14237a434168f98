//! What the commands do with `--tol` or `--digits`.

use polykern::{Evidence, Inexact, InexactAlgorithm, InexactFactors};
use serde_json::{Value, json};

use super::fraction::quotient;
use super::{Command, Run};
use crate::failure::{Failure, note};
use crate::job::{Answer, Job, bracketed};

const RUNS: &[(&str, Run)] = &[
    ("gcd", gcd),
    ("sqf", sqf),
    ("is-squarefree", is_squarefree),
    ("roots", roots),
    ("cancel", cancel),
    ("apart", apart),
];

const WARNING: &str = "this answer moves a small coefficient by a far larger share of itself than the tolerance; \
    if each coefficient is accurate on its own, use --digits";

/// The command's inexact form, if the options ask for it, and otherwise its exact one.
pub fn choose(command: &Command, job: &Job) -> Result<Run, Failure> {
    match (job.options.is_inexact(), algorithm(job)) {
        (false, Some(InexactAlgorithm::Auto) | None) => Ok(command.run),
        (false, _) => {
            Err(Failure::usage("asff1 and asff2 are for inexact coefficients, so they need --tol or --digits"))
        }
        (true, None) => {
            Err(Failure::usage("this --algorithm is for exact coefficients, and not for --tol or --digits"))
        }
        (true, _) if matches!(job.matches.try_get_one::<String>("main"), Ok(Some(_))) => {
            Err(Failure::usage("--main is for exact coefficients, and not for --tol or --digits"))
        }
        (true, _) => RUNS.iter().find(|(name, _)| *name == command.name).map(|&(_, run)| run).ok_or_else(|| {
            let names: Vec<_> = RUNS.iter().map(|&(name, _)| name).collect();
            Failure::usage(format!("--tol and --digits serve only these commands: {}", names.join(", ")))
        }),
    }
}

/// None for a method of exact arithmetic.
fn algorithm(job: &Job) -> Option<InexactAlgorithm> {
    match job.matches.try_get_raw("algorithm").ok().flatten().and_then(|mut names| names.next()?.to_str()) {
        None | Some("auto") => Some(InexactAlgorithm::Auto),
        Some("asff1") => Some(InexactAlgorithm::Asff1),
        Some("asff2") => Some(InexactAlgorithm::Asff2),
        Some(_) => None,
    }
}

fn show(job: &Job, poly: &Inexact) -> Result<String, Failure> {
    let mut text = String::new();
    poly.write_text(&job.variables(), &mut |piece| text.push_str(piece))?;
    Ok(text)
}

fn show_number(job: &Job, number: [f64; 2]) -> Result<String, Failure> {
    show(job, &Inexact::from_terms(job.context, 0, &[], &[number])?)
}

fn power(base: &str, power: u64) -> String {
    if power == 1 { bracketed(base) } else { format!("{}^{power}", bracketed(base)) }
}

/// Adds the evidence to the object, and for people puts it on standard error.
fn answer(job: &Job, mut json: Value, text: String, evidence: Evidence) -> Result<Answer, Failure> {
    let figures = [
        ("backward_error", evidence.backward_error()),
        ("condition", evidence.condition()),
        ("forward_bound", evidence.forward_bound()),
        ("tolerance", evidence.tolerance()),
    ];
    figures.iter().for_each(|&(name, figure)| json[name] = figure.into());
    if !job.options.json {
        note(&figures.map(|(name, figure)| format!("{} {figure:.1e}", name.replace('_', " "))).join(", "));
    }
    if evidence.distorts() {
        note(WARNING);
        json["warning"] = WARNING.into();
    }
    Ok(Answer { json, text })
}

fn gcd(job: &Job) -> Result<Answer, Failure> {
    let ([f, g], tolerance) = job.inexact()?;
    let found = job.compute(|| f.gcd(&g, tolerance))?;
    let (gcd, [v, w]) = (show(job, found.gcd())?, found.cofactors());
    answer(job, json!({ "gcd": gcd, "cofactors": [show(job, v)?, show(job, w)?] }), gcd, found.evidence())
}

fn product(job: &Job, factors: &InexactFactors) -> Result<Answer, Failure> {
    let (unit, mut list, mut above, mut below) = (show(job, factors.unit())?, Vec::new(), Vec::new(), Vec::new());
    for (poly, multiplicity) in factors.iter() {
        let poly = show(job, poly)?;
        if multiplicity > 0 { &mut above } else { &mut below }.push(power(&poly, multiplicity.unsigned_abs()));
        list.push(json!({ "poly": poly, "multiplicity": multiplicity }));
    }
    if above.is_empty() || unit != "1.0" {
        above.insert(0, unit.clone());
    }
    let text = match &below[..] {
        [] if above.len() == 1 && factors.is_squarefree() => {
            show(job, factors.iter().next().map_or(factors.unit(), |it| it.0))?
        }
        [] => above.join(" * "),
        [alone] => format!("{} / {alone}", above.join(" * ")),
        _ => format!("{} / ({})", above.join(" * "), below.join(" * ")),
    };
    answer(job, json!({ "unit": unit, "factors": list }), text, factors.evidence())
}

fn sqf(job: &Job) -> Result<Answer, Failure> {
    let ([f], tolerance) = job.inexact()?;
    product(job, &job.compute(|| f.squarefree_with(tolerance, algorithm(job).unwrap_or_default()))?)
}

fn is_squarefree(job: &Job) -> Result<Answer, Failure> {
    let ([f], tolerance) = job.inexact()?;
    let factors = job.compute(|| f.squarefree(tolerance))?;
    let verdict = factors.is_squarefree();
    answer(job, json!({ "squarefree": verdict }), verdict.to_string(), factors.evidence())
}

fn roots(job: &Job) -> Result<Answer, Failure> {
    let ([f], tolerance) = job.inexact()?;
    let (found, mut list, mut texts) = (job.compute(|| f.roots(tolerance))?, Vec::new(), Vec::new());
    for (root, multiplicity) in found.roots() {
        let root = show_number(job, root)?;
        texts.push(if multiplicity == 1 { root.clone() } else { format!("{root} ({multiplicity} times)") });
        list.push(json!({ "root": root, "multiplicity": multiplicity }));
    }
    let text = if texts.is_empty() { "none".into() } else { texts.join(", ") };
    answer(job, json!({ "roots": list }), text, found.evidence())
}

fn cancel(job: &Job) -> Result<Answer, Failure> {
    let ([n, d], tolerance) = job.inexact()?;
    product(job, &job.compute(|| n.cancel(&d, tolerance))?)
}

fn apart(job: &Job) -> Result<Answer, Failure> {
    let ([n, d], tolerance) = job.inexact()?;
    let sum = job.compute(|| n.apart(&d, tolerance))?;
    let (poly, mut terms, mut texts) = (show(job, sum.poly())?, Vec::new(), Vec::new());
    if poly != "0" || sum.terms().len() == 0 {
        texts.push(poly.clone());
    }
    for (residue, denominator, exponent) in sum.terms() {
        let (residue, denominator) = (show_number(job, residue)?, show(job, denominator)?);
        texts.push(quotient(&residue, &power(&denominator, exponent)));
        terms.push(json!({ "num": residue, "den": denominator, "power": exponent }));
    }
    answer(job, json!({ "poly": poly, "terms": terms }), texts.join(" + ").replace("+ -", "- "), sum.evidence())
}
