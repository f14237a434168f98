//! Square-free decomposition and its relatives.

use super::boundary::{answer, free, lend, make, make_all, refusal, view};
use super::{pk_context, pk_factors, pk_poly, pk_status};
use crate::{Factors, SquarefreeAlgorithm};

/// The fastest method for the ring.
pub const PK_ALGORITHM_AUTO: i32 = 0;
/// Algorithm (c) of Yun (1976).
pub const PK_ALGORITHM_YUN: i32 = 1;
/// Algorithm (b) of Yun (1976).
pub const PK_ALGORITHM_MUSSER: i32 = 2;
/// Algorithm (a) of Yun (1976).
pub const PK_ALGORITHM_TOBEY_HOROWITZ: i32 = 3;
/// Algorithm (d) of Yun (1976), for several variables.
pub const PK_ALGORITHM_EZ_MUSSER: i32 = 4;
/// Algorithm (e) of Yun (1976), for several variables.
pub const PK_ALGORITHM_EZ_YUN: i32 = 5;

pub(super) fn method(algorithm: i32) -> Result<SquarefreeAlgorithm, crate::Error> {
    match algorithm {
        PK_ALGORITHM_AUTO => Ok(SquarefreeAlgorithm::Auto),
        PK_ALGORITHM_YUN => Ok(SquarefreeAlgorithm::Yun),
        PK_ALGORITHM_MUSSER => Ok(SquarefreeAlgorithm::Musser),
        PK_ALGORITHM_TOBEY_HOROWITZ => Ok(SquarefreeAlgorithm::TobeyHorowitz),
        PK_ALGORITHM_EZ_MUSSER => Ok(SquarefreeAlgorithm::EzMusser),
        PK_ALGORITHM_EZ_YUN => Ok(SquarefreeAlgorithm::EzYun),
        _ => Err(refusal(fault!(InvalidArgument, "there is no such algorithm"))),
    }
}

/// The square-free decomposition: a unit, and one factor for each multiplicity, rising. Factors are monic over a
/// finite field, and primitive with a positive leading coefficient over Z and Q. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_squarefree(
    ctx: *mut pk_context,
    out: *mut *mut pk_factors,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.squarefree()) }
}

/// As pk_squarefree, by one of the PK_ALGORITHM constants. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_squarefree_with(
    ctx: *mut pk_context,
    out: *mut *mut pk_factors,
    f: *const pk_poly,
    algorithm: i32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.squarefree_with(method(algorithm)?)) }
}

/// Whether no factor repeats. Zero is not square-free.
/// Statuses: PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_is_squarefree(ctx: *mut pk_context, out: *mut bool, f: *const pk_poly) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { answer(ctx, out, |call| call.get(f)?.is_squarefree()) }
}

/// The product of the square-free factors, each taken once. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_radical(ctx: *mut pk_context, out: *mut *mut pk_poly, f: *const pk_poly) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.radical()) }
}

/// A polynomial whose k-th power is f, or NULL with PK_OK if the ring has none. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_root(ctx: *mut pk_context, out: *mut *mut pk_poly, f: *const pk_poly, k: u64) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_all(ctx, [out], |call| Ok(call.get(f)?.root(k)?.map(|root| [root]))) }
}

/// The number of factors, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_factors_len(factors: *const pk_factors) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(factors).map_or(0, Factors::len) }
}

/// The constant factor, which the list owns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_factors_unit(factors: *const pk_factors) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(factors).map(Factors::unit)) }
}

/// A factor, which the list owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_factors_poly(factors: *const pk_factors, index: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(factors).and_then(|list| list.get(index)).map(|(poly, _)| poly)) }
}

/// The multiplicity of a factor, or 0 past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_factors_multiplicity(factors: *const pk_factors, index: usize) -> u64 {
    // SAFETY: the header's contract.
    unsafe { view(factors).and_then(|list| list.get(index)).map_or(0, |(_, multiplicity)| multiplicity) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_factors_free(ctx: *mut pk_context, handle: *mut pk_factors) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
