//! Division over Z and Q: long division where the divisor or the quotient is short, and modulo primes otherwise.

use super::modular::{ModPrime, solve, solved};
use super::{IntPoly, RatioPoly};
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::{Fault, Result};
use crate::ring::Outcome;

const BY_ZERO: Fault = fault!(DivisionByZero, "division by the zero polynomial");

/// Whether long division is the faster. `a` is no shorter than `b`.
fn is_short(a: &IntPoly, b: &IntPoly) -> bool {
    b.weight().min(a.len() - b.degree()) <= 16
}

/// scale a = quotient b + rest.
struct PseudoDivision<'c> {
    quotient: IntPoly<'c>,
    rest: IntPoly<'c>,
    scale: Int<'c>,
}

/// What long division is for.
#[derive(Clone, Copy)]
enum Aim {
    /// It scales by a power of the leading coefficient of `b` once that is needed.
    Remainder,
    /// It gives up at a digit that is not whole, or has more bits than this.
    Exact(usize),
}

fn long_division<'c>(core: &'c Core, a: &IntPoly, b: &IntPoly, aim: Aim) -> Result<Option<PseudoDivision<'c>>> {
    // The quotient takes the place of the terms that it cancels.
    let mut terms = Buf::collect(core, a.terms().iter().map(|term| term.copy(core)))?;
    let present = Buf::collect(
        core,
        (0..b.degree()).filter(|&j| !b.at(j).is_zero()).map(|j| Ok((j, b.at(j).copy(core)?.negated()))),
    )?;
    let mut scale = Int::ONE;
    for index in (0..a.len() - b.degree()).rev() {
        core.poll()?;
        let top = index + b.degree();
        terms[top] = match terms[top].divide_exact(core, b.lead())? {
            Some(digit) if matches!(aim, Aim::Exact(most) if digit.bits() > most) => return Ok(None),
            Some(digit) => digit,
            None if matches!(aim, Aim::Remainder) => {
                scale = b.lead().pow(core, index as u64 + 1)?;
                for term in terms.iter_mut() {
                    core.poll()?;
                    *term = term.mul(core, &scale)?;
                }
                terms[top].div(core, b.lead())?
            }
            None => return Ok(None),
        };
        let (lower, [digit, ..]) = terms.split_at_mut(top) else { continue };
        present
            .iter()
            .take(if digit.is_zero() { 0 } else { usize::MAX })
            .try_for_each(|(j, negated)| lower[index + j].add_product(core, digit, negated))?;
    }
    let quotient = Buf::collect(core, terms[b.degree()..].iter_mut().map(|term| Ok(core::mem::take(term))))?;
    Ok(Some(PseudoDivision { quotient: IntPoly::new(quotient), rest: IntPoly::new(terms), scale }))
}

fn modular_division<'c>(core: &'c Core, a: &IntPoly<'c>, b: &IntPoly<'c>) -> Result<Option<PseudoDivision<'c>>> {
    let solver: ModPrime = &|field, inputs| solved(field.core, 0, [field.quotient(&inputs[0], &inputs[1])?]);
    solve(core, [a, b], solver, |lift, _| {
        let Some((quotient, scale)) = lift.fraction(0)?.map(|(whole, scale)| (IntPoly::new(whole), scale)) else {
            return Ok(None);
        };
        let rest = a.scaled(core, &scale)?.sub(core, &quotient.mul(core, b)?)?;
        Ok((rest.len() < b.len()).then_some(PseudoDivision { quotient, rest, scale }))
    })
}

