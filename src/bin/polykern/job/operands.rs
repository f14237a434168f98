//! The operands of a problem, in the form that its command wants.

use polykern::{Error, Factors, Format, Inexact, Poly, RationalFunction, Status, Text, TextError, Tolerance};

use super::Job;
use crate::failure::{Failure, note};
use crate::options::Options;

/// The operands of a command that takes rational functions too.
pub enum Operands<'c, const N: usize> {
    Polys([Poly<'c>; N]),
    /// One of them divides by more than a constant.
    Functions([RationalFunction<'c>; N]),
}

/// Puts the doubts about the reading of a text on standard error, and returns them.
pub fn note_warnings(text: &Text, source: &str, options: &Options) -> Vec<String> {
    let message = |warning| Failure::in_text(warning, source, options.operands.is_empty()).message;
    text.warnings().map(message).inspect(|warning| note(warning)).collect()
}

impl<'c> Job<'c, '_> {
    fn read<T>(
        &self,
        count: Option<usize>,
        read: impl Fn(&Text<'c, 'c>, usize) -> Result<T, TextError>,
    ) -> Result<Vec<T>, Failure> {
        let Some(text) = self.text.take() else { return Ok(Vec::new()) };
        let located = |error| Failure::in_text(error, self.source, self.options.operands.is_empty());
        let text =
            if count == Some(1) && self.options.operands.len() < 2 { text.joined().map_err(located)? } else { text };
        self.warnings.set(note_warnings(&text, self.source, self.options));
        if let Some(count) = count.filter(|&count| count != text.count()) {
            let (wanted, found) = (format!("{count} polynomial{}", if count == 1 { "" } else { "s" }), text.count());
            let hint = "quote each argument, and put ; between polynomials in a file";
            return Err(Failure::usage(format!("expected {wanted} and found {found}; {hint}")));
        }
        let operands: Result<_, _> = (0..text.count()).map(|index| read(&text, index)).collect();
        operands.map_err(located)
    }

    /// The expanded operands, of which there must be `N`. A command reads its operands once.
    pub fn polys<const N: usize>(&self) -> Result<[Poly<'c>; N], Failure> {
        self.all_polys(Some(N))?.try_into().map_err(|_| Failure::usage("the operands were already read"))
    }

    /// The expanded operands, of which there must be `count` if it is given.
    pub fn all_polys(&self, count: Option<usize>) -> Result<Vec<Poly<'c>>, Failure> {
        self.read(count, |text, index| self.poly(text, index))
    }

    fn poly(&self, text: &Text<'c, 'c>, index: usize) -> Result<Poly<'c>, TextError> {
        let poly = text.poly(index, &self.ring)?;
        if let Some(degree) = poly.degree().filter(|_| self.options.format == Format::Hex) {
            note(&format!("the mask has degree {degree}; for a constant without its top term, use --format crc"));
        }
        Ok(poly)
    }

    /// As [`polys`](Self::polys), unless an operand is no polynomial. Then all are rational functions.
    pub fn polys_or_functions<const N: usize>(&self) -> Result<Operands<'c, N>, Failure> {
        let read = self.read(Some(N), |text, index| match self.poly(text, index) {
            Err(error) if matches!(error.error().status(), Status::Syntax | Status::InvalidArgument) => {
                text.rational(index, &self.ring).map(Err)
            }
            poly => poly.map(Ok),
        })?;
        let operands = if read.iter().all(Result::is_ok) {
            Vec::from_iter(read.into_iter().flatten()).try_into().map(Operands::Polys).ok()
        } else {
            let functions = read.into_iter().map(|operand| operand.map_or_else(Ok, |poly| (&poly).try_into()));
            functions.collect::<Result<Vec<_>, Error>>()?.try_into().map(Operands::Functions).ok()
        };
        operands.ok_or_else(|| Failure::usage("the operands were already read"))
    }

    /// Whether there is just one operand, which has not been read yet.
    pub fn has_one_operand(&self) -> bool {
        self.text.borrow().as_ref().is_some_and(|text| text.count() == 1)
    }

    /// A numerator and a denominator: two polynomials, or the parts of one rational expression.
    pub fn quotient(&self) -> Result<[Poly<'c>; 2], Failure> {
        if !self.has_one_operand() {
            return self.polys();
        }
        let whole = self.read(Some(1), |text, index| text.rational(index, &self.ring))?;
        Ok([whole[0].numerator().clone(), whole[0].denominator().clone()])
    }

    /// As [`quotient`](Self::quotient), with each part as a product of powers.
    pub fn quotient_of_products(&self) -> Result<[Factors<'c>; 2], Failure> {
        if !self.has_one_operand() {
            return self.products();
        }
        let sides = self.read(Some(1), |text, index| text.quotient(index, &self.ring))?.pop();
        sides.ok_or_else(|| Failure::usage("the operands were already read"))
    }

    /// The operands as products of powers, whose bases alone are expanded. `--stats` measures from expanded
    /// coefficients, so with it each whole is one base.
    pub fn products<const N: usize>(&self) -> Result<[Factors<'c>; N], Failure> {
        let products = if self.options.stats || self.options.format == Format::Hex {
            self.all_polys(Some(N))?.into_iter().map(Factors::try_from).collect::<Result<_, _>>()?
        } else {
            self.read(Some(N), |text, index| text.product(index, &self.ring))?
        };
        products.try_into().map_err(|_| Failure::usage("the operands were already read"))
    }

    /// The operands in doubles, their tolerance, and with `--tol auto` the fewer digits that they may have.
    pub fn inexact<const N: usize>(&self) -> Result<([Inexact<'c>; N], Tolerance, Vec<u32>), Failure> {
        let read_twice = || Failure::usage("the operands were already read");
        let (tolerance, typed) = match self.options.accuracy.and_then(|accuracy| accuracy.0) {
            Some(tolerance) => (tolerance, Vec::new()),
            None => {
                let text = self.text.borrow();
                let text = text.as_ref().ok_or_else(read_twice)?;
                (text.tolerance()?, text.fewer_digits().collect())
            }
        };
        Ok((self.read(Some(N), Text::inexact)?.try_into().map_err(|_| read_twice())?, tolerance, typed))
    }
}
