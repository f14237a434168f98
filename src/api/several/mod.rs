//! Polynomials in several variables, which are those of a ring from [`Ring::with_variables`].

mod expand;
mod family;
mod print;
mod terms;

use super::family::OTHER_RING;
use super::poly::Repr;
use super::ring::Kind;
use super::{Factors, Poly, Ring, SquarefreeAlgorithm};
use crate::Error;
use crate::dense::Gcd;
use crate::error::{Fault, Result as Inner};
use crate::multivariate::{Method, Several};
use crate::sparse::{Space, Sparse};

pub(super) use expand::expand;

const NO_SUCH_VARIABLE: Fault = fault!(InvalidArgument, "the ring has no variable with this index");

/// A method for gcds in several variables. It changes the time, never the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GcdAlgorithm {
    /// Whichever suits the density of the operands.
    #[default]
    Auto,
    /// Dense evaluation and interpolation (Brown 1971).
    Brown,
    /// Sparse interpolation (Ben-Or and Tiwari 1988).
    Sparse,
    /// EZGCD, by Hensel lifting of one univariate image (Moses and Yun 1973).
    Ez,
}

impl<'c> Ring<'c> {
    /// The sparse polynomials with these coefficients and this many variables.
    pub(super) fn space(&self) -> Space<'c, '_> {
        Space { core: self.core(), field: self.base().finite().ok(), vars: self.variables() }
    }

    /// The public form of a sparse polynomial. For one variable that is dense, and `a` must use only its first.
    pub(super) fn of_sparse(&self, a: Sparse<'c>) -> Inner<Poly<'c>> {
        let space = Space { vars: a.layout.vars, ..self.space() };
        let repr = match self.kind() {
            Kind::Several(..) => Repr::Sparse(a),
            Kind::Finite(_) => Repr::Finite(space.to_array(&a, &space.degrees(&a)?)?.finite),
            _ => Repr::Rational(space.to_rational(&a)?),
        };
        Ok(Poly { ring: self.clone(), repr })
    }
}

impl<'c> Poly<'c> {
    /// Runs `work` on the sparse form of this polynomial in `space`, where one variable is the first.
    fn as_sparse<T>(&self, space: Space<'c, '_>, work: impl FnOnce(&Sparse<'c>) -> Inner<T>) -> Inner<T> {
        let converted = match (&self.repr, space.field) {
            (Repr::Sparse(a), _) => return work(a),
            (Repr::Rational(a), _) => space.of_rational(a, 0)?,
            (Repr::Finite(a), Some(field)) => space.of_dense(&space.finite_column(field.copy(a)?), 0)?,
            _ => return Err(OTHER_RING),
        };
        work(&converted)
    }

    /// Fails on a variable that the ring lacks.
    fn check_variable(&self, variable: usize) -> Result<(), Error> {
        self.ring.attempt(|| if variable < self.ring.variables() { Ok(()) } else { Err(NO_SUCH_VARIABLE) })
    }

    /// The derivative in the variable with this index.
    pub fn partial_derivative(&self, variable: usize) -> Result<Self, Error> {
        self.check_variable(variable)?;
        let space = self.ring.space();
        self.ring.attempt(|| self.as_sparse(space, |a| self.ring.of_sparse(space.derivative(a, variable)?)))
    }

    /// The quotient, if `divisor` divides this polynomial in its ring.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::integers(&context)?.with_variables(2)?;
    /// assert_eq!(ring.parse("x^2 - y^2")?.div_exact(&ring.parse("x + y")?)?, Some(ring.parse("x - y")?));
    /// assert_eq!(ring.parse("x^2 - y^2")?.div_exact(&ring.parse("y")?)?, None);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn div_exact(&self, divisor: &Self) -> Result<Option<Self>, Error> {
        let several = Several::new(self.ring.space());
        if self.ring.variables() == 1 && self.ring == divisor.ring {
            let ring = self.ring.with_fractions()?;
            let quotient = on_ring!(&ring, family => {
                let (quotient, rest) = super::family::Family::div_rem(family, self.within(family)?, divisor.within(family)?)?;
                Ok(crate::structure::Domain::is_zero(family, &rest).then(|| self.ring.wrap(family, quotient)))
            });
            return Ok(quotient?.filter(|quotient| quotient.check_in_ring().is_ok()));
        }
        self.ring.attempt(|| {
            let [a, b] = self.beside(divisor, &several)?;
            several.require_field()?;
            let quotient = several.space.divide(a, b)?.map(|quotient| self.ring.wrap(&several, quotient));
            Ok(quotient.filter(|quotient| quotient.check_in_ring().is_ok()))
        })
    }

    /// As [`gcd_with_cofactors`](Self::gcd_with_cofactors), by a given method. In one variable all are the same.
    pub fn gcd_with(&self, other: &Self, algorithm: GcdAlgorithm) -> Result<(Self, [Self; 2]), Error> {
        if self.ring.variables() == 1 {
            return self.gcd_with_cofactors(other);
        }
        let method = match algorithm {
            GcdAlgorithm::Auto => Method::Auto,
            GcdAlgorithm::Brown => Method::Dense,
            GcdAlgorithm::Sparse => Method::Sparse,
            GcdAlgorithm::Ez => Method::Hensel,
        };
        let several = Several { method, ..Several::new(self.ring.space()) };
        self.ring.attempt(|| {
            let [a, b] = self.beside(other, &several)?;
            let Gcd { gcd, left, right } = several.gcd_with_content(a, b)?;
            Ok((self.ring.wrap(&several, gcd), [left, right].map(|poly| self.ring.wrap(&several, poly))))
        })
    }

    /// As [`squarefree_with`](Self::squarefree_with), in the main variable with this index. The factors that lack
    /// it stay whole, in the unit.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let f = polykern::Ring::integers(&context)?.parse("(x + y)^2 (y + 1)^2")?;
    /// let factors = f.squarefree_in(0, polykern::SquarefreeAlgorithm::Auto)?;
    /// assert_eq!(format!("{} {:?}", factors.unit(), factors.get(0)), "y^2 + 2*y + 1 Some((x + y, 2))");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn squarefree_in(&self, main_variable: usize, algorithm: SquarefreeAlgorithm) -> Result<Factors<'c>, Error> {
        self.check_variable(main_variable)?;
        if self.ring.variables() == 1 {
            return self.squarefree_with(algorithm);
        }
        let several = Several::new(self.ring.space());
        self.ring.attempt(|| {
            let form =
                several.squarefree_form(self.within(&several)?, &family::plan(algorithm), Some(main_variable))?;
            Factors::new(&self.ring, &several, form)
        })
    }

    /// [`compose`](Self::compose), for an inner polynomial of a ring in several variables.
    pub(super) fn compose_several(&self, inner: &Self) -> Result<Self, Error> {
        let (ring, several) = (&inner.ring, Several::new(inner.ring.space()));
        ring.attempt(|| {
            if self.ring != *ring && self.ring != *ring.base() {
                return Err(OTHER_RING);
            }
            let (space, h) = (several.space, inner.within(&several)?);
            self.as_sparse(space, |g| {
                let mut occurring = (0..space.vars).filter(|&variable| g.degree(variable) > 0);
                let variable = occurring.next().unwrap_or(0);
                if occurring.next().is_some() {
                    return Err(fault!(Unsupported, "the outer polynomial of a composition must be in one variable"));
                }
                space.check_product(&[(h, g.degree(variable))])?;
                ring.of_sparse(space.substitute(g, variable, h)?)
            })
        })
    }
}
