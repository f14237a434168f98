//! Inexact coefficients: the paper's examples, planted structures, extreme scales and bad input.

#![cfg(feature = "std")]

mod hard;
mod paper;
mod planted;

use polykern::{Context, Format, Inexact, InexactAlgorithm as Algorithm, Status, Text, Tolerance};

use planted::{Root, expanded};

fn pair<'c>(context: &'c Context, source: &str) -> [Inexact<'c>; 2] {
    let text = Text::parse(context, source, Format::Infix).unwrap();
    [0, 1].map(|index| text.inexact(index).unwrap())
}

fn norm(size: f64) -> Tolerance {
    Tolerance::norm(size).unwrap()
}

fn digits(count: u32) -> Tolerance {
    Tolerance::digits(count).unwrap()
}

fn is_near([re, im]: [f64; 2], expected: [f64; 2], share: f64) -> bool {
    (re - expected[0]).hypot(im - expected[1]) <= share * expected[0].hypot(expected[1])
}

#[test]
fn examples_1_to_5_are_as_accurate_as_the_tables() {
    for case in paper::gcd_cases(1).iter().filter(|case| case.quick) {
        let (evidence, backward, forward, _) = case.solve(&Context::new()).unwrap();
        let report = format!("example {}: {backward:e}, {forward:e}, {evidence:?}", case.label);
        assert!((evidence.backward_error() - backward).abs() <= 1e-3 * backward + 1e-25, "{report}");
        assert!(backward <= case.tolerance && backward <= case.paper[0].min(1.0), "{report}");
        assert!(forward <= evidence.forward_bound(), "{report}");
        // The tables give one digit. In example 5 the noise sets the forward error, and the paper's is not known.
        let allowed = match &case.label[..1] {
            "4" => 1.25 * case.paper[1],
            "5" => case.tolerance,
            _ => case.paper[1],
        };
        assert!(forward <= allowed, "{report}");
    }
}

#[test]
fn the_condition_follows_table_4() {
    let cases = paper::gcd_cases(1);
    for (case, table) in cases.iter().filter(|case| case.label.ends_with("tight")).zip([1e4, 1e7, 4e8]) {
        let condition = case.solve(&Context::new()).unwrap().0.condition();
        assert!((0.2..5.0).contains(&(condition / table)), "{condition:e} against {table:e}");
    }
}

#[test]
fn example_6_is_more_accurate_than_its_table() {
    for algorithm in [Algorithm::Asff1, Algorithm::Asff2] {
        let errors = paper::squarefree_errors(&Context::new(), algorithm, 1).unwrap();
        assert_eq!(errors.iter().map(|error| error.0).collect::<Vec<_>>(), [1, 3, 4]);
        assert!(errors.iter().all(|error| error.1 < 1e-9), "{errors:?}");
    }
}

#[test]
fn multiple_roots_come_back_whole() {
    let context = Context::new();
    let cases: [(&str, &[Root]); 6] = [
        ("(x - 1)^20 (x - 2)^15", &[([1.0, 0.0], 20), ([2.0, 0.0], 15)]),
        ("x^2 (x - 0.1)^2 (x^2 + 2x + 5)^3", &[([-1.0, -2.0], 3), ([-1.0, 2.0], 3), ([0.0, 0.0], 2), ([0.1, 0.0], 2)]),
        ("(x - 1e-6)^2 (x - 1) (x - 1e6)^3", &[([1e-6, 0.0], 2), ([1.0, 0.0], 1), ([1e6, 0.0], 3)]),
        ("(x - 1e-8) (x - 2e-8) (x + 7)", &[([-7.0, 0.0], 1), ([1e-8, 0.0], 1), ([2e-8, 0.0], 1)]),
        ("(x - 0.3I)^4 (x - 1 - I)", &[([0.0, 0.3], 4), ([1.0, 1.0], 1)]),
        ("(x - 1e100)^2 (x + 3e100)", &[([-3e100, 0.0], 1), ([1e100, 0.0], 2)]),
    ];
    for (source, expected) in cases {
        let found = expanded(&context, source).unwrap().roots(digits(14)).unwrap();
        let agree = found.roots().zip(expected).all(|(a, b)| is_near(a.0, b.0, 1e-12) && a.1 == b.1);
        assert!(agree && found.roots().len() == expected.len(), "{source}: {found:?}");
    }
}

