//! Rows of 64-bit residues, eight at a time on AVX-512 IFMA, for an odd modulus.
//!
//! A residue is cut into halves, and each half has its own weight, already reduced. So a sum of products is short
//! enough for one step of Montgomery's reduction by 2^52.

use super::rows::Rows;
use super::scalar::{Full, WordRing};
use super::tiles::Strips;
use crate::arith::modular::{Modulus, inverse_of_odd};
use crate::arith::residues::ifma::{Ifma, LANES, Octet};
use crate::arith::simd::starts;
use crate::context::Backend;

#[derive(Clone, Copy)]
pub(super) struct IfmaRows {
    pub isa: Ifma,
    pub ring: Full,
    n: u64,
    inverse: u64,
    /// 2^32, 2^52 and 2^84, each times the R of `ring`.
    shifts: [u64; 3],
}

/// For each half of a residue, its weight and that weight's bits from 52 up.
type IfmaWeight = [[u64; 2]; 2];

/// For each half, a sum at bit 0 and two at bit 52.
type HalfSums = [[Octet; 3]; 2];

impl IfmaRows {
    pub fn new(modulus: Modulus, backend: Backend) -> Option<Self> {
        let (n, ring) = (modulus.n, Full::new(modulus));
        let isa = Ifma::detect().filter(|_| backend == Backend::Avx512 && n % 2 == 1 && n >> 32 > 0)?;
        let shifts = [32, 52, 84].map(|bits| ring.raise(modulus.reduce_wide(1 << bits)));
        Some(Self { isa, ring, n, inverse: inverse_of_odd(n), shifts })
    }

    #[inline(always)]
    fn empty(&self) -> HalfSums {
        [[self.isa.splat(0); 3]; 2]
    }

    #[inline(always)]
    fn add_term(&self, sums: &mut HalfSums, a: Octet, weight: &IfmaWeight) {
        for ((sum, half), weight) in sums.iter_mut().zip([a.and(u32::MAX.into()), a.right(32)]).zip(weight) {
            let (low, top) = (self.isa.splat(weight[0]), self.isa.splat(weight[1]));
            *sum = [sum[0].add_low(half, low), sum[1].add_high(half, low), sum[2].add_low(half, top)];
        }
    }

    /// a - b, for residues.
    #[inline(always)]
    fn sub(&self, a: Octet, b: Octet) -> Octet {
        a.sub(b).add_if_less(a, b, self.isa.splat(self.n))
    }

    /// The sums divided by 2^52, as a difference of two residues.
    #[inline(always)]
    fn reduce(&self, [first, second]: HalfSums) -> [Octet; 2] {
        let (zero, low) = (self.isa.splat(0), first[0].add(second[0]));
        let high = first[1].add(first[2]).add(second[1].add(second[2])).add(low.right(52));
        let (m, top) = (zero.add_low(low, self.isa.splat(self.inverse)), self.isa.splat(self.n >> 52));
        let multiple = zero.add_high(m, self.isa.splat(self.n)).add(zero.add_low(m, top));
        [high, multiple.add(zero.add_high(m, top).left(52))]
    }

    /// out += the sums divided by 2^52, on as many lanes as `out` has.
    #[inline(always)]
    fn accumulate(&self, out: &mut [u64], sums: HalfSums) {
        let [plus, minus] = self.reduce(sums);
        if out.len() >= LANES {
            self.sub(self.isa.load(out), self.sub(minus, plus)).store(out);
        } else {
            self.sub(self.isa.load_some(out), self.sub(minus, plus)).store_some(out);
        }
    }
}

#[inline(always)]
fn weight(low: u64, high: u64) -> IfmaWeight {
    [[low, low >> 52], [high, high >> 52]]
}

impl Strips<u64> for &IfmaRows {
    const STRIP: usize = LANES;
    type Weight = IfmaWeight;

    #[inline(always)]
    fn weigh(self, a: u64) -> IfmaWeight {
        weight(self.ring.sum([[a, self.shifts[1]]]), self.ring.sum([[a, self.shifts[2]]]))
    }

    #[inline(always)]
    fn add_strip<'r>(self, out: &mut [u64], terms: impl Iterator<Item = (&'r IfmaWeight, &'r [u64])>) {
        let mut sums = self.empty();
        for (weight, row) in terms {
            self.add_term(&mut sums, self.isa.load(row), weight);
        }
        self.accumulate(out, sums);
    }
}

impl Rows<u64> for &IfmaRows {
    const CHUNK: usize = LANES;
    type Step = [IfmaWeight; 3];

    #[inline(always)]
    fn add_scaled(self, out: &mut [u64], a: &[u64], c: u64) {
        let (this, weight) = (*self, self.weigh(c));
        for (out, a) in out.chunks_mut(LANES).zip(a.chunks(LANES)) {
            let mut sums = this.empty();
            this.add_term(&mut sums, if a.len() == LANES { this.isa.load(a) } else { this.isa.load_some(a) }, &weight);
            this.accumulate(out, sums);
        }
    }

    #[inline(always)]
    fn add_rows(self, out: &mut [u64], rows: &[u64], stride: usize, weights: &[u64]) {
        let whole = out.len() / LANES * LANES;
        (&self.ring).add_rows(self.add_row_strips(out, rows, stride, weights), &rows[whole..], stride, weights);
    }

    #[inline(always)]
    fn weigh_step(self, c: [u64; 3]) -> [IfmaWeight; 3] {
        let weigh = |c| weight(c, self.ring.sum([[c, self.shifts[0]]]));
        [weigh(c[0]), weigh(c[1]), weigh(c[2])]
    }

    #[inline(always)]
    fn step(self, a: &mut [u64], b: &[u64], &weights: &[IfmaWeight; 3]) {
        let (this, mut before) = (*self, self.isa.splat(0));
        for at in starts(a.len(), LANES) {
            let (a, b, mut sums) = (&mut a[at..at + LANES], this.isa.load(&b[at..at + LANES]), this.empty());
            this.add_term(&mut sums, this.isa.load(a), &weights[0]);
            this.add_term(&mut sums, b.shift_in(before), &weights[1]);
            this.add_term(&mut sums, b, &weights[2]);
            let [plus, minus] = this.reduce(sums);
            this.sub(plus, minus).store(a);
            before = b;
        }
    }

    #[inline(always)]
    fn add_product(self, out: &mut [u64], a: &[u64], b: &[u64], from: usize) {
        self.add_tiles(out, a, b, from);
    }
}
