//! Irreducible factors and roots, and order over a finite field.

use super::boundary::{NULL, answer, enter, free, make, slice, view, write_out};
use super::{pk_context, pk_factors, pk_order, pk_poly, pk_status};
use crate::Order;
use crate::context::Buf;

/// The irreducible factors over the field of coefficients, which is Q for Z: by multiplicity, then degree, and in one
/// variable then by coefficients from the highest down. Over Q each is primitive with a positive leading coefficient, and
/// otherwise it is monic. The unit carries the rest. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD; PK_INVALID_ARGUMENT for zero; PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_factor(ctx: *mut pk_context, out: *mut *mut pk_factors, f: *const pk_poly) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.factor()) }
}

/// For each degree, rising, the product of the distinct irreducible factors of that degree. In place of a
/// multiplicity stands that degree. The caller owns `*out`.
/// Statuses: as pk_factor; PK_UNSUPPORTED except in one variable over a finite ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_distinct_degrees(
    ctx: *mut pk_context,
    out: *mut *mut pk_factors,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.distinct_degrees()) }
}

/// The roots in the field of coefficients, as constants with their multiplicities. They rise, except in a number field. Over
/// Z they belong to Q. The caller owns `*out`.
/// Statuses: as pk_factor; PK_UNSUPPORTED in several variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_roots(ctx: *mut pk_context, out: *mut *mut pk_factors, f: *const pk_poly) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.roots()) }
}

/// Whether f is irreducible over the field of coefficients. Constants are not. It ends at the first sign of a factor.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_is_irreducible(ctx: *mut pk_context, out: *mut bool, f: *const pk_poly) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { answer(ctx, out, |call| call.get(f)?.is_irreducible()) }
}

/// The order of f over GF(q): the least e for which f divides x^e - 1. It needs the prime factors of q^n - 1.
/// `factors` may supply `count` of them, each as `width` limbs with the lowest first; they are checked. The caller
/// owns `*out`.
/// Statuses: as pk_distinct_degrees; PK_UNDECIDED if a prime factor is neither found nor supplied; PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_order(
    ctx: *mut pk_context,
    out: *mut *mut pk_order,
    f: *const pk_poly,
    factors: *const u64,
    count: usize,
    width: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            let (f, core) = (call.get(f)?, &call.context.core);
            let factors = slice(factors, count.saturating_mul(width))?.chunks(width.max(1));
            f.order(&Buf::collect(core, factors.map(Ok)).map_err(|fault| core.error(fault))?)
        })
    }
}

/// The limbs of the order, lowest first, and none if x divides the polynomial. `*len` is the room on entry, and
/// the need on return.
/// Statuses: PK_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_order_value(
    ctx: *mut pk_context,
    limbs: *mut u64,
    len: *mut usize,
    order: *const pk_order,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |_| write_out(limbs, len, view(order).ok_or(NULL)?.value().map_or(&[], |value| value.limbs())))
    }
}

/// Whether the polynomial is irreducible. False for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_order_is_irreducible(order: *const pk_order) -> bool {
    // SAFETY: the header's contract.
    unsafe { view(order).is_some_and(Order::is_irreducible) }
}

/// Whether the polynomial is irreducible of degree n and has the order q^n - 1. False for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_order_is_primitive(order: *const pk_order) -> bool {
    // SAFETY: the header's contract.
    unsafe { view(order).is_some_and(Order::is_primitive) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_order_free(ctx: *mut pk_context, handle: *mut pk_order) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
