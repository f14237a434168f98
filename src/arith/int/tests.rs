//! Integers against `dashu-int`, on values with long runs of zeros and ones.

use std::string::ToString;
use std::vec::Vec;

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

use super::*;
use crate::arith::primes::is_prime;
use crate::context::Random;
use crate::{Backend, Context, Status};

/// Up to `bits` bits, of either sign.
pub(crate) fn random_int<'c>(core: &'c Core, random: &mut Random, bits: usize) -> Int<'c> {
    let style = random.below(3);
    let limbs: Vec<u64> = (0..bits.div_ceil(64))
        .map(|_| match random.below(8) {
            0..6 if style == 0 => u64::MAX,
            0..6 if style == 1 && bits > 64 => 0,
            _ => random.word(),
        })
        .collect();
    Int::from_limbs(core, random.below(2) == 0, &limbs).unwrap().shifted_down(core, 64 * limbs.len() - bits).unwrap()
}

fn any_size<'c>(core: &'c Core, random: &mut Random, most_log: u64) -> Int<'c> {
    let top = 4 << random.below(most_log - 1);
    let bits = random.below(top) as usize;
    random_int(core, random, bits)
}

fn oracle(value: &Int) -> IBig {
    let bytes: Vec<u8> = value.limbs().iter().flat_map(|limb| limb.to_le_bytes()).collect();
    IBig::from(UBig::from_le_bytes(&bytes)) * if value.is_negative() { -1 } else { 1 }
}

#[test]
fn arithmetic_agrees_with_the_oracle() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(1));
    for round in 0..3000 {
        let most_log = if round % 100 == 0 { 19 } else { 15 };
        let [a, b, c] = [0; 3].map(|_| any_size(core, random, most_log));
        let (x, y) = (oracle(&a), oracle(&b));
        assert_eq!(oracle(&a.add(core, &b)?), &x + &y);
        assert_eq!(oracle(&a.sub(core, &b)?), &x - &y);
        assert_eq!(oracle(&a.mul(core, &b)?), &x * &y);
        assert_eq!(oracle(&a.mul(core, &a)?), &x * &x);
        assert_eq!(a.cmp(&b), x.cmp(&y));
        if !b.is_zero() {
            let near_multiple = b.mul(core, &c)?.sub(core, &Int::ONE)?;
            for a in [a, near_multiple, b.shifted_up(core, c.bits())?.sub(core, &Int::ONE)?] {
                let (quotient, rest) = a.div_rem(core, &b)?;
                assert_eq!((oracle(&quotient), oracle(&rest)), (oracle(&a) / &y, oracle(&a) % &y));
            }
        }
    }
    assert!(Int::ONE.div_rem(core, &Int::ZERO).unwrap_err().is(Status::DivisionByZero));
    Ok(())
}

/// Numbers whose bits are all set have the largest sums of products of digits.
#[test]
fn every_backend_multiplies_the_largest_digits() -> Result<()> {
    let core = &Context::new().core;
    let ones = |limbs: usize| Int::ONE.shifted_up(core, 64 * limbs)?.sub(core, &Int::ONE);
    for backend in [Backend::Portable, Backend::Avx2, Backend::Auto] {
        core.backend.set(backend);
        for (m, n) in (60..1800).step_by(29).map(|n| (n, n + n % 3)).chain([(70, 9000), (26_000, 26_000)]) {
            let (a, b) = (ones(m)?, ones(n)?);
            assert_eq!(a.mul(core, &b)?, a.shifted_up(core, 64 * n)?.sub(core, &a)?);
        }
    }
    Ok(())
}

#[test]
fn gcds_agree_with_the_oracle() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(2));
    for _ in 0..2000 {
        let [a, b, c] = [0; 3].map(|_| any_size(core, random, 13));
        let (a, b) = (a.mul(core, &c)?, b.mul(core, &c)?);
        let expected = if a.is_zero() && b.is_zero() { UBig::ZERO } else { oracle(&a).gcd(oracle(&b)) };
        assert_eq!(oracle(&a.gcd(core, &b)?), expected.into());
    }
    Ok(())
}

