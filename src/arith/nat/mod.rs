//! Natural numbers as slices of limbs, lowest first. The linear steps are here.
//!
//! `crypto-bigint` works on its own limbs, and has no safe view of ours. Its sums and rows are as fast as these, but
//! with the copies a row takes 1.5 to 2.9 times as long, and its differences take twice as long even without them.
//! So it serves where the work outweighs a copy: in `product`, and in the sums of products of `residues`.

mod divide;
pub(crate) mod euclid;
#[cfg(feature = "alloc")]
mod product;
mod rows;
#[cfg(feature = "alloc")]
mod transform;

use core::cmp::Ordering;

use crate::context::Buf;

#[cfg(feature = "alloc")]
pub(crate) use divide::long_division;
pub(crate) use divide::{div_rem, divide, reduce};
pub(crate) use euclid::gcd;
#[cfg(feature = "alloc")]
pub(crate) use euclid::invert;
#[cfg(feature = "alloc")]
pub(crate) use product::{column, multiply};
pub(crate) use rows::{power, product};

/// Limbs of its own, the last not zero.
pub(crate) type Nat<'c> = Buf<'c, u64>;

/// The limbs without the zeros on top.
pub(crate) fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)]
}

pub(crate) fn bit_length(limbs: &[u64]) -> usize {
    let limbs = trimmed(limbs);
    limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
}

pub(crate) fn bit(limbs: &[u64], index: usize) -> bool {
    limbs.get(index / 64).is_some_and(|limb| limb >> (index % 64) & 1 == 1)
}

/// sum + a b + carry, as its low and high limbs.
#[inline(always)]
pub(crate) fn carrying_mul_add(sum: u64, a: u64, b: u64, carry: u64) -> (u64, u64) {
    let wide = u128::from(a) * u128::from(b) + u128::from(sum) + u128::from(carry);
    (wide as u64, (wide >> 64) as u64)
}

/// limbs = limbs * factor + carry. Returns the limb carried out.
pub(crate) fn mul_add(limbs: &mut [u64], factor: u64, mut carry: u64) -> u64 {
    limbs.iter_mut().for_each(|limb| (*limb, carry) = carrying_mul_add(0, *limb, factor, carry));
    carry
}

/// limbs -= word, which is no greater.
pub(crate) fn sub_word(limbs: &mut [u64], word: u64) {
    limbs.iter_mut().fold(word, |borrow, limb| {
        let under;
        (*limb, under) = limb.overflowing_sub(borrow);
        under.into()
    });
}

pub(crate) fn trim(limbs: &mut Buf<u64>) {
    limbs.truncate(trimmed(limbs).len());
}

/// The two have the same length, or neither ends in zero.
#[inline]
pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

#[inline(always)]
pub(crate) fn carrying_add(a: u64, b: u64, carry: bool) -> (u64, bool) {
    let (sum, first) = a.overflowing_add(b);
    let (sum, second) = sum.overflowing_add(carry.into());
    (sum, first | second)
}

#[inline(always)]
pub(crate) fn borrowing_sub(a: u64, b: u64, borrow: bool) -> (u64, bool) {
    let (difference, first) = a.overflowing_sub(b);
    let (difference, second) = difference.overflowing_sub(borrow.into());
    (difference, first | second)
}

/// Runs `step` along both, and returns its last carry.
#[inline(always)]
pub(crate) fn chain(out: &mut [u64], a: &[u64], mut carry: bool, step: impl Fn(u64, u64, bool) -> (u64, bool)) -> bool {
    for (to, &from) in out.iter_mut().zip(a) {
        (*to, carry) = step(*to, from, carry);
    }
    carry
}

/// Runs `step` along `a`, four limbs at a time so that the carry stays in the flag, and on while it carries.
#[inline]
fn ripple(out: &mut [u64], a: &[u64], step: impl Fn(u64, u64, bool) -> (u64, bool) + Copy) -> bool {
    let (low, high) = out.split_at_mut(a.len());
    let ((to_fours, to_rest), (from_fours, from_rest)) = (low.as_chunks_mut::<4>(), a.as_chunks::<4>());
    let carry = to_fours.iter_mut().zip(from_fours).fold(false, |carry, (to, from)| chain(to, from, carry, step));
    let mut carry = chain(to_rest, from_rest, carry, step);
    for to in high {
        if !carry {
            break;
        }
        (*to, carry) = step(*to, 0, true);
    }
    carry
}

/// out += a, which is no longer. Returns the carry.
pub(crate) fn add(out: &mut [u64], a: &[u64]) -> bool {
    ripple(out, a, carrying_add)
}

/// out -= a, which is no longer. Returns the borrow.
pub(crate) fn sub(out: &mut [u64], a: &[u64]) -> bool {
    ripple(out, a, borrowing_sub)
}

/// out = -out, in two's complement.
#[inline]
pub(crate) fn negate(out: &mut [u64]) {
    let mut carry = true;
    for limb in out {
        (*limb, carry) = (!*limb).overflowing_add(carry.into());
    }
}

/// Turns a residue modulo n, of as many limbs, into the magnitude of the least integer in its class. True if that is
/// negative. Half of n stays positive.
pub(crate) fn balance(residue: &mut [u64], n: &[u64]) -> bool {
    let half = (0..n.len()).map(|at| n[at] >> 1 | n.get(at + 1).map_or(0, |above| above << 63));
    let is_negative = residue.iter().copied().rev().gt(half.rev());
    if is_negative {
        negate(residue);
        add(residue, n);
    }
    is_negative
}

/// out += factor a, over the length of `a`. Returns the limb carried out.
#[inline]
pub(crate) fn add_multiple(out: &mut [u64], a: &[u64], factor: u64) -> u64 {
    let mut carry = 0;
    out.iter_mut().zip(a).for_each(|(to, &from)| (*to, carry) = carrying_mul_add(*to, from, factor, carry));
    carry
}

/// out -= factor a, over the length of `a`. Returns the limb borrowed.
#[inline]
pub(crate) fn sub_multiple(out: &mut [u64], a: &[u64], factor: u64) -> u64 {
    out.iter_mut().zip(a).fold(0, |borrow, (to, &from)| {
        // The complement of a difference is a sum, which has the shorter chain of carries.
        let (low, high) = carrying_mul_add(!*to, from, factor, borrow);
        *to = !low;
        high
    })
}

/// out |= a 2^offset. `out` has a limb to spare above the last that `a` starts in.
#[inline]
#[cfg(feature = "alloc")]
pub(crate) fn write_bits(out: &mut [u64], offset: usize, a: &[u64]) {
    if a.is_empty() {
        return;
    }
    let (out, shift) = (&mut out[offset / 64..][..=a.len()], offset % 64);
    let mut below = 0;
    for (to, &from) in out.iter_mut().zip(a) {
        *to |= from << shift | below;
        below = from >> 1 >> (63 - shift);
    }
    out[a.len()] |= below;
}

/// out = the low limbs of a / 2^offset.
#[inline]
pub(crate) fn read_bits(out: &mut [u64], a: &[u64], offset: usize) {
    let (mut from, shift) = (a.get(offset / 64..).unwrap_or(&[]).iter().copied(), offset % 64);
    let mut low = from.next().unwrap_or(0);
    for to in out {
        let high = from.next().unwrap_or(0);
        (*to, low) = (low >> shift | high << 1 << (63 - shift), high);
    }
}
