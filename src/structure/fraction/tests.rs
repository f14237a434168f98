//! The defining identities, over finite fields. The tests of Q run the same checks.

use core::fmt::Debug;

use super::*;
use crate::context::{Buf, Random};
use crate::dense::Field;
use crate::error::Result;
use crate::field::word;
use crate::ring::{Factor, PolyRing, Univariate};
use crate::structure::squarefree::Squarefree;
use crate::{Context, Status};

fn expand<'c, D: PolyRing<'c>>(d: &D, factors: &[Factor<D::Poly>]) -> Result<D::Poly> {
    factors.iter().try_fold(d.one()?, |product, factor| d.mul(&product, &d.pow(&factor.poly, factor.multiplicity)?))
}

/// Checks every operation on n / m, which are not zero. False if Hermite's reduction was refused.
pub(crate) fn check_fraction<'c, D: Univariate<'c, Poly: PartialEq + Debug> + Squarefree<'c>>(
    d: &D,
    n: &D::Poly,
    m: &D::Poly,
) -> Result<bool> {
    let find = |f: &D::Poly| d.squarefree(f);
    let is_squarefree = |f: &D::Poly| Ok(d.is_constant(&d.gcd(f, &d.derivative(f)?)?.gcd));
    let form = cancel(d, n, m)?;
    let (above, below) = (expand(d, &form.above)?, expand(d, &form.below)?);
    assert!(d.is_constant(&d.gcd(&above, &below)?.gcd));
    assert_eq!(d.mul(&d.mul(&form.unit, &above)?, m)?, d.mul(&below, n)?);
    // n m / m^2, by another way.
    let (top, bottom) = (Form::new(d, find(n)?), Form::new(d, find(m)?));
    let again = top.div(d, Form::new(d, find(&d.mul(m, m)?)?))?.mul(d, bottom)?;
    assert_eq!(again.unit, form.unit);
    for (a, b) in [(&again.above, &form.above), (&again.below, &form.below)] {
        assert!(a.iter().map(|a| (&a.poly, a.multiplicity)).eq(b.iter().map(|b| (&b.poly, b.multiplicity))));
    }

    let found = basis(d, Buf::collect(d.core(), [n, m, &below].map(find))?)?;
    assert!(found.elements.windows(2).all(|pair| *pair[0].exponents < *pair[1].exponents));
    assert!(is_squarefree(&found.elements.iter().try_fold(d.one()?, |all, element| d.mul(&all, &element.poly))?)?);
    for (index, operand) in [n, m, &below].into_iter().enumerate() {
        let mut powers = found.elements.iter().map(|element| d.pow(&element.poly, element.exponents[index]));
        assert_eq!(powers.try_fold(d.copy(&found.units[index])?, |all, power| d.mul(&all, &power?))?, *operand);
    }

    let parts = apart(d, n, m)?;
    let mut sum = d.mul(&parts.poly, m)?;
    for pole in parts.poles.iter() {
        for (digit, power) in pole.digits.iter().zip((1..=pole.multiplicity).rev()) {
            assert!(d.degree(digit) < d.degree(&pole.base) && is_squarefree(&pole.base)?);
            sum = d.add(&sum, &d.mul(digit, &d.divide_exact(m, &d.pow(&pole.base, power)?)?)?)?;
        }
    }
    assert_eq!(sum, *n);

    let ([a, b], [c, e]) = match hermite(d, n, m) {
        Ok(found) => (found.rational, found.rest),
        Err(fault) if fault.is(Status::InvalidArgument) => return Ok(false),
        Err(fault) => return Err(fault),
    };
    assert!(is_squarefree(&e)? && (d.is_zero(&c) || d.degree(&c) < d.degree(&e)));
    let (slope, square) = (d.sub(&d.mul(&d.derivative(&a)?, &b)?, &d.mul(&a, &d.derivative(&b)?)?)?, d.mul(&b, &b)?);
    let total = d.add(&d.mul(&slope, &e)?, &d.mul(&c, &square)?)?;
    assert_eq!(d.mul(&total, m)?, d.mul(&d.mul(n, &square)?, &e)?);
    assert!(apart(d, n, &d.integer(0)?).is_err_and(|fault| fault.is(Status::DivisionByZero)));
    Ok(true)
}

#[test]
fn fractions_add_up_and_only_derivatives_are_integrated() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(1));
    for p in [2, 3, 5, 65521, (1 << 61) - 1] {
        let kernel = word::kernel(core, p)?;
        let field = Field::new(core, &*kernel);
        for _ in 0..40 {
            let (mut n, mut m) = (field.one()?, field.one()?);
            for _ in 0..3 {
                let factor = field.add(&field.random(3, random)?, &field.monomial(3)?)?;
                n = field.mul(&n, &field.pow(&factor, random.below(4))?)?;
                m = field.mul(&m, &field.pow(&factor, random.below(7))?)?;
            }
            assert!(check_fraction(&field, &n, &m)? || p <= 5);
            // The derivative of n / m is never refused.
            let slope = field.sub(&field.mul(&field.derivative(&n)?, &m)?, &field.mul(&n, &field.derivative(&m)?)?)?;
            assert!(slope.is_zero() || check_fraction(&field, &slope, &field.mul(&m, &m)?)?);
        }
        if p <= 5 {
            assert!(!check_fraction(&field, &field.one()?, &field.monomial(p as usize + 1)?)?);
            assert!(!check_fraction(&field, &field.monomial(p as usize - 1)?, &field.one()?)?);
        }
    }
    Ok(())
}