#[test]
fn a_real_polynomial_has_exactly_conjugate_roots() {
    let (context, mut random) = (Context::new(), paper::noise(2));
    let f = Inexact::from_real(&context, &(0..=80).map(|_| random()).collect::<Vec<_>>()).unwrap();
    let roots: Vec<_> = f.roots(norm(1e-12)).unwrap().roots().collect();
    assert!(roots.len() == 80 && roots.iter().all(|&([re, im], _)| roots.contains(&([re, -im], 1))));
    let sum: f64 = roots.iter().map(|root| root.0[0]).sum();
    assert!((sum + f.coefficient(&[79])[0] / f.coefficient(&[80])[0]).abs() < 1e-12);
}

#[test]
fn every_method_finds_planted_multiplicities() {
    let context = Context::new();
    for (source, powers) in [
        ("(x - 0.1)^3 (x + 0.7) (x^2 + 1.1)^2", &[1, 2, 3][..]),
        ("(y + 2)^2 (x + y/3)", &[1, 2]),
        ("x^2 y^3 (x + I y + 0.3)^2", &[2, 3]),
        ("(x + y + z + 0.1)^4", &[4]),
        ("x^2 + y^2 - 1.1", &[1]),
        ("2.5", &[]),
    ] {
        let f = expanded(&context, source).unwrap();
        for algorithm in [Algorithm::Auto, Algorithm::Asff1, Algorithm::Asff2] {
            for tolerance in [norm(1e-10), digits(10)] {
                let factors = f.squarefree_with(tolerance, algorithm).unwrap();
                assert!(factors.iter().map(|factor| factor.1).eq(powers.iter().copied()), "{source}: {factors:?}");
                assert_eq!(factors.is_squarefree(), powers.iter().all(|&power| power == 1));
                assert!(factors.evidence().backward_error() < 1e-15, "{source}: {factors:?}");
            }
        }
    }
}

#[test]
fn graded_coefficients_need_their_own_tolerance() {
    let context = Context::new();
    let poles = "(s + 2000)(s + 4000)(s + 6000)(s + 8000)";
    let [n, d] = pair(&context, &format!("(s + 1000)(s + 3000)(s + 5000) + 0; {poles} + 0"));
    assert_eq!(n.gcd(&d, digits(6)).unwrap().gcd().to_string(), "1.0");
    assert!(n.gcd(&d, norm(1e-10)).unwrap().evidence().distorts());
    let [n, d] = pair(&context, &format!("3 (s + 1000)^2 (s + 6000.0001) + 0; {poles} (s + 8000)^2 + 0"));
    let fraction = n.cancel(&d, digits(6)).unwrap();
    let found: Vec<_> = fraction.iter().map(|(f, power)| (f.coefficient(&[0])[0], power)).collect();
    let expected = [(8000.0, -3), (8e6, -1), (1000.0, 2)];
    assert!(found.iter().zip(expected).all(|(a, b)| (a.0 / b.0 - 1.0).abs() < 1e-5 && a.1 == b.1), "{found:?}");
    assert!(found.len() == 3 && is_near(fraction.unit().coefficient(&[]), [3.0, 0.0], 1e-6));
}

#[test]
fn a_leading_coefficient_that_is_noise_sets_no_scale() {
    let context = Context::new();
    let [p, q] = pair(&context, "1e-12 x^3 + x^2 - 1; 1e-12 x^3 + x^2 + 2x + 1");
    let found = p.gcd(&q, norm(1e-8)).unwrap();
    assert!([0, 1].iter().all(|&power| is_near(found.gcd().coefficient(&[power]), [1.0, 0.0], 1e-9)), "{found:?}");
}

#[test]
fn residues_at_repeated_poles_are_those_found_by_hand() {
    let context = Context::new();
    let [n, d] = pair(&context, "x^3; (x - 1)^2 (x + 1)");
    let sum = n.apart(&d, digits(12)).unwrap();
    let terms: Vec<_> = sum.terms().map(|(residue, f, power)| (residue[0], f.coefficient(&[])[0], power)).collect();
    assert_eq!((sum.poly().to_string(), terms), ("1.0".into(), vec![(-0.25, 1.0, 1), (1.25, -1.0, 1), (0.5, -1.0, 2)]));
    let [n, d] = pair(&context, "768; (s^2 + 6s + 25)^2");
    let residues: Vec<_> = n.apart(&d, digits(12)).unwrap().terms().map(|term| term.0).collect();
    assert_eq!(residues, [[0.0, 3.0], [-12.0, 0.0], [0.0, -3.0], [-12.0, 0.0]]);
}

