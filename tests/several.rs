//! Polynomials in several variables: planted answers, every method against the others, and the limits.

#![cfg(feature = "alloc")]

use polykern::{Context, DecomposeAlgorithm, GcdAlgorithm, Poly, RationalFunction, Ring, SquarefreeAlgorithm, Status};

const GCDS: [GcdAlgorithm; 4] = [GcdAlgorithm::Auto, GcdAlgorithm::Brown, GcdAlgorithm::Sparse, GcdAlgorithm::Ez];

const METHODS: [SquarefreeAlgorithm; 6] = {
    use SquarefreeAlgorithm::*;
    [Auto, Yun, Musser, TobeyHorowitz, EzMusser, EzYun]
};

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % bound
    }

    /// Not a constant. The variables before `first` do not occur.
    fn poly<'c>(&mut self, ring: &Ring<'c>, first: usize, terms: usize, degree: u64) -> Poly<'c> {
        let (vars, base) = (ring.variables(), ring.with_variables(1).unwrap());
        loop {
            let exponents: Vec<_> =
                (0..terms * vars).map(|at| if at % vars < first { 0 } else { self.below(degree + 1) }).collect();
            let coefficients = if base.degree() > 1 {
                let words: Vec<_> = (0..terms * base.words_per_coefficient()).map(|_| self.below(4)).collect();
                Poly::from_words(&base, &words)
            } else {
                Poly::from_integers(&base, &(0..terms).map(|_| self.below(199) as i64 - 99).collect::<Vec<_>>())
            };
            let f = Poly::from_terms(ring, &exponents, &coefficients.unwrap()).unwrap();
            if f.degree() > Some(0) {
                return f;
            }
        }
    }

    /// x + r, for an r in the other variables that starts with this tag, which makes it irreducible and new.
    fn prime<'c>(&mut self, ring: &Ring<'c>, tag: u64) -> Poly<'c> {
        let start = ring.parse(&format!("x + y^{}", 3 + tag)).unwrap();
        start.add(&self.poly(ring, 1, 3, 2)).unwrap()
    }
}

fn rings<'c>(context: &'c Context, vars: usize) -> Vec<Ring<'c>> {
    let (two, three) = (Ring::gf2(context).unwrap(), Ring::zp(context, 3).unwrap());
    let mut all = vec![Ring::integers(context).unwrap(), Ring::gf(&two, 2).unwrap(), Ring::gf(&three, 2).unwrap()];
    all.extend([2, 5, 65521, u64::MAX - 58].map(|p| Ring::zp(context, p).unwrap()));
    all.extend([two, three, Ring::zp_limbs(context, &[u64::MAX, u64::MAX >> 1]).unwrap()]);
    all.iter().map(|ring| ring.with_variables(vars).unwrap()).collect()
}

fn product<'c>(powers: &[(&Poly<'c>, u64)]) -> Poly<'c> {
    let one = Poly::from_integers(powers[0].0.ring(), &[1]).unwrap();
    powers.iter().fold(one, |product, (base, exponent)| product.mul(&base.pow(*exponent).unwrap()).unwrap())
}

fn factors(f: &Poly, method: SquarefreeAlgorithm) -> String {
    let found = f.squarefree_with(method).unwrap();
    format!("{} {:?}", found.unit(), found.iter().collect::<Vec<_>>())
}

