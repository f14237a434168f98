//! The roots of square-free factors, by Aberth's iteration (1973) from Bini's starting points (1996).

use super::model::Model;
use super::monomial::FloatRing;
use super::number::{Complex, Precise, modulus, reciprocal};
use super::poly::FloatPoly;
use crate::context::{Buf, Core};
use crate::error::Result;

const SWEEPS: usize = 200;

/// x - `root`.
pub(super) fn linear(space: FloatRing<'_>, root: Precise) -> Result<FloatPoly<'_>> {
    FloatPoly::from_dense(space, &[-root, Precise::ONE])
}

/// The value and the derivative at `z`, from the highest coefficient.
pub(super) fn horner<'a>(values: impl Iterator<Item = &'a Precise>, z: Precise) -> (Precise, Precise) {
    values.fold((Precise::ZERO, Precise::ZERO), |(value, slope), &next| (value * z + next, slope * z + value))
}

/// f'/f at `z`, or none at a root. Outside the unit circle the reverse of f is used, which cannot overflow.
fn logarithmic_derivative(values: &[Precise], z: Precise) -> Option<Complex> {
    let inside = z.abs() <= 1.0;
    let point = if inside { z } else { Precise::ONE / z };
    let (value, slope) = if inside { horner(values.iter().rev(), point) } else { horner(values.iter(), point) };
    let ratio = slope / value;
    let ratio = if inside { ratio } else { point * (Precise::real((values.len() - 1) as f64) - point * ratio) };
    ratio.is_finite().then(|| ratio.narrow())
}

/// Points on a circle for each edge of the Newton polygon. Neither end of `values` is zero.
fn start(core: &Core, values: &[Precise], roots: &mut Buf<Precise>) -> Result<()> {
    let height = |k: usize| libm::log2(values[k].abs());
    let mut from = 0;
    while from + 1 < values.len() {
        core.poll()?;
        let slope = |to: &usize| (height(*to) - height(from)) / (to - from) as f64;
        let to = (from + 1..values.len()).max_by(|a, b| slope(a).total_cmp(&slope(b))).unwrap_or(from + 1);
        for k in 0..to - from {
            let turns = (k as f64 + 0.3) / (to - from) as f64 + 0.381_966 * from as f64;
            roots.push(Precise::polar(libm::exp2(-slope(&to)), turns))?;
        }
        from = to;
    }
    Ok(())
}

/// Every root, or none if the iteration does not settle.
pub(super) fn simple_roots<'c>(f: &FloatPoly<'c>) -> Result<Option<Buf<'c, Precise>>> {
    let (core, all) = (f.space.core, f.to_dense()?);
    if !f.is_finite() || f.lead().1.is_zero() {
        return Ok(None);
    }
    let values = &all[all.iter().take_while(|value| value.is_zero()).count()..];
    let mut roots = Buf::new(core);
    start(core, values, &mut roots)?;
    // The last relative correction of each root.
    let mut moves = Buf::filled(core, roots.len(), 1.0)?;
    for _ in 0..SWEEPS {
        for index in 0..roots.len() {
            if moves[index] <= 1e-18 {
                continue;
            }
            core.poll()?;
            let z = roots[index];
            let others = roots.iter().enumerate().filter(|other| other.0 != index);
            let repulsion: Complex = others.map(|(_, &other)| reciprocal((z - other).narrow())).sum();
            let step = logarithmic_derivative(values, z).map(|ratio| reciprocal(ratio - repulsion)).unwrap_or_default();
            roots[index] = z - step.into();
            moves[index] = modulus(step) / z.abs();
        }
        if !moves.iter().any(|&size| size > 1e-18) {
            break;
        }
    }
    if !moves.iter().all(|&size| size <= 1e-8) {
        return Ok(None);
    }
    roots.iter_mut().for_each(|root| *root = without_dust(*root));
    if f.is_real() {
        pair_conjugates(core, &mut roots)?;
    }
    roots.resize(all.len() - 1, Precise::ZERO)?;
    leja_order(core, &mut roots)?;
    Ok(Some(roots))
}

/// Drops a part that lies far below the last place of the other.
fn without_dust(z: Precise) -> Precise {
    let (Complex { re, im }, dust) = (z.narrow(), 1e-24 * z.abs());
    match (re.abs() < dust, im.abs() < dust) {
        (true, _) => z - z.real_part(),
        (_, true) => z.real_part(),
        _ => z,
    }
}

/// Makes each root real, or the exact conjugate of another, whichever is nearer.
fn pair_conjugates(core: &Core, mut roots: &mut [Precise]) -> Result<()> {
    while let Some(&z) = roots.first() {
        core.poll()?;
        let distance = |k: &usize| (roots[*k] - z.conj()).abs();
        let partner = (0..roots.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        if partner == 0 {
            roots[0] = z.real_part();
        } else {
            roots.swap(1, partner);
            roots[1] = z.conj();
        }
        roots = &mut roots[1 + partner.min(1)..];
    }
    Ok(())
}

/// Puts each root as far as can be from those before it, so that the partial products stay small (Reichel 1990).
fn leja_order(core: &Core, roots: &mut [Precise]) -> Result<()> {
    let mut scores = Buf::filled(core, roots.len(), 0.0)?;
    for done in 1..roots.len() {
        core.poll()?;
        let last = roots[done - 1].narrow();
        (done..roots.len()).for_each(|k| scores[k] += libm::log(modulus(roots[k].narrow() - last)));
        let best = (done..roots.len()).max_by(|&a, &b| f64::total_cmp(&scores[a], &scores[b])).unwrap_or(done);
        roots.swap(done, best);
        scores.swap(done, best);
    }
    Ok(())
}

/// The same product, with each shared factor split into monic linear ones.
pub(super) fn split<'c>(mut model: Model<'c>) -> Result<Model<'c>> {
    (1..model.factors.len()).for_each(|index| model.normalise(index, model.factors[index].poly.terms.len() - 1));
    let mut split = Model::new(model.factors[0].poly.copy()?, None)?;
    for factor in model.shared() {
        let roots = simple_roots(&factor.poly)?.ok_or(fault!(Undecided, "the search for roots did not converge"))?;
        roots.iter().try_for_each(|&root| split.push(linear(factor.poly.space, root)?, factor.powers))?;
    }
    Ok(split)
}
