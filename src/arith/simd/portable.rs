//! Four lanes in plain Rust: the twin that tests compare every instruction set with.

use super::Lanes;

/// `array::from_fn`, with nothing for the compiler to inline or unroll.
macro_rules! each {
    (|$i:ident| $lane:expr) => {
        [
            {
                let $i: usize = 0;
                $lane
            },
            {
                let $i: usize = 1;
                $lane
            },
            {
                let $i: usize = 2;
                $lane
            },
            {
                let $i: usize = 3;
                $lane
            },
        ]
    };
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Portable;

type V = [u32; 4];
type W = [u64; 4];

impl Lanes for Portable {
    type V = V;
    type W = W;
    const N: usize = 4;

    #[inline(always)]
    fn splat(self, a: u32) -> V {
        [a; 4]
    }

    #[inline(always)]
    fn load(self, from: &[u32]) -> V {
        self.load_repeated(from, 4)
    }

    #[inline(always)]
    fn store(self, to: &mut [u32], a: V) {
        to[..4].copy_from_slice(&a);
    }

    #[inline(always)]
    fn load_repeated(self, from: &[u32], count: usize) -> V {
        let from = &from[..count];
        each!(|i| from[i % count])
    }

    #[inline(always)]
    fn store_wide(self, to: &mut [u64], a: W) {
        to[..4].copy_from_slice(&a);
    }

    #[inline(always)]
    fn add(self, a: V, b: V) -> V {
        each!(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn sub(self, a: V, b: V) -> V {
        each!(|i| a[i].wrapping_sub(b[i]))
    }

    #[inline(always)]
    fn min(self, a: V, b: V) -> V {
        each!(|i| a[i].min(b[i]))
    }

    #[inline(always)]
    fn mul_low(self, a: V, b: V) -> V {
        each!(|i| a[i].wrapping_mul(b[i]))
    }

    #[inline(always)]
    fn mul_wide(self, a: V, b: V) -> W {
        each!(|i| u64::from(a[i]) * u64::from(b[i]))
    }

    #[inline(always)]
    fn add_wide(self, a: W, b: W) -> W {
        each!(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn high(self, a: W) -> V {
        each!(|i| (a[i] >> 32) as u32)
    }

    #[inline(always)]
    fn shrink_wide(self, a: W, bound: u32) -> W {
        each!(|i| a[i].min(a[i].wrapping_sub(u64::from(bound) << 32)))
    }

    #[inline(always)]
    fn montgomery(self, a: W, n: V, inverse: V) -> V {
        self.sub(self.high(a), self.mul_high(self.mul_low(each!(|i| a[i] as u32), inverse), n))
    }

    #[inline(always)]
    fn zip(self, a: V, b: V) -> (V, V) {
        ([a[0], b[0], a[1], b[1]], [a[2], b[2], a[3], b[3]])
    }

    #[inline(always)]
    fn unzip(self, a: V, b: V) -> (V, V) {
        ([a[0], a[2], b[0], b[2]], [a[1], a[3], b[1], b[3]])
    }

    #[inline(always)]
    fn reverse(self, a: V) -> V {
        [a[3], a[2], a[1], a[0]]
    }

    #[inline(always)]
    fn shift_in(self, before: V, a: V) -> V {
        [before[3], a[0], a[1], a[2]]
    }
}
