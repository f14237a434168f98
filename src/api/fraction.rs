//! Rational functions in square-free form, and coprime bases (Yun 1976).

use super::poly::Stored;
use super::{Factors, Poly, Ring, Term};
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::ring::{self, Factor, PolyRing};
use crate::structure::factor::Irreducibles;
use crate::structure::fraction::{self, Apart, Form};
use crate::structure::squarefree::Squarefree;
use crate::{Error, SquarefreeAlgorithm};

/// A quotient in canonical form: all its factors are square-free and coprime, and each side has one for each
/// multiplicity.
#[derive(Debug, PartialEq, Eq)]
pub struct Fraction<'c> {
    numerator: Factors<'c>,
    denominator: Factors<'c>,
}

impl<'c> Fraction<'c> {
    fn new<R: PolyRing<'c, Poly: Stored<'c>>>(ring: &Ring<'c>, polys: &R, form: Form<'c, R::Poly>) -> Inner<Self> {
        let side = |unit, factors| Factors::new(ring, ring::Factored { unit, factors });
        Ok(Self { numerator: side(form.unit, form.above)?, denominator: side(polys.one()?, form.below)? })
    }

    fn form<R: PolyRing<'c, Poly: Stored<'c>>>(&self, polys: &R) -> Inner<Form<'c, R::Poly>> {
        let copy = |poly: &Poly<'c>| polys.copy(poly.inner()?);
        let side = |side: &Factors<'c>| {
            let factors = side.iter().map(|(poly, multiplicity)| Ok(Factor { poly: copy(poly)?, multiplicity }));
            Buf::collect(polys.core(), factors)
        };
        Ok(Form { unit: copy(&self.numerator.unit)?, above: side(&self.numerator)?, below: side(&self.denominator)? })
    }

    fn combine(&self, other: &Self, divides: bool) -> Result<Self, Error> {
        let ring = self.denominator.unit.home();
        on_ring!(ring, polys => {
            let ring = &Factors::meet(ring, &[&self.numerator, &self.denominator, &other.numerator, &other.denominator])?;
            let (a, b) = (self.form(polys)?, other.form(polys)?);
            Self::new(ring, polys, if divides { a.div(polys, b)? } else { a.mul(polys, b)? })
        })
    }

    /// The numerator, with the unit of the whole.
    pub fn numerator(&self) -> &Factors<'c> {
        &self.numerator
    }

    /// The denominator, whose unit is 1.
    pub fn denominator(&self) -> &Factors<'c> {
        &self.denominator
    }

    /// The product, found without expanding any power.
    pub fn mul(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, false)
    }

    /// The quotient, found without expanding any power.
    pub fn div(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, true)
    }
}

impl<'c> Factors<'c> {
    /// [`Ring::meet`], for all the polynomials of these products.
    fn meet(ring: &Ring<'c>, products: &[&Self]) -> Inner<Ring<'c>> {
        ring.meet(&Buf::collect(ring.core(), products.iter().flat_map(|product| product.polys()).map(Ok))?)
    }

    /// As [`Poly::cancel`], for two products of powers, neither of which is expanded.
    pub fn cancel(&self, denominator: &Self) -> Result<Fraction<'c>, Error> {
        let ring = self.unit.home().attempt(|| Self::meet(self.unit.home(), &[self, denominator])?.with_fractions())?;
        let whole = |side: &Self| {
            let Factors { unit, mut powers } = side.squarefree_with(SquarefreeAlgorithm::Auto)?;
            powers.iter_mut().try_for_each(|power| power.factor.moved_to(&ring).map(|moved| power.factor = moved))?;
            let numerator = Self { unit: unit.moved_to(&ring)?, powers };
            let denominator = Self { unit: Poly::from_integers(&ring, &[1])?, powers: Buf::new(ring.core()) };
            Ok::<_, Error>(Fraction { numerator, denominator })
        };
        whole(self)?.div(&whole(denominator)?)
    }
}