#[test]
fn products_agree_with_their_images_in_one_variable_and_divide_back() {
    let (context, mut random) = (Context::new(), Random(1));
    let mut all = rings(&context, 2);
    all.push(Ring::rationals(&context).unwrap().with_variables(2).unwrap());
    for ring in all {
        // These go through the table, the array and Kronecker's substitution.
        for (terms, degree, scale) in [
            (6, 90, "1"),
            (20, 5, "7^20"),
            (9, 4, "7^25"),
            (9, 4, "7^50"),
            (9, 4, "7^72"),
            (9, 40, "7^200"),
            (900, 17, "1"),
        ] {
            let scale = ring.parse(if ring.is_field() && terms == 6 { "1/7" } else { scale }).unwrap();
            let (a, b) =
                (random.poly(&ring, 0, terms, degree), random.poly(&ring, 0, terms, degree).mul(&scale).unwrap());
            let flat = |f: &Poly<'_>| {
                let mut exponents = vec![0; 2 * f.term_count().unwrap()];
                let coefficients =
                    f.to_terms(&mut exponents).unwrap().copy_to(&ring.with_variables(1).unwrap()).unwrap();
                let places: Vec<_> = exponents.chunks(2).map(|pair| pair[0] * (2 * degree + 1) + pair[1]).collect();
                Poly::from_terms(coefficients.ring(), &places, &coefficients).unwrap()
            };
            let both = a.mul(&b).unwrap();
            assert_eq!(flat(&both), flat(&a).mul(&flat(&b)).unwrap(), "{ring:?}");
            assert_eq!(both.div_exact(&a).unwrap().as_ref(), Some(&b));
            assert_eq!(both.div_exact(&b).unwrap().as_ref(), Some(&a));
            assert_eq!(both.add(&ring.parse("1").unwrap()).unwrap().div_exact(&a).unwrap(), None);
            assert_eq!(ring.parse(&both.to_string()).unwrap(), both);
        }
    }
}

/// The sums change their width at 64, 128, 256 and 448 bits, and the gcd its method at 448.
#[test]
fn coefficients_of_every_length_multiply_divide_and_give_their_gcd() {
    let (context, mut random) = (Context::new(), Random(7));
    let ring = Ring::integers(&context).unwrap().with_variables(3).unwrap();
    let value = |f: &Poly<'_>| {
        let point = ["3", "-5", "2^70 + 1"].map(|text| f.ring().parse(text).unwrap());
        f.substitute(&point.iter().enumerate().collect::<Vec<_>>()).unwrap().to_string()
    };
    for bits in (1..=600).filter(|bits| bits % 32 > 23 || bits % 16 == 1) {
        // It is linear in x, with no content, and so irreducible.
        let mut prime = |tag: u64, bits: u64| {
            let mut term = || {
                let size = [format!("2^{bits} - 1"), format!("2^{bits}"), format!("3^{}", bits * 5 / 8)];
                let (size, sign) = (&size[random.below(3) as usize], ["+", "-"][random.below(2) as usize]);
                format!("{sign} ({size}) y^{} z^{}", random.below(3), random.below(3))
            };
            ring.parse(&format!("x + y^{} {} {} {} {}", 3 + tag, term(), term(), term(), term())).unwrap()
        };
        let (common, a, b) = (prime(0, bits), prime(1, bits), prime(2, 1 + bits * 7 % 300));
        let (f, g) = (common.mul(&a).unwrap(), common.mul(&b).unwrap());
        for (product, other) in [(&f, &a), (&g, &b)] {
            let expected = ring.parse(&format!("({}) ({})", value(&common), value(other))).unwrap();
            assert_eq!(value(product), expected.to_string(), "{bits}");
            assert_eq!(product.div_exact(&common).unwrap().as_ref(), Some(other), "{bits}");
        }
        let (scale, minus) = (ring.parse(&format!("1 - 2^{bits}")).unwrap(), ring.parse("-1").unwrap());
        let (scaled, negated) = (f.mul(&scale).unwrap(), f.mul(&minus).unwrap());
        // The last operands have the same monomials, and are not proportional.
        let moved = common.add(&ring.parse("x").unwrap()).unwrap();
        let one = ring.parse("1").unwrap();
        for (operands, expected) in [
            ([&f, &g], [&common, &a, &b]),
            ([&f, &common], [&common, &a, &one]),
            ([&scaled, &negated], [&f, &scale, &minus]),
            ([&common, &moved], [&one, &common, &moved]),
        ] {
            for side in [0, 1] {
                let (gcd, cofactors) = operands[side].gcd_with_cofactors(operands[1 - side]).unwrap();
                assert_eq!([&gcd, &cofactors[side], &cofactors[1 - side]], expected, "{bits}");
            }
        }
        assert!(f.mul(&common).unwrap().squarefree().unwrap().iter().eq([(&a, 1), (&common, 2)]), "{bits}");
    }
}

