//! The command's own threads.

use std::sync::{Barrier, Mutex, MutexGuard, PoisonError};
use std::thread::{Builder, Scope};

use memmap2::MmapMut;

use crate::failure::{Failure, NO_ANSWER};

const STACK_BYTES: usize = 2 << 20;

/// Returns once the thread runs. For the main thread only, while no other allocates.
///
/// A thread that gets its stack and nothing more aborts in the C library before it reaches `work`, so the room for
/// more is tried first.
pub fn start<'scope>(scope: &'scope Scope<'scope, '_>, work: Box<dyn FnOnce() + Send + 'scope>) -> Result<(), Failure> {
    static RUNS: Barrier = Barrier::new(2);
    let thread = move || {
        RUNS.wait();
        work();
    };
    let room = MmapMut::map_anon(STACK_BYTES + (1 << 20)).map(drop);
    let started = room.and_then(|()| Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, thread));
    started.map_err(|error| Failure::new(NO_ANSWER, format!("cannot start a thread: {error}")))?;
    RUNS.wait();
    Ok(())
}

/// A panic ends the process, so nothing is ever poisoned.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
