//! The lines of `--batch`: shared among threads as they come, and answered in order.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex};
use std::thread;

use serde_json::json;

use crate::failure::{self, Failure};
use crate::input::Lines;
use crate::output;
use crate::threads::{self, lock};

pub type LineResult = Result<String, Failure>;

/// The most lines that a thread takes at a time.
const SHARE: usize = 256;

/// The bytes of answers that may wait for an earlier line before their threads wait too.
const AHEAD: usize = 16 << 20;

/// Prints each answer, or an error in its place.
#[derive(Default)]
pub struct Replies {
    code: u8,
    printed: usize,
    /// From the next line to print, what has come early.
    early: VecDeque<Option<LineResult>>,
    early_bytes: usize,
}

fn bytes(outcome: &LineResult) -> usize {
    size_of::<LineResult>() + outcome.as_ref().unwrap_or_else(|failure| &failure.message).capacity()
}

impl Replies {
    fn print(&mut self, outcome: LineResult) -> Result<(), Failure> {
        self.printed += 1;
        Ok(output::line(match outcome {
            Ok(answer) => answer,
            Err(failure) if failure.message == failure::TIMED_OUT => return Err(failure),
            Err(failure) => {
                // Bad input outranks a limit.
                self.code = if self.code == failure::BAD_INPUT { self.code } else { failure.code };
                json!({ "error": failure.message }).to_string()
            }
        })?)
    }

    /// Prints the outcomes of the next lines, and flushes them.
    pub fn print_all(&mut self, outcomes: &mut dyn Iterator<Item = LineResult>) -> Result<(), Failure> {
        for outcome in outcomes {
            self.print(outcome)?;
        }
        Ok(output::flush()?)
    }

    /// Takes the outcome of any line, and prints those whose turn has come.
    fn accept(&mut self, number: usize, outcome: LineResult) -> Result<(), Failure> {
        let place = number - self.printed;
        self.early.resize_with(self.early.len().max(place + 1), || None);
        self.early_bytes += bytes(&outcome);
        self.early[place] = Some(outcome);
        while let Some(outcome) = self.early.front_mut().and_then(Option::take) {
            self.early.pop_front();
            self.early_bytes -= bytes(&outcome);
            self.print(outcome)?;
        }
        Ok(())
    }

    /// The exit code of the batch.
    pub fn code(self) -> u8 {
        if self.code != 0 {
            failure::note("some lines have an error in place of their result");
        }
        self.code
    }
}

/// Answers lines with the given means of solving one.
type Serve<'a> = &'a dyn Fn(&dyn Fn(&str) -> LineResult) -> Result<(), Failure>;

/// Solves the lines in sight, or `to_the_end` of the input, on `width` threads, each of which `worker` sets up.
///
/// A failure ends the process, since another thread may be waiting for input that never comes.
pub fn side_by_side(
    lines: &mut Lines,
    replies: &mut Replies,
    width: usize,
    to_the_end: bool,
    worker: &(dyn Fn(Serve) -> Result<u8, Failure> + Sync),
) {
    let (lines, replies, has_room) = (Mutex::new((replies.printed, lines)), Mutex::new(replies), Condvar::new());
    // The number of the first line of a share, and its lines.
    let share = || {
        let (taken, lines) = &mut *lock(&lines);
        if to_the_end {
            lines.wait(1);
        }
        let share = lines.take((lines.ready() / width).clamp(1, SHARE));
        (!share.is_empty()).then(|| (std::mem::replace(taken, *taken + share.len()), share))
    };
    let serve = |solve: &dyn Fn(&str) -> LineResult| {
        while let Some((first, share)) = share() {
            for (number, line) in (first..).zip(share) {
                let (outcome, mut replies) = (solve(&line), lock(&replies));
                let was_full = replies.early_bytes > AHEAD;
                replies.accept(number, outcome)?;
                if was_full {
                    has_room.notify_all();
                }
                // The thread with the next line to print has had all its answers printed, so it never waits here.
                drop(has_room.wait_while(replies, |replies| replies.early_bytes > AHEAD && replies.printed <= number));
            }
            output::flush()?;
        }
        Ok(())
    };
    let work = || {
        // Until all threads run, none takes memory.
        drop(lock(&lines));
        worker(&serve).unwrap_or_else(|failure| failure::finish(Err(failure)));
    };
    thread::scope(|scope| {
        let gate = lock(&lines);
        let started = (1..width).try_for_each(|_| threads::start(scope, Box::new(work)));
        started.unwrap_or_else(|failure| failure::finish(Err(failure)));
        drop(gate);
        work();
    });
}
