//! The sums of products of coefficients in a sparse product or division, with reduction delayed to the end.
//!
//! Callers pass a whole row of products at a time, so the loop for each kind of coefficient has no call in it.

use super::{Column, Space, vector};
use crate::arith::int::Int;
use crate::arith::modular::Modulus;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::field::Poly;

/// What the next slot of a division gave.
#[derive(PartialEq, Eq)]
pub(super) enum Step {
    Zero,
    /// A new coefficient of the quotient, which is now the last on the left.
    Term,
    Inexact,
    /// The coefficient is too large for these sums.
    Overflow,
}

/// Numbered slots, and the coefficients of two factors. In a division the right one is the divisor, and the left
/// one is the negated quotient so far.
pub(super) trait Sums<'c> {
    /// Adds empty slots, up to this number.
    fn grow(&mut self, slots: usize) -> Result<()>;

    /// Puts the coefficients of the dividend in these slots.
    fn load(&mut self, dividend: &Column, slots: &[u32]) -> Result<()>;

    /// Adds left coefficient `row` times each right one to the slot `base` plus its entry in `slots`.
    fn add_row(&mut self, row: usize, base: usize, slots: &[u32]) -> Result<()>;

    /// Divides a slot by the first right coefficient.
    fn divide(&mut self, slot: usize) -> Result<Step>;

    /// The quotient of a division.
    fn quotient(&mut self) -> Result<Column<'c>>;

    /// Drops from the list the slots that are zero, and returns the values of the others.
    fn take(&mut self, slots: &mut Buf<u32>) -> Result<Column<'c>>;
}

/// Coefficients that the loops handle one at a time.
trait Scalars<'c> {
    type Value;
    type Left;
    type Right;
    type Sum;
    const ZERO: Self::Sum;

    fn each(&self, column: &Column, sink: impl FnMut(&Self::Value) -> Result<()>) -> Result<()>;
    fn column(&self, values: Buf<'c, Self::Value>) -> Result<Column<'c>>;
    /// None if the value is too large.
    fn left(&self, value: &Self::Value, negated: bool) -> Result<Option<Self::Left>>;
    fn right(&self, value: &Self::Value) -> Result<Self::Right>;
    fn sum(&self, value: &Self::Value) -> Result<Self::Sum>;
    fn add_product(&self, sum: &mut Self::Sum, left: &Self::Left, right: &Self::Right) -> Result<()>;
    /// None for zero.
    fn value(&self, sum: &mut Self::Sum) -> Result<Option<Self::Value>>;
    /// The exact quotient by the divisor's leading coefficient.
    fn divide(&self, value: Self::Value) -> Result<Option<Self::Value>>;
}

/// Residues of one word, summed in three.
struct Words<'c, 'k> {
    space: Space<'c, 'k>,
    field: Field<'c, 'k>,
    modulus: Modulus,
    inverse: u64,
}

impl<'c> Scalars<'c> for Words<'c, '_> {
    type Value = u64;
    type Left = u64;
    type Right = u64;
    type Sum = [u64; 3];
    const ZERO: [u64; 3] = [0; 3];

    fn each(&self, column: &Column, sink: impl FnMut(&u64) -> Result<()>) -> Result<()> {
        self.field.digits(column.finite.all())?.iter().try_for_each(sink)
    }