#[test]
fn every_method_finds_the_planted_gcd() {
    let (context, mut random) = (Context::new(), Random(2));
    for ring in rings(&context, 3) {
        for round in 0..4 {
            let [a, b, c] = [0, 1, 2].map(|tag| random.prime(&ring, tag));
            let common = random.poly(&ring, 0, 3 + 6 * (round % 2), 2);
            // In the last round the gcd shares a factor with both cofactors.
            let twice = 1 + u64::from(round == 3);
            let f = product(&[(&common, 1), (&a, twice), (&b, twice - 1), (&c, 2 - twice)]);
            let g = product(&[(&common, 1), (&b, twice), (&a, twice - 1)]);
            let planted = product(&[(&common, 1), (&a, twice - 1), (&b, twice - 1)]);
            for method in GCDS {
                let (gcd, [left, right]) = f.gcd_with(&g, method).unwrap();
                assert_eq!(gcd, planted.gcd(&ring.parse("0").unwrap()).unwrap(), "{method:?} over {ring:?}");
                assert_eq!([&gcd.mul(&left).unwrap(), &gcd.mul(&right).unwrap()], [&f, &g]);
            }
        }
    }
}

#[test]
fn a_product_that_is_counted_first_is_the_sum_of_its_parts() {
    let (context, mut random) = (Context::new(), Random(2));
    let (integers, two) = (Ring::integers(&context).unwrap(), Ring::gf2(&context).unwrap());
    let word = Ring::zp(&context, 65521).unwrap();
    // Under the second scale the coefficients start within a word and outgrow it.
    for (ring, scale, terms) in [(&integers, "1", 300), (&integers, "2^47", 300), (&word, "1", 300), (&two, "1", 700)] {
        let ring = ring.with_variables(3).unwrap();
        let a = random.poly(&ring, 0, 4 * terms, 24).mul(&ring.parse(scale).unwrap()).unwrap();
        let parts: Vec<_> = (0..4).map(|_| random.poly(&ring, 0, terms, 24)).collect();
        let b = parts.iter().fold(ring.parse("0").unwrap(), |b, f| b.add(f).unwrap());
        assert!(a.term_count().unwrap() * b.term_count().unwrap() > 1 << 20);
        let rest = parts.iter().fold(a.mul(&b).unwrap(), |rest, f| rest.sub(&a.mul(f).unwrap()).unwrap());
        assert_eq!(rest.term_count().unwrap(), 0, "{ring:?}");
    }
}

#[test]
fn every_method_finds_the_planted_multiplicities() {
    let (context, mut random) = (Context::new(), Random(3));
    for ring in rings(&context, 3) {
        for multiplicities in [[1, 2, 3], [1, 3, 4], [2, 5, 6]] {
            let primes =
                [random.prime(&ring, 0), ring.parse("y*z + z^2 + 1").unwrap(), ring.parse("x*z + y + 1").unwrap()];
            let powers: Vec<_> = primes.iter().zip(multiplicities).collect();
            for method in METHODS {
                assert_eq!(factors(&product(&powers), method), format!("1 {powers:?}"), "{method:?} over {ring:?}");
            }
        }
    }
}

#[test]
fn vanishing_derivatives_contents_and_large_coefficients() {
    let context = Context::new();
    for (p, f, expected) in [
        (7, "x^7*y^14 + 2", "1 [(x*y^2 + 2, 7)]"),
        (3, "(x^3 + y)^2 (x + y^3) (x*y + 2)^3", "1 [(x + y^3, 1), (x^3 + y, 2), (x*y + 2, 3)]"),
        (2, "(x^2 + y)^3 (x^2*y + x*y^2 + 1)^4", "1 [(x^2 + y, 3), (x^2*y + x*y^2 + 1, 4)]"),
        (0, "-6 x^3 (y + 2)^2 (x - y) y", "-6 [(x*y - y^2, 1), (y + 2, 2), (x, 3)]"),
        (0, "(x/2 + y)^2 (10^30 x*y + 7)", "1/4 [(1000000000000000000000000000000*x*y + 7, 1), (x + 2*y, 2)]"),
        // Modulo the first prime that is tried, the two factors are the same.
        (0, "(x + y + 1) (x + y + 754974722)^2", "1 [(x + y + 1, 1), (x + y + 754974722, 2)]"),
    ] {
        let ring = if p == 0 { Ring::rationals(&context) } else { Ring::zp(&context, p) }.unwrap();
        METHODS.iter().for_each(|&method| assert_eq!(factors(&ring.parse(f).unwrap(), method), expected, "{method:?}"));
    }
}

