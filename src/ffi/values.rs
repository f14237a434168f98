//! What lets a host treat a handle as a value: copies, order and hashes. None of these can fail.

use core::ffi::c_char;
use core::hash::BuildHasher;
use core::ptr::null_mut;

use super::boundary::{lend, view};
use super::{pk_poly, pk_ring};
use crate::Poly;

/// The library's version, such as "0.2.0". The text is static.
#[unsafe(no_mangle)]
pub extern "C" fn pk_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Another handle to the same ring, in constant time, which the caller owns. NULL for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_clone(ring: *const pk_ring) -> *mut pk_ring {
    // SAFETY: the header's contract.
    unsafe { view(ring) }.map_or(null_mut(), |ring| ring.0.clone().leak().cast())
}

/// Whether the two are in one context and were made alike. False for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_ring_equal(a: *const pk_ring, b: *const pk_ring) -> bool {
    // SAFETY: the header's contract.
    unsafe { view(a).is_some() && view(a) == view(b) }
}

/// Another handle to the same polynomial, in constant time, which the caller owns. So a borrowed one can outlive its
/// list. The two may have one address, and each is freed once. NULL for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_clone(f: *const pk_poly) -> *mut pk_poly {
    // SAFETY: the header's contract.
    unsafe { view(f) }.map_or(null_mut(), |f| f.0.clone().leak().cast())
}

/// The ring, which the polynomial owns. NULL for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_ring(f: *const pk_poly) -> *const pk_ring {
    // SAFETY: the header's contract.
    unsafe { lend(view(f).map(Poly::ring)) }
}

/// The degree, which is the total one in several variables, and stops at INT64_MAX. -1 for zero and for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_degree(f: *const pk_poly) -> i64 {
    // SAFETY: the header's contract.
    unsafe { view(f) }.and_then(Poly::total_degree).map_or(-1, |degree| degree.try_into().unwrap_or(i64::MAX))
}

/// -1, 0 or 1, in an order for sorting that has no algebraic meaning. It is 0 just where pk_poly_equal holds, or both
/// are NULL, which comes first. It is total wherever texts agree about their variables, as in a ring with names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_compare(f: *const pk_poly, g: *const pk_poly) -> i32 {
    // SAFETY: the header's contract.
    unsafe { view(f).cmp(&view(g)) as i32 }
}

/// Equal polynomials have equal hashes. It is not cryptographic, and may change from one release to the next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_poly_hash(f: *const pk_poly) -> u64 {
    // SAFETY: the header's contract.
    foldhash::quality::FixedState::default().hash_one(unsafe { view(f) })
}
