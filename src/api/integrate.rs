//! The whole antiderivative of a rational function over Q.

use core::fmt;

use super::{Poly, RationalFunction};
use crate::Error;
use crate::context::Buf;
use crate::multivariate::logarithms::logarithms;
use crate::rational::Rationals;
use crate::rational::real_form::RealTerm;
use crate::structure::fraction::{Hermite, hermite};

/// The sum of c log [`argument`](Self::argument)(x, c) over the roots c of a [`minimal`](Self::minimal) polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Logarithm<'c> {
    minimal: Poly<'c>,
    argument: Poly<'c>,
}

impl<'c> Logarithm<'c> {
    /// It is irreducible over Q, with coprime integer coefficients. Its variable is named c, or t beside a c.
    pub fn minimal(&self) -> &Poly<'c> {
        &self.minimal
    }

    /// In two variables, x and then c, and of lower degree in c than the minimal polynomial.
    pub fn argument(&self) -> &Poly<'c> {
        &self.argument
    }
}

/// A rational function plus sums of logarithms. It prints with real logarithms and arctangents where their coefficients
/// have degree 1 or 2, and else with SymPy's `RootSum`.
pub struct Antiderivative<'c> {
    rational: RationalFunction<'c>,
    logarithms: Buf<'c, Logarithm<'c>>,
    /// The logarithms of degree 1 and 2.
    real: Buf<'c, RealTerm<Poly<'c>>>,
}

/// Writes a sum, a term at a time.
struct Sum<'a> {
    variables: [&'a str; 2],
    out: &'a mut dyn FnMut(&str),
    has_terms: bool,
}

impl Sum<'_> {
    fn poly(&mut self, [before, after]: [&str; 2], poly: &Poly) -> Result<(), Error> {
        (self.out)(before);
        poly.write_text(&self.variables, self.out).map(|()| (self.out)(after))
    }

    fn sign(&mut self, is_negative: bool) {
        (self.out)([["", "-"], [" + ", " - "]][usize::from(self.has_terms)][usize::from(is_negative)]);
        self.has_terms = true;
    }

    /// Starts a term with a rational factor, and a `*` unless that is ±1.
    fn factor(&mut self, constant: &Poly) -> Result<(), Error> {
        let inner = constant.home().attempt(|| constant.rational())?;
        let is_negative = inner.numerator().lead().is_negative();
        self.sign(is_negative);
        if inner.is_integral() && inner.numerator().lead().is_unit() {
            return Ok(());
        }
        self.poly(["", "*"], &if is_negative { constant.negated()? } else { constant.clone() })
    }

    /// A term b sqrt(radicand).
    fn root(&mut self, b: &Poly, radicand: &Poly) -> Result<(), Error> {
        let parts = b.content_in(0)?;
        self.factor(&parts.content)?;
        self.poly(["sqrt(", ")"], radicand)?;
        match parts.primitive.term_count()? {
            _ if b.degree() == Some(0) => Ok(()),
            1 => self.poly(["*", ""], &parts.primitive),
            _ => self.poly(["*(", ")"], &parts.primitive),
        }
    }

    /// a + b sqrt(radicand), in brackets.
    fn surd(&mut self, [a, b]: &[Poly; 2], radicand: &Poly) -> Result<(), Error> {
        (self.out)("(");
        if !a.is_zero() {
            self.poly(["", ""], a)?;
        }
        if !b.is_zero() {
            Sum { variables: self.variables, out: self.out, has_terms: !a.is_zero() }.root(b, radicand)?;
        }
        (self.out)(")");
        Ok(())
    }

    fn real(
        &mut self,
        RealTerm { is_arctangent, coefficient, argument, radicand }: &RealTerm<Poly>,
    ) -> Result<(), Error> {
        match coefficient {
            [a, b] if b.is_zero() => self.factor(a)?,
            [a, b] if a.is_zero() => self.root(b, radicand).map(|()| (self.out)("*"))?,
            _ => {
                self.sign(false);
                self.surd(coefficient, radicand).map(|()| (self.out)("*"))?;
            }
        }
        (self.out)(if *is_arctangent { "atan" } else { "log" });
        self.surd(argument, radicand)
    }

    fn root_sum(&mut self, Logarithm { minimal, argument }: &Logarithm) -> Result<(), Error> {
        let c = self.variables[1];
        self.sign(false);
        (self.out)("RootSum(");
        minimal.write_text(&[c], self.out)?;
        [", Lambda(", c, ", ", c].into_iter().for_each(&mut *self.out);
        self.poly(["*log(", ")))"], argument)
    }
}

