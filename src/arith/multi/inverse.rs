//! Inverses modulo any n, by Lehmer's (1938) gcd with Jebelean's (1995) condition. The time is quadratic.

use core::mem::swap;

use super::natural::{add_multiple, bits_at, divide_step, sub};
use crate::arith::limbs::{bit_length, trimmed};

/// The sizes of the entries of a product of Euclid's steps, and how many steps there were.
fn head_steps(mut a: u64, mut b: u64) -> ([[u64; 2]; 2], u32) {
    let (mut first, mut second, mut steps) = ([1, 0], [0, 1], 0);
    while b >> 32 != 0 {
        let (q, rest) = (a / b, a % b);
        let next = [first[0] + q * second[0], first[1] + q * second[1]];
        // Column 1 is the larger, so it bounds the error whichever the sign.
        if rest < next[1] || b - rest < next[1] + second[1] {
            break;
        }
        (a, b, first, second, steps) = (b, rest, second, next, steps + 1);
    }
    ([first, second], steps)
}

/// (x, y) = matrix (x, y), for entries below 2^32 in size and results that fit.
#[inline]
fn apply(matrix: [[i64; 2]; 2], x: &mut [u64], y: &mut [u64]) {
    let mut carries = [0i128; 2];
    for (x, y) in x.iter_mut().zip(y) {
        let row = |i: usize| i128::from(matrix[i][0]) * i128::from(*x) + i128::from(matrix[i][1]) * i128::from(*y);
        let sums = [carries[0] + row(0), carries[1] + row(1)];
        (*x, *y, carries) = (sums[0] as u64, sums[1] as u64, [sums[0] >> 64, sums[1] >> 64]);
    }
}

/// Replaces the number a < n by its inverse, or else returns false and leaves gcd(a, n). `scratch` is four
/// numbers, all zero.
pub(super) fn invert(a: &mut [u64], n: &[u64], scratch: &mut [u64]) -> bool {
    let (remainders, cofactors) = scratch.split_at_mut(2 * n.len());
    let ((mut r0, mut r1), (mut t0, mut t1)) = (remainders.split_at_mut(n.len()), cofactors.split_at_mut(n.len()));
    r0.copy_from_slice(n);
    r1.copy_from_slice(a);
    t1[0] = 1;
    // Always r0 = -t0 a and r1 = t1 a, or both with the other sign once `flipped`.
    let mut flipped = false;
    while !trimmed(r1).is_empty() {
        let length = bit_length(r0);
        let head = |r: &[u64]| if length >= 64 { bits_at(r, length - 64) as u64 } else { r[0] << (64 - length) };
        let (sizes, steps) = head_steps(head(r0), head(r1));
        if steps == 0 {
            while let Some((quotient, offset)) = divide_step(r0, r1) {
                add_multiple(&mut t0[offset..], t1, quotient);
            }
            swap(&mut r0, &mut r1);
            swap(&mut t0, &mut t1);
            flipped = !flipped;
            continue;
        }
        let (m, sign) = (sizes.map(|row| row.map(|size| size as i64)), 1 - 2 * i64::from(steps % 2));
        let used = length.div_ceil(64);
        let signed = [[sign * m[0][0], -sign * m[0][1]], [-sign * m[1][0], sign * m[1][1]]];
        apply(signed, &mut r0[..used], &mut r1[..used]);
        apply(m, t0, t1);
        flipped ^= steps % 2 == 1;
    }
    let unit = trimmed(r0) == [1];
    match (unit, flipped) {
        (false, _) => a.copy_from_slice(r0),
        (true, true) => a.copy_from_slice(t0),
        (true, false) => {
            a.copy_from_slice(n);
            sub(a, t0);
        }
    }
    unit
}
