//! Euclid's algorithm over GF(2), a word at a time (after Lehmer 1938).
//!
//! The top 2w bits of a pair decide its steps while the divisor keeps more than w of them. Two rounds on single
//! words give a matrix of words, which one pass applies to the whole pair.

use core::hint::select_unpredictable;

use super::{Packed, bits};
use crate::arith::carryless::Carryless;
use crate::context::Core;
use crate::error::Result;
use crate::field::wide::window::Pace;
use crate::ring::{Dense, Span};

type BitSteps = [[u64; 2]; 2];

/// The steps on `a`, whose top bit is set, and `b`, while b has at most `zeros` <= 31 leading zeros.
/// The entries have degree at most `zeros`, so a row fits one word.
#[inline(always)]
fn word_steps(mut a: u64, mut b: u64, zeros: u32) -> BitSteps {
    let (mut row_a, mut row_b) = (1u64, 1u64 << 32);
    let (mut zeros_a, mut zeros_b) = (0, b.leading_zeros());
    while zeros_b <= zeros {
        let (rest, row) = (a ^ b << (zeros_b - zeros_a), row_a ^ row_b << (zeros_b - zeros_a));
        let zeros_rest = rest.leading_zeros();
        let done = zeros_rest > zeros_b;
        (a, b) = (select_unpredictable(done, b, rest), select_unpredictable(done, rest, b));
        (row_a, row_b) = (select_unpredictable(done, row_b, row), select_unpredictable(done, row, row_b));
        (zeros_a, zeros_b) = (zeros_rest.min(zeros_b), zeros_rest.max(zeros_b));
    }
    [[row_a & 0xffff_ffff, row_a >> 32], [row_b & 0xffff_ffff, row_b >> 32]]
}

/// The 128 bits of `f` below bit `end`.
#[inline(always)]
fn head(f: &Dense, end: usize) -> u128 {
    let start = end.saturating_sub(128);
    let head = u128::from(bits::word_at(&f.words, start)) | u128::from(bits::word_at(&f.words, start + 64)) << 64;
    head << (128 - (end - start))
}

/// Gives `f` at least this many words, for the length of a call.
#[inline(always)]
fn pad(f: &mut Dense, words: usize) -> Result<()> {
    if f.words.len() < words { f.words.resize(words + words / 4, 0) } else { Ok(()) }
}

/// Sets the length of `f`, which is at most `bound`.
#[inline(always)]
fn measure(f: &mut Dense, bound: usize) {
    f.len = bits::significant(Span { words: &f.words, start: 0, len: bound });
}

impl<C: Carryless> Packed<C> {
    #[inline(always)]
    pub(super) fn lehmer(&self, core: &Core, pairs: &mut [[Dense; 2]], stop: usize, exact: bool) -> Result<()> {
        let mut pace = Pace::default();
        while pairs[0][1].len > stop {
            let [a, b] = &pairs[0];
            pace.spend(core, a.len / 8)?;
            if a.len - b.len >= 32 {
                self.long_step(core, pairs, &mut pace)?;
                continue;
            }
            let matrix = self.head_steps(head(a, a.len), head(b, a.len), (a.len - 1 - stop).min(63) as u32);
            // The steps still to come have degree below a.len - stop in all, and only bits from `stop` up decide.
            let skip = if exact { 0 } else { (2 * stop).saturating_sub(a.len) / 64 };
            self.apply(matrix, &mut pairs[0], skip, 0)?;
            for pair in &mut pairs[1..] {
                self.apply(matrix, pair, 0, 63)?;
            }
        }
        pairs.as_flattened_mut().iter_mut().for_each(|f| f.words.truncate(f.len.div_ceil(64)));
        Ok(())
    }

