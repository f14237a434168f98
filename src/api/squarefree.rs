//! Square-free decomposition and its relatives.

use super::poly::Stored;
use super::{Factors, Poly};
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::ring::PolyRing;
use crate::structure::squarefree::{self, Squarefree, of_product};
use crate::{Error, SquarefreeAlgorithm};

impl<'c> Poly<'c> {
    /// The square-free decomposition: one factor for each multiplicity, rising.
    ///
    /// Factors are monic over a finite field. Over Z and Q they are primitive, with a positive leading
    /// coefficient. A constant has no factors, and zero has the unit 0.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let factors = polykern::Ring::zp(&context, 3)?.parse("2x^4 + 2x")?.squarefree()?;
    /// assert_eq!(factors.unit().to_string(), "2");
    /// assert_eq!(format!("{:?}", factors.iter().collect::<Vec<_>>()), "[(x, 1), (x + 1, 3)]");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn squarefree(&self) -> Result<Factors<'c>, Error> {
        on_ring!(self.home(), polys => Factors::new(self.home(), polys.squarefree(self.inner()?)?))
    }

    /// As [`squarefree`](Self::squarefree), by a given method.
    pub fn squarefree_with(&self, algorithm: SquarefreeAlgorithm) -> Result<Factors<'c>, Error> {
        on_ring!(self.home(), polys => Factors::new(self.home(), polys.squarefree_by(self.inner()?, algorithm)?))
    }

    /// Whether no factor of positive degree repeats. Zero is not square-free.
    pub fn is_squarefree(&self) -> Result<bool, Error> {
        on_ring!(self.home(), polys => polys.require_gcds().and_then(|()| polys.is_squarefree(self.inner()?)))
    }

    /// The product of the factors of [`squarefree`](Self::squarefree), each taken once. It is 1 for zero, which has none.
    pub fn radical(&self) -> Result<Self, Error> {
        on_ring!(self.home(), polys => {
            let form = polys.squarefree(self.inner()?)?;
            self.home().wrap(squarefree::radical(polys, &form.factors)?)
        })
    }

    /// A polynomial whose k-th power is this one, unit included, if the ring has one.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::zp(&context, 7)?;
    /// assert_eq!(ring.parse("x^2 + 2x + 1")?.root(2)?, Some(ring.parse("x + 1")?));
    /// assert_eq!(ring.parse("3x^2")?.root(2)?, None);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn root(&self, k: u64) -> Result<Option<Self>, Error> {
        on_ring!(self.home(), polys => {
            if k == 0 {
                return Err(fault!(InvalidArgument, "the exponent of a root must be at least 1"));
            }
            polys.require_gcds()?;
            polys.root(self.inner()?, k)?.map(|root| self.home().wrap(root)).transpose()
        })
    }
}

impl<'c> Factors<'c> {
    /// The square-free decomposition of this product, found from its bases without expanding it.
    ///
    /// ```
    /// # use polykern::{Format, SquarefreeAlgorithm, Text};
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::zp(&context, 7)?;
    /// let product = Text::parse_in(&ring, "(x^2 - 1)^(10^12) (x + 1)", Format::Infix)?.product(0, &ring)?;
    /// let factors = product.squarefree_with(SquarefreeAlgorithm::Auto)?;
    /// assert_eq!(factors.get(1), Some((&ring.parse("x + 1")?, 1_000_000_000_001)));
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn squarefree_with(&self, algorithm: SquarefreeAlgorithm) -> Result<Self, Error> {
        if let Some(only) = self.sole_base()? {
            return only.squarefree_with(algorithm);
        }
        let ring = self.unit.home();
        on_ring!(ring, polys => {
            Factors::new(ring, of_product(polys, &self.all_powers()?, algorithm, true)?)
        })
    }

    /// [`Poly::is_squarefree`] of this product, without expanding it.
    pub fn is_squarefree(&self) -> Result<bool, Error> {
        if let Some(only) = self.sole_base()? {
            return only.is_squarefree();
        }
        on_ring!(self.unit.home(), polys => {
            let form = of_product(polys, &self.all_powers()?, SquarefreeAlgorithm::Auto, false)?;
            Ok(!self.is_zero() && form.factors.iter().all(|factor| factor.multiplicity == 1))
        })
    }

    /// [`Poly::radical`] of this product, without expanding it.
    pub fn radical(&self) -> Result<Poly<'c>, Error> {
        if let Some(only) = self.sole_base()? {
            return only.radical();
        }
        on_ring!(self.unit.home(), polys => {
            let powers = if self.is_zero() { Buf::new(polys.core()) } else { self.all_powers()? };
            let form = of_product(polys, &powers, SquarefreeAlgorithm::Auto, false)?;
            self.unit.home().wrap(squarefree::radical(polys, &form.factors)?)
        })
    }

    /// The powers, and the unit as one more.
    fn all_powers<P: Stored<'c>>(&self) -> Inner<Buf<'c, (&P, u64)>> {
        let powers = self.iter().chain([(&self.unit, 1)]).map(|(base, exponent)| Ok((base.inner()?, exponent)));
        Buf::collect(self.unit.home().core(), powers)
    }

    fn is_zero(&self) -> bool {
        self.polys().any(|poly| poly.degree().is_none())
    }

    /// The polynomial that is the whole product, if there is one.
    fn sole_base(&self) -> Result<Option<&Poly<'c>>, Error> {
        let [super::Power { factor: only, multiplicity: 1 }] = &*self.powers else { return Ok(None) };
        let is_one = on_ring!(only.home(), polys => Ok(polys.one()?.eq(self.unit.inner()?)));
        Ok(is_one?.then_some(only))
    }
}
