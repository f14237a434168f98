//! Wild and rational decompositions, and `express`: beside brute force, published counts and planted answers.

#![cfg(feature = "alloc")]
#![allow(clippy::mutable_key_type, reason = "only the count of a polynomial's owners changes")]

use std::collections::{BTreeMap, BTreeSet};

use polykern::{Context, Poly, RationalFunction, Ring, Status};

fn field<'c>(context: &'c Context, p: u64, degree: usize) -> Ring<'c> {
    let base = match p {
        0 => Ring::rationals(context),
        2 => Ring::gf2(context),
        _ => Ring::zp(context, p),
    };
    let extended = |base: Ring<'c>| match (p, degree) {
        (_, 1) => Ok(base),
        (0, _) => Ring::number_field(&base.parse(&format!("x^{degree} + x + 1"))?, "a"),
        _ => Ring::gf(&base, degree),
    };
    base.and_then(extended).unwrap()
}

/// The element whose residues are the digits of `index` in base p.
fn element<'c>(ring: &Ring<'c>, index: u64) -> Poly<'c> {
    let p = ring.characteristic().first().copied().unwrap_or(100);
    let digit = |place: usize| index / p.pow(place as u32) % p;
    let higher: String = (1..ring.degree()).map(|place| format!(" + {}*a^{place}", digit(place))).collect();
    ring.parse(&format!("{}{higher}", digit(0))).unwrap()
}

/// x^degree plus every sum of terms with these exponents.
fn monics<'c>(ring: &Ring<'c>, degree: usize, exponents: impl Iterator<Item = usize>) -> Vec<Poly<'c>> {
    let (x, size) = (ring.parse("x").unwrap(), ring.characteristic()[0].pow(ring.degree() as u32));
    exponents.fold(vec![x.pow(degree as u64).unwrap()], |all, exponent| {
        let terms: Vec<_> =
            (0..size).map(|c| element(ring, c).mul(&x.pow(exponent as u64).unwrap()).unwrap()).collect();
        all.iter().flat_map(|f| terms.iter().map(|term| f.add(term).unwrap())).collect()
    })
}

fn normal_polys<'c>(ring: &Ring<'c>, degree: usize) -> Vec<Poly<'c>> {
    monics(ring, degree, 1..degree)
}

/// Quotients of monic polynomials with a pole at infinity: all, or the normal ones.
fn quotients<'c>(ring: &Ring<'c>, degree: usize, are_normal: bool) -> Vec<RationalFunction<'c>> {
    let over = |low: usize| {
        let nums = monics(ring, degree, (0..degree).filter(|&exponent| !are_normal || exponent != low));
        let pairs = monics(ring, low, 0..low)
            .into_iter()
            .flat_map(move |v| nums.clone().into_iter().map(move |u| (u, v.clone())));
        pairs.map(|(u, v)| RationalFunction::new(&u, &v).unwrap())
    };
    (0..degree).flat_map(over).filter(|f| f.numerator().degree() == Some(degree)).collect()
}

/// The splits of everything that has one.
struct Table<T>(BTreeMap<T, Vec<[T; 2]>>);

impl<T: Ord + Clone> Table<T> {
    /// For the divisors of n, from the outer and the inner components of each degree.
    fn new(n: usize, components: impl Fn(usize) -> [Vec<T>; 2], compose: impl Fn(&T, &T) -> T) -> Self {
        let mut splits = BTreeMap::<T, Vec<_>>::new();
        for (r, s) in (2..n).flat_map(|r| (2..n).map(move |s| (r, s))).filter(|(r, s)| n.is_multiple_of(r * s)) {
            let ([outers, _], [_, inners]) = (components(r), components(s));
            for (g, h) in outers.iter().flat_map(|g| inners.iter().map(move |h| (g, h))) {
                splits.entry(compose(g, h)).or_default().push([g.clone(), h.clone()]);
            }
        }
        Self(splits)
    }

    fn splits(&self, f: &T) -> &[[T; 2]] {
        self.0.get(f).map_or(&[], Vec::as_slice)
    }

    fn chains(&self, f: &T) -> BTreeSet<Vec<T>> {
        let least = self.splits(f).iter().filter(|[_, h]| self.splits(h).is_empty());
        let chains = least.flat_map(|[g, h]| self.chains(g).into_iter().map(|outer| [outer, vec![h.clone()]].concat()));
        if self.splits(f).is_empty() { [vec![f.clone()]].into() } else { chains.collect() }
    }
}

