//! Square-free decomposition and roots over Q: all the work is done modulo primes, and only the factors, which
//! are small, are lifted. Their product is then proved to be the input.

use super::certify::certify;
use super::modular::{ModPrime, favours_remainders, primitive, solve, solved};
use super::{IntPoly, RatioPoly, Rationals};
use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::{Factor, Factored, Image, Outcome};
use crate::structure::root;
use crate::structure::squarefree::{self, Squarefree, SquarefreeAlgorithm};

/// A unit, and factors.
type Whole<'c> = (Int<'c>, Buf<'c, Factor<IntPoly<'c>>>);

/// The whole, from the repeated factors, where the simple one would need many more primes than they did.
fn by_division<'c>(
    core: &'c Core,
    f: &IntPoly<'c>,
    mut factors: Buf<'c, Factor<IntPoly<'c>>>,
    primes: usize,
) -> Result<Option<Whole<'c>>> {
    let sizes = factors.iter().map(|factor| (factor.poly.bits() as u64).saturating_mul(factor.multiplicity));
    if sizes.fold(128 * primes as u64, u64::saturating_add) > f.bits() as u64 {
        return Ok(None);
    }
    let mut rest = f.copy(core)?;
    for Factor { poly, multiplicity } in factors.iter() {
        let Some(quotient) = rest.divide_exact(core, &poly.pow(core, *multiplicity)?)? else { return Ok(None) };
        rest = quotient;
    }
    let (unit, poly) = rest.split_content(core)?;
    factors.insert(0, Factor { poly, multiplicity: 1 }).map(|()| Some((unit, factors)))
}

/// The whole, by Yun's gcds over Z.
fn by_gcds<'c>(core: &'c Core, f: &IntPoly<'c>) -> Result<Whole<'c>> {
    let Factored { unit, factors } =
        Rationals { core }.squarefree_by(&f.copy(core)?.into(), SquarefreeAlgorithm::Yun)?;
    let whole =
        |a: &Factor<RatioPoly>| Ok(Factor { poly: a.poly.numerator().copy(core)?, multiplicity: a.multiplicity });
    Ok((unit.numerator().lead().copy(core)?, Buf::collect(core, factors.iter().map(whole))?))
}

/// The unit and the factors of a polynomial that is not a constant, or None if a prime shows it to be square-free.
///
/// One prime that keeps the degree and finds no square proves that there is none: Yun's (1976) fail-safe test.
/// Lifted factors are square-free and coprime because their images are.
fn repeated_factors<'c>(core: &'c Core, f: &IntPoly<'c>) -> Result<Option<Whole<'c>>> {
    let solver: ModPrime = &|field, inputs| {
        let factors = squarefree::auto(field, &inputs[0])?.factors;
        // Roots can meet modulo a prime, but never part.
        let roots: usize = factors.iter().map(|factor| factor.poly.degree()).sum();
        if roots == inputs[0].degree() {
            return Ok(Outcome::Settled);
        }
        let tags = Buf::collect(field.core, factors.iter().map(|factor| Ok(factor.multiplicity)))?;
        let parts = Buf::collect(field.core, factors.into_iter().map(|factor| Ok(factor.poly)))?;
        Ok(Outcome::Solved(Image { rank: roots as i64, tags, parts }))
    };
    solve(core, [f], solver, |lift, multiplicities| {
        let roots: usize = (0..multiplicities.len()).map(|part| lift.len(part) - 1).sum();
        if favours_remainders(lift, &[f], 2 * roots - 1) {
            return by_gcds(core, f).map(Some);
        }
        let mut factors = Buf::with_capacity(core, multiplicities.len())?;
        let simple = usize::from(multiplicities[0] == 1);
        for (part, &multiplicity) in multiplicities.iter().enumerate().skip(simple) {
            let Some(poly) = primitive(core, lift, part, f.lead())? else { return Ok(None) };
            factors.push(Factor { poly, multiplicity })?;
        }
        if simple > 0 {
            let Some(poly) = primitive(core, lift, 0, f.lead())? else {
                return by_division(core, f, factors, lift.primes.len());
            };
            factors.insert(0, Factor { poly, multiplicity: 1 })?;
        }
        Ok(certify(core, f, &factors, &lift.primes)?.map(|unit| (unit, factors)))
    })
}

impl<'c> Squarefree<'c> for Rationals<'c> {
    fn squarefree(&self, f: &RatioPoly<'c>) -> Result<Factored<'c, RatioPoly<'c>>> {
        let core = self.core;
        if f.is_constant() {
            return Ok(Factored { unit: f.copy(core)?, factors: Buf::new(core) });
        }
        let (unit, factors) = match repeated_factors(core, f.numerator())? {
            Some(found) => found,
            None => {
                let (content, poly) = f.numerator().copy(core)?.split_content(core)?;
                (content, Buf::collect(core, [Ok(Factor { poly, multiplicity: 1 })])?)
            }
        };
        let unit = RatioPoly::constant(core, Ratio::new(core, unit, f.denominator().copy(core)?)?)?;
        let factors =
            factors.into_iter().map(|Factor { poly, multiplicity }| Ok(Factor { poly: poly.into(), multiplicity }));
        Ok(Factored { unit, factors: Buf::collect(core, factors)? })
    }

    fn is_squarefree(&self, f: &RatioPoly<'c>) -> Result<bool> {
        if f.is_constant() {
            return Ok(!f.is_zero());
        }
        let found = repeated_factors(self.core, f.numerator())?;
        Ok(found.is_none_or(|(_, factors)| factors.iter().all(|factor| factor.multiplicity == 1)))
    }

    /// For even k the leading coefficient is positive.
    fn root(&self, f: &RatioPoly<'c>, k: u64) -> Result<Option<RatioPoly<'c>>> {
        let core = self.core;
        if f.is_zero() || k == 1 {
            return f.copy(core).map(Some);
        }
        if !(f.degree() as u64).is_multiple_of(k) {
            return Ok(None);
        }
        let (content, f) = f.copy(core)?.split_content(core)?;
        let (Some(unit), Some(lead)) = (content.root(core, k)?, f.lead().root(core, k)?) else { return Ok(None) };
        if f.is_constant() {
            return RatioPoly::constant(core, unit).map(Some);
        }
        let solver: ModPrime = &|field, inputs| {
            let root = root::root(field, &field.monic(&inputs[0])?, k)?;
            root.map_or(Ok(Outcome::Settled), |root| solved(field.core, 0, [root]))
        };
        let root = solve(core, [&f], solver, |lift, _| {
            let Some(poly) = lift.scaled(0, &lead)?.map(IntPoly::new) else { return Ok(None) };
            let power = Factor { poly, multiplicity: k };
            let fits =
                *power.poly.lead() == lead && certify(core, &f, core::slice::from_ref(&power), &lift.primes)?.is_some();
            Ok(fits.then_some(power.poly))
        })?;
        root.map(|root| RatioPoly::from(root).scaled(core, &unit)).transpose()
    }
}
