//! Exponents, which are whole numbers whatever the ring, and so are worked out while parsing.

use super::{Algebra, Number, Parsed, Program, limits};
use crate::context::Core;
use crate::error::{Fault, Result};

pub(super) const NEGATIVE: Fault = fault!(Syntax, "a negative exponent does not give a polynomial");
pub(super) const NOT_A_NUMBER: Fault = fault!(Syntax, "an exponent must be a whole number");

struct Whole<'c>(&'c Core);

impl Whole<'_> {
    fn fits(&self, value: Option<i64>) -> Result<i64> {
        value.ok_or_else(|| limits::large_exponent(self.0))
    }
}

impl Algebra for Whole<'_> {
    type Value = i64;

    fn number(&self, number: Number) -> Result<i64> {
        let value = number.digits().try_fold(0i64, |value, digit| value.checked_mul(10)?.checked_add(digit.into()));
        let scale = self.power(10, number.scale.unsigned_abs())?;
        if number.scale < 0 { self.divide(self.fits(value)?, scale) } else { self.multiply(self.fits(value)?, scale) }
    }

    fn variable(&self, _: usize) -> Result<i64> {
        Err(NOT_A_NUMBER)
    }

    fn imaginary(&self) -> Result<i64> {
        Err(NOT_A_NUMBER)
    }

    fn negate(&self, a: i64) -> Result<i64> {
        self.fits(a.checked_neg())
    }

    fn add(&self, a: i64, b: i64) -> Result<i64> {
        self.fits(a.checked_add(b))
    }

    fn multiply(&self, a: i64, b: i64) -> Result<i64> {
        self.fits(a.checked_mul(b))
    }

    fn divide(&self, a: i64, b: i64) -> Result<i64> {
        if a.checked_rem(b) == Some(0) { Ok(a / b) } else { Err(NOT_A_NUMBER) }
    }

    fn power(&self, a: i64, exponent: u64) -> Result<i64> {
        // Past 64 only 0, 1 and -1 fit, and for them the parity decides.
        self.fits(a.checked_pow(exponent.min(64 + exponent % 2) as u32))
    }
}

/// Removes the last subexpression of the program, and returns its value. `at` is where its `^` stands.
pub(super) fn take(program: &mut Program, at: usize) -> Parsed<u64> {
    let start = program.start_of(program.nodes.len());
    let value = program.evaluate(start..program.nodes.len(), &Whole(program.core))?;
    program.nodes.truncate(start);
    u64::try_from(value).map_err(|_| NEGATIVE.at(at))
}
