//! Products, powers and inverses. A product is one over Z, with room between the powers of x for those of t.

use super::{Algebraic, AlgebraicPoly};
use crate::arith::int::{Int, Ratio};
use crate::context::Buf;
use crate::error::Result;
use crate::rational::{IntPoly, RatioPoly};
use crate::ring::{PolyRing, Univariate};
use crate::text::limits;

impl<'c> Algebraic<'c, '_> {
    pub(super) fn zero(self) -> AlgebraicPoly<'c> {
        AlgebraicPoly(RatioPoly::zero(self.core))
    }

    /// The numerators of the coefficient of x^index, which may stop short.
    pub(super) fn block<'a>(self, a: &'a AlgebraicPoly, index: usize) -> &'a [Int<'a>] {
        a.terms().chunks(self.field.degree()).nth(index).unwrap_or_default()
    }

    /// One more than the highest power of t that occurs.
    pub(super) fn width(self, a: &AlgebraicPoly) -> usize {
        let own = |block: &[Int]| block.iter().rposition(|term| !term.is_zero()).map_or(0, |last| last + 1);
        a.terms().chunks(self.field.degree()).map(own).max().unwrap_or(0)
    }

    pub(super) fn zeros(self, len: usize) -> Result<Buf<'c, Int<'c>>> {
        limits::check_size(self.core, 0, len as u64, 8 * size_of::<Int>() as u64)?;
        Buf::collect(self.core, (0..len).map(|index| self.core.pace(index).map(|()| Int::ZERO)))
    }

    /// Each run of `from` numbers, at the start of one of `to`, which is no shorter.
    pub(super) fn spread(self, terms: &[Int], from: usize, to: usize) -> Result<IntPoly<'c>> {
        let mut out = self.zeros(terms.len().div_ceil(from).saturating_mul(to))?;
        for (index, (out, run)) in out.chunks_mut(to).zip(terms.chunks(from)).enumerate() {
            self.core.pace(index)?;
            out.iter_mut().zip(run).try_for_each(|(out, term)| term.copy(self.core).map(|term| *out = term))?;
        }
        Ok(IntPoly::new(out))
    }

    pub(super) fn over(self, numerator: IntPoly<'c>, denominator: &Int) -> Result<AlgebraicPoly<'c>> {
        RatioPoly::new(self.core, numerator, denominator.copy(self.core)?).map(AlgebraicPoly)
    }

    /// `a` times one integer and over another.
    pub(super) fn rescaled(self, a: AlgebraicPoly<'c>, times: &Int, over: &Int) -> Result<AlgebraicPoly<'c>> {
        if times == over {
            return Ok(a);
        }
        a.0.scaled(self.core, &Ratio::new(self.core, times.copy(self.core)?, over.copy(self.core)?)?).map(AlgebraicPoly)
    }

    pub(super) fn lead(self, a: &AlgebraicPoly<'c>) -> Result<AlgebraicPoly<'c>> {
        self.coefficient(a, self.degree(a) as usize)
    }

    /// The product of the numerators.
    pub(super) fn whole_product(self, a: &AlgebraicPoly<'c>, b: &AlgebraicPoly<'c>) -> Result<IntPoly<'c>> {
        let (core, n, slot) = (self.core, self.field.degree(), (self.width(a) + self.width(b)).saturating_sub(1));
        if slot <= n {
            return a.0.numerator().mul(core, b.0.numerator());
        }
        let left = self.spread(a.terms(), n, slot)?;
        let right = (!core::ptr::eq(a, b)).then(|| self.spread(b.terms(), n, slot)).transpose()?;
        let mut product = left.mul(core, right.as_ref().unwrap_or(&left))?.into_terms();
        let mut len = 0;
        for start in (0..product.len()).step_by(slot) {
            let end = product.len().min(start + slot);
            self.field.reduce(core, &mut product[start..end])?;
            for from in start..end.min(start + n) {
                product.swap(len, from);
                len += 1;
            }
        }
        product.truncate(len);
        Ok(IntPoly::new(product))
    }

    /// 0^0 is 1. Only the squares show how fast the powers of an element grow, so each is checked.
    pub(super) fn power(self, a: &AlgebraicPoly<'c>, exponent: u64) -> Result<AlgebraicPoly<'c>> {
        let Some(top) = exponent.checked_ilog2() else { return self.one() };
        if (self.width(a).saturating_sub(1) as u64).saturating_mul(exponent) < self.field.degree() as u64 {
            return a.0.pow(self.core, exponent).map(AlgebraicPoly);
        }
        let (degree, mut power) = (self.degree(a).saturating_mul(exponent), self.copy(a)?);
        // So many bits may be no sign of growth. Only a constant can be a root of unity, whose powers wander within them.
        let noise = if degree == 0 { self.field.index_bits() } else { 64 + self.field.modulus.bits() } as u64;
        for bit in (0..top).rev() {
            let grown = self.growth(&power).saturating_sub(noise);
            let stored = degree.saturating_add(1).saturating_mul(self.field.degree() as u64);
            limits::check_size(self.core, degree, stored, grown.saturating_mul(2 << bit))?;
            power = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, a)?;
            }
        }
        Ok(power)
    }

    /// The inverse of a constant.
    pub(super) fn invert(self, c: &AlgebraicPoly<'c>) -> Result<AlgebraicPoly<'c>> {
        let (core, rationals, modulus) = (self.core, self.rationals(), &self.field.modulus);
        match c.terms() {
            [] | [_] => rationals.unscale(&rationals.one()?, &c.0).map(AlgebraicPoly),
            // The conjugate over the norm.
            [low, high] if modulus.degree() == 2 => {
                let first = low.sub(core, &high.mul(core, modulus.at(1))?)?;
                let norm = low.mul(core, &first)?.add(core, &high.mul(core, high)?.mul(core, modulus.at(0))?)?;
                let conjugate = IntPoly::new(Buf::collect(core, [Ok(first), high.copy(core).map(Int::negated)])?);
                self.over(conjugate.scaled(core, c.0.denominator())?, &norm)
            }
            _ => rationals.inverse_modulo(&c.0, &modulus.copy(core)?.into()).map(AlgebraicPoly),
        }
    }

    /// Zero stays zero.
    pub(super) fn monic(self, a: AlgebraicPoly<'c>) -> Result<AlgebraicPoly<'c>> {
        if self.block(&a, self.degree(&a) as usize).len() <= 1 {
            return a.0.monic(self.core).map(AlgebraicPoly);
        }
        self.unscale(&a, &self.lead(&a)?)
    }

    /// The part of g with these powers, over the first of them, at the polynomial whose repeated squares are given.
    pub(super) fn compose_part(
        self,
        g: &AlgebraicPoly<'c>,
        powers: core::ops::Range<usize>,
        squares: &[AlgebraicPoly<'c>],
    ) -> Result<AlgebraicPoly<'c>> {
        let Some(level) = (powers.len() - 1).checked_ilog2() else { return self.coefficient(g, powers.start) };
        self.core.poll()?;
        let middle = powers.start + (1 << level);
        let high = self.mul(&self.compose_part(g, middle..powers.end, squares)?, &squares[level as usize])?;
        self.add(&self.compose_part(g, powers.start..middle, squares)?, &high)
    }

    /// h to each power of two below `count`.
    pub(super) fn squares(self, h: &AlgebraicPoly<'c>, count: usize) -> Result<Buf<'c, AlgebraicPoly<'c>>> {
        let mut squares = Buf::collect(self.core, [self.copy(h)])?;
        while 1 << squares.len() < count {
            squares.push(self.power(&squares[squares.len() - 1], 2)?)?;
        }
        Ok(squares)
    }
}
