//! Polynomials from text.

use core::fmt;
use core::ops::Range;

use super::arithmetic::checked_power;
use super::expand::{Expansion, divide};
use super::family::Family;
use super::ring::Kind;
use super::{Factors, Natural, Poly, Ring};
use crate::context::{Buf, Core};
use crate::dense::Field;
use crate::text::{Estimate, Located, Parsed, Program, limits, parse_natural, spelling};
use crate::{Context, Error, Format};

/// An [`Error`], and the place in a text that it is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TextError {
    error: Error,
    offset: Option<usize>,
}

impl TextError {
    pub(super) fn new(core: &Core, Located { fault, at }: Located) -> Self {
        Self { error: core.error(fault), offset: at }
    }

    /// The status and the cause.
    pub fn error(&self) -> Error {
        self.error
    }

    /// The offset in bytes, if the failure has a place.
    pub fn offset(&self) -> Option<usize> {
        self.offset
    }
}

impl From<TextError> for Error {
    fn from(error: TextError) -> Self {
        error.error
    }
}

impl From<Error> for TextError {
    fn from(error: Error) -> Self {
        Self { error, offset: None }
    }
}

impl fmt::Display for TextError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.offset.map_or(Ok(()), |offset| write!(out, "byte {offset}: "))?;
        self.error.fmt(out)
    }
}

impl core::error::Error for TextError {}

/// Expressions, separated by `;`, that are parsed and not yet expanded. For one, [`Ring::parse`] is enough.
///
/// ```
/// use polykern::{Context, Format, Ring, Text};
///
/// let context = Context::new();
/// let text = Text::parse(&context, "Mod(3, 7)*t² + 1; t - 1", Format::Infix)?;
/// let ring = Ring::zp_limbs(&context, text.modulus()?.unwrap().limbs())?;
/// assert_eq!(text.poly(1, &ring)?.to_string(), "x + 6");
/// assert_eq!(text.variables().next().unwrap().to_string(), "t");
/// # Ok::<(), polykern::Error>(())
/// ```
pub struct Text<'c, 't> {
    core: &'c Core,
    program: Program<'c, 't>,
    /// The name that was known to be a generator when the text was parsed.
    generator: Option<&'t str>,
    /// Whether the format, and not the text, names the variable.
    is_list: bool,
}

struct Spelled<'t>(&'t str);

impl fmt::Display for Spelled<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        spelling(self.0).try_for_each(|sign| fmt::Write::write_char(out, sign))
    }
}

impl<'c, 't> Text<'c, 't> {
    /// The longest text, in bytes.
    pub const MAX_BYTES: usize = limits::TEXT_BYTES;

    /// Parses a text whose ring is not yet known, in time linear in its length.
    pub fn parse(context: &'c Context<'_>, text: &'t str, format: Format) -> Result<Self, TextError> {
        Self::new(&context.core, text, format, None)
    }

    /// Parses a text for this ring, whose generator is then no variable, and may be part of a product such as `ax`.
    pub fn parse_in(ring: &'t Ring<'c>, text: &'t str, format: Format) -> Result<Self, TextError> {
        Self::new(ring.core(), text, format, ring.generator_name())
    }

    fn new(core: &'c Core, text: &'t str, format: Format, generator: Option<&'t str>) -> Result<Self, TextError> {
        let is_list = !matches!(format, Format::Infix | Format::Singular);
        let program = Program::parse(core, text, format, generator.as_slice());
        let program = program.map_err(|fault| TextError::new(core, fault))?;
        Ok(Self { core, program, generator, is_list })
    }

    /// The number of expressions, which is at least 1.
    pub fn count(&self) -> usize {
        self.program.operands.len()
    }

    /// The names of the variables, in the order in which `x2` comes before `x10`.
    pub fn variables(&self) -> impl Iterator<Item = impl fmt::Display> {
        let generator = self.generator.and_then(|name| self.program.index_of(name));
        let names = self.program.variables.iter().enumerate().filter(move |&(index, _)| Some(index) != generator);
        names.map(|(_, name)| Spelled(name.text))
    }