    /// Steps on two heads while b has at most `zeros` <= 63 leading zeros, which it has at first.
    #[inline(always)]
    fn head_steps(&self, a: u128, b: u128, zeros: u32) -> BitSteps {
        let isa = self.isa;
        let m = word_steps((a >> 64) as u64, (b >> 64) as u64, zeros.min(31));
        let high = isa.mul(m[0][0], (a >> 64) as u64) ^ isa.mul(m[0][1], (b >> 64) as u64);
        let first = high << 64 ^ isa.mul(m[0][0], a as u64) ^ isa.mul(m[0][1], b as u64);
        let high = isa.mul(m[1][0], (a >> 64) as u64) ^ isa.mul(m[1][1], (b >> 64) as u64);
        let second = high << 64 ^ isa.mul(m[1][0], a as u64) ^ isa.mul(m[1][1], b as u64);
        // The new a is a former divisor, so it has fallen by at most min(zeros, 31).
        let fall = first.leading_zeros();
        let n = word_steps((first << fall >> 64) as u64, (second << fall >> 64) as u64, (zeros - fall).min(31));
        let mut product = [[0; 2]; 2];
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            product[i][j] = (isa.mul(n[i][0], m[0][j]) ^ isa.mul(n[i][1], m[1][j])) as u64;
        }
        product
    }

    /// pair = matrix pair, from word `skip` up, where the length grows by at most `growth`.
    #[inline(always)]
    fn apply(&self, matrix: BitSteps, [a, b]: &mut [Dense; 2], skip: usize, growth: usize) -> Result<()> {
        let isa = self.isa;
        let (bound, skip) = (a.len.max(b.len) + growth, skip - skip % C::WORDS);
        let words = bound.div_ceil(64).next_multiple_of(C::WORDS);
        pad(a, words)?;
        pad(b, words)?;
        let rows = [isa.splat(matrix[0][0], matrix[0][1]), isa.splat(matrix[1][0], matrix[1][1])];
        let mut below = [isa.splat(0, 0); 2];
        let blocks = a.words[skip..words].chunks_exact_mut(C::WORDS);
        for (to_a, to_b) in blocks.zip(b.words[skip..words].chunks_exact_mut(C::WORDS)) {
            let (x, y) = (isa.load(to_a), isa.load(to_b));
            for (row, to) in [(0, to_a), (1, to_b)] {
                let even = isa.mul_add::<0x01>(isa.product::<0x00>(rows[row], x), rows[row], y);
                let odd = isa.mul_add::<0x11>(isa.product::<0x10>(rows[row], x), rows[row], y);
                isa.store(to, isa.xor(even, isa.shift_in(below[row], odd)));
                below[row] = odd;
            }
        }
        measure(a, bound);
        measure(b, bound);
        Ok(())
    }

    /// One step with a long quotient, found a word at a time.
    #[inline(always)]
    fn long_step(&self, core: &Core, pairs: &mut [[Dense; 2]], pace: &mut Pace) -> Result<()> {
        let (isa, divisor) = (self.isa, (head(&pairs[0][1], pairs[0][1].len) >> 64) as u64);
        // x^126 / divisor.
        let reciprocal = isa.inverse(divisor.reverse_bits()).reverse_bits();
        while let Some(gap) = pairs[0][0].len.checked_sub(pairs[0][1].len) {
            let top = (head(&pairs[0][0], pairs[0][0].len) >> 64) as u64;
            let quotient = (isa.mul(top, reciprocal) >> 63) as u64 >> (63 - gap % 64);
            for [a, b] in pairs.iter_mut().filter(|[_, b]| !b.is_zero()) {
                let (bound, words) = (a.len.max(b.len + gap), b.len.div_ceil(64));
                pace.spend(core, words + 16)?;
                pad(a, bound.div_ceil(64) + 1)?;
                let (out, mut carry) = (&mut a.words[gap / 64..], 0);
                for (to, &word) in out.iter_mut().zip(&b.words[..words]) {
                    let product = isa.mul(quotient, word);
                    (*to, carry) = (*to ^ product as u64 ^ carry, (product >> 64) as u64);
                }
                out[words] ^= carry;
                measure(a, bound);
            }
        }
        pairs.iter_mut().for_each(|pair| pair.swap(0, 1));
        Ok(())
    }
}
