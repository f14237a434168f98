//! A counted reference of one word, for the values that users hold.

use core::cell::Cell;
use core::marker::PhantomData;
use core::ops::Deref;
use core::ptr::NonNull;

use super::{Core, OUT_OF_MEMORY};
use crate::error::Result;

#[repr(C)]
struct Record<'c, T> {
    /// Its own address, so that a pointer to the record is one to a [`Counted`] too.
    this: NonNull<Self>,
    owners: Cell<usize>,
    core: &'c Core,
    value: T,
}

/// Like `Rc<T>`. It stays on its context's thread.
#[repr(transparent)]
pub(crate) struct Counted<'c, T>(NonNull<Record<'c, T>>, PhantomData<T>);

impl<'c, T> Counted<'c, T> {
    #[inline]
    pub fn new(core: &'c Core, value: T) -> Result<Self> {
        Self::with(core, || value)
    }

    /// The value is made once its place is known, which spares a copy.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn with(core: &'c Core, value: impl FnOnce() -> T) -> Result<Self> {
        const { assert!(align_of::<T>() <= 8) };
        let this = core.memory.take_in_line(size_of::<Record<T>>()).ok_or(OUT_OF_MEMORY)?.0.cast::<Record<T>>();
        // SAFETY: the block is large enough, and aligned.
        unsafe { this.write(Record { this, owners: Cell::new(1), core, value: value() }) };
        Ok(Self(this, PhantomData))
    }

    #[inline]
    fn record(&self) -> &Record<'c, T> {
        // SAFETY: we are an owner, so the record is live, and only its count is written.
        unsafe { self.0.as_ref() }
    }

    #[inline]
    pub fn core(&self) -> &'c Core {
        self.record().core
    }

    /// The value, if this is the only reference to it.
    #[inline]
    pub fn unshared(&mut self) -> Option<&mut T> {
        if self.record().owners.get() != 1 {
            return None;
        }
        // SAFETY: no other owner can reach the record, and this one is borrowed.
        Some(unsafe { &mut self.0.as_mut().value })
    }

    /// Whether the two are references to one value.
    #[inline]
    pub fn is(&self, other: &Self) -> bool {
        self.0 == other.0
    }

    /// Keeps the count, and gives a place that holds this reference for as long as the value lasts.
    #[cfg(feature = "ffi")]
    #[inline]
    pub fn leak(self) -> *mut Self {
        core::mem::ManuallyDrop::new(self).0.as_ptr().cast()
    }

    #[inline(never)]
    fn free(&mut self) {
        let core = self.core();
        // SAFETY: the last owner calls this, and the block came from this memory with this size.
        unsafe {
            self.0.drop_in_place();
            core.memory.give_in_line(self.0.cast(), size_of::<Record<T>>());
        }
    }
}

impl<T> Clone for Counted<'_, T> {
    #[inline]
    fn clone(&self) -> Self {
        // A count that reaches the top stays there, and the value lasts as long as the context.
        let owners = &self.record().owners;
        owners.set(owners.get().saturating_add(1));
        Self(self.0, PhantomData)
    }
}

impl<T> Deref for Counted<'_, T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.record().value
    }
}

impl<T> Drop for Counted<'_, T> {
    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    fn drop(&mut self) {
        match self.record().owners.get() {
            1 => self.free(),
            usize::MAX => {}
            owners => self.record().owners.set(owners - 1),
        }
    }
}
