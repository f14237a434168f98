//! Proved lower bounds on the distance of each vector from those before it. A lattice vector that involves the last one is
//! at least that long.
//!
//! Any triangular X with ones on its diagonal leaves those distances as they are. With X from the reduction, the rows of
//! X B are nearly orthogonal. Scaled to length 1, their least singular value is at least 1 - slack, where the slack adds up
//! their inner products and the errors of computing them. Each distance is at least that share of its row's length.

use super::{Lattice, Matrix, dot, subtract};
use crate::arith::simd::doubles::Doubles;
use crate::context::Buf;
use crate::error::Result;

impl Lattice<'_> {
    /// How many of the first vectors span all whose squared length is at most `bound`, and at least 1. None if the
    /// triangle is too far from the basis to prove anything.
    #[inline(always)]
    pub(super) fn needed<L: Doubles>(&self, l: L, triangle: &Matrix, bound: f64) -> Result<Option<usize>> {
        let (core, rank, stride) = (self.core, self.rank, self.basis.stride);
        // The relative error of an inner product, in any rounding mode.
        let rounding = (rank + stride + 8) as f64 * f64::EPSILON;
        let (mut inverse, mut rows) = (Matrix::zeros(core, rank, rank)?, Matrix::zeros(core, rank, stride)?);
        let (mut facts, mut slack) = (Buf::filled(core, rank, [0.0; 3])?, 4.0 * rank as f64 * rounding);
        for k in 0..rank {
            core.poll()?;
            for j in 0..k {
                let (before, row) = inverse.pair(j, k);
                subtract(l, row, triangle.row(k)[j] / triangle.row(j)[j], before, j + 1);
            }
            inverse.row_mut(k)[k] = 1.0;
            // The lengths of the vector and of its row, and the sum of that row's cosines with the others.
            facts[k][0] = libm::sqrt(dot(l, self.basis.row(k), self.basis.row(k)));
            let mut terms = 0.0;
            for j in 0..=k {
                subtract(l, rows.row_mut(k), -inverse.row(k)[j], self.basis.row(j), stride);
                terms += inverse.row(k)[j].abs() * facts[j][0];
            }
            facts[k][1] = libm::sqrt(dot(l, rows.row(k), rows.row(k)));
            slack += rounding * terms / facts[k][1];
            for j in 0..k {
                let cosine = dot(l, rows.row(k), rows.row(j)).abs() / (facts[k][1] * facts[j][1]);
                (facts[k][2], facts[j][2]) = (facts[k][2] + cosine, facts[j][2] + cosine);
            }
        }
        // Twice the slack covers the rounding of these last steps. A NaN fails every test.
        let worst = facts.iter().map(|fact| fact[2]).fold(0.0, f64::max);
        let share = 1.0 - 2.0 * (slack + worst);
        let is_sound = share > 0.9 && facts.iter().all(|fact| fact[1].is_finite() && fact[2].is_finite());
        let dropped = facts[1..].iter().rev().take_while(|fact| (share * fact[1]) * (share * fact[1]) > bound).count();
        Ok(is_sound.then_some(rank - dropped))
    }
}
