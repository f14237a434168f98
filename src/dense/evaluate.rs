//! Values at many points: Horner's rule on all of them at once, under a tree of remainders when they are many.

use super::Field;
use crate::context::{Buf, Core, Task};
use crate::error::Result;
use crate::field::cutoffs::{LEAF_POINTS, TREE_POINTS};
use crate::ring::{Dense, Kernel, Span, SpanMut};

/// Runs of points, each under a tree of its own.
struct Batches<'a> {
    kernel: &'a dyn Kernel,
    f: &'a Dense<'a>,
    points: Span<'a>,
    batch: usize,
}

impl Task for Batches<'_> {
    type Output<'w> = Dense<'w>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Dense<'w>> {
        let (field, points) =
            (Field::new(core, self.kernel), self.points.part(index * self.batch..(index + 1) * self.batch));
        let mut values = field.zeros(points.len)?;
        field.by_remainders(values.all_mut(), self.f, points).map(|()| values)
    }
}

impl<'c> Field<'c, '_> {
    /// The value of f at each point, as a vector.
    pub fn evaluate(self, f: &Dense, points: Span) -> Result<Dense<'c>> {
        self.or_lean(|field| {
            let mut values = field.zeros(points.len)?;
            if !field.is_fast() || f.len.min(points.len) <= TREE_POINTS {
                return field.by_horner(values.all_mut(), f, points).map(|()| values);
            }
            let batch = f.len.min(points.len.div_ceil(field.core.threads())).max(TREE_POINTS).next_power_of_two();
            field.core.map(
                points.len.div_ceil(batch),
                &Batches { kernel: field.kernel, f, points, batch },
                &mut |index, found| {
                    field.kernel.copy(values.part_mut(index * batch..(index + 1) * batch), found.all());
                    Ok(())
                },
            )?;
            Ok(values)
        })
    }

    /// The first `len` powers of one coefficient, from 1, as a vector.
    pub fn powers(self, base: Span, len: usize) -> Result<Dense<'c>> {
        let mut out = self.vector(self.one()?.all(), len)?;
        if let (&[n], 1, 2..=32) = (self.kernel.characteristic(), self.kernel.shape().degree, len) {
            let (modulus, mut digits) = (crate::arith::modular::Modulus::new(n), [1; 32]);
            self.kernel.read(self.core, &mut digits[1..2], base)?;
            (2..len).for_each(|at| digits[at] = modulus.mul(digits[at / 2], digits[at - at / 2]));
            return self.kernel.write(self.core, out.all_mut(), &digits[..len]).map(|()| out);
        }
        self.kernel.copy(out.part_mut(1..2), base.part(0..len.saturating_sub(1)));
        let (mut known, mut lower) = (2, self.zeros(len / 2 + 1)?);
        // The highest power so far, times each of those above 1.
        while known < len {
            let count = (known - 1).min(len - known);
            self.kernel.copy(lower.part_mut(0..count), out.part(1..count + 1));
            self.kernel.copy(lower.part_mut(count..count + 1), out.at(known - 1));
            self.kernel.add_scaled(
                self.core,
                out.part_mut(known..known + count),
                lower.part(0..count),
                lower.at(count),
            )?;
            known += count;
        }
        Ok(out)
    }

    /// `values` starts as zeros.
    fn by_horner(self, mut values: SpanMut, f: &Dense, points: Span) -> Result<()> {
        let (one, len) = (self.one()?, points.len);
        let mut ones = self.zeros(len)?;
        (0..len).for_each(|index| self.kernel.copy(ones.part_mut(index..index + 1), one.all()));
        for index in (0..f.len).rev().filter(|_| len > 0) {
            self.core.poll()?;
            self.kernel.mul_each(self.core, values.part(0..len), points)?;
            self.kernel.add_scaled(self.core, values.part(0..len), ones.all(), f.at(index))?;
        }
        Ok(())
    }

    fn by_remainders(self, mut values: SpanMut, f: &Dense, points: Span) -> Result<()> {
        let (x, leaf) = (self.monomial(1)?, |index: usize| index * LEAF_POINTS..(index + 1) * LEAF_POINTS);
        let vanishing = |points: Span| {
            let factor = |index: usize| self.sub(&x, &self.poly(points.part(index..index + 1))?);
            (0..points.len).try_fold(self.one()?, |product, index| self.mul(&product, &factor(index)?))
        };
        let mut levels = Buf::new(self.core);
        let mut level =
            Buf::collect(self.core, (0..points.len.div_ceil(LEAF_POINTS)).map(|i| vanishing(points.part(leaf(i)))))?;
        while level.len() > 1 {
            let join = |pair: &[Dense]| if let [a, b] = pair { self.mul(a, b) } else { self.copy(&pair[0]) };
            let next = Buf::collect(self.core, level.chunks(2).map(join))?;
            levels.push(core::mem::replace(&mut level, next))?;
        }
        let mut rests = Buf::collect(self.core, level.iter().map(|all| self.remainder(f, all)))?;
        while let Some(level) = levels.pop() {
            rests = Buf::collect(self.core, level.iter().enumerate().map(|(i, by)| self.remainder(&rests[i / 2], by)))?;
        }
        rests
            .iter()
            .enumerate()
            .try_for_each(|(i, rest)| self.by_horner(values.part(leaf(i)), rest, points.part(leaf(i))))
    }
}
