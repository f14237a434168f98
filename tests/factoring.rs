//! Irreducible factors over Z and Q, and in several variables: planted answers, known counts, and the hard families.

#![cfg(feature = "std")]

use std::sync::Mutex;

use polykern::{Backend, Context, Factors, Poly, Ring, Status};

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % bound
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    fn integer(&mut self, digits: usize) -> String {
        let digits: String = (0..digits).map(|_| self.below(10).to_string()).collect();
        format!("({}{digits})", self.pick(&["", "-"]))
    }

    /// Irreducible, by Eisenstein's criterion at 3.
    fn eisenstein(&mut self) -> String {
        let (degree, digits, gaps) =
            (self.pick(&[1, 1, 2, 3, 5, 8, 21]), self.pick(&[1, 1, 3, 25, 90]), self.pick(&[1, 1, 4]));
        let middle: String = (1..degree).step_by(gaps).map(|k| format!("+ 3*{}*x^{k}", self.integer(digits))).collect();
        let lead = self.pick(&[1, digits]);
        format!("(3*{} + 1)*x^{degree} {middle} + 3*(3*{} + 1)", self.integer(lead), self.integer(digits))
    }

    fn sum(&mut self, ring: &Ring, names: &[&str], digits: usize) -> String {
        let term = |random: &mut Self| {
            let powers: String = names.iter().map(|name| format!("*{name}^{}", random.below(3))).collect();
            let generator = if ring.degree() > 1 { format!("*a^{}", random.below(3)) } else { String::new() };
            random.integer(digits) + &generator + &powers
        };
        format!("({})", (0..=self.below(2)).map(|_| term(self)).collect::<Vec<_>>().join("+"))
    }

    /// Irreducible, by Eisenstein's criterion at the second variable.
    fn prime<'c>(&mut self, ring: &Ring<'c>, names: &[&str]) -> Poly<'c> {
        let mut names = names.to_vec();
        let turn = self.below(names.len() as u64) as usize;
        names.rotate_left(turn);
        let (x, y, degree, digits) = (names[0], names[1], 1 + self.below(3), self.pick(&[1, 1, 30]));
        let mut sum = || self.sum(ring, &names[1..], digits);
        let middle: String = (1..degree).map(|k| format!("+ {y}*{}*{x}^{k}", sum())).collect();
        let f = ring.parse(&format!("(1 + {y}*{})*{x}^{degree} {middle} + {y}*(1 + {y}*{})", sum(), sum())).unwrap();
        f.content_in(ring.index_of(x).unwrap()).unwrap().primitive
    }
}

fn expanded<'c>(factors: &Factors<'c>) -> Poly<'c> {
    factors.iter().fold(factors.unit().clone(), |product, (g, times)| product.mul(&g.pow(times).unwrap()).unwrap())
}

/// Factors the product of these powers of irreducible, normal polynomials.
fn check_planted(planted: &[(Poly, u64)]) {
    let mut expected: Vec<(&Poly, u64)> = Vec::new();
    let mut f = planted[0].0.ring().parse("-1").unwrap();
    for (g, times) in planted {
        f = f.mul(&g.pow(*times).unwrap()).unwrap();
        match expected.iter_mut().find(|(other, _)| *other == g) {
            Some((_, sum)) => *sum += times,
            None => expected.push((g, *times)),
        }
    }
    let found = f.factor().unwrap();
    assert!(found.len() == expected.len() && found.iter().all(|power| expected.contains(&power)), "{f}: {found}");
    assert_eq!(expanded(&found), f);
    assert_eq!(f.is_irreducible().unwrap(), matches!(expected[..], [(_, 1)]), "{f}");
}

fn degrees(f: &Poly) -> Vec<usize> {
    let found = f.factor().unwrap();
    assert_eq!(expanded(&found), *f);
    assert_eq!(f.is_irreducible().unwrap(), found.len() == 1 && found.get(0).unwrap().1 == 1);
    found.iter().map(|(g, _)| g.degree().unwrap()).collect()
}

