//! The factors of a polynomial that is primitive in variable 0, from those of one univariate image.
//!
//! An image of full degree has at least as many factors as f, and recombination in the plane of each variable merges only
//! what belongs together. So once as many factors multiply back to f, each is irreducible.

use super::recombine::recombine;
use crate::arith::int::Int;
use crate::arith::modular::Modulus;
use crate::context::{Buf, Random};
use crate::error::Result;
use crate::modular::UNLUCKY;
use crate::multivariate::evaluate::Trial;
use crate::multivariate::hensel::{Axis, check_degrees};
use crate::multivariate::images::{self, Found, InField};
use crate::rational::{IntPoly, RatioPoly, Rationals};
use crate::ring::{Dense, integers};
use crate::sparse::{Space, Sparse, vector};
use crate::structure::factor::{self, Irreducibles};
use crate::structure::squarefree::Squarefree;

/// The points that are tried for a square-free image.
const POINTS: usize = 4;

/// The integer points after which we give up. Each is longer than the one before.
const ATTEMPTS: usize = 40;

type List<'c> = Buf<'c, Sparse<'c>>;

impl<'c> Trial<'_, 'c> {
    /// All the factors but the largest, made monic, from the monic images of some divisors at `point`.
    fn lifted_factors(
        &mut self,
        f: &Sparse,
        point: &Dense,
        mut images: Buf<'c, Dense<'c>>,
        is_likely: bool,
    ) -> Result<Option<List<'c>>> {
        let (space, field, scaled) = (self.space, self.field, self.scaled(f, point)?);
        let mut axes = Buf::<Axis>::new(space.core);
        // Each fresh start has fewer images.
        while axes.len() + 1 < space.vars && images.len() > 1 {
            let (variable, count) = (axes.len() + 1, images.len());
            let Some(plane) = self.plane(&scaled, variable)? else { return Ok(None) };
            let Some(factors) = recombine(field, &plane, &mut images, is_likely || variable > 1)? else {
                return Ok(None);
            };
            if images.len() < count && variable > 1 {
                axes.truncate(0);
            } else {
                axes.push(Axis { variable, lead: plane.lead(field)?.degree(), factors })?;
            }
        }
        if images.len() == 1 {
            return Ok(Some(Buf::new(space.core)));
        }
        let Some(factors) = self.lift_axes(&scaled, &axes, point)? else { return Ok(None) };
        // A monomial that the point hid leaves wrong factors, and one more image shows that.
        if space.vars > 2 {
            let point = self.units(space.vars)?;
            let whole = self.image(f, 0, &point)?;
            for (_, g) in factors.iter() {
                let image = self.image(g, 0, &point)?;
                if !image.is_zero() && !field.remainder(&whole, &image)?.is_zero() {
                    return Ok(None);
                }
            }
        }
        factors.try_map(|(_, g)| space.monic(&g)).map(Some)
    }

    /// The product of each orbit under the Frobenius map of a subfield with this degree. One member may be missing.
    fn norms(&self, mut factors: List<'c>, degree: usize) -> Result<Option<List<'c>>> {
        let (space, mut norms, mut missing) = (self.space, Buf::new(self.space.core), 0);
        if self.field.kernel.shape().degree == degree {
            return Ok(Some(factors));
        }
        while let Some(first) = factors.pop() {
            let (mut norm, mut conjugate) = (space.copy(&first)?, space.copy(&first)?);
            loop {
                (0..degree).try_for_each(|_| self.field.kernel.pth_root(space.core, conjugate.column.all_mut()))?;
                if conjugate == first {
                    break;
                }
                match factors.iter().position(|other| *other == conjugate) {
                    Some(at) => {
                        factors[at..].rotate_left(1);
                        factors.pop();
                    }
                    None if missing == 0 => missing += 1,
                    None => return Ok(None),
                }
                norm = space.mul(&norm, &conjugate)?;
            }
            norms.push(norm)?;
        }
        Ok(Some(norms))
    }
}

/// What the modular method came to.
enum Ending<'c> {
    Factors(List<'c>),
    /// The problem asked to stop, with a tag.
    Stopped,
}

fn stop<'c>(trial: &Trial<'_, 'c>) -> Result<Option<Found<'c>>> {
    let mut found = Found::new(trial.space.core, i64::MAX);
    found.tags.push(0).map(|()| Some(found))
}

