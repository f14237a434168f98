//! Complete factoring, as each ring offers it.

use crate::context::Buf;
use crate::dense::Field;
use crate::error::{Fault, Result};
use crate::ring::{Dense, Factor, Factored, PolyRing, Univariate};

pub(crate) const ZERO: Fault =
    fault!(InvalidArgument, "the zero polynomial has no factors or roots to list: all divide it");

pub(crate) trait Irreducibles<'c>: PolyRing<'c> {
    /// The normal irreducible factors, by multiplicity and then degree, in an order that depends on f alone. Zero is
    /// refused with [`ZERO`].
    fn factor(&self, f: &Self::Poly) -> Result<Factored<'c, Self::Poly>>;

    /// Constants are not irreducible.
    fn is_irreducible(&self, f: &Self::Poly) -> Result<bool> {
        Ok(!self.is_constant(f) && matches!(self.factor(f)?.factors[..], [Factor { multiplicity: 1, .. }]))
    }
}

pub(crate) trait Roots<'c>: Irreducibles<'c> + Univariate<'c> {
    /// The roots in the field of coefficients, as constants with their multiplicities.
    fn roots(&self, f: &Self::Poly) -> Result<Buf<'c, Factor<Self::Poly>>> {
        let linear = self.factor(f)?.factors.into_iter().filter(|factor| self.degree(&factor.poly) == 1);
        let root = |Factor { poly, multiplicity }| {
            let poly = self.unscale(&self.neg(&self.coefficient(&poly, 0)?)?, &self.coefficient(&poly, 1)?)?;
            Ok(Factor { poly, multiplicity })
        };
        Buf::collect(self.core(), linear.map(root))
    }
}

impl<'c> Irreducibles<'c> for Field<'c, '_> {
    fn factor(&self, f: &Dense<'c>) -> Result<Factored<'c, Dense<'c>>> {
        super::factor(*self, f)
    }

    fn is_irreducible(&self, f: &Dense<'c>) -> Result<bool> {
        super::is_irreducible(*self, f)
    }
}

impl<'c> Roots<'c> for Field<'c, '_> {
    fn roots(&self, f: &Dense<'c>) -> Result<Buf<'c, Factor<Dense<'c>>>> {
        super::roots(*self, f)
    }
}
