//! A polynomial as one in a chosen variable, whose coefficients are polynomials in the others.

use crate::context::Buf;
use crate::error::Result;
use crate::ring::{PolyRing, Univariate};
use crate::text::limits;

/// Each `variable` is one that the ring has.
pub(crate) trait Recursive<'c>: PolyRing<'c> {
    /// 0 for zero.
    fn degree_in(&self, a: &Self::Poly, variable: usize) -> u64;

    /// The variable to a power.
    fn power_of(&self, variable: usize, power: u64) -> Result<Self::Poly>;

    /// The coefficient of a power of the variable.
    fn coefficient_in(&self, a: &Self::Poly, variable: usize, power: u64) -> Result<Self::Poly>;

    /// The coefficients that are not zero, each behind its power, falling.
    fn terms_in(&self, a: &Self::Poly, variable: usize) -> Result<Buf<'c, (u64, Self::Poly)>>;

    /// A polynomial that lacks the variable, and a normal one with coprime coefficients, whose product is `a`, which is
    /// not zero.
    fn content_in(&self, a: &Self::Poly, variable: usize) -> Result<(Self::Poly, Self::Poly)>;

    /// The quotient, and the remainder, of which no term is a multiple of the leading term of `b`.
    fn div_rem(&self, a: &Self::Poly, b: &Self::Poly) -> Result<(Self::Poly, Self::Poly)>;

    /// The remainder of l^(m - n + 1) a by b, whose degrees are m >= n, where b is not zero and starts with l.
    fn pseudo_remainder(&self, a: &Self::Poly, b: &Self::Poly, variable: usize) -> Result<Self::Poly> {
        by_leading_terms(self, a, b, variable)
    }
}

/// [`Recursive::pseudo_remainder`] with no division, so for any commutative ring. Each step lowers the degree.
fn by_leading_terms<'c, R: Recursive<'c> + ?Sized>(
    r: &R,
    a: &R::Poly,
    b: &R::Poly,
    variable: usize,
) -> Result<R::Poly> {
    let degree = r.degree_in(b, variable);
    let (lead, mut rest) = (r.coefficient_in(b, variable, degree)?, r.copy(a)?);
    let mut owed = r.degree_in(a, variable) - degree + 1;
    let (mut steps, mut mark) = (0, owed);
    while let (false, Some(shift)) = (r.is_zero(&rest), r.degree_in(&rest, variable).checked_sub(degree)) {
        r.core().poll()?;
        steps += 1;
        if steps % limits::STRETCH == 0 {
            limits::check_pace(r.core(), core::mem::replace(&mut mark, shift) - shift, shift)?;
        }
        let top = r.mul(&r.coefficient_in(&rest, variable, degree + shift)?, &r.power_of(variable, shift)?)?;
        (rest, owed) = (r.sub(&r.mul(&rest, &lead)?, &r.mul(&top, b)?)?, owed - 1);
    }
    if r.is_zero(&rest) { Ok(rest) } else { r.mul(&rest, &r.checked_pow(&lead, owed)?) }
}

impl<'c, D: Univariate<'c>> Recursive<'c> for D {
    fn degree_in(&self, a: &D::Poly, _: usize) -> u64 {
        self.degree(a)
    }

    fn power_of(&self, _: usize, power: u64) -> Result<D::Poly> {
        self.monomial(power as usize)
    }

    fn coefficient_in(&self, a: &D::Poly, _: usize, power: u64) -> Result<D::Poly> {
        self.coefficient(a, power.min(self.degree(a) + 1) as usize)
    }

    fn terms_in(&self, a: &D::Poly, _: usize) -> Result<Buf<'c, (u64, D::Poly)>> {
        let terms = (0..=self.degree(a)).rev().map(|power| {
            self.core().poll()?;
            Ok((power, self.coefficient(a, power as usize)?))
        });
        Buf::collect(self.core(), terms.filter(|term| !term.as_ref().is_ok_and(|(_, term)| self.is_zero(term))))
    }

    fn content_in(&self, a: &D::Poly, _: usize) -> Result<(D::Poly, D::Poly)> {
        self.normalize(a)
    }

    fn div_rem(&self, a: &D::Poly, b: &D::Poly) -> Result<(D::Poly, D::Poly)> {
        self.divide(a, b)
    }

    fn pseudo_remainder(&self, a: &D::Poly, b: &D::Poly, variable: usize) -> Result<D::Poly> {
        if self.require_gcds().is_err() {
            return by_leading_terms(self, a, b, variable);
        }
        let (m, n) = (self.degree(a), self.degree(b));
        let scale = self.checked_pow(&self.coefficient(b, n as usize)?, m - n + 1)?;
        self.mul(&self.remainder(a, b)?, &scale)
    }
}
