//! Decompositions and separated factors with the wild case included. They stand apart from the tame ones, so that a
//! program which calls only those links no factoring.

use super::{Chain, Chains, Components, Poly, Separation};
use crate::Error;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result as Inner;
#[cfg(feature = "alloc")]
use crate::multivariate::Generated;
use crate::ring::PolyRing;
use crate::structure::decompose::Split;
use crate::structure::subfields::{Function, lattice, separate};

impl<'c> Poly<'c> {
    /// The finite field, if an outer degree is wild: the given one, or else any that this polynomial may have.
    fn wild_field(&self, outer: Option<usize>) -> Result<Option<Field<'c, '_>>, Error> {
        on_ring!(self.home(), polys => {
            polys.require_gcds()?;
            let multiple = polys.outer_multiple(self.inner()?);
            let degree = outer.map_or(multiple, |outer| outer as u64);
            let is_wild = multiple > 0 && multiple.is_multiple_of(degree) && !polys.is_tame(degree);
            Ok(self.home().base().finite().ok().filter(|_| is_wild))
        })
    }

    fn whole(&self, field: Field<'c, '_>) -> Inner<Function<crate::ring::Dense<'c>>> {
        Function::whole(&field, field.copy(self.inner()?)?)
    }

    #[cfg(feature = "alloc")]
    fn generated<T>(&self, field: Field<'c, '_>, work: impl FnOnce(Generated<'c, '_>) -> Inner<T>) -> Inner<T> {
        self.home().on_several(|several| work(Generated::new(several, field, self.inner()?)?))
    }

    /// A complete decomposition over a field, in which wild splits count too.
    ///
    /// It starts with the components that [`decompose`](Self::decompose) splits off. The last of those then loses its
    /// least inner component, again and again.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let f = polykern::Ring::gf2(&context)?.parse("x^4 + x")?;
    /// assert_eq!(f.decompose_wild()?.to_string(), "[x^2 + x, x^2 + x]");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn decompose_wild(&self) -> Result<Chain<'c>, Error> {
        let (ring, Some(field)) = (self.home(), self.wild_field(None)?) else { return self.decompose() };
        ring.attempt(|| {
            #[cfg(feature = "alloc")]
            if ring.variables() > 1 {
                return ring.wrap_chain(self.generated(field, |f| f.complete())?, true);
            }
            ring.wrap_chain(lattice::complete(&field, &self.whole(field)?)?.try_map(|part| Ok(part.num))?, true)
        })
    }

    /// As [`components`](Self::components), over a field, for a wild outer degree too. That may have several splits, of
    /// which this is always the same one.
    pub fn decompose_wild_outer(&self, outer: usize) -> Result<Option<Components<'c>>, Error> {
        let (ring, Some(field)) = (self.home(), self.wild_field(Some(outer))?) else { return self.components(outer) };
        ring.attempt(|| {
            let named = |pair: Buf<Self>| Components { outer: pair[0].clone(), inner: pair[1].clone() };
            #[cfg(feature = "alloc")]
            if ring.variables() > 1 {
                let pair = self.generated(field, |f| f.with_outer(outer as u64))?;
                return pair.map(|pair| ring.wrap_components(pair).map(named)).transpose();
            }
            let Some(pair) = lattice::with_outer(&field, &self.whole(field)?, outer as u64)? else { return Ok(None) };
            ring.wrap_components(Buf::collect(ring.core(), [pair.outer.num, pair.inner.num].map(Ok))?)
                .map(named)
                .map(Some)
        })
    }

    /// As [`decompose_all`](Self::decompose_all), over a field, where wild splits count too. More than 10,000 chains with
    /// a wild degree give [`Status::Limit`](crate::Status::Limit).
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let f = polykern::Ring::gf2(&context)?.parse("x^4 + x^2")?;
    /// assert_eq!(f.decompose_wild_all()?.to_string(), "[[x^2 + x, x^2], [x^2, x^2 + x]]");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn decompose_wild_all(&self) -> Result<Chains<'c>, Error> {
        let (ring, Some(field)) = (self.home(), self.wild_field(None)?) else { return self.decompose_all() };
        ring.attempt(|| {
            #[cfg(feature = "alloc")]
            if ring.variables() > 1 {
                return self.generated(field, |f| f.all())?.try_map(|chain| ring.wrap_chain(chain, true)).map(Chains);
            }
            let chains = lattice::all(&field, &self.whole(field)?)?;
            chains.try_map(|chain| ring.wrap_chain(chain.try_map(|part| Ok(part.num))?, true)).map(Chains)
        })
    }

    /// As [`separate`](Self::separate), with the wild factors over the field too. Those over its closure are not searched
    /// for, so with `closure` a wild degree leaves the result incomplete.
    pub fn separate_wild(&self, other: &Self, outer: Option<usize>, closure: bool) -> Result<Separation<'c>, Error> {
        let Ok(field) = self.home().finite() else { return self.separate(other, outer, closure) };
        self.home().attempt(|| {
            self.home().require_one_variable().and_then(|()| field.require_field())?;
            let polys = [self.inner()?, other.over(self.home())?];
            self.separation(other, separate::separate(field, polys, outer.map(|outer| outer as u64), closure)?)
        })
    }
}
