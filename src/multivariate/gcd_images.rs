//! The gcd or a cofactor over one finite field, from univariate images.

use super::GcdAlgorithm;
use super::evaluate::{AtPoint, Trial};
use super::frame::Frame;
use super::grid::{Window, is_dense, point_count};
use super::images::{Found, Known};
use super::interpolate::Plan;
use super::prony::Choice;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::Dense;
use crate::sparse::{Sparse, vector};

/// Which of the three is recovered: a cofactor by the index of its operand, or this.
pub(super) const GCD: usize = 2;

/// The first prime costs about this many later ones.
const FIRST_PRIME: u64 = 4;

/// A multiple of the gcd's leading coefficient in the main variable, which the monic images are given.
#[derive(Clone, Copy)]
pub(super) enum Scale<'a> {
    /// That of this operand, which is a monomial.
    LeadOf(usize),
    /// The gcd of the two in this variable, in which the operands are primitive.
    Given(&'a Sparse<'a>, usize),
}

impl Scale<'_> {
    /// Whether this operand is known to have no factor that is free of the main variable.
    fn is_primitive(self, operand: usize) -> bool {
        !matches!(self, Self::LeadOf(index) if index != operand)
    }
}

pub(super) struct Task<'a> {
    pub frame: &'a Frame<'a>,
    pub scale: Scale<'a>,
    pub method: GcdAlgorithm,
    /// A guess at the primes that each of the three needs.
    pub primes: [u64; 3],
}

/// A factor of degree `own` in some variable has an exponent in this range in its leading term, if a multiple of it
/// has the degree `degree`, and the exponent `top` in its own leading term.
pub(super) fn top_exponents(own: u64, degree: u64, top: u64) -> Window {
    Window { low: own.saturating_sub(degree - top), high: own.min(top) }
}

/// Some of the three, one after another, if the gcd of the images has this degree.
fn parts<'w>(field: Field<'w, '_>, images: &[Dense<'w>], degree: usize, wanted: &[usize]) -> Result<Option<Dense<'w>>> {
    let gcd = field.gcd(&images[0], &images[1])?;
    if gcd.degree() != degree {
        return Ok(None);
    }
    let part = |which| {
        if which == GCD { field.scale(gcd.all(), images[2].all()) } else { field.cofactor(&images[which], &gcd) }
    };
    let mut all = part(wanted[0])?;
    wanted[1..].iter().try_for_each(|&which| vector::append(field, &mut all, part(which)?.all()))?;
    Ok(Some(all))
}

