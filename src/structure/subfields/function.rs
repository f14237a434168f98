//! Rational functions under composition: their normal form, g(h), and the g for a given h.

use core::cmp::Ordering;

use super::{Pair, Subfields};
use crate::arith::modular::gcd;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::{PolyRing, Univariate};
use crate::structure::recursive::Recursive;

/// Up to this degree an outer component is found a term at a time, and past it by halves.
const BY_TERMS: u64 = 32;

/// A quotient of coprime polynomials.
///
/// It is normal if both are monic, `num` has the higher degree, and no term of `num` has the degree of `den`. Each field
/// of rational functions has one normal generator.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Function<P> {
    pub num: P,
    pub den: P,
}

impl<P> Function<P> {
    pub fn whole<'c>(r: &impl PolyRing<'c, Poly = P>, num: P) -> Result<Self> {
        Ok(Self { num, den: r.one()? })
    }

    pub fn map(&self, convert: impl Fn(&P) -> Result<P>) -> Result<Self> {
        Ok(Self { num: convert(&self.num)?, den: convert(&self.den)? })
    }

    pub fn copy<'c>(&self, r: &impl PolyRing<'c, Poly = P>) -> Result<Self> {
        self.map(|part| r.copy(part))
    }

    pub fn degree<'c>(&self, r: &impl PolyRing<'c, Poly = P>) -> u64 {
        r.degree(&self.num).max(r.degree(&self.den))
    }

    /// Whether a function that is not a constant has the derivative 0.
    pub(super) fn is_inseparable<'c>(&self, r: &impl PolyRing<'c, Poly = P>) -> Result<bool> {
        Ok(r.characteristic() > 0 && r.is_zero(&r.derivative(&self.num)?) && r.is_zero(&r.derivative(&self.den)?))
    }

    /// The greatest k for which this is a function of x^k.
    pub(super) fn stride<'c>(&self, r: &impl Recursive<'c, Poly = P>) -> Result<u64> {
        let (num, den) = (terms_of(r, &self.num)?, terms_of(r, &self.den)?);
        Ok(num.iter().chain(den.iter()).map(|term| term.0).fold(0, gcd))
    }

    /// The g for which this is g(x^k).
    pub(super) fn deflated<'c>(&self, r: &impl Univariate<'c, Poly = P>, k: u64) -> Result<Self> {
        self.map(|part| {
            let terms = terms_of(r, part)?.into_iter().map(|(power, c)| Ok((c, (power / k) as usize)));
            r.sum_shifted(&Buf::collect(r.core(), terms)?)
        })
    }

    pub(super) fn compare<'c>(&self, r: &impl Subfields<'c, Poly = P>, other: &Self) -> Result<Ordering> {
        let by_degree = self.degree(r).cmp(&other.degree(r));
        Ok(by_degree.then(r.compare(&self.den, &other.den)?).then(r.compare(&self.num, &other.num)?))
    }

    /// A generator of the same field whose numerator has the higher degree: this one, or 1 / (f - f(∞)).
    pub(super) fn with_pole<'c>(&self, r: &impl Univariate<'c, Poly = P>) -> Result<Self> {
        if r.degree(&self.num) > r.degree(&self.den) {
            return self.copy(r);
        }
        Ok(Self { num: r.copy(&self.den)?, den: self.without_top_of_den(r)? })
    }

    /// The numerator, less the multiple of the denominator that clears its term of that degree.
    fn without_top_of_den<'c>(&self, r: &impl Univariate<'c, Poly = P>) -> Result<P> {
        let ratio = r.unscale(&r.coefficient(&self.num, r.degree(&self.den) as usize)?, &r.lead(&self.den)?)?;
        r.sub(&self.num, &r.mul(&ratio, &self.den)?)
    }

    /// The normal generator of the field of a function that is not a constant.
    pub(super) fn normal<'c>(&self, r: &impl Univariate<'c, Poly = P>) -> Result<Self> {
        let f = self.with_pole(r)?;
        Self { num: f.without_top_of_den(r)?, den: f.den }.map(|part| r.unscale(part, &r.lead(part)?))
    }

    /// This function of one variable, with `inner` in its place. The denominator may be zero if `inner` is a constant.
    pub fn compose<'c, R: Recursive<'c, Poly = P>>(&self, r: &R, inner: &Self) -> Result<Self> {
        let degree = self.degree(r);
        r.check_power(&inner.num, degree).and_then(|()| r.check_power(&inner.den, degree))?;
        self.map(|part| {
            let terms = terms_of(r, part)?;
            let (Some((high, _)), Some((low, _))) = (terms.first(), terms.last()) else { return r.copy(part) };
            let ends = r.mul(&r.pow(&inner.num, *low)?, &r.pow(&inner.den, degree - high)?)?;
            r.mul(&form(r, &terms, inner)?, &ends)
        })
    }

    /// The g with g(`inner`) equal to this function, if there is one. `inner` is normal. Each step is an exact identity,
    /// so together they are the proof.
    pub(super) fn outer_for<'c>(&self, r: &impl Univariate<'c, Poly = P>, inner: &Self) -> Result<Option<Self>> {
        let degree = self.degree(r) / inner.degree(r);
        let Some(den) = coefficients(r, &self.den, inner, degree)? else { return Ok(None) };
        Ok(coefficients(r, &self.num, inner, degree)?.map(|num| Self { num, den }))
    }

    /// As [`outer_for`](Self::outer_for), where `inner` is known to be a component.
    pub(super) fn split_by<'c>(&self, r: &impl Univariate<'c, Poly = P>, inner: Self) -> Result<Pair<P>> {
        let outer = self.outer_for(r, &inner)?.ok_or(fault!(Internal, "an inner component had no outer one"))?;
        Ok(Pair { outer, inner })
    }
}

