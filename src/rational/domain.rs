//! Q\[x\] for the algorithms that are written once for every ring.

use super::{RatioPoly, Rationals};
use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core};
use crate::dense::Gcd;
use crate::error::Result;
use crate::structure::Domain;
use crate::structure::fraction::Euclidean;
use crate::structure::separate::Separable;

impl<'c> Domain<'c> for Rationals<'c> {
    type Poly = RatioPoly<'c>;

    fn core(&self) -> &'c Core {
        self.core
    }

    fn characteristic(&self) -> u64 {
        0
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

    fn gcd(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<Gcd<RatioPoly<'c>>> {
        self.normal_gcd(a, b)
    }

    fn normalize(&self, a: &RatioPoly<'c>) -> Result<(RatioPoly<'c>, RatioPoly<'c>)> {
        let (content, primitive) = a.copy(self.core)?.split_content(self.core)?;
        Ok((RatioPoly::constant(self.core, content)?, primitive.into()))
    }
}

impl<'c> Euclidean<'c> for Rationals<'c> {
    fn integer(&self, n: u64) -> Result<RatioPoly<'c>> {
        RatioPoly::constant(self.core, Int::from_u64(n).into())
    }

    fn divide(&self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<(RatioPoly<'c>, RatioPoly<'c>)> {
        a.divide(self.core, b)
    }

    fn inverse_modulo(&self, a: &RatioPoly<'c>, modulus: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        Ok(self.extended_gcd(a, modulus)?.s)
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
    fn monomial(&self, degree: usize) -> Result<RatioPoly<'c>> {
        RatioPoly::monomial(self.core, Ratio::ONE, degree)
    }

    fn coefficient(&self, a: &RatioPoly<'c>, index: usize) -> Result<RatioPoly<'c>> {
        RatioPoly::constant(self.core, a.coefficient(self.core, index)?)
    }

    fn compose(&self, g: &RatioPoly<'c>, h: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        g.compose(self.core, h)
    }

    fn roots_of(&self, w: &RatioPoly<'c>, k: u64) -> Result<Buf<'c, RatioPoly<'c>>> {
        let mut roots = Buf::collect(self.core, self.root(w, k).transpose())?;
        if let Some(positive) = roots.first().filter(|_| k.is_multiple_of(2)) {
            roots.push(positive.copy(self.core)?.negated())?;
        }
        Ok(roots)
    }
}
