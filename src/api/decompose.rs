//! Functional decomposition.

use core::ops::Deref;

use super::poly::Stored;
use super::{Natural, Poly, Ring};
use crate::Error;
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::ring::Dense;
use crate::structure::{decompose, zero_divisor};

/// A method for a complete decomposition. It changes the time, never the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DecomposeAlgorithm {
    /// The outer degrees in turn, from the least.
    #[default]
    Auto,
    /// All outer degrees side by side on the context's threads (Proposition 3.4 of von zur Gathen 1990).
    Parallel,
}

/// A decomposition f = f1(f2(..)). Every component but the first is monic, with constant term 0.
///
/// Being monic may take fractions, so the components of a polynomial over Z are over Q. Only the innermost
/// component can have several variables.
#[derive(Debug, PartialEq, Eq)]
pub struct Chain<'c> {
    pub(super) components: Buf<'c, Poly<'c>>,
    pub(super) complete: bool,
}

impl<'c> Chain<'c> {
    /// The components from the outermost. An indecomposable polynomial is its own single component.
    pub fn components(&self) -> &[Poly<'c>] {
        &self.components
    }

    /// False if a component may still have a wild decomposition, which the tame method cannot see.
    pub fn is_complete(&self) -> bool {
        self.complete
    }
}

/// The decompositions of one polynomial, which are read as a slice.
#[derive(Debug, PartialEq, Eq)]
pub struct Chains<'c>(pub(super) Buf<'c, Chain<'c>>);

impl Chains<'_> {
    /// False if there may be wild decompositions too. Each chain then says so as well.
    pub fn is_complete(&self) -> bool {
        self.0.iter().all(Chain::is_complete)
    }
}

impl<'c> Deref for Chains<'c> {
    type Target = [Chain<'c>];

    fn deref(&self) -> &[Chain<'c>] {
        &self.0
    }
}

impl<'c> Ring<'c> {
    /// Gives an outer component, just made, one variable of its own.
    fn make_outer(&self, outer: &mut Poly<'c>) -> Inner<()> {
        outer.0.unshared().into_iter().for_each(|outer| outer.home = self.plain().clone());
        #[cfg(feature = "alloc")]
        if self.variables() > 1 {
            *outer = self.base().of_sparse(outer.inner()?)?;
        }
        Ok(())
    }

    pub(super) fn wrap_components(&self, polys: Buf<'c, impl Stored<'c>>) -> Inner<Buf<'c, Poly<'c>>> {
        let mut components = self.wrap_all(polys)?;
        components.iter_mut().rev().skip(1).try_for_each(|outer| self.make_outer(outer))?;
        Ok(components)
    }

    pub(super) fn wrap_chain(&self, polys: Buf<'c, impl Stored<'c>>, complete: bool) -> Inner<Chain<'c>> {
        Ok(Chain { components: self.wrap_components(polys)?, complete })
    }
}

impl<'c> Poly<'c> {
    /// The complete decomposition whose list of degrees is lexicographically least (von zur Gathen 1990).
    pub fn decompose(&self) -> Result<Chain<'c>, Error> {
        on_ring!(self.home(), polys => {
            let ring = self.home().with_fractions()?;
            let decompose::Composition { components, complete } = decompose::complete(polys, self.inner()?)?;
            ring.wrap_chain(components, complete)
        })
    }

    /// As [`decompose`](Self::decompose), by a given method.
    pub fn decompose_with(&self, algorithm: DecomposeAlgorithm) -> Result<Chain<'c>, Error> {
        on_ring!(self.home(), polys => {
            let ring = self.home().with_fractions()?;
            let f = self.inner()?;
            let decompose::Composition { components, complete } = match algorithm {
                DecomposeAlgorithm::Auto => decompose::complete(polys, f),
                DecomposeAlgorithm::Parallel => decompose::complete_at_once(polys, f),
            }?;
            ring.wrap_chain(components, complete)
        })
    }

    /// The pair g, h with this polynomial equal to g(h), g of degree `outer`, h monic and h(0) = 0, if there is one.
    /// A degree that shares a factor with the characteristic gives [`Status::Wild`](crate::Status::Wild).
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let f = polykern::Ring::zp(&context, 101)?.parse("x^6 + 2x^4 + x^2 + 5")?;
    /// assert_eq!(format!("{:?}", f.decompose_outer(3)?), "Some([x^3 + 2*x^2 + x + 5, x^2])");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn decompose_outer(&self, outer: usize) -> Result<Option<[Self; 2]>, Error> {
        on_ring!(self.home(), polys => {
            let ring = self.home().with_fractions()?;
            let pair = decompose::with_outer(polys, self.inner()?, outer as u64)?;
            let Some(mut pair) = pair.map(|(g, h)| ring.wrap_each([g, h])).transpose()? else { return Ok(None) };
            ring.make_outer(&mut pair[0]).map(|()| Some(pair))
        })
    }

    /// Every complete decomposition, in lexicographic order of their degrees.
    pub fn decompose_all(&self) -> Result<Chains<'c>, Error> {
        on_ring!(self.home(), polys => {
            let ring = self.home().with_fractions()?;
            let decompose::Compositions { chains, complete } = decompose::all(polys, self.inner()?)?;
            let chain = |components| ring.wrap_chain(components, complete);
            Buf::collect(self.home().core(), chains.into_iter().map(chain)).map(Chains)
        })
    }

    /// The factor that the leading coefficient shares with a composite modulus, if it is not 1. This is what
    /// stops a decomposition or a division by this polynomial with [`Status::ZeroDivisor`](crate::Status).
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let f = polykern::Ring::zn(&context, 1001)?.parse("14x^4 + x")?;
    /// assert_eq!(f.decompose().unwrap_err().status(), polykern::Status::ZeroDivisor);
    /// assert_eq!(f.modulus_factor()?.unwrap().limbs(), [7]);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn modulus_factor(&self) -> Result<Option<Natural<'c>>, Error> {
        self.home().attempt(|| {
            let Some(field) = self.home().finite().ok().filter(|_| !self.home().is_field()) else { return Ok(None) };
            let Some(f) = Some(self.inner::<Dense>()?).filter(|f| !f.is_zero()) else { return Ok(None) };
            let factor = Natural { core: field.core, limbs: zero_divisor::shared_factor(field, f.lead())? };
            Ok((factor.limbs() != [1]).then_some(factor))
        })
    }
}
