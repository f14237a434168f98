//! Sums and products of a few terms over Z and Q, in one pass on signed words and straight into the result. Each gives
//! false where a number outgrows its word, and the general method then starts afresh.

use super::{IntPoly, RatioPoly, words};
use crate::arith::int::Int;
use crate::arith::modular::gcd;
use crate::arith::nat::euclid::gcd_with_word;
use crate::context::Core;
use crate::error::Result;
use crate::ring::Basic;
use crate::ring::integers::is_small;
use crate::sparse::Sparse;

/// The most products of terms in a sparse product, and the most terms of any operand.
const PRODUCTS: usize = 64;
const TERMS: usize = 1024;
const WINDOW: usize = 4;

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

/// Gives `out`, whose numerator is set, a positive denominator, of which only a divisor of `common` may cancel.
#[inline(always)]
fn finish<'c>(core: &'c Core, out: &mut RatioPoly<'c>, denominator: u128, mut common: u64) -> Result<bool> {
    let (numerator, own) = out.parts_mut();
    for term in numerator.terms().iter().rev().filter(|term| !term.is_zero()) {
        if common == 1 {
            break;
        }
        common = gcd_with_word(term.limbs(), common);
    }
    *own = Int::from_i128(denominator as i128);
    if common > 1 || numerator.is_zero() {
        let (numerator, denominator) = (core::mem::replace(numerator, IntPoly::zero(core)), core::mem::take(own));
        *out = RatioPoly::new(core, numerator, denominator)?;
    }
    Ok(true)
}

/// Sets `out` to what `with` makes of each pair of coefficients.
#[inline(always)]
fn combine<'c>(
    out: &mut IntPoly<'c>,
    [a, b]: [&RatioPoly; 2],
    with: impl Fn(i64, i64) -> Option<Int<'c>>,
) -> Result<bool> {
    let ([a, b], mut fits) = ([a, b].map(|a| a.numerator().terms()), true);
    let at = |a: &[Int], index: usize| a.get(index).map_or(Some(0), Int::to_i64);
    out.set_with(
        a.len().max(b.len()),
        #[inline(always)]
        |index| {
            at(a, index).and_then(|a| with(a, at(b, index)?)).unwrap_or_else(|| {
                fits = false;
                Int::ZERO
            })
        },
    )?;
    Ok(fits)
}

/// Sets `out` to the product, where `b` has one to `WINDOW` terms and all have 30 bits. Each term of `a` is read once,
/// and slides through the registers.
#[inline(always)]
fn slide<'c>(out: &mut IntPoly<'c>, a: &[Int], b: &[Int]) -> Result<bool> {
    let mut any = 0;
    let mut at = |a: &[Int], index: usize| {
        let term = a.get(index).map_or(0, |term| term.to_i64().unwrap_or(i64::MAX));
        any |= term.unsigned_abs();
        term
    };
    let (weights, mut window) = ([at(b, 0), at(b, 1), at(b, 2), at(b, 3)], [0i64; WINDOW]);
    if b.len() > WINDOW || weights.iter().any(|weight| weight.unsigned_abs() >> 30 > 0) {
        return Ok(false);
    }
    out.set_with(
        a.len() + b.len() - 1,
        #[inline(always)]
        |index| {
            window = [at(a, index), window[0], window[1], window[2]];
            Int::from_i64((0..WINDOW).fold(0, |sum, at| window[at].wrapping_mul(weights[at]).wrapping_add(sum)))
        },
    )?;
    Ok(any >> 30 == 0)
}

/// Sets `out`, which is zero, to the result in one variable.
#[inline(always)]
pub(crate) fn dense<'c>(
    core: &'c Core,
    operation: Basic,
    out: &mut RatioPoly<'c>,
    operands @ [a, b]: [&RatioPoly; 2],
) -> Result<bool> {
    let (sign, is_whole) = (if let Basic::Difference = operation { -1 } else { 1 }, a.is_integral() && b.is_integral());
    let (numerator, _) = out.parts_mut();
    let denominators = || a.denominator().to_i64().zip(b.denominator().to_i64());
    match operation {
        _ if a.len().max(b.len()) > TERMS => Ok(false),
        Basic::Sum | Basic::Difference if is_whole => combine(
            numerator,
            operands,
            #[inline(always)]
            |a, b| a.checked_add(sign * b).map(Int::from_i64),
        ),
        Basic::Sum | Basic::Difference => {
            let Some((own, other)) = denominators() else { return Ok(false) };
            let common = gcd(own as u64, other as u64) as i64;
            let (left, right) = if common == 1 { (other, sign * own) } else { (other / common, sign * own / common) };
            let times = |a: i64, b: i64| i128::from(a) * i128::from(b);
            Ok(combine(
                numerator,
                operands,
                #[inline(always)]
                |a, b| Some(Int::from_i128(times(a, left) + times(b, right))),
            )? && finish(core, out, times(own, left) as u128, common as u64)?)
        }
        Basic::Product if !a.is_zero() && !b.is_zero() => {
            let Some(denominator) = denominators().and_then(|(a, b)| a.checked_mul(b)) else { return Ok(false) };
            let [a, b] = if a.len() < b.len() { [b, a] } else { operands };
            let [a, b] = [a.numerator(), b.numerator()];
            Ok((slide(numerator, a.terms(), b.terms())? || words::product(core, numerator, a, b)?)
                && (is_whole || finish(core, out, denominator as u128, denominator as u64)?))
        }
        _ => Ok(false),
    }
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
