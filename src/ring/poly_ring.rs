//! Arithmetic and gcds, which every exact ring of polynomials has.

use crate::context::{Buf, Core};
use crate::error::Result;
use crate::text::limits;

/// Polynomials over a ring with gcds. Each class of associates has one normal member, and products and quotients of
/// normal polynomials are normal.
pub(crate) trait PolyRing<'c> {
    type Poly;

    fn core(&self) -> &'c Core;

    /// The characteristic if it fits a word, or else 0.
    fn characteristic(&self) -> u64;

    /// The bits of every coefficient, or none where they grow.
    fn fixed_bits(&self) -> Option<u64>;

    fn one(&self) -> Result<Self::Poly>;

    fn copy(&self, a: &Self::Poly) -> Result<Self::Poly>;

    fn is_zero(&self, a: &Self::Poly) -> bool;

    /// The total degree, and 0 for zero.
    fn degree(&self, a: &Self::Poly) -> u64;

    fn add(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;

    fn sub(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;

    fn neg(&self, a: &Self::Poly) -> Result<Self::Poly>;

    fn mul(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;

    /// 0^0 is 1.
    fn pow(&self, a: &Self::Poly, exponent: u64) -> Result<Self::Poly>;

    /// In the main variable.
    fn derivative(&self, a: &Self::Poly) -> Result<Self::Poly>;

    /// a / b, where b is known to divide a.
    fn divide_exact(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;

    /// a / b, if b divides a.
    fn try_divide(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Option<Self::Poly>>;

    /// a / c, for a constant c.
    fn unscale(&self, a: &Self::Poly, c: &Self::Poly) -> Result<Self::Poly>;

    /// The normal gcd, with its cofactors.
    fn gcd(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Gcd<Self::Poly>>;

    /// A constant and a normal, primitive polynomial whose product is `a`, which is not zero.
    fn normalize(&self, a: &Self::Poly) -> Result<(Self::Poly, Self::Poly)>;

    /// Fails where the coefficients have zero divisors, so that only the arithmetic works.
    fn require_gcds(&self) -> Result<()> {
        Ok(())
    }

    /// The p-th root of a p-th power, in characteristic p.
    fn pth_root(&self, _a: &Self::Poly) -> Result<Self::Poly> {
        Err(fault!(Internal, "a p-th root was needed in characteristic zero"))
    }

    /// Where coefficients grow, about the logarithm of what those of a power grow by with each factor `a`.
    fn growth(&self, _a: &Self::Poly) -> u64 {
        0
    }

    /// Whether `a` has no denominator.
    fn is_whole(&self, _a: &Self::Poly) -> bool {
        true
    }

    /// A whole polynomial, and the least positive constant by which it is `a` times.
    fn fraction(&self, a: &Self::Poly) -> Result<[Self::Poly; 2]> {
        Ok([self.copy(a)?, self.one()?])
    }

    /// As [`gcd`](Self::gcd), but that of whole operands has their common content.
    fn gcd_with_content(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Gcd<Self::Poly>> {
        self.gcd(a, b)
    }

    /// [`gcd_with_content`](Self::gcd_with_content), for a caller that needs no cofactors.
    fn gcd_alone(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        Ok(self.gcd_with_content(a, b)?.gcd)
    }

    /// Refuses a result as large as `a` to this power, if that is past a limit.
    fn check_power(&self, a: &Self::Poly, exponent: u64) -> Result<()> {
        let degree = self.degree(a).saturating_mul(exponent);
        let bits = self.fixed_bits().unwrap_or(self.growth(a).saturating_mul(exponent));
        limits::check_size(self.core(), degree, degree.saturating_add(1), bits)
    }

    fn is_constant(&self, a: &Self::Poly) -> bool {
        self.degree(a) == 0
    }

    /// The power, unless it is past a limit.
    fn checked_pow(&self, a: &Self::Poly, exponent: u64) -> Result<Self::Poly> {
        self.check_power(a, exponent).and_then(|()| self.pow(a, exponent))
    }

    /// a / b, if b is a constant.
    fn div_constant(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        if !self.is_constant(b) {
            return Err(fault!(
                InvalidArgument,
                "a polynomial can be divided only by a constant; cancel takes fractions"
            ));
        }
        self.unscale(a, b)
    }

    /// The least common multiple, in the form that [`gcd_with_content`](Self::gcd_with_content) has.
    fn lcm(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        let product = self.mul(a, &self.gcd_with_content(a, b)?.right)?;
        if self.is_zero(&product) {
            return Ok(product);
        }
        let (unit, normal) = self.normalize(&product)?;
        // The gcd of a constant with itself is its magnitude, and 1 in a finite field.
        if self.is_whole(a) && self.is_whole(b) {
            self.mul(&normal, &self.gcd_alone(&unit, &unit)?)
        } else {
            Ok(normal)
        }
    }
}

/// A gcd, and its two operands divided by it.
pub(crate) struct Gcd<P> {
    pub gcd: P,
    pub left: P,
    pub right: P,
}

impl<P> Gcd<P> {
    /// For the operands in the other order.
    pub fn swapped(self) -> Self {
        Self { left: self.right, right: self.left, ..self }
    }
}

/// A factor and how often it divides.
pub(crate) struct Factor<P> {
    pub poly: P,
    pub multiplicity: u64,
}

/// A constant times a product of powers.
pub(crate) struct Factored<'c, P> {
    pub unit: P,
    pub factors: Buf<'c, Factor<P>>,
}

/// The operations that a host calls most, and mostly on so few terms that a call's fixed costs outweigh the arithmetic.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Basic {
    Sum,
    Difference,
    Product,
    Gcd,
}