/// The product of x plus all the signed sums of the square roots. It splits into quadratics modulo every prime.
fn swinnerton_dyer<'c>(ring: &Ring<'c>, primes: &[u32]) -> Poly<'c> {
    let two = ring.with_names(&["x", "y"]).unwrap();
    let (x, step) = (two.parse("x").unwrap(), two.parse("x + y").unwrap());
    let f = primes.iter().fold(x, |f, prime| {
        let square = two.parse(&format!("y^2 - {prime}")).unwrap();
        f.substitute(&[(0, &step)]).unwrap().resultant(&square, 1).unwrap()
    });
    ring.parse(&f.to_string()).unwrap()
}

#[test]
fn planted_factors_over_the_integers_come_back() {
    let (context, mut random) = (Context::new(), Random(1));
    let ring = Ring::integers(&context).unwrap();
    for _ in 0..120 {
        let planted = (0..random.pick(&[1, 2, 3, 7])).map(|_| {
            (ring.parse(&random.eisenstein()).unwrap().content_in(0).unwrap().primitive, random.pick(&[1, 1, 1, 2]))
        });
        check_planted(&planted.collect::<Vec<_>>());
    }
}

#[test]
fn the_hard_families_have_their_known_factors_on_every_backend() {
    for backend in [Backend::Portable, Backend::Auto] {
        let context = Context::new();
        context.set_backend(backend).unwrap();
        let ring = Ring::integers(&context).unwrap();
        let read = |text: &str| ring.parse(text).unwrap();
        let (four, five) = (swinnerton_dyer(&ring, &[2, 3, 5, 7]), swinnerton_dyer(&ring, &[2, 3, 5, 7, 11]));
        assert_eq!(degrees(&five), [32]);
        // No stride or composition is left, so the lattice has all 32 factors modulo a prime.
        let moved = four.compose(&read("3x + 1")).unwrap();
        assert_eq!(degrees(&five.mul(&moved).unwrap().mul(&four).unwrap()), [16, 16, 32]);
        assert_eq!(degrees(&four.compose(&read("x^5 + x^2 + 3x")).unwrap()), [80]);
        assert_eq!(degrees(&read("x^4 + 4")), [2, 2]);
        assert_eq!(degrees(&read("x^256 - 2")), [256]);
        assert_eq!(degrees(&read("x^18 + 27")), [6, 6, 6]);
        assert_eq!(degrees(&read("x^30 - 1")), [1, 1, 2, 2, 4, 4, 8, 8]);
        assert_eq!(degrees(&read("(2x - 1)^72 - 1")), degrees(&read("x^72 - 1")));
        assert_eq!(degrees(&read("(x^30 - 1)(x + 2)")), [1, 1, 1, 2, 2, 4, 4, 8, 8]);
        // Lehmer's polynomial is mirrored, and has no root of unity.
        assert_eq!(degrees(&read("x^10 + x^9 - x^7 - x^6 - x^5 - x^4 - x^3 + x + 1")), [10]);
        assert_eq!(degrees(&read("(x^3 - x + 1)^24 - 2^24")).len(), 8);
    }
}

/// It has 384 factors modulo every prime, and a quick reduction leaves a basis too steep for doubles.
#[test]
#[ignore = "it takes many seconds"]
fn a_steep_lattice_is_reduced() {
    let context = Context::new();
    let ring = Ring::integers(&context).unwrap();
    let primes = [2, 3, 5, 7, 11, 13, 17, 19, 23];
    let moved = swinnerton_dyer(&ring, &primes[..8]).compose(&ring.parse("x + 1").unwrap()).unwrap();
    let large = swinnerton_dyer(&ring, &primes);
    assert!(large.mul(&moved).unwrap().factor().unwrap().iter().eq([(&moved, 1), (&large, 1)]));
}

