//! Gauss-Newton refinement (Zeng and Dayton 2004, sections 4.5 and 5.3), and the verdict on a structure.

use super::kernels::{length, norm};
use super::model::{Emphasis, Free, Linear, Model, Targets};
use super::monomial::Monomial;
use super::number::Precise;
use super::poly::FloatPoly;
use super::tolerance::Tolerance;
use crate::context::Buf;
use crate::error::Result;

const STEPS: usize = 50;
/// The steps in a row that may bring no progress.
const PATIENCE: usize = 3;
/// A change in the relative residual that cannot reach the last bit of a double.
const NEGLIGIBLE: f64 = 1e-22;
const REWEIGHTINGS: usize = 12;

/// The operands, and how far they may move.
#[derive(Clone, Copy)]
pub(super) struct Fitting<'a, 'c> {
    pub targets: Targets<'a, 'c>,
    pub tolerance: Tolerance,
}

/// How far a model is from the operands.
pub(super) struct Misfit<'c> {
    differences: Buf<'c, FloatPoly<'c>>,
    /// The relative errors that the tolerance bounds: one for each operand, or for each coefficient.
    errors: Buf<'c, (usize, Monomial, f64)>,
}

impl Misfit<'_> {
    fn size(&self, emphasis: Emphasis) -> f64 {
        norm(self.errors.iter().map(|&(operand, monomial, error)| error * emphasis(operand, monomial)))
    }

    pub fn is_within(&self, bound: f64) -> bool {
        self.errors.iter().all(|error| error.2 <= bound)
    }

    /// The greatest share of itself by which a coefficient moves.
    pub fn share(&self, targets: Targets) -> f64 {
        let pairs = targets.iter().zip(self.differences.iter());
        let shares = pairs.flat_map(|(f, moves)| f.terms.iter().map(|&(at, c)| moves.coefficient(at).abs() / c.abs()));
        shares.fold(0.0, f64::max)
    }

    pub fn difference(&self, operand: usize) -> &FloatPoly<'_> {
        &self.differences[operand]
    }
}

const EVEN: Emphasis = &|_, _| 1.0;

