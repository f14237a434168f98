//! Rings.

use super::boundary::{free, make, slice, text, view};
use super::{pk_context, pk_poly, pk_ring, pk_status};
use crate::Ring;

/// The integers modulo a prime. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD for a composite.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_zp(ctx: *mut pk_context, out: *mut *mut pk_ring, p: u64) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ring::zp(&call.context, p)) }
}

/// The integers modulo any n from 2. A composite n gives decomposition, and no gcds. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_zn(ctx: *mut pk_context, out: *mut *mut pk_ring, n: u64) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ring::zn(&call.context, n)) }
}

/// The integers modulo a prime of up to 4096 bits, given by its limbs. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_zp_limbs(
    ctx: *mut pk_context,
    out: *mut *mut pk_ring,
    p: *const u64,
    len: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ring::zp_limbs(&call.context, slice(p, len)?)) }
}

/// The integers modulo any n of up to 4096 bits, given by its limbs. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_zn_limbs(
    ctx: *mut pk_context,
    out: *mut *mut pk_ring,
    n: *const u64,
    len: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ring::zn_limbs(&call.context, slice(n, len)?)) }
}

/// GF(2), with 64 coefficients to a word. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_gf2(ctx: *mut pk_context, out: *mut *mut pk_ring) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ring::gf2(&call.context)) }
}

/// The field Z_p[a]/(modulus), for a polynomial of degree at least 2 over a prime field. `generator` is the name of a
/// in text, or NULL for "a". The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD for a reducible modulus.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_extension(
    ctx: *mut pk_context,
    out: *mut *mut pk_ring,
    modulus: *const pk_poly,
    generator: *const core::ffi::c_char,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            Ring::extension(call.get(modulus)?, if generator.is_null() { "a" } else { text(generator)? })
        })
    }
}

/// The extension of this degree, at least 2, of the prime field `base`. Its modulus is the monic irreducible
/// polynomial whose coefficients, read from the highest, come first; its generator is "a". The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_gf(
    ctx: *mut pk_context,
    out: *mut *mut pk_ring,
    base: *const pk_ring,
    degree: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ring::gf(call.get(base)?, degree)) }
}

/// The integers. The caller owns `*out`.
/// Statuses: PK_UNSUPPORTED in a caller's buffer, or in a build with no heap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_integers(ctx: *mut pk_context, out: *mut *mut pk_ring) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| with_heap!(Ring::integers(&call.context), call)) }
}

/// The rationals. The caller owns `*out`.
/// Statuses: PK_UNSUPPORTED in a caller's buffer, or in a build with no heap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_rationals(ctx: *mut pk_context, out: *mut *mut pk_ring) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| with_heap!(Ring::rationals(&call.context), call)) }
}

/// The words of one coefficient in pk_poly_from_words. 0 for Z, Q and NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_words_per_coefficient(ring: *const pk_ring) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(ring).map_or(0, Ring::words_per_coefficient) }
}

/// Frees the handle, which may be NULL. One from another context is left alone. Its polynomials stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_free(ctx: *mut pk_context, handle: *mut pk_ring) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
