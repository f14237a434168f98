//! Two threads against one.

use std::path::Path;
use std::process::{Command, Stdio};

use fastrand::Rng;
use polykern::Context;

use crate::problem::{Operation, Problem, integers, modulo};
use crate::timing::{in_turns, least_seconds, shown};
use crate::{Outcome, rows};

fn row(label: &str, [one, two]: [f64; 2]) {
    println!("| {label} | {} | {} | {:.2} |", shown(one), shown(two), one / two);
}

pub fn run(seed: u64) -> Outcome {
    let (rng, prime) = (&mut Rng::with_seed(seed), modulo("2^61 - 1"));
    println!("| problem | one thread | two | ratio |\n| --- | --: | --: | --: |");
    let pair = format!("{};x*{}", prime.dense(rng, 509), prime.dense(rng, 1020));
    let large = Problem::new(Operation::Decompose, prime, "decompose, degree 509 × 1021", pair);
    for problem in [large, rows::cubes(integers(400), rng, 30_000)] {
        let context = Context::new();
        let operands = problem.domain.read(&problem.domain.ring(&context)?, &problem.operands)?;
        let seconds = |threads| {
            context.set_threads(threads).map_err(Into::into).and_then(|()| problem.seconds(&context, &operands, 0.0))
        };
        row(
            &format!("{}, {}", problem.label, problem.domain.name()),
            in_turns(12, 20.0, || Ok([seconds(1)?, seconds(2)?]))?,
        );
    }
    // A batch belongs to the command line, so it is timed from outside, reading and printing included.
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    Command::new("cargo").args(["build", "--release", "--quiet"]).current_dir(&root).status()?;
    let (lines, file): (String, _) =
        ((0..400).map(|_| prime.dense(rng, 1500) + "\n").collect(), root.join("target/batch.txt"));
    std::fs::write(&file, lines)?;
    let seconds = |threads| {
        let mut command = Command::new(root.join("target/release/polykern"));
        command
            .args(["sqf", "--mod", prime.modulus, "--batch", "--threads", threads, "-f"])
            .arg(&file)
            .stdout(Stdio::null());
        least_seconds(0.0, || assert!(command.status().is_ok_and(|status| status.success())))
    };
    let seconds = in_turns(12, 20.0, || Ok(["1", "2"].map(seconds)))?;
    row(&format!("a batch of 400 of degree 1500, {}", prime.name()), seconds);
    Ok(())
}
