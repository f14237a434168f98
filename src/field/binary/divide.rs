//! Schoolbook division, a word of the quotient at a time.

use super::bits::word_at;
use crate::arith::carryless::Carryless;
use crate::context::Core;
use crate::error::Result;
use crate::ring::Span;

/// The most words of the shorter of a quotient and its divisor.
pub(super) const MAX_WORDS: usize = 16;

/// `Kernel::quotient`. The divisor is read as 1 plus a fraction, in words from its top down.
#[inline(always)]
pub(super) fn quotient<C: Carryless>(isa: C, core: &Core, q: &mut [u64], b: Span) -> Result<bool> {
    let (degree, mut fraction) = (b.len - 1, [0; MAX_WORDS]);
    let Some(fraction) = fraction.get_mut(..degree.div_ceil(64).min(q.len())) else { return Ok(false) };
    for (index, word) in fraction.iter_mut().enumerate() {
        let left = degree - 64 * index;
        *word = word_at(b.words, b.start + left.saturating_sub(64)) << 64usize.saturating_sub(left);
    }
    let Some(&first) = fraction.first() else { return Ok(true) };
    // The fraction of the reciprocal. In characteristic 2, Newton's step is y -> y^2 b.
    let mut reciprocal = 0;
    for _ in 0..7 {
        let square = (isa.mul(reciprocal, reciprocal) >> 64) as u64;
        reciprocal = square ^ first ^ (isa.mul(square, first) >> 64) as u64;
    }
    for index in (0..q.len()).rev() {
        if index % 4096 == 4095 {
            core.poll()?;
        }
        q[index] ^= (isa.mul(q[index], reciprocal) >> 64) as u64;
        let (word, mut carry) = (q[index], isa.mul(q[index], first) as u64);
        for (depth, below) in q[..index].iter_mut().rev().take(fraction.len()).enumerate() {
            let product = isa.mul(word, fraction.get(depth + 1).copied().unwrap_or(0));
            (*below, carry) = (*below ^ carry ^ (product >> 64) as u64, product as u64);
        }
    }
    Ok(true)
}
