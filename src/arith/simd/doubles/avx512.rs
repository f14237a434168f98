//! Eight lanes on AVX-512.

use core::arch::x86_64::*;

use super::Doubles;
use crate::arith::simd::avx512::{Avx512, mul_halves};
use crate::arith::simd::intrinsics;

type D = __m512d;
type U = __m512i;

#[inline(always)]
fn first_lanes(count: usize) -> u8 {
    ((1u32 << count.min(8)) - 1) as u8
}

impl Doubles for Avx512 {
    type D = D;
    type U = U;
    const N: usize = 8;

    intrinsics! {
        fn splat(a: f64) -> D { _mm512_set1_pd(a) }
        fn load(from: &[f64]) -> D { _mm512_loadu_pd(from[..8].as_ptr()) }
        fn store(to: &mut [f64], a: D) { _mm512_storeu_pd(to[..8].as_mut_ptr(), a) }
        fn load_pair(from: &[f64]) -> D { _mm512_broadcast_f64x2(_mm_loadu_pd(from[..2].as_ptr())) }
        fn add(a: D, b: D) -> D { _mm512_add_pd(a, b) }
        fn sub(a: D, b: D) -> D { _mm512_sub_pd(a, b) }
        fn mul(a: D, b: D) -> D { _mm512_mul_pd(a, b) }
        fn add_mul(c: D, a: D, b: D) -> D { _mm512_fmadd_pd(a, b, c) }
        fn sub_mul(c: D, a: D, b: D) -> D { _mm512_fnmadd_pd(a, b, c) }
        fn zip(a: D, b: D) -> [D; 2] {
            let low = _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), b);
            [low, _mm512_permutex2var_pd(a, _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), b)]
        }
        fn unzip(a: D, b: D) -> [D; 2] {
            let even = _mm512_permutex2var_pd(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b);
            [even, _mm512_permutex2var_pd(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b)]
        }
        fn to_bits(a: D) -> U { _mm512_castpd_si512(a) }
        fn to_double(a: U) -> D { _mm512_cvtepu64_pd(a) }
        fn of_bits(a: U) -> D { _mm512_castsi512_pd(a) }
        fn load_halves(from: &[u32]) -> U { _mm512_cvtepu32_epi64(_mm256_loadu_si256(from[..8].as_ptr().cast())) }
        fn store_halves(to: &mut [u32], a: U) { _mm256_storeu_si256(to[..8].as_mut_ptr().cast(), _mm512_cvtepi64_epi32(a)) }
        fn plus(a: U, b: U) -> U { _mm512_add_epi64(a, b) }
        fn minus(a: U, b: U) -> U { _mm512_sub_epi64(a, b) }
        fn times_halves(a: U, b: U) -> U { mul_halves(a, b) }
        fn times(a: U, b: U) -> U { _mm512_mullo_epi64(a, b) }
        fn and(a: U, b: U) -> U { _mm512_and_si512(a, b) }
        fn left(a: U, bits: u32) -> U { _mm512_sllv_epi64(a, _mm512_set1_epi64(bits.into())) }
        fn right(a: U, bits: u32) -> U { _mm512_srlv_epi64(a, _mm512_set1_epi64(bits.into())) }
        fn plus_if_less(c: U, n: U, a: U, b: U) -> U { _mm512_mask_add_epi64(c, _mm512_cmplt_epu64_mask(a, b), c, n) }
        fn shift_in(before: U, a: U) -> U { _mm512_alignr_epi64::<7>(a, before) }
    }

    #[inline(always)]
    fn load_words<W: bytemuck::Pod>(self, from: &[W]) -> U {
        let (mask, start) = (first_lanes(from.len()), from.as_ptr());
        // SAFETY: `self` proves that the processor has the instructions, and each load stays within the slice.
        unsafe {
            match (size_of::<W>(), from.len()) {
                (4, 8..) => self.load_halves(bytemuck::cast_slice(from)),
                (8, 8..) => _mm512_loadu_si512(start.cast()),
                (4, 1..) => _mm512_cvtepu32_epi64(_mm256_maskz_loadu_epi32(mask, start.cast())),
                (8, 1..) => _mm512_maskz_loadu_epi64(mask, start.cast()),
                _ => _mm512_setzero_si512(),
            }
        }
    }

    #[inline(always)]
    fn store_words<W: bytemuck::Pod>(self, to: &mut [W], a: U) {
        let mask = first_lanes(to.len());
        // SAFETY: `self` proves that the processor has the instructions, and each store stays within the slice.
        unsafe {
            match (size_of::<W>(), to.len()) {
                (4, 8..) => self.store_halves(bytemuck::cast_slice_mut(to), a),
                (8, 8..) => _mm512_storeu_si512(to.as_mut_ptr().cast(), a),
                (4, 1..) => _mm256_mask_storeu_epi32(to.as_mut_ptr().cast(), mask, _mm512_cvtepi64_epi32(a)),
                (8, 1..) => _mm512_mask_storeu_epi64(to.as_mut_ptr().cast(), mask, a),
                _ => {}
            }
        }
    }
}
