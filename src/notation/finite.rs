//! The notation of finite rings.

use super::{IntegerSink, Notation, Printer};
use crate::arith::modular::Modulus;
use crate::arith::nat::{bit_length, trimmed};
use crate::context::{Buf, LARGE};
use crate::dense::Field;
use crate::error::{Fault, Result};
use crate::ring::{Dense, PolyRing, Shape, Span, SpanMut};
use crate::text::Number;

/// How many coefficients move through a scratch array at a time.
const BLOCK: usize = 16;

const NOT_A_RESIDUE: Fault = fault!(InvalidArgument, "a coefficient lies outside the prime field; read it as words");

const NOT_AN_ELEMENT: Fault = fault!(InvalidArgument, "a coefficient must be {} bits, with no sign");

/// Whether an element's residues are single bits.
#[cfg_attr(target_os = "none", inline(never))]
fn is_packed(field: Field) -> bool {
    field.kernel.shape().degree > 1 && field.kernel.characteristic() == [2]
}

/// Hands `sink` the index and the digits of each coefficient, from either end.
fn each_element(field: Field, a: Span, down: bool, sink: &mut dyn FnMut(usize, &[u64]) -> Result<()>) -> Result<()> {
    let width = field.kernel.shape().digits;
    let block = if LARGE { (BLOCK / width).max(1) } else { 1 };
    // Unless one coefficient is very wide, a result can be read out of a full buffer.
    let (mut small, mut large, blocks) = ([0; BLOCK], Buf::new(field.core), a.len.div_ceil(block));
    let scratch = if width <= BLOCK {
        &mut small[..]
    } else {
        large.resize(width, 0)?;
        &mut large[..]
    };
    for step in 0..blocks {
        if !LARGE || step % 1024 == 1023 {
            field.core.poll()?;
        }
        let start = block * if down { blocks - 1 - step } else { step };
        let part = a.part(start..start + block);
        field.kernel.read(field.core, &mut scratch[..part.len * width], part)?;
        let len = if LARGE { part.len } else { 1 };
        for index in (0..len).map(|index| if down { len - 1 - index } else { index }) {
            sink(start + index, &scratch[index * width..][..width])?;
        }
    }
    Ok(())
}

/// Adds [entries](Notation::entry) to the coefficients of a vector, from `start` on.
fn add_entries(field: Field, out: &mut Dense, start: usize, coefficient: &dyn Fn(usize) -> i128) -> Result<()> {
    let (kernel, Shape { digits: width, degree, bits, .. }) = (field.kernel, *field.kernel.shape());
    let mut room = Buf::zeroed(field.core, 8 * width + 8 + bits.div_ceil(8))?;
    let (digits, entry) = room.split_at_mut(width + 1);
    for index in start..out.len {
        field.core.poll()?;
        let value = coefficient(index);
        let limbs = &mut digits[..2];
        (limbs[0], limbs[1]) = (value.unsigned_abs() as u64, (value.unsigned_abs() >> 64) as u64);
        if is_packed(field) {
            check_element(field, degree, value < 0, limbs)?;
        } else if let (&[p], 1..) = (kernel.characteristic(), limbs[1]) {
            (limbs[0], limbs[1]) = (Modulus::new(p).reduce_limbs(limbs), 0);
        }
        kernel.write(field.core, SpanMut { words: entry, start: 0, len: 1 }, &digits[..width])?;
        field.add_signed(out.part_mut(index..index + 1), Span { words: entry, start: 0, len: 1 }, value < 0);
    }
    Ok(())
}

/// Refuses an integer that is not the bits of an element of GF(2^degree).
fn check_element(field: Field, degree: usize, negative: bool, limbs: &[u64]) -> Result<()> {
    let fits = bit_length(limbs) <= if negative { 0 } else { degree };
    if fits { Ok(()) } else { Err(field.core.fail(NOT_AN_ELEMENT, [degree as u64, 0])) }
}

/// The constant whose digits are these limbs, and zeros after them.
fn of_limbs<'c>(field: Field<'c, '_>, limbs: &[u64]) -> Result<Dense<'c>> {
    let mut digits = Buf::from_slice(field.core, limbs)?;
    digits.resize(field.kernel.shape().digits, 0)?;
    field.of_digits(&digits)
}

/// The constant with these digits, highest first, each beside its radix.
fn horner<'c>(field: Field<'c, '_>, mut digits: impl Iterator<Item = (u64, u64)>) -> Result<Dense<'c>> {
    let first = field.integer(digits.next().map_or(0, |(digit, _)| digit))?;
    digits.try_fold(first, |high, (digit, radix)| {
        field.core.poll()?;
        let mut value = field.scale(high.all(), field.integer(radix)?.all())?;
        field.add_to(&mut value, field.integer(digit)?.all())?;
        Ok(value)
    })
}

