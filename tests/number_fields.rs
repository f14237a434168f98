//! Number fields, against planted answers and known splittings.

#![cfg(feature = "std")]

use polykern::{Context, Factors, GcdAlgorithm, Poly, Ring, Status};

/// Among them a modulus that is not monic, one that splits modulo every prime, and two whose rings of integers are larger
/// than Z[a].
const MODULI: &[&str] = &[
    "a^2 + 1",
    "a^2 - 5",
    "a^3 - a^2 - 2*a - 8",
    "3*a^4 + a + 7",
    "a^4 - 10*a^2 + 1",
    "a^7 - a/2 - 1",
    "a^2 - 3^90 - 1",
];

fn field<'c>(context: &'c Context, modulus: &str) -> Ring<'c> {
    Ring::number_field(&Ring::rationals(context).unwrap().parse(modulus).unwrap(), "a").unwrap()
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        ((self.0 >> 32) * bound) >> 32
    }

    /// Not zero. It may be rational, sparse, long or a fraction.
    fn element(&mut self, ring: &Ring) -> String {
        let (power, terms) =
            ([1, 1, 2, 14][self.below(4) as usize], self.below(ring.degree() as u64 + 1).min(ring.degree() as u64 - 1));
        let others: String = (1..=terms).map(|j| format!(" - {}^{power}*a^{j}", self.below(30))).collect();
        format!("(({}{others})/{})", 1 + self.below(30), 1 + self.below(3))
    }

    /// Monic and irreducible by Eisenstein's criterion: at a prime that no field here ramifies, or at y.
    fn irreducible<'c>(&mut self, ring: &Ring<'c>, degree: u64) -> Poly<'c> {
        let prime = ["1009", "y"][usize::from(ring.variables() > 1)];
        let last = ring.names().last().filter(|_| ring.variables() > 1).unwrap_or("1");
        let x = format!("(x + {})", self.element(ring));
        let middle: String =
            (1..degree).map(|k| format!(" + {}*{x}^{k}*{last}^{}", self.element(ring), self.below(2))).collect();
        ring.parse(&format!("{x}^{degree} + {prime}*(1{middle})")).unwrap()
    }

    fn unit<'c>(&mut self, ring: &Ring<'c>) -> Poly<'c> {
        ring.parse(&self.element(ring)).unwrap()
    }
}

/// Runs `test` over each field, with each of these lists of variables.
fn each_ring(variables: &[&[&str]], rounds: usize, test: impl Fn(&Ring, &mut Random)) {
    let (context, mut random) = (Context::new(), Random(7));
    for (modulus, names) in MODULI.iter().flat_map(|modulus| variables.iter().map(move |names| (modulus, names))) {
        let ring = field(&context, modulus).with_names(names).unwrap();
        (0..rounds).for_each(|_| test(&ring, &mut random));
    }
}

fn product<'c>(parts: &[&Poly<'c>]) -> Poly<'c> {
    parts[1..].iter().fold(parts[0].clone(), |all, part| all.mul(part).unwrap())
}

fn listed<'c>(factors: &Factors<'c>) -> Vec<(Poly<'c>, u64)> {
    factors.iter().map(|(poly, multiplicity)| (poly.clone(), multiplicity)).collect()
}

const ALL: &[&[&str]] = &[&["x"], &["x", "y"], &["x", "y", "z"]];

