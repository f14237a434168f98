//! A resultant in each vector lane, by Euclid's steps in lockstep. The lanes may be primes, or points.
//!
//! No step inverts, and the account of the scalings is that of `dense/resultant.rs`. A lane whose leading coefficient
//! vanishes while the others' do not gets the denominator 0, and is left to the caller.

use super::ntt::Prime;
use super::simd::{Isa, Lanes, MAX_LANES, with_lanes};
use crate::context::{Buf, Core};
use crate::error::Result;

/// The greatest degree of the shorter operand for which this beats a vector along each polynomial.
pub(crate) const LOCKSTEP_DEGREE: usize = 1536;

/// Marks a value that is left to the caller.
pub(crate) const LEFT_OUT: u32 = u32::MAX;

/// Odd primes below 2^31: one for each problem, all below 2^30, or one for them all.
pub(crate) type Moduli<'a> = &'a [u32];

/// Residues in Montgomery's form, modulo a prime in each lane.
#[derive(Clone, Copy)]
struct Residues<L: Lanes> {
    l: L,
    p: L::V,
    inverse: L::V,
    /// 2^64, and 2^32, which stands for 1.
    square: L::V,
    one: L::V,
    /// The prime of every lane if that is past 2^30, and else a bound that no sum reaches.
    bound: u32,
}

impl<L: Lanes> Residues<L> {
    #[inline(always)]
    fn new(l: L, primes: &[u32; MAX_LANES]) -> Self {
        let mut words = [[0; MAX_LANES]; 2];
        let mut prime = Prime::new(primes[0]);
        for (lane, &p) in primes[..L::N].iter().enumerate() {
            let [inverses, squares] = &mut words;
            prime = if prime.p == p { prime } else { Prime::new(p) };
            (inverses[lane], squares[lane]) = (prime.inverse, prime.raise(prime.raise(1)));
        }
        let (p, inverse, square) = (l.load(primes), l.load(&words[0]), l.load(&words[1]));
        let bound = if primes[0] >> 30 == 0 { 1 << 31 } else { primes[0] };
        let this = Self { l, p, inverse, square, one: square, bound };
        Self { one: this.mul(square, l.splat(1)), ..this }
    }

    #[inline(always)]
    fn reduce(self, wide: L::W) -> L::V {
        self.l.lift(self.l.montgomery_each(wide, self.p, self.inverse), self.p)
    }

    #[inline(always)]
    fn mul(self, a: L::V, b: L::V) -> L::V {
        self.reduce(self.l.mul_wide(a, b))
    }

    #[inline(always)]
    fn two(self, [a, b]: [L::V; 2], [c, d]: [L::V; 2]) -> L::W {
        self.l.add_wide(self.l.mul_wide(a, b), self.l.mul_wide(c, d))
    }

    #[inline(always)]
    fn neg(self, a: L::V) -> L::V {
        self.l.lift(self.l.sub(self.l.splat(0), a), self.p)
    }

    #[inline(always)]
    fn is_zero(a: &L::V) -> bool {
        bytemuck::cast_slice::<_, u32>(core::slice::from_ref(a)).iter().fold(0, |any, word| any | word) == 0
    }

    /// a base^exponent.
    #[inline(always)]
    fn times_power(self, mut a: L::V, mut base: L::V, mut exponent: usize) -> L::V {
        while exponent > 1 {
            if exponent & 1 == 1 {
                a = self.mul(a, base);
            }
            (base, exponent) = (self.mul(base, base), exponent / 2);
        }
        if exponent == 1 { self.mul(a, base) } else { a }
    }

    /// Fermat's a^(p - 2), in which each lane picks its own factors.
    #[inline(always)]
    fn invert(self, mut a: L::V) -> L::V {
        let (l, mut power) = (self.l, self.one);
        let mut exponent = l.sub(self.p, l.splat(2));
        for _ in 0..31 {
            let half = l.mul_high(exponent, l.splat(1 << 31));
            let bit = l.sub(exponent, l.add(half, half));
            power = self.mul(power, l.add(self.one, l.mul_low(bit, l.sub(a, self.one))));
            (a, exponent) = (self.mul(a, a), half);
        }
        power
    }

    /// Turns the first rows of `a` into its pseudo-remainder by `b`, and returns the constant that it was scaled by.
    #[inline(always)]
    fn step(self, core: &Core, a: &mut [L::V], b: &[L::V]) -> Result<L::V> {
        let (l, n, len) = (self.l, b.len() - 1, a.len());
        let lead = b[n];
        if a.len() == n + 2 {
            let (c, minus) = (self.mul(lead, lead), self.neg(lead));
            let (q1, q0) = (self.mul(a[n + 1], minus), self.reduce(self.two([a[n + 1], b[n - 1]], [a[n], minus])));
            let (a, mut before) = (&mut a[..n], l.splat(0));
            for at in 0..n {
                // Three products are below 2^32 p for a prime below 2^30, and below twice that for any.
                let sum = l.add_wide(self.two([a[at], c], [b[at], q0]), l.mul_wide(before, q1));
                (a[at], before) = (self.reduce(l.shrink_wide(sum, self.bound)), b[at]);
            }
            return Ok(c);
        }
        // A row is scaled only as it comes under the divisor. The first round always scales, to mark a lead that is zero.
        let mut scale = self.one;
        for shift in (0..a.len() - n).rev() {
            core.pace(shift)?;
            let (top, window) = (self.neg(a[shift + n]), &mut a[shift..shift + n]);
            window[0] = self.mul(window[0], scale);
            if shift + n + 1 < len && Self::is_zero(&top) {
                continue;
            }
            scale = self.mul(scale, lead);
            for at in 0..n {
                window[at] = self.reduce(self.two([window[at], lead], [b[at], top]));
            }
        }
        Ok(scale)
    }

