//! PMULL and table look-ups.

#![allow(unsafe_code)]

use core::arch::aarch64::*;

use super::Carryless;
use super::bytes::{Bytes, nibble_tables};

/// Methods that are each one expression in NEON, which every hosted AArch64 processor has.
macro_rules! instructions {
    ($(fn $name:ident ($($argument:ident: $type:ty),*) $(-> $output:ty)? $body:block)+) => {
        $(#[inline(always)]
        fn $name(self, $($argument: $type),*) $(-> $output)? {
            // SAFETY: `self` proves the features, and every pointer comes from a slice cut to the size accessed.
            unsafe { $body }
        })+
    };
}

/// Proves that the processor has PMULL.
#[derive(Clone, Copy)]
pub(crate) struct Pmull(());

impl Pmull {
    pub fn detect() -> Option<Self> {
        // The feature covers both AES and PMULL.
        cpufeatures::new!(features, "aes");
        features::get().then_some(Self(()))
    }
}

#[inline]
#[target_feature(enable = "aes")]
fn multiply(a: u64, b: u64) -> u128 {
    vmull_p64(a, b)
}

impl Carryless for Pmull {
    type Vector = uint64x2_t;
    const WORDS: usize = 2;

    #[inline(always)]
    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        #[target_feature(enable = "aes")]
        fn run<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: `detect` made `self`, so the processor has the feature.
        unsafe { run(work) }
    }

    #[inline(always)]
    fn product<const WHICH: i32>(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        // SAFETY: `self` proves the features.
        unsafe {
            let a = if WHICH & 1 == 0 { vgetq_lane_u64::<0>(a) } else { vgetq_lane_u64::<1>(a) };
            let b = if WHICH >> 4 == 0 { vgetq_lane_u64::<0>(b) } else { vgetq_lane_u64::<1>(b) };
            core::mem::transmute::<u128, uint64x2_t>(multiply(a, b))
        }
    }

    instructions! {
        fn mul(a: u64, b: u64) -> u128 { multiply(a, b) }
        fn load(words: &[u64]) -> uint64x2_t { vld1q_u64(words[..2].as_ptr()) }
        fn store(words: &mut [u64], a: uint64x2_t) { vst1q_u64(words[..2].as_mut_ptr(), a) }
        fn splat(low: u64, high: u64) -> uint64x2_t { vcombine_u64(vcreate_u64(low), vcreate_u64(high)) }
        fn xor(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { veorq_u64(a, b) }
        fn and(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vandq_u64(a, b) }
        fn lows(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vzip1q_u64(a, b) }
        fn highs(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vzip2q_u64(a, b) }
        fn shift_in(below: uint64x2_t, a: uint64x2_t) -> uint64x2_t { vextq_u64::<1>(below, a) }
    }
}

/// A map as two tables of half bytes.
#[derive(Clone, Copy)]
pub(crate) struct TableLookup;

impl Bytes for TableLookup {
    type Vector = uint8x16_t;
    type Map = [[u8; 16]; 2];
    const BYTES: usize = 16;

    fn map(images: [u8; 8]) -> Self::Map {
        nibble_tables(images)
    }

    fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }

    instructions! {
        fn load(bytes: &[u8]) -> uint8x16_t { vld1q_u8(bytes[..16].as_ptr()) }
        fn store(bytes: &mut [u8], a: uint8x16_t) { vst1q_u8(bytes[..16].as_mut_ptr(), a) }
        fn add_image(sum: uint8x16_t, map: &Self::Map, a: uint8x16_t) -> uint8x16_t {
            let low = vqtbl1q_u8(vld1q_u8(map[0].as_ptr()), vandq_u8(a, vdupq_n_u8(15)));
            veorq_u8(sum, veorq_u8(low, vqtbl1q_u8(vld1q_u8(map[1].as_ptr()), vshrq_n_u8::<4>(a))))
        }
    }
}
