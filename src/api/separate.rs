//! Separated factors h1(x) - h2(y) of f1(x) - f2(y) (von zur Gathen 1990, section 4).

use super::Poly;
use super::poly::Stored;
use crate::Error;
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::ring::PolyRing;
use crate::structure::separate::{self, SeparatedFactors, separate};

/// The factor h1(x) - h2(y), or one such factor for each root c of [`where`](Self::where).
#[derive(Debug)]
pub struct Separated<'c> {
    h1: Poly<'c>,
    h2: Poly<'c>,
    conjugates: Option<[Poly<'c>; 2]>,
}

impl<'c> Separated<'c> {
    /// It is monic, with constant term 0.
    pub fn h1(&self) -> &Poly<'c> {
        &self.h1
    }

    /// For a factor outside the field, the part of h2 that is free of c.
    pub fn h2(&self) -> &Poly<'c> {
        &self.h2
    }

    /// For a factor outside the field, what c multiplies in h2.
    pub fn slope(&self) -> Option<&Poly<'c>> {
        self.conjugates.as_ref().map(|[slope, _]| slope)
    }

    /// For a factor outside the field, the polynomial whose roots are the values of c.
    pub fn r#where(&self) -> Option<&Poly<'c>> {
        self.conjugates.as_ref().map(|[_, condition]| condition)
    }
}

/// The separated factors of f1(x) - f2(y).
#[derive(Debug)]
pub struct Separation<'c> {
    pub(super) factors: Buf<'c, Separated<'c>>,
    complete: bool,
}

impl<'c> Separation<'c> {
    /// The factors, by falling degree.
    pub fn factors(&self) -> &[Separated<'c>] {
        &self.factors
    }

    /// False if a wild outer degree was passed over.
    pub fn is_complete(&self) -> bool {
        self.complete
    }
}

impl<'c> Poly<'c> {
    /// Every factor h1(x) - h2(y) of `self`(x) - `other`(y) in which h1 has lower degree than `self`.
    ///
    /// `outer` keeps to one ratio of those degrees. `closure` adds the factors over the algebraic closure. Over Z,
    /// the results belong to Q.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let square = polykern::Ring::rationals(&context)?.parse("x^2")?;
    /// assert_eq!(square.separate(&square, None, false)?.factors().len(), 2);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn separate(&self, other: &Self, outer: Option<usize>, closure: bool) -> Result<Separation<'c>, Error> {
        on_univariate!(self.home(), polys => {
            polys.require_gcds()?;
            let found = separate(polys, [self.inner()?, other.over(self.home())?], outer.map(|outer| outer as u64), closure)?;
            self.separation(other, found)
        })
    }

    pub(super) fn separation(
        &self,
        other: &Self,
        found: SeparatedFactors<'c, impl Stored<'c>>,
    ) -> Inner<Separation<'c>> {
        let (ring, second) = (self.home().with_fractions()?, other.home().with_fractions()?);
        let factors = found.factors.into_iter().map(|separate::SeparatedFactor { h1, h2, conjugates }| {
            let conjugates = conjugates
                .map(|found| Ok([second.wrap(found.slope)?, ring.base().wrap(found.condition)?]))
                .transpose()?;
            Ok(Separated { h1: ring.wrap(h1)?, h2: second.wrap(h2)?, conjugates })
        });
        Ok(Separation { factors: Buf::collect(ring.core(), factors)?, complete: found.complete })
    }
}
