//! PCLMULQDQ, VPCLMULQDQ, GFNI and byte shuffles.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use super::Carryless;
use super::bytes::{Bytes, nibble_tables};

/// Declares a type whose values prove that the processor has these features.
macro_rules! token {
    ($(#[$doc:meta])* $name:ident: $($feature:tt),+) => {
        $(#[$doc])*
        #[derive(Clone, Copy)]
        pub(crate) struct $name(());

        impl $name {
            pub fn detect() -> Option<Self> {
                cpufeatures::new!(features, $($feature),+);
                features::get().then_some(Self(()))
            }

            #[inline(always)]
            fn with_features<R>(self, work: impl FnOnce() -> R) -> R {
                $(#[target_feature(enable = $feature)])+
                fn run<R>(work: impl FnOnce() -> R) -> R {
                    work()
                }
                // SAFETY: `detect` made `self`, so the processor has the features.
                unsafe { run(work) }
            }
        }
    };
}
pub(crate) use token;

/// Methods of a token that are each one expression in its instructions.
macro_rules! instructions {
    ($(fn $name:ident $(<const $which:ident>)? ($($argument:ident: $type:ty),*) $(-> $output:ty)? $body:block)+) => {
        #[inline(always)]
        fn enter<R>(self, work: impl FnOnce() -> R) -> R {
            self.with_features(work)
        }

        $(#[inline(always)]
        fn $name $(<const $which: i32>)? (self, $($argument: $type),*) $(-> $output)? {
            // SAFETY: `self` proves the features, and every pointer comes from a slice cut to the size accessed.
            unsafe { $body }
        })+
    };
}

token! {
    /// One carry-less product at a time.
    Pclmul: "pclmulqdq", "avx2", "bmi1", "bmi2", "lzcnt"
}
token! {
    /// Two carry-less products at a time.
    Vpclmul256: "pclmulqdq", "vpclmulqdq", "avx2", "bmi1", "bmi2", "lzcnt"
}
token! {
    /// Four carry-less products at a time.
    Vpclmul: "pclmulqdq", "vpclmulqdq", "avx512f", "avx512vl", "bmi1", "bmi2", "lzcnt"
}
token! {
    /// A map as two tables of half bytes.
    Shuffle: "avx2"
}
token! {
    /// A map as a matrix of bits.
    Gfni: "gfni", "avx512f", "avx512bw"
}

impl Carryless for Pclmul {
    type Vector = __m128i;
    const WORDS: usize = 2;

    instructions! {
        fn mul(a: u64, b: u64) -> u128 {
            core::mem::transmute::<__m128i, u128>(
                _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64)),
            )
        }
        fn load(words: &[u64]) -> __m128i { _mm_loadu_si128(words[..2].as_ptr().cast()) }
        fn store(words: &mut [u64], a: __m128i) { _mm_storeu_si128(words[..2].as_mut_ptr().cast(), a) }
        fn splat(low: u64, high: u64) -> __m128i { _mm_set_epi64x(high as i64, low as i64) }
        fn xor(a: __m128i, b: __m128i) -> __m128i { _mm_xor_si128(a, b) }
        fn and(a: __m128i, b: __m128i) -> __m128i { _mm_and_si128(a, b) }
        fn product<const WHICH>(a: __m128i, b: __m128i) -> __m128i { _mm_clmulepi64_si128::<WHICH>(a, b) }
        fn lows(a: __m128i, b: __m128i) -> __m128i { _mm_unpacklo_epi64(a, b) }
        fn highs(a: __m128i, b: __m128i) -> __m128i { _mm_unpackhi_epi64(a, b) }
        fn shift_in(below: __m128i, a: __m128i) -> __m128i { _mm_alignr_epi8::<8>(a, below) }
    }
}

impl Carryless for Vpclmul256 {
    type Vector = __m256i;
    const WORDS: usize = 4;

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u128 {
        // Every feature of `Pclmul` is among ours.
        Pclmul(()).mul(a, b)
    }

    instructions! {
        fn load(words: &[u64]) -> __m256i { _mm256_loadu_si256(words[..4].as_ptr().cast()) }
        fn store(words: &mut [u64], a: __m256i) { _mm256_storeu_si256(words[..4].as_mut_ptr().cast(), a) }
        fn splat(low: u64, high: u64) -> __m256i { _mm256_set_epi64x(high as i64, low as i64, high as i64, low as i64) }
        fn xor(a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn product<const WHICH>(a: __m256i, b: __m256i) -> __m256i { _mm256_clmulepi64_epi128::<WHICH>(a, b) }
        fn lows(a: __m256i, b: __m256i) -> __m256i { _mm256_unpacklo_epi64(a, b) }
        fn highs(a: __m256i, b: __m256i) -> __m256i { _mm256_unpackhi_epi64(a, b) }
        fn shift_in(below: __m256i, a: __m256i) -> __m256i {
            _mm256_alignr_epi8::<8>(a, _mm256_permute2x128_si256::<0x21>(below, a))
        }
    }
}

impl Carryless for Vpclmul {
    type Vector = __m512i;
    const WORDS: usize = 8;

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u128 {
        // Every feature of `Pclmul` is among ours, or implied by them.
        Pclmul(()).mul(a, b)
    }

    instructions! {
        fn load(words: &[u64]) -> __m512i { _mm512_loadu_si512(words[..8].as_ptr().cast()) }
        fn store(words: &mut [u64], a: __m512i) { _mm512_storeu_si512(words[..8].as_mut_ptr().cast(), a) }
        fn splat(low: u64, high: u64) -> __m512i { _mm512_broadcast_i32x4(_mm_set_epi64x(high as i64, low as i64)) }
        fn xor(a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn product<const WHICH>(a: __m512i, b: __m512i) -> __m512i { _mm512_clmulepi64_epi128::<WHICH>(a, b) }
        fn lows(a: __m512i, b: __m512i) -> __m512i { _mm512_unpacklo_epi64(a, b) }
        fn highs(a: __m512i, b: __m512i) -> __m512i { _mm512_unpackhi_epi64(a, b) }
        fn shift_in(below: __m512i, a: __m512i) -> __m512i { _mm512_alignr_epi64::<7>(a, below) }
    }
}

impl Bytes for Shuffle {
    type Vector = __m256i;
    type Map = [[u8; 16]; 2];
    const BYTES: usize = 32;

    fn map(images: [u8; 8]) -> Self::Map {
        nibble_tables(images)
    }

    instructions! {
        fn load(bytes: &[u8]) -> __m256i { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
        fn store(bytes: &mut [u8], a: __m256i) { _mm256_storeu_si256(bytes[..32].as_mut_ptr().cast(), a) }
        fn add_image(sum: __m256i, map: &Self::Map, a: __m256i) -> __m256i {
            let low = _mm256_broadcastsi128_si256(_mm_loadu_si128(map[0].as_ptr().cast()));
            let high = _mm256_broadcastsi128_si256(_mm_loadu_si128(map[1].as_ptr().cast()));
            let low = _mm256_shuffle_epi8(low, _mm256_and_si256(a, _mm256_set1_epi8(15)));
            let high = _mm256_shuffle_epi8(high, _mm256_and_si256(_mm256_srli_epi16::<4>(a), _mm256_set1_epi8(15)));
            _mm256_xor_si256(sum, _mm256_xor_si256(low, high))
        }
    }
}

impl Bytes for Gfni {
    type Vector = __m512i;
    type Map = u64;
    const BYTES: usize = 64;

    /// The instruction wants the row of output bit i in byte 7 - i.
    fn map(images: [u8; 8]) -> u64 {
        let row = |i: usize| (0..8).fold(0, |row, bit| row | (images[bit] >> i & 1) << bit);
        u64::from_be_bytes(core::array::from_fn(row))
    }

    instructions! {
        fn load(bytes: &[u8]) -> __m512i { _mm512_loadu_si512(bytes[..64].as_ptr().cast()) }
        fn store(bytes: &mut [u8], a: __m512i) { _mm512_storeu_si512(bytes[..64].as_mut_ptr().cast(), a) }
        fn add_image(sum: __m512i, map: &u64, a: __m512i) -> __m512i {
            _mm512_xor_si512(sum, _mm512_gf2p8affine_epi64_epi8::<0>(a, _mm512_set1_epi64(*map as i64)))
        }
    }
}
