//! Euclid's algorithm on integers, a word of quotients at a time (Lehmer 1938, with the exit test of Jebelean
//! 1993): the gcd, and rational reconstruction. The time is quadratic.

use super::{Int, natural};
use crate::arith::limbs::{bit_length, trimmed};
use crate::arith::modular;
use crate::context::{Buf, Core};
use crate::error::Result;

/// The magnitudes of the matrix of some steps. Their signs are [+ -; - +], or the opposite if `odd`.
struct Steps {
    rows: [[u64; 2]; 2],
    odd: bool,
}

/// x / y, for x >= y > 0, by a division of words where those decide it.
#[inline]
fn quotient(x: u128, y: u128) -> u128 {
    let shift = 64 - ((x >> 64) as u64).leading_zeros();
    let (top, bottom) = ((x >> shift) as u64, (y >> shift) as u64);
    match top.checked_div(bottom) {
        Some(estimate) if shift == 0 || top - estimate * bottom >= estimate => estimate.into(),
        _ => x / y,
    }
}

impl Steps {
    /// The steps that the top 128 bits of a >= b decide, up to the first quotient of `2^large` or more.
    fn from_top(a: &[u64], b: &[u64], large: usize) -> Option<Self> {
        let shift = bit_length(a).saturating_sub(128);
        let [mut x, mut y] = [a, b].map(|limbs| {
            let mut top = [0; 2];
            natural::read_bits(&mut top, limbs, shift);
            u128::from(top[1]) << 64 | u128::from(top[0])
        });
        let ([mut u0, mut v0], [mut u1, mut v1], mut count) = ([1u64, 0], [0u64, 1], 0);
        while y != 0 {
            let q = quotient(x, y);
            if q >> large != 0 {
                break;
            }
            let (rest, v2) = (x - q * y, u128::from(v0) + u128::from(q as u64) * u128::from(v1));
            // The bits cut off move each remainder by less than its larger cofactor.
            if v2 >> 63 != 0 || (shift > 0 && (rest < v2 || y - rest < v2 + u128::from(v1))) {
                break;
            }
            (x, y, u0, v0, u1, v1, count) = (y, rest, u1, v1, u0 + q as u64 * u1, v2 as u64, count + 1);
        }
        (count > 0).then_some(Self { rows: [[u0, v0], [u1, v1]], odd: count % 2 == 1 })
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
        natural::trim(a);
        natural::trim(b);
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

fn div_rem<'c>(core: &'c Core, a: &[u64], b: &[u64]) -> Result<(Int<'c>, Buf<'c, u64>)> {
    let (quotient, rest) = Int::from_limbs(core, false, a)?.div_rem(core, &Int::from_limbs(core, false, b)?)?;
    Ok((quotient, Buf::from_slice(core, rest.limbs())?))
}

/// [`Int::reconstruct`] for the residue `b` of a modulus `a`. A word has few quotients, so the largest is taken.
fn reconstruct_word<'c>(mut a: u64, mut b: u64, margin: usize) -> Option<(Int<'c>, Int<'c>)> {
    let (mut s, mut t, mut negative) = (0, 1, false);
    let (mut least, mut best) = (1 << margin, None);
    // No later quotient exceeds a.
    while b != 0 && a >= least {
        let quotient = a / b;
        if quotient >= least {
            (least, best) = (quotient, Some((negative, b, t)));
        }
        (a, b, s, t, negative) = (b, a - quotient * b, t, s + quotient * t, !negative);
    }
    best.map(|(negative, b, t)| (Int::from_u64(b).with_sign(negative), Int::from_u64(t)))
}

impl Int<'_> {
    /// Never negative, and 0 only for two zeros.
    pub fn gcd<'r>(&self, core: &'r Core, other: &Int) -> Result<Int<'r>> {
        let (a, b) = if self.compare_magnitude(other).is_lt() { (other, self) } else { (self, other) };
        let with_word = |a: &[u64], b: &[u64]| match (a, b) {
            (_, [1]) => Ok(Int::ONE),
            (&[a], &[b]) => Ok(Int::from_u64(modular::gcd(a, b))),
            (_, &[b]) => Ok(Int::from_u64(modular::gcd(b, modular::Modulus::new(b).reduce_limbs(a)))),
            _ => Int::from_limbs(core, false, a),
        };
        if b.limbs().len() < 2 {
            return with_word(a.limbs(), b.limbs());
        }
        let (mut a, mut b) = (Buf::from_slice(core, a.limbs())?, Buf::from_slice(core, b.limbs())?);
        while b.len() > 1 {
            core.poll()?;
            if let Some(steps) = Steps::from_top(&a, &b, 63) {
                steps.reduce(&mut a, &mut b)?;
            } else {
                let rest = div_rem(core, &a, &b)?.1;
                a = core::mem::replace(&mut b, rest);
            }
        }
        with_word(&a, &b)
    }

    /// A numerator n and a positive denominator d with n = d self modulo `modulus` and |n| d < modulus / 2^margin,
    /// read off at the first quotient of 2^margin or more (Monagan 2004). A fraction that is smaller still by a
    /// factor of 2 is found, unless such a quotient comes earlier by chance. The margin is from 1 to 63.
    pub fn reconstruct<'r>(&self, core: &'r Core, modulus: &Int, margin: usize) -> Result<Option<(Int<'r>, Int<'r>)>> {
        let residue = self.modulo(core, modulus)?;
        if residue.is_zero() {
            return Ok(Some((Int::ZERO, Int::ONE)));
        }
        if let (&[a], &[b]) = (modulus.limbs(), residue.limbs()) {
            return Ok(reconstruct_word(a, b, margin));
        }
        let (mut a, mut b) = (Buf::from_slice(core, modulus.limbs())?, Buf::from_slice(core, residue.limbs())?);
        // Always b = t self, or b = -t self if `negative`; and a is s self with the other sign.
        let (mut s, mut t, mut negative) = (Buf::new(core), Buf::filled(core, 1, 1)?, false);
        while !b.is_empty() {
            core.poll()?;
            if let Some(steps) = Steps::from_top(&a, &b, margin) {
                steps.reduce(&mut a, &mut b)?;
                steps.grow(&mut s, &mut t)?;
                negative ^= steps.odd;
                continue;
            }
            let (quotient, rest) = div_rem(core, &a, &b)?;
            let denominator = Int::from_limbs(core, false, &t)?;
            if quotient.bits() > margin {
                return Ok(Some((Int::from_buf(negative, b), denominator)));
            }
            let next = quotient.mul(core, &denominator)?.add(core, &Int::from_buf(false, s))?;
            (a, b, s, t, negative) = (b, rest, t, Buf::from_slice(core, next.limbs())?, !negative);
        }
        Ok(None)
    }
}
