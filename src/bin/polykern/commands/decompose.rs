//! `decompose`, and the work of `compose`, for polynomials and rational functions.

use std::sync::Once;

use clap::value_parser;
use polykern::{DecomposeAlgorithm as Algorithm, Poly, RationalFunction, Status};
use serde_json::{Value, json};

use super::circuit::program_arguments;
use super::fraction::quotient;
use super::{Command, algorithms};
use crate::failure::{Failure, NO_ANSWER, note};
use crate::job::{Answer, Job, Operands, bracketed};
use crate::options::{flag, option};

pub const DECOMPOSE: Command = Command {
    name: "decompose",
    about: "Write F as a composition of polynomials or of rational functions, outermost first",
    example: r#"polykern decompose --mod 101 "x^6 + 2x^4 + x^2 + 5""#,
    needs_field: false,
    arguments: || {
        let [program, variables, output] = program_arguments();
        vec![
            option("outer", "R", "Find G(H) with G of degree R").value_parser(value_parser!(usize)),
            flag("all", "List every complete decomposition").conflicts_with("outer"),
            flag("wild", "Also search for the splits whose outer degree the characteristic divides"),
            algorithms(&[("auto", Algorithm::Auto), ("parallel", Algorithm::Parallel)]),
            program.conflicts_with_all(["outer", "all", "wild"]),
            variables,
            output.requires("program"),
        ]
    },
    run: |job| match job.polys_or_functions()? {
        Operands::Polys([f]) => of_poly(job, &f),
        Operands::Functions([f]) => of_function(job, &f),
    },
};

/// The work of `compose`.
pub fn compose(job: &Job) -> Result<Answer, Failure> {
    match job.polys_or_functions()? {
        Operands::Polys([g, h]) => job.poly_answer(&job.compute(|| g.compose(&h))?),
        Operands::Functions([g, h]) => {
            let f = job.compute(|| g.compose(&h))?;
            show_quotient(job, f.numerator(), f.denominator())
        }
    }
}

fn of_poly(job: &Job, f: &Poly) -> Result<Answer, Failure> {
    let is_wild = job.matches.get_flag("wild");
    let show = |components: &[Poly]| {
        let texts = job.show_all(components)?;
        Ok::<_, Failure>(Answer { text: composition(&texts), json: json!(texts) })
    };
    if let Some(&degree) = job.matches.get_one("outer") {
        let pair = job.measure(|| if is_wild { f.decompose_wild_outer(degree) } else { f.components(degree) });
        let pair = pair.map_err(|error| explained(job, error))?;
        return Ok(split(pair.map(|pair| show(&[pair.outer, pair.inner])).transpose()?));
    }
    if job.matches.get_flag("all") {
        let all = job.compute(|| if is_wild { f.decompose_wild_all() } else { f.decompose_all() })?;
        let chains = all.iter().map(|chain| show(chain.components())).collect::<Result<_, _>>()?;
        return Ok(judged(job, "chains", listed(job, chains), all.is_complete()));
    }
    let algorithm = job.matches.get_one("algorithm").copied().unwrap_or_default();
    let chain = job.compute(|| if is_wild { f.decompose_wild() } else { f.decompose_with(algorithm) })?;
    Ok(judged(job, "components", show(chain.components())?, chain.is_complete()))
}

fn of_function(job: &Job, f: &RationalFunction) -> Result<Answer, Failure> {
    if let Some(&degree) = job.matches.get_one("outer") {
        return Ok(split(job.compute(|| f.decompose_outer(degree))?.map(|pair| show_chain(job, &pair)).transpose()?));
    }
    if job.matches.get_flag("all") {
        let all = job.compute(|| f.decompose_all())?;
        let chains = all.iter().map(|chain| show_chain(job, chain)).collect::<Result<_, _>>()?;
        return Ok(judged(job, "chains", listed(job, chains), true));
    }
    Ok(judged(job, "components", show_chain(job, &job.compute(|| f.decompose())?)?, true))
}

fn show_quotient(job: &Job, num: &Poly, den: &Poly) -> Result<Answer, Failure> {
    let (num, den) = (job.show(num)?, job.show(den)?);
    Ok(Answer { text: quotient(&num, &bracketed(&den)), json: json!({ "num": num, "den": den }) })
}

/// The inner components are shown as quotients of monic polynomials.
fn show_chain(job: &Job, chain: &[RationalFunction]) -> Result<Answer, Failure> {
    let (mut texts, mut list) = (Vec::new(), Vec::new());
    for (at, f) in chain.iter().enumerate() {
        let (num, den) = (f.numerator(), f.denominator());
        let lead = if at > 0 { den.leading_coefficient_in(0)? } else { den.pow(0)? };
        let Answer { json, text } = show_quotient(job, &num.divide(&lead)?.quotient, &den.divide(&lead)?.quotient)?;
        texts.push(text);
        list.push(json);
    }
    Ok(Answer { text: composition(&texts), json: list.into() })
}

fn split(pair: Option<Answer>) -> Answer {
    let Answer { json, text } = pair.unwrap_or_else(|| Answer { json: Value::Null, text: "none".into() });
    Answer { json: json!({ "components": json }), text }
}

fn listed(job: &Job, chains: Vec<Answer>) -> Answer {
    let (list, lines): (Vec<_>, Vec<_>) = chains.into_iter().map(|chain| (chain.json, chain.text)).unzip();
    Answer { json: list.into(), text: lines.join(if job.options.batch { "; " } else { "\n" }) }
}

fn judged(job: &Job, field: &str, answer: Answer, is_complete: bool) -> Answer {
    if !is_complete {
        mention_wild(job);
    }
    Answer { json: json!({ field: answer.json, "complete": is_complete }), text: answer.text + remark(is_complete) }
}

const HINT: &str = "--wild searches the wild degrees too";

/// Says once that the flag would complete a result.
pub fn mention_wild(job: &Job) {
    static NOTED: Once = Once::new();
    if job.ring.is_field() {
        NOTED.call_once(|| note(&format!("the result may be incomplete; {HINT}")));
    }
}

/// The failure, with the flag that would avoid it.
pub fn explained(job: &Job, error: polykern::Error) -> Failure {
    let is_curable = error.status() == Status::Wild && job.ring.is_field();
    if is_curable { Failure::new(NO_ANSWER, format!("{error}; {HINT}")) } else { error.into() }
}

pub fn remark(is_complete: bool) -> &'static str {
    if is_complete { "" } else { "  # a wild decomposition may remain" }
}

pub fn composition(components: &[String]) -> String {
    if let [only] = components { only.clone() } else { format!("({})", components.join(") o (")) }
}
