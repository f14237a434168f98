//! Greatest common divisors with cofactors.
//!
//! Whichever of the gcd and the two cofactors has the least degree is recovered, and division gives the others. A
//! common divisor is the greatest if its degree in the main variable is that of one image's gcd, provided that no
//! common factor is free of that variable: the frame sees to that, or else the contents are taken out first.

use super::evaluate::{AtPoint, Trial, joint_degrees};
use super::frame::Frame;
use super::grid::Window;
use super::images::{self, Found};
use super::{GcdAlgorithm, Several};
use crate::context::Buf;
use crate::error::Result;
use crate::ring::{Dense, Gcd, PolyRing};
use crate::sparse::{Space, Sparse, largest};

/// Which of the three is recovered: a cofactor by the index of its operand, or this.
const GCD: usize = 2;

impl<'c> Several<'c, '_> {
    /// The normal gcd, with its cofactors. All three are zero for two zeros.
    pub fn normal_gcd(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Gcd<Sparse<'c>>> {
        let space = self.space;
        self.require_gcds()?;
        match (a.is_zero(), b.is_zero()) {
            (true, true) => return Ok(Gcd { gcd: space.zero(), left: space.zero(), right: space.zero() }),
            (false, true) => return space.normalize(a).map(|(left, gcd)| Gcd { gcd, left, right: space.zero() }),
            (true, false) => return space.normalize(b).map(|(right, gcd)| Gcd { gcd, left: space.zero(), right }),
            (false, false) => {}
        }
        if self.method == GcdAlgorithm::Auto
            && let Some(found) = super::heuristic::gcd(space, [a, b])?
        {
            return Ok(found);
        }
        let ([mut low_a, _], [mut low_b, _], strides) = (space.bounds(a)?, space.bounds(b)?, space.strides(&[a, b])?);
        if largest(&low_a) == 0 && largest(&low_b) == 0 && largest(&strides) == 1 {
            return self.reduced_gcd(a, b);
        }
        let reduced = |a, low: &[u64]| space.deflated(space.lowered(space.copy(a)?, low)?, &strides);
        let Gcd { gcd, left, right } = self.reduced_gcd(&reduced(a, &low_a)?, &reduced(b, &low_b)?)?;
        let mut common = space.origin()?;
        for ((common, a), b) in common.iter_mut().zip(low_a.iter_mut()).zip(low_b.iter_mut()) {
            *common = *a.min(b);
            (*a, *b) = (*a - *common, *b - *common);
        }
        let restored = |a, low: &[u64]| space.shifted(space.inflated(a, &strides)?, low);
        Ok(Gcd { gcd: restored(gcd, &common)?, left: restored(left, &low_a)?, right: restored(right, &low_b)? })
    }

    /// The normal gcd of the coefficients in one variable, and `a` over it. `a` is not zero.
    pub fn content(&self, a: &Sparse<'c>, variable: usize) -> Result<[Sparse<'c>; 2]> {
        let (space, mut content) = (self.space, self.space.zero());
        let mut coefficients = space.coefficients(a, variable)?;
        coefficients.sort_unstable_by_key(|(_, coefficient)| coefficient.len());
        for (_, coefficient) in coefficients.iter() {
            if content.is_zero() || space.divide(coefficient, &content)?.is_none() {
                content = Self::new(space).normal_gcd(&content, coefficient)?.gcd;
            }
            if content.is_constant() {
                break;
            }
        }
        let primitive = space.divide_exact(a, &content)?;
        Ok([content, primitive])
    }

    /// For operands that are not zero and have no monomial factor.
    fn reduced_gcd(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Gcd<Sparse<'c>>> {
        let space = self.space;
        if a.is_constant() || b.is_constant() {
            return coprime(space, a, b);
        }
        let degrees = joint_degrees(space, &[a, b])?;
        let occurring = (0..space.vars).filter(|&variable| degrees[variable] > 0);
        let lowest = occurring.clone().min_by_key(|&variable| degrees[variable]).unwrap_or(0);
        if occurring.count() == 1 {
            return space.ring.gcd(space, [a, b], lowest);
        }
        if let Some((frame, index)) = Frame::separating(space, &[a, b], &degrees, &mut space.core.random())? {
            return self.in_frame(&frame, [a, b], Scale::LeadOf(index));
        }
        let ([content_a, a], [content_b, b]) = (self.content(a, lowest)?, self.content(b, lowest)?);
        let outer = self.normal_gcd(&content_a, &content_b)?;
        let inner = if a.is_constant() || b.is_constant() {
            coprime(space, &a, &b)?
        } else {
            let lead = self.normal_gcd(&space.lead_in(&a, lowest)?, &space.lead_in(&b, lowest)?)?.gcd;
            self.in_frame(&Frame::of_variable(space, lowest)?, [&a, &b], Scale::Given(&lead, lowest))?
        };
        let (gcd, left) = (space.mul(&outer.gcd, &inner.gcd)?, space.mul(&outer.left, &inner.left)?);
        Ok(Gcd { gcd, left, right: space.mul(&outer.right, &inner.right)? })
    }

    fn in_frame(&self, frame: &Frame<'c>, operands: [&Sparse<'c>; 2], scale: Scale) -> Result<Gcd<Sparse<'c>>> {
        let (space, method, mut found) = (self.space, self.method, None);
        let framed = [frame.enter(space, operands[0])?, frame.enter(space, operands[1])?];
        let lead = match scale {
            Scale::LeadOf(index) => {
                space.monomial(&space.exponents_of(&framed[index], 0)?).and_then(|top| space.lead_in(&top, 0))?
            }
            Scale::Given(lead, _) => frame.enter(space, lead)?,
        };
        let problem: images::InField = &|trial, inputs| trial.gcd(frame, inputs, scale, method);
        images::solve(space, &[&framed[0], &framed[1], &lead], problem, &mut |tags, mut parts| {
            let (Some(mut part), &[degree, which]) = (parts.pop(), tags) else {
                found = Some(coprime(space, operands[0], operands[1])?);
                return Ok(true);
            };
            if let Scale::Given(_, variable) = scale {
                [_, part] = self.content(&part, variable)?;
            }
            let mut cofactors = [None, None];
            if let Some(operand) = operands.get(which as usize) {
                let Some(quotient) = space.divide(operand, &part)? else { return Ok(false) };
                let (unit, gcd) = space.normalize(&quotient)?;
                (cofactors[which as usize], part) = (Some(space.scale(&part, &unit)?), gcd);
            }
            for (cofactor, operand) in cofactors.iter_mut().zip(operands).filter(|(cofactor, _)| cofactor.is_none()) {
                *cofactor = space.divide(operand, &part)?;
            }
            let ([Some(left), Some(right)], true) = (cofactors, frame.span(space, &part)? == degree) else {
                return Ok(false);
            };
            found = Some(Gcd { gcd: part, left, right });
            Ok(true)
        })?;
        found.ok_or(crate::modular::UNLUCKY)
    }
}

