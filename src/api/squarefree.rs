//! Square-free decomposition and its relatives.

use super::arithmetic::checked_power;
use super::family::Family;
use super::{Factors, Poly};
use crate::Error;
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::structure::squarefree::{self, passes};
use crate::structure::{self, Domain};

/// A method of square-free decomposition, from Yun (1976). It changes the time, never the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SquarefreeAlgorithm {
    /// The fastest for the ring.
    #[default]
    Auto,
    /// Algorithm (c).
    Yun,
    /// Algorithm (b).
    Musser,
    /// Algorithm (a).
    TobeyHorowitz,
    /// Algorithm (d), which lifts the factors of one univariate image. In one variable it is (b).
    EzMusser,
    /// Algorithm (e), likewise. In one variable it is (c).
    EzYun,
}

impl SquarefreeAlgorithm {
    pub(super) fn run<'c, F: Family<'c>>(self, family: &F, f: &F::Poly) -> Inner<structure::Factors<'c, F::Poly>> {
        let pass = match self {
            Self::Auto => return family.squarefree(f),
            Self::Yun | Self::EzYun => passes::yun,
            Self::Musser | Self::EzMusser => passes::musser,
            Self::TobeyHorowitz => passes::tobey_horowitz,
        };
        family.require_gcds()?;
        squarefree::decompose(family, f, pass)
    }
}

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
        on_any_ring!(&self.ring, family => Factors::new(&self.ring, family, family.squarefree(self.within(family)?)?))
    }

    /// As [`squarefree`](Self::squarefree), by a given method.
    pub fn squarefree_with(&self, algorithm: SquarefreeAlgorithm) -> Result<Factors<'c>, Error> {
        on_any_ring!(&self.ring, family => Factors::new(&self.ring, family, family.squarefree_by(self.within(family)?, algorithm)?))
    }

    /// Whether no factor of positive degree repeats. Zero is not square-free.
    pub fn is_squarefree(&self) -> Result<bool, Error> {
        on_any_ring!(&self.ring, family => family.require_gcds().and_then(|()| family.is_squarefree(self.within(family)?)))
    }

    /// The product of the factors of [`squarefree`](Self::squarefree), each taken once. It is 1 for zero, which has none.
    pub fn radical(&self) -> Result<Self, Error> {
        on_any_ring!(&self.ring, family => {
            let form = family.squarefree(self.within(family)?)?;
            Ok(self.ring.wrap(family, squarefree::radical(family, &form.factors)?))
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
        on_any_ring!(&self.ring, family => {
            if k == 0 {
                return Err(fault!(InvalidArgument, "the exponent of a root must be at least 1"));
            }
            family.require_gcds()?;
            Ok(family.root(self.within(family)?, k)?.map(|root| self.ring.wrap(family, root)))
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
        let ring = &self.unit.ring;
        on_any_ring!(ring, family => {
            let mut form = of_product(family, &self.powers, algorithm, true)?;
            form.unit = Domain::mul(family, &form.unit, self.unit.within(family)?)?;
            if Domain::is_zero(family, &form.unit) {
                form.factors.truncate(0);
            }
            Factors::new(ring, family, form)
        })
    }

    /// [`Poly::is_squarefree`] of this product, without expanding it.
    pub fn is_squarefree(&self) -> Result<bool, Error> {
        if let Some(only) = self.sole_base()? {
            return only.is_squarefree();
        }
        on_any_ring!(&self.unit.ring, family => {
            let form = of_product(family, &self.powers, SquarefreeAlgorithm::Auto, false)?;
            Ok(!self.is_zero() && form.factors.iter().all(|factor| factor.multiplicity == 1))
        })
    }

    /// [`Poly::radical`] of this product, without expanding it.
    pub fn radical(&self) -> Result<Poly<'c>, Error> {
        if let Some(only) = self.sole_base()? {
            return only.radical();
        }
        on_any_ring!(&self.unit.ring, family => {
            let powers = if self.is_zero() { &[] } else { &*self.powers };
            let form = of_product(family, powers, SquarefreeAlgorithm::Auto, false)?;
            Ok(self.unit.ring.wrap(family, squarefree::radical(family, &form.factors)?))
        })
    }

    fn is_zero(&self) -> bool {
        self.iter().map(|(base, _)| base).chain([&self.unit]).any(|poly| poly.degree().is_none())
    }

    /// The polynomial that is the whole product, if there is one.
    fn sole_base(&self) -> Result<Option<&Poly<'c>>, Error> {
        let [(only, 1)] = &*self.powers else { return Ok(None) };
        let is_one = on_any_ring!(&only.ring, family => Ok(*self.unit.within(family)? == Domain::one(family)?));
        Ok(is_one?.then_some(only))
    }
}

/// The square-free form of a product, merged by halves so that many small bases take nearly linear time.
/// The unit is 1 unless it is asked for, since its power may be past a limit.
fn of_product<'c, F: Family<'c>>(
    family: &F,
    powers: &[(Poly<'c>, u64)],
    algorithm: SquarefreeAlgorithm,
    with_unit: bool,
) -> Inner<structure::Factors<'c, F::Poly>> {
    family.require_gcds()?;
    family.core().poll()?;
    let mut form = structure::Factors { unit: family.one()?, factors: Buf::new(family.core()) };
    let (more, weight) = match powers {
        [] => return Ok(form),
        [(base, exponent)] => (family.squarefree_by(base.within(family)?, algorithm)?, *exponent),
        _ => {
            let (low, high) = powers.split_at(powers.len() / 2);
            form = of_product(family, low, algorithm, with_unit)?;
            (of_product(family, high, algorithm, with_unit)?, 1)
        }
    };
    if with_unit {
        form.unit = family.mul(&form.unit, &checked_power(family, &more.unit, weight)?)?;
    }
    squarefree::merge(family, &mut form.factors, more.factors, weight)?;
    Ok(form)
}
