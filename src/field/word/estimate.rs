//! Rows of 64-bit residues across vector lanes, for any modulus. A sum is known by its low word, in integers, and by
//! an estimate of its quotient, in doubles.
//!
//! A residue is cut into halves, and each half has its own weight, already reduced. So a quotient has under 41 bits,
//! and the estimate is near enough in any rounding mode. Below 2^50, Euclid's step stays in doubles, where a fused
//! multiply-add gives the error of each product exactly.

use super::rows::Rows;
use super::scalar::{Full, WordRing};
use super::tiles::Strips;
use crate::arith::modular::Modulus;
use crate::arith::simd::doubles::{Doubles, ROUNDER};
use crate::arith::simd::starts;

/// Moduli of up to this many bits fit a double with room for a sum of three.
const SHORT: u32 = 50;

/// Adding this to a double below 2^48 leaves three bits after the point.
const POINT: f64 = ROUNDER / 8.0;

/// The residue of the number whose low word is `low`. `estimate` is within 1/4 of its quotient by n, and below 2^48.
#[inline(always)]
pub(super) fn reduced<L: Doubles>(l: L, low: L::U, estimate: L::D, n: L::U) -> L::U {
    // The estimate plus a half, with three bits after the point.
    let fixed = l.to_bits(l.add(estimate, l.splat(POINT + 0.5)));
    let low = l.plus(low, l.times(l.word(POINT.to_bits() >> 3), n));
    let rest = l.minus(low, l.times(l.right(fixed, 3), n));
    // The rest lies between -n and n, and those three bits tell a large one from a negative one.
    l.plus_if_less(rest, n, l.left(fixed, 61), rest)
}

#[derive(Clone, Copy)]
pub(super) struct Estimates {
    pub ring: Full,
    n: u64,
    /// 2^32 times the R of `ring`.
    shift: u64,
    /// Residues that reach the sign bit lose this many bits on their way to a double.
    lost: u32,
    /// 2^`lost` / n.
    reciprocal: f64,
}

impl Estimates {
    pub fn new(modulus: Modulus) -> Self {
        let (n, ring, lost) = (modulus.n, Full::new(modulus), (modulus.n >> 63) as u32);
        Self { ring, n, shift: ring.raise(modulus.reduce(1 << 32)), lost, reciprocal: f64::from(1 << lost) / n as f64 }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Estimated<'a, L>(pub L, pub &'a Estimates);

/// For each half of a residue, its weight and that divided by n. In a short step the residue is whole, and its weight is the
/// bits of a double from -n/2 to n/2.
type Weight = [(u64, f64); 2];

/// The halves of residues, as words and as doubles. The low one still has the high one above it.
type Halves<L> = [(<L as Doubles>::U, <L as Doubles>::D); 2];

/// The low word of a sum, in parts at bit 0 and at bit 32, and the estimate.
type EstimatedSum<L> = ([<L as Doubles>::U; 2], <L as Doubles>::D);

impl<L: Doubles> Estimated<'_, L> {
    #[inline(always)]
    fn halves(self, a: L::U) -> Halves<L> {
        let (l, high) = (self.0, self.0.right(a, 32));
        [(a, l.to_double(l.and(a, l.word(u32::MAX.into())))), (high, l.to_double(high))]
    }

    #[inline(always)]
    fn empty(self) -> EstimatedSum<L> {
        ([self.0.word(0); 2], self.0.splat(0.0))
    }

    #[inline(always)]
    fn add_term(self, (words, estimate): &mut EstimatedSum<L>, a: Halves<L>, weight: &Weight) {
        let l = self.0;
        for ((word, double), (weight, fraction)) in [(a[0], weight[0]), (a[1], weight[1])] {
            words[0] = l.plus(words[0], l.times_halves(word, l.word(weight)));
            words[1] = l.plus(words[1], l.times_halves(word, l.word(weight >> 32)));
            *estimate = l.add_mul(*estimate, double, l.splat(fraction));
        }
    }

    #[inline(always)]
    fn reduce(self, (words, estimate): EstimatedSum<L>) -> L::U {
        reduced(self.0, self.0.plus(words[0], self.0.left(words[1], 32)), estimate, self.0.word(self.1.n))
    }

    /// For a short modulus: an integer that is congruent to a times the weight, and less than 1.3 n in magnitude.
    #[inline(always)]
    fn short_product(self, a: L::D, &[(weight, fraction), _]: &Weight) -> L::D {
        let (l, rounder) = (self.0, self.0.splat(ROUNDER));
        let (weight, n) = (l.splat(f64::from_bits(weight)), l.splat(self.1.n as f64));
        let (high, quotient) = (l.mul(a, weight), l.sub(l.add_mul(rounder, a, l.splat(fraction)), rounder));
        l.sub(l.sub_mul(high, quotient, n), l.sub_mul(high, a, weight))
    }

