//! The modular method for sparse polynomials. An image keeps the terms of its inputs, and its tags name those of its parts.

use super::evaluate::{Trial, joint_degrees};
use super::grid::is_dense;
use crate::arith::int::Int;
use crate::context::{Buf, Core, Random};
use crate::dense::Field;
use crate::error::Result;
use crate::modular::{self, Guided, Problem};
use crate::ring::{Coefficients, Dense, Image, Outcome};
use crate::sparse::{FiniteColumns, Layout, Space, Sparse, largest};

/// The answer over one field.
pub(super) struct Found<'c> {
    /// An unlucky prime or point has a lower rank than a lucky one.
    pub rank: i64,
    /// What the parts mean. All lucky images have the same.
    pub tags: Buf<'c, u64>,
    /// Monic polynomials.
    pub parts: Buf<'c, Sparse<'c>>,
    /// What was interpolated to get them, if its monomials can spare later primes the search.
    pub support: Option<Sparse<'c>>,
}

impl<'c> Found<'c> {
    pub fn new(core: &'c Core, rank: i64) -> Self {
        Self { rank, tags: Buf::new(core), parts: Buf::new(core), support: None }
    }
}

/// The monomials of a polynomial.
#[derive(Clone, Copy)]
pub(super) struct Monomials<'a> {
    pub layout: Layout,
    pub keys: &'a [u64],
}

/// What the luckiest primes so far have found.
#[derive(Clone, Copy)]
pub(super) struct Known<'a> {
    pub tags: &'a [u64],
    pub support: Monomials<'a>,
}

/// An image's tags are the problem's own, and then the monomials of its support and of each part. Each list comes behind
/// its length.
fn write_monomials(tags: &mut Buf<u64>, a: &Sparse) -> Result<()> {
    tags.extend_from_slice(&[a.keys.len() as u64, a.layout.mask() >> 1]).and_then(|()| tags.extend_from_slice(&a.keys))
}

fn read_tags(vars: usize, tags: &[u64]) -> (&[u64], impl Iterator<Item = Monomials<'_>>) {
    let (own, mut rest) = tags.split_first().map_or((tags, tags), |(&len, rest)| rest.split_at(len as usize));
    let next = move || {
        let [len, largest, more @ ..] = rest else { return None };
        let keys;
        (keys, rest) = more.split_at(*len as usize);
        Some(Monomials { layout: Layout::new(vars, *largest), keys })
    };
    (own, core::iter::from_fn(next))
}

/// Solves a problem for images of the inputs that keep all their terms. None means bad luck.
pub(super) type InField<'a> =
    &'a (dyn for<'w> Fn(&mut Trial<'_, 'w>, &[&Sparse<'w>]) -> Result<Option<Found<'w>>> + Sync);

/// Says whether normal parts with these tags are the answer, and keeps it if so.
pub(super) type Certify<'a, 'c> = &'a mut dyn FnMut(&[u64], Buf<'c, Sparse<'c>>) -> Result<bool>;

/// Over Z, a guess at a multiple of the leading coefficient of the parts with these tags.
pub(super) type Lead<'a> = &'a dyn Fn(&[u64]) -> &'a Int<'a>;

/// The fields that suit these inputs, as in [`Problem::field_bits`].
pub(super) fn field_bits(space: Space, inputs: &[&Sparse]) -> Result<[u32; 2]> {
    let degrees = joint_degrees(space, inputs)?;
    let bits = largest(&degrees[1..]).max(2).ilog2().min(50);
    let bits = bits + u32::from(bits < 4);
    if is_dense(space, inputs)? {
        // A grid needs a point for each exponent of a factor, and replaces those that are unlucky.
        return Ok([bits; 2]);
    }
    // A walk must meet no unlucky point, and the monomials of each coefficient must have distinct values.
    let terms = inputs.iter().take(2).map(|a| a.len() as u64).max().unwrap_or(0);
    Ok([bits + 2, (bits.max(4) + 6).max((16 * terms / (degrees[0] + 1)).max(1).ilog2())])
}

/// A property of univariate images of full degree.
pub(super) type Test<'a> = &'a (dyn for<'w> Fn(Field<'w, '_>, &[Dense<'w>]) -> Result<bool> + Sync);

