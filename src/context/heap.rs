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

/// Larger blocks go straight back to the host.
const LARGEST_SPARE: usize = 8 << 20;
const MOST_SPARE_BYTES: usize = 32 << 20;
const CLASSES: usize = class(LARGEST_SPARE) + 1;

/// The size that a request really takes: multiples of 16 up to 64, then four sizes to each doubling.
#[inline]
pub(super) const fn rounded(bytes: usize) -> usize {
    let step = if bytes <= 64 || bytes > LARGEST_SPARE { 16 } else { 1 << ((bytes - 1).ilog2() - 2) };
    (bytes + step - 1) & !(step - 1)
}

/// The list that holds spare blocks of a rounded size.
#[inline]
const fn class(bytes: usize) -> usize {
    if bytes <= 64 {
        return bytes / 16 - 1;
    }
    let log = (bytes - 1).ilog2() as usize;
    4 * (log - 6) + ((bytes - 1) >> (log - 2))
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
}

impl Pool {
    pub fn create(host: Host) -> Option<NonNull<Self>> {
        // SAFETY: the host returns enough aligned memory, or null.
        unsafe {
            let pool = NonNull::new((host.allocate)(host.data, size_of::<Self>()))?.cast::<Self>();
            pool.write(Self { host, blocks: null_mut(), spare: [null_mut(); CLASSES], spare_bytes: 0 });
            Some(pool)
        }
    }

    /// # Safety
    /// The pool must come from `create`. Neither it nor any of its blocks may be used again.
    pub unsafe fn destroy(mut pool: NonNull<Self>) {
        // SAFETY: the list holds exactly the blocks that the host has not got back.
        unsafe {
            let this = pool.as_mut();
            while !this.blocks.is_null() {
                this.release(this.blocks.add(1).cast());
            }
            let host = this.host;
            (host.release)(host.data, pool.as_ptr().cast(), size_of::<Self>());
        }
    }

    /// A block of a rounded size. `room` is how many spare bytes may stay beside it under the limit.
    #[inline]
    pub fn take(&mut self, bytes: usize, room: usize) -> Option<NonNull<u8>> {
        if bytes <= LARGEST_SPARE
            && let Some(block) = NonNull::new(self.spare[class(bytes)])
        {
            // SAFETY: `give` wrote the link.
            self.spare[class(bytes)] = unsafe { block.cast::<*mut u8>().read() };
            self.spare_bytes -= bytes;
            return Some(block);
        }
        self.obtain(bytes, room)
    }

    fn obtain(&mut self, bytes: usize, room: usize) -> Option<NonNull<u8>> {
        if self.spare_bytes > room || bytes > LARGEST_SPARE {
            self.trim();
        }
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
            self.blocks = header;
            Some(block)
        }
    }

    /// # Safety
    /// The block must come from `take` with this size, and not be used again.
    #[inline]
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
        for class in 0..CLASSES {
            while let Some(block) = NonNull::new(self.spare[class]) {
                // SAFETY: a spare block is ours and begins with a link.
                unsafe {
                    self.spare[class] = block.cast::<*mut u8>().read();
                    self.release(block.as_ptr());
                }
            }
        }
        self.spare_bytes = 0;
    }

    /// # Safety
    /// The block must come from `obtain`, and not be used again.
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
            (self.host.release)(self.host.data, start, total);
        }
    }
}
