//! Products modulo x^size - 1, on spectra that can be used more than once.

use super::Field;
use crate::context::Buf;
use crate::error::Result;
use crate::field::{Plan, Span, SpanMut, Transform};

pub(super) type Spectrum<'c> = Buf<'c, u64>;

pub(super) struct Cyclic<'c, 'k> {
    field: Field<'c, 'k>,
    transform: &'k dyn Transform,
    plan: Plan<'c>,
}

impl<'c, 'k> Field<'c, 'k> {
    /// Transforms of at least this size, for sums of `pairs` products. None if the ring has none so large.
    pub(super) fn cyclic(self, size: usize, pairs: usize) -> Result<Option<Cyclic<'c, 'k>>> {
        let (true, Some(transform), Some(size)) =
            (self.is_fast(), self.kernel.transform(), size.checked_next_power_of_two())
        else {
            return Ok(None);
        };
        let plan = transform.plan(self.core, size, size.saturating_mul(pairs))?;
        Ok(plan.map(|plan| Cyclic { field: self, transform, plan }))
    }
}

impl<'c> Cyclic<'c, '_> {
    pub fn size(&self) -> usize {
        self.plan.size
    }

    /// The spectrum of `a` modulo x^size - 1.
    pub fn forward(&self, a: Span) -> Result<Spectrum<'c>> {
        let (field, size) = (self.field, self.size());
        field.core.poll()?;
        if a.len <= size {
            return self.transform.forward(field.core, &self.plan, a);
        }
        let mut folded = field.vector(a, size)?;
        for start in (size..a.len).step_by(size) {
            let part = a.part(start..start + size);
            field.kernel.add(folded.part_mut(0..part.len), part);
        }
        self.transform.forward(field.core, &self.plan, folded.all())
    }

    /// out_i += the coefficient `(from + i) mod size` of the sum of the products of the pairs.
    pub fn add_products(&self, out: SpanMut, pairs: &[[&[u64]; 2]], from: usize) -> Result<()> {
        self.field.core.poll()?;
        if out.len == 0 { Ok(()) } else { self.transform.add_products(self.field.core, &self.plan, out, pairs, from) }
    }

    /// out_i += the coefficient `from + i` of `a` times a factor of at most `len` coefficients, a block at a time.
    pub fn add_blocks(&self, mut out: SpanMut, a: Span, factor: &[u64], len: usize, from: usize) -> Result<()> {
        let step = self.size() + 1 - len;
        for done in (0..out.len).step_by(step) {
            let (block, low) = (out.part(done..done + step), from + done);
            let start = low.saturating_sub(len - 1);
            let spectrum = self.forward(a.part(start..low + block.len))?;
            self.add_products(block, &[[&spectrum, factor]], low - start)?;
        }
        Ok(())
    }
}
