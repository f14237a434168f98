//! Extension fields: tuned kernels for GF(2^k) up to k = 128 and for odd fields that fit a word, and one kernel over any
//! other.
//!
//! Nothing here checks that a modulus is irreducible: `structure::rings` does.

mod arithmetic;
mod bytes;
mod exchange;
mod kronecker;
mod packed;
mod packing;
mod quotient;
#[cfg(all(test, feature = "alloc"))]
mod tests;
mod words;

use crate::context::{Core, Shared};
use crate::error::Result;
use crate::ring::Kernel;

pub(crate) use packed::{fits as fits_word, kernel as in_word};
pub(crate) use quotient::{Base, Quotient};

/// The largest degree that [`binary`] takes.
pub(crate) const MAX_BINARY_DEGREE: usize = 128;

/// GF(2)[a] modulo the irreducible a^degree + tail, where bit i of `tail` is the coefficient of a^i.
pub(crate) fn binary(core: &Core, degree: usize, tail: u128) -> Result<Shared<'_, dyn Kernel + '_>> {
    if degree <= 8 { bytes::kernel(core, degree, tail as u8) } else { words::kernel(core, degree, tail) }
}
