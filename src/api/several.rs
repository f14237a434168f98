//! Operations that need the sparse form of a polynomial, which those in several variables have.

use super::dispatch::OTHER_RING;
use super::{Factors, Poly, Ring};
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::multivariate::Several;
use crate::ring::{Gcd, PolyRing};
use crate::sparse::{Columnar, Space, Sparse};
use crate::{Error, GcdAlgorithm, SquarefreeAlgorithm};

impl<'c> Ring<'c> {
    /// The public form of a sparse polynomial. For one variable that is dense, and at most one may occur.
    pub(super) fn of_sparse(&self, a: &Sparse) -> Inner<Poly<'c>> {
        if self.variables() > 1 {
            return self.wrap(a.copy(self.core())?);
        }
        let (core, vars) = (self.core(), a.layout.vars);
        on_coefficients!(self, dense => self.wrap(Space { core, ring: &dense.columns(), vars }.to_dense(dense, a)?))
    }

    /// As [`of_sparse`](Self::of_sparse), with no copy.
    pub(super) fn own_sparse(&self, a: Sparse<'c>) -> Inner<Poly<'c>> {
        if self.variables() > 1 { self.wrap(a) } else { self.of_sparse(&a) }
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

    /// [`substitute`](Self::substitute), for variables that have been checked.
    pub(super) fn substitute_several(&self, values: &[(usize, &Self)]) -> Result<Self, Error> {
        let (home, core) = (self.home(), self.0.core());
        home.attempt(|| {
            let others = values.iter().map(|&(_, value)| value).filter(|value| !value.is_constant_of(home));
            let ring = home.meet(&Buf::collect(core, others.chain([self]).map(Ok))?)?;
            let sparse =
                Buf::collect(core, values.iter().map(|(_, value)| value.as_sparse(home, |space, a| space.copy(a))))?;
            let pairs = Buf::collect(core, values.iter().zip(sparse.iter()).map(|(pair, value)| Ok((pair.0, value))))?;
            ring.wrap(ring.on_several(|several| several.space.substitute(self.inner()?, &pairs))?)
        })
    }

    /// As [`gcd_with_cofactors`](Self::gcd_with_cofactors), by a given method. In one variable all are the same.
    pub fn gcd_with(&self, other: &Self, algorithm: GcdAlgorithm) -> Result<(Self, [Self; 2]), Error> {
        if self.home().variables() == 1 {
            return self.gcd_with_cofactors(other);
        }
        self.home().attempt(|| {
            let (ring, [a, b]) = self.beside(other)?;
            let Gcd { gcd, left, right } =
                ring.on_several(|several| Several { method: algorithm, ..*several }.gcd_with_content(a, b))?;
            Ok((ring.wrap(gcd)?, ring.wrap_each([left, right])?))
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
        if self.home().variables() == 1 {
            return self.squarefree_with(algorithm);
        }
        self.home().attempt(|| {
            let form = self
                .home()
                .on_several(|several| several.squarefree_form(self.inner()?, algorithm, Some(main_variable)));
            Factors::new(self.home(), form?)
        })
    }

    /// An outer component belongs to the ring of the inner one, or has one variable over its coefficients.
    pub(super) fn check_outer_of(&self, ring: &Ring<'c>) -> Inner<()> {
        let fits = self.home() == ring || (self.home().variables() == 1 && self.home().base() == ring.base());
        if fits { Ok(()) } else { Err(OTHER_RING) }
    }

    /// [`compose`](Self::compose), for an inner polynomial of a ring in several variables.
    pub(super) fn compose_several(&self, inner: &Self) -> Result<Self, Error> {
        let ring = inner.home();
        ring.attempt(|| {
            self.check_outer_of(ring)?;
            self.as_sparse(ring, |space, g| ring.wrap(space.compose(g, inner.inner()?)?))
        })
    }
}
