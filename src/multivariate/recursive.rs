//! Sparse polynomials, in a chosen variable.

use super::Several;
use crate::context::Buf;
use crate::error::Result;
use crate::sparse::Sparse;
use crate::structure::recursive::Recursive;

impl<'c> Recursive<'c> for Several<'c, '_> {
    fn degree_in(&self, a: &Sparse<'c>, variable: usize) -> u64 {
        a.degree(variable)
    }

    fn power_of(&self, variable: usize, power: u64) -> Result<Sparse<'c>> {
        self.space.variable(variable, power)
    }

    fn coefficient_in(&self, a: &Sparse<'c>, variable: usize, power: u64) -> Result<Sparse<'c>> {
        self.space.coefficient_in(a, variable, power)
    }

    fn terms_in(&self, a: &Sparse<'c>, variable: usize) -> Result<Buf<'c, (u64, Sparse<'c>)>> {
        self.space.coefficients(a, variable)
    }

    fn content_in(&self, a: &Sparse<'c>, variable: usize) -> Result<(Sparse<'c>, Sparse<'c>)> {
        let [content, rest] = self.content(a, variable)?;
        let (unit, primitive) = self.space.normalize(&rest)?;
        Ok((self.space.scale(&content, &unit)?, primitive))
    }

    fn div_rem(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<(Sparse<'c>, Sparse<'c>)> {
        self.space.div_rem(a, b)
    }
}
