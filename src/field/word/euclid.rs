//! Euclid's steps in place. The usual step, a quotient of degree 1, is one pass with no inversion.

use super::rows::Rows;
use super::scalar::Residues;
use crate::arith::modular::Modulus;
use crate::context::Core;
use crate::error::Result;
use crate::field::Poly;

/// Cancellation is polled after about this many coefficients of work.
const POLL_WORK: usize = 1 << 14;

#[inline(always)]
fn row<'a, Word: bytemuck::Pod>(poly: &'a mut Poly) -> &'a mut [Word] {
    bytemuck::cast_slice_mut(&mut poly.words)
}

/// The length of the first `len` words without the zeros on top.
#[inline(always)]
pub(super) fn significant<Word: Default + Ord>(row: &[Word], len: usize) -> usize {
    row[..len].iter().rposition(|word| *word != Word::default()).map_or(0, |last| last + 1)
}

/// `Kernel::euclid`.
#[inline(always)]
pub(super) fn euclid<R: Residues, V: Rows<R::Word>>(
    (ring, modulus, rows): (&R, &Modulus, V),
    core: &Core,
    pairs: &mut [[Poly; 2]],
    stop: usize,
    exact: bool,
) -> Result<()> {
    if pairs[0][1].len <= stop {
        return Ok(());
    }
    // While the steps run, each row has room for its longest form, and is zero past its length.
    let (words_for, growth) = (|len: usize| (len * size_of::<R::Word>()).div_ceil(8), pairs[0][0].len - stop);
    for (index, pair) in pairs.iter_mut().enumerate() {
        let room = pair[0].len.max(pair[1].len) + if index == 0 { 0 } else { growth };
        for poly in pair {
            poly.words.resize(words_for(room.next_multiple_of(V::CHUNK)), 0)?;
        }
    }
    let mut work = 0;
    while pairs[0][1].len > stop {
        let [a, b] = &mut pairs[0];
        let (len, gap) = (b.len, a.len - b.len);
        work += a.len;
        if work >= POLL_WORK {
            work = 0;
            core.poll()?;
        }
        if gap == 1 && len >= 2 {
            let (a, b) = (&row::<R::Word>(a)[len - 1..=len], &row::<R::Word>(b)[len - 2..len]);
            let minus = ring.neg(b[1]);
            let c = [ring.sum([[b[1], b[1]]]), ring.sum([[a[1], minus]]), ring.sum([[a[1], b[0]], [a[0], minus]])];
            // Below this, a coefficient reaches no later quotient.
            let mut low = if exact { 0 } else { (2 * stop).saturating_sub(len) / V::CHUNK * V::CHUNK };
            for [a, b] in pairs.iter_mut() {
                let len = a.len.max(b.len + 1);
                let end = len.next_multiple_of(V::CHUNK);
                rows.step(&mut row(a)[low..end], &row(b)[low..end], c);
                (a.len, low) = (significant::<R::Word>(row(a), len), 0);
            }
        } else {
            let inverse = R::word(modulus.invert(ring.neg(row(b)[len - 1]).into()).unwrap_or(0));
            while let Some(shift) = pairs[0][0].len.checked_sub(len) {
                if shift % 64 == 63 {
                    core.poll()?;
                }
                let q = ring.mul(row(&mut pairs[0][0])[len - 1 + shift], inverse);
                for [a, b] in pairs.iter_mut() {
                    let (b_len, len) = (b.len, a.len.max(b.len + shift));
                    rows.add_scaled(&mut row(a)[shift..shift + b_len], &row(b)[..b_len], q);
                    a.len = significant::<R::Word>(row(a), len);
                }
            }
        }
        pairs.iter_mut().for_each(|pair| pair.swap(0, 1));
    }
    pairs.iter_mut().flatten().for_each(|poly| poly.words.truncate(words_for(poly.len)));
    Ok(())
}
