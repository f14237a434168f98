//! Work side by side, through a parallel-for that is ours under `std` or the host's.
//!
//! Tasks that allocate get child contexts, which share the cancellation and divide the memory limit.

use core::ffi::c_void;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::{Buf, Core, Movable};
use crate::error::Result;

/// The most threads that a context uses.
#[cfg(any(feature = "std", feature = "ffi"))]
pub(crate) const MAX_THREADS: usize = 256;

/// From this many bytes, a chunk is worth a thread.
const THREADED: usize = 1 << 17;

pub(crate) type Body = unsafe extern "C" fn(*mut c_void, usize);

/// Calls `body(argument, i)` once for each i below `count`, on any threads, and returns when all have ended.
#[derive(Clone, Copy)]
pub(crate) struct ParallelFor {
    pub call: unsafe extern "C" fn(data: *mut c_void, count: usize, body: Body, argument: *mut c_void),
    pub data: *mut c_void,
    /// At least 2.
    pub threads: usize,
}

/// Work whose result lives in whichever context ran it.
pub(crate) trait Task: Sync {
    type Output<'w>: Movable;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Self::Output<'w>>;
}

/// A child context and its results, all of whose memory is the child's, or its share of items that are `Send`.
struct Worker<'w, T> {
    core: &'w Core,
    outputs: Result<T>,
}

// SAFETY: a child context and the values allocated from it move together, and one thread uses them at a time. The
// host's allocator and the cancellation callback are required to be callable from any thread.
unsafe impl<T: Movable> Send for Worker<'_, T> {}

/// A context and its children, whose spare blocks stay with it for the next parallel step.
struct Children<'c>(&'c Core, Buf<'c, Core>);

impl Children<'_> {
    fn note_peak(&self) {
        self.0.memory.note_peak(self.1.iter().map(|child| child.memory.peak()).sum());
    }
}

impl Drop for Children<'_> {
    fn drop(&mut self) {
        self.1.iter().rev().for_each(|child| self.0.memory.keep(&child.memory));
    }
}

impl Core {
    /// # Safety
    /// It must behave as [`ParallelFor`] says, and the context's allocator must be callable from its threads.
    #[cfg(feature = "ffi")]
    pub unsafe fn set_parallel_for(&self, parallel: Option<ParallelFor>) {
        self.parallel.set(parallel);
    }

    #[inline]
    pub fn threads(&self) -> usize {
        if super::LARGE { self.parallel.get().map_or(1, |parallel| parallel.threads) } else { 1 }
    }

    /// Runs `work` on each item, with its index. Items next to each other go to the same thread.
    pub fn for_each<T: Send>(&self, items: &mut [T], work: &(dyn Fn(usize, &mut T) + Sync)) -> Result<()> {
        let start = items.as_mut_ptr();
        // SAFETY: each index is run once, so each item has one borrow. The items are `Send`, and `work` is `Sync`.
        unsafe { self.each_index(items.len(), &|index| work(index, &mut *start.add(index))) }
    }

    /// Runs `work` on each chunk of `len` items, side by side if they are long enough to repay it.
    #[inline]
    pub fn each_chunk<T: Send>(
        &self,
        items: &mut [T],
        len: usize,
        work: &(impl Fn(usize, &mut [T]) + Sync),
    ) -> Result<()> {
        let is_long = |len: usize| len * size_of::<T>() >= THREADED;
        if is_long(len) && self.threads() > 1 {
            let mut chunks = Buf::collect(self, items.chunks_mut(len).map(Ok))?;
            return self.for_each(&mut chunks, &|index, chunk| work(index, chunk));
        }
        items.chunks_mut(len).enumerate().try_for_each(|(index, chunk)| {
            work(index, chunk);
            if is_long(chunk.len()) { self.poll() } else { Ok(()) }
        })
    }

