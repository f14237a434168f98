//! Arithmetic against its definition, and modular algorithms against planted answers.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::vec::Vec;

use super::{IntPoly, RatioPoly, Rationals};
use crate::arith::int::tests::random_int;
use crate::arith::int::{Int, Primes, Ratio};
use crate::context::{Buf, Core, Random};
use crate::error::Result;
use crate::ring::{Factored, PolyRing, Univariate};
use crate::structure::decompose;
use crate::structure::fraction::tests::check_fraction;
use crate::structure::separate::separate;
use crate::structure::squarefree::{self as generic, Squarefree, passes};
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
fn products_of_words_are_right_with_each_count_of_primes() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(2));
    // The extremes of each width, with one sign, with the other, and with both.
    for (bits, signs) in (1..=63).flat_map(|bits| (0..3).map(move |signs| (bits, signs))) {
        let len = [63, 64, 127][random.below(3) as usize];
        let mut draw = |side: u64, bits: u64| {
            let term = |_| if [0, side, random.below(2)][signs] == 0 { 1 } else { -1 } * (i64::MAX >> (63 - bits));
            IntPoly::new(Buf::collect(core, (0..len).map(term).map(|term| Ok(Int::from_i64(term)))).unwrap())
        };
        let (a, b) = (draw(0, bits), draw(1, (bits - signs as u64 % 2).max(1)));
        for b in [&a, &b] {
            let sums = (0..2 * len)
                .map(|k| (0..=k).try_fold(Int::ZERO, |sum, i| sum.add(core, &a.at(i).mul(core, b.at(k - i))?)));
            assert_eq!(a.mul(core, b)?, IntPoly::new(Buf::collect(core, sums)?), "{bits} bits");
        }
    }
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
        let [f, g, point] = [9, 5, 0].map(|degree| fractional(core, random, degree, 10));
        let x = point.lead(core)?;
        let (at_f, at_g) = (horner(&f, &x)?, horner(&g, &x)?);
        assert_eq!(f.compose(core, &point)?.lead(core)?, at_f);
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

/// Normal, and irreducible by Eisenstein's criterion at 2. Those of different degrees are therefore coprime.
fn irreducible<'c>(core: &'c Core, random: &mut Random, degree: usize, bits: usize) -> Result<RatioPoly<'c>> {
    let terms = (0..=degree).map(|power| {
        let offset = if power == degree { 1 } else { 2 * u64::from(power == 0) };
        random_int(core, random, bits).shifted_up(core, 2)?.add(core, &Int::from_u64(offset))
    });
    Ok(IntPoly::new(Buf::collect(core, terms)?).primitive(core)?.into())
}

/// The product of the first primes that the algorithms will try.
fn first_primes(core: &Core, count: usize) -> Result<RatioPoly<'_>> {
    let mut supply = Primes::new();
    let product =
        (0..count).try_fold(Int::ONE, |product, _| product.mul(core, &Int::from_u64(supply.take()?.into())))?;
    RatioPoly::constant(core, product.into())
}

fn assert_every_algorithm_finds<'c>(
    q: Rationals<'c>,
    unit: &RatioPoly<'c>,
    planted: &[(RatioPoly<'c>, u64)],
) -> Result<()> {
    let f = planted.iter().try_fold(q.copy(unit)?, |f, (poly, power)| q.mul(&f, &q.pow(poly, *power)?))?;
    let check = |form: Factored<'c, RatioPoly<'c>>| {
        let found: Vec<_> = form.factors.into_iter().map(|factor| (factor.poly, factor.multiplicity)).collect();
        assert_eq!((&form.unit, &*found), (unit, planted));
    };
    check(q.squarefree(&f)?);
    for pass in [passes::yun, passes::musser, passes::tobey_horowitz] {
        check(generic::decompose(&q, &f, pass)?);
    }
    assert_eq!(q.is_squarefree(&f)?, planted.iter().all(|(_, power)| *power == 1));
    assert_eq!(
        crate::structure::squarefree::radical(&q, &q.squarefree(&f)?.factors)?,
        planted.iter().try_fold(q.one()?, |product, (poly, _)| q.mul(&product, poly))?
    );
    Ok(())
}

#[test]
fn planted_square_free_forms_are_found() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(3));
    let q = Rationals::new(core)?;
    for round in 0..80 {
        let (mut planted, mut degree, mut power) = (Vec::new(), 0, 0);
        for _ in 0..round % 4 {
            degree += 1 + random.below(if round % 9 == 0 { 30 } else { 3 }) as usize;
            power += 1 + random.below(2);
            let bits = [1, 8, 30, 64, 200][random.below(5) as usize];
            planted.push((irreducible(core, random, degree, bits)?, power));
        }
        assert_every_algorithm_finds(q, &fractional(core, random, 0, 70), &planted)?;
    }
    assert!(!q.is_squarefree(&RatioPoly::zero(core))? && q.squarefree(&RatioPoly::zero(core))?.unit.is_zero());
    Ok(())
}

