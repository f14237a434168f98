//! The context: memory, options, cancellation and the seeded generator.
//!
//! [`Context`] is what users hold. The algorithms take the [`Core`] inside it, which has no lifetime of
//! its own.

#![allow(unsafe_code)]

mod arena;
mod blank;
mod buf;
mod counted;
mod heap;
mod memory;
mod movable;
mod parallel;
mod random;
mod shared;
mod tables;
#[cfg(test)]
mod tests;
#[cfg(feature = "std")]
mod threads;

#[cfg(feature = "alloc")]
use core::alloc::{GlobalAlloc, Layout};
use core::cell::Cell;
use core::ffi::c_void;
#[cfg(feature = "alloc")]
use core::ffi::{CStr, c_char};
use core::marker::PhantomData;
use core::mem::MaybeUninit;
use core::ptr::NonNull;

use crate::error::{Error, Fault, Result, Status};

pub(crate) use blank::Blank;
pub(crate) use buf::{Buf, IntoIter, Scratch};
pub(crate) use counted::Counted;
#[cfg(any(feature = "alloc", feature = "ffi"))]
pub(crate) use heap::Host;
pub(crate) use memory::{Memory, OUT_OF_MEMORY};
pub(crate) use movable::{Movable, movable};
#[cfg(feature = "ffi")]
pub(crate) use parallel::Body;
#[cfg(any(feature = "std", feature = "ffi"))]
pub(crate) use parallel::MAX_THREADS;
pub(crate) use parallel::{ParallelFor, Task};
pub(crate) use random::Random;
pub(crate) use shared::Shared;
pub(crate) use tables::RootTable;

/// Whether the subquadratic algorithms and tuned kernels are compiled in. Firmware leaves them out.
pub(crate) const LARGE: bool = cfg!(any(not(target_os = "none"), feature = "large-degrees"));

/// The instruction set of the arithmetic kernels. It changes the time, never the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The best one that this processor has.
    #[default]
    Auto,
    /// Plain Rust, for any processor.
    Portable,
    /// x86-64 with AVX2.
    Avx2,
    /// x86-64 with AVX-512.
    Avx512,
    /// AArch64 with NEON.
    Neon,
}

/// A callback that returns nonzero to stop the work, and its argument.
#[derive(Clone, Copy)]
pub(crate) struct Cancel {
    pub call: unsafe extern "C" fn(*mut c_void) -> i32,
    pub data: *mut c_void,
}

/// A callback that is told each stage of long work, and its argument.
#[cfg(feature = "alloc")]
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    pub call: unsafe extern "C" fn(*mut c_void, *const c_char),
    pub data: *mut c_void,
}

/// The state behind a [`Context`].
pub(crate) struct Core {
    pub memory: Memory,
    /// Rings take their kernels from this when they are made.
    pub backend: Cell<Backend>,
    pub seed: Cell<u64>,
    cancel: Cell<Option<Cancel>>,
    #[cfg(feature = "alloc")]
    progress: Cell<Option<Progress>>,
    parallel: Cell<Option<ParallelFor>>,
    /// Those of the latest fault.
    pub numbers: Cell<[u64; 2]>,
}

impl Core {
    fn new(memory: Memory) -> Self {
        Self {
            memory,
            backend: Cell::default(),
            seed: Cell::new(0),
            cancel: Cell::new(None),
            #[cfg(feature = "alloc")]
            progress: Cell::new(None),
            parallel: Cell::new(None),
            numbers: Cell::default(),
        }
    }

    /// Polls now and then, in a loop over coefficients that may each take next to no time.
    #[inline]
    pub fn pace(&self, index: usize) -> Result<()> {
        if index % 4096 == 4095 { self.poll() } else { Ok(()) }
    }

