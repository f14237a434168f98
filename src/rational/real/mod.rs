//! The real roots of a polynomial over Q, in proved intervals.
//!
//! Each square-free factor is scaled so that its roots have a mean size near 1, and the line is then four copies of
//! (0, 1), where arithmetic in fixed point is stable. There the roots are [`isolate`]d and then [`refine`]d. Every sign
//! comes with a bound on its error, and doubles only guess.

mod bernstein;
mod isolate;
mod refine;
mod root;
mod value;

use core::cmp::Ordering;

use super::int_poly::gather;
use super::{IntPoly, RatioPoly, Rationals};
use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::structure::squarefree::Squarefree;
use crate::text::limits;
use root::{Chart, Point, Root};

/// The most decimal places.
const PLACES: usize = 1_000_000;

/// The closed interval in which roots are wanted. An end is a constant, or none for no bound.
pub(crate) type Range<'a> = [Option<&'a RatioPoly<'a>>; 2];

pub(crate) struct RealRoot<'c> {
    /// Constants, which are equal only if they are the root.
    pub ends: [RatioPoly<'c>; 2],
    pub multiplicity: u64,
    /// The root to the places that were asked for, and a zero byte.
    pub decimal: Buf<'c, u8>,
}

/// The roots of some square-free factors.
struct Census<'c> {
    core: &'c Core,
    range: [Option<Point<'c>>; 2],
    /// Each with its multiplicity. None has the root 0.
    factors: Buf<'c, (IntPoly<'c>, u64)>,
    /// The factors as the charts show them.
    polys: Buf<'c, IntPoly<'c>>,
    roots: Buf<'c, Root<'c>>,
}

impl<'c> Census<'c> {
    /// With `bits`, each interval is at most 2^-`bits` wide.
    fn new(core: &'c Core, f: &RatioPoly<'c>, range: Range, bits: Option<i64>) -> Result<Self> {
        if f.is_zero() {
            return Err(fault!(InvalidArgument, "every number is a root of the zero polynomial"));
        }
        if range.iter().flatten().any(|end| !end.is_constant()) {
            return Err(fault!(InvalidArgument, "an end of the interval is not a constant"));
        }
        let [low, high] = range.map(|end| end.map(|end| Point::of(core, end)).transpose());
        let (factors, polys, roots) = (Buf::new(core), Buf::new(core), Buf::new(core));
        let mut census = Self { core, range: [low?, high?], factors, polys, roots };
        if let [Some(low), Some(high)] = &census.range
            && low.compare(core, high)?.is_gt()
        {
            return Err(fault!(InvalidArgument, "the lower end of the interval is above the upper one"));
        }
        for factor in (Rationals { core }).squarefree(f)?.factors {
            let terms = factor.poly.numerator().terms();
            let rest = gather(core, terms[usize::from(terms[0].is_zero())..].iter().map(|term| term.copy(core)))?;
            census.factors.push((rest, factor.multiplicity))?;
            if terms[0].is_zero() {
                census.admit(Root::exact(core, Point(Int::ZERO, Int::ONE), census.factors.len() - 1)?, None)?;
            }
            census.search(bits)?;
        }
        Ok(census)
    }

    /// Whether a closed interval misses the range.
    fn misses(&self, [low, high]: &[Point; 2]) -> Result<bool> {
        let is = |end: &Point, side: usize, order| {
            self.range[side].as_ref().map_or(Ok(false), |bound| Ok(end.compare(self.core, bound)? == order))
        };
        Ok(is(high, 0, Ordering::Less)? || is(low, 1, Ordering::Greater)?)
    }

    /// Keeps a root if it lies in the range, with an interval that does too.
    fn admit(&mut self, mut root: Root<'c>, bits: Option<i64>) -> Result<()> {
        let core = self.core;
        for bound in self.range.iter().flatten() {
            let is_inside = |root: &Root| {
                Ok(root.ends[0].compare(core, bound)?.is_lt() && root.ends[1].compare(core, bound)?.is_gt())
            };
            if is_inside(&root)? && bound.is_root_of(core, &self.factors[root.factor].0)? {
                root = Root::exact(core, bound.copy(core)?, root.factor)?;
            }
            // The bound is not the root, so the interval shrinks away from it.
            let mut by = 2;
            while is_inside(&root)?
                || root.open.is_some() && root.ends.iter().any(|end| end.0 == bound.0 && end.1 == bound.1)
            {
                root.shrink(core, &self.polys, by)?;
                by *= 2;
            }
        }
        if self.misses(&root.ends)? {
            return Ok(());
        }
        bits.map_or(Ok(()), |bits| root.narrow(core, &self.polys, bits))?;
        self.roots.push(root)
    }

