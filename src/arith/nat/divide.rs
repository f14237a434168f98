//! Division with remainder: Knuth's algorithm D, under the recursion of Burnikel and Ziegler (1998).

use super::{Nat, add, sub_multiple, trim, trimmed};
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::error::Result;

/// The limbs of divisor and quotient from which the recursion is faster.
#[cfg(feature = "alloc")]
const RECURSIVE: usize = 32;

/// limbs /= divisor. Returns the remainder.
pub(crate) fn divide(limbs: &mut [u64], divisor: &Modulus) -> u64 {
    limbs.iter_mut().rfold(0, |high, limb| {
        let rest;
        (*limb, rest) = divisor.divide(u128::from(high) << 64 | u128::from(*limb));
        rest
    })
}

/// The quotient and remainder, for a divisor whose last limb is not zero.
pub(crate) fn div_rem<'c>(core: &'c Core, a: &[u64], b: &[u64]) -> Result<(Nat<'c>, Nat<'c>)> {
    let mut quotient = Buf::filled(core, (a.len() + 1).saturating_sub(b.len()), 0)?;
    let mut rest = Buf::from_slice(core, a)?;
    long_division(core, &mut quotient, &mut rest, b)?;
    trim(&mut quotient);
    trim(&mut rest);
    Ok((quotient, rest))
}

/// a %= n, which has two limbs or more, the last not zero.
pub(crate) fn reduce(a: &mut [u64], n: &[u64]) {
    schoolbook(&mut [], (trimmed(a).len() + 1).saturating_sub(n.len()), a, n);
}

/// Leaves a mod b in `a`, which has one limb less than `quotient` and `b` together. The last of `b` is not zero.
#[cfg_attr(not(feature = "alloc"), allow(unused_variables, reason = "only the recursion needs the context"))]
pub(crate) fn long_division(core: &Core, quotient: &mut [u64], a: &mut [u64], b: &[u64]) -> Result<()> {
    match b {
        [word] => {
            quotient.copy_from_slice(a);
            a.fill(0);
            if let (Some(rest), 2..) = (a.first_mut(), word) {
                *rest = divide(quotient, &Modulus::new(*word));
            }
        }
        #[cfg(feature = "alloc")]
        [.., top] if quotient.len().min(b.len()) >= RECURSIVE => {
            let (shift, mut scratch) = (top.leading_zeros() as usize, Buf::filled(core, a.len() + b.len() + 2, 0)?);
            let (rest, normal) = scratch.split_at_mut(a.len() + 1);
            super::write_bits(rest, shift, a);
            super::write_bits(normal, shift, b);
            by_halves(core, quotient, rest, &normal[..b.len()])?;
            super::read_bits(a, rest, shift);
        }
        _ => schoolbook(quotient, quotient.len(), a, b),
    }
    Ok(())
}

/// Leaves a mod b in `a`, which has as many limbs as `quotient` and `b` together. The top bit of `b` is set,
/// it has two limbs or more, and the quotient fits.
#[cfg(feature = "alloc")]
fn by_halves(core: &Core, quotient: &mut [u64], a: &mut [u64], b: &[u64]) -> Result<()> {
    let (m, n) = (quotient.len(), b.len());
    if m.min(n) < RECURSIVE {
        schoolbook(quotient, m, a, b);
        return Ok(());
    }
    core.poll()?;
    if m >= n {
        let (low, high) = quotient.split_at_mut(m / 2);
        by_halves(core, high, &mut a[m / 2..], b)?;
        return by_halves(core, low, &mut a[..n + m / 2], b);
    }
    // The top m limbs of b give a quotient that is at most 2 too large.
    let (b_low, b_high) = b.split_at(n - m);
    if a[n..] == *b_high {
        quotient.fill(u64::MAX);
        a[n..].fill(0);
        add(&mut a[n - m..], b_high);
    } else {
        by_halves(core, quotient, &mut a[n - m..], b_high)?;
    }
    let mut excess = Buf::filled(core, n, 0)?;
    super::multiply(core, &mut excess, quotient, b_low)?;
    let mut negative = super::sub(a, &excess);
    while negative {
        super::sub_word(quotient, 1);
        negative = !add(a, b);
    }
    Ok(())
}

/// Takes this many limbs of the quotient out of `a`, and keeps those that `quotient` has room for. Only the top limbs
/// that decide an estimate are shifted, so there is no scratch.
fn schoolbook(quotient: &mut [u64], count: usize, a: &mut [u64], b: &[u64]) {
    let (n, shift) = (b.len(), b[b.len() - 1].leading_zeros());
    let shifted = |high: u64, low: u64| high << shift | low >> 1 >> (63 - shift);
    let head = |of: &[u64]| [shifted(of[n - 1], of[n - 2]), shifted(of[n - 2], if n > 2 { of[n - 3] } else { 0 })];
    let (top, next) = (Modulus::new(head(b)[0]), head(b)[1]);
    for index in (0..count).rev() {
        let (window, above) = a[index..].split_at_mut(n);
        let mut over = above.first_mut().map_or(0, core::mem::take);
        // The estimate is at most 2 too large, and after the test on the next limb it is rarely wrong.
        let (high, [middle, low], mut digit) = (shifted(over, window[n - 1]), head(window), u64::MAX);
        if high < top.n {
            let (estimate, rest) = top.divide(u128::from(high) << 64 | u128::from(middle));
            let is_large = u128::from(estimate) * u128::from(next) > u128::from(rest) << 64 | u128::from(low);
            digit = estimate - u64::from(is_large);
        }
        over = over.wrapping_sub(sub_multiple(window, b, digit));
        while over != 0 {
            (digit, over) = (digit - 1, over.wrapping_add(add(window, b).into()));
        }
        if let Some(to) = quotient.get_mut(index) {
            *to = digit;
        }
    }
}
