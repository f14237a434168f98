//! A power of a prime ideal, as a lattice. A short element is the only short one with its residue, and rounding in a
//! reduced basis finds it (Babai 1986).
//!
//! The basis is reduced one step of the power at a time, in doubles that hold its leading bits. It is always exact, so
//! rounding can only lower the reach, which is proved afterwards.

use crate::arith::int::Int;
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::lattice::Lattice;

/// The bits of the index of one step, and those of its product with the leading bits, which a double holds with room to spare.
const STEP_BITS: u32 = 26;
const ENTRY_BITS: u32 = 46;

pub(super) struct Ideal<'c> {
    core: &'c Core,
    /// n rows of n coordinates, each with one more entry that means nothing.
    basis: Buf<'c, Int<'c>>,
    /// The power of the prime, and its coordinates in the basis.
    norm: Int<'c>,
    dual: Buf<'c, Int<'c>>,
}

/// About `value` / 2^`shift`, for a result of less than 63 bits.
fn leading(core: &Core, value: &Int, shift: isize) -> Result<i64> {
    let by = shift.unsigned_abs();
    Ok(if shift < 0 { value.shifted_up(core, by) } else { value.shifted_down(core, by) }?.to_i64().unwrap_or(0))
}

/// Each row is a vector and its value at the root over the norm so far. Returns a reduced basis of the vectors whose value
/// is a multiple of `index`, which is a power of the prime.
fn narrowed<'c>(core: &'c Core, rows: &[Int], n: usize, index: u64) -> Result<Buf<'c, Int<'c>>> {
    let (modulus, rows) = (Modulus::new(index), Buf::collect(core, rows.chunks(n + 1).map(Ok))?);
    let values = Buf::collect(core, rows.iter().map(|row| Ok(row[n].residue(&modulus))))?;
    let unit = (0..n).find_map(|at| Some((at, modulus.invert(values[at]).ok()?)));
    let (pivot, inverse) = unit.ok_or(fault!(Internal, "a power of a prime ideal had no generator"))?;
    let longest = rows.iter().flat_map(|row| &row[..n]).map(Int::bits).max().unwrap_or(0);
    let shift = longest as isize - (ENTRY_BITS - index.ilog2()) as isize;
    let near = Buf::collect(core, rows.iter().flat_map(|row| &row[..n]).map(|entry| leading(core, entry, shift)))?;
    // After its leading bits, a vector has its own coordinates in the old basis.
    let old = |row: usize, at: usize| if at < n { near[row * n + at] } else { i64::from(at - n == row) };
    let entry = |row: usize, at: usize| match row {
        0 => old(pivot, at) * index as i64,
        _ => {
            let row = if row <= pivot { row - 1 } else { row };
            old(row, at) - modulus.mul(values[row], inverse) as i64 * old(pivot, at)
        }
    };
    let mut lattice = Lattice::of_entries(core, [n, 2 * n], &|row, at| entry(row, at) as f64)?;
    lattice.reduce_and_drop(f64::INFINITY)?;
    let mut reduced = Buf::collect(core, (0..n * (n + 1)).map(|_| Ok(Int::ZERO)))?;
    for (at, out) in reduced.chunks_mut(n + 1).enumerate() {
        for (&weight, row) in lattice.row(at)[n..].iter().zip(rows.iter()).filter(|(weight, _)| **weight != 0.0) {
            core.poll()?;
            let weight = Int::from_i64(weight as i64);
            out.iter_mut().zip(*row).try_for_each(|(out, entry)| out.add_product(core, &weight, entry))?;
        }
        out[n] = out[n].div(core, &Int::from_u64(index))?;
    }
    Ok(reduced)
}

