//! Where a context's bytes come from, and the count of them.

use core::cell::Cell;
use core::ptr::NonNull;

use super::LARGE;
use super::arena::{Arena, GRAIN};
use super::heap::{self, Host, Pool};
use super::tables::Tables;
use crate::error::{Fault, Result};

/// Every failed allocation gives this. `Core::error` says which bound was met.
pub(crate) const OUT_OF_MEMORY: Fault = fault!(OutOfMemory, "out of memory");

/// The heap's code, behind pointers so that firmware with only a buffer does not link it.
struct HeapCalls {
    rounded: fn(usize) -> usize,
    take: fn(&Heap, usize, usize) -> Option<NonNull<u8>>,
    give: unsafe fn(&Heap, NonNull<u8>, usize),
    /// Frees the spare blocks or, given true, everything.
    clear: unsafe fn(&Heap, bool),
}

struct Heap {
    host: Host,
    /// Made on first use, so that making a context cannot fail.
    pool: Cell<Option<NonNull<Pool>>>,
    calls: &'static HeapCalls,
}

impl Heap {
    const CALLS: HeapCalls =
        HeapCalls { rounded: heap::rounded, take: Self::take, give: Self::give, clear: Self::clear };

    #[inline(always)]
    fn calls(&self) -> &'static HeapCalls {
        if cfg!(feature = "alloc") { &Self::CALLS } else { self.calls }
    }

    #[inline(always)]
    fn take(&self, bytes: usize, room: usize) -> Option<NonNull<u8>> {
        if self.pool.get().is_none() {
            self.pool.set(Pool::create(self.host));
        }
        // SAFETY: the pool is ours, and no other reference to it is live.
        unsafe { self.pool.get()?.as_mut().take(bytes, room) }
    }

    #[inline]
    unsafe fn give(&self, block: NonNull<u8>, bytes: usize) {
        if let Some(mut pool) = self.pool.get() {
            // SAFETY: as in `take`; the caller returns a block of this pool.
            unsafe { pool.as_mut().give(block, bytes) }
        }
    }

    unsafe fn clear(&self, everything: bool) {
        if let Some(mut pool) = self.pool.get() {
            // SAFETY: as in `take`; everything is cleared only when the context ends.
            unsafe {
                if everything {
                    Pool::destroy(pool)
                } else {
                    pool.as_mut().drop_kept();
                    pool.as_mut().trim()
                }
            }
        }
    }
}

enum Source {
    Buffer(Arena),
    Heap(Heap),
}

pub(crate) struct Memory {
    source: Source,
    pub(super) tables: Tables,
    in_use: Cell<usize>,
    peak: Cell<usize>,
    limit: Cell<usize>,
    over_limit: Cell<bool>,
    /// The allocation that finds this at 1 fails.
    #[cfg(test)]
    pub countdown: Cell<usize>,
}

impl Memory {
    fn new(source: Source) -> Self {
        Self {
            source,
            tables: Tables::default(),
            in_use: Cell::new(0),
            peak: Cell::new(0),
            limit: Cell::new(usize::MAX),
            over_limit: Cell::new(false),
            #[cfg(test)]
            countdown: Cell::new(0),
        }
    }

    pub(super) fn heap(host: Host) -> Self {
        Self::new(Source::Heap(Heap { host, pool: Cell::new(None), calls: &Heap::CALLS }))
    }

    /// # Safety
    /// As for [`Arena::new`].
    pub(super) unsafe fn buffer(start: NonNull<u8>, bytes: usize) -> Self {
        // SAFETY: the caller's promise.
        Self::new(Source::Buffer(unsafe { Arena::new(start, bytes) }))
    }

    /// The memory of one of this many child contexts. None in a caller's buffer.
    pub(super) fn child(&self, children: usize) -> Option<Self> {
        let Source::Heap(heap) = &self.source else { return None };
        let child = Self::heap(heap.host);
        if let (Source::Heap(new), Some(mut pool)) = (&child.source, heap.pool.get()) {
            // SAFETY: the pool is ours, and no other reference to it is live.
            new.pool.set(unsafe { pool.as_mut().take_kept() });
        }
        child.set_limit(if self.limit.get() == usize::MAX { usize::MAX } else { self.room() / children });
        Some(child)
    }

