//! The canonical square-free form of a rational function, and products and quotients of such forms.

use super::ZERO_DENOMINATOR;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::Gcd;
use crate::ring::{Factor, PolyRing};
use crate::structure::squarefree::Squarefree;
use crate::structure::squarefree::{insert, merge};

/// A constant times the powers `above`, over the powers `below`. The factors are normal, square-free and
/// pairwise coprime, and each side has one for each multiplicity, rising. Zero has the unit 0 and no factors.
pub(crate) struct Form<'c, P> {
    pub unit: P,
    pub above: Buf<'c, Factor<P>>,
    pub below: Buf<'c, Factor<P>>,
}

/// The form of `numerator` / `denominator`.
pub(crate) fn cancel<'c, D: PolyRing<'c> + Squarefree<'c>>(
    d: &D,
    numerator: &D::Poly,
    denominator: &D::Poly,
) -> Result<Form<'c, D::Poly>> {
    if d.is_zero(denominator) {
        return Err(ZERO_DENOMINATOR);
    }
    let Gcd { left, right, .. } = d.gcd(numerator, denominator)?;
    let (above, below) = (d.squarefree(&left)?, d.squarefree(&right)?);
    Ok(Form { unit: d.divide_exact(&above.unit, &below.unit)?, above: above.factors, below: below.factors })
}

impl<'c, P> Form<'c, P> {
    /// The form of a polynomial.
    #[cfg(test)]
    pub fn new<D: PolyRing<'c, Poly = P>>(d: &D, polynomial: crate::ring::Factored<'c, P>) -> Self {
        Self { unit: polynomial.unit, above: polynomial.factors, below: Buf::new(d.core()) }
    }

    /// The product, by gcds of factors alone: no power is expanded.
    pub fn mul<D: PolyRing<'c, Poly = P>>(mut self, d: &D, mut other: Self) -> Result<Self> {
        let mut product =
            Self { unit: d.mul(&self.unit, &other.unit)?, above: Buf::new(d.core()), below: Buf::new(d.core()) };
        if d.is_zero(&product.unit) {
            return Ok(product);
        }
        product.take_common(d, &mut self.above, &mut other.below)?;
        product.take_common(d, &mut other.above, &mut self.below)?;
        for (side, mut first, second) in
            [(&mut product.above, self.above, other.above), (&mut product.below, self.below, other.below)]
        {
            merge(d, &mut first, second, 1)?;
            first.into_iter().try_for_each(|Factor { poly, multiplicity }| insert(d, side, poly, multiplicity))?;
        }
        Ok(product)
    }

    /// The quotient, as [`mul`](Self::mul) finds a product.
    pub fn div<D: PolyRing<'c, Poly = P>>(self, d: &D, other: Self) -> Result<Self> {
        if d.is_zero(&other.unit) {
            return Err(ZERO_DENOMINATOR);
        }
        self.mul(d, Self { unit: d.divide_exact(&d.one()?, &other.unit)?, above: other.below, below: other.above })
    }

    /// Moves what the two lists share to the side that has more of it.
    fn take_common<D: PolyRing<'c, Poly = P>>(
        &mut self,
        d: &D,
        above: &mut [Factor<P>],
        below: &mut [Factor<P>],
    ) -> Result<()> {
        for top in above {
            for bottom in below.iter_mut() {
                d.core().poll()?;
                if d.is_constant(&top.poly) || d.is_constant(&bottom.poly) {
                    continue;
                }
                let Gcd { gcd, left, right } = d.gcd(&top.poly, &bottom.poly)?;
                (top.poly, bottom.poly) = (left, right);
                if top.multiplicity != bottom.multiplicity {
                    let side = if top.multiplicity > bottom.multiplicity { &mut self.above } else { &mut self.below };
                    insert(d, side, gcd, top.multiplicity.abs_diff(bottom.multiplicity))?;
                }
            }
        }
        Ok(())
    }
}
