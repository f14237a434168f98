//! Polynomials, and their coefficients as binary arrays.

use super::boundary::{NULL, enter, fill, free, make, make_all, slice, slice_mut, view};
use super::{pk_context, pk_poly, pk_ring, pk_status};
use crate::Poly;

/// The polynomial with these integers as coefficients, reduced into the ring. The caller owns `*out`.
/// Over GF(2^k) with k > 1 they are elements instead: bit i is the coefficient of the generator's i-th power. Over
/// other extensions they are reduced modulo p, and pk_poly_from_words reaches every element.
/// Statuses: PK_INVALID_ARGUMENT over GF(2^k) for an integer outside 0..2^k.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_u8(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    low_first: *const u8,
    len: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Poly::from_integers(call.get(ring)?, slice(low_first, len)?)) }
}

/// Writes the coefficients. An element of GF(2^k) is its bits.
/// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if one is no integer or does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_to_u8(
    ctx: *mut pk_context,
    low_first: *mut u8,
    len: *mut usize,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { fill(ctx, low_first, len, f, Poly::length, Poly::to_integers) }
}

/// As pk_poly_from_u8, for this type of integer. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_u16(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    low_first: *const u16,
    len: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Poly::from_integers(call.get(ring)?, slice(low_first, len)?)) }
}

/// Writes the coefficients. An element of GF(2^k) is its bits.
/// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if one is no integer or does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_to_u16(
    ctx: *mut pk_context,
    low_first: *mut u16,
    len: *mut usize,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { fill(ctx, low_first, len, f, Poly::length, Poly::to_integers) }
}

/// As pk_poly_from_u8, for this type of integer. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_u32(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    low_first: *const u32,
    len: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Poly::from_integers(call.get(ring)?, slice(low_first, len)?)) }
}

/// Writes the coefficients. An element of GF(2^k) is its bits.
/// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if one is no integer or does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_to_u32(
    ctx: *mut pk_context,
    low_first: *mut u32,
    len: *mut usize,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { fill(ctx, low_first, len, f, Poly::length, Poly::to_integers) }
}

/// As pk_poly_from_u8, for this type of integer. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_u64(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    low_first: *const u64,
    len: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Poly::from_integers(call.get(ring)?, slice(low_first, len)?)) }
}

/// Writes the coefficients. An element of GF(2^k) is its bits.
/// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if one is no integer or does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_to_u64(
    ctx: *mut pk_context,
    low_first: *mut u64,
    len: *mut usize,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { fill(ctx, low_first, len, f, Poly::length, Poly::to_integers) }
}

/// As pk_poly_from_u8, for this type of integer. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_i64(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    low_first: *const i64,
    len: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Poly::from_integers(call.get(ring)?, slice(low_first, len)?)) }
}

/// Writes the coefficients. An element of GF(2^k) is its bits.
/// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if one is no integer or does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_to_i64(
    ctx: *mut pk_context,
    low_first: *mut i64,
    len: *mut usize,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { fill(ctx, low_first, len, f, Poly::length, Poly::to_integers) }
}

/// A polynomial over a finite ring, from pk_ring_words_per_coefficient words for each coefficient; `len` counts
/// words. A residue is its limbs. An element of GF(p^k) is its k residues from the lowest power of the generator, and
/// in characteristic 2 those are bits, 64 to a word. Other residues are reduced. The caller owns `*out`.
/// Statuses: PK_UNSUPPORTED over Z and Q; PK_INVALID_ARGUMENT in characteristic 2 for a bit from k up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_words(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    words: *const u64,
    len: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Poly::from_words(call.get(ring)?, slice(words, len)?)) }
}

/// Writes what pk_poly_from_words reads.
/// Statuses: PK_BUFFER_TOO_SMALL; PK_UNSUPPORTED over Z and Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_to_words(
    ctx: *mut pk_context,
    words: *mut u64,
    len: *mut usize,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { fill(ctx, words, len, f, |f| f.length() * f.ring().words_per_coefficient(), Poly::to_words) }
}

/// The polynomial whose coefficient i is bit i % 64 of word i / 64; `len` counts words. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_bits(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    words: *const u64,
    len: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Poly::from_bits(call.get(ring)?, slice(words, len)?)) }
}

/// Writes what pk_poly_from_bits reads.
/// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT for a coefficient other than 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_to_bits(
    ctx: *mut pk_context,
    words: *mut u64,
    len: *mut usize,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { fill(ctx, words, len, f, |f| f.length().div_ceil(64), Poly::to_bits) }
}

/// The polynomial with `len` integers of any size as coefficients, which mean what they do in pk_poly_from_u8. As in
/// GMP, a size counts the limbs of one coefficient and has its sign. `limbs` holds those of each coefficient in turn.
/// The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_from_limbs(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    sizes: *const i32,
    len: usize,
    limbs: *const u64,
    limb_count: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Poly::from_limbs(call.get(ring)?, slice(sizes, len)?, slice(limbs, limb_count)?)) }
}

/// Writes what pk_poly_from_limbs reads. Both counts are set, even if an array is too short.
/// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT if a coefficient is no integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_to_limbs(
    ctx: *mut pk_context,
    sizes: *mut i32,
    len: *mut usize,
    limbs: *mut u64,
    limb_count: *mut usize,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |call| {
            let (f, len, limb_count) = (call.get(f)?, len.as_mut().ok_or(NULL)?, limb_count.as_mut().ok_or(NULL)?);
            let (room, limb_room) = (*len, *limb_count);
            (*len, *limb_count) = (f.length(), f.limb_count()?);
            f.to_limbs(slice_mut(sizes, room.min(*len))?, slice_mut(limbs, limb_room.min(*limb_count))?).map(drop)
        })
    }
}

/// A numerator with whole coefficients, and the least positive denominator as a constant. The caller owns both.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_to_fraction(
    ctx: *mut pk_context,
    numerator: *mut *mut pk_poly,
    denominator: *mut *mut pk_poly,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make_all(ctx, [numerator, denominator], |call| call.get(f)?.to_fraction().map(Some)) }
}

/// `f` over `ring`. Here alone `f` may be from another context, which no other thread may be using. The rings must be
/// alike, or else that of `f` must be Z or Q, whose coefficients are then reduced. Into a ring with names, each
/// variable goes to the one of its name. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO if the characteristic divides a denominator; PK_MISMATCH for a name that `ring` lacks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_copy(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            let (f, ring) = (view(f).ok_or(NULL)?, call.get(ring)?);
            if f.ring().0.is(&ring.0) { Ok(f.clone()) } else { f.copy_to(ring) }
        })
    }
}

/// As pk_poly_copy, from the integers modulo n. Each residue becomes the integer above -n/2 and up to n/2. The caller
/// owns `*out`.
/// Statuses: PK_MISMATCH for other coefficients, or a name that `ring` lacks.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_lift(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    ring: *const pk_ring,
    f: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| view(f).ok_or(NULL)?.lift_to(call.get(ring)?)) }
}

/// The degree plus 1. 0 for the zero polynomial, in several variables, and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_len(f: *const pk_poly) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(f).map_or(0, Poly::length) }
}

/// Whether the two are one polynomial over one ring. False for NULL. In a ring with no names, two whose texts disagree
/// about a variable differ. But a variable is printed as x, y, z or x1, and that stands for a name of any other kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_equal(f: *const pk_poly, g: *const pk_poly) -> bool {
    // SAFETY: the header's contract.
    unsafe { view(f).is_some() && view(f) == view(g) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_free(ctx: *mut pk_context, handle: *mut pk_poly) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
