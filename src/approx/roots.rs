//! The roots of square-free factors, in an order and with a symmetry that products of them keep.

use super::aberth;
use super::monomial::FloatRing;
use super::number::{Complex, Precise};
use super::poly::FloatPoly;
use super::values::Values;
use crate::context::{Buf, Core};
use crate::error::Result;

/// x - `root`.
pub(super) fn linear(space: FloatRing<'_>, root: Precise) -> Result<FloatPoly<'_>> {
    FloatPoly::from_dense(space, &[-root, Precise::ONE])
}

/// Every root in doubles or in double-double, and whether they came to rest. The leading coefficient is not zero.
pub(super) fn all_roots<'c>(f: &FloatPoly<'c>, in_doubles: bool) -> Result<(Buf<'c, Precise>, bool)> {
    let all = f.to_dense()?;
    let values = Values::new(f.space.core, &all[all.iter().take_while(|value| value.is_zero()).count()..], None)?;
    let (mut roots, rests) = match in_doubles {
        true => (aberth::rough(&values)?.try_map(|z| Ok(z.into()))?, true),
        false => aberth::fine(&values)?,
    };
    roots.resize(all.len() - 1, Precise::ZERO)?;
    Ok((roots, rests))
}

/// Every root, or none if the iteration does not settle.
pub(super) fn simple_roots<'c>(f: &FloatPoly<'c>) -> Result<Option<Buf<'c, Precise>>> {
    if !f.is_finite() || f.lead().1.is_zero() {
        return Ok(None);
    }
    let (mut roots, true) = all_roots(f, false)? else { return Ok(None) };
    roots.iter_mut().for_each(|root| *root = root.without_dust(1e-24 * root.abs()));
    if f.is_real() {
        pair_conjugates(f.space.core, &mut roots)?;
    }
    leja_order(f.space.core, &mut roots)?;
    Ok(Some(roots))
}

/// Makes each root real, or the exact conjugate of another, whichever is nearer.
fn pair_conjugates(core: &Core, mut roots: &mut [Precise]) -> Result<()> {
    while let Some(&z) = roots.first() {
        core.poll()?;
        let distances = roots.iter().map(|other| other.distance_from(z.conj()).l1_norm());
        let partner = distances.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |nearest| nearest.0);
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

/// The binary logarithm of a modulus, to within 0.05, in a few instructions.
fn height(z: Complex) -> f64 {
    let square = z.norm_sqr();
    let (size, share) = if square.is_normal() { (square, 0.5) } else { (z.l1_norm(), 1.0) };
    share * (size.to_bits() as i64 as f64 / (1u64 << 52) as f64 - 1023.0)
}

/// Puts each root as far as can be from those before it, so that the partial products stay small (Reichel 1990).
pub(super) fn leja_order(core: &Core, roots: &mut [Precise]) -> Result<()> {
    let mut scores = Buf::filled(core, roots.len(), 0.0)?;
    for done in 1..roots.len() {
        core.poll()?;
        let last = roots[done - 1];
        (done..roots.len()).for_each(|k| scores[k] += height(roots[k].distance_from(last)));
        let best = (done..roots.len()).max_by(|&a, &b| f64::total_cmp(&scores[a], &scores[b])).unwrap_or(done);
        roots.swap(done, best);
        scores.swap(done, best);
    }
    Ok(())
}
