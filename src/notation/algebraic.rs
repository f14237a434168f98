//! The notation of number fields. A coefficient is a polynomial over Q in the generator.

use super::rational::put_coefficient;
use super::{IntegerSink, Notation, Printer};
use crate::algebraic::{Algebraic, AlgebraicPoly};
use crate::error::Result;
use crate::ring::PolyRing;
use crate::text::Number;

impl<'c> Notation<'c> for Algebraic<'c, '_> {
    fn constant(&self, negative: bool, limbs: &[u64]) -> Result<AlgebraicPoly<'c>> {
        self.embed(&self.rationals().constant(negative, limbs)?)
    }

    fn literal(&self, number: Number) -> Result<AlgebraicPoly<'c>> {
        self.embed(&self.rationals().literal(number)?)
    }

    fn generator(&self) -> Result<AlgebraicPoly<'c>> {
        Algebraic::generator(*self)
    }

    fn imaginary(&self) -> Result<AlgebraicPoly<'c>> {
        if self.field.is_gaussian() { Algebraic::generator(*self) } else { Err(crate::text::NO_IMAGINARY) }
    }

    fn of_integers(&self, len: usize, coefficient: &dyn Fn(usize) -> i128) -> Result<AlgebraicPoly<'c>> {
        self.embed(&self.rationals().of_integers(len, coefficient)?)
    }

    fn each_integer(&self, a: &AlgebraicPoly<'c>, sink: IntegerSink) -> Result<()> {
        let outside = fault!(InvalidArgument, "a coefficient is not rational; take its coordinates first");
        self.rationals().each_integer(&self.rational(a)?.ok_or(outside)?, sink)
    }

    fn print(&self, a: &AlgebraicPoly<'c>, printer: &mut Printer) -> Result<()> {
        for power in (0..=self.degree(a) as usize).rev() {
            self.core.poll()?;
            let element = self.element(a, power)?;
            let terms = (0..element.len()).rev().filter(|&index| !element.numerator().at(index).is_zero());
            let is_sum = terms.clone().nth(1).is_some() && !self.is_constant(a);
            for (count, index) in terms.enumerate() {
                let value = element.coefficient(self.core, index)?;
                let is_negative = value.numerator().is_negative();
                if is_sum && count == 0 {
                    printer.sign(false);
                    printer.put(if is_negative { "(-" } else { "(" });
                } else {
                    printer.sign(is_negative);
                }
                let is_shown = put_coefficient(self.core, &value, index == 0 && (is_sum || power == 0), printer)?;
                printer.put(if is_shown && index > 0 { "*" } else { "" });
                printer.power(printer.generator, index);
                if !is_sum {
                    printer.monomial(is_shown || index > 0, power);
                }
            }
            if is_sum {
                printer.put(")");
                printer.monomial(true, power);
            }
        }
        Ok(())
    }
}