    /// # Safety
    /// `work` must be safe to call once for each index below `len`, on any threads at once.
    unsafe fn each_index(&self, len: usize, work: &dyn Fn(usize)) -> Result<()> {
        let Some(parallel) = self.parallel.get().filter(|_| len > 1 && self.threads() > 1) else {
            (0..len).for_each(work);
            return Ok(());
        };
        let (count, panicked) = (parallel.threads.min(len), AtomicBool::new(false));
        let share = |worker: usize| {
            let run = || (worker * len / count..(worker + 1) * len / count).for_each(work);
            #[cfg(feature = "std")]
            if std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).is_err() {
                panicked.store(true, Relaxed);
            }
            #[cfg(not(feature = "std"))]
            run();
        };
        unsafe extern "C" fn body(argument: *mut c_void, worker: usize) {
            // SAFETY: `argument` is the reference below, which outlasts the call.
            unsafe { (*argument.cast::<&dyn Fn(usize)>())(worker) }
        }
        let mut share: &dyn Fn(usize) = &share;
        // SAFETY: by the promise of `set_parallel_for` each worker runs once, and their ranges are disjoint.
        unsafe { (parallel.call)(parallel.data, count, body, (&raw mut share).cast()) };
        if panicked.load(Relaxed) {
            Err(fault!(Internal, "polykern met a fault of its own on a thread"))
        } else {
            Ok(())
        }
    }

    /// Runs `task` for each index below `count`, and hands the outputs to `take` in order. In a caller's buffer,
    /// or with one thread, they run in turn in this context.
    pub fn map<T: Task>(
        &self,
        count: usize,
        task: &T,
        take: &mut impl for<'w> FnMut(usize, T::Output<'w>) -> Result<()>,
    ) -> Result<()> {
        let threads = self.threads().min(count);
        let Some(children) = self.children(threads)? else {
            return (0..count).try_for_each(|index| take(index, task.run(self, index)?));
        };
        let mut workers =
            Buf::collect(self, children.1.iter().map(|core| Ok(Worker { core, outputs: Ok(Buf::new(core)) })))?;
        self.for_each(&mut workers, &|first, worker: &mut Worker<Buf<T::Output<'_>>>| {
            let core = worker.core;
            worker.outputs = Buf::collect(core, (first..count).step_by(threads).map(|index| task.run(core, index)));
        })?;
        children.note_peak();
        let mut outputs = Buf::with_capacity(self, threads)?;
        for Worker { core, outputs: found } in workers {
            outputs.push(found.map_err(|fault| self.adopt(core, fault))?.into_iter())?;
        }
        (0..count).try_for_each(|index| outputs[index % threads].next().map_or(Ok(()), |output| take(index, output)))
    }

    /// As [`for_each`](Self::for_each), for work that can fail and needs a context for its scratch.
    pub fn share<T: Send>(&self, items: &mut [T], work: &(impl Fn(&Self, &mut T) -> Result<()> + Sync)) -> Result<()> {
        let Some(children) = self.children(self.threads().min(items.len()))? else {
            return items.iter_mut().try_for_each(|item| work(self, item));
        };
        let shares = children.1.iter().zip(items.chunks_mut(items.len().div_ceil(children.1.len())));
        let mut workers = Buf::collect(self, shares.map(|(core, items)| Ok(Worker { core, outputs: Ok(items) })))?;
        self.for_each(&mut workers, &|_, Worker { core, outputs }: &mut Worker<&mut [T]>| {
            if let Ok(items) = outputs
                && let Err(fault) = items.iter_mut().try_for_each(|item| work(core, item))
            {
                *outputs = Err(fault);
            }
        })?;
        children.note_peak();
        workers
            .into_iter()
            .try_for_each(|worker| worker.outputs.map(drop).map_err(|fault| self.adopt(worker.core, fault)))
    }

    /// None for fewer than two, and in a caller's buffer.
    fn children(&self, count: usize) -> Result<Option<Children<'_>>> {
        if count < 2 {
            return Ok(None);
        }
        let mut children = Buf::new(self);
        for worker in 0..count {
            let Some(memory) = self.memory.child(count) else { return Ok(None) };
            let child = Self::new(memory);
            child.backend.set(self.backend.get());
            child.cancel.set(self.cancel.get());
            child.seed.set(self.seed.get().wrapping_add(worker as u64));
            children.push(child)?;
        }
        Ok(Some(Children(self, children)))
    }

    /// Makes a child's fault this context's own.
    fn adopt(&self, child: &Self, fault: crate::error::Fault) -> crate::error::Fault {
        self.memory.adopt_shortage(&child.memory);
        self.fail(fault, child.numbers.get())
    }
}
