//! Resultants against Sylvester's determinant and planted roots, real roots against planted ones, and integrals by
//! their derivatives.

#![cfg(feature = "std")]

use polykern::{Backend, Context, Poly, RationalFunction, Ring, Status};

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn number(&mut self, digits: usize) -> String {
        let digits: String = (0..digits).map(|_| self.below(10).to_string()).collect();
        format!("({}{digits})", ["", "-"][self.below(2)])
    }

    /// So many terms, with at most these degrees in x, y, z and w.
    fn poly<'c>(&mut self, ring: &Ring<'c>, terms: usize, degrees: &[usize], digits: usize) -> Poly<'c> {
        let mut term = || {
            let powers =
                degrees.iter().zip("xyzw".chars()).map(|(most, name)| format!("*{name}^{}", self.below(most + 1)));
            let powers: String = powers.collect();
            self.number(digits) + &powers + if ring.degree() > 1 && self.below(2) == 0 { "*a" } else { "" }
        };
        ring.parse(&(0..terms).map(|_| term()).collect::<Vec<_>>().join(" + ")).unwrap()
    }
}

/// The subresultant of this index as its determinant, by Bareiss's elimination.
fn minor<'c>(f: &Poly<'c>, g: &Poly<'c>, [m, n]: [u64; 2], index: u64) -> Poly<'c> {
    let (ring, size) = (f.ring(), m + n - 2 * index);
    let shifts = (0..n - index).rev().map(|by| (f, by)).chain((0..m - index).rev().map(|by| (g, by)));
    let row = |(a, by): (&Poly<'c>, u64)| {
        let whole = a.mul(&ring.parse(&format!("x^{by}")).unwrap()).unwrap();
        let entries = (1..size).map(|column| whole.coefficient_in(0, m + n - index - column).unwrap());
        entries.chain([whole.divide(&ring.parse(&format!("x^{}", index + 1)).unwrap()).unwrap().remainder]).collect()
    };
    let (mut rows, mut pivot): (Vec<Vec<Poly>>, _) = (shifts.map(row).collect(), f.pow(0).unwrap());
    for k in 0..rows.len() {
        let Some(found) = (k..rows.len()).find(|&row| !rows[row][k].is_zero()) else { return f.sub(f).unwrap() };
        if found != k {
            rows.swap(found, k);
            rows[k].iter_mut().for_each(|entry| *entry = entry.negated().unwrap());
        }
        for (i, j) in (k + 1..size as usize).flat_map(|i| (k + 1..size as usize).map(move |j| (i, j))) {
            let cross = rows[i][j].mul(&rows[k][k]).unwrap().sub(&rows[i][k].mul(&rows[k][j]).unwrap()).unwrap();
            rows[i][j] = cross.div_exact(&pivot).unwrap().unwrap();
        }
        pivot = rows[k][k].clone();
    }
    pivot
}

fn check_by_minors<'c>(f: &Poly<'c>, g: &Poly<'c>) {
    let degree = |a: &Poly| a.degree_in(0).unwrap();
    let (Some(m), Some(n)) = (degree(f), degree(g)) else { return assert!(f.resultant(g, 0).unwrap().is_zero()) };
    assert_eq!(f.resultant(g, 0).unwrap(), minor(f, g, [m, n], 0), "{f}; {g}");
    if m >= n && n > 0 {
        let chain = f.subresultants(g, 0).unwrap();
        assert_eq!(chain[..2], [f.clone(), g.clone()]);
        for (before, own) in chain.iter().zip(chain.iter().skip(1).map(Some).chain([None])).skip(1) {
            let wanted = degree(before).unwrap().checked_sub(1).map(|index| minor(f, g, [m, n], index));
            assert_eq!(own, wanted.as_ref().filter(|it| !it.is_zero()), "{f}; {g}");
        }
    }
    if m > 1 {
        let whole = minor(f, &f.partial_derivative(0).unwrap(), [m, m - 1], 0);
        let ours = f.discriminant(0).unwrap().mul(&f.leading_coefficient_in(0).unwrap()).unwrap();
        assert_eq!(if m % 4 < 2 { ours } else { ours.negated().unwrap() }, whole, "{f}");
    }
}

