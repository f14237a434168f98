//! Polynomials as text that algebra systems, and our own parser, read back.

use crate::arith::modular::Modulus;
use crate::arith::nat;
use crate::context::{Buf, Core};
use crate::error::Result;

/// Writes a sum of terms. A ring supplies the coefficients.
pub(crate) struct Printer<'a> {
    core: &'a Core,
    out: &'a mut dyn FnMut(&str),
    variable: &'a str,
    pub generator: &'a str,
    has_terms: bool,
    #[cfg(feature = "alloc")]
    monomials: Option<Monomials<'a>>,
}

/// Writes the monomial in several variables that a power from 1 stands for.
#[cfg(feature = "alloc")]
type Monomials<'a> = &'a dyn Fn(usize, &mut Printer);

/// Writes a word with at least `width` digits.
fn put_word(mut word: u64, width: usize, out: &mut dyn FnMut(&str)) {
    let (mut digits, mut start) = ([b'0'; 20], 20);
    while word > 0 {
        start -= 1;
        (digits[start], word) = (b'0' + (word % 10) as u8, word / 10);
    }
    out(str::from_utf8(&digits[start.min(20 - width)..]).unwrap_or_default());
}

/// Writes limbs in decimal, in quadratic time.
pub(crate) fn put_natural(core: &Core, number: &[u64], out: &mut dyn FnMut(&str)) -> Result<()> {
    const GROUP: Modulus = Modulus::new(10u64.pow(19));
    if number.len() <= 1 {
        put_word(number.first().copied().unwrap_or(0), 1, out);
        return Ok(());
    }
    let (mut rest, mut groups) = (Buf::from_slice(core, number)?, Buf::with_capacity(core, number.len() + 2)?);
    while let len @ 1.. = nat::trimmed(&rest).len() {
        groups.push(nat::divide(&mut rest[..len], &GROUP))?;
    }
    groups.iter().rev().enumerate().for_each(|(index, &group)| put_word(group, if index > 0 { 19 } else { 1 }, out));
    Ok(())
}

impl<'a> Printer<'a> {
    /// The variable is x, or y beside a generator x, unless it is given.
    pub fn new(core: &'a Core, out: &'a mut dyn FnMut(&str), variable: Option<&'a str>, generator: &'a str) -> Self {
        Self {
            core,
            out,
            variable: variable.unwrap_or(if generator == "x" { "y" } else { "x" }),
            generator,
            has_terms: false,
            #[cfg(feature = "alloc")]
            monomials: None,
        }
    }

    pub fn finish(mut self) {
        self.put(if self.has_terms { "" } else { "0" });
    }

    pub fn put(&mut self, text: &str) {
        (self.out)(text);
    }

    /// Starts a term.
    pub fn sign(&mut self, negative: bool) {
        let signs = if core::mem::replace(&mut self.has_terms, true) { [" + ", " - "] } else { ["", "-"] };
        self.put(signs[usize::from(negative)]);
    }

    pub fn natural(&mut self, limbs: &[u64]) -> Result<()> {
        put_natural(self.core, limbs, self.out)
    }

    /// Writes nothing for the power 0.
    pub fn power(&mut self, name: &str, power: usize) {
        self.power_of(name, power as u64);
    }

    pub fn power_of(&mut self, name: &str, power: u64) {
        if power > 0 {
            self.put(name);
        }
        if power > 1 {
            self.put("^");
            put_word(power, 1, self.out);
        }
    }

    /// Ends a term with the power of the variable.
    pub fn monomial(&mut self, has_coefficient: bool, power: usize) {
        if has_coefficient && power > 0 {
            self.put("*");
        }
        #[cfg(feature = "alloc")]
        if let Some(monomials) = self.monomials.filter(|_| power > 0) {
            return monomials(power, self);
        }
        self.power(self.variable, power);
    }

    /// Runs `print` with powers that stand for monomials.
    #[cfg(feature = "alloc")]
    pub fn with_monomials(
        &mut self,
        monomials: Monomials,
        print: impl FnOnce(&mut Printer) -> Result<()>,
    ) -> Result<()> {
        let mut printer = Printer { out: &mut *self.out, monomials: Some(monomials), ..*self };
        print(&mut printer).map(|()| self.has_terms = printer.has_terms)
    }
}
