//! Arrays and lists of coefficients mean what their writer expects, or are refused.

#![cfg(feature = "alloc")]

use polykern::{Context, Format, Poly, Ring, Status, Text};

fn binary<'c>(context: &'c Context, degree: usize) -> Ring<'c> {
    Ring::gf(&Ring::gf2(context).unwrap(), degree).unwrap()
}

#[test]
fn integers_are_the_elements_of_a_binary_field() {
    let context = Context::new();
    for degree in [8, 13, 64, 100, 200] {
        let ring = binary(&context, degree);
        let (f, mut bytes) = (ring.parse("(a^7 + 1)*x^2 + a").unwrap(), [9u8; 3]);
        assert_eq!(Poly::from_integers(&ring, &[2u8, 0, 0x81]).unwrap(), f);
        assert_eq!((f.to_integers(&mut bytes), bytes), (Ok(3), [2, 0, 0x81]));

        let top = ring.parse(&format!("a^{}*x + a", degree - 1)).unwrap();
        let (mut sizes, mut limbs) = ([0; 2], vec![0; top.limb_count().unwrap()]);
        top.to_limbs(&mut sizes, &mut limbs).unwrap();
        assert_eq!(Poly::from_limbs(&ring, &sizes, &limbs).unwrap(), top);
        assert_eq!(top.to_bits(&mut [0]).unwrap_err().status(), Status::InvalidArgument);
    }
}

#[test]
fn integers_of_two_words_and_either_sign_are_reduced() {
    let (context, given) = (Context::new(), [5, i128::MIN, -1, 1 << 64, i128::MAX]);
    let text = Vec::from_iter(given.iter().enumerate().map(|(power, c)| format!("({c})*x^{power}"))).join(" + ");
    let (word, wide) =
        (Ring::zp(&context, 65521).unwrap(), Ring::zp_limbs(&context, &[u64::MAX, (1 << 25) - 1]).unwrap());
    for ring in [Ring::gf2(&context).unwrap(), Ring::gf(&word, 3).unwrap(), Ring::gf(&wide, 2).unwrap(), word, wide] {
        assert_eq!(Poly::from_integers(&ring, &given).unwrap(), ring.parse(&text).unwrap());
    }
}

#[test]
fn a_few_roots_in_a_small_field_are_those_that_were_planted() {
    let context = Context::new();
    let rings = [2, 8, 16, 17, 32].map(|degree| (binary(&context, degree), 1u64 << degree));
    for (ring, size) in rings.into_iter().chain([3, 257, 65521].map(|p| (Ring::zp(&context, p).unwrap(), p))) {
        for count in [2, 3, 5, 32, 33].into_iter().filter(|&count| count <= size) {
            let planted =
                Vec::from_iter((0..count).map(|index| Poly::from_integers(&ring, &[size / count * index]).unwrap()));
            let x = ring.parse("x").unwrap();
            let f = planted.iter().fold(x.pow(0).unwrap(), |f, root| f.mul(&x.sub(root).unwrap()).unwrap());
            assert!(f.roots().unwrap().iter().eq(planted.iter().map(|root| (root, 1))), "{size} {count}");
        }
    }
}

#[test]
fn what_is_no_element_of_a_binary_field_is_refused() {
    let context = Context::new();
    let (bytes, wide) = (binary(&context, 8), binary(&context, 100));
    for (outcome, cause) in [
        (Poly::from_integers(&bytes, &[1, 256]), "8 bits"),
        (Poly::from_integers(&bytes, &[-3i8]), "no sign"),
        (Poly::from_limbs(&wide, &[2], &[0, 1 << 36]), "100 bits"),
        (Poly::from_words(&bytes, &[255, 256]), "coefficient 1 has more bits"),
        (Poly::from_words(&wide, &[u64::MAX, 1 << 35, 0, 1 << 36]), "coefficient 1 has more bits"),
        (Poly::from_words(&Ring::gf2(&context).unwrap(), &[0x107]), "coefficient 0 has more bits"),
    ] {
        let error = outcome.unwrap_err();
        assert!(error.status() == Status::InvalidArgument && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_list_over_a_binary_field_holds_only_0_and_1() {
    let context = Context::new();
    let ring = binary(&context, 8);
    let read = |text, format| Text::parse_in(&ring, text, format)?.poly(0, &ring);
    assert_eq!(read("1 0 1", Format::LowFirst), ring.parse("x^2 + 1"));
    assert_eq!(read("3 2  1 0 1", Format::Flint), ring.parse("x^2 + 1"));
    assert_eq!(read("0x5", Format::Hex), ring.parse("x^2 + 1"));
    assert_eq!(read("1 83 1", Format::HighFirst).unwrap_err().offset(), Some(2));
    assert_eq!(read("[1 10]", Format::Ntl).unwrap_err().offset(), Some(3));
}

#[test]
fn a_copy_from_the_integers_reduces() {
    let context = Context::new();
    let (ring, z) = (binary(&context, 8), Ring::integers(&context).unwrap());
    for text in ["3x^2 + 2x - 301", "3x*y + 2x - 301"] {
        let expected = ring.parse(text).unwrap();
        assert_eq!(z.parse(text).unwrap().copy_to(expected.ring()).unwrap(), expected);
    }
}
