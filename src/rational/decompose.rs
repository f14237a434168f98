//! One functional split over Q. A split over Q is also one modulo every prime that keeps the degree, so a single
//! prime rules most outer degrees out. For the others, both components are lifted, and composed as the proof.

use super::int_poly::gather;
use super::modular::{ModPrime, primitive, solve, solved};
use super::{IntPoly, RatioPoly, Rationals};
use crate::arith::int::Int;
use crate::context::Core;
use crate::error::Result;
use crate::ring::Outcome;
use crate::structure::decompose::{AnyContext, Split, Splits, side_by_side};

impl AnyContext for RatioPoly<'_> {
    type In<'w> = RatioPoly<'w>;

    fn copy<'c>(core: &'c Core, a: &RatioPoly) -> Result<RatioPoly<'c>> {
        a.copy(core)
    }
}

impl<'c> Split<'c> for Rationals<'c> {
    fn is_tame(&self, _r: u64) -> bool {
        true
    }

    fn split_each(&self, f: &RatioPoly<'c>, degrees: &[u64]) -> Result<Splits<'c, RatioPoly<'c>>> {
        side_by_side::<RatioPoly>(self.core, degrees, &|core, r| Rationals { core }.split(&f.copy(core)?, r))
    }

    fn split(&self, f: &RatioPoly<'c>, r: u64) -> Result<Option<(RatioPoly<'c>, RatioPoly<'c>)>> {
        let (core, whole) = (self.core, f.numerator());
        let solver: ModPrime = &|field, inputs| {
            if !field.is_tame(r) {
                return Ok(Outcome::Unfit);
            }
            field.split(&inputs[0], r)?.map_or(Ok(Outcome::Settled), |(g, h)| solved(field.core, 0, [g, h]))
        };
        // With h primitive, g has integer coefficients, by Gauss's lemma.
        let found = solve(core, [whole], solver, |lift, _| {
            let Some(h) = primitive(core, lift, 1, whole.lead())? else { return Ok(None) };
            let Some(g) = lift.divided(0, &Int::ONE, h.lead())?.map(IntPoly::new) else { return Ok(None) };
            Ok((g.compose(core, &h, &Int::ONE)? == *whole).then_some((g, h)))
        })?;
        let Some((g, h)) = found else { return Ok(None) };
        let mut power = Int::ONE;
        let stretched = g.terms().iter().map(|term| {
            let next = power.mul(core, h.lead())?;
            term.mul(core, &core::mem::replace(&mut power, next))
        });
        let g = RatioPoly::new(core, gather(core, stretched)?, f.denominator().copy(core)?)?;
        Ok(Some((g, RatioPoly::from(h).monic(core)?)))
    }
}
