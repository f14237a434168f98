//! The panic handler of a C library that has no `std`.

/// Rust cannot declare a weak symbol, so on ELF targets the assembler takes the address of the host's `pk_panic`.
#[cfg(all(any(target_os = "none", target_os = "linux"), not(target_family = "wasm")))]
mod host {
    core::arch::global_asm!(
        ".weak pk_panic",
        ".pushsection .data.rel.ro.polykern_panic_hook, \"aw\"",
        ".globl polykern_panic_hook",
        ".hidden polykern_panic_hook",
        ".balign 8",
        "polykern_panic_hook: .dc.a pk_panic",
        ".popsection",
    );

    unsafe extern "C" {
        #[link_name = "polykern_panic_hook"]
        pub(super) safe static HOOK: Option<extern "C" fn()>;
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    #[cfg(all(any(target_os = "none", target_os = "linux"), not(target_family = "wasm")))]
    if let Some(hook) = host::HOOK {
        hook();
    }
    loop {
        core::hint::spin_loop();
    }
}

/// With `alloc`, the heap is the host's `malloc`.
#[cfg(feature = "alloc")]
mod heap {
    use core::alloc::{GlobalAlloc, Layout};
    use core::ffi::c_void;

    unsafe extern "C" {
        safe fn malloc(bytes: usize) -> *mut c_void;
        fn free(block: *mut c_void);
    }

    struct Malloc;

    #[global_allocator]
    static HEAP: Malloc = Malloc;

    /// What `malloc` is trusted to give. A block that needs more has the address from `malloc` just before it.
    const ALIGN: usize = 8;

    // SAFETY: each block lies, aligned, in one from `malloc`, and that one is what `free` gets.
    unsafe impl GlobalAlloc for Malloc {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            let extra = if layout.align() > ALIGN { layout.align() } else { 0 };
            let start = malloc(layout.size().max(ALIGN) + extra);
            if extra == 0 || start.is_null() {
                return start.cast();
            }
            // SAFETY: the block starts from `ALIGN` to `extra` bytes in.
            unsafe {
                let block = start.byte_add(extra - start.addr() % extra);
                block.cast::<*mut c_void>().sub(1).write(start);
                block.cast()
            }
        }

        unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
            // SAFETY: the block came from `alloc` with this layout.
            unsafe {
                free(if layout.align() > ALIGN { block.cast::<*mut c_void>().sub(1).read() } else { block.cast() })
            }
        }
    }
}