#[test]
fn digits_agree_with_the_oracle() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(3));
    for round in 0..600 {
        let a = match round % 3 {
            0 => any_size(core, random, 16).with_sign(false),
            less => Int::from_u64(10).pow(core, round / 3 * 19)?.sub(core, &Int::from_u64(less - 1))?,
        };
        let (mut decimal, x) = (Buf::new(core), oracle(&a).unsigned_abs());
        a.write_decimal(core, &mut decimal)?;
        assert_eq!(&*decimal, x.to_string().as_bytes());
        assert!(Int::from_decimal(core, &decimal)? == a);
    }
    assert!(Int::from_decimal(core, b"12a").unwrap_err().is(Status::Syntax));
    Ok(())
}

#[test]
fn roots_are_found_exactly_for_powers() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(4));
    for _ in 0..300 {
        let (k, a) = (2 + random.below(40), any_size(core, random, 9));
        let power = a.pow(core, k)?;
        let negative = power.is_negative();
        assert_eq!(oracle(&power), oracle(&a).pow(k as usize));
        if a.bits() > 2 {
            assert_eq!(power.add(core, &Int::ONE)?.root(core, k)?, None);
            assert_eq!(power.sub(core, &Int::ONE)?.root(core, k)?, None);
        }
        assert_eq!(power.root(core, k)?, Some(a.with_sign(negative)));
    }
    assert_eq!(Int::from_i64(-4).root(core, 2)?, None);
    assert_eq!(Int::from_i64(-1).pow(core, u64::MAX)?, Int::from_i64(-1));
    assert!(Int::from_u64(9).pow(core, 9u64.pow(9)).unwrap_err().is(Status::Limit));
    Ok(())
}

#[test]
fn residues_combine_to_the_integer_and_reconstruct_the_fraction() -> Result<()> {
    let (core, random) = (&Context::new().core, &mut Random::new(5));
    let mut supply = Primes::new();
    let all: Vec<u32> = (0..2500).map(|_| supply.take()).collect::<Result<_>>()?;
    assert!(all.iter().all(|&prime| prime >> 29 == 1 && is_prime(prime.into())));
    for count in [1, 2, 3, 4, 5, 9, 127, 128, 129, 300, 2500] {
        core.backend.set([Backend::Auto, Backend::Portable, Backend::Avx2][count % 3]);
        let (primes, mut crt) = (&all[..count], Crt::new(core, &all[..count])?);
        let half = crt.modulus().shifted_down(core, 1)?;
        let mut values: Vec<Int> =
            (0..16).map(|less| random_int(core, random, (half.bits() - 1) >> (less / 6))).collect();
        values.extend([Int::ZERO, Int::from_i64(-1), half.copy(core)?, half.negated()]);
        let rows = residues(core, &values, primes)?;
        for (index, value) in values.iter().enumerate() {
            let column = || rows[index..].iter().copied().step_by(values.len());
            assert!(column().zip(primes).all(|(r, &p)| u64::from(r) == value.residue(&Modulus::new(p.into()))));
            assert_eq!(crt.combine(column())?, *value);
        }
        let room = crt.modulus().bits().saturating_sub(27);
        let top = random.below(room as u64) as usize;
        let denominator = random_int(core, random, room - top).with_sign(false).add(core, &Int::ONE)?;
        let parts: [Int; 2] = Ratio::new(core, random_int(core, random, top), denominator)?.into_parts().into();
        let rows = residues(core, &parts, primes)?;
        let image = crt.combine(rows.chunks(2).zip(primes).map(|(pair, &prime)| {
            let modulus = Modulus::new(prime.into());
            modulus.mul(pair[0].into(), modulus.invert(pair[1].into()).unwrap()) as u32
        }))?;
        assert_eq!(image.reconstruct(core, crt.modulus(), 24)?, Some(parts.into()));
    }
    Ok(())
}

#[test]
fn fractions_stay_in_lowest_terms() -> Result<()> {
    let core = &Context::new().core;
    let ratio = |n, d| Ratio::new(core, Int::from_i64(n), Int::from_i64(d));
    assert_eq!(ratio(6, -4)?.into_parts(), (Int::from_i64(-3), Int::from_i64(2)));
    assert_eq!(ratio(2, 3)?.div(core, &ratio(-16, 81)?)?.root(core, 3)?, Some(ratio(-3, 2)?));
    assert!(ratio(1, 0).unwrap_err().is(Status::DivisionByZero));
    assert!(require_heap(&Context::with_buffer(&mut []).core).unwrap_err().is(Status::Unsupported));
    Ok(())
}
