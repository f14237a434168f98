//! The modular method: solve images of a problem over finite fields, discard the unlucky ones, bring the rest back,
//! and let the caller certify the answer.
//!
//! [`solve`] is the one loop. [`ByPrimes`] maps integers to fields of prime order, and [`ByExtension`] maps a finite field
//! to one that is large enough.

mod combine;
mod extensions;
mod lift;
mod residues;
mod tree;

use crate::context::{Buf, Core};
use crate::error::{Fault, Result};
use crate::ring::{Attempt, Column, Effort, Image, Outcome, Reduce, Solver, Verdict};

pub(crate) use crate::structure::rings::field_bits;
pub(crate) use extensions::ByExtension;
pub(crate) use lift::Lift;
pub(crate) use residues::{ByPrimes, of_residues};
pub(crate) use tree::Tree;

/// The failures in a row, or the fresh starts, after which we give up. Each is rare, and the fields grow with them.
const ATTEMPTS: u32 = 40;

pub(crate) const UNLUCKY: Fault = fault!(Undecided, "every random point was unlucky; try another seed");

/// As [`Solver`], with the tags of the luckiest images so far, or none.
pub(crate) type Guided<'a> =
    &'a (dyn for<'w> Fn(Attempt<'w, '_>, Buf<'w, Column<'w>>, &[u64]) -> Result<Outcome<'w>> + Sync);

pub(crate) struct Problem<'a> {
    pub solver: Guided<'a>,
    /// The first [`Effort::bits`] and [`Effort::ample`].
    pub field_bits: [u32; 2],
    /// For a solver that may give a wrong image by chance: a guess at the bits that fix the answer, and a bound.
    pub answer_bits: Option<[usize; 2]>,
}

/// What the luckiest images so far have in common.
struct Luckiest<'c> {
    /// The rank, and then the count of coefficients: one that vanishes modulo a prime may be missing.
    luck: (i64, usize),
    tags: Buf<'c, u64>,
    lens: Buf<'c, usize>,
}

fn judge<'c>(core: &'c Core, best: &mut Option<Luckiest<'c>>, image: &Image) -> Result<Verdict> {
    let lens = image.parts.iter().map(|part| part.len);
    let luck = (image.rank, lens.clone().sum());
    if let Some(best) = best.as_ref().filter(|best| best.luck >= luck) {
        let is_alike = best.luck == luck && *best.tags == *image.tags && lens.eq(best.lens.iter().copied());
        return Ok(if is_alike { Verdict::Add } else { Verdict::Discard });
    }
    *best = Some(Luckiest { luck, tags: Buf::from_slice(core, &image.tags)?, lens: Buf::collect(core, lens.map(Ok))? });
    Ok(Verdict::Replace)
}

/// Gathers images until `certify`, which gets their tags, has the answer. False if an image settles the question.
///
/// It ends. Only finitely many primes are unfit or unlucky, so a solver that is never wrong comes to images enough
/// for its answer. A wrong image spoils all that it is combined with, so otherwise the work starts again when it
/// outgrows the guess, which then doubles. Failures, and fresh starts at the bound, are counted.
pub(crate) fn solve<'c, R: Reduce<'c> + ?Sized>(
    core: &'c Core,
    source: &mut R,
    problem: Problem,
    certify: &mut dyn FnMut(&mut R, &[u64]) -> Result<bool>,
) -> Result<bool> {
    let (mut random, mut best, mut sizes) = (core.random(), None, problem.answer_bits);
    let (mut failures, mut starts, mut images) = (0, 0, 0);
    while failures.max(starts) < ATTEMPTS {
        let [bits, ample] = problem.field_bits;
        let (bits, ample) = (bits + 6 * (failures / 2).min(10), ample + 6 * failures.min(10));
        let effort = Effort { bits, ample, failures, seed: random.word() };
        let known = Buf::from_slice(core, best.as_ref().map_or(&[], |best: &Luckiest| &best.tags))?;
        let (mut is_settled, mut has_news, known) = (false, false, &*known);
        let solver: Solver = &|attempt, inputs| (problem.solver)(attempt, inputs, known);
        source.attempt(solver, effort, &mut |outcome| {
            match outcome {
                Outcome::Unfit => {}
                Outcome::Unlucky => failures += 1,
                Outcome::Settled => is_settled = true,
                Outcome::Solved(image) => {
                    let verdict = judge(core, &mut best, image)?;
                    (failures, images) = (failures.min(ATTEMPTS / 4), images + 1);
                    has_news |= verdict != Verdict::Discard;
                    return Ok(verdict);
                }
            }
            Ok(Verdict::Discard)
        })?;
        if is_settled {
            return Ok(false);
        }
        if let Some(best) = best.as_ref().filter(|_| has_news)
            && certify(source, &best.tags)?
        {
            return Ok(true);
        }
        if let Some([guess, bound]) = sizes.as_mut().filter(|[guess, _]| images >= source.images_for(*guess)) {
            if images >= source.images_for(*bound) {
                (failures, starts) = (failures + 1, starts + 1);
            }
            (*guess, best, images) = (guess.saturating_mul(2).min(*bound), None, 0);
        }
    }
    Err(UNLUCKY)
}
