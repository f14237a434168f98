//! Sums of products of integers, in the fewest limbs that hold them.

use crate::arith::int::Int;
use crate::arith::nat;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::integers::{Entry, bits, entry, packed, unpack};
use crate::ring::{Column, Purpose, Step, Sums};
use crate::sparse::{Accumulator, Slots};

/// Integers whose sums fit `N` limbs in two's complement. The left ones fit `L`, which is 1 or `N`, and for `N` up to 2
/// the right ones fit a word.
struct Bounded<'c, const N: usize, const L: usize = 1> {
    core: &'c Core,
    lead: Int<'c>,
    left_bits: usize,
}

/// In two's complement, if `negative`.
#[inline(always)]
fn signed<const N: usize>(negative: bool, mut limbs: [u64; N]) -> [u64; N] {
    let (flip, mut carry) = (u64::from(negative).wrapping_neg(), negative);
    limbs.iter_mut().for_each(|limb| (*limb, carry) = (*limb ^ flip).overflowing_add(carry.into()));
    limbs
}

#[inline(always)]
fn widened<const N: usize>(entry: Entry) -> [u64; N] {
    match entry {
        Entry::Small(value) => core::array::from_fn(|at| if at == 0 { value } else { value >> 63 } as u64),
        Entry::Large(negative, limbs) => {
            signed(negative, core::array::from_fn(|at| limbs.get(at).copied().unwrap_or(0)))
        }
    }
}

/// The value, if it fits a word.
#[inline(always)]
fn narrowed<const N: usize>(sum: &[u64; N]) -> Option<i64> {
    sum[1..].iter().all(|&limb| limb as i64 == sum[0] as i64 >> 63).then_some(sum[0] as i64)
}

impl<'c, const N: usize, const L: usize> Accumulator<'c> for Bounded<'c, N, L> {
    type Left = [u64; L];
    type Right = [u64; N];
    type Sum = [u64; N];
    const ZERO: [u64; N] = [0; N];

    fn lefts(&self, a: &Column) -> Result<Buf<'c, [u64; L]>> {
        Buf::collect(self.core, (0..a.len).map(|at| Ok(widened(entry(a, at)))))
    }

    fn rights(&self, a: &Column) -> Result<Buf<'c, [u64; N]>> {
        Buf::collect(self.core, (0..a.len).map(|at| Ok(widened(entry(a, at)))))
    }

    fn load(&self, sums: &mut [[u64; N]], a: &Column, first: usize, slots: &[u32]) -> Result<()> {
        (first..).zip(slots).for_each(|(at, &slot)| sums[slot as usize] = widened(entry(a, at)));
        Ok(())
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut [u64; N], left: &[u64; L], right: &[u64; N]) -> Result<()> {
        if L > 1 {
            // The low limbs of a product do not depend on the signs.
            for (shift, &limb) in left.iter().enumerate() {
                nat::add_multiple(&mut sum[shift..], right, limb);
            }
            return Ok(());
        }
        let left = left[0] as i64;
        if N == 1 {
            sum[0] = sum[0].wrapping_add((left as u64).wrapping_mul(right[0]));
            return Ok(());
        }
        if N == 2 {
            let product = i128::from(left) * i128::from(right[0] as i64);
            let total = (u128::from(sum[1]) << 64 | u128::from(sum[0])).wrapping_add(product as u128);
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
    fn settle(&self, sum: &mut [u64; N]) -> bool {
        sum.iter().fold(0, |any, limb| any | limb) != 0
    }

    fn column(&self, sums: &[[u64; N]], slots: &[u32]) -> Result<Column<'c>> {
        packed(self.core, slots.len(), |out| {
            slots.iter().map(|&slot| &sums[slot as usize]).try_for_each(|sum| match narrowed(sum) {
                Some(word) => out.wide(word.into()),
                None => out.limbs(sum[N - 1] >> 63 == 1, &signed(sum[N - 1] >> 63 == 1, *sum)),
            })
        })
    }

    fn divide(&self, sum: &[u64; N]) -> Result<core::result::Result<[u64; L], Step>> {
        let quotient = match (narrowed(sum).filter(|&word| word != i64::MIN), self.lead.to_i64()) {
            (Some(word), Some(lead)) => (word % lead == 0).then(|| Int::from_i128((word / lead).into())),
            _ => {
                let negative = sum[N - 1] >> 63 == 1;
                Int::from_limbs(self.core, negative, &signed(negative, *sum))?.divide_exact(self.core, &self.lead)?
            }
        };
        let fitted = |value: Int| {
            (value.bits() <= self.left_bits).then(|| widened(Entry::Large(!value.is_negative(), value.limbs())))
        };
        Ok(quotient.ok_or(Step::Inexact).and_then(|value| fitted(value).ok_or(Step::Overflow)))
    }

    fn quotient(&self, lefts: &[[u64; L]]) -> Result<Column<'c>> {
        packed(self.core, lefts.len(), |out| {
            lefts.iter().try_for_each(|left| match narrowed(left) {
                Some(word) => out.wide(-i128::from(word)),
                None => out.limbs(left[L - 1] >> 63 == 0, &signed(left[L - 1] >> 63 == 1, *left)),
            })
        })
    }
}