    /// The modulus that the text names, as `Mod(3, 7)` does, or that its format implies.
    pub fn modulus(&self) -> Result<Option<Natural<'c>>, TextError> {
        let Some((digits, at)) = self.program.modulus else { return Ok(None) };
        let limbs = parse_natural(self.core, digits);
        let limbs =
            limbs.map_err(|fault| TextError::new(self.core, Located { at: fault.at.and(Some(at)), ..fault }))?;
        Ok(Some(Natural { core: self.core, limbs }))
    }

    /// Whether a number is a decimal fraction. Exact rings read 0.1 as 1/10.
    pub fn has_decimals(&self) -> bool {
        self.program.has_decimals
    }

    /// One expression in doubles, with all the variables of the text. `I` is the imaginary unit.
    #[cfg(feature = "alloc")]
    pub fn inexact(&self, index: usize) -> Result<crate::Inexact<'c>, TextError> {
        crate::Inexact::read(self.core, &self.program, index).map_err(|fault| TextError::new(self.core, fault))
    }

    /// The tolerance that the text suggests: the most significant digits written in any number, raised to 6 or
    /// lowered to 14, for each coefficient.
    #[cfg(feature = "alloc")]
    pub fn tolerance(&self) -> Result<crate::Tolerance, Error> {
        crate::Tolerance::digits(self.program.significant_digits().clamp(6, 14) as u32)
    }

    /// One expression, expanded. Its size is estimated first, and one past a limit is refused at once.
    ///
    /// Where the whole text has several variables, the result is in the ring with as many, in their natural order.
    pub fn poly(&self, index: usize, ring: &Ring<'c>) -> Result<Poly<'c>, TextError> {
        let (nodes, generator, ring) = self.prepare(index, ring)?;
        let poly = self.expand_in(&ring, nodes, generator);
        let poly = poly.and_then(|poly| Ok(poly.check_in_ring().map(|()| poly)?));
        poly.map_err(|fault| TextError::new(self.core, fault))
    }

    /// One expression as the product of powers that it is written as, with only the bases expanded.
    pub fn product(&self, index: usize, ring: &Ring<'c>) -> Result<Factors<'c>, TextError> {
        let (nodes, generator, ring) = self.prepare(index, ring)?;
        let ring = &ring;
        // Without fractions, a base may be valid only as part of the whole.
        if !ring.is_field() && (self.has_decimals() || self.program.divides(nodes.clone())) {
            return Ok(Factors::try_from(self.poly(index, ring)?)?);
        }
        let product = on_any_ring!(ring, family => Ok(self.expand_bases(ring, family, nodes, generator)))?;
        product.map_err(|fault| TextError::new(self.core, fault))
    }

    /// Checks that the text suits the ring. Returns the expression's nodes, the generator's index, and the ring
    /// with the variables of the text.
    fn prepare(&self, index: usize, ring: &Ring<'c>) -> Result<(Range<usize>, Option<usize>, Ring<'c>), TextError> {
        let refuse = |fault| Err(TextError::new(self.core, fault));
        let Some(nodes) = self.program.operands.get(index) else {
            return refuse(fault!(InvalidArgument, "the text has no expression with this index").into());
        };
        if !core::ptr::eq(self.core, ring.core()) {
            return refuse(fault!(Mismatch, "the text and the ring belong to different contexts").into());
        }
        if let (Some(modulus), Some((_, at))) = (self.modulus()?, self.program.modulus)
            && modulus.limbs() != ring.characteristic()
        {
            return refuse(fault!(Mismatch, "the modulus of this input conflicts with the ring's").at(at));
        }
        let generator = ring.generator_name().and_then(|name| self.program.index_of(name));
        if self.is_list && generator.is_some() {
            return refuse(fault!(Syntax, "a list is a polynomial in x, so the generator needs another name").into());
        }
        if self.is_list
            && ring.degree() > 1
            && ring.characteristic() == [2]
            && let Some(at) = self.program.first_beyond_bit(nodes.clone())
        {
            let doubt = fault!(Syntax, "over GF(2^k) this could be an integer or an element's bits; use infix text");
            return refuse(doubt.at(at));
        }
        let variables = self.program.variables.iter().enumerate().filter(|&(index, _)| Some(index) != generator);
        #[cfg(feature = "alloc")]
        if let (1, count @ 2..) = (ring.variables(), variables.count()) {
            return Ok((nodes.clone(), generator, ring.with_variables(count)?));
        }
        #[cfg(not(feature = "alloc"))]
        if let (2.., Some(at)) = (variables.clone().count(), variables.map(|(_, name)| name.at).max()) {
            return refuse(
                fault!(Unsupported, "this is another variable, and a build with no heap has only one").at(at),
            );
        }
        Ok((nodes.clone(), generator, ring.clone()))
    }

    fn expand_in(&self, ring: &Ring<'c>, nodes: Range<usize>, generator: Option<usize>) -> Parsed<Poly<'c>> {
        match ring.kind() {
            Kind::Finite(kernel) => self.expand(ring, &Field::new(self.core, &**kernel), nodes, generator),
            #[cfg(feature = "alloc")]
            Kind::Several(..) => Ok(ring.of_sparse(super::several::expand(ring, &self.program, nodes, generator)?)?),
            #[cfg(feature = "alloc")]
            _ => self.expand(ring, &crate::rational::Rationals { core: self.core }, nodes, generator),
        }
    }

    fn expand<F: Family<'c>>(
        &self,
        ring: &Ring<'c>,
        family: &F,
        nodes: Range<usize>,
        generator: Option<usize>,
    ) -> Parsed<Poly<'c>> {
        let estimate = Estimate { core: self.core, fixed_bits: family.fixed_bits(), generator };
        self.program.evaluate(nodes.clone(), &estimate)?;
        let expansion = Expansion { core: self.core, family, generator };
        Ok(ring.wrap(family, expansion.finish(self.program.evaluate(nodes, &expansion)?)?))
    }

    fn expand_bases<F: Family<'c>>(
        &self,
        ring: &Ring<'c>,
        family: &F,
        nodes: Range<usize>,
        generator: Option<usize>,
    ) -> Parsed<Factors<'c>> {
        let (bases, negative) = self.program.bases(nodes)?;
        let (mut unit, mut powers) = (family.constant(negative, &[1])?, Buf::new(self.core));
        for base in bases.into_iter() {
            let poly = self.expand_in(ring, base.nodes, generator)?;
            if let Some(at) = base.divides {
                let inverse = divide(family, &family.one()?, poly.within(family)?).map_err(|fault| fault.at(at))?;
                unit = family.mul(&unit, &checked_power(family, &inverse, base.exponent)?)?;
            } else {
                powers.push((poly, base.exponent))?;
            }
        }
        powers.reverse();
        Ok(Factors { unit: ring.wrap(family, unit), powers })
    }
}

impl fmt::Debug for Text<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Text").field("count", &self.count()).finish_non_exhaustive()
    }
}

impl<'c> Ring<'c> {
    /// Reads one polynomial in infix form, as [`Text::poly`] does.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::zp(&context, 7)?;
    /// assert_eq!(ring.parse("(2t + 1)²/2")?.to_string(), "2*x^2 + 2*x + 4");
    /// assert_eq!(ring.parse("x^2 3").unwrap_err().offset(), Some(4));
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn parse(&self, text: &str) -> Result<Poly<'c>, TextError> {
        let text = Text::parse_in(self, text, Format::Infix)?;
        if text.count() > 1 {
            return Err(self.core().error(fault!(Syntax, "expected one polynomial, and found several")).into());
        }
        text.poly(0, self)
    }
}
