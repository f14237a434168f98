//! k-th roots of polynomials and of elements, over a finite field.

use crate::arith::modular::{Modulus, gcd};
use crate::arith::nat;
use crate::context::{Buf, Random};
use crate::dense::Field;
use crate::error::{Fault, Result};
use crate::ring::Dense;

/// A root of prime order l takes up to l steps.
const LARGEST_PRIME: u64 = 1 << 24;

/// The draws in search of an element that at least one in sixteen is. All miss with a chance below 2^-90.
pub(super) const DRAWS: usize = 1024;

pub(super) const UNLUCKY: Fault = fault!(Undecided, "no random element generated the roots of unity");

/// A polynomial whose k-th power is f, if there is one. The choice among them does not depend on the seed.
pub(crate) fn root<'c>(field: Field<'c, '_>, f: &Dense, k: u64) -> Result<Option<Dense<'c>>> {
    field.require_field()?;
    if k == 0 {
        return Err(fault!(InvalidArgument, "the order of a root must be at least 1"));
    }
    if f.is_zero() || k == 1 {
        return field.copy(f).map(Some);
    }
    if !(f.degree() as u64).is_multiple_of(k) {
        return Ok(None);
    }
    field.or_lean(|field| {
        let Some(monic) = monic_root(field, field.monic(f)?, k)? else { return Ok(None) };
        let unit = element_root(field, field.poly(f.lead())?, k)?;
        unit.map(|unit| field.scale(monic.all(), unit.all())).transpose()
    })
}

fn monic_root<'c>(field: Field<'c, '_>, mut f: Dense<'c>, mut k: u64) -> Result<Option<Dense<'c>>> {
    let p = field.small_characteristic();
    while p > 0 && k.is_multiple_of(p) {
        if !field.derivative(&f)?.is_zero() {
            return Ok(None);
        }
        (f, k) = (field.pth_root(&f)?, k / p);
    }
    let len = (f.degree() as u64 / k) as usize + 1;
    let series = field.series_root(field.reversed(f.all(), len)?.all(), k, len)?;
    let root = field.reversed(field.vector(series.all(), len)?.all(), len)?;
    Ok((field.pow(&root, k)? == f).then_some(root))
}

/// The number of nonzero elements, as limbs.
pub(crate) fn unit_count<'c>(field: Field<'c, '_>) -> Result<Buf<'c, u64>> {
    let mut count = nat::power(field.core, field.kernel.characteristic(), field.kernel.shape().degree)?;
    nat::sub_word(&mut count, 1);
    Ok(count)
}

/// A k-th root of a nonzero element, a prime power of k at a time.
pub(crate) fn element_root<'c>(field: Field<'c, '_>, mut u: Dense<'c>, mut k: u64) -> Result<Option<Dense<'c>>> {
    if k == 1 || field.is_one(&u)? {
        return Ok(Some(u));
    }
    let mut order = unit_count(field)?;
    let mut shared = gcd(k, Modulus::new(k).reduce_limbs(&order));
    if shared > 1 {
        nat::divide(&mut order, &Modulus::new(shared));
        if !field.is_one(&field.pow_low(u.all(), &order, 1)?)? {
            return Ok(None);
        }
    }
    while shared > 1 {
        let Some(prime) = (2..=LARGEST_PRIME).find(|&prime| shared.is_multiple_of(prime)) else {
            return Err(fault!(Undecided, "the root exists, but its order has a prime factor past the limit of 2^24"));
        };
        let mut exponent = 0;
        while k.is_multiple_of(prime) {
            (k, exponent) = (k / prime, exponent + 1);
        }
        shared = gcd(shared, k);
        u = prime_power_root(field, &u, prime, exponent)?;
    }
    if k == 1 { Ok(Some(u)) } else { near_root(field, &u, k, &unit_count(field)?).map(Some) }
}

/// u^d, where k d = 1 modulo `order`, which is coprime to k.
fn near_root<'c>(field: Field<'c, '_>, u: &Dense, k: u64, order: &[u64]) -> Result<Dense<'c>> {
    let modulus = Modulus::new(k);
    let multiple = modulus.neg(modulus.invert(modulus.reduce_limbs(order)).unwrap_or(0));
    let mut d = Buf::from_slice(field.core, order)?;
    let carry = nat::mul_add(&mut d, multiple, 1);
    d.push(carry)?;
    nat::divide(&mut d, &modulus);
    field.pow_low(u.all(), &d, 1)
}

/// A root of order l^e, which exists (Adleman, Manders and Miller 1977).
fn prime_power_root<'c>(field: Field<'c, '_>, u: &Dense, l: u64, e: u32) -> Result<Dense<'c>> {
    let raise = |a: &Dense, times: u32| (0..times).try_fold(field.copy(a)?, |a, _| field.pow(&a, l));
    // The group has order l^s t.
    let (mut t, mut s, by) = (unit_count(field)?, 0, Modulus::new(l));
    while by.reduce_limbs(&t) == 0 {
        nat::divide(&mut t, &by);
        s += 1;
    }
    // The i for which `a` has order l^i, and a power of `a` that has order l.
    let level = |a: &Dense| -> Result<(u32, Dense<'c>)> {
        let (mut level, mut last, mut next) = (0, field.one()?, field.copy(a)?);
        while !field.is_one(&next)? {
            (level, last) = (level + 1, next);
            next = field.pow(&last, l)?;
        }
        Ok((level, last))
    };
    let (mut random, mut generator, mut draws) = (Random::new(0), field.one()?, 0..DRAWS);
    while level(&generator)?.0 < s {
        draws.next().ok_or(UNLUCKY)?;
        let candidate = field.random(1, &mut random)?;
        if !candidate.is_zero() {
            generator = field.pow_low(candidate.all(), &t, 1)?;
        }
    }
    let (mut root, inverse) = (near_root(field, u, l.pow(e), &t)?, field.invert(u.all())?);
    // Each round lowers the order of the error, which divides l^s.
    loop {
        let (depth, mut top) = level(&field.mul(&raise(&root, e)?, &inverse)?)?;
        if depth == 0 {
            return Ok(root);
        }
        let step = raise(&generator, s.saturating_sub(depth + e))?;
        let turn = raise(&step, e + depth - 1)?;
        while !field.is_one(&top)? {
            field.core.poll()?;
            (top, root) = (field.mul(&top, &turn)?, field.mul(&root, &step)?);
        }
    }
}
