//! Q\[x\] for the algorithms that are written once for every ring.

use super::{IntPoly, RatioPoly, Rationals};
use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::{Gcd, PolyRing, Univariate};
use crate::structure::separate::Separable;
use crate::structure::squarefree::Squarefree;
use crate::text::limits;

impl<'c> PolyRing<'c> for Rationals<'c> {
    type Poly = RatioPoly<'c>;

    fn core(&self) -> &'c Core {
        self.core
    }

    fn characteristic(&self) -> u64 {
        0
    }

    fn fixed_bits(&self) -> Option<u64> {
        None
    }

    fn one(&self) -> Result<RatioPoly<'c>> {
        RatioPoly::constant(self.core, Ratio::ONE)
    }

    fn copy(&self, a: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        a.copy(self.core)
    }

    fn is_zero(&self, a: &RatioPoly<'c>) -> bool {
        a.is_zero()
    }

    fn degree(&self, a: &RatioPoly<'c>) -> u64 {
        a.degree() as u64
    }

    fn add(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        a.add(self.core, b)
    }

    fn sub(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        a.sub(self.core, b)
    }

    fn neg(&self, a: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        a.copy(self.core).map(RatioPoly::negated)
    }

    fn mul(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        a.mul(self.core, b)
    }

    fn pow(&self, a: &RatioPoly<'c>, exponent: u64) -> Result<RatioPoly<'c>> {
        a.pow(self.core, exponent)
    }

    fn derivative(&self, a: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        a.derivative(self.core)
    }

    fn divide_exact(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        Ok(a.divide(self.core, b)?.0)
    }

    fn try_divide(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<Option<RatioPoly<'c>>> {
        if a.is_integral()
            && b.is_integral()
            && a.len() >= b.len()
            && !b.is_zero()
            && let Some(Some(quotient)) = super::words::quotient(self.core, a.numerator(), b.numerator())?
        {
            return Ok(Some(quotient.into()));
        }
        // By Gauss's lemma the quotient by a primitive polynomial is whole.
        let (core, content) = (self.core, b.numerator().content(self.core)?.with_sign(false));
        let primitive = (content.bits() > 1).then(|| b.numerator().copy(core)?.divided(core, &content)).transpose()?;
        let quotient = a.numerator().divide_exact(core, primitive.as_ref().unwrap_or(b.numerator()))?;
        let Some(quotient) = quotient else { return Ok(None) };
        let quotient = if b.is_integral() { quotient } else { quotient.scaled(core, b.denominator())? };
        RatioPoly::new(core, quotient, a.denominator().mul(core, &content)?).map(Some)
    }

    fn unscale(&self, a: &RatioPoly<'c>, c: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        if c.is_zero() {
            return Err(fault!(DivisionByZero, "the denominator is zero"));
        }
        a.scaled(self.core, &Ratio::ONE.div(self.core, &c.lead(self.core)?)?)
    }

    fn gcd(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<Gcd<RatioPoly<'c>>> {
        self.normal_gcd(a, b)
    }

    fn normalize(&self, a: &RatioPoly<'c>) -> Result<(RatioPoly<'c>, RatioPoly<'c>)> {
        let (content, primitive) = a.copy(self.core)?.split_content(self.core)?;
        Ok((RatioPoly::constant(self.core, content)?, primitive.into()))
    }

    fn growth(&self, a: &RatioPoly<'c>) -> u64 {
        (a.numerator().bits().max(a.denominator().bits()) - 1) as u64 + u64::from(a.numerator().weight().max(1).ilog2())
    }

    fn is_whole(&self, a: &RatioPoly<'c>) -> bool {
        a.is_integral()
    }

    fn fraction(&self, a: &RatioPoly<'c>) -> Result<[RatioPoly<'c>; 2]> {
        let denominator = IntPoly::constant(self.core, a.denominator().copy(self.core)?)?;
        Ok([a.numerator().copy(self.core)?.into(), denominator.into()])
    }

    fn gcd_with_content(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<Gcd<RatioPoly<'c>>> {
        if a.is_integral() && b.is_integral() { self.whole_gcd(a.numerator(), b.numerator()) } else { self.gcd(a, b) }
    }

    fn gcd_alone(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        match super::words::short_gcd(self.core, [a.numerator(), b.numerator()], a.is_integral() && b.is_integral())? {
            Some(gcd) => Ok(gcd.into()),
            None => Ok(self.gcd_with_content(a, b)?.gcd),
        }
    }
}

