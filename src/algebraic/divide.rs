//! Division and gcds, modulo primes. Each answer is proved by a product.

use super::modular::{ModPrime, both_scalings};
use super::{Algebraic, AlgebraicPoly};
use crate::arith::int::Int;
use crate::error::{Fault, Result};
use crate::rational::solved;
use crate::ring::{Gcd, Outcome, PolyRing};

const BY_ZERO: Fault = fault!(DivisionByZero, "division by the zero polynomial");

const ENDLESS: Fault = fault!(Internal, "a division over a number field did not end");

impl<'c> Algebraic<'c, '_> {
    pub(super) fn quotient_and_remainder(
        self,
        a: &AlgebraicPoly<'c>,
        b: &AlgebraicPoly<'c>,
    ) -> Result<(AlgebraicPoly<'c>, AlgebraicPoly<'c>)> {
        if self.is_zero(b) {
            return Err(BY_ZERO);
        } else if self.is_constant(b) {
            return Ok((self.unscale(a, b)?, self.zero()));
        } else if self.degree(a) < self.degree(b) {
            return Ok((self.zero(), self.copy(a)?));
        } else if self.width(b) == 1 {
            return a.0.divide(self.core, &b.0).map(|(quotient, rest)| (AlgebraicPoly(quotient), AlgebraicPoly(rest)));
        }
        let solver: ModPrime = &|ring, inputs| solved(ring.core, 0, [ring.quotient(&inputs[0], &inputs[1])?]);
        let found = self.solve(&[a, b], solver, |lift, _| {
            let Some(quotient) = self.lifted(lift, 0)? else { return Ok(None) };
            let quotient = self.rescaled(quotient, b.0.denominator(), a.0.denominator())?;
            let rest = self.sub(a, &self.mul(&quotient, b)?)?;
            Ok((self.degree(&rest) < self.degree(b)).then_some((quotient, rest)))
        })?;
        found.ok_or(ENDLESS)
    }

    /// a / b, if there is no remainder.
    pub(super) fn exact_quotient(
        self,
        a: &AlgebraicPoly<'c>,
        b: &AlgebraicPoly<'c>,
    ) -> Result<Option<AlgebraicPoly<'c>>> {
        if self.is_constant(b) || self.degree(a) < self.degree(b) {
            return self.quotient_and_remainder(a, b).map(|(quotient, rest)| self.is_zero(&rest).then_some(quotient));
        }
        self.cofactor(a, b, false)
    }

    /// `a` over b, or over the monic multiple of b, if there is no remainder. Its degree is no lower than that of b.
    fn cofactor(
        self,
        a: &AlgebraicPoly<'c>,
        b: &AlgebraicPoly<'c>,
        of_monic: bool,
    ) -> Result<Option<AlgebraicPoly<'c>>> {
        let solver: ModPrime = &|ring, inputs| {
            let (quotient, rest) = ring.divide(&inputs[0], &inputs[1])?;
            if !rest.is_zero() {
                return Ok(Outcome::Settled);
            }
            solved(ring.core, 0, [if of_monic { ring.scale(quotient.all(), inputs[1].lead())? } else { quotient }])
        };
        let (lead, one) = (self.lead(b)?, Int::ONE);
        self.solve(&[a, b], solver, |lift, _| {
            let Some(quotient) = self.lifted(lift, 0)? else { return Ok(None) };
            let quotient =
                self.rescaled(quotient, if of_monic { &one } else { b.0.denominator() }, a.0.denominator())?;
            let scaled = (of_monic && lead != self.one()?).then(|| self.mul(a, &lead)).transpose()?;
            Ok((self.mul(&quotient, b)? == *scaled.as_ref().unwrap_or(a)).then_some(quotient))
        })
    }

    /// The monic gcd, with its cofactors. All three are zero for two zeros.
    ///
    /// A gcd modulo a prime never has too low a degree, so a common divisor of that degree is the gcd.
    pub(super) fn monic_gcd(self, a: &AlgebraicPoly<'c>, b: &AlgebraicPoly<'c>) -> Result<Gcd<AlgebraicPoly<'c>>> {
        let coprime = || Ok(Gcd { gcd: self.one()?, left: self.copy(a)?, right: self.copy(b)? });
        if self.is_zero(a) || self.is_zero(b) {
            let gcd = self.monic(self.add(a, b)?)?;
            return Ok(Gcd { gcd, left: self.lead(a)?, right: self.lead(b)? });
        } else if self.is_constant(a) || self.is_constant(b) {
            return coprime();
        }
        // The leading coefficient of either operand clears the gcd's denominators, but for a factor of the discriminant.
        let size = |f: &AlgebraicPoly<'c>| self.block(f, self.degree(f) as usize).iter().map(Int::bits).max();
        let smaller = usize::from(size(b) < size(a));
        let solver: ModPrime = &|ring, inputs| {
            ring.invert(inputs[smaller].lead())?;
            let gcd = ring.gcd(&inputs[0], &inputs[1])?;
            if gcd.len == 1 {
                return Ok(Outcome::Settled);
            }
            solved(ring.core, inputs[0].len - gcd.len, both_scalings(ring, gcd, inputs[smaller].lead())?)
        };
        let found = self.solve(&[a, b], solver, |lift, _| {
            let degree = (lift.len(0) / self.field.degree() - 1) as u64;
            let whole = [a, b].into_iter().find(|f| self.degree(f) == degree);
            let multiple = whole.map_or_else(|| self.lifted_multiple(lift, 0), |f| self.copy(f).map(Some))?;
            let Some(multiple) = multiple else { return Ok(None) };
            let cofactor = |f: &AlgebraicPoly<'c>| {
                if *f == multiple { self.lead(f).map(Some) } else { self.cofactor(f, &multiple, true) }
            };
            let Some(left) = cofactor(a)? else { return Ok(None) };
            let Some(right) = cofactor(b)? else { return Ok(None) };
            Ok(Some(Gcd { gcd: self.monic(multiple)?, left, right }))
        })?;
        found.map_or_else(coprime, Ok)
    }

    /// The monic gcd as a combination of the operands, with multipliers of least degree.
    pub(super) fn combination(self, a: &AlgebraicPoly<'c>, b: &AlgebraicPoly<'c>) -> Result<[AlgebraicPoly<'c>; 3]> {
        let Gcd { gcd, left, right } = self.monic_gcd(a, b)?;
        let is_unit = |f| self.is_constant(f) && !self.is_zero(f);
        if is_unit(&right) {
            return Ok([gcd, self.zero(), self.invert(&right)?]);
        } else if is_unit(&left) {
            return Ok([gcd, self.invert(&left)?, self.zero()]);
        } else if self.is_zero(&gcd) {
            return Ok([gcd, self.zero(), self.zero()]);
        }
        let solver: ModPrime = &|ring, inputs| {
            let row = ring.extended_gcd(&inputs[0], &inputs[1])?;
            if row.remainder.len > 1 {
                return Ok(Outcome::Unfit);
            }
            solved(
                ring.core,
                0,
                [ring.vector(row.s.all(), inputs[1].degree())?, ring.vector(row.t.all(), inputs[0].degree())?],
            )
        };
        let found = self.solve(&[&left, &right], solver, |lift, _| {
            let Some(s) = self.lifted(lift, 0)? else { return Ok(None) };
            let Some(t) = self.lifted(lift, 1)? else { return Ok(None) };
            let (s, t) = (
                self.rescaled(s, left.0.denominator(), &Int::ONE)?,
                self.rescaled(t, right.0.denominator(), &Int::ONE)?,
            );
            Ok((self.add(&self.mul(&s, &left)?, &self.mul(&t, &right)?)? == self.one()?).then_some((s, t)))
        })?;
        found.map(|(s, t)| [gcd, s, t]).ok_or(ENDLESS)
    }
}