    /// The resultant as a numerator and a denominator. `a` is no shorter than `b`, which is no constant.
    #[inline(always)]
    fn eliminate<'a>(self, core: &Core, mut a: &'a mut [L::V], mut b: &'a mut [L::V]) -> Result<[L::V; 2]> {
        let (mut above, mut below, mut scale, mut is_negative) = (self.one, self.one, self.one, false);
        while b.len() > 1 {
            let (m, n) = (a.len() - 1, b.len() - 1);
            core.pace(16 * n + 15)?;
            scale = self.mul(scale, self.step(core, a, b)?);
            let Some(k) = (0..n).rfind(|&k| !Self::is_zero(&a[k])) else {
                return Ok([self.l.splat(0), scale]);
            };
            (above, below) = (self.times_power(above, b[n], m - k), self.times_power(below, scale, n - k));
            is_negative ^= m & n & 1 == 1;
            (a, b) = (b, &mut a[..=k]);
        }
        above = self.times_power(above, b[0], a.len() - 1);
        Ok([if is_negative { self.neg(above) } else { above }, below])
    }
}

/// Sylvester's determinants for degrees m >= n >= 1. `rows` holds a row for each coefficient of the one operand and
/// then of the other, from the constant term up, with a residue for each problem. A value may be [`LEFT_OUT`].
pub(crate) fn resultants(core: &Core, out: &mut [u32], rows: &[&[u32]], m: usize, moduli: Moduli) -> Result<()> {
    let mut work = Buf::filled(core, (rows.len() + 1) * MAX_LANES + 3 * out.len().next_multiple_of(MAX_LANES), 0)?;
    with_lanes!(Isa::of(core), |lanes| on_lanes(lanes, core, out, (rows, m), moduli, &mut work))
}

#[inline(always)]
fn on_lanes<L: Lanes>(
    l: L,
    core: &Core,
    out: &mut [u32],
    (rows, m): (&[&[u32]], usize),
    moduli: Moduli,
    work: &mut [u32],
) -> Result<()> {
    let (_, work, _) = bytemuck::pod_align_to_mut::<u32, L::V>(work);
    let (operands, fractions) = work.split_at_mut(rows.len());
    let (is_shared, mut primes) = (moduli.len() == 1, [moduli[0]; MAX_LANES]);
    let (mut ring, blocks) = (Residues::new(l, &primes), out.len().div_ceil(L::N));
    // With one prime, all the denominators share an inversion.
    let mut product = ring.one;
    for block in 0..blocks {
        core.poll()?;
        let (start, mut spare) = (block * L::N, [0; MAX_LANES]);
        let count = L::N.min(out.len() - start);
        if !is_shared {
            (0..L::N).for_each(|lane| primes[lane] = moduli[start + lane.min(count - 1)]);
            ring = Residues::new(l, &primes);
        }
        for at in 0..rows.len() {
            // Spare lanes repeat the last problem, so that they keep in step.
            let row = if count < L::N {
                (0..L::N).for_each(|lane| spare[lane] = rows[at][start + lane.min(count - 1)]);
                &spare[..]
            } else {
                &rows[at][start..]
            };
            operands[at] = ring.mul(l.load(row), ring.square);
        }
        let (a, b) = operands.split_at_mut(m + 1);
        let [above, below] = ring.eliminate(core, a, b)?;
        // All ones in the lanes that are left out, where the denominator becomes a unit.
        let lost = l.sub(l.min(below, l.splat(1)), l.splat(1));
        let below = l.sub(below, lost);
        let factor = if is_shared { product } else { ring.mul(ring.invert(below), l.splat(1)) };
        fractions[3 * block..][..3].copy_from_slice(&[ring.mul(above, factor), below, lost]);
        product = ring.mul(product, below);
    }
    let mut inverse = if is_shared { ring.mul(ring.invert(product), l.splat(1)) } else { product };
    for block in (0..blocks).rev() {
        let (mut value, lost) = (fractions[3 * block], fractions[3 * block + 2]);
        if is_shared {
            (value, inverse) = (ring.mul(value, inverse), ring.mul(inverse, fractions[3 * block + 1]));
        }
        l.store_part(&mut out[block * L::N..], l.add(l.sub(value, l.min(value, lost)), lost));
    }
    Ok(())
}
