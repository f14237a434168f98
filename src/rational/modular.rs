//! The loop of every modular algorithm: solve modulo a growing batch of primes, keep the luckiest images, and
//! try to lift them.
//!
//! The work for one prime reads only residues and writes only its result, so the primes of a
//! batch are independent.

use super::IntPoly;
use super::lift::{Lift, Part};
use crate::arith::int::{Primes, residues};
use crate::context::{Buf, Core, Task};
use crate::dense::Field;
use crate::error::Result;
use crate::field::{Poly, word};

/// The residues that one batch may hold.
const MOST_RESIDUES: usize = 1 << 24;

/// From this many residues in a batch, its primes are worth threads.
const THREADED: usize = 1 << 11;

/// The answer modulo one prime, as a list of vectors.
pub(super) struct Image<'c> {
    /// All lucky primes have the same rank and the same parts. An unlucky prime has a lower rank.
    rank: usize,
    parts: Buf<'c, Part>,
    residues: Buf<'c, u32>,
}

crate::context::movable!(Image<'_>: Image { rank, parts, residues });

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

/// The polynomial with these residues, over a prime of 32 bits.
pub(super) fn of_residues<'c>(field: Field<'c, '_>, residues: &[u32]) -> Result<Poly<'c>> {
    let mut poly = field.zeros(residues.len())?;
    poly.all_mut().units(1).copy_from_slice(residues);
    Ok(field.trimmed(poly))
}

/// Solves the problem for inputs reduced modulo a prime that keeps their degrees. None settles it with no lift.
pub(super) type Solver<'a> = &'a (dyn for<'w> Fn(Field<'w, '_>, &[Poly<'w>]) -> Result<Option<Image<'w>>> + Sync);

/// Some primes, with a table of residues for each input.
struct Batch<'a> {
    primes: &'a [u32],
    tables: &'a [Buf<'a, u32>],
    solver: Solver<'a>,
}

impl Task for Batch<'_> {
    /// None if the prime lowers a degree, and otherwise what the solver says.
    type Output<'w> = Option<Option<Image<'w>>>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Self::Output<'w>> {
        core.poll()?;
        let rows = self.tables.iter().map(|table| {
            let len = table.len() / self.primes.len();
            &table[index * len..][..len]
        });
        if rows.clone().any(|row| row.last() == Some(&0)) {
            return Ok(None);
        }
        let kernel = word::known_kernel(core, self.primes[index].into(), true)?;
        let field = Field::new(core, &*kernel);
        let inputs = rows.map(|row| of_residues(field, row));
        (self.solver)(field, &Buf::collect(core, inputs)?).map(Some)
    }
}

/// Adds primes until `finish` has lifted and certified an answer, or `solver` says None. No input is zero.
pub(super) fn solve<'c, T, const N: usize>(
    core: &'c Core,
    inputs: [&IntPoly; N],
    solver: Solver,
    mut finish: impl FnMut(&mut Lift<'_, 'c>) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let size: usize = inputs.iter().map(|input| input.len()).sum();
    let widest = (MOST_RESIDUES / size).max(2);
    let (mut supply, mut spent) = (Primes::new(), 0);
    // The images of the highest rank so far, one after another, and their primes.
    let (mut best, mut primes) = (Image::new(core, 0), Buf::new(core));
    loop {
        // Growth by a quarter bounds both the primes that were not needed and the cost of the lifts that failed.
        let count = if spent < 8 { 1 } else { widest.min(spent / 8 * 2) };
        // The first prime often settles the matter, so it goes alone.
        let threads = if spent > 0 && count * size >= THREADED { core.threads() } else { 1 };
        let batch = Buf::collect(core, (0..count.next_multiple_of(threads)).map(|_| supply.take()))?;
        let tables = Buf::collect(core, inputs.iter().map(|input| residues(core, input.terms(), &batch)))?;
        let (task, mut changed, mut settled) = (Batch { primes: &batch, tables: &tables, solver }, false, false);
        spent += batch.len();
        let mut take = |index: usize, image: Option<Option<Image>>| {
            settled |= matches!(image, Some(None));
            let Some(image) = image.flatten() else { return Ok(()) };
            if primes.is_empty() || image.rank > best.rank {
                (best.rank, best.parts) = (image.rank, Buf::from_slice(core, &image.parts)?);
                best.residues.truncate(0);
                primes.truncate(0);
            } else if image.rank < best.rank || *image.parts != *best.parts {
                return Ok(());
            }
            changed = true;
            best.residues.extend_from_slice(&image.residues)?;
            primes.push(batch[index])
        };
        if threads > 1 {
            core.map(batch.len(), &task, &mut take)?;
        } else {
            (0..count).try_for_each(|index| take(index, task.run(core, index)?))?;
        }
        if settled {
            return Ok(None);
        }
        if changed && let Some(answer) = finish(&mut Lift::new(core, &primes, &best.parts, &best.residues)?)? {
            return Ok(Some(answer));
        }
    }
}
