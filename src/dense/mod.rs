//! Univariate arithmetic over a finite ring, written once on top of its [`Kernel`].
//!
//! Operands are polynomials, or spans of coefficients where a part will do. Results have no leading zeros
//! unless a method says that it gives a vector.

mod compose;
mod cyclic;
mod divide;
mod evaluate;
mod gcd;
mod half_gcd;
mod linear;
mod modular;
mod poly_ring;
mod product;
mod resultant;
mod series;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;
#[cfg(polykern_tuning)]
pub(crate) mod tuning;

use crate::context::{Buf, Core, LARGE, OUT_OF_MEMORY, Random};
use crate::error::{Result, Status};
use crate::ring::{Cutoffs, Dense, Kernel, Span};

pub(crate) use gcd::Bezout;
#[cfg(feature = "alloc")]
pub(crate) use gcd::COMPOSITE;
pub(crate) use modular::{Modulo, Powers};

/// A finite ring at work in a context. Results live in the context, `'c`, and outlast the kernel's borrow.
#[derive(Clone, Copy)]
pub(crate) struct Field<'c, 'k> {
    pub core: &'c Core,
    pub kernel: &'k dyn Kernel,
    bits: usize,
    lean: bool,
}

impl<'c, 'k> Field<'c, 'k> {
    pub fn new(core: &'c Core, kernel: &'k dyn Kernel) -> Self {
        Self { core, kernel, bits: kernel.shape().bits, lean: false }
    }

    /// Whether to use the subquadratic algorithms. Without them, work is quadratic and takes the least memory.
    #[inline]
    pub fn is_fast(self) -> bool {
        LARGE && !self.lean
    }

    /// Runs `work`. If a caller's buffer is too small for the fast algorithms, runs it again without them.
    #[inline]
    pub fn or_lean<T>(self, work: impl Fn(Self) -> Result<T>) -> Result<T> {
        match work(self) {
            Err(fault) if self.is_fast() && fault.is(Status::OutOfMemory) && self.core.memory.is_buffer() => {
                work(Self { lean: true, ..self })
            }
            done => done,
        }
    }

    #[inline]
    pub fn cutoffs(self) -> Cutoffs {
        #[cfg(polykern_tuning)]
        return tuning::overridden(self.kernel.shape().cutoffs);
        #[cfg(not(polykern_tuning))]
        self.kernel.shape().cutoffs
    }

    /// The characteristic if it fits a word, or else 0: no degree or multiplicity can reach it then.
    pub fn small_characteristic(self) -> u64 {
        if let [p] = self.kernel.characteristic() { *p } else { 0 }
    }

    #[inline]
    pub fn zero(self) -> Dense<'c> {
        Dense { words: Buf::new(self.core), len: 0 }
    }

    pub fn one(self) -> Result<Dense<'c>> {
        if LARGE && self.bits == 1 {
            return Ok(Dense { words: Buf::from_slice(self.core, &[1])?, len: 1 });
        }
        self.integer(1)
    }

    /// The image of `n`, as a constant.
    pub fn integer(self, n: u64) -> Result<Dense<'c>> {
        let shape = self.kernel.shape();
        // In characteristic 2 the bits of a digit are different residues.
        let n = if shape.degree > 1 && self.kernel.characteristic() == [2] { n & 1 } else { n };
        if LARGE && shape.digits == 1 {
            return self.of_digits(&[n]);
        }
        let mut digits = Buf::zeroed(self.core, 8 * shape.digits)?;
        digits[0] = n;
        self.of_digits(&digits)
    }

    /// x^degree.
    pub fn monomial(self, degree: usize) -> Result<Dense<'c>> {
        self.shifted(self.one()?.all(), degree)
    }

    /// From `Shape::digits` words for each coefficient, which need not be reduced.
    pub fn of_digits(self, digits: &[u64]) -> Result<Dense<'c>> {
        let mut out = self.zeros(digits.len() / self.kernel.shape().digits.max(1))?;
        self.kernel.write(self.core, out.all_mut(), digits)?;
        Ok(self.trimmed(out))
    }

    /// `Shape::digits` words for each coefficient.
    pub fn digits(self, a: Span) -> Result<Buf<'c, u64>> {
        let mut digits = Buf::filled(self.core, a.len.saturating_mul(self.kernel.shape().digits), 0)?;
        self.kernel.read(self.core, &mut digits, a)?;
        Ok(digits)
    }

    /// A polynomial of degree below `len`, nearly uniform.
    pub fn random(self, len: usize, random: &mut Random) -> Result<Dense<'c>> {
        let mut digits = Buf::filled(self.core, self.kernel.shape().digits, 0)?;
        let mut out = self.zeros(len)?;
        for index in 0..len {
            digits.fill_with(|| random.word());
            self.kernel.write(self.core, out.part_mut(index..index + 1), &digits)?;
        }
        Ok(self.trimmed(out))
    }

    #[inline]
    pub fn words_for(self, len: usize) -> Result<usize> {
        Ok(len.checked_mul(self.bits).ok_or(OUT_OF_MEMORY)?.div_ceil(64))
    }

    /// A vector of zeros.
    pub fn zeros(self, len: usize) -> Result<Dense<'c>> {
        let words = self.words_for(len)?;
        Ok(Dense {
            words: if LARGE { Buf::filled(self.core, words, 0) } else { Buf::zeroed(self.core, 8 * words) }?,
            len,
        })
    }

    /// The first `len` coefficients as a vector, padded with zeros.
    pub fn vector(self, a: Span, len: usize) -> Result<Dense<'c>> {
        let (mut out, a) = (self.zeros(len)?, a.part(0..len));
        self.kernel.copy(out.part_mut(0..a.len), a);
        Ok(out)
    }

    /// The polynomial with these coefficients.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn poly(self, a: Span) -> Result<Dense<'c>> {
        self.vector(a, self.kernel.significant(a))
    }

    pub fn copy(self, a: &Dense) -> Result<Dense<'c>> {
        Ok(Dense { words: Buf::from_slice(self.core, &a.words)?, len: a.len })
    }

    /// Cuts or pads `a`, as a vector.
    pub fn resize(self, a: &mut Dense, len: usize) -> Result<()> {
        if len < a.len {
            self.kernel.clear(a.part_mut(len..len.saturating_add(64)));
        }
        a.words.resize(self.words_for(len)?, 0)?;
        a.len = len;
        Ok(())
    }

    /// Drops the leading zeros.
    pub fn trim(self, a: &mut Dense) {
        a.len = self.kernel.significant(a.all());
        a.words.truncate((a.len * self.bits).div_ceil(64));
    }

    #[cfg_attr(not(target_os = "none"), inline)]
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn trimmed(self, mut a: Dense<'c>) -> Dense<'c> {
        self.trim(&mut a);
        a
    }

    pub fn is_zero(self, a: Span) -> bool {
        self.kernel.significant(a) == 0
    }

    pub fn is_one(self, a: &Dense) -> Result<bool> {
        Ok(a.len == 1 && *a.words == *self.one()?.words)
    }
}
