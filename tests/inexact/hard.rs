//! High multiplicities, products as typed, warnings, residues, irreducible factors and pictures.

use polykern::{Context, Inexact, Status};

use super::planted::{double_roots, expanded, factor_error, noisy_product, root_error, with_roots, zeng};
use super::{digits, is_near, norm, pair, paper};

#[test]
fn high_multiplicities_and_close_double_roots_are_found() {
    let context = Context::new();
    let doubled = |count: i32, step: i32| (1..=count).map(|k| ([step * k, 0], 2)).collect::<Vec<_>>();
    let mixed = [doubled(10, 10), vec![([-30, 0], 1)]].concat();
    let high = vec![([5, 0], 90), ([-7, 0], 60)];
    for (tenths, error) in
        [(high, 1e-12), (zeng(32), 1e-12), (doubled(10, 10), 1e-12), (doubled(12, 1), 1e-6), (mixed, 1e-12)]
    {
        let (f, roots) = with_roots(&context, &tenths).unwrap();
        let found = f.roots(digits(14)).unwrap();
        assert!(root_error(&found, &roots) <= error && !found.evidence().is_contested(), "{found:?}");
    }
}

#[test]
fn clusters_give_the_multiplicities_of_many_roots() {
    let (context, mut random) = (Context::new(), paper::noise(4));
    let found = Inexact::from_real(&context, &double_roots(100)).unwrap().roots(digits(8)).unwrap();
    assert!(
        found.roots().len() == 100 && found.roots().all(|([re, im], m)| m == 2 && (re.hypot(im) - 1.0).abs() < 1e-14)
    );
    let dense = Inexact::from_real(&context, &(0..=150).map(|_| random()).collect::<Vec<_>>()).unwrap();
    for tolerance in [digits(12), norm(1e-12)] {
        assert!(dense.squarefree(tolerance).unwrap().is_squarefree());
        let f = expanded(&context, &format!("({dense}) (x - 0.3)^3 (x^2 + 4)^2")).unwrap();
        let found = f.roots(tolerance).unwrap();
        let repeated: Vec<_> = found.roots().filter(|root| root.1 > 1).collect();
        assert!(found.roots().len() == 153 && repeated.len() == 3, "{repeated:?}");
        assert!(repeated.iter().any(|root| root.1 == 3 && is_near(root.0, [0.3, 0.0], 1e-12)));
    }
}

#[test]
fn a_disc_holds_the_root_of_every_nearby_polynomial_of_that_structure() {
    let (context, mut random) = (Context::new(), paper::noise(5));
    for scale in [1e-5, 1.0, 3e4] {
        let exact = expanded(&context, &format!("(x - {scale})^3 (x + 2*{scale}) (x^2 + 9*{scale}^2)^2")).unwrap();
        let values: Vec<_> = exact.terms().map(|term| term.1[0] * (1.0 + 4e-8 * random())).collect();
        let found = Inexact::from_real(&context, &values).unwrap().roots(digits(8)).unwrap();
        let planted = [[-2.0, 0.0], [0.0, -3.0], [0.0, 3.0], [1.0, 0.0]].map(|root| root.map(|part| part * scale));
        assert_eq!(found.roots().len(), 4);
        for (((root, _), radius), planted) in found.roots().zip(found.radii()).zip(planted) {
            assert!((root[0] - planted[0]).hypot(root[1] - planted[1]) <= radius && radius < 1e-5 * scale, "{found:?}");
        }
    }
}

#[test]
fn the_digits_belong_to_the_brackets() {
    let context = Context::new();
    let roots = |source: &str| Inexact::parse(&context, source).unwrap().roots(digits(6)).unwrap().to_string();
    assert_eq!(roots("(z - 1.001)(z - 0.998)"), "[0.998, 1.001]");
    assert_eq!(roots("3 (z - 0.5)^3 (z^2 - z + 0.25) / 7"), "[0.5 (5 times)]");
    assert_eq!(roots("(z - 0.5)^300 (z + 0.7)^200"), "[-0.7 (200 times), 0.5 (300 times)]");
    assert!(roots("(z - 0.333333) (z^2 - 0.666667z + 0.111111)^20").ends_with("(41 times)]"));
    let ten: String = (1..=10).map(|k| format!("(s + {k})")).collect();
    assert_eq!(roots(&ten), "[-10.0, -9.0, -8.0, -7.0, -6.0, -5.0, -4.0, -3.0, -2.0, -1.0]");
    assert_eq!(expanded(&context, "(z - 1.001)(z - 0.998)").unwrap().roots(digits(6)).unwrap().roots().len(), 1);
    let [n, d] = pair(&context, "2 (s + 1)^3 (s + 2); (s + 1.01) (s^2 + 4s + 4)");
    assert_eq!(n.gcd(&d, digits(6)).unwrap().gcd().to_string(), "x + 2.0");
    assert_eq!(n.cancel(&d, digits(6)).unwrap().to_string(), "(2.0) * (x^2 + 3.01*x + 2.02)^-1 * (x + 1.0)^3");
    assert_eq!(roots("(z - 9.00001)(z - 9.00009)"), "[9.00001, 9.00009]");
    let [n, d] = pair(&context, "(z - 1.001)(z - 0.998); z^2 - 1.999z + 0.998998");
    assert_eq!(n.cancel(&d, digits(6)).unwrap().iter().len(), 0);
    let plane = Inexact::parse(&context, "(x + 1.001y)(x + 0.998y)(2x + 2.002y)").unwrap();
    assert_eq!(plane.squarefree(digits(6)).unwrap().to_string(), "(2.0) * (x1 + 0.998*x2)^1 * (x1 + 1.001*x2)^2");
}

