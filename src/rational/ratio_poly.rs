//! Polynomials over Q, as a polynomial over Z and one denominator.

use super::IntPoly;
use super::int_poly::gather;
use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core};
use crate::error::Result;

/// The denominator is positive and coprime to the content of the numerator, so equal values have equal parts.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RatioPoly<'c> {
    numerator: IntPoly<'c>,
    denominator: Int<'c>,
}

crate::context::movable!(RatioPoly<'_>: RatioPoly { numerator, denominator });

impl<'c> From<IntPoly<'c>> for RatioPoly<'c> {
    fn from(numerator: IntPoly<'c>) -> Self {
        Self { numerator, denominator: Int::ONE }
    }
}

impl<'c> RatioPoly<'c> {
    #[inline]
    pub fn new(core: &'c Core, numerator: IntPoly<'c>, denominator: Int<'c>) -> Result<Self> {
        if denominator.is_one() { Ok(numerator.into()) } else { Self::cancelled(core, numerator, denominator) }
    }

    fn cancelled(core: &'c Core, numerator: IntPoly<'c>, denominator: Int<'c>) -> Result<Self> {
        if denominator.is_zero() {
            return Err(fault!(DivisionByZero, "the denominator is zero"));
        }
        let common = numerator.common_divisor(core, &denominator)?.with_sign(denominator.is_negative());
        if common.is_one() {
            return Ok(Self { numerator, denominator });
        }
        Ok(Self { numerator: numerator.divided(core, &common)?, denominator: denominator.div(core, &common)? })
    }

    /// From coefficients, lowest first, which may end in zeros.
    pub fn from_ratios(core: &'c Core, terms: &[Ratio]) -> Result<Self> {
        let mut denominator = Int::ONE;
        for own in terms.iter().map(Ratio::denominator).filter(|own| !own.is_one()) {
            core.poll()?;
            denominator = denominator.mul(core, &own.div(core, &own.gcd(core, &denominator)?)?)?;
        }
        let scaled = terms.iter().map(|term| term.numerator().mul(core, &denominator.div(core, term.denominator())?));
        Ok(Self { numerator: gather(core, scaled)?, denominator })
    }

    /// The numerator and the denominator, for a caller that leaves them in lowest terms.
    #[inline(always)]
    pub(super) fn parts_mut(&mut self) -> (&mut IntPoly<'c>, &mut Int<'c>) {
        (&mut self.numerator, &mut self.denominator)
    }

    #[inline(always)]
    pub fn zero(core: &'c Core) -> Self {
        // A copy of the constant would go by the stack.
        Self { numerator: IntPoly::zero(core), denominator: Int::from_i64(1) }
    }

    pub fn constant(core: &'c Core, value: Ratio<'c>) -> Result<Self> {
        Self::monomial(core, value, 0)
    }

    /// value x^power.
    pub fn monomial(core: &'c Core, value: Ratio<'c>, power: usize) -> Result<Self> {
        let (numerator, denominator) = value.into_parts();
        let terms = Buf::collect(core, (0..power).map(|_| Int::ZERO).chain([numerator]).map(Ok))?;
        Ok(Self { numerator: IntPoly::new(terms), denominator })
    }