impl<'c> Univariate<'c> for Rationals<'c> {
    fn integer(&self, n: u64) -> Result<RatioPoly<'c>> {
        RatioPoly::constant(self.core, Int::from_u64(n).into())
    }

    fn divide(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<(RatioPoly<'c>, RatioPoly<'c>)> {
        a.divide(self.core, b)
    }

    fn monomial(&self, degree: usize) -> Result<RatioPoly<'c>> {
        RatioPoly::monomial(self.core, Ratio::ONE, degree)
    }

    fn coefficient(&self, a: &RatioPoly<'c>, index: usize) -> Result<RatioPoly<'c>> {
        RatioPoly::constant(self.core, a.coefficient(self.core, index)?)
    }

    fn compose(&self, g: &RatioPoly<'c>, h: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        g.compose(self.core, h)
    }

    fn sum_shifted(&self, parts: &[(RatioPoly<'c>, usize)]) -> Result<RatioPoly<'c>> {
        let (core, mut common) = (self.core, Int::ONE);
        let len = parts.iter().map(|(part, shift)| part.len() + shift).max().unwrap_or(0);
        limits::check_size(core, 0, len as u64, 8 * size_of::<Int>() as u64)?;
        let stored = parts.iter().map(|(part, _)| part.len() as u64).sum::<u64>().min(len as u64);
        for (part, _) in parts.iter().filter(|(part, _)| !part.is_integral()) {
            core.poll()?;
            common = common.mul(core, &part.denominator().div(core, &common.gcd(core, part.denominator())?)?)?;
            limits::check_size(core, 0, stored, common.bits() as u64)?;
        }
        let mut sum = Buf::collect(core, (0..len).map(|index| core.pace(index).map(|()| Int::ZERO)))?;
        for (part, shift) in parts {
            core.poll()?;
            let factor = common.div(core, part.denominator())?;
            for (index, (place, term)) in sum[*shift..].iter_mut().zip(part.numerator().terms()).enumerate() {
                core.pace(index)?;
                let term = term.mul(core, &factor)?;
                *place = if place.is_zero() { term } else { place.add(core, &term)? };
            }
        }
        RatioPoly::new(core, IntPoly::new(sum), common)
    }

    fn extended_gcd(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<[RatioPoly<'c>; 3]> {
        self.combination(a, b)
    }

    /// A value is about as long as f, unless the point is 0, 1 or -1. So only equal points share work.
    fn values(&self, f: &RatioPoly<'c>, points: &[&RatioPoly<'c>]) -> Result<Buf<'c, RatioPoly<'c>>> {
        let (mut values, mut firsts) = (Buf::<RatioPoly>::new(self.core), heapless::Vec::<usize, 3>::new());
        for (index, &point) in points.iter().enumerate() {
            if let Some(&first) = firsts.iter().find(|&&first| points[first] == point) {
                values.push(values[first].copy(self.core)?)?;
                continue;
            }
            self.check_power(point, self.degree(f))?;
            values.push(self.compose(f, point)?)?;
            if point.is_constant() && point.is_integral() && point.numerator().bits() <= 1 {
                firsts.extend([index]);
            }
        }
        Ok(values)
    }

    fn taylor(&self, a: &RatioPoly<'c>, base: &RatioPoly<'c>) -> Result<Buf<'c, RatioPoly<'c>>> {
        a.taylor(self.core, base)
    }

    fn integral(&self, a: &RatioPoly<'c>) -> Result<Option<RatioPoly<'c>>> {
        let core = self.core;
        let terms = a.numerator().terms().iter().zip(1..).map(|(term, power)| {
            core.poll()?;
            Ratio::new(core, term.copy(core)?, a.denominator().mul(core, &Int::from_u64(power))?)
        });
        RatioPoly::from_ratios(core, &Buf::collect(core, [Ok(Ratio::ZERO)].into_iter().chain(terms))?).map(Some)
    }
}

impl<'c> Separable<'c> for Rationals<'c> {
    fn roots_of(&self, w: &RatioPoly<'c>, k: u64) -> Result<Buf<'c, RatioPoly<'c>>> {
        let mut roots = Buf::collect(self.core, self.root(w, k).transpose())?;
        if let Some(positive) = roots.first().filter(|_| k.is_multiple_of(2)) {
            roots.push(positive.copy(self.core)?.negated())?;
        }
        Ok(roots)
    }
}
