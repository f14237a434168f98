//! The operations that take linear time.

use super::Field;
use crate::arith::modular::gcd;
use crate::context::{LARGE, OUT_OF_MEMORY};
use crate::error::{Fault, Lend, Result};
use crate::ring::{Dense, Span};

pub(super) const BY_ZERO: Fault = fault!(DivisionByZero, "division by zero");

impl<'c> Field<'c, '_> {
    /// A copy of `a` as a vector of at least `len` coefficients.
    fn padded(self, a: &Dense, len: usize) -> Result<Dense<'c>> {
        if LARGE && a.len >= len { self.copy(a) } else { self.vector(a.all(), a.len.max(len)) }
    }

    pub fn add(self, a: &Dense, b: &Dense) -> Result<Dense<'c>> {
        let mut out = self.padded(a, b.len)?;
        self.kernel.add(out.part_mut(0..b.len), b.all());
        Ok(self.trimmed(out))
    }

    pub fn sub(self, a: &Dense, b: &Dense) -> Result<Dense<'c>> {
        let mut out = self.padded(a, b.len)?;
        self.kernel.sub(out.part_mut(0..b.len), b.all());
        Ok(self.trimmed(out))
    }

    /// out += a.
    pub fn add_to(self, out: &mut Dense, a: Span) -> Result<()> {
        self.resize(out, out.len.max(a.len))?;
        self.kernel.add(out.part_mut(0..a.len), a);
        self.trim(out);
        Ok(())
    }

    pub fn neg(self, a: &Dense) -> Result<Dense<'c>> {
        let mut out = self.zeros(a.len)?;
        self.kernel.sub(out.all_mut(), a.all());
        Ok(out)
    }

    /// c a, where `c` is one coefficient, or none for zero.
    pub fn scale(self, a: Span, c: Span) -> Result<Dense<'c>> {
        if c.len == 0 {
            return Ok(self.zero());
        }
        let mut out = self.zeros(a.len)?;
        self.kernel.add_scaled(self.core, out.all_mut(), a, c)?;
        Ok(self.trimmed(out))
    }

    /// 1 / c, where `c` is one coefficient, or none for zero.
    pub fn invert(self, c: Span) -> Result<Dense<'c>> {
        let mut out = self.poly(c)?;
        if out.is_zero() {
            return Err(BY_ZERO);
        }
        self.kernel.invert(self.core, out.all_mut())?;
        Ok(out)
    }

    /// Zero stays zero.
    pub fn monic(self, a: &Dense) -> Result<Dense<'c>> {
        if a.is_zero() || self.bits == 1 {
            self.copy(a)
        } else {
            self.scale(a.all(), self.invert(a.lead()).lend()?.all())
        }
    }

    pub fn derivative(self, a: &Dense) -> Result<Dense<'c>> {
        let mut out = self.vector(a.all().skip(1), a.degree())?;
        self.kernel.mul_by_index(self.core, out.all_mut())?;
        Ok(self.trimmed(out))
    }

    /// a x^by.
    pub fn shifted(self, a: Span, by: usize) -> Result<Dense<'c>> {
        let len = if a.len == 0 { 0 } else { a.len.checked_add(by).ok_or(OUT_OF_MEMORY)? };
        let mut out = self.zeros(len)?;
        self.kernel.copy(out.part_mut(by..len), a);
        Ok(self.trimmed(out))
    }

    /// The top `len` coefficients of `a`, last first, as a vector padded with zeros.
    pub fn reversed(self, a: Span, len: usize) -> Result<Dense<'c>> {
        let (mut out, top) = (self.zeros(len)?, a.skip(a.len.saturating_sub(len)));
        self.kernel.reverse(out.part_mut(0..top.len), top);
        Ok(out)
    }

    /// The greatest power of x that divides `a`, or its length if it is zero.
    pub fn valuation(self, a: Span) -> usize {
        (0..a.len).find(|&index| !self.is_zero(a.part(index..index + 1))).unwrap_or(a.len)
    }

    /// The greatest k for which `a` is a polynomial in x^k, or 0 if it is a constant.
    pub fn stride(self, a: Span) -> usize {
        let mut stride = 0;
        for index in (1..a.len).rev() {
            if stride == 1 {
                break;
            }
            if !self.is_zero(a.part(index..index + 1)) {
                stride = gcd(index as u64, stride);
            }
        }
        stride as usize
    }

    /// Every k-th coefficient of `a`.
    pub fn deflate(self, a: Span, k: usize) -> Result<Dense<'c>> {
        let mut out = self.zeros(a.len.div_ceil(k.max(1)))?;
        self.kernel.copy_strided(out.all_mut(), 1, a, k);
        Ok(self.trimmed(out))
    }

    /// a(x^k).
    pub fn inflate(self, a: &Dense, k: usize) -> Result<Dense<'c>> {
        let mut out = self.zeros(a.degree().saturating_mul(k).saturating_add(1))?;
        self.kernel.copy_strided(out.all_mut(), k, a.all(), 1);
        Ok(self.trimmed(out))
    }

    /// The p-th root of a polynomial whose derivative is zero, over a field of characteristic p.
    pub fn pth_root(self, a: &Dense) -> Result<Dense<'c>> {
        let p = usize::try_from(self.small_characteristic()).ok().filter(|&p| p > 0).unwrap_or(usize::MAX);
        let mut out = self.deflate(a.all(), p)?;
        self.kernel.pth_root(self.core, out.all_mut())?;
        Ok(out)
    }
}