    /// Fails if the caller wants the work stopped. Every long loop calls this.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn poll(&self) -> Result<()> {
        match self.cancel.get() {
            // SAFETY: `set_cancel` requires that the pair stays callable.
            Some(Cancel { call, data }) if unsafe { call(data) } != 0 => {
                Err(fault!(Cancelled, "the work was cancelled"))
            }
            _ => Ok(()),
        }
    }

    /// # Safety
    /// The callback must be safe to call with its data, from any thread, while it is set.
    pub unsafe fn set_cancel(&self, cancel: Option<Cancel>) {
        self.cancel.set(cancel);
    }

    /// Tells the caller what the work has come to.
    #[cfg(feature = "alloc")]
    pub fn report(&self, stage: &'static CStr) {
        if let Some(Progress { call, data }) = self.progress.get() {
            // SAFETY: `set_progress` requires that the pair stays callable.
            unsafe { call(data, stage.as_ptr()) }
        }
    }

    /// # Safety
    /// The callback must be safe to call with its data and any static string, while it is set.
    #[cfg(feature = "alloc")]
    pub unsafe fn set_progress(&self, progress: Option<Progress>) {
        self.progress.set(progress);
    }

    /// Records the numbers that the text of `fault` mentions.
    pub fn fail(&self, fault: Fault, numbers: [u64; 2]) -> Fault {
        self.numbers.set(numbers);
        fault
    }

    /// The public form of the latest fault.
    #[cold]
    #[inline(never)]
    pub fn error(&self, fault: Fault) -> Error {
        let fault = if fault.is(Status::OutOfMemory) { self.memory.shortage(&self.numbers) } else { fault };
        Error::new(fault, if Error::HOLDS_NUMBERS { self.numbers.take() } else { [0; 2] })
    }

    /// A generator that starts from the seed, so that a call does not depend on those before it.
    pub fn random(&self) -> Random {
        Random::new(self.seed.get())
    }
}

/// The source of all memory and the home of all options. Rings and polynomials borrow it.
///
/// A context serves one thread at a time. Contexts share nothing, so each thread can have its own.
pub struct Context<'buffer> {
    pub(crate) core: Core,
    // Invariant, so that a callback cannot be set through a shortened lifetime.
    borrows: PhantomData<Cell<&'buffer ()>>,
}

// SAFETY: the context owns its memory or borrows it uniquely, every value allocated from it borrows the
// context and so cannot outlast a move, and callbacks are required to be callable from any thread.
unsafe impl Send for Context<'_> {}

impl<'buffer> Context<'buffer> {
    fn on(memory: Memory) -> Self {
        Self { core: Core::new(memory), borrows: PhantomData }
    }

    /// A context on the global heap.
    #[cfg(feature = "alloc")]
    pub fn new() -> Self {
        Self::on(Memory::heap(Host::GLOBAL))
    }

    /// A context on this allocator, and not on the global one.
    #[cfg(feature = "alloc")]
    pub fn with_allocator<A: GlobalAlloc + Sync>(allocator: &'buffer A) -> Self {
        unsafe extern "C" fn allocate<A: GlobalAlloc>(data: *mut c_void, bytes: usize) -> *mut c_void {
            // SAFETY: `data` is the reference below, which outlives the context. The pool never asks for zero bytes.
            let allocate = |layout| unsafe { (*data.cast::<A>()).alloc(layout).cast() };
            Layout::from_size_align(bytes, 8).map_or(core::ptr::null_mut(), allocate)
        }
        unsafe extern "C" fn release<A: GlobalAlloc>(data: *mut c_void, block: *mut c_void, bytes: usize) {
            // SAFETY: the block came from `allocate` with this size.
            unsafe { (*data.cast::<A>()).dealloc(block.cast(), Layout::from_size_align_unchecked(bytes, 8)) }
        }
        let data = core::ptr::from_ref(allocator).cast_mut().cast();
        Self::on(Memory::heap(Host { allocate: allocate::<A>, release: release::<A>, data }))
    }

