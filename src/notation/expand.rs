//! The algebra that expands text in one variable.
//!
//! A sum keeps its terms apart until something needs the whole, so n monomials take time linear in n, in Horner's form
//! too. A long product keeps its factors apart likewise, and multiplies those of like degree.

use core::ops::Range;

use super::Notation;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::text::{Algebra, Estimate, Number, Parsed, Syntax};

/// The expression in these nodes. Its size is estimated first, and one past a limit is refused at once.
pub(crate) fn expand<'c, D: Notation<'c>>(
    dense: &D,
    program: &Syntax,
    nodes: Range<usize>,
    generator: Option<usize>,
) -> Parsed<D::Poly> {
    program.evaluate(nodes.clone(), &Estimate { core: dense.core(), fixed_bits: dense.fixed_bits(), generator })?;
    let expansion = Expansion { core: dense.core(), dense, generator };
    Ok(expansion.finish(program.evaluate(nodes, &expansion)?)?)
}

struct Expansion<'d, 'c, D> {
    core: &'c Core,
    dense: &'d D,
    /// The variable that is the ring's generator.
    generator: Option<usize>,
}

enum Value<'c, P> {
    /// A power of x.
    Power(usize),
    /// A polynomial times a power of x.
    Term(P, usize),
    /// Factors of falling degree, times a power of x.
    Product(Buf<'c, P>, usize),
    Sum(Sum<'c, P>),
}

struct Sum<'c, P> {
    /// Each polynomial, and its power of x less `shift`, which may wrap round.
    terms: Buf<'c, (P, usize)>,
    shift: usize,
    is_negated: bool,
    /// The coefficients that the terms hold, and those that their sum would.
    stored: usize,
    span: usize,
}

impl<'c, D: Notation<'c>> Expansion<'_, 'c, D> {
    fn term(&self, value: Value<'c, D::Poly>) -> Result<(D::Poly, usize)> {
        Ok(match value {
            Value::Power(shift) => (self.dense.one()?, shift),
            Value::Term(poly, shift) => (poly, shift),
            Value::Product(mut factors, shift) => {
                let mut product = factors.pop().map_or_else(|| self.dense.one(), Ok)?;
                while let Some(factor) = factors.pop() {
                    product = self.dense.mul(&factor, &product)?;
                }
                (product, shift)
            }
            Value::Sum(Sum { mut terms, shift, is_negated, .. }) => {
                terms.iter_mut().for_each(|(_, power)| *power = power.wrapping_add(shift));
                let sum = self.dense.sum_shifted(&terms)?;
                (if is_negated { self.dense.neg(&sum)? } else { sum }, 0)
            }
        })
    }

    /// If the value is a power of x up to its sign, that power and whether it is negative.
    fn as_power(&self, value: &Value<'c, D::Poly>) -> Result<Option<(usize, bool)>> {
        Ok(match value {
            Value::Power(shift) => Some((*shift, false)),
            Value::Term(poly, shift) if self.dense.is_constant(poly) => {
                let one = self.dense.one()?;
                (*poly == one || self.dense.neg(poly)? == one).then(|| (*shift, *poly != one))
            }
            _ => None,
        })
    }

    fn extend(
        &self,
        mut factors: Buf<'c, D::Poly>,
        shift: usize,
        by: Value<'c, D::Poly>,
    ) -> Result<Value<'c, D::Poly>> {
        let (mut last, more) = self.term(by)?;
        while factors.last().is_some_and(|before| self.dense.degree(before) <= self.dense.degree(&last))
            && let Some(before) = factors.pop()
        {
            self.core.poll()?;
            last = self.dense.mul(&before, &last)?;
        }
        factors.push(last)?;
        Ok(Value::Product(factors, shift + more))
    }

    fn product(&self, a: Value<'c, D::Poly>, b: Value<'c, D::Poly>) -> Result<Value<'c, D::Poly>> {
        let (a, shift) = self.term(a)?;
        self.extend(Buf::collect(self.core, [Ok(a)])?, shift, b)
    }

    fn finish(&self, value: Value<'c, D::Poly>) -> Result<D::Poly> {
        match self.term(value)? {
            (poly, 0) => Ok(poly),
            term => self.dense.sum_shifted(&[term]),
        }
    }
}

