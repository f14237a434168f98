//! The lattice of van Hoeij (2002). It always holds the vector of zeros and ones of each true factor, and every datum that
//! is fed to it makes the other vectors longer, until they can be dropped.

use super::derivatives::Coefficient;
use crate::arith::int::Int;
use crate::arith::nat;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::lattice::Lattice;

/// The bits that are fed at a time, or half as many to a steep basis. Reduction in doubles loses about as many.
const DIGIT: usize = 24;

/// An entry up to this says nothing new.
const QUIET: f64 = 16.0;

pub(super) struct Knapsack<'c> {
    core: &'c Core,
    /// The first columns count the lifted factors, and each other holds a datum.
    lattice: Lattice<'c>,
    factors: usize,
    /// A datum is scaled down by 2 to this power, so that all its truncations add up to less than a half.
    guard: usize,
}

/// The leading bits of each residue over the modulus.
struct Fractions<'c> {
    each: Buf<'c, Int<'c>>,
    bits: usize,
    digits: Buf<'c, f64>,
}

impl Fractions<'_> {
    /// Reads up to `most` bits after the first `done`, times `unit`, and returns 2 to their count.
    fn read(&mut self, done: usize, most: usize, unit: f64) -> f64 {
        let (count, mut word) = (most.min(self.bits - done), [0]);
        for (digit, fraction) in self.digits.iter_mut().zip(self.each.iter()) {
            nat::read_bits(&mut word, fraction.limbs(), self.bits - done - count);
            *digit = (word[0] & ((1 << count) - 1)) as f64 * unit;
        }
        f64::from(1 << count)
    }
}

impl<'c> Knapsack<'c> {
    pub fn new(core: &'c Core, factors: usize) -> Result<Self> {
        let guard = factors.next_power_of_two().ilog2() as usize + 1;
        Ok(Self { core, lattice: Lattice::identity(core, factors, 1.0 / f64::from(1 << guard))?, factors, guard })
    }

    /// It bounds the count of true factors.
    pub fn rank(&self) -> usize {
        self.lattice.rank()
    }

    /// Returns the bits at the end of the coefficient with which every vector already agreed.
    ///
    /// After t bits, a vector u has the entry (the sum of u_i floor(2^t c_i / modulus), less a multiple of 2^t) / 2^guard.
    /// For a true factor that is at most a half from the bound, and a half from the truncations.
    pub fn feed(&mut self, coefficient: &Coefficient, modulus: &Int) -> Result<usize> {
        let (core, unit) = (self.core, self.lattice.unit());
        let bits = modulus.bits() + self.guard - coefficient.bound - 2;
        let each = coefficient.residues.iter().map(|residue| residue.shifted_up(core, bits)?.div(core, modulus));
        let mut fractions =
            Fractions { each: Buf::collect(core, each)?, bits, digits: Buf::filled(core, self.factors, 0.0)? };
        let (period, mut first) = (fractions.read(0, DIGIT, unit) * unit, Buf::filled(core, self.rank(), 0.0)?);
        self.lattice.accumulate(&mut first, 0.0, &fractions.digits)?;
        first.iter_mut().for_each(|entry| *entry -= period * libm::round(*entry / period));
        let (mut entries, mut done) = (Buf::from_slice(core, &first)?, DIGIT);
        while is_quiet(&entries) {
            if done >= bits {
                return Ok(bits);
            }
            self.lattice.accumulate(&mut entries, fractions.read(done, DIGIT, unit), &fractions.digits)?;
            done += DIGIT;
        }
        core.report(c"reducing a lattice");
        self.lattice.add_column(&first, period, !is_quiet(&first))?;
        let (mut done, mut loud) = (DIGIT, 0);
        loop {
            if done == DIGIT || !is_quiet(&entries) {
                // A true vector has at most 1 in each column.
                self.lattice.reduce_and_drop(self.lattice.columns() as f64)?;
                (entries, loud) = (self.lattice.last_column()?, done);
            }
            if done >= bits || self.rank() == 1 {
                return Ok(bits.saturating_sub(loud));
            }
            let most = if self.lattice.is_steep() { DIGIT / 2 } else { DIGIT };
            self.lattice.accumulate(&mut entries, fractions.read(done, most, unit), &fractions.digits)?;
            self.lattice.set_last_column(&entries);
            done += most;
        }
    }

    /// The lifted factors that no vector tells apart, which belong to one true factor, if there are as few such classes as
    /// vectors.
    pub fn classes(&self) -> Result<Option<Buf<'c, Buf<'c, usize>>>> {
        let column = |at: usize| (0..self.rank()).map(move |row| self.lattice.row(row)[at] as i64);
        let mut classes = Buf::<Buf<usize>>::new(self.core);
        for factor in 0..self.factors {
            self.core.poll()?;
            match classes.iter().position(|class| column(class[0]).eq(column(factor))) {
                Some(class) => classes[class].push(factor)?,
                None if classes.len() == self.rank() => return Ok(None),
                None => classes.push(Buf::from_slice(self.core, &[factor])?)?,
            }
        }
        Ok(Some(classes))
    }
}

fn is_quiet(entries: &[f64]) -> bool {
    entries.iter().all(|entry| entry.abs() <= QUIET)
}
