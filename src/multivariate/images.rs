//! The modular method for sparse polynomials. An image keeps the terms of its inputs, and its tags name those of its parts.

use super::evaluate::{Trial, joint_degrees};
use crate::context::{Buf, Random};
use crate::dense::Field;
use crate::error::Result;
use crate::modular::{self, Problem};
use crate::ring::{Coefficients, Image, Outcome, Solver};
use crate::sparse::{FiniteColumns, Layout, Space, Sparse, largest};

/// The answer over one field.
pub(super) struct Found<'c> {
    /// An unlucky prime or point has a lower rank than a lucky one.
    pub rank: i64,
    /// What the parts mean. All lucky images have the same.
    pub tags: Buf<'c, u64>,
    /// Monic polynomials.
    pub parts: Buf<'c, Sparse<'c>>,
}

/// Solves a problem for images of the inputs that keep all their terms. None means bad luck.
pub(super) type InField<'a> =
    &'a (dyn for<'w> Fn(&mut Trial<'_, 'w>, &[&Sparse<'w>]) -> Result<Option<Found<'w>>> + Sync);

/// Says whether normal parts with these tags are the answer, and keeps it if so.
pub(super) type Certify<'a, 'c> = &'a mut dyn FnMut(&[u64], Buf<'c, Sparse<'c>>) -> Result<bool>;

/// Solves the problem in fields with many more points than any degree, until an answer is certified. Each part divides
/// the product of the inputs.
pub(super) fn solve<'c>(
    space: Space<'c, '_>,
    inputs: &[&Sparse],
    problem: InField,
    certify: Certify<'_, 'c>,
) -> Result<()> {
    let degree = largest(&joint_degrees(space, inputs)?);
    solve_in(space, (degree.max(1).ilog2() + 7).clamp(12, 56), inputs, problem, certify)
}

/// As [`solve`], in fields of at least 2^`field_bits` elements.
pub(super) fn solve_in<'c>(
    space: Space<'c, '_>,
    field_bits: u32,
    inputs: &[&Sparse],
    problem: InField,
    certify: Certify<'_, 'c>,
) -> Result<()> {
    let (core, vars) = (space.core, space.vars);
    let solver: Solver = &|attempt, columns| {
        let (core, ring, mut images) = (attempt.core, FiniteColumns(attempt.kernel), Buf::new(attempt.core));
        for (a, column) in inputs.iter().zip(columns) {
            if ring.support(core, &column)?.len() < a.len() {
                return Ok(Outcome::Unfit);
            }
            images.push(Sparse::new(a.layout, Buf::from_slice(core, &a.keys)?, column))?;
        }
        let mut trial = Trial {
            space: Space { core, ring: &ring, vars },
            field: Field::new(core, attempt.kernel),
            random: &mut Random::new(attempt.effort.seed),
            failures: attempt.effort.failures,
        };
        let Some(found) = problem(&mut trial, &Buf::collect(core, images.iter().map(Ok))?)? else {
            return Ok(Outcome::Unlucky);
        };
        // The problem's own tags, and then the keys of each part. Each list comes behind its length.
        let (mut tags, mut parts) = (Buf::from_slice(core, &[found.tags.len() as u64])?, Buf::new(core));
        tags.extend_from_slice(&found.tags)?;
        for Sparse { layout, keys, column, .. } in found.parts {
            tags.extend_from_slice(&[keys.len() as u64, layout.mask() >> 1])?;
            tags.extend_from_slice(&keys)?;
            parts.push(column)?;
        }
        Ok(Outcome::Solved(Image { rank: found.rank, tags, parts }))
    };
    // A factor's coefficients pass those of the whole by less than a bit for each degree (Gelfond 1960).
    let (mut longest, mut height) = (0, 64usize);
    for a in inputs.iter().filter(|_| space.ring.fixed_bits().is_none()) {
        let (bits, degrees) = (space.ring.bits(&a.column), space.degrees(a)?);
        let degree =
            degrees.iter().fold(0usize, |sum, &more| sum.saturating_add(more.try_into().unwrap_or(usize::MAX)));
        (longest, height) = (longest.max(bits), height.saturating_add(degree).saturating_add(bits + 32));
    }
    let answer_bits = Some([2 * longest + 128, height.saturating_mul(2)]);
    space.ring.with_reduction(core, &Buf::collect(core, inputs.iter().map(|a| Ok(&a.column)))?, &mut |source| {
        let solved = modular::solve(core, source, Problem { solver, field_bits, answer_bits }, &mut |source, tags| {
            let ((own, mut rest), mut parts) = (tags[1..].split_at(tags[0] as usize), Buf::new(core));
            while let [len, largest, more @ ..] = rest {
                let Some(column) = source.candidate(parts.len())? else { return Ok(false) };
                let keys = Buf::from_slice(core, &more[..*len as usize])?;
                let part = space.without_zeros(Sparse::new(Layout::new(vars, *largest), keys, column))?;
                if part.is_zero() {
                    return Ok(false);
                }
                parts.push(space.normalize(&part)?.1)?;
                rest = &more[*len as usize..];
            }
            certify(own, parts)
        });
        solved.map(drop)
    })
}
