use std::collections::{BTreeMap, BTreeSet};
use std::vec::Vec;

use super::decompose::{all, complete, with_outer};
use super::root::root;
use super::squarefree::{self, Method, Squarefree, passes};
use crate::Status;
use crate::dense::Field;
use crate::dense::testing::{PRIMES, over};
use crate::ring::{Dense, Factor, Factored};

fn digits(field: Field, f: &Dense) -> Vec<u64> {
    field.digits(f.all()).unwrap().to_vec()
}

pub(super) fn listed(field: Field, factors: &[Factor<Dense>]) -> Vec<(Vec<u64>, u64)> {
    factors.iter().map(|factor| (digits(field, &factor.poly), factor.multiplicity)).collect()
}

pub(super) fn expand<'c>(field: Field<'c, '_>, form: &Factored<Dense>) -> Dense<'c> {
    let powers = form.factors.iter().map(|factor| field.pow(&factor.poly, factor.multiplicity).unwrap());
    powers.fold(field.copy(&form.unit).unwrap(), |product, power| field.mul(&product, &power).unwrap())
}

pub(super) fn all_monic<'c>(field: Field<'c, '_>, degree: usize) -> impl Iterator<Item = Dense<'c>> {
    let p = field.small_characteristic();
    let count = p.pow(degree as u32);
    (count..2 * count)
        .map(move |code| field.of_digits(&(0..=degree).map(|i| code / p.pow(i as u32)).collect::<Vec<_>>()).unwrap())
}

/// The irreducible factors of f, with their multiplicities.
pub(super) fn by_trial_division(field: Field, f: &Dense) -> Vec<(Vec<u64>, u64)> {
    let (mut rest, mut found) = (field.monic(f).unwrap(), BTreeMap::new());
    for divisor in (1..=f.degree() / 2).flat_map(|degree| all_monic(field, degree)) {
        while field.remainder(&rest, &divisor).unwrap().is_zero() {
            rest = field.quotient(&rest, &divisor).unwrap();
            *found.entry(digits(field, &divisor)).or_insert(0) += 1;
        }
    }
    found.extend((!rest.is_constant()).then(|| (digits(field, &rest), 1)));
    found.into_iter().collect()
}

/// The decomposition, on which every algorithm must agree.
fn agreed<'c, 'k>(field: Field<'c, 'k>, f: &Dense<'c>) -> Factored<'c, Dense<'c>> {
    let form = squarefree::auto(field, f).unwrap();
    let methods: [Method<Field<'c, 'k>>; 3] = [passes::tobey_horowitz, passes::musser, passes::yun];
    for method in methods {
        assert_eq!(
            listed(field, &squarefree::decompose(&field, f, method).unwrap().factors),
            listed(field, &form.factors)
        );
    }
    assert_eq!(expand(field, &form), *f);
    form
}

#[test]
fn every_small_polynomial_has_the_factors_of_trial_division() {
    for (p, top) in [(2, 10), (3, 7), (5, 5)] {
        over(p, |field, _| {
            for f in (0..=top).flat_map(|degree| all_monic(field, degree)) {
                let (f, mut expected) = (field.neg(&f).unwrap(), BTreeMap::new());
                for (factor, count) in by_trial_division(field, &f) {
                    let product = expected.entry(count).or_insert(field.one().unwrap());
                    *product = field.mul(product, &field.of_digits(&factor).unwrap()).unwrap();
                }
                let expected: Vec<_> = expected.iter().map(|(&count, f)| (digits(field, f), count)).collect();
                assert_eq!(listed(field, &agreed(field, &f).factors), expected);
                assert_eq!(field.is_squarefree(&f).unwrap(), expected.iter().all(|(_, count)| *count == 1));
            }
        });
    }
}

#[test]
fn factors_are_square_free_and_coprime_past_the_characteristic() {
    for p in PRIMES {
        over(p, |field, random| {
            for round in 0..8 {
                let mut f = field.shifted(field.integer(p - 1).unwrap().all(), round).unwrap();
                for _ in 0..4 {
                    let base = field.random_monic(1 + random.below(6) as usize, random);
                    f = field.mul(&f, &field.pow(&base, 1 + random.below(20)).unwrap()).unwrap();
                }
                let form = agreed(field, &field.inflate(&f, 1 + round % 4).unwrap());
                assert!(form.factors.is_sorted_by(|a, b| a.multiplicity < b.multiplicity));
                assert!(field.is_squarefree(&squarefree::radical(&field, &form.factors).unwrap()).unwrap());
            }
        });
    }
}

