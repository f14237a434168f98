//! Inexact coefficients: the approximate gcd and square-free factors of Zeng and Dayton (2004).
//!
//! A search proposes a structure, `refine` fits it to the operands and judges it, and `frame` rounds it to
//! doubles and computes the evidence from those. This file joins the three, and deals with zero.

mod fraction;
mod frame;
mod gcd;
mod kernels;
pub(crate) mod limits;
mod linear;
mod matrix;
mod model;
mod monomial;
mod number;
mod poly;
mod read;
mod refine;
mod roots;
mod squarefree;
mod sylvester;
mod tolerance;

use crate::context::{Buf, Random};
use crate::error::{Fault, Result};

pub(crate) use fraction::Part;
pub(crate) use frame::Evidence;
use frame::Frame;
use model::Model;
pub(crate) use monomial::{Monomial, Space};
pub(crate) use number::Wide;
pub(crate) use poly::Poly;
pub(crate) use read::Reader;
pub(crate) use squarefree::Method;
pub(crate) use tolerance::Tolerance;

const ZERO_DENOMINATOR: Fault = fault!(DivisionByZero, "the denominator is zero");

/// A number in [0, 1).
fn uniform(random: &mut Random) -> f64 {
    (random.word() >> 11) as f64 / (1u64 << 53) as f64
}

/// A unit times powers of factors.
pub(crate) struct Product<'c> {
    pub unit: Wide,
    pub factors: Buf<'c, (Poly<'c>, i64)>,
    pub evidence: Evidence,
}

impl<'c> Product<'c> {
    fn zero(space: Space<'c>, tolerance: Tolerance) -> Self {
        Self { unit: Wide::ZERO, factors: Buf::new(space.core), evidence: Evidence::exact(tolerance) }
    }

    /// The first operand, over the second if there is one.
    fn new((model, evidence): (Model<'c>, Evidence)) -> Result<Self> {
        let unit = |operand: usize| model.factors[operand].poly.lead().1;
        let unit = frame::in_range(if model.operands == 2 { unit(0) / unit(1) } else { unit(0) })?;
        if unit.is_zero() {
            return Err(frame::OUT_OF_RANGE);
        }
        let mut factors = Buf::<(Poly, i64)>::new(model.factors[0].poly.space.core);
        for factor in model.factors.into_iter().skip(model.operands) {
            let power = i64::from(factor.powers[0]) - i64::from(factor.powers[1]);
            if power != 0 {
                factors.insert(factors.partition_point(|other| other.1 <= power), (factor.poly, power))?;
            }
        }
        Ok(Self { unit, factors, evidence })
    }
}

/// The gcd and the two cofactors.
pub(crate) fn gcd<'c>(p: &Poly<'c>, q: &Poly<'c>, tolerance: Tolerance) -> Result<([Poly<'c>; 3], Evidence)> {
    let zero = || Poly::zero(p.space);
    if p.is_zero() && q.is_zero() {
        return Ok(([zero(), zero(), zero()], Evidence::exact(tolerance)));
    } else if p.is_zero() || q.is_zero() {
        let frame = Frame::new(&[if p.is_zero() { q } else { p }], tolerance)?;
        let mut model = Model::new(Poly::one(p.space)?, None)?;
        model.push(frame.scaled[0].copy()?, [1, 0])?;
        let (model, evidence) = frame.finish(model.measured(&[&frame.scaled[0]], tolerance)?)?;
        let (unit, u) = (model.factors[0].poly.copy()?, model.factors[1].poly.copy()?);
        return Ok((if p.is_zero() { [u, zero(), unit] } else { [u, unit, zero()] }, evidence));
    }
    let frame = Frame::new(&[p, q], tolerance)?;
    let (model, evidence) = frame.finish(gcd::gcd(&frame.scaled[0], &frame.scaled[1], tolerance)?)?;
    let part = |index: usize| model.factors[index].poly.copy();
    Ok(([part(2)?, part(0)?, part(1)?], evidence))
}

pub(crate) fn squarefree<'c>(f: &Poly<'c>, tolerance: Tolerance, method: Method) -> Result<Product<'c>> {
    if f.is_zero() {
        return Ok(Product::zero(f.space, tolerance));
    }
    let frame = Frame::new(&[f], tolerance)?;
    Product::new(frame.finish(squarefree::squarefree(&frame.scaled[0], tolerance, method)?)?)
}

fn linear_factors<'c>(f: &Poly<'c>, tolerance: Tolerance) -> Result<(Model<'c>, Evidence)> {
    if f.space.variables > 1 {
        return Err(fault!(InvalidArgument, "roots and partial fractions need a polynomial in one variable"));
    }
    let frame = Frame::new(&[f], tolerance)?;
    let model = roots::split(squarefree::squarefree(&frame.scaled[0], tolerance, Method::Auto)?)?;
    frame.finish(model.measured(&[&frame.scaled[0]], tolerance)?)
}

/// The root of a linear factor.
pub(crate) fn root_of(factor: &Poly) -> Wide {
    (-factor.coefficient(Monomial::ONE) / factor.lead().1).rounded()
}

/// By rising real part, and then by rising imaginary part.
fn compare(a: Wide, b: Wide) -> core::cmp::Ordering {
    a.narrow().re.total_cmp(&b.narrow().re).then(a.narrow().im.total_cmp(&b.narrow().im))
}

/// The factors are linear, in the order of their roots.
pub(crate) fn roots<'c>(f: &Poly<'c>, tolerance: Tolerance) -> Result<Product<'c>> {
    if f.is_zero() {
        return Err(fault!(InvalidArgument, "every number is a root of zero"));
    }
    let mut product = Product::new(linear_factors(f, tolerance)?)?;
    product.factors.sort_unstable_by(|a, b| compare(root_of(&a.0), root_of(&b.0)));
    Ok(product)
}

pub(crate) fn cancel<'c>(n: &Poly<'c>, d: &Poly<'c>, tolerance: Tolerance) -> Result<Product<'c>> {
    if d.is_zero() {
        return Err(ZERO_DENOMINATOR);
    } else if n.is_zero() {
        return Ok(Product::zero(n.space, tolerance));
    }
    let frame = Frame::new(&[n, d], tolerance)?;
    Product::new(frame.finish(fraction::cancel(&frame.scaled[0], &frame.scaled[1], tolerance)?)?)
}

/// The polynomial part, and the fractions in the order of their poles.
pub(crate) fn apart<'c>(
    n: &Poly<'c>,
    d: &Poly<'c>,
    tolerance: Tolerance,
) -> Result<(Poly<'c>, Buf<'c, Part>, Evidence)> {
    if d.is_zero() {
        return Err(ZERO_DENOMINATOR);
    }
    let (poles, mut evidence) = linear_factors(d, tolerance)?;
    let (whole, mut parts, error) = fraction::apart(n, &poles)?;
    if error.is_nan() || error > tolerance.size {
        return Err(fault!(Undecided, "the residues are so large that in doubles their sum misses the tolerance"));
    }
    evidence.backward_error = error.max(evidence.backward_error);
    parts.sort_unstable_by(|a, b| compare(a.pole, b.pole).then(a.power.cmp(&b.power)));
    Ok((whole, parts, evidence))
}