    pub fn numerator(&self) -> &IntPoly<'c> {
        &self.numerator
    }

    pub fn denominator(&self) -> &Int<'c> {
        &self.denominator
    }

    /// The coefficient of x^index in lowest terms, which is zero past the degree.
    pub fn coefficient(&self, core: &'c Core, index: usize) -> Result<Ratio<'c>> {
        Ratio::new(core, self.numerator.at(index).copy(core)?, self.denominator.copy(core)?)
    }

    pub fn lead(&self, core: &'c Core) -> Result<Ratio<'c>> {
        self.coefficient(core, self.degree())
    }

    /// The number of coefficients.
    pub fn len(&self) -> usize {
        self.numerator.len()
    }

    /// 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.numerator.degree()
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    /// Zero counts as a constant.
    pub fn is_constant(&self) -> bool {
        self.numerator.is_constant()
    }

    /// Whether every coefficient is an integer.
    pub fn is_integral(&self) -> bool {
        self.denominator.is_one()
    }

    pub fn copy<'r>(&self, core: &'r Core) -> Result<RatioPoly<'r>> {
        Ok(RatioPoly { numerator: self.numerator.copy(core)?, denominator: self.denominator.copy(core)? })
    }

    pub fn negated(self) -> Self {
        Self { numerator: self.numerator.negated(), denominator: self.denominator }
    }

    #[inline]
    pub fn add(&self, core: &'c Core, other: &Self) -> Result<Self> {
        if self.is_integral() && other.is_integral() {
            return self.numerator.add(core, &other.numerator).map(Self::from);
        }
        self.over_one_denominator(core, other, false)
    }

    #[inline]
    pub fn sub(&self, core: &'c Core, other: &Self) -> Result<Self> {
        if self.is_integral() && other.is_integral() {
            return self.numerator.sub(core, &other.numerator).map(Self::from);
        }
        self.over_one_denominator(core, other, true)
    }

    fn over_one_denominator(&self, core: &'c Core, other: &Self, subtracts: bool) -> Result<Self> {
        let common = self.denominator.gcd(core, &other.denominator)?;
        let (left, right) =
            (other.denominator.div(core, &common)?, self.denominator.div(core, &common)?.with_sign(subtracts));
        let (a, b) = (&self.numerator, &other.numerator);
        let term = |index| a.at(index).mul(core, &left)?.add(core, &b.at(index).mul(core, &right)?);
        let (numerator, denominator) =
            (gather(core, (0..a.len().max(b.len())).map(term))?, self.denominator.mul(core, &left)?);
        // Only what the denominators shared can cancel.
        if common.is_one() { Ok(Self { numerator, denominator }) } else { Self::new(core, numerator, denominator) }
    }

    pub fn mul(&self, core: &'c Core, other: &Self) -> Result<Self> {
        Self::new(core, self.numerator.mul(core, &other.numerator)?, self.denominator.mul(core, &other.denominator)?)
    }

    pub fn scaled(&self, core: &'c Core, factor: &Ratio) -> Result<Self> {
        let numerator = self.numerator.scaled(core, factor.numerator())?;
        Self::new(core, numerator, self.denominator.mul(core, factor.denominator())?)
    }

    /// 0^0 is 1.
    pub fn pow(&self, core: &'c Core, exponent: u64) -> Result<Self> {
        Ok(Self { denominator: self.denominator.pow(core, exponent)?, numerator: self.numerator.pow(core, exponent)? })
    }

    pub fn derivative(&self, core: &'c Core) -> Result<Self> {
        Self::new(core, self.numerator.derivative(core)?, self.denominator.copy(core)?)
    }

    /// self(inner).
    pub fn compose(&self, core: &'c Core, inner: &Self) -> Result<Self> {
        let denominator = inner.denominator.pow(core, self.degree() as u64)?.mul(core, &self.denominator)?;
        Self::new(core, self.numerator.compose(core, &inner.numerator, &inner.denominator)?, denominator)
    }

    /// The content, and the rest, which has coprime integer coefficients and a positive leading one. Both are 0
    /// for zero.
    pub fn split_content(self, core: &'c Core) -> Result<(Ratio<'c>, IntPoly<'c>)> {
        let (content, primitive) = self.numerator.split_content(core)?;
        Ok((Ratio::new(core, content, self.denominator)?, primitive))
    }

    /// Zero stays zero.
    pub fn monic(self, core: &'c Core) -> Result<Self> {
        let numerator = self.numerator.primitive(core)?;
        Ok(Self { denominator: if numerator.is_zero() { Int::ONE } else { numerator.lead().copy(core)? }, numerator })
    }
}
