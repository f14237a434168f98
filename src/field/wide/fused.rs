//! Euclid's algorithm with no inversion in the usual step, for rings where one costs many products.
//!
//! Where the quotient has two terms, one pass forms c a + (q0 + q1 x) b, with c the square of b's leading
//! coefficient (a pseudo-remainder: Knuth 1997, section 4.6.1).

use super::window::Pace;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::{Dense, Kernel, Span, SpanMut};

pub(crate) trait Fused: Kernel {
    /// [`combine`](Self::combine) takes whole blocks of this many words, which hold whole coefficients.
    fn block(&self) -> usize;

    /// From the top two coefficients of a and b, writes c = b1 b1, q0 = a1 b0 - a0 b1 and q1 = -a1 b1, or the same
    /// multiple of all three, to the start of `scalars`. That has room for six coefficients.
    fn scalars(&self, scalars: &mut [u64], a: Span, b: Span);

    /// a = c a + (q0 + q1 x) b, cut to the length that both have.
    fn combine(&self, scalars: &mut [u64], a: &mut [u64], b: &[u64]);

    /// Takes any number of two-term steps in a faster way, where at least one is due. Returns whether it took any.
    fn run(&self, _: &Core, _pairs: &mut [[Dense; 2]], _stop: usize, _exact: bool) -> Result<bool> {
        Ok(false)
    }
}

/// How many low coefficients cannot reach a quotient, where the longer operand has this length.
#[inline]
pub(super) fn skipped(len: usize, stop: usize, exact: bool) -> usize {
    if exact { 0 } else { (2 * stop).saturating_sub(len) }
}

fn pad(f: &mut Dense, words: usize) -> Result<()> {
    if f.words.len() < words { f.words.resize(words + words / 4, 0) } else { Ok(()) }
}

/// `Kernel::euclid`. While it runs, a polynomial may have spare words, all zero.
pub(crate) fn euclid(
    kernel: &dyn Fused,
    core: &Core,
    pairs: &mut [[Dense; 2]],
    stop: usize,
    exact: bool,
) -> Result<()> {
    let (bytes, block) = (kernel.shape().bits / 8, kernel.block());
    let (mut scalars, mut pace) = (Buf::filled(core, (6 * bytes).div_ceil(8), 0)?, Pace::default());
    while pairs[0][1].len > stop {
        let [a, b] = &pairs[0];
        pace.spend(core, a.len.saturating_mul(bytes * bytes.div_ceil(8)))?;
        if a.len != b.len + 1 || b.len == 1 {
            monic_step(kernel, core, pairs)?;
            continue;
        }
        if kernel.run(core, pairs, stop, exact)? {
            continue;
        }
        let [a, b] = &pairs[0];
        kernel.scalars(&mut scalars, a.all().skip(a.len - 2), b.all().skip(b.len - 2));
        let mut start = skipped(a.len, stop, exact) * bytes / 8 / block * block;
        for (index, pair) in pairs.iter_mut().enumerate() {
            let [a, b] = pair;
            let len = a.len.max(b.len + 1);
            let end = (len * bytes).div_ceil(8).next_multiple_of(block);
            pad(a, end)?;
            pad(b, end)?;
            kernel.combine(&mut scalars, &mut a.words[start..end], &b.words[start..end]);
            a.len = kernel.significant(Span { words: &a.words, start: 0, len: if index == 0 { len - 2 } else { len } });
            pair.swap(0, 1);
            start = 0;
        }
    }
    pairs.as_flattened_mut().iter_mut().for_each(|f| f.words.truncate((f.len * bytes).div_ceil(8)));
    Ok(())
}

fn negated_quotient<'c>(kernel: &dyn Kernel, core: &'c Core, [a, b]: &[Dense; 2]) -> Result<Dense<'c>> {
    let zeros =
        |len: usize| Buf::filled(core, (len * kernel.shape().bits).div_ceil(64), 0).map(|words| Dense { words, len });
    let mut quotient = zeros(a.len - b.len + 1)?;
    if quotient.len.min(b.len) < kernel.short_division() {
        kernel.sub(quotient.all_mut(), a.all().skip(b.degree()));
        let is_done = kernel.quotient(core, quotient.all_mut(), b.all())?;
        return is_done.then_some(quotient).ok_or(fault!(Internal, "a short division was long"));
    }
    // The inverse is negated too.
    let (mut inverse, mut term) = (zeros(1)?, zeros(1)?);
    kernel.sub(inverse.all_mut(), b.lead());
    kernel.invert(core, inverse.all_mut())?;
    for at in (0..quotient.len).rev() {
        core.poll()?;
        kernel.copy(term.all_mut(), a.at(at + b.degree()));
        if at + 1 < quotient.len && b.len > 1 {
            kernel.add_product(core, term.all_mut(), quotient.all().skip(at + 1), b.all(), b.len - 2)?;
        }
        kernel.add_scaled(core, quotient.part_mut(at..at + 1), term.all(), inverse.all())?;
    }
    Ok(quotient)
}

/// One step with a quotient of any length, by one inversion.
pub(crate) fn monic_step(kernel: &dyn Kernel, core: &Core, pairs: &mut [[Dense; 2]]) -> Result<()> {
    let words = |len: usize| (len * kernel.shape().bits).div_ceil(64);
    let quotient = negated_quotient(kernel, core, &pairs[0])?;
    for pair in pairs {
        let [a, b] = pair;
        if !b.is_zero() {
            let len = a.len.max(b.len + quotient.len - 1);
            pad(a, words(len))?;
            kernel.add_product(core, SpanMut { words: &mut a.words, start: 0, len }, quotient.all(), b.all(), 0)?;
            a.len = kernel.significant(Span { words: &a.words, start: 0, len });
            a.words.truncate(words(a.len));
        }
        pair.swap(0, 1);
    }
    Ok(())
}
