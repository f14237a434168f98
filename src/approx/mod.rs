//! Inexact coefficients: approximate gcds, square-free factors (Zeng and Dayton 2004), roots and irreducible factors.
//!
//! A search proposes a structure, `refine` fits it to the operands and judges it, and `scaling` rounds it to doubles and
//! computes the evidence from those. `solve` joins the three, and `brackets` does so for each bracket of a product. This
//! file deals with zero, and lays out the answers.

mod aberth;
mod brackets;
mod clusters;
mod components;
mod discs;
mod evidence;
mod fraction;
mod gcd;
mod irreducible;
mod kernels;
mod limits;
mod linear;
mod matrix;
mod model;
mod monomial;
mod multiple;
mod number;
mod poly;
mod refine;
mod residues;
mod rivals;
mod roots;
mod ruppert;
mod scaling;
mod solve;
mod squarefree;
mod sylvester;
mod tolerance;
mod values;

use core::cmp::Ordering;

use crate::context::{Buf, Random};
use crate::error::{Fault, Result};

use brackets::Pieces;
pub(crate) use brackets::{Bracket, Operand};
pub use evidence::Evidence;
pub(crate) use monomial::{Degrees, FloatRing, Monomial};
pub(crate) use number::Precise;
pub(crate) use poly::FloatPoly;
pub(crate) use scaling::OUT_OF_RANGE;
use solve::{Depth, Solved};
pub use squarefree::InexactAlgorithm;
pub use tolerance::Tolerance;

const ZERO_DENOMINATOR: Fault = fault!(DivisionByZero, "the denominator is zero");
const SEVERAL: Fault = fault!(InvalidArgument, "roots, plots and partial fractions need a polynomial in one variable");
const ALL_ROOTS: Fault = fault!(InvalidArgument, "every number is a root of zero");

/// A number in [0, 1).
fn uniform(random: &mut Random) -> f64 {
    (random.word() >> 11) as f64 / (1u64 << 53) as f64
}

/// A direction that is far from every axis.
fn direction(random: &mut Random) -> [f64; limits::VARIABLES] {
    core::array::from_fn(|_| {
        let size = 0.5 + 0.5 * uniform(random);
        if random.below(2) == 0 { size } else { -size }
    })
}

/// What every answer is made of.
pub(crate) struct Fit<'c, P = FloatPoly<'c>> {
    pub head: P,
    pub items: Buf<'c, FitItem<P>>,
    pub evidence: Evidence,
}

/// A polynomial of an answer, its power, the root or residue that goes with it, and the radius of a root's disc.
#[derive(Debug)]
pub(crate) struct FitItem<P> {
    pub poly: P,
    pub power: i64,
    pub number: [f64; 2],
    pub radius: f64,
}

impl<P> FitItem<P> {
    fn new(poly: P, power: i64) -> Self {
        Self { poly, power, number: [0.0; 2], radius: 0.0 }
    }
}

impl<'c> Fit<'c> {
    fn zero(space: FloatRing<'c>, tolerance: Tolerance) -> Self {
        Self { head: FloatPoly::zero(space), items: Buf::new(space.core), evidence: Evidence::exact(tolerance) }
    }

    /// A unit times powers of factors: the first operand, over the second if there is one.
    fn product((model, evidence): Solved<'c>) -> Result<Self> {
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
                fit.items.insert(place, FitItem { radius: factor.radius, ..FitItem::new(factor.poly, power) })?;
            }
        }
        Ok(fit)
    }
}

/// The head is the gcd, and the items are the two cofactors.
pub(crate) fn gcd<'c>(p: Operand<'_, 'c>, q: Operand<'_, 'c>, tolerance: Tolerance) -> Result<Fit<'c>> {
    let (space, operands, p, q) = (p.whole.space, [p, q], p.whole, q.whole);
    let zero = || FloatPoly::zero(space);
    let fit = |[head, v, w]: [FloatPoly<'c>; 3], evidence| {
        Ok(Fit { head, items: Buf::collect(space.core, [v, w].map(|poly| Ok(FitItem::new(poly, 1))))?, evidence })
    };
    if p.is_zero() && q.is_zero() {
        return fit([zero(), zero(), zero()], Evidence::exact(tolerance));
    } else if p.is_zero() || q.is_zero() {
        let (model, evidence) = solve::monic(if p.is_zero() { q } else { p }, tolerance)?;
        let (unit, u) = (model.factors[0].poly.copy()?, model.factors[1].poly.copy()?);
        return fit(if p.is_zero() { [u, zero(), unit] } else { [u, unit, zero()] }, evidence);
    }
    let (model, evidence) = match Pieces::new(&operands, tolerance, InexactAlgorithm::Auto)? {
        Some(pieces) => pieces.gcd()?,
        None => solve::gcd(p, q, tolerance)?,
    };
    let part = |index: usize| model.factors[index].poly.copy();
    fit([part(2)?, part(0)?, part(1)?], evidence)
}

/// `f` is not zero.
fn take_apart<'c>(f: Operand<'_, 'c>, tolerance: Tolerance, depth: Depth) -> Result<Solved<'c>> {
    if depth == Depth::Linear && f.whole.space.variables > 1 {
        return Err(SEVERAL);
    }
    let method = if let Depth::Squarefree(method) = depth { method } else { InexactAlgorithm::Auto };
    match Pieces::new(&[f], tolerance, method)? {
        Some(pieces) => pieces.factors(depth),
        None => solve::factors(f.whole, tolerance, depth),
    }
}

pub(crate) fn squarefree<'c>(f: Operand<'_, 'c>, tolerance: Tolerance, method: InexactAlgorithm) -> Result<Fit<'c>> {
    if f.whole.is_zero() {
        return Ok(Fit::zero(f.whole.space, tolerance));
    }
    Fit::product(take_apart(f, tolerance, Depth::Squarefree(method))?)
}

