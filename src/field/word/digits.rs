//! Fast products modulo one word by the FFT: a residue is cut into a few signed digits, each row of digits is
//! transformed, and the rows of the product are weighed and added modulo the word.

use bytemuck::Pod;

use super::estimate::reduced;
use crate::arith::fft::{self, add_mul, load};
use crate::arith::modular::Modulus;
use crate::arith::simd::doubles::{Doubles, MAX_DOUBLES, ROUNDER};
use crate::arith::simd::{Isa, starts, with_vectors};
use crate::context::{Blank, Buf, Core};
use crate::error::Result;
use crate::ring::Plan;

const MAX_DIGITS: usize = 5;
const MAX_ROWS: usize = 2 * MAX_DIGITS - 1;

/// Doubles between rows, which keep them off the same lines of the cache.
const GAP: usize = 16;

/// One way to cut the residues.
#[derive(Clone, Copy)]
pub(super) struct Digits {
    n: u64,
    pub count: usize,
    /// The bits of each digit but the last.
    shift: u32,
    /// Each digit is at most this far from zero.
    halves: [f64; MAX_DIGITS],
    /// Minus the number whose digits are `halves`.
    offset: u64,
    /// The most that the products of digits in one row add up to.
    worst: f64,
    /// The weight of each row of a product, between -n/2 and n/2, and that divided by n.
    weights: [u64; MAX_ROWS],
    fractions: [f64; MAX_ROWS],
    /// What the bits of `ROUNDER` add to a weighed sum.
    excess: u64,
}

/// Evaluates `$body` with `$count` as a constant: the number of digits, which suits words of type `$word`.
macro_rules! with_count {
    ($digits:ident, $word:ty, |$count:ident| $body:expr) => {
        with_count!(@each $digits, $count, $body, 1 if size_of::<$word>() == 4, 2 if true, 3 if true,
            4 if size_of::<$word>() == 8, 5 if size_of::<$word>() == 8)
    };
    (@each $digits:ident, $count:ident, $body:expr, $($value:literal if $fits:expr),*) => {
        $(if const { $fits } && $digits.count == $value {
            const $count: usize = $value;
            $body;
        })*
    };
}

impl Digits {
    /// The fewest digits that are any use, and one more for longer products.
    pub fn choices(modulus: &Modulus) -> [Self; 2] {
        let least = ((modulus.n - 1).max(1).ilog2() as usize).saturating_sub(1).div_ceil(16).max(1);
        [least, least + 1].map(|count| Self::new(modulus, count))
    }

    fn new(modulus: &Modulus, count: usize) -> Self {
        let (n, last) = (modulus.n, count as u32 - 1);
        let shift = (((n - 1).max(1).ilog2() + 1 + last / 2) / count as u32).max(1);
        let (mut halves, mut weights, mut offset, mut weight) = ([0.0; MAX_DIGITS], [0; MAX_ROWS], 0, 1);
        for row in 0..2 * count - 1 {
            if row < count {
                let half = if row + 1 < count { 1 << (shift - 1) } else { ((n - 1) >> (shift * last)).div_ceil(2) };
                (halves[row], offset) = (half as f64, modulus.sub(offset, modulus.mul(weight, half)));
            }
            weights[row] = if row < count {
                1 << (shift * row as u32)
            } else if weight > n / 2 {
                weight.wrapping_sub(n)
            } else {
                weight
            };
            weight = modulus.mul(weight, 1 << shift);
        }
        let row = |row: usize| (0..count.min(row + 1)).map(|i| halves[i] * halves.get(row - i).unwrap_or(&0.0)).sum();
        let worst = (0..2 * count - 1).map(row).fold(0.0, f64::max);
        let fractions = weights.map(|weight| weight as i64 as f64 / n as f64);
        let excess = weights.iter().fold(0u64, |sum, weight| sum.wrapping_add(weight.wrapping_mul(ROUNDER.to_bits())));
        Self { n, count, shift, halves, offset, worst, weights, fractions, excess }
    }

    /// Whether the products of such a `Transform::plan` come out exactly.
    pub fn is_exact(&self, size: usize, terms: usize) -> bool {
        // The second limit is for `reduced`, to which half the rows bring fractions of up to a half.
        let most = self.worst * terms as f64;
        fft::is_exact(size, 2 * self.count, most) && most <= (1u64 << 46) as f64
    }

    /// The words of a spectrum.
    pub fn words(&self, size: usize) -> usize {
        self.count * (size + GAP)
    }

