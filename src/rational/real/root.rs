//! One real root, as a place in (0, 1) and the map from there to the line.

use core::cmp::Ordering;

use super::refine::Bracket;
use super::value::{Interval, shifted, twos};
use crate::arith::int::Int;
use crate::context::Core;
use crate::error::Result;
use crate::rational::{IntPoly, RatioPoly};

/// A numerator over a denominator that is positive, or zero for an infinity.
pub(super) struct Point<'c>(pub Int<'c>, pub Int<'c>);

impl<'c> Point<'c> {
    /// From a constant.
    pub fn of(core: &'c Core, c: &RatioPoly) -> Result<Self> {
        Ok(Self(c.numerator().at(0).copy(core)?, c.denominator().copy(core)?))
    }

    pub fn copy(&self, core: &'c Core) -> Result<Self> {
        Ok(Self(self.0.copy(core)?, self.1.copy(core)?))
    }

    /// As a constant. It is in lowest terms already.
    pub fn constant(&self, core: &'c Core) -> Result<RatioPoly<'c>> {
        let mut constant = RatioPoly::from(IntPoly::constant(core, self.0.copy(core)?)?);
        *constant.parts_mut().1 = self.1.copy(core)?;
        Ok(constant)
    }

    /// One of the two is finite.
    pub fn compare(&self, core: &Core, other: &Point) -> Result<Ordering> {
        Ok(self.0.mul(core, &other.1)?.cmp(&other.0.mul(core, &self.1)?))
    }

    /// The nearest integer to its multiple, with halves away from zero.
    pub fn rounded(&self, core: &'c Core, times: &Int) -> Result<Int<'c>> {
        let twice = self.0.mul(core, times)?.shifted_up(core, 1)?;
        let bits = self.1.bits() - 1;
        let twice = if twos(&self.1) == bits { twice.shifted_down(core, bits)? } else { twice.div(core, &self.1)? };
        twice.add(core, &Int::ONE.with_sign(self.0.is_negative()))?.shifted_down(core, 1)
    }

    /// Whether this, which is in lowest terms, is a root of f, where f(0) is not zero. By Gauss's lemma every step of
    /// the division is then exact.
    pub fn is_root_of(&self, core: &Core, f: &IntPoly) -> Result<bool> {
        // The division runs from the end at which its sums do not grow.
        let (mut sum, is_small) = (Int::ZERO, self.0.compare_magnitude(&self.1).is_le());
        let (times, over) = if is_small { (&self.0, &self.1) } else { (&self.1, &self.0) };
        for at in 0..f.len() {
            core.poll()?;
            let term = f.at(if is_small { f.degree() - at } else { at });
            let Some(next) = sum.mul(core, times)?.add(core, term)?.divide_exact(core, over)? else { return Ok(false) };
            sum = next;
        }
        Ok(sum.is_zero())
    }
}

/// The map t -> ±2^`scale` t, or ±2^`scale` / t.
#[derive(Clone, Copy)]
pub(super) struct Chart {
    pub scale: i64,
    pub is_negative: bool,
    pub is_inverse: bool,
}

impl Chart {
    /// The whole polynomial whose roots are the t of the roots of f.
    pub fn pull<'c>(self, core: &'c Core, f: &IntPoly) -> Result<IntPoly<'c>> {
        let n = f.degree();
        let term = |at: usize| {
            let power = if self.is_inverse { n - at } else { at };
            let bits = self.scale.unsigned_abs() as usize * if self.scale < 0 { n - power } else { power };
            let term = f.at(power).shifted_up(core, bits)?;
            Ok(if self.is_negative && power % 2 == 1 { term.negated() } else { term })
        };
        crate::rational::int_poly::gather(core, (0..=n).map(term))
    }