impl<'c> IntPoly<'c> {
    /// The quotient in Z\[x\], if there is no remainder.
    pub fn divide_exact(&self, core: &'c Core, divisor: &Self) -> Result<Option<Self>> {
        if divisor.is_zero() {
            return Err(BY_ZERO);
        }
        if self.len() < divisor.len() {
            return Ok(self.is_zero().then(|| Self::zero(core)));
        }
        if let Some(decided) = super::words::quotient(core, self, divisor)? {
            return Ok(decided);
        }
        // A product of two coefficients costs about this much for each limb of the longer, until transforms take over.
        // Primes cost as much as 300, and more where very many are needed.
        let (bits, own) = (self.bits(), divisor.bits());
        let limbs = own.min(bits.saturating_sub(own)) / 64;
        let each = (limbs.min(96) + 1 + 16 / (bits / 64 + 1)) * divisor.weight().min(self.len() - divisor.degree());
        // Where there is a remainder the digits can swell, and a prime shows it sooner.
        if each <= 300 + limbs / 2
            && let Some(PseudoDivision { quotient, rest, .. }) =
                long_division(core, self, divisor, Aim::Exact(bits + 64))?
        {
            return Ok(rest.is_zero().then_some(quotient));
        }
        // By Gauss's lemma, this leaves either a quotient over Z or a remainder modulo almost every prime.
        let content = divisor.content(core)?.with_sign(false);
        if self.common_divisor(core, &content)? != content {
            return Ok(None);
        }
        let solver: ModPrime = &|field, inputs| {
            let (quotient, rest) = field.divide(&inputs[0], &inputs[1])?;
            if rest.is_zero() { solved(field.core, 0, [quotient]) } else { Ok(Outcome::Settled) }
        };
        solve(core, [self, divisor], solver, |lift, _| {
            let Some(quotient) = lift.scaled(0, &Int::ONE)?.map(IntPoly::new) else { return Ok(None) };
            Ok((quotient.mul(core, divisor)? == *self).then_some(quotient))
        })
    }
}

impl<'c> RatioPoly<'c> {
    /// The quotient and the remainder.
    pub fn divide(&self, core: &'c Core, divisor: &Self) -> Result<(Self, Self)> {
        if divisor.is_zero() {
            return Err(BY_ZERO);
        }
        if self.len() < divisor.len() {
            return Ok((Self::zero(core), self.copy(core)?));
        }
        let (a, (content, b)) = (self.numerator(), divisor.copy(core)?.split_content(core)?);
        let division =
            if is_short(a, &b) { long_division(core, a, &b, Aim::Remainder)? } else { modular_division(core, a, &b)? };
        let PseudoDivision { quotient, rest, scale } =
            division.ok_or(fault!(Internal, "a division over Q did not end"))?;
        let below = scale.mul(core, self.denominator())?;
        let quotient = quotient.scaled(core, content.denominator())?;
        Ok((Self::new(core, quotient, below.mul(core, content.numerator())?)?, Self::new(core, rest, below)?))
    }

    /// The digits in base h, lowest first: `self` is the sum of digit i times h^i. Zero has none.
    pub fn taylor(&self, core: &'c Core, h: &Self) -> Result<Buf<'c, Self>> {
        if h.is_constant() {
            return Err(fault!(InvalidArgument, "the base of a Taylor expansion must not be a constant"));
        }
        let count = self.len().div_ceil(h.degree());
        let (mut digits, mut squares) = (Buf::with_capacity(core, count)?, Buf::collect(core, [h.copy(core)])?);
        while 1 << squares.len() < count {
            let last = &squares[squares.len() - 1];
            squares.push(last.mul(core, last)?)?;
        }
        if count > 0 {
            self.copy(core)?.push_digits(core, &mut digits, count, &squares)?;
        }
        Ok(digits)
    }

    /// `squares` holds the base to each power of two.
    fn push_digits(self, core: &'c Core, digits: &mut Buf<'c, Self>, count: usize, squares: &[Self]) -> Result<()> {
        let Some(level) = (count - 1).checked_ilog2() else { return digits.push(self) };
        core.poll()?;
        let (high, low) = self.divide(core, &squares[level as usize])?;
        low.push_digits(core, digits, 1 << level, squares)?;
        high.push_digits(core, digits, count - (1 << level), squares)
    }
}
