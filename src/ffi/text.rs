//! Polynomials as text.

use core::ffi::c_char;

use super::boundary::{NULL, SHORT, enter, make, refusal, slice_mut, text};
use super::{pk_context, pk_poly, pk_ring, pk_status};
use crate::api::Writes;
use crate::{Error, Format, Text};

/// `3x^2 + 1`, as typed, or pasted from SymPy or from LaTeX.
pub const PK_FORMAT_INFIX: i32 = 0;
/// Singular's short form, in which `x2y` is `x^2*y`.
pub const PK_FORMAT_SINGULAR: i32 = 1;
/// What PARI/GP prints.
pub const PK_FORMAT_PARI: i32 = 2;
/// FLINT's `3  1 5 1`.
pub const PK_FORMAT_FLINT: i32 = 3;
/// What NTL prints.
pub const PK_FORMAT_NTL: i32 = 4;
/// A list of coefficients from the highest, as typed or as NumPy, MATLAB or a spreadsheet gives it.
pub const PK_FORMAT_HIGH_FIRST: i32 = 5;
/// Likewise, from the lowest.
pub const PK_FORMAT_LOW_FIRST: i32 = 6;

pub(super) fn format_of(format: i32) -> Result<Format, Error> {
    Ok(match format {
        PK_FORMAT_INFIX => Format::Infix,
        PK_FORMAT_SINGULAR => Format::Singular,
        PK_FORMAT_PARI => Format::Pari,
        PK_FORMAT_FLINT => Format::Flint,
        PK_FORMAT_NTL => Format::Ntl,
        PK_FORMAT_HIGH_FIRST => Format::HighFirst,
        PK_FORMAT_LOW_FIRST => Format::LowFirst,
        _ => return Err(refusal(fault!(InvalidArgument, "there is no such format"))),
    })
}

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

/// As pk_poly_from_text, in the format that a PK_FORMAT constant names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_format(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    source: *const c_char,
    format: i32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            let poly = call.get(ring)?.parse_as(text(source)?, format_of(format)?);
            Ok(poly.inspect_err(|error| call.offset.set(error.offset()))?)
        })
    }
}

/// Refuses a text that would be read, but perhaps not as its writer meant: `1.5D+02` has a variable D, and a second row of
/// a list continues the first. pk_context_error and pk_context_error_offset then give the cause and the place.
/// Statuses: PK_SYNTAX, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_text_check(
    ctx: *mut pk_context,
    ring: *const pk_ring,
    source: *const c_char,
    format: i32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |call| {
            let text = Text::parse_in(call.get(ring)?, text(source)?, format_of(format)?).and_then(Text::joined);
            let verdict = text.and_then(|text| text.warnings().next().map_or(Ok(()), Err));
            Ok(verdict.inspect_err(|error| call.offset.set(error.offset()))?)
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
