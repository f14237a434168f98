//! The modular method for dense polynomials over Z.

use super::IntPoly;
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::dense::Field;
use crate::error::Result;
use crate::modular::{self, ByPrimes, Lift, Problem};
use crate::ring::{Dense, Image, Outcome};

/// An image with these parts and no tags.
pub(crate) fn solved<'w, const N: usize>(core: &'w Core, rank: usize, parts: [Dense<'w>; N]) -> Result<Outcome<'w>> {
    Ok(Outcome::Solved(Image { rank: rank as i64, tags: Buf::new(core), parts: Buf::collect(core, parts.map(Ok))? }))
}

/// Solves the problem for inputs reduced modulo a prime that keeps their degrees.
pub(super) type ModPrime<'a> = &'a (dyn for<'w> Fn(Field<'w, '_>, &[Dense<'w>]) -> Result<Outcome<'w>> + Sync);

/// Adds primes until `finish`, which gets the tags, has lifted and certified an answer. None if an image settles the
/// question. No input is zero.
pub(super) fn solve<'c, T, const N: usize>(
    core: &'c Core,
    inputs: [&IntPoly; N],
    solver: ModPrime,
    mut finish: impl FnMut(&mut Lift<'c>, &[u64]) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let (inputs, mut answer) = (inputs.map(IntPoly::terms), None);
    let problem = Problem {
        solver: &|attempt, images, _| {
            let field = Field::new(attempt.core, attempt.kernel);
            if images.iter().any(|image| field.is_zero(image.lead())) {
                Ok(Outcome::Unfit)
            } else {
                solver(field, &images)
            }
        },
        field_bits: [0; 2],
        answer_bits: None,
    };
    modular::solve(core, &mut ByPrimes::new(core, &inputs), problem, &mut |source, tags| {
        answer = finish(&mut source.kept, tags)?;
        Ok(answer.is_some())
    })?;
    Ok(answer)
}

/// Whether remainders of whole numbers now promise a gcd sooner than more primes do. They cost a few long products for
/// each coefficient, while the degrees of the two cofactors have a small sum. Primes go first, in case the answer is short.
pub(super) fn favours_remainders(lift: &Lift, inputs: &[&IntPoly], cofactor_degrees: usize) -> bool {
    if lift.primes.len() < 2 || cofactor_degrees > 7 || inputs.iter().any(|a| a.len() > 64) {
        return false;
    }
    let bits = inputs.iter().map(|a| a.bits()).max().unwrap_or(0);
    (1536..=2048 * lift.primes.len()).contains(&bits)
}

/// The primitive multiple of a monic part, whose leading coefficient is known to divide `multiple`. It is congruent
/// to a multiple of the part, and has the same degree, modulo every prime that `multiple` lacks.
pub(super) fn primitive<'c>(
    core: &'c Core,
    lift: &mut Lift<'c>,
    part: usize,
    multiple: &Int,
) -> Result<Option<IntPoly<'c>>> {
    // Either way can need the fewer primes.
    let mut found = if lift.exceeds(multiple)? { lift.scaled(part, multiple)? } else { None };
    if found.is_none() && !multiple.is_unit() {
        found = lift.fraction(part)?.map(|(numerators, _)| numerators);
    }
    let Some(found) = found.map(IntPoly::new).filter(|found| found.len() == lift.len(part)) else { return Ok(None) };
    let is_kept = !lift.shares_factor(found.lead())?;
    let found = found.primitive(core)?;
    Ok((is_kept && multiple.divide_exact(core, found.lead())?.is_some()).then_some(found))
}
