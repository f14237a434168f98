//! Rational functions in lowest terms.

use core::fmt;

use super::{Fraction, Integral, PartialFractions, Poly};
use crate::Error;
use crate::ring::PolyRing;
use crate::structure::fraction::lowest;

/// A quotient of two polynomials of one ring, in lowest terms, so equal functions have equal parts.
///
/// Over a finite field the denominator is monic. Over Z and Q both parts have whole coefficients with no common
/// factor, and the denominator's leading one is positive. Clones share the parts.
///
/// ```
/// # let context = polykern::Context::new();
/// let ring = polykern::Ring::integers(&context)?.with_names(&["x", "y"])?;
/// let (f, g) = (ring.parse_rational("1/x - 1/y")?, ring.parse_rational("(x - y)^-1 / 2")?);
/// assert_eq!((&f * &g)?.to_string(), "(-1) / (2*x*y)");
/// # Ok::<(), polykern::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RationalFunction<'c>(pub(super) [Poly<'c>; 2]);

#[derive(Clone, Copy)]
enum Join {
    Sum,
    Difference,
    Product,
}

impl<'c> RationalFunction<'c> {
    /// The quotient of these two. It needs gcds, so a composite modulus is refused.
    pub fn new(numerator: &Poly<'c>, denominator: &Poly<'c>) -> Result<Self, Error> {
        on_ring!(numerator.home(), polys => {
            let (ring, parts) = numerator.beside(denominator)?;
            polys.require_gcds()?;
            ring.wrap_each(lowest::lowest(polys, parts)?).map(Self)
        })
    }

    /// The numerator.
    pub fn numerator(&self) -> &Poly<'c> {
        &self.0[0]
    }

    /// The denominator, which is 1 for zero.
    pub fn denominator(&self) -> &Poly<'c> {
        &self.0[1]
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.numerator().is_zero()
    }

    fn join(&self, other: &Self, join: Join) -> Result<Self, Error> {
        let ([a, b], [c, d]) = (&self.0, &other.0);
        on_ring!(a.home(), polys => {
            let ring = if a.home().is_same(c.home()) { a.home().clone() } else { a.home().meet(&[a, b, c, d])? };
            let operands = [[a.inner()?, b.inner()?], [c.inner()?, d.inner()?]];
            let parts = match join {
                Join::Sum => lowest::sum(polys, operands, false),
                Join::Difference => lowest::sum(polys, operands, true),
                Join::Product => lowest::product(polys, operands),
            };
            ring.wrap_each(parts?).map(Self)
        })
    }

    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        self.join(other, Join::Sum)
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        self.join(other, Join::Difference)
    }

    /// The product.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        self.join(other, Join::Product)
    }

    /// The quotient.
    pub fn div(&self, other: &Self) -> Result<Self, Error> {
        self.mul(&other.inverse()?)
    }

    /// Minus this function.
    pub fn negated(&self) -> Result<Self, Error> {
        Ok(Self([self.numerator().negated()?, self.denominator().clone()]))
    }

    fn inverse(&self) -> Result<Self, Error> {
        let [n, d] = &self.0;
        on_ring!(n.home(), polys => n.home().wrap_each(lowest::inverse(polys, [n.inner()?, d.inner()?])?).map(Self))
    }

    /// The power, with 0^0 = 1.
    pub fn pow(&self, exponent: i64) -> Result<Self, Error> {
        let Self([n, d]) = if exponent < 0 { self.inverse()? } else { self.clone() };
        Ok(Self([n.pow(exponent.unsigned_abs())?, d.pow(exponent.unsigned_abs())?]))
    }

    /// As [`Poly::cancel`].
    pub fn cancel(&self) -> Result<Fraction<'c>, Error> {
        self.numerator().cancel(self.denominator())
    }

    /// As [`Poly::apart`].
    pub fn apart(&self) -> Result<PartialFractions<'c>, Error> {
        self.numerator().apart(self.denominator())
    }

    /// As [`Poly::hermite`], with both parts in this function's ring.
    pub fn hermite(&self) -> Result<Integral<'c>, Error> {
        let [n1, d1, n2, d2] = self.numerator().hermite(self.denominator())?;
        let here = |n, d| Self::new(n, d)?.moved_to(self.numerator().home());
        Ok(Integral { rational: here(&n1, &d1)?, rest: here(&n2, &d2)? })
    }

    /// As [`Poly::moved_to`].
    pub(super) fn moved_to(&self, ring: &super::Ring<'c>) -> Result<Self, Error> {
        Ok(Self([self.numerator().moved_to(ring)?, self.denominator().moved_to(ring)?]))
    }

    /// As [`Poly::write_text`]. The text reads back as this function.
    pub fn write_text(&self, variables: &[&str], out: &mut dyn FnMut(&str)) -> Result<(), Error> {
        let [n, d] = &self.0;
        if d.degree() == Some(0) && *d == d.pow(0)? {
            return n.write_text(variables, out);
        }
        for (start, part) in [("(", n), (") / (", d)] {
            out(start);
            part.write_text(variables, out)?;
        }
        out(")");
        Ok(())
    }
}

/// The polynomial over 1.
impl<'c> TryFrom<&Poly<'c>> for RationalFunction<'c> {
    type Error = Error;

    fn try_from(poly: &Poly<'c>) -> Result<Self, Error> {
        on_ring!(poly.home(), polys => polys.require_gcds())?;
        poly.to_fraction().map(Self)
    }
}

impl fmt::Display for RationalFunction<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::poly::display(out, &|sink| self.write_text(&[], sink))
    }
}

impl fmt::Debug for RationalFunction<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
