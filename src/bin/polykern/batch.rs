//! The lines of `--batch`: shared among threads, and printed in order.

use std::io::Write;
use std::sync::mpsc;
use std::thread;

use serde_json::json;

use crate::failure::{self, Failure};

pub type Outcome = Result<String, Failure>;

/// About the bytes of input that a thread takes at a time.
const SHARE_BYTES: usize = 1 << 12;

/// How many shares a thread may be ahead of the printing.
const AHEAD: usize = 16;

/// Prints each answer, or an error in its place. Returns the exit code.
pub fn print(outcomes: impl Iterator<Item = Outcome>, out: &mut dyn Write) -> Result<u8, Failure> {
    let mut code = 0;
    for outcome in outcomes {
        match outcome {
            Ok(answer) => writeln!(out, "{answer}")?,
            Err(failure) if failure.message == failure::TIMED_OUT => return Err(failure),
            Err(failure) => {
                writeln!(out, "{}", json!({ "error": failure.message }))?;
                // Bad input outranks a limit.
                code = if code == failure::BAD_INPUT { code } else { failure.code };
            }
        }
    }
    if code != 0 {
        failure::note("some lines have an error in place of their result");
    }
    Ok(code)
}

/// Sets a thread up, and then hands its argument the means to solve a line.
pub type Worker<'a> = &'a (dyn Fn(&mut dyn FnMut(&dyn Fn(&str) -> Outcome)) -> Result<(), Failure> + Sync);

/// Solves the lines on this many threads, which take shares of them in turn.
pub fn side_by_side(lines: &[&str], threads: usize, worker: Worker, out: &mut dyn Write) -> Result<u8, Failure> {
    let bytes: usize = lines.iter().map(|line| line.len()).sum();
    let share = (SHARE_BYTES * lines.len() / bytes.max(1)).min(lines.len() / threads).max(1);
    thread::scope(|scope| {
        let mut queues = Vec::new();
        for first in 0..threads {
            let (sender, queue) = mpsc::sync_channel(AHEAD);
            let mut shares = lines.chunks(share).skip(first).step_by(threads);
            // A failed send means that printing has stopped.
            let work = move || {
                let done = worker(&mut |solve| {
                    _ = shares.try_for_each(|share| sender.send(share.iter().map(|line| solve(line)).collect()))
                });
                done.unwrap_or_else(|failure| _ = sender.send(vec![Err(failure)]));
            };
            let started = thread::Builder::new().spawn_scoped(scope, work);
            started.map_err(|error| Failure::new(failure::NO_ANSWER, format!("cannot start a thread: {error}")))?;
            queues.push(queue);
        }
        print(queues.iter().cycle().map_while(|queue| queue.recv().ok()).flat_map(Vec::<Outcome>::into_iter), out)
    })
}
