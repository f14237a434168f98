//! Threads that keep the time limit, pass on the answers of a batch, and show on a terminal that long work goes on.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, Scope};
use std::time::{Duration, Instant};

use crate::failure::{Failure, NO_ANSWER, TIMED_OUT, note};
use crate::options::Options;
use crate::output;
use crate::threads::{self, lock};

/// How long after the time limit a process that is not computing, but waits to read or write, is ended.
const GRACE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);
const QUIET: Duration = Duration::from_secs(1);
/// No line of progress is longer.
const WIDTH: usize = 40;

#[derive(Default)]
pub struct Watch {
    expired: AtomicBool,
    working_since: Mutex<Option<Instant>>,
    stage: Mutex<Option<&'static str>>,
}

impl Watch {
    /// The threads run until the process ends.
    pub fn start<'scope>(&'scope self, scope: &'scope Scope<'scope, '_>, options: &Options) -> Result<(), Failure> {
        if let Some(timeout) = options.timeout {
            threads::start(scope, Box::new(move || self.keep_time(timeout)))?;
        }
        if options.batch || io::stderr().is_terminal() {
            // Without this one the answers are the same.
            _ = threads::start(scope, Box::new(|| self.tick()));
        }
        Ok(())
    }

    pub fn expired(&self) -> bool {
        self.expired.load(Ordering::Relaxed)
    }

    pub fn enter(&self, stage: &'static str) {
        *lock(&self.stage) = Some(stage);
    }

    fn keep_time(&self, timeout: Duration) {
        thread::sleep(timeout);
        self.expired.store(true, Ordering::Relaxed);
        thread::sleep(GRACE);
        note(TIMED_OUT);
        std::process::exit(NO_ANSWER.into());
    }

    fn tick(&self) {
        let shows_progress = io::stderr().is_terminal();
        loop {
            thread::sleep(TICK);
            // A quick line's answer must not wait for a slow line after it. The next flush meets any error again.
            _ = output::flush();
            let since = lock(&self.working_since);
            if let Some(elapsed) = since.map(|since| since.elapsed()).filter(|&it| it > QUIET && shows_progress) {
                let line = format!("{}: {} s", lock(&self.stage).unwrap_or("working"), elapsed.as_secs());
                _ = write!(io::stderr(), "\r{line:WIDTH$}\r");
            }
        }
    }

    /// Shows progress during `work`, and wipes it afterwards.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        *lock(&self.working_since) = Some(Instant::now());
        *lock(&self.stage) = None;
        let done = work();
        let since = lock(&self.working_since).take();
        if since.is_some_and(|since| since.elapsed() > QUIET) && io::stderr().is_terminal() {
            _ = write!(io::stderr(), "{:WIDTH$}\r", "");
        }
        done
    }
}
