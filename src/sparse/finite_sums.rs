//! Sums of products over a finite ring.

use super::{Accumulator, Slots, vector};
use crate::arith::modular::Modulus;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Column, Purpose, Step, Sums};

/// Residues of one word, summed in three.
struct Words<'c, 'k> {
    field: Field<'c, 'k>,
    modulus: Modulus,
    /// Minus the inverse of the divisor's leading coefficient.
    inverse: u64,
}

#[inline(always)]
fn join(low: u64, high: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

impl<'c> Accumulator<'c> for Words<'c, '_> {
    type Left = u64;
    type Right = u64;
    type Sum = [u64; 3];
    const ZERO: [u64; 3] = [0; 3];

    fn lefts(&self, a: &Column) -> Result<Buf<'c, u64>> {
        self.field.digits(a.all())
    }

    fn rights(&self, a: &Column) -> Result<Buf<'c, u64>> {
        self.field.digits(a.all())
    }

    fn load(&self, sums: &mut [[u64; 3]], a: &Column, first: usize, slots: &[u32]) -> Result<()> {
        let values = self.field.digits(a.part(first..first + slots.len()))?;
        slots.iter().zip(values.iter()).for_each(|(&slot, &value)| sums[slot as usize] = [value, 0, 0]);
        Ok(())
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut [u64; 3], &left: &u64, &right: &u64) -> Result<()> {
        let (low, carry) = join(sum[0], sum[1]).overflowing_add(u128::from(left) * u128::from(right));
        *sum = [low as u64, (low >> 64) as u64, sum[2] + u64::from(carry)];
        Ok(())
    }

    #[inline(always)]
    fn settle(&self, sum: &mut [u64; 3]) -> bool {
        let [low, mut high, top] = *sum;
        if low | high | top == 0 {
            return false;
        }
        // Fewer than 2^64 products leave `top` below the modulus.
        if top > 0 || high >= self.modulus.n {
            high = self.modulus.reduce_wide(join(high, top));
        }
        *sum = [self.modulus.reduce_wide(join(low, high)), 0, 0];
        sum[0] != 0
    }

    fn column(&self, sums: &[[u64; 3]], slots: &[u32]) -> Result<Column<'c>> {
        self.field.of_digits(&Buf::collect(self.field.core, slots.iter().map(|&slot| Ok(sums[slot as usize][0])))?)
    }

    fn divide(&self, sum: &[u64; 3]) -> Result<core::result::Result<u64, Step>> {
        Ok(Ok(self.modulus.mul(sum[0], self.inverse)))
    }

    fn quotient(&self, lefts: &[u64]) -> Result<Column<'c>> {
        self.field.neg(&self.field.of_digits(lefts)?)
    }
}

/// Any finite ring, through its kernel.
struct Elements<'a, 'c> {
    field: Field<'c, 'a>,
    left: Column<'c>,
    right: &'a Column<'a>,
    sums: Column<'c>,
    /// Minus the inverse of the divisor's leading coefficient.
    inverse: Column<'c>,
}

impl<'c> Sums<'c> for Elements<'_, 'c> {
    fn grow(&mut self, slots: usize) -> Result<()> {
        if slots > self.sums.len {
            let len = slots.max(self.sums.len * 3 / 2);
            self.field.resize(&mut self.sums, len)?;
        }
        Ok(())
    }

    fn load(&mut self, dividend: &Column, first: usize, slots: &[u32]) -> Result<()> {
        for (at, slot) in (first..).zip(slots.iter().map(|&slot| slot as usize)) {
            self.field.kernel.copy(self.sums.part_mut(slot..slot + 1), dividend.at(at));
        }
        Ok(())
    }

    fn add_rows(&mut self, row: usize, bases: &[u32], column: usize, slots: &[u32]) -> Result<()> {
        for (row, &base) in (row..).zip(bases) {
            let products =
                vector::scaled(self.field, self.right.part(column..column + slots.len()), self.left.at(row))?;
            for (at, slot) in slots.iter().map(|&slot| (base + slot) as usize).enumerate() {
                self.field.kernel.add(self.sums.part_mut(slot..slot + 1), products.at(at));
            }
        }
        Ok(())
    }

    fn divide(&mut self, slot: usize) -> Result<Step> {
        if self.field.is_zero(self.sums.at(slot)) {
            return Ok(Step::Zero);
        }
        let negated = vector::scaled(self.field, self.sums.at(slot), self.inverse.all())?;
        vector::append(self.field, &mut self.left, negated.all()).map(|()| Step::Term)
    }

    fn quotient(&mut self) -> Result<Column<'c>> {
        self.field.neg(&self.left)
    }

    fn take(&mut self, slots: &mut Buf<u32>) -> Result<Column<'c>> {
        let values = vector::gather(self.field, self.sums.all(), slots.iter().map(|&slot| slot as usize))?;
        let support = vector::support(self.field, values.all())?;
        support.iter().enumerate().for_each(|(to, &from)| slots[to] = slots[from as usize]);
        slots.truncate(support.len());
        for (slot, &at) in slots.iter().map(|&slot| slot as usize).zip(support.iter()) {
            self.field.kernel.sub(self.sums.part_mut(slot..slot + 1), values.at(at as usize));
        }
        vector::gather(self.field, values.all(), support.iter().map(|&place| place as usize))
    }
}

pub(super) fn with_sums<'c>(
    field: Field<'c, '_>,
    factors @ [left, right]: [&Column; 2],
    purpose: Purpose,
    work: &mut dyn FnMut(&mut dyn Sums<'c>) -> Result<()>,
) -> Result<()> {
    let inverse = match purpose {
        Purpose::Product => field.zero(),
        Purpose::Division(_) => field.neg(&field.invert(right.at(0))?)?,
    };
    if let Some(modulus) = vector::word_modulus(field) {
        let inverse = field.digits(inverse.all())?.first().copied().unwrap_or(0);
        return work(&mut Slots::new(field.core, Words { field, modulus, inverse }, factors)?);
    }
    work(&mut Elements { field, left: field.copy(left)?, right, sums: field.zero(), inverse })
}