    /// Finds the roots of the last factor.
    fn search(&mut self, bits: Option<i64>) -> Result<()> {
        let (core, factor, first) = (self.core, self.factors.len() - 1, self.roots.len());
        let f = &self.factors[factor].0;
        let n = f.degree();
        if n < 2 {
            let point = Point(f.at(0).copy(core)?.negated(), f.lead().copy(core)?);
            return if n == 0 { Ok(()) } else { self.admit(Root::exact(core, point, factor)?, None) };
        }
        let scale = (2 * (f.at(0).bits() as i64 - f.lead().bits() as i64) + n as i64).div_euclid(2 * n as i64);
        limits::check_size(core, 0, f.weight() as u64, f.bits() as u64 + scale.unsigned_abs() * n as u64)?;
        let is_mirrored =
            self.range.iter().all(Option::is_none) && f.terms().iter().skip(1).step_by(2).all(Int::is_zero);
        for side in 0..if is_mirrored { 2 } else { 4 } {
            let chart = Chart { scale, is_negative: side >= 2, is_inverse: side % 2 == 1 };
            let poly = chart.pull(core, &self.factors[factor].0)?;
            let is_bounded = self.range.iter().any(Option::is_some);
            let found = isolate::isolate(core, &poly, &|it| Ok(!is_bounded || !self.misses(&chart.ends(core, it)?)?))?;
            if !chart.is_inverse && value::value(core, &poly, &Int::ONE, 0, 0)?.mantissa.is_zero() {
                self.admit(Root::exact(core, chart.point(core, &Int::ONE, 0)?, factor)?, None)?;
            }
            limits::check_size(core, 0, 8 * (self.roots.len() + found.len()) as u64, bits.unwrap_or(0) as u64)?;
            self.polys.push(poly)?;
            for bracket in found {
                self.admit(Root::new(core, (self.polys.len() - 1, chart, bracket), factor)?, bits)?;
            }
        }
        for at in (first..self.roots.len()).filter(|_| is_mirrored) {
            self.roots.push(self.roots[at].mirrored(core)?)?;
        }
        Ok(())
    }

    /// Sorts the roots, and narrows those whose intervals meet. It ends, as no two roots are equal.
    fn part(&mut self) -> Result<()> {
        let (core, mut by) = (self.core, 2);
        loop {
            sort(core, &mut self.roots)?;
            let mut is_parted = true;
            for at in 1..self.roots.len() {
                if self.roots[at - 1].ends[1].compare(core, &self.roots[at].ends[0])?.is_ge() {
                    self.roots[at - 1..=at].iter_mut().try_for_each(|root| root.shrink(core, &self.polys, by))?;
                    is_parted = false;
                }
            }
            if is_parted {
                return Ok(());
            }
            by *= 2;
        }
    }

    /// The root times `unit`, rounded. If that loses nothing, the interval closes on it.
    fn round(&self, root: &mut Root<'c>, unit: &Int) -> Result<Int<'c>> {
        let (core, f) = (self.core, &self.factors[root.factor].0);
        let mut rounded = root.ends[0].rounded(core, unit)?;
        if root.open.is_some() && rounded != root.ends[1].rounded(core, unit)? {
            root.shrink(core, &self.polys, 32)?;
            rounded = root.ends[0].rounded(core, unit)?;
        }
        // A rational root is an integer over the leading coefficient.
        if root.open.is_some()
            && let Some(above) = rounded.mul(core, f.lead())?.divide_exact(core, unit)?
            && let (above, below) = Ratio::new(core, above, f.lead().copy(core)?)?.into_parts()
            && let point = Point(above, below)
            && root.ends[0].compare(core, &point)?.is_lt()
            && root.ends[1].compare(core, &point)?.is_gt()
            && point.is_root_of(core, f)?
        {
            *root = Root::exact(core, point, root.factor)?;
        }
        Ok(rounded)
    }
}

/// By the lower ends. It is a heap sort, because a comparison can fail.
fn sort(core: &Core, roots: &mut [Root]) -> Result<()> {
    let is_less = |a: &Root, b: &Root| Ok(a.ends[0].compare(core, &b.ends[0])?.is_lt());
    let len = roots.len();
    for round in (0..len + len / 2).rev() {
        core.poll()?;
        let (mut parent, end) = if round >= len { (round - len, len) } else { (0, round) };
        if round < len {
            roots.swap(0, round);
        }
        while 2 * parent + 1 < end {
            let left = 2 * parent + 1;
            let child = left + usize::from(left + 1 < end && is_less(&roots[left], &roots[left + 1])?);
            if !is_less(&roots[parent], &roots[child])? {
                break;
            }
            roots.swap(parent, child);
            parent = child;
        }
    }
    Ok(())
}

/// The text of `scaled` / 10^`places`, and a zero byte.
fn decimal<'c>(core: &'c Core, scaled: Int, places: usize) -> Result<Buf<'c, u8>> {
    let (mut digits, mut text) = (Buf::new(core), Buf::from_slice(core, &b"-"[..scaled.is_negative().into()])?);
    scaled.with_sign(false).write_decimal(core, &mut digits)?;
    text.extend_with((places + 1).saturating_sub(digits.len()), |_| b'0')?;
    text.extend_from_slice(&digits)?;
    if places > 0 {
        text.insert(text.len() - places, b'.')?;
    }
    text.push(0).map(|()| text)
}

impl<'c> Rationals<'c> {
    /// The number of distinct roots in the range.
    pub fn count_real_roots(self, f: &RatioPoly<'c>, range: Range) -> Result<usize> {
        Ok(Census::new(self.core, f, range, None)?.roots.len())
    }

    /// The roots in the range, rising, in disjoint intervals that are at most 10^-`places` wide.
    pub fn real_roots(self, f: &RatioPoly<'c>, range: Range, places: usize) -> Result<Buf<'c, RealRoot<'c>>> {
        let core = self.core;
        if places > PLACES {
            return Err(core.fail(fault!(Limit, "the places are past the limit of {}"), [PLACES as u64, 0]));
        }
        // With a few bits more, the two ends mostly round alike.
        let unit = Int::from_u64(10).pow(core, places as u64)?;
        let mut census = Census::new(core, f, range, Some(unit.bits() as i64 + 5))?;
        census.part()?;
        core::mem::replace(&mut census.roots, Buf::new(core)).try_map(|mut root| {
            core.poll()?;
            let decimal = decimal(core, census.round(&mut root, &unit)?, places)?;
            let ends = [root.ends[0].constant(core)?, root.ends[1].constant(core)?];
            Ok(RealRoot { ends, multiplicity: census.factors[root.factor].1, decimal })
        })
    }
}
