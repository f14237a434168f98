//! What the commands do with `--tol` or `--digits`.

use std::path::PathBuf;

use clap::{Arg, value_parser};
use polykern::{
    Error, Evidence, Inexact, InexactAlgorithm, InexactFactors, InexactFractions, InexactGcd, InexactRoots, Status,
    Tolerance,
};
use serde_json::{Value, json};

use super::fraction::quotient;
use super::{Command, Run};
use crate::failure::{Failure, note};
use crate::files;
use crate::job::{Answer, Job, bracketed};
use crate::options::option;

const RUNS: &[(&str, Run)] = &[
    ("gcd", gcd),
    ("sqf", sqf),
    ("is-squarefree", is_squarefree),
    ("factor", factor),
    ("roots", roots),
    ("cancel", cancel),
    ("apart", apart),
];

const DISTORTS: &str = "this answer moves a small coefficient by a far larger share of itself than the tolerance; \
    if each coefficient is accurate on its own, use --digits";
const CONTESTED: &str = "another structure lies about as near, so this answer hangs on the tolerance";
const MAGNIFIED: &str =
    "expanding this answer magnifies its errors past the tolerance, which is raised to the backward error";
/// Up to this many terms, a problem is solved again with the digits as typed. A loose tolerance is slow on more.
const RETRIED_TERMS: usize = 256;

pub fn plot_option() -> Arg {
    let help = "With --tol or --digits, draw the answer in the complex plane, as SVG";
    option("plot", "FILE", help).value_parser(value_parser!(PathBuf)).conflicts_with("batch")
}

fn plot_path<'a>(job: &Job<'a, '_>) -> Option<&'a PathBuf> {
    job.matches.try_get_one("plot").ok().flatten()
}

