//! Lattices of short vectors, reduced in doubles. The basis is always exact, so rounding can only slow the reduction, and a
//! vector is dropped only by a bound that allows for every rounding.

mod proof;
mod reduce;

use crate::arith::simd::doubles::{Doubles, MAX_DOUBLES};
use crate::arith::simd::{Isa, with_lanes};
use crate::context::{Buf, Core};
use crate::error::{Fault, Result};

const IMPRECISE: Fault = fault!(Undecided, "a lattice needs more precision than its reduction has");

/// Up to this many units, sums of their multiples are exact.
const EXACT: f64 = (1u64 << 52) as f64;

/// In a large lattice, a reduced basis may still have distances that fall by a steady factor over hundreds of vectors. Doubles
/// cannot follow so steep a fall, and a stronger reduction flattens it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Effort {
    Quick,
    Strict,
    /// Vectors also move past several others at once.
    Deep,
}

/// Rows of doubles, each padded with zeros to whole vectors.
struct Matrix<'c> {
    stride: usize,
    entries: Buf<'c, f64>,
}

impl<'c> Matrix<'c> {
    fn zeros(core: &'c Core, rows: usize, columns: usize) -> Result<Self> {
        let stride = columns.next_multiple_of(MAX_DOUBLES);
        Ok(Self { stride, entries: Buf::filled(core, rows * stride, 0.0)? })
    }

    #[inline(always)]
    fn row(&self, index: usize) -> &[f64] {
        &self.entries[index * self.stride..][..self.stride]
    }

    #[inline(always)]
    fn row_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.entries[index * self.stride..][..self.stride]
    }

    /// A row, and a later one.
    #[inline(always)]
    fn pair(&mut self, first: usize, second: usize) -> (&mut [f64], &mut [f64]) {
        let (low, high) = self.entries.split_at_mut(second * self.stride);
        (&mut low[first * self.stride..][..self.stride], &mut high[..self.stride])
    }
}

/// Of two padded rows.
#[inline(always)]
fn dot<L: Doubles>(l: L, a: &[f64], b: &[f64]) -> f64 {
    let (mut sum, mut lanes, b) = (l.splat(0.0), [0.0; MAX_DOUBLES], &b[..a.len()]);
    for at in 0..a.len() / L::N {
        sum = l.add_mul(sum, l.load(&a[at * L::N..]), l.load(&b[at * L::N..]));
    }
    l.store(&mut lanes, sum);
    ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6])) + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]))
}

/// out -= factor a, over the first `len` entries of padded rows and maybe a few more.
#[inline(always)]
fn subtract<L: Doubles>(l: L, out: &mut [f64], factor: f64, a: &[f64], len: usize) {
    let (factor, len) = (l.splat(factor), len.next_multiple_of(L::N));
    let (out, a) = (&mut out[..len], &a[..len]);
    for at in 0..len / L::N {
        let difference = l.sub_mul(l.load(&out[at * L::N..]), factor, l.load(&a[at * L::N..]));
        l.store(&mut out[at * L::N..], difference);
    }
}

/// Independent vectors, whose entries are multiples of one unit.
pub(crate) struct Lattice<'c> {
    core: &'c Core,
    isa: Isa,
    basis: Matrix<'c>,
    rank: usize,
    columns: usize,
    unit: f64,
    /// The largest distance of a vector from those before it, after the last reduction.
    peak: f64,
}

impl<'c> Lattice<'c> {
    /// `unit` is a power of two, and at most 1.
    pub fn identity(core: &'c Core, rank: usize, unit: f64) -> Result<Self> {
        let mut basis = Matrix::zeros(core, rank, rank)?;
        (0..rank).for_each(|index| basis.row_mut(index)[index] = 1.0);
        Ok(Self { core, isa: Isa::of(core), basis, rank, columns: rank, unit, peak: 0.0 })
    }

