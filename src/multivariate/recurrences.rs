//! From the values of sums of geometric sequences to their terms: transposed Vandermonde systems (Kaltofen and
//! Lakshman 1988).

use super::walk::Walk;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::field::cutoffs::TREE_POINTS;
use crate::ring::Dense;
use crate::sparse::vector;

/// One coefficient of the answer that is not zero.
pub(super) struct Recurrence<'c> {
    pub power: usize,
    /// Monic, with the values of its monomials as roots.
    pub polynomial: Dense<'c>,
}

pub(super) struct Recurrences<'c, 'k> {
    pub field: Field<'c, 'k>,
    /// Where the coefficient of the power 0 stands in the solver's vectors.
    pub offset: usize,
    pub each: Buf<'c, Recurrence<'c>>,
    /// Those of each in turn.
    pub roots: Dense<'c>,
}

impl<'c> Recurrences<'c, '_> {
    /// The most terms of one coefficient.
    pub fn longest(&self) -> usize {
        self.each.iter().map(|own| own.polynomial.degree()).max().unwrap_or(0)
    }

    /// The value at each root of the polynomial that `make` gives for its recurrence, whose degree is lower.
    fn at_roots(&self, make: &dyn Fn(&Recurrence) -> Result<Dense<'c>>) -> Result<Dense<'c>> {
        let (field, width, mut out) = (self.field, self.longest(), self.field.zeros(self.roots.len)?);
        if width > TREE_POINTS {
            let mut end = 0;
            for own in self.each.iter() {
                let range = end..end + own.polynomial.degree();
                let values = field.evaluate(&field.trimmed(make(own)?), self.roots.part(range.clone()))?;
                end = range.end;
                field.kernel.copy(out.part_mut(range), values.all());
            }
            return Ok(out);
        }
        // Horner's rule, for all at once.
        let (mut rows, mut starts) = (field.zeros(self.each.len() * width)?, Buf::with_capacity(field.core, out.len)?);
        for (own, start) in self.each.iter().zip((0..).step_by(width)) {
            let made = make(own)?;
            field.kernel.copy(rows.part_mut(start..start + made.len), made.all());
            starts.extend_with(own.polynomial.degree(), |_| start)?;
        }
        for power in (0..width).rev() {
            field.core.poll()?;
            field.kernel.mul_each(field.core, out.all_mut(), self.roots.all())?;
            field
                .kernel
                .add(out.all_mut(), vector::gather(field, rows.all(), starts.iter().map(|start| start + power))?.all());
        }
        Ok(out)
    }

    /// For each term, its first value times the derivative of the recurrence at its root.
    pub fn numerators(&self, walk: &Walk<'_, 'c>) -> Result<Dense<'c>> {
        let (field, len) = (self.field, walk.answers.len / walk.steps);
        self.at_roots(&|Recurrence { power, polynomial }| {
            let (count, place) = (polynomial.degree(), self.offset + power);
            let reversed = vector::gather(field, walk.answers.all(), (0..count).rev().map(|step| step * len + place))?;
            if count == 1 {
                return Ok(reversed);
            }
            let mut numerator = field.zeros(count)?;
            field.add_product(numerator.all_mut(), polynomial.all(), reversed.all(), count).map(|()| numerator)
        })
    }

    /// What turns the numerators into coefficients. None if two roots of a recurrence coincide, or one is zero.
    pub fn weights(&self) -> Result<Option<Dense<'c>>> {
        let slopes = self.at_roots(&|own| self.field.derivative(&own.polynomial))?;
        vector::inverses(self.field, vector::times(self.field, slopes, self.roots.all())?.all())
    }
}