#[test]
fn an_answer_with_a_near_rival_says_so() {
    let context = Context::new();
    let doubles = |source| expanded(&context, source).unwrap();
    let gcd = |p, q, count| doubles(p).gcd(&doubles(q), digits(count)).unwrap().evidence().is_contested();
    assert!(
        gcd("(x - 1)^20 (x - 2)^20 (x - 3)", "(x - 1)(x - 2)(x - 4)", 14) && gcd("(x - 1)^3", "(x - 1.01)(x + 5)", 6)
    );
    assert!(
        !gcd("(x - 1)^20 (x - 2)^20 (x - 3)", "(x - 1)(x - 2)(x + 4)", 14) && !gcd("(x - 1)^3", "(x - 1)(x + 5)", 6)
    );
    assert!(gcd("x - 1", "x - 1.00005", 6) && !gcd("x - 1", "x - 1.005", 6) && !gcd("x - 1", "x - 1.000001", 6));
    assert!(gcd("(x + y)(x - 2)", "(x + 1.00005y)(y + 3)", 6) && !gcd("(x + y)(x - 2)", "(x + 1.1y)(y + 3)", 6));
    let repeats = |f, count| doubles(f).squarefree(digits(count)).unwrap().evidence().is_contested();
    assert!(repeats("(x - 1)(x - 1.014)", 6) && !repeats("(x - 1)(x - 1.1)", 6) && !repeats("(x - 1)(x - 1.001)", 6));
    // Either pair may be the double root.
    assert!(repeats("(x - 1)(x - 1.001)(x - 1.002)", 10));
}

#[test]
fn a_change_of_unit_changes_only_the_size_of_residues() {
    let context = Context::new();
    for unit in [1e-9_f64, 1e-3, 0.07, 1.0, 3e5] {
        let d = expanded(&context, &format!("(s + {unit})^3 (s + 2*{unit})^2 (s + 3*{unit})")).unwrap();
        let sum = Inexact::parse(&context, "1").unwrap().apart(&d, digits(12)).unwrap();
        let top = sum.terms().find(|term| term.2 == 3).unwrap().0;
        assert!(sum.terms().len() == 6 && is_near(top, [0.5 / unit.powi(3), 0.0], 1e-12), "{sum:?}");
        assert!(!sum.evidence().is_magnified());
        let [n, d] = pair(&context, &format!("1; (s + {unit})^6 (s + 1.01*{unit})^6"));
        let sum = n.apart(&d, digits(12)).unwrap();
        assert!(sum.terms().len() == 12 && sum.evidence().is_magnified(), "{sum:?}");
        assert!(is_near(sum.terms().last().unwrap().0, [(0.01 * unit).powi(-6), 0.0], 1e-11), "{sum:?}");
    }
}

#[test]
fn residues_that_are_real_imaginary_or_zero_have_no_dust() {
    let context = Context::new();
    for (n, d, count) in [
        ("1", "(s^2 + 0.6s + 0.58)^2", 4),
        ("s + 0.3", "(s^2 + 0.6s + 0.58)^2", 2),
        ("s + 0.1", "(s + 0.1)^3 (s + 0.7)", 3),
        ("s + 0.3", "(s^2 + 0.01) (s + 0.3)", 2),
        ("0.3 (s + 0.1)(s + 0.7) s", "(s + 0.1)(s + 0.7)", 0),
    ] {
        let sum = expanded(&context, n).unwrap().apart(&expanded(&context, d).unwrap(), digits(10)).unwrap();
        assert!(sum.terms().len() == count && sum.terms().all(|term| term.0.contains(&0.0)), "{sum}");
        let poles = sum.terms().map(|term| term.1.coefficient(&[])).chain(sum.poly().terms().map(|term| term.1));
        assert!(poles.flatten().all(|part| part == 0.0 || part.abs() > 0.01), "{sum}");
    }
}