#[test]
fn extreme_scales_and_zero_work() {
    let context = Context::new();
    for tolerance in [norm(1e-12), digits(12)] {
        let [p, q] = pair(&context, "1e300 (x - 0.3)(x + 2) + 0; 1e-300 (x - 0.3)(x - 5) + 0");
        let found = p.gcd(&q, tolerance).unwrap();
        assert!(is_near(found.gcd().coefficient(&[]), [-0.3, 0.0], 1e-15), "{found:?}");
        assert!(is_near(found.cofactors()[1].coefficient(&[]), [-5e-300, 0.0], 1e-15), "{found:?}");
        assert_eq!(p.cancel(&q, tolerance).unwrap_err().status(), Status::Limit);
        let [zero, f] = pair(&context, "0; 2x + 1");
        assert_eq!(zero.gcd(&f, tolerance).unwrap().gcd().to_string(), "x + 0.5");
        assert_eq!(zero.gcd(&zero, tolerance).unwrap().gcd().to_string(), "0");
        assert!(!zero.squarefree(tolerance).unwrap().is_squarefree());
        assert_eq!(f.apart(&zero, tolerance).unwrap_err().status(), Status::DivisionByZero);
    }
}

#[test]
fn an_answer_that_underflows_is_refused() {
    let context = Context::new();
    for source in ["1e300 x + 1e-300", "1e160 x + 1.2345678e-160"] {
        let f = Inexact::parse(&context, source).unwrap();
        assert_eq!(f.roots(digits(8)).unwrap_err().status(), Status::Limit, "{source}");
        assert_eq!(f.gcd(&f, digits(8)).unwrap_err().status(), Status::Limit, "{source}");
    }
}

#[test]
fn text_reads_back_to_the_same_bits() {
    let (context, mut random) = (Context::new(), paper::noise(3));
    let values: Vec<_> = (0..60).map(|k| [random() * 10f64.powi(10 * k - 300), random() * f64::from(k % 2)]).collect();
    let f = Inexact::from_terms(&context, 1, &(0..60).collect::<Vec<_>>(), &values).unwrap();
    let again = Inexact::parse(&context, &f.to_string()).unwrap();
    assert_eq!(again.terms().map(|term| term.1).collect::<Vec<_>>(), values);
    let suggested = |source| Text::parse(&context, source, Format::Infix).unwrap().tolerance().unwrap();
    assert_eq!(["x + 0.5", "0.0012345670e5 x", "x + 0.30000000000000004"].map(suggested), [6, 8, 14].map(digits));
}

#[test]
fn bad_input_is_refused_with_its_status() {
    let context = Context::new();
    assert!([0.0, -1.0, 1.0, f64::NAN, f64::INFINITY].iter().all(|&size| Tolerance::norm(size).is_err()));
    assert!(Tolerance::digits(0).is_err() && Tolerance::digits(17).is_err());
    for value in [f64::NAN, f64::INFINITY] {
        assert_eq!(Inexact::from_real(&context, &[1.0, value]).unwrap_err().status(), Status::InvalidArgument);
    }
    for (source, status) in [
        ("1e999 x", Status::InvalidArgument),
        ("1e-999 x", Status::InvalidArgument),
        ("1e200 * 1e200", Status::Limit),
        ("1e-200 * 1e-200 x", Status::Limit),
        ("(x + 1e-200)^2", Status::Limit),
        ("(x^4 + 1e-200 x + 1)^2", Status::Limit),
        ("(x + 1)^(10^12)", Status::Limit),
        ("x / 0.0", Status::DivisionByZero),
        ("Mod(3, 7) x", Status::Mismatch),
    ] {
        assert_eq!(Inexact::parse(&context, source).unwrap_err().error().status(), status, "{source}");
    }
    let [one, two] = ["3x + 1", "x + y"].map(|source| Inexact::parse(&context, source).unwrap());
    assert_eq!(one.gcd(&two, norm(1e-9)).unwrap_err().status(), Status::Mismatch);
    assert_eq!(two.roots(norm(1e-9)).unwrap_err().status(), Status::InvalidArgument);
    // No double is a third.
    assert_eq!(one.roots(norm(1e-20)).unwrap_err().status(), Status::Undecided);
}
