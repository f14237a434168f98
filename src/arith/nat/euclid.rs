//! Euclid's algorithm, a word of quotients at a time (Lehmer 1938, with the exit test of Jebelean 1993). The time is
//! quadratic. The gcd of `crypto-bigint` is for fixed lengths only, and takes 2.7 times as long at 32 limbs.

use super::{Nat, add, bit_length, compare, div_rem, read_bits, sub, trim, trimmed};
use crate::arith::modular::{self, Modulus};
use crate::context::{Buf, Core};
use crate::error::Result;

/// The magnitudes of the matrix of some steps. Their signs are [+ -; - +], or the opposite if `odd`.
struct WordSteps {
    rows: [[u64; 2]; 2],
    odd: bool,
}

impl WordSteps {
    /// The steps on x >= y, up to the first quotient of more than `most` bits or entry of more than `width`. They hold
    /// for any numbers that move each remainder by less than `slack` times its larger cofactor.
    #[inline(always)]
    fn of_words([mut x, mut y]: [u64; 2], most: usize, width: u32, slack: u64) -> Self {
        let ([mut u0, mut v0], [mut u1, mut v1], mut odd) = ([1, 0], [0, 1], false);
        while y != 0 {
            let (q, rest) = (x / y, x % y);
            let v2 = v0 + q * v1;
            if q >> most | v2 >> width != 0 || rest < slack * v2 || y - rest < slack * (v2 + v1) {
                break;
            }
            (x, y, u0, v0, u1, v1, odd) = (y, rest, u1, v1, u0 + q * u1, v2, !odd);
        }
        Self { rows: [[u0, v0], [u1, v1]], odd }
    }

    /// The steps that the top 128 bits of a >= b decide, in two rounds on single words. Entries are below 2^63.
    fn from_top(a: &[u64], b: &[u64], most: usize) -> Option<Self> {
        let steps = if let (&[x], &[y]) = (a, b) {
            Self::of_words([x, y], most, 63, 0)
        } else {
            let shift = bit_length(a).saturating_sub(128);
            let [x, y] = [a, b].map(|limbs| {
                let mut top = [0; 2];
                read_bits(&mut top, limbs, shift);
                u128::from(top[1]) << 64 | u128::from(top[0])
            });
            let heads = |x: u128, y: u128| {
                let shift = (64 - ((x >> 64) as u64).leading_zeros()).max(if shift > 0 { 32 } else { 0 });
                [(x >> shift) as u64, (y >> shift) as u64]
            };
            let Self { rows: [top, bottom], odd } = Self::of_words(heads(x, y), most, 32, 1);
            let rest = |[u, v]: [u64; 2], is_negated: bool| {
                let rest = x.wrapping_mul(u.into()).wrapping_sub(y.wrapping_mul(v.into()));
                if is_negated { rest.wrapping_neg() } else { rest }
            };
            // The bits below the 128 have moved these remainders by less than 2^32, so by less than a unit.
            let second = Self::of_words(heads(rest(top, odd), rest(bottom, !odd)), most, 30, 3);
            let rows = second.rows.map(|[u, v]| [u * top[0] + v * bottom[0], u * top[1] + v * bottom[1]]);
            Self { rows, odd: odd != second.odd }
        };
        (steps.rows[0][1] != 0).then_some(steps)
    }

    fn reduce<'c>(&self, a: &mut Buf<'c, u64>, b: &mut Buf<'c, u64>) -> Result<()> {
        b.resize(a.len(), 0)?;
        let [[u0, v0], [u1, v1]] = self.rows;
        let [u0, v0, u1, v1] = if self.odd { [u1, v1, u0, v0] } else { [u0, v0, u1, v1] };
        // The entries are below 2^63, so each difference and its carry fit in 128 bits with a sign.
        let times = |entry: u64, limb: u64| (u128::from(entry) * u128::from(limb)) as i128;
        let (mut first, mut second) = (0, 0);
        for (x, y) in a.iter_mut().zip(b.iter_mut()) {
            first = (first >> 64) + (times(u0, *x) - times(v0, *y));
            second = (second >> 64) + (times(v1, *y) - times(u1, *x));
            (*x, *y) = (first as u64, second as u64);
        }
        trim(a);
        trim(b);
        if self.odd {
            core::mem::swap(a, b);
        }
        Ok(())
    }

    /// The same steps on the magnitudes of two cofactors, whose signs are opposite.
    fn grow(&self, s: &mut Buf<u64>, t: &mut Buf<u64>) -> Result<()> {
        let len = trimmed(t).len() + 1;
        s.resize(len, 0)?;
        t.resize(len, 0)?;
        let [[u0, v0], [u1, v1]] = self.rows.map(|row| row.map(u128::from));
        let (mut first, mut second) = (0, 0);
        for (x, y) in s.iter_mut().zip(t.iter_mut()) {
            first = (first >> 64) + (u0 * u128::from(*x) + v0 * u128::from(*y));
            second = (second >> 64) + (u1 * u128::from(*x) + v1 * u128::from(*y));
            (*x, *y) = (first as u64, second as u64);
        }
        Ok(())
    }
}