fn finite_fields<'c>(context: &'c Context) -> Vec<Ring<'c>> {
    let primes = [2, 3, 101, 65521, (1 << 31) - 1, (1 << 32) - 5, (1 << 61) - 1].map(|p| Ring::zp(context, p).unwrap());
    let others =
        [Ring::gf2(context), Ring::gf(&primes[0], 8), Ring::gf(&primes[1], 2), Ring::zp_limbs(context, &[13, 1])];
    primes.iter().cloned().chain(others.map(Result::unwrap)).collect()
}

#[test]
fn in_a_buffer_finite_fields_give_the_determinants() {
    let mut buffer = vec![std::mem::MaybeUninit::uninit(); 1 << 19];
    let (context, mut random) = (Context::with_buffer(&mut buffer), Random(1));
    for ring in finite_fields(&context) {
        for round in 0..25 {
            let [f, g] = [(); 2].map(|()| random.poly(&ring, 1 + round % 8, &[6], 20));
            check_by_minors(&f, &g);
        }
    }
}

#[test]
fn half_gcds_keep_the_value_of_a_product_over_planted_roots() {
    for backend in [Backend::Auto, Backend::Avx2, Backend::Portable] {
        let (context, mut random) = (Context::new(), Random(2));
        if context.set_backend(backend).is_err() {
            continue;
        }
        for ring in finite_fields(&context) {
            // Res(x - r, g) = g(r), and a dense first factor hides the roots from the steps.
            let degree = if ring.characteristic().len() > 1 {
                150
            } else {
                600 + 500 * usize::from(backend == Backend::Portable)
            };
            for terms in [5, 2 * degree] {
                let (g, mut f) =
                    (random.poly(&ring, terms, &[degree + 50], 20), random.poly(&ring, terms, &[degree], 20));
                let mut wanted = f.resultant(&g, 0).unwrap();
                for _ in 0..3 {
                    let root = random.poly(&ring, 2, &[0], 20);
                    f = f.mul(&ring.parse("x").unwrap().sub(&root).unwrap()).unwrap();
                    wanted = wanted.mul(&g.evaluate(&root).unwrap()).unwrap();
                }
                assert_eq!(f.resultant(&g, 0).unwrap(), wanted, "{ring:?}");
            }
        }
    }
}

#[test]
fn rationals_and_number_fields_give_the_determinants() {
    let (context, mut random) = (Context::new(), Random(3));
    let q = Ring::rationals(&context).unwrap();
    let field = Ring::number_field(&q.parse("2a^3 - 5").unwrap(), "a").unwrap();
    for (ring, digits) in [(&q, 1), (&q, 30), (&q, 400), (&field, 2)] {
        for round in 0..24 {
            let [f, g] = [(); 2].map(|()| random.poly(ring, 1 + round % 8, &[5], digits));
            let inner = ring.parse(if round % 6 == 0 && digits == 1 { "x^2" } else { "x" }).unwrap();
            let f = f.div_constant(&ring.parse(["1", "6"][round % 2]).unwrap()).unwrap();
            check_by_minors(&f.compose(&inner).unwrap(), &g.compose(&inner).unwrap());
        }
    }
}