#[test]
fn hundreds_of_unlucky_primes_change_no_answer() -> Result<()> {
    let core = &Context::new().core;
    let (q, u, x) = (Rationals::new(core)?, first_primes(core, 300)?, small(core, &[0, 1]));
    let (near, steep) = (q.sub(&x, &u)?, q.add(&q.mul(&u, &x)?, &q.one()?)?);
    let one = q.one()?;
    assert_every_algorithm_finds(q, &one, &[(q.mul(&x, &near)?, 1)])?;
    assert_every_algorithm_finds(q, &one, &[(q.mul(&x, &near)?, 1), (small(core, &[1, 1]), 2)])?;
    assert_every_algorithm_finds(q, &one, &[(q.copy(&x)?, 2), (q.copy(&near)?, 3)])?;
    assert_every_algorithm_finds(q, &u, &[(small(core, &[-3, 1]), 1), (steep, 2)])?;
    let common = small(core, &[2, 1]);
    assert_eq!(q.gcd(&q.mul(&common, &near)?, &q.mul(&common, &x)?)?.gcd, common);
    assert_eq!(q.mul(&q.extended_gcd(&x, &near)?[1], &u)?, one);
    // Modulo each of those primes, this is a cube, a composition and a multiple.
    let base = small(core, &[1, 5, 3]);
    let almost = q.add(&q.pow(&base, 3)?, &q.mul(&u, &x)?)?;
    assert_eq!(q.root(&almost, 3)?, None);
    assert_eq!(decompose::complete(&q, &almost)?.components.len(), 1);
    let almost = q.add(&q.pow(&base, 40)?, &u)?;
    assert_eq!(almost.numerator().divide_exact(core, base.numerator())?, None);
    Ok(())
}

#[test]
fn gcds_have_their_normal_form_cofactors_and_combination() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(4));
    let q = Rationals::new(core)?;
    for round in 0..60 {
        let [a, b, c] = [1, 2, 3].map(|residue| {
            let degree = residue + 3 * random.below(if round % 10 == 0 { 12 } else { 2 }) as usize;
            let bits = [2, 20, 100][random.below(3) as usize];
            irreducible(core, random, degree, bits).unwrap()
        });
        let times = |a: &_, n: i64| q.mul(a, &small(core, &[n])).unwrap();
        let (f, g) = (times(&q.mul(&a, &c)?, -12), times(&q.mul(&b, &c)?, 18));
        let found = q.gcd_with_content(&f, &g)?;
        assert_eq!([found.gcd, found.left, found.right], [times(&c, 6), times(&a, -2), times(&b, 3)]);
        assert_eq!(q.lcm(&f, &g)?, times(&q.mul(&a, &g)?, 2));
        let f = q.divide_exact(&f, &small(core, &[1 << 20]))?;
        let [gcd, s, t] = q.extended_gcd(&f, &g)?;
        assert!(gcd == c && s.degree() < b.degree() && t.degree() < a.degree());
        assert_eq!(q.add(&q.mul(&s, &f)?, &q.mul(&t, &g)?)?, c);
    }
    let (zero, f) = (RatioPoly::zero(core), small(core, &[4, -6]));
    assert_eq!(q.gcd_with_content(&zero, &f)?.gcd, small(core, &[-4, 6]));
    assert_eq!(q.mul(&q.extended_gcd(&f, &zero)?[1], &f)?, small(core, &[-2, 3]));
    assert!(q.gcd_with_content(&zero, &zero)?.gcd.is_zero() && q.lcm(&zero, &f)?.is_zero());
    Ok(())
}

