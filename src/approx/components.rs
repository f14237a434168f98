//! From a basis of closed forms to the factors themselves.
//!
//! A line meets f = 0 in as many points as its degree. The residue of a closed form is the same at all the points of one
//! factor, so the residues sort the points by factor, and show which combination of the forms belongs to each.

use super::limits::VARIABLES;
use super::monomial::FloatRing;
use super::number::{Complex, Precise, modulus, reciprocal};
use super::poly::FloatPoly;
use super::roots::all_roots;
use super::ruppert::Forms;
use crate::context::{Buf, Core};
use crate::error::Result;

/// A line may pass near a crossing, where the residues are poor, so the best of several is taken.
const LINES: usize = 10;

type Vector<'c> = Buf<'c, Complex>;

/// A point of f = 0.
pub(super) struct Point<'c> {
    /// Of each form.
    residues: Vector<'c>,
    /// Greater where noise moves them less.
    weight: f64,
}

fn value_at(f: &FloatPoly, point: &[Complex; VARIABLES]) -> Result<Complex> {
    f.space.core.poll()?;
    let term = |&(monomial, value): &(_, Precise)| {
        f.space.exponents(monomial).zip(point).fold(value.narrow(), |product, (power, x)| product * x.powu(power))
    };
    Ok(f.terms.iter().map(term).sum())
}

/// The points of each of some random lines.
pub(super) fn lines<'c>(f: &FloatPoly<'c>, forms: &Forms<'_, 'c>) -> Result<Buf<'c, Buf<'c, Point<'c>>>> {
    let (core, len) = (f.space.core, f.total_degree() as usize + 1);
    let (mut random, mut lines) = (core.random(), Buf::new(core));
    let turn = |count: usize| Precise::polar(1.0, (count % len) as f64 / len as f64).narrow();
    for line in 0..LINES {
        let (direction, size) = (super::direction(&mut random), 1.0 / f64::from(1 << (line % 3)));
        let base: [_; VARIABLES] = core::array::from_fn(|_| Precise::polar(size, super::uniform(&mut random)).narrow());
        let at = |t: Complex| core::array::from_fn(|k| base[k] + t * direction[k]);
        let values = Buf::collect(core, (0..len).map(|k| value_at(f, &at(turn(k)))))?;
        let coefficient = |power| (0..len).map(|k| values[k] * turn(k * power).conj()).sum::<Complex>().into();
        let restricted = Buf::collect(core, (0..len).map(|power| core.poll().map(|()| coefficient(power))))?;
        let restricted = FloatPoly::from_dense(FloatRing::new(core, 1)?, &restricted)?;
        if !restricted.is_finite() || restricted.lead().1.is_zero() {
            continue;
        }
        let numerators = Buf::collect(core, forms.basis.iter().map(|form| forms.along(form, &direction)))?;
        let (slope, mut points) = (f.derivative(&direction)?, Buf::new(core));
        for root in all_roots(&restricted, true)?.0.iter() {
            let point = at(root.narrow());
            let (slope, far) = (value_at(&slope, &point)?, point[..f.space.variables].iter().map(|&x| modulus(x)));
            let residues = Buf::collect(core, numerators.iter().map(|g| Ok(value_at(g, &point)? * reciprocal(slope))))?;
            let steepness = modulus(slope) / libm::pow(far.fold(1.0, f64::max), len as f64 - 2.0);
            points.push(Point { residues, weight: steepness * steepness + f64::MIN_POSITIVE })?;
        }
        if points.iter().all(|point| point.residues.iter().all(|residue| residue.is_finite())) {
            lines.push(points)?;
        }
    }
    Ok(lines)
}

fn distance(a: &[Complex], b: impl Iterator<Item = Complex>) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).norm_sqr()).sum()
}

/// The points of one line, sorted by factor.
struct Sorting<'c> {
    /// For each factor, its residues and its degree.
    groups: Buf<'c, (Vector<'c>, u32)>,
    /// The square of the ratio of the widest group to the narrowest gap between two.
    blur: f64,
}