#[test]
fn rational_roots_need_no_lattice() {
    let stages = Mutex::new(Vec::new());
    let report = |stage: &'static str| stages.lock().unwrap().push(stage);
    let context = Context::new();
    context.set_progress(&report);
    let ring = Ring::integers(&context).unwrap();
    assert!(!ring.parse("(x^200 - x - 1) (3x - 7)").unwrap().is_irreducible().unwrap());
    let linear: String = (1..=260).map(|root| format!("(2x - {root})")).collect();
    assert_eq!(ring.parse(&linear).unwrap().factor().unwrap().len(), 260);
    assert!(!stages.lock().unwrap().contains(&"reducing a lattice"));
    assert!(ring.parse("x^200 - x - 1").unwrap().is_irreducible().unwrap());
    let found = degrees(&ring.parse(&format!("{linear} (x^2 - 2) (x^3 - 5)")).unwrap());
    assert_eq!((found.len(), &found[259..]), (262, &[1, 2, 3][..]));
}

#[test]
fn lifting_has_no_cap_on_its_precision() {
    let context = Context::new();
    context.set_threads(2).unwrap();
    let ring = Ring::integers(&context).unwrap();
    let planted = ["7^3000 x^3 + 2x + 2*3^5000", "5^4000 x^40 - 6*7^2900 x^7 + 3", "x^3 + 5^3000 x + 5"];
    check_planted(&planted.map(|text| (ring.parse(text).unwrap(), 1)));
}

#[test]
fn the_unit_and_the_order_are_as_documented() {
    let context = Context::new();
    let ring = Ring::rationals(&context).unwrap();
    let found = ring.parse("(x^2 + 1)^2 (1 - x^2) (x/2 + 3) x").unwrap().factor().unwrap();
    assert_eq!(found.to_string(), "(-1/2) * (x - 1) * (x) * (x + 1) * (x + 6) * (x^2 + 1)^2");
    assert_eq!(ring.parse("-12").unwrap().factor().unwrap().to_string(), "(-12)");
    assert!(ring.parse("6x + 4").unwrap().is_irreducible().unwrap());
    for ring in [ring.clone(), ring.with_variables(2).unwrap()] {
        assert_eq!(ring.parse("0").unwrap().factor().unwrap_err().status(), Status::InvalidArgument);
        assert!(
            !ring.parse("0").unwrap().is_irreducible().unwrap() && !ring.parse("7").unwrap().is_irreducible().unwrap()
        );
    }
    let composite = Ring::zn(&context, 15).unwrap().with_variables(2).unwrap();
    assert_eq!(composite.parse("x^2 - y^2").unwrap().factor().unwrap_err().status(), Status::NotAField);
}

#[test]
fn rational_roots_rise_and_are_those_of_the_linear_factors() {
    let (context, mut random) = (Context::new(), Random(2));
    let ring = Ring::integers(&context).unwrap();
    let roots = ring
        .parse("x (3x + 1)^2 (2x + 1) (x - 10^30) (10^30 x - 1) (x^2 - 2) (x^2 - 3) (x^2 - 6)")
        .unwrap()
        .roots()
        .unwrap();
    let listed: Vec<_> = roots.iter().map(|(root, times)| (root.to_string(), times)).collect();
    let large = format!("1{}", "0".repeat(30));
    assert_eq!(
        listed,
        [("-1/2".into(), 1), ("-1/3".into(), 2), ("0".into(), 1), (format!("1/{large}"), 1), (large, 1)]
    );
    let ring = Ring::rationals(&context).unwrap();
    for _ in 0..40 {
        let f = ring.parse(&(0..4).map(|_| format!("({})", random.eisenstein())).collect::<String>()).unwrap();
        let roots = f.roots().unwrap();
        assert_eq!(roots.len(), degrees(&f).iter().filter(|&&degree| degree == 1).count());
        assert!(roots.iter().all(|(root, _)| f.evaluate(root).unwrap().is_zero()));
    }
}