    /// Keeps the spare blocks of a child whose values are all gone, unless a limit would have to count them.
    pub(super) fn keep(&self, child: &Self) {
        child.tables.evict(child);
        if let (Source::Heap(own), Source::Heap(other), usize::MAX, 0) =
            (&self.source, &child.source, self.limit.get(), child.in_use())
            && let Some(mut pool) = own.pool.get()
            && let Some(kept) = other.pool.take()
        {
            // SAFETY: both pools have one host, and the child has given up its own with no block in use.
            unsafe { pool.as_mut().keep(kept) }
        }
    }

    /// Counts bytes that children held for a while.
    pub(super) fn note_peak(&self, bytes: usize) {
        self.peak.set(self.peak.get().max(self.in_use.get() + bytes));
    }

    pub(super) fn adopt_shortage(&self, child: &Self) {
        self.over_limit.set(child.over_limit.get());
    }

    /// Whether the bytes are a caller's fixed buffer.
    pub fn is_buffer(&self) -> bool {
        matches!(self.source, Source::Buffer(_))
    }

    /// The address up to which a caller's buffer has been used, where that is known.
    #[cfg(feature = "ffi")]
    pub fn reach(&self) -> Option<usize> {
        if let Source::Buffer(arena) = &self.source { arena.reach.first().map(Cell::get) } else { None }
    }

    /// Whether they are a buffer so small that a ring's optional tables could crowd out the work.
    pub fn is_tight(&self) -> bool {
        matches!(&self.source, Source::Buffer(arena) if arena.bytes < 256 << 10)
    }

    /// The size that a request of at most `isize::MAX` bytes really takes.
    #[inline]
    fn rounded(&self, bytes: usize) -> usize {
        match &self.source {
            Source::Buffer(_) => bytes.next_multiple_of(GRAIN),
            Source::Heap(heap) => (heap.calls().rounded)(bytes),
        }
    }

    /// The pool, if there is one and the request is small. Hosts serve those in line, and repeat the bound after
    /// rounding so that the compiler drops the larger classes.
    #[inline(always)]
    fn small_pool(&self, bytes: usize) -> Option<NonNull<Pool>> {
        match &self.source {
            Source::Heap(heap) if LARGE && cfg!(feature = "alloc") && (1..=heap::SMALL).contains(&bytes) => {
                heap.pool.get()
            }
            _ => None,
        }
    }

    /// A block of a positive number of bytes, aligned to 8, and the size that it really takes.
    #[inline(always)]
    pub(super) fn take(&self, bytes: usize) -> Result<(NonNull<u8>, usize)> {
        #[cfg_attr(not(target_os = "none"), inline(never))]
        #[cfg_attr(target_os = "none", inline(always))]
        fn apart(memory: &Memory, bytes: usize) -> Option<(NonNull<u8>, usize)> {
            memory.take_in_line(bytes)
        }
        apart(self, bytes).ok_or(OUT_OF_MEMORY)
    }

    /// As [`take`](Self::take), for a call that is worth its code.
    #[inline(always)]
    pub(super) fn take_in_line(&self, bytes: usize) -> Option<(NonNull<u8>, usize)> {
        #[cfg(test)]
        if self.countdown.get() > 0 {
            return self.take_any(bytes);
        }
        if let Some(mut pool) = self.small_pool(bytes)
            && let bytes = heap::rounded(bytes).min(heap::SMALL)
            && self.in_use.get() + bytes <= self.limit.get()
            // SAFETY: the pool is ours, and no other reference to it is live.
            && let Some(block) = unsafe { pool.as_mut() }.take_spare(bytes)
        {
            self.count(bytes);
            return Some((block, bytes));
        }
        self.take_any(bytes)
    }

    #[inline(never)]
    fn take_any(&self, bytes: usize) -> Option<(NonNull<u8>, usize)> {
        #[cfg(test)]
        if self.countdown.replace(self.countdown.get().saturating_sub(1)) == 1 {
            return None;
        }
        if bytes > isize::MAX as usize / 4 * 3 {
            self.over_limit.set(self.limit.get() != usize::MAX);
            return None;
        }
        let bytes = self.rounded(bytes);
        self.try_take(bytes).or_else(|| self.take_after_trim(bytes)).map(|block| (block, bytes))
    }