#[test]
fn arithmetic_is_that_over_q_reduced_by_the_modulus() {
    let (context, mut random) = (Context::new(), Random(3));
    let rationals = Ring::rationals(&context).unwrap().with_names(&["a", "x", "y"]).unwrap();
    for (modulus, y) in MODULI.iter().flat_map(|modulus| ["1", "y"].map(|y| (modulus, y))) {
        let ring = field(&context, modulus).with_names(&["x", "y"][..1 + usize::from(y == "y")]).unwrap();
        let [b, c, d, e] = [(); 4].map(|()| random.element(&ring));
        let text = format!("({b}*x^3 - {c}*{y} + a*x)^3 * ({d}*x*{y} + {e})^9 - ({b}*x)^2 + a^20");
        let expected = rationals.parse(&text).unwrap().divide(&rationals.parse(modulus).unwrap()).unwrap().remainder;
        let f = ring.parse(&text).unwrap();
        assert_eq!(rationals.parse(&f.to_string()).unwrap(), expected, "{text} modulo {modulus}");
        assert_eq!(ring.parse(&f.to_string()).unwrap(), f);
        for power in 0..ring.degree() {
            let coordinate = f.coordinate(power).unwrap();
            assert_eq!(coordinate.copy_to(&rationals).unwrap(), expected.coefficient_in(0, power as u64).unwrap());
            assert_eq!(coordinate.copy_to(&ring).unwrap().copy_to(coordinate.ring()).unwrap(), coordinate);
        }
        let other = Context::new();
        let twin = field(&other, modulus).with_names(&ring.names().collect::<Vec<_>>()).unwrap();
        assert_eq!(f.copy_to(&twin).unwrap().to_string(), f.to_string());
        assert_eq!(f.copy_to(&rationals).unwrap_err().status(), Status::Mismatch);
    }
}

#[test]
fn gcds_are_the_planted_ones() {
    each_ring(ALL, 2, |ring, random| {
        let [u, v, w] = [2, 3, 1].map(|degree| random.irreducible(ring, degree));
        let (left, right) = (v.mul(&random.unit(ring)).unwrap(), w.mul(&random.unit(ring)).unwrap());
        let (f, g) = (u.mul(&left).unwrap(), u.mul(&right).unwrap());
        for method in [GcdAlgorithm::Auto, GcdAlgorithm::Brown, GcdAlgorithm::Sparse, GcdAlgorithm::Ez] {
            assert_eq!(f.gcd_with(&g, method).unwrap(), (u.clone(), [left.clone(), right.clone()]), "{method:?}");
        }
        assert_eq!([f.gcd(&left).unwrap(), left.gcd(&right).unwrap()], [v.clone(), u.pow(0).unwrap()]);
        assert_eq!(f.lcm(&g).unwrap(), product(&[&u, &v, &w]));
        assert!(f.is_divisible_by(&left).unwrap() && !f.is_divisible_by(&right).unwrap());
    });
}

#[test]
fn a_gcd_or_a_quotient_may_have_a_denominator_that_the_operands_lack() {
    let context = Context::new();
    let ring = field(&context, "a^2 - 5");
    for y in ["1", "y"] {
        let texts = ["x^2 - x*y - y^2", "x^2 - a*x*y + y^2", "x - (1 + a)/2*y", "x - (1 - a)/2*y", "2*x - y - a*y"];
        let [f, g, gcd, cofactor, twice] = texts.map(|text| ring.parse(&text.replace('y', y)).unwrap());
        assert_eq!(f.gcd(&g).unwrap(), gcd);
        assert_eq!(f.divide(&twice).unwrap().quotient.mul(&twice).unwrap(), f);
        assert_eq!(f.div_exact(&gcd).unwrap(), Some(cofactor));
    }
}

#[test]
fn primes_that_divide_a_norm_or_a_discriminant_change_no_answer() {
    // The first primes of the modular method are among these numbers.
    let primes = (16..64).map(|odd| format!("({odd}*2^24 + 1)")).collect::<Vec<_>>().join("*");
    let context = Context::new();
    for (modulus, c) in
        [(format!("a^2 - 2*{primes}"), "a"), (format!("a^4 + a - {primes}"), "a"), ("a^3 - 2".into(), &*primes)]
    {
        for y in ["1", "y"] {
            let ring = field(&context, &modulus);
            let parse = |text: &str| ring.parse(&text.replace('c', &format!("({c})")).replace('y', y)).unwrap();
            assert_eq!(parse("(c*x + y)(x + y + c)").gcd(&parse("(c*x + y)(x + y)")).unwrap(), parse("x + y/c"));
            assert_eq!(parse("(x + y)^2 (x + y + c)").squarefree().unwrap().get(1), Some((&parse("x + y"), 2)));
        }
    }
}

