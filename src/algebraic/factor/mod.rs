//! Irreducible factors and roots over a number field.
//!
//! A polynomial is factored modulo a prime ideal of degree one, whose arithmetic is that of the integers. The degrees there
//! often prove it irreducible. Otherwise the factors are lifted and [`recombine`]d, and an [`ideal`]'s lattice gives the
//! elements back (Lenstra 1983). Where the subsets are too many, [`norms`] take over, in polynomial time.

mod ideal;
mod norms;
mod recombine;

use super::{Algebraic, AlgebraicPoly};
use crate::arith::int::Int;
use crate::arith::modular::{Modulus, gcd};
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::rational::factor::local::{SmallPrimes, Survey, image, kernel};
use crate::ring::{Factor, Factored, PolyRing, Univariate};
use crate::structure::factor::{self, DegreePart, Irreducibles, Roots, ZERO};
use crate::structure::separate::Separable;
use recombine::{Aim, Piece};

/// Places lie above this. Small primes have cheap powers, and many are tried.
const FIRST: u64 = 1 << 7;

/// The highest order of a root of an element.
const MOST_ORDER: u64 = 1 << 20;

/// The prime ideal at which t has this residue, a simple root of the modulus.
#[derive(Clone, Copy)]
struct Place {
    prime: u64,
    root: u64,
}

/// The search for the factors of square-free polynomials.
struct Search<'c, 'k> {
    ring: Algebraic<'c, 'k>,
    /// With it, factors of degree 2 or more are neither split nor kept.
    only_linear: bool,
    supply: SmallPrimes,
    places: Buf<'c, Place>,
    found: Buf<'c, Factor<AlgebraicPoly<'c>>>,
}

impl<'c, 'k> Search<'c, 'k> {
    fn new(ring: Algebraic<'c, 'k>, only_linear: bool) -> Self {
        let (places, found) = (Buf::new(ring.core), Buf::new(ring.core));
        Self { ring, only_linear, supply: SmallPrimes::new(FIRST, 2), places, found }
    }

    /// By Chebotarev's theorem at least one prime in n has a place.
    fn place(&mut self, index: usize) -> Result<Place> {
        while self.places.len() <= index {
            let (core, prime) = (self.ring.core, self.supply.take()?);
            core.poll()?;
            let kernel = kernel(core, prime)?;
            let field = Field::new(core, &*kernel);
            let Some(modulus) = image(field, &self.ring.field.modulus)? else { continue };
            let linear = factor::linear_part(field, &modulus)?;
            if linear.is_constant() {
                continue;
            }
            let (slope, roots) = (field.derivative(&modulus)?, factor::roots(field, &linear)?);
            for root in roots.iter().map(|root| field.vector(root.poly.all(), 1)).take(2) {
                let root = root?;
                if !field.is_zero(field.evaluate(&slope, root.all())?.all()) {
                    self.places.push(Place { prime, root: field.digits(root.all())?[0] })?;
                }
            }
        }
        Ok(self.places[index])
    }

