//! Complete factoring over a finite field, and what follows from it: roots, irreducibility and order.

mod distinct;
mod equal;
mod frobenius;
mod irreducibles;
pub(crate) mod order;
mod small;
#[cfg(test)]
mod tests;

use core::ops::ControlFlow;

use super::squarefree;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Factor, Factored};
use crate::structure::squarefree::Squarefree;

pub(crate) use irreducibles::{Irreducibles, Roots, ZERO};
#[cfg(feature = "alloc")]
pub(crate) use {distinct::each_degree, equal::linear_part};

/// The product of all the irreducible factors of one degree.
pub(crate) struct DegreePart<'c> {
    pub poly: Dense<'c>,
    pub degree: usize,
}

fn check(field: Field, f: &Dense) -> Result<()> {
    field.require_field()?;
    if f.is_zero() { Err(ZERO) } else { Ok(()) }
}

/// Sorts by multiplicity if asked, then by degree, then by the coefficients from the highest down.
fn sorted<'c>(
    field: Field<'c, '_>,
    list: Buf<'c, Factor<Dense<'c>>>,
    by_count: bool,
) -> Result<Buf<'c, Factor<Dense<'c>>>> {
    let mut list = list;
    let mut keys = Buf::collect(field.core, list.iter().map(|factor| field.digits(factor.poly.all())))?;
    let is_less = |list: &[Factor<Dense>], keys: &[Buf<u64>], i: usize, j: usize| {
        let rank = |at: usize| (if by_count { list[at].multiplicity } else { 0 }, keys[at].len());
        rank(i).cmp(&rank(j)).then_with(|| keys[i].iter().rev().cmp(keys[j].iter().rev())).is_lt()
    };
    // Shell's sort, which needs no stack and little flash.
    let mut gap = list.len();
    while gap > 1 {
        gap = (gap * 5 / 11).max(1);
        for mut at in gap..list.len() {
            while at >= gap && is_less(&list, &keys, at, at - gap) {
                list.swap(at, at - gap);
                keys.swap(at, at - gap);
                at -= gap;
            }
        }
    }
    Ok(list)
}

/// The monic irreducible factors, by multiplicity, then degree, then coefficients from the highest down.
pub(crate) fn factor<'c>(field: Field<'c, '_>, f: &Dense<'c>) -> Result<Factored<'c, Dense<'c>>> {
    check(field, f)?;
    field.or_lean(|field| {
        let Factored { unit, factors: layers } = squarefree::auto(field, f)?;
        let (mut factors, mut random) = (Buf::new(field.core), field.core.random());
        for Factor { poly, multiplicity } in layers {
            distinct::each_degree(field, &poly, &mut |part, degree, image| {
                let mut keep = |poly| factors.push(Factor { poly, multiplicity });
                equal::each_factor(field, (part, degree, image), &mut random, &mut keep).map(ControlFlow::Continue)
            })?;
        }
        Ok(Factored { unit, factors: sorted(field, factors, true)? })
    })
}

/// The distinct irreducible factors of f, multiplied together by degree, rising. Repeats count once.
pub(crate) fn distinct_degrees<'c>(field: Field<'c, '_>, f: &Dense<'c>) -> Result<Buf<'c, DegreePart<'c>>> {
    check(field, f)?;
    field.or_lean(|field| degree_parts(field, &squarefree::radical(&field, &squarefree::auto(field, f)?.factors)?))
}

/// As [`distinct_degrees`], for a monic, square-free f.
pub(crate) fn degree_parts<'c>(field: Field<'c, '_>, f: &Dense) -> Result<Buf<'c, DegreePart<'c>>> {
    let mut parts = Buf::new(field.core);
    let mut keep = |poly, degree, _: &Dense| parts.push(DegreePart { poly, degree }).map(ControlFlow::Continue);
    distinct::each_degree(field, f, &mut keep).map(|()| parts)
}

/// Hands on the factors of one part.
#[cfg(feature = "alloc")]
pub(crate) fn equal_degrees<'c>(
    field: Field<'c, '_>,
    DegreePart { poly, degree }: DegreePart<'c>,
    sink: &mut dyn FnMut(Dense<'c>) -> Result<()>,
) -> Result<()> {
    if degree == 1
        && let Some(roots) = small::roots(field, &poly)?
    {
        let x = field.monomial(1)?;
        return roots.iter().try_for_each(|&root| sink(field.sub(&x, &field.of_digits(&[root])?)?));
    }
    let is_needed = (2..poly.degree()).contains(&degree);
    let image = if is_needed { frobenius::image(&crate::dense::Modulo::new(field, &poly)?)? } else { field.zero() };
    equal::each_factor(field, (poly, degree, &image), &mut field.core.random(), sink)
}

/// The roots in the field, as constants with their multiplicities, rising by their digits.
pub(crate) fn roots<'c>(field: Field<'c, '_>, f: &Dense<'c>) -> Result<Buf<'c, Factor<Dense<'c>>>> {
    check(field, f)?;
    field.or_lean(|field| {
        let (mut roots, mut random) = (Buf::new(field.core), field.core.random());
        for Factor { poly, multiplicity } in squarefree::auto(field, f)?.factors {
            let linear = equal::linear_part(field, &poly)?;
            if let Some(found) = small::roots(field, &linear)? {
                for &root in found.iter() {
                    roots.push(Factor { poly: field.of_digits(&[root])?, multiplicity })?;
                }
            } else if !linear.is_constant() {
                let mut keep =
                    |factor: Dense| roots.push(Factor { poly: field.neg(&field.poly(factor.at(0))?)?, multiplicity });
                equal::each_factor(field, (linear, 1, &poly), &mut random, &mut keep)?;
            }
        }
        sorted(field, roots, false)
    })
}

/// The roots of a monic f as a vector, in no order, if it has as many distinct ones as its degree.
#[cfg(feature = "alloc")]
pub(crate) fn split<'c>(field: Field<'c, '_>, f: &Dense<'c>) -> Result<Option<Dense<'c>>> {
    let (mut roots, mut count, mut random) = (field.zeros(f.degree())?, 0, field.core.random());
    if f.degree() <= 1 {
        field.kernel.sub(roots.all_mut(), f.part(0..f.degree()));
        return Ok(Some(roots));
    }
    let Some(pieces) = equal::if_split(field, f, &mut random)? else { return Ok(None) };
    for piece in pieces.into_iter().filter(|piece| !piece.is_constant()) {
        if let Some(found) = small::roots(field, &piece)? {
            field.kernel.write(field.core, roots.part_mut(count..count + found.len()), &found)?;
            count += found.len();
            continue;
        }
        equal::each_factor(field, (piece, 1, f), &mut random, &mut |factor| {
            field.kernel.sub(roots.part_mut(count..count + 1), factor.at(0));
            count += 1;
            Ok(())
        })?;
    }
    Ok(Some(roots))
}

/// Constants are not irreducible.
pub(crate) fn is_irreducible<'c>(field: Field<'c, '_>, f: &Dense<'c>) -> Result<bool> {
    if !field.is_squarefree(f)? {
        return Ok(false);
    }
    field.or_lean(|field| {
        let mut least = None;
        distinct::each_degree(field, &field.monic(f)?, &mut |_, degree, _| {
            least = Some(degree);
            Ok(ControlFlow::Break(()))
        })?;
        Ok(least == Some(f.degree()))
    })
}
