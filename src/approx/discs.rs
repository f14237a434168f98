//! The roots of a structure in one variable, each with the disc in which the tolerance lets it move.

use super::kernels::{length, norm};
use super::model::{Free, Linear, Model};
use super::monomial::Monomial;
use super::number::{Complex, Precise, modulus, reciprocal};
use super::poly::FloatPoly;
use super::refine::Fitting;
use super::roots::{linear, simple_roots};
use super::values::Values;
use crate::context::Buf;
use crate::error::Result;

/// Up to this many roots the condition is that of their own Jacobian, whose cost is cubic. Past it, it is a bound on that.
const MEASURED: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Disc {
    pub centre: Precise,
    /// To first order, for operands of the same structure.
    pub radius: f64,
    pub power: u32,
}

/// How far this root of a factor moves at most, for weighted errors in the operands of norm 1.
fn sensitivity(model: &Model, linear: &Linear, index: usize, root: Complex) -> Result<f64> {
    let (f, solver) = (&model.factors[index].poly, &linear.solver);
    let (space, is_outside) = (f.space, modulus(root) > 1.0);
    let (point, degree) = (if is_outside { reciprocal(root) } else { root }, space.exponent(f.lead().0, 0) as usize);
    // Outside the unit circle each power of the root is divided by the highest.
    let mut powers = Buf::filled(space.core, degree + 1, Complex::new(1.0, 0.0))?;
    for k in 1..=degree {
        let next = powers[k - 1] * point;
        powers[k] = if next.l1_norm() < 1e-290 { Complex::default() } else { next };
    }
    let power = |exponent: usize| powers[if is_outside { degree - exponent } else { exponent }];
    let exponent = |term: usize| space.exponent(f.terms[term].0, 0) as usize;
    let slopes = (0..f.terms.len()).filter(|&term| exponent(term) > 0);
    let slope: Complex =
        slopes.map(|term| f.terms[term].1.narrow() * exponent(term) as f64 * power(exponent(term) - 1)).sum();
    let mut parts = [0.0; 2];
    let turns = if solver.matrix.width == 1 && root.im != 0.0 { 2 } else { 1 };
    for (part, turn) in parts.iter_mut().zip([Complex::new(1.0, 0.0), Complex::new(0.0, 1.0)]).take(turns) {
        space.core.poll()?;
        let mut row = Buf::filled(space.core, solver.norms.len(), 0.0)?;
        for (unknown, &(_, term)) in linear.unknowns.iter().enumerate().filter(|(_, unknown)| unknown.0 == index) {
            let (value, at) = (power(exponent(term)) * turn, unknown * solver.matrix.width);
            for (k, entry) in [value.re, -value.im].into_iter().enumerate().take(solver.matrix.width) {
                row[at + k] = entry / solver.norms[at + k];
            }
        }
        solver.triangle().solve_transposed(&mut row, 0);
        *part = length(space.core, &row);
    }
    Ok((libm::hypot(parts[0], parts[1]) / modulus(slope)).min(f64::MAX))
}

/// The roots of every shared factor, or none if they do not converge.
pub(super) fn discs<'c>(problem: Fitting<'_, 'c>, model: &Model<'c>) -> Result<Option<Buf<'c, Disc>>> {
    let linear = model.linearise(problem.targets, problem.tolerance, Free::All, &|_, _| 1.0)?;
    let (reach, mut discs) = (problem.reach(), Buf::<Disc>::new(problem.targets[0].space.core));
    for (index, factor) in model.factors.iter().enumerate().skip(model.operands) {
        let Some(roots) = simple_roots(&factor.poly)? else { return Ok(None) };
        let (start, is_real) = (discs.len(), linear.solver.matrix.width == 1);
        for &centre in roots.iter() {
            let radius = match discs[start..].iter().find(|other| is_real && other.centre == centre.conj()) {
                Some(mirror) => mirror.radius,
                None => (reach * sensitivity(model, &linear, index, centre.narrow())?).min(f64::MAX),
            };
            discs.push(Disc { centre, radius, power: factor.powers[0] })?;
        }
    }
    Ok(Some(discs))
}