    /// The lattice of so many rows and columns, whose entries are whole.
    pub fn of_entries(
        core: &'c Core,
        [rank, columns]: [usize; 2],
        entry: &dyn Fn(usize, usize) -> f64,
    ) -> Result<Self> {
        let mut basis = Matrix::zeros(core, rank, columns)?;
        (0..rank).for_each(|row| (0..columns).for_each(|at| basis.row_mut(row)[at] = entry(row, at)));
        Ok(Self { core, isa: Isa::of(core), basis, rank, columns, unit: 1.0, peak: 0.0 })
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn unit(&self) -> f64 {
        self.unit
    }

    fn effort(&self) -> Effort {
        match self.peak {
            _ if self.rank < 64 => Effort::Quick,
            1024.0.. => Effort::Deep,
            64.0.. => Effort::Strict,
            _ => Effort::Quick,
        }
    }

    /// Whether the basis leaves the reduction less precision than usual for new bits.
    pub fn is_steep(&self) -> bool {
        self.rank >= 64 && self.peak > 512.0
    }

    pub fn row(&self, index: usize) -> &[f64] {
        &self.basis.row(index)[..self.columns]
    }

    pub fn last_column(&self) -> Result<Buf<'c, f64>> {
        Buf::collect(self.core, (0..self.rank).map(|row| Ok(self.row(row)[self.columns - 1])))
    }

    pub fn set_last_column(&mut self, entries: &[f64]) {
        entries.iter().enumerate().for_each(|(row, &entry)| self.basis.row_mut(row)[self.columns - 1] = entry);
    }

    /// Multiplies the entry for each vector by a whole `scale`, and adds the vector's first entries, which are whole, times
    /// these multiples of the unit. The results are exact.
    pub fn accumulate(&self, entries: &mut [f64], scale: f64, weights: &[f64]) -> Result<()> {
        self.core.poll()?;
        for (index, entry) in entries.iter_mut().enumerate() {
            let terms = self.row(index).iter().zip(weights).map(|(a, b)| a * b);
            let start = (*entry * scale, (*entry * scale).abs());
            let (sum, size) = terms.fold(start, |(sum, size), term| (sum + term, size + term.abs()));
            if size > EXACT * self.unit {
                return Err(IMPRECISE);
            }
            *entry = sum;
        }
        Ok(())
    }

    /// Adds a column of entries that count modulo `period`, and so a vector with that alone, first or last.
    pub fn add_column(&mut self, entries: &[f64], period: f64, is_first: bool) -> Result<()> {
        let (mut basis, last) = (Matrix::zeros(self.core, self.rank + 1, self.columns + 1)?, self.columns);
        for (index, &entry) in entries.iter().enumerate() {
            let row = basis.row_mut(index + usize::from(is_first));
            row[..last].copy_from_slice(self.row(index));
            row[last] = entry;
        }
        basis.row_mut(if is_first { 0 } else { self.rank })[last] = period;
        (self.basis, self.rank, self.columns) = (basis, self.rank + 1, last + 1);
        Ok(())
    }

    /// Reduces the basis, and drops vectors from its end. What is left still holds every vector whose squared length is at
    /// most `bound`.
    pub fn reduce_and_drop(&mut self, bound: f64) -> Result<()> {
        // If the triangle has drifted too far for the proof, a second pass starts from short vectors.
        for _ in 0..2 {
            let triangle = with_lanes!(self.isa, |lanes| self.reduce(lanes))?;
            let last = triangle.row(self.rank - 1)[self.rank - 1];
            let needed = match last * last <= bound {
                true => Some(self.rank),
                false => with_lanes!(self.isa, |lanes| self.needed(lanes, &triangle, bound))?,
            };
            self.rank = needed.unwrap_or(self.rank);
            self.peak = (0..self.rank).map(|j| triangle.row(j)[j].abs()).fold(0.0, f64::max);
            if needed.is_some() {
                break;
            }
        }
        Ok(())
    }
}