/// Prints an element of an extension as a polynomial in the generator.
fn print_element(field: Field, digits: &[u64], power: usize, is_alone: bool, printer: &mut Printer) -> Result<()> {
    let (degree, width, packed) = (field.kernel.shape().degree, field.kernel.characteristic().len(), is_packed(field));
    let residue = |index: usize| match packed {
        true => &[1][..usize::from(crate::arith::nat::bit(digits, index))],
        false => trimmed(&digits[index * width..][..width]),
    };
    let terms = (0..degree).rev().filter(|&index| !residue(index).is_empty());
    let is_sum = terms.clone().nth(1).is_some() && !is_alone;
    printer.sign(false);
    printer.put(if is_sum { "(" } else { "" });
    let mut is_one = false;
    for (count, index) in terms.enumerate() {
        printer.put(if count > 0 { " + " } else { "" });
        is_one = (count, index, residue(index)) == (0, 0, &[1]);
        if residue(index) != [1] || (index == 0 && !(is_one && power > 0)) {
            printer.natural(residue(index))?;
            printer.put(if index > 0 { "*" } else { "" });
        }
        printer.power(printer.generator, index);
    }
    printer.put(if is_sum { ")" } else { "" });
    printer.monomial(!is_one, power);
    Ok(())
}

impl<'c> Notation<'c> for Field<'c, '_> {
    fn constant(&self, negative: bool, limbs: &[u64]) -> Result<Dense<'c>> {
        let shape = self.kernel.shape();
        let value = match limbs {
            [word] => self.integer(*word)?,
            _ if shape.degree == 1 && limbs.len() <= shape.digits => of_limbs(*self, limbs)?,
            _ => {
                let halves = (0..2 * limbs.len()).rev().map(|index| limbs[index / 2] >> (index % 2 * 32) & 0xffff_ffff);
                horner(*self, halves.map(|half| (half, 1 << 32)))?
            }
        };
        if negative { self.neg(&value) } else { Ok(value) }
    }

    fn entry(&self, negative: bool, limbs: &[u64]) -> Result<Dense<'c>> {
        if !is_packed(*self) {
            return self.constant(negative, limbs);
        }
        check_element(*self, self.kernel.shape().degree, negative, limbs)?;
        of_limbs(*self, limbs)
    }

    fn literal(&self, number: Number) -> Result<Dense<'c>> {
        let value = horner(*self, number.words())?;
        if number.scale == 0 {
            return Ok(value);
        }
        let scale = self.pow(&self.integer(10)?, number.scale.unsigned_abs())?;
        if number.scale > 0 { self.mul(&value, &scale) } else { self.unscale(&value, &scale) }
    }

    fn generator(&self) -> Result<Dense<'c>> {
        let mut digits = Buf::filled(self.core, self.kernel.shape().digits, 0)?;
        let (place, digit) = if is_packed(*self) { (0, 2) } else { (self.kernel.characteristic().len(), 1) };
        *digits.get_mut(place).ok_or(fault!(InvalidArgument, "the ring has no generator"))? = digit;
        self.of_digits(&digits)
    }

    fn of_integers(&self, len: usize, coefficient: &dyn Fn(usize) -> i128) -> Result<Dense<'c>> {
        let (mut out, shape) = (self.zeros(len)?, self.kernel.shape());
        let mut done = 0;
        while LARGE && (shape.digits, shape.degree) == (1, 1) && done < len {
            if done % (1024 * BLOCK) == 1023 * BLOCK {
                self.core.poll()?;
            }
            let (mut block, end) = ([0; BLOCK], len.min(done + BLOCK));
            let mut pairs = block.iter_mut().zip(done..end);
            if !pairs.all(|(word, index)| u64::try_from(coefficient(index)).map(|value| *word = value).is_ok()) {
                break;
            }
            self.kernel.write(self.core, out.part_mut(done..end), &block[..end - done])?;
            done = end;
        }
        if done < len {
            add_entries(*self, &mut out, done, coefficient)?;
        }
        Ok(self.trimmed(out))
    }

    fn each_integer(&self, a: &Dense<'c>, sink: IntegerSink) -> Result<()> {
        each_element(*self, a.all(), false, &mut |index, digits| match trimmed(digits) {
            limbs if limbs.len() > self.kernel.characteristic().len() && !is_packed(*self) => Err(NOT_A_RESIDUE),
            limbs => sink(index, false, limbs),
        })
    }

    fn print(&self, a: &Dense<'c>, printer: &mut Printer) -> Result<()> {
        each_element(*self, a.all(), true, &mut |power, digits| match trimmed(digits) {
            [] => Ok(()),
            _ if self.kernel.shape().degree > 1 => print_element(*self, digits, power, a.len == 1, printer),
            limbs => {
                printer.sign(false);
                let is_shown = limbs != [1] || power == 0;
                if is_shown {
                    printer.natural(limbs)?;
                }
                printer.monomial(is_shown, power);
                Ok(())
            }
        })
    }
}
