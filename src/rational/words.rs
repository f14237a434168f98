//! Short polynomials whose coefficients fit a signed word: products, exact quotients and gcds, with no big integer and
//! no kernel. Each gives none where a number outgrows its words, and the general method then takes over.

use super::IntPoly;
use crate::arith::int::Int;
use crate::arith::modular::{Modulus, gcd};
use crate::arith::nat;
use crate::context::{Buf, Core, Scratch};
use crate::error::Result;
use crate::field::word::short::{SHORT, gcd_modulo};

/// The longest that the shorter factor may be, and a divisor or a quotient, for which the faster methods cost more.
const FACTOR: usize = 64;
const DIVISOR: usize = 256;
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
    fn of(value: &Int) -> Self {
        let mut limbs = core::array::from_fn::<_, 3, _>(|at| value.limbs().get(at).copied().unwrap_or(0));
        if value.is_negative() {
            nat::negate(&mut limbs);
        }
        Self { low: u128::from(limbs[1]) << 64 | u128::from(limbs[0]), high: limbs[2] as i64 }
    }

    #[inline(always)]
    fn to_int(self, core: &Core) -> Result<Int<'_>> {
        if self.high == (self.low as i128 >> 127) as i64 {
            return Ok(Int::from_i128(self.low as i128));
        }
        let mut limbs = [self.low as u64, (self.low >> 64) as u64, self.high as u64];
        if self.high < 0 {
            nat::negate(&mut limbs);
        }
        Int::from_limbs(core, self.high < 0, &limbs)
    }
}

/// False if a coefficient does not fit.
#[inline(always)]
fn narrow(out: &mut [i64], f: &IntPoly) -> bool {
    out.iter_mut().zip(f.terms()).all(|(out, term)| term.to_i64().map(|word| *out = word).is_some())
}

fn widen<'c>(core: &'c Core, words: &[i64], sign: i64) -> Result<IntPoly<'c>> {
    let mut f = IntPoly::zero(core);
    f.set_with(words.len(), |at| Int::from_i128(i128::from(words[at]) * i128::from(sign))).map(|()| f)
}

/// The places in `a` and `b` of the pairs that make coefficient `index` of their product.
#[inline(always)]
fn pairs<'a>(a: &'a [i64], b: &'a [i64], index: usize) -> (&'a [i64], &'a [i64]) {
    let (first, end) = ((index + 1).saturating_sub(b.len()), (index + 1).min(a.len()));
    (&a[first..end], &b[index + 1 - end..=index - first])
}

/// The product, for a `b` that is no longer than `a` and not zero.
pub(super) fn product<'c>(core: &'c Core, a: &IntPoly, b: &IntPoly) -> Result<Option<IntPoly<'c>>> {
    if b.len() > FACTOR || a.lead().to_i64().is_none() {
        return Ok(None);
    }
    let mut scratch = Scratch::<_, 16>::new(core, 0);
    let (left, right) = scratch.take(a.len() + b.len())?.split_at_mut(a.len());
    if !narrow(right, b) || !narrow(left, a) {
        return Ok(None);
    }
    let mut terms = Buf::with_capacity(core, a.len() + b.len() - 1)?;
    for index in 0..a.len() + b.len() - 1 {
        core.pace(index)?;
        let (left, right) = pairs(left, right, index);
        terms.push(Triple::default().plus(left, right).to_int(core)?)?;
    }
    Ok(Some(IntPoly::new(terms)))
}

/// The quotient if there is no remainder, for a `b` that is no longer than `a` and not zero.
pub(super) fn quotient<'c>(core: &'c Core, a: &IntPoly, b: &IntPoly) -> Result<Option<Option<IntPoly<'c>>>> {
    let len = a.len() - b.degree();
    if b.len().min(len) > DIVISOR || a.bits() > 188 {
        return Ok(None);
    }
    let mut scratch = Scratch::<_, 16>::new(core, 0);
    let (negated, divisor) = scratch.take(len + b.len())?.split_at_mut(len);
    if !narrow(divisor, b) {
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
        let digit = top.checked_div(-lead).filter(|_| rest.high == (top >> 127) as i64).map(i64::try_from);
        let Some(Ok(digit)) = digit else { return Ok(None) };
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
    if a.len().max(b.len()) > SHORT || a.is_zero() || b.is_zero() || !narrow(&mut left, a) || !narrow(&mut right, b) {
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
