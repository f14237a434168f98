//! A counted reference to a value in a context's memory.

use core::cell::Cell;
use core::ops::Deref;
use core::ptr::NonNull;

use super::Core;
use crate::error::Result;

struct Head {
    owners: Cell<usize>,
    /// Drops and frees the whole `Boxed`, whose type only this function knows.
    free: unsafe fn(&Core, NonNull<Head>),
}

#[repr(C)]
struct Boxed<T> {
    head: Head,
    value: T,
}

/// Like `Rc<T>`. [`map`](Self::map) turns it into a reference to a trait object.
pub(crate) struct Shared<'c, T: ?Sized> {
    core: &'c Core,
    head: NonNull<Head>,
    value: NonNull<T>,
}

// SAFETY: `share` alone touches the count or the context through `&self`, and it proves by its `&Core`,
// which cannot cross threads, that it runs on the owner's thread.
unsafe impl<T: ?Sized + Sync> Sync for Shared<'_, T> {}

impl<'c, T: 'c> Shared<'c, T> {
    pub fn new(core: &'c Core, value: T) -> Result<Self> {
        unsafe fn free<T>(core: &Core, head: NonNull<Head>) {
            // SAFETY: the head starts a `Boxed<T>` from this memory, which has no owner left.
            unsafe {
                head.cast::<Boxed<T>>().drop_in_place();
                core.memory.give(head.cast(), size_of::<Boxed<T>>());
            }
        }
        const { assert!(align_of::<T>() <= 8) };
        let boxed = core.memory.take(size_of::<Boxed<T>>())?.0.cast::<Boxed<T>>();
        // SAFETY: the block is large enough, and aligned.
        unsafe {
            boxed.write(Boxed { head: Head { owners: Cell::new(1), free: free::<T> }, value });
            Ok(Self { core, head: boxed.cast(), value: NonNull::new_unchecked(&raw mut (*boxed.as_ptr()).value) })
        }
    }
}

impl<'c, T: ?Sized> Shared<'c, T> {
    pub fn map<U: ?Sized>(self, part: impl for<'a> FnOnce(&'a T) -> &'a U) -> Shared<'c, U> {
        let value = NonNull::from(part(&self));
        let this = core::mem::ManuallyDrop::new(self);
        Shared { core: this.core, head: this.head, value }
    }

    /// Another owner. `core` must be the context that holds the value.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn share(&self, core: &Core) -> Self {
        assert!(core::ptr::eq(core, self.core));
        // SAFETY: we are an owner, so the head is live.
        let owners = unsafe { &self.head.as_ref().owners };
        // A count that reaches the top stays there, and the value lasts as long as the context.
        owners.set(owners.get().saturating_add(1));
        Self { ..*self }
    }
}

impl<T: ?Sized> Deref for Shared<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: we are an owner, so the value is live, and nothing writes it.
        unsafe { self.value.as_ref() }
    }
}

impl<T: ?Sized> Drop for Shared<'_, T> {
    #[cfg_attr(target_os = "none", inline(never))]
    fn drop(&mut self) {
        // SAFETY: we are an owner, so the head is live; the last owner frees it.
        unsafe {
            let head = self.head.as_ref();
            match head.owners.get() {
                1 => (head.free)(self.core, self.head),
                usize::MAX => {}
                owners => head.owners.set(owners - 1),
            }
        }
    }
}
