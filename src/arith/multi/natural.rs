//! Sums, comparison and remainders of natural numbers in limbs.

use crate::arith::limbs::bit_length;

/// sum + a b + carry, as its low and high limbs.
#[inline(always)]
pub(super) fn mul_add(sum: u64, a: u64, b: u64, carry: u64) -> (u64, u64) {
    let wide = u128::from(a) * u128::from(b) + u128::from(sum) + u128::from(carry);
    (wide as u64, (wide >> 64) as u64)
}

#[inline(always)]
pub(super) fn add_with_carry(a: u64, b: u64, carry: bool) -> (u64, bool) {
    let (sum, first) = a.overflowing_add(b);
    let (sum, second) = sum.overflowing_add(carry.into());
    (sum, first | second)
}

/// out += a & mask. Returns the carry.
#[inline(always)]
pub(super) fn add_masked(out: &mut [u64], a: &[u64], mask: u64) -> bool {
    let mut carry = false;
    for (to, &limb) in out.iter_mut().zip(a) {
        (*to, carry) = add_with_carry(*to, limb & mask, carry);
    }
    carry
}

/// out -= a. Returns the borrow.
#[inline(always)]
pub(super) fn sub(out: &mut [u64], a: &[u64]) -> bool {
    let mut borrow = false;
    for (to, &limb) in out.iter_mut().zip(a) {
        let (difference, first) = to.overflowing_sub(limb);
        let (difference, second) = difference.overflowing_sub(borrow.into());
        (*to, borrow) = (difference, first | second);
    }
    borrow
}

/// out += factor a, modulo the size of `out`, which may be the longer.
pub(super) fn add_multiple(out: &mut [u64], a: &[u64], factor: u64) {
    let mut carry = 0;
    for (index, to) in out.iter_mut().enumerate() {
        (*to, carry) = mul_add(*to, a.get(index).copied().unwrap_or(0), factor, carry);
    }
}

/// The 128 bits from `start` up.
#[inline]
pub(super) fn bits_at(a: &[u64], start: usize) -> u128 {
    let limb = |offset: usize| u128::from(a.get(start / 64 + offset).copied().unwrap_or(0));
    (limb(0) | limb(1) << 64) >> (start % 64) | limb(2) << 64 << (63 - start % 64) << 1
}

/// Takes from `a` a multiple q 2^(64 offset) of the nonzero `b`, with q within 3 of the largest that fits a limb.
/// Returns q and the offset, or None if a < b.
pub(super) fn divide_step(a: &mut [u64], b: &[u64]) -> Option<(u64, usize)> {
    let (length_a, length_b) = (bit_length(a), bit_length(b));
    let (mut offset, start) = (length_a.checked_sub(length_b)? / 64, length_b.saturating_sub(64));
    let (a, b) = (&mut a[..length_a.div_ceil(64)], &b[..length_b.div_ceil(64)]);
    let divisor = bits_at(b, start) + u128::from(start > 0);
    if bits_at(a, start + 64 * offset) < divisor {
        if offset == 0 && a.iter().rev().lt(b.iter().rev()) {
            return None;
        }
        offset = offset.saturating_sub(1);
    }
    let quotient = ((bits_at(a, start + 64 * offset) / divisor) as u64).max(1);
    let mut carry = 0;
    for (index, to) in a[offset..].iter_mut().enumerate() {
        let (low, high) = mul_add(0, b.get(index).copied().unwrap_or(0), quotient, carry);
        let (difference, borrow) = to.overflowing_sub(low);
        (*to, carry) = (difference, high + u64::from(borrow));
    }
    Some((quotient, offset))
}

/// a %= n.
pub(super) fn reduce(a: &mut [u64], n: &[u64]) {
    while divide_step(a, n).is_some() {}
}
