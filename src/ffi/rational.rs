//! Rational functions in lowest terms.

use core::ffi::c_char;

use super::boundary::{Handle, Operand, enter, free, lend, make, text, view};
use super::text::write_into;
use super::{pk_context, pk_poly, pk_ring, pk_status};
use crate::RationalFunction;
use crate::context::Core;

/// A quotient of polynomials in lowest terms. Over a finite field its denominator is monic. Over Z and Q both parts have
/// whole coefficients with no common factor, and the denominator's leading one is positive. So two are equal just if
/// their parts are. pk_cancel, pk_apart and pk_hermite take those parts.
pub struct pk_rational(());

handles! {
    pk_rational: RationalFunction,
}

impl Operand for pk_rational {
    fn core<'a>(f: &'a RationalFunction<'static>) -> &'a Core {
        f.numerator().0.core()
    }
}

/// n / d in lowest terms. A `d` that is NULL stands for 1. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO, PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_new(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational,
    n: *const pk_poly,
    d: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            if d.is_null() { call.get(n)?.try_into() } else { RationalFunction::new(call.get(n)?, call.get(d)?) }
        })
    }
}

/// As pk_poly_from_text, for an expression that may divide by polynomials and have negative exponents. The caller owns
/// `*out`.
/// Statuses: those of pk_poly_from_text, and PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_from_text(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational,
    ring: *const pk_ring,
    source: *const c_char,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            let f = call.get(ring)?.parse_rational(text(source)?);
            Ok(f.inspect_err(|error| call.offset.set(error.offset()))?)
        })
    }
}

/// As pk_poly_to_text.
/// Statuses: PK_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_to_text(
    ctx: *mut pk_context,
    out: *mut c_char,
    len: *mut usize,
    f: *const pk_rational,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { enter(ctx, |call| call.get(f).and_then(|f| write_into(out, len, &|sink| f.write_text(&[], sink)))) }
}

/// The numerator, which the function owns. NULL for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_numerator(f: *const pk_rational) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(f).map(RationalFunction::numerator)) }
}

/// The denominator, which the function owns. NULL for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_denominator(f: *const pk_rational) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(f).map(RationalFunction::denominator)) }
}

/// f + g. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_add(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational,
    f: *const pk_rational,
    g: *const pk_rational,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.add(call.get(g)?)) }
}

/// f - g. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_sub(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational,
    f: *const pk_rational,
    g: *const pk_rational,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.sub(call.get(g)?)) }
}

/// f g. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_mul(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational,
    f: *const pk_rational,
    g: *const pk_rational,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.mul(call.get(g)?)) }
}

/// f / g. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_div(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational,
    f: *const pk_rational,
    g: *const pk_rational,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.div(call.get(g)?)) }
}

/// -f. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_neg(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational,
    f: *const pk_rational,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.negated()) }
}

/// f to a power, with 0^0 = 1. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_pow(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational,
    f: *const pk_rational,
    exponent: i64,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.pow(exponent)) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_free(ctx: *mut pk_context, handle: *mut pk_rational) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
