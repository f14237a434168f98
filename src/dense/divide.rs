//! Division, a block of the quotient at a time. Blocks of one coefficient are the schoolbook method, and
//! long blocks are Newton's.

use super::Field;
use crate::context::LARGE;
use crate::error::Result;
use crate::field::{Poly, Span};

/// Over packed GF(2), one of Euclid's steps finds a word of the quotient at a time, and beats an inverse up to here.
const PACKED_BY_EUCLID: usize = 1024;

/// A divisor, ready for any number of divisions.
pub(super) struct Divisor<'a, 'c> {
    b: Span<'a>,
    /// The top of -1 / b, with as many coefficients as a block has. Empty if Euclid's step divides.
    pub inverse: Poly<'c>,
}

impl<'c> Field<'c, '_> {
    /// Prepares to divide by `b`, for quotients of about `len` coefficients.
    pub(super) fn divisor<'a>(self, b: Span<'a>, len: usize) -> Result<Divisor<'a, 'c>> {
        if self.bits == 1 && b.len > 0 && len.min(b.len) <= PACKED_BY_EUCLID {
            return Ok(Divisor { b, inverse: self.zero() });
        }
        let newton = self.cutoffs().newton;
        let block = if self.is_fast() && len >= newton { len.div_ceil(2).min(b.len.max(newton)).max(1) } else { 1 };
        self.divisor_in_blocks(b, block)
    }

    pub(super) fn divisor_in_blocks<'a>(self, b: Span<'a>, block: usize) -> Result<Divisor<'a, 'c>> {
        let inverse = if block == 1 {
            self.neg(&self.invert(b.skip(b.len.saturating_sub(1)))?)?
        } else {
            self.reversed(self.negated_inverse(self.reversed(b, block)?.all(), block)?.all(), block)?
        };
        Ok(Divisor { b, inverse })
    }

    pub(super) fn negated_quotient(self, a: Span, by: &Divisor) -> Result<Poly<'c>> {
        let (degree, block) = (by.b.len - 1, by.inverse.len);
        if block == 0 {
            let mut pairs = [[self.poly(a)?, self.poly(by.b)?], [self.zero(), self.one()?]];
            if pairs[0][0].len <= degree {
                return Ok(self.zero());
            }
            self.kernel.euclid(self.core, &mut pairs, degree, false)?;
            let [_, [_, q]] = pairs;
            return Ok(q);
        }
        let mut q = self.zeros(a.len.saturating_sub(degree))?;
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
            self.add_product(q.part_mut(start..end), top.part(0..len), by.inverse.all(), block - 1)?;
            end = start;
        }
        Ok(q)
    }

    /// Minus a vector, as a polynomial.
    fn opposite(self, a: Poly<'c>) -> Result<Poly<'c>> {
        Ok(self.trimmed(if self.bits == 1 { a } else { self.neg(&a)? }))
    }

    pub(super) fn quotient_by(self, a: Span, by: &Divisor) -> Result<Poly<'c>> {
        self.opposite(self.negated_quotient(a, by)?)
    }

    pub(super) fn divide_by(self, a: Span, by: &Divisor) -> Result<(Poly<'c>, Poly<'c>)> {
        let q = self.negated_quotient(a, by)?;
        let rest = self.rest_after(a, &q, by.b)?;
        Ok((self.opposite(q)?, rest))
    }

    /// The remainder of a by b, given minus the quotient.
    pub(super) fn rest_after(self, a: Span, negated: &Poly, b: Span) -> Result<Poly<'c>> {
        let mut rest = self.vector(a, a.len.min(b.len - 1))?;
        self.add_product(rest.all_mut(), negated.all(), b, 0)?;
        Ok(self.trimmed(rest))
    }

    /// The quotient and the remainder.
    pub fn divide(self, a: &Poly, b: &Poly) -> Result<(Poly<'c>, Poly<'c>)> {
        self.divide_by(a.all(), &self.divisor(b.all(), a.len.saturating_sub(b.degree()))?)
    }

    /// The quotient, at no cost for the remainder.
    pub fn quotient(self, a: &Poly, b: &Poly) -> Result<Poly<'c>> {
        if !LARGE && !b.is_zero() {
            let mut q = self.poly(a.all().skip(b.degree()))?;
            return if self.kernel.quotient(self.core, q.all_mut(), b.all())? {
                Ok(q)
            } else {
                Ok(self.divide(a, b)?.0)
            };
        }
        self.quotient_by(a.all(), &self.divisor(b.all(), a.len.saturating_sub(b.degree()))?)
    }

    pub fn remainder(self, a: &Poly, b: &Poly) -> Result<Poly<'c>> {
        Ok(self.divide(a, b)?.1)
    }
}