// The estimate has bounded every degree, so shifts do not overflow.
impl<'c, D: Notation<'c>> Algebra for Expansion<'_, 'c, D> {
    type Value = Value<'c, D::Poly>;

    fn number(&self, number: Number) -> Result<Self::Value> {
        Ok(Value::Term(self.dense.literal(number)?, 0))
    }

    fn variable(&self, index: usize) -> Result<Self::Value> {
        Ok(if self.generator == Some(index) { Value::Term(self.dense.generator()?, 0) } else { Value::Power(1) })
    }

    #[cfg(feature = "alloc")]
    fn imaginary(&self) -> Result<Self::Value> {
        Ok(Value::Term(self.dense.imaginary()?, 0))
    }

    fn negate(&self, a: Self::Value) -> Result<Self::Value> {
        if let Value::Sum(sum) = a {
            return Ok(Value::Sum(Sum { is_negated: !sum.is_negated, ..sum }));
        }
        let (poly, shift) = self.term(a)?;
        Ok(Value::Term(self.dense.neg(&poly)?, shift))
    }

    fn add(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        let stored = |value: &Self::Value| if let Value::Sum(sum) = value { sum.stored } else { 0 };
        let (a, b) = if stored(&a) > stored(&b) { (a, b) } else { (b, a) };
        let (mut sum, first) = match a {
            Value::Sum(sum) => (sum, None),
            _ => (
                Sum { terms: Buf::with_capacity(self.core, 2)?, shift: 0, is_negated: false, stored: 0, span: 0 },
                Some(a),
            ),
        };
        for value in first.into_iter().chain([b]) {
            let (poly, shift) = self.term(if sum.is_negated { self.negate(value)? } else { value })?;
            let len = self.dense.degree(&poly) as usize + 1;
            (sum.stored, sum.span) = (sum.stored + len, sum.span.max(len + shift));
            sum.terms.push((poly, shift.wrapping_sub(sum.shift)))?;
        }
        // Terms that overlap are added up once they hold more than twice their sum.
        if sum.stored > 2 * sum.span + 16 {
            self.core.poll()?;
            return Ok(Value::Term(self.finish(Value::Sum(sum))?, 0));
        }
        Ok(Value::Sum(sum))
    }

    fn multiply(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        Ok(match (a, b) {
            (Value::Power(a), Value::Power(b)) => Value::Power(a + b),
            (Value::Sum(sum), other) | (other, Value::Sum(sum)) if !matches!(other, Value::Product(..)) => {
                let Some((more, flips)) = self.as_power(&other)? else { return self.product(Value::Sum(sum), other) };
                Value::Sum(Sum {
                    shift: sum.shift + more,
                    span: sum.span + more,
                    is_negated: sum.is_negated != flips,
                    ..sum
                })
            }
            (Value::Power(more), other) | (other, Value::Power(more)) => {
                let (poly, shift) = self.term(other)?;
                Value::Term(poly, shift + more)
            }
            (Value::Product(factors, shift), other) | (other, Value::Product(factors, shift)) => {
                self.extend(factors, shift, other)?
            }
            (a, b) => self.product(a, b)?,
        })
    }

    fn divide(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        let (a, shift) = self.term(a)?;
        Ok(Value::Term(self.dense.div_constant(&a, &self.finish(b)?)?, shift))
    }

    fn power(&self, a: Self::Value, exponent: u64) -> Result<Self::Value> {
        let raise = |shift: usize| (shift as u64 * exponent) as usize;
        if let Value::Power(shift) = a {
            return Ok(Value::Power(raise(shift)));
        }
        let (poly, shift) = self.term(a)?;
        // The estimate can fall short for a constant that is a long sum.
        let power = if self.dense.is_constant(&poly) { D::checked_pow } else { D::pow };
        Ok(Value::Term(power(self.dense, &poly, exponent)?, raise(shift)))
    }
}