/// The first input is f.
fn solve<'c>(space: Space<'c, '_>, inputs: &[&Sparse<'c>], lead: &Int, problem: InField) -> Result<Ending<'c>> {
    let f = inputs[0];
    // A walk must meet no unlucky point, and the monomials of each coefficient must have distinct values.
    let bits = if space.vars == 2 { 2 } else { f.len().ilog2().max(9) - 1 };
    let (field_bits, mut ending) = ([bits, if space.vars == 2 { bits } else { bits + 2 }], Ending::Stopped);
    space.core.report(c"lifting");
    images::solve_in(space, field_bits, inputs, (problem, Some(&|_| lead)), &mut |tags, mut parts| {
        if !tags.is_empty() {
            return Ok(true);
        }
        let mut degrees = space.degrees(f)?;
        for part in parts.iter() {
            // Parts that are wrong can have a product that is far too large.
            for (left, own) in degrees.iter_mut().zip(space.degrees(part)?) {
                let (Some(rest), 1..) = (left.checked_sub(own), part.degree(0)) else { return Ok(false) };
                *left = rest;
            }
        }
        let product = space.product(&Buf::collect(space.core, parts.iter().map(|part| Ok((part, 1))))?)?;
        let Some(rest) = space.divide(f, &product)? else { return Ok(false) };
        if !rest.is_constant() {
            parts.push(rest)?;
        } else if space.ring.finite_degree().is_none() {
            return Ok(false);
        }
        ending = Ending::Factors(parts);
        Ok(true)
    })?;
    Ok(ending)
}

/// An image with fewer parts has merged more, which is never wrong.
fn found<'c>(trial: &Trial<'_, 'c>, parts: List<'c>) -> Found<'c> {
    let rank = -(parts.len() as i64);
    Found { parts, ..Found::new(trial.space.core, rank) }
}

/// Over a finite field, whose degree over its prime field this is.
fn over_field<'c>(space: Space<'c, '_>, f: &Sparse<'c>, degree: usize, is_separable: bool) -> Result<Ending<'c>> {
    solve(space, &[f], &Int::ONE, &|trial, inputs| {
        for _ in 0..POINTS {
            let Some((point, image)) = trial.some_images(inputs, 0)? else { return Ok(None) };
            if trial.field.is_squarefree(&image[0])? {
                let images = factor::factor(trial.field, &image[0])?.factors.try_map(|factor| Ok(factor.poly))?;
                let Some(factors) = trial.lifted_factors(inputs[0], &point, images, false)? else { return Ok(None) };
                return Ok(trial.norms(factors, degree)?.map(|parts| found(trial, parts)));
            }
        }
        if is_separable { Ok(None) } else { stop(trial) }
    })
}

/// The value of the terms `range`, which agree before this variable, in it and those after it, by Horner's rule.
fn value<'c>(
    space: Space<'c, '_>,
    f: &Sparse,
    range: core::ops::Range<usize>,
    variable: usize,
    point: &[Int],
) -> Result<Int<'c>> {
    let (core, mut sum, mut start) = (space.core, Int::ZERO, range.start);
    if variable == space.vars {
        core.pace(start)?;
        return integers::entry(&f.column, start).to_int(core);
    }
    while start < range.end {
        let power = f.exponent(start, variable);
        let end = (start..range.end).find(|&term| f.exponent(term, variable) < power).unwrap_or(range.end);
        sum = sum.add(core, &value(space, f, start..end, variable + 1, point)?)?;
        match power - if end < range.end { f.exponent(end, variable) } else { 0 } {
            0 => {}
            1 => sum = sum.mul(core, &point[variable])?,
            gap => sum = sum.mul(core, &point[variable].pow(core, gap)?)?,
        }
        start = end;
    }
    Ok(sum)
}

/// The image grows with the point, and the point must be no zero of a coefficient.
fn integer_point<'c>(space: Space<'c, '_>, f: &Sparse, attempt: usize, random: &mut Random) -> Result<Buf<'c, u64>> {
    let first = if space.vars == 2 { 2 } else { (160 / space.degrees(f)?[1]).clamp(6, 12) as usize };
    let bits = (first + attempt * if space.vars == 2 { 1 } else { 3 }).min(60);
    Buf::collect(space.core, (0..space.vars).map(|_| Ok(2 + random.below(1 << bits))))
}

