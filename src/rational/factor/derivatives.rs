//! Coefficients of the logarithmic derivatives f g' / g. They add where factors multiply, and are short for a true factor
//! (Hart, van Hoeij and Novocin 2011).

use super::adic::{Adic, Precision};
use super::hensel::Lifting;
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::IntPoly;

/// The least concave function above the lengths of the coefficients, rounded up. Neither end of f is zero.
pub(super) fn hull<'c>(core: &'c Core, f: &IntPoly) -> Result<Buf<'c, usize>> {
    let (mut corners, mut heights) = (Buf::<[i64; 2]>::new(core), Buf::with_capacity(core, f.len())?);
    for (index, term) in f.terms().iter().enumerate().filter(|(_, term)| !term.is_zero()) {
        let c = [index as i64, term.bits() as i64];
        while matches!(corners[..], [.., a, b] if (b[1] - a[1]) * (c[0] - a[0]) <= (c[1] - a[1]) * (b[0] - a[0])) {
            corners.pop();
        }
        corners.push(c)?;
    }
    for side in corners.windows(2) {
        let [left, low, right, high] = [side[0][0], side[0][1], side[1][0], side[1][1]].map(|value| value as u64);
        let len = right - left;
        heights.extend_with(len as usize, |at| (low * (len - at as u64) + high * at as u64).div_ceil(len) as usize)?;
    }
    heights.push(f.lead().bits()).map(|()| heights)
}

/// The bits of a coefficient of f g' / g for a factor g of f, where that of the next higher power of x has this height on
/// the hull. For a root r, the coefficient of f / (x - r) is a sum over the terms of f on either side, and on one side
/// each term is below the hull's tangent. There are at most n terms, and n roots.
pub(super) fn bound(f: &IntPoly, height: usize) -> usize {
    height + (f.degree() as u64 * f.degree() as u64).next_power_of_two().ilog2() as usize
}

/// The series at infinity, or at zero, which is infinity for the reversed polynomials.
struct End<'c> {
    f: Adic<'c>,
    /// For each monic g: itself, its derivative, and the quotient so far.
    series: Buf<'c, [Adic<'c>; 3]>,
}

impl<'c> End<'c> {
    fn new(core: &'c Core, lifting: &Lifting, is_top: bool, len: usize) -> Result<Self> {
        let (precision, terms) = (&lifting.precision, lifting.f.terms());
        let mut f = precision.of_integers(core, if is_top { &terms[terms.len() - len..] } else { &terms[..len] })?;
        if is_top {
            f = precision.reversed(core, f.all(), len)?;
        }
        let series = lifting.factors.iter().map(|g| {
            let (degree, len) = (g.len() - 1, g.len().min(len));
            let g = match is_top {
                true => precision.reversed(core, g.all(), len)?,
                false => precision.over(core, precision.reduced(core, g.all().part(0..len))?, 0)?,
            };
            let slope = precision.weighted(core, g.all(), |index| degree - index)?;
            let first = precision.window(core, [f.all(), slope.all()], 0..1)?;
            Ok([g, slope, first])
        });
        Ok(Self { series: Buf::collect(core, series)?, f })
    }

    /// The next coefficient of each quotient.
    fn next(&mut self, core: &'c Core, precision: &Precision) -> Result<Buf<'c, Int<'c>>> {
        let terms = self.series.iter_mut().map(|[g, slope, quotient]| {
            let at = quotient.len()..quotient.len() + 1;
            let known = precision.window(core, [g.all(), quotient.all()], at.clone())?;
            let term = precision.less(precision.window(core, [self.f.all(), slope.all()], at)?.all(), known);
            quotient.append(term.all())?;
            Int::from_limbs(core, false, term.all().at(0))
        });
        Buf::collect(core, terms)
    }
}

/// One coefficient for each lifted factor. Those of a true factor add up to a number below 2^`bound`.
pub(super) struct Coefficient<'c> {
    pub residues: Buf<'c, Int<'c>>,
    pub bound: usize,
}

/// The coefficients from both ends, the shortest first.
pub(super) struct Derivatives<'a, 'c> {
    core: &'c Core,
    lifting: &'a Lifting<'a, 'c>,
    hull: &'a [usize],
    most: usize,
    ends: [(usize, Option<End<'c>>); 2],
}

impl<'a, 'c> Derivatives<'a, 'c> {
    /// At most so many are taken.
    pub fn new(core: &'c Core, lifting: &'a Lifting<'a, 'c>, hull: &'a [usize], most: usize) -> Self {
        Self { core, lifting, hull, most: most.min(lifting.f.degree() - 1), ends: [(0, None), (0, None)] }
    }

    /// None once the modulus is not `spare` bits longer than the bound.
    pub fn next(&mut self, spare: usize) -> Result<Option<Coefficient<'c>>> {
        let (lifting, [(top, _), (bottom, _)]) = (self.lifting, &self.ends);
        if top + bottom == self.most {
            return Ok(None);
        }
        let heights = [self.hull[lifting.f.degree() - 1 - top], self.hull[1 + bottom]];
        // The second end takes an inverse for each factor, so it must be worth them.
        let side = usize::from(heights[1] + if self.ends[1].1.is_none() { 8 } else { 0 } < heights[0]);
        let bound = bound(lifting.f, heights[side]);
        if bound + spare > lifting.precision.modulus.bits() {
            return Ok(None);
        }
        let (taken, end) = &mut self.ends[side];
        let end = match end {
            Some(end) => end,
            None => end.insert(End::new(self.core, lifting, side == 0, self.most + 1)?),
        };
        *taken += 1;
        Ok(Some(Coefficient { residues: end.next(self.core, &lifting.precision)?, bound }))
    }
}
