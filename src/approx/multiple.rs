//! The multiplicities of the roots of a polynomial in one variable.
//!
//! Three methods propose them, and refinement decides. Residues suit few roots of any multiplicity, clusters suit many
//! roots, and a root of the whole suits a power whose roots the rounding has run together.

use super::clusters::Clusters;
use super::model::Model;
use super::monomial::Degrees;
use super::number::{Precise, modulus};
use super::poly::FloatPoly;
use super::refine::Fitting;
use super::roots::{leja_order, linear, simple_roots};
use super::sylvester::{Sylvester, amplification};
use super::tolerance::Tolerance;
use super::values::horner;
use crate::context::Buf;
use crate::error::Result;

/// Up to this degree the cubic method is cheap, and goes first.
const SMALL: u32 = 128;
/// The null vectors that may come to nothing before the residues give up.
const FAILURES: u32 = SMALL;

/// The structure with the fewest distinct roots that is found, unless that is square-free.
pub(super) fn multiple_roots<'c>(problem: Fitting<'_, 'c>) -> Result<Option<Model<'c>>> {
    let (f, degree) = (problem.targets[0], problem.targets[0].total_degree());
    let distinct = |found: &Option<Model>| found.as_ref().map_or(degree, Model::shared_degree);
    if degree <= SMALL {
        let (found, failures) = by_residues(problem, 1)?;
        if failures == 0 {
            return Ok(found);
        }
        let found = by_powers(problem, distinct(&found))?.or(found);
        return Ok(by_clusters(problem, &Clusters::new(f, problem.tolerance, false)?, distinct(&found))?.or(found));
    }
    let clusters = Clusters::new(f, problem.tolerance, true)?;
    let found = by_clusters(problem, &clusters, degree)?;
    if found.is_some() || !clusters.is_crowded()? {
        return Ok(found);
    }
    let (found, _) = by_residues(problem, clusters.fewest() as u32)?;
    Ok(by_powers(problem, distinct(&found))?.or(found))
}

/// Refines a structure from its roots and their multiplicities.
fn confirm<'c>(problem: Fitting<'_, 'c>, mut roots: Buf<'c, (Precise, u32)>) -> Result<Option<Model<'c>>> {
    let (f, space) = (problem.targets[0], problem.targets[0].space);
    let mut model = Model::new(FloatPoly::one(space)?, None)?;
    roots.sort_unstable_by_key(|root| root.1);
    for group in roots.chunk_by(|a, b| a.1 == b.1) {
        let mut ordered = Buf::collect(space.core, group.iter().map(|root| Ok(root.0)))?;
        leja_order(space.core, &mut ordered)?;
        let mut factor = ordered.iter().try_fold(FloatPoly::one(space)?, |f, &root| linear(space, root)?.times(&f))?;
        if f.is_real() {
            factor.update(|_, value| value.real_part());
        }
        model.push(factor, [group[0].1, 0])?;
    }
    problem.confirm_repeated(model)
}

/// Looks only for fewer distinct roots than `below`.
fn by_clusters<'c>(problem: Fitting<'_, 'c>, clusters: &Clusters<'c>, below: u32) -> Result<Option<Model<'c>>> {
    for &count in clusters.cuts()?.iter().filter(|&&count| problem.targets[0].total_degree() - (count as u32) < below) {
        if let Some(roots) = clusters.merged(count)?
            && let Some(model) = confirm(problem, roots)?
        {
            return Ok(Some(model));
        }
    }
    Ok(None)
}

