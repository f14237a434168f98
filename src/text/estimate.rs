//! The size that an expression would expand to, so that one past a limit is refused before any work.

use super::{Algebra, Number, limits};
use crate::context::Core;
use crate::error::Result;

/// The algebra of sizes in one variable. It ignores cancellation.
pub(crate) struct Estimate<'a> {
    pub core: &'a Core,
    /// The bits of every coefficient, or none where they grow.
    pub fixed_bits: Option<u64>,
    /// The variable that is a constant of the ring.
    pub generator: Option<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Size {
    degree: u64,
    terms: u64,
    /// About the logarithm of the largest coefficient.
    bits: u64,
}

fn log(count: u64) -> u64 {
    (64 - count.saturating_sub(1).leading_zeros()).into()
}

impl Estimate<'_> {
    fn checked(&self, degree: u64, terms: u64, bits: u64) -> Result<Size> {
        let len = degree.saturating_add(1);
        let terms = terms.min(len);
        match self.fixed_bits {
            Some(bits) => limits::check_size(self.core, degree, len, bits)?,
            None => limits::check_size(self.core, degree, terms, bits)?,
        }
        Ok(Size { degree, terms, bits })
    }
}

impl Algebra for Estimate<'_> {
    type Value = Size;

    fn number(&self, number: Number) -> Result<Size> {
        // A saturated scale must not reach a ring in which it would wrap round.
        limits::check_size(self.core, 0, 1, number.bits())?;
        self.checked(0, 1, number.bits())
    }

    fn variable(&self, index: usize) -> Result<Size> {
        self.checked(u64::from(self.generator != Some(index)), 1, 0)
    }

    #[cfg(feature = "alloc")]
    fn imaginary(&self) -> Result<Size> {
        self.checked(0, 1, 0)
    }

    fn negate(&self, a: Size) -> Result<Size> {
        Ok(a)
    }

    fn add(&self, a: Size, b: Size) -> Result<Size> {
        // Constants add up, and terms of different degrees do not.
        let carry = u64::from(a.degree == 0 && b.degree == 0 && a.bits == b.bits);
        self.checked(a.degree.max(b.degree), a.terms + b.terms, a.bits.max(b.bits).saturating_add(carry))
    }

    fn multiply(&self, a: Size, b: Size) -> Result<Size> {
        let bits = a.bits.saturating_add(b.bits).saturating_add(log(a.terms.min(b.terms)));
        self.checked(a.degree + b.degree, a.terms * b.terms, bits)
    }

    fn divide(&self, a: Size, b: Size) -> Result<Size> {
        self.checked(a.degree, a.terms, a.bits.saturating_add(b.bits))
    }

    fn power(&self, a: Size, exponent: u64) -> Result<Size> {
        let terms = if a.terms <= 2 { exponent * (a.terms - 1) + 1 } else { u64::MAX };
        let bits = a.bits.saturating_add(log(a.terms)).saturating_mul(exponent);
        self.checked(a.degree.saturating_mul(exponent), terms, bits)
    }
}
