//! Partial fractions in one variable.

use super::ZERO_DENOMINATOR;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::{Factor, Factored, Gcd, Univariate};
use crate::structure::squarefree::Squarefree;

/// The sum over i of `digits[i]` / `base`^(`multiplicity` - i). The digits have lower degree than the base,
/// which is normal and square-free. The first digit is not zero; others may be, and those past the end are.
pub(crate) struct Pole<'c, P> {
    pub base: P,
    pub multiplicity: u64,
    pub digits: Buf<'c, P>,
}

/// A polynomial plus poles, whose bases are coprime and whose multiplicities never fall.
pub(crate) struct Apart<'c, P> {
    pub poly: P,
    pub poles: Buf<'c, Pole<'c, P>>,
}

/// The partial fractions of `numerator` / `denominator`, after cancelling what the two share.
pub(crate) fn apart<'c, D: Univariate<'c> + Squarefree<'c>>(
    d: &D,
    numerator: &D::Poly,
    denominator: &D::Poly,
) -> Result<Apart<'c, D::Poly>> {
    apart_by(d, [numerator, denominator], D::squarefree)
}

/// How a denominator is split into coprime, square-free bases.
type Bases<'c, D, P> = fn(&D, &P) -> Result<Factored<'c, P>>;

/// As [`apart`], over other bases.
pub(crate) fn apart_by<'c, D: Univariate<'c>>(
    d: &D,
    [numerator, denominator]: [&D::Poly; 2],
    split: Bases<'c, D, D::Poly>,
) -> Result<Apart<'c, D::Poly>> {
    if d.is_zero(denominator) {
        return Err(ZERO_DENOMINATOR);
    }
    let Gcd { left, right: below, .. } = d.gcd(numerator, denominator)?;
    let (poly, above) = d.divide(&left, &below)?;
    let poles = split(d, &below)?.factors.into_iter().map(|Factor { poly: base, multiplicity }| {
        d.core().poll()?;
        // Modulo this power, the numerator is that of the pole times the rest of the denominator.
        let power = d.pow(&base, multiplicity)?;
        let others = d.remainder(&d.divide_exact(&below, &power)?, &power)?;
        let share = d.mul(&d.remainder(&above, &power)?, &d.inverse_modulo(&others, &power)?)?;
        Ok(Pole { digits: d.taylor(&d.remainder(&share, &power)?, &base)?, base, multiplicity })
    });
    Ok(Apart { poly, poles: Buf::collect(d.core(), poles)? })
}