impl<'c> Antiderivative<'c> {
    /// The name of the residue beside a variable with this name.
    fn residue_name(variable: &str) -> &'static str {
        if variable == "c" { "t" } else { "c" }
    }

    /// The rational part, over Q.
    pub fn rational(&self) -> &RationalFunction<'c> {
        &self.rational
    }

    /// The rest, by rising degree of the minimal polynomials, which all differ. No smaller field holds an antiderivative.
    pub fn logarithms(&self) -> &[Logarithm<'c>] {
        &self.logarithms
    }

    /// As [`Poly::write_text`]. The text is an expression that SymPy reads.
    pub fn write_text(&self, variables: &[&str], out: &mut dyn FnMut(&str)) -> Result<(), Error> {
        let x = variables.first().copied().or(self.rational.numerator().home().names().next()).unwrap_or("x");
        let has_terms = !self.rational.is_zero() || self.logarithms.is_empty();
        match self.rational.denominator() {
            _ if !has_terms => {}
            d if d.degree() == Some(0) => self.rational.numerator().div_constant(d)?.write_text(&[x], out)?,
            _ => self.rational.write_text(&[x], out)?,
        }
        let mut sum = Sum { variables: [x, Self::residue_name(x)], out, has_terms };
        self.real.iter().try_for_each(|term| sum.real(term))?;
        self.logarithms.iter().filter(|it| it.minimal.degree() > Some(2)).try_for_each(|it| sum.root_sum(it))
    }
}

impl fmt::Display for Antiderivative<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        super::poly::display(out, &|sink| self.write_text(&[], sink))
    }
}

impl fmt::Debug for Antiderivative<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl<'c> Poly<'c> {
    /// The antiderivative of this polynomial over `denominator`, for Z or Q in one variable. Its parts belong to Q.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::integers(&context)?;
    /// let found = ring.parse("x + 1")?.integrate(&ring.parse("x^2 + 1")?)?;
    /// assert_eq!(found.to_string(), "1/2*log(x^2 + 1) + atan(x)");
    /// assert_eq!(found.logarithms()[0].minimal().to_string(), "2*c^2 - 2*c + 1");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn integrate(&self, denominator: &Self) -> Result<Antiderivative<'c>, Error> {
        let (home, q) = (self.home(), Rationals { core: self.home().core() });
        let (ring, [n, d]) = home.attempt(|| self.rational().and_then(|_| self.beside(denominator)))?;
        let ring = home.attempt(|| ring.with_fractions())?;
        let x = ring.names().next().unwrap_or("x");
        let c = Antiderivative::residue_name(x);
        let (line, plane) = (ring.with_names(&[c])?, ring.with_names(&[x, c])?);
        let ([above, below], logarithms, real) = home.attempt(|| {
            let Hermite { rational, rest: [a, d] } = hermite(&q, n, d)?;
            let (mut all, mut real) = (Buf::new(q.core), Buf::new(q.core));
            for found in logarithms(q, &a, &d)? {
                for RealTerm { is_arctangent, coefficient, argument, radicand } in found.real_form(q)? {
                    let (coefficient, argument) = (ring.wrap_each(coefficient)?, ring.wrap_each(argument)?);
                    real.push(RealTerm { is_arctangent, coefficient, argument, radicand: ring.wrap(radicand)? })?;
                }
                all.push(Logarithm { minimal: line.wrap(found.minimal)?, argument: plane.wrap(found.argument)? })?;
            }
            Ok((ring.wrap_each(rational)?, all, real))
        })?;
        Ok(Antiderivative { rational: RationalFunction::new(&above, &below)?, logarithms, real })
    }
}

impl<'c> RationalFunction<'c> {
    /// As [`Poly::integrate`].
    pub fn integrate(&self) -> Result<Antiderivative<'c>, Error> {
        self.numerator().integrate(self.denominator())
    }
}
