//! polykern's panic handler, with a way to reach it. No input makes polykern itself panic.

#![no_std]

#[path = "../../src/ffi/runtime.rs"]
mod runtime;

#[unsafe(no_mangle)]
extern "C" fn provoke_panic() {
    panic!();
}
