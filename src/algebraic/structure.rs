//! Square-free factors, roots and functional splits: found modulo primes, lifted, and multiplied or composed back.

use super::modular::{ModPrime, both_scalings};
use super::{Algebraic, AlgebraicPoly};
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::solved;
use crate::ring::{Factor, Factored, Image, Outcome, PolyRing, Univariate};
use crate::structure::decompose::{AnyContext, Split, Splits, side_by_side};
use crate::structure::separate::Separable;
use crate::structure::squarefree::{self, Squarefree};

impl<'c> Algebraic<'c, '_> {
    /// The monic factors of a polynomial that is not a constant, or None if it is square-free.
    ///
    /// Roots can meet modulo a prime, but never part. So factors that multiply back, and have as many roots as an image,
    /// are square-free and coprime.
    pub(super) fn repeated_factors(self, f: &AlgebraicPoly<'c>) -> Result<Option<Buf<'c, Factor<AlgebraicPoly<'c>>>>> {
        let solver: ModPrime = &|ring, inputs| {
            let factors = squarefree::auto(ring, &inputs[0])?.factors;
            let roots: usize = factors.iter().map(|factor| factor.poly.degree()).sum();
            if roots == inputs[0].degree() {
                return Ok(Outcome::Settled);
            }
            let (mut tags, mut parts) = (Buf::new(ring.core), Buf::new(ring.core));
            for Factor { poly, multiplicity } in factors {
                tags.push(multiplicity)?;
                both_scalings(ring, poly, inputs[0].lead())?.into_iter().try_for_each(|part| parts.push(part))?;
            }
            Ok(Outcome::Solved(Image { rank: roots as i64, tags, parts }))
        };
        self.solve(&[f], solver, |lift, multiplicities| {
            let mut factors = Buf::new(self.core);
            for (index, &multiplicity) in multiplicities.iter().enumerate() {
                let Some(poly) = self.lifted_multiple(lift, index)? else { return Ok(None) };
                factors.push(Factor { poly, multiplicity })?;
            }
            let factors = factors.into_iter().map(|factor| Ok(Factor { poly: self.monic(factor.poly)?, ..factor }));
            let factors = Buf::collect(self.core, factors)?;
            Ok((self.expanded(self.lead(f)?, &factors, 1)? == *f).then_some(factors))
        })
    }

    /// The unit times the factors, with their multiplicities over k.
    fn expanded(
        self,
        unit: AlgebraicPoly<'c>,
        factors: &[Factor<AlgebraicPoly<'c>>],
        k: u64,
    ) -> Result<AlgebraicPoly<'c>> {
        factors.iter().try_fold(unit, |all, factor| self.mul(&all, &self.pow(&factor.poly, factor.multiplicity / k)?))
    }
}

impl<'c> Squarefree<'c> for Algebraic<'c, '_> {
    fn squarefree(&self, f: &Self::Poly) -> Result<Factored<'c, Self::Poly>> {
        let simple = || self.monic(self.copy(f)?).map(|poly| Factor { poly, multiplicity: 1 });
        let factors = match self.is_constant(f) {
            true => Buf::new(self.core),
            false => self.repeated_factors(f)?.map_or_else(|| Buf::collect(self.core, [simple()]), Ok)?,
        };
        Ok(Factored { unit: self.lead(f)?, factors })
    }

    fn is_squarefree(&self, f: &Self::Poly) -> Result<bool> {
        if self.is_constant(f) { Ok(!self.is_zero(f)) } else { Ok(self.repeated_factors(f)?.is_none()) }
    }

    /// Its leading coefficient is the one that Q would give, if that serves.
    fn root(&self, f: &Self::Poly, k: u64) -> Result<Option<Self::Poly>> {
        if self.is_zero(f) || k == 1 {
            return self.copy(f).map(Some);
        }
        if !self.degree(f).is_multiple_of(k) {
            return Ok(None);
        }
        let Factored { unit, factors } = self.squarefree(f)?;
        if factors.iter().any(|factor| factor.multiplicity % k != 0) {
            return Ok(None);
        }
        let rational = if self.width(&unit) == 1 { self.rationals().root(&unit.0, k)? } else { None };
        let unit = rational.map_or_else(|| Ok(self.roots_of(&unit, k)?.pop()), |root| Ok(Some(AlgebraicPoly(root))))?;
        unit.map(|unit| self.expanded(unit, &factors, k)).transpose()
    }
}

impl AnyContext for AlgebraicPoly<'_> {
    type In<'w> = AlgebraicPoly<'w>;

    fn copy<'c>(core: &'c Core, a: &AlgebraicPoly) -> Result<AlgebraicPoly<'c>> {
        a.copy(core)
    }
}

impl<'c> Split<'c> for Algebraic<'c, '_> {
    fn is_tame(&self, _r: u64) -> bool {
        true
    }

    fn split_each(&self, f: &Self::Poly, degrees: &[u64]) -> Result<Splits<'c, Self::Poly>> {
        let field = self.field;
        side_by_side::<AlgebraicPoly>(self.core, degrees, &|core, r| Algebraic { core, field }.split(&f.copy(core)?, r))
    }

    /// The components need no division but by r and the leading coefficient, so they have images wherever those do.
    fn split(&self, f: &Self::Poly, r: u64) -> Result<Option<(Self::Poly, Self::Poly)>> {
        let solver: ModPrime = &|ring, inputs| {
            if !ring.is_tame(r) {
                return Ok(Outcome::Unfit);
            }
            ring.split(&inputs[0], r)?.map_or(Ok(Outcome::Settled), |(g, h)| solved(ring.core, 0, [g, h]))
        };
        self.solve(&[f], solver, |lift, _| {
            let Some(h) = self.lifted(lift, 1)? else { return Ok(None) };
            let Some(g) = self.lifted(lift, 0)? else { return Ok(None) };
            let g = self.rescaled(g, &Int::ONE, f.0.denominator())?;
            Ok((self.compose(&g, &h)? == *f).then_some((g, h)))
        })
    }
}