fn polynomial_table<'c>(ring: &Ring<'c>, n: usize) -> Table<Poly<'c>> {
    Table::new(n, |degree| [(); 2].map(|()| normal_polys(ring, degree)), |g, h| g.compose(h).unwrap())
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % bound
    }

    /// Of exactly this degree. One in three is sparse.
    fn poly<'c>(&mut self, ring: &Ring<'c>, degree: usize) -> Poly<'c> {
        let (x, gap) = (ring.parse("x").unwrap(), 1 + 2 * (self.below(3) / 2));
        let lead = std::iter::repeat_with(|| element(ring, self.below(1 << 30))).find(|c| !c.is_zero()).unwrap();
        (0..degree).fold(lead, |f, _| {
            let index = if self.below(gap) == 0 { self.below(1 << 30) } else { 0 };
            (&f * &x + &element(ring, index)).unwrap()
        })
    }

    fn function<'c>(&mut self, ring: &Ring<'c>, degree: usize) -> RationalFunction<'c> {
        let draw = || {
            let mut degrees = [degree, self.below(degree as u64 + 1) as usize];
            degrees.rotate_left(self.below(2) as usize);
            RationalFunction::new(&self.poly(ring, degrees[0]), &self.poly(ring, degrees[1])).unwrap()
        };
        std::iter::repeat_with(draw).find(|f| degree_of(f) == degree).unwrap()
    }
}

fn degree_of(f: &RationalFunction) -> usize {
    f.numerator().degree().max(f.denominator().degree()).unwrap()
}

fn composed<'c>(chain: &[Poly<'c>]) -> Poly<'c> {
    chain.iter().rev().cloned().reduce(|h, g| g.compose(&h).unwrap()).unwrap()
}

fn composed_functions<'c>(chain: &[RationalFunction<'c>]) -> RationalFunction<'c> {
    chain.iter().rev().cloned().reduce(|h, g| g.compose(&h).unwrap()).unwrap()
}

#[test]
fn every_small_polynomial_has_the_chains_that_brute_force_finds() {
    let context = Context::new();
    for (p, k, n) in
        [(2, 1, 4), (2, 1, 6), (2, 1, 8), (2, 1, 12), (3, 1, 6), (3, 1, 9), (2, 2, 4), (2, 2, 6), (2, 2, 8)]
    {
        let ring = field(&context, p, k);
        let table = polynomial_table(&ring, n);
        for f in normal_polys(&ring, n) {
            let (all, expected) = (f.decompose_wild_all().unwrap(), table.chains(&f));
            let found: BTreeSet<_> = all.iter().map(|chain| chain.components().to_vec()).collect();
            assert!(all.is_complete() && all.len() == expected.len() && found == expected, "{f} over {ring:?}");
            if table.splits(&f).is_empty() && n > 6 {
                continue;
            }
            assert!(expected.contains(f.decompose_wild().unwrap().components()), "{f}");
            for r in 2..n {
                let splits: Vec<_> = table.splits(&f).iter().filter(|[g, _]| g.degree() == Some(r)).collect();
                let pair = f.decompose_wild_outer(r).unwrap().map(|pair| [pair.outer, pair.inner]);
                assert!(pair.map_or(splits.is_empty(), |pair| splits.contains(&&pair)), "{f}, {r}");
            }
        }
    }
}

/// The closed form of Blankertz, von zur Gathen and Ziegler (2013), for monic polynomials with no constant term.
#[test]
fn the_decomposable_polynomials_of_degree_p_squared_are_as_many_as_published() {
    let context = Context::new();
    for (p, k) in [(2i64, 1), (2, 2), (2, 3), (2, 4), (3, 1), (3, 2), (5, 1)] {
        let (ring, q) = (field(&context, p as u64, k), p.pow(k as u32));
        let divisors = (1..p).filter(|d| (p - 1) % d == 0).count() as i64;
        let published = q.pow(2 * p as u32 - 2) - q.pow(p as u32 - 1) + 1
            - (divisors * q - q + 1) * (q - 1) * (q * p - p - 2) / (2 * (p + 1))
            - i64::from(p > 2) * q * (q - 1) * (q - 2) * (p - 3) / 4;
        let count = if q.pow((p * p - 1) as u32) < 10_000 {
            let all = normal_polys(&ring, (p * p) as usize);
            all.iter().filter(|f| f.decompose_wild().unwrap().components().len() == 2).count()
        } else if p == 3 {
            let table = polynomial_table(&ring, 9);
            table.0.iter().filter(|(f, splits)| f.decompose_wild_all().unwrap().len() == splits.len()).count()
        } else {
            // Here there are 400,000 compositions, so only those that collide are decomposed.
            let (parts, mut counts) = (normal_polys(&ring, 5), BTreeMap::<_, usize>::new());
            for (g, h) in parts.iter().flat_map(|g| parts.iter().map(move |h| (g, h))) {
                *counts.entry(g.compose(h).unwrap()).or_default() += 1;
            }
            counts.iter().filter(|&(f, &count)| count == 1 || f.decompose_wild_all().unwrap().len() == count).count()
        };
        assert_eq!(count as i64, published, "GF({q})");
    }
}

