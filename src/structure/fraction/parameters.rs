//! Complete partial fractions in one variable, where the others are parameters. No fraction is formed: each numerator has a
//! scale, which lacks the variable, to be divided by.

use super::ZERO_DENOMINATOR;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::{Factor, Gcd};
use crate::structure::factor::Irreducibles;
use crate::structure::recursive::Recursive;

/// A quotient. In results it is in lowest terms, and the scale is normal.
pub(crate) struct Scaled<P> {
    pub top: P,
    pub scale: P,
}

/// A polynomial, plus numerators over powers of irreducible polynomials. The powers of each rise.
pub(crate) struct ScaledSum<'c, P> {
    pub poly: Scaled<P>,
    pub terms: Buf<'c, (Scaled<P>, Factor<P>)>,
}

struct InVariable<'a, R> {
    r: &'a R,
    variable: usize,
}

impl<'c, R: Recursive<'c>> InVariable<'_, R> {
    fn degree(&self, a: &R::Poly) -> u64 {
        self.r.degree_in(a, self.variable)
    }

    fn lowest(&self, top: &R::Poly, scale: &R::Poly) -> Result<Scaled<R::Poly>> {
        let Gcd { left, right, .. } = self.r.gcd(top, scale)?;
        let (unit, scale) = self.r.normalize(&right)?;
        Ok(Scaled { top: self.r.unscale(&left, &unit)?, scale })
    }

    /// The associate of a normal `a` that would be normal if the variable came first: x - a, and not a - x.
    fn led_by_variable(&self, a: &R::Poly) -> Result<R::Poly> {
        let (r, lead) = (self.r, self.r.coefficient_in(a, self.variable, self.degree(a))?);
        // With a constant term of 1 there is no content, so over Q only the sign counts.
        let model = r.add(&r.mul(&r.normalize(&lead)?.0, &r.power_of(self.variable, 1)?)?, &r.one()?)?;
        r.unscale(a, &r.normalize(&model)?.0)
    }

    /// A power l of the leading coefficient of b, and the q and r with l a = q b + r.
    fn divide(&self, a: &R::Poly, b: &R::Poly) -> Result<[R::Poly; 3]> {
        let (r, degree) = (self.r, self.degree(b));
        let Some(excess) = self.degree(a).checked_sub(degree).filter(|_| !r.is_zero(a)) else {
            return Ok([r.one()?, r.sub(a, a)?, r.copy(a)?]);
        };
        let power = r.checked_pow(&r.coefficient_in(b, self.variable, degree)?, excess + 1)?;
        let rest = r.pseudo_remainder(a, b, self.variable)?;
        let quotient = r.divide_exact(&r.sub(&r.mul(a, &power)?, &rest)?, b)?;
        Ok([power, quotient, rest])
    }

    /// The remainder of a quotient.
    fn reduced(&self, top: &R::Poly, scale: &R::Poly, modulus: &R::Poly) -> Result<Scaled<R::Poly>> {
        let [power, _, rest] = self.divide(top, modulus)?;
        self.lowest(&rest, &self.r.mul(scale, &power)?)
    }

    /// The inverse modulo a polynomial that is coprime to `a`, by Euclid's algorithm. Each top times `a` is the remainder
    /// that stands as its scale.
    fn inverse(&self, a: &R::Poly, modulus: &R::Poly) -> Result<Scaled<R::Poly>> {
        let (r, first) = (self.r, self.reduced(a, &self.r.one()?, modulus)?);
        let mut before = Scaled { top: r.sub(a, a)?, scale: r.copy(modulus)? };
        let mut last = Scaled { top: first.scale, scale: first.top };
        while self.degree(&last.scale) > 0 {
            r.core().poll()?;
            let [power, quotient, rest] = self.divide(&before.scale, &last.scale)?;
            let top = r.sub(&r.mul(&before.top, &power)?, &r.mul(&quotient, &last.top)?)?;
            let (content, rest) = r.content_in(&rest, self.variable)?;
            let Scaled { top, scale } = self.lowest(&top, &content)?;
            before = core::mem::replace(&mut last, Scaled { top, scale: r.mul(&rest, &scale)? });
        }
        Ok(last)
    }
}

pub(crate) fn apart_with_parameters<'c, R: Recursive<'c> + Irreducibles<'c>>(
    r: &R,
    [numerator, denominator]: [&R::Poly; 2],
    variable: usize,
) -> Result<ScaledSum<'c, R::Poly>> {
    if r.is_zero(denominator) {
        return Err(ZERO_DENOMINATOR);
    }
    let (Gcd { left: above, right, .. }, ring) = (r.gcd(numerator, denominator)?, InVariable { r, variable });
    let (content, below) = r.content_in(&right, variable)?;
    let ([power, quotient, _], mut terms) = (ring.divide(&above, &below)?, Buf::new(r.core()));
    for Factor { poly, multiplicity } in r.factor(&below)?.factors {
        let base = ring.led_by_variable(&poly)?;
        let whole = r.pow(&base, multiplicity)?;
        let (others, first) = (r.divide_exact(&below, &whole)?, terms.len());
        let (inverse, mut rest) = (ring.inverse(&others, &base)?, ring.reduced(&above, &content, &whole)?);
        // Each digit makes the rest a multiple of the base.
        for multiplicity in (1..=multiplicity).rev() {
            if r.is_zero(&rest.top) {
                break;
            }
            r.core().poll()?;
            let low = ring.reduced(&rest.top, &rest.scale, &base)?;
            let digit = ring.reduced(&r.mul(&low.top, &inverse.top)?, &r.mul(&low.scale, &inverse.scale)?, &base)?;
            if multiplicity > 1 {
                let Gcd { left, right, .. } = r.gcd(&rest.scale, &digit.scale)?;
                let top = r.sub(&r.mul(&rest.top, &right)?, &r.mul(&r.mul(&digit.top, &left)?, &others)?)?;
                rest = ring.lowest(&r.divide_exact(&top, &base)?, &r.mul(&rest.scale, &right)?)?;
            }
            if !r.is_zero(&digit.top) {
                terms.push((digit, Factor { poly: r.copy(&base)?, multiplicity }))?;
            }
        }
        terms[first..].reverse();
    }
    Ok(ScaledSum { poly: ring.lowest(&quotient, &r.mul(&power, &content)?)?, terms })
}
