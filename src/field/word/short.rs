//! Sums, products and gcds of a few residues, in one pass with no vector and no scratch.

use super::scalar::{Full, WordRing};
use crate::arith::modular::Modulus;
use crate::error::Result;
use crate::ring::{Basic, Dense};

/// The most coefficients of an operand of a sum or a gcd, and the most products of two in a product.
pub(crate) const SHORT: usize = 16;
const PRODUCTS: usize = 36;

/// Sets `out`, which is zero, to the polynomial of the first `len` terms.
#[inline(always)]
fn fill<R: WordRing>(out: &mut Dense, mut len: usize, term: impl Fn(usize) -> R::Word) -> Result<bool> {
    let each = 8 / size_of::<R::Word>();
    out.words.set_with(len.div_ceil(each), |at| {
        let mut word = [0u64];
        let places = bytemuck::cast_slice_mut::<_, R::Word>(&mut word).iter_mut().zip(at * each..len);
        places.for_each(|(place, index)| *place = term(index));
        word[0]
    })?;
    while len > 0 && bytemuck::cast_slice::<_, R::Word>(&out.words)[len - 1] == R::Word::default() {
        len -= 1;
    }
    out.words.truncate(len.div_ceil(each));
    out.len = len;
    Ok(true)
}

/// The monic gcd over a field of two polynomials that are not zero. It takes the place of one of them.
fn gcd<'a, R: WordRing>(ring: &R, modulus: &Modulus, [mut a, mut b]: [&'a mut [R::Word]; 2]) -> &'a [R::Word] {
    let zero = R::Word::default();
    // Each round shortens one of the two. No step divides, and constant factors do not matter.
    while let [lower @ .., lead] = &*b {
        if lower.is_empty() {
            b[0] = R::word(1);
            return b;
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

/// As [`gcd`], modulo a prime that has no kernel.
#[inline]
pub(crate) fn gcd_modulo<'a>(prime: &Modulus, operands: [&'a mut [u64]; 2]) -> &'a [u64] {
    gcd(&Full::new(*prime), prime, operands)
}

/// [`Kernel::short`](crate::ring::Kernel::short).
#[inline(always)]
pub(super) fn apply<R: WordRing>(
    (ring, modulus, is_field): (&R, &Modulus, bool),
    operation: Basic,
    out: &mut Dense,
    [a, b]: [&[R::Word]; 2],
) -> Result<bool> {
    let (len, at) = (a.len().max(b.len()), |a: &[R::Word], index: usize| a.get(index).copied().unwrap_or_default());
    match operation {
        _ if len > SHORT => Ok(false),
        Basic::Sum => fill::<R>(out, len, |index| ring.add(at(a, index), at(b, index))),
        Basic::Difference => fill::<R>(out, len, |index| ring.sub(at(a, index), at(b, index))),
        _ if a.is_empty() || b.is_empty() => Ok(false),
        Basic::Product if a.len() * b.len() <= PRODUCTS => {
            // With three spare bits, a sum of up to six products needs no carry.
            let is_roomy = modulus.n >> (8 * size_of::<R::Word>() - 3) == 0;
            fill::<R>(out, a.len() + b.len() - 1, |index| {
                let first = (index + 1).saturating_sub(b.len());
                let pairs = a[first..].iter().copied().zip(b[..=index - first].iter().rev().copied());
                if is_roomy {
                    ring.raise(ring.reduce(pairs.map(|(a, b)| u128::from(a.into()) * u128::from(b.into())).sum()))
                } else {
                    ring.dot(pairs)
                }
            })
        }
        Basic::Gcd if is_field => {
            let [mut left, mut right] = [[R::Word::default(); SHORT]; 2];
            let (left, right) = (&mut left[..a.len()], &mut right[..b.len()]);
            left.copy_from_slice(a);
            right.copy_from_slice(b);
            let gcd = gcd(ring, modulus, [left, right]);
            fill::<R>(out, gcd.len(), |index| gcd[index])
        }
        _ => Ok(false),
    }
}
