//! Exponents, which are whole numbers whatever the ring, and so are worked out while parsing.

use super::{Algebra, Number, Parsed, Syntax, limits};
use crate::context::Core;
use crate::error::{Fault, Result};

pub(super) const NEGATIVE: Fault =
    fault!(Syntax, "a negative exponent does not give a polynomial; cancel takes fractions");
pub(super) const NOT_A_NUMBER: Fault = fault!(Syntax, "an exponent must be a whole number");

/// A step may pass the limit of an exponent, as in 2^63 - 1. It is aligned as a context's memory is.
#[derive(Clone, Copy)]
#[repr(C, packed(8))]
struct Exponent(i128);

struct Whole<'c>(&'c Core);

impl Whole<'_> {
    fn fits(&self, value: Option<i128>) -> Result<Exponent> {
        value.map(Exponent).ok_or_else(|| limits::large_exponent(self.0))
    }
}

impl Algebra for Whole<'_> {
    type Value = Exponent;

    fn number(&self, number: Number) -> Result<Exponent> {
        let value = number.digits().try_fold(0i128, |value, digit| value.checked_mul(10)?.checked_add(digit.into()));
        let scale = self.power(Exponent(10), number.scale.unsigned_abs())?;
        if number.scale < 0 { self.divide(self.fits(value)?, scale) } else { self.multiply(self.fits(value)?, scale) }
    }

    fn variable(&self, _: usize) -> Result<Exponent> {
        Err(NOT_A_NUMBER)
    }

    fn imaginary(&self) -> Result<Exponent> {
        Err(NOT_A_NUMBER)
    }

    fn negate(&self, Exponent(a): Exponent) -> Result<Exponent> {
        self.fits(a.checked_neg())
    }

    fn add(&self, Exponent(a): Exponent, Exponent(b): Exponent) -> Result<Exponent> {
        self.fits(a.checked_add(b))
    }

    fn multiply(&self, Exponent(a): Exponent, Exponent(b): Exponent) -> Result<Exponent> {
        self.fits(a.checked_mul(b))
    }

    fn divide(&self, Exponent(a): Exponent, Exponent(b): Exponent) -> Result<Exponent> {
        if a.checked_rem(b) == Some(0) { Ok(Exponent(a / b)) } else { Err(NOT_A_NUMBER) }
    }

    fn power(&self, Exponent(a): Exponent, exponent: u64) -> Result<Exponent> {
        // Past 128 only 0, 1 and -1 fit, and for them the parity decides.
        self.fits(a.checked_pow(exponent.min(128 + exponent % 2) as u32))
    }
}

/// Removes the last subexpression of the program, and returns its magnitude and whether it is negative. `at` is where its `^` stands.
pub(super) fn take(program: &mut Syntax, at: usize) -> Parsed<(u64, bool)> {
    let start = program.start_of(program.nodes.len());
    let Exponent(value) = program.evaluate(start..program.nodes.len(), &Whole(program.core))?;
    program.nodes.truncate(start);
    let exponent = u64::try_from(value.unsigned_abs()).ok().filter(|&exponent| exponent <= limits::EXPONENT);
    exponent.map(|exponent| (exponent, value < 0)).ok_or_else(|| limits::large_exponent(program.core).at(at))
}
