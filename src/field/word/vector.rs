//! Rows of residues across vector lanes, for an odd modulus below 2^31.

use super::rows::Rows;
use super::tiles::{Strips, TILE};
use crate::arith::ntt::Prime;
use crate::arith::simd::{Lanes, starts};

/// A modulus, with what delayed reduction needs.
#[derive(Clone, Copy)]
pub(super) struct Narrow {
    pub prime: Prime,
    /// The greatest multiple of the modulus up to 2^31. Sums stay below 2^32 times this.
    bound: u32,
    /// How many products may be added to such a sum before it is brought back.
    batch: usize,
    /// 2^32, for `mul_fixed`.
    range: [u32; 2],
}

impl Narrow {
    pub fn new(n: u64) -> Option<Self> {
        let prime = (n % 2 == 1 && n >> 31 == 0).then(|| Prime::new(n as u32))?;
        let bound = (1 << 31) / prime.p * prime.p;
        let batch = ((u64::from(bound) << 32) / (n * n)).min(TILE as u64) as usize;
        Some(Self { prime, bound, batch, range: prime.fixed(prime.raise(1)) })
    }
}

#[derive(Clone, Copy)]
pub(super) struct NarrowRows<'a, L>(pub L, pub &'a Narrow);

impl<L: Lanes> NarrowRows<'_, L> {
    /// `out` + `a`, where `a` is below twice the modulus, on as many lanes as `out` has.
    #[inline(always)]
    fn accumulate(self, out: &mut [u32], a: L::V) {
        let (l, n) = (self.0, self.0.splat(self.1.prime.p));
        if out.len() >= L::N {
            l.store(out, l.shrink(l.add(l.load(out), l.shrink(a, n)), n));
        } else {
            l.store_part(out, l.shrink(l.add(l.load_part(out), l.shrink(a, n)), n));
        }
    }

    /// `Rows::step`. Three products of `IS_LARGE` residues are too much for one reduction.
    #[inline(always)]
    fn step_rows<const IS_LARGE: bool>(self, a: &mut [u32], b: &[u32], c: [L::V; 3]) {
        let (l, Prime { p, inverse, .. }, b) = (self.0, self.1.prime, &b[..a.len()]);
        let (n, inverse, mut before) = (l.splat(p), l.splat(inverse), l.splat(0));
        for at in starts(a.len(), L::N) {
            let (a, b) = (&mut a[at..at + L::N], l.load(&b[at..at + L::N]));
            let sum = l.add_wide(l.mul_wide(l.load(a), c[0]), l.mul_wide(b, c[2]));
            let sum = l.add_wide(sum, l.mul_wide(l.shift_in(before, b), c[1]));
            let sum = if IS_LARGE { l.shrink_wide(sum, p) } else { sum };
            l.store(a, l.lift(l.montgomery(sum, n, inverse), n));
            before = b;
        }
    }

    /// out += the sum of each weight times its row, on up to `WIDTH` vectors of outputs. The rows are that wide.
    #[inline(always)]
    fn add_vectors<'r, const WIDTH: usize>(self, out: &mut [u32], terms: impl Iterator<Item = (&'r u32, &'r [u32])>) {
        let Self(l, ring) = self;
        let mut sums = [l.mul_wide(l.splat(0), l.splat(0)); WIDTH];
        let mut left = ring.batch;
        for (&a, row) in terms {
            for (index, sum) in sums.iter_mut().enumerate() {
                *sum = l.add_wide(*sum, l.mul_wide(l.splat(a), l.load(&row[index * L::N..])));
            }
            left -= 1;
            if left == 0 {
                left = ring.batch;
                for sum in &mut sums {
                    *sum = l.shrink_wide(*sum, ring.bound);
                }
            }
        }
        let (n, inverse, range) = (l.splat(ring.prime.p), l.splat(ring.prime.inverse), l.splat_pair(ring.range));
        for (out, sum) in out.chunks_mut(L::N).zip(sums) {
            let divided = l.add(l.montgomery(l.shrink_wide(sum, ring.bound), n, inverse), n);
            self.accumulate(out, l.mul_fixed(divided, range, n));
        }
    }
}

impl<L: Lanes> Strips<u32> for NarrowRows<'_, L> {
    const STRIP: usize = 2 * L::N;
    type Weight = u32;

    #[inline(always)]
    fn weigh(self, a: u32) -> u32 {
        a
    }

    #[inline(always)]
    fn add_strip<'r>(self, out: &mut [u32], terms: impl Iterator<Item = (&'r u32, &'r [u32])>) {
        if out.len() > L::N { self.add_vectors::<2>(out, terms) } else { self.add_vectors::<1>(out, terms) }
    }
}

impl<L: Lanes> Rows<u32> for NarrowRows<'_, L> {
    const CHUNK: usize = L::N;
    type Step = [L::V; 3];

    #[inline(always)]
    fn add_scaled(self, out: &mut [u32], a: &[u32], c: u32) {
        let Self(l, ring) = self;
        let (n, c, whole) = (l.splat(ring.prime.p), l.splat_pair(ring.prime.fixed(c)), a.len() / L::N * L::N);
        for at in starts(a.len(), L::N) {
            self.accumulate(&mut out[at..at + L::N], l.mul_fixed(l.load(&a[at..at + L::N]), c, n));
        }
        if whole < a.len() {
            self.accumulate(&mut out[whole..a.len()], l.mul_fixed(l.load_part(&a[whole..]), c, n));
        }
    }

    #[inline(always)]
    fn add_rows(self, out: &mut [u32], rows: &[u32], stride: usize, weights: &[u32]) {
        let (whole, rest) = (out.len() / Self::STRIP * Self::STRIP, self.add_row_strips(out, rows, stride, weights));
        for (&weight, row) in weights.iter().zip(rows[whole..].chunks(stride)) {
            self.add_scaled(rest, &row[..rest.len()], weight);
        }
    }

    #[inline(always)]
    fn weigh_step(self, c: [u32; 3]) -> [L::V; 3] {
        [self.0.splat(c[0]), self.0.splat(c[1]), self.0.splat(c[2])]
    }

    #[inline(always)]
    fn step(self, a: &mut [u32], b: &[u32], &c: &[L::V; 3]) {
        if self.1.prime.p > u32::MAX / 3 { self.step_rows::<true>(a, b, c) } else { self.step_rows::<false>(a, b, c) }
    }

    #[inline(always)]
    fn add_product(self, out: &mut [u32], a: &[u32], b: &[u32], from: usize) {
        self.add_tiles(out, a, b, from);
    }
}
