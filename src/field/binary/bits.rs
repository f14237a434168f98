//! Runs of bits that start anywhere in their words.

use crate::ring::{Span, SpanMut};

/// The lowest `count` bits, for a count from 1 to 64.
#[inline(always)]
pub(super) fn mask(count: usize) -> u64 {
    u64::MAX >> (64 - count)
}

/// The 64 bits from `start` up, with zeros past the end.
#[inline(always)]
pub(super) fn word_at(words: &[u64], start: usize) -> u64 {
    let word = |index: usize| words.get(index).copied().unwrap_or(0);
    funnel(word(start / 64), word(start / 64 + 1), start % 64)
}

#[inline(always)]
fn funnel(low: u64, high: u64, shift: usize) -> u64 {
    low >> shift | high << 1 << (63 - shift)
}

/// The first word of `a`, which is not empty.
#[inline(always)]
pub(super) fn first_word(a: Span) -> u64 {
    word_at(a.words, a.start) & mask(a.len.min(64))
}

/// out = op(out, a), where `op` works bit by bit.
#[inline(always)]
pub(super) fn combine(out: SpanMut, a: Span, op: impl Fn(u64, u64) -> u64) {
    let head = (out.start.wrapping_neg() % 64).min(out.len);
    let (whole, tail) = ((out.len - head) / 64, (out.len - head) % 64);
    let (to, from, shift) = ((out.start + head) / 64, (a.start + head) / 64, (a.start + head) % 64);
    let blend = |word: &mut u64, bits: u64, mask: u64| *word ^= (*word ^ op(*word, bits)) & mask;
    if head > 0 {
        let offset = out.start % 64;
        blend(&mut out.words[out.start / 64], word_at(a.words, a.start) << offset, mask(head) << offset);
    }
    if whole > 0 {
        // With no shift the higher word is not used, and may not exist.
        let sources = a.words[from..].iter().zip(&a.words[from + usize::from(shift > 0)..]);
        for (word, (&low, &high)) in out.words[to..to + whole].iter_mut().zip(sources) {
            *word = op(*word, funnel(low, high, shift));
        }
    }
    if tail > 0 {
        blend(&mut out.words[to + whole], word_at(a.words, a.start + out.len - tail), mask(tail));
    }
}

/// As [`combine`], for an `out` that lies inside one word. False, with nothing done, for any other.
#[inline(always)]
pub(super) fn combine_short(out: &mut SpanMut, a: Span, op: impl Fn(u64, u64) -> u64) -> bool {
    let offset = out.start % 64;
    let fits = offset + out.len <= 64;
    if fits && out.len > 0 {
        let word = &mut out.words[out.start / 64];
        *word ^= (*word ^ op(*word, word_at(a.words, a.start) << offset)) & mask(out.len) << offset;
    }
    fits
}

/// Replaces each word of `out`, counted from its start, by `op(offset, count, word)`. Only `count` bits matter.
#[inline(always)]
pub(super) fn rewrite(out: SpanMut, op: impl Fn(usize, usize, u64) -> u64) {
    let mut done = 0;
    while done < out.len {
        let (word, offset) = (&mut out.words[(out.start + done) / 64], (out.start + done) % 64);
        let count = (64 - offset).min(out.len - done);
        *word ^= (*word ^ op(done, count, *word >> offset) << offset) & mask(count) << offset;
        done += count;
    }
}

/// The length of `a` without its trailing zeros.
#[inline(always)]
pub(super) fn significant(a: Span) -> usize {
    let mut end = a.start + a.len;
    while end > a.start {
        let base = (end - 1) / 64 * 64;
        let word = a.words[base / 64] & mask(end - base);
        if word != 0 {
            return (base + 64 - word.leading_zeros() as usize).saturating_sub(a.start);
        }
        end = base;
    }
    0
}

/// The bits 0, 2, 4 and so on, side by side.
pub(super) fn evens(word: u64) -> u64 {
    let masks = [0x3333_3333_3333_3333, 0x0f0f_0f0f_0f0f_0f0f, 0x00ff_00ff_00ff_00ff, 0xffff_0000_ffff, 0xffff_ffff];
    (0..5).fold(word & (u64::MAX / 3), |word, step| (word | word >> (1 << step)) & masks[step])
}
