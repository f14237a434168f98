//! The cut-offs of the word kernel. `bench/` has the command that measures them.

use super::Cutoffs;

const fn row(karatsuba: usize, transform: usize, newton: usize, half_gcd: usize, gcd: usize) -> Cutoffs {
    Cutoffs { karatsuba, transform, newton, half_gcd, gcd }
}

/// For odd moduli below 2^31 on vector lanes, by the number of primes in a transform.
pub(super) const VECTOR: [Cutoffs; 3] =
    [row(192, 96, 4, 128, 500), row(192, 64, 4, 64, 500), row(256, 96, 4, 128, 600)];

/// For other odd moduli of over 32 bits, with IFMA.
#[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
pub(super) const FUSED: Cutoffs = row(192, 96, 8, 128, 800);

/// For other word moduli, where only the transforms are on vector lanes.
pub(super) const MIXED: Cutoffs = row(64, 64, 16, 64, 400);

/// With no vector instructions.
pub(super) const SCALAR: Cutoffs = row(48, 256, 128, 64, 1000);

/// The largest transform that goes through doubles, by the number of digits. Past it their rows crowd the cache.
pub(super) const FFT: [usize; 5] = [1 << 17, 1 << 15, 1 << 17, 1 << 15, 1 << 14];

/// Below this length of a quotient or its divisor, the schoolbook division is fastest.
pub(super) const SHORT_DIVISION: usize = 48;
