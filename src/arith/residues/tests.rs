use std::vec::Vec;

use crypto_bigint::U256;
use crypto_primes::Flavor;
use dashu_int::UBig;
use dashu_int::ops::Gcd;

use super::*;
use crate::Context;
use crate::context::Random;

fn big(limbs: &[u64]) -> UBig {
    limbs.iter().rfold(UBig::ZERO, |high, &low| (high << 64) + low)
}

/// Limbs that are often all zeros, all ones or short, where carries and estimates go wrong.
fn awkward(random: &mut Random, len: usize) -> Vec<u64> {
    let limb = |_| [0, u64::MAX, random.word() >> random.below(64), random.word()][random.below(4) as usize];
    (0..len).map(limb).collect()
}

fn mersenne(exponent: usize) -> Vec<u64> {
    (0..exponent.div_ceil(64)).map(|limb| u64::MAX >> (64 * (limb + 1)).saturating_sub(exponent)).collect()
}

#[test]
fn remainders_and_inverses_agree_with_big_integers() {
    let (context, mut random) = (Context::new(), Random::new(1));
    for round in 0..4000 {
        let limbs = if round % 100 == 0 { MAX_LIMBS } else { 2 + round % 9 };
        let mut n = awkward(&mut random, limbs);
        n[limbs - 1] |= 1;
        let mut wide = awkward(&mut random, 2 * limbs);
        let expected = big(&wide) % big(&n);
        nat::reduce(&mut wide, &n);
        assert_eq!(big(&wide), expected);

        let m = Residues::new(&context.core, &n).unwrap();
        let (number, mut a) = (awkward(&mut random, limbs), n.clone());
        m.encode(&mut a, &number);
        let common = big(&number).gcd(big(&n));
        if m.invert(&context.core, &mut a).unwrap() {
            m.decode(&context.core, &mut a).unwrap();
            assert_eq!(big(&a) * big(&number) % big(&n), UBig::ONE);
        } else {
            assert!(big(&a) == common && common != UBig::ONE);
        }
    }
}

#[test]
fn primality_agrees_with_another_implementation() {
    let (context, mut random, mut primes) = (Context::new(), Random::new(2), 0);
    for round in 0..3000 {
        let mut n = [random.word() | 1, random.word() >> random.below(60) | 1, 0, 0];
        n[2 + round % 2] = random.word() * u64::from(round % 5 == 0);
        let expected = crypto_primes::is_prime(Flavor::Any, &U256::from_le_slice(bytemuck::cast_slice(&n)));
        let m = Residues::new(&context.core, &n).unwrap();
        assert_eq!(m.is_prime(&context.core).unwrap(), expected, "{n:?}");
        assert_eq!(m.passes_lucas(&context.core).unwrap(), expected, "{n:?}");
        primes += usize::from(expected);
    }
    assert!(primes > 30);
}

#[test]
fn composite_mersenne_numbers_pass_base_two_and_are_still_refused() {
    let context = Context::new();
    for (exponent, prime) in [(67, false), (89, true), (101, false), (127, true), (257, false), (607, true)] {
        let m = Residues::new(&context.core, &mersenne(exponent)).unwrap();
        assert!(m.passes_base_two(&context.core).unwrap());
        assert_eq!(m.is_prime(&context.core).unwrap(), prime, "{exponent}");
    }
    assert!(Residues::new(&context.core, &mersenne(4097)).is_err_and(|fault| fault.is(crate::Status::Limit)));
}