#[test]
fn long_coefficients_are_reconstructed() {
    let (context, mut random) = (Context::new(), Random(5));
    let base = Ring::integers(&context).unwrap();
    for (round, bits) in [40, 64, 130, 700, 2000, 3000, 5000, 10_000].into_iter().enumerate() {
        for vars in [1, 2, 3] {
            let ring = base.with_variables(vars).unwrap();
            // Powers have continued fractions that are far from random.
            let mut long = |base: u64| match round % 2 {
                0 => (0..bits * 3 / 10).map(|_| (1 + random.below(9)).to_string()).collect(),
                _ => format!("{base}^{}", (bits as f64 / (base as f64).log2()) as u64),
            };
            let (y, z) = (["x^2", "y", "y"][vars - 1], ["x^3", "x*y", "z"][vars - 1]);
            let common = format!("{}*x + {}*{y} + {}*{z} + {}", long(3), long(10), long(2), long(7));
            let [common, a, b] = [&common, &format!("x + {y} + 1"), &format!("x - {} {y} + 2", long(5))]
                .map(|text| ring.parse(text).unwrap().radical().unwrap());
            for method in GCDS {
                let (gcd, _) = common.mul(&a).unwrap().gcd_with(&common.mul(&b).unwrap(), method).unwrap();
                assert!(gcd == common, "{method:?}, {bits} bits, {vars} variables");
            }
            let powers = [(&a, 1), (&common, 2)];
            assert!(product(&powers).squarefree().unwrap().iter().eq(powers), "{bits} bits, {vars} variables");
            let fraction = RationalFunction::new(&product(&powers), &common.mul(&b).unwrap()).unwrap();
            assert!(*fraction.denominator() == b, "{bits} bits, {vars} variables");
            if vars == 1 {
                let outer = base.parse(&format!("x^2 + {}*x", long(11))).unwrap();
                let chain = outer.compose(&common).unwrap().decompose().unwrap();
                assert!(chain.components().iter().map(Poly::degree).eq([Some(2), Some(3)]), "{bits} bits");
            }
            assert!(common.pow(3).unwrap().root(3).unwrap() == Some(common), "{bits} bits, {vars} variables");
        }
    }
    let common = "(3^900*x + 10^900*y + 7^900)";
    let [f, g] = ["(x + y + 1)", "(x - y + 2)"].map(|own| base.parse(&format!("{common}{own}")).unwrap());
    assert!(f.gcd(&g).unwrap() == base.parse(common).unwrap());
}

#[test]
fn huge_exponents_and_many_variables_cost_like_their_terms() {
    let context = Context::new();
    context.set_memory_limit(Some(4 << 20));
    for ring in [Ring::integers(&context), Ring::zp(&context, 101), Ring::gf2(&context)].map(Result::unwrap) {
        let three = ring.with_variables(3).unwrap();
        let common = three.parse("x^1000000*y + 1").unwrap();
        let [f, g] = ["x + y + 1", "x*y + x + y"].map(|own| three.parse(own).unwrap().mul(&common).unwrap());
        assert_eq!(f.gcd(&g).unwrap(), common);
        // Only a weight on x, whose degree is huge, would give these a single heaviest term.
        let common = three.parse("(x^1000000 + 1)*y^2 + x*y + x^1000000 + 3").unwrap();
        let [f, g] = ["y + 1", "y^2 + y + 1"].map(|own| three.parse(own).unwrap().mul(&common).unwrap());
        context.set_memory_limit(None);
        assert_eq!(f.gcd(&g).unwrap(), common);
        context.trim();
        context.set_memory_limit(Some(4 << 20));
        let f = three.parse("(x^1000000*y + 1)^3 (x + y)").unwrap();
        assert_eq!(factors(&f, SquarefreeAlgorithm::Auto), "1 [(x + y, 1), (x^1000000*y + 1, 3)]");
        let many = ring.with_variables(70).unwrap();
        let sum = many.parse(&(1..=70).map(|v| format!("x{v}^{}", 1 + v % 3)).collect::<Vec<_>>().join("+")).unwrap();
        let [f, g] = ["x3*x69 + 1", "x70 + x1"].map(|own| many.parse(own).unwrap().mul(&sum).unwrap());
        assert_eq!(f.gcd(&g).unwrap(), sum);
    }
}