    fn column(&self, values: Buf<'c, u64>) -> Result<Column<'c>> {
        Ok(self.space.finite_column(self.field.of_digits(&values)?))
    }

    fn left(&self, &value: &u64, negated: bool) -> Result<Option<u64>> {
        Ok(Some(if negated { self.modulus.neg(value) } else { value }))
    }

    fn right(&self, &value: &u64) -> Result<u64> {
        Ok(value)
    }

    fn sum(&self, &value: &u64) -> Result<[u64; 3]> {
        Ok([value, 0, 0])
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut [u64; 3], &left: &u64, &right: &u64) -> Result<()> {
        let (low, carry) = join(sum[0], sum[1]).overflowing_add(u128::from(left) * u128::from(right));
        *sum = [low as u64, (low >> 64) as u64, sum[2] + u64::from(carry)];
        Ok(())
    }

    #[inline(always)]
    fn value(&self, &mut [low, mut high, top]: &mut [u64; 3]) -> Result<Option<u64>> {
        if low | high | top == 0 {
            return Ok(None);
        }
        // Fewer than 2^64 products leave `top` below the modulus.
        if top > 0 || high >= self.modulus.n {
            high = self.modulus.reduce_wide(join(high, top));
        }
        Ok(Some(self.modulus.reduce_wide(join(low, high))).filter(|&value| value != 0))
    }

    fn divide(&self, value: u64) -> Result<Option<u64>> {
        Ok(Some(self.modulus.mul(value, self.inverse)))
    }
}

#[inline(always)]
fn join(low: u64, high: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// Integers whose sums fit `N` limbs in two's complement. The left ones fit a word, and for `N` = 2 the right ones
/// do too.
struct Integers<'a, 'c, const N: usize> {
    space: Space<'c, 'a>,
    lead: &'a Int<'a>,
    left_bits: usize,
}

fn negate<const N: usize>(limbs: &mut [u64; N]) {
    let mut carry = true;
    limbs.iter_mut().for_each(|limb| (*limb, carry) = (!*limb).overflowing_add(carry.into()));
}

impl<'c, const N: usize> Scalars<'c> for Integers<'_, 'c, N> {
    type Value = Int<'c>;
    type Left = i64;
    type Right = [u64; N];
    type Sum = [u64; N];
    const ZERO: [u64; N] = [0; N];

    fn each(&self, column: &Column, mut sink: impl FnMut(&Int<'c>) -> Result<()>) -> Result<()> {
        column.whole.iter().try_for_each(|entry| sink(&entry.copy(self.space.core)?))
    }

    fn column(&self, values: Buf<'c, Int<'c>>) -> Result<Column<'c>> {
        Ok(self.space.whole_column(values))
    }

    fn left(&self, value: &Int, negated: bool) -> Result<Option<i64>> {
        Ok(value.to_i64().filter(|_| value.bits() <= self.left_bits).map(|value| if negated { -value } else { value }))
    }

    #[inline(always)]
    fn right(&self, value: &Int) -> Result<[u64; N]> {
        let mut limbs = core::array::from_fn(|at| value.limbs().get(at).copied().unwrap_or(0));
        let mut negated = limbs;
        negate(&mut negated);
        limbs = core::hint::select_unpredictable(value.is_negative(), negated, limbs);
        Ok(limbs)
    }

    #[inline(always)]
    fn sum(&self, value: &Int) -> Result<[u64; N]> {
        self.right(value)
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut [u64; N], &left: &i64, right: &[u64; N]) -> Result<()> {
        if N == 2 {
            let total = join(sum[0], sum[1]).wrapping_add((i128::from(left) * i128::from(right[0] as i64)) as u128);
            (sum[0], sum[1]) = (total as u64, (total >> 64) as u64);
            return Ok(());
        }
        // s - p is the complement of !s + p.
        let (flip, mut carry) = ((left >> 63) as u64, 0);
        for (limb, &right) in sum.iter_mut().zip(right) {
            let wide = u128::from(left.unsigned_abs()) * u128::from(right) + u128::from(*limb ^ flip) + carry;
            (*limb, carry) = (wide as u64 ^ flip, wide >> 64);
        }
        Ok(())
    }

    #[inline(always)]
    fn value(&self, sum: &mut [u64; N]) -> Result<Option<Int<'c>>> {
        if sum.iter().fold(0, |any, limb| any | limb) == 0 {
            return Ok(None);
        }
        let (negative, mut negated) = (sum[N - 1] >> 63 == 1, *sum);
        negate(&mut negated);
        Int::from_limbs(self.space.core, negative, &core::hint::select_unpredictable(negative, negated, *sum)).map(Some)
    }

    fn divide(&self, value: Int<'c>) -> Result<Option<Int<'c>>> {
        value.divide_exact(self.space.core, self.lead)
    }
}

/// Integers of any size.
struct Unbounded<'a, 'c> {
    space: Space<'c, 'a>,
    lead: &'a Int<'a>,
}

impl<'c> Scalars<'c> for Unbounded<'_, 'c> {
    type Value = Int<'c>;
    type Left = Int<'c>;
    type Right = Int<'c>;
    type Sum = Int<'c>;
    const ZERO: Int<'c> = Int::ZERO;

    fn each(&self, column: &Column, mut sink: impl FnMut(&Int<'c>) -> Result<()>) -> Result<()> {
        column.whole.iter().try_for_each(|entry| sink(&entry.copy(self.space.core)?))
    }

    fn column(&self, values: Buf<'c, Int<'c>>) -> Result<Column<'c>> {
        Ok(self.space.whole_column(values))
    }

    fn left(&self, value: &Int, negated: bool) -> Result<Option<Int<'c>>> {
        Ok(Some(value.copy(self.space.core)?.with_sign(value.is_negative() != negated)))
    }

    fn right(&self, value: &Int) -> Result<Int<'c>> {
        value.copy(self.space.core)
    }