#[test]
fn long_coefficients_with_short_cofactors_give_their_gcd_and_factors() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(21));
    let q = Rationals { core };
    for round in 0..60 {
        let [a, b, c] = [1 + round % 3, 1 + round % 4, 1 + round % 5]
            .map(|degree| irreducible(core, random, degree, 900 + 40 * round));
        // In x^2, each remainder drops two degrees.
        let inner = if round % 2 == 0 { small(core, &[0, 1]) } else { small(core, &[0, 0, 1]) };
        let [a, b, c] = [a?.compose(core, &inner)?, b?.compose(core, &inner)?, c?.compose(core, &inner)?];
        let found = q.gcd(&q.mul(&a, &c)?, &q.mul(&b, &c)?)?;
        assert!(found.gcd == c && found.left == a && found.right == b);
        let Factored { unit, factors } = q.squarefree(&q.mul(&a.pow(core, 3)?, &b)?.negated())?;
        let found: Vec<_> = factors.iter().map(|factor| (&factor.poly, factor.multiplicity)).collect();
        assert!(unit == small(core, &[-1]) && found == [(&b, 1), (&a, 3)]);
    }
    Ok(())
}

#[test]
fn division_and_expansion_recover_their_parts() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(5));
    let q = Rationals::new(core)?;
    for round in 0..60 {
        let [a, b] = [0; 2].map(|_| fractional(core, random, if round % 2 == 0 { 60 } else { 6 }, 20));
        let (quotient, rest) = a.divide(core, &b)?;
        assert!(rest.len() < b.len() && q.add(&q.mul(&quotient, &b)?, &rest)? == a);
        let (a, b) = (a.numerator(), b.numerator());
        let product = a.mul(core, b)?;
        assert_eq!(product.divide_exact(core, b)?.as_ref(), Some(a));
        let double = b.scaled(core, &a.content(core)?.shifted_up(core, 1)?)?;
        assert_eq!(product.divide_exact(core, &double)?, None);
        let (f, h) = (fractional(core, random, 25, 8), RatioPoly::from(dense(core, random, 1 + round % 4, 5)));
        let digits = f.taylor(core, &h)?;
        assert!(digits.iter().all(|digit| digit.len() < h.len()));
        assert_eq!(digits.iter().try_rfold(RatioPoly::zero(core), |sum, digit| q.add(&q.mul(&sum, &h)?, digit))?, f);
    }
    assert!(q.one()?.divide(core, &RatioPoly::zero(core)).unwrap_err().is(Status::DivisionByZero));
    Ok(())
}

#[test]
fn planted_roots_and_components_are_found() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(6));
    let (q, x) = (Rationals::new(core)?, small(core, &[0, 1]));
    for round in 0..40 {
        let (bits, k) = ([3, 40, 150][round % 3], 2 + random.below(4));
        let base = fractional(core, random, 6, bits);
        let base = if k % 2 == 0 && base.numerator().lead().is_negative() { base.negated() } else { base };
        let power = q.pow(&base, k)?;
        assert_eq!(q.root(&q.mul(&power, &small(core, &[2]))?, k)?, None);
        assert_eq!(q.root(&power, k)?, Some(base));
        let g =
            q.mul(&dense(core, random, [2, 3, 5][round / 3 % 3], bits).into(), &fractional(core, random, 0, bits))?;
        let h = q.mul(&x, &irreducible(core, random, [2, 4, 6][round / 9 % 3], bits)?)?.monic(core)?;
        let f = g.compose(core, &h)?;
        let r = g.degree() as u64;
        assert_eq!(decompose::with_outer(&q, &q.add(&f, &x)?, r)?, None);
        assert_eq!(decompose::with_outer(&q, &f, r)?, Some((g, h)));
    }
    assert_eq!(decompose::all(&q, &q.pow(&x, 30)?)?.chains.len(), 6);
    Ok(())
}

