//! The cut-offs of every kernel. `bench/run tune` searches for better ones.

use crate::context::LARGE;
use crate::ring::Cutoffs;

const NEVER: usize = usize::MAX;

const fn row(karatsuba: usize, transform: usize, newton: usize, half_gcd: usize, gcd: usize) -> Cutoffs {
    if LARGE {
        Cutoffs { karatsuba, transform, newton, half_gcd, gcd }
    } else {
        Cutoffs { karatsuba: NEVER, transform: NEVER, newton: NEVER, half_gcd, gcd: NEVER }
    }
}

/// For odd moduli below 2^31 on vector lanes, by the number of primes in a transform.
pub(super) const VECTOR: [Cutoffs; 3] =
    [row(192, 96, 4, 128, 512), row(192, 64, 4, 64, 512), row(256, 96, 4, 128, 640)];

/// For other odd moduli of over 32 bits, with IFMA.
#[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
pub(super) const IFMA: Cutoffs = row(192, 96, 8, 64, 384);

/// For other word moduli, where only the transforms are on vector lanes.
pub(super) const MIXED: Cutoffs = row(64, 64, 16, 64, 384);

/// With no vector instructions.
pub(super) const SCALAR: Cutoffs = row(48, 256, 128, 64, 1024);

/// The largest transform that goes through doubles, by the number of digits. Past it their rows crowd the cache.
pub(super) const FFT: [usize; 5] = [1 << 17, 1 << 15, 1 << 17, 1 << 15, 1 << 14];

/// Below this length of a quotient or its divisor, the schoolbook division is fastest.
pub(super) const SHORT_DIVISION: usize = 48;

/// Up to this many points, or coefficients, Horner's rule beats a tree of remainders. Then the points in a leaf.
pub(crate) const TREE_POINTS: usize = 128;
pub(crate) const LEAF_POINTS: usize = 32;

/// GF(2).
pub(super) const PACKED: Cutoffs = row(8192, NEVER, 48, 131_072, 1 << 20);
pub(super) const PACKED_PORTABLE: Cutoffs = row(512, NEVER, 48, 2048, 8192);

/// GF(2^k) in a byte.
pub(super) const BYTES: Cutoffs = row(1024, NEVER, 4, 8192, 32768);
pub(super) const BYTES_PORTABLE: Cutoffs = row(64, NEVER, 16, 256, 1024);

/// Below this length of a quotient or its divisor, bytes are divided one at a time.
pub(super) const BYTES_DIVISION: usize = 32;

/// GF(2^k) in one or two words.
pub(super) const CARRYLESS: Cutoffs = row(64, NEVER, 4, 512, 4096);
pub(super) const CARRYLESS_PORTABLE: Cutoffs = row(8, NEVER, 16, 32, 128);

/// An extension of an odd field in one word, and the length of a quotient or its divisor below which it divides by itself.
pub(super) const ONE_WORD: Cutoffs = row(48, 48, 8, 32, 192);
pub(super) const ONE_WORD_DIVISION: usize = 48;

/// Any other extension.
pub(super) const EXTENSION: Cutoffs = row(24, 24, 4, 16, 128);

/// Residues of several limbs, one at a time and eight at a time.
pub(super) const LIMBS: Cutoffs = row(24, 64, 64, 16, 128);
pub(super) const LIMBS_VECTOR: Cutoffs = row(96, 96, 8, 128, 512);

/// Residues of more than 8 limbs.
pub(super) const MANY_LIMBS: Cutoffs = row(8, 10, 48, 8, 64);

/// Up to this many roots in a small field are found by its kernel for arrays.
pub(crate) const SMALL_ROOTS: usize = 32;
