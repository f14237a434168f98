//! Sums, products, division, gcds and composition.

use core::ops::Deref;

use super::Poly;
use super::family::Family;
use crate::Error;
use crate::context::Buf;
use crate::dense::Gcd;
use crate::error::Result as Inner;
use crate::structure::Domain;

/// A list of polynomials, which is read as a slice.
#[derive(Debug, PartialEq, Eq)]
pub struct Polys<'c>(pub(super) Buf<'c, Poly<'c>>);

impl<'c> Deref for Polys<'c> {
    type Target = [Poly<'c>];

    fn deref(&self) -> &[Poly<'c>] {
        &self.0
    }
}

/// a^exponent, unless it is past a limit.
pub(super) fn checked_power<'c, F: Family<'c>>(family: &F, a: &F::Poly, exponent: u64) -> Inner<F::Poly> {
    family.check_power(a, exponent).and_then(|()| family.power(a, exponent))
}

/// A polynomial that `$body` makes from the operands `$a` and `$b`.
macro_rules! binary {
    ($left:ident, $right:ident, |$family:ident, $a:ident, $b:ident| $body:expr) => {
        on_any_ring!(&$left.ring, $family => {
            let [$a, $b] = $left.beside($right, $family)?;
            let result = $left.ring.wrap($family, $body?);
            result.check_in_ring().map(|()| result)
        })
    };
}

impl<'c> Poly<'c> {
    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        binary!(self, other, |family, a, b| Domain::add(family, a, b))
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        binary!(self, other, |family, a, b| Domain::sub(family, a, b))
    }

    /// The product.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        binary!(self, other, |family, a, b| Domain::mul(family, a, b))
    }

    /// The power, with 0^0 = 1. One past a limit on size is refused at once.
    pub fn pow(&self, exponent: u64) -> Result<Self, Error> {
        on_any_ring!(&self.ring, family => Ok(self.ring.wrap(family, checked_power(family, self.within(family)?, exponent)?)))
    }

    /// The formal derivative, in the first variable if there are several.
    pub fn derivative(&self) -> Result<Self, Error> {
        on_any_ring!(&self.ring, family => Ok(self.ring.wrap(family, Domain::derivative(family, self.within(family)?)?)))
    }

    /// The quotient and the remainder. Over Z, a quotient that is not whole is an error.
    pub fn div_rem(&self, divisor: &Self) -> Result<[Self; 2], Error> {
        on_ring!(&self.ring, family => {
            let [a, b] = self.beside(divisor, family)?;
            let (quotient, remainder) = family.div_rem(a, b)?;
            let both = [quotient, remainder].map(|poly| self.ring.wrap(family, poly));
            both.iter().try_for_each(Self::check_in_ring).map(|()| both)
        })
    }

    /// The quotient by a constant, such as a common denominator.
    pub fn div_constant(&self, divisor: &Self) -> Result<Self, Error> {
        binary!(self, divisor, |family, a, b| super::expand::divide(family, a, b))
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
        binary!(self, other, |family, a, b| family.require_gcds().and_then(|()| family.whole_gcd(a, b)))
    }

    /// The [`gcd`](Self::gcd), and the two operands divided by it. All three are zero for two zeros.
    pub fn gcd_with_cofactors(&self, other: &Self) -> Result<(Self, [Self; 2]), Error> {
        on_any_ring!(&self.ring, family => {
            let [a, b] = self.beside(other, family)?;
            family.require_gcds()?;
            let Gcd { gcd, left, right } = family.whole_gcd_with_cofactors(a, b)?;
            Ok((self.ring.wrap(family, gcd), [left, right].map(|poly| self.ring.wrap(family, poly))))
        })
    }

    /// This polynomial with `inner` in place of its variable. Only `inner` may have several variables.
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        #[cfg(feature = "alloc")]
        if inner.ring.variables() > 1 {
            return self.compose_several(inner);
        }
        binary!(self, inner, |family, g, h| {
            family.check_power(h, family.degree(g)).and_then(|()| family.substitute(g, h))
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
        on_ring!(&self.ring, family => {
            let [f, h] = self.beside(base, family)?;
            let digits = self.ring.wrap_all(family, family.taylor_digits(f, h)?)?;
            digits.iter().try_for_each(Self::check_in_ring).map(|()| Polys(digits))
        })
    }
}
