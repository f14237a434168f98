//! Text as polynomials in doubles. Products are expanded in double-double arithmetic, and rounded once.

use core::fmt::Write;

use super::frame::OUT_OF_RANGE;
use super::monomial::{Monomial, Space};
use super::number::Wide;
use super::poly::Poly;
use crate::error::Result;
use crate::text::{Algebra, Number};

/// Its values are unsorted until a product needs them, so that a long sum takes linear time.
pub(crate) struct Reader<'c>(pub Space<'c>);

/// More digits than these never change the nearest double, but for a last one that says whether any follow.
const DIGITS: usize = 800;

fn nearest_double(number: Number) -> Option<f64> {
    if number.radix != 10 {
        return Some(number.digits().fold(0.0, |value, digit| value * f64::from(number.radix) + f64::from(digit)));
    }
    let (mut text, mut digits) = (heapless::String::<{ DIGITS + 32 }>::new(), number.digits().skip_while(|&d| d == 0));
    digits.by_ref().take(DIGITS).try_for_each(|digit| text.push((b'0' + digit).into())).ok()?;
    if text.is_empty() {
        return Some(0.0);
    }
    let (dropped, sticky) = digits.fold((0, false), |(count, sticky), digit| (count + 1, sticky || digit > 0));
    write!(text, "{}e{}", u8::from(sticky), (number.scale + dropped - 1).clamp(-9999, 9999)).ok()?;
    text.parse().ok().filter(|&value| value != 0.0)
}

fn tidy(mut f: Poly<'_>) -> Result<Poly<'_>> {
    f.sort();
    f.trim();
    if f.is_finite() { Ok(f) } else { Err(OUT_OF_RANGE) }
}

impl<'c> Reader<'c> {
    /// The polynomial that a value stands for.
    pub fn finish(&self, f: Poly<'c>) -> Result<Poly<'c>> {
        let mut f = tidy(f)?;
        f.round();
        super::limits::check_terms(self.0.core, f.terms.len())?;
        Ok(f)
    }
}

impl<'c> Algebra for Reader<'c> {
    type Value = Poly<'c>;

    fn number(&self, number: Number) -> Result<Poly<'c>> {
        let value = nearest_double(number).filter(|value| value.is_finite());
        let value = value.ok_or(fault!(InvalidArgument, "this number is outside the range of a double"))?;
        Poly::term(self.0, Monomial::ONE, Wide::real(value))
    }

    fn variable(&self, index: usize) -> Result<Poly<'c>> {
        Poly::term(self.0, self.0.power(index, 1), Wide::ONE)
    }

    fn imaginary(&self) -> Result<Poly<'c>> {
        Poly::term(self.0, Monomial::ONE, Wide::new(0.0, 1.0))
    }

    fn negate(&self, mut a: Poly<'c>) -> Result<Poly<'c>> {
        a.update(|_, value| -value);
        Ok(a)
    }

    fn add(&self, a: Poly<'c>, b: Poly<'c>) -> Result<Poly<'c>> {
        let (mut long, short) = if a.terms.len() >= b.terms.len() { (a, b) } else { (b, a) };
        long.terms.extend_from_slice(&short.terms)?;
        Ok(long)
    }

    fn multiply(&self, a: Poly<'c>, b: Poly<'c>) -> Result<Poly<'c>> {
        let (a, b) = (tidy(a)?, tidy(b)?);
        a.degrees().iter().zip(b.degrees()).try_for_each(|(a, b)| self.0.check_degree((a + b).into()))?;
        let product = a.times(&b)?;
        // A zero is a cancellation, unless a product of two coefficients can underflow.
        let least = |f: &Poly| f.terms.iter().map(|term| term.1.abs()).fold(f64::INFINITY, f64::min);
        let underflows = least(&a) * least(&b) < f64::MIN_POSITIVE && product.terms.iter().any(|term| term.1.is_zero());
        if underflows { Err(OUT_OF_RANGE) } else { tidy(product) }
    }

    fn divide(&self, a: Poly<'c>, b: Poly<'c>) -> Result<Poly<'c>> {
        let (mut a, b) = (tidy(a)?, tidy(b)?);
        if b.is_zero() {
            return Err(fault!(DivisionByZero, "division by zero"));
        } else if !b.is_constant() {
            return Err(fault!(Syntax, "division by a non-constant is not a polynomial; use \"cancel\" for fractions"));
        }
        a.update(|_, value| value / b.lead().1);
        if a.terms.iter().any(|term| term.1.is_zero()) { Err(OUT_OF_RANGE) } else { tidy(a) }
    }

    fn power(&self, a: Poly<'c>, exponent: u64) -> Result<Poly<'c>> {
        let a = tidy(a)?;
        a.degrees().iter().try_for_each(|&degree| self.0.check_degree(exponent.saturating_mul(degree.into())))?;
        (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(Poly::one(self.0)?, |power, bit| {
            let square = self.multiply(power.copy()?, power)?;
            if exponent >> bit & 1 == 1 { self.multiply(square, a.copy()?) } else { Ok(square) }
        })
    }
}