#[test]
fn repeated_factors_and_roots_of_powers_are_the_planted_ones() {
    each_ring(ALL, 1, |ring, random| {
        let ([u, v], unit) = ([2, 1].map(|degree| random.irreducible(ring, degree)), random.unit(ring));
        let f = product(&[&unit, &u, &v, &v, &v]);
        let form = f.squarefree().unwrap();
        assert_eq!((form.unit(), listed(&form)), (&unit, vec![(u.clone(), 1), (v.clone(), 3)]));
        let root = product(&[&unit, &v]);
        let found = root.pow(2).unwrap().root(2).unwrap().unwrap();
        assert!(found == root || found == root.negated().unwrap());
        assert_eq!(root.pow(2).unwrap().mul(&ring.parse("1009").unwrap()).unwrap().root(2).unwrap(), None);
    });
}

#[test]
fn components_are_the_planted_ones() {
    each_ring(&ALL[..2], 2, |ring, random| {
        let y = ring.names().last().unwrap();
        let [b, c, d, e] = [(); 4].map(|()| random.element(ring));
        let h = format!("(x^3 + {b}*x*{y} + {c}*{y})");
        let f = ring.parse(&format!("{d}*{h}^2 + {h} + {e}")).unwrap();
        let chain = f.decompose().unwrap();
        assert_eq!(chain.components()[1..], [ring.parse(&h).unwrap()]);
        assert_eq!(chain.components()[0].to_string(), ring.parse(&format!("{d}*x^2 + x + {e}")).unwrap().to_string());
        assert_eq!(f.add(&ring.parse("a*x").unwrap()).unwrap().decompose().unwrap().components().len(), 1);
    });
}

#[test]
fn division_digits_and_fractions_add_up() {
    each_ring(&ALL[..1], 2, |ring, random| {
        let [u, v, w] = [2, 3, 1].map(|degree| random.irreducible(ring, degree).mul(&random.unit(ring)).unwrap());
        let f = product(&[&u, &u, &v]).add(&w).unwrap();
        assert_eq!(f.div_rem(&u).unwrap(), [u.mul(&v).unwrap(), w.clone()]);
        let digits = f.taylor(&u).unwrap();
        assert!(digits.len() == 4 && digits[0] == w && digits[1].is_zero());
        assert_eq!(digits[3].mul(&u).unwrap().add(&digits[2]).unwrap(), v);
        let [gcd, s, t] = u.extended_gcd(&v, None).unwrap();
        assert!(gcd == u.pow(0).unwrap() && s.degree() < v.degree());
        assert_eq!(s.mul(&u).unwrap().add(&t.mul(&v).unwrap()).unwrap(), gcd);
        let quotient = |text: String| ring.parse_rational(&text).unwrap();
        let sum = f.apart(&product(&[&u, &w, &w])).unwrap();
        let terms: String = sum.terms().map(|(top, base, power)| format!(" + ({top})/({base})^{power}")).collect();
        assert_eq!(quotient(format!("{}{terms}", sum.poly())), quotient(format!("({f})/(({u})*({w})^2)")));
        let [n, d, rest, _] = v.derivative().unwrap().hermite(&v.pow(2).unwrap()).unwrap();
        assert!(rest.is_zero() && n.mul(&v).unwrap() == d.negated().unwrap());
    });
}

