//! Polynomials as text that algebra systems, and our own parser, read back.

use core::fmt;

use super::Poly;
use super::family::Family;
use crate::Error;
use crate::arith::limbs;
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::error::Result;

/// Writes a sum of terms. A family supplies the coefficients.
pub(super) struct Printer<'a> {
    core: &'a Core,
    out: &'a mut dyn FnMut(&str),
    variable: &'a str,
    pub generator: &'a str,
    has_terms: bool,
    #[cfg(feature = "alloc")]
    pub variables: &'a [&'a str],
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
pub(super) fn put_natural(core: &Core, number: &[u64], out: &mut dyn FnMut(&str)) -> Result<()> {
    const GROUP: Modulus = Modulus::new(10u64.pow(19));
    if number.len() <= 1 {
        put_word(number.first().copied().unwrap_or(0), 1, out);
        return Ok(());
    }
    let (mut rest, mut groups) = (Buf::from_slice(core, number)?, Buf::with_capacity(core, number.len() + 2)?);
    while let len @ 1.. = limbs::trimmed(&rest).len() {
        groups.push(limbs::divide(&mut rest[..len], &GROUP))?;
    }
    groups.iter().rev().enumerate().for_each(|(index, &group)| put_word(group, if index > 0 { 19 } else { 1 }, out));
    Ok(())
}

impl Printer<'_> {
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

impl Poly<'_> {
    /// Hands the text to `out` in pieces, in these variables or else in the default ones. Unlike `Display`, it reports why
    /// it fails, and links none of `core::fmt`.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let f = polykern::Ring::zp(&context, 7)?.parse("(x - 1)^2")?;
    /// let mut text = String::new();
    /// f.write_text(&["t"], &mut |piece| text.push_str(piece))?;
    /// assert_eq!(text, "t^2 + 5*t + 1");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn write_text(&self, variables: &[&str], out: &mut dyn FnMut(&str)) -> core::result::Result<(), Error> {
        let generator = self.ring.generator_name().unwrap_or_default();
        let variable = variables.first().copied().unwrap_or(if generator == "x" { "y" } else { "x" });
        let mut printer = Printer {
            core: self.ring.core(),
            out,
            variable,
            generator,
            has_terms: false,
            #[cfg(feature = "alloc")]
            variables,
            #[cfg(feature = "alloc")]
            monomials: None,
        };
        on_any_ring!(&self.ring, family => family.print(self.within(family)?, &mut printer))?;
        printer.put(if printer.has_terms { "" } else { "0" });
        Ok(())
    }
}

/// Fails if the context has no memory left for scratch, or is cancelled.
impl fmt::Display for Poly<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut done = Ok(());
        self.write_text(&[], &mut |piece| done = done.and_then(|()| out.write_str(piece))).map_err(|_| fmt::Error)?;
        done
    }
}

impl fmt::Debug for Poly<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
