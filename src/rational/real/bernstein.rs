//! A polynomial on an interval in Bernstein's basis, in fixed point with a bound on the error.
//!
//! De Casteljau's halving takes only means, so errors never grow, and a bias that is added to every coefficient stays
//! as it is. Coefficients are therefore natural numbers. Their digits of 32 bits lie in words, one plane for each
//! digit, so 32 rounds of sums run on vector lanes with no carry, and the 32 halvings then drop one digit.

use super::value::{Interval, Value, shifted};
use crate::arith::int::Int;
use crate::arith::nat;
use crate::arith::simd::doubles::{Doubles, MAX_DOUBLES};
use crate::arith::simd::{Isa, with_lanes};
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::IntPoly;
use crate::text::limits;

const DIGIT: usize = 32;
const MASK: u64 = (1 << DIGIT) - 1;
/// The bias, in the top digit.
const BIAS: u64 = 1 << (DIGIT - 1);

pub(super) struct Bernstein<'c> {
    /// A row of `stride` words for each digit, the lowest first.
    planes: Buf<'c, u64>,
    stride: usize,
    /// The number of coefficients.
    pub len: usize,
    /// The unit is 2 to this power.
    pub exponent: i64,
    /// A bound on the error of each coefficient, in units.
    error: u64,
}

/// Divides sums of digits by 2^32, and makes them digits again. Only the places from `first` are done.
#[inline(always)]
fn carry(planes: &mut [u64], stride: usize, first: usize) {
    planes[first..stride].iter_mut().for_each(|word| *word >>= DIGIT);
    for plane in (stride..planes.len()).step_by(stride) {
        let (below, above) = planes.split_at_mut(plane);
        let (below, above) = (&mut below[plane - stride + first..], &mut above[first..stride]);
        for at in 0..below.len().min(above.len()) {
            let sum = below[at] + above[at];
            (below[at], above[at]) = (sum & MASK, sum >> DIGIT);
        }
    }
}

/// De Casteljau's triangle. After round r, the places from r up hold its row, whose ends are coefficients of the halves.
#[inline(always)]
fn halve<L: Doubles>(
    l: L,
    core: &Core,
    work: &mut [u64],
    halves: [&mut [u64]; 2],
    [len, stride]: [usize; 2],
) -> Result<()> {
    let [left, right] = halves;
    for done in (0..len - 1).step_by(DIGIT) {
        core.poll()?;
        for start in (0..work.len()).step_by(stride) {
            let (plane, left, right) =
                (&mut work[start..][..stride], &mut left[start..][..len], &mut right[start..][..len]);
            if done == 0 {
                (left[0], right[len - 1]) = (plane[0] << DIGIT, plane[len - 1] << DIGIT);
            }
            for round in done + 1..len.min(done + DIGIT + 1) {
                let mut before = l.word(0);
                for words in plane[(round - 1) / L::N * L::N..].chunks_exact_mut(L::N) {
                    let own = l.load_words(words);
                    l.store_words(words, l.plus(own, l.shift_in(before, own)));
                    before = own;
                }
                let scale = done + DIGIT - round;
                (left[round], right[len - 1 - round]) = (plane[round] << scale, plane[len - 1] << scale);
            }
        }
        carry(work, stride, done);
    }
    carry(left, stride, 0);
    carry(right, stride, 0);
    Ok(())
}

/// f(a + w x) for the interval from a to a + w, in units of 2^`exponent`, by Horner's rule. As a + w <= 1, the sum of
/// the errors grows in a step only by that step's own, which are below 1 in each coefficient and in the new term.
fn moved<'c>(core: &'c Core, f: &IntPoly, interval: &Interval, exponent: i64) -> Result<Buf<'c, Int<'c>>> {
    let Interval { start, depth } = interval;
    if start.is_zero() {
        let term = |(term, power): (&Int, i64)| shifted(core, term, -exponent - power * *depth as i64);
        return Buf::collect(core, f.terms().iter().zip(0..).map(term));
    }
    let (mut g, mut product) = (Buf::<Int>::new(core), Buf::new(core));
    for term in f.terms().iter().rev() {
        core.poll()?;
        g.push(Int::ZERO)?;
        for at in (0..g.len()).rev() {
            let (own, lower) = (&g[at], if at == 0 { const { &Int::ZERO } } else { &g[at - 1] });
            // (start own + 2 lower) / 2^(depth + 1), with one allocation.
            let len = own.limbs().len() + start.limbs().len();
            product.set_with(len.max(lower.limbs().len()) + 1, |_| 0)?;
            if !own.is_zero() {
                nat::multiply(core, &mut product[..len], own.limbs(), start.limbs())?;
            }
            let (low, high) = product.split_at_mut(lower.limbs().len());
            let mut is_negative = own.is_negative();
            if is_negative == lower.is_negative() {
                nat::add(high, &[nat::add_multiple(low, lower.limbs(), 2)]);
            } else if nat::sub(high, &[nat::sub_multiple(low, lower.limbs(), 2)]) {
                nat::negate(&mut product);
                is_negative = !is_negative;
            }
            let (whole, bits) = (((depth + 1) / 64).min(product.len()), (depth + 1) % 64);
            let kept = &mut product[whole..];
            kept.iter_mut()
                .rev()
                .fold(0, |above: u64, limb| core::mem::replace(limb, *limb >> bits | above << 1 << (63 - bits)));
            g[at] = Int::from_limbs(core, is_negative, kept)?;
        }
        g[0] = g[0].add(core, &shifted(core, term, -exponent)?)?;
        g.truncate(g.iter().rposition(|term| !term.is_zero()).map_or(0, |last| last + 1));
    }
    Ok(g)
}

