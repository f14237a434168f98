//! One functional split over Q. A split over Q is also one modulo every prime that keeps the degree, so a single
//! prime rules most outer degrees out. For the others, both components are lifted, and composed as the proof.

use super::int_poly::gather;
use super::modular::{Image, Solver, solve};
use super::{RatioPoly, Rationals};
use crate::arith::int::Int;
use crate::context::{Buf, Core, Task};
use crate::error::Result;
use crate::structure::decompose::{Split, Splits};

struct Candidates<'a> {
    f: &'a RatioPoly<'a>,
    degrees: &'a [u64],
}

impl Task for Candidates<'_> {
    type Output<'w> = Option<(RatioPoly<'w>, RatioPoly<'w>)>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Self::Output<'w>> {
        Rationals { core }.split(&self.f.copy(core)?, self.degrees[index])
    }
}

impl<'c> Split<'c> for Rationals<'c> {
    type Poly = RatioPoly<'c>;

    fn core(&self) -> &'c Core {
        self.core
    }

    fn copy(&self, f: &RatioPoly<'c>) -> Result<RatioPoly<'c>> {
        f.copy(self.core)
    }

    fn degree(&self, f: &RatioPoly<'c>) -> u64 {
        f.degree() as u64
    }

    fn is_tame(&self, _r: u64) -> bool {
        true
    }

    fn split_each(&self, f: &RatioPoly<'c>, degrees: &[u64]) -> Result<Splits<'c, RatioPoly<'c>>> {
        let (core, mut splits) = (self.core, Buf::new(self.core));
        core.map(degrees.len(), &Candidates { f, degrees }, &mut |_, found| {
            splits.push(found.map(|(g, h)| Ok((g.copy(core)?, h.copy(core)?))).transpose()?)
        })?;
        Ok(splits)
    }

    fn split(&self, f: &RatioPoly<'c>, r: u64) -> Result<Option<(RatioPoly<'c>, RatioPoly<'c>)>> {
        let (core, whole) = (self.core, f.numerator());
        let solver: Solver = &|field, inputs| {
            let image = Image::new(field.core, 1);
            if !field.is_tame(r) {
                return Ok(Some(Image::new(field.core, 0)));
            }
            let Some((g, h)) = field.split(&inputs[0], r)? else { return Ok(None) };
            image.with(field, &g, g.len, 0)?.with(field, &h, h.len, 0).map(Some)
        };
        // With h primitive, g has integer coefficients, by Gauss's lemma.
        let found = solve(core, [whole], solver, |lift| {
            let &[outer, inner] = lift.parts else { return Ok(None) };
            let Some(h) = lift.primitive(inner, whole.lead())? else { return Ok(None) };
            let Some(g) = lift.divided(outer, &Int::ONE, h.lead())? else { return Ok(None) };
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
