//! Memory that is written before it can be read, which spares a long array the cost of being cleared first.

use core::mem::MaybeUninit;

use bytemuck::Pod;

use super::{Buf, Core, OUT_OF_MEMORY};
use crate::error::Result;

/// Rows of equal length that are written side by side, each from its start.
pub(crate) struct Blank<'a> {
    /// Exactly `rows` times `stride` of them.
    bytes: &'a mut [MaybeUninit<u8>],
    rows: usize,
    stride: usize,
    /// The bytes of each row that are written, at most `stride`.
    done: usize,
}

impl<'a> Blank<'a> {
    /// One row, which is written over these items.
    pub fn over<T: Pod>(items: &'a mut [T]) -> Self {
        let stride = size_of_val(items);
        // SAFETY: a `Blank` writes only defined bytes, and any of those make an item.
        let bytes = unsafe { core::slice::from_raw_parts_mut(items.as_mut_ptr().cast(), stride) };
        Self { bytes, rows: 1, stride, done: 0 }
    }

    #[inline(always)]
    pub fn cursor(&mut self) -> Cursor<'_> {
        Cursor { bytes: self.bytes, rows: self.rows, stride: self.stride, done: self.done, home: &mut self.done }
    }

    /// Appends these items to the only row.
    pub fn extend<T: Pod>(&mut self, items: &[T]) {
        assert!(self.rows == 1);
        let to = &mut self.bytes[self.done..][..size_of_val(items)];
        // SAFETY: both are this long, and one is borrowed uniquely.
        unsafe { to.as_mut_ptr().copy_from_nonoverlapping(items.as_ptr().cast(), to.len()) };
        self.done += to.len();
    }

    /// Pads the first half of the only row with zeros, and makes the second half a copy of it.
    pub fn repeat_half(&mut self) {
        assert!(self.rows == 1);
        let half = self.stride / 2;
        self.bytes[self.done..half].fill(MaybeUninit::new(0));
        self.bytes.copy_within(..half, half);
        self.done = 2 * half;
    }

    /// Pads each row with zeros, and gives them all.
    pub fn finish<T: Pod>(&mut self) -> &mut [T] {
        if self.done < self.stride {
            self.bytes.chunks_mut(self.stride).for_each(|row| row[self.done..].fill(MaybeUninit::new(0)));
            self.done = self.stride;
        }
        // SAFETY: every byte is written.
        bytemuck::cast_slice_mut(unsafe {
            core::slice::from_raw_parts_mut(self.bytes.as_mut_ptr().cast::<u8>(), self.bytes.len())
        })
    }
}

/// The state of a [`Blank`], where a loop can keep it in registers.
pub(crate) struct Cursor<'a> {
    bytes: &'a mut [MaybeUninit<u8>],
    rows: usize,
    stride: usize,
    done: usize,
    home: &'a mut usize,
}

impl Cursor<'_> {
    /// Appends one item to each row.
    #[inline(always)]
    pub fn push<T: Pod>(&mut self, items: &[T]) {
        assert!(items.len() == self.rows && self.done + size_of::<T>() <= self.stride);
        for (row, &item) in items.iter().enumerate() {
            // SAFETY: the row exists, and has room.
            unsafe { self.bytes.as_mut_ptr().add(row * self.stride + self.done).cast::<T>().write_unaligned(item) }
        }
        self.done += size_of::<T>();
    }
}

impl Drop for Cursor<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        *self.home = self.done;
    }
}

impl<'c> Buf<'c, u64> {
    /// `head` zeros, then `count` blanks that `fill` writes, each of `rows` rows of `stride` words. What it leaves
    /// is zero. Long blanks are written side by side.
    pub fn from_blanks(
        core: &'c Core,
        head: usize,
        [count, rows, stride]: [usize; 3],
        fill: &(dyn Fn(usize, &mut Blank) + Sync),
    ) -> Result<Self> {
        let each = rows.checked_mul(stride).ok_or(OUT_OF_MEMORY)?;
        let len = count.saturating_mul(each).saturating_add(head);
        let mut buf = Self::with_capacity(core, len)?;
        buf.resize(head, 0)?;
        // SAFETY: there is room for `len` words.
        let room = unsafe { core::slice::from_raw_parts_mut(buf.start().add(head).cast(), 8 * (len - head)) };
        core.each_chunk(room, 8 * each, &|index, bytes| {
            let mut blank = Blank { bytes, rows, stride: 8 * stride, done: 0 };
            fill(index, &mut blank);
            blank.finish::<u8>();
        })?;
        buf.len = len;
        Ok(buf)
    }
}