impl<'c> Bernstein<'c> {
    /// These coefficients, and zeros up to `len`.
    fn of_integers(core: &'c Core, terms: &[Int], len: usize, exponent: i64, error: u64) -> Result<Self> {
        let (digits, stride) =
            (terms.iter().map(Int::bits).max().unwrap_or(0) / DIGIT + 1, len.next_multiple_of(MAX_DOUBLES));
        limits::check_size(core, 0, 2 * len as u64, (digits * DIGIT) as u64)?;
        let (mut planes, mut limbs) =
            (Buf::filled(core, digits * stride, 0)?, Buf::filled(core, digits.div_ceil(2), 0)?);
        for (at, term) in terms.iter().enumerate() {
            core.pace(64 * at + 63)?;
            nat::read_bits(&mut limbs, term.limbs(), 0);
            if term.is_negative() {
                nat::negate(&mut limbs);
            }
            (0..digits).for_each(|digit| planes[digit * stride + at] = limbs[digit / 2] >> (digit % 2 * DIGIT) & MASK);
        }
        planes[(digits - 1) * stride..].iter_mut().for_each(|word| *word ^= BIAS);
        Ok(Self { planes, stride, len, exponent, error })
    }

    /// f on an interval, in units of 2^`exponent`.
    ///
    /// The coefficient k is the sum of C(k, i) g_i / C(n, i) over the terms g_i of [`moved`]. That is 2^k times an end of
    /// row k in de Casteljau's triangle, which is therefore run with n more bits.
    pub fn new(core: &'c Core, f: &IntPoly, interval: &Interval, exponent: i64) -> Result<Self> {
        let (n, mut binomial) = (f.degree(), Int::ONE);
        limits::check_size(core, 0, 2 * f.len() as u64, ((f.bits() + n) as i64 - exponent).max(0) as u64)?;
        let mut terms = moved(core, f, interval, exponent)?;
        for (at, term) in terms.iter_mut().enumerate() {
            core.poll()?;
            *term = term.shifted_up(core, n)?.div(core, &binomial)?;
            binomial = binomial.mul(core, &Int::from_u64((n - at) as u64))?.div(core, &Int::from_u64(at as u64 + 1))?;
        }
        let [ends, _] = Self::of_integers(core, &terms, n + 1, 0, 1)?.halves(core)?;
        let term = |k| core.pace(64 * k + 63).and_then(|()| ends.integer(core, k)?.shifted_down(core, n - k));
        let error = ends.error + (n as u64 + 2).pow(2);
        Self::of_integers(core, &Buf::collect(core, (0..=n).map(term))?, n + 1, exponent, error)
    }

    /// The same polynomial on the two halves of the interval.
    pub fn halves(&self, core: &'c Core) -> Result<[Self; 2]> {
        let (size, shape) = (self.planes.len(), [self.len, self.stride]);
        let (mut left, mut right) = (Buf::filled(core, size, 0)?, Buf::filled(core, size, 0)?);
        let mut room = Buf::filled(core, size + MAX_DOUBLES, 0u64)?;
        let start = room.as_ptr().align_offset(8 * MAX_DOUBLES).min(MAX_DOUBLES);
        let work = &mut room[start..][..size];
        work.copy_from_slice(&self.planes);
        with_lanes!(Isa::of(core), |lanes| halve(lanes, core, work, [&mut left, &mut right], shape))?;
        let error = self.error + (self.len / DIGIT) as u64 + 1;
        Ok([left, right].map(|planes| Self { planes, error, ..*self }))
    }

    fn digits(&self) -> usize {
        self.planes.len() / self.stride
    }

    pub fn is_negative(&self, at: usize) -> bool {
        self.planes[self.planes.len() - self.stride + at] < BIAS
    }

    /// The digits of a coefficient by their places, or those of -1 minus it if it is negative.
    #[inline(always)]
    fn magnitude(&self, at: usize) -> impl Fn(usize) -> u64 {
        let (flip, top) = (if self.is_negative(at) { MASK } else { 0 }, self.planes.len() - self.stride);
        move |place| self.planes[place * self.stride + at] ^ flip ^ if place * self.stride == top { BIAS } else { 0 }
    }

