//! From residues to candidates over Z and Q. A candidate is one whose coefficients are all far smaller than the
//! modulus, which makes it likely; only the caller's exact check makes it right.

use super::IntPoly;
use crate::arith::int::{Crt, Int, residues};
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::error::Result;

/// Where one vector of an image stands among its residues.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Part {
    pub start: usize,
    pub len: usize,
    pub tag: u64,
}

crate::context::movable!(Part);

/// Images of one shape, modulo several primes.
pub(super) struct Lift<'a, 'c> {
    core: &'c Core,
    crt: Crt<'c>,
    pub primes: &'a [u32],
    pub parts: &'a [Part],
    /// A row for each prime.
    rows: &'a [u32],
}

/// A numerator, and a positive denominator.
type Fraction<'c> = (IntPoly<'c>, Int<'c>);

impl<'a, 'c> Lift<'a, 'c> {
    pub fn new(core: &'c Core, primes: &'a [u32], parts: &'a [Part], rows: &'a [u32]) -> Result<Self> {
        Ok(Self { core, crt: Crt::new(core, primes)?, primes, parts, rows })
    }

    /// The part, where `multiple` is known to clear its denominators.
    pub fn scaled(&mut self, part: Part, multiple: &Int) -> Result<Option<IntPoly<'c>>> {
        Ok(self.scan(self.rows, part, multiple.copy(self.core)?, false)?.map(|(numerator, _)| numerator))
    }

    /// The part with coefficient i divided by `first` `step`^i, which are known to leave integers. No prime
    /// divides either.
    pub fn divided(&mut self, part: Part, first: &Int, step: &Int) -> Result<Option<IntPoly<'c>>> {
        let (core, width) = (self.core, self.rows.len() / self.primes.len());
        let divisors = residues(core, &[first.copy(core)?, step.copy(core)?], self.primes)?;
        let mut rows = Buf::with_capacity(core, part.len * self.primes.len())?;
        for ((row, pair), &prime) in self.rows.chunks(width).zip(divisors.chunks(2)).zip(self.primes) {
            core.poll()?;
            let modulus = Modulus::new(prime.into());
            let [mut factor, step] = [pair[0], pair[1]].map(|divisor| modulus.invert(divisor.into()).unwrap_or(0));
            for &residue in &row[part.start..][..part.len] {
                rows.push(modulus.mul(residue.into(), factor) as u32)?;
                if step != 1 {
                    factor = modulus.mul(factor, step);
                }
            }
        }
        Ok(self.scan(&rows, Part { start: 0, ..part }, Int::ONE, false)?.map(|(numerator, _)| numerator))
    }

    /// The part over a common denominator, found by rational reconstruction.
    pub fn fraction(&mut self, part: Part) -> Result<Option<Fraction<'c>>> {
        self.scan(self.rows, part, Int::ONE, true)
    }

    /// The primitive multiple of a monic part, whose leading coefficient is known to divide `multiple`. It is
    /// congruent to a multiple of the part, and has the same degree, modulo every prime that `multiple` lacks.
    pub fn primitive(&mut self, part: Part, multiple: &Int) -> Result<Option<IntPoly<'c>>> {
        // Either way can need the fewer primes.
        let mut found = None;
        if multiple.bits() < self.crt.modulus().bits() {
            found = self.scaled(part, multiple)?;
        }
        if found.is_none() && !multiple.is_unit() {
            found = self.fraction(part)?.map(|(numerator, _)| numerator);
        }
        let Some(found) = found.filter(|found| found.len() == part.len) else { return Ok(None) };
        let lead = core::slice::from_ref(found.lead());
        let kept = lead[0].bits() < 30 || !residues(self.core, lead, self.primes)?.contains(&0);
        let found = found.primitive(self.core)?;
        Ok((kept && multiple.divide_exact(self.core, found.lead())?.is_some()).then_some(found))
    }

    /// Goes round the coefficients, from the middle where they tend to be largest, until all are small when
    /// multiplied by `scale`. If it `may_grow`, the scale takes in the denominator of each one that is not.
    fn scan(&mut self, rows: &[u32], part: Part, mut scale: Int<'c>, may_grow: bool) -> Result<Option<Fraction<'c>>> {
        let (core, width, bits) = (self.core, rows.len() / self.primes.len(), self.crt.modulus().bits());
        let small = bits - 4 - 16 / part.len.max(1);
        // Euclid's algorithm meets a quotient of this many bits by chance in about one run of a hundred.
        let margin = bits.ilog2() as usize + 7;
        // The coefficients since the scale last grew, and the index of the next.
        let (mut terms, mut index) = (Buf::with_capacity(core, part.len)?, part.len / 2);
        self.crt.set_scale(&scale)?;
        while terms.len() < part.len {
            if bits > 1024 || index % 256 == 255 {
                core.poll()?;
            }
            let column = (0..self.primes.len()).map(|row| rows[row * width + part.start + index]);
            let mut term = self.crt.combine(column)?;
            if term.bits() > small {
                let found = if may_grow { term.reconstruct(core, self.crt.modulus(), margin)? } else { None };
                let Some((numerator, denominator)) = found else { return Ok(None) };
                if !denominator.is_one() {
                    scale = scale.mul(core, &denominator)?;
                    if scale.bits() > bits {
                        return Ok(None);
                    }
                    self.crt.set_scale(&scale)?;
                    terms.truncate(0);
                }
                term = numerator;
            }
            terms.push(term)?;
            index = if index + 1 == part.len { 0 } else { index + 1 };
        }
        terms.rotate_right(index);
        Ok(Some((IntPoly::new(terms), scale)))
    }
}
