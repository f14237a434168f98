use std::vec::Vec;

use dashu_int::UBig;

use super::quotient::zeros;
use super::{Base, Quotient};
use crate::Context;
use crate::arith::primes::is_prime;
use crate::context::{Core, Random};
use crate::dense::Field;
use crate::field::wide::conformance::{BACKENDS, Check, Reference, big, to_limbs};
use crate::field::{binary, wide};
use crate::ring::Kernel;

fn check_over(core: &Core, base: &dyn Kernel, model: &Reference, reach: usize) {
    let digits = model.tail.iter().cloned().chain([UBig::ONE]).flat_map(|c| to_limbs(&c, base.shape().digits));
    let mut modulus = zeros(base, core, model.tail.len() + 1).unwrap();
    base.write(core, modulus.all_mut(), &digits.collect::<Vec<_>>()).unwrap();
    let kernel = &Quotient::new(core, Base::Borrowed(base), modulus.all()).unwrap();
    Check { core, kernel, model, reach }.all();
}

fn binary_model(degree: usize, tail: u128) -> Reference {
    Reference { n: 2u8.into(), tail: (0..degree).map(|bit| (UBig::from(tail) >> bit) % UBig::from(2u8)).collect() }
}

#[test]
fn tuned_binary_fields() {
    // Reversed standard moduli have long tails.
    let bytes = [(2, 3, 9), (5, 5, 70), (8, 0x1b, 200), (8, 0xb1, 20)];
    let words = [(9, 3, 9), (16, 0x2b, 40), (63, 3, 20), (64, 0x1b, 40), (64, 0xb << 60 | 1, 20)];
    let pairs = [(65, 1 << 18 | 1, 20), (127, 1 << 126 | 1, 12), (128, 0x87, 20), (128, 0xc2 << 120 | 1, 12)];
    for (degree, tail, reach) in bytes.into_iter().chain(words).chain(pairs) {
        for backend in BACKENDS {
            let context = Context::new();
            let core = &context.core;
            core.backend.set(backend);
            let kernel = super::binary(core, degree, tail).unwrap();
            Check { core, kernel: &*kernel, model: &binary_model(degree, tail), reach }.all();
        }
    }
}

#[test]
fn quotients_of_packed_bits() {
    let context = Context::new();
    let core = &context.core;
    for (degree, tail) in [(2, 3), (8, 0xb1), (128, 0xc2 << 120 | 1), (233, 1 << 74 | 1)] {
        check_over(core, &*binary::kernel(core).unwrap(), &binary_model(degree, tail), 10);
    }
}

#[test]
fn quotients_of_several_limbs() {
    let context = Context::new();
    let core = &context.core;
    let base = wide::kernel(core, &[u64::MAX, u64::MAX >> 1]).unwrap();
    let model = Reference { n: big(base.characteristic()), tail: [UBig::ONE, UBig::ZERO].into() };
    check_over(core, &*base, &model, 20);
}

#[test]
fn odd_fields_in_one_word() {
    let context = Context::new();
    let core = &context.core;
    // The largest prime of each degree leaves its sums the least room.
    let largest = |degree| {
        (3..if degree == 2 { 1 << 28 } else { 1000 }).rev().find(|&p| super::fits_word(p, degree) && is_prime(p))
    };
    for (p, degree) in (2..=8).flat_map(|degree| [(3, degree), (largest(degree).unwrap(), degree)]) {
        let chosen = super::in_word(core, p, degree, None, 0).unwrap();
        let (mut digits, mut power) = (std::vec![0; degree], zeros(&*chosen, core, 1).unwrap());
        digits[1] = 1;
        chosen.write(core, power.all_mut(), &digits).unwrap();
        let generator = power.copy(core).unwrap();
        (1..degree).for_each(|_| chosen.mul_each(core, power.all_mut(), generator.all()).unwrap());
        chosen.read(core, &mut digits, power.all()).unwrap();
        let model = Reference { n: p.into(), tail: digits.iter().map(|digit| UBig::from((p - digit) % p)).collect() };
        for products in [0, 1 << 16] {
            let kernel = super::in_word(core, p, degree, Some(&digits), products).unwrap();
            Check { core, kernel: &*kernel, model: &model, reach: 30 }.all();
            let (field, ends) = (Field::new(core, &*kernel), [0, 1, 3, 900]);
            let (all, mut sums) = (field.random_monic(899, &mut Random::new(p)), field.zeros(4).unwrap());
            kernel.sum_runs(sums.all_mut(), all.all(), &ends);
            (0..900).for_each(|at| {
                kernel.sub(sums.part_mut(ends.partition_point(|&end| end <= at as u32)..4).part(0..1), all.at(at))
            });
            assert!(field.is_zero(sums.all()));
        }
    }
}
