//! Wild decompositions, those of rational functions, and a polynomial in terms of two others.

use super::boundary::{Handle, free, lend, make, make_all, view};
use super::rational::pk_rational;
use super::{pk_chain, pk_chains, pk_context, pk_poly, pk_separation, pk_status};
use crate::{RationalChain, RationalChains};

/// The components of a rational function. Each but the outermost is a quotient of monic polynomials u / v, where
/// deg u > deg v and u has no term of degree deg v. Over Z and Q it holds both times their common denominator.
pub struct pk_rational_chain(());
/// A list of decompositions of a rational function.
pub struct pk_rational_chains(());

handles! {
    pk_rational_chain: RationalChain,
    pk_rational_chains: RationalChains,
}

/// A complete decomposition in which wild splits count too. It starts with the components that pk_decompose splits off,
/// and the last of those then loses its least inner component, again and again. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_decompose_wild(
    ctx: *mut pk_context,
    out: *mut *mut pk_chain,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.decompose_wild()) }
}

/// As pk_decompose_outer, for a wild degree too. That may have several splits, of which this is always the same one.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_decompose_wild_outer(
    ctx: *mut pk_context,
    g: *mut *mut pk_poly,
    h: *mut *mut pk_poly,
    f: *const pk_poly,
    outer: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make_all(ctx, [g, h], |call| Ok(call.get(f)?.decompose_wild_outer(outer)?.map(|it| [it.outer, it.inner])))
    }
}

/// As pk_decompose_all, where wild splits count too. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD; PK_LIMIT, as for more than 10,000 chains with a wild degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_decompose_wild_all(
    ctx: *mut pk_context,
    out: *mut *mut pk_chains,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.decompose_wild_all()) }
}

/// As pk_separate, with the wild factors over the field too. Those over its closure are not searched for, so with
/// `closure` a wild degree leaves the result incomplete. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_separate_wild(
    ctx: *mut pk_context,
    out: *mut *mut pk_separation,
    f1: *const pk_poly,
    f2: *const pk_poly,
    outer: usize,
    closure: bool,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f1)?.separate_wild(call.get(f2)?, (outer > 0).then_some(outer), closure)) }
}

/// The g with f = g(h1, h2) of least degree in its second variable, or NULL with PK_OK if there is none. The operands have
/// one variable. Those of g are called u and v, or s and t if the field's generator has one of those names. Over Z, g
/// belongs to Q. It is only in a build with a heap. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[cfg(feature = "alloc")]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_express(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    h1: *const pk_poly,
    h2: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_all(ctx, [out], |call| Ok(call.get(f)?.express(call.get(h1)?, call.get(h2)?)?.map(|g| [g]))) }
}

/// g(h), where at most one variable occurs in g. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO if h is a constant and a pole of g; PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_compose(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational,
    g: *const pk_rational,
    h: *const pk_rational,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(g)?.compose(call.get(h)?)) }
}

/// A complete decomposition, in one variable. Wild splits count too. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_decompose(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational_chain,
    f: *const pk_rational,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.decompose()) }
}

/// A chain of two whose first component has degree `outer`, or NULL with PK_OK if there is none. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_decompose_outer(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational_chain,
    f: *const pk_rational,
    outer: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_all(ctx, [out], |call| Ok(call.get(f)?.decompose_outer(outer)?.map(|chain| [chain]))) }
}

/// Every complete decomposition. They may differ in length. The caller owns `*out`.
/// Statuses: PK_LIMIT, as for more than 10,000 chains.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_decompose_all(
    ctx: *mut pk_context,
    out: *mut *mut pk_rational_chains,
    f: *const pk_rational,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.decompose_all()) }
}

/// The number of components, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_chain_len(chain: *const pk_rational_chain) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(chain).map_or(0, |chain| chain.len()) }
}

/// A component, counted from the outermost, which the chain owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_chain_component(
    chain: *const pk_rational_chain,
    index: usize,
) -> *const pk_rational {
    // SAFETY: the header's contract.
    unsafe { lend(view(chain).and_then(|chain| chain.get(index))) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_chain_free(ctx: *mut pk_context, handle: *mut pk_rational_chain) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}

/// The number of chains, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_chains_len(chains: *const pk_rational_chains) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(chains).map_or(0, |chains| chains.len()) }
}

/// A chain, which the list owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_chains_chain(
    chains: *const pk_rational_chains,
    index: usize,
) -> *const pk_rational_chain {
    // SAFETY: the header's contract.
    unsafe { lend(view(chains).and_then(|chains| chains.get(index))) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_rational_chains_free(ctx: *mut pk_context, handle: *mut pk_rational_chains) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
