//! Products, powers and quotients of natural numbers by the schoolbook method, with no heap.

use super::natural::{add_multiple, divide_step};
use crate::arith::limbs::trimmed;
use crate::context::{Buf, Core};
use crate::error::Result;

/// Limbs, lowest first, the last not zero.
pub(crate) type Number<'c> = Buf<'c, u64>;

fn normal(mut limbs: Number) -> Number {
    limbs.truncate(trimmed(&limbs).len());
    limbs
}

pub(crate) fn product<'c>(core: &'c Core, a: &[u64], b: &[u64]) -> Result<Number<'c>> {
    core.poll()?;
    let mut out = Buf::filled(core, a.len() + b.len(), 0)?;
    b.iter().enumerate().for_each(|(shift, &limb)| add_multiple(&mut out[shift..], a, limb));
    Ok(normal(out))
}

pub(crate) fn power<'c>(core: &'c Core, base: &[u64], exponent: usize) -> Result<Number<'c>> {
    (0..exponent).try_fold(Buf::filled(core, 1, 1)?, |power, _| product(core, &power, base))
}

/// The quotient and remainder, for a divisor that is not zero.
pub(crate) fn divide<'c>(core: &'c Core, a: &[u64], b: &[u64]) -> Result<(Number<'c>, Number<'c>)> {
    let (mut quotient, mut rest) = (Buf::filled(core, a.len(), 0)?, Buf::from_slice(core, a)?);
    while let Some((digit, offset)) = divide_step(&mut rest, b) {
        add_multiple(&mut quotient[offset..], &[1], digit);
    }
    Ok((normal(quotient), normal(rest)))
}

pub(super) fn gcd<'c>(core: &'c Core, a: &[u64], b: &[u64]) -> Result<Number<'c>> {
    let (mut a, mut b) = (Buf::from_slice(core, trimmed(a))?, Buf::from_slice(core, trimmed(b))?);
    while !b.is_empty() {
        while divide_step(&mut a, &b).is_some() {}
        (a, b) = (b, normal(a));
    }
    Ok(a)
}
