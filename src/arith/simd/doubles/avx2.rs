//! Four lanes on AVX2 with FMA.

use core::arch::x86_64::*;

use super::Doubles;
use crate::arith::simd::avx2::Avx2;
use crate::arith::simd::intrinsics;

type D = __m256d;
type U = __m256i;

impl Doubles for Avx2 {
    type D = D;
    type U = U;
    const N: usize = 4;

    intrinsics! {
        fn splat(a: f64) -> D { _mm256_set1_pd(a) }
        fn load(from: &[f64]) -> D { _mm256_loadu_pd(from[..4].as_ptr()) }
        fn store(to: &mut [f64], a: D) { _mm256_storeu_pd(to[..4].as_mut_ptr(), a) }
        fn load_pair(from: &[f64]) -> D { _mm256_setr_pd(from[0], from[1], from[0], from[1]) }
        fn add(a: D, b: D) -> D { _mm256_add_pd(a, b) }
        fn sub(a: D, b: D) -> D { _mm256_sub_pd(a, b) }
        fn mul(a: D, b: D) -> D { _mm256_mul_pd(a, b) }
        fn add_mul(c: D, a: D, b: D) -> D { _mm256_fmadd_pd(a, b, c) }
        fn sub_mul(c: D, a: D, b: D) -> D { _mm256_fnmadd_pd(a, b, c) }
        fn zip(a: D, b: D) -> [D; 2] {
            let (even, odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
            [_mm256_permute2f128_pd::<0x20>(even, odd), _mm256_permute2f128_pd::<0x31>(even, odd)]
        }
        fn unzip(a: D, b: D) -> [D; 2] {
            let (low, high) = (_mm256_permute2f128_pd::<0x20>(a, b), _mm256_permute2f128_pd::<0x31>(a, b));
            [_mm256_unpacklo_pd(low, high), _mm256_unpackhi_pd(low, high)]
        }
        fn deal<const BACK>(v: [D; 4]) -> [D; 4] {
            let (a, b) = (_mm256_permute2f128_pd::<0x20>(v[0], v[2]), _mm256_permute2f128_pd::<0x20>(v[1], v[3]));
            let (c, d) = (_mm256_permute2f128_pd::<0x31>(v[0], v[2]), _mm256_permute2f128_pd::<0x31>(v[1], v[3]));
            [_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b), _mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d)]
        }
        fn to_bits(a: D) -> U { _mm256_castpd_si256(a) }
        fn of_bits(a: U) -> D { _mm256_castsi256_pd(a) }
        fn load_halves(from: &[u32]) -> U { _mm256_cvtepu32_epi64(_mm_loadu_si128(from[..4].as_ptr().cast())) }
        fn store_halves(to: &mut [u32], a: U) {
            let even = _mm256_permutevar8x32_epi32(a, _mm256_setr_epi32(0, 2, 4, 6, 0, 2, 4, 6));
            _mm_storeu_si128(to[..4].as_mut_ptr().cast(), _mm256_castsi256_si128(even))
        }
        fn plus(a: U, b: U) -> U { _mm256_add_epi64(a, b) }
        fn minus(a: U, b: U) -> U { _mm256_sub_epi64(a, b) }
        fn times_halves(a: U, b: U) -> U { _mm256_mul_epu32(a, b) }
        fn and(a: U, b: U) -> U { _mm256_and_si256(a, b) }
        fn left(a: U, bits: u32) -> U { _mm256_sllv_epi64(a, _mm256_set1_epi64x(bits.into())) }
        fn right(a: U, bits: u32) -> U { _mm256_srlv_epi64(a, _mm256_set1_epi64x(bits.into())) }
        fn plus_if_less(c: U, n: U, a: U, b: U) -> U {
            let sign = _mm256_set1_epi64x(i64::MIN);
            _mm256_add_epi64(c, _mm256_and_si256(n, _mm256_cmpgt_epi64(_mm256_xor_si256(b, sign), _mm256_xor_si256(a, sign))))
        }
        fn shift_in(before: U, a: U) -> U { _mm256_alignr_epi8::<8>(a, _mm256_permute2x128_si256::<0x21>(before, a)) }
    }
}
