//! The loop of every modular algorithm: solve modulo a growing batch of primes, keep the luckiest images, and
//! try to lift them.
//!
//! The work for one prime, [`image_at`], reads only residues and writes only its result, so the primes of a
//! batch are independent.

use super::IntPoly;
use super::lift::{Lift, Part};
use crate::arith::int::{Primes, residues};
use crate::context::{Buf, Core};
use crate::dense::Field;
use crate::error::Result;
use crate::field::{Poly, word};

/// The residues that one batch may hold.
const MOST_RESIDUES: usize = 1 << 24;

/// The answer modulo one prime, as a list of vectors.
pub(super) struct Image<'c> {
    /// All lucky primes have the same rank and the same parts. An unlucky prime has a lower rank.
    rank: usize,
    parts: Buf<'c, Part>,
    residues: Buf<'c, u32>,
}

impl<'c> Image<'c> {
    pub fn new(core: &'c Core, rank: usize) -> Self {
        Self { rank, parts: Buf::new(core), residues: Buf::new(core) }
    }

    /// Appends `poly`, padded to `len` coefficients, with a number to remember it by.
    pub fn with(mut self, field: Field, poly: &Poly, len: usize, tag: u64) -> Result<Self> {
        let start = self.residues.len();
        self.parts.reserve(4)?;
        self.parts.push(Part { start, len, tag })?;
        // Room for the parts to come, so that appending them takes linear time.
        self.residues.reserve((start + len).next_power_of_two().max(64))?;
        self.residues.resize(start + len, 0)?;
        let digits = field.digits(poly.all())?;
        self.residues[start..].iter_mut().zip(digits.iter()).for_each(|(residue, &digit)| *residue = digit as u32);
        Ok(self)
    }
}

/// Solves the problem for inputs reduced modulo a prime that keeps their degrees. None settles it with no lift.
pub(super) type Solver<'a> = &'a (dyn for<'w> Fn(Field<'w, '_>, &[Poly<'w>]) -> Result<Option<Image<'w>>> + Sync);

fn image_at<'w>(core: &'w Core, prime: u32, rows: &[&[u32]], solver: Solver) -> Result<Option<Image<'w>>> {
    let kernel = word::known_kernel(core, prime.into(), true)?;
    let field = Field::new(core, &*kernel);
    let inputs = rows.iter().map(|row| {
        let mut digits = Buf::filled(core, row.len(), 0)?;
        digits.iter_mut().zip(*row).for_each(|(digit, &residue)| *digit = residue.into());
        field.of_digits(&digits)
    });
    solver(field, &Buf::collect(core, inputs)?)
}

/// Adds primes until `finish` has lifted and certified an answer, or `solver` says None. No input is zero.
pub(super) fn solve<'c, T, const N: usize>(
    core: &'c Core,
    inputs: [&IntPoly; N],
    solver: Solver,
    mut finish: impl FnMut(&mut Lift<'_, 'c>) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let widest = (MOST_RESIDUES / inputs.iter().map(|input| input.len()).sum::<usize>()).max(2);
    let (mut supply, mut spent) = (Primes::new(), 0);
    // The images of the highest rank so far, one after another, and their primes.
    let (mut best, mut primes) = (Image::new(core, 0), Buf::new(core));
    loop {
        // Growth by a quarter bounds both the primes that were not needed and the cost of the lifts that failed.
        let count = if spent < 8 { 1 } else { widest.min(spent / 8 * 2) };
        let batch = Buf::collect(core, (0..count).map(|_| supply.take()))?;
        let tables = Buf::collect(core, inputs.iter().map(|input| residues(core, input.terms(), &batch)))?;
        let mut changed = false;
        spent += count;
        for (index, &prime) in batch.iter().enumerate() {
            core.poll()?;
            let rows: [_; N] = core::array::from_fn(|k| &tables[k][index * inputs[k].len()..][..inputs[k].len()]);
            if rows.iter().any(|row| row.last() == Some(&0)) {
                continue;
            }
            let Some(image) = image_at(core, prime, &rows, solver)? else { return Ok(None) };
            if primes.is_empty() || image.rank > best.rank {
                best = image;
                primes.truncate(0);
            } else if image.rank == best.rank && image.parts == best.parts {
                best.residues.extend_from_slice(&image.residues)?;
            } else {
                continue;
            }
            primes.push(prime)?;
            changed = true;
        }
        if changed && let Some(answer) = finish(&mut Lift::new(core, &primes, &best.parts, &best.residues)?)? {
            return Ok(Some(answer));
        }
    }
}
