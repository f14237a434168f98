//! Allocation in a caller's buffer: first fit, on a free list in address order.
//!
//! A live block has no header, since its owner knows its size. Neighbouring free blocks are merged, so
//! the buffer is whole again once everything is freed.

use core::cell::Cell;
use core::ptr::NonNull;

type NextHole = Option<NonNull<Hole>>;

/// The start of a free block.
struct Hole {
    next: NextHole,
    bytes: usize,
}

/// Sizes and addresses are multiples of this: 8 bytes on a 32-bit core, 16 on a 64-bit one.
pub(super) const GRAIN: usize = if size_of::<Hole>() > 8 { size_of::<Hole>() } else { 8 };

pub(super) struct Arena {
    first: Cell<NextHole>,
    pub bytes: usize,
    /// The address past the highest block that was ever taken. Firmware does not keep it.
    pub reach: [Cell<usize>; super::LARGE as usize],
}

impl Arena {
    /// # Safety
    /// The bytes must be writable, and used by nothing else, while the arena lives.
    pub unsafe fn new(start: NonNull<u8>, bytes: usize) -> Self {
        let arena = Self { first: Cell::new(None), bytes, reach: [const { Cell::new(0) }; super::LARGE as usize] };
        let skipped = start.addr().get().wrapping_neg() % GRAIN;
        let usable = bytes.saturating_sub(skipped) / GRAIN * GRAIN;
        if usable > 0 {
            // SAFETY: this is the aligned part of the buffer.
            unsafe { arena.give(start.add(skipped), usable) }
        }
        arena
    }

    /// `bytes` is a positive multiple of `GRAIN`.
    pub fn take(&self, bytes: usize) -> Option<NonNull<u8>> {
        let mut link = self.first.as_ptr();
        // SAFETY: every link points to a hole inside the buffer, and a remainder is large enough for one.
        unsafe {
            loop {
                let hole = (*link)?;
                let Hole { next, bytes: room } = hole.read();
                if room >= bytes {
                    self.reach.iter().for_each(|reach| reach.set(reach.get().max(hole.addr().get() + bytes)));
                    *link = next;
                    if room > bytes {
                        let rest = hole.byte_add(bytes);
                        rest.write(Hole { next, bytes: room - bytes });
                        *link = Some(rest);
                    }
                    return Some(hole.cast());
                }
                link = &raw mut (*hole.as_ptr()).next;
            }
        }
    }

    /// # Safety
    /// The block must be an aligned part of the buffer that is not free and will not be used again.
    pub unsafe fn give(&self, block: NonNull<u8>, mut bytes: usize) {
        let block = block.cast::<Hole>();
        let (mut before, mut after): (NextHole, NextHole) = (None, self.first.get());
        // SAFETY: every link points to a hole inside the buffer, and the block is large enough for one.
        unsafe {
            while let Some(hole) = after.filter(|&hole| hole < block) {
                (before, after) = (Some(hole), hole.as_ref().next);
            }
            if let Some(hole) = after.filter(|&hole| hole == block.byte_add(bytes)) {
                bytes += hole.as_ref().bytes;
                after = hole.as_ref().next;
            }
            block.write(Hole { next: after, bytes });
            match before {
                Some(hole) if hole.byte_add(hole.as_ref().bytes) == block => {
                    hole.write(Hole { next: after, bytes: hole.as_ref().bytes + bytes })
                }
                Some(mut hole) => hole.as_mut().next = Some(block),
                None => self.first.set(Some(block)),
            }
        }
    }
}
