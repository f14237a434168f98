//! A growable array in a context's memory. Whatever allocates can fail.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};
use core::mem::ManuallyDrop;
use core::num::NonZero;
use core::ops::{Deref, DerefMut};
use core::ptr::{self, NonNull};

use super::{Core, LARGE, OUT_OF_MEMORY};
use crate::error::Result;

/// The untyped part, so that growing and freeing are compiled once.
struct Block<'c> {
    core: &'c Core,
    start: NonNull<u8>,
    bytes: usize,
}

impl<'c> Block<'c> {
    #[inline]
    fn empty(core: &'c Core) -> Self {
        // Not the dangling pointer of a u64, which 32-bit x86 aligns to 4.
        Self { core, start: NonNull::without_provenance(const { NonZero::new(8).unwrap() }), bytes: 0 }
    }

    #[inline(always)]
    fn new(core: &'c Core, bytes: usize) -> Result<Self> {
        if bytes == 0 {
            return Ok(Self::empty(core));
        }
        core.memory.take(bytes).map(|(start, bytes)| Self { core, start, bytes })
    }

    /// Makes room for `capacity` items of this size, of which `len` are live.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn reserve(&mut self, size: usize, len: usize, capacity: usize) -> Result<()> {
        let bytes = capacity.saturating_mul(size);
        if bytes > self.bytes { self.grow(len * size, bytes) } else { Ok(()) }
    }

    /// Makes room for `more` items, growing by half so that appending takes linear time.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn make_room(&mut self, size: usize, len: usize, more: usize) -> Result<()> {
        let needed = len.checked_add(more).ok_or(OUT_OF_MEMORY)?;
        if needed.saturating_mul(size) > self.bytes {
            self.reserve(size, len, needed.max(len + len / 2))
        } else {
            Ok(())
        }
    }

    /// Moves the first `used` bytes into a block of at least `bytes`.
    #[inline(never)]
    fn grow(&mut self, used: usize, bytes: usize) -> Result<()> {
        let (start, bytes) = self.core.memory.take(bytes)?;
        if used > 0 {
            // SAFETY: the blocks are distinct, and both hold `used` bytes.
            unsafe { start.copy_from_nonoverlapping(self.start, used) }
        }
        *self = Self { core: self.core, start, bytes };
        Ok(())
    }
}

impl Drop for Block<'_> {
    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    fn drop(&mut self) {
        if self.bytes > 0 {
            // SAFETY: the block came from this memory with this size.
            unsafe { self.core.memory.give(self.start, self.bytes) }
        }
    }
}

/// Like `Vec<T>`, for types of positive size that are aligned to at most 8 bytes.
pub(crate) struct Buf<'c, T> {
    block: Block<'c>,
    /// This many items are live.
    pub(super) len: usize,
    items: core::marker::PhantomData<T>,
}

// SAFETY: no method that takes `&self` touches the context, so other threads can only read the items.
unsafe impl<T: Sync> Sync for Buf<'_, T> {}

impl<'c, T> Buf<'c, T> {
    #[inline]
    pub fn new(core: &'c Core) -> Self {
        const { assert!(size_of::<T>() > 0 && align_of::<T>() <= 8) };
        Self { block: Block::empty(core), len: 0, items: core::marker::PhantomData }
    }

    #[inline]
    pub fn with_capacity(core: &'c Core, capacity: usize) -> Result<Self> {
        let mut buf = Self::new(core);
        // Firmware has no room for a second way to allocate.
        if LARGE {
            buf.block = Block::new(core, capacity.saturating_mul(size_of::<T>()))?;
        } else {
            buf.reserve(capacity)?;
        }
        Ok(buf)
    }

    /// Stops at the first item that failed.
    pub fn collect(core: &'c Core, items: impl IntoIterator<Item = Result<T>>) -> Result<Self> {
        let items = items.into_iter();
        let mut buf = Self::with_capacity(core, items.size_hint().0)?;
        for item in items {
            buf.push(item?)?;
        }
        Ok(buf)
    }