/// The coordinates of the norm, which is the determinant up to its sign, by elimination free of fractions (Bareiss 1968).
fn coordinates<'c>(core: &'c Core, basis: &[Int], n: usize) -> Result<Buf<'c, Int<'c>>> {
    let equation = |j: usize| {
        let entries = basis.chunks(n + 1).map(|row| row[j].copy(core));
        Buf::collect(core, entries.chain([Ok(Int::from_u64((j == 0).into()))]))
    };
    let (mut rows, mut before) = (Buf::collect(core, (0..n).map(equation))?, Int::ONE);
    for k in 0..n {
        let pivot = (k..n).find(|&at| !rows[at][k].is_zero()).ok_or(fault!(Internal, "a lattice lost its rank"))?;
        rows.swap(k, pivot);
        let (done, below) = rows.split_at_mut(k + 1);
        for row in below {
            let factor = core::mem::take(&mut row[k]).negated();
            for j in k + 1..=n {
                core.poll()?;
                let mut minor = row[j].mul(core, &done[k][k])?;
                minor.add_product(core, &factor, &done[k][j])?;
                row[j] = minor.div(core, &before)?;
            }
        }
        before = done[k][k].copy(core)?;
    }
    let (norm, mut solution) = (before.with_sign(false), Buf::collect(core, (0..n).map(|_| Ok(Int::ZERO)))?);
    for (k, row) in rows.iter().enumerate().rev() {
        core.poll()?;
        let mut sum = row[n].mul(core, &norm)?.negated();
        (k + 1..n).try_for_each(|j| sum.add_product(core, &row[j], &solution[j]))?;
        solution[k] = sum.negated().div(core, &row[k])?;
    }
    Ok(solution)
}

impl<'c> Ideal<'c> {
    /// The elements that vanish modulo this power of the prime, where the powers of t have these n residues.
    pub fn new(core: &'c Core, prime: u64, exponent: usize, powers: &[Int]) -> Result<Self> {
        let (n, most) = (powers.len(), (1u64 << STEP_BITS).ilog(prime).max(1) as usize);
        let entry =
            |row: usize, at: usize| if at < n { Ok(Int::from_u64((at == row).into())) } else { powers[row].copy(core) };
        let mut basis = Buf::collect(core, (0..n * (n + 1)).map(|at| entry(at / (n + 1), at % (n + 1))))?;
        for done in (0..exponent).step_by(most) {
            basis = narrowed(core, &basis, n, prime.pow(most.min(exponent - done) as u32))?;
        }
        let norm = Int::from_u64(prime).pow(core, exponent as u64)?;
        Ok(Self { core, dual: coordinates(core, &basis, n)?, basis, norm })
    }

    /// An element whose length is below 2^(reach - k) has coordinates below 2^-k, by Cramer's rule and Hadamard's bound.
    pub fn reach(&self) -> Result<usize> {
        let (n, mut sum, mut least) = (self.dual.len(), 0, usize::MAX);
        for row in self.basis.chunks(n + 1) {
            let mut square = Int::ZERO;
            row[..n].iter().try_for_each(|entry| square.add_product(self.core, entry, entry))?;
            (sum, least) = (sum + square.bits(), least.min(square.bits()));
        }
        Ok((self.norm.bits() - 1).saturating_sub((sum - least).div_ceil(2)))
    }

    /// One coordinate of the element with this residue whose coordinates are at most 1/2, times the norm.
    fn coordinate(&self, residue: &Int, at: usize) -> Result<Int<'c>> {
        let value = residue.mul(self.core, &self.dual[at])?.modulo(self.core, &self.norm)?;
        let other = value.sub(self.core, &self.norm)?;
        Ok(if other.compare_magnitude(&value).is_lt() { other } else { value })
    }

    /// That coordinate in units of 2^-32, which add up as the residues do. Past the last it is 0.
    pub fn fraction(&self, residue: &Int, at: usize) -> Result<i32> {
        if at >= self.dual.len() {
            return Ok(0);
        }
        let scaled = self.coordinate(residue, at)?.shifted_up(self.core, 32)?.div(self.core, &self.norm)?;
        Ok(scaled.to_i64().unwrap_or(0) as i32)
    }

    /// Appends the numerators of that element. False if a coordinate is plainly past 2^-`margin`.
    pub fn recover(&self, residue: &Int, margin: usize, out: &mut Buf<'c, Int<'c>>) -> Result<bool> {
        let (core, n, mut weights) = (self.core, self.dual.len(), Buf::new(self.core));
        for at in 0..n {
            core.poll()?;
            weights.push(self.coordinate(residue, at)?)?;
            if weights[at].bits() + margin > self.norm.bits() {
                return Ok(false);
            }
        }
        for j in 0..n {
            core.poll()?;
            let (mut sum, mut terms) = (Int::ZERO, self.basis.chunks(n + 1).zip(weights.iter()));
            terms.try_for_each(|(row, weight)| sum.add_product(core, weight, &row[j]))?;
            out.push(sum.div(core, &self.norm)?)?;
        }
        Ok(true)
    }
}