impl<'c> Trial<'_, 'c> {
    /// The inputs are the operands and the scale. The tags are the degree of the gcd and which part follows.
    pub fn gcd(&mut self, task: &Task, inputs: &[&Sparse<'c>]) -> Result<Option<Found<'c>>> {
        let (space, field, method) = (self.space, self.field, task.method);
        let answer = |degree: usize, which: usize, part: Option<Sparse<'c>>, is_sparse: bool| {
            let Some(whole) = part else { return Ok(None) };
            let Some(part) = task.frame.leave(space, &whole)? else { return Ok(None) };
            let (tags, parts) =
                (Buf::from_slice(space.core, &[degree as u64, which as u64])?, Buf::collect(space.core, [Ok(part)])?);
            Ok(Some(Found { rank: -(degree as i64), tags, parts, support: is_sparse.then_some(whole) }))
        };
        if let Some(Known { tags: &[degree, which], support }) = self.known {
            let (degree, which) = (degree as usize, which as usize);
            if let part @ Some(_) =
                self.on_support(inputs, support, &|field, images| parts(field, images, degree, &[which]))?
            {
                return answer(degree, which, part, true);
            }
        }
        let Some((point, images)) = self.some_images(inputs, 0)? else { return Ok(None) };
        let first = field.gcd(&images[0], &images[1])?;
        let degree = first.degree();
        let lens = [images[0].len - degree, images[1].len - degree, degree + 1];
        if degree == 0 {
            return Ok(Some(Found::new(space.core, 0)));
        } else if method == GcdAlgorithm::Ez {
            return answer(
                degree,
                GCD,
                self.ez_gcd([inputs[0], inputs[1]], &point, [&images[0], &images[1]], &first)?,
                false,
            );
        } else if let Some(which) = (0..2).find(|&which| lens[which] == 1 && task.scale.is_primitive(which)) {
            // This operand seems to divide the other.
            return answer(degree, which, Some(space.one()?), false);
        }
        let mut windows = None;
        if method == GcdAlgorithm::Brown || (method == GcdAlgorithm::Auto && is_dense(space, inputs)?) {
            let Some(found) = self.gcd_windows(inputs, task.scale)? else { return Ok(None) };
            windows = Some(found);
        }
        // A cofactor costs a division for each image.
        let (order, weight) = ([GCD, 0, 1], |which: usize| task.primes[which] * if which == GCD { 3 } else { 4 });
        let cheapest = |all: &[Buf<Window>; 3]| {
            order.into_iter().min_by_key(|&which| point_count(&all[which]).saturating_mul(weight(which)))
        };
        let which = windows.as_ref().and_then(cheapest).unwrap_or(GCD);
        let solver: AtPoint = &|field, images| parts(field, images, degree, &[which]);
        let plan = match &windows {
            Some(all) => Some(Plan {
                windows: &all[which],
                len: lens[which],
                solver,
                costs: self.costs(inputs, &all[which], lens[which], 1)?,
            }),
            None => None,
        };
        let steps =
            if method == GcdAlgorithm::Brown { 0 } else { plan.as_ref().map_or(usize::MAX, |plan| plan.costs.steps()) };
        let choices = order.map(|which| Choice { len: lens[which], weight: FIRST_PRIME + task.primes[which] });
        let all: AtPoint = &|field, images| parts(field, images, degree, &order);
        if let Some((choice, part)) = self.by_recurrences(inputs, &choices, (&self.degrees(inputs)?, steps), all)? {
            return answer(degree, order[choice], Some(part), true);
        }
        let Some((part, is_sparse)) = plan.map(|plan| self.by_plan(inputs, &plan)).transpose()?.flatten() else {
            return Ok(None);
        };
        answer(degree, which, Some(part), is_sparse && method == GcdAlgorithm::Auto)
    }

    /// The exponents of each cofactor times the gcd's leading coefficient, and of the scaled gcd, from one image in each
    /// variable.
    fn gcd_windows(&mut self, inputs: &[&Sparse], scale: Scale) -> Result<Option<[Buf<'c, Window>; 3]>> {
        let (space, field) = (self.space, self.field);
        let degrees = [space.degrees(inputs[0])?, space.degrees(inputs[1])?, space.degrees(inputs[2])?];
        let empty = || Buf::filled(space.core, space.vars, Window { low: 0, high: 0 });
        let mut windows = [empty()?, empty()?, empty()?];
        for variable in (1..space.vars).filter(|&v| degrees[0][v].max(degrees[1][v]) > 0) {
            let Some((_, images)) = self.some_images(&inputs[..2], variable)? else { return Ok(None) };
            let (own, top) = (field.gcd(&images[0], &images[1])?.degree() as u64, degrees[2][variable]);
            for (which, windows) in windows.iter_mut().enumerate() {
                windows[variable] = match scale {
                    Scale::Given(..) if which == GCD => Window { low: 0, high: own + top },
                    Scale::Given(..) => Window { low: 0, high: degrees[which][variable] },
                    Scale::LeadOf(index) => match top_exponents(own, degrees[index][variable], top) {
                        Window { low, high } if which == GCD => Window { low: top - high, high: top - low + own },
                        Window { low, high } => Window { low, high: high + degrees[which][variable] - own },
                    },
                };
            }
        }
        Ok(Some(windows))
    }
}
