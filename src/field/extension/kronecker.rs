//! Kronecker's substitution: each element in a slot that is wide enough for a product, and the way back.

use super::quotient::{Quotient, zeros};
use crate::context::{Buf, Core, OUT_OF_MEMORY};
use crate::error::Result;
use crate::ring::{Dense, Plan, Span, SpanMut, Transform};

/// The coefficients of the base that are reduced together, which keeps them in cache.
const BATCH: usize = 4096;

/// A plan of size n serves sums of up to this many times n products.
const TERMS: usize = 4;

impl Quotient<'_> {
    pub(super) fn slots<'d>(&self, core: &'d Core, count: usize, slot: usize) -> Result<Dense<'d>> {
        zeros(&*self.base, core, count.checked_mul(slot).ok_or(OUT_OF_MEMORY)?)
    }

    /// Copies `width` coefficients from the start of each slot of `a` to that of `out`, while both last.
    fn copy_slots(&self, mut out: SpanMut, out_slot: usize, a: Span, a_slot: usize, width: usize) {
        fn by_units<T: bytemuck::Pod>(out: &mut [T], out_slot: usize, a: &[T], a_slot: usize, width: usize) {
            for (to, from) in out.chunks_mut(out_slot).zip(a.chunks(a_slot)) {
                to.iter_mut().zip(from).take(width).for_each(|(to, from)| *to = *from);
            }
        }
        let bits = self.base.shape().bits;
        if bits.is_multiple_of(32) {
            let units = bits / 32;
            return by_units::<u32>(out.units(units), out_slot * units, a.units(units), a_slot * units, width * units);
        }
        for (to, from) in (0..out.len).step_by(out_slot).zip((0..a.len).step_by(a_slot)) {
            self.base.copy(out.part(to..to + width), a.part(from..from + width));
        }
    }

    pub(super) fn spread<'d>(&self, core: &'d Core, a: Span, slot: usize) -> Result<Dense<'d>> {
        let mut spread = self.slots(core, a.len, slot)?;
        self.copy_slots(spread.all_mut(), slot, self.flat(a), self.stride, self.k);
        Ok(spread)
    }

    /// Adds to each element of `out` the remainder of its slot of `products`. Barrett's (1987) two products
    /// serve a whole batch of slots, and are short when the modulus has few low terms.
    pub(super) fn add_reduced(&self, core: &Core, mut out: SpanMut, products: &mut Dense, slot: usize) -> Result<()> {
        let (base, k, batch) = (&*self.base, self.k, BATCH.div_ceil(slot));
        for start in (0..out.len).step_by(batch) {
            core.poll()?;
            let out = out.part(start..start + batch);
            let mut products = products.part_mut(start * slot..(start + out.len) * slot);
            let mut quotients = self.slots(core, out.len, slot)?;
            self.copy_slots(quotients.all_mut(), slot, products.view().skip(k), slot, k - 1);
            let used = 0..quotients.len + k - 1 - slot;
            if !self.reciprocal.is_zero() {
                let mut sums = Dense { words: Buf::from_slice(core, &quotients.words)?, len: quotients.len };
                let highs = quotients.part(used.clone());
                base.add_product(core, sums.part_mut(used.clone()), highs, self.reciprocal.all(), k - 2)?;
                self.copy_slots(quotients.all_mut(), slot, sums.all(), slot, k - 1);
            }
            if !self.tail.is_zero() {
                base.add_product(core, products.part(0..used.end + 1), quotients.part(used), self.tail.all(), 0)?;
            }
            let mut remainders = self.slots(core, out.len, self.stride)?;
            self.copy_slots(remainders.all_mut(), self.stride, products.view(), slot, k);
            base.add(self.flat_mut(out), remainders.all());
        }
        Ok(())
    }

    /// A power of two, so that a cyclic product over the base is one over this ring.
    fn cyclic_slot(&self) -> usize {
        (2 * self.k - 1).next_power_of_two()
    }

    /// The base's plan for this size. Its tables are cached, so making it again costs little.
    fn base_plan<'d>(&self, core: &'d Core, size: usize) -> Result<Option<(&dyn Transform, Plan<'d>)>> {
        let (Some(transform), Some(size)) = (self.base.transform(), size.checked_mul(self.cyclic_slot())) else {
            return Ok(None);
        };
        Ok(transform.plan(core, size, size.saturating_mul(TERMS / 2))?.map(|plan| (transform, plan)))
    }

    fn same_base_plan<'d>(&self, core: &'d Core, plan: &Plan) -> Result<(&dyn Transform, Plan<'d>)> {
        self.base_plan(core, plan.size)?.ok_or(fault!(Internal, "a transform refused a size that it had planned"))
    }
}

impl Transform for Quotient<'_> {
    fn plan<'c>(&self, core: &'c Core, size: usize, terms: usize) -> Result<Option<Plan<'c>>> {
        let Some((_, first)) = self.base_plan(core, size)? else { return Ok(None) };
        let size = first.size / self.cyclic_slot();
        let plan = self.base_plan(core, size)?.filter(|_| terms.div_ceil(TERMS) <= size);
        Ok(plan.map(|(_, plan)| Plan::new(size, plan.words, plan.tables, plan.is_negacyclic)))
    }

    fn forward<'c>(&self, core: &'c Core, plan: &Plan, a: Span) -> Result<Buf<'c, u64>> {
        let (transform, plan) = self.same_base_plan(core, plan)?;
        transform.forward(core, &plan, self.spread(core, a, self.cyclic_slot())?.all())
    }

    fn add_products(&self, core: &Core, plan: &Plan, out: SpanMut, pairs: &[[&[u64]; 2]], from: usize) -> Result<()> {
        let ((transform, below), slot) = (self.same_base_plan(core, plan)?, self.cyclic_slot());
        let mut products = self.slots(core, out.len, slot)?;
        transform.add_products(core, &below, products.all_mut(), pairs, from * slot)?;
        self.add_reduced(core, out, &mut products, slot)
    }
}
