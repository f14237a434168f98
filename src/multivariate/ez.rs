//! The algorithms that lift one univariate image: EZGCD, and algorithms (d) and (e) of Yun (1976).

use super::evaluate::Trial;
use super::frame::Frame;
use super::images::{self, Found};
use super::{GcdAlgorithm, Several};
use crate::context::Buf;
use crate::error::Result;
use crate::ring::{Dense, Factor, Gcd};
use crate::sparse::Sparse;
use crate::structure::squarefree::passes::Pass;

impl<'c> Trial<'_, 'c> {
    /// The gcd of the operands up to a term, from the gcd of their images at `point`. None if that is unlucky.
    pub fn ez_gcd(
        &mut self,
        operands: [&Sparse<'c>; 2],
        point: &Dense,
        images: [&Dense; 2],
        gcd: &Dense,
    ) -> Result<Option<Sparse<'c>>> {
        let (space, field) = (self.space, self.field);
        let leads = [space.lead_in(operands[0], 0)?.len(), space.lead_in(operands[1], 0)?.len()];
        let first = usize::from((leads[1], operands[1].len()) < (leads[0], operands[0].len()));
        // The common-divisor case: where the gcd shares a factor with both cofactors, it shares none with almost
        // any combination of them.
        let mut combination = space.zero();
        for choice in [Some(first), Some(1 - first), None] {
            if choice.is_none() {
                let weight = space.constant(self.units(1)?)?;
                combination = space.add(operands[0], &space.scale(operands[1], &weight)?)?;
            }
            let multiple = choice.map_or(&combination, |index| operands[index]);
            let image = choice.map_or_else(|| self.image(multiple, 0, point), |index| field.copy(images[index]))?;
            let cofactor = field.quotient(&image, gcd)?;
            if image.len as u64 == multiple.degree(0) + 1 && field.gcd(gcd, &cofactor)?.is_constant() {
                let Some([lifted, _]) = self.lift(multiple, point, [gcd, &cofactor])? else { return Ok(None) };
                // The larger of the two keeps any content of `multiple`.
                return Several::new(space).content(&lifted, 0).map(|[_, primitive]| Some(primitive));
            }
        }
        Ok(None)
    }

    /// The inputs are the radical and, for (d), gcd(f, f') or, for (e), f' over that. The tags are multiplicities.
    fn ez_factors(&mut self, frame: &Frame, inputs: &[&Sparse<'c>], is_yun: bool) -> Result<Option<Found<'c>>> {
        let (space, field, point) = (self.space, self.field, self.units(self.space.vars)?);
        let (mut layer, mut other) = (self.image(inputs[0], 0, &point)?, self.image(inputs[1], 0, &point)?);
        let is_valid = layer.len as u64 == inputs[0].degree(0) + 1 && !other.is_zero();
        if !is_valid || !field.gcd(&layer, &field.derivative(&layer)?)?.is_constant() {
            return Ok(None);
        }
        let mut image = Found::new(space.core, 0);
        let mut rest = space.copy(inputs[0])?;
        let mut multiplicity = 0;
        while !layer.is_constant() {
            space.core.poll()?;
            multiplicity += 1;
            let factor;
            (factor, layer, other) = if is_yun {
                let Gcd { gcd, left, right } =
                    field.gcd_with_cofactors(&layer, &field.sub(&other, &field.derivative(&layer)?)?)?;
                (gcd, left, right)
            } else {
                let Gcd { gcd, left, right } = field.gcd_with_cofactors(&layer, &other)?;
                (left, gcd, right)
            };
            if factor.is_constant() {
                continue;
            }
            let Some([lifted, others]) = self.lift(&rest, &point, [&factor, &layer])? else { return Ok(None) };
            let Some(part) = frame.leave(space, &lifted)? else { return Ok(None) };
            rest = others;
            image.tags.push(multiplicity)?;
            image.parts.push(part)?;
        }
        Ok(Some(image))
    }
}

fn pass<'c>(several: &Several<'c, '_>, f: &Sparse<'c>, is_yun: bool) -> Result<Pass<'c, Sparse<'c>>> {
    let (space, main) = (several.space, several.main);
    let ez = Several { method: GcdAlgorithm::Ez, ..*several };
    let Gcd { gcd, left: layer, right: slope } = ez.normal_gcd(f, &space.derivative(f, main)?)?;
    if layer.is_constant() || gcd.degree(main) == 0 {
        let factors = Buf::collect(
            space.core,
            [Factor { poly: layer, multiplicity: 1 }].into_iter().filter(|it| !it.poly.is_constant()).map(Ok),
        )?;
        return Ok(Pass { factors, rest: gcd });
    }
    let (frame, mut found) = (Frame::of_variable(space, main)?, None);
    // The frame drops powers of the main variable and denominators, and (e) needs the slope as it is.
    let mut shift = space.origin()?;
    let other = if is_yun { &slope } else { &gcd };
    shift[0] = space.bounds(other)?[0][main];
    let inputs = [frame.enter(space, &layer)?, space.shifted(frame.enter(space, other)?, &shift)?];
    let problem: images::InField = &|trial, inputs| trial.ez_factors(&frame, inputs, is_yun);
    images::solve(space, &[&inputs[0], &inputs[1]], problem, &mut |tags, parts| {
        // The layer is square-free, so parts that multiply to it are square-free and coprime.
        let powers = |exponent: fn(u64) -> u64| {
            space.product(&Buf::collect(
                space.core,
                parts.iter().zip(tags).map(|(part, &tag)| Ok((part, exponent(tag)))),
            )?)
        };
        if powers(|_| 1)? != layer {
            return Ok(false);
        }
        let Some(rest) = space.divide(&gcd, &powers(|multiplicity| multiplicity - 1)?)? else { return Ok(false) };
        if !space.derivative(&rest, main)?.is_zero() {
            return Ok(false);
        }
        let factors = parts.into_iter().zip(tags).map(|(poly, &multiplicity)| Ok(Factor { poly, multiplicity }));
        found = Some(Pass { factors: Buf::collect(space.core, factors)?, rest });
        Ok(true)
    })?;
    found.ok_or(crate::modular::UNLUCKY)
}

/// Algorithm (d): Musser's loop on one image, with each factor lifted out of the radical.
pub(super) fn ez_musser<'c>(several: &Several<'c, '_>, f: &Sparse<'c>) -> Result<Pass<'c, Sparse<'c>>> {
    pass(several, f, false)
}

/// Algorithm (e): Yun's loop on one image, with each factor lifted out of the radical.
pub(super) fn ez_yun<'c>(several: &Several<'c, '_>, f: &Sparse<'c>) -> Result<Pass<'c, Sparse<'c>>> {
    pass(several, f, true)
}
