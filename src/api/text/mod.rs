//! Polynomials from text.

mod quotients;

use core::fmt;
use core::ops::Range;

use super::poly::Stored;
use super::{Factors, Natural, Poly, RationalFunction, Ring};
use crate::context::{Buf, Core};
use crate::notation::{self, Variables};
use crate::ring::PolyRing;
use crate::text::{Located, Parsed, Syntax, limits, parse_natural, spelling};
use crate::{Context, Error, Format, Status};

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
    program: Syntax<'c, 't>,
    /// The name that was known to be a generator when the text was parsed.
    generator: Option<&'t str>,
    format: Format,
}

/// How a text is read in a ring.
struct Reading<'c> {
    /// The ring of the result.
    ring: Ring<'c>,
    /// Which of the text's names is the generator, and the variable that each other one is.
    generator: Option<usize>,
    #[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "with no heap there is one variable"))]
    places: Buf<'c, Option<usize>>,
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
        Self::new(&context.core, text, format, None, &[])
    }

    /// Parses a text for this ring, whose generator is then no variable. It and the ring's names count as standing in
    /// the text, so they may be part of a product such as `ax`.
    pub fn parse_in(ring: &'t Ring<'c>, text: &'t str, format: Format) -> Result<Self, TextError> {
        let known = ring.attempt(|| Buf::collect(ring.core(), ring.names().chain(ring.generator_name()).map(Ok)))?;
        Self::new(ring.core(), text, format, ring.generator_name(), &known)
    }

    fn new(
        core: &'c Core,
        text: &'t str,
        format: Format,
        generator: Option<&'t str>,
        known: &[&'t str],
    ) -> Result<Self, TextError> {
        let program = Syntax::parse(core, text, (format, false), known, generator);
        let program = program.map_err(|fault| TextError::new(core, fault))?;
        Ok(Self { core, program, generator, format })
    }

    /// For where one polynomial is wanted. Takes a list such as `1;2;1`, which many spreadsheets save, as one and not as
    /// three constants. Any other text stays as it is.
    #[doc(hidden)]
    pub fn joined(self) -> Result<Self, TextError> {
        if !self.program.is_row || self.count() == 1 {
            return Ok(self);
        }
        let program = Syntax::parse(self.core, self.program.source(), (self.format, true), &[], self.generator);
        Ok(Self { program: program.map_err(|fault| TextError::new(self.core, fault))?, ..self })
    }

    /// Readings that stand although the writer may have meant something else, such as the variable D in `1.5D+02`. It has
    /// the first of each kind.
    pub fn warnings(&self) -> impl Iterator<Item = TextError> {
        self.program.doubts().map(|doubt| TextError::new(self.core, doubt))
    }

    /// The polynomial that the text names as a modulus, as `Mod(a, a^2 + 1)` does. Only a ring whose generator is a root
    /// of it reads the text.
    #[doc(hidden)]
    pub fn extension(&self) -> Option<&'t str> {
        self.program.extension.map(|(text, _)| text)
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

    /// Whether `I` stands in it, which among exact rings only Q(i) can read.
    pub fn has_imaginary(&self) -> bool {
        self.program.has_imaginary()
    }

    /// One expression in doubles, with all the variables of the text. `I` is the imaginary unit.
    #[cfg(feature = "alloc")]
    pub fn inexact(&self, index: usize) -> Result<crate::Inexact<'c>, TextError> {
        let spoken = self.program.variables.iter().filter(|_| !self.format.is_list()).map(|name| name.text);
        let names = notation::Names::of(self.core, spoken).map_err(|fault| self.core.error(fault))?;
        crate::Inexact::read(self.core, &self.program, index, names).map_err(|fault| TextError::new(self.core, fault))
    }

    /// The tolerance that the text suggests: the most significant digits written in any number, raised to 6 or
    /// lowered to 14, for each coefficient.
    #[cfg(feature = "alloc")]
    pub fn tolerance(&self) -> Result<crate::Tolerance, Error> {
        crate::Tolerance::digits(self.program.significant_digits().clamp(6, 14) as u32)
    }

    /// Fewer digits than [`tolerance`](Self::tolerance) takes, to which the numbers may have been rounded: those of the longest
    /// number without its closing zeros, and then those of the shortest decimal that has three or more.
    #[cfg(feature = "alloc")]
    #[doc(hidden)]
    pub fn fewer_digits(&self) -> impl Iterator<Item = u32> + use<> {
        let [most, fewest] = self.program.rounded_digits().map(|digits| digits as u32);
        [Some(most), (fewest < most).then_some(fewest)].into_iter().flatten().filter(|digits| (2..6).contains(digits))
    }

    /// One expression, expanded. Its size is estimated first, and one past a limit is refused at once.
    ///
    /// A ring with names takes only those. In a ring of one variable with no name, a text that has several gives a
    /// result in the ring with as many, in their natural order.
    pub fn poly(&self, index: usize, ring: &Ring<'c>) -> Result<Poly<'c>, TextError> {
        let (nodes, reading) = self.prepare(index, ring)?;
        self.expand(&reading, nodes).map_err(|fault| TextError::new(self.core, fault))
    }

    /// One expression as the product of powers that it is written as, with only the bases expanded.
    pub fn product(&self, index: usize, ring: &Ring<'c>) -> Result<Factors<'c>, TextError> {
        let (nodes, reading) = self.prepare(index, ring)?;
        // Without fractions, a base may be valid only as part of the whole.
        if !ring.is_field() && (self.has_decimals() || self.program.divides(nodes.clone())) {
            return Ok(Factors::try_from(self.poly(index, ring)?)?);
        }
        let product = on_ring!(&reading.ring, polys => Ok(self.expand_bases(&reading, polys, nodes)))?;
        product.map_err(|fault| TextError::new(self.core, fault))
    }

    /// Checks that the text suits the ring. Returns the expression's nodes, and how to read them.
    fn prepare(&self, index: usize, ring: &Ring<'c>) -> Result<(Range<usize>, Reading<'c>), TextError> {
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
        if let Some((modulus, at)) = self.program.extension {
            let name = ring.generator_name();
            let modulus = Text::new(self.core, modulus, self.format, name, name.as_slice());
            match modulus.and_then(|modulus| modulus.poly(0, ring)) {
                Ok(value) if value.is_zero() && name.is_some() => {}
                Err(error) if matches!(error.error.status(), Status::OutOfMemory | Status::Cancelled) => {
                    return Err(error);
                }
                _ => {
                    return refuse(
                        fault!(Mismatch, "the ring needs a generator that is a root of this modulus").at(at),
                    );
                }
            }
        }
        if self.format.is_list() && ring.generator_name() == Some("x") {
            return refuse(fault!(Syntax, "a list is a polynomial in x, so the generator needs another name").into());
        }
        if self.format.is_list()
            && ring.degree() > 1
            && ring.characteristic() == [2]
            && let Some(at) = self.program.first_beyond_bit(nodes.clone())
        {
            let doubt = fault!(Syntax, "over GF(2^k) this could be an integer or an element's bits; use infix text");
            return refuse(doubt.at(at));
        }
        self.reading(ring, generator).map_or_else(refuse, |reading| Ok((nodes.clone(), reading)))
    }

    fn reading(&self, ring: &Ring<'c>, generator: Option<usize>) -> Parsed<Reading<'c>> {
        let (core, program, mut ring) = (self.core, &self.program, ring.clone());
        let variables = program.variables.iter().enumerate().filter(|&(index, _)| Some(index) != generator);
        let Variables { places, spoken } = match ring.own_names() {
            Some(names) if !self.format.is_list() || ring.variables() > 1 => {
                Variables::by_name(core, program, generator, names)?
            }
            // A list has no name of its own for its variable.
            _ if self.format.is_list() && ring.variables() == 1 => {
                return Ok(Reading { ring, generator, places: Buf::new(core) });
            }
            _ if ring.variables() > 1 || variables.clone().count() < 2 => {
                Variables::by_order(core, program, generator, ring.variables(), ring.generator_name())?
            }
            _ => {
                let count = variables.clone().count();
                let second = variables.map(|(_, name)| name.at).max().filter(|_| cfg!(not(feature = "alloc")));
                ring = ring
                    .with_count(count, notation::Names::new(core))
                    .map_err(|fault| Located { fault, at: second })?;
                Variables::by_order(core, program, generator, count, None)?
            }
        };
        Ok(Reading { ring: ring.twin(spoken)?, generator, places })
    }

    fn expand(&self, reading: &Reading<'c>, nodes: Range<usize>) -> Parsed<Poly<'c>> {
        let (ring, program) = (&reading.ring, &self.program);
        #[cfg(feature = "alloc")]
        if let vars @ 2.. = ring.variables() {
            let poly =
                on_coefficients!(ring, dense => notation::expand_sparse(dense, vars, program, nodes, &reading.places))?;
            return Ok(ring.on_several(|several| ring.admit(several, poly))?);
        }
        on_coefficients!(ring, dense => Ok(ring.admit(dense, notation::expand(dense, program, nodes, reading.generator)?)?))
    }

    fn expand_bases<R: PolyRing<'c, Poly: Stored<'c>>>(
        &self,
        reading: &Reading<'c>,
        polys: &R,
        nodes: Range<usize>,
    ) -> Parsed<Factors<'c>> {
        let (bases, negative) = self.program.bases(nodes)?;
        let (mut unit, mut powers) =
            (if negative { polys.neg(&polys.one()?)? } else { polys.one()? }, Buf::new(self.core));
        for base in bases.into_iter() {
            let poly = self.expand(reading, base.nodes)?;
            if let Some(at) = base.divides {
                let inverse = polys.div_constant(&polys.one()?, poly.inner()?).map_err(|fault| fault.at(at))?;
                unit = polys.mul(&unit, &polys.checked_pow(&inverse, base.exponent)?)?;
            } else {
                powers.push(super::Power { factor: poly, multiplicity: base.exponent })?;
            }
        }
        powers.reverse();
        Ok(Factors { unit: reading.ring.wrap(unit)?, powers })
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
        self.parse_as(text, Format::Infix)
    }

    /// As [`parse`](Self::parse), in any format. [`Text::warnings`] has the doubts about the reading.
    pub fn parse_as(&self, text: &str, format: Format) -> Result<Poly<'c>, TextError> {
        self.one_expression(text, format)?.poly(0, self)
    }

    /// Reads one rational function in infix form, as [`Text::rational`] does.
    pub fn parse_rational(&self, text: &str) -> Result<RationalFunction<'c>, TextError> {
        self.one_expression(text, Format::Infix)?.rational(0, self)
    }

    fn one_expression<'t>(&'t self, text: &'t str, format: Format) -> Result<Text<'c, 't>, TextError> {
        let text = Text::parse_in(self, text, format)?.joined()?;
        if text.count() > 1 {
            return Err(self.core().error(fault!(Syntax, "expected one polynomial, and found several")).into());
        }
        Ok(text)
    }
}
