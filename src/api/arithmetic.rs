//! Sums, products, division, gcds and composition.

use core::ops::Deref;

use super::Poly;
use crate::Error;
use crate::context::Buf;
use crate::ring::Gcd;
use crate::ring::PolyRing;
use crate::ring::Univariate;

/// A list of polynomials, which is read as a slice.
#[derive(Debug, PartialEq, Eq)]
pub struct Polys<'c>(pub(super) Buf<'c, Poly<'c>>);

impl<'c> Deref for Polys<'c> {
    type Target = [Poly<'c>];

    fn deref(&self) -> &[Poly<'c>] {
        &self.0
    }
}

/// A polynomial that `$body` makes from the operands `$a` and `$b`.
macro_rules! binary {
    ($left:ident, $right:ident, |$polys:ident, $a:ident, $b:ident| $body:expr) => {
        on_ring!(&$left.ring, $polys => {
            let (ring, [$a, $b]) = $left.beside($right)?;
            ring.admit($polys, $body?)
        })
    };
}

impl<'c> Poly<'c> {
    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        binary!(self, other, |polys, a, b| polys.add(a, b))
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        binary!(self, other, |polys, a, b| polys.sub(a, b))
    }

    /// The product.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        binary!(self, other, |polys, a, b| polys.mul(a, b))
    }

    /// The power, with 0^0 = 1. One past a limit on size is refused at once.
    pub fn pow(&self, exponent: u64) -> Result<Self, Error> {
        on_ring!(&self.ring, polys => Ok(self.ring.wrap(polys.checked_pow(self.inner()?, exponent)?)))
    }

    /// The formal derivative, in the first variable if there are several.
    pub fn derivative(&self) -> Result<Self, Error> {
        on_ring!(&self.ring, polys => Ok(self.ring.wrap(polys.derivative(self.inner()?)?)))
    }

    /// The quotient and the remainder. Over Z, a quotient that is not whole is an error.
    pub fn div_rem(&self, divisor: &Self) -> Result<[Self; 2], Error> {
        on_univariate!(&self.ring, polys => {
            let (ring, [a, b]) = self.beside(divisor)?;
            let (quotient, remainder) = polys.divide(a, b)?;
            Ok([ring.admit(polys, quotient)?, ring.admit(polys, remainder)?])
        })
    }

    /// The quotient by a constant, such as a common denominator.
    pub fn div_constant(&self, divisor: &Self) -> Result<Self, Error> {
        binary!(self, divisor, |polys, a, b| polys.div_constant(a, b))
    }

    /// The greatest common divisor. It is monic over a finite field. For whole coefficients it is the gcd in
    /// Z\[x\], and for other rational ones it is primitive; both have a positive leading coefficient.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::zp(&context, 7)?;
    /// assert_eq!(ring.parse("x^2 - 1")?.gcd(&ring.parse("3x + 3")?)?, ring.parse("x + 1")?);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self) -> Result<Self, Error> {
        binary!(self, other, |polys, a, b| polys.require_gcds().and_then(|()| polys.gcd_alone(a, b)))
    }

    /// The [`gcd`](Self::gcd), and the two operands divided by it. All three are zero for two zeros.
    pub fn gcd_with_cofactors(&self, other: &Self) -> Result<(Self, [Self; 2]), Error> {
        on_ring!(&self.ring, polys => {
            let (ring, [a, b]) = self.beside(other)?;
            polys.require_gcds()?;
            let Gcd { gcd, left, right } = polys.gcd_with_content(a, b)?;
            Ok((ring.wrap(gcd), [left, right].map(|poly| ring.wrap(poly))))
        })
    }

    /// This polynomial with `inner` in place of its variable, whatever its name. Only `inner` may have several variables.
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        #[cfg(feature = "alloc")]
        if inner.ring.variables() > 1 {
            return self.compose_several(inner);
        }
        on_univariate!(&inner.ring, polys => {
            let (g, h) = (self.over(&inner.ring)?, inner.inner()?);
            polys.check_power(h, polys.degree(g))?;
            Ok(inner.ring.wrap(polys.compose(g, h)?))
        })
    }

    /// The digits in this base from the lowest: the sum of digit i times `base`^i is this polynomial, and each
    /// digit has lower degree than the base. Zero has none.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::zp(&context, 7)?;
    /// let digits = ring.parse("x^4 + x + 1")?.taylor(&ring.parse("x^2 + 1")?)?;
    /// assert_eq!(format!("{:?}", &*digits), "[x + 2, 5, 1]");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn taylor(&self, base: &Self) -> Result<Polys<'c>, Error> {
        on_univariate!(&self.ring, polys => {
            let (ring, [f, h]) = self.beside(base)?;
            Buf::collect(ring.core(), polys.taylor(f, h)?.into_iter().map(|digit| ring.admit(polys, digit))).map(Polys)
        })
    }
}
