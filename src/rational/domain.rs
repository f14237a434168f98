//! Q\[x\] for the algorithms that are written once for every ring.

use super::{RatioPoly, Rationals};
use crate::arith::int::Ratio;
use crate::context::Core;
use crate::dense::Gcd;
use crate::error::Result;
use crate::structure::Domain;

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
