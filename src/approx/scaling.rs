//! Exact scaling by powers of two on the way in, and rounding and evidence on the way out.
//!
//! Each operand is brought near norm 1. Where each coefficient has its own error, which no scaling changes,
//! the variables are scaled too, so that the coefficients are as level as they can be.

use super::evidence::Evidence;
use super::limits::VARIABLES;
use super::model::{FittedFactor, Model, Targets};
use super::monomial::Monomial;
use super::number::Precise;
use super::poly::FloatPoly;
use super::refine::Fitting;
use super::tolerance::Tolerance;
use crate::context::Buf;
use crate::error::{Fault, Result};

pub(crate) const OUT_OF_RANGE: Fault = fault!(Limit, "a coefficient is outside the range of a double");
const LOST_IN_ROUNDING: Fault =
    fault!(Undecided, "no answer in doubles was found within the tolerance; try a larger one");

/// The binary orders of magnitude below 1 that an operand may fill before it is raised above 1.
const SPAN: i64 = 700;

pub(super) struct Scaling<'c> {
    /// The operand k is 2^`exponents[k]` times this, in the variables x/2^`shifts`.
    pub scaled: Buf<'c, FloatPoly<'c>>,
    exponents: [i64; 2],
    shifts: [i64; VARIABLES],
    tolerance: Tolerance,
}

/// For each variable in turn, cancels the slope of the least-squares line through the exponents of the coefficients.
fn level(operands: Targets) -> Result<[i64; VARIABLES]> {
    let (space, mut shifts) = (operands[0].space, [0.0; VARIABLES]);
    for variable in (0..space.variables).cycle().take(4 * space.variables - 3) {
        space.core.poll()?;
        let (mut covariance, mut variance) = (0.0, 0.0);
        for f in operands {
            let power = |monomial| f64::from(space.exponent(monomial, variable));
            let mean = f.terms.iter().map(|term| power(term.0)).sum::<f64>() / f.terms.len() as f64;
            for &(monomial, value) in f.terms.iter() {
                let tilt: f64 = space.exponents(monomial).zip(&shifts).map(|(e, shift)| f64::from(e) * shift).sum();
                covariance += (power(monomial) - mean) * (value.exponent() as f64 + tilt);
                variance += (power(monomial) - mean) * (power(monomial) - mean);
            }
        }
        shifts[variable] -= if variance > 0.0 { covariance / variance } else { 0.0 };
    }
    Ok(shifts.map(|shift| libm::round(shift) as i64))
}

impl<'c> Scaling<'c> {
    /// No operand is zero.
    pub fn new(operands: Targets<'_, 'c>, tolerance: Tolerance) -> Result<Self> {
        let shifts = if tolerance.each { level(operands)? } else { [0; VARIABLES] };
        let mut scaling = Self { scaled: Buf::new(operands[0].space.core), exponents: [0; 2], shifts, tolerance };
        for (index, operand) in operands.iter().enumerate() {
            let sizes = operand.terms.iter().map(|term| term.1.exponent() + scaling.tilt(operand, term.0));
            let (least, most) = (sizes.clone().min().unwrap_or(0), sizes.max().unwrap_or(0));
            // The binomial coefficients of a high degree need both halves of the range.
            scaling.exponents[index] = most - (most - least - SPAN).clamp(0, SPAN);
            let mut scaled = operand.copy()?;
            scaling.shift(&mut scaled, -1, scaling.exponents[index]);
            if scaled.terms.iter().any(|term| term.1.abs() < f64::MIN_POSITIVE) {
                return Err(fault!(Limit, "the ratio of two coefficients is outside the range of a double"));
            }
            scaling.scaled.push(scaled)?;
        }
        Ok(scaling)
    }

    fn tilt(&self, f: &FloatPoly, monomial: Monomial) -> i64 {
        f.space.exponents(monomial).zip(&self.shifts).map(|(exponent, shift)| i64::from(exponent) * shift).sum()
    }

    /// Out of the scaling and times 2^`exponent` if `sign` is 1, and back if it is -1.
    fn shift(&self, f: &mut FloatPoly, sign: i64, exponent: i64) {
        for index in 0..f.terms.len() {
            let (monomial, value) = f.terms[index];
            f.terms[index].1 = value.shifted(sign * (exponent - self.tilt(f, monomial)));
        }
    }

    /// The relative 2-norm of a difference from an operand, in the caller's variables.
    fn backward_error(&self, operand: usize, difference: &FloatPoly) -> Result<f64> {
        let (mut f, mut difference) = (self.scaled[operand].copy()?, difference.copy()?);
        let top = f.terms.iter().map(|term| term.1.exponent() - self.tilt(&f, term.0)).max().unwrap_or(0);
        self.shift(&mut f, 1, -top);
        self.shift(&mut difference, 1, -top);
        Ok(difference.norm() / f.norm())
    }

