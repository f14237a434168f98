//! Sixteen lanes on AVX-512. Wide values are held as the even lanes and the odd lanes.

use core::arch::x86_64::*;

use super::{Lanes, intrinsics};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

type V = __m512i;
type W = [__m512i; 2];

/// Moves each odd lane onto the even one before it.
const ODD: i32 = 0b11_11_01_01;

#[inline(always)]
fn first_lanes(count: usize) -> u16 {
    ((1u32 << count.min(16)) - 1) as u16
}

/// `_mm512_mul_epu32`. Where only its low halves are used, the compiler would widen that to a product of whole words,
/// which takes Intel's cores three times as long.
#[inline]
#[target_feature(enable = "avx512f")]
pub(super) fn mul_halves(a: V, b: V) -> V {
    let product;
    // SAFETY: the instruction belongs to the enabled feature, and touches only these registers.
    unsafe {
        core::arch::asm!("vpmuludq {}, {}, {}", lateout(zmm_reg) product, in(zmm_reg) a, in(zmm_reg) b,
            options(pure, nomem, nostack, preserves_flags));
    }
    product
}

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        cpufeatures::new!(present, "avx512f", "avx512dq", "avx512vl", "avx512bw", "bmi1", "bmi2");
        present::get().then_some(Self(()))
    }

    /// Runs `work`, which is inlined, with the instructions enabled.
    #[inline]
    pub fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512bw,bmi1,bmi2")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `detect` found the features.
        unsafe { enabled(work) }
    }

    intrinsics! {
        fn pick(a: V, b: V, lanes: [u32; 16]) -> V { _mm512_permutex2var_epi32(a, Self(()).load(&lanes), b) }
    }
}

impl Lanes for Avx512 {
    type V = V;
    type W = W;
    const N: usize = 16;

    #[cfg(feature = "alloc")]
    intrinsics! {
        fn montgomery_each(a: W, n: V, inverse: V) -> V {
            let even = _mm512_sub_epi64(a[0], _mm512_mul_epu32(mul_halves(a[0], inverse), n));
            let (n, inverse) = (_mm512_shuffle_epi32::<ODD>(n), _mm512_shuffle_epi32::<ODD>(inverse));
            Self(()).high([even, _mm512_sub_epi64(a[1], _mm512_mul_epu32(mul_halves(a[1], inverse), n))])
        }
    }

    intrinsics! {
        fn splat(a: u32) -> V { _mm512_set1_epi32(a as i32) }
        fn load(from: &[u32]) -> V { _mm512_loadu_si512(from[..16].as_ptr().cast()) }
        fn store(to: &mut [u32], a: V) { _mm512_storeu_si512(to[..16].as_mut_ptr().cast(), a) }
        fn load_part(from: &[u32]) -> V {
            match from.len() {
                0 => _mm512_setzero_si512(),
                len => _mm512_maskz_loadu_epi32(first_lanes(len), from.as_ptr().cast()),
            }
        }
        fn store_part(to: &mut [u32], a: V) { _mm512_mask_storeu_epi32(to.as_mut_ptr().cast(), first_lanes(to.len()), a) }
        fn load_repeated(from: &[u32], count: usize) -> V {
            match count {
                2 => _mm512_set1_epi64(from[..2].as_ptr().cast::<i64>().read_unaligned()),
                4 => _mm512_broadcast_i32x4(_mm_loadu_si128(from[..4].as_ptr().cast())),
                8 => _mm512_broadcast_i64x4(_mm256_loadu_si256(from[..8].as_ptr().cast())),
                _ => _mm512_loadu_si512(from[..16].as_ptr().cast()),
            }
        }
        fn store_wide(to: &mut [u64], a: W) {
            let low = _mm512_permutex2var_epi64(a[0], _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), a[1]);
            let high = _mm512_permutex2var_epi64(a[0], _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), a[1]);
            _mm512_storeu_si512(to[..8].as_mut_ptr().cast(), low);
            _mm512_storeu_si512(to[8..16].as_mut_ptr().cast(), high);
        }
        fn add(a: V, b: V) -> V { _mm512_add_epi32(a, b) }
        fn sub(a: V, b: V) -> V { _mm512_sub_epi32(a, b) }
        fn min(a: V, b: V) -> V { _mm512_min_epu32(a, b) }
        fn mul_low(a: V, b: V) -> V { _mm512_mullo_epi32(a, b) }
        fn mul_wide(a: V, b: V) -> W {
            [_mm512_mul_epu32(a, b), _mm512_mul_epu32(_mm512_shuffle_epi32::<ODD>(a), _mm512_shuffle_epi32::<ODD>(b))]
        }
        fn add_wide(a: W, b: W) -> W { [_mm512_add_epi64(a[0], b[0]), _mm512_add_epi64(a[1], b[1])] }
        fn high(a: W) -> V { _mm512_mask_shuffle_epi32::<ODD>(a[1], 0x5555, a[0]) }
        fn shrink_wide(a: W, bound: u32) -> W {
            let bound = _mm512_set1_epi64(i64::from(bound) << 32);
            [_mm512_min_epu32(a[0], _mm512_sub_epi32(a[0], bound)), _mm512_min_epu32(a[1], _mm512_sub_epi32(a[1], bound))]
        }
        fn montgomery(a: W, n: V, inverse: V) -> V {
            let even = _mm512_sub_epi64(a[0], _mm512_mul_epu32(mul_halves(a[0], inverse), n));
            Self(()).high([even, _mm512_sub_epi64(a[1], _mm512_mul_epu32(mul_halves(a[1], inverse), n))])
        }
        fn reverse(a: V) -> V {
            _mm512_permutexvar_epi32(_mm512_setr_epi32(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0), a)
        }
        fn shift_in(before: V, a: V) -> V { _mm512_alignr_epi32::<15>(a, before) }
    }

    #[inline(always)]
    fn zip(self, a: V, b: V) -> (V, V) {
        let low = self.pick(a, b, [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23]);
        (low, self.pick(a, b, [8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31]))
    }

    #[inline(always)]
    fn unzip(self, a: V, b: V) -> (V, V) {
        let even = self.pick(a, b, [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30]);
        (even, self.pick(a, b, [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31]))
    }
}
