//! Linear-time steps on natural numbers as slices of limbs, lowest first.

use core::cmp::Ordering;

use crate::arith::limbs::trimmed;
use crate::context::Buf;

pub(crate) fn trim(limbs: &mut Buf<u64>) {
    limbs.truncate(trimmed(limbs).len());
}

/// The two have the same length, or neither ends in zero.
#[inline]
pub(crate) fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Runs `step` along `a`, four limbs at a time so that the carry stays in the flag, and on while it carries.
#[inline]
fn ripple(out: &mut [u64], a: &[u64], step: impl Fn(u64, u64) -> (u64, bool)) -> bool {
    let mut carry = false;
    let mut limb = |to: &mut u64, from: u64| {
        let (partial, first) = step(*to, from);
        let (total, second) = step(partial, carry.into());
        (*to, carry) = (total, first | second);
    };
    let (low, high) = out.split_at_mut(a.len());
    let ((to_fours, to_rest), (from_fours, from_rest)) = (low.as_chunks_mut::<4>(), a.as_chunks::<4>());
    for (to, from) in to_fours.iter_mut().zip(from_fours) {
        (0..4).for_each(|index| limb(&mut to[index], from[index]));
    }
    to_rest.iter_mut().zip(from_rest).for_each(|(to, from)| limb(to, *from));
    for to in high {
        if !carry {
            break;
        }
        (*to, carry) = step(*to, 1);
    }
    carry
}

/// out += a, which is no longer. Returns the carry.
pub(crate) fn add(out: &mut [u64], a: &[u64]) -> bool {
    ripple(out, a, u64::overflowing_add)
}

/// out -= a, which is no longer. Returns the borrow.
pub(crate) fn sub(out: &mut [u64], a: &[u64]) -> bool {
    ripple(out, a, u64::overflowing_sub)
}

/// out = -out, in two's complement.
#[inline]
pub(crate) fn negate(out: &mut [u64]) {
    let mut carry = true;
    for limb in out {
        (*limb, carry) = (!*limb).overflowing_add(carry.into());
    }
}

/// out += factor a, over the length of `a`. Returns the limb carried out.
#[inline]
pub(crate) fn add_multiple(out: &mut [u64], a: &[u64], factor: u64) -> u64 {
    out.iter_mut().zip(a).fold(0, |carry, (to, &from)| {
        let wide = u128::from(from) * u128::from(factor) + u128::from(*to) + u128::from(carry);
        *to = wide as u64;
        (wide >> 64) as u64
    })
}

/// out -= factor a, over the length of `a`. Returns the limb borrowed.
#[inline]
pub(crate) fn sub_multiple(out: &mut [u64], a: &[u64], factor: u64) -> u64 {
    out.iter_mut().zip(a).fold(0, |borrow, (to, &from)| {
        // The complement of a difference is a sum, which has the shorter chain of carries.
        let wide = u128::from(from) * u128::from(factor) + u128::from(!*to) + u128::from(borrow);
        *to = !(wide as u64);
        (wide >> 64) as u64
    })
}

/// out |= a 2^offset. `out` has a limb to spare above the last that `a` starts in.
#[inline]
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
