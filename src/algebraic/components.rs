//! The modular method for algorithms that need a true field, as those in several variables do.
//!
//! Modulo a prime the modulus splits, and the ring with it, into finite fields. The problem is solved in each, and the
//! Chinese remainder theorem joins the answers. Both ways between the ring and its fields are one matrix.

use super::NumberField;
use super::modular::{elements, put_residues};
use crate::arith::int::Int;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::field::extension::{Base, Quotient};
use crate::modular::ByPrimes;
use crate::ring::{Attempt, Column, Dense, Effort, Factor, Image, Judge, Kernel, Outcome, Reduce, Solver};
use crate::structure::factor;

/// Up to this degree, primes that split completely are common enough to wait for.
const SPLITTING: usize = 3;

pub(super) struct ByComponents<'a, 'c> {
    pub field: &'a NumberField<'a>,
    /// Its inputs are the modulus, and then the numerators of each column.
    pub primes: ByPrimes<'a, 'c>,
}

/// Each run of n residues, times a square matrix.
fn mapped<'w>(prime: Field<'w, '_>, a: &Dense, matrix: &Dense, n: usize) -> Result<Dense<'w>> {
    let mut out = prime.zeros(a.len)?;
    for start in (0..a.len).step_by(n) {
        prime.core.pace(start / n)?;
        prime.kernel.add_rows(prime.core, out.part_mut(start..start + n), matrix.all(), a.part(start..start + n))?;
    }
    Ok(out)
}

/// The matrix that takes a residue modulo m to those modulo its factors, one after another, and the inverse.
fn matrices<'w>(prime: Field<'w, '_>, m: &Dense, factors: &[Factor<Dense<'w>>]) -> Result<[Dense<'w>; 2]> {
    let (n, mut first) = (m.degree(), 0);
    let (mut apart, mut together) = (prime.zeros(n * n)?, prime.zeros(n * n)?);
    let rows = |matrix: &mut Dense, mut row: Dense<'w>, modulus: &Dense, start: usize, count: usize| {
        (0..count).try_for_each(|index| {
            prime.kernel.copy(matrix.part_mut(start + index * n..start + index * n + row.len), row.all());
            prime.remainder(&prime.shifted(row.all(), 1)?, modulus).map(|next| row = next)
        })
    };
    for Factor { poly, .. } in factors {
        let others = prime.quotient(m, poly)?;
        let idempotent = prime.mul(&others, &prime.extended_gcd(&others, poly)?.s)?;
        rows(&mut apart, prime.one()?, poly, first, n)?;
        rows(&mut together, idempotent, m, first * n, poly.degree())?;
        first += poly.degree();
    }
    Ok([apart, together])
}

fn in_each_field<'w>(attempt: Attempt<'w, '_>, images: &[Column<'w>], solver: Solver) -> Result<Outcome<'w>> {
    let (core, prime, m) = (attempt.core, Field::new(attempt.core, attempt.kernel), &images[0]);
    let (n, factors) = (m.degree(), factor::factor(prime, m)?.factors);
    if factors.iter().any(|factor| factor.multiplicity > 1) || (n <= SPLITTING && factors.len() < n) {
        return Ok(Outcome::Unfit);
    }
    let [apart, together] = matrices(prime, m, &factors)?;
    let inputs = Buf::collect(core, images[1..].iter().map(|image| mapped(prime, image, &apart, n)))?;
    let (mut joined, mut first) = (None::<Image>, 0);
    for Factor { poly, .. } in factors.iter() {
        let extension = (poly.degree() > 1).then(|| Quotient::new(core, Base::Borrowed(attempt.kernel), poly.all()));
        let extension = extension.transpose()?;
        let kernel = extension.as_ref().map_or(attempt.kernel, |kernel| kernel as &dyn Kernel);
        let field = Field::new(core, kernel);
        let own = inputs.iter().map(|input| elements(prime, field, input.all().skip(first), n, input.len / n));
        let Image { rank, tags, parts } = match solver(Attempt { kernel, ..attempt }, Buf::collect(core, own)?)? {
            Outcome::Solved(image) if !image.parts.is_empty() => image,
            // With nothing to bring back, one field says all that there is to say.
            other => return Ok(other),
        };
        let whole = match &mut joined {
            Some(whole) if whole.rank == rank && *whole.tags == *tags => whole,
            Some(_) => return Ok(Outcome::Unlucky),
            None => {
                let zeros = Buf::collect(core, parts.iter().map(|part| prime.zeros(part.len * n)))?;
                joined.insert(Image { rank, tags, parts: zeros })
            }
        };
        whole
            .parts
            .iter_mut()
            .zip(parts.iter())
            .for_each(|(all, part)| put_residues(prime, field, (all, first), n, part));
        first += poly.degree();
    }
    let Some(image) = joined else { return Ok(Outcome::Unfit) };
    let parts = Buf::collect(core, image.parts.iter().map(|part| mapped(prime, part, &together, n)))?;
    Ok(Outcome::Solved(Image { parts, ..image }))
}

impl<'c> Reduce<'c> for ByComponents<'_, 'c> {
    fn attempt(&mut self, solver: Solver, effort: Effort, judge: Judge) -> Result<()> {
        self.primes.attempt(&|attempt, images| in_each_field(attempt, &images, solver), effort, judge)
    }

    /// A monic factor has a norm in its denominator.
    fn images_for(&self, bits: usize) -> usize {
        let index = self.field.index_bits();
        self.primes.images_for(bits.saturating_add(index).saturating_mul(self.field.degree()))
    }

    fn candidate(&mut self, part: usize, lead: &Int) -> Result<Option<Column<'c>>> {
        Ok(self.primes.candidate(part, lead)?.map(|flat| Column { len: flat.len / self.field.degree(), ..flat }))
    }
}
