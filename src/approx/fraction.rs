//! Fractions: cancelling near-common factors, and residues at repeated poles.

use super::gcd::gcd;
use super::model::Model;
use super::monomial::Monomial;
use super::number::Precise;
use super::poly::FloatPoly;
use super::refine::Fitting;
use super::scaling::in_range;
use super::squarefree::{InexactAlgorithm, squarefree};
use super::tolerance::Tolerance;
use crate::context::Buf;
use crate::error::Result;

/// Two constant cofactors, the gcd, and the square-free factors of what is left of each operand.
///
/// The cofactors of a gcd are less accurate than the data, so their structure is sought at wider tolerances
/// first. Refining everything at once against the operands decides.
pub(super) fn cancel<'c>(n: &FloatPoly<'c>, d: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Model<'c>> {
    let (triplet, problem) = (gcd(n, d, tolerance)?, Fitting { targets: &[n, d], tolerance });
    let assemble = |inner: Option<Tolerance>| {
        let mut model = Model::new(FloatPoly::one(n.space)?, Some(FloatPoly::one(n.space)?))?;
        model.push(triplet.shared()[0].poly.copy()?, [1, 1])?;
        for (side, powers) in [[1, 0], [0, 1]].into_iter().enumerate() {
            let mut cofactor = triplet.factors[side].poly.copy()?;
            cofactor.trim();
            match inner {
                _ if cofactor.is_constant() => model.factors[side].poly = cofactor,
                None => model.push(cofactor, powers)?,
                Some(inner) => {
                    let mut parts = squarefree(&cofactor, inner, InexactAlgorithm::Auto)?.factors.into_iter();
                    parts.next().into_iter().for_each(|unit| model.factors[side].poly = unit.poly);
                    parts.try_for_each(|part| model.push(part.poly, powers.map(|power| power * part.powers[0])))?;
                }
            }
        }
        Ok(model)
    };
    let growths: &[f64] = if triplet.shared()[0].poly.is_constant() { &[1.0] } else { &[1e6, 1e4, 1e2, 1.0, 1e-2] };
    for size in growths.iter().map(|growth| growth * tolerance.size).filter(|&size| size <= tolerance.size.max(1e-2)) {
        if let Some(model) = problem.confirm(assemble(Some(Tolerance { size, ..tolerance }))?)? {
            return Ok(model);
        }
    }
    assemble(None)?.measured(problem.targets, tolerance)
}

/// `residue` over the power of x - `pole`.
pub(super) struct PoleTerm {
    pub residue: Precise,
    pub pole: Precise,
    pub power: u32,
}

/// The polynomial part and the partial fractions of `n` over a product of linear factors, in doubles, and the
/// relative distance from `n` to the numerator that they add up to.
pub(super) fn apart<'c>(n: &FloatPoly<'c>, poles: &Model<'c>) -> Result<(FloatPoly<'c>, Buf<'c, PoleTerm>, f64)> {
    let (space, d) = (n.space, poles.product(0, None)?);
    let whole = quotient(n, &d)?;
    let mut rest = n.minus(&whole.times(&d)?)?;
    let (mut parts, real) = (Buf::new(space.core), n.is_real() && poles.factors[0].poly.is_real());
    let pole_of = |index: usize| -poles.shared()[index].poly.coefficient(Monomial::ONE);
    let power_of = |index: usize| poles.shared()[index].powers[0];
    let count = poles.shared().len();
    let mirror = |index| (0..count).find(|&k| pole_of(k) == pole_of(index).conj() && power_of(k) == power_of(index));
    let mirrors = Buf::collect(space.core, (0..count).map(|index| space.core.poll().map(|()| mirror(index))))?;
    let real = real && mirrors.iter().all(Option::is_some);
    for index in 0..count {
        // Conjugate poles share one computation, so that their residues are conjugate to the bit.
        let source = mirrors[index].filter(|_| real).map_or(index, |other| other.min(index));
        let mut series = taylor(n, pole_of(source), power_of(source) as usize)?;
        series.iter_mut().for_each(|value| *value = *value / d.lead().1);
        for other in (0..count).filter(|&other| other != source) {
            space.core.poll()?;
            let inverse = Precise::ONE / (pole_of(source) - pole_of(other));
            for _ in 0..power_of(other) {
                series.iter_mut().fold(Precise::ZERO, |before, value| {
                    *value = (*value - before) * inverse;
                    *value
                });
            }
        }
        let (pole, mut others) = (pole_of(index), d.copy()?);
        for (power, &value) in (1..).zip(series.iter().rev()) {
            space.core.poll()?;
            let value = if source == index { value } else { value.conj() };
            let residue = in_range(if real && pole.is_real() { value.real_part() } else { value })?;
            others = others.deflate(pole)?;
            rest = rest.minus(&FloatPoly::term(space, Monomial::ONE, residue)?.times(&others)?)?;
            if !residue.is_zero() {
                parts.push(PoleTerm { residue, pole, power })?;
            }
        }
    }
    Ok((whole, parts, if n.is_zero() { 0.0 } else { rest.norm() / n.norm() }))
}

/// The quotient of long division, rounded. Where `d` is real but for dust, so is the quotient of a real `n`.
fn quotient<'c>(n: &FloatPoly<'c>, d: &FloatPoly<'c>) -> Result<FloatPoly<'c>> {
    let (mut rest, divisor) = (n.to_dense()?, d.to_dense()?);
    let dust = 1e-24 * d.norm();
    let real = n.is_real() && divisor.iter().all(|value| value.narrow().im.abs() <= dust);
    let mut values = Buf::filled(n.space.core, (rest.len() + 1).saturating_sub(divisor.len()), Precise::ZERO)?;
    for k in (0..values.len()).rev() {
        n.space.core.poll()?;
        let value = rest[k + divisor.len() - 1] / d.lead().1;
        rest[k..].iter_mut().zip(divisor.iter()).for_each(|(a, &b)| *a = *a - value * b);
        values[k] = in_range(if real { value.real_part() } else { value })?;
    }
    let mut quotient = FloatPoly::from_dense(n.space, &values)?;
    quotient.trim();
    Ok(quotient)
}

/// The first `count` Taylor coefficients at `z`.
fn taylor<'c>(f: &FloatPoly<'c>, z: Precise, count: usize) -> Result<Buf<'c, Precise>> {
    let mut values = f.to_dense()?;
    for done in 0..count {
        f.space.core.poll()?;
        (done + 1..values.len()).rev().for_each(|k| values[k - 1] = values[k - 1] + values[k] * z);
    }
    values.resize(count, Precise::ZERO)?;
    Ok(values)
}
