use std::string::ToString;

use super::*;
use crate::field::{binary, wide};
use crate::{Context, Status};

#[test]
fn binary_moduli_are_accepted_just_when_irreducible() {
    let context = Context::new();
    let core = &context.core;
    let base = binary::kernel(core).unwrap();
    // The counts of irreducible polynomials of each degree.
    for (degree, count) in (1..).zip([2, 1, 2, 3, 6, 9, 18, 30, 56, 99]) {
        let make = |&bits: &u64| match extension(core, base.share(core), Span { words: &[bits], start: 0, len: 64 }) {
            Ok(field) => field.shape().degree == degree,
            Err(fault) => !fault.is(Status::NotAField),
        };
        assert_eq!((1 << degree..2 << degree).filter(make).count(), count);
    }
    let refusal =
        |bits| core.error(extension(core, base.share(core), Span { words: &[bits], start: 0, len: 64 }).err().unwrap());
    assert_eq!(refusal(0b10101).to_string(), "the extension modulus is reducible: it has a factor of degree 2");
    assert_eq!([refusal(0).status(), refusal(1).status()], [Status::InvalidArgument; 2]);
}

#[test]
fn standard_moduli_are_the_familiar_ones() {
    let context = Context::new();
    let core = &context.core;
    let base = binary::kernel(core).unwrap();
    for (degree, words) in
        [(1, &[2][..]), (8, &[0x11b]), (64, &[0x1b, 1]), (128, &[0x87, 0, 1]), (163, &[0xc9, 0, 1 << 35])]
    {
        assert_eq!(*standard_modulus(core, &*base, degree).unwrap().words, *words);
    }
    assert!(standard_modulus(core, &*base, usize::MAX).unwrap_err().is(Status::Limit));
    let (mersenne, mut digits) = (wide::kernel(core, &[u64::MAX, u64::MAX >> 1]).unwrap(), [0; 6]);
    mersenne.read(core, &mut digits, standard_modulus(core, &*mersenne, 2).unwrap().all()).unwrap();
    assert_eq!(digits, [1, 0, 0, 0, 1, 0]);
    assert!(standard_modulus(core, &*wide::kernel(core, &[0, 1]).unwrap(), 2).unwrap_err().is(Status::NotAField));
}

#[test]
fn a_tower_is_a_field_that_holds_its_base() {
    let context = Context::new();
    let core = &context.core;
    let base = extension::binary(core, 3, 3).unwrap();
    let tower = enlarge(core, &*base, 3).unwrap();
    let (digits, mut all, mut back) =
        (core::array::from_fn::<_, 512, _>(|i| i as u64), zeros(core, &tower, 512).unwrap(), [0; 512]);
    tower.write(core, all.all_mut(), &digits).unwrap();
    // In GF(512), each element is its own 512th power, and just the base is fixed by the 8th.
    let mut powers = zeros(core, &tower, 512).unwrap();
    tower.copy(powers.all_mut(), all.all());
    tower.frobenius(core, powers.all_mut(), 3).unwrap();
    tower.read(core, &mut back, powers.all()).unwrap();
    assert!((0..512).all(|i| (back[i] == digits[i]) == (i < 8)));
    tower.frobenius(core, powers.all_mut(), 6).unwrap();
    assert_eq!(powers, all);
    let small = tower.project(core, all.part(0..8)).unwrap().unwrap();
    assert_eq!(*tower.embed(core, small.all()).unwrap().words, all.words[..8]);
    assert!(tower.project(core, all.part(0..9)).unwrap().is_none());
}