#[test]
fn every_small_rational_function_has_the_chains_that_brute_force_finds() {
    let context = Context::new();
    for (p, n) in [(2, 4), (2, 6), (3, 4), (2, 8)] {
        let ring = field(&context, p, 1);
        let components = |degree| [false, true].map(|are_normal| quotients(&ring, degree, are_normal));
        let table = Table::new(n, components, |g, h| g.compose(h).unwrap());
        for f in if n < 8 { quotients(&ring, n, false) } else { table.0.keys().cloned().collect() } {
            let (all, expected) = (f.decompose_all().unwrap(), table.chains(&f));
            let found: BTreeSet<_> = all.iter().map(|chain| chain.to_vec()).collect();
            assert!(all.len() == expected.len() && found == expected, "{f} over {ring:?}");
            assert!(expected.contains(&*f.decompose().unwrap()), "{f}");
            let has_split = table.splits(&f).iter().any(|[g, _]| degree_of(g) == 2);
            assert_eq!(f.decompose_outer(2).unwrap().map(|pair| composed_functions(&pair)), has_split.then_some(f));
        }
    }
}

/// The chains of x^q - x over GF(q) are the flags of that vector space. Over the prime field they follow the factors of
/// t^k - 1 instead.
#[test]
fn additive_polynomials_have_a_chain_for_each_flag() {
    let context = Context::new();
    for (p, k, text, count) in [
        (2, 4, "x^16 + x", 315),
        (2, 5, "x^32 + x", 9765),
        (3, 3, "x^27 - x", 52),
        (2, 1, "x^128 + x", 6),
        (2, 1, "x^256 + x", 1),
        (2, 1, "x^(2^20)", 1),
        (2, 1, "x^128 + x^2 + x", 1),
    ] {
        let f = field(&context, p, k).parse(text).unwrap();
        let all = f.decompose_wild_all().unwrap();
        assert_eq!(all.iter().map(|chain| chain.components()).collect::<BTreeSet<_>>().len(), count, "{text}");
        assert!(all.len() == count && all.iter().step_by(50).all(|chain| composed(chain.components()) == f));
    }
    let f = field(&context, 2, 8).parse("x^256 + x").unwrap();
    assert_eq!(f.decompose_wild_all().unwrap_err().status(), Status::Limit);
    assert_eq!(f.decompose_wild().unwrap().components().len(), 8);
    assert_eq!(f.decompose_wild_outer(16).unwrap().map(|pair| composed(&[pair.outer, pair.inner])), Some(f));
}

/// The chains of a Galois cover are the maximal chains of subgroups. Those of A4 have two lengths.
#[test]
fn covers_have_a_chain_for_each_chain_of_subgroups() {
    let context = Context::new();
    let tetrahedral = "(x (x + 6) (x^2 - 6x + 36) / ((x - 3) (x^2 + 3x + 9)))^3";
    for (p, k, text, lengths) in [
        (103, 1, tetrahedral, &[3, 3, 3, 2, 2, 2, 2][..]),
        (0, 1, tetrahedral, &[3, 2, 2]),
        (0, 1, "x^4 + 1/x^4", &[3; 5]),
        (17, 1, "x^4 + 1/x^4", &[3; 7]),
        (0, 2, tetrahedral, &[3, 3, 3, 2, 2, 2, 2]),
        (2, 1, "(x^2 + x + 1)^3 / (x^2 + x)^2", &[2; 4]),
    ] {
        let f = field(&context, p, k).parse_rational(text).unwrap();
        let all = f.decompose_all().unwrap();
        let mut found: Vec<_> = all.iter().map(|chain| chain.len()).collect();
        found.sort_by(|a, b| b.cmp(a));
        assert!(found == lengths && all.iter().all(|chain| composed_functions(chain) == f), "{text}: {all}");
    }
}

