//! Two lanes in plain Rust: the twin that tests compare every instruction set with.

use core::array::from_fn;

use super::Doubles;
use crate::arith::simd::Portable;

type D = [f64; 2];
type U = [u64; 2];

impl Doubles for Portable {
    type D = D;
    type U = U;
    const N: usize = 2;

    #[inline(always)]
    fn splat(self, a: f64) -> D {
        [a; 2]
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> D {
        [from[0], from[1]]
    }

    #[inline(always)]
    fn store(self, to: &mut [f64], a: D) {
        to[..2].copy_from_slice(&a);
    }

    #[inline(always)]
    fn load_pair(self, from: &[f64]) -> D {
        self.load(from)
    }

    #[inline(always)]
    fn add(self, a: D, b: D) -> D {
        from_fn(|i| a[i] + b[i])
    }

    #[inline(always)]
    fn sub(self, a: D, b: D) -> D {
        from_fn(|i| a[i] - b[i])
    }

    #[inline(always)]
    fn mul(self, a: D, b: D) -> D {
        from_fn(|i| a[i] * b[i])
    }

    #[inline(always)]
    fn add_mul(self, c: D, a: D, b: D) -> D {
        self.add(c, self.mul(a, b))
    }

    #[inline(always)]
    fn sub_mul(self, c: D, a: D, b: D) -> D {
        self.sub(c, self.mul(a, b))
    }

    #[inline(always)]
    fn zip(self, a: D, b: D) -> [D; 2] {
        [[a[0], b[0]], [a[1], b[1]]]
    }

    #[inline(always)]
    fn unzip(self, a: D, b: D) -> [D; 2] {
        self.zip(a, b)
    }

    #[inline(always)]
    fn to_bits(self, a: D) -> U {
        a.map(f64::to_bits)
    }

    #[inline(always)]
    fn of_bits(self, a: U) -> D {
        a.map(f64::from_bits)
    }

    #[inline(always)]
    fn load_halves(self, from: &[u32]) -> U {
        from_fn(|i| from[i].into())
    }

    #[inline(always)]
    fn store_halves(self, to: &mut [u32], a: U) {
        to[..2].copy_from_slice(&a.map(|word| word as u32));
    }

    #[inline(always)]
    fn plus(self, a: U, b: U) -> U {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn minus(self, a: U, b: U) -> U {
        from_fn(|i| a[i].wrapping_sub(b[i]))
    }

    #[inline(always)]
    fn times_halves(self, a: U, b: U) -> U {
        from_fn(|i| u64::from(a[i] as u32) * u64::from(b[i] as u32))
    }

    #[inline(always)]
    fn and(self, a: U, b: U) -> U {
        from_fn(|i| a[i] & b[i])
    }

    #[inline(always)]
    fn left(self, a: U, bits: u32) -> U {
        a.map(|word| word << bits)
    }

    #[inline(always)]
    fn right(self, a: U, bits: u32) -> U {
        a.map(|word| word >> bits)
    }

    #[inline(always)]
    fn plus_if_less(self, c: U, n: U, a: U, b: U) -> U {
        from_fn(|i| if a[i] < b[i] { c[i].wrapping_add(n[i]) } else { c[i] })
    }

    #[inline(always)]
    fn shift_in(self, before: U, a: U) -> U {
        [before[1], a[0]]
    }
}
