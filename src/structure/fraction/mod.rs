//! Rational functions through square-free decomposition (Yun 1976), written once for every ring.
//!
//! Canonical forms and coprime bases need only a [`Domain`]. Partial fractions and Hermite's reduction need
//! one variable over a field, which is [`Euclidean`]. Each takes its operands already in square-free form, or
//! a function that finds it, so that the ring's best algorithm is the one used.

mod apart;
mod basis;
mod form;
mod hermite;
#[cfg(test)]
pub(crate) mod tests;

use super::{Domain, Factors};
use crate::context::Buf;
use crate::dense::Field;
use crate::error::{Fault, Result};
use crate::field::Poly;

pub(crate) use apart::apart;
pub(crate) use basis::basis;
pub(crate) use form::{Form, cancel};
pub(crate) use hermite::{Hermite, hermite};

const ZERO_DENOMINATOR: Fault = fault!(DivisionByZero, "the denominator is zero");

/// Finds the square-free decomposition of a polynomial.
pub(crate) type Squarefree<'a, 'c, P> = &'a dyn Fn(&P) -> Result<Factors<'c, P>>;

/// Polynomials in one variable over a field.
pub(crate) trait Euclidean<'c>: Domain<'c> {
    /// The image of `n`, as a constant.
    fn integer(&self, n: u64) -> Result<Self::Poly>;

    /// The quotient and the remainder.
    fn divide(&self, a: &Self::Poly, b: &Self::Poly) -> Result<(Self::Poly, Self::Poly)>;

    /// The inverse of `a` modulo a polynomial of higher degree that is coprime to it.
    fn inverse_modulo(&self, a: &Self::Poly, modulus: &Self::Poly) -> Result<Self::Poly>;

    /// The digits of `a` in this base, lowest first.
    fn taylor(&self, a: &Self::Poly, base: &Self::Poly) -> Result<Buf<'c, Self::Poly>>;

    /// A polynomial whose derivative is `a`, if there is one.
    fn integral(&self, a: &Self::Poly) -> Result<Option<Self::Poly>>;

    fn remainder(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        Ok(self.divide(a, b)?.1)
    }
}

impl<'c> Euclidean<'c> for Field<'c, '_> {
    fn integer(&self, n: u64) -> Result<Poly<'c>> {
        Field::integer(*self, n)
    }

    fn divide(&self, a: &Poly<'c>, b: &Poly<'c>) -> Result<(Poly<'c>, Poly<'c>)> {
        Field::divide(*self, a, b)
    }

    fn inverse_modulo(&self, a: &Poly<'c>, modulus: &Poly<'c>) -> Result<Poly<'c>> {
        Ok(self.extended_gcd(a, modulus)?.s)
    }

    fn taylor(&self, a: &Poly<'c>, base: &Poly<'c>) -> Result<Buf<'c, Poly<'c>>> {
        Field::taylor(*self, a, base)
    }

    fn integral(&self, a: &Poly<'c>) -> Result<Option<Poly<'c>>> {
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
