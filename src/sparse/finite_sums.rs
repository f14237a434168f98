//! Sums of products over a finite ring.

use super::{Accumulator, Slots, vector};
use crate::arith::modular::Modulus;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Column, Purpose, Step, Sums};

/// Residues of one word, summed in `N` of them: 1 or 3.
struct Words<'c, 'k, const N: usize> {
    field: Field<'c, 'k>,
    modulus: Modulus,
    /// Minus the inverse of the divisor's leading coefficient.
    inverse: u64,
}

#[inline(always)]
fn join(low: u64, high: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline(always)]
fn single<const N: usize>(value: u64) -> [u64; N] {
    core::array::from_fn(|at| if at == 0 { value } else { 0 })
}

impl<'c, const N: usize> Accumulator<'c> for Words<'c, '_, N> {
    type Left = u64;
    type Right = u64;
    type Sum = [u64; N];
    const ZERO: [u64; N] = [0; N];

    fn lefts(&self, a: &Column) -> Result<Buf<'c, u64>> {
        self.field.digits(a.all())
    }

    fn rights(&self, a: &Column) -> Result<Buf<'c, u64>> {
        self.field.digits(a.all())
    }

    fn load(&self, sums: &mut [[u64; N]], a: &Column, first: usize, slots: &[u32]) -> Result<()> {
        let values = self.field.digits(a.part(first..first + slots.len()))?;
        slots.iter().zip(values.iter()).for_each(|(&slot, &value)| sums[slot as usize] = single(value));
        Ok(())
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut [u64; N], &left: &u64, &right: &u64) -> Result<()> {
        if let [low, high, top] = &mut sum[..] {
            let (wide, carry) = join(*low, *high).overflowing_add(u128::from(left) * u128::from(right));
            (*low, *high, *top) = (wide as u64, (wide >> 64) as u64, *top + u64::from(carry));
        } else {
            sum[0] += left * right;
        }
        Ok(())
    }

    #[inline(always)]
    fn settle(&self, sum: &mut [u64; N]) -> bool {
        let [low, mut high, top] = core::array::from_fn(|at| sum.get(at).copied().unwrap_or(0));
        if low | high | top == 0 {
            return false;
        }
        // Fewer than 2^64 products leave `top` below the modulus.
        if top > 0 || high >= self.modulus.n {
            high = self.modulus.reduce_wide(join(high, top));
        }
        *sum = single(self.modulus.reduce_wide(join(low, high)));
        sum[0] != 0
    }

    fn column(&self, sums: &[[u64; N]], slots: &[u32]) -> Result<Column<'c>> {
        self.field.of_digits(&Buf::collect(self.field.core, slots.iter().map(|&slot| Ok(sums[slot as usize][0])))?)
    }

    fn divide(&self, sum: &[u64; N]) -> Result<core::result::Result<u64, Step>> {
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
        vector::put(self.field, &mut self.sums, dividend.part(first..first + slots.len()), 0, slots);
        Ok(())
    }

    fn add_rows(&mut self, row: usize, bases: &[u32], column: usize, slots: &[u32]) -> Result<()> {
        for (row, &base) in (row..).zip(bases) {
            let (field, right) = (self.field, self.right.part(column..column + slots.len()));
            let mut sums = vector::gather(field, self.sums.all(), slots.iter().map(|&slot| (base + slot) as usize))?;
            field.kernel.add_scaled(field.core, sums.all_mut(), right, self.left.at(row))?;
            vector::put(field, &mut self.sums, sums.all(), base, slots);
        }
        Ok(())
    }

    fn divide(&mut self, slot: usize) -> Result<Step> {
        if vector::is_zero_at(self.field, &self.sums, slot) {
            return Ok(Step::Zero);
        }
        let (field, last) = (self.field, self.left.len);
        vector::append(field, &mut self.left, self.sums.at(slot))?;
        field.kernel.mul_each(field.core, self.left.part_mut(last..last + 1), self.inverse.all()).map(|()| Step::Term)
    }

    fn quotient(&mut self) -> Result<Column<'c>> {
        self.field.neg(&self.left)
    }

    fn take(&mut self, slots: &mut Buf<u32>) -> Result<Column<'c>> {
        let values = vector::gather(self.field, self.sums.all(), slots.iter().map(|&slot| slot as usize))?;
        let support = vector::support(self.field, values.all())?;
        support.iter().enumerate().for_each(|(to, &from)| slots[to] = slots[from as usize]);
        slots.truncate(support.len());
        vector::put(self.field, &mut self.sums, self.field.zeros(slots.len())?.all(), 0, slots);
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
        // A slot gets at most one product for each right coefficient, and one coefficient of the dividend.
        if u128::from(modulus.n).pow(2).saturating_mul(right.len as u128 + 1) >> 64 == 0 {
            return work(&mut Slots::new(field.core, Words::<1> { field, modulus, inverse }, factors)?);
        }
        return work(&mut Slots::new(field.core, Words::<3> { field, modulus, inverse }, factors)?);
    }
    work(&mut Elements { field, left: field.copy(left)?, right, sums: field.zero(), inverse })
}