#[test]
fn long_resultants_over_number_fields_end_their_chains() {
    let (context, mut random) = (Context::new(), Random(9));
    for modulus in ["a^2 + 1", "2a^3 - a - 5", "a^4 + 1"] {
        let ring = Ring::number_field(&Ring::rationals(&context).unwrap().parse(modulus).unwrap(), "a").unwrap();
        for (m, n) in [(13, 13), (15, 13), (20, 12)] {
            let mut dense = |degree: usize, lead: &str| {
                let top = ring.parse(&format!("{lead}*x^{degree}")).unwrap();
                random.poly(&ring, 6 * degree, &[degree - 1], 1).add(&top).unwrap()
            };
            let (f, g) = (dense(m, "(a + 1)/3"), dense(n, "a/2"));
            assert_eq!(Some(&f.resultant(&g, 0).unwrap()), f.subresultants(&g, 0).unwrap().last(), "{f}; {g}");
        }
        // The common factor shows only modulo the modulus.
        let f = ring.parse(&format!("({}) ((x + 1)^12 + 3)", modulus.replace('a', "x"))).unwrap();
        assert!(f.resultant(&ring.parse("(x - a) (x + 2)^12").unwrap(), 0).unwrap().is_zero());
    }
}

#[test]
fn sparse_operands_with_a_short_remainder_take_no_primes() {
    let context = Context::new();
    let ring = Ring::integers(&context).unwrap();
    let parse = |text: &str| ring.parse(text).unwrap();
    assert_eq!(parse("x^20001 - x - 1").discriminant(0).unwrap(), parse("20001^20001 - 20000^20000"));
    // With x + 1 for x, the resultant is the same and the operands are dense.
    for (f, g) in [
        ("3x^67 + 5x + 1", "-2x^67 + x - 7"),
        ("3x^68 - x + 4", "5x^67 + 2"),
        ("x^69 + x^3 + 2", "3x^67 + 3x"),
        ("x^69 + 2x^3 + 5", "x^67 + 2x"),
        ("x^68 + x^2 + 3x", "x^67 + x + 3"),
        ("x^68 + x^9 + 1", "2x^67 + x + 3"),
    ] {
        let [moved_f, moved_g] = [f, g].map(|text| parse(&text.replace('x', "(x + 1)")));
        assert_eq!(parse(f).resultant(&parse(g), 0).unwrap(), moved_f.resultant(&moved_g, 0).unwrap(), "{f}; {g}");
    }
}

#[test]
fn a_prime_that_divides_a_leading_coefficient_is_still_right() {
    let context = Context::new();
    let ring = Ring::rationals(&context).unwrap();
    // The first primes of the supply, and some that follow.
    let lead = (1..64).map(|odd| format!("({odd}*2^24 + 1)")).collect::<Vec<_>>().join("*");
    for (f, g) in [(&*lead, "1"), ("1", &*lead), (&*lead, &*lead)] {
        let (f, g) = (format!("{f}*x^10 + x^9 + 3x^2 + 1"), format!("{g}*x^9 - 2x^8 + x + 5"));
        let (f, g) = (ring.parse(&f).unwrap(), ring.parse(&g).unwrap());
        assert_eq!(f.resultant(&g, 0).unwrap(), minor(&f, &g, [10, 9], 0));
    }
}

#[test]
fn with_parameters_every_ring_gives_the_determinants() {
    let (context, mut random) = (Context::new(), Random(4));
    let q = Ring::rationals(&context).unwrap();
    for base in
        finite_fields(&context).into_iter().chain([Ring::number_field(&q.parse("a^2 + 1").unwrap(), "a").unwrap(), q])
    {
        let ring = base.with_names(&["x", "y", "z", "w"]).unwrap();
        for (terms, degrees) in [(8, &[3, 2][..]), (3, &[4, 3, 2]), (3, &[3, 1, 1, 2]), (2, &[7, 1, 1, 1]), (4, &[4])] {
            let [f, g] = [(); 2].map(|()| random.poly(&ring, terms, degrees, 2));
            check_by_minors(&f, &g);
            let square = [(0, &ring.parse("x^2").unwrap()), (1, &ring.parse("y^3").unwrap())];
            let [f2, g2] = [&f, &g].map(|a| a.substitute(&square).unwrap());
            let wanted = f.resultant(&g, 0).unwrap().substitute(&square).unwrap().pow(2).unwrap();
            assert_eq!(f2.resultant(&g2, 0).unwrap(), wanted, "{f}; {g}");
        }
    }
}