/// Square-free, pairwise coprime polynomials, of which each operand is a unit times a product of powers.
#[derive(Debug)]
pub struct Basis<'c> {
    pub(super) elements: Buf<'c, Poly<'c>>,
    units: Buf<'c, Poly<'c>>,
    /// For each element, its exponent in each operand.
    exponents: Buf<'c, Buf<'c, u64>>,
}

impl<'c> Basis<'c> {
    /// The polynomials of the basis.
    pub fn elements(&self) -> &[Poly<'c>] {
        &self.elements
    }

    /// The unit of each operand.
    pub fn units(&self) -> &[Poly<'c>] {
        &self.units
    }

    /// How often an element divides an operand, or 0 past the end of either.
    pub fn exponent(&self, operand: usize, element: usize) -> u64 {
        self.exponents.get(element).and_then(|row| row.get(operand)).copied().unwrap_or(0)
    }
}

impl<'c> Ring<'c> {
    /// The coarsest square-free, pairwise coprime basis of some polynomials of this ring. Zero has the unit 0.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::integers(&context)?;
    /// let basis = ring.basis(&[&ring.parse("x^2 - 1")?, &ring.parse("(x + 1)^2")?])?;
    /// assert_eq!((format!("{:?}", basis.elements()), basis.exponent(1, 1)), ("[x - 1, x + 1]".into(), 2));
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn basis(&self, operands: &[&Poly<'c>]) -> Result<Basis<'c>, Error> {
        on_ring!(self, polys => {
            polys.require_gcds()?;
            let (ring, split) = (self.meet(operands)?, |f: &&Poly<'c>| polys.squarefree(f.inner()?));
            let found = fraction::basis(polys, Buf::collect(self.core(), operands.iter().map(split))?)?;
            let (mut elements, mut exponents) = (Buf::new(self.core()), Buf::new(self.core()));
            for element in found.elements {
                elements.push(ring.wrap(element.poly)?)?;
                exponents.push(element.exponents)?;
            }
            Ok(Basis { elements, units: ring.wrap_all(found.units)?, exponents })
        })
    }
}

/// A polynomial plus a sum of terms, each a numerator over a power of a square-free denominator.
#[derive(Debug)]
pub struct PartialFractions<'c> {
    pub(super) poly: Poly<'c>,
    scale: Poly<'c>,
    pub(super) terms: Buf<'c, Term<'c>>,
}

impl<'c> PartialFractions<'c> {
    fn new<R: PolyRing<'c, Poly: Stored<'c>>>(ring: &Ring<'c>, polys: &R, found: Apart<'c, R::Poly>) -> Inner<Self> {
        let (scale, mut terms) = (ring.wrap(polys.one()?)?, Buf::new(ring.core()));
        for mut pole in found.poles {
            let base = ring.wrap(pole.base)?;
            while let Some(digit) = pole.digits.pop() {
                if !polys.is_zero(&digit) {
                    let power = pole.multiplicity - pole.digits.len() as u64;
                    terms.push(Term {
                        numerator: ring.wrap(digit)?,
                        denominator: base.clone(),
                        power,
                        scale: scale.clone(),
                    })?;
                }
            }
        }
        Ok(Self { poly: ring.wrap(found.poly)?, scale, terms })
    }

    /// The polynomial part, times its [`poly_scale`](Self::poly_scale).
    pub fn poly(&self) -> &Poly<'c> {
        &self.poly
    }

    /// What [`poly`](Self::poly) is divided by. It is 1 unless there are parameters, and holds only those.
    pub fn poly_scale(&self) -> &Poly<'c> {
        &self.scale
    }

    /// The same for the numerator of a term, or `None` past the end.
    pub fn scale(&self, index: usize) -> Option<&Poly<'c>> {
        self.terms.get(index).map(|term| &term.scale)
    }

    /// One of the [`terms`](Self::terms), or `None` past the end.
    pub fn term(&self, index: usize) -> Option<(&Poly<'c>, &Poly<'c>, u64)> {
        self.terms.get(index).map(|term| (&term.numerator, &term.denominator, term.power))
    }

    /// Each numerator, its denominator, which has higher degree, and the power of the denominator.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&Poly<'c>, &Poly<'c>, u64)> {
        self.terms.iter().map(|term| (&term.numerator, &term.denominator, term.power))
    }
}

