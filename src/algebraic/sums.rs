//! Sums of products of elements, which are reduced by the modulus only when they are read.
//!
//! Gauss's lemma fails in Z\[t\], so a quotient may need a denominator that its operands lack. All that a division holds
//! is over one denominator, which grows when a coefficient asks for it.

use super::{Algebraic, AlgebraicPoly};
use crate::arith::int::Int;
use crate::context::Buf;
use crate::error::Result;
use crate::rational::IntPoly;
use crate::ring::{Column, PolyRing, Purpose, Step, Sums};
use crate::sparse::Columnar;

pub(super) struct Elements<'c, 'k> {
    ring: Algebraic<'c, 'k>,
    /// n numerators for each coefficient.
    left: Buf<'c, Int<'c>>,
    right: Buf<'c, Int<'c>>,
    /// 2 n - 1 for each slot.
    sums: Buf<'c, Int<'c>>,
    /// Minus the inverse of the divisor's leading coefficient.
    inverse: AlgebraicPoly<'c>,
    denominator: Int<'c>,
}

impl<'c, 'k> Elements<'c, 'k> {
    pub fn new(ring: Algebraic<'c, 'k>, [a, b]: [&Column; 2], purpose: Purpose) -> Result<Self> {
        let (core, columns) = (ring.core, ring.columns());
        let inverse = match purpose {
            Purpose::Product => ring.zero(),
            Purpose::Division(_) => {
                ring.invert(&AlgebraicPoly(IntPoly::new(columns.unpack(core, b, 0..1)?).negated().into()))?
            }
        };
        let (left, right) = (columns.unpack(core, a, 0..a.len)?, columns.unpack(core, b, 0..b.len)?);
        Ok(Self { ring, left, right, sums: Buf::new(core), inverse, denominator: Int::ONE })
    }

    /// The numerators in a slot, reduced.
    fn settle(&mut self, slot: usize) -> Result<&mut [Int<'c>]> {
        let n = self.ring.field.degree();
        let terms = &mut self.sums[slot * (2 * n - 1)..][..2 * n - 1];
        self.ring.field.reduce(self.ring.core, terms)?;
        terms[n..].fill_with(|| Int::ZERO);
        Ok(&mut terms[..n])
    }
}

impl<'c> Sums<'c> for Elements<'c, '_> {
    fn grow(&mut self, slots: usize) -> Result<()> {
        let len = slots.saturating_mul(2 * self.ring.field.degree() - 1);
        self.sums.extend_with(len.saturating_sub(self.sums.len()), |_| Int::ZERO)
    }

    fn load(&mut self, dividend: &Column, first: usize, slots: &[u32]) -> Result<()> {
        let (core, n) = (self.ring.core, self.ring.field.degree());
        let terms = self.ring.columns().unpack(core, dividend, first..first + slots.len())?;
        for (&slot, terms) in slots.iter().zip(terms.chunks(n)) {
            core.poll()?;
            for (sum, term) in self.sums[slot as usize * (2 * n - 1)..].iter_mut().zip(terms) {
                *sum = term.mul(core, &self.denominator)?;
            }
        }
        Ok(())
    }

    fn add_rows(&mut self, row: usize, bases: &[u32], column: usize, slots: &[u32]) -> Result<()> {
        let (core, n) = (self.ring.core, self.ring.field.degree());
        for (&base, left) in bases.iter().zip(self.left[row * n..].chunks(n)) {
            for (&slot, right) in slots.iter().zip(self.right[column * n..].chunks(n)) {
                core.poll()?;
                let sums = &mut self.sums[(base + slot) as usize * (2 * n - 1)..];
                for (i, left) in left.iter().enumerate().filter(|(_, left)| !left.is_zero()) {
                    sums[i..].iter_mut().zip(right).try_for_each(|(sum, right)| sum.add_product(core, left, right))?;
                }
            }
        }
        Ok(())
    }

    fn divide(&mut self, slot: usize) -> Result<Step> {
        let (ring, core) = (self.ring, self.ring.core);
        let terms = self.settle(slot)?;
        if terms.iter().all(Int::is_zero) {
            return Ok(Step::Zero);
        }
        let value = AlgebraicPoly(IntPoly::new(Buf::collect(core, terms.iter().map(|term| term.copy(core)))?).into());
        let digit = ring.mul(&value, &self.inverse)?.0;
        if !digit.is_integral() {
            self.denominator = self.denominator.mul(core, digit.denominator())?;
            // A true quotient times the divisor's leading coefficient has algebraic integers as coefficients.
            if self.denominator.bits() > self.inverse.0.denominator().bits() + ring.field.index_bits() {
                return Ok(Step::Inexact);
            }
            for term in self.sums.iter_mut().chain(self.left.iter_mut()).filter(|term| !term.is_zero()) {
                core.poll()?;
                *term = term.mul(core, digit.denominator())?;
            }
        }
        (0..ring.field.degree()).try_for_each(|j| self.left.push(digit.numerator().at(j).copy(core)?))?;
        Ok(Step::Term)
    }

    fn quotient(&mut self) -> Result<Column<'c>> {
        self.left.iter_mut().for_each(Int::negate);
        self.ring.columns().pack(self.ring.core, &self.left, self.left.len() / self.ring.field.degree())
    }

    fn denominator(&mut self) -> Int<'c> {
        core::mem::take(&mut self.denominator)
    }

    fn take(&mut self, slots: &mut Buf<u32>) -> Result<Column<'c>> {
        let (mut values, mut count) = (Buf::new(self.ring.core), 0);
        for index in 0..slots.len() {
            let terms = self.settle(slots[index] as usize)?;
            if !terms.iter().all(Int::is_zero) {
                terms.iter_mut().try_for_each(|term| values.push(core::mem::take(term)))?;
                (slots[count], count) = (slots[index], count + 1);
            }
        }
        slots.truncate(count);
        self.ring.columns().pack(self.ring.core, &values, count)
    }
}