/// The invariant of PGL2(4), which is A5. Over GF(2), where no fibre is regular, only the subgroups that Frobenius keeps
/// count, and it acts as a transposition.
#[test]
fn a_smaller_field_keeps_the_chains_that_frobenius_does() {
    let context = Context::new();
    for (k, counts) in [(2, [96, 15]), (1, [16, 3])] {
        let f = field(&context, 2, k).parse_rational("(x^16 + x)^5 / (x^4 + x)^17").unwrap();
        let all = f.decompose_all().unwrap();
        assert_eq!([3, 4].map(|len| all.iter().filter(|chain| chain.len() == len).count()), counts);
        assert!(all.iter().all(|chain| composed_functions(chain) == f));
    }
}

#[test]
fn planted_components_are_found_whatever_the_seed() {
    let (context, random) = (Context::new(), &mut Random(1));
    for (p, k) in
        [(2, 1), (2, 3), (2, 8), (2, 33), (3, 1), (3, 2), (7, 1), (101, 1), ((1 << 61) - 1, 1), (0, 1), (0, 2)]
    {
        let ring = field(&context, p, k);
        for degrees in [[2, 2, 2], [3, 4, 2], [2, 3, 7], [7, 1, 9], [6, 1, 6], [35, 1, 2]] {
            let f = composed(&degrees.map(|degree| random.poly(&ring, degree)));
            let g = composed_functions(&degrees.map(|degree| random.function(&ring, degree)));
            let [first, second] = [1, 2].map(|seed| {
                context.set_seed(seed);
                (f.decompose_wild().unwrap(), g.decompose().unwrap(), g.decompose_outer(degrees[0]).unwrap().unwrap())
            });
            assert!(first == second && composed(first.0.components()) == f && first.0.components().len() > 1, "{f}");
            assert!(composed_functions(&first.1) == g && first.1.len() > 1 && composed_functions(&first.2) == g, "{g}");
            assert!(
                first.1.iter().all(|part| part.decompose_all().unwrap().len() == 1)
                    && degree_of(&first.2[0]) == degrees[0]
            );
            assert!(
                f.decompose_wild_outer(degrees[0]).unwrap().is_some() && g.decompose_all().unwrap().contains(&first.1)
            );
        }
    }
}

#[test]
fn several_variables_have_the_chains_of_their_outer_polynomial() {
    let (context, random) = (Context::new(), &mut Random(2));
    for (p, k, degree) in
        [(2, 1, 2), (2, 1, 4), (2, 1, 6), (2, 1, 8), (2, 2, 4), (3, 1, 3), (3, 1, 9), (3, 2, 6), (5, 1, 5)]
    {
        let ring = field(&context, p, k);
        let plane = ring.with_variables(3).unwrap();
        for inner in ["x + y", "x^4*y^2 + x^2*y + x*z + y", "x^4 + x^2 + y^4 + y^3", "x^3*y^3 + x*y^2 + x*y + z^3", "y"]
        {
            let (g, h) = (random.poly(&ring, degree), plane.parse(inner).unwrap());
            let f = g.compose(&h).unwrap();
            let (all, outer) = (f.decompose_wild_all().unwrap(), g.decompose_wild_all().unwrap());
            assert!(all.len() == outer.len() && all.contains(&f.decompose_wild().unwrap()), "{f}");
            for (chain, outer) in all.iter().zip(outer.iter()) {
                assert_eq!(chain.components().len(), outer.components().len() + usize::from(inner != "y"), "{f}");
                assert_eq!(composed(chain.components()), f);
            }
            assert_eq!(f.decompose_wild_outer(degree).unwrap().map(|pair| (pair.outer, pair.inner)), Some((g, h)));
        }
    }
}

#[test]
fn a_long_inner_component_is_found_in_several_variables() {
    let context = Context::new();
    for (p, k, outer, inner) in [
        (2, 1, "x^2 + x", "(x + y + z + 1)^31 (x y + 1) - 1"),
        (2, 1, "x^16 + x^2 + x", "(x + y + z + 1)^15 (x y + 1) - 1"),
        (2, 2, "x^4 + a x^3 + x", "(x + a y + 1)^7 (x y + 1) - 1"),
        (3, 1, "x^6 + 2 x^5 + x", "(x + y + 1)^8 (x y + 1) - 1"),
    ] {
        let ring = field(&context, p, k);
        let (g, h) = (ring.parse(outer).unwrap(), ring.with_variables(3).unwrap().parse(inner).unwrap());
        let pair = g.compose(&h).unwrap().decompose_wild_outer(g.degree().unwrap()).unwrap().unwrap();
        assert!(pair.outer == g && pair.inner == h, "{outer}");
    }
}

