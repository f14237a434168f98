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