#[test]
fn shortcuts_for_sparse_input_of_high_degree_miss_no_factor() {
    let (context, random) = (Context::new(), &mut Random(21));
    for ring in rings(&context, 2).iter().filter(|ring| ring.words_per_coefficient() < 3) {
        for (base, power) in ["x + y + 1", "x*y + y^2 + 1", "x*y + x + y"].into_iter().zip([2, 3, 5]) {
            let base = ring.parse(base).unwrap();
            assert_eq!(factors(&base.pow(power).unwrap(), SquarefreeAlgorithm::Auto), format!("1 [({base}, {power})]"));
        }
        for (terms, degree) in [(2, 3), (3, 3), (4, 2), (2, 9), (3, 400)] {
            let [a, b, c] = [0; 3].map(|_| random.poly(ring, 0, terms, degree));
            for f in [product(&[(&a, 1), (&b, 1)]), product(&[(&a, 2), (&b, 1)]), product(&[(&c, 2)]), c.clone()] {
                assert_eq!(factors(&f, SquarefreeAlgorithm::Auto), factors(&f, SquarefreeAlgorithm::Yun), "{f}");
            }
            for [f, g] in [[a.clone(), b.clone()], [&a, &b].map(|own| own.mul(&c).unwrap())] {
                assert_eq!(f.gcd(&g).unwrap(), f.gcd_with(&g, GcdAlgorithm::Sparse).unwrap().0, "{f}; {g}");
            }
        }
    }
}

#[test]
fn decomposition_finds_the_planted_components() {
    let (context, mut random) = (Context::new(), Random(4));
    for ring in
        rings(&context, 2).into_iter().skip(1).chain([Ring::rationals(&context).unwrap().with_variables(2).unwrap()])
    {
        let outer = if ring.characteristic() == [3] { "x^2 + x + 1" } else { "x^3 + x + 1" };
        let g = ring.with_variables(1).unwrap().parse(outer).unwrap();
        let dense = ring
            .parse("x^4 + (x + y + 1)^3 - 1")
            .unwrap()
            .add(&ring.parse("y").unwrap().mul(&random.poly(&ring, 0, 9, 1)).unwrap());
        let written = ["x^2*y + x*y^2", "x + y", "x*y", "x^900*y + x^3*y^70/7 + y", "x^2 + 3x*y + 7y^2 + x + y"];
        for h in written.map(|h| ring.parse(h).unwrap()).into_iter().chain([dense.unwrap()]) {
            let f = g.compose(&h).unwrap();
            assert_eq!(f.decompose_with(DecomposeAlgorithm::Parallel), f.decompose());
            assert_eq!(f.decompose().unwrap().components(), [g.try_clone().unwrap(), h]);
            let near = f.add(&ring.parse("y").unwrap()).unwrap();
            assert_eq!(near.decompose_outer(g.degree().unwrap()).unwrap(), None, "{near}");
        }
    }
}

#[test]
fn a_root_that_runs_away_is_cut_short() {
    let context = Context::new();
    for (p, text) in [
        (65521, "x^999998*(x^2 + x + 1)*y^2 + 1"),
        (65521, "x^999999*(x + 1)*y^1000000 + 1"),
        (2, "x^999998*(x + 1)*y^999999 + 1"),
        (65521, "(x^32822 + x^32821 + 1)*y^16411 + 1"),
    ] {
        let f = Ring::zp(&context, p).unwrap().parse(text).unwrap();
        assert_eq!(f.decompose().unwrap().components(), [f], "{text}");
    }
}

