//! Terms in and out: an array of exponents, and the coefficients in any form that one variable has.

use crate::Error;
use crate::api::family::OTHER_RING;
use crate::api::poly::Repr;
use crate::api::{Poly, Ring};
use crate::arith::int::Int;
use crate::context::Buf;
use crate::sparse::largest;
use crate::text::limits;

impl<'c> Poly<'c> {
    /// The sum of some terms, in any order. `exponents` holds one for each variable of the ring, for each term in
    /// turn. The coefficient of term i is coefficient i of `coefficients`, a polynomial in one variable over the
    /// same ring, so any of its constructors will do.
    ///
    /// ```
    /// # use polykern::{Poly, Ring};
    /// # let context = polykern::Context::new();
    /// let integers = Ring::integers(&context)?;
    /// let coefficients = Poly::from_integers(&integers, &[-1, 3])?;
    /// let f = Poly::from_terms(&integers.with_variables(2)?, &[0, 0, 1000000, 1], &coefficients)?;
    /// assert_eq!(f.to_string(), "3*x^1000000*y - 1");
    /// let mut exponents = [0; 4];
    /// assert_eq!(f.to_terms(&mut exponents)?, Poly::from_integers(&integers, &[3, -1])?);
    /// assert_eq!(exponents, [1000000, 1, 0, 0]);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn from_terms(ring: &Ring<'c>, exponents: &[u64], coefficients: &Self) -> Result<Self, Error> {
        ring.attempt(|| {
            let (space, count) = (ring.space(), exponents.len() / ring.variables());
            if coefficients.ring != *ring.base() {
                return Err(OTHER_RING);
            }
            if !exponents.len().is_multiple_of(space.vars) || coefficients.length() > count {
                let uneven = fault!(InvalidArgument, "each term needs {} exponents, one for each variable");
                return Err(space.core.fail(uneven, [space.vars as u64, 0]));
            }
            let layout = space.layout(largest(exponents))?;
            limits::check_terms(space.core, count as u64, layout.words, 0)?;
            let mut keys = Buf::filled(space.core, count * layout.words, 0)?;
            let pairs = exponents.chunks_exact(space.vars).zip(keys.chunks_exact_mut(layout.words));
            pairs.for_each(|(exponents, key)| layout.pack(exponents, key));
            let (column, denominator) = match (&coefficients.repr, space.field) {
                (Repr::Finite(a), Some(field)) => (space.finite_column(field.vector(a.all(), count)?), &Int::ONE),
                (Repr::Rational(a), _) => {
                    (space.integers(count, |at| a.numerator().at(at).copy(space.core))?, a.denominator())
                }
                _ => return Err(OTHER_RING),
            };
            ring.of_sparse(space.over(space.collect(layout, keys, column)?, denominator)?)
        })
    }

    /// The number of terms that are not zero.
    pub fn term_count(&self) -> Result<usize, Error> {
        self.ring.attempt(|| self.as_sparse(self.ring.space(), |a| Ok(a.len())))
    }

    /// Writes the exponents and returns the coefficients, as [`from_terms`](Self::from_terms) reads them. The terms
    /// fall in lexicographic order.
    pub fn to_terms(&self, exponents: &mut [u64]) -> Result<Self, Error> {
        let (space, base) = (self.ring.space(), self.ring.base());
        self.ring.attempt(|| {
            self.as_sparse(space, |a| {
                let (needed, short) =
                    (a.len() * space.vars, fault!(BufferTooSmall, "the output array needs room for {} items"));
                let out = exponents.get_mut(..needed).ok_or_else(|| space.core.fail(short, [needed as u64, 0]))?;
                out.chunks_exact_mut(space.vars).enumerate().for_each(|(term, out)| a.layout.unpack(a.key(term), out));
                base.of_sparse(base.space().over(base.space().of_dense(&a.column, 0)?, &a.denominator)?)
            })
        })
    }

    /// [`copy_to`](Self::copy_to), where either ring has several variables. Both must have as many.
    pub(in crate::api) fn copy_terms_to<'d>(&self, ring: &Ring<'d>) -> Result<Poly<'d>, Error> {
        let len = self.term_count()? * ring.variables();
        let mut exponents = ring.attempt(|| match ring.variables() == self.ring.variables() {
            true => Buf::filled(ring.core(), len, 0),
            false => Err(OTHER_RING),
        })?;
        let coefficients = self.to_terms(&mut exponents)?.copy_to(ring.base())?;
        Poly::from_terms(ring, &exponents, &coefficients)
    }
}
