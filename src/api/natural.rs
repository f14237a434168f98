//! Natural numbers of any size, for moduli and their factors.

use core::fmt;

use super::TextError;
use super::print::put_natural;
use crate::Context;
use crate::arith::limbs::{bit_length, mul_add};
use crate::context::{Buf, Core};
use crate::text::parse_natural;

/// A natural number in a context's memory.
pub struct Natural<'c> {
    pub(super) core: &'c Core,
    pub(super) limbs: Buf<'c, u64>,
}

impl<'c> Natural<'c> {
    /// Reads decimal, hexadecimal after `0x`, or an expression in them.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// assert_eq!(polykern::Natural::parse(&context, "2^64 + 0xd")?.limbs(), [13, 1]);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn parse(context: &'c Context<'_>, text: &str) -> Result<Self, TextError> {
        let core = &context.core;
        Ok(Self { core, limbs: parse_natural(core, text).map_err(|fault| TextError::new(core, fault))? })
    }

    /// The limbs from the lowest. The last is not zero, and zero has none.
    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// The gcd of two positive numbers with equally many limbs, by remainders taken a bit at a time.
    pub(super) fn gcd(core: &'c Core, a: &[u64], mut b: Buf<'c, u64>) -> crate::error::Result<Self> {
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
        Ok(Self { core, limbs: a })
    }
}

impl fmt::Display for Natural<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut done = Ok(());
        let mut put = |piece: &str| done = done.and_then(|()| out.write_str(piece));
        put_natural(self.core, &self.limbs, &mut put).map_err(|_| fmt::Error)?;
        done
    }
}

impl fmt::Debug for Natural<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
