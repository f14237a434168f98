//! Composition and decomposition of rational functions.

use core::fmt;
use core::ops::Deref;

use super::lists::listed;
use super::poly::Stored;
use super::{RationalFunction, Ring};
use crate::Error;
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::ring::PolyRing;
use crate::structure::fraction::lowest::lowest;
use crate::structure::subfields::Function;
use crate::structure::subfields::lattice::{self, Functions};

/// A decomposition f = f1(f2(..)) of a rational function, which is read as a slice from the outermost component.
///
/// Every component but the first is a quotient of monic polynomials u / v, where deg u > deg v and u has no term of
/// degree deg v. Like any [`RationalFunction`] over Z and Q, it holds both times their common denominator.
#[derive(Debug, PartialEq, Eq)]
pub struct RationalChain<'c>(Buf<'c, RationalFunction<'c>>);

/// The decompositions of one rational function, which are read as a slice.
#[derive(Debug, PartialEq, Eq)]
pub struct RationalChains<'c>(Buf<'c, RationalChain<'c>>);

macro_rules! slices {
    ($($list:ident: $item:ident,)*) => {$(
        impl<'c> Deref for $list<'c> {
            type Target = [$item<'c>];

            fn deref(&self) -> &[$item<'c>] {
                &self.0
            }
        }

        impl<'a, 'c> IntoIterator for &'a $list<'c> {
            type Item = &'a $item<'c>;
            type IntoIter = core::slice::Iter<'a, $item<'c>>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl fmt::Display for $list<'_> {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                listed(out, self)
            }
        }
    )*};
}

slices! {
    RationalChain: RationalFunction,
    RationalChains: RationalChain,
}

impl<'c> Ring<'c> {
    fn wrap_function<R: PolyRing<'c, Poly: Stored<'c>>>(
        &self,
        polys: &R,
        f: &Function<R::Poly>,
    ) -> Inner<RationalFunction<'c>> {
        self.wrap_each(lowest(polys, [&f.num, &f.den])?).map(RationalFunction)
    }

    /// The outer components have a variable of their own.
    fn wrap_functions<R: PolyRing<'c, Poly: Stored<'c>>>(
        &self,
        polys: &R,
        chain: Functions<'c, R::Poly>,
    ) -> Inner<RationalChain<'c>> {
        let ring = |at: usize| if at + 1 < chain.len() { self.plain() } else { self };
        Buf::collect(self.core(), chain.iter().enumerate().map(|(at, f)| ring(at).wrap_function(polys, f)))
            .map(RationalChain)
    }
}

impl<'c> RationalFunction<'c> {
    fn home(&self) -> &Ring<'c> {
        self.numerator().home()
    }

    fn function<R: PolyRing<'c, Poly: Stored<'c>>>(&self, polys: &R) -> Inner<Function<R::Poly>> {
        Ok(Function { num: polys.copy(self.numerator().inner()?)?, den: polys.copy(self.denominator().inner()?)? })
    }

    /// This function, in which at most one variable occurs, with `inner` in its place.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::rationals(&context)?;
    /// let f = ring.parse_rational("x^2 - 2")?.compose(&ring.parse_rational("x + 1/x")?)?;
    /// assert_eq!(f, ring.parse_rational("x^2 + 1/x^2")?);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        let (ring, [num, den]) = (inner.home(), &self.0);
        #[cfg(feature = "alloc")]
        if ring.variables() > 1 {
            return ring.attempt(|| {
                num.check_outer_of(ring)?;
                if (0..self.home().variables()).filter(|&v| num.has_variable(v) || den.has_variable(v)).nth(1).is_some()
                {
                    return Err(fault!(Unsupported, "the outer function of a composition must be in one variable"));
                }
                let [num, den] = [num, den].map(|part| part.as_sparse(ring, |space, a| space.copy(a)));
                let outer = Function { num: num?, den: den? };
                ring.on_several(|polys| ring.wrap_function(polys, &outer.compose(polys, &inner.function(polys)?)?))
            });
        }
        on_univariate!(ring, polys => {
            let outer = Function { num: PolyRing::copy(polys, num.over(ring)?)?, den: PolyRing::copy(polys, den.over(ring)?)? };
            ring.wrap_function(polys, &outer.compose(polys, &inner.function(polys)?)?)
        })
    }

    /// A complete decomposition, in one variable. Wild splits count too.
    ///
    /// The function loses its inner powers of x, and then its least inner component, again and again. A polynomial gets
    /// the components of [`Poly::decompose_wild`](super::Poly::decompose_wild).
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let f = polykern::Ring::zp(&context, 101)?.parse_rational("(x^2 + 1)^3 / x^3")?;
    /// assert_eq!(f.decompose()?.to_string(), "[x^3, (x^2 + 1) / (x)]");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn decompose(&self) -> Result<RationalChain<'c>, Error> {
        on_univariate!(self.home(), polys => self.home().wrap_functions(polys, lattice::complete(polys, &self.function(polys)?)?))
    }

    /// A chain of two whose first component has degree `outer`, if there is one. There may be several, of which this is
    /// always the same one.
    pub fn decompose_outer(&self, outer: usize) -> Result<Option<RationalChain<'c>>, Error> {
        on_univariate!(self.home(), polys => {
            let Some(pair) = lattice::with_outer(polys, &self.function(polys)?, outer as u64)? else { return Ok(None) };
            self.home().wrap_functions(polys, Buf::collect(polys.core(), [pair.outer, pair.inner].map(Ok))?).map(Some)
        })
    }

    /// Every complete decomposition, in lexicographic order of their degrees. They may differ in length. More than
    /// 10,000 give [`Status::Limit`](crate::Status::Limit).
    pub fn decompose_all(&self) -> Result<RationalChains<'c>, Error> {
        on_univariate!(self.home(), polys => {
            let chains = lattice::all(polys, &self.function(polys)?)?;
            chains.try_map(|chain| self.home().wrap_functions(polys, chain)).map(RationalChains)
        })
    }
}