    /// [`Rows::step`] for a short modulus.
    #[inline(always)]
    fn short_step(self, a: &mut [u64], b: &[u64], weights: &[Weight; 3]) {
        let (l, n, zero) = (self.0, self.1.n, self.0.word(ROUNDER.to_bits()));
        let mut before = l.word(0);
        for at in starts(a.len(), L::N) {
            let (a, b) = (&mut a[at..at + L::N], l.to_double(l.load_words(&b[at..at + L::N])));
            let (own, lower) = (l.to_double(l.load_words(a)), l.of_bits(l.shift_in(before, l.to_bits(b))));
            let sum = l.add(self.short_product(own, &weights[0]), self.short_product(b, &weights[2]));
            let sum = l.add(sum, self.short_product(lower, &weights[1]));
            // Cutting off the three bits rounds alike in every mode, and leaves a rest between -n and n.
            let fixed = l.to_bits(l.add_mul(l.splat(POINT + 0.5), sum, l.splat(self.1.reciprocal)));
            let quotient = l.sub(l.of_bits(l.and(fixed, l.word(!7))), l.splat(POINT));
            let rest = l.to_bits(l.add(l.sub_mul(sum, quotient, l.splat(n as f64)), l.splat(ROUNDER)));
            l.store_words(a, l.minus_modulo(rest, zero, l.word(n)));
            before = l.to_bits(b);
        }
    }

    /// out += the sum, on as many lanes as `out` has.
    #[inline(always)]
    fn accumulate(self, out: &mut [u64], sum: EstimatedSum<L>) {
        let (l, n) = (self.0, self.0.word(self.1.n));
        l.store_words(out, l.minus_modulo(l.load_words(out), l.minus(n, self.reduce(sum)), n));
    }
}

impl<L: Doubles> Strips<u64> for Estimated<'_, L> {
    const STRIP: usize = L::N;
    type Weight = Weight;

    #[inline(always)]
    fn weigh(self, a: u64) -> Weight {
        let Estimates { ring, shift, lost, reciprocal, .. } = self.1;
        let high = ring.sum([[a, *shift]]);
        [(a, (a >> lost) as i64 as f64 * reciprocal), (high, (high >> lost) as i64 as f64 * reciprocal)]
    }

    #[inline(always)]
    fn add_strip<'r>(self, out: &mut [u64], terms: impl Iterator<Item = (&'r Weight, &'r [u64])>) {
        let mut sum = self.empty();
        for (weight, row) in terms {
            self.add_term(&mut sum, self.halves(self.0.load_words(&row[..L::N])), weight);
        }
        self.accumulate(out, sum);
    }
}

impl<L: Doubles> Rows<u64> for Estimated<'_, L> {
    const CHUNK: usize = L::N;
    type Step = [Weight; 3];

    #[inline(always)]
    fn add_scaled(self, out: &mut [u64], a: &[u64], c: u64) {
        let weight = self.weigh(c);
        for (out, a) in out.chunks_mut(L::N).zip(a.chunks(L::N)) {
            let mut sum = self.empty();
            self.add_term(&mut sum, self.halves(self.0.load_words(a)), &weight);
            self.accumulate(out, sum);
        }
    }

    #[inline(always)]
    fn add_rows(self, out: &mut [u64], rows: &[u64], stride: usize, weights: &[u64]) {
        let whole = out.len() / L::N * L::N;
        (&self.1.ring).add_rows(self.add_row_strips(out, rows, stride, weights), &rows[whole..], stride, weights);
    }

    #[inline(always)]
    fn weigh_step(self, c: [u64; 3]) -> [Weight; 3] {
        let Estimates { n, reciprocal, .. } = *self.1;
        if n >> SHORT == 0 {
            let balanced = c.map(|c| (c as i64 - if c > n / 2 { n as i64 } else { 0 }) as f64);
            return balanced.map(|c| [(c.to_bits(), c * reciprocal); 2]);
        }
        [self.weigh(c[0]), self.weigh(c[1]), self.weigh(c[2])]
    }

    #[inline(always)]
    fn step(self, a: &mut [u64], b: &[u64], &weights: &[Weight; 3]) {
        let (estimates, b) = (*self.1, &b[..a.len()]);
        let (l, this, mut before) = (self.0, Estimated(self.0, &estimates), self.0.word(0));
        if estimates.n >> SHORT == 0 {
            return this.short_step(a, b, &weights);
        }
        for at in starts(a.len(), L::N) {
            let (a, b, mut sum) = (&mut a[at..at + L::N], l.load_words(&b[at..at + L::N]), self.empty());
            self.add_term(&mut sum, self.halves(l.load_words(a)), &weights[0]);
            self.add_term(&mut sum, self.halves(b), &weights[2]);
            self.add_term(&mut sum, self.halves(l.shift_in(before, b)), &weights[1]);
            l.store_words(a, this.reduce(sum));
            before = b;
        }
    }

    #[inline(always)]
    fn add_product(self, out: &mut [u64], a: &[u64], b: &[u64], from: usize) {
        self.add_tiles(out, a, b, from);
    }
}
