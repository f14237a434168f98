//! Operations that need the sparse form of a polynomial, which those in several variables have.

use super::dispatch::OTHER_RING;
use super::{Factors, Poly, Ring};
use crate::error::{Fault, Result as Inner};
use crate::multivariate::Several;
use crate::ring::{Gcd, PolyRing};
use crate::sparse::{Columnar, Space, Sparse};
use crate::{Error, GcdAlgorithm, SquarefreeAlgorithm};

const NO_SUCH_VARIABLE: Fault = fault!(InvalidArgument, "the ring has no variable with this index");

impl<'c> Ring<'c> {
    /// The public form of a sparse polynomial. For one variable that is dense, and at most one may occur.
    pub(super) fn of_sparse(&self, a: &Sparse) -> Inner<Poly<'c>> {
        if self.variables() > 1 {
            return Ok(self.wrap(a.copy(self.core())?));
        }
        let (core, vars) = (self.core(), a.layout.vars);
        on_coefficients!(self, dense => Ok(self.wrap(Space { core, ring: &dense.columns(), vars }.to_dense(dense, a)?)))
    }

    /// As [`of_sparse`](Self::of_sparse), with no copy.
    pub(super) fn own_sparse(&self, a: Sparse<'c>) -> Inner<Poly<'c>> {
        if self.variables() > 1 { Ok(self.wrap(a)) } else { self.of_sparse(&a) }
    }
}

impl<'c> Poly<'c> {
    /// Runs `work` on the sparse form of this polynomial in `ring`, where one variable is the first.
    pub(super) fn as_sparse<T>(
        &self,
        ring: &Ring<'c>,
        work: impl FnOnce(Space<'c, '_>, &Sparse<'c>) -> Inner<T>,
    ) -> Inner<T> {
        ring.on_several(|&Several { space, .. }| match self.inner() {
            Ok(a) => work(space, a),
            Err(_) => work(space, &on_coefficients!(ring, dense => space.of_dense(dense, self.inner()?, 0))?),
        })
    }

    /// Fails on a variable that the ring lacks.
    fn check_variable(&self, variable: usize) -> Result<(), Error> {
        self.ring.attempt(|| if variable < self.ring.variables() { Ok(()) } else { Err(NO_SUCH_VARIABLE) })
    }

    /// The derivative in the variable with this index.
    pub fn partial_derivative(&self, variable: usize) -> Result<Self, Error> {
        self.check_variable(variable)?;
        self.ring
            .attempt(|| self.as_sparse(&self.ring, |space, a| self.ring.own_sparse(space.derivative(a, variable)?)))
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
        on_ring!(&self.ring, polys => {
            let (ring, [a, b]) = self.beside(divisor)?;
            Ok(polys.try_divide(a, b)?.and_then(|quotient| ring.admit(polys, quotient).ok()))
        })
    }

    /// As [`gcd_with_cofactors`](Self::gcd_with_cofactors), by a given method. In one variable all are the same.
    pub fn gcd_with(&self, other: &Self, algorithm: GcdAlgorithm) -> Result<(Self, [Self; 2]), Error> {
        if self.ring.variables() == 1 {
            return self.gcd_with_cofactors(other);
        }
        self.ring.attempt(|| {
            let (ring, [a, b]) = self.beside(other)?;
            let Gcd { gcd, left, right } =
                ring.on_several(|several| Several { method: algorithm, ..*several }.gcd_with_content(a, b))?;
            Ok((ring.wrap(gcd), [left, right].map(|poly| ring.wrap(poly))))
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
        self.ring.attempt(|| {
            let form =
                self.ring.on_several(|several| several.squarefree_form(self.inner()?, algorithm, Some(main_variable)));
            Factors::new(&self.ring, form?)
        })
    }

    /// [`compose`](Self::compose), for an inner polynomial of a ring in several variables.
    pub(super) fn compose_several(&self, inner: &Self) -> Result<Self, Error> {
        let ring = &inner.ring;
        ring.attempt(|| {
            if self.ring != *ring && (self.ring.variables() > 1 || self.ring.base() != ring.base()) {
                return Err(OTHER_RING);
            }
            self.as_sparse(ring, |space, g| Ok(ring.wrap(space.compose(g, inner.inner()?)?)))
        })
    }
}
