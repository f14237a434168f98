//! Inexact coefficients: the approximate gcd and square-free factors of Zeng and Dayton (2004).
//!
//! A search proposes a structure, `refine` fits it to the operands and judges it, and `scaling` rounds it to
//! doubles and computes the evidence from those. This file joins the three, and deals with zero.

mod evidence;
mod fraction;
mod gcd;
mod kernels;
mod limits;
mod linear;
mod matrix;
mod model;
mod monomial;
mod number;
mod poly;
mod refine;
mod roots;
mod scaling;
mod squarefree;
mod sylvester;
mod tolerance;

use crate::context::{Buf, Random};
use crate::error::{Fault, Result};

pub use evidence::Evidence;
use model::Model;
pub(crate) use monomial::{Degrees, FloatRing, Monomial};
pub(crate) use number::Precise;
pub(crate) use poly::FloatPoly;
pub(crate) use scaling::OUT_OF_RANGE;
use scaling::Scaling;
pub use squarefree::InexactAlgorithm;
pub use tolerance::Tolerance;

const ZERO_DENOMINATOR: Fault = fault!(DivisionByZero, "the denominator is zero");

/// A number in [0, 1).
fn uniform(random: &mut Random) -> f64 {
    (random.word() >> 11) as f64 / (1u64 << 53) as f64
}

/// What every answer is made of.
pub(crate) struct Fit<'c, P = FloatPoly<'c>> {
    pub head: P,
    pub items: Buf<'c, FitItem<P>>,
    pub evidence: Evidence,
}

/// A polynomial of an answer, its power, and the root or residue that goes with it.
#[derive(Debug)]
pub(crate) struct FitItem<P> {
    pub poly: P,
    pub power: i64,
    pub number: [f64; 2],
}

impl<'c> Fit<'c> {
    fn zero(space: FloatRing<'c>, tolerance: Tolerance) -> Self {
        Self { head: FloatPoly::zero(space), items: Buf::new(space.core), evidence: Evidence::exact(tolerance) }
    }

    /// A unit times powers of factors: the first operand, over the second if there is one.
    fn product((model, evidence): (Model<'c>, Evidence)) -> Result<Self> {
        let (space, unit) = (model.factors[0].poly.space, |operand: usize| model.factors[operand].poly.lead().1);
        let unit = scaling::in_range(if model.operands == 2 { unit(0) / unit(1) } else { unit(0) })?;
        if unit.is_zero() {
            return Err(OUT_OF_RANGE);
        }
        let mut fit =
            Self { head: FloatPoly::term(space, Monomial::ONE, unit)?, items: Buf::new(space.core), evidence };
        for factor in model.factors.into_iter().skip(model.operands) {
            let power = i64::from(factor.powers[0]) - i64::from(factor.powers[1]);
            if power != 0 {
                let place = fit.items.partition_point(|other| other.power <= power);
                fit.items.insert(place, FitItem { poly: factor.poly, power, number: [0.0; 2] })?;
            }
        }
        Ok(fit)
    }
}

/// The head is the gcd, and the items are the two cofactors.
pub(crate) fn gcd<'c>(p: &FloatPoly<'c>, q: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Fit<'c>> {
    let zero = || FloatPoly::zero(p.space);
    let fit = |[head, v, w]: [FloatPoly<'c>; 3], evidence| {
        let items = Buf::collect(p.space.core, [v, w].map(|poly| Ok(FitItem { poly, power: 1, number: [0.0; 2] })))?;
        Ok(Fit { head, items, evidence })
    };
    if p.is_zero() && q.is_zero() {
        return fit([zero(), zero(), zero()], Evidence::exact(tolerance));
    } else if p.is_zero() || q.is_zero() {
        let scaling = Scaling::new(&[if p.is_zero() { q } else { p }], tolerance)?;
        let mut model = Model::new(FloatPoly::one(p.space)?, None)?;
        model.push(scaling.scaled[0].copy()?, [1, 0])?;
        let (model, evidence) = scaling.finish(model.measured(&[&scaling.scaled[0]], tolerance)?)?;
        let (unit, u) = (model.factors[0].poly.copy()?, model.factors[1].poly.copy()?);
        return fit(if p.is_zero() { [u, zero(), unit] } else { [u, unit, zero()] }, evidence);
    }
    let scaling = Scaling::new(&[p, q], tolerance)?;
    let (model, evidence) = scaling.finish(gcd::gcd(&scaling.scaled[0], &scaling.scaled[1], tolerance)?)?;
    let part = |index: usize| model.factors[index].poly.copy();
    fit([part(2)?, part(0)?, part(1)?], evidence)
}

