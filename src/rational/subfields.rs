//! The components of a rational function over Q. Primes settle what they can, before anything is factored over Q.

use super::modular::{primitive, solve, solved};
use super::{RatioPoly, Rationals};
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Outcome, Univariate};
use crate::structure::subfields::{Function, Pairs, Subfields, Wanted, at_integers};

impl<'c> Subfields<'c> for Rationals<'c> {
    fn search(&self, f: &Function<RatioPoly<'c>>, wanted: Wanted) -> Result<Pairs<'c, RatioPoly<'c>>> {
        let parts = [f.num.numerator(), f.den.numerator()];
        match solve(self.core, parts, &|field, parts| image_splits(field, parts, wanted), |_, _| Ok(Some(())))? {
            Some(()) => at_integers(self, f, wanted),
            None => Ok(Buf::new(self.core)),
        }
    }

    fn poles(&self, parts @ [.., den]: [&RatioPoly<'c>; 3]) -> Result<Option<RatioPoly<'c>>> {
        solve(self.core, parts.map(RatioPoly::numerator), &image_poles, |lift, _| {
            checked_poles(self, parts, primitive(self.core, lift, 0, den.numerator().lead())?.map(RatioPoly::from))
        })
    }
}

/// Where a function keeps its degree modulo a prime, so do its components, in suitable coordinates. So an image with no
/// wanted split settles that there is none.
pub(crate) fn image_splits<'w>(field: Field<'w, '_>, parts: &[Dense<'w>], wanted: Wanted) -> Result<Outcome<'w>> {
    let image = Function { num: field.copy(&parts[0])?, den: field.copy(&parts[1])? };
    if !field.gcd(&image.num, &image.den)?.is_constant() {
        return Ok(Outcome::Unfit);
    }
    if field.search(&image, Wanted { only_least: true, ..wanted })?.is_empty() {
        return Ok(Outcome::Settled);
    }
    solved(field.core, 0, [field.one()?])
}

/// [`Subfields::poles`] modulo a prime. The inverse that it takes is as long as a resultant, so only the answer is lifted.
pub(crate) fn image_poles<'w>(field: Field<'w, '_>, parts: &[Dense<'w>]) -> Result<Outcome<'w>> {
    if !field.gcd(&parts[0], &field.mul(&parts[1], &parts[2])?)?.is_constant() {
        return Ok(Outcome::Unfit);
    }
    let Some(v) = field.poles([&parts[0], &parts[1], &parts[2]])? else { return Ok(Outcome::Settled) };
    solved(field.core, v.len, [field.monic(&v)?])
}

/// The candidate, if it is the answer of [`Subfields::poles`].
pub(crate) fn checked_poles<'c, R: Univariate<'c, Poly: Eq>>(
    r: &R,
    [block, cofactor, den]: [&R::Poly; 3],
    candidate: Option<R::Poly>,
) -> Result<Option<R::Poly>> {
    let Some(rest) = candidate.as_ref().map(|v| r.try_divide(den, v)).transpose()?.flatten() else { return Ok(None) };
    let (a, b) = (r.remainder(cofactor, block)?, r.remainder(&rest, block)?);
    let is_proportional = r.mul(&a, &r.lead(&b)?)? == r.mul(&b, &r.lead(&a)?)?;
    Ok(candidate.filter(|_| is_proportional))
}
