//! Polynomials over GF(2) packed in words, and the instructions that multiply them.
//!
//! [`Carryless`] is a vector of 128-bit lanes with a 64 by 64-bit product in each, and [`bytes::Bytes`] a
//! vector of bytes with a linear map on each. Kernels are written once over them.

#[cfg(all(target_arch = "aarch64", target_endian = "little", not(target_os = "none")))]
pub(crate) mod aarch64;
pub(crate) mod bytes;
#[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
pub(crate) mod x86;

use super::simd::Portable;
use crate::context::{Backend, LARGE};

/// A value proves that the processor has the instructions. They are inlined only inside [`enter`](Self::enter).
pub(crate) trait Carryless: Copy + Sync + 'static {
    type Vector: Copy;
    /// The words of a vector, two to a lane.
    const WORDS: usize;
    /// Whether a product is one instruction.
    const NATIVE: bool = true;

    /// Runs `work`, which should be `#[inline(always)]`, compiled for these instructions.
    fn enter<R>(self, work: impl FnOnce() -> R) -> R;
    fn mul(self, a: u64, b: u64) -> u128;
    fn load(self, words: &[u64]) -> Self::Vector;
    fn store(self, words: &mut [u64], a: Self::Vector);
    /// These two words in every lane.
    fn splat(self, low: u64, high: u64) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// In each lane, word `WHICH & 1` of `a` times word `WHICH >> 4` of `b`.
    fn product<const WHICH: i32>(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// In each lane, the low word of `a` and then that of `b`.
    fn lows(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// In each lane, the high word of `a` and then that of `b`.
    fn highs(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a` moved up by one word, with the last word of `below` in the gap.
    fn shift_in(self, below: Self::Vector, a: Self::Vector) -> Self::Vector;

    /// 1 / a modulo x^64, for an odd `a`, by Newton's iteration.
    #[inline(always)]
    fn inverse(self, a: u64) -> u64 {
        let mut inverse = a;
        for _ in 0..5 {
            inverse = self.mul(self.mul(inverse, inverse) as u64, a) as u64;
        }
        inverse
    }

    /// sum + [`product`](Self::product).
    #[inline(always)]
    fn mul_add<const WHICH: i32>(self, sum: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.xor(sum, self.product::<WHICH>(a, b))
    }
}

/// Work that is generic over the instructions, for [`dispatch`].
pub(crate) trait WithCarryless {
    type Output;
    fn run<C: Carryless>(self, isa: C) -> Self::Output;
}

/// Runs `work` on the best instructions that `backend` allows and the processor has.
pub(crate) fn dispatch<W: WithCarryless>(backend: Backend, work: W) -> W::Output {
    match backend {
        #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
        Backend::Auto | Backend::Avx512 | Backend::Avx2 => {
            match (backend != Backend::Avx2, x86::Vpclmul::detect(), x86::Vpclmul256::detect(), x86::Pclmul::detect()) {
                (true, Some(isa), ..) => work.run(isa),
                (true, _, Some(isa), _) => work.run(isa),
                (.., Some(isa)) => work.run(isa),
                _ => work.run(Portable),
            }
        }
        #[cfg(all(target_arch = "aarch64", target_endian = "little", not(target_os = "none")))]
        Backend::Auto | Backend::Neon => match aarch64::Pmull::detect() {
            Some(isa) => work.run(isa),
            None => work.run(Portable),
        },
        _ => work.run(Portable),
    }
}

impl Carryless for Portable {
    type Vector = [u64; 2];
    const WORDS: usize = 2;
    const NATIVE: bool = false;

    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    fn mul(self, a: u64, b: u64) -> u128 {
        if !LARGE {
            return (0..64).rfold(0, |sum, bit| sum << 1 ^ u128::from(a & (b >> bit & 1).wrapping_neg()));
        }
        // Integer products of every fourth bit. Without the top four of a, a column sums at most 15 ones, so no carry
        // reaches the next. Those four make no carries at all.
        const COMB: u128 = u128::MAX / 15;
        let (top, wide) = (a >> 60 << 60, |a: u64, b: u64| u128::from(a) * u128::from(b));
        let [a, b] = [a ^ top, b].map(|word| [0, 1, 2, 3].map(|i| word & (COMB << i) as u64));
        let class = |k: usize| (0..4).fold(0, |sum, i| sum ^ wide(a[i], b[(k + 4 - i) % 4]));
        (0..4).fold(0, |sum, k| sum ^ class(k) & COMB << k ^ wide(top, b[k]))
    }

    #[inline]
    fn load(self, words: &[u64]) -> [u64; 2] {
        [words[0], words[1]]
    }

    #[inline]
    fn store(self, words: &mut [u64], a: [u64; 2]) {
        words[..2].copy_from_slice(&a);
    }

    fn splat(self, low: u64, high: u64) -> [u64; 2] {
        [low, high]
    }

    fn xor(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        [a[0] ^ b[0], a[1] ^ b[1]]
    }

    fn and(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        [a[0] & b[0], a[1] & b[1]]
    }

    fn product<const WHICH: i32>(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        let product = self.mul(a[WHICH as usize & 1], b[WHICH as usize >> 4]);
        [product as u64, (product >> 64) as u64]
    }

    fn lows(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        [a[0], b[0]]
    }

    fn highs(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        [a[1], b[1]]
    }

    fn shift_in(self, below: [u64; 2], a: [u64; 2]) -> [u64; 2] {
        [below[1], a[0]]
    }
}
