//! The cut-offs of every kernel but that for one word.

use crate::context::LARGE;
use crate::field::Cutoffs;

const NEVER: usize = usize::MAX;

const fn row(karatsuba: usize, transform: usize, newton: usize, half_gcd: usize, gcd: usize) -> Cutoffs {
    if LARGE {
        Cutoffs { karatsuba, transform, newton, half_gcd, gcd }
    } else {
        Cutoffs { karatsuba: NEVER, transform: NEVER, newton: NEVER, half_gcd, gcd: NEVER }
    }
}

/// GF(2).
pub(crate) const PACKED: Cutoffs = row(8192, NEVER, 48, 131_072, 1 << 20);
pub(crate) const PACKED_PORTABLE: Cutoffs = row(512, NEVER, 48, 2048, 8192);

/// GF(2^k) in a byte.
pub(crate) const BYTES: Cutoffs = row(1024, NEVER, 4, 8192, 32768);
pub(crate) const BYTES_PORTABLE: Cutoffs = row(64, NEVER, 16, 256, 1024);

/// Below this length of a quotient or its divisor, bytes are divided one at a time.
pub(crate) const BYTES_DIVISION: usize = 32;

/// GF(2^k) in one or two words.
pub(crate) const CARRYLESS: Cutoffs = row(64, NEVER, 4, 512, 4096);
pub(crate) const CARRYLESS_PORTABLE: Cutoffs = row(8, NEVER, 16, 32, 128);

/// Any other extension.
pub(crate) const EXTENSION: Cutoffs = row(24, 24, 4, 16, 128);

/// Residues of several limbs, one at a time and eight at a time.
pub(crate) const LIMBS: Cutoffs = row(24, 32, 64, 16, 128);
pub(crate) const LIMBS_VECTOR: Cutoffs = row(96, 96, 8, 128, 512);

/// Residues of more than 8 limbs.
pub(crate) const MANY_LIMBS: Cutoffs = row(8, 10, 48, 8, 64);