pub(crate) fn squarefree<'c>(f: &FloatPoly<'c>, tolerance: Tolerance, method: InexactAlgorithm) -> Result<Fit<'c>> {
    if f.is_zero() {
        return Ok(Fit::zero(f.space, tolerance));
    }
    let scaling = Scaling::new(&[f], tolerance)?;
    Fit::product(scaling.finish(squarefree::squarefree(&scaling.scaled[0], tolerance, method)?)?)
}

fn linear_factors<'c>(f: &FloatPoly<'c>, tolerance: Tolerance) -> Result<(Model<'c>, Evidence)> {
    if f.space.variables > 1 {
        return Err(fault!(InvalidArgument, "roots and partial fractions need a polynomial in one variable"));
    }
    let scaling = Scaling::new(&[f], tolerance)?;
    let model = roots::split(squarefree::squarefree(&scaling.scaled[0], tolerance, InexactAlgorithm::Auto)?)?;
    scaling.finish(model.measured(&[&scaling.scaled[0]], tolerance)?)
}

/// By rising real part, and then by rising imaginary part.
fn compare(a: [f64; 2], b: [f64; 2]) -> core::cmp::Ordering {
    a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
}

/// The factors are linear, in the order of their roots, which are their numbers.
pub(crate) fn roots<'c>(f: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Fit<'c>> {
    if f.is_zero() {
        return Err(fault!(InvalidArgument, "every number is a root of zero"));
    }
    let mut product = Fit::product(linear_factors(f, tolerance)?)?;
    for FitItem { poly, number, .. } in product.items.iter_mut() {
        *number = (-poly.coefficient(Monomial::ONE) / poly.lead().1).parts();
    }
    product.items.sort_unstable_by(|a, b| compare(a.number, b.number));
    Ok(product)
}

pub(crate) fn cancel<'c>(n: &FloatPoly<'c>, d: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Fit<'c>> {
    if d.is_zero() {
        return Err(ZERO_DENOMINATOR);
    } else if n.is_zero() {
        return Ok(Fit::zero(n.space, tolerance));
    }
    let scaling = Scaling::new(&[n, d], tolerance)?;
    Fit::product(scaling.finish(fraction::cancel(&scaling.scaled[0], &scaling.scaled[1], tolerance)?)?)
}

/// The polynomial part, and the fractions in the order of their poles.
pub(crate) fn apart<'c>(n: &FloatPoly<'c>, d: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Fit<'c>> {
    if d.is_zero() {
        return Err(ZERO_DENOMINATOR);
    }
    let (poles, mut evidence) = linear_factors(d, tolerance)?;
    let (whole, mut parts, error) = fraction::apart(n, &poles)?;
    if error.is_nan() || error > tolerance.size {
        return Err(fault!(Undecided, "the residues are so large that in doubles their sum misses the tolerance"));
    }
    evidence.backward_error = error.max(evidence.backward_error);
    parts.sort_unstable_by(|a, b| compare(a.pole.parts(), b.pole.parts()).then(a.power.cmp(&b.power)));
    let items = parts.iter().map(|part| {
        let mut poly = roots::linear(n.space, part.pole)?;
        poly.trim();
        Ok(FitItem { poly, power: part.power.into(), number: part.residue.parts() })
    });
    Ok(Fit { head: whole, items: Buf::collect(n.space.core, items)?, evidence })
}