#[test]
fn inner_powers_of_x_come_off_without_factoring() {
    let context = Context::new();
    for (p, k) in [(0, 1), (0, 2), (2, 1), (3, 2), (1009, 1)] {
        for (text, degrees) in [
            ("x^9000 / (x^9000 + 1)^2", &[2, 5, 5, 5, 3, 3, 2, 2, 2][..]),
            ("x^504 + 1/x^504", &[2, 7, 3, 3, 2, 2, 2]),
            ("(x^12 + 1) / x^12", &[3, 2, 2]),
            ("1/x^7", &[7]),
        ] {
            let f = field(&context, p, k).parse_rational(text).unwrap();
            let chain = f.decompose().unwrap();
            assert_eq!(chain.iter().map(degree_of).collect::<Vec<_>>(), degrees, "{text}");
            assert!(composed_functions(&chain) == f, "{text}");
        }
    }
}

#[test]
fn every_small_polynomial_in_two_variables_splits_as_brute_force_says() {
    let context = Context::new();
    let ring = field(&context, 2, 1);
    let plane = ring.with_variables(2).unwrap();
    let sums = |monomials: &str| {
        monomials
            .split(' ')
            .map(|text| plane.parse(text).unwrap())
            .fold(vec![plane.parse("0").unwrap()], |all, term| {
                all.iter().flat_map(|f| [f.clone(), f.add(&term).unwrap()]).collect()
            })
    };
    let outers: Vec<_> = (2..=4).flat_map(|degree| normal_polys(&ring, degree)).collect();
    let inners = sums("x y x*y x^2 y^2");
    let expected: BTreeSet<_> = inners.iter().flat_map(|h| outers.iter().map(|g| g.compose(h).unwrap())).collect();
    for f in sums("x y x*y x^2 y^2 x^4 y^4 x^2*y^2 x^3 x^2*y x*y^2 y^3") {
        if f.degree() == Some(4) && [0, 1].iter().all(|&variable| f.degree_in(variable).unwrap() > Some(0)) {
            assert_eq!(f.decompose_wild().unwrap().components().len() > 1, expected.contains(&f), "{f}");
        }
    }
}

#[test]
fn separated_factors_are_those_that_brute_force_finds() {
    let (context, random) = (Context::new(), &mut Random(3));
    for (p, k, r, s) in [(2, 1, 2, 2), (2, 1, 4, 2), (2, 1, 2, 3), (2, 2, 2, 2), (2, 2, 4, 1), (3, 1, 3, 2)] {
        let ring = field(&context, p, k);
        let plane = ring.with_variables(2).unwrap();
        let at = |f: &Poly<'_>, name| plane.parse(&f.to_string().replace('x', name)).unwrap();
        for _ in 0..8 {
            let g = random.poly(&ring, r);
            let [f1, f2] = [(); 2].map(|()| g.compose(&random.poly(&ring, s)).unwrap());
            let (difference, mut expected) = (at(&f1, "x").sub(&at(&f2, "y")).unwrap(), BTreeSet::new());
            for degree in (1..r * s).filter(|degree| (r * s).is_multiple_of(*degree)) {
                let scaled = |h| (1..p.pow(k as u32)).map(|c| element(&ring, c).mul(&h).unwrap()).collect::<Vec<_>>();
                for h2 in monics(&ring, degree, 0..degree).into_iter().flat_map(scaled) {
                    let divides =
                        |h1: &Poly| difference.is_divisible_by(&at(h1, "x").sub(&at(&h2, "y")).unwrap()).unwrap();
                    expected.extend(normal_polys(&ring, degree).into_iter().filter(divides).map(|h1| (h1, h2.clone())));
                }
            }
            let found = f1.separate_wild(&f2, None, false).unwrap();
            let pairs: BTreeSet<_> = found.factors().iter().map(|it| (it.h1().clone(), it.h2().clone())).collect();
            assert!(
                found.is_complete() && pairs == expected && found.factors().len() == pairs.len(),
                "{found}, not {expected:?}"
            );
            let count = expected.iter().filter(|(h1, _)| h1.degree() == Some(s)).count();
            assert!(count > 0 && f1.separate_wild(&f2, Some(r), false).unwrap().factors().len() == count);
            assert!(!f1.separate_wild(&f2, None, true).unwrap().is_complete());
        }
    }
}