#[test]
fn any_allocation_may_fail_and_nothing_leaks() -> Result<()> {
    let context = Context::new();
    let (core, random) = (&context.core, &mut Random::new(7));
    let q = Rationals::new(core)?;
    let (a, b) = (irreducible(core, random, 2, 300)?, irreducible(core, random, 1, 40)?);
    let f = q.mul(&q.pow(&a, 2)?, &b)?;
    let held = context.bytes_in_use();
    for failing in (1..).step_by(7) {
        core.memory.countdown.set(failing);
        let done = q.squarefree(&f).map(|form| assert_eq!(form.factors[1].poly, a));
        context.trim();
        assert_eq!(context.bytes_in_use(), held);
        match done {
            Ok(()) => break,
            Err(fault) => assert!(fault.is(Status::OutOfMemory)),
        }
    }
    Ok(())
}

#[test]
fn fractions_add_up() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(8));
    let q = Rationals::new(core)?;
    for _ in 0..30 {
        let (mut n, mut m) = (fractional(core, random, 8, 10), fractional(core, random, 0, 10));
        for _ in 0..3 {
            let factor = fractional(core, random, 3, 6);
            n = q.mul(&n, &q.pow(&factor, random.below(3))?)?;
            m = q.mul(&m, &q.pow(&factor, random.below(5))?)?;
        }
        assert!(check_fraction(&q, &n, &m)?);
    }
    Ok(())
}

/// Corollary 4.3 (ii) and Example 4.6 of von zur Gathen (1990).
#[test]
fn separated_factors_have_the_counts_of_the_paper() -> Result<()> {
    let core = &Context::new().core;
    let q = Rationals::new(core)?;
    let (h1, h2) = (small(core, &[0, 3, 1]), small(core, &[5, -1, 0, 2]));
    for r in 2..7 {
        let g = q.add(&q.pow(&small(core, &[1, 2]), r)?, &q.one()?)?;
        let found = separate(&q, [&g.compose(core, &h1)?, &g.compose(core, &h2)?], Some(r), false)?.factors;
        assert_eq!(found.len() as u64, 2 - r % 2);
        assert!(found.iter().any(|factor| factor.h1 == h1 && factor.h2 == h2));
    }
    let (f1, f2) = (small(core, &[0, 0, 1]), small(core, &[-25, -10, -1]));
    assert!(separate(&q, [&f1, &f2], None, false)?.factors.is_empty());
    let factor = separate(&q, [&f1, &f2], None, true)?.factors.pop().unwrap();
    let conjugates = factor.conjugates.unwrap();
    let expected = [&[0, 1][..], &[], &[5, 1], &[1, 0, 1]].map(|terms| small(core, terms));
    assert_eq!([factor.h1, factor.h2, conjugates.slope, conjugates.condition], expected);
    Ok(())
}

#[test]
fn a_run_of_unlucky_primes_can_be_cancelled() -> Result<()> {
    let polls = AtomicUsize::new(0);
    let stop = || polls.fetch_add(1, Ordering::Relaxed) > 100;
    let context = Context::new();
    let core = &context.core;
    let q = Rationals::new(core)?;
    let f = q.sub(&small(core, &[0, 0, 1]), &first_primes(core, 300)?)?;
    context.set_cancel(&stop);
    assert!(q.is_squarefree(&f).unwrap_err().is(Status::Cancelled));
    context.clear_cancel();
    assert!(q.is_squarefree(&f)?);
    Ok(())
}

/// Leading coefficients and constant terms that are powers make continued fractions far from random.
#[test]
fn factors_with_structured_coefficients_are_lifted() -> Result<()> {
    let core = &Context::new().core;
    let (q, x) = (Rationals::new(core)?, small(core, &[0, 1]));
    for (base, exponent) in [2, 3, 10].into_iter().flat_map(|base| [9, 28, 29, 30, 64, 700].map(|e| (base, e))) {
        let (one, power) = (q.one()?, q.pow(&small(core, &[base]), exponent)?);
        let steep = q.mul(&power, &x)?;
        let planted = [(q.add(&x, &power)?, 1), (q.sub(&steep, &one)?, 2), (q.add(&steep, &q.add(&power, &one)?)?, 5)];
        assert_every_algorithm_finds(q, &one, &planted)?;
    }
    Ok(())
}
