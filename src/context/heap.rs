//! Allocation from a host's heap, through lists of spare blocks by size.
//!
//! A warm context serves small work without calling the host. Every block is on one doubly linked list, so
//! dropping the context frees whatever a C caller left alive.

use core::ffi::c_void;
use core::ptr::{NonNull, null_mut};

/// A host's allocator. `allocate` returns memory aligned to 8 bytes or null, and both may be called from any thread.
#[derive(Clone, Copy)]
pub(crate) struct Host {
    pub allocate: unsafe extern "C" fn(data: *mut c_void, bytes: usize) -> *mut c_void,
    pub release: unsafe extern "C" fn(data: *mut c_void, block: *mut c_void, bytes: usize),
    pub data: *mut c_void,
}

#[cfg(feature = "alloc")]
impl Host {
    pub const GLOBAL: Self = {
        use alloc::alloc::{Layout, alloc, dealloc};
        unsafe extern "C" fn allocate(_: *mut c_void, bytes: usize) -> *mut c_void {
            // SAFETY: the pool never asks for zero bytes.
            Layout::from_size_align(bytes, 8).map_or(null_mut(), |layout| unsafe { alloc(layout).cast() })
        }
        unsafe extern "C" fn release(_: *mut c_void, block: *mut c_void, bytes: usize) {
            // SAFETY: the block came from `allocate` with this size.
            unsafe { dealloc(block.cast(), Layout::from_size_align_unchecked(bytes, 8)) }
        }
        Self { allocate, release, data: null_mut() }
    };
}

/// Larger blocks go straight back to the host. Others stay, since fresh pages are slow, and slower on two threads.
const LARGEST_SPARE: usize = 32 << 20;
const MOST_SPARE_BYTES: usize = 128 << 20;

/// Spare blocks may raise the most that a pool has had in use by this much.
const SLACK: usize = 16 << 20;

/// The sizes of blocks: multiples of 16 up to `SMALL`, four to each doubling up to `MEDIUM`, and then sixteen.
pub(super) const SMALL: usize = 512;
const MEDIUM: usize = 1 << 20;
const CLASSES: usize = class(LARGEST_SPARE) + 1;

/// The size that a request really takes.
#[inline(always)]
pub(super) const fn rounded(bytes: usize) -> usize {
    (bytes + step(bytes) - 1) & !(step(bytes) - 1)
}

/// The distance between the sizes of blocks just up to this one.
#[inline(always)]
const fn step(bytes: usize) -> usize {
    if bytes <= SMALL || bytes > LARGEST_SPARE {
        return 16;
    }
    1 << ((bytes - 1).ilog2() - if bytes <= MEDIUM { 2 } else { 4 })
}

/// The list that holds spare blocks of a rounded size.
#[inline(always)]
const fn class(bytes: usize) -> usize {
    const fn above(bytes: usize, base: usize, bits: u32) -> usize {
        let log = (bytes - 1).ilog2();
        (((log - base.ilog2()) as usize) << bits) + ((bytes - 1) >> (log - bits)) - (1 << bits)
    }
    match bytes {
        ..=SMALL => bytes / 16 - 1,
        _ if bytes <= MEDIUM => SMALL / 16 + above(bytes, SMALL, 2),
        _ => SMALL / 16 + above(MEDIUM, SMALL, 2) + 1 + above(bytes, MEDIUM, 4),
    }
}

/// What stands just before each block.
struct Header {
    previous: *mut Header,
    next: *mut Header,
    start: *mut c_void,
    total: usize,
}

/// Lives in memory from the host, so that a context in a buffer does not pay for it.
pub(super) struct Pool {
    host: Host,
    blocks: *mut Header,
    /// The first word of a spare block points to the next.
    spare: [*mut u8; CLASSES],
    spare_bytes: usize,
    /// The bytes of all blocks, and the most that were not spare when one was obtained.
    held: usize,
    most_used: usize,
    /// A chain of pools that child contexts left warm, with spare blocks only.
    kept: Option<NonNull<Pool>>,
}

impl Pool {
    #[cold]
    pub fn create(host: Host) -> Option<NonNull<Self>> {
        // SAFETY: the host returns enough aligned memory, or null.
        unsafe {
            let pool = NonNull::new((host.allocate)(host.data, size_of::<Self>()))?.cast::<Self>();
            pool.write(Self {
                host,
                blocks: null_mut(),
                spare: [null_mut(); CLASSES],
                spare_bytes: 0,
                held: 0,
                most_used: 0,
                kept: None,
            });
            Some(pool)
        }
    }

    /// # Safety
    /// The pool must come from `create`. Neither it nor any of its blocks may be used again.
    pub unsafe fn destroy(mut pool: NonNull<Self>) {
        // SAFETY: the list holds exactly the blocks that the host has not got back.
        unsafe {
            let this = pool.as_mut();
            this.drop_kept();
            while !this.blocks.is_null() {
                this.release(this.blocks.add(1).cast());
            }
            let host = this.host;
            (host.release)(host.data, pool.as_ptr().cast(), size_of::<Self>());
        }
    }

