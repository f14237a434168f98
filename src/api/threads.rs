//! Threads.

use crate::context::MAX_THREADS;
use crate::{Context, Error};

impl Context<'_> {
    /// Lets large work run on up to this many threads, from 1 to 256. No result depends on it.
    ///
    /// Primes, points, transforms, candidate degrees and the gates of a level then run side by side, and each
    /// thread gets an equal share of what the memory limit leaves.
    pub fn set_threads(&self, threads: usize) -> Result<(), Error> {
        if !(1..=MAX_THREADS).contains(&threads) {
            let range = fault!(InvalidArgument, "the number of threads must be from 1 to {}");
            return Err(self.core.error(self.core.fail(range, [MAX_THREADS as u64, 0])));
        }
        self.core.set_threads(threads);
        Ok(())
    }
}
