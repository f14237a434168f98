//! Sums and products of a few terms over Z and Q, in one pass on signed words and straight into the result. Each gives
//! false where a number outgrows its word, and the general method then starts afresh.

use super::RatioPoly;
use crate::arith::int::Int;
use crate::arith::modular::gcd;
use crate::error::Result;
use crate::ring::Basic;
use crate::ring::integers::is_small;
use crate::sparse::Sparse;

/// The most coefficients of a dense factor, the most products of terms in a sparse product, and the most terms otherwise.
const FACTOR: usize = 8;
const PRODUCTS: usize = 64;
const TERMS: usize = 1024;

/// The gcd of `common` and the terms.
#[inline(always)]
fn shared(mut common: u64, mut terms: impl Iterator<Item = i64>) -> u64 {
    while common != 1
        && let Some(term) = terms.next()
    {
        common = gcd(term.unsigned_abs(), common);
    }
    common
}

/// Sets `out` to these terms over a positive denominator, of which only a divisor of `common` may cancel.
#[inline(always)]
fn finish(out: &mut RatioPoly, terms: &mut [i64], mut denominator: i64, common: i64) -> Result<bool> {
    let len = terms.iter().rposition(|&term| term != 0).map_or(0, |last| last + 1);
    let common = shared(common as u64, terms[..len].iter().rev().copied()) as i64;
    if common > 1 {
        terms.iter_mut().for_each(|term| *term /= common);
        denominator /= common;
    }
    let denominator = if len == 0 { 1 } else { denominator };
    out.set_with(len, |index| Int::from_i64(terms[index]), Int::from_u64(denominator as u64)).map(|()| true)
}

#[inline(always)]
fn whole_sum(out: &mut RatioPoly, [a, b]: [&[Int]; 2], sign: i64) -> Result<bool> {
    let (at, mut fits) = (|a: &[Int], index: usize| a.get(index).map_or(Some(0), Int::to_i64), true);
    let term = |index| {
        let sum = at(a, index).zip(at(b, index)).and_then(|(a, b)| a.checked_add(sign * b));
        fits &= sum.is_some();
        Int::from_i64(sum.unwrap_or(0))
    };
    out.set_with(a.len().max(b.len()), term, Int::ONE).map(|()| fits)
}

/// The terms, denominator and candidate for cancelling that [`finish`] takes.
type Words<'t> = Option<(&'t mut [i64], i64, i64)>;

#[inline(always)]
fn sum<'t>(terms: &'t mut [i64], [a, b]: [&RatioPoly; 2], sign: i64) -> Words<'t> {
    let (terms, own, other) =
        (terms.get_mut(..a.len().max(b.len()))?, a.denominator().to_i64()?, b.denominator().to_i64()?);
    let common = gcd(own as u64, other as u64) as i64;
    let (left, right) = if common == 1 { (other, sign * own) } else { (other / common, sign * own / common) };
    for (index, term) in terms.iter_mut().enumerate() {
        let part = |a: &RatioPoly, by: i64| a.numerator().at(index).to_i64()?.checked_mul(by);
        *term = part(a, left)?.checked_add(part(b, right)?)?;
    }
    Some((terms, own.checked_mul(left)?, common))
}

#[inline(always)]
fn product<'t>(terms: &'t mut [i64], [a, b]: [&RatioPoly; 2]) -> Words<'t> {
    let (terms, mut right) = (terms.get_mut(..(a.len() + b.len()).checked_sub(1)?)?, [0; FACTOR]);
    let right = right.get_mut(..b.len())?;
    for (word, term) in right.iter_mut().zip(b.numerator().terms()) {
        *word = term.to_i64()?;
    }
    for (index, left) in a.numerator().terms().iter().enumerate() {
        let left = left.to_i64()?;
        for (term, &right) in terms[index..].iter_mut().zip(&*right) {
            *term = term.checked_add(left.checked_mul(right)?)?;
        }
    }
    let denominator = a.denominator().to_i64()?.checked_mul(b.denominator().to_i64()?)?;
    Some((terms, denominator, denominator))
}

/// Sets `out`, which is zero, to the result in one variable.
#[inline(always)]
pub(crate) fn dense(operation: Basic, out: &mut RatioPoly, operands @ [a, b]: [&RatioPoly; 2]) -> Result<bool> {
    let sign = if let Basic::Difference = operation { -1 } else { 1 };
    let mut terms;
    let words = match operation {
        Basic::Sum | Basic::Difference if a.is_integral() && b.is_integral() => {
            let fits = |a: &RatioPoly| a.len() <= TERMS && a.numerator().lead().to_i64().is_some();
            return Ok(fits(a) && fits(b) && whole_sum(out, operands.map(|a| a.numerator().terms()), sign)?);
        }
        Basic::Sum | Basic::Difference => {
            terms = [0; 2 * FACTOR];
            sum(&mut terms, operands, sign)
        }
        Basic::Product => {
            terms = [0; 2 * FACTOR];
            product(&mut terms, if a.len() < b.len() { [b, a] } else { operands })
        }
        Basic::Gcd => None,
    };
    words.map_or(Ok(false), |(terms, denominator, common)| finish(out, terms, denominator, common))
}

