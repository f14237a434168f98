//! The least block around one factor F of a fibre, from its principal field (Allem, Capaverde, van Hoeij and Szutkoski
//! 2017), with series in place of factors in two variables.
//!
//! Modulo F^m there is one t(x) with f(t) = f(x) that is a modulo F. The functions w / D with w(t) / D(t) = w(x) / D(x)
//! are a linear space, where D is the denominator of f. It holds the inner component whose block is the least with F in
//! it, so its common zeros lie in that block. Where they are a block, they are that one; otherwise m doubles. It ends,
//! since such a difference that is not zero has at most 2 n² zeros on its curve.

use core::ops::RangeInclusive;

use super::Subfields;
use super::fibre::{Block, Fibre};
use crate::context::Buf;
use crate::error::Result;
use crate::text::limits;

/// The equations beyond the unknowns, which make a solution by chance rare even over GF(2).
const SPARE: usize = 16;

/// A fibre, with its point moved to 0.
pub(super) struct Moved<'s, 'a, 'c, R: Subfields<'c>> {
    fibre: &'s Fibre<'a, 'c, R>,
    /// The numerator and the denominator at a + x, and then their derivatives.
    parts: [R::Poly; 4],
}

impl<'s, 'a, 'c, R: Subfields<'c>> Moved<'s, 'a, 'c, R> {
    pub fn new(fibre: &'s Fibre<'a, 'c, R>) -> Result<Self> {
        let (r, shift) = (fibre.r, fibre.r.add(&fibre.r.monomial(1)?, &fibre.point)?);
        let (num, den) = (r.compose(&fibre.poly, &shift)?, r.compose(fibre.den, &shift)?);
        let (num_slope, den_slope) = (r.derivative(&num)?, r.derivative(&den)?);
        Ok(Self { fibre, parts: [num, den, num_slope, den_slope] })
    }

    /// The least block with this factor, unless its degree is past `degrees`, whose start is only a guess.
    pub fn least_block(&self, factor: &R::Poly, degrees: RangeInclusive<u64>) -> Result<Option<Block<R::Poly>>> {
        let (Fibre { r, poly, den, .. }, (least, most)) = (self.fibre, degrees.into_inner());
        let (mut bound, mut equations) = (least.max(r.degree(factor) + 1), 0);
        loop {
            // Where the denominator accounts for most unknowns, a low bound saves nothing.
            if 2 * bound > most || r.degree(den) > most {
                bound = most;
            }
            let unknowns = r.degree(poly).min(r.degree(den) + bound) as usize + 1;
            equations = equations.max(unknowns + SPARE);
            let zeros = self.common_zeros(factor, unknowns, equations)?;
            if r.degree(&zeros) > bound {
                if bound == most {
                    return Ok(None);
                }
                bound *= 2;
            } else if r.degree(poly).is_multiple_of(r.degree(&zeros))
                && let Some(block) = self.fibre.split(zeros)?
            {
                return Ok(Some(block));
            } else {
                equations *= 2;
            }
        }
    }

    /// The points of the fibre at which every solution w / D, with so many terms in w, has its value at a.
    fn common_zeros(&self, factor: &R::Poly, unknowns: usize, equations: usize) -> Result<R::Poly> {
        let (Fibre { r, poly, den, point, below, .. }, core) = (self.fibre, self.fibre.r.core());
        // A solution over the field below solves the conjugate equations too.
        let degree = r.degree(factor) as usize;
        let conjugates = below.degree.min(equations.div_ceil(2 * degree));
        let precision = equations.div_ceil(degree * conjugates).max(2);
        let (len, bits) = (degree * precision, r.fixed_bits().unwrap_or(64));
        limits::check_size(core, 0, unknowns as u64 * (unknowns + len * conjugates) as u64, bits)?;

        let (modulus, x) = (r.pow(factor, precision as u64)?, r.monomial(1)?);
        let times = |a: &R::Poly, b: &R::Poly| r.remainder(&r.mul(a, b)?, &modulus);
        let offset = self.branch(factor, precision)?;
        let (t, at_point) = (r.add(&offset, point)?, r.coefficient(&self.parts[1], 0)?);
        let mut sides =
            [Steps::new(*r, &offset, precision, &modulus)?.value(&self.parts[1])?, r.remainder(den, &modulus)?];
        // A row is some w, under its equations. Each pivot starts with -1.
        let mut pivots = Buf::collect(core, (0..len * conjugates).map(|_| Ok(None)))?;
        let mut zeros = r.copy(poly)?;
        for power in 0..unknowns {
            let mut parts = Buf::collect(core, [Ok((r.one()?, power)), Ok((r.sub(&sides[0], &sides[1])?, unknowns))])?;
            for (last, conjugate) in (1..conjugates).zip(core::iter::repeat(below.conjugate).map_while(|map| map)) {
                parts.push((conjugate(&parts[last].0)?, unknowns + last * len))?;
            }
            let mut row = r.sum_shifted(&parts)?;
            loop {
                core.poll()?;
                let Some(place) = (r.degree(&row) as usize).checked_sub(unknowns) else {
                    let value = r.unscale(&r.compose(&row, point)?, &at_point)?;
                    zeros = r.gcd_alone(&zeros, &r.sub(&row, &r.mul(&value, den)?)?)?;
                    break;
                };
                let lead = r.lead(&row)?;
                let Some(pivot) = &pivots[place] else {
                    pivots[place] = Some(r.unscale(&row, &r.neg(&lead)?)?);
                    break;
                };
                r.add_multiple(&mut row, &lead, pivot, 0)?;
            }
            sides = [times(&sides[0], &x)?, times(&sides[1], &t)?];
        }
        Ok(zeros)
    }

    /// t - a modulo a power of the factor, by Newton's iteration on N(t) D(x) - D(t) N(x).
    fn branch(&self, factor: &R::Poly, precision: usize) -> Result<R::Poly> {
        let Fibre { r, poly, den, .. } = self.fibre;
        if precision == 1 {
            return r.integer(0);
        }
        let (offset, modulus) = (self.branch(factor, precision.div_ceil(2))?, r.pow(factor, precision as u64)?);
        let (steps, num, den) =
            (Steps::new(*r, &offset, precision, &modulus)?, r.remainder(poly, &modulus)?, r.remainder(den, &modulus)?);
        let difference = |parts: &[R::Poly]| {
            r.remainder(
                &r.sub(&r.mul(&steps.value(&parts[0])?, &den)?, &r.mul(&steps.value(&parts[1])?, &num)?)?,
                &modulus,
            )
        };
        let inverse = r.inverse_modulo(&difference(&self.parts[2..])?, &modulus)?;
        r.sub(&offset, &r.remainder(&r.mul(&difference(&self.parts[..2])?, &inverse)?, &modulus)?)
    }
}

