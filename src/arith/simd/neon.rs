//! Four lanes on NEON. Wide values are held as the first two lanes and the last two.

use core::arch::aarch64::*;

use super::{Lanes, intrinsics};

/// This file is compiled only for targets that always have NEON.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon;

type V = uint32x4_t;
type W = [uint64x2_t; 2];

impl Lanes for Neon {
    type V = V;
    type W = W;
    const N: usize = 4;

    intrinsics! {
        fn splat(a: u32) -> V { vdupq_n_u32(a) }
        fn load(from: &[u32]) -> V { vld1q_u32(from[..4].as_ptr()) }
        fn store(to: &mut [u32], a: V) { vst1q_u32(to[..4].as_mut_ptr(), a) }
        fn load_repeated(from: &[u32], count: usize) -> V {
            if count == 2 {
                let half = vld1_u32(from[..2].as_ptr());
                return vcombine_u32(half, half);
            }
            vld1q_u32(from[..4].as_ptr())
        }
        fn store_wide(to: &mut [u64], a: W) {
            vst1q_u64(to[..2].as_mut_ptr(), a[0]);
            vst1q_u64(to[2..4].as_mut_ptr(), a[1]);
        }
        fn add(a: V, b: V) -> V { vaddq_u32(a, b) }
        fn sub(a: V, b: V) -> V { vsubq_u32(a, b) }
        fn min(a: V, b: V) -> V { vminq_u32(a, b) }
        fn mul_low(a: V, b: V) -> V { vmulq_u32(a, b) }
        fn mul_wide(a: V, b: V) -> W { [vmull_u32(vget_low_u32(a), vget_low_u32(b)), vmull_high_u32(a, b)] }
        fn add_wide(a: W, b: W) -> W { [vaddq_u64(a[0], b[0]), vaddq_u64(a[1], b[1])] }
        fn high(a: W) -> V { vuzp2q_u32(vreinterpretq_u32_u64(a[0]), vreinterpretq_u32_u64(a[1])) }
        fn shrink_wide(a: W, bound: u32) -> W {
            let bound = vreinterpretq_u32_u64(vdupq_n_u64(u64::from(bound) << 32));
            a.map(|half| vreinterpretq_u64_u32(Self.shrink(vreinterpretq_u32_u64(half), bound)))
        }
        fn montgomery(a: W, n: V, inverse: V) -> V {
            let m = vmulq_u32(vuzp1q_u32(vreinterpretq_u32_u64(a[0]), vreinterpretq_u32_u64(a[1])), inverse);
            Self.high([vmlsl_u32(a[0], vget_low_u32(m), vget_low_u32(n)), vmlsl_high_u32(a[1], m, n)])
        }
        fn zip(a: V, b: V) -> (V, V) { (vzip1q_u32(a, b), vzip2q_u32(a, b)) }
        fn unzip(a: V, b: V) -> (V, V) { (vuzp1q_u32(a, b), vuzp2q_u32(a, b)) }
        fn reverse(a: V) -> V {
            let swapped = vrev64q_u32(a);
            vextq_u32::<2>(swapped, swapped)
        }
        fn shift_in(before: V, a: V) -> V { vextq_u32::<3>(before, a) }
    }
}
