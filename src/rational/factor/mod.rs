//! Irreducible factors over Z and Q, in polynomial time.
//!
//! A square-free part is first split by its compositions ([`tower`]). What is left is factored modulo a prime ([`local`]),
//! lifted ([`hensel`]), and put together by lattice reduction ([`recombine`]).

pub(crate) mod adic;
mod cyclotomic;
mod derivatives;
pub(crate) mod hensel;
mod knapsack;
pub(crate) mod local;
mod recombine;
mod roots;
mod tower;

use super::{IntPoly, RatioPoly, Rationals};
use crate::arith::int::Ratio;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::{Factor, Factored};
use crate::structure::factor::{Irreducibles, Roots, ZERO};
use crate::structure::squarefree::Squarefree;
use tower::Tower;

/// Primitive polynomials with positive leading coefficients.
type List<'c> = Buf<'c, IntPoly<'c>>;

impl<'c> Rationals<'c> {
    /// The unit, and what `split` makes of each square-free part.
    fn each_layer(
        self,
        f: &RatioPoly<'c>,
        split: &dyn Fn(IntPoly<'c>) -> Result<List<'c>>,
    ) -> Result<Factored<'c, RatioPoly<'c>>> {
        if f.is_zero() {
            return Err(ZERO);
        }
        let (Factored { unit, factors: layers }, mut factors) = (self.squarefree(f)?, Buf::new(self.core));
        for Factor { poly, multiplicity } in layers {
            for part in split(poly.split_content(self.core)?.1)? {
                factors.push(Factor { poly: part.into(), multiplicity })?;
            }
        }
        Ok(Factored { unit, factors })
    }
}

impl<'c> Irreducibles<'c> for Rationals<'c> {
    fn factor(&self, f: &RatioPoly<'c>) -> Result<Factored<'c, RatioPoly<'c>>> {
        let mut found = self.each_layer(f, &|layer| Tower { core: self.core, is_complete: true }.factors(layer))?;
        found.factors.sort_unstable_by(|a, b| {
            let (x, y) = (a.poly.numerator().terms(), b.poly.numerator().terms());
            (a.multiplicity, x.len()).cmp(&(b.multiplicity, y.len())).then_with(|| x.iter().rev().cmp(y.iter().rev()))
        });
        Ok(found)
    }

    fn is_irreducible(&self, f: &RatioPoly<'c>) -> Result<bool> {
        let (core, tower) = (self.core, Tower { core: self.core, is_complete: false });
        Ok(!f.is_constant()
            && self.is_squarefree(f)?
            && tower.factors(f.copy(core)?.split_content(core)?.1)?.len() == 1)
    }
}

impl<'c> Roots<'c> for Rationals<'c> {
    fn roots(&self, f: &RatioPoly<'c>) -> Result<Buf<'c, Factor<RatioPoly<'c>>>> {
        let core = self.core;
        let linear = self.each_layer(f, &|layer| roots::linear_factors(core, layer))?.factors;
        // Distinct fractions differ by more than the inverse square of the largest denominator.
        let places = 2 * linear.iter().map(|factor| factor.poly.numerator().lead().bits()).max().unwrap_or(0) + 1;
        let mut keyed = linear.try_map(|Factor { poly, multiplicity }| {
            let (top, bottom) = (poly.numerator().at(0).copy(core)?.negated(), poly.numerator().lead());
            let key = top.shifted_up(core, places)?.div(core, bottom)?;
            Ok((
                key,
                Factor { poly: RatioPoly::constant(core, Ratio::new(core, top, bottom.copy(core)?)?)?, multiplicity },
            ))
        })?;
        keyed.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        keyed.try_map(|(_, root)| Ok(root))
    }
}
