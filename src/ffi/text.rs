//! Polynomials as text.

use core::ffi::c_char;

use super::boundary::{NULL, SHORT, enter, make, slice_mut, text};
use super::{pk_context, pk_poly, pk_ring, pk_status};
use crate::Error;
use crate::api::Writes;

/// Reads one polynomial in infix form and UTF-8. pk_context_error_offset gives the place of an error. The caller owns
/// `*out`.
/// A ring from pk_ring_with_names reads its own names. Any other numbers the variables of each text afresh, and a later
/// call gives PK_MISMATCH if the texts of its operands disagree about one.
/// Statuses: PK_SYNTAX, PK_LIMIT, PK_DIVISION_BY_ZERO, PK_ZERO_DIVISOR; PK_MISMATCH for a name that the ring lacks;
/// with no heap, PK_UNSUPPORTED for several variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_text(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    source: *const c_char,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            let poly = call.get(ring)?.parse(text(source)?);
            Ok(poly.inspect_err(|error| call.offset.set(error.offset()))?)
        })
    }
}

/// Writes the polynomial and a closing zero byte, which `*len` counts. The variables have the ring's names, or else
/// are x, or x, y, z, or x1, x2 and so on.
/// Statuses: PK_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_to_text(
    ctx: *mut pk_context,
    out: *mut c_char,
    len: *mut usize,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { enter(ctx, |call| call.get(f).and_then(|f| write_into(out, len, &|sink| f.write_text(&[], sink)))) }
}

/// Puts a text and its closing zero byte into the caller's array.
pub(super) unsafe fn write_into(out: *mut c_char, len: *mut usize, write: Writes) -> Result<(), Error> {
    // SAFETY: the header's contract.
    let (out, len) = unsafe { len.as_mut().ok_or(NULL).and_then(|len| Ok((slice_mut(out.cast::<u8>(), *len)?, len)))? };
    let mut used = 0;
    write(&mut |piece| {
        if let Some(place) = out.get_mut(used..used + piece.len()) {
            place.copy_from_slice(piece.as_bytes());
        }
        used += piece.len();
    })?;
    *len = used + 1;
    out.get_mut(used).map(|end| *end = 0).ok_or(SHORT)
}
