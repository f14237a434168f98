//! Terms in and out: an array of exponents, and the coefficients in any form that one variable has.

use super::exchange::MapCoefficients;
use super::{Poly, Ring};
use crate::Error;
use crate::context::Buf;
use crate::sparse::{Columnar, largest};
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
            ring.on_several(|several| {
                let (space, count) = (several.space, exponents.len() / ring.variables());
                let (mut column, denominator) =
                    on_coefficients!(ring, dense => dense.to_column(coefficients.over(ring)?))?;
                if !exponents.len().is_multiple_of(space.vars) || coefficients.length() > count {
                    let uneven = fault!(InvalidArgument, "each term needs {} exponents, one for each variable");
                    return Err(space.core.fail(uneven, [space.vars as u64, 0]));
                }
                let layout = space.layout(largest(exponents))?;
                limits::check_terms(space.core, count as u64, layout.words, 0)?;
                let mut keys = Buf::filled(space.core, count * layout.words, 0)?;
                let pairs = exponents.chunks_exact(space.vars).zip(keys.chunks_exact_mut(layout.words));
                pairs.for_each(|(exponents, key)| layout.pack(exponents, key));
                if column.len < count {
                    let places = Buf::collect(space.core, (0..column.len as u32).map(Ok))?;
                    column = space.ring.scatter(space.core, &column, &places, count)?;
                }
                ring.own_sparse(space.over(space.collect(layout, keys, column)?, &denominator)?)
            })
        })
    }

    /// The number of terms that are not zero.
    pub fn term_count(&self) -> Result<usize, Error> {
        self.home().attempt(|| self.as_sparse(self.home(), |_, a| Ok(a.len())))
    }

    /// Writes the exponents and returns the coefficients, as [`from_terms`](Self::from_terms) reads them. The terms
    /// fall in lexicographic order.
    pub fn to_terms(&self, exponents: &mut [u64]) -> Result<Self, Error> {
        self.home().attempt(|| {
            self.as_sparse(self.home(), |space, a| {
                let (needed, short) =
                    (a.len() * space.vars, fault!(BufferTooSmall, "the output array needs room for {} items"));
                let out = exponents.get_mut(..needed).ok_or_else(|| space.core.fail(short, [needed as u64, 0]))?;
                out.chunks_exact_mut(space.vars).enumerate().for_each(|(term, out)| a.layout.unpack(a.key(term), out));
                on_coefficients!(self.home(), dense => self.home().base().wrap(dense.of_column(a.column.copy(space.core)?, &a.denominator)?))
            })
        })
    }

    /// [`copy_to`](Self::copy_to), where either ring has several variables, and ours go to these places.
    pub(super) fn copy_terms_to<'d>(
        &self,
        ring: &Ring<'d>,
        places: &[usize],
        map: MapCoefficients<'c, 'd>,
    ) -> Result<Poly<'d>, Error> {
        let count = self.term_count()?;
        let zeros = |vars: usize| ring.attempt(|| Buf::filled(ring.core(), count.saturating_mul(vars), 0));
        let (mut own, mut moved) = (zeros(places.len())?, zeros(ring.variables())?);
        let coefficients = map(&self.to_terms(&mut own)?, ring.base())?;
        for (own, moved) in own.chunks_exact(places.len()).zip(moved.chunks_exact_mut(ring.variables())) {
            own.iter().zip(places).for_each(|(exponent, &place)| moved[place] += exponent);
        }
        Poly::from_terms(ring, &moved, &coefficients)
    }
}