#[test]
fn planted_factors_come_back_from_noise() {
    let context = Context::new();
    let cases = [
        ("x + y", &[3, 3][..], 1e-3),
        ("x + y", &[1, 4, 2, 4], 1e-6),
        ("x + y", &[7], 1e-6),
        ("x + y + z", &[3, 2], 1e-8),
    ];
    for (seed, (sum, degrees, size)) in (1..).zip(cases) {
        let (planted, product) = noisy_product(sum, degrees, size, seed);
        let found = paper::poly(&context, &product).unwrap().factor(norm(2.0 * size)).unwrap();
        let factors: Vec<_> = found.iter().map(|factor| paper::terms(factor.0)).collect();
        assert!(factor_error(&factors, &planted) <= 30.0 * size, "{found:?}");
        assert!(found.evidence().backward_error() <= size && !found.evidence().is_contested(), "{found:?}");
    }
}

#[test]
fn factors_are_irreducible_and_real_where_they_can_be() {
    let context = Context::new();
    // The degree, the multiplicity, and whether it is real, for each factor.
    for (source, expected) in [
        ("x^2 + y^2", &[(1, 1, false), (1, 1, false)][..]),
        ("x y (y - 2) (x^2 + y^2 - 1.1)^2", &[(1, 1, true), (1, 1, true), (1, 1, true), (2, 2, true)]),
        ("(x^2 y^2 + 0.3) (x - y + 3)^2", &[(2, 1, false), (2, 1, false), (1, 2, true)]),
        ("(x + 0.3I y + 1) (x y - I z)", &[(1, 1, false), (2, 1, false)]),
        ("(x^2 + x + 1)^2 (x - 0.3) (x^2 - 2)", &[(1, 1, true), (1, 1, true), (1, 1, true), (2, 2, true)]),
        ("(x + y + 1)(x + y + 2)(x + y + 3)(x + y + 4)(x + y + 5)", &[(1, 1, true); 5]),
        ("((x - 10)^2 + (y - 10)^2 - 1) ((x - 12)^2 + (y - 10)^2 - 1)", &[(2, 1, true); 2]),
        ("(x + 0.1 + 0.3I)^2 (x + 0.7) (x + 0.1 - 0.3I)^2", &[(1, 1, true), (2, 2, true)]),
        ("(x - I)(x + I)", &[(2, 1, true)]),
        ("(x^2 + 1)(x - 3I)", &[(1, 1, false), (1, 1, false), (1, 1, false)]),
        ("2.5", &[]),
    ] {
        let forms = [expanded(&context, source).unwrap(), Inexact::parse(&context, source).unwrap()];
        for (f, tolerance) in [(&forms[0], norm(1e-10)), (&forms[0], digits(10)), (&forms[1], digits(10))] {
            let found = f.factor(tolerance).unwrap();
            let is_real = |f: &Inexact| f.terms().all(|term| term.1[1] == 0.0);
            let degree = |f: &Inexact| f.terms().map(|term| term.0.sum::<u32>()).max().unwrap();
            assert!(
                found.iter().map(|(f, m)| (degree(f), m, is_real(f))).eq(expected.iter().copied()),
                "{source}: {found}"
            );
            assert!(found.evidence().backward_error() < 1e-15 && (is_real(found.unit()) || !is_real(f)), "{found:?}");
        }
    }
}

#[test]
fn a_picture_has_a_mark_for_each_root_at_any_scale() {
    let context = Context::new();
    let draw = |n: &Inexact, d: Option<&Inexact>| {
        let mut picture = String::new();
        n.plot(d, digits(6), &mut |piece| picture.push_str(piece)).map(|()| picture)
    };
    for (source, count) in [("(x - 1)^3 (x^2 + 1)", 3), ("x", 1), ("7", 0), ("x^2 - 1e300", 2), ("x - 1e-300", 1)] {
        let picture = draw(&Inexact::parse(&context, source).unwrap(), None).unwrap();
        assert_eq!(picture.matches(", multiplicity ").count(), count, "{picture}");
        assert!(picture.ends_with("</svg>\n") && !picture.contains("NaN") && !picture.contains("inf"), "{picture}");
    }
    let [n, d] = pair(&context, "(z - 1.001)(z - 0.998); z + 3");
    assert_eq!(draw(&n, Some(&d)).unwrap().matches(", multiplicity 1").count(), 3);
    let [n, d] = pair(&context, "s^2 + 3s + 2; s^3 + 5s^2 + 7s + 3");
    let picture = draw(&n, Some(&d)).unwrap();
    let marks = ["zero -2.0", "pole -3.0", "pole -1.0", "cancelled -1.0"];
    assert!(marks.iter().all(|mark| picture.matches(mark).count() == 1), "{picture}");
    assert_eq!(draw(&Inexact::parse(&context, "x + y").unwrap(), None).unwrap_err().status(), Status::InvalidArgument);
}
