//! A table of problems, each against the faster peer.

use polykern::Context;

use crate::Outcome;
use crate::differential::agrees;
use crate::peers::Peer;
use crate::problem::Problem;
use crate::timing::{in_turns, shown};

const BUDGET: f64 = 0.3;

/// The seconds of polykern, FLINT and NTL.
pub fn times(problem: &Problem) -> Outcome<[f64; 3]> {
    let context = Context::new();
    let ring = problem.domain.ring(&context)?;
    let operands = problem.domain.read(&ring, &problem.operands)?;
    let least = in_turns(4, 3.0, || {
        let peer = |peer: Peer| peer.run(problem, &operands, Some(BUDGET / 4.0)).map(|run| run.seconds);
        Ok([problem.seconds(&context, &operands, BUDGET / 4.0)?, peer(Peer::Flint)?, peer(Peer::Ntl)?])
    })?;
    if least[1] < 2.0 && !agrees(problem, &ring, &operands)? {
        return Err(format!("FLINT has another answer to: {}", problem.label).into());
    }
    Ok(least)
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
