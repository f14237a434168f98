//! The reduction of Lenstra, Lenstra and Lovász (1982), on the triangular factor of the basis, which rotations keep up.

use super::{EXACT, Effort, IMPRECISE, Lattice, Matrix, dot, subtract};
use crate::arith::simd::doubles::Doubles;
use crate::context::Buf;
use crate::error::Result;

/// Two vectors change places if that shortens the first, squared, by this factor, or with more effort by the second.
const LOVASZ: [f64; 2] = [0.9, 0.99];

/// A vector is reduced by one that is not its neighbour only past this multiple.
const SLACK: f64 = 0.75;

/// No earlier place is tried for a vector once a move would raise the volumes by this factor.
const HOPELESS: f64 = 1e6;

fn largest(row: &[f64]) -> f64 {
    // Magnitudes compare as their bits do, and integers go across vector lanes.
    f64::from_bits(row.iter().map(|entry| entry.abs().to_bits()).max().unwrap_or(0))
}

struct Reduction<'a, 'c> {
    basis: &'a mut Matrix<'c>,
    /// The vectors in an orthonormal frame, in which each has one more entry than the one before.
    triangle: Matrix<'c>,
    /// The inverses of its diagonal.
    inverses: Buf<'c, f64>,
    /// A bound on the entries of each vector, which must stay below the limit.
    sizes: Buf<'c, f64>,
    limit: f64,
}

impl Reduction<'_, '_> {
    /// Takes the nearest multiple of vector j from vector k, if that is past `slack`.
    #[inline(always)]
    fn shorten<L: Doubles>(&mut self, l: L, [j, k]: [usize; 2], slack: f64) -> Result<()> {
        let ratio = self.triangle.entries[k * self.triangle.stride + j] * self.inverses[j];
        if ratio.abs() <= slack {
            return Ok(());
        }
        // A cast rounds alike in every rounding mode.
        let multiple = (ratio + 0.5f64.copysign(ratio)) as i64 as f64;
        let (shorter, longer) = self.basis.pair(j, k);
        if self.sizes[k] + multiple.abs() * self.sizes[j] > self.limit {
            (self.sizes[j], self.sizes[k]) = (largest(shorter), largest(longer));
        }
        self.sizes[k] += multiple.abs() * self.sizes[j];
        if self.sizes[k] > self.limit {
            return Err(IMPRECISE);
        }
        subtract(l, longer, multiple, shorter, shorter.len());
        let (shorter, longer) = self.triangle.pair(j, k);
        subtract(l, longer, multiple, shorter, j + 1);
        Ok(())
    }

    /// Exchanges vector k with the one before it, and turns the frame so that the triangle stays one.
    #[inline(always)]
    fn exchange(&mut self, k: usize, length: f64) {
        let (a, b) = self.basis.pair(k - 1, k);
        a.swap_with_slice(b);
        self.sizes.swap(k - 1, k);
        let (a, b) = self.triangle.pair(k - 1, k);
        a[..=k].swap_with_slice(&mut b[..=k]);
        self.inverses[k - 1] = 1.0 / length;
        let (cosine, sine) = (a[k - 1] / length, a[k] / length);
        (a[k - 1], a[k]) = (length, 0.0);
        let stride = self.triangle.stride;
        for row in self.triangle.entries[k * stride..].chunks_exact_mut(stride) {
            if let [x, y, ..] = &mut row[k - 1..] {
                (*x, *y) = (cosine * *x + sine * *y, sine * *x - cosine * *y);
            }
        }
        self.inverses[k] = 1.0 / self.triangle.row(k)[k];
    }

    /// Moves vector k to the place where the product of the leading volumes is least (Fontein, Schneider and Wagner 2014),
    /// and returns that place.
    fn insert(&mut self, k: usize) -> usize {
        let row = self.triangle.row(k);
        let (mut square, mut change, mut least, mut place) = (row[k] * row[k], 1.0, LOVASZ[1], k);
        for j in (0..k).rev() {
            square += row[j] * row[j];
            change *= square * self.inverses[j] * self.inverses[j];
            if change < least {
                (least, place) = (change, j);
            } else if change > HOPELESS {
                break;
            }
        }
        for j in (place + 1..=k).rev() {
            let row = self.triangle.row(j);
            self.exchange(j, libm::sqrt(row[j - 1] * row[j - 1] + row[j] * row[j]));
        }
        place
    }
}

impl<'c> Lattice<'c> {
    /// By the modified method of Gram and Schmidt.
    #[inline(always)]
    fn triangle<L: Doubles>(&self, l: L) -> Result<Matrix<'c>> {
        let (rank, stride) = (self.rank, self.basis.stride);
        let mut rest = Matrix { stride, entries: Buf::from_slice(self.core, &self.basis.entries[..rank * stride])? };
        let mut triangle = Matrix::zeros(self.core, rank, rank)?;
        for j in 0..rank {
            self.core.poll()?;
            let length = libm::sqrt(dot(l, rest.row(j), rest.row(j)));
            let inverse = 1.0 / length;
            triangle.row_mut(j)[j] = length;
            for k in j + 1..rank {
                let (axis, row) = rest.pair(j, k);
                let entry = dot(l, axis, row) * inverse;
                subtract(l, row, entry * inverse, axis, stride);
                triangle.row_mut(k)[j] = entry;
            }
        }
        Ok(triangle)
    }

    /// Returns the triangle.
    #[inline(always)]
    pub(super) fn reduce<L: Doubles>(&mut self, l: L) -> Result<Matrix<'c>> {
        let (core, rank, effort, triangle) = (self.core, self.rank, self.effort(), self.triangle(l)?);
        let inverses = Buf::collect(core, (0..rank).map(|j| Ok(1.0 / triangle.row(j)[j])))?;
        let sizes = Buf::collect(core, (0..rank).map(|j| Ok(largest(self.basis.row(j)))))?;
        let mut work = Reduction { basis: &mut self.basis, triangle, inverses, sizes, limit: EXACT * self.unit };
        let (mut k, lovasz) = (1, LOVASZ[usize::from(effort > Effort::Quick)]);
        // Each exchange lowers the product of the leading volumes by the same factor, so this many steps are enough.
        for step in 0..1024 * (rank as u64).pow(2) {
            if k == rank {
                return Ok(work.triangle);
            }
            if step % 64 == 0 || rank > 256 {
                core.poll()?;
            }
            work.shorten(l, [k - 1, k], 0.51)?;
            let (before, row) = (work.triangle.row(k - 1)[k - 1], work.triangle.row(k));
            let square = row[k - 1] * row[k - 1] + row[k] * row[k];
            if square < lovasz * before * before {
                work.exchange(k, libm::sqrt(square));
                k = (k - 1).max(1);
            } else {
                for j in (0..k - 1).rev() {
                    work.shorten(l, [j, k], SLACK)?;
                }
                k = 1 + if effort == Effort::Deep { work.insert(k) } else { k };
            }
        }
        Err(IMPRECISE)
    }
}
