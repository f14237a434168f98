//! Fractions in lowest terms.

use super::Int;
use crate::context::Core;
use crate::error::Result;

/// A rational number. The denominator is positive and coprime to the numerator.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Ratio<'c> {
    numerator: Int<'c>,
    denominator: Int<'c>,
}

impl<'c> From<Int<'c>> for Ratio<'c> {
    fn from(numerator: Int<'c>) -> Self {
        Self { numerator, denominator: Int::ONE }
    }
}

impl<'c> Ratio<'c> {
    pub const ZERO: Self = Self { numerator: Int::ZERO, denominator: Int::ONE };
    pub const ONE: Self = Self { numerator: Int::ONE, denominator: Int::ONE };

    pub fn new(core: &'c Core, numerator: Int<'c>, denominator: Int<'c>) -> Result<Self> {
        if denominator.is_zero() {
            return Err(fault!(DivisionByZero, "the denominator is zero"));
        }
        let common = numerator.gcd(core, &denominator)?.with_sign(denominator.is_negative());
        if common.is_one() {
            return Ok(Self { numerator, denominator });
        }
        Ok(Self { numerator: numerator.div(core, &common)?, denominator: denominator.div(core, &common)? })
    }

    pub fn numerator(&self) -> &Int<'c> {
        &self.numerator
    }

    pub fn denominator(&self) -> &Int<'c> {
        &self.denominator
    }

    /// The numerator and the denominator.
    pub fn into_parts(self) -> (Int<'c>, Int<'c>) {
        (self.numerator, self.denominator)
    }

    pub fn mul<'r>(&self, core: &'r Core, other: &Ratio) -> Result<Ratio<'r>> {
        Ratio::new(core, self.numerator.mul(core, &other.numerator)?, self.denominator.mul(core, &other.denominator)?)
    }

    pub fn div<'r>(&self, core: &'r Core, other: &Ratio) -> Result<Ratio<'r>> {
        Ratio::new(core, self.numerator.mul(core, &other.denominator)?, self.denominator.mul(core, &other.numerator)?)
    }

    /// The rational whose k-th power this is, not negative for even k. `k` is not zero.
    pub fn root<'r>(&self, core: &'r Core, k: u64) -> Result<Option<Ratio<'r>>> {
        let Some(numerator) = self.numerator.root(core, k)? else { return Ok(None) };
        Ok(self.denominator.root(core, k)?.map(|denominator| Ratio { numerator, denominator }))
    }
}

/// The arithmetic that tests check polynomials with.
#[cfg(test)]
impl Ratio<'_> {
    pub fn negated(mut self) -> Self {
        self.numerator.negate();
        self
    }

    pub fn add<'r>(&self, core: &'r Core, other: &Ratio) -> Result<Ratio<'r>> {
        if self.denominator == other.denominator {
            return Ratio::new(core, self.numerator.add(core, &other.numerator)?, self.denominator.copy(core)?);
        }
        let (left, right) =
            (self.numerator.mul(core, &other.denominator)?, other.numerator.mul(core, &self.denominator)?);
        Ratio::new(core, left.add(core, &right)?, self.denominator.mul(core, &other.denominator)?)
    }

    pub fn sub<'r>(&self, core: &'r Core, other: &Ratio) -> Result<Ratio<'r>> {
        self.add(core, &Ratio::new(core, other.numerator.copy(core)?, other.denominator.copy(core)?)?.negated())
    }

    pub fn pow<'r>(&self, core: &'r Core, exponent: u64) -> Result<Ratio<'r>> {
        Ok(Ratio { numerator: self.numerator.pow(core, exponent)?, denominator: self.denominator.pow(core, exponent)? })
    }
}
