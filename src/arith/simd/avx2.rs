//! Eight lanes on AVX2. Wide values are held as the even lanes and the odd lanes.

use core::arch::x86_64::*;

use super::{Lanes, intrinsics};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

type V = __m256i;
type W = [__m256i; 2];

/// Moves each odd lane onto the even one before it.
const ODD: i32 = 0b11_11_01_01;

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        cpufeatures::new!(present, "avx2", "fma", "bmi1", "bmi2");
        present::get().then_some(Self(()))
    }

    /// Runs `work`, which is inlined, with the instructions enabled.
    #[inline]
    pub fn enter<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma,bmi1,bmi2")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `detect` found the features.
        unsafe { enabled(work) }
    }

    intrinsics! {
        fn first_lanes(count: usize) -> V {
            _mm256_cmpgt_epi32(_mm256_set1_epi32(count.min(8) as i32), _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7))
        }
        fn join_halves(a: V, b: V) -> (V, V) {
            (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b))
        }
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn pinned(mut a: V) -> V {
    // SAFETY: the assembly is empty.
    unsafe { core::arch::asm!("/* {0} */", inout(ymm_reg) a, options(nomem, nostack, preserves_flags)) };
    a
}

impl Lanes for Avx2 {
    type V = V;
    type W = W;
    const N: usize = 8;

    #[cfg(feature = "alloc")]
    intrinsics! {
        fn montgomery_each(a: W, n: V, inverse: V) -> V {
            let even = _mm256_sub_epi64(a[0], _mm256_mul_epu32(_mm256_mul_epu32(a[0], inverse), n));
            let (n, inverse) = (_mm256_shuffle_epi32::<ODD>(n), _mm256_shuffle_epi32::<ODD>(inverse));
            Self(()).high([even, _mm256_sub_epi64(a[1], _mm256_mul_epu32(_mm256_mul_epu32(a[1], inverse), n))])
        }
    }

    intrinsics! {
        fn splat(a: u32) -> V { _mm256_set1_epi32(a as i32) }
        fn load(from: &[u32]) -> V { _mm256_loadu_si256(from[..8].as_ptr().cast()) }
        fn store(to: &mut [u32], a: V) { _mm256_storeu_si256(to[..8].as_mut_ptr().cast(), a) }
        fn load_part(from: &[u32]) -> V {
            match from.len() {
                0 => _mm256_setzero_si256(),
                len => _mm256_maskload_epi32(from.as_ptr().cast(), Self(()).first_lanes(len)),
            }
        }
        fn load_repeated(from: &[u32], count: usize) -> V {
            match count {
                2 => _mm256_set1_epi64x(from[..2].as_ptr().cast::<i64>().read_unaligned()),
                4 => _mm256_broadcastsi128_si256(_mm_loadu_si128(from[..4].as_ptr().cast())),
                _ => _mm256_loadu_si256(from[..8].as_ptr().cast()),
            }
        }
        fn store_wide(to: &mut [u64], a: W) {
            let (low, high) = Self(()).join_halves(_mm256_unpacklo_epi64(a[0], a[1]), _mm256_unpackhi_epi64(a[0], a[1]));
            _mm256_storeu_si256(to[..4].as_mut_ptr().cast(), low);
            _mm256_storeu_si256(to[4..8].as_mut_ptr().cast(), high);
        }
        fn add(a: V, b: V) -> V { _mm256_add_epi32(a, b) }
        fn sub(a: V, b: V) -> V { _mm256_sub_epi32(a, b) }
        fn min(a: V, b: V) -> V { _mm256_min_epu32(a, b) }
        fn mul_low(a: V, b: V) -> V { _mm256_mullo_epi32(a, b) }
        fn mul_wide(a: V, b: V) -> W {
            [_mm256_mul_epu32(a, b), _mm256_mul_epu32(_mm256_shuffle_epi32::<ODD>(a), _mm256_shuffle_epi32::<ODD>(b))]
        }
        fn add_wide(a: W, b: W) -> W { [_mm256_add_epi64(a[0], b[0]), _mm256_add_epi64(a[1], b[1])] }
        fn high(a: W) -> V { _mm256_blend_epi32::<0xaa>(_mm256_shuffle_epi32::<ODD>(a[0]), a[1]) }
        fn shrink_wide(a: W, bound: u32) -> W {
            let bound = _mm256_set1_epi64x(i64::from(bound) << 32);
            [_mm256_min_epu32(a[0], _mm256_sub_epi32(a[0], bound)), _mm256_min_epu32(a[1], _mm256_sub_epi32(a[1], bound))]
        }
        fn montgomery(a: W, n: V, inverse: V) -> V {
            let even = _mm256_sub_epi64(a[0], _mm256_mul_epu32(_mm256_mul_epu32(a[0], inverse), n));
            Self(()).high([even, _mm256_sub_epi64(a[1], _mm256_mul_epu32(_mm256_mul_epu32(a[1], inverse), n))])
        }
        fn zip(a: V, b: V) -> (V, V) { Self(()).join_halves(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)) }
        fn unzip(a: V, b: V) -> (V, V) {
            let (a, b) = Self(()).join_halves(a, b);
            let (a, b) = (_mm256_castsi256_ps(a), _mm256_castsi256_ps(b));
            (_mm256_castps_si256(_mm256_shuffle_ps::<0x88>(a, b)), _mm256_castps_si256(_mm256_shuffle_ps::<0xdd>(a, b)))
        }
        fn pin(a: V) -> V { pinned(a) }
        fn reverse(a: V) -> V { _mm256_permutevar8x32_epi32(a, _mm256_setr_epi32(7, 6, 5, 4, 3, 2, 1, 0)) }
        fn shift_in(before: V, a: V) -> V { _mm256_alignr_epi8::<12>(a, _mm256_permute2x128_si256::<0x21>(before, a)) }
    }
}
