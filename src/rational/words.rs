//! Polynomials whose coefficients fit a signed word: products, and short exact quotients and gcds, with no big integer and
//! no kernel. Each gives up where a number outgrows its words, and the general method then takes over.

use super::IntPoly;
use crate::arith::int::Int;
use crate::arith::modular::{Modulus, gcd};
use crate::arith::nat;
use crate::arith::ntt::MIN_SIZE;
use crate::arith::ntt::convolve::{BITS, Biased, MOST_SIZE, PRIMES, convolve};
use crate::arith::simd::Isa;
use crate::context::{Core, Scratch};
use crate::error::Result;
use crate::field::word::short::gcd_modulo;

/// Up to these lengths of the shorter factor, and of a divisor or a quotient, the faster methods cost more.
pub(super) const FACTOR: usize = 48;
const DIVISOR: usize = 256;
/// The longest operand of a gcd.
const SHORT: usize = 32;
/// The longest operand whose remainders are likely to fit.
const TINY: usize = 5;
const PRIME: Modulus = Modulus::new((1 << 61) - 1);

/// An integer of three words in two's complement.
#[derive(Clone, Copy, Default, PartialEq)]
struct Triple {
    low: u128,
    high: i64,
}

impl Triple {
    /// This plus the sum of the products of `a` and `b` reversed. With fewer than 2^62 of them it cannot overflow.
    #[inline(always)]
    fn plus(mut self, a: &[i64], b: &[i64]) -> Self {
        for (&a, &b) in a.iter().zip(b.iter().rev()) {
            let product = i128::from(a) * i128::from(b);
            let (low, carry) = self.low.overflowing_add(product as u128);
            self = Self { low, high: self.high + (product >> 127) as i64 + i64::from(carry) };
        }
        self
    }

    /// For up to 188 bits.
    #[inline(always)]
    fn of(value: &Int) -> Self {
        if let Some(word) = value.to_i64() {
            return Self { low: i128::from(word) as u128, high: word >> 63 };
        }
        let mut limbs = core::array::from_fn::<_, 3, _>(|at| value.limbs().get(at).copied().unwrap_or(0));
        if value.is_negative() {
            nat::negate(&mut limbs);
        }
        Self { low: u128::from(limbs[1]) << 64 | u128::from(limbs[0]), high: limbs[2] as i64 }
    }
}

/// The bits of the largest coefficient, unless one does not fit.
#[inline(always)]
fn narrow(out: &mut [i64], f: &IntPoly) -> Option<usize> {
    let mut any = 0;
    for (out, term) in out.iter_mut().zip(f.terms()) {
        *out = term.to_i64()?;
        any |= out.unsigned_abs();
    }
    Some(64 - any.leading_zeros() as usize)
}

fn widen<'c>(core: &'c Core, words: &[i64], sign: i64) -> Result<IntPoly<'c>> {
    let mut f = IntPoly::zero(core);
    f.set_with(
        words.len(),
        #[inline(always)]
        |at| Int::from_i128(i128::from(words[at]) * i128::from(sign)),
    )
    .map(|()| f)
}

/// The places in `a` and `b` of the pairs that make coefficient `index` of their product.
#[inline(always)]
fn pairs<'a>(a: &'a [i64], b: &'a [i64], index: usize) -> (&'a [i64], &'a [i64]) {
    let (first, end) = ((index + 1).saturating_sub(b.len()), (index + 1).min(a.len()));
    (&a[first..end], &b[index + 1 - end..=index - first])
}

/// Sets `out` to the product, or else returns false. `b` is no longer than `a`, and not zero.
#[inline(never)]
pub(super) fn product<'c>(core: &'c Core, out: &mut IntPoly<'c>, a: &IntPoly, b: &IntPoly) -> Result<bool> {
    if a.lead().to_i64().is_none() || b.lead().to_i64().is_none() {
        return Ok(false);
    }
    let (len, mut scratch) = (a.len() + b.len() - 1, Scratch::<_, 16>::new(core, 0));
    let (left, right) = scratch.take(len + 1)?.split_at_mut(a.len());
    let Some((own, other)) = narrow(left, a).zip(narrow(right, b)) else { return Ok(false) };
    // Every coefficient is below 2^(width - 1).
    let (width, left, right) = (own + other + b.len().ilog2() as usize + 2, &*left, &*right);
    let terms = |index| {
        let (a, b) = pairs(left, right, index);
        a.iter().zip(b.iter().rev())
    };
    match width {
        _ if b.len() > FACTOR => return by_primes(core, out, width, left, (!core::ptr::eq(a, b)).then_some(right)),
        ..=64 => out.set_with(
            len,
            #[inline(always)]
            |index| Int::from_i64(terms(index).map(|(a, b)| a * b).sum()),
        ),
        65..=128 => out.set_with(
            len,
            #[inline(always)]
            |index| Int::from_i128(terms(index).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()),
        ),
        _ => out.set_with(
            len,
            #[inline(always)]
            |index| {
                let (a, b) = pairs(left, right, index);
                let Triple { low, high } = Triple::default().plus(a, b);
                Int::from_triple(low, high)
            },
        ),
    }
    .map(|()| true)
}

