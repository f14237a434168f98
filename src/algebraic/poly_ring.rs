//! Q(a)\[x\] for the algorithms that are written once for every ring.

use super::{Algebraic, AlgebraicPoly};
use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::{IntPoly, RatioPoly};
use crate::ring::{Gcd, PolyRing, Univariate};
use crate::text::limits;

impl<'c> PolyRing<'c> for Algebraic<'c, '_> {
    type Poly = AlgebraicPoly<'c>;

    fn core(&self) -> &'c Core {
        self.core
    }

    fn characteristic(&self) -> u64 {
        0
    }

    fn fixed_bits(&self) -> Option<u64> {
        None
    }

    fn one(&self) -> Result<Self::Poly> {
        self.integer(1)
    }

    fn copy(&self, a: &Self::Poly) -> Result<Self::Poly> {
        a.copy(self.core)
    }

    fn is_zero(&self, a: &Self::Poly) -> bool {
        a.0.is_zero()
    }

    fn degree(&self, a: &Self::Poly) -> u64 {
        (a.0.degree() / self.field.degree()) as u64
    }

    fn add(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        a.0.add(self.core, &b.0).map(AlgebraicPoly)
    }

    fn sub(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        a.0.sub(self.core, &b.0).map(AlgebraicPoly)
    }

    fn neg(&self, a: &Self::Poly) -> Result<Self::Poly> {
        self.rationals().neg(&a.0).map(AlgebraicPoly)
    }

    fn mul(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        self.over(self.whole_product(a, b)?, &a.0.denominator().mul(self.core, b.0.denominator())?)
    }

    fn pow(&self, a: &Self::Poly, exponent: u64) -> Result<Self::Poly> {
        self.power(a, exponent)
    }

    fn derivative(&self, a: &Self::Poly) -> Result<Self::Poly> {
        let (core, n) = (self.core, self.field.degree());
        let terms = a.terms().iter().enumerate().skip(n);
        let terms =
            terms.map(|(at, term)| core.pace(at).and_then(|()| term.mul(core, &Int::from_u64((at / n) as u64))));
        self.over(IntPoly::new(Buf::collect(core, terms)?), a.0.denominator())
    }

    fn divide_exact(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        self.try_divide(a, b)?.ok_or(fault!(Internal, "a division over a number field that must be exact was not"))
    }

    fn try_divide(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Option<Self::Poly>> {
        self.exact_quotient(a, b)
    }

    fn unscale(&self, a: &Self::Poly, c: &Self::Poly) -> Result<Self::Poly> {
        self.mul(a, &self.invert(c)?)
    }

    fn gcd(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Gcd<Self::Poly>> {
        self.monic_gcd(a, b)
    }

    fn normalize(&self, a: &Self::Poly) -> Result<(Self::Poly, Self::Poly)> {
        Ok((self.lead(a)?, self.monic(self.copy(a)?)?))
    }

    fn growth(&self, a: &Self::Poly) -> u64 {
        self.rationals().growth(&a.0)
    }
}

impl<'c> Univariate<'c> for Algebraic<'c, '_> {
    fn integer(&self, n: u64) -> Result<Self::Poly> {
        self.rationals().integer(n).map(AlgebraicPoly)
    }

    fn monomial(&self, degree: usize) -> Result<Self::Poly> {
        self.sum_shifted(&[(self.one()?, degree)])
    }

    fn coefficient(&self, a: &Self::Poly, index: usize) -> Result<Self::Poly> {
        let terms = self.block(a, index).iter().map(|term| term.copy(self.core));
        self.over(IntPoly::new(Buf::collect(self.core, terms)?), a.0.denominator())
    }

    fn sum_shifted(&self, parts: &[(Self::Poly, usize)]) -> Result<Self::Poly> {
        let flat = parts.iter().map(|(part, shift)| {
            let shift = shift.saturating_mul(self.field.degree());
            limits::check_size(self.core, 0, shift as u64, 8 * size_of::<Int>() as u64)?;
            Ok((part.0.copy(self.core)?, shift))
        });
        self.rationals().sum_shifted(&Buf::collect(self.core, flat)?).map(AlgebraicPoly)
    }

    fn divide(&self, a: &Self::Poly, b: &Self::Poly) -> Result<(Self::Poly, Self::Poly)> {
        self.quotient_and_remainder(a, b)
    }

    fn extended_gcd(&self, a: &Self::Poly, b: &Self::Poly) -> Result<[Self::Poly; 3]> {
        self.combination(a, b)
    }

    fn compose(&self, g: &Self::Poly, h: &Self::Poly) -> Result<Self::Poly> {
        let count = self.degree(g) as usize + 1;
        self.compose_part(g, 0..count, &self.squares(h, count)?)
    }

    fn values(&self, f: &Self::Poly, points: &[&Self::Poly]) -> Result<Buf<'c, Self::Poly>> {
        let value = |point: &&Self::Poly| self.check_power(point, self.degree(f)).and_then(|()| self.compose(f, point));
        Buf::collect(self.core, points.iter().map(value))
    }

    fn taylor(&self, a: &Self::Poly, base: &Self::Poly) -> Result<Buf<'c, Self::Poly>> {
        if self.is_constant(base) {
            return Err(fault!(InvalidArgument, "the base of a Taylor expansion must not be a constant"));
        }
        let count = if self.is_zero(a) { 0 } else { (self.degree(a) / self.degree(base)) as usize + 1 };
        let mut digits = Buf::collect(self.core, [self.copy(a)])?;
        // Each round halves the digits that every part holds.
        for square in self.squares(base, count)?.iter().rev() {
            for part in core::mem::replace(&mut digits, Buf::new(self.core)) {
                self.core.poll()?;
                let (high, low) = self.divide(&part, square)?;
                digits.push(low).and_then(|()| digits.push(high))?;
            }
        }
        digits.truncate(count);
        Ok(digits)
    }

    fn integral(&self, a: &Self::Poly) -> Result<Option<Self::Poly>> {
        let (core, n) = (self.core, self.field.degree());
        let terms = a.terms().iter().zip(n..).map(|(term, at)| {
            core.poll()?;
            Ratio::new(core, term.copy(core)?, a.0.denominator().mul(core, &Int::from_u64((at / n) as u64))?)
        });
        let terms = Buf::collect(core, (0..n).map(|_| Ok(Ratio::ZERO)).chain(terms))?;
        Ok(Some(AlgebraicPoly(RatioPoly::from_ratios(core, &terms)?)))
    }
}
