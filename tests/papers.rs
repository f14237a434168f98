//! The examples and counts in one variable of Yun (1976) and von zur Gathen (1990).

#![cfg(feature = "alloc")]

use polykern::SquarefreeAlgorithm::{Auto, Musser, TobeyHorowitz, Yun};
use polykern::{Chain, Context, DecomposeAlgorithm, Poly, Ring, Status};

fn fields<'c>(context: &'c Context<'_>) -> [Ring<'c>; 2] {
    [Ring::rationals(context).unwrap(), Ring::zp(context, 65521).unwrap()]
}

fn monomial<'c>(ring: &Ring<'c>, degree: usize) -> Poly<'c> {
    ring.parse(&format!("x^{degree}")).unwrap()
}

fn degrees(chain: &Chain) -> Vec<usize> {
    chain.components().iter().map(|component| component.degree().unwrap()).collect()
}

/// Yun's P = U V^3, which skips a multiplicity, and the family P1 P2^2 .. Pk^k of section 3.
#[test]
fn each_algorithm_of_yun_finds_the_factors_of_its_examples() {
    let context = Context::new();
    for ring in fields(&context) {
        let family = (1..=8).map(|i| (format!("x^3 + {i}"), i)).collect();
        for planted in [vec![("x^2 + 1".to_string(), 1), ("x^3 - x + 5".to_string(), 3)], family] {
            let planted: Vec<_> = planted.iter().map(|(text, power)| (ring.parse(text).unwrap(), *power)).collect();
            let powers = planted.iter().map(|(poly, power)| poly.pow(*power).unwrap());
            let f = powers.reduce(|a, b| a.mul(&b).unwrap()).unwrap();
            for algorithm in [Auto, TobeyHorowitz, Musser, Yun] {
                let form = f.squarefree_with(algorithm).unwrap();
                assert!(form.iter().eq(planted.iter().map(|(poly, power)| (poly, *power))), "{algorithm:?}");
            }
        }
    }
}

/// Yun's Corollary 1.2: with G = gcd(P, P'), the gcd of P/G and P'/G - (P/G)' is P1.
#[test]
fn the_first_factor_is_the_gcd_of_yuns_corollary() {
    let context = Context::new();
    for ring in fields(&context) {
        let p = ring.parse("(x^2 + 1) (x - 2)^2 (x^2 + x + 3)^4").unwrap();
        let (g, [c, slope]) = p.gcd_with_cofactors(&p.derivative().unwrap()).unwrap();
        assert_eq!(g, ring.parse("(x - 2) (x^2 + x + 3)^3").unwrap());
        let d = slope.sub(&c.derivative().unwrap()).unwrap();
        assert_eq!(c.gcd(&d).unwrap(), ring.parse("x^2 + 1").unwrap());
    }
}

/// Section 2 of von zur Gathen: x^n has k! complete decompositions if n is the product of the first k primes.
#[test]
fn a_power_decomposes_in_every_order_of_its_primes() {
    let context = Context::new();
    for ring in fields(&context) {
        for (n, count) in [(2, 1), (6, 2), (30, 6), (210, 24), (2310, 120)] {
            let chains = monomial(&ring, n).decompose_all().unwrap();
            let orders: Vec<_> = chains.iter().map(degrees).collect();
            assert!(chains.is_complete() && orders.is_sorted_by(|a, b| a < b));
            assert_eq!(orders.len(), count);
        }
    }
}

/// Remark 2.6: x^2 o (x^2 + e x) = x^2 o x^2 where 2 = e^2 = 0, and modulo 4 likewise with e = 2. A unit as the
/// outer degree still works there.
#[test]
fn a_ring_decomposes_only_where_the_outer_degree_is_a_unit() {
    let context = Context::new();
    let ring = Ring::zn(&context, 4).unwrap();
    let h = ring.parse("x^2 + 2x").unwrap();
    let [square, cube] = [2, 3].map(|r| monomial(&ring, r).compose(&h).unwrap());
    assert_eq!(square, monomial(&ring, 4));
    assert_eq!(square.decompose_outer(2).unwrap_err().status(), Status::Wild);
    assert_eq!(cube.decompose_outer(3).unwrap(), Some([monomial(&ring, 3), h]));
}

/// The paper's procedure for Proposition 3.4 puts x^p first in x^(2^i p). Ours keeps to the least list of degrees.
#[test]
fn the_parallel_decomposition_is_the_least_one() {
    let context = Context::new();
    for ring in fields(&context) {
        for (n, least) in [(6, &[2, 3][..]), (20, &[2, 2, 5]), (88, &[2, 2, 2, 11])] {
            let f = monomial(&ring, n);
            assert_eq!(degrees(&f.decompose().unwrap()), least);
            assert_eq!(degrees(&f.decompose_with(DecomposeAlgorithm::Parallel).unwrap()), least);
        }
    }
}

/// The separated factors over the field, and over its closure.
fn counts(f1: &Poly, f2: &Poly, outer: Option<usize>) -> [usize; 2] {
    [false, true].map(|closure| {
        let found = f1.separate(f2, outer, closure).unwrap();
        assert!(found.is_complete());
        let each = found.factors().iter().map(|factor| factor.r#where());
        each.map(|condition| condition.map_or(1, |condition| condition.degree().unwrap())).sum()
    })
}

/// Corollary 4.3 for x^12 - y^24, which meets the bounds. The outer degree 1 gives f itself, which is not listed.
#[test]
fn separated_factors_meet_the_bounds_of_the_corollary() {
    let context = Context::new();
    let [rationals, finite] = fields(&context).map(|ring| [12, 24].map(|n| monomial(&ring, n)));
    for r in [2, 3, 4, 6, 12] {
        // Part (i): r factors, since 12 divides 65520. Part (ii): two over Q, or one if r is odd.
        assert_eq!(counts(&finite[0], &finite[1], Some(r)), [r, r]);
        assert_eq!(counts(&rationals[0], &rationals[1], Some(r)), [2 - r % 2, r]);
    }
    // Part (iii): the sum of those outer degrees. Part (iv): at most 2 d(12) = 12 over Q.
    assert_eq!(counts(&finite[0], &finite[1], None), [27, 27]);
    assert_eq!(counts(&rationals[0], &rationals[1], None), [9, 27]);
}

/// Theorem 4.4: x - c y divides x^r - a y^r just when c is an r-th root of a.
#[test]
fn separating_finds_the_roots_of_an_element() {
    let context = Context::new();
    let ring = Ring::zp(&context, 13).unwrap();
    for (r, a) in [2, 3, 4, 5, 6].into_iter().flat_map(|r| (1..13).map(move |a| (r, a))) {
        let (f1, f2) = (monomial(&ring, r), ring.parse(&format!("{a} x^{r}")).unwrap());
        let found = f1.separate(&f2, Some(r), false).unwrap();
        for c in 1..13u32 {
            let h2 = ring.parse(&format!("{c} x")).unwrap();
            let times = found.factors().iter().filter(|factor| *factor.h2() == h2).count();
            assert_eq!(times, usize::from(c.pow(r as u32) % 13 == a), "{c}^{r} = {a}");
        }
    }
}
