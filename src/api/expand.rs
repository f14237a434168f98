//! The algebra that expands text in one variable, for every family of rings.
//!
//! A sum keeps its terms apart until something needs the whole, so n monomials take time linear in n.
//! A long product keeps its factors apart likewise, and multiplies those of like degree.

use super::arithmetic::checked_power;
use super::family::Family;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::text::{Algebra, Number};

pub(super) struct Expansion<'f, 'c, F> {
    pub core: &'c Core,
    pub family: &'f F,
    /// The variable that is the ring's generator.
    pub generator: Option<usize>,
}

pub(super) enum Value<'c, P> {
    /// A power of x.
    Power(usize),
    /// A polynomial times a power of x.
    Term(P, usize),
    /// Factors of falling degree, times a power of x.
    Product(Buf<'c, P>, usize),
    Sum {
        terms: Buf<'c, (P, usize)>,
        /// The coefficients that the terms hold, and those that their sum would.
        stored: usize,
        span: usize,
    },
}

/// a / b, if b is a constant.
pub(super) fn divide<'c, F: Family<'c>>(family: &F, a: &F::Poly, b: &F::Poly) -> Result<F::Poly> {
    if !family.is_constant(b) {
        return Err(fault!(InvalidArgument, "a polynomial can be divided only by a constant"));
    }
    family.div_constant(a, b)
}

impl<'c, F: Family<'c>> Expansion<'_, 'c, F> {
    fn term(&self, value: Value<'c, F::Poly>) -> Result<(F::Poly, usize)> {
        Ok(match value {
            Value::Power(shift) => (self.family.one()?, shift),
            Value::Term(poly, shift) => (poly, shift),
            Value::Product(mut factors, shift) => {
                let mut product = factors.pop().map_or_else(|| self.family.one(), Ok)?;
                while let Some(factor) = factors.pop() {
                    product = self.family.mul(&factor, &product)?;
                }
                (product, shift)
            }
            Value::Sum { terms, .. } => (self.family.sum_shifted(&terms)?, 0),
        })
    }

    fn extend(
        &self,
        mut factors: Buf<'c, F::Poly>,
        shift: usize,
        by: Value<'c, F::Poly>,
    ) -> Result<Value<'c, F::Poly>> {
        let (mut last, more) = self.term(by)?;
        while factors.last().is_some_and(|before| self.family.degree(before) <= self.family.degree(&last))
            && let Some(before) = factors.pop()
        {
            self.core.poll()?;
            last = self.family.mul(&before, &last)?;
        }
        factors.push(last)?;
        Ok(Value::Product(factors, shift + more))
    }

    pub fn finish(&self, value: Value<'c, F::Poly>) -> Result<F::Poly> {
        match self.term(value)? {
            (poly, 0) => Ok(poly),
            term => self.family.sum_shifted(&[term]),
        }
    }
}

// The estimate has bounded every degree, so shifts do not overflow.
impl<'c, F: Family<'c>> Algebra for Expansion<'_, 'c, F> {
    type Value = Value<'c, F::Poly>;

    fn number(&self, number: Number) -> Result<Self::Value> {
        Ok(Value::Term(self.family.literal(number)?, 0))
    }

    fn variable(&self, index: usize) -> Result<Self::Value> {
        Ok(if self.generator == Some(index) { Value::Term(self.family.generator()?, 0) } else { Value::Power(1) })
    }

    fn negate(&self, a: Self::Value) -> Result<Self::Value> {
        let (poly, shift) = self.term(a)?;
        Ok(Value::Term(self.family.negate(&poly)?, shift))
    }

    fn add(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        let (a, b) = if matches!(a, Value::Sum { .. }) { (a, b) } else { (b, a) };
        let (mut terms, mut stored, mut span, first) = match a {
            Value::Sum { terms, stored, span } => (terms, stored, span, None),
            _ => (Buf::with_capacity(self.core, 2)?, 0, 0, Some(a)),
        };
        for value in first.into_iter().chain([b]) {
            let (poly, shift) = self.term(value)?;
            let len = self.family.degree(&poly) as usize + 1;
            (stored, span) = (stored + len, span.max(len + shift));
            terms.push((poly, shift))?;
        }
        // Terms that overlap are added up once they hold more than twice their sum.
        if stored > 2 * span + 16 {
            self.core.poll()?;
            return Ok(Value::Term(self.family.sum_shifted(&terms)?, 0));
        }
        Ok(Value::Sum { terms, stored, span })
    }

    fn multiply(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        Ok(match (a, b) {
            (Value::Power(a), Value::Power(b)) => Value::Power(a + b),
            (Value::Power(more), other) | (other, Value::Power(more)) => {
                let (poly, shift) = self.term(other)?;
                Value::Term(poly, shift + more)
            }
            (Value::Product(factors, shift), other) | (other, Value::Product(factors, shift)) => {
                self.extend(factors, shift, other)?
            }
            (a, b) => {
                let (a, shift) = self.term(a)?;
                self.extend(Buf::collect(self.core, [Ok(a)])?, shift, b)?
            }
        })
    }

    fn divide(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        let (a, shift) = self.term(a)?;
        Ok(Value::Term(divide(self.family, &a, &self.finish(b)?)?, shift))
    }

    fn power(&self, a: Self::Value, exponent: u64) -> Result<Self::Value> {
        let raise = |shift: usize| (shift as u64 * exponent) as usize;
        if let Value::Power(shift) = a {
            return Ok(Value::Power(raise(shift)));
        }
        let (poly, shift) = self.term(a)?;
        // The estimate can fall short for a constant that is a long sum.
        let power = if self.family.is_constant(&poly) { checked_power } else { F::power };
        Ok(Value::Term(power(self.family, &poly, exponent)?, raise(shift)))
    }
}
