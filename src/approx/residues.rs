//! Partial fractions: the residues at repeated poles.

use super::kernels::norm;
use super::model::Model;
use super::monomial::Monomial;
use super::number::{Complex, Precise};
use super::poly::FloatPoly;
use super::scaling::{OUT_OF_RANGE, in_range};
use super::tolerance::Tolerance;
use super::values::taylor;
use crate::context::Buf;
use crate::error::Result;

/// `residue` over the power of x - `pole`.
pub(super) struct PoleTerm {
    pub residue: Precise,
    pub pole: Precise,
    pub power: u32,
}

/// A polynomial part and partial fractions, in doubles.
pub(super) struct Sum<'c> {
    pub whole: FloatPoly<'c>,
    pub parts: Buf<'c, PoleTerm>,
    /// The relative distance from the numerator to the one that they add up to.
    pub error: f64,
}

/// `n` over a product of linear factors.
pub(super) fn apart<'c>(n: &FloatPoly<'c>, poles: &Model<'c>, tolerance: Tolerance) -> Result<Sum<'c>> {
    let sizes =
        poles.shared().iter().map(|f| (libm::log2(f.poly.coefficient(Monomial::ONE).abs()), f64::from(f.powers[0])));
    let sizes = sizes.filter(|pole| pole.0.is_finite());
    let count = sizes.clone().map(|pole| pole.1).sum::<f64>().max(1.0);
    // The logarithms of the units of the middle, the least and the greatest pole.
    let own = sizes.clone().map(|(size, power)| power * size).sum::<f64>() / count;
    let units = [own, sizes.clone().fold(own, |a, b| a.min(b.0)), sizes.fold(own, |a, b| a.max(b.0))];
    let mut found = residues(n, poles, 1e-28)?;
    let allowed = units.map(|unit| tolerance.size.max(2.0 * distance(n, &found.2, unit)));
    // What the rounding of the operands accounts for is dust, unless the sum needs it.
    let rounding = (2.0 * f64::EPSILON * poles.condition.max(1.0)).min(tolerance.size);
    let typed = (tolerance.each && 0.1 * tolerance.size > rounding).then_some(0.1 * tolerance.size);
    for noise in typed.into_iter().chain([rounding, 2.0 * f64::EPSILON]) {
        let dusted = residues(n, poles, noise)?;
        if units.iter().zip(allowed).all(|(&unit, allowed)| distance(n, &dusted.2, unit) <= allowed) {
            found = dusted;
            break;
        }
    }
    let (whole, parts, rest) = found;
    let plain = if n.is_zero() { 0.0 } else { rest.norm() / n.norm() };
    let error = if plain <= tolerance.size { plain } else { distance(n, &rest, own) };
    if error.is_finite() { Ok(Sum { whole, parts, error }) } else { Err(OUT_OF_RANGE) }
}

/// The norm of `rest` over that of `n`, once the variable is measured in the unit with this logarithm.
fn distance(n: &FloatPoly, rest: &FloatPoly, unit: f64) -> f64 {
    let height = |&(at, value): &(Monomial, Precise)| libm::log2(value.abs()) + unit * f64::from(n.space.total(at));
    let top = n.terms.iter().map(height).fold(f64::MIN, f64::max);
    let [above, below] = [rest, n].map(|f| norm(f.terms.iter().map(|term| libm::exp2(height(term) - top))));
    if n.is_zero() { 0.0 } else { above / below }
}

