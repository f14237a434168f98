//! The choice between a grid and a walk.
//!
//! A grid's cost is known beforehand, and a walk's only once it ends. So a walk may take as many steps as would make it
//! the cheaper, and after that the grid runs.

use super::evaluate::{AtPoint, Trial};
use super::grid::{Window, point_count};
use crate::context::Buf;
use crate::error::Result;
use crate::modular::field_bits;
use crate::sparse::{Sparse, volume};

/// Times in nanoseconds, of which only the ratios matter.
pub(super) struct Costs {
    grid: u64,
    step: u64,
    /// Of finding the roots of the recurrences, for each step.
    roots: u64,
}

/// A grid, and what the solver gives on it.
pub(super) struct Plan<'a> {
    pub windows: &'a [Window],
    pub len: usize,
    pub solver: AtPoint<'a>,
    pub costs: Costs,
}

impl Costs {
    /// The most steps that a walk may take to show its recurrences.
    pub fn steps(&self) -> usize {
        // The exponents cost as much again, and a walk that is cut short is wasted.
        (self.grid / (3 * self.step + self.roots)).try_into().unwrap_or(usize::MAX)
    }
}

impl<'c> Trial<'_, 'c> {
    /// For a solver that costs as much as `gcds` gcds, and gives vectors of length `len`.
    pub fn costs(&self, inputs: &[&Sparse], windows: &[Window], len: usize, gcds: u64) -> Result<Costs> {
        let (kernel, shape) = (self.field.kernel, self.field.kernel.shape());
        // Images must take one way to be joined, so the fields over a prime of the modular method are all priced alike.
        let (bits, size) = match *kernel.characteristic() {
            [p] if p >> 29 > 0 => (p.ilog2(), (if p >> 32 > 0 { 64 } else { 32 }, 1)),
            _ => (field_bits(kernel), (shape.bits, shape.degree)),
        };
        // Of a product of two coefficients in a long row, in sixteenths.
        let product = match size {
            (..=32, _) => 2,
            (64, 1) => 6,
            (bits, _) => 24 * (bits as u64 / 64).pow(2),
        };
        let (mut terms, mut places, degree) = (0, 0u64, inputs.iter().map(|a| a.degree(0)).max().unwrap_or(0));
        for a in inputs {
            (terms, places) = (terms + a.len() as u64, places.saturating_add(volume(&self.space.degrees(a)?)));
        }
        let image = gcds * (300 + 12 * degree + (degree * degree.min(1024)).saturating_mul(product) / 16);
        let widest = windows.iter().map(|window| window.len()).max().unwrap_or(1);
        let grid =
            point_count(windows).saturating_mul(image).saturating_add(places.saturating_mul(widest * product) / 12);
        let roots = len as u64 * u64::from(bits) * (20 + product);
        Ok(Costs { grid, step: image * 3 / 2 + terms * product / 4, roots })
    }

    /// The answer on the grid, and whether later primes are better served by its monomials.
    pub fn by_plan(&mut self, inputs: &[&Sparse], plan: &Plan) -> Result<Option<(Sparse<'c>, bool)>> {
        let (space, Plan { windows, len, solver, costs }) = (self.space, plan);
        let Some(found) = self.on_grid(inputs, *len, windows, *solver)? else { return Ok(None) };
        let longest = self.runs(&found, 0)?.iter().fold((0, 0), |(most, start), &end| (most.max(end - start), end)).0;
        if (2 + u64::from(longest)).saturating_mul(costs.step) > costs.grid {
            return Ok(Some((found, false)));
        }
        let lows = Buf::collect(space.core, windows.iter().map(|window| Ok(window.low)))?;
        Ok(Some((space.shifted(found, &lows)?, true)))
    }
}
