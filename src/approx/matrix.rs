//! Sparse matrices whose columns are shifts of polynomials (Zeng and Dayton 2004, section 3.2), and least squares.
//!
//! A complex entry is stored as a real block of two by two. A row exists only once an entry falls in it.

use super::kernels::{dot, isa, length};
use super::limits;
use super::linear::{Qr, Triangle};
use super::monomial::{Monomial, Numbering};
use super::number::{Complex, Precise};
use super::poly::FloatPoly;
use crate::arith::simd::with_lanes;
use crate::context::{Buf, Core};
use crate::error::Result;

#[derive(Clone, Copy)]
#[repr(C, packed(4))]
struct Nonzero {
    index: u32,
    value: f64,
}

pub(super) struct ShiftMatrix<'c> {
    core: &'c Core,
    /// The real numbers for each coefficient: 1 or 2.
    pub width: usize,
    /// The equation and the monomial of each row.
    pub rows: Numbering<'c>,
    entries: Buf<'c, Nonzero>,
    starts: Buf<'c, usize>,
}

impl<'c> ShiftMatrix<'c> {
    pub fn new(core: &'c Core, real: bool) -> Result<Self> {
        let (rows, starts) = (Numbering::new(core), Buf::filled(core, 1, 0)?);
        Ok(Self { core, width: if real { 1 } else { 2 }, rows, entries: Buf::new(core), starts })
    }

    pub fn height(&self) -> usize {
        self.rows.keys.len() * self.width
    }

    pub fn columns(&self) -> usize {
        self.starts.len() - 1
    }

    fn column(&self, index: usize) -> &[Nonzero] {
        &self.entries[self.starts[index]..self.starts[index + 1]]
    }

    /// The coefficient that a real vector holds at this index.
    pub fn read(&self, vector: &[f64], index: usize) -> Precise {
        Precise::new(vector[index * self.width], if self.width == 2 { vector[2 * index + 1] } else { 0.0 })
    }

    /// Appends the column of one unknown: `shift` times each polynomial, in the rows of its equation.
    pub fn push(&mut self, shift: Monomial, parts: &[(usize, &FloatPoly)]) -> Result<()> {
        self.core.poll()?;
        for unit in [Complex::new(1.0, 0.0), Complex::new(0.0, 1.0)].into_iter().take(self.width) {
            for &(equation, poly) in parts {
                limits::check_entries(self.core, self.entries.len() + self.width * poly.terms.len())?;
                for &(monomial, value) in poly.terms.iter().filter(|term| !term.1.is_zero()) {
                    let row = (self.rows.number(equation, monomial.times(shift))? * self.width) as u32;
                    let Complex { re, im } = value.narrow() * unit;
                    let block = [Nonzero { index: row, value: re }, Nonzero { index: row + 1, value: im }];
                    self.entries.extend_from_slice(&block[..self.width])?;
                }
            }
            self.starts.push(self.entries.len())?;
        }
        Ok(())
    }

    /// Takes a weight for each key of `rows`.
    pub fn weigh(&mut self, weights: &[f64]) {
        let shift = self.width - 1;
        self.entries.iter_mut().for_each(|entry| entry.value *= weights[entry.index as usize >> shift]);
    }

    /// Weighs each row so that its sum of moduli is 1 once the unknowns have these sizes.
    pub fn equilibrate(&mut self, sizes: &[f64]) -> Result<()> {
        let mut sums = Buf::filled(self.core, self.rows.keys.len(), f64::MIN_POSITIVE)?;
        for column in 0..self.columns() {
            for &Nonzero { index, value } in self.column(column) {
                sums[index as usize / self.width] += value.abs() * sizes[column / self.width];
            }
        }
        sums.iter_mut().for_each(|sum| *sum = 1.0 / *sum);
        self.weigh(&sums);
        Ok(())
    }