/// The polynomial part, the fractions, and what they leave of `n`. A part of a residue is zero if relative errors of `noise`
/// in `n` and in the poles account for it.
fn residues<'c>(
    n: &FloatPoly<'c>,
    poles: &Model<'c>,
    noise: f64,
) -> Result<(FloatPoly<'c>, Buf<'c, PoleTerm>, FloatPoly<'c>)> {
    let (space, core, d) = (n.space, n.space.core, poles.product(0, None)?);
    let (values, whole) = (n.to_dense()?, quotient(n, &d, noise)?);
    let sizes = Buf::collect(core, values.iter().map(|value| Ok(value.abs())))?;
    let mut rest = n.minus(&whole.times(&d)?)?.to_dense()?;
    rest.resize(rest.len().max(d.total_degree() as usize), Precise::ZERO)?;
    let (mut parts, real) = (Buf::new(core), n.is_real() && poles.factors[0].poly.is_real());
    let pole_of = |index: usize| -poles.shared()[index].poly.coefficient(Monomial::ONE);
    let power_of = |index: usize| poles.shared()[index].powers[0];
    let count = poles.shared().len();
    let mirror = |index| (0..count).find(|&k| pole_of(k) == pole_of(index).conj() && power_of(k) == power_of(index));
    let mirrors = Buf::collect(core, (0..count).map(|index| core.poll().map(|()| mirror(index))))?;
    let real = real && mirrors.iter().all(Option::is_some);
    for index in 0..count {
        // Conjugate poles share one computation, so that their residues are conjugate to the bit.
        let source = mirrors[index].filter(|_| real).map_or(index, |other| other.min(index));
        let (centre, len) = (pole_of(source), power_of(source) as usize);
        // `bounds` follows `series` with moduli alone, and `loss` is how much the errors of the poles grow in it.
        let (mut series, mut bounds) = (taylor(core, &values, centre, len)?, taylor(core, &sizes, centre.abs(), len)?);
        let mut loss = values.len() as f64;
        series.iter_mut().for_each(|value| *value = *value / d.lead().1);
        bounds.iter_mut().for_each(|bound| *bound /= d.lead().1.abs());
        for other in (0..count).filter(|&other| other != source) {
            core.poll()?;
            let inverse = Precise::ONE / (centre - pole_of(other));
            loss += f64::from(power_of(other)) * (centre.abs() + pole_of(other).abs()) * inverse.abs();
            for _ in 0..power_of(other) {
                let mut before = (Precise::ZERO, 0.0);
                for (value, bound) in series.iter_mut().zip(bounds.iter_mut()) {
                    before = ((*value - before.0) * inverse, (*bound + before.1) * inverse.abs());
                    (*value, *bound) = before;
                }
            }
        }
        let (pole, mut others) = (pole_of(index), d.copy()?);
        for (power, (&value, bound)) in (1..).zip(series.iter().zip(bounds.iter()).rev()) {
            core.poll()?;
            let value = if source == index { value } else { value.conj() };
            let residue = in_range(if real && pole.is_real() { value.real_part() } else { value })?;
            let residue = dusted(residue, noise * loss * bound);
            others = others.deflate(pole)?;
            rest.iter_mut().zip(others.terms.iter()).for_each(|(rest, term)| *rest = *rest - residue * term.1);
            if !residue.is_zero() {
                parts.push(PoleTerm { residue, pole, power })?;
            }
        }
    }
    Ok((whole, parts, FloatPoly::from_dense(space, &rest)?))
}

/// A double without its parts below `dust`.
fn dusted(value: Precise, dust: f64) -> Precise {
    let [re, im] = value.parts().map(|part| if part.abs() < dust { 0.0 } else { part });
    Complex::new(re, im).into()
}

/// The quotient of long division, rounded. Where `d` is real but for dust, so is the quotient of a real `n`.
fn quotient<'c>(n: &FloatPoly<'c>, d: &FloatPoly<'c>, noise: f64) -> Result<FloatPoly<'c>> {
    let (core, mut rest, divisor) = (n.space.core, n.to_dense()?, d.to_dense()?);
    let dust = 1e-24 * d.norm();
    let real = n.is_real() && divisor.iter().all(|value| value.narrow().im.abs() <= dust);
    let mut values = Buf::filled(core, (rest.len() + 1).saturating_sub(divisor.len()), Precise::ZERO)?;
    let mut bounds = Buf::collect(core, rest.iter().map(|value| Ok(value.abs())))?;
    for k in (0..values.len()).rev() {
        core.poll()?;
        let top = k + divisor.len() - 1;
        let (value, dust) = (rest[top] / d.lead().1, noise * bounds[top] / d.lead().1.abs());
        rest[k..].iter_mut().zip(divisor.iter()).for_each(|(a, &b)| *a = *a - value * b);
        bounds[k..].iter_mut().zip(divisor.iter()).for_each(|(bound, b)| *bound += value.abs() * b.abs());
        values[k] = dusted(in_range(if real { value.real_part() } else { value })?, dust);
    }
    let mut quotient = FloatPoly::from_dense(n.space, &values)?;
    quotient.trim();
    Ok(quotient)
}
