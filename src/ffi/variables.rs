//! Rings whose variables have names.

use core::ffi::c_char;
use core::ptr::null;

use super::boundary::{answer, make, slice, text, view};
use super::{pk_context, pk_poly, pk_ring, pk_status};
use crate::context::Buf;

/// The ring with the coefficients of `base` whose 1 to 1024 variables have these names, in this order. Text is read
/// and printed in them, and any other name is refused. The names are copied. The caller owns `*out`.
/// Statuses: PK_INVALID_ARGUMENT for a name that is repeated, or that text cannot hold; PK_LIMIT; with no heap,
/// PK_UNSUPPORTED for more than one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_with_names(
    ctx: *mut pk_context,
    out: *mut *mut pk_ring,
    base: *const pk_ring,
    names: *const *const c_char,
    count: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            let (core, mut texts) = (&call.context.core, Buf::new(&call.context.core));
            for &name in slice(names, count)? {
                texts.push(text(name)?).map_err(|fault| core.error(fault))?;
            }
            call.get(base)?.with_names(&texts)
        })
    }
}

/// The name of the variable with this index, which the ring owns. NULL past the end, and for a ring with no names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_name(ring: *const pk_ring, index: usize) -> *const c_char {
    // SAFETY: the header's contract.
    let name = unsafe { view(ring) }.and_then(|ring| ring.name_with_end(index));
    name.map_or(null(), |name| name.as_ptr().cast())
}

/// The index of the variable with this name, by which other functions know it.
/// Statuses: PK_MISMATCH if the ring has no such name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_index_of(
    ctx: *mut pk_context,
    out: *mut usize,
    ring: *const pk_ring,
    name: *const c_char,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { answer(ctx, out, |call| call.get(ring)?.index_of(text(name)?)) }
}

/// The variable with this name, as a polynomial. The caller owns `*out`.
/// Statuses: PK_MISMATCH if the ring has no such name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_variable(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    name: *const c_char,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(ring)?.variable(text(name)?)) }
}
