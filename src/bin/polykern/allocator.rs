//! The command's own heap. Where the system refuses memory for text or JSON, the exit code is 3 and not an abort.
//!
//! Contexts go to the system directly, since the library recovers from a refusal.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use crate::failure::{NO_ANSWER, quit};

#[global_allocator]
static HEAP: OrQuit = OrQuit;

struct OrQuit;

fn granted(block: *mut u8, bytes: usize) -> *mut u8 {
    if block.is_null() {
        quit(NO_ANSWER, format_args!("out of memory: the system refused {bytes} bytes for reading or printing"));
    }
    block
}

// SAFETY: each call goes to `System` with the caller's promises, and `quit` neither allocates nor unwinds.
unsafe impl GlobalAlloc for OrQuit {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { System.alloc(layout) }, layout.size())
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        // SAFETY: as above.
        granted(unsafe { System.realloc(block, layout, bytes) }, bytes)
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: as above.
        unsafe { System.dealloc(block, layout) }
    }
}