/// As [`product`], by transforms modulo a few primes. That is half the work of Kronecker's substitution, whose digits
/// must hold the zeros between the coefficients too. With no `b` it is a square.
#[inline(never)]
fn by_primes<'c>(core: &'c Core, out: &mut IntPoly<'c>, width: usize, a: &[i64], b: Option<&[i64]>) -> Result<bool> {
    let len = a.len() + b.unwrap_or(a).len() - 1;
    let (size, count) = (len.next_power_of_two().max(MIN_SIZE), BITS.partition_point(|&bits| bits < width) + 1);
    if size > MOST_SIZE || count > PRIMES.len() || (len < 1600 && !Isa::of(core).is_vector()) {
        return Ok(false);
    }
    let halves = |a: &[i64]| Biased::new(core, a.len(), 1 << 63, |index| *a.get(index).unwrap_or(&0) as u64);
    let rows = convolve(core, size, count, &halves(a)?, b.map(halves).transpose()?.as_ref())?;
    let ([p, q, r, s, _], last) = (PRIMES.map(|prime| i64::from(prime.p)), i64::from(PRIMES[count - 1].p));
    out.set_with(
        len,
        #[inline(always)]
        |index| {
            // The last digit has the sign.
            let digit = |row: usize| match rows
                .get(row * size + (index.wrapping_neg() & (size - 1)))
                .map_or(0, |&digit| digit.into())
            {
                digit if row + 1 == count && 2 * digit > last => digit - last,
                digit => digit,
            };
            let upper = i128::from(digit(2) + r * digit(3)) + i128::from(r * s) * i128::from(digit(4));
            let low = i128::from(digit(0) + p * digit(1)) + i128::from(p * q) * i128::from(upper as u64);
            let high = (low >> 64) + i128::from(p * q) * (upper >> 64);
            Int::from_triple((high as u128) << 64 | u128::from(low as u64), (high >> 64) as i64)
        },
    )
    .map(|()| true)
}

/// The quotient if there is no remainder, for a `b` that is no longer than `a` and not zero.
pub(super) fn quotient<'c>(core: &'c Core, a: &IntPoly, b: &IntPoly) -> Result<Option<Option<IntPoly<'c>>>> {
    let len = a.len() - b.degree();
    if b.len().min(len) > DIVISOR || a.bits() > 188 {
        return Ok(None);
    }
    let mut scratch = Scratch::<_, 16>::new(core, 0);
    let (negated, divisor) = scratch.take(len + b.len())?.split_at_mut(len);
    if narrow(divisor, b).is_none() {
        return Ok(None);
    }
    for index in (0..a.len()).rev() {
        core.pace(index)?;
        let (left, right) = pairs(negated, divisor, index);
        let rest = Triple::of(a.at(index)).plus(left, right);
        let Some(power) = index.checked_sub(b.degree()) else {
            if rest != Triple::default() {
                return Ok(Some(None));
            }
            continue;
        };
        let (top, lead) = (rest.low as i128, i128::from(divisor[b.degree()]));
        let digit = match i64::try_from(top) {
            Ok(top) => top.checked_div(-lead as i64),
            Err(_) => top.checked_div(-lead).and_then(|digit| digit.try_into().ok()),
        };
        let Some(digit) = digit.filter(|_| rest.high == (top >> 127) as i64) else { return Ok(None) };
        if i128::from(digit) * -lead != top {
            return Ok(Some(None));
        }
        negated[power] = digit;
    }
    widen(core, negated, -1).map(|quotient| Some(Some(quotient)))
}

