//! Text is read as its writer meant it, or refused with the place and the cause.

#![cfg(feature = "alloc")]

use polykern::{Context, Format, Natural, Poly, Ring, SquarefreeAlgorithm, Status, Text, TextError};

/// The first polynomial of the text, in the ring that the text names or else over Q.
fn read(text: &str, format: Format) -> Result<String, TextError> {
    let context = Context::new();
    let text = Text::parse(&context, text, format)?.joined()?;
    let ring = match text.modulus()? {
        Some(modulus) => Ring::zn_limbs(&context, modulus.limbs())?,
        None if text.has_imaginary() => Ring::gaussian_rationals(&context)?,
        None => Ring::rationals(&context)?,
    };
    Ok(text.poly(0, &ring)?.to_string())
}

#[test]
fn infix_forms_have_their_usual_meaning() {
    for (text, expected) in [
        ("-x^2", "-x^2"),
        ("2^3^2 x", "512*x"),
        ("1 - x - 1 - -x*-2", "-3*x"),
        ("12/2/3*x", "2*x"),
        ("3/4x + 1/-2x^2", "-1/2*x^2 + 3/4*x"),
        ("x(x + 1)(x - 1)", "x^3 - x"),
        ("2x^2x + xx^2", "3*x^3"),
        ("x**(2*3 - 4/2) + x^{1e1}", "x^10 + x^4"),
        ("t\u{b9}\u{2070} \u{2212} 2\u{22c5}t\u{b2}", "x^10 - 2*x^2"),
        (r"\frac{1}{2}\theta_{1}^2 \cdot \left(theta_1 + 1\right)", "1/2*x^3 + 1/2*x^2"),
        (".5x + 2.x^2 + 1.250E-2", "2*x^2 + 1/2*x + 1/80"),
        ("123\\\n456*x", "123456*x"),
        ("\u{feff}# title\r\np(x) := x +\r\n 1; // done", "x + 1"),
        ("x + 1; // 1 root", "x + 1"),
        ("%12 = x^2 == 0", "x^2"),
        ("0^0 + 0*x^5", "1"),
        ("x/(x - x + 2)", "1/2*x"),
        ("Mod(3, 5)*x + 3.0 - 1", "3*x + 2"),
        ("Poly(7*y - 1, y, domain='GF(5)')", "2*x + 4"),
        ("Mod(100000000000000000000000000000000000000001, 7)", "6"),
    ] {
        assert_eq!(read(text, Format::Infix).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn other_formats_have_their_usual_meaning() {
    for (text, format, expected) in [
        ("2x3-1/2x+x10", Format::Singular, "x^10 + 2*x^3 - 1/2*x"),
        ("3  1 0 -2", Format::Flint, "-2*x^2 + 1"),
        ("2 5  1 4", Format::Flint, "4*x + 1"),
        ("0", Format::Flint, "0"),
        ("[]", Format::Ntl, "0"),
        ("[0 1/3 -1]", Format::Ntl, "-x^2 + 1/3*x"),
        ("{1, 0.5, \u{2212}2,}", Format::HighFirst, "x^2 + 1/2*x - 2"),
        ("# c\r\n1\r\n\r\n2\r\n", Format::LowFirst, "2*x + 1"),
        ("0x1_07UL", Format::Hex, "x^8 + x^2 + x + 1"),
        ("07", Format::Crc(8), "x^8 + x^2 + x + 1"),
        ("0xE0", Format::CrcReflected(8), "x^8 + x^2 + x + 1"),
        ("0x83", Format::Koopman, "x^8 + x^2 + x + 1"),
    ] {
        assert_eq!(read(text, format).as_deref(), Ok(expected), "{text}");
    }
}

#[test]
fn what_other_systems_print_is_read_with_no_warning() {
    use Format::{HighFirst, Infix, LowFirst, Ntl, Pari, Singular};
    for (text, format, clean) in [
        ("x2-(2.500e+01)*x+(1.000e-02)", Singular, "x^2 - 25x + 1/100"),
        ("8e3+12e2", Singular, "8x^3 + 12x^2"),
        ("0xb1", Ntl, "Mod(1, 2) (x^4 + x^3 + x + 1)"),
        ("%3 = 2.50 E-1*y^2 + 0.E-38*y - 1.0 E2", Pari, "x^2/4 - 100"),
        ("2*Pol([1/2, Mod(3, 7), -1]) + Polrev([0, 1])", Pari, "Mod(1, 7) (x^2 + 5)"),
        ("Pol([1, 0, -2], 't) + Pol([], t)", Pari, "x^2 - 2"),
        ("PurePoly(x**2 - 1, x, domain='ZZ')", Infix, "x^2 - 1"),
        ("Poly(y*x + z, x, domain='GF(5)[y,z]')", Infix, "Mod(1, 5) (x y + z)"),
        (r"1.5 \cdot 10^{-3} x^{2} + 2^-1", Infix, "0.0015x^2 + 0.5"),
        ("2d + 1 + 0*d^2", Infix, "2x + 1"),
        ("array([1., 2.,\n       3.], dtype=float32)", HighFirst, "x^2 + 2x + 3"),
        ("[np.float64(1.0), np.float64(-2.5)]", HighFirst, "x - 2.5"),
        ("Polynomial([1., 2.], domain=[-1.,  1.], window=[-1.,  1.], symbol='x')", LowFirst, "2x + 1"),
        ("[ 1. +0.j  10.5-2.j  -1. +1.j]", HighFirst, "x^2 + (10.5 - 2I) x - 1 + I"),
        ("[(1+2j), 3j, (-1-0j)]", HighFirst, "(1 + 2I) x^2 + 3I x - 1"),
        ("(1+2j)\n(3+0j)", HighFirst, "(1 + 2I) x + 3"),
        ("[1 -2i -1]", HighFirst, "x^2 - 2I x - 1"),
        ("1+i,-i,3", HighFirst, "(1 + I) x^2 - I x + 3"),
        (
            "p =\n\n   1.0e+03 *\n\n  Columns 1 through 2\n\n  0.0010  0.0400\n\n  Column 3\n\n  0.4000\n",
            HighFirst,
            "x^2 + 40x + 400",
        ),
        ("ans =\n\n   1.0000 + 0.0000i   0.0000 - 2.0000i\n", HighFirst, "x - 2I"),
        ("[1; 2; 3];", HighFirst, "x^2 + 2x + 3"),
        ("[1, 2, # x^2; x\n3]", HighFirst, "x^2 + 2x + 3"),
        ("1,2,3 # x^2, x, 1", HighFirst, "x^2 + 2x + 3"),
        ("x^2,x,1\n1,2,3", HighFirst, "x^2 + 2x + 3"),
        ("p = 0", HighFirst, "0"),
        ("[[1 2 3]]", HighFirst, "x^2 + 2x + 3"),
        ("1.5D+02 -2.d0", HighFirst, "150x - 2"),
        ("Filter 3,,\r\n\"a2\",\"a1\",\"a0\"\r\n,,\r\n\"1\",\"2\",\"-3\"\r\n,,\r\n", HighFirst, "x^2 + 2x - 3"),
        ("sep=;\na;b;c\n1;2.5;3\n;;\n", LowFirst, "3x^2 + 2.5x + 1"),
        ("coefficient\n\n1\n2\n\n", LowFirst, "2x + 1"),
    ] {
        assert_eq!(read(text, format), Ok(read(clean, Infix).unwrap()), "{text}");
        assert_eq!(
            Text::parse(&Context::new(), text, format).unwrap().joined().unwrap().warnings().next(),
            None,
            "{text}"
        );
    }
}

#[test]
fn coefficients_in_an_extension_are_read_from_pari_and_ntl() {
    let context = Context::new();
    let field = |p, modulus| Ring::extension(&Ring::zp(&context, p).unwrap().parse(modulus).unwrap(), "a").unwrap();
    let (nine, other, four) = (field(3, "a^2 + 1"), field(3, "a^2 + a + 2"), field(2, "a^2 + a + 1"));
    let nested = "x^2 + Mod(Mod(2, 3)*a, Mod(1, 3)*a^2 + Mod(1, 3))";
    assert_eq!(Text::parse(&context, nested, Format::Pari).unwrap().extension(), Some("Mod(1, 3)*a^2 + Mod(1, 3)"));
    assert_eq!(nine.parse_as(nested, Format::Pari), nine.parse("x^2 + 2a"));
    assert_eq!(other.parse_as(nested, Format::Pari).unwrap_err().error().status(), Status::Mismatch);
    assert_eq!(nine.parse_as("[[1 2] [] [1]]", Format::Ntl), nine.parse("x^2 + 2a + 1"));
    assert_eq!(nine.parse_as("[1 2]", Format::Ntl), nine.parse("2x + 1"));
    assert_eq!(four.parse_as("[0x3 0x0 0x2]", Format::Ntl), four.parse("a x^2 + a + 1"));
}

#[test]
fn a_doubtful_reading_stands_with_a_warning_at_its_place() {
    for (text, format, offset, cause) in [
        ("1.5D+02*x + 1", Format::Infix, 3, "exponent"),
        ("x + 1.5d-3", Format::Infix, 7, "exponent"),
        ("x + 1.5 e-3", Format::Infix, 8, "exponent"),
        ("x + 2e\u{2212}3", Format::Infix, 5, "exponent"),
        ("1\t2\t1\n1\t4\t4", Format::HighFirst, 6, "row"),
        ("[1 2\n 3 4]", Format::HighFirst, 6, "row"),
        ("1,2,1,", Format::HighFirst, 5, "empty"),
        ("1\t\t1", Format::HighFirst, 1, "empty"),
        ("1,5;3;1,5", Format::HighFirst, 0, "comma"),
        ("coefficient\nn/a\n2\n3", Format::HighFirst, 12, "title"),
        ("1\n\"\"\n3", Format::HighFirst, 1, "empty"),
        ("\t2\t1", Format::HighFirst, 1, "empty"),
        ("x+1e+21", Format::Singular, 3, "exponent"),
        ("1\n#N/A\n2", Format::HighFirst, 2, "spreadsheet"),
        ("1\n#WERT!\n2", Format::HighFirst, 2, "spreadsheet"),
        ("1\r\n\r\n2", Format::HighFirst, 1, "empty"),
        ("1\u{a0}234\t5", Format::HighFirst, 1, "groups digits"),
        ("2\t1 1/2", Format::HighFirst, 3, "mixed number"),
    ] {
        let warnings: Vec<_> = Text::parse(&Context::new(), text, format).unwrap().warnings().collect();
        assert!(warnings.len() == 1 && warnings[0].to_string().contains(cause), "{text}: {warnings:?}");
        assert_eq!(warnings[0].offset(), Some(offset), "{text}");
    }
}

#[test]
fn doubtful_text_is_refused_at_its_place() {
    for (text, format, offset, cause) in [
        ("x + 1\nx + 2", Format::Infix, 6, "joins this line"),
        ("x^2/2x", Format::Infix, 5, "divisor"),
        ("1 000 x", Format::Infix, 2, "operator is missing"),
        ("2,5 x", Format::Infix, 1, "comma"),
        ("exp(x)", Format::Infix, 0, "function"),
        ("x = 0", Format::Infix, 0, "equation"),
        ("x = x^2", Format::Infix, 0, "also used"),
        ("x^2 = 1", Format::Infix, 4, "right side"),
        ("2e+1 + e^2", Format::Infix, 1, "power of ten"),
        ("x//2 + 1", Format::Infix, 1, "comment"),
        ("x**2 // 2", Format::Infix, 4, "comment"),
        ("x + 1.0000 E-5", Format::Infix, 4, "remove the space"),
        ("1_000*x", Format::Infix, 0, "without _"),
        ("x + 1 mod p", Format::Infix, 6, "modulus"),
        ("1 + sin x", Format::Infix, 4, "function"),
        ("0x11b", Format::Infix, 0, "mask"),
        (r"2\frac{1}{2}", Format::Infix, 1, "mixed number"),
        ("x^(1 - 2)", Format::Infix, 1, "negative"),
        ("x^(1/2)", Format::Infix, 4, "whole number"),
        ("x^Mod(9, 7)", Format::Infix, 2, "whole number"),
        ("(x}", Format::Infix, 2, "bracket"),
        ("Mod(1, 3) + I", Format::Infix, 12, "imaginary"),
        ("1.5*^-3 x", Format::Infix, 0, "exponent"),
        ("Mod(a, a^2 + 1) x", Format::Pari, 7, "generator"),
        ("Mod(a, a^2 + 1) + Mod(a, a^2 + 2)", Format::Pari, 25, "conflicts"),
        ("[1, 2]", Format::Pari, 0, "Pol"),
        ("[[1 1] [1]]", Format::Ntl, 0, "extension"),
        ("1,(2.5),0", Format::LowFirst, 2, "minus sign"),
        ("poly1d([1, 2], True)", Format::HighFirst, 13, "roots"),
        ("1,,2", Format::LowFirst, 1, "empty"),
        ("1,2,1\n1,4,4", Format::LowFirst, 6, "second row"),
        ("[1 2; 3 4]", Format::LowFirst, 6, "second row"),
        ("\"1,5\",\"2\"", Format::LowFirst, 2, "decimal point"),
        ("[1., 2., ..., 3.]", Format::LowFirst, 9, "cut short"),
        ("NaN\n1\n2", Format::LowFirst, 0, "finite"),
        ("[1.0 -2.0j -1.0]", Format::LowFirst, 1, "one complex number or two"),
        ("poly1d([1, 2])", Format::LowFirst, 0, "high-first"),
        ("Polynomial([1., 2.], domain=[0., 9.], window=[-1.,  1.])", Format::LowFirst, 19, "mapped"),
        ("x + nan", Format::Infix, 4, "finite"),
        ("1/(x + 1)", Format::Infix, 1, "constant"),
        ("Mod(1, 5)/10", Format::Infix, 9, "denominator"),
        ("Mod(1, 5) + Mod(1, 7)", Format::Infix, 19, "conflicts"),
        ("1,5 2,5", Format::LowFirst, 3, "decimal point"),
        ("1-2", Format::LowFirst, 1, "comma or a space"),
        ("3 7  1 5", Format::Flint, 0, "count"),
        ("0x107", Format::Crc(8), 0, "more than 8 bits"),
    ] {
        let error = read(text, format).unwrap_err();
        assert_eq!(error.offset(), Some(offset), "{text}: {error}");
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn input_past_a_limit_is_refused_before_it_is_expanded() {
    let names: Vec<_> = (0..2000).map(|index| format!("v{index}")).collect();
    let long = ["(".repeat(1_000_000), "-".repeat(1_000_000), "y".repeat(1000), names.join("+")];
    let short = [
        "(x + 1)^(10^12) + 1",
        "(x + 1)^1000000",
        "9^9^9^9",
        "9^9^9",
        "(1 + 1 + 1 + 1 + 1 + 1 + 1 + 1)^30000000",
        "1e-99999999999999999999999",
    ];
    for text in long.iter().map(String::as_str).chain(short) {
        assert_eq!(read(text, Format::Infix).unwrap_err().error().status(), Status::Limit, "{text:.20}");
    }
}

#[test]
fn only_the_value_of_an_exponent_must_be_below_2_to_the_63() {
    for (text, expected) in [("y*x^(2^63 - 1)", "x^9223372036854775807*y"), ("x^(2^100/2^98)", "x^4")] {
        assert_eq!(read(text, Format::Infix).as_deref(), Ok(expected), "{text}");
    }
    for text in ["y*x^(2^63)", "y*x^(2^64 + 1)", "x^(2^127 - 2^127)"] {
        assert_eq!(read(text, Format::Infix).unwrap_err().error().status(), Status::Limit, "{text}");
    }
}

#[test]
fn a_product_of_powers_has_the_factors_of_its_expansion() {
    let context = Context::new();
    for ring in [Ring::zp(&context, 3), Ring::rationals(&context), Ring::integers(&context)].map(Result::unwrap) {
        for text in [
            "-(-(2x + 2)^2 x)^3 (x^2 - 1)/4",
            "(x^3 + 1)^2 (x + 1)^0 * 5",
            "x^2 * 0^3",
            "((x + 1)/2)^2 * 4",
            "-1",
            "2^3 x (x + 1)",
        ] {
            let product = Text::parse_in(&ring, text, Format::Infix).unwrap().product(0, &ring).unwrap();
            let expected = ring.parse(text).unwrap().squarefree();
            assert_eq!(product.squarefree_with(SquarefreeAlgorithm::Auto), expected, "{text}");
            assert_eq!(product.radical(), ring.parse(text).unwrap().radical(), "{text}");
            assert_eq!(product.is_squarefree(), ring.parse(text).unwrap().is_squarefree(), "{text}");
        }
    }
}

#[test]
fn all_the_linear_factors_make_the_polynomial_of_the_field() {
    let context = Context::new();
    let ring = Ring::zp(&context, 4099).unwrap();
    let text: String = (0..4099).map(|root| format!("(x - {root})")).collect();
    let product = Text::parse_in(&ring, &text, Format::Infix).unwrap().product(0, &ring).unwrap();
    assert_eq!(ring.parse(&text), ring.parse("x^4099 - x"));
    assert_eq!(product.radical().ok(), ring.parse("x^4099 - x").ok());
}

#[test]
fn printed_polynomials_read_back() {
    let context = Context::new();
    let (two, five, wide) = (Ring::gf2(&context), Ring::zp(&context, 5), Ring::zp_limbs(&context, &[13, 1]));
    let mut state = 1u64;
    for base in [two, five, wide].map(Result::unwrap) {
        for ring in [Ring::gf(&base, 2).unwrap(), Ring::gf(&base, 3).unwrap(), base] {
            let mask = if ring.characteristic() == [2] { (1 << ring.degree()) - 1 } else { u64::MAX };
            for len in (0..6).chain([40, 3000]) {
                let words = (0..len * ring.words_per_coefficient()).map(|_| {
                    state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
                    (if state >> 63 == 0 { state >> 61 } else { state >> 20 }) & mask
                });
                let f = Poly::from_words(&ring, &words.collect::<Vec<_>>()).unwrap();
                assert_eq!(ring.parse(&f.to_string()), Ok(f));
            }
        }
    }
}

#[test]
fn long_runs_of_zeros_are_polled_through() {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    let polls = AtomicUsize::new(0);
    let count = || polls.fetch_add(1, Relaxed) == usize::MAX;
    let context = Context::new();
    context.set_cancel(&count);
    let (ring, mut array) = (Ring::rationals(&context).unwrap(), vec![0; 500_001]);
    let was_polled = |step| assert!(polls.swap(0, Relaxed) > 100, "{step}");
    let f = ring.parse("x^500000 + 1").unwrap();
    was_polled("parse");
    assert_eq!(f.to_string(), "x^500000 + 1");
    was_polled("print");
    f.to_integers::<i8>(&mut array).unwrap();
    was_polled("to_integers");
    assert_eq!(Poly::from_integers(&ring, &array), Ok(f));
    was_polled("from_integers");
}

#[test]
fn a_modulus_is_a_natural_number() {
    let context = Context::new();
    let limbs = |text| Natural::parse(&context, text).map(|number| number.limbs().to_vec());
    assert_eq!(limbs("1 - 2^64 + 2**128"), Ok(vec![1, u64::MAX]));
    assert_eq!(limbs("0xFFFFFFFFFFFFFFFFF"), Ok(vec![u64::MAX, 15]));
    assert_eq!(Natural::parse(&context, "3*10^40 + 7").unwrap().to_string(), format!("3{}7", "0".repeat(39)));
    for text in ["", "-7", "p", "7/1", "2.5", "5; 7", "2^20000"] {
        assert!(limbs(text).is_err(), "{text}");
    }
}

#[test]
fn no_sequence_of_tokens_panics() {
    let tokens = r"x|x|y|I|2|0|.5|1e2|+|-|*|/|^|(|)|{|}|[|]|,|;|=| |  |\frac|\|Mod(|Poly(|²|λ|_|#|%|'|domain|0x|−|Pol([|j|D|array(|Column ";
    let tokens: Vec<_> = tokens.split('|').chain(["\n", "\t", "\""]).collect();
    let formats = [Format::Infix, Format::Pari, Format::Singular, Format::Ntl, Format::LowFirst, Format::Crc(8)];
    let (mut state, mut accepted) = (7u64, 0);
    for round in 0..60_000 {
        let text: String = (0..1 + round % 7)
            .map(|_| {
                state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
                tokens[(state >> 33) as usize % tokens.len()]
            })
            .collect();
        match read(&text, formats[round % formats.len()]) {
            Ok(_) => accepted += 1,
            Err(error) => {
                assert_ne!(error.error().status(), Status::Internal, "{text}");
                assert!(text.is_char_boundary(error.offset().unwrap_or(0)), "{text}");
            }
        }
    }
    assert!(accepted > 1000);
}
