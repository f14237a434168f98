//! Products of cyclotomic polynomials, which are recognised and never lifted.

use super::List;
use super::recombine::product;
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::IntPoly;

/// Up to this order every coefficient fits a word (Arnold and Monagan 2011), and the order is below 6 times the degree.
const LARGEST_ORDER: usize = 1 << 25;

/// Multiplies a series by 1 - x^d, or divides it, modulo 2^64.
fn apply(series: &mut [i64], d: usize, divides: bool) {
    if divides {
        (d..series.len()).for_each(|at| series[at] = series[at].wrapping_add(series[at - d]));
    } else {
        (d..series.len()).rev().for_each(|at| series[at] = series[at].wrapping_sub(series[at - d]));
    }
}

/// The prime factors, rising, with repeats.
pub(super) fn prime_factors(mut n: usize) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let prime = (2..=n.isqrt()).find(|&d| n.is_multiple_of(d)).or((n > 1).then_some(n))?;
        n /= prime;
        Some(prime)
    })
}

fn distinct_primes(order: usize) -> heapless::Vec<usize, 10> {
    let mut last = 0;
    prime_factors(order).filter(|&prime| core::mem::replace(&mut last, prime) != prime).collect()
}

fn totient(order: usize) -> usize {
    distinct_primes(order).iter().fold(order, |count, prime| count / prime * (prime - 1))
}

fn cyclotomic(core: &Core, order: usize) -> Result<IntPoly<'_>> {
    let (primes, mut series) = (distinct_primes(order), Buf::filled(core, totient(order) + 1, 0)?);
    series[0] = if order == 1 { -1 } else { 1 };
    for subset in 0..1usize << primes.len() {
        core.poll()?;
        let divisor: usize =
            primes.iter().enumerate().filter(|(at, _)| subset >> at & 1 == 1).map(|(_, p)| p).product();
        apply(&mut series, order / divisor, subset.count_ones() % 2 == 1);
    }
    Buf::collect(core, series.iter().map(|&term| Ok(Int::from_i64(term)))).map(IntPoly::new)
}

/// The factors of a square-free f, if all are cyclotomic. Then f is a product of small powers of the 1 - x^d.
pub(super) fn factors<'c>(core: &'c Core, f: &IntPoly<'c>) -> Result<Option<List<'c>>> {
    let (degree, terms) = (f.degree(), f.terms());
    let is_mirrored = || terms.iter().zip(terms.iter().rev()).all(|(a, b)| a.limbs() == b.limbs());
    if !f.lead().is_one() || 6 * degree > LARGEST_ORDER || !is_mirrored() {
        return Ok(None);
    }
    let (mut series, mut counts) = (Buf::filled(core, 6 * degree + 1, 0i64)?, Buf::filled(core, 6 * degree + 1, 0i64)?);
    for (to, term) in series.iter_mut().zip(terms) {
        let low = term.limbs().first().map_or(0, |&limb| limb as i64);
        *to = if term.is_negative() == terms[0].is_negative() { low } else { low.wrapping_neg() };
    }
    let mut budget = 64 * degree.isqrt() as u64;
    for d in 1..series.len() {
        let excess = series[d];
        let Some(left) = budget.checked_sub(excess.unsigned_abs()) else { return Ok(None) };
        for _ in 0..excess.abs() {
            core.poll()?;
            apply(&mut series, d, excess < 0);
        }
        if excess != 0 {
            (1..=d).filter(|&order| d.is_multiple_of(order)).for_each(|order| counts[order] -= excess);
        }
        budget = left;
    }
    let orders = || (1..counts.len()).filter(|&order| counts[order] != 0);
    if orders().any(|order| counts[order] != 1) || orders().map(totient).sum::<usize>() != degree {
        return Ok(None);
    }
    let factors = Buf::collect(core, orders().map(|order| cyclotomic(core, order)))?;
    Ok((product(core, &factors)? == *f).then_some(factors))
}