#[test]
fn powers_of_two_terms_agree_with_repeated_products() {
    let context = Context::new();
    for ring in [Ring::rationals(&context), Ring::zp(&context, 11), Ring::zn(&context, 4)].map(Result::unwrap) {
        let base = ring.parse("x^3*y/3 - 2y^2*z").unwrap();
        assert_eq!(base.pow(32).unwrap(), product(&[(&base, 1); 32]));
    }
}

#[test]
fn roots_fractions_and_bases() {
    let context = Context::new();
    let ring = Ring::rationals(&context).unwrap().with_variables(2).unwrap();
    let parse = |text| ring.parse(text).unwrap();
    assert_eq!(parse("(x*y/2 - x)^2").root(2).unwrap(), Some(parse("x*y/2 - x")));
    assert_eq!([parse("2 (x + y)^2").root(2).unwrap(), parse("x^2 + y^2").root(2).unwrap()], [None, None]);
    assert_eq!(parse("x^2 (x + y)^3").radical().unwrap(), parse("x^2 + x*y"));
    assert_eq!(parse("2x (x + y)").lcm(&parse("-3y (x + y)")).unwrap(), parse("6x*y (x + y)"));
    let fraction = parse("x^2 - y^2").cancel(&parse("2 (x + y)^3")).unwrap();
    assert_eq!(fraction.numerator().get(0), Some((&parse("x - y"), 1)));
    assert_eq!(fraction.denominator().get(0), Some((&parse("x + y"), 2)));
    let basis = ring.basis(&[&parse("x^2 - y^2"), &parse("(x + y)^2")]).unwrap();
    assert_eq!(basis.elements(), [parse("x - y"), parse("x + y")]);
}

#[test]
fn limits_and_misuse_have_statuses() {
    let context = Context::new();
    let base = Ring::zp(&context, 65521).unwrap();
    let binomials: String = (1..=40).map(|v| format!("(x{v} + 1)")).collect();
    for text in ["(x^(2^62)*y)^2", "x^(2^62)*y*x^(2^62)", "(w + x + y + z)^10000", &binomials] {
        assert_eq!(base.parse(text).unwrap_err().error().status(), Status::Limit, "{text}");
    }
    let (f, x) = (base.parse("x*y + 1").unwrap(), base.parse("x").unwrap());
    let refused = [f.roots().err(), f.taylor(&f).err(), f.apart(&f).err(), f.compose(&f).err()];
    assert!(refused.iter().all(|error| error.unwrap().status() == Status::Unsupported));
    let rational = Ring::rationals(&context).unwrap().parse("x*y + 1").unwrap();
    assert!(rational.extended_gcd(&rational, None).unwrap_err().to_string().contains("needs one variable"));
    assert_eq!(f.to_integers(&mut [0u64; 9]).unwrap_err().status(), Status::Unsupported);
    assert_eq!(f.gcd(&x).unwrap_err().status(), Status::Mismatch);
    assert_eq!(f.ring().parse("t").unwrap_err().error().status(), Status::Mismatch);
    assert_eq!(f.partial_derivative(2).unwrap_err().status(), Status::InvalidArgument);
    assert_eq!(f.to_terms(&mut [0; 3]).unwrap_err().status(), Status::BufferTooSmall);
    assert_eq!(base.with_variables(1025).unwrap_err().status(), Status::Limit);
    assert_eq!(
        Ring::zn(&context, 6).unwrap().parse("x*y").unwrap().squarefree().unwrap_err().status(),
        Status::NotAField
    );
}