    /// The image of `numerator` / 2^`bits`, in lowest terms.
    pub fn point<'c>(self, core: &'c Core, numerator: &Int, bits: usize) -> Result<Point<'c>> {
        let twos = twos(numerator);
        let exponent = if numerator.is_zero() { 0 } else { twos as i64 - bits as i64 };
        let (odd, exponent) =
            (numerator.shifted_down(core, twos)?, exponent + self.scale * if self.is_inverse { -1 } else { 1 });
        let below = if numerator.is_zero() { Int::ONE } else { shifted(core, &Int::ONE, (-exponent).max(0))? };
        let above = shifted(core, &odd, exponent.max(0))?;
        let (above, below) = if self.is_inverse { (below, above) } else { (above, below) };
        Ok(Point(above.with_sign(self.is_negative), below))
    }

    /// The ends of the image, rising.
    pub fn ends<'c>(self, core: &'c Core, interval: &Interval<'c>) -> Result<[Point<'c>; 2]> {
        let end = |halves| self.point(core, &interval.point(core, halves)?, interval.depth + 1);
        Ok(if self.is_negative == self.is_inverse { [end(0)?, end(2)?] } else { [end(2)?, end(0)?] })
    }

    /// Narrowing the interval by so many bits brings the width of the image down to 2^-`bits`. None if it is infinite.
    fn lacking(self, interval: &Interval, bits: i64) -> Option<i64> {
        let depth = interval.depth as i64;
        let stretch = if self.is_inverse { 2 * (depth + 2 - interval.start.bits() as i64) } else { 0 };
        (!self.is_inverse || !interval.start.is_zero()).then_some(bits + self.scale + stretch - depth)
    }
}

pub(super) struct Root<'c> {
    /// Rising. They are equal, or the root lies strictly between them.
    pub ends: [Point<'c>; 2],
    /// Unless the ends are equal: the place of the polynomial in t among all those, the chart, and the bracket.
    pub open: Option<(usize, Chart, Bracket<'c>)>,
    /// The place of its square-free factor.
    pub factor: usize,
}

impl<'c> Root<'c> {
    pub fn exact(core: &'c Core, point: Point<'c>, factor: usize) -> Result<Self> {
        Ok(Self { ends: [point.copy(core)?, point], open: None, factor })
    }

    pub fn new(core: &'c Core, (poly, chart, bracket): (usize, Chart, Bracket<'c>), factor: usize) -> Result<Self> {
        let interval = &bracket.interval;
        if bracket.is_exact() {
            return Self::exact(core, chart.point(core, &interval.start, interval.depth + 1)?, factor);
        }
        Ok(Self { ends: chart.ends(core, interval)?, open: Some((poly, chart, bracket)), factor })
    }

    /// The root of opposite sign, of an even polynomial.
    pub fn mirrored(&self, core: &'c Core) -> Result<Self> {
        let Some((poly, chart, bracket)) = &self.open else {
            let Point(above, below) = self.ends[0].copy(core)?;
            return Self::exact(core, Point(above.negated(), below), self.factor);
        };
        Self::new(core, (*poly, Chart { is_negative: !chart.is_negative, ..*chart }, bracket.copy(core)?), self.factor)
    }

    /// Refines until the width is at most 2^-`bits`. Of every few steps one succeeds.
    pub fn narrow(&mut self, core: &'c Core, polys: &[IntPoly], bits: i64) -> Result<()> {
        let Some((poly, chart, mut bracket)) = self.open.take() else { return Ok(()) };
        while let (false, lacking @ 1..) =
            (bracket.is_exact(), chart.lacking(&bracket.interval, bits).unwrap_or(1 << 26))
        {
            core.poll()?;
            bracket.refine(core, &polys[poly], lacking as usize)?;
        }
        Self::new(core, (poly, chart, bracket), self.factor).map(|root| *self = root)
    }

    /// Makes the interval finite, or else narrower by so many bits.
    pub fn shrink(&mut self, core: &'c Core, polys: &[IntPoly], by: i64) -> Result<()> {
        let Some((_, chart, bracket)) = &self.open else { return Ok(()) };
        self.narrow(core, polys, chart.lacking(&bracket.interval, 0).map_or(0, |lacking| by - lacking))
    }
}
