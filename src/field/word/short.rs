//! Sums, products, gcds and powers of a few residues, with no vector and no scratch.

use super::scalar::{Full, WordRing};
use crate::arith::modular::Modulus;
use crate::error::Result;
use crate::ring::Dense;

/// The most coefficients of an operand of a gcd and of a sum, and the most products of two in a product.
pub(crate) const SHORT: usize = 16;
const SUM: usize = 48;
const PRODUCTS: usize = 36;

/// Sets `out`, which is zero, to the polynomial in these words, which hold up to `len` residues.
#[inline(always)]
fn fill<R: WordRing>(out: &mut Dense, mut len: usize, word: impl FnMut(usize) -> u64) -> Result<bool> {
    let each = 8 / size_of::<R::Word>();
    out.words.set_with(len.div_ceil(each), word)?;
    while len > 0 && bytemuck::cast_slice::<_, R::Word>(&out.words)[len - 1] == R::Word::default() {
        len -= 1;
    }
    out.words.truncate(len.div_ceil(each));
    out.len = len;
    Ok(true)
}

/// As [`fill`], from the residues one by one, in order.
#[inline(always)]
pub(super) fn fill_terms<R: WordRing>(
    out: &mut Dense,
    len: usize,
    mut term: impl FnMut(usize) -> R::Word,
) -> Result<bool> {
    fill::<R>(
        out,
        len,
        #[inline(always)]
        |at| {
            if size_of::<R::Word>() == 8 {
                return term(at).into();
            }
            let (first, second): (u64, u64) =
                (term(2 * at).into(), if 2 * at + 1 < len { term(2 * at + 1).into() } else { 0 });
            if cfg!(target_endian = "big") { first << 32 | second } else { second << 32 | first }
        },
    )
}

/// Goes by whole words, whose spare places are zero.
#[inline(always)]
fn combine<R: WordRing>(
    out: &mut Dense,
    [a, b]: [&Dense; 2],
    with: impl Fn(R::Word, R::Word) -> R::Word,
) -> Result<bool> {
    let (len, [a, b]) = (a.len.max(b.len), [&*a.words, &*b.words]);
    if len > SUM {
        return Ok(false);
    }
    fill::<R>(
        out,
        len,
        #[inline(always)]
        |at| {
            let (a, b) = (*a.get(at).unwrap_or(&0), *b.get(at).unwrap_or(&0));
            let place = |shift: u32| with(R::word(a >> shift), R::word(b >> shift)).into() << shift;
            if size_of::<R::Word>() == 8 { place(0) } else { place(0) | place(32) }
        },
    )
}

/// The product, where `b` has up to `N` terms. Each term of `a` is read once, and slides through the registers.
#[inline(always)]
fn slide<R: WordRing, const N: usize>(ring: &R, out: &mut Dense, a: &[R::Word], b: &[R::Word]) -> Result<bool> {
    let (mut weights, mut window) = ([0u64; N], [0u64; N]);
    for (at, weight) in weights.iter_mut().enumerate() {
        *weight = b.get(at).map_or(0, |&term| ring.raise(term).into());
    }
    fill_terms::<R>(
        out,
        a.len() + b.len() - 1,
        #[inline(always)]
        |index| {
            let (mut term, mut sum) = (a.get(index).map_or(0, |&term| term.into()), 0);
            for (place, &weight) in window.iter_mut().zip(&weights) {
                sum += u128::from(term) * u128::from(weight);
                term = core::mem::replace(place, term);
            }
            ring.reduce(sum)
        },
    )
}

