//! Results whose parts have names.

use super::{Poly, RationalFunction};
use crate::Error;

macro_rules! parts {
    ($($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $part:ident: $type:ty,)* })*) => {$(
        $(#[$about])*
        #[derive(Clone, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct $name<'c> {
            $($(#[$doc])* pub $part: $type,)*
        }
    )*};
}

parts! {
    /// The result of [`Poly::divide`].
    Division {
        /// The dividend is this times the divisor, plus the remainder.
        quotient: Poly<'c>,
        /// None of its terms is a multiple of the divisor's leading term.
        remainder: Poly<'c>,
    }
    /// The result of [`Poly::cofactors`].
    Cofactors {
        /// As [`Poly::gcd`].
        gcd: Poly<'c>,
        /// The first operand over the gcd.
        left: Poly<'c>,
        /// The second operand over the gcd.
        right: Poly<'c>,
    }
    /// The result of [`Poly::combination`].
    Combination {
        /// The gcd, or the first remainder below the bound.
        remainder: Poly<'c>,
        /// What multiplies the first operand.
        s: Poly<'c>,
        /// What multiplies the second.
        t: Poly<'c>,
    }
    /// The result of [`Poly::content_in`]. The product of its parts is the polynomial, and both are 0 for zero.
    Content {
        /// The gcd of the coefficients, with the sign or the unit of the whole.
        content: Poly<'c>,
        /// Monic over a finite field. Over Z and Q it has coprime integers, and a positive leading one.
        primitive: Poly<'c>,
    }
    /// The result of [`Poly::components`].
    Components {
        /// The g of g(h).
        outer: Poly<'c>,
        /// The h, which is monic with constant term 0.
        inner: Poly<'c>,
    }
    /// The result of [`RationalFunction::hermite`].
    Integral {
        /// The rational part of the integral.
        rational: RationalFunction<'c>,
        /// What is left to integrate. Its denominator is square-free, and of higher degree than its numerator.
        rest: RationalFunction<'c>,
    }
    /// One item of [`Factors`](super::Factors).
    Power {
        /// The factor.
        factor: Poly<'c>,
        /// How often it divides.
        multiplicity: u64,
    }
    /// One item of [`PartialFractions`](super::PartialFractions).
    Term {
        /// It has lower degree than the denominator.
        numerator: Poly<'c>,
        /// It is square-free.
        denominator: Poly<'c>,
        /// The power of the denominator.
        power: u64,
        /// What else the numerator is divided by. It is 1 unless there are parameters, and holds only those.
        scale: Poly<'c>,
    }
}

/// Names the parts that `gcd_with` gives.
impl<'c> From<(Poly<'c>, [Poly<'c>; 2])> for Cofactors<'c> {
    fn from((gcd, [left, right]): (Poly<'c>, [Poly<'c>; 2])) -> Self {
        Self { gcd, left, right }
    }
}

impl<'c> Poly<'c> {
    /// As [`div_rem`](Self::div_rem), with names for the parts.
    pub fn divide(&self, divisor: &Self) -> Result<Division<'c>, Error> {
        self.div_rem(divisor).map(|[quotient, remainder]| Division { quotient, remainder })
    }

    /// As [`gcd_with_cofactors`](Self::gcd_with_cofactors), with names for the parts.
    pub fn cofactors(&self, other: &Self) -> Result<Cofactors<'c>, Error> {
        self.gcd_with_cofactors(other).map(Cofactors::from)
    }

    /// As [`extended_gcd`](Self::extended_gcd), with names for the parts.
    pub fn combination(&self, other: &Self, below: Option<usize>) -> Result<Combination<'c>, Error> {
        self.extended_gcd(other, below).map(|[remainder, s, t]| Combination { remainder, s, t })
    }

    /// As [`decompose_outer`](Self::decompose_outer), with names for the parts.
    pub fn components(&self, outer: usize) -> Result<Option<Components<'c>>, Error> {
        Ok(self.decompose_outer(outer)?.map(|[outer, inner]| Components { outer, inner }))
    }
}