#[test]
fn huge_exponents_are_answered_or_refused_at_once() {
    let context = Context::new();
    let ring = Ring::integers(&context).unwrap().with_names(&["x", "y", "z"]).unwrap();
    let [f, line, conic] = ["x^(2^50) + y*x^3 + 1", "y*x - z", "x^2 + x + y"].map(|text| ring.parse(text).unwrap());
    assert_eq!(f.resultant(&line, 0).unwrap(), ring.parse("z^(2^50) + z^3*y^(2^50 - 2) + y^(2^50)").unwrap());
    assert_eq!(f.resultant(&conic, 0).unwrap_err().status(), Status::Limit);
}

#[test]
fn grids_give_the_product_over_planted_roots() {
    for backend in [Backend::Auto, Backend::Avx2, Backend::Portable] {
        let (context, mut random) = (Context::new(), Random(5));
        if context.set_backend(backend).is_err() {
            continue;
        }
        for base in finite_fields(&context).into_iter().chain([Ring::integers(&context).unwrap()]) {
            let ring = base.with_names(&["x", "y", "z"]).unwrap();
            let is_large = backend == Backend::Auto && matches!(base.characteristic(), [65521]);
            for (roots, degrees) in [(7, &[8, 9][..]), (6, if is_large { &[7, 14, 14] } else { &[6, 1, 1] })] {
                // Both leading coefficients vanish on the grid, whose first point is 1.
                let (lead, mut f) = (ring.parse("y - 1").unwrap(), ring.parse("1").unwrap());
                let g = random.poly(&ring, 60, degrees, 3).add(&ring.parse("(y - 1) x^9").unwrap()).unwrap();
                let mut wanted = lead.pow(9).unwrap();
                for _ in 0..roots {
                    let root = random.poly(&ring, 4, &[0, 1, 1][..degrees.len()], 2);
                    f = f.mul(&ring.parse("x").unwrap().sub(&root).unwrap()).unwrap();
                    wanted = wanted.mul(&g.substitute(&[(0, &root)]).unwrap()).unwrap();
                }
                let f = f.mul(&lead).unwrap();
                assert_eq!(f.resultant(&g, 0).unwrap(), wanted, "{base:?}");
            }
        }
    }
}

fn is_below<'c>(a: &Poly<'c>, b: &Poly<'c>) -> bool {
    a.sub(b).unwrap().to_string().starts_with('-')
}

/// As many disjoint, narrow intervals as there are roots, each with a change of sign of the radical.
fn check_roots(f: &Poly, count: usize, places: usize) {
    let (roots, radical) = (f.real_roots(places).unwrap(), f.radical().unwrap());
    assert_eq!((roots.len(), f.count_real_roots(None, None).unwrap()), (count, count), "{f}");
    assert!(roots.windows(2).all(|pair| is_below(pair[0].high(), pair[1].low())), "{f}");
    let [unit, zero] = [format!("1/10^{places}"), "0".into()].map(|text| f.ring().parse(&text).unwrap());
    for (before, root) in roots.iter().enumerate() {
        let (low, high, decimal) = (root.low(), root.high(), f.ring().parse(root.decimal()).unwrap());
        let product = radical.evaluate(low).unwrap().mul(&radical.evaluate(high).unwrap()).unwrap();
        assert!(if low == high { product.is_zero() } else { is_below(&product, &zero) }, "{f}: {root:?}");
        assert!(
            is_below(high, &decimal.add(&unit).unwrap()) && is_below(&decimal, &low.add(&unit).unwrap()),
            "{root:?}"
        );
        assert!(!is_below(&unit, &high.sub(low).unwrap()));
        assert_eq!(root.decimal().split('.').nth(1).map_or(0, str::len), places);
        if before % 8 == 0 {
            assert_eq!(f.count_real_roots(None, Some(high)).unwrap(), before + 1, "{f}");
            assert_eq!(f.real_roots_between(Some(low), None, 1).unwrap().len(), count - before, "{f}");
        }
    }
}