/// The monic gcd over a field of two polynomials that are not zero. It takes the place of one of them.
#[inline(always)]
fn euclid<'a, R: WordRing>(
    ring: &R,
    modulus: &Modulus,
    mut a: &'a mut [R::Word],
    mut b: &'a mut [R::Word],
) -> &'a [R::Word] {
    let zero = R::Word::default();
    // Each round shortens one of the two. No step divides, and constant factors do not matter.
    while let [lower @ .., lead] = &*b {
        if lower.is_empty() {
            b[0] = R::word(1);
            return b;
        }
        // Scaling all of a long dividend for each of its terms would cost more than an inverse.
        if a.len() > b.len() + 3 {
            let inverse = ring.raise(ring.raise(ring.neg(R::word(modulus.invert((*lead).into()).unwrap_or(0)))));
            for top in (lower.len()..a.len()).rev() {
                let digit = ring.sum([[a[top], inverse]]);
                a[top - lower.len()..]
                    .iter_mut()
                    .zip(lower)
                    .for_each(|(term, &other)| *term = ring.add(*term, ring.sum([[digit, other]])));
            }
            let len = a[..lower.len()].iter().rposition(|&term| term != zero).map_or(0, |last| last + 1);
            a = &mut a[..len];
        }
        // The usual step, whose quotient has two terms, is one pass.
        if a.len() == b.len() + 1 {
            let (minus, [next, top]) = (ring.neg(*lead), [a[lower.len()], a[b.len()]]);
            let middle = ring.sum([[top, lower[lower.len() - 1]], [next, minus]]);
            let (square, high, mut before) = (ring.sum([[*lead, *lead]]), ring.sum([[top, minus]]), zero);
            for (term, &other) in a.iter_mut().zip(lower) {
                (*term, before) = (ring.sum([[*term, square], [before, high], [other, middle]]), other);
            }
            let len = a[..lower.len()].iter().rposition(|&term| term != zero).map_or(0, |last| last + 1);
            a = &mut a[..len];
        }
        while a.len() >= b.len() {
            let (last, top) = (a.len() - 1, ring.neg(a[a.len() - 1]));
            let (low, high) = a[..last].split_at_mut(last - lower.len());
            low.iter_mut().for_each(|term| *term = ring.sum([[*term, *lead]]));
            high.iter_mut().zip(lower).for_each(|(term, &other)| *term = ring.sum([[*term, *lead], [top, other]]));
            let len = a[..last].iter().rposition(|&term| term != zero).map_or(0, |last| last + 1);
            a = &mut a[..len];
        }
        (a, b) = (b, a);
    }
    let inverse = ring.raise(R::word(modulus.invert(a[a.len() - 1].into()).unwrap_or(0)));
    a.iter_mut().for_each(|term| *term = ring.sum([[*term, inverse]]));
    a
}

/// As [`euclid`], modulo a prime that has no kernel.
#[inline]
pub(crate) fn gcd_modulo<'a>(prime: &Modulus, [a, b]: [&'a mut [u64]; 2]) -> &'a [u64] {
    euclid(&Full::new(*prime), prime, a, b)
}

// The rest are `Kernel::short` for each operation.

#[inline(never)]
pub(super) fn sum<R: WordRing>(ring: &R, out: &mut Dense, a: &Dense, b: &Dense) -> Result<bool> {
    combine::<R>(out, [a, b], |a, b| ring.add(a, b))
}

#[inline(never)]
pub(super) fn difference<R: WordRing>(ring: &R, out: &mut Dense, a: &Dense, b: &Dense) -> Result<bool> {
    combine::<R>(out, [a, b], |a, b| ring.sub(a, b))
}

#[inline(never)]
pub(super) fn product<R: WordRing>(ring: &R, modulus: &Modulus, out: &mut Dense, a: &Dense, b: &Dense) -> Result<bool> {
    // With three spare bits, a sum of up to six products needs no carry.
    if !(1..=PRODUCTS).contains(&a.len.saturating_mul(b.len)) || modulus.n >> (8 * size_of::<R::Word>() - 3) > 0 {
        return Ok(false);
    }
    let [a, b] = if a.len < b.len { [b, a] } else { [a, b] }.map(|a| a.all().units::<R::Word>(1));
    if b.len() <= 3 { slide::<R, 3>(ring, out, a, b) } else { slide::<R, 6>(ring, out, a, b) }
}

#[inline(never)]
pub(super) fn gcd<R: WordRing>(ring: &R, modulus: &Modulus, out: &mut Dense, a: &Dense, b: &Dense) -> Result<bool> {
    if a.len.max(b.len) > SHORT || a.is_zero() || b.is_zero() {
        return Ok(false);
    }
    let [mut left, mut right] = [[0u64; SHORT]; 2];
    for (copy, own) in [(&mut left, a), (&mut right, b)] {
        copy.iter_mut().zip(own.words.iter()).for_each(|(copy, &word)| *copy = word);
    }
    let (left, right) = (bytemuck::cast_slice_mut(&mut left), bytemuck::cast_slice_mut(&mut right));
    let gcd = euclid(ring, modulus, &mut left[..a.len], &mut right[..b.len]);
    fill_terms::<R>(out, gcd.len(), |index| gcd[index])
}