#[test]
fn planted_factors_in_several_variables_come_back_over_every_ring() {
    let (context, mut random) = (Context::new(), Random(3));
    let (two, three) = (Ring::gf2(&context).unwrap(), Ring::zp(&context, 3).unwrap());
    let mut rings = vec![Ring::integers(&context).unwrap(), Ring::rationals(&context).unwrap()];
    rings.extend([Ring::gf(&two, 2), Ring::gf(&three, 2), Ring::zp_limbs(&context, &[13, 1])].map(Result::unwrap));
    rings
        .extend([5, 101, 65521, u64::MAX - 58].map(|p| Ring::zp(&context, p).unwrap()).into_iter().chain([two, three]));
    for (base, names) in
        rings.iter().flat_map(|ring| [2, 3, 5].map(|count| (ring, &["x", "y", "z", "t", "u"][..count])))
    {
        let ring = base.with_names(names).unwrap();
        for round in 0..6 {
            context.set_seed(round);
            let planted = (0..=random.below(3)).map(|_| (random.prime(&ring, names), random.pick(&[1, 1, 1, 2])));
            check_planted(&planted.collect::<Vec<_>>());
        }
    }
}

/// Bodin (2008) counts them.
#[test]
fn the_irreducible_polynomials_in_two_variables_over_gf2_are_all_found() {
    let context = Context::new();
    let (ring, mut counts) = (Ring::gf2(&context).unwrap().with_variables(2).unwrap(), [0; 4]);
    let monomials = ["1", "x", "y", "x^2", "x*y", "y^2", "x^3", "x^2*y", "x*y^2", "y^3"];
    for mask in 1..1 << monomials.len() {
        let terms: Vec<_> = (0..monomials.len()).filter(|bit| mask >> bit & 1 == 1).map(|bit| monomials[bit]).collect();
        let f = ring.parse(&terms.join("+")).unwrap();
        counts[f.degree().unwrap()] += usize::from(degrees(&f) == [f.degree().unwrap()]);
    }
    assert_eq!(counts, [0, 6, 35, 694]);
}

#[test]
fn factors_that_split_only_in_images_stay_whole() {
    let context = Context::new();
    let cases: &[(u64, &str, &[usize])] = &[
        // It splits over GF(4), where the points are.
        (2, "(x^2 + x*(y*z + 1) + (y*z + 1)^2) (x^3 + y^2 z^2 + y + x)", &[4, 4]),
        (3, "((x + y^2)^2 + (y z + z^3)^2) (x^2 + y^3 + z^2 x + 1)", &[3, 6]),
        // A product of x + y sqrt(z) + y^2 sqrt(t), with all signs, splits in the plane of x and y at every point.
        (101, "((x^2 + y^2 z - y^4 t)^2 - 4 x^2 y^2 z) (x^2 + z^3 + t^3 + y^5 + x y)", &[5, 10]),
        (0, "((x^2 + y^2 z - y^4 t)^2 - 4 x^2 y^2 z) (x^2 + z^3 + t^3 + y^5 + x y)", &[5, 10]),
        // It splits modulo every prime.
        (0, "((x + z)^4 - 10 (x + z)^2 (y z + 1)^2 + (y z + 1)^4) (x^2 y^2 + z^2 + x + y)", &[4, 8]),
        // Each factor has no derivative in one variable.
        (2, "(x^2 + y^3 + y) (y^2 + x^3 + 1)", &[3, 3]),
        (3, "(x^3 + y^3 + z^3 + 1)^2 (x^3 y + y^2 + 1)", &[4, 1]),
        (2, "x^16 + x + y^16 + y", &[1, 1, 2, 4, 4, 4]),
        (0, "x^12 - y^12 z^12", &[2, 2, 4, 4, 4, 8]),
        (0, "x^1000000000 - y^999999999", &[1000000000]),
    ];
    for &(p, text, expected) in cases {
        let base = if p == 0 { Ring::integers(&context) } else { Ring::zp(&context, p) };
        let f = base.unwrap().with_names(&["x", "y", "z", "t"]).unwrap().parse(text).unwrap();
        for seed in 0..4 {
            context.set_seed(seed);
            assert_eq!(degrees(&f), expected, "{text}");
        }
    }
    let ring = Ring::integers(&context).unwrap().with_variables(2).unwrap();
    let past = ring.parse("x^100001 y + x^2 y^100000 + x + y^2 + 1").unwrap().factor().unwrap_err();
    assert_eq!(past.status(), Status::Limit);
}

