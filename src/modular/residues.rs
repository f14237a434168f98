//! Integers, mapped to their residues modulo a growing batch of primes.
//!
//! The work for one prime reads only residues and writes only its result, so the primes of a batch are independent.

use super::{Lift, UNLUCKY};
use crate::arith::int::{Int, Primes, residues};
use crate::arith::modular::Modulus;
use crate::arith::primes::is_prime;
use crate::context::{Buf, Core, Task};
use crate::dense::Field;
use crate::error::Result;
use crate::field::word;
use crate::ring::{Attempt, Column, Effort, Judge, Outcome, Reduce, Solver, Verdict, integers};

/// The residues that one batch may hold.
const MOST_RESIDUES: usize = 1 << 24;

/// From this many residues in a batch, its primes are worth threads.
const THREADED: usize = 1 << 11;

/// Every prime has more bits than this. Those of one bit more are the fastest, and serve unless a field must be larger.
const PRIME_BITS: u32 = 29;

/// The column with these residues, over a prime of 32 bits.
pub(crate) fn of_residues<'c>(field: Field<'c, '_>, residues: &[u32]) -> Result<Column<'c>> {
    let mut column = field.zeros(residues.len())?;
    column.all_mut().units(1).copy_from_slice(residues);
    Ok(column)
}

struct Batch<'a> {
    inputs: &'a [&'a [Int<'a>]],
    primes: &'a [u64],
    /// For primes of 30 bits, the residues of each input: a row for each prime.
    tables: &'a [Buf<'a, u32>],
    solver: Solver<'a>,
    effort: Effort,
}

impl Task for Batch<'_> {
    /// The outcome, and the residues of its parts in one row.
    type Output<'w> = (Outcome<'w>, Buf<'w, u64>);

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Self::Output<'w>> {
        core.poll()?;
        let prime = self.primes[index];
        let kernel = word::known_kernel(core, prime, true)?;
        let field = Field::new(core, &*kernel);
        let inputs = self.inputs.iter().enumerate().map(|(at, input)| {
            if let Some(table) = self.tables.get(at) {
                return of_residues(field, &table[index * input.len()..][..input.len()]);
            }
            let (modulus, mut column) = (Modulus::new(prime), field.zeros(input.len())?);
            let digits = Buf::collect(core, input.iter().map(|entry| core.poll().map(|()| entry.residue(&modulus))))?;
            kernel.write(core, column.all_mut(), &digits).map(|()| column)
        });
        let effort = Effort { seed: self.effort.seed ^ prime, ..self.effort };
        let outcome = (self.solver)(Attempt { core, kernel: &*kernel, effort }, Buf::collect(core, inputs)?)?;
        let parts = if let Outcome::Solved(image) = &outcome { &*image.parts } else { &[] };
        let (mut row, mut start) = (Buf::filled(core, parts.iter().map(|part| part.len).sum(), 0)?, 0);
        for part in parts {
            kernel.read(core, &mut row[start..][..part.len], part.all())?;
            start += part.len;
        }
        Ok((outcome, row))
    }
}

pub(crate) struct ByPrimes<'a, 'c> {
    core: &'c Core,
    inputs: &'a [&'a [Int<'a>]],
    narrow: Primes,
    /// The last prime of 62 bits that was taken.
    wide: u64,
    spent: usize,
    pub kept: Lift<'c>,
}

impl<'a, 'c> ByPrimes<'a, 'c> {
    /// Some input is not empty.
    pub fn new(core: &'c Core, inputs: &'a [&'a [Int<'a>]]) -> Self {
        Self { core, inputs, narrow: Primes::new(), wide: 1 << 62, spent: 0, kept: Lift::new(core) }
    }

    fn next_prime(&mut self, is_wide: bool) -> Result<u64> {
        if !is_wide {
            return self.narrow.take().map(u64::from);
        }
        self.wide = (1 << 61..self.wide).rev().find(|&candidate| is_prime(candidate)).ok_or(UNLUCKY)?;
        Ok(self.wide)
    }
}

impl<'c> Reduce<'c> for ByPrimes<'_, 'c> {
    fn attempt(&mut self, solver: Solver, effort: Effort, judge: Judge) -> Result<()> {
        let (core, inputs, spent) = (self.core, self.inputs, self.spent);
        let (size, is_wide) =
            (inputs.iter().map(|input| input.len()).sum::<usize>(), effort.ample > PRIME_BITS || effort.failures > 1);
        // Growth by a quarter bounds both the primes that were not needed and the cost of the lifts that failed.
        let count = if spent < 8 { 1 } else { (MOST_RESIDUES / size).max(2).min(spent / 8 * 2) };
        // The first prime often settles the matter, so it goes alone.
        let threads = if spent > 0 && count * size >= THREADED { core.threads() } else { 1 };
        let primes = Buf::collect(core, (0..count.next_multiple_of(threads)).map(|_| self.next_prime(is_wide)))?;
        let mut tables = Buf::new(core);
        if !is_wide {
            let narrow = Buf::collect(core, primes.iter().map(|&prime| Ok(prime as u32)))?;
            tables = Buf::collect(core, inputs.iter().map(|input| residues(core, input, &narrow)))?;
        }
        self.spent += primes.len();
        let batch = Batch { inputs, primes: &primes, tables: &tables, solver, effort };
        let mut take = |index: usize, (outcome, row): (Outcome, Buf<u64>)| {
            let (verdict @ (Verdict::Add | Verdict::Replace), Outcome::Solved(image)) = (judge(&outcome)?, &outcome)
            else {
                return Ok(());
            };
            if verdict == Verdict::Replace {
                self.kept.restart(&image.parts)?;
            }
            self.kept.add(primes[index], &row)
        };
        if threads > 1 {
            return core.map(primes.len(), &batch, &mut take);
        }
        (0..count).try_for_each(|index| take(index, batch.run(core, index)?))
    }

    fn images_for(&self, bits: usize) -> usize {
        bits.div_ceil(PRIME_BITS as usize)
    }

    fn candidate(&mut self, part: usize, lead: &Int) -> Result<Option<Column<'c>>> {
        // A good guess halves the primes.
        let is_worth = lead.bits() > 8 && self.kept.exceeds(lead)?;
        let mut found = if is_worth { self.kept.scaled(part, lead)? } else { None };
        if found.is_none() {
            found = self.kept.fraction(part)?.map(|(numerators, _)| numerators);
        }
        found.map(|numerators| integers::pack(self.core, &numerators)).transpose()
    }
}