    /// A coefficient has at least 2^(this - 1) units in magnitude, unless this is 0, and at most 2^this.
    fn bits(&self, at: usize) -> usize {
        let digit = self.magnitude(at);
        (0..self.digits())
            .rfind(|&place| digit(place) != 0)
            .map_or(0, |top| top * DIGIT + digit(top).ilog2() as usize + 1)
    }

    /// By how many bits a coefficient exceeds the error. If that is positive, its sign is true.
    pub fn margin(&self, at: usize) -> i64 {
        self.bits(at) as i64 - i64::from(self.error.ilog2() + 1)
    }

    /// About the logarithm of a coefficient's magnitude.
    pub fn log(&self, at: usize) -> i64 {
        self.bits(at) as i64 + self.exponent
    }

    /// A coefficient, in units.
    pub fn integer(&self, core: &'c Core, at: usize) -> Result<Int<'c>> {
        let mut limbs = Buf::filled(core, self.digits().div_ceil(2), 0)?;
        let digit = self.magnitude(at);
        (0..self.digits()).for_each(|place| limbs[place / 2] |= digit(place) << (place % 2 * DIGIT));
        nat::add(&mut limbs, &[self.is_negative(at).into()]);
        Ok(Int::from_buf(self.is_negative(at), limbs))
    }

    pub fn value(&self, core: &'c Core, at: usize) -> Result<Value<'c>> {
        Ok(Value { mantissa: self.integer(core, at)?, exponent: self.exponent })
    }

    /// Drops the top digits that no coefficient needs, and the low ones within so many bits.
    pub fn trim(&mut self, spare: i64) {
        let stride = self.stride;
        while let Some(lower) = self.planes.len().checked_sub(2 * stride) {
            let (next, top) = self.planes[lower..].split_at_mut(stride);
            if next[..self.len].iter().zip(top).any(|(next, top)| *top + (next >> (DIGIT - 1)) != BIAS) {
                break;
            }
            next.iter_mut().for_each(|word| *word ^= BIAS);
            self.planes.truncate(lower + stride);
        }
        let dropped = (spare.max(0) as usize / DIGIT).min(self.digits() - 1);
        if dropped > 0 {
            self.planes.copy_within(dropped * stride.., 0);
            self.planes.truncate(self.planes.len() - dropped * stride);
            (self.exponent, self.error) = (self.exponent + (dropped * DIGIT) as i64, (self.error >> DIGIT) + 2);
        }
    }

    /// The fewest and the most changes of sign from one coefficient to another, whose own signs are true.
    pub fn variations(&self, [first, last]: [usize; 2]) -> [usize; 2] {
        let (mut least, mut most, mut before) = (0, 0, first);
        // The error has two digits at most, so the third mostly decides.
        let has_third = self.digits() > 2;
        for at in (first + 1..last + 1).filter(|&at| has_third && self.magnitude(at)(2) != 0 || self.margin(at) > 0) {
            let change = usize::from(self.is_negative(at) != self.is_negative(before));
            (least, most, before) = (least + change, most + at - before - ((at - before + change) & 1), at);
        }
        [least, most]
    }

    /// A guess at the place in [0, 1] of the one root, by Newton's method in doubles within a bracket.
    pub fn guess(&self, core: &Core, rises: bool) -> Result<f64> {
        let (n, places) = (self.len - 1, self.digits().saturating_sub(4)..self.digits());
        let double = |at: usize| {
            let digits = places.clone().rev().map(self.magnitude(at));
            let size = digits.fold(0.0, |sum, digit| sum * (1u64 << DIGIT) as f64 + f64::from(digit as u32));
            Ok(if self.is_negative(at) == rises { -size } else { size })
        };
        let (terms, mut t, mut bracket) = (Buf::collect(core, (0..=n).map(double))?, 0.5, [0.0, 1.0]);
        for _ in 0..24 {
            // The basis of degree n - 1, up to a factor, from its peak outwards.
            let (peak, odds, mut sums) = (((n as f64 * t) as usize).min(n - 1), t / (1.0 - t), [0.0; 2]);
            let mut add = |k: usize, weight: f64| {
                sums = [sums[0] + weight * terms[k], sums[1] + weight * (terms[k + 1] - terms[k])];
                weight > 1e-18
            };
            let (mut weight, mut k) = (1.0, peak);
            while add(k, weight) && k < n - 1 {
                (weight, k) = (weight * (odds * (n - 1 - k) as f64 / (k + 1) as f64), k + 1);
            }
            (weight, k) = (1.0, peak);
            while k > 0 && weight > 1e-18 {
                (weight, k) = (weight * (k as f64 / (odds * (n - k) as f64)), k - 1);
                add(k, weight);
            }
            let value = sums[0] + t * sums[1];
            bracket[usize::from(value > 0.0)] = t;
            let step = value / (n as f64 * sums[1]);
            if step.abs() < 1e-7 {
                return Ok((t - step).clamp(0.0, 1.0));
            }
            t = if bracket[0] < t - step && t - step < bracket[1] { t - step } else { (bracket[0] + bracket[1]) / 2.0 };
        }
        Ok(t)
    }
}