/// The image at an integer point is factored once, and its factors are lifted modulo each prime.
fn over_integers<'c>(space: Space<'c, '_>, f: &Sparse<'c>, is_separable: bool) -> Result<Ending<'c>> {
    let (core, lead, mut random) = (space.core, integers::entry(&f.column, 0).to_int(space.core)?, space.core.random());
    for attempt in 0..ATTEMPTS {
        let point =
            Buf::collect(core, integer_point(space, f, attempt, &mut random)?.iter().map(|&it| Ok(Int::from_u64(it))))?;
        let (mut terms, mut end) = (Buf::with_capacity(core, f.degree(0) as usize + 1)?, f.len());
        for power in 0..=f.degree(0) {
            let start = (0..end).rfind(|&term| f.exponent(term, 0) > power).map_or(0, |term| term + 1);
            terms.push(value(space, f, start..core::mem::replace(&mut end, start), 1, &point)?)?;
        }
        let image = RatioPoly::from(IntPoly::new(terms));
        if image.degree() as u64 != f.degree(0) {
            continue;
        }
        if !(Rationals { core }).is_squarefree(&image)? {
            if !is_separable {
                return Ok(Ending::Stopped);
            }
            continue;
        }
        let factors = Rationals { core }.factor(&image)?.factors;
        if factors.len() == 1 {
            return Buf::collect(core, [space.copy(f)]).map(Ending::Factors);
        }
        let ending = solve(space, &[f], &lead, &|trial, inputs| {
            let (field, modulus) = (trial.field, Modulus::new(trial.field.small_characteristic()));
            if trial.failures as usize > attempt / 2 {
                return stop(trial);
            }
            let reduced = |terms: &[Int]| {
                field.of_digits(&Buf::collect(field.core, terms.iter().map(|term| Ok(term.residue(&modulus))))?)
            };
            let images = factors.iter().map(|factor| field.monic(&reduced(factor.poly.numerator().terms())?));
            let (images, point) = (Buf::collect(field.core, images)?, reduced(&point)?);
            let whole = reduced(image.numerator().terms())?;
            if whole.len < image.len()
                || !field.is_squarefree(&whole)?
                || vector::support(field, point.all())?.len() < trial.space.vars
            {
                return Ok(None);
            }
            Ok(trial.lifted_factors(inputs[0], &point, images, true)?.map(|parts| found(trial, parts)))
        })?;
        if let Ending::Factors(_) = ending {
            return Ok(ending);
        }
    }
    Err(UNLUCKY)
}

/// As [`over_integers`]. The factors of the image are further inputs, so that each residue field has its own images of them.
fn over_number_field<'c>(space: Space<'c, '_>, f: &Sparse<'c>, is_separable: bool) -> Result<Ending<'c>> {
    let (core, mut random) = (space.core, space.core.random());
    for attempt in 0..ATTEMPTS {
        let point = &*integer_point(space, f, attempt, &mut random)?;
        let values = Buf::collect(core, point.iter().map(|&value| space.integer(value)))?;
        let image = space.substitute(f, &Buf::collect(core, values.iter().enumerate().skip(1).map(Ok))?)?;
        if image.degree(0) != f.degree(0) {
            continue;
        }
        let factors = space.ring.factor(space, &image, 0)?;
        match (factors.iter().all(|factor| factor.multiplicity == 1), factors.len()) {
            (false, _) if is_separable => continue,
            (false, _) => return Ok(Ending::Stopped),
            (true, 1) => return Buf::collect(core, [space.copy(f)]).map(Ending::Factors),
            (true, _) => {}
        }
        let inputs = Buf::collect(core, [f].into_iter().chain(factors.iter().map(|factor| &factor.poly)).map(Ok))?;
        let ending = solve(space, &inputs, &Int::ONE, &|trial, inputs| {
            let (field, mut residues) = (trial.field, trial.field.zero());
            if trial.failures as usize > 1 + attempt / 2 {
                return stop(trial);
            }
            point.iter().try_for_each(|&value| vector::append(field, &mut residues, field.integer(value)?.all()))?;
            if residues.len < point.len() {
                return Ok(None);
            }
            let whole = trial.image(inputs[0], 0, &residues)?;
            if whole.degree() as u64 != inputs[0].degree(0) || !field.is_squarefree(&whole)? {
                return Ok(None);
            }
            let images = inputs[1..].iter().map(|factor| field.monic(&trial.image(factor, 0, &residues)?));
            let images = Buf::collect(field.core, images)?;
            Ok(trial.lifted_factors(inputs[0], &residues, images, true)?.map(|parts| found(trial, parts)))
        })?;
        if let Ending::Factors(_) = ending {
            return Ok(ending);
        }
    }
    Err(UNLUCKY)
}

/// The irreducible factors of a normal f in which every variable occurs. Unless f `is_separable` in variable 0 for certain,
/// this gives none if its images are not square-free.
pub(super) fn factors<'c>(space: Space<'c, '_>, f: &Sparse<'c>, is_separable: bool) -> Result<Option<List<'c>>> {
    check_degrees(space, f)?;
    let ending = match space.ring.finite_degree() {
        Some(degree) => over_field(space, f, degree, is_separable)?,
        None if space.ring.holds_integers() => over_integers(space, f, is_separable)?,
        None => over_number_field(space, f, is_separable)?,
    };
    Ok(if let Ending::Factors(factors) = ending { Some(factors) } else { None })
}