/// A multiple of the gcd's leading coefficient in the main variable, which the monic images are given.
#[derive(Clone, Copy)]
enum Scale<'a> {
    /// That of this operand, which is a monomial.
    LeadOf(usize),
    /// The gcd of the two in this variable, in which the operands are primitive.
    Given(&'a Sparse<'a>, usize),
}

fn coprime<'c>(space: Space<'c, '_>, a: &Sparse, b: &Sparse) -> Result<Gcd<Sparse<'c>>> {
    Ok(Gcd { gcd: space.one()?, left: space.copy(a)?, right: space.copy(b)? })
}

/// A factor of degree `own` in some variable has an exponent in this range in its leading term, if a multiple of it
/// has the degree `degree`, and the exponent `top` in its own leading term.
pub(super) fn top_exponents(own: u64, degree: u64, top: u64) -> Window {
    Window { low: own.saturating_sub(degree - top), high: own.min(top) }
}

impl<'c> Trial<'_, 'c> {
    /// The inputs are the operands and the scale. The tags are the degree of the gcd and which part follows.
    fn gcd(
        &mut self,
        frame: &Frame,
        inputs: &[&Sparse<'c>],
        scale: Scale,
        method: GcdAlgorithm,
    ) -> Result<Option<Found<'c>>> {
        let (space, field, point) = (self.space, self.field, self.units(self.space.vars)?);
        let Some(images) = self.images(inputs, 0, &point)? else { return Ok(None) };
        let first = field.gcd(&images[0], &images[1])?;
        let degree = first.degree();
        let mut image = Found { rank: -(degree as i64), tags: Buf::new(space.core), parts: Buf::new(space.core) };
        if degree == 0 {
            return Ok(Some(image));
        }
        let lens = [images[0].len - degree, images[1].len - degree, degree + 1];
        let smaller = usize::from(lens[1] < lens[0]);
        // A cofactor costs a division for each image, so it has to be clearly smaller.
        let which = if method != GcdAlgorithm::Ez && 4 * lens[smaller] < 3 * lens[GCD] { smaller } else { GCD };
        let solver: AtPoint = &|field, images| {
            let gcd = field.gcd(&images[0], &images[1])?;
            let part = || {
                if which == GCD {
                    field.scale(gcd.all(), images[2].all())
                } else {
                    field.quotient(&images[which], &gcd)
                }
            };
            (gcd.degree() == degree).then(part).transpose()
        };
        let part = match method {
            GcdAlgorithm::Ez => self.ez_gcd([inputs[0], inputs[1]], &point, [&images[0], &images[1]], &first)?,
            GcdAlgorithm::Brown | GcdAlgorithm::Auto if method == GcdAlgorithm::Brown || self.is_dense(inputs)? => {
                let Some(windows) = self.gcd_windows(inputs, &point, scale, which)? else { return Ok(None) };
                if method == GcdAlgorithm::Brown || self.is_worthwhile(inputs, &windows) {
                    self.on_grid(inputs, lens[which], &windows, solver)?
                } else {
                    self.by_recurrences(inputs, lens[which], &self.degrees(inputs)?, solver)?
                }
            }
            _ => self.by_recurrences(inputs, lens[which], &self.degrees(inputs)?, solver)?,
        };
        let Some(part) = part.map(|part| frame.leave(space, &part)).transpose()?.flatten() else { return Ok(None) };
        image.tags.extend_from_slice(&[degree as u64, which as u64])?;
        image.parts.push(part)?;
        Ok(Some(image))
    }

    /// The exponents of the scaled gcd, or of a cofactor times the gcd's leading coefficient, from one image in
    /// each variable.
    fn gcd_windows(
        &self,
        inputs: &[&Sparse],
        point: &Dense,
        scale: Scale,
        which: usize,
    ) -> Result<Option<Buf<'c, Window>>> {
        let (space, field) = (self.space, self.field);
        let degrees = [space.degrees(inputs[0])?, space.degrees(inputs[1])?, space.degrees(inputs[2])?];
        let mut windows = Buf::filled(space.core, space.vars, Window { low: 0, high: 0 })?;
        for variable in (1..space.vars).filter(|&v| degrees[0][v].max(degrees[1][v]) > 0) {
            let Some(images) = self.images(&inputs[..2], variable, point)? else { return Ok(None) };
            let (own, top) = (field.gcd(&images[0], &images[1])?.degree() as u64, degrees[2][variable]);
            windows[variable] = match scale {
                Scale::Given(..) if which == GCD => Window { low: 0, high: own + top },
                Scale::Given(..) => Window { low: 0, high: degrees[which][variable] },
                Scale::LeadOf(index) => match top_exponents(own, degrees[index][variable], top) {
                    Window { low, high } if which == GCD => Window { low: top - high, high: top - low + own },
                    Window { low, high } => Window { low, high: high + degrees[which][variable] - own },
                },
            };
        }
        Ok(Some(windows))
    }
}
