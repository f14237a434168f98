//! Euclid's steps in place. The usual step, a quotient of degree 1, is one pass with no inversion.

use super::rows::Rows;
use super::scalar::WordRing;
use crate::arith::modular::Modulus;
use crate::context::Core;
use crate::error::Result;
use crate::ring::Dense;

/// Cancellation is polled after about this many coefficients of work.
const POLL_WORK: usize = 1 << 18;

#[inline(always)]
fn row<'a, Word: bytemuck::Pod>(poly: &'a mut Dense) -> &'a mut [Word] {
    bytemuck::cast_slice_mut(&mut poly.words)
}

/// The length of the first `len` words without the zeros on top.
#[inline(always)]
pub(super) fn significant<Word: Default + Ord>(row: &[Word], len: usize) -> usize {
    row[..len].iter().rposition(|word| *word != Word::default()).map_or(0, |last| last + 1)
}

/// Sees the leading coefficients of the dividend and the divisor in each step.
pub(super) trait Follower<R: WordRing> {
    /// For a quotient of degree 1, with the weights of [`weights`].
    #[inline(always)]
    fn usual(&mut self, _: &R, _leads: [R::Word; 2]) {}

    /// For a plain remainder, with the degrees of the dividend and the quotient.
    #[inline(always)]
    fn plain(&mut self, _: &R, _leads: [R::Word; 2], _degree: usize, _fall: usize) {}
}

impl<R: WordRing> Follower<R> for () {}

/// `Kernel::euclid`.
#[inline(always)]
pub(super) fn euclid<R: WordRing, V: Rows<R::Word>>(
    (ring, modulus, rows): (&R, &Modulus, V),
    core: &Core,
    pairs: &mut [[Dense; 2]],
    stop: usize,
    exact: bool,
    follower: &mut impl Follower<R>,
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
    while pairs[0][1].len > stop {
        let len = pairs[0][1].len;
        if pairs[0][0].len == len + 1 && len >= 2 {
            let has_more = match pairs {
                [first] => usual_steps((ring, rows), first, [], stop, exact, follower),
                [first, t] => usual_steps((ring, rows), first, [t], stop, exact, follower),
                [first, s, t] => usual_steps((ring, rows), first, [s, t], stop, exact, follower),
                _ => return Err(fault!(Internal, "Euclid's steps take up to three pairs")),
            };
            if has_more {
                core.poll()?;
            }
        } else {
            core.poll()?;
            let [a, b] = &mut pairs[0];
            let (top, fall) = (a.len - 1, a.len - len);
            follower.plain(ring, [row(a)[top], row(b)[len - 1]], top, fall);
            let inverse =
                ring.neg(R::word(modulus.invert(row::<R::Word>(&mut pairs[0][1])[len - 1].into()).unwrap_or(0)));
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
            pairs.iter_mut().for_each(|pair| pair.swap(0, 1));
        }
    }
    pairs.iter_mut().flatten().for_each(|poly| poly.words.truncate(words_for(poly.len)));
    Ok(())
}

/// The weights of the step on (a, b), where b has `len` coefficients and a has one more.
#[inline(always)]
fn weights<R: WordRing, V: Rows<R::Word>>(ring: &R, rows: V, [a, b]: &[&mut [R::Word]; 2], len: usize) -> V::Step {
    let (a, b) = (&a[len - 1..len + 1], &b[len - 2..len]);
    let minus = ring.neg(b[1]);
    rows.weigh_step([ring.sum([[b[1], b[1]]]), ring.sum([[a[1], minus]]), ring.sum([[a[1], b[0]], [a[0], minus]])])
}

/// Takes steps with quotients of degree 1, at least one. True if it stopped only to let the caller poll.
#[inline(always)]
fn usual_steps<'c, R: WordRing, V: Rows<R::Word>, const OTHERS: usize>(
    (ring, rows): (&R, V),
    first: &mut [Dense<'c>; 2],
    mut others: [&mut [Dense<'c>; 2]; OTHERS],
    stop: usize,
    exact: bool,
    follower: &mut impl Follower<R>,
) -> bool {
    let start = first[1].len;
    let reach = others.each_ref().map(|[a, b]| a.len.max(b.len + 1));
    let last = start.saturating_sub(POLL_WORK / (start + reach.iter().sum::<usize>())).max(stop).max(1);
    let mut pair = first.each_mut().map(row::<R::Word>);
    let mut rest = others.each_mut().map(|pair| pair.each_mut().map(row::<R::Word>));
    let (mut len, mut next) = (start, weights(ring, rows, &pair, start));
    loop {
        // Below this, a coefficient reaches no later quotient.
        let low = if exact { 0 } else { (2 * stop).saturating_sub(len) / V::CHUNK * V::CHUNK };
        let (step, end) = (next, (len + 1).next_multiple_of(V::CHUNK));
        let [a, b] = &mut pair;
        follower.usual(ring, [a[len], b[len - 1]]);
        rows.step(&mut a[low..end], &b[low..end], &step);
        pair.swap(0, 1);
        let goes_on = len - 1 > last && pair[1][len - 2] != R::Word::default();
        // The next weights come first, so that they are made while the other rows take this step.
        if goes_on {
            next = weights(ring, rows, &pair, len - 1);
        }
        for (pair, reach) in rest.iter_mut().zip(reach) {
            let end = (reach + start - len).next_multiple_of(V::CHUNK);
            let [a, b] = pair;
            rows.step(&mut a[..end], &b[..end], &step);
            pair.swap(0, 1);
        }
        if !goes_on {
            break;
        }
        len -= 1;
    }
    let settle = |pair: &mut [Dense; 2], bound: usize| {
        if (start - len).is_multiple_of(2) {
            pair.swap(0, 1);
        }
        pair.iter_mut().for_each(|poly| poly.len = significant::<R::Word>(row(poly), bound));
    };
    settle(first, len);
    others.into_iter().zip(reach).for_each(|(pair, reach)| settle(pair, reach + start - len));
    last > stop.max(1)
}
