//! Arithmetic on quotients in lowest terms, with Henrici's (1956) small gcds.
//!
//! Both sides are whole and have no common factor, not even a constant. The denominator starts with a positive
//! integer, or over a finite field with 1.

use crate::error::{Fault, Result};
use crate::ring::{Gcd, PolyRing};

/// A numerator and a denominator.
pub(crate) type Lowest<'a, P> = [&'a P; 2];

const BY_ZERO: Fault = fault!(DivisionByZero, "the denominator is zero");

/// Moves the unit of the denominator into the numerator.
fn signed<'c, R: PolyRing<'c>>(r: &R, [n, d]: Lowest<R::Poly>) -> Result<[R::Poly; 2]> {
    let unit = r.normalize(d)?.0;
    // The gcd of a constant with itself is its magnitude, and 1 in a finite field.
    let sign = r.gcd_with_content(&unit, &unit)?.left;
    Ok([r.unscale(n, &sign)?, r.unscale(d, &sign)?])
}

/// n / d in lowest terms.
pub(crate) fn lowest<'c, R: PolyRing<'c>>(r: &R, [n, d]: Lowest<R::Poly>) -> Result<[R::Poly; 2]> {
    if r.is_zero(d) {
        return Err(BY_ZERO);
    }
    let ([n, below_n], [d, below_d]) = (r.fraction(n)?, r.fraction(d)?);
    let Gcd { left, right, .. } = r.gcd_with_content(&r.mul(&n, &below_d)?, &r.mul(&d, &below_n)?)?;
    signed(r, [&left, &right])
}

/// The sum, or the difference.
pub(crate) fn sum<'c, R: PolyRing<'c>>(
    r: &R,
    [[a, b], [c, d]]: [Lowest<R::Poly>; 2],
    subtracts: bool,
) -> Result<[R::Poly; 2]> {
    let Gcd { gcd, left: b, right: d } = r.gcd_with_content(b, d)?;
    let (ad, cb) = (r.mul(a, &d)?, r.mul(c, &b)?);
    let top = if subtracts { r.sub(&ad, &cb) } else { r.add(&ad, &cb) }?;
    if r.is_zero(&top) {
        return Ok([top, r.one()?]);
    }
    // Only what the denominators shared can cancel.
    let Gcd { left: top, right: shared, .. } = r.gcd_with_content(&top, &gcd)?;
    Ok([top, r.mul(&r.mul(&b, &shared)?, &d)?])
}

pub(crate) fn product<'c, R: PolyRing<'c>>(r: &R, [[a, b], [c, d]]: [Lowest<R::Poly>; 2]) -> Result<[R::Poly; 2]> {
    let (first, second) = (r.gcd_with_content(a, d)?, r.gcd_with_content(c, b)?);
    Ok([r.mul(&first.left, &second.left)?, r.mul(&first.right, &second.right)?])
}

pub(crate) fn inverse<'c, R: PolyRing<'c>>(r: &R, [n, d]: Lowest<R::Poly>) -> Result<[R::Poly; 2]> {
    if r.is_zero(n) { Err(BY_ZERO) } else { signed(r, [d, n]) }
}
