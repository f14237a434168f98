//! The approximate gcd in its three stages (Zeng and Dayton 2004, section 5). One variable needs no stage I.
//!
//! Slices only propose degrees, and the residual of the whole decides. Where noise misleads them, the total
//! degree is searched without them.

use super::model::Model;
use super::monomial::{Degrees, FloatRing};
use super::number::Precise;
use super::poly::FloatPoly;
use super::refine::Fitting;
use super::sylvester::Sylvester;
use super::tolerance::Tolerance;
use crate::context::Buf;
use crate::error::Result;

const SLICES: usize = 7;

/// The nonzero operands as cofactors, and their gcd as the one shared factor.
pub(super) fn gcd<'c>(p: &FloatPoly<'c>, q: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Model<'c>> {
    if !tolerance.each {
        return highest(p, q, tolerance);
    }
    // Absent terms are zero, so a monomial factor is exact.
    let (mut p, mut q) = (p.copy()?, q.copy()?);
    let lows = [p.strip(), q.strip()];
    let common: Degrees = core::array::from_fn(|k| lows[0][k].min(lows[1][k]));
    let [first, second, common] = [&lows[0], &lows[1], &common].map(|low| p.space.monomial(low));
    let mut model = highest(&p, &q, tolerance)?;
    let monomials = [first.over(common), second.over(common), common];
    model.factors.iter_mut().zip(monomials).for_each(|(factor, monomial)| factor.poly.raise(monomial));
    Ok(model)
}

fn triplet<'c>(u: FloatPoly<'c>, [v, w]: [FloatPoly<'c>; 2]) -> Result<Model<'c>> {
    let mut model = Model::new(v, Some(w))?;
    model.push(u, [1, 1])?;
    Ok(model)
}

fn highest<'c>(p: &FloatPoly<'c>, q: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Model<'c>> {
    let problem = Fitting { targets: &[p, q], tolerance };
    let (none, (a, b)) = (Degrees::default(), (p.degrees(), q.degrees()));
    let room: Degrees = core::array::from_fn(|k| a[k].min(b[k]));
    let found = if p.space.variables == 1 {
        search(problem, &none, &room)?
    } else {
        let [fewest, median, most] = slice_degrees(p, q, tolerance.size, &room)?;
        let mut found = search(problem, &median, &median)?;
        if found.is_none() && fewest != median {
            found = search(problem, &fewest, &fewest)?;
        }
        if found.is_none() && median != none { search(problem, &none, &most)? } else { found }
    };
    match found {
        Some(model) => Ok(model),
        None => triplet(FloatPoly::one(p.space)?, [p.copy()?, q.copy()?])?.measured(problem.targets, tolerance),
    }
}

/// Stages II and III: the nonconstant gcd of highest total degree whose partial degrees lie within the bounds.
fn search<'c>(problem: Fitting<'_, 'c>, least: &Degrees, most: &Degrees) -> Result<Option<Model<'c>>> {
    let (p, q) = (problem.targets[0], problem.targets[1]);
    let top = p.total_degree().min(q.total_degree()).min(most.iter().sum());
    let mut sylvester = Sylvester::new(p, q, least)?;
    for degree in (least.iter().fold(1, |a, &b| b.max(a))..=top).rev() {
        let Some(cofactors) = sylvester.cofactors(degree, problem.tolerance.size)? else { continue };
        let attempt = |cofactors| {
            let mut model = triplet(FloatPoly::unknown(p.space, most, degree)?, cofactors)?;
            problem.divide(&mut model)?;
            problem.confirm(model)
        };
        let mut found = attempt(cofactors)?;
        if found.is_none() && problem.tolerance.each {
            found = attempt(sylvester.graded_cofactors()?)?;
        }
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

/// Stage I: the least, the median and the greatest degree of the gcds of random slices, in each variable.
fn slice_degrees<'c>(p: &FloatPoly<'c>, q: &FloatPoly<'c>, tolerance: f64, room: &Degrees) -> Result<[Degrees; 3]> {
    let (mut random, mut degrees) = (p.space.core.random(), [Degrees::default(); 3]);
    for variable in (0..p.space.variables).filter(|&variable| room[variable] > 0) {
        let mut votes = [0; SLICES];
        for cast in 0..SLICES {
            // A majority for coprime slices ends the vote, since those cost the most.
            if cast > SLICES / 2 && votes == [0; SLICES] {
                break;
            }
            let turns = core::array::from_fn(|k| if k == variable { 0.0 } else { super::uniform(&mut random) });
            let (a, b) = (slice(p, variable, &turns)?, slice(q, variable, &turns)?);
            // On the unit circle a slice of the noise has about the norm of the noise, however small the slice is.
            let loss = (p.norm() / a.norm()).max(q.norm() / b.norm());
            let tolerance = Tolerance::within((2.0 * tolerance + 64.0 * f64::EPSILON) * loss);
            let most = core::array::from_fn(|k| if k == 0 { room[variable] } else { 0 });
            votes[cast] = if tolerance.size < 0.5 {
                let found = search(Fitting { targets: &[&a, &b], tolerance }, &Degrees::default(), &most)?;
                found.map_or(0, |model| model.shared()[0].poly.total_degree())
            } else {
                room[variable]
            };
        }
        votes.sort_unstable();
        [degrees[0][variable], degrees[1][variable], degrees[2][variable]] =
            [votes[0], votes[SLICES / 2], votes[SLICES - 1]];
    }
    Ok(degrees)
}

/// Equation 14: every other variable is fixed on the unit circle, at this share of a turn.
fn slice<'c>(f: &FloatPoly<'c>, variable: usize, turns: &[f64; super::limits::VARIABLES]) -> Result<FloatPoly<'c>> {
    let space = f.space;
    space.core.poll()?;
    let mut values = Buf::filled(space.core, f.degrees()[variable] as usize + 1, Precise::ZERO)?;
    for &(monomial, value) in f.terms.iter() {
        // Summed in double-double, so that the angle is as good at a high degree as at a low one.
        let parts =
            space.exponents(monomial).zip(turns).map(|(e, &turn)| Precise::real(e.into()) * Precise::real(turn));
        let angle = parts.fold(Precise::ZERO, |sum, part| sum + part);
        let angle = (angle - Precise::real(libm::round(angle.narrow().re))).narrow().re;
        let sum = &mut values[space.exponent(monomial, variable) as usize];
        *sum = *sum + value * Precise::polar(1.0, angle);
    }
    FloatPoly::from_dense(FloatRing::new(space.core, 1)?, &values)
}