/// Two remainders of Euclid's algorithm on (n, x). Each step makes them smaller.
pub(crate) struct Euclid<'c> {
    core: &'c Core,
    /// The larger first.
    pub rests: [Nat<'c>; 2],
    /// If they are wanted, s and t such that the rests are -s x and t x modulo n, or the opposite if `negative`.
    pub cofactors: [Nat<'c>; 2],
    pub negative: bool,
}

impl<'c> Euclid<'c> {
    /// For n >= x, neither with zeros on top.
    pub fn new(core: &'c Core, n: &[u64], x: &[u64], with_cofactors: bool) -> Result<Self> {
        let (rests, mut cofactors) =
            ([Buf::from_slice(core, n)?, Buf::from_slice(core, x)?], [Buf::new(core), Buf::new(core)]);
        if with_cofactors {
            cofactors.iter_mut().try_for_each(|cofactor| cofactor.reserve(n.len() + 1))?;
            cofactors[1].push(1)?;
        }
        Ok(Self { core, rests, cofactors, negative: false })
    }

    /// Takes one or more steps, unless the next quotient has more than `most` bits. The second rest is not zero.
    pub fn advance(&mut self, most: usize) -> Result<bool> {
        let (core, [a, b], [s, t]) = (self.core, &mut self.rests, &mut self.cofactors);
        core.poll()?;
        if let Some(steps) = WordSteps::from_top(a, b, most.min(63)) {
            steps.reduce(a, b)?;
            if !t.is_empty() {
                steps.grow(s, t)?;
            }
            self.negative ^= steps.odd;
            return Ok(true);
        }
        let (quotient, rest) = div_rem(core, a, b)?;
        if bit_length(&quotient) > most {
            return Ok(false);
        }
        *a = core::mem::replace(b, rest);
        if !t.is_empty() {
            let mut next = Buf::filled(core, t.len() + quotient.len(), 0)?;
            #[cfg(feature = "alloc")]
            super::multiply(core, &mut next, t, &quotient)?;
            #[cfg(not(feature = "alloc"))]
            super::rows::by_rows(&mut next, t, &quotient);
            add(&mut next, trimmed(s));
            trim(&mut next);
            *s = core::mem::replace(t, next);
        }
        self.negative = !self.negative;
        Ok(true)
    }
}

/// For numbers with no zeros on top.
pub(crate) fn gcd<'c>(core: &'c Core, a: &[u64], b: &[u64]) -> Result<Nat<'c>> {
    let (a, b) = if compare(a, b).is_lt() { (b, a) } else { (a, b) };
    let mut euclid = Euclid::new(core, a, b, false)?;
    while euclid.rests[1].len() > 1 {
        euclid.advance(usize::MAX)?;
    }
    let [a, mut b] = euclid.rests;
    let [word] = &mut *b else { return Ok(a) };
    *word = gcd_with_word(&a, *word);
    Ok(b)
}

/// The word is not zero.
#[inline]
pub(crate) fn gcd_with_word(a: &[u64], word: u64) -> u64 {
    match a {
        _ if word == 1 => 1,
        &[a] => modular::gcd(a, word),
        _ => modular::gcd(word, Modulus::new(word).reduce_limbs(a)),
    }
}

/// Replaces a < n, of as many limbs, by its inverse modulo n, or else returns false and leaves gcd(a, n).
pub(crate) fn invert(core: &Core, a: &mut [u64], n: &[u64]) -> Result<bool> {
    let mut euclid = Euclid::new(core, n, trimmed(a), true)?;
    while !euclid.rests[1].is_empty() {
        euclid.advance(usize::MAX)?;
    }
    let (gcd, s) = (&*euclid.rests[0], trimmed(&euclid.cofactors[0]));
    if gcd == [1] && !euclid.negative {
        a.copy_from_slice(n);
        sub(a, s);
    } else {
        a.fill(0);
        add(a, if gcd == [1] { s } else { gcd });
    }
    Ok(gcd == [1])
}
