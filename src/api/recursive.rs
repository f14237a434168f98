//! A polynomial in a chosen variable, which is known by its index. In a ring of one variable that is 0.

use super::{Content, Poly, Polys, Ring};
use crate::Error;
use crate::context::Buf;
use crate::ring::PolyRing;
use crate::structure::recursive::Recursive;
use crate::text::limits;

impl<'c> Poly<'c> {
    /// Fails on a variable that the ring lacks.
    pub(super) fn check_variable(&self, variable: usize) -> Result<(), Error> {
        let missing = fault!(InvalidArgument, "the ring has no variable with this index");
        self.home().attempt(|| if variable < self.home().variables() { Ok(()) } else { Err(missing) })
    }

    /// The degree in one variable, or `None` for zero.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::integers(&context)?.with_names(&["x", "y"])?;
    /// let (f, y) = (ring.parse("2x^3*y + 4x*y^2 + 6x")?, ring.index_of("y")?);
    /// assert_eq!(f.degree_in(y)?, Some(2));
    /// assert_eq!(f.coefficients_in(y)?.to_string(), "[6*x, 2*x^3, 4*x]");
    /// assert_eq!(f.content_in(y)?.content.to_string(), "2*x");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn degree_in(&self, variable: usize) -> Result<Option<u64>, Error> {
        self.check_variable(variable)?;
        on_ring!(self.home(), polys => self.inner().map(|f| (!polys.is_zero(f)).then(|| polys.degree_in(f, variable))))
    }

    /// The coefficient of a power of one variable, which is a polynomial in the others.
    pub fn coefficient_in(&self, variable: usize, power: u64) -> Result<Self, Error> {
        self.check_variable(variable)?;
        on_ring!(self.home(), polys => self.home().wrap(polys.coefficient_in(self.inner()?, variable, power)?))
    }

    /// The coefficient of the highest power of one variable, and 0 for zero.
    pub fn leading_coefficient_in(&self, variable: usize) -> Result<Self, Error> {
        self.coefficient_in(variable, self.degree_in(variable)?.unwrap_or(0))
    }

    /// The coefficient of each power of one variable, from the power 0 up to the degree. Zero has none.
    pub fn coefficients_in(&self, variable: usize) -> Result<Polys<'c>, Error> {
        let (core, len) = (self.0.core(), self.degree_in(variable)?.map_or(0, |degree| degree + 1));
        self.home().attempt(|| limits::check_size(core, len.saturating_sub(1), len, usize::BITS.into()))?;
        let zero = self.coefficient_in(variable, len)?;
        on_ring!(self.home(), polys => {
            let mut all = Buf::collect(core, (0..len).map(|_| Ok(zero.clone())))?;
            for (power, coefficient) in polys.terms_in(self.inner()?, variable)? {
                all[power as usize] = self.home().wrap(coefficient)?;
            }
            Ok(Polys(all))
        })
    }

    /// The derivative in one variable.
    pub fn partial_derivative(&self, variable: usize) -> Result<Self, Error> {
        self.check_variable(variable)?;
        #[cfg(feature = "alloc")]
        if self.home().variables() > 1 {
            let ring = self.home();
            let derivative = |space: crate::sparse::Space<'c, '_>| space.derivative(self.inner()?, variable);
            return ring.attempt(|| ring.wrap(ring.on_several(|several| derivative(several.space))?));
        }
        self.derivative()
    }

    /// The content and the primitive part in one variable.
    pub fn content_in(&self, variable: usize) -> Result<Content<'c>, Error> {
        self.check_variable(variable)?;
        if self.is_zero() {
            return Ok(Content { content: self.clone(), primitive: self.clone() });
        }
        on_ring!(self.home(), polys => {
            polys.require_gcds()?;
            let (content, primitive) = polys.content_in(self.inner()?, variable)?;
            Ok(Content { content: self.home().wrap(content)?, primitive: self.home().wrap(primitive)? })
        })
    }

    /// The remainder of l^(m - n + 1) times this polynomial by `divisor`, where their degrees in the variable are m and
    /// n, and l is the divisor's leading coefficient in it. It needs no fractions. For m < n it is this polynomial.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::integers(&context)?.with_names(&["x", "y"])?;
    /// assert_eq!(ring.parse("x^2 + 1")?.pseudo_remainder(&ring.parse("x*y - 2")?, 0)?.to_string(), "y^2 + 4");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn pseudo_remainder(&self, divisor: &Self, variable: usize) -> Result<Self, Error> {
        self.check_variable(variable)?;
        on_ring!(self.home(), polys => {
            let (ring, [a, b]) = self.beside(divisor)?;
            if polys.is_zero(b) {
                return Err(fault!(DivisionByZero, "division by the zero polynomial"));
            }
            if polys.degree_in(a, variable) < polys.degree_in(b, variable) {
                return Ok(self.clone());
            }
            ring.wrap(polys.pseudo_remainder(a, b, variable)?)
        })
    }

    /// This polynomial with a value in place of each of these variables, all at once. A value is a polynomial of the
    /// same ring, or a constant with the same coefficients.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::integers(&context)?.with_names(&["x", "y"])?;
    /// let f = ring.parse("x^2 + y")?.substitute(&[(0, &ring.parse("y + 1")?), (1, &ring.parse("x")?)])?;
    /// assert_eq!(f.to_string(), "x + y^2 + 2*y + 1");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn substitute(&self, values: &[(usize, &Self)]) -> Result<Self, Error> {
        for (at, &(variable, _)) in values.iter().enumerate() {
            self.check_variable(variable)?;
            if values[..at].iter().any(|&(other, _)| other == variable) {
                return self.home().attempt(|| Err(fault!(InvalidArgument, "a variable is given two values")));
            }
        }
        #[cfg(feature = "alloc")]
        if self.home().variables() > 1 {
            return self.substitute_several(values);
        }
        let Some(&(_, value)) = values.first() else { return Ok(self.clone()) };
        let home = self.home();
        let ring =
            home.attempt(|| if value.is_constant_of(home) { Ok(home.clone()) } else { home.meet(&[self, value]) })?;
        self.compose(value)?.moved_to(&ring)
    }

    /// Whether this is a constant in one variable, with the coefficients of that ring.
    pub(super) fn is_constant_of(&self, ring: &Ring<'c>) -> bool {
        self.home().variables() == 1 && self.home().base() == ring.base() && self.length() <= 1
    }
}
