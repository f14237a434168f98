//! Brown's (1971) modular gcd with cofactors, and the extended gcd over Q.

use super::modular::{ModPrime, primitive, solve, solved};
use super::{IntPoly, RatioPoly, Rationals};
use crate::arith::int::Int;
use crate::context::Core;
use crate::error::Result;
use crate::ring::{Gcd, Outcome};

/// The primitive gcd of two polynomials that are not constants, or None if it is 1.
///
/// A gcd modulo a prime never has too low a degree, so a common divisor of that degree is the gcd.
fn brown<'c>(core: &'c Core, a: &IntPoly<'c>, b: &IntPoly<'c>) -> Result<Option<Gcd<IntPoly<'c>>>> {
    let solver: ModPrime = &|field, inputs| {
        let Gcd { gcd, left, right } = field.gcd_with_cofactors(&inputs[0], &inputs[1])?;
        if gcd.len > 1 { solved(field.core, left.len, [gcd, left, right]) } else { Ok(Outcome::Settled) }
    };
    let mut leads = None;
    solve(core, [a, b], solver, |lift, _| {
        let leads = match &leads {
            Some(known) => known,
            None => leads.insert(a.lead().gcd(core, b.lead())?),
        };
        let Some(gcd) = primitive(core, lift, 0, leads)? else { return Ok(None) };
        let mut cofactor =
            |part: usize, whole: &IntPoly<'c>| match lift.divided(part, gcd.lead(), &Int::ONE)?.map(IntPoly::new) {
                Some(cofactor) if cofactor.mul(core, &gcd)? == *whole => Ok(Some(cofactor)),
                // A cofactor that is larger than the gcd needs more primes, but no more gcds.
                _ => whole.divide_exact(core, &gcd),
            };
        let Some(left) = cofactor(1, a)? else { return Ok(None) };
        Ok(cofactor(2, b)?.map(|right| Gcd { gcd, left, right }))
    })
}

/// The primitive gcd, with cofactors that keep the contents. All three are zero for two zeros.
fn primitive_gcd<'c>(core: &'c Core, a: &IntPoly<'c>, b: &IntPoly<'c>) -> Result<Gcd<IntPoly<'c>>> {
    if a.is_zero() || b.is_zero() {
        let (content, gcd) = if a.is_zero() { b } else { a }.copy(core)?.split_content(core)?;
        let (content, zero) = (IntPoly::constant(core, content)?, IntPoly::zero(core));
        let (left, right) = if a.is_zero() { (zero, content) } else { (content, zero) };
        return Ok(Gcd { gcd, left, right });
    }
    let found = match super::words::short_gcd(core, [a, b], false)? {
        Some(gcd) if !gcd.is_constant() => {
            let cofactors = a.divide_exact(core, &gcd)?.zip(b.divide_exact(core, &gcd)?);
            let (left, right) = cofactors.ok_or(fault!(Internal, "a gcd did not divide its operands"))?;
            Some(Gcd { gcd, left, right })
        }
        None if !a.is_constant() && !b.is_constant() => brown(core, a, b)?,
        _ => None,
    };
    match found {
        Some(found) => Ok(found),
        None => Ok(Gcd { gcd: IntPoly::constant(core, Int::ONE)?, left: a.copy(core)?, right: b.copy(core)? }),
    }
}

impl<'c> Rationals<'c> {
    /// The normal gcd, with its cofactors. All three are zero for two zeros.
    pub fn normal_gcd(self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<Gcd<RatioPoly<'c>>> {
        let core = self.core;
        let Gcd { gcd, left, right } = primitive_gcd(core, a.numerator(), b.numerator())?;
        let over = |cofactor, whole: &RatioPoly| RatioPoly::new(core, cofactor, whole.denominator().copy(core)?);
        Ok(Gcd { gcd: gcd.into(), left: over(left, a)?, right: over(right, b)? })
    }

    /// The gcd in Z\[x\], content included, with a positive leading coefficient.
    pub(super) fn whole_gcd(self, a: &IntPoly<'c>, b: &IntPoly<'c>) -> Result<Gcd<RatioPoly<'c>>> {
        let core = self.core;
        let Gcd { gcd, left, right } = primitive_gcd(core, a, b)?;
        let content = right.common_divisor(core, &left.content(core)?)?;
        let gcd = if content.is_one() { gcd } else { gcd.scaled(core, &content)? };
        Ok(Gcd {
            gcd: gcd.into(),
            left: left.divided(core, &content)?.into(),
            right: right.divided(core, &content)?.into(),
        })
    }

    /// The normal gcd as a combination of the operands, with multipliers of least degree.
    pub(super) fn combination(self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<[RatioPoly<'c>; 3]> {
        let core = self.core;
        let Gcd { gcd, left, right } = self.normal_gcd(a, b)?;
        let (zero, one) = (|| RatioPoly::zero(core), RatioPoly::from(IntPoly::constant(core, Int::ONE)?));
        let (s, t) = match (left.len(), right.len()) {
            (0, 0) => (zero(), zero()),
            (_, 1) => (zero(), one.divide(core, &right)?.0),
            (1, _) => (one.divide(core, &left)?.0, zero()),
            _ => self.bezout(&left, &right)?,
        };
        Ok([gcd, s, t])
    }

    /// s and t with s a + t b = 1, for coprime operands that are not constants.
    fn bezout(self, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<(RatioPoly<'c>, RatioPoly<'c>)> {
        let solver: ModPrime = &|field, inputs| {
            let row = field.extended_gcd(&inputs[0], &inputs[1])?;
            if row.remainder.len > 1 {
                return Ok(Outcome::Unfit);
            }
            solved(field.core, 0, [field.vector(row.s.all(), inputs[1].degree())?])
        };
        let core = self.core;
        let (content, primitive) = b.copy(core)?.split_content(core)?;
        let found = solve(core, [a.numerator(), &primitive], solver, |lift, _| {
            let Some((s, scale)) = lift.fraction(0)?.map(|(s, scale)| (IntPoly::new(s), scale)) else {
                return Ok(None);
            };
            let rest = IntPoly::constant(core, scale.copy(core)?)?.sub(core, &s.mul(core, a.numerator())?)?;
            Ok(rest.divide_exact(core, &primitive)?.map(|t| (s, t, scale)))
        })?;
        let (s, t, scale) = found.ok_or(fault!(Internal, "an extended gcd over Q did not end"))?;
        let t = RatioPoly::new(core, t.scaled(core, content.denominator())?, scale.mul(core, content.numerator())?)?;
        Ok((RatioPoly::new(core, s.scaled(core, a.denominator())?, scale)?, t))
    }
}
