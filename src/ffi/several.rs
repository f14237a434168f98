//! Several variables. Every other function serves them too, unless it says that it needs one variable.

use super::boundary::{NULL, SHORT, answer, clear, enter, make, make_all, refusal, slice, slice_mut, store, view};
use super::squarefree::method;
use super::{pk_context, pk_factors, pk_poly, pk_ring, pk_status};
use crate::{GcdAlgorithm, Poly, Ring};

/// For gcds, dense evaluation and interpolation (Brown 1971).
pub const PK_ALGORITHM_BROWN: i32 = 32;
/// For gcds, sparse interpolation (Ben-Or and Tiwari 1988).
pub const PK_ALGORITHM_SPARSE: i32 = 33;
/// For gcds, Hensel lifting of one univariate image (Moses and Yun 1973).
pub const PK_ALGORITHM_EZ: i32 = 34;

/// The ring with the coefficients of `base`, in 1 to 1024 variables. Like the rest of the functions for several
/// variables, it is only in a build with a heap. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_with_variables(
    ctx: *mut pk_context,
    out: *mut *mut pk_ring,
    base: *const pk_ring,
    count: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(base)?.with_variables(count)) }
}

/// The number of variables, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_variables(ring: *const pk_ring) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(ring).map_or(0, Ring::variables) }
}

/// The sum of `count` terms, in any order. `exponents` holds one for each variable, for each term in turn. The
/// coefficient of term i is coefficient i of `coefficients`, a polynomial in one variable over the same ring, so
/// every pk_poly_from function can supply them. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_terms(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    exponents: *const u64,
    coefficients: *const pk_poly,
    count: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            let ring = call.get(ring)?;
            Poly::from_terms(ring, slice(exponents, count.saturating_mul(ring.variables()))?, call.get(coefficients)?)
        })
    }
}

/// As pk_poly_from_terms, with an array of `count` integers as the coefficients. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_terms_i64(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    exponents: *const u64,
    coefficients: *const i64,
    count: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            let ring = call.get(ring)?;
            let coefficients = Poly::from_integers(&ring.with_variables(1)?, slice(coefficients, count)?)?;
            Poly::from_terms(ring, slice(exponents, count.saturating_mul(ring.variables()))?, &coefficients)
        })
    }
}

/// The terms as pk_poly_from_terms reads them, falling in lexicographic order. `*count` is the terms that `exponents`
/// has room for on entry, and the terms of f on return. The caller owns `*coefficients`, which every pk_poly_to
/// function can read.
/// Statuses: PK_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_to_terms(
    ctx: *mut pk_context,
    coefficients: *mut *mut pk_poly,
    exponents: *mut u64,
    count: *mut usize,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        clear(&[coefficients]);
        enter(ctx, |call| {
            let (f, count) = (call.get(f)?, core::ptr::NonNull::new(count).ok_or(NULL)?);
            let needed = f.term_count()?;
            if count.replace(needed) < needed {
                return Err(SHORT);
            }
            store(call, coefficients, f.to_terms(slice_mut(exponents, needed * f.ring().variables())?)?)
        })
    }
}

/// The number of terms that are not zero.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_term_count(ctx: *mut pk_context, out: *mut usize, f: *const pk_poly) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { answer(ctx, out, |call| call.get(f)?.term_count()) }
}

/// As pk_gcd_with_cofactors, by PK_ALGORITHM_AUTO or one of the constants for gcds. The caller owns all three.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_gcd_with(
    ctx: *mut pk_context,
    gcd: *mut *mut pk_poly,
    f_cofactor: *mut *mut pk_poly,
    g_cofactor: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
    algorithm: i32,
) -> pk_status {
    let algorithm = match algorithm {
        super::squarefree::PK_ALGORITHM_AUTO => Ok(GcdAlgorithm::Auto),
        PK_ALGORITHM_BROWN => Ok(GcdAlgorithm::Brown),
        PK_ALGORITHM_SPARSE => Ok(GcdAlgorithm::Sparse),
        PK_ALGORITHM_EZ => Ok(GcdAlgorithm::Ez),
        _ => Err(refusal(fault!(InvalidArgument, "there is no such algorithm for gcds"))),
    };
    // SAFETY: the header's contract.
    unsafe {
        make_all(ctx, [gcd, f_cofactor, g_cofactor], |call| {
            let (gcd, [left, right]) = call.get(f)?.gcd_with(call.get(g)?, algorithm?)?;
            Ok(Some([gcd, left, right]))
        })
    }
}

/// As pk_squarefree_with, in the main variable with this index. The factors that lack it stay whole, in the unit.
/// The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_squarefree_in(
    ctx: *mut pk_context,
    out: *mut *mut pk_factors,
    f: *const pk_poly,
    main_variable: usize,
    algorithm: i32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.squarefree_in(main_variable, method(algorithm)?)) }
}