#[test]
fn factors_and_roots_are_the_planted_ones() {
    each_ring(&ALL[..1], 4, |ring, random| {
        let mut planted =
            [1, 1, 2, 3, 2 + random.below(4)].map(|degree| (random.irreducible(ring, degree), 1 + random.below(5) / 4));
        let f =
            planted.iter().fold(random.unit(ring), |all, (poly, count)| all.mul(&poly.pow(*count).unwrap()).unwrap());
        let mut roots: Vec<_> = planted[..2]
            .iter()
            .map(|(poly, count)| (poly.coefficient(0).unwrap().negated().unwrap(), *count))
            .collect();
        let mut found = [listed(&f.factor().unwrap()), listed(&f.roots().unwrap())];
        [&mut planted[..], &mut roots]
            .into_iter()
            .chain(found.iter_mut().map(|list| &mut list[..]))
            .for_each(|list| list.sort());
        assert_eq!(found, [planted.to_vec(), roots]);
    });
}

#[test]
fn factors_in_several_variables_are_the_planted_ones() {
    each_ring(&ALL[1..], 2, |ring, random| {
        let mut planted = [1, 2, 3].map(|degree| (random.irreducible(ring, degree), 1 + random.below(5) / 4));
        // Another leading coefficient in x, and a factor that lacks x.
        let x = ring.parse(&format!("x*(y + {})", random.element(ring))).unwrap();
        planted[0].0 = x.add(&ring.parse("1").unwrap()).unwrap();
        let mut planted = [&planted[..], &[(ring.parse("y - a").unwrap(), 2)]].concat();
        let f =
            planted.iter().fold(random.unit(ring), |all, (poly, count)| all.mul(&poly.pow(*count).unwrap()).unwrap());
        let mut found = listed(&f.factor().unwrap());
        [&mut planted, &mut found].into_iter().for_each(|list| list.sort());
        assert_eq!(found, planted);
    });
    let context = Context::new();
    let conjugates = field(&context, "a^4 + 1").parse("(x + z)^4 + (y*z + 1)^4").unwrap().factor().unwrap();
    assert_eq!(conjugates.len(), 4);
}

#[test]
fn a_power_of_two_in_a_denominator_is_not_taken_for_an_integer() {
    let context = Context::new();
    for power in 1..40 {
        let ring = field(&context, "a^16 - 2");
        assert_eq!(
            ring.parse(&format!("1/(2^{power}*a^15)")).unwrap(),
            ring.parse(&format!("a/2^{}", power + 1)).unwrap()
        );
    }
}

#[test]
fn polynomials_with_small_galois_groups_split_as_theory_says() {
    let context = Context::new();
    let rationals = Ring::rationals(&context).unwrap().with_names(&["x", "t"]).unwrap();
    // The minimal polynomial of the sum of the square roots.
    let swinnerton_dyer = |primes: &[u64]| {
        let step = |f: Poly<'_>, p: &u64| f.to_string().replace('x', "(x + t)") + &format!("; t^2 - {p}");
        primes.iter().fold(String::from("x"), |f, p| {
            let texts = step(rationals.parse(&f).unwrap(), p);
            let [f, g] = [0, 1].map(|at| rationals.parse(texts.split(';').nth(at).unwrap()).unwrap());
            f.resultant(&g, 1).unwrap().to_string()
        })
    };
    let cases = [
        ("x^16 - 2".into(), "a^8 - 2".into(), vec![2, 2, 4, 4, 4]),
        ("x^9 - x - 1".into(), "a^9 - a - 1".into(), vec![1, 8]),
        ("x^24 - 1".into(), "a^4 - a^2 + 1".into(), [vec![1; 12], vec![2; 6]].concat()),
        ("(x + a)^4 - 10*(x + a)^2 + 1".into(), "a^3 - 2".into(), vec![4]),
        ("(x - a)^2*(x^2 - a)".into(), "a^4 + 1".into(), vec![2, 1]),
        (swinnerton_dyer(&[2, 3, 5]), swinnerton_dyer(&[2, 3, 5]).replace('x', "a"), vec![1; 8]),
        (swinnerton_dyer(&[2, 3, 5, 7, 11]), swinnerton_dyer(&[2, 3]).replace('x', "a"), vec![8; 4]),
        // Too many subsets, so that norms decide.
        (swinnerton_dyer(&[2, 3, 5, 7, 11, 13]), "a^2 - 13".into(), vec![32; 2]),
    ];
    for (text, modulus, degrees) in cases {
        let f = field(&context, &modulus).parse(&text).unwrap();
        let factors = listed(&f.factor().unwrap());
        assert_eq!(factors.iter().map(|(poly, _)| poly.degree().unwrap()).collect::<Vec<_>>(), degrees, "{text}");
        assert_eq!(
            factors.iter().fold(f.pow(0).unwrap(), |all, (poly, count)| all.mul(&poly.pow(*count).unwrap()).unwrap()),
            f
        );
        assert_eq!(f.roots().unwrap().len(), degrees.iter().filter(|&&degree| degree == 1).count());
    }
}

