//! Words, limbs, big integers, modular reduction, primality, vector lanes the NTT and the FFT.

pub(crate) mod carryless;
pub(crate) mod fft;
#[cfg(feature = "alloc")]
pub(crate) mod int;
pub(crate) mod limbs;
pub(crate) mod modular;
pub(crate) mod multi;
pub(crate) mod ntt;
pub(crate) mod primes;
pub(crate) mod simd;