/// The first powers of a residue, for values at it by baby steps and giant steps.
struct Steps<'a, 'c, R: Subfields<'c>> {
    r: &'a R,
    modulus: &'a R::Poly,
    powers: Buf<'c, R::Poly>,
    /// A power of it that is zero.
    order: usize,
}

impl<'a, 'c, R: Subfields<'c>> Steps<'a, 'c, R> {
    fn new(r: &'a R, residue: &R::Poly, order: usize, modulus: &'a R::Poly) -> Result<Self> {
        let mut powers = Buf::collect(r.core(), [r.one()])?;
        for last in 0..(2 * order).isqrt() {
            r.core().poll()?;
            powers.push(r.remainder(&r.mul(&powers[last], residue)?, modulus)?)?;
        }
        Ok(Self { r, modulus, powers, order })
    }

    fn value(&self, a: &R::Poly) -> Result<R::Poly> {
        let (r, count, len) = (self.r, self.powers.len() - 1, self.order.min(self.r.degree(a) as usize + 1));
        (0..len).step_by(count).try_rfold(r.integer(0)?, |sum, start| {
            r.core().poll()?;
            let mut sum = r.remainder(&r.mul(&sum, &self.powers[count])?, self.modulus)?;
            for (index, power) in (start..len).zip(&self.powers[..count]) {
                r.add_multiple(&mut sum, &r.coefficient(a, index)?, power, 0)?;
            }
            Ok(sum)
        })
    }
}
