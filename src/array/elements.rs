//! Arithmetic on elements, one at a time and place by place.

use super::{Arrays, BY_ZERO, UNEQUAL};
use crate::error::Result;

impl Arrays<'_> {
    #[inline(never)]
    pub(super) fn negative(&self, a: u64) -> u64 {
        if self.is_binary || a == 0 { a } else { self.kernel.facts().largest + 1 - a }
    }

    #[inline(never)]
    pub(super) fn difference(&self, a: u64, b: u64) -> u64 {
        match self.is_binary {
            true => a ^ b,
            false if a < b => a + self.negative(b),
            false => a - b,
        }
    }

    pub fn add_elements(&self, a: u64, b: u64) -> Result<u64> {
        self.check_element(a.max(b)).map(|()| self.difference(a, self.negative(b)))
    }

    pub fn sub_elements(&self, a: u64, b: u64) -> Result<u64> {
        self.check_element(a.max(b)).map(|()| self.difference(a, b))
    }

    pub fn mul_elements(&self, a: u64, b: u64) -> Result<u64> {
        self.check_element(a.max(b)).map(|()| self.kernel.mul(a, b))
    }

    pub fn div_elements(&self, a: u64, b: u64) -> Result<u64> {
        self.check_element(a.max(b))?;
        if b == 0 { Err(BY_ZERO) } else { Ok(self.kernel.mul(a, self.kernel.invert(b))) }
    }

    pub fn pow_element(&self, a: u64, exponent: i64) -> Result<u64> {
        self.check_element(a)?;
        if exponent < 0 && a == 0 {
            return Err(BY_ZERO);
        }
        let (mut base, mut rest, mut power) =
            (if exponent < 0 { self.kernel.invert(a) } else { a }, exponent.unsigned_abs(), 1);
        while rest > 0 {
            if rest & 1 == 1 {
                power = self.kernel.mul(power, base);
            }
            (base, rest) = (self.kernel.mul(base, base), rest >> 1);
        }
        Ok(power)
    }

    fn check_pair(&self, out: &[u8], a: &[u8]) -> Result<()> {
        if out.len() == a.len() { self.check(out).and(self.check(a)) } else { Err(UNEQUAL) }
    }

    /// out += c a.
    pub fn add_scaled(&self, out: &mut [u8], a: &[u8], c: u64) -> Result<()> {
        self.check_pair(out, a).and(self.check_element(c)).map(|()| self.kernel.add_scaled(out, a, c))
    }

    /// out_i *= a_i.
    pub fn mul_each(&self, out: &mut [u8], a: &[u8]) -> Result<()> {
        self.check_pair(out, a)?;
        self.places(a.len()).for_each(|at| self.set(out, at, self.kernel.mul(self.get(out, at), self.get(a, at))));
        Ok(())
    }

    /// out_i /= a_i. A failure changes nothing.
    pub fn div_each(&self, out: &mut [u8], a: &[u8]) -> Result<()> {
        self.check_pair(out, a)?;
        let kernel = self.kernel;
        if self.places(a.len()).any(|at| self.get(a, at) == 0) {
            return Err(BY_ZERO);
        }
        for at in self.places(a.len()) {
            self.set(out, at, self.kernel.mul(self.get(out, at), kernel.invert(self.get(a, at))));
        }
        Ok(())
    }

    /// out_i = first ratio^i.
    pub fn powers(&self, out: &mut [u8], mut first: u64, ratio: u64) -> Result<()> {
        self.check_element(first.max(ratio))?;
        for at in self.places(out.len()) {
            self.set(out, at, first);
            first = self.kernel.mul(ratio, first);
        }
        Ok(())
    }

    /// For each element, the least exponent below `limit` that gives it as a power of `base`, which is not zero.
    pub fn logs(&self, out: &mut [usize], a: &[u8], base: u64, limit: usize) -> Result<()> {
        self.check(a)?;
        self.check_element(base)?;
        if out.len().saturating_mul(self.width) != a.len() {
            return Err(UNEQUAL);
        }
        if base == 0 {
            return Err(fault!(InvalidArgument, "the base of a logarithm is zero"));
        }
        // With tables the first round finds them all. Without, one walk through the powers serves all the elements.
        let (mut power, mut exponent) = (1, 0);
        out.fill(usize::MAX);
        loop {
            self.core.poll()?;
            let (mut is_missing, mut is_known) = (false, false);
            for (index, out) in out.iter_mut().enumerate() {
                if *out == usize::MAX {
                    let element = self.get(a, index * self.width);
                    if let Some(log) = if exponent == 0 { self.kernel.log(element, base) } else { None } {
                        (*out, is_known) = (log, true);
                    } else if element == power {
                        *out = exponent;
                    }
                    // Zero is no power, however far the walk goes.
                    (is_missing, is_known) = (is_missing | (*out >= limit), is_known | (element == 0));
                }
            }
            if !is_missing {
                return Ok(());
            }
            (power, exponent) = (self.kernel.mul(base, power), exponent + 1);
            if is_known || power == 1 || exponent >= limit {
                return Err(fault!(Limit, "an element has no logarithm below the limit"));
            }
        }
    }
}
