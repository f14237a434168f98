//! The factor of a composite modulus that a zero divisor reveals.

use crate::arith::nat::{bit_length, mul_add};
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::Span;

/// The limbs of the gcd of the modulus and a residue that is not zero, by remainders taken a bit at a time, which
/// needs no heap.
pub(crate) fn shared_factor<'c>(field: Field<'c, '_>, residue: Span) -> Result<Buf<'c, u64>> {
    let (core, a, mut b) = (field.core, field.kernel.characteristic(), field.digits(residue)?);
    let (mut a, mut multiple) = (Buf::from_slice(core, a)?, Buf::filled(core, b.len(), 0)?);
    while bit_length(&b) > 0 {
        core.poll()?;
        if a.iter().rev().lt(b.iter().rev()) {
            core::mem::swap(&mut a, &mut b);
            continue;
        }
        let shift = (bit_length(&a) - bit_length(&b)).saturating_sub(1);
        multiple.fill(0);
        multiple[shift / 64..].copy_from_slice(&b[..b.len() - shift / 64]);
        mul_add(&mut multiple, 1 << (shift % 64), 0);
        a.iter_mut().zip(multiple.iter()).fold(0, |borrow, (limb, &less)| {
            let wide = i128::from(*limb) - i128::from(less) + borrow;
            *limb = wide as u64;
            wide >> 64
        });
    }
    let len = bit_length(&a).div_ceil(64);
    a.truncate(len);
    Ok(a)
}