#[test]
fn planted_real_roots_are_found_with_their_multiplicities() {
    let (context, mut random) = (Context::new(), Random(6));
    let ring = Ring::rationals(&context).unwrap();
    for round in 0..120 {
        let (mut f, mut planted) = (ring.parse(&format!("x^{} + 1", 2 * random.below(4))).unwrap(), Vec::new());
        for _ in 0..random.below(9) {
            // Small dyadic roots fall on the points of division, and the others make clusters and extremes.
            let tiny = format!("{}/2 + 1/{}^{}", random.below(3), 2 + random.below(2), 20 + random.below(200));
            let text = [format!("{}/8", random.number(1)), format!("{}/7", random.number(30)), tiny];
            let root = ring.parse(&text[random.below(3)]).unwrap();
            if planted.iter().all(|(other, _)| *other != root) {
                let multiplicity = 1 + random.below(5) as u64 / 3;
                f = f.mul(&ring.parse("x").unwrap().sub(&root).unwrap().pow(multiplicity).unwrap()).unwrap();
                planted.push((root, multiplicity));
            }
        }
        check_roots(&f, planted.len(), [0, 3, 40][round % 3]);
        for (root, multiplicity) in planted {
            let found = f.real_roots_between(Some(&root), Some(&root), 5).unwrap();
            assert_eq!((found.len(), found[0].low(), found[0].multiplicity()), (1, &root, multiplicity));
        }
    }
}

#[test]
fn classic_families_have_their_counts() {
    for backend in [Backend::Auto, Backend::Avx2, Backend::Portable] {
        let context = Context::new();
        if context.set_backend(backend).is_err() {
            continue;
        }
        let ring = Ring::rationals(&context).unwrap();
        let parse = |text: &str| ring.parse(text).unwrap();
        let chebyshev = parse("16x^5 - 20x^3 + 5x").compose(&parse("4x^3 - 3x")).unwrap();
        check_roots(&chebyshev.compose(&parse("16x^5 - 20x^3 + 5x")).unwrap(), 75, 20);
        let wilkinson = (1..=20).map(|k| format!("(x - {k})")).collect::<String>();
        for (text, count) in [
            (&*format!("2^23 {wilkinson} - x^19"), 10),
            ("x^64 - 2 (101x - 1)^2", 4),
            ("x^33 + 2 (1024x - 1)^2", 1),
            ("10^300 (x^2 - 2)^6 - 1", 4),
            ("10^300 (x^2 - 2)^6 + 1", 0),
            ("x^400 - 3x^200 + 2", 4),
        ] {
            check_roots(&parse(text), count, 12);
        }
        assert_eq!(parse("x^2 - 2").real_roots(30).unwrap()[0].decimal(), "-1.414213562373095048801688724210");
    }
}

#[test]
fn integrals_have_the_integrand_as_their_derivative() {
    let (context, mut random) = (Context::new(), Random(7));
    let ring = Ring::rationals(&context).unwrap();
    let space = ring.with_names(&["x", "c", "z"]).unwrap();
    let moved = |a: &dyn ToString| space.parse_rational(&a.to_string()).unwrap();
    // The first has a subresultant that vanishes at its residues, and the last an argument that is not monic.
    let fixed = [("x^4 + x^3 + x^2 + x + 1", "x^5 + x^4 + 2x^3 + 2x^2 - 2"), ("x^2", "x^6 - 2"), ("1", "x^17 - 2")];
    let fixed = fixed.map(|(n, d)| [n, d].map(|text| ring.parse(text).unwrap()));
    let drawn = (0..40).map(|round| {
        let [n, a, b] = [6, 3, 2].map(|degree| random.poly(&ring, 4, &[degree], 1));
        [n, a.mul(&b.pow(1 + round % 2).unwrap()).unwrap()]
    });
    for [n, d] in fixed.into_iter().chain(drawn).filter(|[_, d]| !d.is_zero()) {
        let found = n.integrate(&d).unwrap();
        let (top, bottom) = (found.rational().numerator(), found.rational().denominator());
        let above = (&top.derivative().unwrap() * bottom - &(top * &bottom.derivative().unwrap()).unwrap()).unwrap();
        let mut sum = moved(&RationalFunction::new(&above, &bottom.pow(2).unwrap()).unwrap());
        for (at, log) in found.logarithms().iter().enumerate() {
            assert!(log.minimal().is_irreducible().unwrap());
            assert!(found.logarithms()[..at].iter().all(|other| other.minimal() != log.minimal()));
            // To first order in z, the norm of P + z c P' is that of P times 1 + z times the sum of c P' / P.
            let (p, slope) = (log.argument(), log.argument().derivative().unwrap());
            let pencil = space.parse(&format!("{p} + z*c*({slope})")).unwrap();
            let norm = space.parse(&log.minimal().to_string()).unwrap().resultant(&pencil, 1).unwrap();
            let [whole, first] = [0, 1].map(|power| norm.coefficient_in(2, power).unwrap());
            sum = sum.add(&RationalFunction::new(&first, &whole).unwrap()).unwrap();
        }
        assert_eq!(sum, moved(&format!("({n}) / ({d})")), "{found}");
    }
}

