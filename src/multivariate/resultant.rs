//! Resultants with parameters: the choice of a method.
//!
//! The cost of a grid is known beforehand, and that of sparse arithmetic is not. So minors or subresultants go first,
//! and give way to the grid once they have taken a share of its time.

use core::cell::Cell;

use super::Several;
use super::resultant_grid::ResultantGrid;
use crate::arith::modular::gcd;
use crate::error::{Fault, Result};
use crate::rational::Rationals;
use crate::sparse::{Space, Sparse};
use crate::structure::eliminate::{Eliminate, Work};

const OUT_OF_TIME: Fault = fault!(Internal, "sparse elimination has had its share");

/// The greatest degree for minors, with up to two parameters and with more.
const MINORS: [u64; 2] = [5, 12];

impl<'c> Several<'c, '_> {
    /// For operands that no monomial divides, and whose exponents have no stride.
    fn eliminate_plain(&self, f: &Sparse<'c>, g: &Sparse<'c>, variable: usize) -> Result<Sparse<'c>> {
        let space @ Space { core, ring, .. } = self.space;
        let parameters = super::evaluate::joint_degrees(space, &[f, g])?.iter().filter(|&&it| it > 0).count() - 1;
        if parameters == 0 && ring.holds_integers() {
            let dense = &Rationals { core };
            return space.of_dense(
                dense,
                &dense.eliminate(&space.to_dense(dense, f)?, &space.to_dense(dense, g)?, 0)?,
                0,
            );
        }
        let grid = ResultantGrid::new(space, [f, g], variable)?;
        let left = Cell::new(grid.as_ref().map_or(f64::INFINITY, |grid| grid.cost(space) / 3.0));
        // About the nanoseconds of a product, and of the sum that it goes into.
        let meter = |a: &Sparse, b: &Sparse| {
            let words = |a: &Sparse| a.column.words.len().max(a.len()) as f64;
            left.set(left.get() - 500.0 - 3.0 * words(a) * words(b) - 10.0 * (words(a) + words(b)));
            if left.get() < 0.0 { Err(OUT_OF_TIME) } else { Ok(()) }
        };
        let (work, m, n) = (Work { r: self, variable, meter: Some(&meter) }, f.degree(variable), g.degree(variable));
        let sparse = || {
            if m > MINORS[usize::from(parameters > 2)] || n == 1 {
                return work.resultant(f, g);
            }
            // Where the chain has gaps it may end before the minors are even counted, so it gets a part of that time.
            if m > MINORS[0] {
                let share = left.get().min(100.0 * (m << m) as f64);
                let (rest, tried) = (left.replace(share) - share, work.resultant(f, g));
                if tried.as_ref().err() != Some(&OUT_OF_TIME) {
                    return tried;
                }
                left.set(rest);
            }
            work.by_minors(f, g)
        };
        match (sparse(), grid) {
            (Err(fault), Some(grid)) if fault == OUT_OF_TIME => grid.resultant(space),
            (found, _) => found,
        }
    }
}

impl<'c> Eliminate<'c> for Several<'c, '_> {
    fn eliminate(&self, f: &Sparse<'c>, g: &Sparse<'c>, variable: usize) -> Result<Sparse<'c>> {
        let (space, m, n) = (self.space, f.degree(variable), g.degree(variable));
        let ([mut f_low, _], [mut g_low, _], mut strides) =
            (space.bounds(f)?, space.bounds(g)?, space.strides(&[f, g])?);
        strides[variable] = gcd(gcd(strides[variable], f_low[variable]), g_low[variable]);
        (f_low[variable], g_low[variable]) = (0, 0);
        if f_low.iter().chain(g_low.iter()).all(|&low| low == 0) && strides.iter().all(|&stride| stride == 1) {
            return self.eliminate_plain(f, g, variable);
        }
        // Res(u F(x^k), v G(x^k)) = u^n v^m Res(F, G)^k, and a parameter's stride carries over.
        let plain = |a: &Sparse, low: &[u64]| space.deflated(space.lowered(space.copy(a)?, low)?, &strides);
        let found = self.eliminate_plain(&plain(f, &f_low)?, &plain(g, &g_low)?, variable)?;
        let (u, v) = (space.monomial(&f_low)?, space.monomial(&g_low)?);
        space.product(&[(&space.inflated(found, &strides)?, strides[variable]), (&u, n), (&v, m)])
    }
}
