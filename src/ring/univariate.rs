//! Division, evaluation and composition, which polynomials in one variable have.

use super::PolyRing;
use crate::context::Buf;
use crate::error::Result;

/// Polynomials in one variable. Elements of the ring are constant polynomials.
pub(crate) trait Univariate<'c>: PolyRing<'c> {
    /// The image of `n`.
    fn integer(&self, n: u64) -> Result<Self::Poly>;

    /// x^degree.
    fn monomial(&self, degree: usize) -> Result<Self::Poly>;

    /// The coefficient of x^index.
    fn coefficient(&self, a: &Self::Poly, index: usize) -> Result<Self::Poly>;

    /// The sum of each polynomial times x to the power beside it, in time linear in their sizes.
    fn sum_shifted(&self, parts: &[(Self::Poly, usize)]) -> Result<Self::Poly>;

    /// The quotient and the remainder.
    fn divide(&self, a: &Self::Poly, b: &Self::Poly) -> Result<(Self::Poly, Self::Poly)>;

    /// The normal gcd, and the s and t of least degree for which it is s a + t b.
    fn extended_gcd(&self, a: &Self::Poly, b: &Self::Poly) -> Result<[Self::Poly; 3]>;

    /// g(h).
    fn compose(&self, g: &Self::Poly, h: &Self::Poly) -> Result<Self::Poly>;

    /// The value of f at each point.
    fn values(&self, f: &Self::Poly, points: &[&Self::Poly]) -> Result<Buf<'c, Self::Poly>>;

    /// The digits of `a` in this base, lowest first.
    fn taylor(&self, a: &Self::Poly, base: &Self::Poly) -> Result<Buf<'c, Self::Poly>>;

    /// A polynomial whose derivative is `a`, if there is one.
    fn integral(&self, a: &Self::Poly) -> Result<Option<Self::Poly>>;

    /// a += c x^shift b, for a constant c: the step of an elimination.
    fn add_multiple(&self, a: &mut Self::Poly, c: &Self::Poly, b: &Self::Poly, shift: usize) -> Result<()> {
        let term = self.mul(c, b)?;
        *a = self.add(a, &if shift == 0 { term } else { self.sum_shifted(&[(term, shift)])? })?;
        Ok(())
    }

    /// The leading coefficient.
    fn lead(&self, a: &Self::Poly) -> Result<Self::Poly> {
        self.coefficient(a, self.degree(a) as usize)
    }

    fn remainder(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        Ok(self.divide(a, b)?.1)
    }

    /// The inverse of `a` modulo a polynomial of higher degree that is coprime to it.
    fn inverse_modulo(&self, a: &Self::Poly, modulus: &Self::Poly) -> Result<Self::Poly> {
        self.extended_gcd(a, modulus).map(|[_, s, _]| s)
    }
}
