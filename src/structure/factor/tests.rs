use std::vec::Vec;

use super::*;
use crate::Status;
use crate::dense::testing::{PRIMES, over};
use crate::structure::sequence::minimal_polynomial;
use crate::structure::tests::{all_monic, expand, listed};

#[test]
fn small_polynomials_factor_as_trial_division_says() {
    for (p, top) in [(2, 9), (3, 5), (5, 4)] {
        over(p, |field, _| {
            for f in (1..=top).flat_map(|degree| all_monic(field, degree)) {
                let mut expected = crate::structure::tests::by_trial_division(field, &f);
                expected.sort_by_key(|(digits, count)| {
                    (*count, digits.len(), digits.iter().rev().copied().collect::<Vec<_>>())
                });
                assert_eq!(listed(field, &factor(field, &f).unwrap().factors), expected);
                assert_eq!(is_irreducible(field, &f).unwrap(), matches!(expected[..], [(_, 1)]));
                let found = order::order(field, &f, &[]).unwrap();
                let (x, mut power) = (field.monomial(1).unwrap(), field.one().unwrap());
                let period = (1..700u64).find(|_| {
                    power = field.remainder(&field.mul(&power, &x).unwrap(), &f).unwrap();
                    field.is_one(&power).unwrap()
                });
                assert_eq!(found.order.map(|order| order[0]), period);
                assert_eq!(found.primitive, period == Some(p.pow(f.degree() as u32) - 1));
            }
        });
    }
}

#[test]
fn large_factorings_multiply_back_and_agree_with_the_lean_method() {
    for p in PRIMES {
        over(p, |field, random| {
            // The shifted copy gives two factors of each degree.
            let (a, shift) = (field.random_monic(45, random), field.of_digits(&[1, 1]).unwrap());
            let b = field.mul(&field.compose(&a, &shift).unwrap(), &field.random_monic(60, random)).unwrap();
            let f =
                field.mul(&field.mul(&a, &b).unwrap(), &field.pow(&field.random_monic(9, random), 3).unwrap()).unwrap();
            let found = factor(field, &f).unwrap();
            assert_eq!(expand(field, &found), f);
            assert!(found.factors.iter().all(|factor| is_irreducible(field.lean(), &factor.poly).unwrap()));
            field.core.seed.set(7);
            assert_eq!(listed(field, &factor(field.lean(), &f).unwrap().factors), listed(field, &found.factors));
            let parts = distinct_degrees(field, &f).unwrap();
            assert_eq!(parts.iter().map(|part| part.poly.degree() / part.degree).sum::<usize>(), found.factors.len());
        });
    }
}

#[test]
fn roots_come_in_order_and_evaluate_to_zero() {
    for p in PRIMES {
        over(p, |field, random| {
            let mut counts = std::collections::BTreeMap::new();
            let mut f = field.one().unwrap();
            for _ in 0..300 {
                let root = random.below(p);
                *counts.entry(root).or_insert(0) += 1;
                f = field.mul(&f, &field.of_digits(&[p - root, 1]).unwrap()).unwrap();
            }
            let found = listed(field, &roots(field, &f).unwrap());
            let found: Vec<_> =
                found.iter().map(|(root, count)| (root.first().copied().unwrap_or(0), *count)).collect();
            assert_eq!(found, counts.clone().into_iter().collect::<Vec<_>>());
            let points = field.of_digits(&counts.into_keys().collect::<Vec<_>>()).unwrap();
            assert!(field.is_zero(field.evaluate(&f, points.all()).unwrap().all()));
            let points = field.random(700, random).unwrap();
            assert_eq!(field.evaluate(&f, points.all()).unwrap(), field.lean().evaluate(&f, points.all()).unwrap());
            assert!(roots(field, &field.zero()).is_err_and(|fault| fault.is(Status::InvalidArgument)));
        });
    }
}

#[test]
fn long_periods_are_found_or_take_the_callers_factors() {
    over(2, |field, _| {
        let sparse = |powers: &[usize]| {
            field.of_digits(&(0..=powers[0]).map(|i| powers.contains(&i).into()).collect::<Vec<_>>()).unwrap()
        };
        for powers in [[128, 7, 2, 1, 0], [160, 5, 3, 2, 0], [256, 10, 5, 2, 0], [512, 8, 5, 2, 0]] {
            let found = order::order(field, &sparse(&powers), &[&[15], &[0]]).unwrap();
            let period = found.order.unwrap();
            assert!(
                found.primitive && period.iter().map(|limb| limb.count_ones() as usize).sum::<usize>() == powers[0]
            );
        }
        // The smaller factor of 2^137 - 1 has 65 bits.
        let hint = 32032215596496435569u128;
        let found = order::order(field, &sparse(&[137, 21, 0]), &[&[hint as u64, (hint >> 64) as u64]]).unwrap();
        assert!(found.primitive);
    });
}

#[test]
fn minimal_polynomials_are_the_shortest_recurrences() {
    over(3, |field, _| {
        for (len, code) in (0..6).flat_map(|len| (0..3u64.pow(len)).map(move |code| (len as usize, code))) {
            let terms: Vec<u64> = (0..len).map(|i| code / 3u64.pow(i as u32) % 3).collect();
            let holds = |m: &crate::ring::Dense| {
                let m = field.digits(m.all()).unwrap();
                terms.windows(m.len()).all(|w| w.iter().zip(m.iter()).map(|(a, b)| a * b).sum::<u64>() % 3 == 0)
            };
            let vector = field.vector(field.of_digits(&terms).unwrap().all(), len).unwrap();
            let found = minimal_polynomial(field, vector.all()).unwrap();
            assert!(holds(&found) && !(0..found.degree()).flat_map(|d| all_monic(field, d)).any(|m| holds(&m)));
        }
    });
}
