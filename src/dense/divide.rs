//! Division, a block of the quotient at a time. Blocks of one coefficient are the schoolbook method, and
//! long blocks are Newton's.

use super::Field;
use super::cyclic::{Cyclic, Spectrum};
use super::linear::BY_ZERO;
use crate::context::LARGE;
use crate::error::Result;
use crate::ring::{Dense, Span};

/// A divisor, ready for any number of divisions.
pub(super) struct ReadyDivisor<'a, 'c> {
    b: Span<'a>,
    /// The top of -1 / b, with as many coefficients as a block has. Empty if the kernel divides.
    pub inverse: Dense<'c>,
    /// That of `inverse`, if its products are long. Firmware spends no stack on it.
    spectrum: [Option<(Cyclic<'c, 'a>, Spectrum<'c>)>; LARGE as usize],
}

impl<'a, 'c> ReadyDivisor<'a, 'c> {
    fn new(b: Span<'a>, inverse: Dense<'c>) -> Self {
        Self { b, inverse, spectrum: [const { None }; LARGE as usize] }
    }

    fn spectrum(&self) -> Option<&(Cyclic<'c, 'a>, Spectrum<'c>)> {
        self.spectrum.first()?.as_ref()
    }
}

impl<'c, 'k> Field<'c, 'k> {
    /// Prepares to divide by `b`, for quotients of about `len` coefficients.
    pub(super) fn divisor<'a>(self, b: Span<'a>, len: usize) -> Result<ReadyDivisor<'a, 'c>>
    where
        'k: 'a,
    {
        if b.len == 0 {
            return Err(BY_ZERO);
        }
        if !LARGE || len.min(b.len) < self.kernel.short_division() {
            return Ok(ReadyDivisor::new(b, self.zero()));
        }
        let newton = self.cutoffs().newton;
        let block = if self.is_fast() && len >= newton { len.div_ceil(2).min(b.len.max(newton)).max(1) } else { 1 };
        let mut by = self.divisor_in_blocks(b, block)?;
        // Just past a power of two, single products can take a smaller size than a shared spectrum.
        if let Some(slot) = by.spectrum.first_mut()
            && block >= self.cutoffs().transform
            && 8 * block > 5 * block.next_power_of_two()
            && let Some(cyclic) = self.cyclic(2 * block, &[[block; 2]])?
        {
            *slot = Some(cyclic.forward(by.inverse.all()).map(|spectrum| (cyclic, spectrum))?);
        }
        Ok(by)
    }

    pub(super) fn divisor_in_blocks<'a>(self, b: Span<'a>, block: usize) -> Result<ReadyDivisor<'a, 'c>> {
        if !LARGE {
            return if b.len == 0 { Err(BY_ZERO) } else { Ok(ReadyDivisor::new(b, self.zero())) };
        }
        let inverse = if block == 1 {
            self.neg(&self.invert(b.skip(b.len.saturating_sub(1)))?)?
        } else {
            self.reversed(self.negated_inverse(self.reversed(b, block)?.all(), block)?.all(), block)?
        };
        Ok(ReadyDivisor::new(b, inverse))
    }

    pub(super) fn negated_quotient(self, a: Span, by: &ReadyDivisor) -> Result<Dense<'c>> {
        let (degree, block) = (by.b.len - 1, by.inverse.len);
        if !LARGE || block == 0 {
            return self.opposite(self.quotient_by(a, by)?);
        }
        let mut q = self.zeros(a.len.saturating_sub(degree))?;
        if self.is_fast() && q.len <= block && by.spectrum().is_none() {
            return self.add_product(q.all_mut(), a.skip(degree), by.inverse.all(), block - 1).map(|()| q);
        }
        let mut top = self.zeros(block)?;
        let mut end = q.len;
        while end > 0 {
            self.core.poll()?;
            let start = end.saturating_sub(block);
            // What is left of `a` where this block must cancel it. The blocks above reach it through b's top.
            let (len, reach) = (end - start, by.b.part(0..degree));
            self.kernel.copy(top.part_mut(0..len), a.part(start + degree..end + degree));
            let done = q.part(end..q.len);
            self.add_product(top.part_mut(len.saturating_sub(degree)..len), done, reach, degree.saturating_sub(len))?;
            match by.spectrum().filter(|_| 2 * len > block) {
                Some((cyclic, inverse)) => cyclic.add_products(
                    q.part_mut(start..end),
                    &[[&cyclic.forward(top.part(0..len))?, inverse]],
                    block - 1,
                )?,
                None => self.add_product(q.part_mut(start..end), top.part(0..len), by.inverse.all(), block - 1)?,
            }
            end = start;
        }
        Ok(q)
    }

    /// Minus a vector, as a polynomial.
    fn opposite(self, a: Dense<'c>) -> Result<Dense<'c>> {
        Ok(self.trimmed(if self.bits == 1 { a } else { self.neg(&a)? }))
    }

    pub(super) fn quotient_by(self, a: Span, by: &ReadyDivisor) -> Result<Dense<'c>> {
        if !LARGE || by.inverse.is_zero() {
            let mut q = self.poly(a.skip(by.b.len - 1))?;
            if !self.kernel.quotient(self.core, q.all_mut(), by.b)? && LARGE {
                return Err(fault!(Internal, "a short division was long"));
            }
            return Ok(if LARGE { self.trimmed(q) } else { q });
        }
        self.opposite(self.negated_quotient(a, by)?)
    }

    pub(super) fn divide_by(self, a: Span, by: &ReadyDivisor) -> Result<(Dense<'c>, Dense<'c>)> {
        if !LARGE {
            let q = self.quotient_by(a, by)?;
            return self.rest_after(a, &self.neg(&q)?, by.b).map(|rest| (q, rest));
        }
        let q = self.negated_quotient(a, by)?;
        let rest = self.rest_after(a, &q, by.b)?;
        Ok((self.opposite(q)?, rest))
    }

    /// The remainder of a by b, given minus the quotient.
    pub(super) fn rest_after(self, a: Span, negated: &Dense, b: Span) -> Result<Dense<'c>> {
        let mut rest = self.vector(a, a.len.min(b.len - 1))?;
        self.add_product(rest.all_mut(), negated.all(), b, 0)?;
        Ok(self.trimmed(rest))
    }

    /// The quotient and the remainder.
    pub fn divide(self, a: &Dense, b: &Dense) -> Result<(Dense<'c>, Dense<'c>)> {
        self.divide_by(a.all(), &self.divisor(b.all(), a.len.saturating_sub(b.degree()))?)
    }

    /// The quotient, at no cost for the remainder.
    pub fn quotient(self, a: &Dense, b: &Dense) -> Result<Dense<'c>> {
        self.quotient_by(a.all(), &self.divisor(b.all(), a.len.saturating_sub(b.degree()))?)
    }

    pub fn remainder(self, a: &Dense, b: &Dense) -> Result<Dense<'c>> {
        Ok(self.divide(a, b)?.1)
    }
}
