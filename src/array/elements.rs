//! Arithmetic on elements, one at a time and place by place.

use super::{Arrays, BY_ZERO, UNEQUAL};
use crate::arith::short::gcd_and_factor;
use crate::error::{Fault, Result};

const NO_LOGARITHM: Fault = fault!(Limit, "an element is no power of the base with an exponent below the limit");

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
        let (mut base, mut rest, mut power) = (a, exponent.unsigned_abs(), 1);
        while rest > 0 {
            if rest & 1 == 1 {
                power = self.kernel.mul(power, base);
            }
            (base, rest) = (self.kernel.mul(base, base), rest >> 1);
        }
        if exponent < 0 { self.div_elements(1, power) } else { Ok(power) }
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
        let kernel = self.kernel;
        self.places(a.len()).for_each(|at| kernel.set(out, at, kernel.mul(kernel.get(out, at), kernel.get(a, at))));
        Ok(())
    }

    /// out_i /= a_i. A failure changes nothing.
    pub fn div_each(&self, out: &mut [u8], a: &[u8]) -> Result<()> {
        self.check_pair(out, a)?;
        let kernel = self.kernel;
        if self.places(a.len()).any(|at| kernel.get(a, at) == 0) {
            return Err(BY_ZERO);
        }
        for at in self.places(a.len()) {
            kernel.set(out, at, kernel.mul(kernel.get(out, at), kernel.invert(kernel.get(a, at))));
        }
        Ok(())
    }

    /// out_i = first ratio^i.
    pub fn powers(&self, out: &mut [u8], mut first: u64, ratio: u64) -> Result<()> {
        self.check_element(first.max(ratio))?;
        for at in self.places(out.len()) {
            self.kernel.set(out, at, first);
            first = self.kernel.mul(ratio, first);
        }
        Ok(())
    }

    /// For each element, the least exponent below `limit` that gives it as a power of `base`, which is not zero.
    pub fn logs(&self, out: &mut [usize], a: &[u8], base: u64, limit: usize) -> Result<()> {
        self.check(a).and(self.check_element(base))?;
        if out.len().checked_mul(self.width) != Some(a.len()) {
            return Err(UNEQUAL);
        }
        if base == 0 {
            return Err(fault!(InvalidArgument, "the base of a logarithm is zero"));
        }
        out.fill(usize::MAX);
        match self.kernel.log(base) {
            Some(step) => self.look_up_logs(out, a, step),
            None => self.walk_to_logs(out, a, base, limit)?,
        }
        if out.iter().all(|&exponent| exponent < limit) { Ok(()) } else { Err(NO_LOGARITHM) }
    }

    /// Solves exponent `step` = log a, modulo the count of the units, which is below 2^16.
    fn look_up_logs(&self, out: &mut [usize], a: &[u8], step: u32) {
        let units = self.kernel.facts().largest as u32;
        let (gcd, factor) = gcd_and_factor(step, units);
        for (out, at) in out.iter_mut().zip(self.places(a.len())) {
            let element = self.kernel.get(a, at);
            if let Some(log) = self.kernel.log(element).filter(|log| element != 0 && log % gcd == 0) {
                *out = (log / gcd * factor % (units / gcd)) as usize;
            }
        }
    }

    /// One walk through the powers serves all the elements.
    fn walk_to_logs(&self, out: &mut [usize], a: &[u8], base: u64, limit: usize) -> Result<()> {
        let (mut power, mut missing) = ([0; 8], out.len());
        self.kernel.set(&mut power, 0, 1);
        for exponent in 0..limit {
            self.core.poll()?;
            for (out, element) in out.iter_mut().zip(a.chunks_exact(self.width)) {
                if element.iter().zip(&power).all(|(a, b)| a == b) {
                    (*out, missing) = (exponent, missing - 1);
                }
            }
            let next = self.kernel.mul(base, self.kernel.get(&power, 0));
            if missing == 0 || next == 1 {
                break;
            }
            self.kernel.set(&mut power, 0, next);
        }
        Ok(())
    }
}