/// The head of a column's small integer, from twice its value.
#[inline(always)]
fn head(twice: Option<i64>) -> Option<u64> {
    twice.filter(|&twice| twice != i64::MIN).map(|twice| twice as u64)
}

/// Merges the terms into `keys` and `heads`, which have room, and gives their number.
#[inline(always)]
fn merge(keys: &mut [u64], heads: &mut [u64], [a, b]: [&Sparse; 2], sign: i64) -> Option<usize> {
    let (mut i, mut j, mut len) = (0, 0, 0);
    loop {
        let (left, right) = (a.keys.get(i), b.keys.get(j));
        let Some(&key) = left.max(right) else { return Some(len) };
        let (from_left, from_right) = (left == Some(&key), right == Some(&key));
        let part = |a: &Sparse, index: usize, is_taken: bool| if is_taken { a.column.words[index] as i64 } else { 0 };
        (keys[len], heads[len]) = (key, head(part(a, i, from_left).checked_add(sign * part(b, j, from_right)))?);
        (i, j, len) = (i + usize::from(from_left), j + usize::from(from_right), len + usize::from(heads[len] != 0));
    }
}

/// Sorts each product of terms into `keys` and `heads`, which have room, and gives the number of terms.
#[inline(always)]
fn insert(keys: &mut [u64], heads: &mut [u64], [a, b]: [&Sparse; 2]) -> Option<usize> {
    let (guards, mut len, mut has_met) = (a.layout.guards(), 0, false);
    for (&own_key, &own) in a.keys.iter().zip(a.column.words.iter()) {
        for (&key, &other) in b.keys.iter().zip(b.column.words.iter()) {
            let key = Some(own_key + key).filter(|key| key & guards == 0)?;
            let twice = (own as i64 >> 1).checked_mul(other as i64)?;
            let at = keys[..len].iter().rposition(|&known| known >= key).map_or(0, |above| above + 1);
            if at > 0 && keys[at - 1] == key {
                (heads[at - 1], has_met) = (head((heads[at - 1] as i64).checked_add(twice))?, true);
                continue;
            }
            let mut moved = (key, head(Some(twice))?);
            len += 1;
            for (key, head) in keys[at..len].iter_mut().zip(&mut heads[at..len]) {
                (moved, (*key, *head)) = ((*key, *head), moved);
            }
        }
    }
    if !has_met {
        return Some(len);
    }
    Some((0..len).fold(0, |kept, at| {
        (keys[kept], heads[kept]) = (keys[at], heads[at]);
        kept + usize::from(heads[at] != 0)
    }))
}

/// Sets `out`, which is zero, to the result in several variables over Z.
#[inline(always)]
pub(crate) fn sparse(operation: Basic, out: &mut Sparse, operands @ [a, b]: [&Sparse; 2]) -> Result<bool> {
    let fits = |a: &Sparse| a.len() <= TERMS && is_small(&a.column) && a.denominator.is_one();
    if a.layout != b.layout || a.layout.words > 1 || !fits(a) || !fits(b) {
        return Ok(false);
    }
    let least = a.len().min(b.len());
    let room = match operation {
        Basic::Sum | Basic::Difference => a.len() + b.len(),
        Basic::Product if least <= 1 || a.len() * b.len() <= PRODUCTS => a.len() * b.len(),
        Basic::Gcd if least == 1 => 1,
        _ => return Ok(false),
    };
    let (keys, heads) = (&mut out.keys, &mut out.column.words);
    keys.set_with(room, |_| 0)?;
    heads.set_with(room, |_| 0)?;
    let len = match operation {
        Basic::Sum => merge(keys, heads, operands, 1),
        Basic::Difference => merge(keys, heads, operands, -1),
        Basic::Product => insert(keys, heads, operands),
        Basic::Gcd => {
            let [one, other] = if a.len() == 1 { operands } else { [b, a] };
            let (guards, values) = (a.layout.guards(), other.column.words.iter().map(|&head| head as i64 >> 1));
            keys[0] = other.keys.iter().fold(one.keys[0], |least, &key| a.layout.least(guards, least, key));
            heads[0] = shared((one.column.words[0] as i64 >> 1).unsigned_abs(), values) << 1;
            Some(1)
        }
    };
    let Some(len) = len else { return Ok(false) };
    keys.truncate(len);
    heads.truncate(len);
    out.column.len = len;
    Ok(true)
}
