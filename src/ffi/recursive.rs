//! A polynomial in a chosen variable, which is known by its index. In a ring of one variable that is 0.

use super::boundary::{answer, make, make_all, slice};
use super::{pk_context, pk_poly, pk_polys, pk_status};
use crate::context::Buf;

/// The degree in one variable, and -1 for zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_degree_in(
    ctx: *mut pk_context,
    out: *mut i64,
    f: *const pk_poly,
    variable: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { answer(ctx, out, |call| Ok(call.get(f)?.degree_in(variable)?.map_or(-1, |degree| degree as i64))) }
}

/// The coefficient of a power of one variable, which is a polynomial in the others. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_coefficient_in(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    variable: usize,
    power: u64,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.coefficient_in(variable, power)) }
}

/// The coefficient of the highest power of one variable, and 0 for zero. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_leading_coefficient_in(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    variable: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.leading_coefficient_in(variable)) }
}

/// The coefficient of each power of one variable, from the power 0 up to the degree. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_coefficients_in(
    ctx: *mut pk_context,
    out: *mut *mut pk_polys,
    f: *const pk_poly,
    variable: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.coefficients_in(variable)) }
}

/// The derivative in the variable with this index. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_partial_derivative(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    variable: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.partial_derivative(variable)) }
}

/// The gcd of the coefficients in one variable, and f over it. The primitive part is monic over a finite field, and over
/// Z and Q has coprime integers with a positive leading one. Both are 0 for zero. The caller owns both.
/// Statuses: PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_content_in(
    ctx: *mut pk_context,
    content: *mut *mut pk_poly,
    primitive: *mut *mut pk_poly,
    f: *const pk_poly,
    variable: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make_all(ctx, [content, primitive], |call| {
            call.get(f)?.content_in(variable).map(|parts| Some([parts.content, parts.primitive]))
        })
    }
}

/// The remainder of l^(m - n + 1) f by g, where their degrees in the variable are m and n, and l is the leading
/// coefficient of g in it. For m < n it is f. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_pseudo_remainder(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
    variable: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.pseudo_remainder(call.get(g)?, variable)) }
}

/// f with `values[i]` in place of the variable `variables[i]`, all at once. A value is a polynomial of the same ring, or
/// a constant with the same coefficients. The caller owns `*out`.
/// Statuses: PK_INVALID_ARGUMENT for a variable that is given twice; PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_substitute(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    variables: *const usize,
    values: *const *const pk_poly,
    count: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            let (core, variables) = (&call.context.core, slice(variables, count)?.iter().copied());
            let pairs = Buf::collect(core, variables.zip(call.get_all(values, count)?).map(Ok));
            call.get(f)?.substitute(&pairs.map_err(|fault| core.error(fault))?)
        })
    }
}
