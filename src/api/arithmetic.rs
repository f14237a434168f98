//! Sums, products, division, gcds and composition.

use core::ops::Deref;

use super::Poly;
use crate::Error;
use crate::context::Buf;
use crate::ring::{Basic, Gcd, PolyRing, Univariate};
use crate::structure::recursive::Recursive;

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
        on_ring!($left.home(), $polys => {
            let (ring, [$a, $b]) = $left.beside($right)?;
            ring.admit($polys, $body?)
        })
    };
}

impl<'c> Poly<'c> {
    /// The result by the short way, or else by the general one.
    #[inline(always)]
    fn basic(&self, operation: Basic, other: &Self) -> Result<Self, Error> {
        #[cfg(feature = "alloc")]
        if let Some(result) = self.short(operation, other).transpose() {
            return self.home().attempt(|| result);
        }
        self.general(operation, other)
    }

    /// Inlined, it links only the operation that is named.
    #[inline(always)]
    pub(crate) fn general(&self, operation: Basic, other: &Self) -> Result<Self, Error> {
        let work: fn(&Self, &Self) -> Result<Self, Error> = match operation {
            Basic::Sum => |f, g| binary!(f, g, |polys, a, b| polys.add(a, b)),
            Basic::Difference => |f, g| binary!(f, g, |polys, a, b| polys.sub(a, b)),
            Basic::Product => |f, g| binary!(f, g, |polys, a, b| polys.mul(a, b)),
            Basic::Gcd => |f, g| binary!(f, g, |polys, a, b| polys.require_gcds().and_then(|()| polys.gcd_alone(a, b))),
        };
        work(self, other)
    }

    /// The sum.
    pub fn add(&self, other: &Self) -> Result<Self, Error> {
        self.basic(Basic::Sum, other)
    }

    /// The difference.
    pub fn sub(&self, other: &Self) -> Result<Self, Error> {
        self.basic(Basic::Difference, other)
    }

    /// Minus this polynomial.
    pub fn negated(&self) -> Result<Self, Error> {
        on_ring!(self.home(), polys => self.home().wrap(polys.neg(self.inner()?)?))
    }

    /// The product.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        self.basic(Basic::Product, other)
    }

    /// The power, with 0^0 = 1. One past a limit on size is refused at once.
    pub fn pow(&self, exponent: u64) -> Result<Self, Error> {
        on_ring!(self.home(), polys => self.home().wrap(polys.checked_pow(self.inner()?, exponent)?))
    }

    /// The formal derivative, in the first variable if there are several.
    pub fn derivative(&self) -> Result<Self, Error> {
        on_ring!(self.home(), polys => self.home().wrap(polys.derivative(self.inner()?)?))
    }

    /// The quotient and the remainder, of which no term is a multiple of the divisor's leading term. Over Z, a quotient
    /// that is not whole is an error.
    pub fn div_rem(&self, divisor: &Self) -> Result<[Self; 2], Error> {
        on_ring!(self.home(), polys => {
            let (ring, [a, b]) = self.beside(divisor)?;
            let (quotient, remainder) = Recursive::div_rem(polys, a, b)?;
            Ok([ring.admit(polys, quotient)?, ring.admit(polys, remainder)?])
        })
    }

    /// The quotient, if `divisor` divides this polynomial in its ring.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::integers(&context)?.with_variables(2)?;
    /// assert_eq!(ring.parse("x^2 - y^2")?.div_exact(&ring.parse("x + y")?)?, Some(ring.parse("x - y")?));
    /// assert_eq!(ring.parse("x^2 - y^2")?.div_exact(&ring.parse("y")?)?, None);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn div_exact(&self, divisor: &Self) -> Result<Option<Self>, Error> {
        on_ring!(self.home(), polys => {
            let (ring, [a, b]) = self.beside(divisor)?;
            let quotient = polys.try_divide(a, b)?.filter(|quotient| ring.is_field() || polys.is_whole(quotient));
            quotient.map(|quotient| ring.wrap(quotient)).transpose()
        })
    }

    /// Whether `divisor` divides this polynomial in its ring. Zero divides only zero.
    pub fn is_divisible_by(&self, divisor: &Self) -> Result<bool, Error> {
        if divisor.is_zero() {
            return self.home().attempt(|| self.home().meet(&[self, divisor]).map(|_| self.is_zero()));
        }
        Ok(self.div_exact(divisor)?.is_some())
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
        self.basic(Basic::Gcd, other)
    }

    /// The [`gcd`](Self::gcd), and the two operands divided by it. All three are zero for two zeros.
    pub fn gcd_with_cofactors(&self, other: &Self) -> Result<(Self, [Self; 2]), Error> {
        on_ring!(self.home(), polys => {
            let (ring, [a, b]) = self.beside(other)?;
            polys.require_gcds()?;
            let Gcd { gcd, left, right } = polys.gcd_with_content(a, b)?;
            Ok((ring.wrap(gcd)?, ring.wrap_each([left, right])?))
        })
    }

    /// This polynomial with `inner` in place of its variable, whatever its name. Only `inner` may have several variables.
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        #[cfg(feature = "alloc")]
        if inner.home().variables() > 1 {
            return self.compose_several(inner);
        }
        on_univariate!(inner.home(), polys => {
            let (g, h) = (self.over(inner.home())?, inner.inner()?);
            polys.check_power(h, polys.degree(g))?;
            inner.home().wrap(polys.compose(g, h)?)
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
        on_univariate!(self.home(), polys => {
            let (ring, [f, h]) = self.beside(base)?;
            Buf::collect(ring.core(), polys.taylor(f, h)?.into_iter().map(|digit| ring.admit(polys, digit))).map(Polys)
        })
    }
}
