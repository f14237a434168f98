//! Each operation on nonzero, expanded operands: scale them, search, look for rivals, and round.

use super::discs::{discs, join_conjugates, overlap, split, trade};
use super::evidence::Evidence;
use super::irreducible::irreducible;
use super::model::Model;
use super::poly::FloatPoly;
use super::refine::Fitting;
use super::rivals::{is_accidental, settle};
use super::scaling::Scaling;
use super::squarefree::InexactAlgorithm;
use super::tolerance::Tolerance;
use crate::error::Result;

/// A model in doubles and in the caller's variables, whose shared factors are monic.
pub(super) type Solved<'c> = (Model<'c>, Evidence);

/// The search gives two cofactors, and the common factor first among the shared ones.
fn with_common<'c>(
    operands: [&FloatPoly<'c>; 2],
    tolerance: Tolerance,
    search: fn(&FloatPoly<'c>, &FloatPoly<'c>, Tolerance) -> Result<Model<'c>>,
) -> Result<Solved<'c>> {
    let scaling = Scaling::new(&operands, tolerance)?;
    let (p, q) = (&scaling.scaled[0], &scaling.scaled[1]);
    let problem = Fitting { targets: &[p, q], tolerance };
    let mut model = settle(problem, &|tolerance| search(p, q, tolerance))?;
    model.contested = model.contested || is_accidental(problem, &model.shared()[0].poly, model.condition)?;
    scaling.finish(model)
}

pub(super) fn gcd<'c>(p: &FloatPoly<'c>, q: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Solved<'c>> {
    with_common([p, q], tolerance, super::gcd::gcd)
}

pub(super) fn cancel<'c>(n: &FloatPoly<'c>, d: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Solved<'c>> {
    with_common([n, d], tolerance, super::fraction::cancel)
}

/// `f` as a unit times one monic factor.
pub(super) fn monic<'c>(f: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Solved<'c>> {
    let scaling = Scaling::new(&[f], tolerance)?;
    scaling.finish(Model::whole(&scaling.scaled[0])?.measured(&[&scaling.scaled[0]], tolerance)?)
}

/// How far one operand is taken apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Depth {
    Squarefree(InexactAlgorithm),
    /// In one variable.
    Linear,
    /// Over the complex numbers, or for a real operand in one variable over the reals.
    Irreducible,
}

pub(super) fn factors<'c>(f: &FloatPoly<'c>, tolerance: Tolerance, depth: Depth) -> Result<Solved<'c>> {
    take_apart(f, tolerance, depth, true)
}

/// As [`factors`], for a square-free factor. In one variable its roots stay simple, however close they are.
pub(super) fn parts<'c>(f: &FloatPoly<'c>, tolerance: Tolerance, depth: Depth) -> Result<Solved<'c>> {
    take_apart(f, tolerance, depth, f.space.variables > 1 || f.is_constant())
}

fn take_apart<'c>(f: &FloatPoly<'c>, tolerance: Tolerance, depth: Depth, searches: bool) -> Result<Solved<'c>> {
    let scaling = Scaling::new(&[f], tolerance)?;
    let (f, is_several) = (&scaling.scaled[0], f.space.variables > 1);
    let problem = Fitting { targets: &[f], tolerance };
    let mut model = settle(problem, &|tolerance| match depth {
        _ if !searches => Model::whole(f),
        Depth::Squarefree(method) => super::squarefree::squarefree(f, tolerance, method),
        Depth::Irreducible if is_several => irreducible(Fitting { tolerance, ..problem }),
        _ => super::squarefree::squarefree(f, tolerance, InexactAlgorithm::Auto),
    })?;
    if is_several {
        return scaling.finish(model);
    }
    let discs = discs(problem, &model)?;
    model.contested |=
        discs.as_ref().map_or(Ok(true), |discs| Ok(overlap(discs, f)? || trade(problem, &model, discs)?))?;
    if let Depth::Squarefree(_) = depth {
        return scaling.finish(model);
    }
    let model = split(problem, model, &discs.ok_or(fault!(Undecided, "the search for roots did not converge"))?)?;
    scaling.finish(if depth == Depth::Irreducible && f.is_real() { join_conjugates(model)? } else { model })
}
