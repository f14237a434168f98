//! The one polynomial type, for every ring.

use super::Ring;
use super::family::{Family, OTHER_RING};
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::structure::Domain;
use crate::{Error, field};

#[cfg(feature = "alloc")]
const NOT_WHOLE: crate::error::Fault = fault!(InvalidArgument, "a coefficient would not be whole; use the ring Q");

/// A polynomial over a [`Ring`]. It never changes, and frees itself when dropped.
///
/// Every operation that allocates returns a `Result`, so there are no operators and no `Clone`.
#[derive(PartialEq, Eq)]
pub struct Poly<'c> {
    pub(super) ring: Ring<'c>,
    pub(super) repr: Repr<'c>,
}

/// One variant for each [`Family`].
#[derive(PartialEq, Eq)]
pub(super) enum Repr<'c> {
    Finite(field::Poly<'c>),
    #[cfg(feature = "alloc")]
    Rational(crate::rational::RatioPoly<'c>),
    #[cfg(feature = "alloc")]
    Sparse(crate::sparse::Sparse<'c>),
}

impl<'c> Ring<'c> {
    /// The public form of a polynomial of this ring's family.
    pub(super) fn wrap<F: Family<'c>>(&self, _: &F, poly: F::Poly) -> Poly<'c> {
        Poly { ring: self.clone(), repr: F::wrap(poly) }
    }

    pub(super) fn wrap_all<F: Family<'c>>(&self, family: &F, polys: Buf<'c, F::Poly>) -> Inner<Buf<'c, Poly<'c>>> {
        Buf::collect(self.core(), polys.into_iter().map(|poly| Ok(self.wrap(family, poly))))
    }
}

impl<'c> Poly<'c> {
    /// The ring of the coefficients.
    pub fn ring(&self) -> &Ring<'c> {
        &self.ring
    }

    /// The degree, which is the total one in several variables, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        let degree = on_any_ring!(&self.ring, family => {
            self.within(family).map(|f| (!Domain::is_zero(family, f)).then(|| usize::try_from(family.degree(f)).unwrap_or(usize::MAX)))
        });
        degree.ok().flatten()
    }

    /// A copy in the same ring.
    pub fn try_clone(&self) -> Result<Self, Error> {
        on_any_ring!(&self.ring, family => Ok(self.ring.wrap(family, Domain::copy(family, self.within(family)?)?)))
    }

    pub(super) fn within<F: Family<'c>>(&self, _: &F) -> Inner<&F::Poly> {
        F::unwrap(&self.repr).ok_or(OTHER_RING)
    }

    /// Both operands, if they are in one ring.
    pub(super) fn beside<'p, F: Family<'c>>(&'p self, other: &'p Self, family: &F) -> Inner<[&'p F::Poly; 2]> {
        if self.ring == other.ring { Ok([self.within(family)?, other.within(family)?]) } else { Err(OTHER_RING) }
    }

    /// Fails on a result over Z that is not whole.
    pub(super) fn check_in_ring(&self) -> Inner<()> {
        match &self.repr {
            #[cfg(feature = "alloc")]
            Repr::Rational(poly) if !self.ring.is_field() && !poly.is_integral() => Err(NOT_WHOLE),
            #[cfg(feature = "alloc")]
            Repr::Sparse(poly) if !self.ring.is_field() && !poly.denominator.is_one() => Err(NOT_WHOLE),
            _ => Ok(()),
        }
    }

    /// The count of coefficients up to the leading one, and 0 in several variables.
    pub(crate) fn length(&self) -> usize {
        self.degree().filter(|_| self.ring.variables() == 1).map_or(0, |degree| degree + 1)
    }
}
