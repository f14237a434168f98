//! Products of powers.

use super::poly::Stored;
use super::{Poly, Power, Ring};
use crate::Error;
use crate::context::Buf;
use crate::error::Result as Inner;

/// A constant, the unit, times a product of powers of polynomials.
#[derive(Debug, PartialEq, Eq)]
pub struct Factors<'c> {
    pub(super) unit: Poly<'c>,
    pub(super) powers: Buf<'c, Power<'c>>,
}

impl<'c> Factors<'c> {
    pub(super) fn new(ring: &Ring<'c>, form: crate::ring::Factored<'c, impl Stored<'c>>) -> Inner<Self> {
        let powers = form
            .factors
            .try_map(|factor| Ok(Power { factor: ring.wrap(factor.poly)?, multiplicity: factor.multiplicity }))?;
        Ok(Self { powers, unit: ring.wrap(form.unit)? })
    }

    /// The unit, and each base.
    pub(super) fn polys(&self) -> impl Iterator<Item = &Poly<'c>> {
        [&self.unit].into_iter().chain(self.powers.iter().map(|power| &power.factor))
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
        self.powers.get(index).map(|power| (&power.factor, power.multiplicity))
    }

    /// Each factor and its multiplicity.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Poly<'c>, u64)> {
        self.powers.iter().map(|power| (&power.factor, power.multiplicity))
    }
}

/// The polynomial as its own single factor, with the unit 1.
impl<'c> TryFrom<Poly<'c>> for Factors<'c> {
    type Error = Error;

    fn try_from(poly: Poly<'c>) -> Result<Self, Error> {
        let unit = poly.pow(0)?;
        let powers =
            unit.home().attempt(|| Buf::collect(unit.home().core(), [Ok(Power { factor: poly, multiplicity: 1 })]))?;
        Ok(Self { unit, powers })
    }
}
