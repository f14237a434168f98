//! From residues to candidates over Z and Q. A candidate is one whose coefficients are all far smaller than the
//! modulus, which makes it likely; only the caller's exact check makes it right.

use core::ops::Range;

use super::combine::{Combiner, reduce};
use crate::arith::int::Int;
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::Column;

type Integers<'c> = Buf<'c, Int<'c>>;

/// Numerators, and a positive denominator.
type Fractions<'c> = (Integers<'c>, Int<'c>);

/// Images of one form, modulo several primes.
pub(crate) struct Lift<'c> {
    core: &'c Core,
    pub primes: Buf<'c, u64>,
    /// Where each part stands in a row.
    parts: Buf<'c, Range<usize>>,
    /// A row for each prime.
    rows: Buf<'c, u64>,
    /// Made when it is first needed for these primes.
    combiner: Option<Combiner<'c>>,
}

impl<'c> Lift<'c> {
    pub(super) fn new(core: &'c Core) -> Self {
        Self { core, primes: Buf::new(core), parts: Buf::new(core), rows: Buf::new(core), combiner: None }
    }

    /// Forgets all, and expects images with parts as long as these.
    pub(super) fn restart(&mut self, parts: &[Column]) -> Result<()> {
        let mut end = 0;
        let ranges = parts.iter().map(|part| {
            end += part.len;
            Ok(end - part.len..end)
        });
        *self = Self { parts: Buf::collect(self.core, ranges)?, ..Self::new(self.core) };
        Ok(())
    }

    pub(super) fn add(&mut self, prime: u64, row: &[u64]) -> Result<()> {
        self.combiner = None;
        self.rows.extend_from_slice(row).and_then(|()| self.primes.push(prime))
    }

    /// The number of coefficients in a part.
    pub fn len(&self, part: usize) -> usize {
        self.parts[part].len()
    }

    /// Whether the first image of a part has only its last coefficient.
    pub fn is_monomial(&self, part: usize) -> bool {
        self.rows[self.parts[part].clone()].iter().rev().skip(1).all(|&residue| residue == 0)
    }

    /// Whether the product of the primes has more bits than this number.
    pub fn exceeds(&mut self, number: &Int) -> Result<bool> {
        Ok(number.bits() < combiner(self.core, &mut self.combiner, &self.primes)?.modulus().bits())
    }

    /// Whether one of the primes divides this number.
    pub fn shares_factor(&self, number: &Int) -> Result<bool> {
        Ok(number.bits() >= 30 && reduce(self.core, number, &self.primes)?.contains(&0))
    }

    /// The part, where `multiple` is known to clear its denominators.
    pub fn scaled(&mut self, part: usize, multiple: &Int) -> Result<Option<Integers<'c>>> {
        Ok(self.scan(None, self.parts[part].clone(), multiple.copy(self.core)?, false)?.map(|(whole, _)| whole))
    }

    /// The part with coefficient i divided by `first` `step`^i, which are known to leave integers. No prime
    /// divides either.
    pub fn divided(&mut self, part: usize, first: &Int, step: &Int) -> Result<Option<Integers<'c>>> {
        let (core, width, part) = (self.core, self.rows.len() / self.primes.len(), self.parts[part].clone());
        let divisors = [reduce(core, first, &self.primes)?, reduce(core, step, &self.primes)?];
        let mut rows = Buf::with_capacity(core, part.len() * self.primes.len())?;
        for (index, (row, &prime)) in self.rows.chunks(width).zip(self.primes.iter()).enumerate() {
            core.poll()?;
            let modulus = Modulus::new(prime);
            let [mut factor, step] = [0, 1].map(|which| modulus.invert(divisors[which][index]).unwrap_or(0));
            for &residue in &row[part.clone()] {
                rows.push(modulus.mul(residue, factor))?;
                if step != 1 {
                    factor = modulus.mul(factor, step);
                }
            }
        }
        Ok(self.scan(Some(&rows), 0..part.len(), Int::ONE, false)?.map(|(whole, _)| whole))
    }

    /// The part over a common denominator, found by rational reconstruction.
    pub fn fraction(&mut self, part: usize) -> Result<Option<Fractions<'c>>> {
        self.scan(None, self.parts[part].clone(), Int::ONE, true)
    }

    /// Goes round the coefficients of these rows or else our own, from the middle where they tend to be largest, until
    /// all are small when multiplied by `scale`. If it `may_grow`, the scale takes in the denominator of each one that
    /// is not. That at least doubles it, and the modulus bounds it.
    fn scan(
        &mut self,
        rows: Option<&[u64]>,
        part: Range<usize>,
        mut scale: Int<'c>,
        may_grow: bool,
    ) -> Result<Option<Fractions<'c>>> {
        let (core, rows, count, len) = (self.core, rows.unwrap_or(&self.rows), self.primes.len(), part.len());
        let crt = combiner(core, &mut self.combiner, &self.primes)?;
        let (width, bits) = (rows.len() / count, crt.modulus().bits());
        // The primes are 1 modulo a power of two, whose inverse is therefore always just that much shorter than their product.
        // Only a margin that grows keeps it from passing for an integer for ever.
        let small = bits - 4 - 16 / len.max(1) - if may_grow { bits / 32 } else { 0 };
        // The coefficients since the scale last grew, and the index of the next.
        let (mut terms, mut index) = (Buf::with_capacity(core, len)?, len / 2);
        crt.set_scale(&scale)?;
        while terms.len() < len {
            if bits > 1024 || index % 256 == 255 {
                core.poll()?;
            }
            let mut term = crt.combine(core, (0..count).map(|row| rows[row * width + part.start + index]))?;
            if term.bits() > small {
                let found = if may_grow { reconstruct(core, &term, crt.modulus(), len)? } else { None };
                let Some((numerator, denominator)) = found else { return Ok(None) };
                if !denominator.is_one() {
                    scale = scale.mul(core, &denominator)?;
                    if scale.bits() > bits {
                        return Ok(None);
                    }
                    crt.set_scale(&scale)?;
                    terms.truncate(0);
                }
                term = numerator;
            }
            terms.push(term)?;
            index = if index + 1 == len { 0 } else { index + 1 };
        }
        terms.rotate_right(index);
        Ok(Some((terms, scale)))
    }
}

fn combiner<'a, 'c>(
    core: &'c Core,
    known: &'a mut Option<Combiner<'c>>,
    primes: &[u64],
) -> Result<&'a mut Combiner<'c>> {
    let made = known.take().map_or_else(|| Combiner::new(core, primes), Ok)?;
    Ok(known.insert(made))
}

/// A small fraction with this residue, which is one of `len` that share a denominator.
fn reconstruct<'c>(core: &'c Core, residue: &Int, modulus: &Int, len: usize) -> Result<Option<(Int<'c>, Int<'c>)>> {
    // Euclid's algorithm meets a quotient of this many bits by chance in about one run of a hundred, at any length.
    match residue.reconstruct(core, modulus, modulus.bits().ilog2() as usize + 7)? {
        // A short run can spare a prime with less, where other residues will refute a wrong guess.
        None if modulus.bits() < 64 && len > 8 => residue.reconstruct(core, modulus, 6),
        found => Ok(found),
    }
}
