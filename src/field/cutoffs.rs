//! The cut-offs of the word kernel. `bench/` has the command that measures them.

use super::Cutoffs;

const fn row(karatsuba: usize, transform: usize, newton: usize, half_gcd: usize, gcd: usize) -> Cutoffs {
    Cutoffs { karatsuba, transform, newton, half_gcd, gcd }
}

/// For odd moduli below 2^31 on vector lanes, by the number of primes in a transform.
pub(super) const VECTOR: [Cutoffs; 3] =
    [row(192, 80, 4, 128, 1200), row(192, 128, 4, 256, 2000), row(192, 192, 4, 256, 3000)];

/// For other word moduli, where only the transforms are on vector lanes.
pub(super) const MIXED: Cutoffs = row(48, 56, 48, 32, 260);

/// With no vector instructions.
pub(super) const SCALAR: Cutoffs = row(48, 256, 128, 64, 1000);
