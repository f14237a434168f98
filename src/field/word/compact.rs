//! The word kernel of firmware: one small body of code for every modulus, with no vectors and no transform.
//!
//! A modulus below 2^32 has residues of 32 bits, and its loops use 32-bit arithmetic.

use crate::arith::modular::Modulus;
use crate::arith::short::{Modulus32, RegisterModulus, gcd_and_factor};
use crate::context::{Core, Shared};
use crate::error::Result;
use crate::ring::{Cutoffs, Dense, Kernel, Shape, Span, SpanMut};

const NEVER: usize = usize::MAX;

pub(super) fn kernel<'c>(core: &'c Core, n: u64, is_field: bool) -> Result<Shared<'c, dyn Kernel + 'c>> {
    let cutoffs = Cutoffs { karatsuba: NEVER, transform: NEVER, newton: NEVER, half_gcd: NEVER, gcd: NEVER };
    let shape = Shape { bits: if n >> 32 == 0 { 32 } else { 64 }, digits: 1, degree: 1, is_field, cutoffs };
    let modulus = Modulus::new(n);
    let short = Modulus32::of(&modulus);
    Ok(Shared::new(core, Compact { shape, modulus, short })?.map(|kernel| kernel as &(dyn Kernel + 'c)))
}

struct Compact {
    shape: Shape,
    modulus: Modulus,
    /// Of use only if `is_short`.
    short: Modulus32,
}

impl Compact {
    #[inline(always)]
    fn is_short(&self) -> bool {
        self.shape.bits == 32
    }

    #[inline(never)]
    fn get(&self, words: &[u64], index: usize) -> u64 {
        if self.is_short() { halves(words)[index].into() } else { words[index] }
    }

    #[inline(never)]
    fn set(&self, words: &mut [u64], index: usize, value: u64) {
        if self.is_short() { halves_mut(words)[index] = value as u32 } else { words[index] = value }
    }

    #[inline(never)]
    fn mul(&self, a: u64, b: u64) -> u64 {
        if self.is_short() { self.short.mul_add(a as u32, b as u32, 0).into() } else { self.modulus.mul(a, b) }
    }

    /// Multiplies one coefficient by a residue, and gives it.
    #[inline(never)]
    fn scale(&self, words: &mut [u64], index: usize, c: u64) -> u64 {
        let mut product = self.get(words, index);
        if c != 1 {
            product = self.mul(product, c);
            self.set(words, index, product);
        }
        product
    }

    /// out += c a.
    #[inline(never)]
    fn add_multiple(&self, out: SpanMut, a: Span, c: u64) {
        if self.is_short() {
            let (short, out) = (self.short, &mut halves_mut(out.words)[out.start..][..a.len]);
            let a = &halves(a.words)[a.start..][..a.len];
            for index in 0..a.len() {
                out[index] = short.mul_add(c as u32, a[index], out[index]);
            }
        } else {
            for index in 0..a.len {
                let out = &mut out.words[out.start + index];
                *out = self.modulus.add(*out, self.modulus.mul(a.words[a.start + index], c));
            }
        }
    }

    /// The quotient by a monic polynomial with these lower coefficients, whose sums of products need one reduction.
    #[inline(never)]
    fn divide_by_sums(&self, core: &Core, q: &mut [u32], low: &[u32]) -> Result<()> {
        for index in (0..q.len()).rev() {
            if index % 16 == 15 {
                core.poll()?;
            }
            let sum = q[index + 1..].iter().zip(low.iter().rev()).fold(0, |sum, (&a, &b)| sum + times(a, b));
            let (rest, borrow) = q[index].overflowing_sub(self.short.reduce(sum));
            q[index] = if borrow { rest.wrapping_add(self.modulus.n as u32) } else { rest };
        }
        Ok(())
    }

    #[inline(never)]
    fn inverse(&self, core: &Core, a: u64) -> Result<u64> {
        let inverse = match self.is_short().then(|| gcd_and_factor(a as u32, self.modulus.n as u32)) {
            Some((1, inverse)) => Ok(inverse.into()),
            _ => self.modulus.invert(a),
        };
        inverse.map_err(|factor| core.fail(super::NO_INVERSE, [factor, 0]))
    }

    /// Euclid's steps while the quotient is linear and b has more than `stop` coefficients, modulo an odd number below
    /// 2^30. Each takes one pass and no inverse, and leaves a constant times the remainder. False if none applies.
    fn linear_steps<'c>(&self, core: &Core, [a, b]: &mut [Dense<'c>; 2], stop: usize) -> Result<bool> {
        // -1 / n modulo 2^32, by Newton's iteration.
        let (n, mut negated) = (self.modulus.n as u32, 1u32);
        while n.wrapping_mul(negated) != u32::MAX {
            negated = negated.wrapping_mul(n.wrapping_mul(negated).wrapping_add(2));
        }
        let (mut long, mut short, mut is_moved) = (a, b, false);
        while short.len > stop.max(1) && long.len == short.len + 1 {
            core.poll()?;
            let by = &halves(&short.words)[..short.len];
            long.len = linear_step(&mut halves_mut(&mut long.words)[..long.len], by, n, negated);
            (long, short, is_moved) = (short, long, true);
        }
        Ok(is_moved)
    }

    fn words_for(&self, len: usize) -> usize {
        if self.is_short() { len.div_ceil(2) } else { len }
    }
}

#[inline(always)]
fn times(a: u32, b: u32) -> u64 {
    u64::from(a) * u64::from(b)
}

/// One of [`Compact::linear_steps`]. Gives the length of the remainder.
#[inline(never)]
fn linear_step(a: &mut [u32], b: &[u32], n: u32, negated: u32) -> usize {
    let ([rest @ .., a0, a1], &[.., b0, b1]) = (a, b) else { return 0 };
    // Montgomery's reduction, whose factor is the same in all three scalars, and in each coefficient.
    let reduce = |sum: u64| {
        let high = ((sum + times((sum as u32).wrapping_mul(negated), n)) >> 32) as u32;
        if high >= n { high - n } else { high }
    };
    let (a0, a1) = (core::mem::take(a0), core::mem::take(a1));
    let (c, q1, q0) = (reduce(times(b1, b1)), reduce(times(n - a1, b1)), reduce(times(a1, b0) + times(n - a0, b1)));
    let mut below = 0;
    for (a, &b) in rest.iter_mut().zip(b) {
        (*a, below) = (reduce(times(q1, below) + times(q0, b) + times(c, *a)), b);
    }
    let mut len = rest.len();
    while len > 0 && rest[len - 1] == 0 {
        len -= 1;
    }
    len
}

#[inline(always)]
fn halves(words: &[u64]) -> &[u32] {
    bytemuck::must_cast_slice(words)
}

#[inline(always)]
fn halves_mut(words: &mut [u64]) -> &mut [u32] {
    bytemuck::must_cast_slice_mut(words)
}

impl Kernel for Compact {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn characteristic(&self) -> &[u64] {
        core::slice::from_ref(&self.modulus.n)
    }

    fn write(&self, _: &Core, out: SpanMut, digits: &[u64]) -> Result<()> {
        (0..out.len).for_each(|index| self.set(out.words, out.start + index, self.modulus.reduce(digits[index])));
        Ok(())
    }

    fn read(&self, _: &Core, digits: &mut [u64], a: Span) -> Result<()> {
        (0..a.len).for_each(|index| digits[index] = self.get(a.words, a.start + index));
        Ok(())
    }

    fn add(&self, out: SpanMut, a: Span) {
        self.add_multiple(out, a, 1);
    }

    fn sub(&self, out: SpanMut, a: Span) {
        self.add_multiple(out, a, self.modulus.n - 1);
    }

    fn add_scaled(&self, _: &Core, out: SpanMut, a: Span, c: Span) -> Result<()> {
        self.add_multiple(out, a, self.get(c.words, c.start));
        Ok(())
    }

    fn add_rows(&self, core: &Core, out: SpanMut, rows: Span, weights: Span) -> Result<()> {
        for row in 0..weights.len {
            core.poll()?;
            let a = Span { start: rows.start + row * out.len, len: out.len, ..rows };
            self.add_multiple(SpanMut { words: out.words, ..out }, a, self.get(weights.words, weights.start + row));
        }
        Ok(())
    }

    fn mul_each(&self, _: &Core, out: SpanMut, a: Span) -> Result<()> {
        for index in 0..out.len {
            self.scale(out.words, out.start + index, self.get(a.words, a.start + index));
        }
        Ok(())
    }

    fn mul_by_index(&self, _: &Core, out: SpanMut) -> Result<()> {
        let (mut factor, short, n) = (0, self.short, self.modulus.n);
        if self.is_short() {
            for a in &mut halves_mut(out.words)[out.start..][..out.len] {
                factor = if factor + 1 == n as u32 { 0 } else { factor + 1 };
                *a = short.mul_add(*a, factor, 0);
            }
        } else {
            for index in 0..out.len {
                self.scale(out.words, out.start + index, index as u64 + 1);
            }
        }
        Ok(())
    }

    fn invert(&self, core: &Core, out: SpanMut) -> Result<()> {
        self.set(out.words, out.start, self.inverse(core, self.get(out.words, out.start))?);
        Ok(())
    }

    fn add_product(&self, core: &Core, out: SpanMut, a: Span, b: Span, from: usize) -> Result<()> {
        let (a, b) = if a.len < b.len { (a, b) } else { (b, a) };
        for index in 0..a.len.min(from + out.len) {
            core.poll()?;
            let (skipped, place) = (from.saturating_sub(index), index.saturating_sub(from));
            let row = Span { start: b.start + skipped, len: b.len.saturating_sub(skipped).min(out.len - place), ..b };
            if row.len > 0 {
                let out = SpanMut { words: out.words, start: out.start + place, len: row.len };
                self.add_multiple(out, row, self.get(a.words, a.start + index));
            }
        }
        Ok(())
    }

    fn euclid<'c>(&self, core: &'c Core, pairs: &mut [[Dense<'c>; 2]], stop: usize, _: bool) -> Result<()> {
        let lead = |a: &Dense| self.get(&a.words, a.len - 1);
        // Room for the longest form at once, since growing by steps would leave gaps in a buffer.
        let growth = pairs[0][0].len.saturating_sub(stop);
        for [a, b] in &mut pairs[1..] {
            let words = self.words_for(a.len.max(b.len) + growth);
            a.words.reserve(words).and_then(|()| b.words.reserve(words))?;
        }
        loop {
            // A step leaves its remainder first.
            if pairs[0][0].len < pairs[0][1].len {
                pairs.iter_mut().for_each(|[a, b]| core::mem::swap(a, b));
            }
            if pairs[0][1].len <= stop {
                break;
            }
            if let ([pair], 1) = (&mut *pairs, self.modulus.n & !0x3fff_fffe)
                && self.linear_steps(core, pair, stop)?
            {
                continue;
            }
            let inverse = self.inverse(core, self.modulus.n - lead(&pairs[0][1]))?;
            while let Some(shift) = pairs[0][0].len.checked_sub(pairs[0][1].len) {
                core.poll()?;
                let q = self.mul(lead(&pairs[0][0]), inverse);
                for [a, b] in pairs.iter_mut() {
                    if a.len < b.len + shift {
                        a.len = b.len + shift;
                        a.words.resize(self.words_for(a.len), 0)?;
                    }
                    self.add_multiple(SpanMut { words: &mut a.words, start: shift, len: b.len }, b.all(), q);
                    a.len = self.significant(a.all());
                }
            }
        }
        pairs.as_flattened_mut().iter_mut().for_each(|a| a.words.truncate(self.words_for(a.len)));
        Ok(())
    }

    fn quotient(&self, core: &Core, q: SpanMut, b: Span) -> Result<bool> {
        let top = b.start + b.len - 1;
        let lead = self.get(b.words, top);
        if lead == 1 && self.is_short() && self.short.holds(b.len) {
            let q = &mut halves_mut(q.words)[..q.len];
            return self.divide_by_sums(core, q, &halves(b.words)[b.start..top]).map(|()| true);
        }
        let inverse = self.inverse(core, lead)?;
        for index in (0..q.len).rev() {
            core.poll()?;
            let (len, c) = (index.min(b.len - 1), self.modulus.neg(self.scale(q.words, index, inverse)));
            self.add_multiple(
                SpanMut { words: q.words, start: index - len, len },
                Span { start: top - len, len, ..b },
                c,
            );
        }
        Ok(true)
    }

    fn reverse(&self, out: SpanMut, a: Span) {
        (0..a.len)
            .for_each(|index| self.set(out.words, out.start + index, self.get(a.words, a.start + a.len - 1 - index)));
    }

    fn significant(&self, a: Span) -> usize {
        let shift = self.shape.bits / 64;
        let halves = &halves(a.words)[a.start << shift..][..a.len << shift];
        halves.iter().rposition(|&half| half != 0).map_or(0, |last| (last >> shift) + 1)
    }
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use crate::Context;
    use crate::arith::primes::is_prime;
    use crate::dense::Field;
    use crate::error::Result;

    #[test]
    fn agrees_with_the_tuned_kernel() -> Result<()> {
        let context = Context::new();
        let (core, mut random) = (&context.core, context.core.random());
        let edges = [2, 3, 4, 65521, 1 << 31, (1 << 31) + 11, 0xffff_fffb, 0xffff_ffff, 1 << 32, u64::MAX - 58];
        for round in 0..600 {
            let n = *edges.get(round % 15).unwrap_or(&(random.word() >> random.below(62) | 2));
            let kernels = [super::kernel(core, n, is_prime(n))?, super::super::kernel(core, n)?];
            let (lens, seed) = ([0; 3].map(|_| 1 + random.below(30) as usize), random.word());
            let [compact, tuned] = kernels.each_ref().map(|kernel| -> Result<_> {
                let (field, mut random) = (Field::new(core, &**kernel), crate::context::Random::new(seed));
                let [a, b, c] = lens.map(|len| field.random(len, &mut random).unwrap());
                let top = field.of_digits(&[n - 1; 9])?;
                let (a, b) = (field.mul(&a, &c)?, field.mul(&b, &c)?);
                let bezout = field.extended_gcd(&a, &b).map(|row| [row.remainder, row.s, row.t]);
                let linear = [field.add(&a, &b)?, field.sub(&a, &b)?, field.derivative(&a)?, field.mul(&top, &top)?];
                let mut quotient = field.poly(a.all().skip(c.degree()))?;
                if !c.is_zero() && kernel.quotient(core, quotient.all_mut(), c.all()) == Ok(true) {
                    assert_eq!(quotient, field.quotient(&a, &c)?);
                }
                let mut each = field.copy(&c)?;
                kernel.mul_each(core, each.all_mut(), c.all())?;
                Ok((field.divide(&a, &top), field.monic(&b), bezout, linear, field.digits(each.all())?))
            });
            assert_eq!(compact?, tuned?, "modulo {n}");
        }
        Ok(())
    }
}