/// Whether images in a tiny field pass a test that needs only one point. That spares a small problem the making of a field
/// that has points enough to interpolate, and a long image costs far less than it would there.
pub(super) fn pass_in_tiny_field(space: Space, inputs: &[&Sparse], test: Test) -> Result<bool> {
    let p = space.characteristic();
    let sizes: &[u32] = match p {
        2..256 if inputs[0].degree(0) >= 512 => &[1, 3],
        5..512 if space.ring.fixed_bits() == Some(32) && p.ilog2() < field_bits(space, inputs)?[1] => &[1],
        _ => return Ok(false),
    };
    let problem: InField = &|trial, inputs| {
        let mut found = Found::new(trial.space.core, 0);
        if let Some((_, images)) = trial.some_images(inputs, 0)? {
            found.tags.push(test(trial.field, &images)?.into())?;
        }
        Ok(Some(found))
    };
    for &bits in sizes {
        let mut passes = false;
        solve_in(space, [bits; 2], inputs, (problem, None), &mut |tags, _| {
            passes = tags == [1];
            Ok(true)
        })?;
        if passes {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Solves the problem in fields that have points enough, until an answer is certified. Each part divides the product of
/// the inputs.
pub(super) fn solve<'c>(
    space: Space<'c, '_>,
    inputs: &[&Sparse],
    problem: InField,
    certify: Certify<'_, 'c>,
) -> Result<()> {
    solve_in(space, field_bits(space, inputs)?, inputs, (problem, None), certify)
}

/// As [`solve`], in fields of these sizes at first.
pub(super) fn solve_in<'c>(
    space: Space<'c, '_>,
    field_bits: [u32; 2],
    inputs: &[&Sparse],
    (problem, lead): (InField, Option<Lead>),
    certify: Certify<'_, 'c>,
) -> Result<()> {
    let (core, vars, has_primes) = (space.core, space.vars, space.ring.fixed_bits().is_none());
    let solver: Guided = &|attempt, columns, known| {
        let (core, ring, mut images) = (attempt.core, FiniteColumns(attempt.kernel), Buf::new(attempt.core));
        for (a, column) in inputs.iter().zip(columns) {
            if has_primes && ring.support(core, &column)?.len() < a.len() {
                return Ok(Outcome::Unfit);
            }
            images.push(Sparse::new(a.layout, Buf::from_slice(core, &a.keys)?, column))?;
        }
        let (space, (tags, mut lists)) = (Space { core, ring: &ring, vars }, read_tags(vars, known));
        let mut trial = Trial {
            space,
            field: Field::new(core, attempt.kernel),
            random: &mut Random::new(attempt.effort.seed),
            failures: attempt.effort.failures,
            known: lists.next().filter(|support| !support.keys.is_empty()).map(|support| Known { tags, support }),
        };
        let Some(found) = problem(&mut trial, &Buf::collect(core, images.iter().map(Ok))?)? else {
            return Ok(Outcome::Unlucky);
        };
        let (mut tags, mut parts) = (Buf::from_slice(core, &[found.tags.len() as u64])?, Buf::new(core));
        tags.extend_from_slice(&found.tags)?;
        write_monomials(&mut tags, &found.support.filter(|_| has_primes).unwrap_or_else(|| space.zero()))?;
        for part in found.parts {
            write_monomials(&mut tags, &part)?;
            parts.push(part.column)?;
        }
        Ok(Outcome::Solved(Image { rank: found.rank, tags, parts }))
    };
    // A factor's coefficients pass those of the whole by less than a bit for each degree (Gelfond 1960).
    let (mut longest, mut height) = (0, 64usize);
    for a in inputs.iter().filter(|_| has_primes) {
        let (bits, degrees) = (space.ring.bits(&a.column), space.degrees(a)?);
        let degree =
            degrees.iter().fold(0usize, |sum, &more| sum.saturating_add(more.try_into().unwrap_or(usize::MAX)));
        (longest, height) = (longest.max(bits), height.saturating_add(degree).saturating_add(bits + 32));
    }
    let answer_bits = Some([2 * longest + 128, height.saturating_mul(2)]);
    space.ring.with_reduction(core, &Buf::collect(core, inputs.iter().map(|a| Ok(&a.column)))?, &mut |source| {
        let solved = modular::solve(core, source, Problem { solver, field_bits, answer_bits }, &mut |source, tags| {
            let ((own, lists), mut parts, one) = (read_tags(vars, tags), Buf::new(core), Int::ONE);
            for Monomials { layout, keys } in lists.skip(1) {
                let Some(column) = source.candidate(parts.len(), lead.map_or(&one, |lead| lead(own)))? else {
                    return Ok(false);
                };
                let part = space.without_zeros(Sparse::new(layout, Buf::from_slice(core, keys)?, column))?;
                if part.is_zero() {
                    return Ok(false);
                }
                parts.push(if has_primes { space.normalize(&part)?.1 } else { part })?;
            }
            certify(own, parts)
        });
        solved.map(drop)
    })
}