    /// `Transform::forward`.
    pub fn forward<'c, W: Pod + Sync>(&self, core: &'c Core, isa: Isa, plan: &Plan, a: &[W]) -> Result<Buf<'c, u64>> {
        let mut spectrum = Buf::from_blanks(core, 0, [1, self.count, plan.size + GAP], &|_, rows| {
            with_count!(self, W, |COUNT| with_vectors!(isa, |l| self.cut::<_, W, COUNT>(l, rows, plan.size, a)));
        })?;
        for row in bytemuck::cast_slice_mut(&mut spectrum).chunks_mut(plan.size + GAP) {
            fft::forward(isa, &plan.tables[0], &mut row[..plan.size]);
        }
        Ok(spectrum)
    }

    /// `Transform::add_products`.
    pub fn add_products<W: Pod>(
        &self,
        (core, isa, plan): (&Core, Isa, &Plan),
        out: &mut [W],
        pairs: &[[&[u64]; 2]],
        from: usize,
    ) -> Result<()> {
        let size = plan.size;
        let mut rows = Buf::from_blanks(core, 0, [1, 2 * self.count - 1, size + GAP], &|_, rows| {
            with_count!(self, W, |COUNT| with_vectors!(isa, |l| multiply::<_, COUNT>(l, rows, size, pairs)));
        })?;
        let rows = bytemuck::cast_slice_mut::<u64, f64>(&mut rows);
        rows.chunks_mut(size + GAP).for_each(|row| fft::backward(isa, &plan.tables[0], &mut row[..size]));
        with_count!(self, W, |COUNT| with_vectors!(isa, |l| self.add_rows::<_, W, COUNT>(l, out, rows, size, from)));
        Ok(())
    }

    #[inline(always)]
    fn cut<L: Doubles, W: Pod, const COUNT: usize>(&self, l: L, rows: &mut Blank, size: usize, a: &[W]) {
        let (n, offset, mask) = (l.word(self.n), l.word(self.offset), l.word((1 << self.shift) - 1));
        let (shift, halves, (low, high)) = (self.shift, self.halves, a.split_at(a.len().min(size / 2)));
        let mut rows = rows.cursor();
        macro_rules! put {
            ($re:expr, $im:expr) => {{
                let mut rest = [l.minus_modulo($re, offset, n), l.minus_modulo($im, offset, n)];
                let mut values = [[l.splat(0.0); 2]; COUNT];
                for (index, value) in values.iter_mut().enumerate() {
                    let digits = if index + 1 < COUNT { [l.and(rest[0], mask), l.and(rest[1], mask)] } else { rest };
                    *value = [l.convert(digits[0], halves[index]), l.convert(digits[1], halves[index])];
                    rest = [l.right(rest[0], shift), l.right(rest[1], shift)];
                }
                rows.push(&values);
            }};
        }
        for at in starts(high.len(), L::N) {
            put!(l.load_words(&low[at..at + L::N]), l.load_words(&high[at..at + L::N]));
        }
        let paired = high.len() / L::N * L::N;
        let mut im = l.load_words(&high[paired..]);
        for re in low[paired..].chunks(L::N) {
            put!(l.load_words(re), core::mem::replace(&mut im, l.word(0)));
        }
    }

    /// out_i += coefficient `from + i` of the rows, weighed.
    #[inline(always)]
    fn add_rows<L: Doubles, W: Pod, const COUNT: usize>(
        &self,
        l: L,
        out: &mut [W],
        rows: &[f64],
        size: usize,
        from: usize,
    ) {
        let (this, mut starts) = (*self, [&rows[..size]; MAX_ROWS]);
        for (row, start) in starts[..2 * COUNT - 1].iter_mut().enumerate() {
            *start = &rows[row * (size + GAP)..][..size];
        }
        let skipped = from % L::N;
        let (head, out) = out.split_at_mut(out.len().min(from.next_multiple_of(L::N) - from));
        let (first, whole) = (from + head.len(), out.len() / L::N * L::N);
        let (out, tail) = out.split_at_mut(whole);
        let place = |at: usize| 2 * at - if at < size / 2 { 0 } else { size - L::N };
        for (part, at, skipped) in [(head, from - skipped, skipped), (tail, first + whole, 0)] {
            if !part.is_empty() {
                let mut lanes = [W::zeroed(); MAX_DOUBLES];
                lanes[skipped..][..part.len()].copy_from_slice(part);
                let sum = this.added::<L, W, COUNT>(l, l.load_words(&lanes), &starts, place(at));
                l.store_words(&mut lanes, sum);
                part.copy_from_slice(&lanes[skipped..][..part.len()]);
            }
        }
        let (low, high) = out.split_at_mut((size / 2).saturating_sub(first).min(whole));
        for (first, out) in [(first + low.len(), high), (first, low)] {
            let mut place = place(first);
            for out in out.chunks_exact_mut(L::N) {
                l.store_words(out, this.added::<L, W, COUNT>(l, l.load_words(out), &starts, place));
                place += 2 * L::N;
            }
        }
    }

    /// `out` plus the residues at this place in the rows. Only as many bits as `W` has are right.
    #[inline(always)]
    fn added<L: Doubles, W, const COUNT: usize>(
        &self,
        l: L,
        out: L::U,
        rows: &[&[f64]; MAX_ROWS],
        place: usize,
    ) -> L::U {
        let (rounder, scale, n) = (l.splat(ROUNDER), l.splat(2.0 / rows[0].len() as f64), self.n as f64);
        let mut values = [rounder; MAX_ROWS];
        for (value, row) in values.iter_mut().zip(&rows[..2 * COUNT - 1]) {
            *value = l.add_mul(rounder, l.load(&row[place..place + L::N]), scale);
        }
        let (mut low, mut estimate) = (l.word(self.excess.wrapping_neg()), l.splat(0.0));
        if size_of::<W>() == 4 {
            values[0] = l.of_bits(l.plus(l.to_bits(values[0]), out));
        } else {
            let scale = l.splat(f64::from(1 << 16) / n);
            (low, estimate) = (l.plus(low, out), l.mul(l.to_double(l.right(out, 16)), scale));
        }
        if COUNT == 1 {
            // Less half of n - 1, the quotient rounds to its floor.
            let lowered = l.add_mul(l.splat((1.0 - n) / (2.0 * n)), l.sub(values[0], rounder), l.splat(1.0 / n));
            return l.to_bits(l.sub_mul(values[0], l.sub(l.add(lowered, rounder), rounder), l.splat(n)));
        }
        let mut cross = l.word(0);
        for (index, &value) in values[..2 * COUNT - 1].iter().enumerate() {
            estimate = l.add_mul(estimate, l.sub(value, rounder), l.splat(self.fractions[index]));
            let (value, weight) = (l.to_bits(value), self.weights[index]);
            if index < COUNT {
                low = l.plus(low, if index == 0 { value } else { l.left(value, index as u32 * self.shift) });
            } else {
                low = l.plus(low, l.times_halves(value, l.word(weight)));
                cross = l.plus(cross, l.times_halves(value, l.word(weight >> 32)));
                cross = l.plus(cross, l.times_halves(l.right(value, 32), l.word(weight)));
            }
        }
        reduced(l, l.plus(low, l.left(cross, 32)), estimate, l.word(self.n))
    }
}