/// For a monic `b` that divides `a`.
#[inline(never)]
pub(super) fn cofactor<R: WordRing>(ring: &R, out: &mut Dense, a: &Dense, b: &Dense) -> Result<bool> {
    let (mut rest, mut weights) = ([R::Word::default(); SHORT], [R::Word::default(); SHORT]);
    let (Some(top), Some((_, lower))) =
        (a.all().units::<R::Word>(1).get(b.degree()..), b.all().units::<R::Word>(1).split_last())
    else {
        return Ok(false);
    };
    let Some(rest) = rest.get_mut(..top.len()) else { return Ok(false) };
    rest.iter_mut().zip(top).for_each(|(rest, &term)| *rest = term);
    let weights = &mut weights[..lower.len().min(top.len())];
    weights.iter_mut().zip(lower.iter().rev()).for_each(|(weight, &term)| *weight = ring.raise(term));
    for index in (1..rest.len()).rev() {
        let digit = rest[index];
        rest[..index]
            .iter_mut()
            .rev()
            .zip(&*weights)
            .for_each(|(term, &weight)| *term = ring.sub(*term, ring.sum([[digit, weight]])));
    }
    fill_terms::<R>(out, rest.len(), |index| rest[index])
}

/// The highest degree of a modulus in [`power`].
const MODULUS: usize = 12;

/// For a reduced `a` and a positive exponent, modulo a monic f. All the residues carry the factor R until the end.
#[inline(never)]
pub(super) fn power<R: WordRing>(
    ring: &R,
    modulus: &Modulus,
    out: &mut Dense,
    [a, f]: [&Dense; 2],
    exponent: u64,
) -> Result<bool> {
    let (zero, len, [a, f]) = (R::Word::default(), f.degree(), [a, f].map(|a| a.all().units::<R::Word>(1)));
    if len > MODULUS || f[len] != R::word(1) {
        return Ok(false);
    }
    let is_small = (u128::from(modulus.n) * len.max(8) as u128) >> (8 * size_of::<R::Word>()) == 0;
    let dot = |a: &[R::Word], b: &[R::Word]| {
        if is_small { ring.short_dot(a, b) } else { ring.lowered_dot(a.iter().zip(b).map(|(&a, &b)| (a, b))) }
    };
    // Row i has coefficient i of each power of x from the degree of f up, reduced.
    let (mut folds, mut base) = ([[zero; MODULUS]; MODULUS], [zero; MODULUS]);
    folds.iter_mut().zip(&f[..len]).for_each(|(row, &term)| row[0] = ring.raise(ring.neg(term)));
    for (power, row) in (1..len - 1).flat_map(|power| (0..len).map(move |row| (power, row))) {
        let below = if row > 0 { folds[row - 1][power - 1] } else { zero };
        folds[row][power] = ring.add(below, ring.sum([[folds[len - 1][power - 1], folds[row][0]]]));
    }
    base.iter_mut().zip(a).for_each(|(base, &term)| *base = ring.raise(term));
    let mul = |a: &mut [R::Word; MODULUS], mut b: [R::Word; MODULUS], used: usize| {
        let mut product = [zero; 2 * MODULUS];
        b[..used].reverse();
        for (index, term) in product[..len + used - 1].iter_mut().enumerate() {
            *term = dot(&a[(index + 1).saturating_sub(used)..len], &b[(used - 1).saturating_sub(index)..used]);
        }
        for ((a, &low), row) in a[..len].iter_mut().zip(&product).zip(&folds) {
            *a = ring.add(low, dot(&product[len..len + used - 1], row));
        }
    };
    let mut power = base;
    for bit in (0..exponent.ilog2()).rev() {
        let before = power;
        mul(&mut power, before, len);
        if exponent >> bit & 1 == 1 {
            mul(&mut power, base, a.len().max(1));
        }
    }
    fill_terms::<R>(out, len, |index| ring.sum([[power[index], R::word(1)]]))
}
