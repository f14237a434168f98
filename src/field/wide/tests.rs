use std::vec;

use dashu_int::UBig;

use super::conformance::{BACKENDS, Check, Reference, to_limbs};
use crate::{Context, Status};

fn check(n: &UBig, prime: bool, reach: usize) {
    for backend in BACKENDS {
        let context = Context::new();
        let core = &context.core;
        core.backend.set(backend);
        let kernel = super::kernel(core, &to_limbs(n, 64)).unwrap();
        assert_eq!(kernel.shape().is_field, prime, "{n}");
        Check { core, kernel: &*kernel, model: &Reference { n: n.clone(), tail: vec![UBig::ZERO] }, reach }.all();
    }
}

#[test]
fn primes_of_every_unrolled_length_and_beyond() {
    let below =
        [(65, 49), (127, 1), (128, 159), (192, 237), (256, 189), (320, 197), (384, 317), (448, 203), (512, 569)];
    for (bits, offset) in below.into_iter().chain([(521, 1)]) {
        check(&((UBig::ONE << bits) - offset as u32), true, 30);
    }
    check(&((UBig::ONE << 255) - 19u8), true, 300);
}

#[test]
fn composites_odd_and_even() {
    check(&(UBig::ONE << 64), false, 40);
    check(&UBig::from(10u8).pow(70), false, 40);
    check(&((UBig::ONE << 256) - 1u8), false, 40);
    check(&((UBig::ONE << 4096) - 1u8), false, 8);
}

#[test]
fn a_zero_divisor_names_its_factor() {
    let context = Context::new();
    let core = &context.core;
    let kernel = super::kernel(core, &to_limbs(&UBig::from(10u8).pow(30), 2)).unwrap();
    let mut out = crate::ring::SpanMut { words: &mut [0; 2], start: 0, len: 1 };
    kernel.write(core, out.part(0..1), &[75, 0]).unwrap();
    let error = core.error(kernel.invert(core, out).unwrap_err());
    assert_eq!(error.status(), Status::ZeroDivisor);
    assert!(std::format!("{error}").contains("25"));
}
