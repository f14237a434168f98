//! Products of powers.

use super::family::Family;
use super::{Poly, Ring};
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::{Error, structure};

/// A constant, the unit, times a product of powers of polynomials.
#[derive(Debug, PartialEq, Eq)]
pub struct Factors<'c> {
    pub(super) unit: Poly<'c>,
    pub(super) powers: Buf<'c, (Poly<'c>, u64)>,
}

impl<'c> Factors<'c> {
    pub(super) fn new<F: Family<'c>>(
        ring: &Ring<'c>,
        family: &F,
        form: structure::Factors<'c, F::Poly>,
    ) -> Inner<Self> {
        let powers = form.factors.into_iter().map(|factor| Ok((ring.wrap(family, factor.poly), factor.multiplicity)));
        Ok(Self { powers: Buf::collect(ring.core(), powers)?, unit: ring.wrap(family, form.unit) })
    }

    /// The constant factor.
    pub fn unit(&self) -> &Poly<'c> {
        &self.unit
    }

    /// The number of powers.
    pub fn len(&self) -> usize {
        self.powers.len()
    }

    /// Whether the unit stands alone.
    pub fn is_empty(&self) -> bool {
        self.powers.is_empty()
    }

    /// A factor and its multiplicity, or `None` past the end.
    pub fn get(&self, index: usize) -> Option<(&Poly<'c>, u64)> {
        self.powers.get(index).map(|(poly, multiplicity)| (poly, *multiplicity))
    }

    /// Each factor and its multiplicity.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Poly<'c>, u64)> {
        self.powers.iter().map(|(poly, multiplicity)| (poly, *multiplicity))
    }
}

/// The polynomial as its own single factor, with the unit 1.
impl<'c> TryFrom<Poly<'c>> for Factors<'c> {
    type Error = Error;

    fn try_from(poly: Poly<'c>) -> Result<Self, Error> {
        let unit = Poly::from_integers(&poly.ring, &[1])?;
        let powers = unit.ring.attempt(|| Buf::collect(unit.ring.core(), [Ok((poly, 1))]))?;
        Ok(Self { unit, powers })
    }
}