#[test]
fn bad_fields_and_operands_are_refused_with_their_cause() {
    let context = Context::new();
    let rationals = Ring::rationals(&context).unwrap();
    for (modulus, generator, status, cause) in [
        ("a^4 + 4", "a", Status::NotAField, "degree 2"),
        ("(a^2 + 1)^2", "a", Status::NotAField, "reducible"),
        ("2*a - 1", "a", Status::InvalidArgument, "at least 2"),
        ("0", "a", Status::InvalidArgument, "at least 2"),
        ("a^2 + b", "a", Status::InvalidArgument, "one variable"),
        ("a^513 - 2", "a", Status::Limit, "512"),
        ("a^2 + 2", "I", Status::InvalidArgument, "I^2 + 1"),
        ("a^2 + 2", "2", Status::InvalidArgument, "letter"),
    ] {
        let error = Ring::number_field(&rationals.parse(modulus).unwrap(), generator).unwrap_err();
        assert!(error.status() == status && error.to_string().contains(cause), "{modulus}: {error}");
    }
    let (golden, gaussian) = (field(&context, "a^2 - a - 1"), Ring::gaussian_rationals(&context).unwrap());
    let status = |text| golden.parse(text).unwrap_err().error().status();
    assert_eq!(
        ["x/(a^2 - a - 1)", "x + I", "a^(10^15)"].map(status),
        [Status::DivisionByZero, Status::Syntax, Status::Limit]
    );
    assert_eq!(field(&context, "a^500 - 2").parse("(x + a)^100000").unwrap_err().error().status(), Status::Limit);
    assert_eq!(gaussian.parse("I^(10^15 + 1)*x*y").unwrap().to_string(), "I*x*y");
    assert_eq!(golden.parse("x").unwrap().add(&gaussian.parse("x").unwrap()).unwrap_err().status(), Status::Mismatch);
    assert!(golden == field(&context, "a/2 + 1/2 - a^2/2") && golden != field(&context, "4*a^2 - 2*a - 1"));
}

#[cfg(feature = "cli")]
#[test]
fn the_command_finds_its_field_in_the_options_or_the_text() {
    let run = |arguments: &[&str]| {
        let output = std::process::Command::new(env!("CARGO_BIN_EXE_polykern")).args(arguments).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    for (arguments, code, text) in [
        (&["sqf", "x^2 + 2*I*x - 1"][..], 0, "(x + I)^2\n"),
        (&["roots", "--ext", "I^2 + 1", "x^2 + 4"], 0, "-2*I, 2*I\n"),
        (&["expand", "Ix + i"], 0, "Ix + i\n"),
        (&["expand", "--ext", "j^2 + 1", "x + I"], 0, "x + j\n"),
        (&["gcd", "--mod", "5", "x + I", "x"], 2, "imaginary"),
        (&["sqf", "--ext", "a^4 + 4", "x"], 2, "the factor a^2 - 2*a + 2"),
        (&["sqf", "--ext", "a^2 + 1", "--tol", "1e-9", "x"], 2, "--tol"),
    ] {
        let found = run(arguments);
        assert!(found.0 == code && found.1.contains(text), "{arguments:?}: {found:?}");
    }
}
