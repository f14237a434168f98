//! Separated factors.

use super::boundary::{free, lend, make, view};
use super::{pk_context, pk_poly, pk_separation, pk_status};
use crate::{Separated, Separation};

/// Every factor h1(x) - h2(y) of f1(x) - f2(y) in which h1 has lower degree than f1. An `outer` other than 0 keeps
/// to that ratio of the degrees. `closure` adds the factors over the algebraic closure. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD; PK_WILD if the characteristic divides `outer`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_separate(
    ctx: *mut pk_context,
    out: *mut *mut pk_separation,
    f1: *const pk_poly,
    f2: *const pk_poly,
    outer: usize,
    closure: bool,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f1)?.separate(call.get(f2)?, (outer > 0).then_some(outer), closure)) }
}

/// The number of factors, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_separation_len(list: *const pk_separation) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(list).map_or(0, |list| list.factors().len()) }
}

/// False if a wild outer degree was passed over, or for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_separation_is_complete(list: *const pk_separation) -> bool {
    // SAFETY: the header's contract.
    unsafe { view(list).is_some_and(Separation::is_complete) }
}

/// The h1 of a factor, which is monic with constant term 0. The list owns it. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_separation_h1(list: *const pk_separation, index: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(list).and_then(|list| list.factors().get(index)).map(Separated::h1)) }
}

/// The h2 of a factor, or its part that is free of c. The list owns it. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_separation_h2(list: *const pk_separation, index: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(list).and_then(|list| list.factors().get(index)).map(Separated::h2)) }
}

/// For a factor outside the field, what c multiplies in h2. The list owns it. Otherwise NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_separation_slope(list: *const pk_separation, index: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(list).and_then(|list| list.factors().get(index)?.slope())) }
}

/// For a factor outside the field, the polynomial whose roots are the values of c. The list owns it. Otherwise NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_separation_where(list: *const pk_separation, index: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(list).and_then(|list| list.factors().get(index)?.r#where())) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_separation_free(ctx: *mut pk_context, handle: *mut pk_separation) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