/// g(h1, h2), by way of text.
fn value<'c>(g: &Poly<'c>, h1: &Poly<'c>, h2: &Poly<'c>) -> Poly<'c> {
    h1.ring().parse(&g.to_string().replace('u', &format!("({h1})")).replace('v', &format!("({h2})"))).unwrap()
}

#[test]
fn express_finds_a_planted_polynomial() {
    let (context, random) = (Context::new(), &mut Random(4));
    for (p, k) in [(0, 1), (0, 2), (2, 1), (2, 2), (3, 1), (101, 1)] {
        let ring = field(&context, p, k);
        for round in 0..40 {
            let common = random.poly(&ring, 1 + round % 2);
            let [h1, h2, a, b] = [7, 7, 4, 4].map(|bound| {
                let degree = random.below(bound) as usize;
                random.poly(&ring, degree)
            });
            let [h1, h2] = [h1, h2].map(|h| h.compose(&common).unwrap());
            let f = (&a.compose(&h1).unwrap() * &b.compose(&h2).unwrap() + &h2).unwrap();
            assert_eq!(value(&f.express(&h1, &h2).unwrap().unwrap(), &h1, &h2), f);
        }
    }
}

/// Over GF(2), the span of the products of low powers is found by elimination on bits.
#[test]
fn express_refuses_just_what_is_outside_the_algebra() {
    let context = Context::new();
    let ring = field(&context, 2, 1);
    let times = |a: u128, b: u128| (0..8).filter(|bit| b >> bit & 1 == 1).fold(0, |sum, bit| sum ^ a << bit);
    let poly =
        |bits: u128| Poly::from_integers(&ring, &[0, 1, 2, 3, 4, 5, 6].map(|bit| (bits >> bit & 1) as i64)).unwrap();
    let reduced = |basis: &[u128], a: u128| basis.iter().fold(a, |a, &b| a.min(a ^ b));
    for (h1, h2) in (4..32).step_by(2).flat_map(|h1| (4..128).step_by(6).map(move |h2| (h1, h2))) {
        let mut basis = Vec::new();
        for start in std::iter::successors(Some(1), |&power| Some(times(power, h2))).take(4) {
            for product in std::iter::successors(Some(start), |&product| Some(times(product, h1))).take(20) {
                basis.push(reduced(&basis, product));
            }
        }
        for f in (2..128).step_by(10) {
            let found = poly(f).express(&poly(h1), &poly(h2)).unwrap();
            assert_eq!(found.is_some(), reduced(&basis, f) == 0, "{f:b} in {h1:b} and {h2:b}");
        }
    }
}

#[test]
fn edges_and_refusals() {
    let context = Context::new();
    let (ring, composite) = (field(&context, 2, 1), Ring::zn(&context, 6).unwrap());
    for text in ["0", "1", "x + 1", "1/x", "x^2 / (x + 1)"] {
        let f = ring.parse_rational(text).unwrap();
        assert!(*f.decompose().unwrap() == [f.clone()] && f.decompose_all().unwrap().len() == 1, "{text}");
        assert_eq!(f.decompose_outer(0).unwrap_err().status(), Status::InvalidArgument);
        for r in 1..3 {
            let fits = degree_of(&f) > 0 && degree_of(&f).is_multiple_of(r);
            assert_eq!(f.decompose_outer(r).unwrap().map(|pair| composed_functions(&pair)), fits.then(|| f.clone()));
        }
    }
    let [pole, zero, plane] = ["1/x", "0", "x/y"].map(|text| ring.parse_rational(text).unwrap());
    assert_eq!(pole.compose(&zero).unwrap_err().status(), Status::DivisionByZero);
    assert_eq!(pole.compose(&plane).unwrap(), plane.pow(-1).unwrap());
    assert_eq!(plane.compose(&plane).unwrap_err().status(), Status::Unsupported);
    assert_eq!(plane.decompose().unwrap_err().status(), Status::Unsupported);
    assert_eq!(ring.parse("x^32768 + x").unwrap().decompose_wild().unwrap_err().status(), Status::Limit);
    let f = composite.parse("x^4 + x").unwrap();
    assert_eq!(f.decompose_wild().unwrap_err().status(), Status::NotAField);
    assert_eq!(f.express(&f, &f).unwrap_err().status(), Status::NotAField);
}
