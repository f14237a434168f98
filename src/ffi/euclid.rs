//! Values, remainders and recurrences. A constant polynomial stands for an element of the ring.

use super::boundary::{make, make_all, slice};
use super::{pk_context, pk_poly, pk_polys, pk_status};

/// The coefficient of x^power, as a constant. Constants are the elements of the ring, and all arithmetic works on
/// them. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_coefficient(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    power: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.coefficient(power)) }
}

/// The value of f at a constant. The caller owns `*out`.
/// Statuses: PK_INVALID_ARGUMENT if the point is no constant; PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_evaluate(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    point: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.evaluate(call.get(point)?)) }
}

/// The value of f at each of `count` constants. Over a finite ring that takes time softly linear in their number and
/// the degree. The caller owns `*out`.
/// Statuses: PK_INVALID_ARGUMENT if a point is no constant; PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_values(
    ctx: *mut pk_context,
    out: *mut *mut pk_polys,
    f: *const pk_poly,
    points: *const *const pk_poly,
    count: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.values(&call.get_all(points, count)?)) }
}

/// The values of f at `count` points. Point i is coefficient i of `points`, and its value is coefficient i of
/// `*out`, which the caller owns.
/// Statuses: PK_UNSUPPORTED except in one variable over a finite ring; PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_evaluate_each(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    points: *const pk_poly,
    count: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.evaluate_each(call.get(points)?, count)) }
}

/// The least common multiple, normalised as the gcd is. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_lcm(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.lcm(call.get(g)?)) }
}

/// f to a power, modulo `modulus`. The exponent is `len` limbs, lowest first. The caller owns `*out`.
/// Statuses: PK_UNSUPPORTED except in one variable over a finite ring; PK_DIVISION_BY_ZERO, PK_ZERO_DIVISOR.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_pow_mod(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    exponent: *const u64,
    len: usize,
    modulus: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.pow_mod(slice(exponent, len)?, call.get(modulus)?)) }
}

/// r = s f + t g, by Euclid's algorithm. With a negative `below`, r is the gcd. Otherwise r is the first
/// remainder of lower degree than `below`, and t is monic unless it is zero. The caller owns all three.
/// Statuses: PK_NOT_A_FIELD; PK_UNSUPPORTED in several variables, or over Z and Q unless `below` is negative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_extended_gcd(
    ctx: *mut pk_context,
    r: *mut *mut pk_poly,
    s: *mut *mut pk_poly,
    t: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
    below: isize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_all(ctx, [r, s, t], |call| call.get(f)?.extended_gcd(call.get(g)?, below.try_into().ok()).map(Some)) }
}

/// The minimal polynomial of the sequence of the first `count` coefficients of `terms`. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD; PK_UNSUPPORTED except in one variable over a finite ring; PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_minimal_polynomial(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    terms: *const pk_poly,
    count: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(terms)?.minimal_polynomial(count)) }
}