impl<'c> Fitting<'_, 'c> {
    /// The greatest 2-norm of the relative errors that the tolerance allows.
    pub fn reach(self) -> f64 {
        let errors: usize = self.targets.iter().map(|f| if self.tolerance.each { f.terms.len() } else { 1 }).sum();
        self.tolerance.size * libm::sqrt(errors as f64)
    }

    pub fn misfit(self, model: &Model<'c>) -> Result<Misfit<'c>> {
        let core = self.targets[0].space.core;
        let mut misfit = Misfit { differences: Buf::new(core), errors: Buf::new(core) };
        for (operand, target) in self.targets.iter().enumerate() {
            let (difference, size) = (target.minus(&model.product(operand, None)?)?, target.norm());
            if self.tolerance.each {
                for &(monomial, value) in difference.terms.iter() {
                    misfit.errors.push((
                        operand,
                        monomial,
                        value.abs() / self.tolerance.scale(target, size, monomial),
                    ))?;
                }
            } else {
                misfit.errors.push((operand, Monomial::ONE, difference.norm() / size))?;
            }
            misfit.differences.push(difference)?;
        }
        Ok(misfit)
    }

    /// Takes one step, and returns its length for the columns of norm 1.
    fn step(self, model: &mut Model<'c>, linear: &Linear<'c>, misfit: &Misfit<'c>) -> Result<f64> {
        let (core, solver, matrix) = (self.targets[0].space.core, &linear.solver, &linear.solver.matrix);
        let mut residual = Buf::with_capacity(core, matrix.height())?;
        for (&(operand, monomial), weight) in matrix.rows.keys.iter().zip(linear.weights.iter()) {
            let value = misfit.differences[operand].coefficient(monomial).narrow() * *weight;
            residual.extend_from_slice(&[value.re, value.im][..matrix.width])?;
        }
        let mut step = solver.solve(residual)?;
        let size = length(core, &step);
        step.iter_mut().zip(solver.norms.iter()).for_each(|(entry, norm)| *entry /= norm);
        for (index, &(factor, term)) in linear.unknowns.iter().enumerate() {
            let value = &mut model.factors[factor].poly.terms[term].1;
            *value = *value + matrix.read(&step, index);
        }
        Ok(size)
    }

    /// Leaves the best point that the iteration met, and returns its misfit and the last Jacobian. One
    /// factorisation serves for as long as the steps are too short to change it.
    fn descend(self, best: &mut Model<'c>, free: Free, emphasis: Emphasis) -> Result<(Misfit<'c>, Linear<'c>)> {
        let mut model = best.copy()?;
        let mut linear = model.linearise(self.targets, self.tolerance, free, emphasis)?;
        let mut misfit = self.misfit(&model)?;
        let (mut least, mut last_step, mut idle) = (misfit.size(emphasis), f64::INFINITY, 0);
        for _ in 0..STEPS {
            let step = self.step(&mut model, &linear, &misfit)?;
            misfit = self.misfit(&model)?;
            let size = misfit.size(emphasis);
            // Near a singular Jacobian the residual may rise for a while, though the steps shrink.
            let advances = size < 0.9 * least || (step < 0.75 * last_step && least <= 4.0 * self.tolerance.size);
            idle = if advances { 0 } else { idle + 1 };
            if size <= least {
                (*best, least) = (model.copy()?, size);
            }
            if !size.is_finite() || idle == PATIENCE || step <= NEGLIGIBLE.max(1e-4 * size) {
                break;
            }
            if free == Free::All && step > 1e-3 * linear.solver.least {
                drop(linear);
                linear = model.linearise(self.targets, self.tolerance, free, emphasis)?;
            }
            last_step = step;
        }
        Ok((self.misfit(best)?, linear))
    }

    /// Fits the one shared factor to the cofactors by linear least squares (equation 15).
    pub fn divide(self, model: &mut Model<'c>) -> Result<()> {
        self.descend(model, Free::Shared, EVEN).map(drop)
    }

    /// The tolerance bounds the greatest error, which least squares may just miss. Lawson's iteration (1961)
    /// shifts weight to the greatest errors, until they fit or their weighted mean shows that they cannot.
    fn level(self, model: &mut Model<'c>, mut misfit: Misfit<'c>) -> Result<Option<Misfit<'c>>> {
        let (core, each) = (self.targets[0].space.core, self.tolerance.each);
        let places = Buf::collect(core, misfit.errors.iter().map(|error| Ok((error.0, error.1))))?;
        // The errors keep their places, which rise, from one round to the next.
        let mut weights = Buf::filled(core, places.len(), 1.0)?;
        for _ in 0..REWEIGHTINGS {
            if misfit.is_within(self.tolerance.size) {
                return Ok(Some(misfit));
            }
            let weighted = weights.iter().zip(misfit.errors.iter()).map(|(weight, error)| weight * error.2);
            let mean = norm(weighted) / length(core, &weights);
            if mean.is_nan() || mean > self.tolerance.size {
                break;
            }
            for (weight, error) in weights.iter_mut().zip(misfit.errors.iter()) {
                *weight *= libm::sqrt((error.2 / self.tolerance.size).max(0.5));
            }
            let emphasis = |operand, monomial| {
                let place = places.binary_search(&(operand, if each { monomial } else { Monomial::ONE }));
                place.map_or(1.0, |place| weights[place])
            };
            misfit = self.descend(model, Free::All, &emphasis)?.0;
        }
        Ok(None)
    }

    /// Refines a structure, and keeps it if it comes within the tolerance.
    pub fn confirm(self, mut model: Model<'c>) -> Result<Option<Model<'c>>> {
        if !model.factors.iter().all(|factor| factor.poly.is_finite() && factor.poly.norm() > 0.0) {
            return Ok(None);
        }
        let (misfit, linear) = self.descend(&mut model, Free::All, EVEN)?;
        model.measure(&linear)?;
        let Some(misfit) = self.level(&mut model, misfit)? else { return Ok(None) };
        self.prune(model, &misfit, linear).map(Some)
    }

    /// As [`confirm`](Self::confirm), for the shared factors of one operand, whatever their scales.
    pub fn confirm_product(self, mut model: Model<'c>) -> Result<Option<Model<'c>>> {
        let f = self.targets[0];
        if (0..f.space.variables).any(|variable| model.degree_in(variable) > 2 * f.space.degree_limit()) {
            return Ok(None);
        }
        for index in 1..model.factors.len() {
            model.normalise(index, model.factors[index].poly.largest());
        }
        model.factors[0].poly = FloatPoly::one(f.space)?;
        model.match_unit(0, f)?;
        self.confirm(model)
    }

    /// Likewise, if a factor repeats and the degrees are plausible.
    pub fn confirm_repeated(self, model: Model<'c>) -> Result<Option<Model<'c>>> {
        let (f, degrees) = (self.targets[0], self.targets[0].degrees());
        let degree = model.shape().map(|(powers, degree)| powers[0] * degree).sum::<u32>();
        let fits = (0..f.space.variables).all(|variable| model.degree_in(variable) <= 2 * degrees[variable]);
        let repeats = model.shared().iter().any(|factor| factor.powers[0] > 1);
        if repeats && degree <= f.total_degree() && fits { self.confirm_product(model) } else { Ok(None) }
    }

    /// Drops the terms that are only noise, if the operands are fitted about as well without them.
    fn prune(self, model: Model<'c>, misfit: &Misfit<'c>, linear: Linear<'c>) -> Result<Model<'c>> {
        let Linear { solver, unknowns, .. } = linear;
        let (least, width, space) = (solver.least, solver.matrix.width, self.targets[0].space);
        let norms = Buf::from_slice(space.core, &solver.norms)?;
        drop(solver);
        let (noise, share) = (misfit.size(EVEN).max(NEGLIGIBLE), misfit.share(self.targets));
        let mut tried = 0;
        for threshold in [(3.0 * noise / least).min(1e-2), noise] {
            let (mut pruned, mut count) = (model.copy()?, 0);
            for (index, &(factor, term)) in unknowns.iter().enumerate() {
                let terms = &mut pruned.factors[factor].poly.terms;
                let sets_degree = terms.len() == 1 || (space.variables == 1 && term + 1 == terms.len());
                if terms[term].1.abs() * norms[index * width] <= threshold && !sets_degree {
                    terms[term].1 = Precise::ZERO;
                    count += 1;
                }
            }
            pruned.factors.iter_mut().for_each(|factor| factor.poly.trim());
            let mut pairs = pruned.factors.iter().zip(model.factors.iter());
            if count == 0 || count == tried || pairs.any(|(a, b)| a.poly.total_degree() != b.poly.total_degree()) {
                continue;
            }
            tried = count;
            let after = self.descend(&mut pruned, Free::All, EVEN)?.0;
            let moved = after.share(self.targets);
            let distorts = self.tolerance.is_dwarfed_by(moved) && moved > 4.0 * share;
            if after.is_within(self.tolerance.size) && after.size(EVEN) <= 2.0 * noise && !distorts {
                return Ok(pruned);
            }
        }
        Ok(model)
    }
}
