//! A search for input on which FLINT is far ahead.

use std::time::{Duration, Instant};

use polykern::{Context, Error, Status, TextError};

use crate::Outcome;
use crate::differential::is_answer;
use crate::patterns::{FACTORING, draw};
use crate::peers::Peer;
use crate::timing::shown;

const DRAWS: u64 = 1000;
const SHOWN: usize = 40;

/// A draw that takes us longer is cancelled, and its ratio is 0.
const PATIENCE: Duration = Duration::from_secs(5);

/// The ratio, and the row of the table. The answer is checked too.
fn race(seed: u64, budget: f64) -> Outcome<(f64, String)> {
    let (problem, start) = (draw(seed)?, Instant::now());
    let is_late = || start.elapsed() > PATIENCE;
    let (domain, context) = (problem.domain, Context::new());
    let ring = domain.ring(&context)?;
    let operands = domain.read(&ring, &problem.operands)?;
    // The clock would slow every poll, so only a first run has it.
    context.set_cancel(&is_late);
    let is_done = match problem.seconds_once(&context, &operands) {
        Err(error) if error.status() != Status::Cancelled => return Err(error.to_string().into()),
        outcome => outcome.is_ok(),
    };
    context.clear_cancel();
    let (mut ours, mut theirs) = (f64::INFINITY, f64::INFINITY);
    if is_done {
        ours = problem.seconds(&context, &operands, budget)?;
        let reply = Peer::Flint.run_and_answer(&problem, &operands, budget)?;
        theirs = reply.seconds;
        if !is_answer(&problem, &ring, &operands, reply.answer)? {
            return Err(format!("FLINT has another answer to draw {seed}").into());
        }
    }
    let ratio = if is_done { theirs / ours } else { 0.0 };
    let (ring, times) = (format!("{} in {}", domain.name(), domain.variables.len()), [ours, theirs].map(shown));
    Ok((ratio, format!("| {seed} | {} | {ring} | {} | {ratio:.2} |", problem.label, times.join(" | "))))
}

/// Whether the operands of a draw could not be made. The errors of the operation itself come as text.
fn is_too_large(error: &(dyn std::error::Error + 'static)) -> bool {
    let own = error.downcast_ref::<TextError>().map(TextError::error).or(error.downcast_ref::<Error>().copied());
    own.is_some_and(|error| error.status() == Status::Limit)
}

const HEAD: &str = "| draw | problem, with the terms of a, b, c and d | ring and variables | polykern | FLINT | ratio |
| --: | --- | --- | --: | --: | --: |";

pub fn search_factoring(seed: u64) -> Outcome {
    search(FACTORING / DRAWS + seed)
}

/// Each seed has draws of its own.
pub fn search(seed: u64) -> Outcome {
    let mut rows = Vec::new();
    for draw in seed * DRAWS..(seed + 1) * DRAWS {
        let row = match race(draw, 0.002) {
            Err(error) if is_too_large(&*error) => {
                println!("Draw {draw} is left out: {error}.\n");
                continue;
            }
            row => row.map_err(|error| format!("draw {draw}: {error}"))?,
        };
        // A busy spell of the machine can spoil so short a measure.
        rows.push(if row.0 > 0.0 && row.0 < 0.7 { race(draw, 0.02)? } else { row });
    }
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    println!("{HEAD}");
    rows.iter().take(SHOWN).for_each(|(_, row)| println!("{row}"));
    let finished: Vec<f64> = rows.iter().map(|row| row.0).filter(|&ratio| ratio > 0.0).collect();
    let mean = (finished.iter().map(|ratio| ratio.ln()).sum::<f64>() / finished.len() as f64).exp();
    let [lost, cliffs] = [1.0, 0.5].map(|bound| rows.partition_point(|row| row.0 < bound));
    println!("\nGeometric mean {mean:.2}. Of {} draws, {lost} are under 1 and {cliffs} under 0.5.", rows.len());
    Ok(())
}

/// One draw, for long enough to profile it. Its operands go to standard error.
pub fn repeat(seed: u64) -> Outcome {
    eprintln!("{}", draw(seed)?.operands);
    race(seed, 1.0).map(|(_, row)| println!("{HEAD}\n{row}"))
}
