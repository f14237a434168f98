//! The number-theoretic transform modulo primes below 2^30, with Harvey's (2014) lazy butterflies.
//!
//! A cyclic product of `size` coefficients is: [`forward`] on each factor, [`multiply`], then [`backward`]. It
//! leaves coefficient i at place (size - i) mod size, to be multiplied by [`Prime::scale`]. The way back is the
//! transpose of the way there, so one table serves both.

mod butterflies;
#[cfg(feature = "alloc")]
pub(crate) mod convolve;

use core::ops::Range;

use super::modular::{Modulus, inverse_of_odd};
use super::simd::{Isa, Lanes, MAX_LANES, starts, with_lanes};
use crate::context::{Blank, Core, RootTable};
use crate::error::Result;

/// The least size of a transform.
pub(crate) const MIN_SIZE: usize = 4 * MAX_LANES;

/// An odd modulus below 2^31, and for transforms a prime below 2^30.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prime {
    pub p: u32,
    /// 1 / p modulo 2^32.
    pub inverse: u32,
    /// 2^64 modulo p.
    square: u32,
}

impl Prime {
    pub const fn new(p: u32) -> Self {
        Self { p, inverse: inverse_of_odd(p as u64) as u32, square: ((u64::MAX % p as u64 + 1) % p as u64) as u32 }
    }

    /// The largest transform that p has roots of unity for.
    pub const fn max_size(self) -> usize {
        1 << (self.p - 1).trailing_zeros()
    }

    /// a b / 2^32 modulo p, where one of the factors is reduced.
    #[inline]
    pub const fn montgomery(self, a: u32, b: u32) -> u32 {
        let wide = a as u64 * b as u64;
        let multiple = (wide as u32).wrapping_mul(self.inverse) as u64 * self.p as u64;
        let (difference, borrow) = ((wide >> 32) as u32).overflowing_sub((multiple >> 32) as u32);
        if borrow { difference.wrapping_add(self.p) } else { difference }
    }

    /// a 2^32 modulo p.
    #[inline]
    pub const fn raise(self, a: u32) -> u32 {
        self.montgomery(a, self.square)
    }

    /// A residue with its quotient for [`Lanes::mul_fixed`].
    #[inline]
    pub const fn fixed(self, w: u32) -> [u32; 2] {
        [w, self.raise(w).wrapping_mul(self.inverse).wrapping_neg()]
    }

    /// The factor that undoes the scaling of a product of this size, times `also`.
    #[inline]
    pub const fn scale(self, size: usize, also: u32) -> [u32; 2] {
        let reciprocal = self.p - ((self.p - 1) >> size.trailing_zeros());
        self.fixed(self.montgomery(self.raise(reciprocal), self.raise(also)))
    }

    /// The roots of unity for transforms up to `size`, in bit-reversed order, then their quotients.
    pub fn table(self, core: &Core, isa: Isa, size: usize) -> Result<RootTable<'_>> {
        core.table(self.p, size, &|table| with_lanes!(isa, |lanes| self.fill(lanes, table)))
    }

    #[inline(always)]
    fn fill<L: Lanes>(self, l: L, table: &mut [u32]) {
        let (modulus, order) = (Modulus::new(self.p.into()), u64::from(self.p - 1));
        let generator = (2..order).find(|&g| modulus.pow(g, order / 2) == order).unwrap_or(0);
        let (roots, quotients) = table.split_at_mut(table.len() / 2);
        let mut steps = [modulus.pow(generator, order / (2 * roots.len() as u64)) as u32; 32];
        for level in (1..roots.len().ilog2() as usize).rev() {
            steps[level - 1] = self.montgomery(steps[level], self.raise(steps[level]));
        }
        let p = l.splat(self.p);
        roots[0] = 1;
        for (level, &step) in steps[..roots.len().ilog2() as usize].iter().enumerate() {
            let ((known, next), step) = (roots[..2 << level].split_at_mut(1 << level), l.splat_pair(self.fixed(step)));
            for (to, from) in next.chunks_mut(L::N).zip(known.chunks(L::N)) {
                l.store_part(to, l.shrink(l.mul_fixed(l.load_part(from), step, p), p));
            }
        }
        let (raise, negated) = (l.splat_pair(self.fixed(self.raise(1))), l.splat(self.inverse.wrapping_neg()));
        for (to, from) in quotients.chunks_exact_mut(L::N).zip(roots.chunks_exact(L::N)) {
            l.store(to, l.mul_low(l.shrink(l.mul_fixed(l.load(from), raise, p), p), negated));
        }
    }
}

/// Transforms values below 4 p into a spectrum of values below 2 p. The first level would only copy a lower half
/// over an upper half of zeros, so it is left out where the caller has `repeated` that half.
pub(crate) fn forward(isa: Isa, prime: Prime, table: &[u32], data: &mut [u32], repeated: bool) {
    with_lanes!(isa, |lanes| butterflies::forward(lanes, prime, table, data, repeated));
}

/// As [`forward`], for values of which all from `used` on are zero.
pub(crate) fn forward_padded(isa: Isa, prime: Prime, table: &[u32], data: &mut [u32], used: usize) {
    let half = data.len() / 2;
    if used <= half {
        data.copy_within(..half, half);
    }
    forward(isa, prime, table, data, used <= half);
}

/// Transforms back, from and to values below 2 p.
pub(crate) fn backward(isa: Isa, prime: Prime, table: &[u32], data: &mut [u32]) {
    with_lanes!(isa, |lanes| butterflies::backward(lanes, prime, table, data));
}

/// Appends to `out` the sum of the products of one or two pairs of spectra, over this range of their values.
pub(crate) fn multiply(isa: Isa, prime: Prime, out: &mut Blank, pairs: &[[&[u64]; 2]], range: Range<usize>) {
    let part = |spectrum| &bytemuck::cast_slice::<u64, u32>(spectrum)[range.clone()];
    let (first, second) = (pairs[0].map(part), pairs.get(1).map(|pair| pair.map(part)));
    with_lanes!(isa, |lanes| multiply_on(lanes, prime, out, first, second));
}

#[inline(always)]
fn multiply_on<L: Lanes>(l: L, prime: Prime, out: &mut Blank, [a, b]: [&[u32]; 2], second: Option<[&[u32]; 2]>) {
    let (p, inverse, [c, d]) = (l.splat(prime.p), l.splat(prime.inverse), second.unwrap_or([a, b]));
    let (b, c, d, mut out) = (&b[..a.len()], &c[..a.len()], &d[..a.len()], out.cursor());
    for at in starts(a.len(), L::N) {
        let mut sum = l.mul_wide(l.load(&a[at..at + L::N]), l.load(&b[at..at + L::N]));
        if second.is_some() {
            sum = l.add_wide(sum, l.mul_wide(l.load(&c[at..at + L::N]), l.load(&d[at..at + L::N])));
        }
        out.push(&[l.lift(l.montgomery(sum, p, inverse), p)]);
    }
}
