//! Approximate square-free factorization (Zeng and Dayton 2004, section 6).
//!
//! Each method only proposes factors and multiplicities. Refining the whole product then removes the error that
//! repeated gcds pile up, and decides whether the structure lies within the tolerance.

use super::gcd::gcd;
use super::model::Model;
use super::monomial::Degrees;
use super::multiple::multiple_roots;
use super::number::Precise;
use super::poly::FloatPoly;
use super::refine::Fitting;
use super::sylvester::amplification;
use super::tolerance::Tolerance;
use crate::error::Result;

/// The method of [`Inexact::squarefree_with`](crate::Inexact::squarefree_with). Each ends by refining the whole product.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InexactAlgorithm {
    /// In one variable the residues of f'/f, which suit high multiplicities, and clusters of roots. In several, both of the others.
    #[default]
    Auto,
    /// ASFF I of Zeng and Dayton (2004): repeated gcds with the derivative.
    Asff1,
    /// ASFF II, the inexact form of Yun's algorithm.
    Asff2,
}

/// A constant cofactor, and a shared factor for each multiplicity, rising. `f` is not zero.
pub(super) fn squarefree<'c>(f: &FloatPoly<'c>, tolerance: Tolerance, method: InexactAlgorithm) -> Result<Model<'c>> {
    let (mut f, space) = (f.copy()?, f.space);
    // Where absent terms are zero, a monomial factor is exact.
    let low = if tolerance.each { f.strip() } else { Degrees::default() };
    let problem = Fitting { targets: &[&f], tolerance };
    let found = match method {
        _ if f.total_degree() < 2 => None,
        InexactAlgorithm::Auto if space.variables == 1 => multiple_roots(problem)?,
        _ => by_gcds(problem, method)?,
    };
    let mut model = match found {
        Some(model) => model,
        None if f.is_constant() => Model::new(f.copy()?, None)?,
        None => Model::whole(&f)?.measured(problem.targets, tolerance)?,
    };
    for (variable, &power) in low.iter().enumerate().filter(|(_, power)| **power > 0) {
        model.include(FloatPoly::term(space, space.power(variable, 1), Precise::ONE)?, [power, 0])?;
    }
    Ok(model)
}

/// The gcds after the first work on computed data, whose error is not known, so a few tolerances are tried.
fn by_gcds<'c>(problem: Fitting<'_, 'c>, method: InexactAlgorithm) -> Result<Option<Model<'c>>> {
    let f = problem.targets[0];
    let direction = super::direction(&mut f.space.core.random());
    let slope = f.derivative(&direction)?;
    let mut size = problem.tolerance.size.max(f64::EPSILON) * amplification(f, &slope).min(f64::MAX);
    // The size is finite and at least halves in each round, so there are about a thousand at the very most.
    while size >= f64::EPSILON && !slope.is_zero() {
        let first = gcd(f, &slope, Tolerance::within(size.min(0.1)))?;
        // Proposition 6: f is square-free if it is coprime to its derivative.
        if first.shared()[0].poly.is_constant() {
            break;
        }
        let misfit = Fitting { targets: &[f, &slope], tolerance: Tolerance::within(size) }.misfit(&first)?;
        let error = (misfit.difference(0).norm() / f.norm()).max(misfit.difference(1).norm() / slope.norm());
        for growth in [1e2, 1e4, 1e6, 1e8, 1e10, 3.0] {
            let later = Tolerance::within(growth * error.max(f64::EPSILON));
            for candidate in [InexactAlgorithm::Asff2, InexactAlgorithm::Asff1] {
                if (method != InexactAlgorithm::Auto && method != candidate) || later.size > 0.1 {
                    continue;
                }
                let propose = if candidate == InexactAlgorithm::Asff1 { asff_1 } else { asff_2 };
                if let Some(model) = problem.confirm_repeated(propose(&first, &direction, later)?)? {
                    return Ok(Some(model));
                }
            }
        }
        // That gcd was too high for f alone to account for. Rule it out, and look for a lower one.
        size = 0.5 * error.min(size);
    }
    Ok(None)
}

/// `first` is the gcd triplet of f and its derivative. The cofactor v_k holds the factors of multiplicity k
/// and more, and least squares divides each by the next.
fn asff_1<'c>(first: &Model<'c>, direction: &[f64], tolerance: Tolerance) -> Result<Model<'c>> {
    let (mut v, mut u) = (first.factors[0].poly.copy()?, first.shared()[0].poly.copy()?);
    let mut model = Model::new(FloatPoly::one(u.space)?, None)?;
    // The next u divides the derivative of this one, so its degree is lower, and the last has no slope.
    for power in 1..=u.total_degree() + 1 {
        let slope = u.derivative(direction)?;
        if slope.is_zero() {
            model.include(v, [power, 0])?;
            break;
        }
        let triplet = gcd(&u, &slope, tolerance)?;
        let next = triplet.factors[0].poly.copy()?;
        if v.total_degree() > next.total_degree() {
            let (a, b) = (v.degrees(), next.degrees());
            let bounds = core::array::from_fn(|k| a[k].saturating_sub(b[k]));
            let mut division = Model::new(next.copy()?, None)?;
            division.push(FloatPoly::unknown(u.space, &bounds, v.total_degree() - next.total_degree())?, [1, 0])?;
            Fitting { targets: &[&v], tolerance }.divide(&mut division)?;
            model.include(division.shared()[0].poly.copy()?, [power, 0])?;
        }
        (v, u) = (next, triplet.shared()[0].poly.copy()?);
    }
    Ok(model)
}

/// Exactly the factors of the least multiplicity left divide w - v'.
fn asff_2<'c>(first: &Model<'c>, direction: &[f64], tolerance: Tolerance) -> Result<Model<'c>> {
    let (mut v, mut w) = (first.factors[0].poly.copy()?, first.factors[1].poly.copy()?);
    let mut model = Model::new(FloatPoly::one(v.space)?, None)?;
    for power in 1..=first.shared()[0].poly.total_degree() + 1 {
        let difference = w.minus(&v.derivative(direction)?)?;
        if v.is_constant() {
            break;
        } else if difference.norm() <= tolerance.size * w.norm() {
            model.include(v, [power, 0])?;
            break;
        }
        let triplet = gcd(&v, &difference, tolerance)?;
        (v, w) = (triplet.factors[0].poly.copy()?, triplet.factors[1].poly.copy()?);
        if !triplet.shared()[0].poly.is_constant() {
            model.include(triplet.shared()[0].poly.copy()?, [power, 0])?;
        }
    }
    Ok(model)
}