    /// Scales each column to norm 1, and returns the norms that they had.
    pub fn normalise(&mut self) -> Result<Buf<'c, f64>> {
        let (mut norms, mut values) = (Buf::new(self.core), Buf::new(self.core));
        for range in self.starts.windows(2) {
            self.core.poll()?;
            let column = &mut self.entries[range[0]..range[1]];
            values.truncate(0);
            column.iter().try_for_each(|entry| values.push(entry.value))?;
            let norm = length(self.core, &values).max(f64::MIN_POSITIVE);
            column.iter_mut().for_each(|entry| entry.value /= norm);
            norms.push(norm)?;
        }
        Ok(norms)
    }

    /// Gives `qr` the columns that it lacks.
    pub fn update(&self, qr: &mut Qr<'c>) -> Result<()> {
        let mut dense = Buf::new(self.core);
        let mut len = if qr.r.len() == 0 { 0 } else { self.height().max(qr.r.len()) };
        for index in qr.r.len()..self.columns() {
            let column = self.column(index);
            len = column.iter().fold(len.max(index + 1), |len, entry| len.max(entry.index as usize + 1));
            dense.truncate(0);
            dense.resize(len, 0.0)?;
            column.iter().for_each(|entry| dense[entry.index as usize] = entry.value);
            qr.push(&mut dense)?;
        }
        Ok(())
    }

    /// The same factor as [`cholesky`](Self::cholesky) gives for the square of `floor`, by reflections, which keep the small
    /// singular values.
    pub fn householder(&self, floor: f64) -> Result<Triangle<'c>> {
        let (mut qr, mut dense) = (Qr::new(self.core), Buf::new(self.core));
        for index in 0..self.columns() {
            dense.truncate(0);
            dense.resize(self.height() + index + 1, 0.0)?;
            self.column(index).iter().for_each(|entry| dense[entry.index as usize] = entry.value);
            dense[self.height() + index] = floor;
            qr.push(&mut dense)?;
        }
        Ok(qr.r)
    }

    /// As [`cholesky`](Self::cholesky), by inner products of whole columns.
    fn dense_cholesky(&self, ridge: f64, least: f64) -> Result<Option<Triangle<'c>>> {
        let (height, mut spans) = (self.height(), Buf::new(self.core));
        let mut dense = Buf::filled(self.core, height * self.columns(), 0.0)?;
        let (mut factor, mut gram) = (Triangle::new(self.core), Buf::filled(self.core, self.columns(), 0.0)?);
        for column in 0..self.columns() {
            self.core.poll()?;
            let (mut from, mut to) = (height, 0);
            for &Nonzero { index, value } in self.column(column) {
                dense[column * height + index as usize] = value;
                (from, to) = (from.min(index as usize), to.max(index as usize + 1));
            }
            spans.push((from, to))?;
            with_lanes!(isa(self.core), |l| for (other, span) in spans.iter().enumerate() {
                let (from, to) = (from.max(span.0), to.min(span.1).max(from.max(span.0)));
                gram[other] = dot(l, &dense[column * height..][from..to], &dense[other * height..][from..to]);
            });
            gram[column] += ridge;
            if !factor.extend(&mut gram[..=column], least)? {
                return Ok(None);
            }
        }
        Ok(Some(factor))
    }

    /// The Cholesky factor of AᵀA with `ridge` added to its diagonal, which keeps the band of A, or none if a pivot is below
    /// `least`.
    pub fn cholesky(&self, ridge: f64, least: f64) -> Result<Option<Triangle<'c>>> {
        if self.columns() >= 64 && self.entries.len() / self.columns() >= self.height().div_ceil(4) {
            return self.dense_cholesky(ridge, least);
        }
        // The rows of the columns seen so far: row i holds `starts[i]..ends[i]` of `by_rows`.
        let mut starts = Buf::filled(self.core, self.height() + 1, 0)?;
        self.entries.iter().for_each(|entry| starts[entry.index as usize + 1] += 1);
        (1..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        let mut ends = Buf::from_slice(self.core, &starts)?;
        let mut by_rows = Buf::filled(self.core, self.entries.len(), Nonzero { index: 0, value: 0.0 })?;
        let (mut factor, mut gram) = (Triangle::new(self.core), Buf::filled(self.core, self.columns(), 0.0)?);
        for column in 0..self.columns() {
            self.core.poll()?;
            let gram = &mut gram[..=column];
            gram.fill(0.0);
            gram[column] = ridge;
            for &Nonzero { index, value } in self.column(column) {
                let row = index as usize;
                by_rows[ends[row]] = Nonzero { index: column as u32, value };
                ends[row] += 1;
                by_rows[starts[row]..ends[row]]
                    .iter()
                    .for_each(|other| gram[other.index as usize] += value * other.value);
            }
            if !factor.extend(gram, least)? {
                return Ok(None);
            }
        }
        Ok(Some(factor))
    }
}

/// The normal equations square the condition number, so they serve only down to this singular value.
const LEAST_FOR_CHOLESKY: f64 = 1e-6;

enum Factorisation<'c> {
    Cholesky(Triangle<'c>),
    Householder(Qr<'c>),
}

/// A matrix with columns of norm 1, factorised for least squares.
pub(super) struct LeastSquares<'c> {
    pub matrix: ShiftMatrix<'c>,
    /// The norms of the columns as they were given.
    pub norms: Buf<'c, f64>,
    /// The least singular value.
    pub least: f64,
    factors: Factorisation<'c>,
}

impl<'c> LeastSquares<'c> {
    pub fn new(mut matrix: ShiftMatrix<'c>) -> Result<Self> {
        let norms = matrix.normalise()?;
        let least_of = |r: &Triangle| r.least_singular(&mut r.random_vector()?, &[], 3);
        if let Some(r) = matrix.cholesky(0.0, LEAST_FOR_CHOLESKY)? {
            let least = least_of(&r)?;
            if least >= LEAST_FOR_CHOLESKY {
                return Ok(Self { matrix, norms, least, factors: Factorisation::Cholesky(r) });
            }
        }
        let mut qr = Qr::new(matrix.core);
        matrix.update(&mut qr)?;
        Ok(Self { matrix, norms, least: least_of(&qr.r)?, factors: Factorisation::Householder(qr) })
    }

    pub fn triangle(&self) -> &Triangle<'c> {
        match &self.factors {
            Factorisation::Cholesky(r) | Factorisation::Householder(Qr { r, .. }) => r,
        }
    }

    /// The x that minimises |Ax - b|, for the columns of norm 1.
    pub fn solve(&self, mut b: Buf<'c, f64>) -> Result<Buf<'c, f64>> {
        let columns = self.matrix.columns();
        match &self.factors {
            Factorisation::Cholesky(r) => {
                let project = |index| self.matrix.column(index).iter().map(|e| e.value * b[e.index as usize]).sum();
                b = Buf::collect(self.matrix.core, (0..columns).map(|index| Ok(project(index))))?;
                r.solve_transposed(&mut b, 0);
            }
            Factorisation::Householder(qr) => {
                b.resize(b.len().max(columns), 0.0)?;
                qr.reflect(&mut b);
                b.truncate(columns);
            }
        }
        self.triangle().solve(&mut b);
        Ok(b)
    }
}
