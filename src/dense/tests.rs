use std::vec::Vec;

use super::Field;
use super::testing::{PRIMES, on_each_backend, over};
use crate::arith::modular::Modulus;
use crate::field::steps;
use crate::ring::Dense;

fn naive_product(field: Field, a: &Dense, b: &Dense) -> Vec<u64> {
    let m = Modulus::new(field.small_characteristic());
    let (a, b) = (field.digits(a.all()).unwrap(), field.digits(b.all()).unwrap());
    let mut out = std::vec![0; a.len() + b.len()];
    for (i, &a) in a.iter().enumerate() {
        b.iter().enumerate().for_each(|(j, &b)| out[i + j] = m.add(out[i + j], m.mul(a, b)));
    }
    out
}

/// Lengths on both sides of each cut-off and power of two.
fn lengths(field: Field) -> Vec<usize> {
    let c = field.cutoffs();
    let edges = [2, 16, 64, 128, 256, 320, c.karatsuba, c.transform, c.newton, c.half_gcd, 2 * c.half_gcd];
    edges.iter().flat_map(|&edge| [edge - 1, edge, edge + 1]).collect()
}

#[test]
fn any_part_of_a_product_is_right_on_every_backend() {
    for n in PRIMES.into_iter().chain([4, 1 << 31, 1 << 63, u64::MAX]) {
        on_each_backend(n, |field, random| {
            let lengths = lengths(field);
            for (round, &len) in lengths.iter().enumerate() {
                let other = if round % 2 == 0 { len } else { 1 + random.below(1500) as usize };
                let mut draw = |len| match round % 3 {
                    0 => field.of_digits(&std::vec![n - 1; len]).unwrap(),
                    _ => field.random_monic(len - 1, random),
                };
                let (a, b) = (draw(len), draw(other));
                let product = field.of_digits(&naive_product(field, &a, &b)).unwrap();
                assert_eq!(field.mul(&a, &b).unwrap(), product, "{n} {len} {other}");
                let from = random.below((len + other) as u64) as usize;
                let mut part = field.random_monic(random.below((len + other) as u64) as usize, random);
                let expected = field.add(&part, &field.poly(product.part(from..from + part.len)).unwrap()).unwrap();
                field.add_product(part.all_mut(), a.all(), b.all(), from).unwrap();
                assert_eq!(field.trimmed(part), expected, "{n} {len} {other} {from}");
            }
        });
    }
}

#[test]
fn the_largest_sums_survive_long_transforms() {
    // The square of -(1 + x + x^2 + ...) counts its own terms.
    for (n, len) in [(3, 40_000), (257, 20_000), (65521, 9000), ((1 << 31) - 1, 33_000), (u64::MAX - 58, 600_000)] {
        over(n, |field, _| {
            let a = field.of_digits(&std::vec![n - 1; len]).unwrap();
            let counts: Vec<u64> = (1..2 * len).map(|i| i.min(2 * len - i) as u64).collect();
            assert!(field.mul(&a, &a).unwrap() == field.of_digits(&counts).unwrap(), "{n}");
        });
    }
}

#[test]
fn division_and_series_invert_products() {
    for p in PRIMES {
        over(p, |field, random| {
            for len in lengths(field) {
                let (q, b) =
                    (field.random(len, random).unwrap(), field.random_monic(random.below(400) as usize, random));
                let r = field.random(b.degree(), random).unwrap();
                let a = field.add(&field.mul(&q, &b).unwrap(), &r).unwrap();
                assert_eq!(field.lean().divide(&a, &b).unwrap(), field.divide(&a, &b).unwrap());
                assert_eq!(field.divide(&a, &b).unwrap(), (q, r), "{p} {len}");
                let series = field.reversed(b.all(), b.len).unwrap();
                let inverse = field.series_inverse(series.all(), len).unwrap();
                assert!(field.is_one(&field.mul_low(series.all(), inverse.all(), len).unwrap()).unwrap());
                let root = field.series_root(field.pow_low(series.all(), &[5], len).unwrap().all(), 5, len).unwrap();
                assert_eq!(root, field.poly(series.part(0..len)).unwrap());
            }
        });
    }
}

#[test]
fn half_gcd_takes_the_steps_of_plain_euclid() {
    for p in PRIMES {
        on_each_backend(p, |field, random| {
            for round in 0..6 {
                // Built from the last remainder up, with long quotients in the odd rounds.
                let mut pair = [field.random_monic(random.below(50) as usize, random), field.zero()];
                while pair[0].len < field.cutoffs().half_gcd * (1 + round) {
                    let degree = if round % 2 == 1 && random.below(20) == 0 { random.below(90) } else { 0 };
                    let q = field.random_monic(1 + degree as usize, random);
                    pair[1] = field.add(&field.mul(&q, &pair[0]).unwrap(), &pair[1]).unwrap();
                    pair.swap(0, 1);
                }
                let ([a, b], stop) = (&pair, if round < 2 { 0 } else { random.below(pair[0].len as u64 / 2) as usize });
                let mut plain = [[field.copy(a).unwrap(), field.copy(b).unwrap()]];
                steps::euclid(field.kernel, field.core, &mut plain, stop).unwrap();
                for (row, plain) in field.euclid_until(a, b, stop).unwrap().iter().zip(&plain[0]) {
                    assert_eq!(field.monic(&row.remainder).unwrap(), field.monic(plain).unwrap(), "{p} {round}");
                    let sum = field.add(&field.mul(&row.s, a).unwrap(), &field.mul(&row.t, b).unwrap()).unwrap();
                    assert_eq!(sum, row.remainder);
                }
            }
        });
    }
}

#[test]
fn gcds_agree_on_both_sides_of_the_cutoff() {
    for p in PRIMES {
        over(p, |field, random| {
            let cutoff = field.cutoffs().gcd;
            for (common, left, right) in
                [(0, 0, 5), (7, 30, 30), (3, cutoff - 5, cutoff - 4), (900, cutoff, cutoff + 9)]
            {
                let g = field.random_monic(common, random);
                let [a, b] = [left, right].map(|degree| field.mul(&g, &field.random_monic(degree, random)).unwrap());
                let found = field.gcd_with_cofactors(&a, &b).unwrap();
                assert_eq!(found.gcd, field.lean().gcd(&a, &b).unwrap());
                assert!(field.remainder(&found.gcd, &g).unwrap().is_zero());
                assert_eq!(field.mul(&found.gcd, &found.left).unwrap(), a);
                assert_eq!(field.mul(&found.gcd, &found.right).unwrap(), b);
            }
        });
    }
}

#[test]
fn taylor_expansion_undoes_composition() {
    for p in PRIMES {
        over(p, |field, random| {
            for (r, s) in [(0, 3), (2, 1), (4, 9), (16, 5), (17, 30), (33, 1), (70, 21), (5, 300)] {
                let (g, h) = (field.random_monic(r, random), field.random_monic(s, random));
                let f = field.compose(&g, &h).unwrap();
                assert_eq!(f, field.lean().compose(&g, &h).unwrap());
                let digits = field.taylor(&f, &h).unwrap();
                assert_eq!(digits.len(), g.len);
                digits.iter().enumerate().for_each(|(i, digit)| assert_eq!(*digit, field.poly(g.at(i)).unwrap()));
                let f = field.random(f.len + 2, random).unwrap();
                assert_eq!(field.taylor(&f, &h).unwrap(), field.lean().taylor(&f, &h).unwrap());
            }
        });
    }
}
