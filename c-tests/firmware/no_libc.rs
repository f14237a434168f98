//! A Rust program that uses the crate with no features. It links with no allocator and no libc.

#![no_std]
#![no_main]

use core::hint::black_box;
use polykern::{Context, Error, Poly, Ring};

fn work() -> Result<usize, Error> {
    let mut buffer = [core::mem::MaybeUninit::uninit(); 4096];
    let context = Context::with_buffer(&mut buffer);
    let f = Poly::from_integers(&Ring::zp(&context, black_box(101))?, black_box(&[1, 2, 1]))?;
    Ok(f.squarefree()?.len() + f.decompose()?.components().len() + f.factor()?.len())
}

#[unsafe(no_mangle)]
extern "C" fn _start() {
    black_box(work().ok());
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
