//! Rational functions in square-free form, and coprime bases.

use super::boundary::{Operand, free, lend, make, make_all, view};
use super::{pk_basis, pk_context, pk_factors, pk_fraction, pk_partial_fractions, pk_poly, pk_ring, pk_status};
use crate::context::Core;
use crate::{Fraction, PartialFractions};

impl Operand for pk_fraction {
    fn core<'a>(fraction: &'a Fraction<'static>) -> &'a Core {
        fraction.numerator().unit().ring().core()
    }
}

/// The canonical square-free form of n / d. Over Z it belongs to Q. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO, PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_cancel(
    ctx: *mut pk_context,
    out: *mut *mut pk_fraction,
    n: *const pk_poly,
    d: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(n)?.cancel(call.get(d)?)) }
}

/// f g, without expanding any power. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fraction_mul(
    ctx: *mut pk_context,
    out: *mut *mut pk_fraction,
    f: *const pk_fraction,
    g: *const pk_fraction,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.mul(call.get(g)?)) }
}

/// f / g, without expanding any power. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fraction_div(
    ctx: *mut pk_context,
    out: *mut *mut pk_fraction,
    f: *const pk_fraction,
    g: *const pk_fraction,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.div(call.get(g)?)) }
}

/// The numerator with the unit of the whole, which the fraction owns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fraction_numerator(fraction: *const pk_fraction) -> *const pk_factors {
    // SAFETY: the header's contract.
    unsafe { lend(view(fraction).map(Fraction::numerator)) }
}

/// The denominator, which the fraction owns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fraction_denominator(fraction: *const pk_fraction) -> *const pk_factors {
    // SAFETY: the header's contract.
    unsafe { lend(view(fraction).map(Fraction::denominator)) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fraction_free(ctx: *mut pk_context, handle: *mut pk_fraction) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}

/// The coarsest square-free, pairwise coprime basis of `count` polynomials of a ring. The caller owns `*out`.
/// Zero has the unit 0.
/// Statuses: PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_basis(
    ctx: *mut pk_context,
    out: *mut *mut pk_basis,
    ring: *const pk_ring,
    operands: *const *const pk_poly,
    count: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(ring)?.basis(&call.get_all(operands, count)?)) }
}

/// The number of elements, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_basis_len(basis: *const pk_basis) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(basis).map_or(0, |basis| basis.elements().len()) }
}

/// An element, which the basis owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_basis_poly(basis: *const pk_basis, element: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(basis).and_then(|basis| basis.elements().get(element))) }
}

/// The unit of an operand, which the basis owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_basis_unit(basis: *const pk_basis, operand: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(basis).and_then(|basis| basis.units().get(operand))) }
}

/// How often an element divides an operand, or 0 past the end of either.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_basis_exponent(basis: *const pk_basis, operand: usize, element: usize) -> u64 {
    // SAFETY: the header's contract.
    unsafe { view(basis).map_or(0, |basis| basis.exponent(operand, element)) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_basis_free(ctx: *mut pk_context, handle: *mut pk_basis) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}

/// The complete square-free partial fractions of n / d: a polynomial, plus terms numerator / denominator^power.
/// Over Z they belong to Q. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO, PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_apart(
    ctx: *mut pk_context,
    out: *mut *mut pk_partial_fractions,
    n: *const pk_poly,
    d: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(n)?.apart(call.get(d)?)) }
}

/// As pk_apart, over irreducible denominators in one variable, which is 0 in a ring that has no other. Any others are
/// parameters: the polynomial part and each numerator are then divided by a scale in those alone.
/// Statuses: as pk_apart; PK_INVALID_ARGUMENT for a variable that the ring lacks; PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_apart_complete(
    ctx: *mut pk_context,
    out: *mut *mut pk_partial_fractions,
    n: *const pk_poly,
    d: *const pk_poly,
    variable: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(n)?.apart_complete(call.get(d)?, variable)) }
}

/// What the polynomial part is divided by, which the sum owns. It is 1 unless there are parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_partial_fractions_poly_scale(sum: *const pk_partial_fractions) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(sum).map(PartialFractions::poly_scale)) }
}

/// The same for the numerator of a term. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_partial_fractions_scale(sum: *const pk_partial_fractions, index: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(sum).and_then(|sum| sum.scale(index))) }
}

/// The polynomial part, which the sum owns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_partial_fractions_poly(sum: *const pk_partial_fractions) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(sum).map(PartialFractions::poly)) }
}

/// The number of terms, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_partial_fractions_len(sum: *const pk_partial_fractions) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(sum).map_or(0, |sum| sum.terms().len()) }
}

/// The numerator of a term, which the sum owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_partial_fractions_numerator(
    sum: *const pk_partial_fractions,
    index: usize,
) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(sum).and_then(|sum| sum.term(index)).map(|term| term.0)) }
}

/// The square-free denominator of a term, which the sum owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_partial_fractions_denominator(
    sum: *const pk_partial_fractions,
    index: usize,
) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(sum).and_then(|sum| sum.term(index)).map(|term| term.1)) }
}

/// The power of the denominator of a term, or 0 past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_partial_fractions_power(sum: *const pk_partial_fractions, index: usize) -> u64 {
    // SAFETY: the header's contract.
    unsafe { view(sum).and_then(|sum| sum.term(index)).map_or(0, |term| term.2) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_partial_fractions_free(ctx: *mut pk_context, handle: *mut pk_partial_fractions) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}

/// Hermite's reduction: n / d = (n1 / d1)' + n2 / d2, where d2 is square-free and has higher degree than n2. Over Z
/// they belong to Q. The caller owns all four.
/// Statuses: PK_DIVISION_BY_ZERO, PK_NOT_A_FIELD; PK_INVALID_ARGUMENT where the characteristic allows none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_hermite(
    ctx: *mut pk_context,
    n1: *mut *mut pk_poly,
    d1: *mut *mut pk_poly,
    n2: *mut *mut pk_poly,
    d2: *mut *mut pk_poly,
    n: *const pk_poly,
    d: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_all(ctx, [n1, d1, n2, d2], |call| call.get(n)?.hermite(call.get(d)?).map(Some)) }
}
