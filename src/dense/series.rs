//! Power series: inverses and r-th roots by Newton's iteration.

use super::Field;
use crate::error::{Lend, Result};
use crate::ring::{Dense, Span};

/// The precisions that take Newton's iteration from 1 to `len`, each at most twice the one before.
fn precisions(len: usize) -> impl Iterator<Item = usize> {
    let top = len.saturating_sub(1);
    (0..usize::BITS - top.leading_zeros()).rev().map(move |shift| (top >> shift) + 1)
}

impl<'c> Field<'c, '_> {
    /// 1 / f modulo x^len.
    pub fn series_inverse(self, f: Span, len: usize) -> Result<Dense<'c>> {
        Ok(self.trimmed(self.neg(&self.negated_inverse(f, len)?)?))
    }

    /// -1 / f modulo x^len, as a vector. The sign spares the iteration, and division, every negation.
    pub(super) fn negated_inverse(self, f: Span, len: usize) -> Result<Dense<'c>> {
        let mut g = self.zeros(len.max(1))?;
        self.kernel.sub(g.part_mut(0..1), self.invert(f.part(0..1))?.all());
        // The error, and the correction that it gives.
        let (mut error, mut next) = (self.zeros(len / 2)?, self.zeros(len / 2)?);
        let mut known = 1;
        for precision in precisions(len) {
            let more = precision - known;
            self.kernel.clear(error.part_mut(0..more));
            self.kernel.clear(next.part_mut(0..more));
            self.add_product(error.part_mut(0..more), f, g.part(0..known), known)?;
            self.add_product(next.part_mut(0..more), error.part(0..more), g.part(0..known), 0)?;
            self.kernel.copy(g.part_mut(known..precision), next.part(0..more));
            known = precision;
        }
        Ok(g)
    }

    /// The r-th root of f modulo x^len that starts with 1, as f does. The ring must invert r.
    pub fn series_root(self, f: Span, r: u64, len: usize) -> Result<Dense<'c>> {
        let step = self.invert(self.integer(r).lend()?.all());
        let step = step.lend()?.all();
        // y tends to f^(-1/r), by y += y (1 - f y^r) / r.
        let mut y = self.zeros(len.max(1))?;
        self.kernel.copy(y.part_mut(0..1), self.one().lend()?.all());
        let mut known = 1;
        for precision in precisions(len) {
            let mut error = self.zeros(precision - known)?;
            self.add_product(error.all_mut(), f, self.pow_low(y.part(0..known), &[r], precision).lend()?.all(), known)?;
            let next = self.scale(self.mul_low(error.all(), y.part(0..known), error.len).lend()?.all(), step);
            let next = next.lend()?.all();
            self.kernel.sub(y.part_mut(known..known + next.len), next);
            known = precision;
        }
        self.mul_low(f, self.pow_low(y.all(), &[r - 1], len).lend()?.all(), len)
    }
}
