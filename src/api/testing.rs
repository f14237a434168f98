//! What the unit tests need in a build without a heap.

use std::boxed::Box;

use crate::Context;

impl Context<'_> {
    /// Stands in for the context on the heap, so that the same tests run in a buffer, which is never freed.
    pub(crate) fn new() -> Self {
        Self::with_buffer(Box::leak(Box::new_uninit_slice(1 << 24)))
    }
}
