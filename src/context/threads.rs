//! The parallel-for on the system's threads, which are started for each step.
//!
//! Each thread takes one index, and the caller those of the threads that could not be started.

use core::ffi::c_void;
use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicPtr, AtomicUsize};

use super::Core;
use super::parallel::{Body, ParallelFor};

type Work<'a> = &'a (dyn Fn() + Sync);

impl Core {
    pub fn set_threads(&self, threads: usize) {
        unsafe extern "C" fn call(_: *mut c_void, count: usize, body: Body, argument: *mut c_void) {
            let (argument, next) = (AtomicPtr::new(argument), AtomicUsize::new(0));
            // SAFETY: `for_each` gives a body that is safe on any thread, once for each index. This runs `count` times.
            run_beside(count - 1, &|| unsafe { body(argument.load(Relaxed), next.fetch_add(1, Relaxed)) });
        }
        self.parallel.set((threads > 1).then_some(ParallelFor { call, data: core::ptr::null_mut(), threads }));
    }
}

/// Runs `work` once here and `others` times more, on new threads if it can. Those of `std` would abort where memory is
/// short: they allocate, and map a stack for signals, with no way to fail.
#[cfg(unix)]
fn run_beside(others: usize, mut work: Work) {
    const STACK_BYTES: usize = 2 << 20;
    extern "C" fn start(work: *mut c_void) -> *mut c_void {
        // SAFETY: this is the reference below, which outlasts the thread.
        unsafe { (*work.cast::<Work>())() };
        core::ptr::null_mut()
    }
    let mut started = heapless::Vec::<libc::pthread_t, { super::MAX_THREADS }>::new();
    // SAFETY: the attributes are set up before their use. `work` is `Sync`, and cannot unwind, as it calls a C
    // function. So every thread is joined before its borrow ends.
    unsafe {
        let (mut attributes, mut thread) = core::mem::zeroed();
        if libc::pthread_attr_init(&mut attributes) == 0 {
            libc::pthread_attr_setstacksize(&mut attributes, STACK_BYTES);
            while started.len() < others.min(started.capacity())
                && libc::pthread_create(&mut thread, &attributes, start, (&raw mut work).cast()) == 0
            {
                started.extend([thread]);
            }
            libc::pthread_attr_destroy(&mut attributes);
        }
        (started.len()..=others).for_each(|_| work());
        started.into_iter().for_each(|thread| _ = libc::pthread_join(thread, core::ptr::null_mut()));
    }
}

#[cfg(not(unix))]
fn run_beside(others: usize, work: Work) {
    std::thread::scope(|scope| {
        let started = (0..others).map_while(|_| std::thread::Builder::new().spawn_scoped(scope, work).ok()).count();
        (started..=others).for_each(|_| work());
    });
}
