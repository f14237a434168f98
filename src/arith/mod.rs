//! Words, limbs, big integers, modular reduction, primality, vector lanes, the NTT and the FFT.

pub(crate) mod carryless;
#[cfg(feature = "alloc")]
pub(crate) mod eliminate;
pub(crate) mod factoring;
pub(crate) mod fft;
#[cfg(feature = "alloc")]
pub(crate) mod int;
pub(crate) mod modular;
pub(crate) mod nat;
pub(crate) mod ntt;
pub(crate) mod primes;
pub(crate) mod residues;
pub(crate) mod short;
pub(crate) mod simd;