/// A factor with one of the patterns that have ways of their own.
fn patterned<'c>(ring: &Ring<'c>, random: &mut Random) -> Poly<'c> {
    let (mut number, long) = (|| 1 + random.below(4), ["1", "1", "7^30", "11^200"]);
    let ([a, b, c], scale) = ([number(), number(), number()], long[number() as usize - 1]);
    let text = match random.below(9) {
        0 => return random.poly(ring, 0, 14, 2),
        1 => return random.poly(ring, 1, 4, 5),
        2 => "1".into(),
        3 => format!("(x^{a} - 1)(y^{b} + y + {scale})(z^{c} - 1)"),
        4 => format!("({scale} x + y + {a} z + 1)^{b} + {c}"),
        5 => format!("(x - y)(x - z)(y - z) z^{a}"),
        6 => format!("x^{a} y^{b} + {scale} z^{c} + x"),
        7 => format!("{scale} x^6 + y^6 z^{a} + {scale} + 1"),
        _ => format!("(z + {scale})^{a}"),
    };
    Some(ring.parse(&text).unwrap()).filter(|f| !f.is_zero()).unwrap_or_else(|| ring.parse("y").unwrap())
}

#[test]
fn input_with_a_pattern_gets_the_answers_of_the_plain_methods() {
    let (context, mut random) = (Context::new(), Random(16));
    let mut all = rings(&context, 3);
    all.extend([7, 31, 251, 4093].map(|p| Ring::zp(&context, p).unwrap().with_variables(3).unwrap()));
    all.extend([(2, 8), (5, 3), (251, 2)].map(|(p, k)| {
        let base = if p == 2 { Ring::gf2(&context) } else { Ring::zp(&context, p) };
        Ring::gf(&base.unwrap(), k).unwrap().with_variables(3).unwrap()
    }));
    for ring in all {
        for _ in 0..if ring.characteristic().is_empty() { 80 } else { 16 } {
            let [a, b, c, d] = [(); 4].map(|()| patterned(&ring, &mut random));
            let (f, g) = (product(&[(&a, 1), (&c, 1), (&d, random.below(2))]), b.mul(&c).unwrap());
            let (gcd, [left, right]) = f.gcd_with_cofactors(&g).unwrap();
            assert_eq!([&gcd.mul(&left).unwrap(), &gcd.mul(&right).unwrap()], [&f, &g], "{ring:?}");
            assert_eq!(gcd, f.gcd_with(&g, GcdAlgorithm::Sparse).unwrap().0, "{f} and {g} over {ring:?}");
            assert!(gcd.is_divisible_by(&c).unwrap() && gcd == f.gcd(&g).unwrap());
            let f = product(&[(&a, 1), (&b, 2 + random.below(2))]);
            assert_eq!(
                factors(&f, SquarefreeAlgorithm::Auto),
                factors(&f, SquarefreeAlgorithm::Yun),
                "{f} over {ring:?}"
            );
        }
    }
}

#[test]
fn a_term_that_the_first_prime_hides_is_found() {
    let context = Context::new();
    let ring = Ring::integers(&context).unwrap().with_variables(3).unwrap();
    // The first primes of the modular method are those of 30 bits with the longest transforms.
    let candidates = (22..=26)
        .rev()
        .flat_map(|twos| (1 << (29 - twos)..1u64 << (30 - twos)).rev().step_by(2).map(move |odd| odd << twos | 1));
    let hidden: Vec<_> =
        candidates.filter(|n| (2..1 << 15).all(|d| n % d != 0)).take(2).map(|n| n.to_string()).collect();
    let common = ring.parse(&format!("x^2 + (3^90 y^2 + {} y + 1) x + y^2 + y + 1", hidden.join("*"))).unwrap();
    let [f, g] = ["(y + 1)(x + y + z + 5^90)^3", "(y + 2)(x + y - z + 7^90)^3"]
        .map(|text| ring.parse(text).unwrap().mul(&common).unwrap());
    for method in GCDS {
        assert_eq!(f.gcd_with(&g, method).unwrap().0, common, "{method:?}");
    }
}

#[test]
fn a_gcd_alone_expands_no_cofactor_of_contents() {
    let context = Context::new();
    context.set_memory_limit(Some(1 << 23));
    let ring = Ring::integers(&context).unwrap().with_variables(3).unwrap();
    let [f, g, common] =
        ["6(x^300 - 1)(y^300 - 1)(z^300 - 1)", "4(x - 1)(y - 1)(z - 1)(x + y + z)", "2(x - 1)(y - 1)(z - 1)"]
            .map(|text| ring.parse(text).unwrap());
    assert_eq!(f.gcd(&g).unwrap(), common);
}
