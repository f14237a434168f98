//! Brown's (1971) modular gcd with cofactors, and the extended gcd over Q.

use super::int_poly::gather;
use super::modular::{ModPrime, favours_remainders, primitive, solve, solved};
use super::{IntPoly, RatioPoly, Rationals};
use crate::arith::int::Int;
use crate::context::Core;
use crate::error::Result;
use crate::ring::{Gcd, Outcome};

/// The part of an image that follows the two cofactors.
const GCD: usize = 2;

/// None unless it divides both.
fn with_cofactors<'c>(core: &'c Core, [a, b]: [&IntPoly<'c>; 2], gcd: IntPoly<'c>) -> Result<Option<Gcd<IntPoly<'c>>>> {
    let cofactors = a.divide_exact(core, &gcd)?.zip(b.divide_exact(core, &gcd)?);
    Ok(cofactors.map(|(left, right)| Gcd { gcd, left, right }))
}

/// The gcd by Collins's (1967) reduced remainders, if it has `len` coefficients. It has no more.
fn by_remainders<'c>(core: &'c Core, operands: [&IntPoly<'c>; 2], len: usize) -> Result<Option<Gcd<IntPoly<'c>>>> {
    let longer = usize::from(operands[0].len() < operands[1].len());
    let (mut a, mut b, mut divisor) = (operands[longer].copy(core)?, operands[1 - longer].copy(core)?, Int::ONE);
    while b.len() > len {
        let mut scale = Int::ONE;
        for top in (b.degree()..a.len()).rev() {
            core.poll()?;
            let below = |at: usize| (at + b.degree()).checked_sub(top).unwrap_or(b.len());
            let term = |at: usize| a.at(at).mul(core, b.lead())?.sub(core, &a.at(top).mul(core, b.at(below(at)))?);
            (a, scale) = (gather(core, (0..top).map(term))?, scale.mul(core, b.lead())?);
        }
        (b, a, divisor) = (a.divided(core, &divisor)?, b, scale);
    }
    if b.len() < len {
        return Ok(None);
    }
    with_cofactors(core, operands, b.primitive(core)?)
}

/// The primitive gcd of two polynomials that are not constants, or None if it is 1.
///
/// A gcd modulo a prime never has too low a degree, so a common divisor of that degree is the gcd.
fn brown<'c>(core: &'c Core, a: &IntPoly<'c>, b: &IntPoly<'c>) -> Result<Option<Gcd<IntPoly<'c>>>> {
    let solver: ModPrime = &|field, inputs| {
        let Gcd { gcd, left, right } = field.gcd_with_cofactors(&inputs[0], &inputs[1])?;
        if gcd.len == 1 {
            return Ok(Outcome::Settled);
        }
        solved(field.core, left.len, [field.monic(&left)?, field.monic(&right)?, gcd])
    };
    let (operands, mut leads) = ([a, b], None);
    solve(core, operands, solver, |lift, _| {
        // A power of x needs no lift, and no gcd of long leading coefficients.
        let mut found =
            lift.is_monomial(GCD).then(|| lift.scaled(GCD, &Int::ONE)).transpose()?.flatten().map(IntPoly::new);
        let mut cofactors = [None, None];
        if let Some(part) = (0..2).find(|&part| lift.len(part) == 1) {
            // This operand seems to divide the other.
            let (content, gcd) = operands[part].copy(core)?.split_content(core)?;
            (found, cofactors[part]) = (Some(gcd), Some(IntPoly::constant(core, content)?));
        }
        if found.is_none() && favours_remainders(lift, &operands, lift.len(0) + lift.len(1) - 2) {
            return by_remainders(core, operands, lift.len(GCD));
        }
        if found.is_none() {
            let leads = match &leads {
                Some(known) => known,
                None => leads.insert(a.lead().gcd(core, b.lead())?),
            };
            found = primitive(core, lift, GCD, leads)?;
            // While the gcd's leading coefficient is out of reach, a cofactor may be the smaller.
            for (part, whole) in operands.into_iter().enumerate() {
                if found.is_none()
                    && !lift.exceeds(leads)?
                    && lift.exceeds(&whole.lead().div(core, leads)?)?
                    && let Some(cofactor) = primitive(core, lift, part, whole.lead())?
                    && let Some(quotient) = whole.divide_exact(core, &cofactor)?
                {
                    let (content, gcd) = quotient.split_content(core)?;
                    (found, cofactors[part]) = (Some(gcd), Some(cofactor.scaled(core, &content)?));
                }
            }
        }
        let Some(gcd) = found else { return Ok(None) };
        for (part, whole) in operands.into_iter().enumerate() {
            if cofactors[part].is_none() {
                let lead = whole.lead().div(core, gcd.lead())?;
                let lifted = if lift.exceeds(&lead)? { lift.scaled(part, &lead)? } else { None };
                cofactors[part] = match lifted.map(IntPoly::new) {
                    Some(cofactor) if cofactor.mul(core, &gcd)? == *whole => Some(cofactor),
                    // A cofactor that is larger than the gcd needs more primes, but no more gcds.
                    _ => whole.divide_exact(core, &gcd)?,
                };
            }
            if cofactors[part].is_none() {
                return Ok(None);
            }
        }
        let [left, right] = cofactors;
        Ok(left.zip(right).map(|(left, right)| Gcd { gcd, left, right }))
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
            Some(with_cofactors(core, [a, b], gcd)?.ok_or(fault!(Internal, "a gcd did not divide its operands"))?)
        }
        None if a == b => {
            let (content, gcd) = a.copy(core)?.split_content(core)?;
            Some(Gcd {
                gcd,
                left: IntPoly::constant(core, content.copy(core)?)?,
                right: IntPoly::constant(core, content)?,
            })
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
