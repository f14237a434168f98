//! Arithmetic modulo one word, with no division instruction after set-up.

/// A modulus n >= 2 of any parity, with its reciprocal (Moller and Granlund 2011).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    pub n: u64,
    /// floor((2^128 - 1) / d) - 2^64, where d is n shifted until its top bit is set.
    reciprocal: u64,
    shift: u32,
}

impl Modulus {
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub const fn new(n: u64) -> Self {
        let shift = n.leading_zeros();
        Self { n, reciprocal: reciprocal(n << shift), shift }
    }

    pub const fn reciprocal(&self) -> u64 {
        self.reciprocal
    }

    /// The quotient and remainder of `wide`, which is below n 2^64.
    #[cfg_attr(target_pointer_width = "64", inline)]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub const fn divide(&self, wide: u128) -> (u64, u64) {
        let (d, wide) = (self.n << self.shift, wide << (self.shift & 63));
        let estimate = (self.reciprocal as u128 * (wide >> 64)).wrapping_add(wide);
        let mut q = ((estimate >> 64) as u64).wrapping_add(1);
        let mut r = (wide as u64).wrapping_sub(q.wrapping_mul(d));
        let over = (r > estimate as u64) as u64;
        (q, r) = (q.wrapping_sub(over), r.wrapping_add(d & over.wrapping_neg()));
        if r >= d {
            (q, r) = (q + 1, r - d);
        }
        (q, r >> self.shift)
    }

    /// `wide` is below n 2^64.
    #[inline]
    pub const fn reduce_wide(&self, wide: u128) -> u64 {
        self.divide(wide).1
    }

    #[inline]
    pub const fn reduce(&self, a: u64) -> u64 {
        if a < self.n { a } else { self.reduce_wide(a as u128) }
    }

    /// The residue of a number given by its limbs, lowest first.
    #[cfg_attr(target_os = "none", inline(never))]
    pub fn reduce_limbs(&self, limbs: &[u64]) -> u64 {
        limbs.iter().rfold(0, |high, &low| self.reduce_wide(u128::from(high) << 64 | u128::from(low)))
    }

    #[inline]
    pub const fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.n - b)
    }

    #[inline]
    pub const fn sub(&self, a: u64, b: u64) -> u64 {
        let (difference, borrow) = a.overflowing_sub(b);
        difference.wrapping_add(self.n & (borrow as u64).wrapping_neg())
    }

    #[inline]
    pub const fn neg(&self, a: u64) -> u64 {
        self.sub(0, a)
    }

    /// One of the factors is reduced.
    #[cfg_attr(target_pointer_width = "64", inline)]
    #[cfg_attr(not(target_pointer_width = "64"), inline(never))]
    pub const fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce_wide(a as u128 * b as u128)
    }

    pub const fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            (base, exponent) = (self.mul(base, base), exponent >> 1);
        }
        power
    }

    /// The inverse of a residue, or else its gcd with n.
    pub const fn invert(&self, a: u64) -> Result<u64, u64> {
        if crate::context::LARGE && self.n % 2 == 1 && a > 0 {
            return if a == 1 { Ok(1) } else { self.invert_by_shifts(a) };
        }
        // Always r0 = -t0 a and r1 = t1 a, or both with the other sign once `flipped`.
        let (mut r0, mut r1, mut t0, mut t1, mut flipped) = (self.n, a, 0u64, 1u64, false);
        while r1 > 1 {
            let q = if r0 >> 32 == 0 { (r0 as u32 / r1 as u32) as u64 } else { div_rem(r0, r1).0 };
            (r0, r1, t0, t1, flipped) = (r1, r0 - q * r1, t1, t0.wrapping_add(q.wrapping_mul(t1)), !flipped);
        }
        match r1 {
            0 => Err(r0),
            _ if flipped => Ok(self.n - t1),
            _ => Ok(t1),
        }
    }

    /// For odd n and a > 0, with no division (Kaliski 1995).
    const fn invert_by_shifts(&self, a: u64) -> Result<u64, u64> {
        // Always u s + v r = n, and a s = v 2^shift and a r = -u 2^shift, or both with the other sign once `flipped`.
        let (mut shift, mut flipped) = (a.trailing_zeros(), 0);
        let (mut u, mut v, mut r, mut s) = (self.n, a >> shift, 0u64, 1u64);
        while u != v {
            let (zeros, swap) = (u.wrapping_sub(v).trailing_zeros(), ((u < v) as u64).wrapping_neg());
            (u, v) = (u.abs_diff(v) >> zeros, if u < v { u } else { v });
            (r, s) = (r + s, (s ^ ((r ^ s) & swap)) << zeros);
            (shift, flipped) = (shift + zeros, flipped ^ swap);
        }
        if u > 1 {
            return Err(u);
        }
        let (mut inverse, negated) = (if flipped == 0 { s } else { r }, inverse_of_odd(self.n).wrapping_neg());
        while shift > 0 {
            let bits = if shift < 63 { shift } else { 63 };
            let multiple = (inverse.wrapping_mul(negated) & ((1 << bits) - 1)) as u128 * self.n as u128;
            (inverse, shift) = (((multiple + inverse as u128) >> bits) as u64, shift - bits);
        }
        Ok(inverse)
    }
}

