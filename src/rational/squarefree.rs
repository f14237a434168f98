//! Square-free decomposition and roots over Q: all the work is done modulo primes, and only the factors, which
//! are small, are lifted. Their product is then proved to be the input.

use super::certify::certify;
use super::modular::{ModPrime, primitive, solve, solved};
use super::{IntPoly, RatioPoly, Rationals};
use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::{Factor, Factored, Image, Outcome};
use crate::structure::root;
use crate::structure::squarefree::{self, Squarefree};

/// The unit and the factors of a polynomial that is not a constant, or None if it is square-free.
///
/// One prime that keeps the degree and finds no square proves that there is none: Yun's (1976) fail-safe test.
/// Lifted factors are square-free and coprime because their images are.
fn repeated_factors<'c>(core: &'c Core, f: &IntPoly<'c>) -> Result<Option<(Int<'c>, Buf<'c, Factor<IntPoly<'c>>>)>> {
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
        let mut factors = Buf::with_capacity(core, multiplicities.len())?;
        for (part, &multiplicity) in multiplicities.iter().enumerate() {
            let Some(poly) = primitive(core, lift, part, f.lead())? else { return Ok(None) };
            factors.push(Factor { poly, multiplicity })?;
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
        if f.is_constant() { Ok(!f.is_zero()) } else { Ok(repeated_factors(self.core, f.numerator())?.is_none()) }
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
