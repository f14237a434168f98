//! Decimal digits. Long decimals are split in halves at powers of ten.

use super::Int;
use crate::arith::modular::Modulus;
use crate::arith::nat;
use crate::context::{Buf, Core, Scratch};
use crate::error::Result;

/// The decimal digits of one word, and ten to that power.
const WORD_DIGITS: usize = 19;
const WORD_POWER: Modulus = Modulus::new(10u64.pow(WORD_DIGITS as u32));
/// Up to this many words are converted one at a time.
const BLOCK: usize = 32;
const BLOCK_DIGITS: usize = BLOCK * WORD_DIGITS;

/// Ten to the power `BLOCK_DIGITS << level`, for each level at which that is less than `digits`.
fn powers_of_ten(core: &Core, digits: usize) -> Result<Buf<'_, Int<'_>>> {
    let mut powers = Buf::<Int>::new(core);
    while BLOCK_DIGITS << powers.len() < digits {
        powers.push(match powers.last() {
            Some(last) => last.mul(core, last)?,
            None => Int::from_u64(WORD_POWER.n).pow(core, BLOCK as u64)?,
        })?;
    }
    Ok(powers)
}

/// Where to split this many digits: the level of the power, and the digits above it.
fn split(digits: usize) -> Option<(usize, usize)> {
    let level = (digits.saturating_sub(1) / BLOCK_DIGITS).checked_ilog2()? as usize;
    Some((level, digits - (BLOCK_DIGITS << level)))
}

fn word(digits: &[u8]) -> Result<u64> {
    digits.iter().try_fold(0, |value, &digit| match char::from(digit).to_digit(10) {
        Some(digit) => Ok(value * 10 + u64::from(digit)),
        None => Err(fault!(Syntax, "a number holds a character that is not one of its digits")),
    })
}

fn read<'c>(core: &'c Core, digits: &[u8], powers: &[Int]) -> Result<Int<'c>> {
    if let Some((level, high)) = split(digits.len()) {
        core.poll()?;
        let (high, low) = (read(core, &digits[..high], powers)?, read(core, &digits[high..], powers)?);
        return high.mul(core, &powers[level])?.add(core, &low);
    }
    Int::build(core, false, digits.len().div_ceil(WORD_DIGITS), |out| {
        for (len, chunk) in digits.rchunks(WORD_DIGITS).rev().enumerate() {
            out[len] = nat::mul_add(&mut out[..len], WORD_POWER.n, word(chunk)?);
        }
        Ok(())
    })
}

/// Writes the magnitude over a row of '0' that is long enough.
fn write(core: &Core, out: &mut [u8], value: &Int, powers: &[Int]) -> Result<()> {
    if let Some((level, high)) = split(out.len()) {
        core.poll()?;
        let (quotient, rest) = value.div_rem(core, &powers[level])?;
        write(core, &mut out[..high], &quotient, powers)?;
        return write(core, &mut out[high..], &rest, powers);
    }
    let (mut rest, mut len) = ([0; BLOCK], value.limbs().len());
    rest[..len].copy_from_slice(value.limbs());
    for chunk in out.rchunks_mut(WORD_DIGITS) {
        let mut word = nat::divide(&mut rest[..len], &WORD_POWER);
        len = nat::trimmed(&rest[..len]).len();
        for digit in chunk.iter_mut().rev() {
            (*digit, word) = (b'0' + (word % 10) as u8, word / 10);
        }
    }
    Ok(())
}

impl<'c> Int<'c> {
    /// From ASCII digits alone, highest first. No digits make zero.
    pub fn from_decimal(core: &'c Core, digits: &[u8]) -> Result<Self> {
        read(core, digits, &powers_of_ten(core, digits.len())?)
    }

    /// Appends the decimal digits of the magnitude, with no sign.
    pub fn write_decimal(&self, core: &Core, out: &mut Buf<u8>) -> Result<()> {
        // The logarithm of 2 is less than 0.30103.
        let len = (self.bits() as u64 * 30_103 / 100_000) as usize + 1;
        let mut scratch = Scratch::<_, 80>::new(core, b'0');
        let digits = scratch.take(len)?;
        write(core, digits, self, &powers_of_ten(core, len)?)?;
        out.extend_from_slice(&digits[digits.iter().position(|&digit| digit != b'0').unwrap_or(len - 1)..])
    }
}
