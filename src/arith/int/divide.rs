//! Quotients and remainders with signs.

use super::Int;
use crate::arith::modular::Modulus;
use crate::arith::nat;
use crate::context::{Core, Scratch};
use crate::error::Result;

impl Int<'_> {
    /// The quotient rounded towards zero, and the remainder, which has the sign of `self`.
    pub fn div_rem<'r>(&self, core: &'r Core, divisor: &Int) -> Result<(Int<'r>, Int<'r>)> {
        let (a, b) = (self.limbs(), divisor.limbs());
        let negative = self.is_negative() != divisor.is_negative();
        match (a, b) {
            (_, []) => Err(fault!(DivisionByZero, "division by zero")),
            (_, [1]) => Ok((self.copy(core)?.with_sign(negative), Int::ZERO)),
            _ if nat::compare(a, b).is_lt() => Ok((Int::ZERO, self.copy(core)?)),
            ([a], [b]) => {
                Ok((Int::from_u64(a / b).with_sign(negative), Int::from_u64(a % b).with_sign(self.is_negative())))
            }
            (_, &[word]) => {
                let mut rest = 0;
                let quotient = Int::build(core, negative, a.len(), |out| {
                    out.copy_from_slice(a);
                    rest = nat::divide(out, &Modulus::new(word));
                    Ok(())
                })?;
                Ok((quotient, Int::from_u64(rest).with_sign(self.is_negative())))
            }
            _ => {
                let mut scratch = Scratch::<_, 8>::new(core, 0);
                let rest = scratch.take(a.len())?;
                rest.copy_from_slice(a);
                let quotient =
                    Int::build(core, negative, a.len() + 1 - b.len(), |out| nat::long_division(core, out, rest, b))?;
                Ok((quotient, Int::from_limbs(core, self.is_negative(), &rest[..b.len()])?))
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
