//! Two lanes on NEON.

use core::arch::aarch64::*;

use super::Doubles;
use crate::arith::simd::intrinsics;
use crate::arith::simd::neon::Neon;

type D = float64x2_t;
type U = uint64x2_t;

impl Doubles for Neon {
    type D = D;
    type U = U;
    const N: usize = 2;

    intrinsics! {
        fn splat(a: f64) -> D { vdupq_n_f64(a) }
        fn load(from: &[f64]) -> D { vld1q_f64(from[..2].as_ptr()) }
        fn store(to: &mut [f64], a: D) { vst1q_f64(to[..2].as_mut_ptr(), a) }
        fn load_pair(from: &[f64]) -> D { vld1q_f64(from[..2].as_ptr()) }
        fn add(a: D, b: D) -> D { vaddq_f64(a, b) }
        fn sub(a: D, b: D) -> D { vsubq_f64(a, b) }
        fn mul(a: D, b: D) -> D { vmulq_f64(a, b) }
        fn add_mul(c: D, a: D, b: D) -> D { vfmaq_f64(c, a, b) }
        fn sub_mul(c: D, a: D, b: D) -> D { vfmsq_f64(c, a, b) }
        fn zip(a: D, b: D) -> [D; 2] { [vzip1q_f64(a, b), vzip2q_f64(a, b)] }
        fn unzip(a: D, b: D) -> [D; 2] { [vuzp1q_f64(a, b), vuzp2q_f64(a, b)] }
        fn to_bits(a: D) -> U { vreinterpretq_u64_f64(a) }
        fn of_bits(a: U) -> D { vreinterpretq_f64_u64(a) }
        fn load_halves(from: &[u32]) -> U { vmovl_u32(vld1_u32(from[..2].as_ptr())) }
        fn store_halves(to: &mut [u32], a: U) { vst1_u32(to[..2].as_mut_ptr(), vmovn_u64(a)) }
        fn plus(a: U, b: U) -> U { vaddq_u64(a, b) }
        fn minus(a: U, b: U) -> U { vsubq_u64(a, b) }
        fn times_halves(a: U, b: U) -> U { vmull_u32(vmovn_u64(a), vmovn_u64(b)) }
        fn and(a: U, b: U) -> U { vandq_u64(a, b) }
        fn left(a: U, bits: u32) -> U { vshlq_u64(a, vdupq_n_s64(bits.into())) }
        fn right(a: U, bits: u32) -> U { vshlq_u64(a, vdupq_n_s64(-i64::from(bits))) }
        fn plus_if_less(c: U, n: U, a: U, b: U) -> U { vaddq_u64(c, vandq_u64(n, vcltq_u64(a, b))) }
        fn shift_in(before: U, a: U) -> U { vextq_u64::<1>(before, a) }
    }
}