#[test]
fn complete_partial_fractions_add_up_over_irreducible_denominators() {
    let context = Context::new();
    let cases = [
        (0, "11x + 40", "(x + 2)(x^2 + 6x + 5)", 3),
        (13, "x^3", "(x^4 - 1)^2 (x^2 + 2)", 9),
        (0, "b x^4 - a", "(x^2 - a^2)(3x - 1) b", 3),
        (0, "1", "x^3 (a x - b)^4", 7),
        (0, "1 + x", "a x^1000000", 2),
        (2, "x^7 + a", "(a x^2 + b x + 1)^2 (x^3 + a)", 3),
        (0, "(x + 1) a", "(x + 1) (a^2 + a b)", 0),
    ];
    for (p, n, d, count) in cases {
        let base = if p == 0 { Ring::rationals(&context) } else { Ring::zp(&context, p) }.unwrap();
        let rings = [base.with_names(&["a", "x", "b"]).unwrap(), base.with_names(&["x"]).unwrap()];
        for ring in &rings[..if d.contains('a') { 1 } else { 2 }] {
            let x = ring.index_of("x").unwrap();
            let sum = ring.parse(n).unwrap().apart_complete(&ring.parse(d).unwrap(), x).unwrap();
            assert_eq!(
                ring.parse_rational(&sum.to_string()).unwrap(),
                ring.parse_rational(&format!("({n})/({d})")).unwrap()
            );
            assert_eq!(sum.terms().len(), count, "{sum}");
            for term in &sum {
                assert!(term.denominator.is_irreducible().unwrap());
                assert!(term.numerator.degree_in(x).unwrap() < term.denominator.degree_in(x).unwrap());
                assert_eq!(
                    (term.scale.degree_in(x).unwrap(), term.numerator.gcd(&term.scale).unwrap().degree()),
                    (Some(0), Some(0))
                );
            }
        }
    }
}

#[test]
fn the_main_variable_leads_each_denominator() {
    let context = Context::new();
    for (base, expected) in [(Ring::rationals(&context), "3x - 2a"), (Ring::zp(&context, 7), "x + 4a")] {
        let ring = base.unwrap().with_names(&["a", "x"]).unwrap();
        let read = |text: &str| ring.parse(text).unwrap();
        let sum = read("1").apart_complete(&read("2a - 3x"), 1).unwrap();
        assert!(sum.terms().map(|(_, denominator, _)| denominator).eq([&read(expected)]), "{sum}");
        assert_eq!(ring.parse_rational(&sum.to_string()).unwrap(), ring.parse_rational("1/(2a - 3x)").unwrap());
    }
}

#[test]
fn long_work_reports_its_stages() {
    let stages = Mutex::new(Vec::new());
    let report = |stage: &'static str| stages.lock().unwrap().push(stage);
    let context = Context::new();
    context.set_progress(&report);
    Ring::integers(&context)
        .unwrap()
        .parse("(x^4 - 10x^2 + 1)(x^4 - 14x^2 + 9)(x^3 + 10^20 x^2 + 10^20)")
        .unwrap()
        .factor()
        .unwrap();
    let mut stages = stages.lock().unwrap().clone();
    stages.dedup();
    assert_eq!(stages[..3], ["factoring modulo primes", "lifting", "reducing a lattice"]);
}