/// Divides out the content, and returns it. The length is that without zeros on top, and no word is `i64::MIN`.
fn make_primitive(f: &mut [i64]) -> u64 {
    let mut content = 0;
    if f.iter().rev().all(|&term| {
        content = gcd(content, term.unsigned_abs());
        content != 1
    }) {
        f.iter_mut().for_each(|term| *term /= content as i64);
    }
    content
}

/// The gcd of primitive polynomials by primitive remainders. It may have either sign.
fn euclid<'a>(mut a: &'a mut [i64], mut b: &'a mut [i64]) -> Option<&'a [i64]> {
    // Each round shortens one of the two.
    while let [lower @ .., lead] = &*b {
        if lower.is_empty() {
            return Some(&[1]);
        }
        while a.len() >= b.len() {
            let (&mut top, rest) = core::mem::take(&mut a).split_last_mut()?;
            let shift = rest.len() - lower.len();
            for (index, term) in rest.iter_mut().enumerate() {
                let other = index.checked_sub(shift).map_or(0, |index| lower[index]);
                *term = term.checked_mul(*lead)?.checked_sub(top.checked_mul(other)?).filter(|&it| it != i64::MIN)?;
            }
            let len = rest.iter().rposition(|&term| term != 0).map_or(0, |last| last + 1);
            a = &mut rest[..len];
        }
        make_primitive(a);
        (a, b) = (b, a);
    }
    Some(a)
}

/// True only if `b` divides `a`, which it spoils.
fn divides(a: &mut [i64], b: &[i64]) -> Option<bool> {
    let (&lead, lower) = b.split_last()?;
    for shift in (0..=a.len() - b.len()).rev() {
        let digit = a[shift + lower.len()].checked_div(lead).filter(|digit| digit * lead == a[shift + lower.len()])?;
        for (term, &other) in a[shift..].iter_mut().zip(lower) {
            *term = term.checked_sub(digit.checked_mul(other)?)?;
        }
    }
    Some(a[..lower.len()].iter().all(|&term| term == 0))
}

/// The gcd of primitive polynomials, from that modulo one prime. That never has too low a degree, so a common divisor of
/// its degree is the gcd.
fn by_one_prime<'a>(out: &'a mut [i64; SHORT], a: &mut [i64], b: &mut [i64]) -> Option<&'a [i64]> {
    let residue = |term: i64| term.rem_euclid(PRIME.n as i64) as u64;
    let [mut left, mut right] =
        [&*a, &*b].map(|f| core::array::from_fn::<_, SHORT, _>(|at| f.get(at).map_or(0, |&term| residue(term))));
    if left[a.len() - 1] == 0 || right[b.len() - 1] == 0 {
        return None;
    }
    let image = gcd_modulo(&PRIME, [&mut left[..a.len()], &mut right[..b.len()]]);
    if image.len() == 1 {
        return Some(&[1]);
    }
    let (out, leads) = (&mut out[..image.len()], gcd(a[a.len() - 1].unsigned_abs(), b[b.len() - 1].unsigned_abs()));
    for (out, &term) in out.iter_mut().zip(image) {
        let term = PRIME.mul(term, leads);
        *out = term as i64 - if term > PRIME.n / 2 { PRIME.n as i64 } else { 0 };
    }
    make_primitive(out);
    (divides(a, out)? && divides(b, out)?).then_some(out)
}

/// The primitive gcd of two polynomials that are not zero, or with `whole` the gcd in Z\[x\].
pub(super) fn short_gcd<'c>(core: &'c Core, [a, b]: [&IntPoly; 2], whole: bool) -> Result<Option<IntPoly<'c>>> {
    let ([mut left, mut right], mut out) = ([[0; SHORT]; 2], [0; SHORT]);
    if a.len().max(b.len()) > SHORT
        || a.is_zero()
        || b.is_zero()
        || narrow(&mut left, a).and(narrow(&mut right, b)).is_none()
    {
        return Ok(None);
    }
    let (left, right) = (&mut left[..a.len()], &mut right[..b.len()]);
    let content = gcd(make_primitive(left), make_primitive(right));
    let [mut first, mut second] =
        [&*left, &*right].map(|f| core::array::from_fn::<_, TINY, _>(|at| *f.get(at).unwrap_or(&0)));
    let by_remainders = first.get_mut(..a.len()).zip(second.get_mut(..b.len())).and_then(|(a, b)| euclid(a, b));
    let found = by_remainders.or_else(|| by_one_prime(&mut out, left, right));
    found.map(|gcd| widen(core, gcd, gcd[gcd.len() - 1].signum() * if whole { content as i64 } else { 1 })).transpose()
}