/// The command's inexact form, if the options ask for it, and otherwise its exact one.
pub fn choose(command: &Command, job: &Job) -> Result<Run, Failure> {
    match (job.options.is_inexact(), algorithm(job)) {
        (false, _) if plot_path(job).is_some() => {
            Err(Failure::usage("--plot draws complex roots, so it needs --tol or --digits; try --tol auto"))
        }
        (true, _) if command.name == "real-roots" => {
            Err(Failure::usage("real-roots is exact, and takes --places; for inexact coefficients use roots"))
        }
        (true, _) if matches!(job.matches.try_get_one("distinct-degrees"), Ok(Some(true))) => {
            Err(Failure::usage("--distinct-degrees is for finite fields, and not for --tol or --digits"))
        }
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

/// An answer of the library.
trait Found {
    fn evidence(&self) -> Evidence;
    /// The degrees and multiplicities, in any order.
    fn shape(&self) -> Vec<(u32, i64)>;
}

fn degree(poly: &Inexact) -> u32 {
    poly.terms().map(|(exponents, _)| exponents.sum()).max().unwrap_or(0)
}

macro_rules! found {
    ($($answer:ident: |$it:ident| $shape:expr;)*) => {$(
        impl Found for $answer<'_> {
            fn evidence(&self) -> Evidence {
                $answer::evidence(self)
            }

            fn shape(&self) -> Vec<(u32, i64)> {
                let $it = self;
                $shape.collect()
            }
        }
    )*};
}

found! {
    InexactGcd: |found| [(degree(found.gcd()), 1)].into_iter();
    InexactFactors: |found| found.iter().map(|(poly, power)| (degree(poly), power));
    InexactRoots: |found| found.roots().map(|(_, power)| (1, power as i64));
    InexactFractions: |found| found.terms().map(|(_, _, power)| (1, power as i64));
}

/// What is said beside an answer.
struct Verdict {
    evidence: Evidence,
    warnings: Vec<String>,
}

/// Reads the operands, runs the operation, draws it if asked, and gathers the warnings.
fn solve<'c, const N: usize, T: Found>(
    job: &Job<'c, '_>,
    operation: impl Fn(&[Inexact<'c>; N], Tolerance) -> Result<T, Error>,
) -> Result<(T, Verdict), Failure> {
    let (operands, tolerance, typed) = job.inexact()?;
    let found = job.compute(|| operation(&operands, tolerance))?;
    let (evidence, mut warnings) = (found.evidence(), Vec::new());
    warnings.extend(evidence.distorts().then(|| DISTORTS.into()));
    warnings.extend(evidence.is_magnified().then(|| MAGNIFIED.into()));
    warnings.extend(evidence.is_contested().then(|| CONTESTED.into()));
    for digits in typed.into_iter().filter(|_| operands.iter().all(|operand| operand.terms().len() <= RETRIED_TERMS)) {
        let sorted = |found: &T| {
            let mut shape = found.shape();
            shape.sort_unstable();
            shape
        };
        match operation(&operands, Tolerance::digits(digits)?) {
            Ok(other) if sorted(&other) != sorted(&found) => {
                warnings
                    .push(format!("if the numbers are rounded as typed, --digits {digits} gives another structure"));
                break;
            }
            Err(error) if error.status() == Status::Cancelled => return Err(error.into()),
            _ => {}
        }
    }
    if let Some(path) = plot_path(job) {
        let mut picture = String::new();
        operands[0].plot(operands.get(1), tolerance, &mut |piece| picture.push_str(piece))?;
        files::replace(path, picture.as_bytes())?;
    }
    Ok((found, Verdict { evidence, warnings }))
}

/// Adds the verdict to the object, and for people puts it on standard error.
fn answer(
    job: &Job,
    mut json: Value,
    text: String,
    Verdict { evidence, warnings }: Verdict,
) -> Result<Answer, Failure> {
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
    let mut answer = Answer { json, text };
    for warning in &warnings {
        note(warning);
        answer.warn(warning);
    }
    Ok(answer)
}

fn gcd(job: &Job) -> Result<Answer, Failure> {
    let (found, verdict) = solve(job, |[f, g], tolerance| f.gcd(g, tolerance))?;
    let (gcd, [v, w]) = (show(job, found.gcd())?, found.cofactors());
    answer(job, json!({ "gcd": gcd, "cofactors": [show(job, v)?, show(job, w)?] }), gcd, verdict)
}

fn product(job: &Job, (factors, verdict): (InexactFactors, Verdict)) -> Result<Answer, Failure> {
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
    answer(job, json!({ "unit": unit, "factors": list }), text, verdict)
}

fn sqf(job: &Job) -> Result<Answer, Failure> {
    product(job, solve(job, |[f], tolerance| f.squarefree_with(tolerance, algorithm(job).unwrap_or_default()))?)
}

fn is_squarefree(job: &Job) -> Result<Answer, Failure> {
    let (factors, verdict) = solve(job, |[f], tolerance| f.squarefree(tolerance))?;
    answer(job, json!({ "squarefree": factors.is_squarefree() }), factors.is_squarefree().to_string(), verdict)
}

fn factor(job: &Job) -> Result<Answer, Failure> {
    product(job, solve(job, |[f], tolerance| f.factor(tolerance))?)
}

fn roots(job: &Job) -> Result<Answer, Failure> {
    let ((found, verdict), mut list, mut texts) = (solve(job, |[f], within| f.roots(within))?, Vec::new(), Vec::new());
    for ((root, multiplicity), radius) in found.roots().zip(found.radii()) {
        let root = show_number(job, root)?;
        texts.push(if multiplicity == 1 { root.clone() } else { format!("{root} ({multiplicity} times)") });
        list.push(json!({ "root": root, "multiplicity": multiplicity, "radius": radius }));
    }
    let text = if texts.is_empty() { "none".into() } else { texts.join(", ") };
    answer(job, json!({ "roots": list }), text, verdict)
}

fn cancel(job: &Job) -> Result<Answer, Failure> {
    product(job, solve(job, |[n, d], tolerance| n.cancel(d, tolerance))?)
}

fn apart(job: &Job) -> Result<Answer, Failure> {
    let (sum, verdict) = solve(job, |[n, d], tolerance| n.apart(d, tolerance))?;
    let (poly, mut terms, mut texts) = (show(job, sum.poly())?, Vec::new(), Vec::new());
    if poly != "0" || sum.terms().len() == 0 {
        texts.push(poly.clone());
    }
    for (residue, denominator, exponent) in sum.terms() {
        let (residue, denominator) = (show_number(job, residue)?, show(job, denominator)?);
        texts.push(quotient(&residue, &power(&denominator, exponent)));
        terms.push(json!({ "num": residue, "den": denominator, "power": exponent }));
    }
    answer(job, json!({ "poly": poly, "terms": terms }), texts.join(" + ").replace("+ -", "- "), verdict)
}
