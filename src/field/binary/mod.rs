//! GF(2), packed 64 coefficients to a word.
//!
//! A product of m by n words takes m n carry-less multiplications, and Euclid's algorithm falls by a word
//! of degrees in each pass over its operands.

mod bits;
mod divide;
mod euclid;

use super::cutoffs;
use super::wide::window::{Pace, ProductWindow, terms};
use crate::arith::carryless::{self, Carryless, WithCarryless};
use crate::context::{Core, Scratch, Shared};
use crate::error::Result;
use crate::ring::{Dense, Kernel, Shape, Span, SpanMut};

pub(crate) fn kernel(core: &Core) -> Result<Shared<'_, dyn Kernel + '_>> {
    struct MakePacked<'c>(&'c Core);
    impl<'c> WithCarryless for MakePacked<'c> {
        type Output = Result<Shared<'c, dyn Kernel + 'c>>;
        fn run<C: Carryless>(self, isa: C) -> Self::Output {
            let cutoffs = if C::NATIVE { cutoffs::PACKED } else { cutoffs::PACKED_PORTABLE };
            let shape = Shape { bits: 1, digits: 1, degree: 1, is_field: true, cutoffs };
            Ok(Shared::new(self.0, Packed { isa, shape })?.map(|kernel| kernel as &(dyn Kernel + 'c)))
        }
    }
    carryless::dispatch(core.backend.get(), MakePacked(core))
}

struct Packed<C> {
    isa: C,
    shape: Shape,
}

impl<C: Carryless> Packed<C> {
    #[inline(always)]
    fn product(&self, core: &Core, ProductWindow { out, short, long, from }: ProductWindow) -> Result<()> {
        let isa = self.isa;
        if long.len <= 64 {
            let product = isa.mul(bits::first_word(short), bits::first_word(long));
            let words = &[product as u64, (product >> 64) as u64];
            bits::combine(out, Span { words, start: from, len: 128 - from }, |x, y| x ^ y);
            return Ok(());
        }
        // Each column spills into the next, so the sums start one column early.
        let (first, end) = ((from / 64).saturating_sub(1), (from + out.len).div_ceil(64));
        let (m, n, columns) = (short.len.div_ceil(64), long.len.div_ceil(64), (end - first).next_multiple_of(C::WORDS));
        let mut scratch = Scratch::<_, 48>::new(core, 0);
        let (sums, rest) = scratch.take(columns + m + n + 2 * C::WORDS)?.split_at_mut(columns);
        let (a, b) = rest.split_at_mut(m);
        bits::combine(SpanMut { words: a, start: 0, len: short.len }, short, |_, y| y);
        bits::combine(SpanMut { words: b, start: 64 * C::WORDS, len: long.len }, long, |_, y| y);
        let (mut below, mut pace) = (isa.splat(0, 0), Pace::default());
        for (block, sum) in sums.chunks_exact_mut(C::WORDS).enumerate() {
            let column = first + block * C::WORDS;
            let (mut even, mut odd) = (isa.splat(0, 0), isa.splat(0, 0));
            let terms = terms(column, C::WORDS, m, n);
            pace.spend(core, terms.len())?;
            for (&x, y) in a[terms.clone()].iter().rev().zip(b[C::WORDS + column + 1 - terms.end..].windows(C::WORDS)) {
                let (x, y) = (isa.splat(x, x), isa.load(y));
                (even, odd) = (isa.mul_add::<0x00>(even, x, y), isa.mul_add::<0x10>(odd, x, y));
            }
            isa.store(sum, isa.xor(even, isa.shift_in(below, odd)));
            below = odd;
        }
        let len = out.len;
        bits::combine(out, Span { words: sums, start: from - 64 * first, len }, |x, y| x ^ y);
        Ok(())
    }
}

impl<C: Carryless> Kernel for Packed<C> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn characteristic(&self) -> &[u64] {
        &[2]
    }

    fn write(&self, _: &Core, out: SpanMut, digits: &[u64]) -> Result<()> {
        bits::rewrite(out, |at, count, _| digits[at..at + count].iter().rfold(0, |word, digit| word << 1 | digit & 1));
        Ok(())
    }

    fn read(&self, _: &Core, digits: &mut [u64], a: Span) -> Result<()> {
        for (digit, at) in digits.iter_mut().zip(a.start..a.start + a.len) {
            *digit = a.words[at / 64] >> (at % 64) & 1;
        }
        Ok(())
    }

    fn add(&self, mut out: SpanMut, a: Span) {
        if bits::combine_short(&mut out, a, |x, y| x ^ y) {
            return;
        }
        self.isa.enter(
            #[inline(always)]
            || bits::combine(out, a, |x, y| x ^ y),
        );
    }

    fn sub(&self, out: SpanMut, a: Span) {
        self.add(out, a);
    }

    fn add_scaled(&self, _: &Core, out: SpanMut, a: Span, c: Span) -> Result<()> {
        if bits::significant(c) > 0 {
            self.add(out, a);
        }
        Ok(())
    }

    fn mul_each(&self, _: &Core, out: SpanMut, a: Span) -> Result<()> {
        bits::combine(out, a, |x, y| x & y);
        Ok(())
    }

    fn mul_by_index(&self, _: &Core, out: SpanMut) -> Result<()> {
        bits::rewrite(out, |at, _, word| word & (u64::MAX / 3) << (at % 2));
        Ok(())
    }

    fn invert(&self, _: &Core, _: SpanMut) -> Result<()> {
        Ok(())
    }

    fn add_product(&self, core: &Core, out: SpanMut, a: Span, b: Span, from: usize) -> Result<()> {
        let is_square = core::ptr::eq(a.words, b.words) && a.len == b.len && a.start | b.start | out.start | from == 0;
        if is_square && out.len == 2 * a.len - 1 && bits::word_at(a.words, a.len) == 0 {
            // In characteristic 2, the square of a sum is the sum of the squares.
            let pairs = out.words.chunks_mut(2).zip(&a.words[..a.len.div_ceil(64)]);
            self.isa.enter(
                #[inline(always)]
                || {
                    for (pair, &word) in pairs {
                        let square = self.isa.mul(word, word);
                        pair.iter_mut()
                            .zip([square as u64, (square >> 64) as u64])
                            .for_each(|(out, half)| *out ^= half);
                    }
                },
            );
            return Ok(());
        }
        let Some(window) = ProductWindow::new(out, a, b, from) else { return Ok(()) };
        self.isa.enter(
            #[inline(always)]
            || self.product(core, window),
        )
    }

    fn euclid<'c>(&self, core: &'c Core, pairs: &mut [[Dense<'c>; 2]], stop: usize, exact: bool) -> Result<()> {
        self.isa.enter(
            #[inline(always)]
            || self.lehmer(core, pairs, stop, exact),
        )
    }

    fn quotient(&self, core: &Core, q: SpanMut, b: Span) -> Result<bool> {
        let words = &mut q.words[..q.len.div_ceil(64)];
        let is_done = self.isa.enter(
            #[inline(always)]
            || divide::quotient(self.isa, core, words, b),
        )?;
        if is_done { Ok(true) } else { crate::ring::decline_quotient(self, core, q, b) }
    }

    fn short_division(&self) -> usize {
        64 * divide::MAX_WORDS
    }

    fn copy(&self, mut out: SpanMut, a: Span) {
        if bits::combine_short(&mut out, a, |_, y| y) {
            return;
        }
        self.isa.enter(
            #[inline(always)]
            || bits::combine(out, a, |_, y| y),
        );
    }

    fn reverse(&self, out: SpanMut, a: Span) {
        let end = a.start + a.len;
        bits::rewrite(out, |at, count, _| bits::word_at(a.words, end - at - count).reverse_bits() >> (64 - count));
    }

    fn copy_strided(&self, mut out: SpanMut, out_step: usize, a: Span, a_step: usize) {
        let count = out.len.div_ceil(out_step).min(a.len.div_ceil(a_step));
        match (out_step, a_step) {
            (1, 1) => self.copy(out.part(0..count), a.part(0..count)),
            // The square root of a polynomial.
            (1, 2) => bits::rewrite(out.part(0..count), |at, _, _| {
                let half = |offset| bits::evens(bits::word_at(a.words, a.start + 2 * at + offset));
                half(0) | half(64) << 32
            }),
            _ => (0..count).for_each(|index| {
                let (to, from) = (out.start + index * out_step, a.start + index * a_step);
                let change = (out.words[to / 64] >> (to % 64) ^ a.words[from / 64] >> (from % 64)) & 1;
                out.words[to / 64] ^= change << (to % 64);
            }),
        }
    }

    fn clear(&self, out: SpanMut) {
        bits::rewrite(out, |_, _, _| 0);
    }

    fn significant(&self, a: Span) -> usize {
        bits::significant(a)
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use crate::field::wide::conformance::{BACKENDS, Check, Reference};

    #[test]
    fn agrees_with_the_model() {
        for (backend, reach) in BACKENDS.into_iter().flat_map(|backend| [(backend, 70), (backend, 1300)]) {
            let context = crate::Context::new();
            let core = &context.core;
            core.backend.set(backend);
            let model = &Reference { n: 2u8.into(), tail: std::vec![0u8.into()] };
            Check { core, kernel: &*super::kernel(core).unwrap(), model, reach }.all();
        }
    }
}