    fn sum(&self, value: &Int) -> Result<Int<'c>> {
        value.copy(self.space.core)
    }

    fn add_product(&self, sum: &mut Int<'c>, left: &Int, right: &Int) -> Result<()> {
        let core = self.space.core;
        *sum = sum.add(core, &left.mul(core, right)?)?;
        core.poll()
    }

    fn value(&self, sum: &mut Int<'c>) -> Result<Option<Int<'c>>> {
        Ok(Some(core::mem::take(sum)).filter(|value| !value.is_zero()))
    }

    fn divide(&self, value: Int<'c>) -> Result<Option<Int<'c>>> {
        value.divide_exact(self.space.core, self.lead)
    }
}

struct Plain<'c, S: Scalars<'c>> {
    scalars: S,
    left: Buf<'c, S::Left>,
    right: Buf<'c, S::Right>,
    sums: Buf<'c, S::Sum>,
    values: Option<Buf<'c, S::Value>>,
}

const SPENT: crate::error::Fault = fault!(Internal, "the sums of a sparse product were misused");

impl<'c, S: Scalars<'c>> Plain<'c, S> {
    fn new(space: Space<'c, '_>, scalars: S, [a, b]: [&Column; 2]) -> Result<Self> {
        let (mut left, mut right) = (Buf::with_capacity(space.core, a.len())?, Buf::new(space.core));
        right.reserve(b.len())?;
        scalars.each(a, |value| left.push(scalars.left(value, false)?.ok_or(SPENT)?))?;
        scalars.each(b, |value| right.push(scalars.right(value)?))?;
        Ok(Self { scalars, left, right, sums: Buf::new(space.core), values: Some(Buf::new(space.core)) })
    }
}

impl<'c, S: Scalars<'c>> Sums<'c> for Plain<'c, S> {
    fn grow(&mut self, slots: usize) -> Result<()> {
        if self.sums.is_empty() {
            self.sums.reserve(slots)?;
        }
        (self.sums.len()..slots).try_for_each(|_| self.sums.push(S::ZERO))
    }

    fn load(&mut self, dividend: &Column, slots: &[u32]) -> Result<()> {
        let mut slots = slots.iter();
        self.scalars.each(dividend, |value| {
            self.sums[*slots.next().ok_or(SPENT)? as usize] = self.scalars.sum(value)?;
            Ok(())
        })
    }

    fn add_row(&mut self, row: usize, base: usize, slots: &[u32]) -> Result<()> {
        add_row(&self.scalars, &mut self.sums[base..], &self.left[row], &self.right, slots)
    }

    fn divide(&mut self, slot: usize) -> Result<Step> {
        let Some(value) = self.scalars.value(&mut self.sums[slot])? else { return Ok(Step::Zero) };
        let Some(value) = self.scalars.divide(value)? else { return Ok(Step::Inexact) };
        let Some(left) = self.scalars.left(&value, true)? else { return Ok(Step::Overflow) };
        self.left.push(left)?;
        self.values.as_mut().ok_or(SPENT)?.push(value).map(|()| Step::Term)
    }

    fn quotient(&mut self) -> Result<Column<'c>> {
        self.scalars.column(self.values.take().ok_or(SPENT)?)
    }

    fn take(&mut self, slots: &mut Buf<u32>) -> Result<Column<'c>> {
        let mut values = self.values.take().ok_or(SPENT)?;
        values.reserve(slots.len().min(self.left.len().saturating_mul(self.right.len())))?;
        for index in 0..slots.len() {
            if let Some(value) = self.scalars.value(&mut self.sums[slots[index] as usize])? {
                slots[values.len()] = slots[index];
                values.push(value)?;
            }
        }
        slots.truncate(values.len());
        self.scalars.column(values)
    }
}