/// By rising real part, and then by rising imaginary part.
fn compare(a: [f64; 2], b: [f64; 2]) -> Ordering {
    a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
}

/// By rising multiplicity, then degree, then coefficients from the leading one.
pub(crate) fn factor<'c>(f: Operand<'_, 'c>, tolerance: Tolerance) -> Result<Fit<'c>> {
    if f.whole.is_zero() {
        return Ok(Fit::zero(f.whole.space, tolerance));
    }
    let mut product = Fit::product(take_apart(f, tolerance, Depth::Irreducible)?)?;
    product.items.sort_unstable_by(|a, b| {
        let pairs = a.poly.terms.iter().rev().zip(b.poly.terms.iter().rev());
        let terms = pairs.map(|(a, b)| b.0.cmp(&a.0).then(compare(a.1.parts(), b.1.parts())));
        let [first, second] = [a, b].map(|item| (item.power, item.poly.total_degree()));
        terms.fold(first.cmp(&second), Ordering::then).then(a.poly.terms.len().cmp(&b.poly.terms.len()))
    });
    Ok(product)
}

/// The factors are linear, in the order of their roots, which are their numbers.
pub(crate) fn roots<'c>(f: Operand<'_, 'c>, tolerance: Tolerance) -> Result<Fit<'c>> {
    if f.whole.is_zero() {
        return Err(ALL_ROOTS);
    }
    let mut product = Fit::product(take_apart(f, tolerance, Depth::Linear)?)?;
    for FitItem { poly, number, .. } in product.items.iter_mut() {
        *number = (-poly.coefficient(Monomial::ONE) / poly.lead().1).parts();
    }
    product.items.sort_unstable_by(|a, b| compare(a.number, b.number));
    Ok(product)
}

pub(crate) fn cancel<'c>(n: Operand<'_, 'c>, d: Operand<'_, 'c>, tolerance: Tolerance) -> Result<Fit<'c>> {
    if d.whole.is_zero() {
        return Err(ZERO_DENOMINATOR);
    } else if n.whole.is_zero() {
        return Ok(Fit::zero(n.whole.space, tolerance));
    }
    Fit::product(match Pieces::new(&[n, d], tolerance, InexactAlgorithm::Auto)? {
        Some(pieces) => pieces.cancelled()?,
        None => solve::cancel(n.whole, d.whole, tolerance)?,
    })
}

/// A root in the plane, with its disc, and its multiplicities above and below the line of a fraction.
pub(crate) struct Mark {
    pub at: [f64; 2],
    pub radius: f64,
    pub powers: [u32; 2],
}

/// The roots of `n`, or the zeros and poles of n/d with those that cancel.
pub(crate) fn marks<'c>(n: Operand<'_, 'c>, d: Option<Operand<'_, 'c>>, tolerance: Tolerance) -> Result<Buf<'c, Mark>> {
    let mut marks = Buf::new(n.whole.space.core);
    let mut add = |(model, _): Solved, times: [u32; 2]| {
        for root in model.shared() {
            let at = (-root.poly.coefficient(Monomial::ONE) / root.poly.lead().1).parts();
            let powers = if model.operands == 2 { root.powers } else { times.map(|times| times * root.powers[0]) };
            let common = powers[0].min(powers[1]);
            for powers in
                [[common; 2], powers.map(|power| power - common)].into_iter().filter(|powers| *powers != [0; 2])
            {
                marks.push(Mark { at, radius: root.radius, powers })?;
            }
        }
        Ok(())
    };
    match d {
        _ if n.whole.space.variables > 1 => return Err(SEVERAL),
        None if n.whole.is_zero() => return Err(ALL_ROOTS),
        None => add(take_apart(n, tolerance, Depth::Linear)?, [1, 0])?,
        Some(d) if d.whole.is_zero() => return Err(ZERO_DENOMINATOR),
        Some(_) if n.whole.is_zero() => {}
        Some(d) => match Pieces::new(&[n, d], tolerance, InexactAlgorithm::Auto)? {
            Some(pieces) => add(pieces.factors(Depth::Linear)?, [1; 2])?,
            None => solve::cancel(n.whole, d.whole, tolerance)?.0.shared().iter().try_for_each(|factor| {
                // Only the gcd is not square-free.
                let roots = if factor.powers == [1; 2] { solve::factors } else { solve::parts };
                add(roots(&factor.poly, tolerance, Depth::Linear)?, factor.powers)
            })?,
        },
    }
    Ok(marks)
}

/// The polynomial part, and the fractions in the order of their poles.
pub(crate) fn apart<'c>(n: Operand<'_, 'c>, d: Operand<'_, 'c>, tolerance: Tolerance) -> Result<Fit<'c>> {
    if d.whole.is_zero() {
        return Err(ZERO_DENOMINATOR);
    }
    let (n, (poles, mut evidence)) = (n.whole, take_apart(d, tolerance, Depth::Linear)?);
    let residues::Sum { whole, mut parts, error } = residues::apart(n, &poles, tolerance)?;
    evidence.backward_error = error.max(evidence.backward_error);
    parts.sort_unstable_by(|a, b| compare(a.pole.parts(), b.pole.parts()).then(a.power.cmp(&b.power)));
    let items = parts.iter().map(|part| {
        let mut poly = roots::linear(n.space, part.pole)?;
        poly.trim();
        Ok(FitItem { number: part.residue.parts(), ..FitItem::new(poly, part.power.into()) })
    });
    Ok(Fit { head: whole, items: Buf::collect(n.space.core, items)?, evidence })
}