    /// # Safety
    /// `child` must come from `create` with this host, and have no block in use. It now belongs to this pool.
    pub unsafe fn keep(&mut self, mut child: NonNull<Self>) {
        // SAFETY: the caller's promise. A child starts no threads, so it has no chain of its own.
        unsafe { child.as_mut().kept = self.kept.replace(child) };
    }

    /// Gives up the pool that was kept last.
    pub fn take_kept(&mut self) -> Option<NonNull<Self>> {
        let mut child = self.kept?;
        // SAFETY: a kept pool is live and ours.
        self.kept = unsafe { child.as_mut().kept.take() };
        Some(child)
    }

    pub fn drop_kept(&mut self) {
        while let Some(child) = self.take_kept() {
            // SAFETY: a kept pool has no block in use, and this one has left the chain.
            unsafe { Self::destroy(child) };
        }
    }

    /// A block of a rounded size. `room` is how many spare bytes may stay beside it under the limit.
    #[inline]
    pub fn take(&mut self, bytes: usize, room: usize) -> Option<NonNull<u8>> {
        self.take_spare(bytes).or_else(|| self.obtain(bytes, room))
    }

    /// A block of a rounded size, if one is spare.
    #[inline(always)]
    pub fn take_spare(&mut self, bytes: usize) -> Option<NonNull<u8>> {
        let first = (bytes <= LARGEST_SPARE).then(|| &mut self.spare[class(bytes)])?;
        let block = NonNull::new(*first)?;
        // SAFETY: `give` wrote the link.
        *first = unsafe { block.cast::<*mut u8>().read() };
        self.spare_bytes -= bytes;
        Some(block)
    }

    #[inline(never)]
    fn obtain(&mut self, bytes: usize, room: usize) -> Option<NonNull<u8>> {
        let used = (self.held - self.spare_bytes).saturating_add(bytes);
        self.most_used = self.most_used.max(used);
        self.trim_to(room.min((self.most_used - used).saturating_add(SLACK)));
        // Vector kernels are fastest on whole cache lines.
        let align = if bytes >= 256 { 64 } else { 8 };
        let total = bytes + size_of::<Header>() + align - 8;
        // SAFETY: `total` leaves room for the header and for aligning the block after it.
        unsafe {
            let start = NonNull::new((self.host.allocate)(self.host.data, total))?;
            let earliest = start.cast::<u8>().add(size_of::<Header>());
            let block = earliest.add(earliest.addr().get().wrapping_neg() % align);
            let header = block.cast::<Header>().as_ptr().sub(1);
            header.write(Header { previous: null_mut(), next: self.blocks, start: start.as_ptr(), total });
            if let Some(next) = self.blocks.as_mut() {
                next.previous = header;
            }
            (self.blocks, self.held) = (header, self.held + total);
            Some(block)
        }
    }

    /// # Safety
    /// The block must come from `take` with this size, and not be used again.
    #[inline(always)]
    pub unsafe fn give(&mut self, block: NonNull<u8>, bytes: usize) {
        // SAFETY: the block is ours, aligned, and at least a word long.
        unsafe {
            if bytes > LARGEST_SPARE || self.spare_bytes + bytes > MOST_SPARE_BYTES {
                return self.release(block.as_ptr());
            }
            block.cast::<*mut u8>().write(self.spare[class(bytes)]);
        }
        self.spare[class(bytes)] = block.as_ptr();
        self.spare_bytes += bytes;
    }

    /// Returns every spare block to the host.
    pub fn trim(&mut self) {
        self.trim_to(0);
        self.most_used = 0;
    }

    /// Returns spare blocks, the largest first, until at most this many bytes of them are left.
    fn trim_to(&mut self, left: usize) {
        let mut bytes = LARGEST_SPARE;
        while self.spare_bytes > left {
            let Some(block) = NonNull::new(self.spare[class(bytes)]) else {
                bytes -= step(bytes);
                continue;
            };
            // SAFETY: a spare block is ours and begins with a link.
            unsafe {
                self.spare[class(bytes)] = block.cast::<*mut u8>().read();
                self.release(block.as_ptr());
            }
            self.spare_bytes -= bytes;
        }
    }

    /// # Safety
    /// The block must come from `obtain`, and not be used again.
    #[inline(never)]
    unsafe fn release(&mut self, block: *mut u8) {
        // SAFETY: `obtain` wrote the header and linked it.
        unsafe {
            let Header { previous, next, start, total } = block.cast::<Header>().sub(1).read();
            match previous.as_mut() {
                Some(previous) => previous.next = next,
                None => self.blocks = next,
            }
            if let Some(next) = next.as_mut() {
                next.previous = previous;
            }
            self.held -= total;
            (self.host.release)(self.host.data, start, total);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sizes_of_blocks_and_their_lists_match_one_to_one() {
        let sizes =
            core::iter::successors(Some(LARGEST_SPARE), |&bytes| Some(bytes - step(bytes)).filter(|&it| it > 0));
        assert!(sizes.clone().map(class).eq((0..CLASSES).rev()));
        assert!(sizes.into_iter().all(|bytes| rounded(bytes) == bytes && rounded(bytes - step(bytes) + 1) == bytes));
    }
}
