//! Whether another structure lies about as near to the operands as the answer does.

use super::discs::{Disc, discs};
use super::model::Model;
use super::number::{Complex, modulus};
use super::poly::FloatPoly;
use super::refine::Fitting;
use super::roots::all_roots;
use super::squarefree::{InexactAlgorithm, squarefree};
use super::tolerance::Tolerance;
use super::values::Values;
use crate::context::Buf;
use crate::error::Result;

/// A structure within this many times the tolerance is about as near.
const MARGIN: f64 = 4.0;

/// Searches within the wider tolerance first. Nearly always what that finds is within the true one too, and so has no
/// finer rival, at the cost of one search.
pub(super) fn settle<'c>(
    problem: Fitting<'_, 'c>,
    search: &dyn Fn(Tolerance) -> Result<Model<'c>>,
) -> Result<Model<'c>> {
    let tolerance = problem.tolerance;
    let wide = search(Tolerance { size: (MARGIN * tolerance.size).min(tolerance.size.max(0.1)), ..tolerance })?;
    if problem.misfit(&wide)?.is_within(tolerance.size) {
        return Ok(wide);
    }
    let model = search(tolerance)?;
    Ok(Model { contested: model.contested || !model.shape().eq(wide.shape()), ..model })
}

/// The roots of the structure that `f` has on its own.
fn own_roots<'c>(f: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Option<Buf<'c, Disc>>> {
    discs(Fitting { targets: &[f], tolerance }, &squarefree(f, tolerance, InexactAlgorithm::Auto)?)
}

/// Whether a root of the common factor, in one variable, may be an accident. Around a multiple root the tolerance makes a
/// whole region roots, so a root of the other operand in it is common, although the operand's own structure lacks it.
pub(super) fn is_accidental(problem: Fitting, common: &FloatPoly, condition: f64) -> Result<bool> {
    if common.space.variables > 1 || common.is_constant() || common.lead().1.is_zero() {
        return Ok(false);
    }
    let (tolerance, share) = (problem.tolerance, libm::sqrt(problem.tolerance.size));
    let (rough, _) = all_roots(common, true)?;
    for f in problem.targets {
        let (values, mut is_loose) = (Values::of(f, tolerance)?, false);
        for root in rough.iter().filter(|root| !root.is_zero()) {
            f.space.core.poll()?;
            is_loose |= values.level(root.narrow() * Complex::new(1.0, share), true) <= tolerance.size;
        }
        if !is_loose {
            continue;
        }
        let size = (problem.reach() * condition).min(1e-3).max(tolerance.size);
        let (Some(own), Some(shared)) = (own_roots(f, tolerance)?, own_roots(common, Tolerance { size, ..tolerance })?)
        else {
            return Ok(true);
        };
        let agree = |a: &Disc, b: &Disc| {
            modulus(a.centre.distance_from(b.centre)) <= MARGIN * (a.radius + b.radius) + share * a.centre.abs()
        };
        if !shared.iter().all(|a| own.iter().any(|b| agree(a, b))) {
            return Ok(true);
        }
    }
    Ok(false)
}
