//! Arithmetic against its definition, and modular algorithms against planted answers.

use super::*;
use crate::arith::int::tests::random_int;
use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core, Random};
use crate::error::Result;
use crate::{Context, Status};

/// Of exactly this degree, with coefficients of up to `bits` bits.
fn dense<'c>(core: &'c Core, random: &mut Random, degree: usize, bits: usize) -> IntPoly<'c> {
    let terms = (0..=degree).map(|power| match random_int(core, random, bits) {
        term if term.is_zero() && power == degree => Ok(Int::ONE),
        term => Ok(term),
    });
    IntPoly::new(Buf::collect(core, terms).unwrap())
}

/// A random degree up to `degree`, and a random denominator.
fn fractional<'c>(core: &'c Core, random: &mut Random, degree: u64, bits: usize) -> RatioPoly<'c> {
    let degree = random.below(degree + 1) as usize;
    let denominator = dense(core, random, 0, bits).lead().copy(core).unwrap();
    RatioPoly::new(core, dense(core, random, degree, bits), denominator).unwrap()
}

fn small<'c>(core: &'c Core, terms: &[i64]) -> RatioPoly<'c> {
    IntPoly::new(Buf::collect(core, terms.iter().map(|&term| Ok(Int::from_i64(term)))).unwrap()).into()
}

#[test]
fn products_follow_the_definition() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(1));
    for round in 0..400 {
        let [a, b] = [0; 2].map(|_| {
            let (degree, bits) = (random.below(70), [1, 8, 59, 61, 63, 64, 130, 700][random.below(8) as usize]);
            dense(core, random, degree as usize, bits)
        });
        let b = if round % 5 == 0 { &a } else { &b };
        let sums = (0..a.len() + b.len())
            .map(|k| (0..=k).try_fold(Int::ZERO, |sum, i| sum.add(core, &a.at(i).mul(core, b.at(k - i))?)));
        assert_eq!(a.mul(core, b)?, IntPoly::new(Buf::collect(core, sums)?));
    }
    assert!(small(core, &[1, 1]).pow(core, 40_000_000_000).unwrap_err().is(Status::Limit));
    assert!(small(core, &[1, 1]).pow(core, 1_000_000).unwrap_err().is(Status::Limit));
    assert_eq!(small(core, &[0, 2]).pow(core, 70)?, RatioPoly::monomial(core, Int::from_i128(1 << 70).into(), 70)?);
    Ok(())
}

#[test]
fn evaluation_respects_every_operation() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(2));
    let horner = |f: &RatioPoly, x: &Ratio| {
        (0..f.len()).rev().try_fold(Ratio::ZERO, |sum, power| {
            let term = Ratio::new(core, f.numerator().at(power).copy(core)?, f.denominator().copy(core)?)?;
            sum.mul(core, x)?.add(core, &term)
        })
    };
    for _ in 0..100 {
        let [f, g, x] = [9, 5, 0].map(|degree| fractional(core, random, degree, 10));
        let x = x.lead(core)?;
        let (at_f, at_g) = (horner(&f, &x)?, horner(&g, &x)?);
        assert_eq!(f.evaluate(core, &x)?, at_f);
        assert_eq!(horner(&f.add(core, &g)?, &x)?, at_f.add(core, &at_g)?);
        assert_eq!(horner(&f.sub(core, &g)?, &x)?, at_f.sub(core, &at_g)?);
        assert_eq!(horner(&f.mul(core, &g)?, &x)?, at_f.mul(core, &at_g)?);
        assert_eq!(horner(&f.pow(core, 3)?, &x)?, at_f.pow(core, 3)?);
        assert_eq!(horner(&f.compose(core, &g)?, &x)?, horner(&f, &at_g)?);
        let chain_rule = f.derivative(core)?.compose(core, &g)?.mul(core, &g.derivative(core)?)?;
        assert_eq!(f.compose(core, &g)?.derivative(core)?, chain_rule);
        let terms = Buf::collect(core, (0..f.len() + 2).map(|power| f.coefficient(core, power)))?;
        assert_eq!(RatioPoly::from_ratios(core, &terms)?, f);
        assert_eq!(f.sub(core, &f)?, RatioPoly::zero(core));
    }
    Ok(())
}
