//! Products modulo x^size ± 1, on spectra that can be used more than once.

use super::Field;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::{Plan, Span, SpanMut, Transform};

pub(super) type Spectrum<'c> = Buf<'c, u64>;

pub(super) struct Cyclic<'c, 'k> {
    field: Field<'c, 'k>,
    transform: &'k dyn Transform,
    plan: Held<'c, 'k>,
}

enum Held<'c, 'k> {
    Own(Plan<'c>),
    Lent(&'k Plan<'k>),
}

impl<'c, 'k> Field<'c, 'k> {
    /// Transforms of at least this size, for a sum of products of factors with at most these lengths. None if the ring has none so large.
    pub(super) fn cyclic(self, size: usize, lengths: &[[usize; 2]]) -> Result<Option<Cyclic<'c, 'k>>> {
        let (true, Some(transform), Some(size)) =
            (self.is_fast(), self.kernel.transform(), size.checked_next_power_of_two())
        else {
            return Ok(None);
        };
        // The geometric mean of each pair, rounded up to a sixteenth of the size.
        let part = size.div_ceil(16);
        let mean = |pair: &[usize; 2]| (pair[0].min(size).div_ceil(part) * pair[1].min(size).div_ceil(part)).max(1);
        let terms = lengths.iter().map(|pair| ((mean(pair) - 1).isqrt() + 1) * part).sum();
        let plan = transform.plan(self.core, size, terms)?;
        Ok(plan.map(|plan| Cyclic { field: self, transform, plan: Held::Own(plan) }))
    }

    /// The transforms that another context planned for this ring. None if they do not suit this thread.
    pub(super) fn cyclic_on(self, plan: &'k Plan) -> Option<Cyclic<'c, 'k>> {
        let transform = self.kernel.transform().filter(|_| plan.suits_this_thread())?;
        Some(Cyclic { field: self, transform, plan: Held::Lent(plan) })
    }
}

impl<'c> Cyclic<'c, '_> {
    pub fn size(&self) -> usize {
        self.plan().size
    }

    pub fn plan(&self) -> &Plan<'_> {
        match &self.plan {
            Held::Own(plan) => plan,
            Held::Lent(plan) => plan,
        }
    }

    /// The spectrum of `a` modulo x^size ± 1.
    pub fn forward(&self, a: Span) -> Result<Spectrum<'c>> {
        let (field, size) = (self.field, self.size());
        field.core.poll()?;
        if a.len <= size {
            return self.transform.forward(field.core, self.plan(), a);
        }
        let mut folded = field.vector(a, size)?;
        for round in 1..a.len.div_ceil(size) {
            self.add_wrapped(folded.all_mut(), a.part(round * size..(round + 1) * size), round % 2 == 1);
        }
        self.transform.forward(field.core, self.plan(), folded.all())
    }

    /// Adds `a` to the start of `out`, times x^size if it `is_wrapped`.
    pub fn add_wrapped(&self, mut out: SpanMut, a: Span, is_wrapped: bool) {
        self.field.add_signed(out.part(0..a.len), a, is_wrapped && self.plan().is_negacyclic);
    }

    /// out_i += the coefficient `from + i`, which is below the size, of the sum of the products of the pairs.
    pub fn add_products(&self, out: SpanMut, pairs: &[[&[u64]; 2]], from: usize) -> Result<()> {
        self.field.core.poll()?;
        if out.len == 0 { Ok(()) } else { self.transform.add_products(self.field.core, self.plan(), out, pairs, from) }
    }

    /// out_i += the coefficient `from + i` of a b, which may be up to twice the size. `known` is the spectrum of b.
    pub fn add_product(&self, mut out: SpanMut, [a, b]: [Span; 2], known: Option<&[u64]>, from: usize) -> Result<()> {
        let (field, size, whole) = (self.field, self.size(), a.len + b.len - 1);
        let len = out.len.min(whole - from);
        {
            let is_square = core::ptr::eq(a.words, b.words) && (a.start, a.len) == (b.start, b.len);
            let made = if known.is_none() { Some(self.forward(b)?) } else { None };
            let left = if is_square { None } else { Some(self.forward(a)?) };
            let right = known.or(made.as_deref()).unwrap_or_default();
            let pair = [left.as_deref().unwrap_or(right), right];
            self.add_products(out.part(0..len.min(size.saturating_sub(from))), &[pair], from)?;
        }
        if size < (whole - from).max(from + len) {
            // The top has wrapped round, and a smaller product finds it.
            let mut top = field.zeros(whole - size)?;
            field.add_product(top.all_mut(), a, b, size)?;
            let low = top.part(from..from + len);
            let high = top.part(from.saturating_sub(size)..(from + len).saturating_sub(size));
            field.add_signed(out.part(0..low.len), low, !self.plan().is_negacyclic);
            field.kernel.add(out.part(len - high.len..len), high);
        }
        Ok(())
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
