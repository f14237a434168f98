//! Polynomials with measured or rounded coefficients, and how far those may be from the truth.

use core::fmt::{self, Write};

use super::print::put_natural;
use crate::approx::{self, Monomial, Reader, Space, Wide};
use crate::context::Core;
use crate::error::{Fault, Result};
use crate::text::{Parsed, Program};
use crate::{Context, Error, Format, Text, TextError};

/// How far the true operands may lie from those given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance(pub(super) approx::Tolerance);

impl Tolerance {
    fn new(size: f64, each: bool) -> core::result::Result<Self, Error> {
        let refusal = Error::new(fault!(InvalidArgument, "a tolerance must be positive, and less than 1"), [0; 2]);
        if size > 0.0 && size < 1.0 { Ok(Self(approx::Tolerance { size, each })) } else { Err(refusal) }
    }

    /// Each operand is within this relative distance in the 2-norm, as in Zeng and Dayton (2004).
    pub fn norm(size: f64) -> core::result::Result<Self, Error> {
        Self::new(size, false)
    }

    /// Each coefficient is right to this share of itself, and absent terms are zero. This suits coefficients
    /// of very different sizes, such as those of a transfer function.
    pub fn each(size: f64) -> core::result::Result<Self, Error> {
        Self::new(size, true)
    }

    /// Each coefficient has from 1 to 16 correct digits: [`each`](Self::each) with 5·10^-`digits`.
    pub fn digits(digits: u32) -> core::result::Result<Self, Error> {
        if !(1..=16).contains(&digits) {
            return Err(Error::new(fault!(InvalidArgument, "a double has from 1 to 16 correct digits"), [0; 2]));
        }
        Self::each(5.0 / 10u64.pow(digits) as f64)
    }
}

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
pub struct Inexact<'c>(pub(super) approx::Poly<'c>);

pub(super) fn parts(value: Wide) -> [f64; 2] {
    [value.narrow().re, value.narrow().im]
}

const NOT_FINITE: Fault = fault!(InvalidArgument, "a coefficient must be a finite number, not NaN or infinity");

impl<'c> Inexact<'c> {
    /// Takes the term at each index from `term`.
    pub(crate) fn build(
        core: &'c Core,
        variables: usize,
        count: usize,
        term: &dyn Fn(usize, &mut [u32]) -> [f64; 2],
    ) -> core::result::Result<Self, Error> {
        let build = || {
            let (space, mut exponents) = (Space::new(core, variables)?, [0; approx::limits::VARIABLES]);
            approx::limits::check_terms(core, count)?;
            let mut poly = approx::Poly::zero(space);
            for index in 0..count {
                let [re, im] = term(index, &mut exponents[..variables]);
                if re != 0.0 || im != 0.0 {
                    exponents.iter().try_for_each(|&exponent| space.check_degree(exponent.into()))?;
                    poly.terms.push((space.monomial(&exponents), Wide::new(re, im)))?;
                }
            }
            if poly.is_finite() { Reader(space).finish(poly) } else { Err(NOT_FINITE) }
        };
        build().map(Self).map_err(|fault| core.error(fault))
    }

    /// In one variable, from the lowest coefficient.
    pub fn from_real(context: &'c Context<'_>, low_first: &[f64]) -> core::result::Result<Self, Error> {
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
    ) -> core::result::Result<Self, Error> {
        if variables.checked_mul(coefficients.len()) != Some(exponents.len()) {
            return Err(context.core.error(fault!(InvalidArgument, "each term needs one exponent for each variable")));
        }
        Self::build(&context.core, variables, coefficients.len(), &|index, out| {
            out.copy_from_slice(&exponents[index * variables..][..variables]);
            coefficients[index]
        })
    }

    /// Reads one polynomial in infix form, where `I` is the imaginary unit. Its variables are those that it
    /// names, in natural order; operands that must share their variables come from one [`Text`].
    pub fn parse(context: &'c Context<'_>, text: &str) -> core::result::Result<Self, TextError> {
        let text = Text::parse(context, text, Format::Infix)?;
        if text.count() > 1 {
            return Err(context.core.error(fault!(Syntax, "expected one polynomial, and found several")).into());
        }
        text.inexact(0)
    }

    pub(super) fn read(core: &'c Core, program: &Program<'c, '_>, index: usize) -> Parsed<Self> {
        if let Some((_, at)) = program.modulus {
            return Err(fault!(Mismatch, "inexact coefficients are real or complex, and have no modulus").at(at));
        }
        let nodes = program.operands.get(index);
        let nodes = nodes.ok_or(fault!(InvalidArgument, "the text has no expression with this index"))?;
        let reader = Reader(Space::new(core, program.variables.len())?);
        Ok(Self(reader.finish(program.evaluate(nodes.clone(), &reader)?)?))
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
        self.0.terms.iter().map(|&(monomial, value)| (self.0.space.exponents(monomial), parts(value)))
    }

    /// The coefficient of the term with these exponents. Those left out at the end are 0.
    pub fn coefficient(&self, exponents: &[u32]) -> [f64; 2] {
        let space = self.0.space;
        let fits = |(k, &e): (usize, &u32)| e == 0 || (k < space.variables && e <= space.degree_limit());
        if exponents.iter().enumerate().all(fits) {
            parts(self.0.coefficient(space.monomial(exponents)))
        } else {
            [0.0; 2]
        }
    }

    /// Hands the text to `out` in pieces. Each double reads back to the same bits. A variable that `variables`
    /// does not name is `x` if it is alone, and otherwise `x1`, `x2` and so on.
    pub fn write_text(&self, variables: &[&str], out: &mut dyn FnMut(&str)) -> core::result::Result<(), Error> {
        for (index, &(monomial, value)) in self.0.terms.iter().rev().enumerate() {
            let [re, im] = parts(value);
            let negative = im == 0.0 && re < 0.0;
            out(if index == 0 { ["", "-"] } else { [" + ", " - "] }[usize::from(negative)]);
            let shows_number = im != 0.0 || re.abs() != 1.0 || monomial == Monomial::ONE;
            let mut number = heapless::String::<64>::new();
            // Two doubles take at most 53 bytes here.
            _ = match (shows_number, im == 0.0) {
                (false, _) => Ok(()),
                (_, true) => write!(number, "{:?}", re.abs()),
                (_, false) => write!(number, "({re:?}{im:+?}*I)"),
            };
            out(&number);
            self.write_monomial(monomial, shows_number, variables, out).map_err(|fault| self.core().error(fault))?;
        }
        out(if self.0.is_zero() { "0" } else { "" });
        Ok(())
    }

    fn write_monomial(
        &self,
        monomial: Monomial,
        mut joins: bool,
        names: &[&str],
        out: &mut dyn FnMut(&str),
    ) -> Result<()> {
        for (variable, exponent) in self.0.space.exponents(monomial).enumerate().filter(|power| power.1 > 0) {
            out(if core::mem::replace(&mut joins, true) { "*" } else { "" });
            out(names.get(variable).unwrap_or(&"x"));
            if variable >= names.len() && self.variables() > 1 {
                put_natural(self.core(), &[variable as u64 + 1], out)?;
            }
            if exponent > 1 {
                out("^");
                put_natural(self.core(), &[exponent.into()], out)?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Inexact<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut done = Ok(());
        self.write_text(&[], &mut |piece| done = done.and_then(|()| out.write_str(piece))).map_err(|_| fmt::Error)?;
        done
    }
}

impl fmt::Debug for Inexact<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
