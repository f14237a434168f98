//! Number fields. Like all that needs a heap, they are only in a build with one.

use super::boundary::{make, text};
use super::{pk_context, pk_poly, pk_ring, pk_status};
use crate::Ring;

/// The field Q[a]/(modulus), for an irreducible polynomial of degree 2 to 512 over Z or Q. `generator` is the name of a
/// in text, or NULL for "a". Gcds and factors over it are monic. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD for a reducible modulus, whose factors pk_factor gives; PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_number_field(
    ctx: *mut pk_context,
    out: *mut *mut pk_ring,
    modulus: *const pk_poly,
    generator: *const core::ffi::c_char,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            Ring::number_field(call.get(modulus)?, if generator.is_null() { "a" } else { text(generator)? })
        })
    }
}

/// Q(i), whose generator is "I". The caller owns `*out`.
/// Statuses: PK_UNSUPPORTED in a caller's buffer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_gaussian_rationals(ctx: *mut pk_context, out: *mut *mut pk_ring) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ring::gaussian_rationals(&call.context)) }
}

/// For f over a number field, the polynomial over Q that goes with this power of the generator, which is below the
/// field's degree. The caller owns `*out`.
/// Statuses: PK_UNSUPPORTED over any other ring.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_coordinate(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    power: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.coordinate(power)) }
}
