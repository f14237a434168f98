//! Factors in several variables that are irreducible over the complex numbers.
//!
//! Closed forms propose how each square-free factor splits, and refining the whole product decides.

use super::components;
use super::kernels::norm;
use super::model::{FittedFactor, Model};
use super::number::Precise;
use super::poly::FloatPoly;
use super::refine::Fitting;
use super::ruppert::Forms;
use super::squarefree::{InexactAlgorithm, squarefree};
use crate::error::Result;

/// A constant cofactor, and as many shared factors as are found.
pub(super) fn irreducible<'c>(problem: Fitting<'_, 'c>) -> Result<Model<'c>> {
    super::limits::check_factored(problem.targets[0].space.core, problem.targets[0].total_degree())?;
    let mut model = squarefree(problem.targets[0], problem.tolerance, InexactAlgorithm::Auto)?;
    let repeats = model.shared().iter().any(|factor| factor.powers[0] > 1);
    let noise = problem.tolerance.size * if repeats { model.condition.max(1.0) } else { 1.0 };
    // From the last, so that those still to come keep their places.
    for index in (1..model.factors.len()).rev() {
        let mut whole = model.factors[index].poly.copy()?;
        if problem.targets[0].is_real() {
            // An earlier split into conjugates leaves dust in the real factors.
            whole.update(|_, value| value.real_part());
        }
        if !problem.tolerance.each {
            drop_noise_on_top(&mut whole, 0.5 * problem.tolerance.size);
        }
        let (mut best, mut count, mut likely) = (None, 1, 1);
        for is_careful in [false, true].into_iter().filter(|_| whole.total_degree() > 1) {
            let forms = Forms::new(&whole, noise, is_careful)?;
            if let Some(finer) = split(problem, (&model, index), (&whole, &forms), count + 1)? {
                (count, best) = (finer.factors.len() + 1 - model.factors.len(), Some(finer));
            }
            likely = forms.likely;
            if count >= likely {
                break;
            }
        }
        model = best.unwrap_or(model);
        model.contested |= likely > count;
    }
    if !problem.targets[0].is_real() || model.factors.iter().all(|factor| factor.poly.is_real()) {
        return Ok(model);
    }
    let mirrored = symmetric(model.copy()?)?;
    Ok(if problem.misfit(&mirrored)?.is_within(problem.tolerance.size) { mirrored } else { model })
}

/// Drops the terms of the highest total degrees for as long as they are within this share of the whole. They would make a
/// factor that is all but constant.
fn drop_noise_on_top(f: &mut FloatPoly, share: f64) {
    let (space, most) = (f.space, share * f.norm());
    let from = |degree: u32| norm(f.terms.iter().filter(|term| space.total(term.0) >= degree).map(|term| term.1.abs()));
    let end = (1..=f.total_degree()).find(|&degree| from(degree) <= most).unwrap_or(u32::MAX);
    f.update(|monomial, value| if space.total(monomial) < end { value } else { Precise::ZERO });
    f.trim();
}

/// The model with the factor at `index`, which is about `whole`, split into as many as the tolerance allows, and at least
/// `fewest`.
fn split<'c>(
    problem: Fitting<'_, 'c>,
    (model, index): (&Model<'c>, usize),
    (whole, forms): (&FloatPoly<'c>, &Forms<'_, 'c>),
    fewest: usize,
) -> Result<Option<Model<'c>>> {
    if forms.basis.len() < fewest {
        return Ok(None);
    }
    let (lines, powers) = (components::lines(whole, forms)?, model.factors[index].powers);
    for count in (fewest..=forms.basis.len()).rev() {
        let Some(factors) = components::factors(whole, forms, &lines, count)? else { continue };
        let mut finer = model.copy()?;
        for (place, poly) in factors.into_iter().enumerate() {
            let factor = FittedFactor { poly, powers, radius: 0.0 };
            match place {
                0 => finer.factors[index] = factor,
                _ => finer.factors.insert(index, factor)?,
            }
        }
        if let Some(finer) = problem.confirm_product(finer)? {
            return Ok(Some(finer));
        }
    }
    Ok(None)
}

/// Makes each factor real, or the exact conjugate of another, whichever is nearer.
fn symmetric(mut model: Model<'_>) -> Result<Model<'_>> {
    for index in 1..model.factors.len() {
        // Conjugates agree on this term, although rounding may break a tie for the largest either way.
        let terms = &model.factors[index].poly.terms;
        let least = 0.37 * terms[model.factors[index].poly.largest()].1.abs();
        model.normalise(index, terms.iter().rposition(|term| term.1.abs() >= least).unwrap_or(0));
    }
    for index in 1..model.factors.len() {
        let mut mirror: FloatPoly = model.factors[index].poly.copy()?;
        mirror.update(|_, value| value.conj());
        let mut nearest = (f64::INFINITY, index);
        for other in (1..model.factors.len()).filter(|&k| model.factors[k].powers == model.factors[index].powers) {
            let distance = mirror.minus(&model.factors[other].poly)?.norm();
            nearest = if distance < nearest.0 { (distance, other) } else { nearest };
        }
        if nearest.1 == index {
            mirror.update(|_, value| value.real_part());
        }
        model.factors[nearest.1].poly = mirror;
    }
    model.factors[0].poly.update(|_, value| Precise::real_part(value));
    Ok(model)
}