/// The terms of a polynomial in at most one variable, whichever that is.
fn terms_of<'c, R: Recursive<'c>>(r: &R, a: &R::Poly) -> Result<Buf<'c, (u64, R::Poly)>> {
    r.terms_in(a, (0..).find(|&variable| r.is_constant(a) || r.degree_in(a, variable) > 0).unwrap_or(0))
}

/// The sum of c u^(i - low) v^(high - i) over terms (i, c) that fall from high to low, by halves.
fn form<'c, R: PolyRing<'c>>(r: &R, terms: &[(u64, R::Poly)], h: &Function<R::Poly>) -> Result<R::Poly> {
    r.core().poll()?;
    let (upper, lower) = terms.split_at(terms.len() / 2);
    let Some(&(least, _)) = upper.last() else { return r.copy(&terms[0].1) };
    let above = r.mul(&form(r, upper, h)?, &r.pow(&h.num, least - terms[terms.len() - 1].0)?)?;
    r.add(&above, &r.mul(&form(r, lower, h)?, &r.pow(&h.den, terms[0].0 - lower[0].0)?)?)
}

/// The sum of c_i x^i, if `a` is the sum of c_i u^i v^(degree - i) for the normal u / v.
fn coefficients<'c, R: Univariate<'c>>(
    r: &R,
    a: &R::Poly,
    h @ Function { num: u, den: v }: &Function<R::Poly>,
    degree: u64,
) -> Result<Option<R::Poly>> {
    if r.is_constant(v) {
        return in_powers(r, a, u);
    }
    if degree > BY_TERMS.max(4 * r.degree(u)) {
        // Modulo u^half, only the lower terms are left, and all of them have a factor v^(degree - half + 1).
        let half = degree.div_ceil(2);
        let (modulus, shared) = (r.pow(u, half)?, r.pow(v, degree - half + 1)?);
        let inverse = inverse_modulo_power(r, &shared, u, half)?;
        let lower = r.remainder(&r.mul(&r.remainder(a, &modulus)?, &inverse)?, &modulus)?;
        let Some(low) = coefficients(r, &lower, h, half - 1)? else { return Ok(None) };
        let upper = r.divide_exact(&r.sub(a, &r.mul(&lower, &shared)?)?, &modulus)?;
        let high = coefficients(r, &upper, h, degree - half)?;
        return high.map(|high| r.sum_shifted(&[(low, 0), (high, half as usize)])).transpose();
    }
    let (mut rest, mut power, mut terms) = (r.copy(a)?, r.neg(&r.pow(u, degree)?)?, Buf::new(r.core()));
    for index in (1..=degree as usize).rev() {
        r.core().poll()?;
        let c = r.coefficient(&rest, r.degree(&power) as usize)?;
        r.add_multiple(&mut rest, &c, &power, 0)?;
        terms.push((c, index))?;
        power = r.divide_exact(&power, u)?;
        match r.try_divide(&rest, v)? {
            Some(lower) if r.degree(&lower) <= r.degree(&power) => rest = lower,
            _ => return Ok(None),
        }
    }
    terms.push((rest, 0))?;
    r.sum_shifted(&terms).map(Some)
}

/// By Newton's iteration, which over Q keeps the numbers as short as the answer's.
fn inverse_modulo_power<'c, R: Univariate<'c>>(r: &R, a: &R::Poly, base: &R::Poly, exponent: u64) -> Result<R::Poly> {
    let modulus = r.pow(base, exponent)?;
    let a = r.remainder(a, &modulus)?;
    if exponent == 1 {
        return r.inverse_modulo(&a, base);
    }
    let near = inverse_modulo_power(r, &a, base, exponent.div_ceil(2))?;
    r.remainder(&r.mul(&near, &r.sub(&r.integer(2)?, &r.remainder(&r.mul(&a, &near)?, &modulus)?)?)?, &modulus)
}

/// The g with a = g(h), if there is one. h is not a constant.
pub(crate) fn in_powers<'c, R: Univariate<'c>>(r: &R, a: &R::Poly, h: &R::Poly) -> Result<Option<R::Poly>> {
    let digits = r.taylor(a, h)?;
    if !digits.iter().all(|digit| r.is_constant(digit)) {
        return Ok(None);
    }
    r.sum_shifted(&Buf::collect(r.core(), digits.into_iter().zip(0..).map(Ok))?).map(Some)
}