    /// A context that takes every byte from `buffer`, which may have any size and alignment.
    ///
    /// ```
    /// let mut buffer = [core::mem::MaybeUninit::uninit(); 4096];
    /// let context = polykern::Context::with_buffer(&mut buffer);
    /// assert_eq!(context.bytes_in_use(), 0);
    /// ```
    pub fn with_buffer(buffer: &'buffer mut [MaybeUninit<u8>]) -> Self {
        let bytes = buffer.len();
        // SAFETY: the context holds the unique borrow.
        unsafe { Self::with_raw_buffer(NonNull::from(buffer).cast(), bytes) }
    }

    /// # Safety
    /// The bytes must be writable, and used by nothing else, for `'buffer`.
    pub(crate) unsafe fn with_raw_buffer(start: NonNull<u8>, bytes: usize) -> Self {
        // SAFETY: the caller's promise is the arena's requirement.
        Self::on(unsafe { Memory::buffer(start, bytes) })
    }

    /// A context on the host's allocator.
    #[cfg(feature = "ffi")]
    pub(crate) fn with_host(host: Host) -> Self {
        Self::on(Memory::heap(host))
    }

    /// Caps the bytes in use at one time. `None` lifts the cap.
    pub fn set_memory_limit(&self, bytes: Option<usize>) {
        self.core.memory.set_limit(bytes.unwrap_or(usize::MAX));
    }

    /// Long work calls `stop` often, and ends with [`Status::Cancelled`](crate::Status) once it returns true.
    /// It must not panic.
    pub fn set_cancel<F: Fn() -> bool + Sync>(&self, stop: &'buffer F) {
        unsafe extern "C" fn call<F: Fn() -> bool>(data: *mut c_void) -> i32 {
            // SAFETY: `data` is the reference given below.
            unsafe { (*data.cast::<F>())().into() }
        }
        let data = core::ptr::from_ref(stop).cast_mut().cast();
        // SAFETY: `stop` outlives the context and is `Sync`.
        unsafe { self.core.set_cancel(Some(Cancel { call: call::<F>, data })) }
    }

    /// Removes the callback of [`set_cancel`](Self::set_cancel).
    pub fn clear_cancel(&self) {
        self.core.cancel.set(None);
    }

    /// Long work, such as factoring, calls `report` with a few words as it enters each stage. The words are for people, and
    /// may change. It must not panic.
    #[cfg(feature = "alloc")]
    pub fn set_progress<F: Fn(&'static str) + Sync>(&self, report: &'buffer F) {
        unsafe extern "C" fn call<F: Fn(&'static str)>(data: *mut c_void, stage: *const c_char) {
            // SAFETY: `data` is the reference given below, and `stage` is a static string.
            unsafe { (*data.cast::<F>())(CStr::from_ptr(stage).to_str().unwrap_or_default()) }
        }
        let data = core::ptr::from_ref(report).cast_mut().cast();
        // SAFETY: `report` outlives the context and is `Sync`.
        unsafe { self.core.set_progress(Some(Progress { call: call::<F>, data })) }
    }

    /// Seeds the random choices. They change the time that exact work takes, never its answer.
    pub fn set_seed(&self, seed: u64) {
        self.core.seed.set(seed);
    }

    /// The bytes that live values and cached tables hold now.
    pub fn bytes_in_use(&self) -> usize {
        self.core.memory.in_use()
    }

    /// The most bytes in use at one time since the context was made, or since [`reset_peak`](Self::reset_peak).
    pub fn peak_bytes(&self) -> usize {
        self.core.memory.peak()
    }

    /// Starts the count of [`peak_bytes`](Self::peak_bytes) again.
    pub fn reset_peak(&self) {
        self.core.memory.reset_peak();
    }

    /// Gives back the cached tables and spare blocks that make later calls faster.
    pub fn trim(&self) {
        self.core.memory.trim();
    }

    /// Gives back the cached tables alone, so that a timing includes building them.
    pub fn drop_tables(&self) {
        self.core.memory.tables.evict(&self.core.memory);
    }
}

#[cfg(feature = "alloc")]
impl Default for Context<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl core::fmt::Debug for Context<'_> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        out.debug_struct("Context").field("bytes_in_use", &self.bytes_in_use()).finish_non_exhaustive()
    }
}