/// Whether two discs meet, so that the tolerance does not keep their roots apart.
pub(super) fn overlap(discs: &Buf<Disc>, f: &FloatPoly) -> Result<bool> {
    for (index, a) in discs.iter().enumerate() {
        f.space.core.poll()?;
        let meets = |b: &Disc| {
            let (apart, reach) = (a.centre.distance_from(b.centre), a.radius + b.radius);
            apart.re.abs() <= reach && modulus(apart) <= reach
        };
        if discs[..index].iter().any(meets) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether a double root and a simple one beside it could trade places: between them f is as near to zero as the model is to f.
pub(super) fn trade<'c>(problem: Fitting<'_, 'c>, model: &Model<'c>, discs: &[Disc]) -> Result<bool> {
    if discs.iter().all(|disc| disc.power != 2) {
        return Ok(false);
    }
    let (f, mut least) = (problem.targets[0], f64::INFINITY);
    let values = Values::of(f, problem.tolerance)?;
    for double in discs.iter().filter(|disc| disc.power == 2) {
        f.space.core.poll()?;
        let apart = |other: &&Disc| other.centre.distance_from(double.centre).l1_norm();
        let others = discs.iter().filter(|other| other.centre != double.centre);
        if let Some(simple) = others.min_by(|a, b| apart(a).total_cmp(&apart(b))).filter(|other| other.power == 1) {
            least = least.min(values.level((double.centre.narrow() + 2.0 * simple.centre.narrow()) / 3.0, false));
        }
    }
    Ok(least <= problem.tolerance.size && !problem.misfit(model)?.is_within(0.25 * least))
}

/// The product of monic linear factors that `discs` are the roots of.
pub(super) fn split<'c>(problem: Fitting<'_, 'c>, mut model: Model<'c>, discs: &[Disc]) -> Result<Model<'c>> {
    (1..model.factors.len()).for_each(|index| model.normalise(index, model.factors[index].poly.terms.len() - 1));
    let (f, tolerance) = (problem.targets[0], problem.tolerance.size);
    let mut split = Model { contested: model.contested, ..Model::new(model.factors[0].poly.copy()?, None)? };
    for &Disc { centre, radius, power } in discs {
        // A part that the rounding of the coefficients accounts for is dropped, if the product hardly feels that.
        let felt = 1e-2 * tolerance * centre.abs() / f64::from(f.total_degree());
        let dust = (radius * f64::EPSILON / tolerance).min(felt).max(0.25 * f64::EPSILON * centre.abs());
        let cleaned = centre.without_dust(dust);
        let keeps_pair = !f.is_real() || cleaned.is_real() == centre.is_real();
        split.push(linear(f.space, if keeps_pair { cleaned } else { centre })?, [power, 0])?;
        split.factors.last_mut().into_iter().for_each(|factor| factor.radius = radius);
    }
    let shares = discs.iter().map(|disc| disc.radius / problem.reach() / libm::hypot(1.0, disc.centre.abs()));
    if discs.len() <= MEASURED {
        split = split.measured(problem.targets, problem.tolerance)?;
    }
    // At a high degree the product of the monic factors may overflow.
    if discs.len() > MEASURED || split.condition == f64::MAX {
        split.condition = norm(shares).min(f64::MAX);
    }
    Ok(split)
}

/// Joins conjugate linear factors into real quadratic ones.
pub(super) fn join_conjugates(model: Model<'_>) -> Result<Model<'_>> {
    let mut joined = Model { factors: Buf::new(model.factors[0].poly.space.core), ..model };
    for (index, factor) in model.factors.iter().enumerate() {
        let (value, mut factor) = (factor.poly.coefficient(Monomial::ONE), factor.copy()?);
        if index > 0 && value.narrow().im < 0.0 {
            continue;
        } else if index > 0 && !value.is_real() {
            let terms = [(value * value.conj()).real_part(), (value + value).real_part(), Precise::ONE];
            factor.poly = FloatPoly::from_dense(factor.poly.space, &terms)?;
        }
        joined.factors.push(factor)?;
    }
    Ok(joined)
}
