//! Two devices learn how their sets of 16-bit identifiers differ, from 16 bytes, with no allocator and no libc.
//!
//! To run it on an emulated Cortex-M4:
//!
//!     cargo build --example reconcile --no-default-features --profile firmware --target thumbv7em-none-eabi
//!     c-tests/firmware/run target/thumbv7em-none-eabi/firmware/examples/libreconcile.a
#![cfg_attr(target_os = "none", no_std)]

use core::mem::MaybeUninit;

use polykern::{Buffer, Context, Error, SmallField};

/// The most identifiers on which the sets may differ.
const CAPACITY: usize = 8;
const BYTES: usize = Buffer::new().field().roots(size_of::<u16>(), CAPACITY + 1).bytes();

/// The sums of the odd powers of a set's members, none of which is zero.
type Sketch = [u16; CAPACITY];

/// Adds the members that the sketch lacks, and removes those that it has.
fn toggle(field: &SmallField<u16>, sketch: &mut Sketch, members: impl Iterator<Item = u16>) -> Result<(), Error> {
    let mut powers = [0; CAPACITY];
    for member in members {
        field.powers(&mut powers, member, field.mul_elements(member, member)?)?;
        field.add_scaled(sketch, &powers, 1)?;
    }
    Ok(())
}

/// The members, rising, or `None` if no set within the capacity has this sketch.
fn decode<'a>(field: &SmallField<u16>, out: &'a mut Sketch, sketch: &Sketch) -> Result<Option<&'a [u16]>, Error> {
    // The recurrence of the power sums is the product of 1 - m x over the members m. Backwards, they are its roots.
    let mut locator = [0; 2 * CAPACITY + 1];
    let len = field.berlekamp_massey_odd(&mut locator, sketch)?;
    locator[..len].reverse();
    let fits = len <= CAPACITY + 1 && locator[0] != 0 && field.split(out, &locator)? == len - 1;
    Ok(fits.then(|| &out[..len - 1]))
}

fn reconciles() -> Result<bool, Error> {
    let mut buffer = [MaybeUninit::uninit(); BYTES];
    let context = Context::with_buffer(&mut buffer);
    let field = SmallField::<u16>::binary(&context, 16, 0x1_002b)?;
    let (mut sketch, mut difference) = ([0; CAPACITY], [0; CAPACITY]);
    // One device sends its sketch, and the other adds its own set to it.
    toggle(&field, &mut sketch, (1..=500).chain([40_000]))?;
    toggle(&field, &mut sketch, 3..=503)?;
    let is_found = decode(&field, &mut difference, &sketch)? == Some(&[1, 2, 501, 502, 503, 40_000]);
    toggle(&field, &mut sketch, 600..610)?;
    Ok(is_found && decode(&field, &mut difference, &sketch)?.is_none())
}

/// The board's start-up code calls this.
#[cfg_attr(target_os = "none", allow(unsafe_code), unsafe(export_name = "main"))]
pub extern "C" fn start() -> i32 {
    (!matches!(reconciles(), Ok(true))).into()
}

#[cfg(target_os = "none")]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

#[test]
fn the_difference_is_found() {
    assert_eq!(reconciles(), Ok(true));
}