/// Over Z, the results of these belong to Q.
impl<'c> Poly<'c> {
    /// The canonical square-free form of this polynomial over `denominator`.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::rationals(&context)?;
    /// let fraction = ring.parse("x^2 - 1")?.cancel(&ring.parse("2 (x + 1)^3")?)?;
    /// assert_eq!(fraction.numerator().unit().to_string(), "1/2");
    /// assert_eq!(fraction.denominator().get(0), Some((&ring.parse("x + 1")?, 2)));
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn cancel(&self, denominator: &Self) -> Result<Fraction<'c>, Error> {
        on_ring!(self.home(), polys => {
            let (ring, [n, d]) = self.beside(denominator)?;
            let ring = ring.with_fractions()?;
            polys.require_gcds()?;
            Fraction::new(&ring, polys, fraction::cancel(polys, n, d)?)
        })
    }

    /// The complete square-free partial fractions of this polynomial over `denominator`.
    pub fn apart(&self, denominator: &Self) -> Result<PartialFractions<'c>, Error> {
        on_univariate!(self.home(), polys => {
            let (ring, [n, d]) = self.beside(denominator)?;
            let ring = ring.with_fractions()?;
            polys.require_gcds()?;
            PartialFractions::new(&ring, polys, fraction::apart(polys, n, d)?)
        })
    }

    /// As [`apart`](Self::apart), over irreducible denominators in one variable, which is 0 in a ring that has no other. Any
    /// others are parameters: each numerator is then divided by a scale in those alone, to which it is coprime.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::rationals(&context)?.with_names(&["x", "a"])?;
    /// let sum = ring.parse("2")?.apart_complete(&ring.parse("x^2 - a^2")?, 0)?;
    /// assert_eq!(sum.to_string(), "(1) / ((a) * (x - a)) + (-1) / ((a) * (x + a))");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn apart_complete(&self, denominator: &Self, variable: usize) -> Result<PartialFractions<'c>, Error> {
        self.check_variable(variable)?;
        #[cfg(feature = "alloc")]
        if self.home().variables() > 1 {
            return self.home().attempt(|| {
                self.home().on_several(|several| {
                    let (ring, operands) = self.beside(denominator)?;
                    let ring = ring.with_fractions()?;
                    several.require_gcds()?;
                    let sum = fraction::apart_with_parameters(several, operands, variable)?;
                    let terms = sum.terms.try_map(|(digit, base)| {
                        let [numerator, denominator, scale] = ring.wrap_each([digit.top, base.poly, digit.scale])?;
                        Ok(Term { numerator, denominator, power: base.multiplicity, scale })
                    })?;
                    Ok(PartialFractions { poly: ring.wrap(sum.poly.top)?, scale: ring.wrap(sum.poly.scale)?, terms })
                })
            });
        }
        on_univariate!(self.home(), polys => {
            let (ring, operands) = self.beside(denominator)?;
            polys.require_gcds()?;
            PartialFractions::new(&ring.with_fractions()?, polys, fraction::apart_by(polys, operands, Irreducibles::factor)?)
        })
    }

    /// Hermite's reduction `[n1, d1, n2, d2]`: this polynomial over `denominator` is (n1 / d1)' + n2 / d2, where d2
    /// is square-free and has higher degree than n2. In characteristic p there may be none, which is an error.
    pub fn hermite(&self, denominator: &Self) -> Result<[Self; 4], Error> {
        on_univariate!(self.home(), polys => {
            let (ring, [n, d]) = self.beside(denominator)?;
            let ring = ring.with_fractions()?;
            polys.require_gcds()?;
            let fraction::Hermite { rational: [n1, d1], rest: [n2, d2] } = fraction::hermite(polys, n, d)?;
            ring.wrap_each([n1, d1, n2, d2])
        })
    }
}
