//! The real roots of a polynomial over Z or Q.

use core::ffi::c_char;

use super::boundary::{Handle, answer, free, lend, make, view};
use super::context::State;
use super::{pk_context, pk_poly, pk_status};
use crate::{Error, Poly, RealRoot, RealRoots};

/// Real roots, rising, in disjoint closed intervals.
pub struct pk_intervals(());

handles! {
    pk_intervals: RealRoots,
}

unsafe fn bound(call: &State, end: *const pk_poly) -> Result<Option<&'static Poly<'static>>, Error> {
    // SAFETY: the header's contract.
    if end.is_null() { Ok(None) } else { unsafe { call.get(end) }.map(Some) }
}

unsafe fn root(roots: *const pk_intervals, index: usize) -> Option<&'static RealRoot<'static>> {
    // SAFETY: the header's contract.
    unsafe { view(roots) }?.get(index)
}

/// The real roots of f, which is over Z or Q in one variable, from `low` to `high`, both included. Each of those is a
/// constant over Z or Q, or NULL for no bound. The intervals are proved, and at most 10^-places wide. The caller owns
/// `*out`.
/// Statuses: PK_UNSUPPORTED for other rings; PK_INVALID_ARGUMENT for f = 0 or low > high; PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_real_roots(
    ctx: *mut pk_context,
    out: *mut *mut pk_intervals,
    f: *const pk_poly,
    low: *const pk_poly,
    high: *const pk_poly,
    places: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.real_roots_between(bound(call, low)?, bound(call, high)?, places)) }
}

/// The number of distinct roots that pk_real_roots gives. It refines none.
/// Statuses: those of pk_real_roots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_count_real_roots(
    ctx: *mut pk_context,
    out: *mut usize,
    f: *const pk_poly,
    low: *const pk_poly,
    high: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { answer(ctx, out, |call| call.get(f)?.count_real_roots(bound(call, low)?, bound(call, high)?)) }
}

/// The number of roots, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_intervals_len(roots: *const pk_intervals) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(roots).map_or(0, |roots| roots.len()) }
}

/// The lower end of an interval, as a constant over Q which the list owns. The ends are equal only if they are the root.
/// NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_intervals_low(roots: *const pk_intervals, index: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(root(roots, index).map(RealRoot::low)) }
}

/// The upper end, likewise.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_intervals_high(roots: *const pk_intervals, index: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(root(roots, index).map(RealRoot::high)) }
}

/// The multiplicity of a root, or 0 past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_intervals_multiplicity(roots: *const pk_intervals, index: usize) -> u64 {
    // SAFETY: the header's contract.
    unsafe { root(roots, index).map_or(0, RealRoot::multiplicity) }
}

/// A root with just the places that were asked for, such as "-1.41", which errs by less than one in the last. The list
/// owns the text. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_intervals_decimal(roots: *const pk_intervals, index: usize) -> *const c_char {
    // SAFETY: the header's contract.
    unsafe { root(roots, index).map_or(core::ptr::null(), |root| root.decimal_with_end().as_ptr().cast()) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_intervals_free(ctx: *mut pk_context, handle: *mut pk_intervals) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
