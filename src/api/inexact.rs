//! Polynomials with measured or rounded coefficients.

use core::fmt;

use crate::approx::{Bracket, Degrees, FloatPoly, FloatRing, Operand};
use crate::context::{Buf, Core};
use crate::notation::{Names, inexact};
use crate::text::{Parsed, Syntax};
use crate::{Context, Error, Format, Text, TextError};

/// A polynomial in real or complex doubles, in one variable or several. A complex number is `[re, im]`.
///
/// ```
/// use polykern::{Context, Inexact, Tolerance};
///
/// let context = Context::new();
/// // (x - 1/3)² (x + 2), to six digits.
/// let f = Inexact::from_real(&context, &[0.222222, -1.22222, 1.33333, 1.0])?;
/// let roots = f.roots(Tolerance::digits(6)?)?;
/// let ([root, _], multiplicity) = roots.roots().last().unwrap();
/// assert!((root - 1.0 / 3.0).abs() < 1e-6 && multiplicity == 2);
/// assert!(roots.evidence().backward_error() <= 5e-6);
/// # Ok::<(), polykern::Error>(())
/// ```
pub struct Inexact<'c>(pub(super) FloatPoly<'c>, pub(super) Names<'c>, pub(super) Buf<'c, Bracket<'c>>);

impl<'c> Inexact<'c> {
    /// Takes the term at each index from `term`.
    pub(crate) fn build(
        core: &'c Core,
        variables: usize,
        count: usize,
        term: &dyn Fn(usize, &mut [u32]) -> [f64; 2],
    ) -> Result<Self, Error> {
        let term = |index, exponents: &mut Degrees| term(index, &mut exponents[..variables]);
        let poly = FloatRing::new(core, variables).and_then(|space| FloatPoly::from_terms(space, count, &term));
        poly.map(|poly| Self(poly, Names::new(core), Buf::new(core))).map_err(|fault| core.error(fault))
    }

    /// In one variable, from the lowest coefficient.
    pub fn from_real(context: &'c Context<'_>, low_first: &[f64]) -> Result<Self, Error> {
        Self::build(&context.core, 1, low_first.len(), &|index, exponents| {
            exponents[0] = index as u32;
            [low_first[index], 0.0]
        })
    }

    /// From terms in any order: for each coefficient, `exponents` has one entry for each variable.
    pub fn from_terms(
        context: &'c Context<'_>,
        variables: usize,
        exponents: &[u32],
        coefficients: &[[f64; 2]],
    ) -> Result<Self, Error> {
        if variables.checked_mul(coefficients.len()) != Some(exponents.len()) {
            return Err(context.core.error(fault!(InvalidArgument, "each term needs one exponent for each variable")));
        }
        Self::build(&context.core, variables, coefficients.len(), &|index, out| {
            out.copy_from_slice(&exponents[index * variables..][..variables]);
            coefficients[index]
        })
    }

    /// Reads one polynomial in infix form, where `I` is the imaginary unit. Its variables are those that it
    /// names, in natural order; operands whose texts disagree about them are refused, so take them from one [`Text`].
    ///
    /// A product remembers its brackets, and a tolerance for each coefficient then belongs to theirs.
    pub fn parse(context: &'c Context<'_>, text: &str) -> Result<Self, TextError> {
        let text = Text::parse(context, text, Format::Infix)?;
        if text.count() > 1 {
            return Err(context.core.error(fault!(Syntax, "expected one polynomial, and found several")).into());
        }
        text.inexact(0)
    }

    pub(super) fn read(core: &'c Core, program: &Syntax<'c, '_>, index: usize, names: Names<'c>) -> Parsed<Self> {
        inexact::read(core, program, index).map(|(poly, brackets)| Self(poly, names, brackets))
    }

    pub(super) fn operand(&self) -> Operand<'_, 'c> {
        Operand { whole: &self.0, brackets: &self.2 }
    }

    /// What its text called the variables, if it has one and is not a constant.
    pub(super) fn spoken(&self) -> Option<&Names<'c>> {
        let is_constant = self.terms().all(|(mut exponents, _)| exponents.all(|exponent| exponent == 0));
        Some(&self.1).filter(|names| !names.is_empty() && !is_constant)
    }

    pub(crate) fn core(&self) -> &'c Core {
        self.0.space.core
    }

    /// The number of variables, which is at least 1.
    pub fn variables(&self) -> usize {
        self.0.space.variables
    }

    /// The exponents and the coefficient of each nonzero term, rising in lexicographic order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (impl Iterator<Item = u32>, [f64; 2])> {
        self.0.terms.iter().map(|&(monomial, value)| (self.0.space.exponents(monomial), value.parts()))
    }

    /// The coefficient of the term with these exponents. Those left out at the end are 0.
    pub fn coefficient(&self, exponents: &[u32]) -> [f64; 2] {
        self.0.space.checked_monomial(exponents).map_or([0.0; 2], |monomial| self.0.coefficient(monomial).parts())
    }

    /// Hands the text to `out` in pieces. Each double reads back to the same bits. A variable that `variables`
    /// does not name is `x` if it is alone, and otherwise `x1`, `x2` and so on.
    pub fn write_text(&self, variables: &[&str], out: &mut dyn FnMut(&str)) -> Result<(), Error> {
        _ = inexact::print(&self.0, variables, &mut inexact::Pieces(out));
        Ok(())
    }
}

impl fmt::Display for Inexact<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        inexact::print(&self.0, &[], out)
    }
}

impl fmt::Debug for Inexact<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
