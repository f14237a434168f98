//! Hermite's reduction: the rational part of an integral, by parts on each pole of the partial fractions.

use super::apart::{Apart, Pole, apart};
use crate::context::Buf;
use crate::error::Result;
use crate::ring::Gcd;
use crate::ring::Univariate;
use crate::structure::squarefree::Squarefree;

/// The integrand is the derivative of `rational` plus `rest`. Each is a numerator and a normal denominator in
/// lowest terms. The denominator of `rest` is square-free, and of higher degree than a numerator that is not zero.
pub(crate) struct Hermite<P> {
    pub rational: [P; 2],
    pub rest: [P; 2],
}

/// Fails, in characteristic p, on a term that no derivative has and that `rest` cannot hold.
pub(crate) fn hermite<'c, D: Univariate<'c> + Squarefree<'c>>(
    d: &D,
    numerator: &D::Poly,
    denominator: &D::Poly,
) -> Result<Hermite<D::Poly>> {
    let Apart { poly, poles } = apart(d, numerator, denominator)?;
    let Some(integral) = d.integral(&poly)? else {
        let cause = fault!(InvalidArgument, "in characteristic {} the polynomial part is not a derivative");
        return Err(d.core().fail(cause, [d.characteristic(), 0]));
    };
    let mut sum = Hermite { rational: [integral, d.one()?], rest: [d.integer(0)?, d.one()?] };
    for pole in poles {
        let part = reduce(d, pole)?;
        sum = Hermite { rational: add(d, &sum.rational, &part.rational)?, rest: add(d, &sum.rest, &part.rest)? };
    }
    Ok(sum)
}

/// The denominators are coprime, so the sum is in lowest terms.
fn add<'c, D: Univariate<'c>>(d: &D, [a, b]: &[D::Poly; 2], [c, e]: &[D::Poly; 2]) -> Result<[D::Poly; 2]> {
    Ok([d.add(&d.mul(a, e)?, &d.mul(c, b)?)?, d.mul(b, e)?])
}

fn reduce<'c, D: Univariate<'c>>(d: &D, pole: Pole<'c, D::Poly>) -> Result<Hermite<D::Poly>> {
    let Pole { base, multiplicity, digits } = pole;
    let (slope, zero) = (d.derivative(&base)?, d.integer(0)?);
    let inverse = if multiplicity > 1 { d.inverse_modulo(&slope, &base)? } else { d.one()? };
    let digit = |power: u64| digits.get((multiplicity - power) as usize).unwrap_or(&zero);
    // The numerator over base^power, and the digits of the rational part.
    let (mut top, mut found) = (d.copy(digit(multiplicity))?, Buf::new(d.core()));
    for power in (2..=multiplicity).rev() {
        d.core().poll()?;
        // With top = u base' + v base and w = u / (power - 1),
        // top / base^power = (-w / base^(power - 1))' + (v + w') / base^(power - 1).
        let u = d.remainder(&d.mul(&top, &inverse)?, &base)?;
        let v = d.divide_exact(&d.sub(&top, &d.mul(&u, &slope)?)?, &base)?;
        let order = d.integer(power - 1)?;
        if d.is_zero(&order) && !d.is_zero(&u) {
            let cause = fault!(InvalidArgument, "in characteristic {} a pole of multiplicity {} is not a derivative");
            return Err(d.core().fail(cause, [d.characteristic(), power]));
        }
        let w = if d.is_zero(&u) { u } else { d.divide_exact(&u, &order)? };
        top = d.add(&d.add(&v, &d.derivative(&w)?)?, digit(power - 1))?;
        found.push(d.sub(&zero, &w)?)?;
    }
    let Gcd { left, right, .. } = d.gcd(&top, &base)?;
    Ok(Hermite { rational: from_digits(d, &found, &base)?, rest: [left, right] })
}

/// The number with these digits, lowest first, and the base to the power of their count.
fn from_digits<'c, D: Univariate<'c>>(d: &D, digits: &[D::Poly], base: &D::Poly) -> Result<[D::Poly; 2]> {
    match digits {
        [] => Ok([d.integer(0)?, d.one()?]),
        [only] => Ok([d.copy(only)?, d.copy(base)?]),
        _ => {
            d.core().poll()?;
            let (low, high) = digits.split_at(digits.len() / 2);
            let ([low, shift], [high, rest]) = (from_digits(d, low, base)?, from_digits(d, high, base)?);
            Ok([d.add(&low, &d.mul(&high, &shift)?)?, d.mul(&shift, &rest)?])
        }
    }
}