#[test]
fn integrals_print_with_real_logarithms_and_continuous_arctangents() {
    let context = Context::new();
    let ring = Ring::integers(&context).unwrap();
    for (integrand, text) in [
        ("0", "0"),
        ("2x/(x^2 - 1)", "log(x^2 - 1)"),
        // Bronstein's example, whose naive arctangent jumps at ±sqrt(2).
        ("(x^4 - 3x^2 + 6)/(x^6 - 5x^4 + 5x^2 + 4)", "atan(1/2*x^5 - 3/2*x^3 + 1/2*x) + atan(x^3) + atan(x)"),
        ("1/(x^2 + 12)", "1/6*sqrt(3)*atan(1/6*sqrt(3)*x)"),
        ("1/(x^2 - 2)", "1/4*sqrt(2)*log(x - sqrt(2)) - 1/4*sqrt(2)*log(x + sqrt(2))"),
        ("x + 1/(x^3 - 2)", "1/2*x^2 + RootSum(108*c^3 - 1, Lambda(c, c*log(x - 6*c)))"),
    ] {
        assert_eq!(ring.parse_rational(integrand).unwrap().integrate().unwrap().to_string(), text);
    }
}

#[test]
fn bad_input_gets_its_status() {
    let context = Context::new();
    let (z, composite) = (Ring::integers(&context).unwrap(), Ring::zn(&context, 6).unwrap());
    let [f, zero, one, two] = ["x^2 - 2", "0", "1", "2"].map(|text| z.parse(text).unwrap());
    let (modular, several) = (composite.parse("x^2 + 1").unwrap(), z.parse("x^2 + y").unwrap());
    let [huge, other] = ["x^100000 + 3^10000 x + 1", "x^99999 + 2"].map(|text| z.parse(text).unwrap());
    for (outcome, status) in [
        (f.resultant(&f, 1).map(drop), Status::InvalidArgument),
        (f.resultant(&modular, 0).map(drop), Status::Mismatch),
        (modular.discriminant(0).map(drop), Status::NotAField),
        (huge.resultant(&other, 0).map(drop), Status::Limit),
        (zero.real_roots(3).map(drop), Status::InvalidArgument),
        (f.real_roots(usize::MAX).map(drop), Status::Limit),
        (f.count_real_roots(Some(&two), Some(&one)).map(drop), Status::InvalidArgument),
        (f.count_real_roots(Some(&f), None).map(drop), Status::InvalidArgument),
        (modular.real_roots(3).map(drop), Status::Unsupported),
        (several.real_roots(3).map(drop), Status::Unsupported),
        (f.integrate(&zero).map(drop), Status::DivisionByZero),
        (modular.integrate(&modular).map(drop), Status::Unsupported),
    ] {
        assert_eq!(outcome.unwrap_err().status(), status);
    }
}
