//! The notation of Z and Q.

use super::{IntegerSink, Notation, Printer};
use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::{IntPoly, RatioPoly, Rationals};
use crate::text::Number;

fn put_magnitude(core: &Core, number: &Int, printer: &mut Printer) -> Result<()> {
    if number.limbs().len() <= 1 {
        return printer.natural(number.limbs());
    }
    let mut digits = Buf::new(core);
    number.write_decimal(core, &mut digits)?;
    printer.put(str::from_utf8(&digits).unwrap_or_default());
    Ok(())
}

/// Writes the magnitude, unless it is 1 and not the whole term. Says whether it did.
pub(super) fn put_coefficient(core: &Core, value: &Ratio, is_alone: bool, printer: &mut Printer) -> Result<bool> {
    let is_shown = is_alone || !value.numerator().is_unit() || !value.denominator().is_one();
    if is_shown {
        put_magnitude(core, value.numerator(), printer)?;
    }
    if !value.denominator().is_one() {
        printer.put("/");
        put_magnitude(core, value.denominator(), printer)?;
    }
    Ok(is_shown)
}

impl<'c> Notation<'c> for Rationals<'c> {
    fn constant(&self, negative: bool, limbs: &[u64]) -> Result<RatioPoly<'c>> {
        Ok(IntPoly::constant(self.core, Int::from_limbs(self.core, negative, limbs)?)?.into())
    }

    fn literal(&self, number: Number) -> Result<RatioPoly<'c>> {
        let (core, mut words) = (self.core, number.words());
        let value = match (words.next(), words.next()) {
            (Some((word, _)), None) => Int::from_u64(word),
            _ => Int::from_decimal(core, &Buf::collect(core, number.digits().map(|digit| Ok(b'0' + digit)))?)?,
        };
        let scale = || Int::from_u64(10).pow(core, number.scale.unsigned_abs());
        let (numerator, denominator) = match number.scale {
            0 => (value, Int::ONE),
            1.. => (value.mul(core, &scale()?)?, Int::ONE),
            _ => (value, scale()?),
        };
        RatioPoly::new(core, IntPoly::constant(core, numerator)?, denominator)
    }

    fn of_integers(&self, len: usize, coefficient: &dyn Fn(usize) -> i128) -> Result<RatioPoly<'c>> {
        let terms = (0..len).map(|index| self.core.pace(index).map(|()| Int::from_i128(coefficient(index))));
        Ok(IntPoly::new(Buf::collect(self.core, terms)?).into())
    }

    fn each_integer(&self, a: &RatioPoly<'c>, sink: IntegerSink) -> Result<()> {
        if !a.is_integral() {
            return Err(fault!(InvalidArgument, "a coefficient is not whole; take the fraction apart first"));
        }
        let mut terms = a.numerator().terms().iter().enumerate();
        terms.try_for_each(|(index, term)| {
            self.core.pace(index).and_then(|()| sink(index, term.is_negative(), term.limbs()))
        })
    }

    fn print(&self, a: &RatioPoly<'c>, printer: &mut Printer) -> Result<()> {
        for power in (0..a.len()).rev() {
            if a.numerator().at(power).is_zero() {
                self.core.pace(power)?;
                continue;
            }
            self.core.poll()?;
            let value = a.coefficient(self.core, power)?;
            printer.sign(value.numerator().is_negative());
            let is_shown = put_coefficient(self.core, &value, power == 0, printer)?;
            printer.monomial(is_shown, power);
        }
        Ok(())
    }
}