    #[cold]
    fn take_after_trim(&self, bytes: usize) -> Option<NonNull<u8>> {
        self.trim();
        self.over_limit.set(self.room() < bytes);
        self.try_take(bytes)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn try_take(&self, bytes: usize) -> Option<NonNull<u8>> {
        let room = self.room().checked_sub(bytes)?;
        let block = match &self.source {
            Source::Buffer(arena) => arena.take(bytes),
            Source::Heap(heap) => (heap.calls().take)(heap, bytes, room),
        }?;
        self.count(bytes);
        Some(block)
    }

    #[inline(always)]
    fn count(&self, bytes: usize) {
        self.in_use.set(self.in_use.get() + bytes);
        self.peak.set(self.peak.get().max(self.in_use.get()));
    }

    /// # Safety
    /// The block must come from `take` with a size that rounds as this one does, and not be used again.
    #[cfg_attr(not(target_os = "none"), inline(never))]
    pub(super) unsafe fn give(&self, block: NonNull<u8>, bytes: usize) {
        // SAFETY: the caller's promise.
        unsafe { self.give_in_line(block, bytes) }
    }

    /// # Safety
    /// As for [`give`](Self::give).
    #[inline(always)]
    pub(super) unsafe fn give_in_line(&self, block: NonNull<u8>, bytes: usize) {
        // SAFETY: the caller's promise. The pool is ours, and no other reference to it is live.
        unsafe {
            let Some(mut pool) = self.small_pool(bytes) else { return self.give_any(block, bytes) };
            let bytes = heap::rounded(bytes).min(heap::SMALL);
            self.in_use.set(self.in_use.get() - bytes);
            pool.as_mut().give(block, bytes);
        }
    }

    #[cfg_attr(not(target_os = "none"), inline(never))]
    unsafe fn give_any(&self, block: NonNull<u8>, bytes: usize) {
        let bytes = self.rounded(bytes);
        self.in_use.set(self.in_use.get() - bytes);
        // SAFETY: the caller's promise.
        unsafe {
            match &self.source {
                Source::Buffer(arena) => arena.give(block, bytes),
                Source::Heap(heap) => (heap.calls().give)(heap, block, bytes),
            }
        }
    }

    /// The bytes left under the limit.
    pub fn room(&self) -> usize {
        self.limit.get().saturating_sub(self.in_use.get())
    }

    /// The cause of the latest failed allocation, and the limit if that was it.
    pub(super) fn shortage(&self, numbers: &Cell<[u64; 2]>) -> Fault {
        numbers.set([self.limit.get() as u64, 0]);
        if self.over_limit.take() {
            fault!(OutOfMemory, "out of memory: the work needs more than the memory limit of {} bytes")
        } else if self.is_buffer() {
            fault!(OutOfMemory, "out of memory: the context's buffer is too small")
        } else {
            fault!(OutOfMemory, "out of memory: the heap is exhausted")
        }
    }

    pub(super) fn trim(&self) {
        self.tables.evict(self);
        if let Source::Heap(heap) = &self.source {
            // SAFETY: spare blocks have no users.
            unsafe { (heap.calls().clear)(heap, false) }
        }
    }

    pub(super) fn set_limit(&self, bytes: usize) {
        self.limit.set(bytes);
        if let (true, Source::Heap(heap)) = (bytes != usize::MAX, &self.source)
            && let Some(mut pool) = heap.pool.get()
        {
            // SAFETY: the pool is ours, and no other reference to it is live.
            unsafe { pool.as_mut().drop_kept() }
        }
    }

    pub fn in_use(&self) -> usize {
        self.in_use.get()
    }

    pub(super) fn peak(&self) -> usize {
        self.peak.get()
    }

    pub(super) fn reset_peak(&self) {
        self.peak.set(self.in_use.get());
    }
}

impl Drop for Memory {
    fn drop(&mut self) {
        if let Source::Heap(heap) = &self.source {
            // SAFETY: values borrow the context, so none is used after this.
            unsafe { (heap.calls().clear)(heap, true) }
        }
    }
}