/// Integers of any size.
struct Unbounded<'c> {
    core: &'c Core,
    lead: Int<'c>,
}

impl<'c> Accumulator<'c> for Unbounded<'c> {
    type Left = Int<'c>;
    type Right = Int<'c>;
    type Sum = Int<'c>;
    const ZERO: Int<'c> = Int::ZERO;

    fn lefts(&self, a: &Column) -> Result<Buf<'c, Int<'c>>> {
        unpack(self.core, a)
    }

    fn rights(&self, a: &Column) -> Result<Buf<'c, Int<'c>>> {
        unpack(self.core, a)
    }

    fn load(&self, sums: &mut [Int<'c>], a: &Column, first: usize, slots: &[u32]) -> Result<()> {
        (first..)
            .zip(slots)
            .try_for_each(|(at, &slot)| entry(a, at).to_int(self.core).map(|it| sums[slot as usize] = it))
    }

    fn add_product(&self, sum: &mut Int<'c>, left: &Int, right: &Int) -> Result<()> {
        sum.add_product(self.core, left, right)?;
        self.core.poll()
    }

    fn settle(&self, sum: &mut Int<'c>) -> bool {
        !sum.is_zero()
    }

    fn column(&self, sums: &[Int<'c>], slots: &[u32]) -> Result<Column<'c>> {
        packed(self.core, slots.len(), |out| slots.iter().try_for_each(|&slot| out.int(&sums[slot as usize])))
    }

    fn divide(&self, sum: &Int<'c>) -> Result<core::result::Result<Int<'c>, Step>> {
        Ok(sum.divide_exact(self.core, &self.lead)?.map(Int::negated).ok_or(Step::Inexact))
    }

    fn quotient(&self, lefts: &[Int<'c>]) -> Result<Column<'c>> {
        packed(self.core, lefts.len(), |out| {
            lefts.iter().try_for_each(|left| out.limbs(!left.is_negative(), left.limbs()))
        })
    }
}

/// The bits of the sum of the squares, for entries of at most 47 bits.
fn square_bits(a: &Column) -> u32 {
    let squares = a.words.iter().map(|&head| u128::from((head as i64 >> 1).unsigned_abs()).pow(2));
    128 - squares.sum::<u128>().leading_zeros()
}

pub(super) fn with_sums<'c>(
    core: &'c Core,
    factors @ [left, right]: [&Column; 2],
    purpose: Purpose,
    work: &mut dyn FnMut(&mut dyn Sums<'c>) -> Result<()>,
) -> Result<()> {
    // A slot gets at most one product for each right coefficient, and one coefficient of the dividend.
    let (right_bits, spare) = (bits(right), right.len.ilog2() as usize + 3);
    let (left_bits, loaded) = match purpose {
        Purpose::Product => (bits(left), 0),
        Purpose::Division(Some(bits)) => ((bits + 8).saturating_sub(right_bits).max(32), bits),
        Purpose::Division(None) => (usize::MAX / 2, 0),
    };
    let lead = entry(right, 0).to_int(core)?;
    // By Cauchy's inequality, no coefficient of a product passes the product of the factors' norms.
    let fits_word = || left_bits.max(right_bits) <= 47 && square_bits(left) + square_bits(right) <= 126;
    match (left_bits + right_bits).max(loaded) + spare {
        bits if matches!(purpose, Purpose::Product) && (bits <= 62 || fits_word()) => {
            work(&mut Slots::new(core, Bounded::<1> { core, lead, left_bits }, factors)?)
        }
        ..=128 if left_bits.max(right_bits) < 64 => {
            work(&mut Slots::new(core, Bounded::<2> { core, lead, left_bits }, factors)?)
        }
        ..=256 if left_bits < 64 => work(&mut Slots::new(core, Bounded::<4> { core, lead, left_bits }, factors)?),
        ..=256 => work(&mut Slots::new(core, Bounded::<4, 4> { core, lead, left_bits }, factors)?),
        257..=448 => work(&mut Slots::new(core, Bounded::<7, 7> { core, lead, left_bits }, factors)?),
        _ => work(&mut Slots::new(core, Unbounded { core, lead }, factors)?),
    }
}
