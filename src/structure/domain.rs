//! What the structural algorithms ask of a ring of polynomials.

use crate::context::{Buf, Core};
use crate::dense::{Field, Gcd};
use crate::error::Result;
use crate::field::Poly;

/// Polynomials in one main variable over a ring with gcds. Each class of associates has one normal member,
/// and products and quotients of normal polynomials are normal.
pub(crate) trait Domain<'c> {
    type Poly;

    fn core(&self) -> &'c Core;

    /// The characteristic if it fits a word, or else 0.
    fn characteristic(&self) -> u64;

    fn one(&self) -> Result<Self::Poly>;

    fn copy(&self, a: &Self::Poly) -> Result<Self::Poly>;

    fn is_zero(&self, a: &Self::Poly) -> bool;

    /// In the main variable, and 0 for zero.
    fn degree(&self, a: &Self::Poly) -> u64;

    fn add(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;

    fn sub(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;

    fn mul(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;

    fn derivative(&self, a: &Self::Poly) -> Result<Self::Poly>;

    /// a / b, where b is known to divide a.
    fn divide_exact(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;

    /// The normal gcd, with its cofactors.
    fn gcd(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Gcd<Self::Poly>>;

    /// A constant and a normal, primitive polynomial whose product is `a`, which is not zero.
    fn normalize(&self, a: &Self::Poly) -> Result<(Self::Poly, Self::Poly)>;

    /// The p-th root of a p-th power, in characteristic p.
    fn pth_root(&self, _a: &Self::Poly) -> Result<Self::Poly> {
        Err(fault!(Internal, "a p-th root was needed in characteristic zero"))
    }

    fn is_constant(&self, a: &Self::Poly) -> bool {
        self.degree(a) == 0
    }

    fn pow(&self, a: &Self::Poly, exponent: u64) -> Result<Self::Poly> {
        let Some(top) = exponent.checked_ilog2() else { return self.one() };
        (0..top).try_rfold(self.copy(a)?, |power, index| {
            let square = self.mul(&power, &power)?;
            if exponent >> index & 1 == 1 { self.mul(&square, a) } else { Ok(square) }
        })
    }
}

/// A factor and how often it divides.
pub(crate) struct Factor<P> {
    pub poly: P,
    pub multiplicity: u64,
}

/// A constant times a product of powers.
pub(crate) struct Factors<'c, P> {
    pub unit: P,
    pub factors: Buf<'c, Factor<P>>,
}

impl<'c> Domain<'c> for Field<'c, '_> {
    type Poly = Poly<'c>;

    fn core(&self) -> &'c Core {
        self.core
    }

    fn characteristic(&self) -> u64 {
        self.small_characteristic()
    }

    fn one(&self) -> Result<Poly<'c>> {
        Field::one(*self)
    }

    fn copy(&self, a: &Poly<'c>) -> Result<Poly<'c>> {
        Field::copy(*self, a)
    }

    fn is_zero(&self, a: &Poly<'c>) -> bool {
        a.is_zero()
    }

    fn degree(&self, a: &Poly<'c>) -> u64 {
        a.degree() as u64
    }

    fn add(&self, a: &Poly<'c>, b: &Poly<'c>) -> Result<Poly<'c>> {
        Field::add(*self, a, b)
    }

    fn sub(&self, a: &Poly<'c>, b: &Poly<'c>) -> Result<Poly<'c>> {
        Field::sub(*self, a, b)
    }

    fn mul(&self, a: &Poly<'c>, b: &Poly<'c>) -> Result<Poly<'c>> {
        self.or_lean(|field| field.mul(a, b))
    }

    fn derivative(&self, a: &Poly<'c>) -> Result<Poly<'c>> {
        Field::derivative(*self, a)
    }

    fn divide_exact(&self, a: &Poly<'c>, b: &Poly<'c>) -> Result<Poly<'c>> {
        self.quotient(a, b)
    }

    fn gcd(&self, a: &Poly<'c>, b: &Poly<'c>) -> Result<Gcd<Poly<'c>>> {
        self.gcd_with_cofactors(a, b)
    }

    fn normalize(&self, a: &Poly<'c>) -> Result<(Poly<'c>, Poly<'c>)> {
        Ok((self.poly(a.lead())?, self.monic(a)?))
    }

    fn pth_root(&self, a: &Poly<'c>) -> Result<Poly<'c>> {
        Field::pth_root(*self, a)
    }
}
