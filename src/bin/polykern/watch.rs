//! A thread that keeps the time limit, and shows on a terminal that long work goes on.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use crate::failure::{NO_ANSWER, TIMED_OUT, note};

/// How long after the time limit a process that is not computing, but waits to read or write, is ended.
const GRACE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(200);
const QUIET: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Watch {
    expired: AtomicBool,
    working_since: Mutex<Option<Instant>>,
}

impl Watch {
    pub fn start(timeout: Option<Duration>) -> Arc<Self> {
        let watch = Arc::new(Self::default());
        if let Some(timeout) = timeout {
            let watch = watch.clone();
            thread::spawn(move || {
                thread::sleep(timeout);
                watch.expired.store(true, Ordering::Relaxed);
                thread::sleep(GRACE);
                note(TIMED_OUT);
                std::process::exit(NO_ANSWER.into());
            });
        }
        if io::stderr().is_terminal() {
            let watch = watch.clone();
            thread::spawn(move || watch.show_progress());
        }
        watch
    }

    pub fn expired(&self) -> bool {
        self.expired.load(Ordering::Relaxed)
    }

    fn show_progress(&self) {
        loop {
            thread::sleep(TICK);
            if let Ok(since) = self.working_since.lock()
                && let Some(elapsed) = since.map(|since| since.elapsed()).filter(|&elapsed| elapsed > QUIET)
            {
                _ = write!(io::stderr(), "\rworking: {} s\r", elapsed.as_secs());
            }
        }
    }

    /// Shows progress during `work`, and wipes it afterwards.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        let set = |value| self.working_since.lock().ok().and_then(|mut since| std::mem::replace(&mut *since, value));
        set(Some(Instant::now()));
        let done = work();
        if set(None).is_some_and(|since| since.elapsed() > QUIET) && io::stderr().is_terminal() {
            _ = write!(io::stderr(), "{:24}\r", "");
        }
        done
    }
}