/// Sets the rows to the sum of the products of up to two pairs, as polynomials in the base of the digits.
#[inline(always)]
fn multiply<L: Doubles, const COUNT: usize>(l: L, rows: &mut Blank, size: usize, pairs: &[[&[u64]; 2]]) {
    let (stride, step, mut factors) = (size + GAP, 2 * L::N, [[[&[][..]; COUNT]; 2]; 2]);
    for (factor, spectrum) in factors.as_flattened_mut().iter_mut().zip(pairs.as_flattened()) {
        for (index, row) in factor.iter_mut().enumerate() {
            *row = &bytemuck::cast_slice::<u64, f64>(spectrum)[index * stride..][..size];
        }
    }
    let mut rows = rows.cursor();
    for place in starts(size, step) {
        let mut sums = [[l.splat(0.0); 2]; MAX_ROWS];
        for [a, b] in &factors[..pairs.len()] {
            let mut left = [sums[0]; COUNT];
            for (left, row) in left.iter_mut().zip(a) {
                *left = load(l, &row[place..place + step]);
            }
            for (index, row) in b.iter().enumerate() {
                let right = load(l, &row[place..place + step]);
                for other in 0..COUNT {
                    sums[index + other] = add_mul(l, sums[index + other], left[other], right);
                }
            }
        }
        rows.push(&sums[..2 * COUNT - 1]);
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::context::{Context, Random};

    /// Factors whose digits all stand at the end of their range, with any signs, in the longest exact transform.
    #[test]
    fn the_largest_digits_give_exact_products_on_every_instruction_set() {
        let mut buffer = Vec::<u8>::with_capacity(1 << 27);
        let context = Context::with_buffer(buffer.spare_capacity_mut());
        let (core, mut random) = (&context.core, Random::new(5));
        for n in [(1 << 32) + 15, (1 << 34) - 1, 1 << 48, (1 << 61) - 1, 1 << 63, u64::MAX - 58, u64::MAX] {
            let modulus = Modulus::new(n);
            for (digits, isa) in Digits::choices(&modulus).iter().flat_map(|it| Isa::all().map(move |isa| (it, isa))) {
                let size = (6..=17).map(|log| 1 << log).rfind(|&size| digits.is_exact(size, 2 * size)).unwrap();
                let tables = Buf::collect(core, [fft::table(core, isa, size)]).unwrap();
                let plan = Plan::new(size, digits.words(size), tables, true);
                let ends = [digits.offset, modulus.sub(digits.offset, 1), modulus.neg(digits.offset)];
                for kinds in [1, 3] {
                    let a: Vec<u64> = (0..size).map(|_| ends[random.below(kinds) as usize]).collect();
                    let spectrum = digits.forward(core, isa, &plan, &a).unwrap();
                    let mut out = std::vec![n - 1; size - 5];
                    digits.add_products((core, isa, &plan), &mut out, &[[&spectrum[..]; 2]; 2], 3).unwrap();
                    for at in [3, size / 2 - 1, size / 2, size - 3, 3 + random.below(size as u64 - 5) as usize] {
                        let sum = (0..size).fold(0, |sum, i| {
                            let term = modulus.mul(a[i], a[(at + size - i) % size]);
                            if i <= at { modulus.add(sum, term) } else { modulus.sub(sum, term) }
                        });
                        assert_eq!(out[at - 3], modulus.add(modulus.add(sum, sum), n - 1), "{n} {isa:?} {size} {at}");
                    }
                }
            }
        }
    }
}