/// For b > 0. Going by bits spares a small core the code for 64-bit division.
#[cfg_attr(target_pointer_width = "64", inline)]
#[cfg_attr(not(target_pointer_width = "64"), inline(never))]
const fn div_rem(a: u64, b: u64) -> (u64, u64) {
    if crate::context::LARGE { (a / b, a % b) } else { div_rem_by_bits(a, b) }
}

const fn div_rem_by_bits(mut a: u64, b: u64) -> (u64, u64) {
    let (mut quotient, mut shift) = (0, b.leading_zeros().saturating_sub(a.leading_zeros()) + 1);
    while shift > 0 {
        (quotient, shift) = (quotient << 1, shift - 1);
        if a >= b << shift {
            (quotient, a) = (quotient | 1, a - (b << shift));
        }
    }
    (quotient, a)
}

const fn reciprocal(d: u64) -> u64 {
    if cfg!(target_pointer_width = "64") {
        return (u128::MAX / d as u128) as u64;
    }
    // Long division by bits, which spares a small core the code for 128-bit division.
    let (mut rest, mut quotient, mut bit) = (!d, 0u64, 0);
    while bit < 64 {
        let carry = rest >> 63 == 1;
        (rest, quotient, bit) = (rest << 1 | 1, quotient << 1, bit + 1);
        if carry || rest >= d {
            (rest, quotient) = (rest.wrapping_sub(d), quotient | 1);
        }
    }
    quotient
}

/// The inverse of an odd number modulo 2^64, by Newton's iteration.
pub(crate) const fn inverse_of_odd(n: u64) -> u64 {
    let (mut inverse, mut right_bits) = (n, 3);
    while right_bits < 64 {
        (inverse, right_bits) = (inverse.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(inverse))), 2 * right_bits);
    }
    inverse
}

pub(crate) const fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, div_rem(a, b).1);
    }
    a
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Random;

    #[test]
    fn agrees_with_wide_division() {
        let mut random = Random::new(1);
        for round in 0..20_000 {
            let n = if round < 9 { u64::MAX - round } else { (random.word() >> random.below(63)).max(2) };
            let (m, wide) = (Modulus::new(n), u128::from(n));
            let (a, b) = (n - 1 - random.below(n) * (round % 2), random.below(n));
            let product = u128::from(a) * u128::from(b);
            assert_eq!(m.divide(product), ((product / wide) as u64, (product % wide) as u64));
            assert_eq!(u128::from(m.add(a, b)), (u128::from(a) + u128::from(b)) % wide);
            assert_eq!([div_rem_by_bits(a, n), div_rem_by_bits(n, b + 1)], [(0, a), (n / (b + 1), n % (b + 1))]);
            assert_eq!(m.add(m.sub(a, b), b), a);
            match m.invert(b) {
                Ok(inverse) => assert_eq!(m.mul(inverse, b), 1),
                Err(factor) => assert!(factor > 1 && factor == gcd(b, n)),
            }
        }
    }
}
