//! Sums, products, division, gcds and composition.

use super::boundary::{answer, free, lend, make, make_all, make_basic, view};
use super::{pk_context, pk_poly, pk_polys, pk_status};
use crate::ring::Basic;

/// f + g. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_add(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_basic(ctx, out, || Basic::Sum, [f, g]) }
}

/// f - g. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_sub(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_basic(ctx, out, || Basic::Difference, [f, g]) }
}

/// f g. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_mul(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_basic(ctx, out, || Basic::Product, [f, g]) }
}

/// f^exponent. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_pow(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    exponent: u64,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.pow(exponent)) }
}

/// The formal derivative. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_derivative(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.derivative()) }
}

/// The quotient and the remainder of f by g. The caller owns both.
/// Statuses: PK_DIVISION_BY_ZERO, PK_ZERO_DIVISOR; PK_INVALID_ARGUMENT over Z if they are not whole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_div_rem(
    ctx: *mut pk_context,
    quotient: *mut *mut pk_poly,
    remainder: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_all(ctx, [quotient, remainder], |call| call.get(f)?.div_rem(call.get(g)?).map(Some)) }
}

/// f divided by the constant `divisor`. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO, PK_ZERO_DIVISOR.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_div_constant(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    divisor: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.div_constant(call.get(divisor)?)) }
}

/// The gcd: monic over a finite field, and with a positive leading coefficient over Z and Q. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_gcd(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_basic(ctx, out, || Basic::Gcd, [f, g]) }
}

/// The gcd, and f and g divided by it. The caller owns all three.
/// Statuses: PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_gcd_with_cofactors(
    ctx: *mut pk_context,
    gcd: *mut *mut pk_poly,
    f_cofactor: *mut *mut pk_poly,
    g_cofactor: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make_all(ctx, [gcd, f_cofactor, g_cofactor], |call| {
            let (gcd, [left, right]) = call.get(f)?.gcd_with_cofactors(call.get(g)?)?;
            Ok(Some([gcd, left, right]))
        })
    }
}

/// g(h). The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_compose(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    g: *const pk_poly,
    h: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(g)?.compose(call.get(h)?)) }
}

/// The digits of f in powers of `base`, from the lowest. The caller owns `*out`.
/// Statuses: PK_ZERO_DIVISOR; PK_INVALID_ARGUMENT for a constant base.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_taylor(
    ctx: *mut pk_context,
    out: *mut *mut pk_polys,
    f: *const pk_poly,
    base: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.taylor(call.get(base)?)) }
}

/// f / g, or NULL with PK_OK if g does not divide f. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO; PK_ZERO_DIVISOR if the leading coefficient of g has no inverse modulo n.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_div_exact(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_all(ctx, [out], |call| Ok(call.get(f)?.div_exact(call.get(g)?)?.map(|quotient| [quotient]))) }
}

/// Whether g divides f in its ring. Zero divides only zero.
/// Statuses: PK_ZERO_DIVISOR, as for pk_poly_div_exact.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_is_divisible_by(
    ctx: *mut pk_context,
    out: *mut bool,
    f: *const pk_poly,
    g: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { answer(ctx, out, |call| call.get(f)?.is_divisible_by(call.get(g)?)) }
}

/// -f. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_neg(ctx: *mut pk_context, out: *mut *mut pk_poly, f: *const pk_poly) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.negated()) }
}

/// The length of the list, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_polys_len(list: *const pk_polys) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(list).map_or(0, |list| list.len()) }
}

/// An item, which the list owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_polys_poly(list: *const pk_polys, index: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(list).and_then(|list| list.get(index))) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_polys_free(ctx: *mut pk_context, handle: *mut pk_polys) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