/// A function of its own, so that the compiler knows that the sums overlap nothing else.
#[inline(never)]
fn add_row<'c, S: Scalars<'c>>(
    scalars: &S,
    sums: &mut [S::Sum],
    left: &S::Left,
    right: &[S::Right],
    slots: &[u32],
) -> Result<()> {
    slots.iter().zip(right).try_for_each(|(&slot, right)| scalars.add_product(&mut sums[slot as usize], left, right))
}

/// Any finite ring, through its kernel.
struct Elements<'a, 'c> {
    space: Space<'c, 'a>,
    field: Field<'c, 'a>,
    left: Poly<'c>,
    right: &'a Poly<'a>,
    sums: Poly<'c>,
    /// Minus the inverse of the divisor's leading coefficient.
    inverse: Poly<'c>,
}

impl<'c> Sums<'c> for Elements<'_, 'c> {
    fn grow(&mut self, slots: usize) -> Result<()> {
        if slots > self.sums.len {
            let len = slots.max(self.sums.len * 3 / 2);
            self.field.resize(&mut self.sums, len)?;
        }
        Ok(())
    }

    fn load(&mut self, dividend: &Column, slots: &[u32]) -> Result<()> {
        self.sums = vector::scatter(self.field, dividend.finite.all(), slots, self.sums.len)?;
        Ok(())
    }

    fn add_row(&mut self, row: usize, base: usize, slots: &[u32]) -> Result<()> {
        let products = vector::scaled(self.field, self.right.all(), self.left.at(row))?;
        for (at, slot) in slots.iter().map(|&slot| base + slot as usize).enumerate() {
            self.field.kernel.add(self.sums.part_mut(slot..slot + 1), products.at(at));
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
        Ok(self.space.finite_column(self.field.neg(&self.left)?))
    }

    fn take(&mut self, slots: &mut Buf<u32>) -> Result<Column<'c>> {
        let values = vector::gather(self.field, self.sums.all(), slots.iter().map(|&slot| slot as usize))?;
        let support = vector::support(self.field, values.all())?;
        support.iter().enumerate().for_each(|(to, &from)| slots[to] = slots[from as usize]);
        slots.truncate(support.len());
        self.space.gather(&self.space.finite_column(values), &support)
    }
}

/// What the sums are for.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    Product,
    /// Of a dividend with integers of this many bits. None asks for sums that cannot overflow.
    Division(Option<usize>),
}

impl<'c> Space<'c, '_> {
    /// Runs `work` with the narrowest sums that serve these factors. The right one is not empty.
    pub(super) fn with_sums(
        self,
        factors @ [left, right]: [&Column; 2],
        purpose: Purpose,
        work: &mut dyn FnMut(&mut dyn Sums<'c>) -> Result<()>,
    ) -> Result<()> {
        if let Some(field) = self.field {
            let inverse = match purpose {
                Purpose::Product => field.one()?,
                Purpose::Division(_) => field.invert(right.finite.at(0))?,
            };
            if let Some(modulus) = vector::word_modulus(field) {
                let inverse = field.digits(inverse.all())?[0];
                return work(&mut Plain::new(self, Words { space: self, field, modulus, inverse }, factors)?);
            }
            let (left, inverse) = (field.copy(&left.finite)?, field.neg(&inverse)?);
            return work(&mut Elements { space: self, field, left, right: &right.finite, sums: field.zero(), inverse });
        }
        // A slot gets at most one product for each right coefficient, and one coefficient of the dividend.
        let (right_bits, spare) = (right.bits(), right.len().ilog2() as usize + 3);
        let (left_bits, loaded) = match purpose {
            Purpose::Product => (left.bits(), 0),
            Purpose::Division(Some(bits)) => ((bits + 8).saturating_sub(right_bits).max(32), bits),
            Purpose::Division(None) => (usize::MAX / 2, 0),
        };
        let (space, lead, total) = (self, &right.whole[0], (left_bits + right_bits).max(loaded) + spare);
        match total {
            ..=128 if left_bits.max(right_bits) < 64 => {
                work(&mut Plain::new(self, Integers::<2> { space, lead, left_bits }, factors)?)
            }
            ..=256 if left_bits < 64 => work(&mut Plain::new(self, Integers::<4> { space, lead, left_bits }, factors)?),
            _ => work(&mut Plain::new(self, Unbounded { space, lead }, factors)?),
        }
    }
}