    /// Converts each item, from the last. That takes less code than to collect them from an iterator.
    #[inline]
    pub fn try_map<U>(mut self, mut convert: impl FnMut(T) -> Result<U>) -> Result<Buf<'c, U>> {
        let mut out = Buf::with_capacity(self.block.core, self.len)?;
        while let Some(item) = self.pop() {
            out.push(convert(item)?)?;
        }
        out.reverse();
        Ok(out)
    }

    #[inline]
    pub(super) fn start(&self) -> *mut T {
        self.block.start.cast().as_ptr()
    }

    /// Makes room for `capacity` items in all, and little more.
    #[inline]
    pub fn reserve(&mut self, capacity: usize) -> Result<()> {
        self.block.reserve(size_of::<T>(), self.len, capacity)
    }

    #[inline]
    fn make_room(&mut self, more: usize) -> Result<()> {
        self.block.make_room(size_of::<T>(), self.len, more)
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn push(&mut self, item: T) -> Result<()> {
        self.make_room(1)?;
        // SAFETY: there is room for one more.
        unsafe { self.start().add(self.len).write(item) };
        self.len += 1;
        Ok(())
    }

    /// Appends `item(0)`, `item(1)` and so on.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn extend_with(&mut self, count: usize, mut item: impl FnMut(usize) -> T) -> Result<()> {
        self.make_room(count)?;
        for index in 0..count {
            // SAFETY: there is room for `count` more.
            unsafe { self.start().add(self.len + index).write(item(index)) };
        }
        self.len += count;
        Ok(())
    }

    /// Replaces the items by `item(0)`, `item(1)` and so on. It is quickest on a new array.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub fn set_with(&mut self, count: usize, mut item: impl FnMut(usize) -> T) -> Result<()> {
        let core = self.block.core;
        if self.block.bytes > 0 {
            *self = Self::new(core);
        }
        if count == 0 {
            return Ok(());
        }
        // Field by field: a copy of the whole would wait for the stores that made it.
        let (start, bytes) = core.memory.take_in_line(count.saturating_mul(size_of::<T>())).ok_or(OUT_OF_MEMORY)?;
        (self.block.start, self.block.bytes) = (start, bytes);
        for index in 0..count {
            if index % 4096 == 4095 {
                self.len = index;
                core.poll()?;
            }
            // SAFETY: there is room for `count`.
            unsafe { start.cast::<T>().add(index).write(item(index)) };
        }
        self.len = count;
        Ok(())
    }

    #[inline]
    pub fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        // SAFETY: the item was live, and is now past the end.
        Some(unsafe { self.start().add(self.len).read() })
    }

    /// An index past the end appends.
    pub fn insert(&mut self, index: usize, item: T) -> Result<()> {
        self.make_room(1)?;
        let index = index.min(self.len);
        // SAFETY: there is room for one more, and the gap is filled at once.
        unsafe {
            let place = self.start().add(index);
            ptr::copy(place, place.add(1), self.len - index);
            place.write(item);
        }
        self.len += 1;
        Ok(())
    }

    #[inline]
    pub fn truncate(&mut self, len: usize) {
        if let Some(extra) = self.len.checked_sub(len) {
            self.len = len;
            // SAFETY: these items were live, and are now past the end.
            unsafe {
                let items = ptr::slice_from_raw_parts_mut(self.start().add(len), extra);
                if const { core::mem::needs_drop::<T>() } {
                    drop_items(items);
                }
            }
        }
    }
}

/// One copy of the loop for each type, and not one for each way out of each function.
///
/// # Safety
/// As for `ptr::drop_in_place`.
#[cfg_attr(not(target_os = "none"), inline(never))]
#[cfg_attr(target_os = "none", inline(always))]
unsafe fn drop_items<T>(items: *mut [T]) {
    // SAFETY: the caller's promise.
    unsafe { items.drop_in_place() }
}

impl<'c, T: Copy> Buf<'c, T> {
    /// Touching this many fresh items takes milliseconds, so a longer fill goes in parts that can be cancelled.
    const PART: usize = (8 << 20) / size_of::<T>();

    // Inlined, a fill with zeros becomes `memset`.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline)]
    pub fn filled(core: &'c Core, len: usize, value: T) -> Result<Self> {
        let mut buf = Self::with_capacity(core, len)?;
        buf.fill_to(len, value)?;
        Ok(buf)
    }

