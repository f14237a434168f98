//! Polynomials over a finite ring, for the algorithms that are written once for every ring.

use super::{Bezout, Field};
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::{Dense, Gcd, PolyRing, Univariate};

impl<'c> PolyRing<'c> for Field<'c, '_> {
    type Poly = Dense<'c>;

    fn core(&self) -> &'c Core {
        self.core
    }

    fn characteristic(&self) -> u64 {
        self.small_characteristic()
    }

    fn fixed_bits(&self) -> Option<u64> {
        Some(self.kernel.shape().bits as u64)
    }

    fn one(&self) -> Result<Dense<'c>> {
        Field::one(*self)
    }

    fn copy(&self, a: &Dense<'c>) -> Result<Dense<'c>> {
        Field::copy(*self, a)
    }

    fn is_zero(&self, a: &Dense<'c>) -> bool {
        a.is_zero()
    }

    fn degree(&self, a: &Dense<'c>) -> u64 {
        a.degree() as u64
    }

    fn add(&self, a: &Dense<'c>, b: &Dense<'c>) -> Result<Dense<'c>> {
        Field::add(*self, a, b)
    }

    fn sub(&self, a: &Dense<'c>, b: &Dense<'c>) -> Result<Dense<'c>> {
        Field::sub(*self, a, b)
    }

    fn neg(&self, a: &Dense<'c>) -> Result<Dense<'c>> {
        Field::neg(*self, a)
    }

    fn mul(&self, a: &Dense<'c>, b: &Dense<'c>) -> Result<Dense<'c>> {
        self.or_lean(|field| field.mul(a, b))
    }

    fn pow(&self, a: &Dense<'c>, exponent: u64) -> Result<Dense<'c>> {
        self.or_lean(|field| field.pow(a, exponent))
    }

    fn derivative(&self, a: &Dense<'c>) -> Result<Dense<'c>> {
        Field::derivative(*self, a)
    }

    fn divide_exact(&self, a: &Dense<'c>, b: &Dense<'c>) -> Result<Dense<'c>> {
        self.quotient(a, b)
    }

    fn try_divide(&self, a: &Dense<'c>, b: &Dense<'c>) -> Result<Option<Dense<'c>>> {
        self.divide(a, b).map(|(quotient, rest)| rest.is_zero().then_some(quotient))
    }

    fn unscale(&self, a: &Dense<'c>, c: &Dense<'c>) -> Result<Dense<'c>> {
        if c.is_zero() {
            return Err(fault!(DivisionByZero, "the denominator is zero in this ring: the characteristic divides it"));
        }
        self.scale(a.all(), self.invert(c.all())?.all())
    }

    fn gcd(&self, a: &Dense<'c>, b: &Dense<'c>) -> Result<Gcd<Dense<'c>>> {
        self.gcd_with_cofactors(a, b)
    }

    fn normalize(&self, a: &Dense<'c>) -> Result<(Dense<'c>, Dense<'c>)> {
        Ok((self.poly(a.lead())?, self.monic(a)?))
    }

    fn require_gcds(&self) -> Result<()> {
        self.require_field()
    }

    fn pth_root(&self, a: &Dense<'c>) -> Result<Dense<'c>> {
        Field::pth_root(*self, a)
    }

    fn gcd_with_content(&self, a: &Dense<'c>, b: &Dense<'c>) -> Result<Gcd<Dense<'c>>> {
        self.or_lean(|field| field.gcd_with_cofactors(a, b))
    }

    fn gcd_alone(&self, a: &Dense<'c>, b: &Dense<'c>) -> Result<Dense<'c>> {
        self.or_lean(|field| field.gcd(a, b))
    }
}

impl<'c> Univariate<'c> for Field<'c, '_> {
    fn integer(&self, n: u64) -> Result<Dense<'c>> {
        Field::integer(*self, n)
    }

    fn monomial(&self, degree: usize) -> Result<Dense<'c>> {
        Field::monomial(*self, degree)
    }

    fn coefficient(&self, a: &Dense<'c>, index: usize) -> Result<Dense<'c>> {
        self.poly(a.at(index))
    }

    fn sum_shifted(&self, parts: &[(Dense<'c>, usize)]) -> Result<Dense<'c>> {
        let mut sum = self.zeros(parts.iter().map(|(part, shift)| part.len + shift).max().unwrap_or(0))?;
        for (part, shift) in parts {
            self.kernel.add(sum.part_mut(*shift..shift + part.len), part.all());
        }
        Ok(self.trimmed(sum))
    }

    fn add_multiple(&self, a: &mut Dense<'c>, c: &Dense<'c>, b: &Dense<'c>, shift: usize) -> Result<()> {
        if !c.is_zero() && !b.is_zero() {
            self.resize(a, a.len.max(b.len + shift))?;
            self.kernel.add_scaled(self.core, a.part_mut(shift..shift + b.len), b.all(), c.all())?;
            self.trim(a);
        }
        Ok(())
    }

    fn divide(&self, a: &Dense<'c>, b: &Dense<'c>) -> Result<(Dense<'c>, Dense<'c>)> {
        self.or_lean(|field| field.divide(a, b))
    }

    fn extended_gcd(&self, a: &Dense<'c>, b: &Dense<'c>) -> Result<[Dense<'c>; 3]> {
        self.or_lean(|field| field.extended_gcd(a, b)).map(|Bezout { remainder, s, t }| [remainder, s, t])
    }

    fn compose(&self, g: &Dense<'c>, h: &Dense<'c>) -> Result<Dense<'c>> {
        self.or_lean(|field| field.compose(g, h))
    }

    fn values(&self, f: &Dense<'c>, points: &[&Dense<'c>]) -> Result<Buf<'c, Dense<'c>>> {
        let mut all = self.zeros(points.len())?;
        points
            .iter()
            .enumerate()
            .for_each(|(at, point)| self.kernel.copy(all.part_mut(at..at + point.len), point.all()));
        let values = self.evaluate(f, all.all())?;
        Buf::collect(self.core, (0..points.len()).map(|at| self.poly(values.at(at))))
    }

    fn taylor(&self, a: &Dense<'c>, base: &Dense<'c>) -> Result<Buf<'c, Dense<'c>>> {
        self.or_lean(|field| field.taylor(a, base))
    }

    fn integral(&self, a: &Dense<'c>) -> Result<Option<Dense<'c>>> {
        let mut out = self.shifted(a.all(), 1)?;
        for power in (1..=a.len).filter(|&power| !Field::is_zero(*self, a.at(power - 1))) {
            self.core.poll()?;
            let mut divisor = Field::integer(*self, power as u64)?;
            if divisor.is_zero() {
                return Ok(None);
            }
            self.kernel.invert(self.core, divisor.all_mut())?;
            self.kernel.mul_each(self.core, out.part_mut(power..power + 1), divisor.all())?;
        }
        Ok(Some(out))
    }
}