    /// Makes the shared factors monic, rounds everything to doubles, and measures what is then left.
    pub fn finish(&self, mut model: Model<'c>) -> Result<(Model<'c>, Evidence)> {
        let (core, operands) = (self.scaled[0].space.core, model.operands);
        let targets = &[&self.scaled[0], &self.scaled[operands - 1]][..operands];
        let problem = Fitting { targets, tolerance: self.tolerance };
        let has_small_lead = |f: &FittedFactor| f.poly.lead().1.abs() <= self.tolerance.size * f.poly.norm();
        let noise = match model.shared().iter().any(has_small_lead) && loses_lead(problem, &model)? {
            true => self.tolerance.size,
            false => 0.0,
        };
        let mut exponents = Buf::from_slice(core, &self.exponents[..operands])?;
        for index in operands..model.factors.len() {
            model.factors[index].poly.trim();
            let poly = &model.factors[index].poly;
            let term = if poly.lead().1.abs() > noise * poly.norm() { poly.terms.len() - 1 } else { poly.largest() };
            let exponent = self.tilt(poly, poly.terms[term].0);
            model.normalise(index, term);
            (0..operands).for_each(|k| exponents[k] -= exponent * i64::from(model.factors[index].powers[k]));
            exponents.push(exponent)?;
        }
        let (mut result, mut underflows) = (model.copy()?, false);
        for (index, &exponent) in exponents.iter().enumerate() {
            let FittedFactor { poly, radius, .. } = &mut result.factors[index];
            *radius = Precise::real(*radius).shifted(self.shifts[0]).abs().min(f64::MAX);
            if poly.is_constant() || index >= operands {
                poly.update(|_, value| value.without_dust(1e-24 * value.abs()));
            }
            self.shift(poly, 1, exponent);
            let mut pairs = poly.terms.iter().zip(model.factors[index].poly.terms.iter());
            underflows |= pairs.any(|(after, before)| after.1.abs() < f64::MIN_POSITIVE && !before.1.is_zero());
            poly.round();
            if !poly.is_finite() || poly.is_zero() {
                return Err(OUT_OF_RANGE);
            }
            // Going back is exact, so the evidence is about the very doubles that the caller gets.
            model.factors[index].poly = poly.copy()?;
            self.shift(&mut model.factors[index].poly, -1, exponent);
        }
        let (misfit, mut backward_error) = (problem.misfit(&model)?, 0.0);
        // The 2-norm cannot see the loss of a tiny coefficient, which the other model of error forbids.
        if underflows && self.tolerance.each && misfit.share(targets) > 2.0 * self.tolerance.size {
            return Err(OUT_OF_RANGE);
        }
        for operand in 0..operands {
            let error = self.backward_error(operand, misfit.difference(operand))?;
            // Rounding a root moves the product as many times as its multiplicity.
            let rounding = f64::from(model.degree_in(0)) * 4.0 * f64::EPSILON.min(self.tolerance.size);
            let is_magnified = self.tolerance.each && model.shared().iter().any(|factor| factor.powers[0] > 1);
            if error.is_nan() || (error > self.tolerance.size && !(is_magnified && error <= rounding)) {
                return Err(LOST_IN_ROUNDING);
            }
            backward_error = error.max(backward_error);
        }
        // Proposition 2, where the data and each of two answers lie within the tolerance of one another.
        let (tolerance, condition, contested) = (self.tolerance.size, model.condition, model.contested);
        let forward_bound = (3.0 * problem.reach() * condition).min(f64::MAX);
        let distorts = self.tolerance.is_dwarfed_by(misfit.share(targets));
        Ok((result, Evidence { backward_error, condition, forward_bound, tolerance, distorts, contested }))
    }
}

/// Whether the model takes the leading coefficient of an operand for noise.
fn loses_lead<'c>(problem: Fitting<'_, 'c>, model: &Model<'c>) -> Result<bool> {
    let misfit = problem.misfit(model)?;
    Ok(problem.targets.iter().enumerate().any(|(operand, f)| {
        let share = misfit.difference(operand).coefficient(f.lead().0).abs() / f.lead().1.abs();
        share > 0.5 || problem.tolerance.is_dwarfed_by(share)
    }))
}

/// Rounds a computed number, which must be finite.
pub(super) fn in_range(value: Precise) -> Result<Precise> {
    if value.is_finite() { Ok(value.rounded()) } else { Err(OUT_OF_RANGE) }
}
