//! The cut-offs of the word kernel. `bench/` has the command that measures them.

use super::Cutoffs;

const fn row(karatsuba: usize, transform: usize, newton: usize, half_gcd: usize, gcd: usize) -> Cutoffs {
    Cutoffs { karatsuba, transform, newton, half_gcd, gcd }
}

/// For odd moduli below 2^31 on vector lanes, by the number of primes in a transform.
pub(super) const VECTOR: [Cutoffs; 3] =
    [row(192, 112, 4, 256, 2600), row(192, 160, 4, 256, 3600), row(256, 224, 4, 512, 5000)];

/// For other odd moduli of over 32 bits, with IFMA.
#[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
pub(super) const FUSED: Cutoffs = row(256, 224, 8, 256, 1600);

/// For other word moduli, where only the transforms are on vector lanes.
pub(super) const MIXED: Cutoffs = row(48, 64, 48, 32, 260);

/// With no vector instructions.
pub(super) const SCALAR: Cutoffs = row(48, 256, 128, 64, 1000);

/// Below this length of a quotient or its divisor, the schoolbook division is fastest.
pub(super) const SHORT_DIVISION: usize = 48;
