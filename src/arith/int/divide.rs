//! Division with remainder: Knuth's algorithm D, under the recursion of Burnikel and Ziegler (1998).

use super::{Int, natural, product};
use crate::arith::limbs;
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::error::Result;

/// The limbs of divisor and quotient from which the recursion is faster.
const RECURSIVE: usize = 32;

impl Int<'_> {
    /// The quotient rounded towards zero, and the remainder, which has the sign of `self`.
    pub fn div_rem<'r>(&self, core: &'r Core, divisor: &Int) -> Result<(Int<'r>, Int<'r>)> {
        let (a, b) = (self.limbs(), divisor.limbs());
        let negative = self.is_negative() != divisor.is_negative();
        match (a, b) {
            (_, []) => Err(fault!(DivisionByZero, "division by zero")),
            (_, [1]) => Ok((self.copy(core)?.with_sign(negative), Int::ZERO)),
            _ if natural::compare(a, b).is_lt() => Ok((Int::ZERO, self.copy(core)?)),
            ([a], [b]) => {
                Ok((Int::from_u64(a / b).with_sign(negative), Int::from_u64(a % b).with_sign(self.is_negative())))
            }
            (_, &[word]) => {
                let mut rest = 0;
                let quotient = Int::build(core, negative, a.len(), |out| {
                    out.copy_from_slice(a);
                    rest = limbs::divide(out, &Modulus::new(word));
                    Ok(())
                })?;
                Ok((quotient, Int::from_u64(rest).with_sign(self.is_negative())))
            }
            (_, [.., top]) => {
                let shift = top.leading_zeros() as usize;
                let mut scratch = Buf::filled(core, a.len() + b.len() + 2, 0)?;
                let (rest, normal) = scratch.split_at_mut(a.len() + 1);
                natural::write_bits(rest, shift, a);
                natural::write_bits(normal, shift, b);
                let quotient = Int::build(core, negative, rest.len() - b.len(), |quotient| {
                    divide(core, quotient, rest, &normal[..b.len()])
                })?;
                let rest = Int::build(core, self.is_negative(), b.len(), |out| {
                    natural::read_bits(out, rest, shift);
                    Ok(())
                })?;
                Ok((quotient, rest))
            }
        }
    }

    /// The quotient rounded towards zero.
    pub fn div<'r>(&self, core: &'r Core, divisor: &Int) -> Result<Int<'r>> {
        Ok(self.div_rem(core, divisor)?.0)
    }

    /// The quotient, if there is no remainder.
    pub fn divide_exact<'r>(&self, core: &'r Core, divisor: &Int) -> Result<Option<Int<'r>>> {
        let (quotient, rest) = self.div_rem(core, divisor)?;
        Ok(rest.is_zero().then_some(quotient))
    }

    /// The residue in `0..modulus`, for a positive modulus.
    pub fn modulo<'r>(&self, core: &'r Core, modulus: &Int) -> Result<Int<'r>> {
        let rest = self.div_rem(core, modulus)?.1;
        if rest.is_negative() { rest.add(core, modulus) } else { Ok(rest) }
    }
}

/// Leaves a mod b in `a`, which has as many limbs as `quotient` and `b` together. The top bit of `b` is set,
/// it has two limbs or more, and the quotient fits.
fn divide(core: &Core, quotient: &mut [u64], a: &mut [u64], b: &[u64]) -> Result<()> {
    let (m, n) = (quotient.len(), b.len());
    if m.min(n) < RECURSIVE {
        schoolbook(quotient, a, b);
        return Ok(());
    }
    core.poll()?;
    if m >= n {
        let (low, high) = quotient.split_at_mut(m / 2);
        divide(core, high, &mut a[m / 2..], b)?;
        return divide(core, low, &mut a[..n + m / 2], b);
    }
    // The top m limbs of b give a quotient that is at most 2 too large.
    let (b_low, b_high) = b.split_at(n - m);
    if a[n..] == *b_high {
        quotient.fill(u64::MAX);
        a[n..].fill(0);
        natural::add(&mut a[n - m..], b_high);
    } else {
        divide(core, quotient, &mut a[n - m..], b_high)?;
    }
    let mut excess = Buf::filled(core, n, 0)?;
    product::multiply(core, &mut excess, quotient, b_low)?;
    let mut negative = natural::sub(a, &excess);
    while negative {
        limbs::sub_word(quotient, 1);
        negative = !natural::add(a, b);
    }
    Ok(())
}

fn schoolbook(quotient: &mut [u64], a: &mut [u64], b: &[u64]) {
    let n = b.len();
    let top = Modulus::new(b[n - 1]);
    for (index, digit) in quotient.iter_mut().enumerate().rev() {
        let window = &mut a[index..=index + n];
        // The estimate is at most 2 too large, and after the test on the next limb it is rarely wrong.
        *digit = u64::MAX;
        if window[n] < top.n {
            let (estimate, rest) = top.divide(u128::from(window[n]) << 64 | u128::from(window[n - 1]));
            let over = u128::from(estimate) * u128::from(b[n - 2]) > u128::from(rest) << 64 | u128::from(window[n - 2]);
            *digit = estimate - u64::from(over);
        }
        let borrow = natural::sub_multiple(window, b, *digit);
        let mut negative;
        (window[n], negative) = window[n].overflowing_sub(borrow);
        while negative {
            *digit -= 1;
            negative = !natural::add(window, b);
        }
    }
}