    /// None unless the image is square-free and keeps the degree.
    fn survey(&self, f: &AlgebraicPoly<'c>, Place { prime, root }: Place) -> Result<Option<Survey<'c>>> {
        let (core, modulus, kernel) = (self.ring.core, Modulus::new(prime), kernel(self.ring.core, prime)?);
        let value = |block: &[Int]| {
            block.iter().rfold(0, |sum, term| modulus.add(modulus.mul(sum, root), term.residue(&modulus)))
        };
        let values = f.terms().chunks(self.ring.field.degree()).map(|block| core.poll().map(|()| value(block)));
        let field = Field::new(core, &*kernel);
        let image = field.monic(&field.of_digits(&Buf::collect(core, values)?)?)?;
        if image.degree() as u64 != self.ring.degree(f) || !field.gcd(&image, &field.derivative(&image)?)?.is_constant()
        {
            return Ok(None);
        }
        if !self.only_linear {
            return Ok(Some(Survey { prime, parts: factor::degree_parts(field, &image)?, image }));
        }
        let linear = factor::linear_part(field, &image)?;
        let rest = field.quotient(&image, &linear)?;
        let parts = [DegreePart { poly: linear, degree: 1 }, DegreePart { degree: rest.degree(), poly: rest }];
        let parts = Buf::collect(core, parts.into_iter().filter(|part| !part.poly.is_constant()).map(Ok))?;
        Ok(Some(Survey { prime, image, parts }))
    }

    /// The place with the fewest factors, of a few, unless they strike out every possible degree.
    fn best_place(&mut self, f: &AlgebraicPoly<'c>, possible: &mut [bool]) -> Result<Option<(Place, Survey<'c>)>> {
        let (mut best, mut surveyed, n) = (None::<(Place, Survey)>, 0, self.ring.field.degree());
        // Only finitely many places are unfit.
        for index in 0.. {
            if !possible.contains(&true) {
                return Ok(None);
            }
            let count = best.as_ref().map_or(usize::MAX, |(_, survey)| survey.degrees().count());
            if surveyed >= if self.only_linear { 3 } else { (4 + n / 2).min(12) } + count.saturating_sub(16).min(12) {
                break;
            }
            let place = self.place(index)?;
            let Some(survey) = self.survey(f, place)? else {
                if index + 1 == self.places.len() && surveyed == 0 {
                    self.supply.leap();
                }
                continue;
            };
            survey.strike(self.ring.core, possible)?;
            surveyed += 1;
            if survey.degrees().count() < count {
                best = Some((place, survey));
            }
        }
        Ok(best)
    }

    fn keep(&mut self, f: AlgebraicPoly<'c>, multiplicity: u64) -> Result<()> {
        if self.only_linear && self.ring.degree(&f) > 1 {
            return Ok(());
        }
        self.found.push(Factor { poly: self.ring.monic(f)?, multiplicity })
    }

    /// Adds the factors of a square-free f, whose degrees are known to be multiples of `step`.
    fn split(&mut self, f: AlgebraicPoly<'c>, multiplicity: u64, step: usize) -> Result<()> {
        let ring = self.ring;
        let mut waiting = Buf::collect(ring.core, [Ok(f)])?;
        // Each polynomial that waits again has a lower degree.
        while let Some(f) = waiting.pop() {
            let degree = ring.degree(&f) as usize;
            let is_possible =
                |d: usize| !d.is_multiple_of(degree) && d.is_multiple_of(step) && (d == 1 || !self.only_linear);
            let mut possible = Buf::collect(ring.core, (0..=degree).map(|d| Ok(is_possible(d))))?;
            let Some((place, survey)) = self.best_place(&f, &mut possible)? else {
                self.keep(f, multiplicity)?;
                continue;
            };
            let local = recombine::Local::new(ring, &f, place, survey, &possible)?;
            let mut pieces = local.pieces(Aim::Likely)?;
            if pieces.len() == 1 {
                pieces = local.pieces(Aim::Certain)?;
            }
            let is_stuck = pieces.len() == 1;
            for Piece { poly, is_final } in pieces {
                if is_final {
                    self.keep(poly, multiplicity)?;
                } else if is_stuck {
                    ring.by_norms(poly)?.into_iter().try_for_each(|factor| self.keep(factor, multiplicity))?;
                } else {
                    waiting.push(poly)?;
                }
            }
        }
        Ok(())
    }

    fn run(mut self, f: &AlgebraicPoly<'c>) -> Result<Buf<'c, Factor<AlgebraicPoly<'c>>>> {
        let ring = self.ring;
        if ring.is_zero(f) {
            return Err(ZERO);
        } else if let Some(rational) = ring.rational(f)?.filter(|_| !self.only_linear) {
            // The field of a root of a factor holds that of the same root over Q.
            for Factor { poly, multiplicity } in ring.rationals().factor(&rational)?.factors {
                let step = poly.degree() / gcd(poly.degree() as u64, ring.field.degree() as u64) as usize;
                self.split(ring.embed(&poly)?, multiplicity, step)?;
            }
        } else if !ring.is_constant(f) {
            // A monic multiple can be n times as long.
            let whole = || Buf::collect(ring.core, [ring.copy(f).map(|poly| Factor { poly, multiplicity: 1 })]);
            for Factor { poly, multiplicity } in ring.repeated_factors(f)?.map_or_else(whole, Ok)? {
                self.split(poly, multiplicity, 1)?;
            }
        }
        Ok(self.found)
    }
}

impl<'c> Irreducibles<'c> for Algebraic<'c, '_> {
    fn factor(&self, f: &Self::Poly) -> Result<Factored<'c, Self::Poly>> {
        let mut factors = Search::new(*self, false).run(f)?;
        let rank = |factor: &Factor<Self::Poly>| (factor.multiplicity, self.degree(&factor.poly));
        factors.sort_unstable_by(|a, b| rank(a).cmp(&rank(b)).then_with(|| order(&a.poly, &b.poly)));
        Ok(Factored { unit: self.lead(f)?, factors })
    }
}

/// By denominators, and then by numerators from the highest down.
fn order(a: &AlgebraicPoly, b: &AlgebraicPoly) -> core::cmp::Ordering {
    let terms = (0..a.0.len().max(b.0.len())).rev().map(|at| a.0.numerator().at(at).cmp(b.0.numerator().at(at)));
    terms.fold(a.0.denominator().cmp(b.0.denominator()), core::cmp::Ordering::then)
}

impl<'c> Roots<'c> for Algebraic<'c, '_> {
    fn roots(&self, f: &Self::Poly) -> Result<Buf<'c, Factor<Self::Poly>>> {
        let root = |factor: Factor<_>| Ok(Factor { poly: self.neg(&self.coefficient(&factor.poly, 0)?)?, ..factor });
        let mut roots = Search::new(*self, true).run(f)?.try_map(root)?;
        roots.sort_unstable_by(|a, b| order(&a.poly, &b.poly));
        Ok(roots)
    }
}

impl<'c> Separable<'c> for Algebraic<'c, '_> {
    fn roots_of(&self, w: &Self::Poly, k: u64) -> Result<Buf<'c, Self::Poly>> {
        if k > MOST_ORDER {
            let limit = fault!(Limit, "the order of a root in a number field is past the limit of {}");
            return Err(self.core.fail(limit, [MOST_ORDER, 0]));
        }
        let roots = self.roots(&self.sub(&self.monomial(k as usize)?, w)?)?;
        Buf::collect(self.core, roots.into_iter().map(|root| Ok(root.poly)))
    }
}
