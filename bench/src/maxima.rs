//! Decomposition over Z beside Maxima, a system that has it.

use std::io::Write;
use std::process::{Command, Stdio};

use fastrand::Rng;
use polykern::Context;

use crate::Outcome;
use crate::problem::{Operation, Problem, integers};
use crate::timing::shown;

/// The seconds of `polydecomp` by Maxima's own clock, which is too coarse for one short run.
fn maxima_seconds(f: &str) -> Outcome<f64> {
    let script = format!(
        "f: rat({f})$ n: 0$ t: elapsed_real_time()$ while elapsed_real_time() - t < 1 do (c: polydecomp(f, x), n: n + 1)$
        print(\"result\", length(c), float((elapsed_real_time() - t) / n))$"
    );
    let started = Command::new("maxima").arg("--very-quiet").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = started.map_err(|error| format!("this part needs Maxima: {error}"))?;
    child.stdin.take().ok_or("no pipe")?.write_all(script.as_bytes())?;
    let printed = String::from_utf8(child.wait_with_output()?.stdout)?;
    match printed.split_whitespace().skip_while(|&word| word != "result").collect::<Vec<_>>()[..] {
        [_, components, seconds] if components != "1" => Ok(seconds.parse()?),
        _ => Err(format!("Maxima found no decomposition: {printed}").into()),
    }
}

pub fn run(seed: u64) -> Outcome {
    let (rng, domain, context) = (&mut Rng::with_seed(seed), integers(8), Context::new());
    println!("| degrees, over Z | polykern | Maxima | ratio |\n| --- | --: | --: | --: |");
    for (r, s) in [(5, 7), (13, 17), (23, 29)] {
        let problem = Problem::new(
            Operation::Decompose,
            domain,
            "",
            format!("{};{}", domain.dense(rng, r), domain.dense(rng, s)),
        );
        let pair = domain.read(&domain.ring(&context)?, &problem.operands)?;
        let (ours, theirs) =
            (problem.seconds(&context, &pair, 0.3)?, maxima_seconds(&pair[0].compose(&pair[1])?.to_string())?);
        println!("| {r} × {s} | {} | {} | {:.0} |", shown(ours), shown(theirs), theirs / ours);
    }
    Ok(())
}
