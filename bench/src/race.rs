//! A table of problems, each against the faster peer.

use polykern::Context;

use crate::Outcome;
use crate::differential::agrees;
use crate::peers::Peer;
use crate::problem::Problem;
use crate::timing::shown;

const BUDGET: f64 = 0.3;

/// The seconds of polykern, FLINT and NTL.
pub fn times(problem: &Problem) -> Outcome<[f64; 3]> {
    let context = Context::new();
    let ring = problem.domain.ring(&context)?;
    let operands = problem.domain.read(&ring, &problem.operands)?;
    let [flint, ntl] = [Peer::Flint, Peer::Ntl].map(|peer| peer.run(problem, &operands, Some(BUDGET)));
    let (flint, ntl) = (flint?.seconds, ntl?.seconds);
    if flint < 2.0 && !agrees(problem, &ring, &operands)? {
        return Err(format!("FLINT has another answer to: {}", problem.label).into());
    }
    Ok([problem.seconds(&context, &operands, BUDGET)?, flint, ntl])
}

pub fn run(problems: Vec<Problem>) -> Outcome {
    println!("| problem | ring | polykern | FLINT | NTL | ratio |\n| --- | --- | --: | --: | --: | --: |");
    let (mut logarithms, mut least) = (0.0, f64::INFINITY);
    for problem in &problems {
        let times @ [ours, flint, ntl] = times(problem)?;
        let ratio = flint.min(ntl) / ours;
        println!("| {} | {} | {} | {ratio:.1} |", problem.label, problem.domain.name(), times.map(shown).join(" | "));
        (logarithms, least) = (logarithms + ratio.ln(), least.min(ratio));
    }
    println!("\nGeometric mean {:.1}, least {least:.2}.", (logarithms / problems.len() as f64).exp());
    Ok(())
}
