//! Text as polynomials in doubles, and back. Products are expanded in double-double arithmetic, and rounded once.

use core::fmt::{self, Write};

use crate::approx::{Bracket, FloatPoly, FloatRing, Monomial, OUT_OF_RANGE, Precise};
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::text::{Algebra, Number, Parsed, Syntax};

/// Its values are unsorted until a product needs them, so that a long sum takes linear time.
struct InDoubles<'c>(FloatRing<'c>);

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

impl<'c> Algebra for InDoubles<'c> {
    type Value = FloatPoly<'c>;

    fn number(&self, number: Number) -> Result<FloatPoly<'c>> {
        let value = nearest_double(number).filter(|value| value.is_finite());
        let value = value.ok_or(fault!(InvalidArgument, "this number is outside the range of a double"))?;
        FloatPoly::term(self.0, Monomial::ONE, Precise::real(value))
    }

    fn variable(&self, index: usize) -> Result<FloatPoly<'c>> {
        FloatPoly::term(self.0, self.0.power(index, 1), Precise::ONE)
    }

    fn imaginary(&self) -> Result<FloatPoly<'c>> {
        FloatPoly::term(self.0, Monomial::ONE, Precise::new(0.0, 1.0))
    }

    fn negate(&self, mut a: FloatPoly<'c>) -> Result<FloatPoly<'c>> {
        a.update(|_, value| -value);
        Ok(a)
    }

    fn add(&self, a: FloatPoly<'c>, b: FloatPoly<'c>) -> Result<FloatPoly<'c>> {
        let (mut long, short) = if a.terms.len() >= b.terms.len() { (a, b) } else { (b, a) };
        long.terms.extend_from_slice(&short.terms)?;
        Ok(long)
    }

    fn multiply(&self, a: FloatPoly<'c>, b: FloatPoly<'c>) -> Result<FloatPoly<'c>> {
        let (a, b) = (a.tidy()?, b.tidy()?);
        a.degrees().iter().zip(b.degrees()).try_for_each(|(a, b)| self.0.check_degree((a + b).into()))?;
        let product = a.times(&b)?;
        // A zero is a cancellation, unless a product of two coefficients can underflow.
        let least = |f: &FloatPoly| f.terms.iter().map(|term| term.1.abs()).fold(f64::INFINITY, f64::min);
        let underflows = least(&a) * least(&b) < f64::MIN_POSITIVE && product.terms.iter().any(|term| term.1.is_zero());
        if underflows { Err(OUT_OF_RANGE) } else { product.tidy() }
    }

    fn divide(&self, a: FloatPoly<'c>, b: FloatPoly<'c>) -> Result<FloatPoly<'c>> {
        let (mut a, b) = (a.tidy()?, b.tidy()?);
        if b.is_zero() {
            return Err(fault!(DivisionByZero, "division by zero"));
        } else if !b.is_constant() {
            return Err(fault!(Syntax, "division by a non-constant is not a polynomial; use \"cancel\" for fractions"));
        }
        a.update(|_, value| value / b.lead().1);
        if a.terms.iter().any(|term| term.1.is_zero()) { Err(OUT_OF_RANGE) } else { a.tidy() }
    }

    fn power(&self, a: FloatPoly<'c>, exponent: u64) -> Result<FloatPoly<'c>> {
        let a = a.tidy()?;
        a.degrees().iter().try_for_each(|&degree| self.0.check_degree(exponent.saturating_mul(degree.into())))?;
        (0..u64::BITS - exponent.leading_zeros()).rev().try_fold(FloatPoly::one(self.0)?, |power, bit| {
            let square = self.multiply(power.copy()?, power)?;
            if exponent >> bit & 1 == 1 { self.multiply(square, a.copy()?) } else { Ok(square) }
        })
    }
}

/// The expression at `index`, in all the variables of the text, and its brackets if it is a product of some.
pub(crate) fn read<'c>(
    core: &'c Core,
    program: &Syntax<'c, '_>,
    index: usize,
) -> Parsed<(FloatPoly<'c>, Buf<'c, Bracket<'c>>)> {
    if let Some((_, at)) = program.modulus.or(program.extension) {
        return Err(fault!(Mismatch, "inexact coefficients are real or complex, and have no modulus").at(at));
    }
    let nodes = program.operands.get(index);
    let nodes = nodes.ok_or(fault!(InvalidArgument, "the text has no expression with this index"))?;
    let (algebra, mut brackets) = (InDoubles(FloatRing::new(core, program.variables.len())?), Buf::new(core));
    let (mut whole, (bases, _)) = (program.evaluate(nodes.clone(), &algebra)?.tidy()?, program.bases(nodes.clone())?);
    if whole.terms.len() > 1 && (bases.len() > 1 || bases[0].exponent > 1) {
        for base in bases.iter().rev() {
            let poly = program.evaluate(base.nodes.clone(), &algebra)?.tidy()?;
            if !poly.is_constant() {
                // The degree of the whole bounds the exponent.
                brackets.push((poly, base.exponent as u32))?;
            }
        }
    }
    if brackets.iter().map(|bracket| bracket.1).sum::<u32>() < 2 {
        brackets.truncate(0);
    } else if algebra.0.variables == 1 && brackets.len() > 1 {
        // A product of two high powers may cancel far past double-double, unless their factors take turns.
        let mut product = FloatPoly::product(algebra.0, brackets.iter().map(|(base, exponent)| (base, *exponent)))?;
        product.scale(whole.lead().1 / product.lead().1);
        if product.is_finite() && product.lead().1.abs() > 0.0 {
            whole = product;
        }
    }
    if brackets.iter().filter(|bracket| !bracket.0.is_real()).count() > 1 {
        whole.drop_imaginary_dust();
    }
    brackets.iter_mut().for_each(|bracket| bracket.0.round());
    Ok((whole.into_operand()?, brackets))
}

/// Each double reads back to the same bits. It fails only if `out` does.
pub(crate) fn print(f: &FloatPoly, names: &[&str], out: &mut dyn Write) -> fmt::Result {
    for (index, &(monomial, value)) in f.terms.iter().rev().enumerate() {
        let [re, im] = value.parts();
        out.write_str(if index == 0 { ["", "-"] } else { [" + ", " - "] }[usize::from(im == 0.0 && re < 0.0)])?;
        let mut joins = im != 0.0 || re.abs() != 1.0 || monomial == Monomial::ONE;
        if im != 0.0 {
            write!(out, "({re:?}{im:+?}*I)")?;
        } else if joins {
            write!(out, "{:?}", re.abs())?;
        }
        for (variable, exponent) in f.space.exponents(monomial).enumerate().filter(|power| power.1 > 0) {
            out.write_str(if core::mem::replace(&mut joins, true) { "*" } else { "" })?;
            out.write_str(names.get(variable).unwrap_or(&"x"))?;
            if variable >= names.len() && f.space.variables > 1 {
                write!(out, "{}", variable + 1)?;
            }
            if exponent > 1 {
                write!(out, "^{exponent}")?;
            }
        }
    }
    out.write_str(if f.is_zero() { "0" } else { "" })
}

/// A writer that hands each piece on, and never fails.
pub(crate) struct Pieces<'a>(pub &'a mut dyn FnMut(&str));

impl Write for Pieces<'_> {
    fn write_str(&mut self, piece: &str) -> fmt::Result {
        self.0(piece);
        Ok(())
    }
}
