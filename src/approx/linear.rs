//! Triangular factors that grow a column at a time, over real numbers.
//!
//! They skip the zeros of our matrices, poll, and take their memory from the context.

use super::kernels::{dot, isa, length, reflector, subtract_multiple};
use super::limits;
use crate::arith::simd::with_lanes;
use crate::context::{Buf, Core};
use crate::error::Result;

/// Vectors of any lengths, end to end.
struct Jagged<'c> {
    core: &'c Core,
    entries: Buf<'c, f64>,
    ends: Buf<'c, usize>,
}

impl<'c> Jagged<'c> {
    fn new(core: &'c Core) -> Self {
        Self { core, entries: Buf::new(core), ends: Buf::new(core) }
    }

    fn push(&mut self, vector: &[f64]) -> Result<()> {
        limits::check_entries(self.core, self.entries.len() + vector.len())?;
        self.entries.extend_from_slice(vector)?;
        self.ends.push(self.entries.len())
    }

    #[inline]
    fn get(&self, index: usize) -> &[f64] {
        &self.entries[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }
}

/// An upper triangular R, each column stored from its first nonzero entry to the diagonal.
pub(super) struct Triangle<'c>(Jagged<'c>);

impl<'c> Triangle<'c> {
    pub fn new(core: &'c Core) -> Self {
        Self(Jagged::new(core))
    }

    pub fn len(&self) -> usize {
        self.0.ends.len()
    }

    /// The first row of a column, the entries above the diagonal, and the diagonal.
    #[inline]
    fn column(&self, index: usize) -> (usize, &[f64], f64) {
        let column = self.0.get(index);
        (index + 1 - column.len(), &column[..column.len() - 1], column[column.len() - 1])
    }

    /// Solves Rᵀx = b in place, where b is zero before `from`.
    pub fn solve_transposed(&self, x: &mut [f64], from: usize) {
        with_lanes!(isa(self.0.core), |l| for index in from..self.len() {
            let (first, above, diagonal) = self.column(index);
            let start = first.max(from);
            x[index] = (x[index] - dot(l, &above[start - first..], &x[start..index])) / diagonal;
        })
    }

    /// Solves Rx = b in place.
    pub fn solve(&self, x: &mut [f64]) {
        with_lanes!(isa(self.0.core), |_l| for index in (0..self.len()).rev() {
            let (first, above, diagonal) = self.column(index);
            x[index] /= diagonal;
            let value = x[index];
            subtract_multiple(&mut x[first..index], value, above);
        })
    }

    /// Cholesky's step: takes the next column of RᵀR, down to the diagonal. False if the pivot is below `least`.
    pub fn extend(&mut self, gram: &mut [f64], least: f64) -> Result<bool> {
        let index = self.len();
        let first = gram[..index].iter().position(|&entry| entry != 0.0).unwrap_or(index);
        self.solve_transposed(gram, first);
        let above = &gram[first..index];
        gram[index] = libm::sqrt(gram[index] - with_lanes!(isa(self.0.core), |l| dot(l, above, above)));
        if gram[index] >= least { self.0.push(&gram[first..=index]).map(|()| true) } else { Ok(false) }
    }

    /// A start for [`Self::least_singular`].
    pub fn random_vector(&self) -> Result<Buf<'c, f64>> {
        let mut random = self.0.core.random();
        Buf::collect(self.0.core, (0..self.len()).map(|_| Ok(super::uniform(&mut random) - 0.5)))
    }

    /// Inverse iteration (Zeng and Dayton 2004, equation 18). Moves `x` towards the right singular vector of the
    /// least singular value of R·diag(`scales`), and returns that value from above. Missing scales are 1.
    pub fn least_singular(&self, x: &mut [f64], scales: &[f64], rounds: usize) -> Result<f64> {
        let unscale = |x: &mut [f64]| x.iter_mut().zip(scales).for_each(|(x, scale)| *x /= scale);
        let normalise = |x: &mut [f64]| {
            let size = length(self.0.core, x);
            x.iter_mut().for_each(|x| *x /= size);
            size
        };
        let mut growth = 1.0;
        for _ in 0..rounds {
            self.0.core.poll()?;
            unscale(x);
            self.solve_transposed(x, 0);
            normalise(x);
            self.solve(x);
            unscale(x);
            growth = normalise(x);
        }
        Ok(if growth.is_finite() { 1.0 / growth } else { 0.0 })
    }
}

/// Householder's QR factorisation of a matrix that gains columns, and with them rows.
pub(super) struct Qr<'c> {
    pub r: Triangle<'c>,
    /// Each is τ, and the tail of a vector v that starts with 1, for the reflection I - vvᵀ/τ.
    reflectors: Jagged<'c>,
}

/// Stands for a zero on the diagonal. Columns have a norm near 1, so this is far below their rounding.
const LEAST_PIVOT: f64 = 1e-20;

impl<'c> Qr<'c> {
    pub fn new(core: &'c Core) -> Self {
        Self { r: Triangle::new(core), reflectors: Jagged::new(core) }
    }

    /// Multiplies by Qᵀ. `x` is at least as long as every column.
    pub fn reflect(&self, x: &mut [f64]) {
        with_lanes!(isa(self.reflectors.core), |l| for index in 0..self.r.len() {
            let reflector = self.reflectors.get(index);
            let factor = (x[index] + dot(l, &reflector[1..], &x[index + 1..])) / reflector[0];
            if factor != 0.0 {
                x[index] -= factor;
                subtract_multiple(&mut x[index + 1..], factor, &reflector[1..]);
            }
        })
    }

    /// `column` is no shorter than those before it, and longer than their number.
    pub fn push(&mut self, column: &mut [f64]) -> Result<()> {
        self.reflectors.core.poll()?;
        self.reflect(column);
        let index = self.r.len();
        let (head, tail) = column.split_at_mut(index + 1);
        let tau = reflector(self.reflectors.core, &mut head[index], tail);
        if head[index].abs() < LEAST_PIVOT {
            head[index] = LEAST_PIVOT;
        }
        self.r.0.push(head)?;
        column[index] = tau;
        self.reflectors.push(&column[index..])
    }
}
