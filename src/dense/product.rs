//! Products: schoolbook, Karatsuba or by transforms, and only the coefficients that are wanted.

use super::Field;
use crate::arith::nat;
use crate::error::Result;
use crate::ring::{Dense, Span, SpanMut};

impl<'c> Field<'c, '_> {
    pub fn mul(self, a: &Dense, b: &Dense) -> Result<Dense<'c>> {
        self.mul_low(a.all(), b.all(), usize::MAX)
    }

    /// a b modulo x^len.
    pub fn mul_low(self, a: Span, b: Span, len: usize) -> Result<Dense<'c>> {
        let whole = if a.len == 0 || b.len == 0 { 0 } else { a.len + b.len - 1 };
        let mut out = self.zeros(whole.min(len))?;
        self.add_product(out.all_mut(), a, b, 0)?;
        Ok(self.trimmed(out))
    }

    pub fn pow(self, a: &Dense, exponent: u64) -> Result<Dense<'c>> {
        self.pow_low(a.all(), &[exponent], usize::MAX)
    }

    /// a^exponent modulo x^len, for an exponent given by its limbs.
    pub fn pow_low(self, a: Span, exponent: &[u64], len: usize) -> Result<Dense<'c>> {
        let Some(top) = nat::bit_length(exponent).checked_sub(1) else { return self.one() };
        let mut power = self.poly(a.part(0..len))?;
        // Each bit has a step that squares, and if it is set another that multiplies.
        for step in (0..2 * top).rev().filter(|step| step % 2 == 1 || nat::bit(exponent, step / 2)) {
            self.core.poll()?;
            power = self.mul_low(power.all(), if step % 2 == 1 { power.all() } else { a }, len)?;
        }
        Ok(power)
    }

    /// out_i += the coefficient `from + i` of a b. All lengths are free.
    pub fn add_product(self, mut out: SpanMut, a: Span, b: Span, from: usize) -> Result<()> {
        // Keep only the coefficients that meet in `out`.
        let (a, b) = (a.part(0..from + out.len), b.part(0..from + out.len));
        if a.len == 0 || b.len == 0 || out.len == 0 || from + 1 >= a.len + b.len {
            return Ok(());
        }
        let out = out.part(0..a.len + b.len - 1 - from);
        let (skip_a, skip_b) = ((from + 1).saturating_sub(b.len), (from + 1).saturating_sub(a.len));
        let (a, b, from) = (a.skip(skip_a), b.skip(skip_b), from - skip_a - skip_b);
        let (least, cutoffs) = (a.len.min(b.len).min(out.len), self.cutoffs());
        if self.is_fast() && least >= cutoffs.karatsuba.min(cutoffs.transform).max(2) {
            let (a, b) = if a.len < b.len { (b, a) } else { (a, b) };
            return self.add_large_product(out, a, b, from);
        }
        self.kernel.add_product(self.core, out, a, b, from)
    }

    /// `a` is the longer factor.
    fn add_large_product(self, mut out: SpanMut, a: Span, b: Span, from: usize) -> Result<()> {
        let len = out.len;
        if b.len.min(len) >= self.cutoffs().transform && self.add_by_transforms(out.part(0..len), a, b, from)? {
            return Ok(());
        }
        self.core.poll()?;
        let half = a.len.div_ceil(2);
        if b.len > half && 4 * len > a.len + b.len {
            return self.add_by_karatsuba(out, a, b, from);
        }
        self.add_product(out.part(0..len), a.part(0..half), b, from)?;
        self.add_product(out.part(half.saturating_sub(from)..len), a.skip(half), b, from.saturating_sub(half))
    }

    fn add_by_karatsuba(self, out: SpanMut, a: Span, b: Span, from: usize) -> Result<()> {
        let (half, whole, kernel) = (a.len.div_ceil(2), a.len + b.len - 1, self.kernel);
        let sum = |a: Span| -> Result<Dense<'c>> {
            let mut sum = self.vector(a, half)?;
            kernel.add(sum.part_mut(0..a.len - half), a.skip(half));
            Ok(sum)
        };
        let (mut all, mut middle) = (self.zeros(whole)?, self.zeros(2 * half - 1)?);
        self.add_product(middle.all_mut(), sum(a)?.all(), sum(b)?.all(), 0)?;
        self.add_product(all.all_mut(), a.part(0..half), b.part(0..half), 0)?;
        self.add_product(all.part_mut(2 * half..whole), a.skip(half), b.skip(half), 0)?;
        kernel.sub(middle.all_mut(), all.part(0..2 * half - 1));
        kernel.sub(middle.part_mut(0..whole - 2 * half), all.part(2 * half..whole));
        kernel.add(all.part_mut(half..3 * half - 1), middle.part(0..whole - half));
        let wanted = all.part(from..from + out.len);
        kernel.add(out, wanted);
        Ok(())
    }

    /// False, with `out` untouched, if the ring has no transform of the size.
    fn add_by_transforms(self, out: SpanMut, a: Span, b: Span, from: usize) -> Result<bool> {
        let (whole, len) = (a.len + b.len - 1, out.len);
        let needed = (whole - from).max(from + len);
        if needed > 6 * b.len {
            let Some(cyclic) = self.cyclic(3 * b.len, &[[a.len, b.len]])? else { return Ok(false) };
            return cyclic.add_blocks(out, a, &cyclic.forward(b)?, b.len, from).map(|()| true);
        }
        let Some(cyclic) = self.cyclic(wrapping_size(whole, needed), &[[a.len, b.len]])? else { return Ok(false) };
        cyclic.add_product(out, [a, b], None, from).map(|()| true)
    }

    pub fn add_signed(self, out: SpanMut, a: Span, is_negative: bool) {
        if is_negative { self.kernel.sub(out, a) } else { self.kernel.add(out, a) }
    }
}

/// The size of transform for a product of length `whole`. Just past a power of two it is less than is `needed`: the
/// top wraps round, and a smaller product finds it.
pub(super) fn wrapping_size(whole: usize, needed: usize) -> usize {
    let lower = needed.next_power_of_two() / 2;
    if 4 * whole <= 5 * lower { lower } else { needed }
}
