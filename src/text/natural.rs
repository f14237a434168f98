//! A modulus as people write it: decimal, hexadecimal, or an expression such as `2^255 - 19`.

use super::lexer::Dialect;
use super::{Algebra, Number, Parsed, Syntax, infix, limits};
use crate::arith::nat;
use crate::context::{Buf, Core};
use crate::error::{Fault, Result};

const NOT_NATURAL: Fault = fault!(Syntax, "a modulus is a positive whole number, such as 101, 0x65 or 2^255-19");

/// Values are limbs in two's complement, all of one length, with room for the product of two that pass `fits`.
struct Naturals<'c>(&'c Core);

const LIMBS: usize = 2 * (limits::MODULUS_BITS / 64 + 1);

fn is_negative(a: &[u64]) -> bool {
    a[LIMBS - 1] >> 63 == 1
}

impl<'c> Naturals<'c> {
    fn word(&self, word: u64) -> Result<Buf<'c, u64>> {
        let mut value = Buf::filled(self.0, LIMBS, 0)?;
        value[0] = word;
        Ok(value)
    }

    /// One bit past the limit is allowed, for 2^k - c.
    fn fits(&self, a: &[u64]) -> Result<()> {
        let fits = nat::bit_length(a) <= limits::MODULUS_BITS + 1;
        if fits { Ok(()) } else { Err(if is_negative(a) { NOT_NATURAL } else { limits::large_modulus(self.0) }) }
    }

    fn product(&self, a: &[u64], b: &[u64]) -> Result<Buf<'c, u64>> {
        self.fits(a).and_then(|()| self.fits(b))?;
        let mut product = self.word(0)?;
        for (shift, &limb) in nat::trimmed(a).iter().enumerate() {
            add_scaled(&mut product[shift..], b, limb);
        }
        self.fits(&product).map(|()| product)
    }
}

fn add_scaled(sum: &mut [u64], a: &[u64], factor: u64) {
    sum.iter_mut().zip(a).fold(0, |carry, (to, &from)| {
        let wide = u128::from(from) * u128::from(factor) + u128::from(*to) + carry;
        *to = wide as u64;
        wide >> 64
    });
}

impl<'c> Algebra for Naturals<'c> {
    type Value = Buf<'c, u64>;

    fn number(&self, number: Number) -> Result<Self::Value> {
        let mut value = self.word(0)?;
        for (word, span) in number.words() {
            nat::mul_add(&mut value, span, word);
            self.fits(&value)?;
        }
        let scale = u64::try_from(number.scale).map_err(|_| NOT_NATURAL)?;
        self.multiply(self.power(self.word(10)?, scale)?, value)
    }

    fn variable(&self, _: usize) -> Result<Self::Value> {
        Err(NOT_NATURAL)
    }

    fn negate(&self, mut a: Self::Value) -> Result<Self::Value> {
        a.iter_mut().for_each(|limb| *limb = !*limb);
        nat::mul_add(&mut a, 1, 1);
        Ok(a)
    }

    fn add(&self, mut a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        add_scaled(&mut a, &b, 1);
        Ok(a)
    }

    fn multiply(&self, a: Self::Value, b: Self::Value) -> Result<Self::Value> {
        self.product(&a, &b)
    }

    fn divide(&self, _: Self::Value, _: Self::Value) -> Result<Self::Value> {
        Err(NOT_NATURAL)
    }

    fn power(&self, a: Self::Value, exponent: u64) -> Result<Self::Value> {
        (0..64 - exponent.leading_zeros()).rev().try_fold(self.word(1)?, |power, bit| {
            let square = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.product(&square, &a) } else { Ok(square) }
        })
    }
}

/// The limbs of the number, lowest first, with no zeros on top.
pub(crate) fn parse_natural<'c>(core: &'c Core, text: &str) -> Parsed<Buf<'c, u64>> {
    let mut program = Syntax::empty(core, text)?;
    infix::parse(&mut program, Dialect::Modulus, &[])?;
    let ([nodes], None) = (&*program.operands, program.modulus) else { return Err(NOT_NATURAL.into()) };
    let mut value = program.evaluate(nodes.clone(), &Naturals(core))?;
    if nat::bit_length(&value) > limits::MODULUS_BITS {
        return Err(if is_negative(&value) { NOT_NATURAL } else { limits::large_modulus(core) }.into());
    }
    let len = nat::trimmed(&value).len();
    value.truncate(len);
    Ok(value)
}
