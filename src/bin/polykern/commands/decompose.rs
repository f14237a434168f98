//! `decompose`.

use clap::value_parser;
use polykern::DecomposeAlgorithm as Algorithm;
use serde_json::json;

use super::circuit::program_arguments;
use super::{Command, algorithms};
use crate::failure::Failure;
use crate::job::{Answer, Job};
use crate::options::{flag, option};

pub const DECOMPOSE: Command = Command {
    name: "decompose",
    about: "Write F as a composition of polynomials, outermost first",
    example: r#"polykern decompose --mod 101 "x^6 + 2x^4 + x^2 + 5""#,
    needs_field: false,
    arguments: || {
        let [program, variables, output] = program_arguments();
        vec![
            option("outer", "R", "Find G(H) with G of degree R").value_parser(value_parser!(usize)),
            flag("all", "List every complete decomposition").conflicts_with("outer"),
            algorithms(&[("auto", Algorithm::Auto), ("parallel", Algorithm::Parallel)]),
            program.conflicts_with_all(["outer", "all"]),
            variables,
            output.requires("program"),
        ]
    },
    run,
};

fn run(job: &Job) -> Result<Answer, Failure> {
    let [f] = job.polys()?;
    if let Some(&degree) = job.matches.get_one("outer") {
        let pair = job.compute(|| f.decompose_outer(degree))?.map(|pair| job.show_all(&pair)).transpose()?;
        let text = pair.as_deref().map_or("none".into(), composition);
        return Ok(Answer { json: json!({ "components": pair }), text });
    }
    if job.matches.get_flag("all") {
        let all = job.compute(|| f.decompose_all())?;
        let chains = all.iter().map(|chain| job.show_all(chain.components())).collect::<Result<Vec<_>, _>>()?;
        let lines: Vec<_> = chains.iter().map(|chain| composition(chain)).collect();
        let text = lines.join(if job.options.batch { "; " } else { "\n" }) + remark(all.is_complete());
        return Ok(Answer { json: json!({ "chains": chains, "complete": all.is_complete() }), text });
    }
    let algorithm = job.matches.get_one("algorithm").copied().unwrap_or_default();
    let chain = job.compute(|| f.decompose_with(algorithm))?;
    let components = job.show_all(chain.components())?;
    let text = composition(&components) + remark(chain.is_complete());
    Ok(Answer { json: json!({ "components": components, "complete": chain.is_complete() }), text })
}

pub fn remark(is_complete: bool) -> &'static str {
    if is_complete { "" } else { "  # a wild decomposition may remain" }
}

pub fn composition(components: &[String]) -> String {
    if let [only] = components { only.clone() } else { format!("({})", components.join(") o (")) }
}