/// Each group grows from the point that is furthest from those before it (Gonzalez 1985).
fn sort<'c>(core: &'c Core, points: &[Point], count: usize) -> Result<Sorting<'c>> {
    let (mut nearest, mut gap) = (Buf::filled(core, points.len(), (f64::MAX, 0))?, 0.0);
    let furthest = |nearest: &[(f64, usize)]| (0..nearest.len()).max_by(|&a, &b| nearest[a].0.total_cmp(&nearest[b].0));
    for group in 0..count {
        core.poll()?;
        let seed = furthest(&nearest).unwrap_or(0);
        gap = nearest[seed].0;
        for (entry, point) in nearest.iter_mut().zip(points) {
            let apart = distance(&points[seed].residues[..count], point.residues.iter().copied());
            if apart < entry.0 {
                *entry = (apart, group);
            }
        }
    }
    let mean = |group: usize| {
        let members = points.iter().zip(nearest.iter()).filter(|(_, entry)| entry.1 == group).map(|(point, _)| point);
        let weight: f64 = members.clone().map(|point| point.weight).sum();
        let residue = |k: usize| Ok(members.clone().map(|point| point.residues[k] * (point.weight / weight)).sum());
        Ok((Buf::collect(core, (0..count).map(residue))?, members.clone().count() as u32))
    };
    let blur = nearest[furthest(&nearest).unwrap_or(0)].0 / gap;
    Ok(Sorting { groups: Buf::collect(core, (0..count).map(mean))?, blur })
}

/// For each group, the combination of forms whose residue is 1 there and 0 at the others, by Gauss and Jordan's
/// elimination on columns.
fn dual<'c>(core: &'c Core, groups: &[(Vector, u32)], basis: &[Vector]) -> Result<Buf<'c, Vector<'c>>> {
    let count = groups.len();
    let column = |k: usize| Buf::collect(core, basis[k].iter().copied().chain(groups.iter().map(|g| g.0[k])).map(Ok));
    let (mut columns, len) = (Buf::collect(core, (0..count).map(column))?, basis[0].len());
    for done in 0..count {
        core.poll()?;
        let size = |k: &usize| columns[*k][len + done].l1_norm();
        let pivot = (done..count).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(done);
        columns.swap(done, pivot);
        let inverse = reciprocal(columns[done][len + done]);
        let pivot = Buf::collect(core, columns[done].iter().map(|entry| Ok(entry * inverse)))?;
        for column in columns.iter_mut() {
            let share = column[len + done];
            column.iter_mut().zip(pivot.iter()).for_each(|(entry, other)| *entry -= share * other);
        }
        columns[done] = pivot;
    }
    columns.iter_mut().for_each(|column| column.truncate(len));
    Ok(columns)
}

/// This many factors, if the residues on some line fall into as many groups. Those of a real f are real or conjugate.
pub(super) fn factors<'c>(
    f: &FloatPoly<'c>,
    forms: &Forms<'_, 'c>,
    lines: &[Buf<Point>],
    count: usize,
) -> Result<Option<Buf<'c, FloatPoly<'c>>>> {
    let core = f.space.core;
    let sortings = Buf::collect(core, lines.iter().map(|points| sort(core, points, count)))?;
    let sharp = sortings.iter().filter(|sorting| sorting.blur < 0.25);
    let Some(Sorting { groups, .. }) = sharp.min_by(|a, b| a.blur.total_cmp(&b.blur)) else { return Ok(None) };
    let mut factors = Buf::<FloatPoly>::new(core);
    for (index, mut form) in dual(core, groups, &forms.basis)?.into_iter().enumerate() {
        let apart = |k: &usize| distance(&groups[index].0, groups[*k].0.iter().map(Complex::conj));
        let mirror = (0..count).min_by(|a, b| apart(a).total_cmp(&apart(b))).filter(|_| f.is_real());
        if let Some(mirror) = mirror.filter(|&mirror| mirror < index) {
            let mut factor = factors[mirror].copy()?;
            factor.update(|_, value| value.conj());
            factors.push(factor)?;
            continue;
        } else if mirror == Some(index) {
            form.iter_mut().for_each(|value| value.im = 0.0);
        }
        let Some(factor) = forms.factor(&form, groups[index].1)? else { return Ok(None) };
        factors.push(factor)?;
    }
    Ok(Some(factors))
}
