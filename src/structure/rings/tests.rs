use std::string::ToString;

use super::*;
use crate::context::Random;
use crate::dense::Field;
use crate::field::{binary, wide, word};
use crate::structure::squarefree;
use crate::{Backend, Context, Status};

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

fn galois<'c>(core: &'c Core, base: Shared<'c, dyn Kernel + 'c>, degree: usize) -> Shared<'c, dyn Kernel + 'c> {
    let modulus = standard_modulus(core, &*base, degree).unwrap();
    extension(core, base, modulus.all()).unwrap()
}

/// One ring for each kernel.
fn rings(core: &Core) -> [Shared<'_, dyn Kernel + '_>; 12] {
    let mut mersenne = [u64::MAX; 9];
    mersenne[8] = 511;
    let bits = |degree| galois(core, binary::kernel(core).unwrap(), degree);
    let limbs = |n: &[u64]| wide::kernel(core, n).unwrap();
    let words = |p, degree| galois(core, word::kernel(core, p).unwrap(), degree);
    let small = [u64::MAX, u64::MAX >> 1];
    let square = galois(core, limbs(&small), 2);
    [
        bits(1),
        bits(8),
        bits(32),
        bits(128),
        bits(131),
        limbs(&small),
        limbs(&mersenne),
        words(3, 5),
        words(3, 9),
        words(65521, 2),
        words(u64::MAX - 58, 3),
        square,
    ]
}

#[test]
fn fast_and_quadratic_methods_agree_round_each_cutoff() {
    for backend in [Backend::Portable, Backend::Auto] {
        let context = Context::new();
        let (core, random) = (&context.core, &mut Random::new(3));
        core.backend.set(backend);
        for kernel in rings(core) {
            let (field, cutoffs) = (Field::new(core, &*kernel), kernel.shape().cutoffs);
            let all = [cutoffs.karatsuba, cutoffs.transform, cutoffs.newton, cutoffs.half_gcd, cutoffs.gcd];
            for degree in
                all.into_iter().filter(|&cutoff| cutoff <= 1 << 17).flat_map(|cutoff| [cutoff - 2, cutoff + 1])
            {
                let [a, b] = [degree + 1, degree].map(|degree| field.random_monic(degree, random));
                let product = field.mul(&a, &b).unwrap();
                assert_eq!(product, field.lean().mul(&a, &b).unwrap());
                assert_eq!(field.quotient(&product, &b).unwrap(), a);
                let c = field.random_monic(9, random);
                let [a, b] = [a, b].map(|f| field.mul(&f, &c).unwrap());
                let gcd = field.gcd(&a, &b).unwrap();
                assert!(gcd == field.lean().gcd(&a, &b).unwrap() && field.remainder(&gcd, &c).unwrap().is_zero());
            }
        }
    }
}

#[test]
fn every_ring_finds_multiplicities_in_a_buffer() {
    let mut buffer = std::vec::Vec::<u8>::with_capacity(1 << 20);
    let context = Context::with_buffer(buffer.spare_capacity_mut());
    let (core, random) = (&context.core, &mut Random::new(4));
    for kernel in &rings(core)[1..] {
        let field = Field::new(core, &**kernel);
        let parts = [1, 2, 3, 6].map(|multiplicity| (field.random_monic(5, random), multiplicity));
        let powers = parts.iter().map(|(part, multiplicity)| field.pow(part, *multiplicity).unwrap());
        let form = squarefree::auto(field, &powers.reduce(|a, b| field.mul(&a, &b).unwrap()).unwrap()).unwrap();
        assert!(form.factors.iter().map(|f| (&f.poly, f.multiplicity)).eq(parts.iter().map(|(f, m)| (f, *m))));
    }
    context.trim();
    assert_eq!(context.bytes_in_use(), 0);
}
