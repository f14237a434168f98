//! Functional decomposition.

use super::boundary::{enter, free, lend, make, make_all, refusal, view, write_out};
use super::{pk_chain, pk_chains, pk_context, pk_poly, pk_status};
use crate::{Chain, DecomposeAlgorithm};

/// For decomposition, all outer degrees side by side on the context's threads.
pub const PK_ALGORITHM_PARALLEL: i32 = 48;

/// The complete decomposition whose list of degrees is lexicographically least. Every component but the first is
/// monic, with constant term 0. The caller owns `*out`.
/// Statuses: PK_ZERO_DIVISOR, after which pk_poly_modulus_factor gives the factor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_decompose(ctx: *mut pk_context, out: *mut *mut pk_chain, f: *const pk_poly) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.decompose()) }
}

/// As pk_decompose, by PK_ALGORITHM_AUTO or PK_ALGORITHM_PARALLEL. The caller owns `*out`.
/// Statuses: as pk_decompose.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_decompose_with(
    ctx: *mut pk_context,
    out: *mut *mut pk_chain,
    f: *const pk_poly,
    algorithm: i32,
) -> pk_status {
    let algorithm = match algorithm {
        super::squarefree::PK_ALGORITHM_AUTO => Ok(DecomposeAlgorithm::Auto),
        PK_ALGORITHM_PARALLEL => Ok(DecomposeAlgorithm::Parallel),
        _ => Err(refusal(fault!(InvalidArgument, "there is no such algorithm for decomposition"))),
    };
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.decompose_with(algorithm?)) }
}

/// f = g(h) with g of degree `outer`, or two NULLs with PK_OK if there is no such pair. The caller owns both.
/// Statuses: PK_WILD if the degree shares a factor with the characteristic; PK_ZERO_DIVISOR.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_decompose_outer(
    ctx: *mut pk_context,
    g: *mut *mut pk_poly,
    h: *mut *mut pk_poly,
    f: *const pk_poly,
    outer: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_all(ctx, [g, h], |call| call.get(f)?.decompose_outer(outer)) }
}

/// Every complete decomposition. The caller owns `*out`.
/// Statuses: PK_ZERO_DIVISOR, after which pk_poly_modulus_factor gives the factor.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_decompose_all(
    ctx: *mut pk_context,
    out: *mut *mut pk_chains,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.decompose_all()) }
}

/// Writes the limbs of the factor that the leading coefficient of f shares with a composite modulus, or none if that
/// is 1.
/// Statuses: PK_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_modulus_factor(
    ctx: *mut pk_context,
    limbs: *mut u64,
    len: *mut usize,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |call| {
            let factor = call.get(f)?.modulus_factor()?;
            write_out(limbs, len, factor.as_ref().map_or(&[], |factor| factor.limbs()))
        })
    }
}

/// The number of components, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_chain_len(chain: *const pk_chain) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(chain).map_or(0, |chain| chain.components().len()) }
}

/// A component, counted from the outermost, which the chain owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_chain_poly(chain: *const pk_chain, index: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(view(chain).and_then(|chain| chain.components().get(index))) }
}

/// False if a component may still have a wild decomposition, and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_chain_is_complete(chain: *const pk_chain) -> bool {
    // SAFETY: the header's contract.
    unsafe { view(chain).is_some_and(Chain::is_complete) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_chain_free(ctx: *mut pk_context, handle: *mut pk_chain) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}

/// The number of chains, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_chains_len(chains: *const pk_chains) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(chains).map_or(0, |chains| chains.len()) }
}

/// A chain, which the list owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_chains_chain(chains: *const pk_chains, index: usize) -> *const pk_chain {
    // SAFETY: the header's contract.
    unsafe { lend(view(chains).and_then(|chains| chains.get(index))) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_chains_free(ctx: *mut pk_context, handle: *mut pk_chains) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
