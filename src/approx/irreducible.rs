//! Factors in several variables that are irreducible over the complex numbers.
//!
//! Closed forms propose how each square-free factor splits, and refining the whole product decides.

use super::components;
use super::model::{FittedFactor, Model};
use super::number::Precise;
use super::poly::FloatPoly;
use super::refine::Fitting;
use super::ruppert::Forms;
use super::squarefree::{InexactAlgorithm, squarefree};
use crate::error::Result;

/// A constant cofactor, and as many shared factors as are found.
pub(super) fn irreducible<'c>(problem: Fitting<'_, 'c>) -> Result<Model<'c>> {
    let mut model = squarefree(problem.targets[0], problem.tolerance, InexactAlgorithm::Auto)?;
    let repeats = model.shared().iter().any(|factor| factor.powers[0] > 1);
    let noise = problem.tolerance.size * if repeats { model.condition.max(1.0) } else { 1.0 };
    // From the last, so that those still to come keep their places.
    for index in (1..model.factors.len()).rev() {
        if let Some(finer) = split(problem, &model, index, noise)? {
            model = finer;
        }
    }
    if !problem.targets[0].is_real() || model.factors.iter().all(|factor| factor.poly.is_real()) {
        return Ok(model);
    }
    let mirrored = symmetric(model.copy()?)?;
    Ok(if problem.misfit(&mirrored)?.is_within(problem.tolerance.size) { mirrored } else { model })
}

/// The model with one factor split into as many as the tolerance allows.
fn split<'c>(problem: Fitting<'_, 'c>, model: &Model<'c>, index: usize, noise: f64) -> Result<Option<Model<'c>>> {
    let mut whole = model.factors[index].poly.copy()?;
    if problem.targets[0].is_real() {
        // An earlier split into conjugates leaves dust in the real factors.
        whole.update(|_, value| value.real_part());
    }
    if whole.total_degree() < 2 {
        return Ok(None);
    }
    let forms = Forms::new(&whole, noise)?;
    if forms.basis.len() < 2 {
        return Ok(None);
    }
    let (lines, powers) = (components::lines(&whole, &forms)?, model.factors[index].powers);
    for count in (2..=forms.basis.len()).rev() {
        let Some(factors) = components::factors(&whole, &forms, &lines, count)? else { continue };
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