#[test]
fn roots_exist_just_for_powers() {
    for p in [2, 3, 17, 73, 257] {
        over(p, |field, random| {
            for k in [1, 2, 3, 4, 6, 8, 9, 16, 17, 512] {
                let base = field.random_monic(if k < 20 { 2 } else { 0 }, random);
                let power = |c| field.pow(&field.integer(c).unwrap(), k).unwrap();
                let powers: BTreeSet<_> = (1..p).map(|c| digits(field, &power(c))[0]).collect();
                for c in 1..p {
                    let f = field.mul(&field.pow(&base, k).unwrap(), &field.integer(c).unwrap()).unwrap();
                    let back = root(field, &f, k).unwrap().map(|root| field.pow(&root, k).unwrap());
                    assert_eq!(back.as_ref(), powers.contains(&c).then_some(&f), "{p} {k} {c}");
                }
                let other = field.mul(&field.monomial(2 * k as usize - 1).unwrap(), &field.of_digits(&[1, 1]).unwrap());
                assert_eq!(root(field, &other.unwrap(), k).unwrap().is_some(), k == 1);
            }
        });
    }
}

#[test]
fn every_small_polynomial_decomposes_just_when_it_is_a_composition() {
    for (p, r, s) in [(2, 3, 2), (2, 3, 3), (2, 5, 2), (3, 2, 2), (3, 2, 3), (3, 4, 2), (5, 2, 2), (5, 3, 2), (9, 2, 2)]
    {
        over(p, |field, _| {
            let mut known = BTreeMap::new();
            for h in all_monic(field, s - 1).map(|h| field.shifted(h.all(), 1).unwrap()) {
                for g in all_monic(field, r) {
                    known
                        .insert(digits(field, &field.compose(&g, &h).unwrap()), (digits(field, &g), digits(field, &h)));
                }
            }
            for f in all_monic(field, r * s) {
                let found =
                    with_outer(&field, &f, r as u64).unwrap().map(|(g, h)| (digits(field, &g), digits(field, &h)));
                assert_eq!(found.as_ref(), known.get(&digits(field, &f)));
            }
        });
    }
}

#[test]
fn all_complete_decompositions_have_the_same_degrees() {
    for p in &PRIMES[2..] {
        over(*p, |field, random| {
            // Chebyshev polynomials commute, which gives Ritt's theorem something to say.
            let (two, three) = (field.of_digits(&[p - 2, 0, 1]).unwrap(), field.of_digits(&[0, p - 3, 0, 1]).unwrap());
            let parts = [&field.random_monic(5, random), &two, &three, &two, &field.random_monic(7, random)];
            let compose = |parts: &mut dyn Iterator<Item = &Dense>| {
                parts.fold(field.monomial(1).unwrap(), |g, h| field.compose(&g, h).unwrap())
            };
            let f = compose(&mut parts.into_iter());
            let found = all(&field, &f).unwrap();
            assert!(found.complete && found.chains.len() == 3);
            for chain in found.chains.iter() {
                let mut degrees: Vec<_> = chain.iter().map(Dense::degree).collect();
                degrees.sort_unstable();
                assert_eq!((degrees, &compose(&mut chain.iter())), ([2, 2, 3, 5, 7].to_vec(), &f));
            }
            assert_eq!(complete(&field, &f).unwrap().components, found.chains[0]);
            assert_eq!(complete(&field.lean(), &f).unwrap().components, found.chains[0]);
            let spoiled = field.add(&f, &field.monomial(200).unwrap()).unwrap();
            assert_eq!(complete(&field, &spoiled).unwrap().components.len(), 1);
        });
    }
}

#[test]
fn a_wild_case_is_never_called_indecomposable() {
    over(2, |field, _| {
        let f = field.of_digits(&[0, 1, 0, 0, 1]).unwrap();
        assert!(with_outer(&field, &f, 2).is_err_and(|fault| fault.is(Status::Wild)));
        assert!(!complete(&field, &f).unwrap().complete && !all(&field, &f).unwrap().complete);
        assert!(complete(&field, &field.monomial(2).unwrap()).unwrap().complete);
    });
}
