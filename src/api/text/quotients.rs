//! Rational functions from text.

use core::ops::Range;

use super::{Reading, Text, TextError};
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::text::{Arithmetic, Located, Parsed, Quotients};
use crate::{Error, Factors, Poly, Power, RationalFunction, Ring};

impl<'c> Text<'c, '_> {
    /// One expression that may divide by polynomials and have negative exponents, in lowest terms. Its variables are read
    /// as in [`poly`](Self::poly).
    pub fn rational(&self, index: usize, ring: &Ring<'c>) -> Result<RationalFunction<'c>, TextError> {
        let (nodes, mut reading) = self.prepare(index, ring)?;
        let home = reading.ring.clone();
        reading.ring = home.attempt(|| home.with_fractions())?;
        Ok(self.reduce(&reading, nodes)?.moved_to(&home)?)
    }

    /// As [`rational`](Self::rational), as the numerator and the denominator that it is written with. Each is a product of
    /// powers with only the bases expanded, for [`Factors::cancel`]. Over Z they belong to Q.
    pub fn quotient(&self, index: usize, ring: &Ring<'c>) -> Result<[Factors<'c>; 2], TextError> {
        let (nodes, mut reading) = self.prepare(index, ring)?;
        reading.ring = reading.ring.attempt(|| reading.ring.with_fractions())?;
        let (located, one) = (|fault| TextError::new(self.core, fault), Poly::from_integers(&reading.ring, &[1])?);
        let (bases, negative) = self.program.quotient_bases(nodes).map_err(located)?;
        let mut sides = [if negative { one.negated()? } else { one.clone() }, one]
            .map(|unit| Factors { unit, powers: Buf::new(self.core) });
        for base in bases {
            let value = self.reduce(&reading, base.nodes)?;
            if let Some(at) = base.divides.filter(|_| value.is_zero()) {
                return Err(located(fault!(DivisionByZero, "the denominator is zero in this ring").at(at)));
            }
            for (part, is_below) in [(value.numerator(), base.is_below), (value.denominator(), !base.is_below)] {
                let power = Power { factor: part.clone(), multiplicity: base.exponent };
                ring.attempt(|| sides[usize::from(is_below)].powers.push(power))?;
            }
        }
        Ok(sides)
    }

    fn reduce(&self, reading: &Reading<'c>, nodes: Range<usize>) -> Result<RationalFunction<'c>, TextError> {
        let mut stack = Stack { text: self, reading, values: Buf::new(self.core), failure: None };
        let whole = self.program.as_quotient(nodes, &mut stack).and_then(|()| Ok(stack.pop()?));
        whole.map_err(|fault: Located| {
            stack.failure.map_or(TextError::new(self.core, fault), |error| TextError { error, offset: fault.at })
        })
    }
}

/// The quotients that [`Text::rational`] has made so far.
struct Stack<'a, 'c, 't> {
    text: &'a Text<'c, 't>,
    reading: &'a Reading<'c>,
    values: Buf<'c, RationalFunction<'c>>,
    /// The error of a public call, with the numbers that its fault lacks.
    failure: Option<Error>,
}

impl<'c> Stack<'_, 'c, '_> {
    fn pop(&mut self) -> Inner<RationalFunction<'c>> {
        self.values.pop().ok_or(fault!(Internal, "a rational expression lacks an operand"))
    }
}

impl Quotients for Stack<'_, '_, '_> {
    fn insert(&mut self, nodes: Range<usize>, below: usize) -> Parsed<()> {
        let value = RationalFunction::try_from(&self.text.expand(self.reading, nodes)?);
        Ok(self.values.insert(self.values.len() - below, value.map_err(|error| self.failure.insert(error).fault())?)?)
    }

    fn apply(&mut self, step: Arithmetic) -> Inner<()> {
        let last = self.pop()?;
        let value = match step {
            Arithmetic::Negate => last.negated(),
            Arithmetic::Invert => last.pow(-1),
            Arithmetic::Power(exponent) => last.pow(exponent as i64),
            Arithmetic::Add => self.pop()?.add(&last),
            Arithmetic::Multiply => self.pop()?.mul(&last),
        };
        self.values.push(value.map_err(|error| self.failure.insert(error).fault())?)
    }
}
