//! The modular method for dense polynomials (Encarnación 1995).
//!
//! Modulo a prime the field becomes a ring, which is taken for a field until an inversion fails. That happens for only
//! finitely many primes. Where none fails, an answer maps to the answer over each residue field, so it proves what an
//! image over one of those would.

use super::{Algebraic, AlgebraicPoly};
use crate::context::Buf;
use crate::dense::Field;
use crate::error::{Result, Status};
use crate::field::extension::{Base, Quotient};
use crate::modular::{self, ByPrimes, Lift, Problem};
use crate::rational::IntPoly;
use crate::ring::{Dense, Image, Outcome, Span};

/// Solves the problem for the images of the numerators, whose leading coefficients are not zero.
pub(super) type ModPrime<'a> = &'a (dyn for<'w> Fn(Field<'w, '_>, &[Dense<'w>]) -> Result<Outcome<'w>> + Sync);

/// The residues that one element of a ring over the prime field takes, with their padding.
fn stride(prime: Field, ring: Field) -> usize {
    ring.kernel.shape().bits / prime.kernel.shape().bits
}

/// The `len` elements of a ring over the prime field, whose residues start each run of `step` of these.
pub(super) fn elements<'w>(
    prime: Field,
    ring: Field<'w, '_>,
    residues: Span,
    step: usize,
    len: usize,
) -> Result<Dense<'w>> {
    let (mut out, stride) = (ring.zeros(len)?, stride(prime, ring));
    out.len *= stride;
    for j in 0..ring.kernel.shape().degree {
        ring.core.poll()?;
        prime.kernel.copy_strided(out.part_mut(j..usize::MAX), stride, residues.skip(j), step);
    }
    Ok(Dense { len, ..out })
}

/// The inverse of [`elements`], into the residues from the `first` on.
pub(super) fn put_residues(prime: Field, ring: Field, (out, first): (&mut Dense, usize), step: usize, a: &Dense) {
    let stride = stride(prime, ring);
    let residues = Span { words: &a.words, start: 0, len: a.len * stride };
    for j in 0..ring.kernel.shape().degree {
        prime.kernel.copy_strided(out.part_mut(first + j..usize::MAX), step, residues.skip(j), stride);
    }
}

/// The monic polynomial and its multiple by `lead`, of which either may be the sooner lifted.
pub(super) fn both_scalings<'w>(ring: Field<'w, '_>, monic: Dense<'w>, lead: Span) -> Result<[Dense<'w>; 2]> {
    Ok([ring.scale(monic.all(), lead)?, monic])
}

impl<'c> Algebraic<'c, '_> {
    /// Adds primes until `finish`, which gets the tags, has lifted and certified an answer. None if an image settles the
    /// question. No input is zero.
    pub(super) fn solve<T>(
        self,
        inputs: &[&AlgebraicPoly],
        solver: ModPrime,
        mut finish: impl FnMut(&mut Lift<'c>, &[u64]) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let mut answer = None;
        self.gather(inputs, solver, &mut |lift, tags| {
            answer = finish(lift, tags)?;
            Ok(answer.is_some())
        })?;
        Ok(answer)
    }

    fn gather(
        self,
        inputs: &[&AlgebraicPoly],
        solver: ModPrime,
        certify: &mut dyn FnMut(&mut Lift<'c>, &[u64]) -> Result<bool>,
    ) -> Result<()> {
        let (core, n) = (self.core, self.field.degree());
        let numerators = inputs.iter().map(|input| input.terms());
        let all = Buf::collect(core, [self.field.modulus.terms()].into_iter().chain(numerators).map(Ok))?;
        let problem = Problem {
            solver: &|attempt, images, _| {
                let (core, prime) = (attempt.core, Field::new(attempt.core, attempt.kernel));
                let kernel = Quotient::new(core, Base::Borrowed(attempt.kernel), images[0].all())?;
                let ring = Field::new(core, &kernel);
                let inputs =
                    images[1..].iter().map(|image| elements(prime, ring, image.all(), n, image.len.div_ceil(n)));
                let inputs = Buf::collect(core, inputs)?;
                if inputs.iter().any(|input| ring.is_zero(input.lead())) {
                    return Ok(Outcome::Unfit);
                }
                match solver(ring, &inputs) {
                    Ok(Outcome::Solved(image)) => {
                        let parts = image.parts.iter().map(|part| {
                            let mut residues = prime.zeros(part.len * n)?;
                            put_residues(prime, ring, (&mut residues, 0), n, part);
                            Ok(residues)
                        });
                        Ok(Outcome::Solved(Image { parts: Buf::collect(core, parts)?, ..image }))
                    }
                    Err(fault) if fault.is(Status::ZeroDivisor) => Ok(Outcome::Unfit),
                    other => other,
                }
            },
            field_bits: [0; 2],
            answer_bits: None,
        };
        let certify = &mut |source: &mut ByPrimes<'_, 'c>, tags: &[u64]| certify(&mut source.kept, tags);
        modular::solve(core, &mut ByPrimes::new(core, &all), problem, certify).map(drop)
    }

    /// The polynomial that this part seems to be the image of.
    pub(super) fn lifted(self, lift: &mut Lift<'c>, part: usize) -> Result<Option<AlgebraicPoly<'c>>> {
        lift.fraction(part)?.map(|(numerators, scale)| self.over(IntPoly::new(numerators), &scale)).transpose()
    }

    /// A multiple of the polynomial with this index, of those that have [`both_scalings`], with the degree of its image.
    pub(super) fn lifted_multiple(self, lift: &mut Lift<'c>, index: usize) -> Result<Option<AlgebraicPoly<'c>>> {
        let found =
            self.lifted(lift, 2 * index + 1)?.map_or_else(|| self.lifted(lift, 2 * index), |it| Ok(Some(it)))?;
        Ok(found.filter(|found| found.terms().len().next_multiple_of(self.field.degree()) == lift.len(2 * index)))
    }
}