    pub fn from_slice(core: &'c Core, items: &[T]) -> Result<Self> {
        let mut buf = Self::with_capacity(core, items.len())?;
        // SAFETY: there is room, in a new block.
        unsafe { ptr::copy_nonoverlapping(items.as_ptr(), buf.start(), items.len()) };
        buf.len = items.len();
        Ok(buf)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn resize(&mut self, len: usize, value: T) -> Result<()> {
        self.reserve(len)?;
        self.fill_to(len, value)
    }

    /// There is room for `len` items.
    #[inline(always)]
    fn fill_to(&mut self, len: usize, value: T) -> Result<()> {
        if LARGE && len > Self::PART {
            return self.fill_in_parts(len, value);
        }
        self.fill_at_once(len, value);
        Ok(())
    }

    #[inline(never)]
    fn fill_in_parts(&mut self, len: usize, value: T) -> Result<()> {
        while self.len + Self::PART < len {
            self.fill_at_once(self.len + Self::PART, value);
            self.block.core.poll()?;
        }
        self.fill_at_once(len, value);
        Ok(())
    }

    #[inline(always)]
    fn fill_at_once(&mut self, len: usize, value: T) {
        for index in self.len..len {
            // SAFETY: `filled` or `resize` has made room for `len` items.
            unsafe { self.start().add(index).write(value) }
        }
        self.len = len;
    }

    #[inline]
    pub fn extend_from_slice(&mut self, items: &[T]) -> Result<()> {
        self.make_room(items.len())?;
        // SAFETY: there is room, and `items` cannot overlap what we borrow uniquely.
        unsafe { ptr::copy_nonoverlapping(items.as_ptr(), self.start().add(self.len), items.len()) };
        self.len += items.len();
        Ok(())
    }
}

/// Room for one use: on the stack for up to `N` items, and otherwise from the context.
pub(crate) struct Scratch<'c, T, const N: usize> {
    value: T,
    short: [T; N],
    long: Buf<'c, T>,
}

impl<'c, T: Copy, const N: usize> Scratch<'c, T, N> {
    #[inline(always)]
    pub fn new(core: &'c Core, value: T) -> Self {
        Self { value, short: [value; N], long: Buf::new(core) }
    }

    /// `len` copies of the value.
    #[inline(always)]
    pub fn take(&mut self, len: usize) -> Result<&mut [T]> {
        match self.short.get_mut(..len) {
            Some(short) => Ok(short),
            None => self.long.resize(len, self.value).map(|()| &mut self.long[..]),
        }
    }
}

impl<'c> Buf<'c, u64> {
    /// At least this many bytes, compiled once.
    #[inline(never)]
    pub fn zeroed(core: &'c Core, bytes: usize) -> Result<Self> {
        let len = bytes.div_ceil(8);
        if LARGE {
            return Self::filled(core, len, 0);
        }
        let mut buf = Self::new(core);
        if bytes > 0 {
            buf.block.grow(0, bytes)?;
            // SAFETY: a block is whole words, and zero is one.
            unsafe { buf.start().write_bytes(0, len) };
        }
        buf.len = len;
        Ok(buf)
    }
}

impl<T> Deref for Buf<'_, T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: the first `len` items are live.
        unsafe { core::slice::from_raw_parts(self.start(), self.len) }
    }
}

impl<T> DerefMut for Buf<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: the first `len` items are live, and we borrow them uniquely.
        unsafe { core::slice::from_raw_parts_mut(self.start(), self.len) }
    }
}

impl<T> Drop for Buf<'_, T> {
    #[inline]
    fn drop(&mut self) {
        if core::mem::needs_drop::<T>() {
            self.truncate(0);
        }
    }
}

impl<T: PartialEq> PartialEq for Buf<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T: Eq> Eq for Buf<'_, T> {}

impl<T: Ord> Ord for Buf<'_, T> {
    fn cmp(&self, other: &Self) -> Ordering {
        (**self).cmp(other)
    }
}

impl<T: Ord> PartialOrd for Buf<'_, T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T: Hash> Hash for Buf<'_, T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (**self).hash(state);
    }
}

impl<T: core::fmt::Debug> core::fmt::Debug for Buf<'_, T> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        (**self).fmt(out)
    }
}

/// The items of a [`Buf`], by value.
pub(crate) struct IntoIter<'c, T> {
    items: Buf<'c, ManuallyDrop<T>>,
    next: usize,
}

impl<'c, T> IntoIterator for Buf<'c, T> {
    type Item = T;
    type IntoIter = IntoIter<'c, T>;

    fn into_iter(mut self) -> IntoIter<'c, T> {
        let empty = Block::empty(self.block.core);
        let (block, len) = (core::mem::replace(&mut self.block, empty), core::mem::take(&mut self.len));
        IntoIter { items: Buf { block, len, items: core::marker::PhantomData }, next: 0 }
    }
}

impl<T> Iterator for IntoIter<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        let item = self.items.get_mut(self.next)?;
        self.next += 1;
        // SAFETY: each item is taken once.
        Some(unsafe { ManuallyDrop::take(item) })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let left = self.items.len() - self.next;
        (left, Some(left))
    }
}

impl<T> Drop for IntoIter<'_, T> {
    fn drop(&mut self) {
        self.for_each(drop);
    }
}