/// f'/f = w/v in lowest terms, and its residue at each root of v is the multiplicity there (Zeng 2005). That takes one null
/// vector and no further gcd, so high multiplicities survive. Also counts the null vectors that came to nothing.
fn by_residues<'c>(problem: Fitting<'_, 'c>, fewest: u32) -> Result<(Option<Model<'c>>, u32)> {
    let (f, degree) = (problem.targets[0], problem.targets[0].total_degree());
    let slope = f.derivative(&[1.0])?;
    let (mut sylvester, mut failures) = (Sylvester::new(f, &slope, &Degrees::default())?, 0);
    let attempt = |[v, w]: [FloatPoly<'c>; 2]| match read_residues(degree, &v, &w)? {
        Some(roots) => confirm(problem, roots),
        None => Ok(None),
    };
    for distinct in fewest.max(1)..degree {
        let tolerance = problem.tolerance.size * amplification(f, &slope);
        let Some(cofactors) = sylvester.cofactors(degree - distinct, tolerance)? else { continue };
        let mut found = attempt(cofactors)?;
        if found.is_none() && (degree <= SMALL || distinct <= SMALL / 2) {
            found = attempt(sylvester.graded_cofactors()?)?;
        }
        if found.is_some() || failures == FAILURES {
            return Ok((found, failures));
        }
        failures += 1;
    }
    Ok((None, failures))
}

fn read_residues<'c>(degree: u32, v: &FloatPoly<'c>, w: &FloatPoly<'c>) -> Result<Option<Buf<'c, (Precise, u32)>>> {
    let Some(roots) = simple_roots(v)? else { return Ok(None) };
    let (top, bottom, mut found, mut total) = (w.to_dense()?, v.to_dense()?, Buf::new(v.space.core), 0.0);
    for &root in roots.iter() {
        let residue = (horner(top.iter().rev(), root).0 / horner(bottom.iter().rev(), root).1).narrow();
        let power = libm::round(residue.re);
        total += power;
        if !(power >= 1.0 && modulus(residue - power) < 0.5 && total <= f64::from(degree)) {
            return Ok(None);
        }
        found.push((root, power as u32))?;
    }
    Ok((total == degree.into()).then_some(found))
}

/// The highest power that f is, of a base of degree below `below`. The base may have multiple roots of its own.
fn by_powers<'c>(problem: Fitting<'_, 'c>, below: u32) -> Result<Option<Model<'c>>> {
    let (f, degree) = (problem.targets[0], problem.targets[0].total_degree());
    for power in (2..=degree).rev().filter(|&power| degree % power == 0) {
        let mut model = Model::new(FloatPoly::term(f.space, Default::default(), f.lead().1)?, None)?;
        model.push(series_root(f, power)?, [power, 0])?;
        if !problem.misfit(&model)?.is_within(0.5) {
            continue;
        }
        let Some(model) = problem.confirm_repeated(model)? else { continue };
        let size = (problem.tolerance.size * model.condition.max(1.0)).min(problem.tolerance.size.max(1e-3));
        let base = Fitting { targets: &[&model.shared()[0].poly], tolerance: Tolerance { size, ..problem.tolerance } };
        // The degree at least halves, which bounds the recursion.
        let mut finer = if degree / power > 1 { multiple_roots(base)? } else { None };
        if let Some(mut inner) = finer.take() {
            inner.factors[1..].iter_mut().for_each(|factor| factor.powers[0] *= power);
            finer = problem.confirm_repeated(inner)?;
        }
        return Ok(finer.or(Some(model)).filter(|model| model.shared_degree() < below));
    }
    Ok(None)
}

/// The monic g whose power agrees with the highest terms of f, by Miller's recurrence.
fn series_root<'c>(f: &FloatPoly<'c>, power: u32) -> Result<FloatPoly<'c>> {
    let (values, power) = (f.to_dense()?, power as usize);
    let (degree, mut root) = (values.len() - 1, Buf::filled(f.space.core, 1, Precise::ONE)?);
    for k in 1..=degree / power {
        f.space.core.poll()?;
        let weight = |j: usize| Precise::real(j as f64 - (power * (k - j)) as f64);
        let sum = (1..=k).fold(Precise::ZERO, |sum, j| sum + weight(j) * values[degree - j] * root[k - j]);
        root.push(sum / (values[degree] * Precise::real((power * k) as f64)))?;
    }
    root.reverse();
    FloatPoly::from_dense(f.space, &root)
}
