//! Arithmetic modulo a number of 16 or 32 bits, in the registers of a 32-bit core and with no division after set-up.

/// A modulus with its reciprocal. A sum of products is kept in 64 bits, in a form of its own, and reduced once.
pub(crate) trait RegisterModulus: Copy + 'static {
    fn new(n: u32) -> Self;

    /// a b + c, for residues.
    fn mul_add(self, a: u32, b: u32, c: u32) -> u32;

    /// The product of two residues, as a sum.
    fn product(self, a: u32, b: u32) -> u64;

    /// Adds two sums, of fewer than 2^32 products in all.
    fn join(self, a: u64, b: u64) -> u64;

    fn residue(self, sum: u64) -> u32;

    /// `sum` plus the products of `a`, first to last, with `b`, last to first, as far as both go.
    #[inline(always)]
    fn add_dot<E: Copy + Into<u32>>(self, mut sum: u64, a: &[E], b: &[E]) -> u64 {
        let len = a.len().min(b.len());
        let (mut a, mut b) = (&a[..len], &b[b.len() - len..]);
        if len % 2 == 1
            && let ([x, a_rest @ ..], [b_rest @ .., y]) = (a, b)
        {
            (sum, a, b) = (self.join(sum, self.product((*x).into(), (*y).into())), a_rest, b_rest);
        }
        for (&[a0, a1], &[b1, b0]) in a.as_chunks().0.iter().zip(b.as_chunks().0.iter().rev()) {
            sum = self.join(sum, self.product(a0.into(), b0.into()));
            sum = self.join(sum, self.product(a1.into(), b1.into()));
        }
        sum
    }
}

/// A modulus from 2 to 2^16 - 1, with Barrett's reciprocal.
#[derive(Clone, Copy)]
pub(crate) struct Modulus16 {
    n: u32,
    /// floor((2^32 - 1) / n).
    reciprocal: u32,
    /// Congruent to 2^32, and at most n.
    wrap: u32,
}

impl Modulus16 {
    #[inline(always)]
    fn reduce(self, a: u32) -> u32 {
        // The estimate of the quotient is at most 1 short.
        let rest = a - ((u64::from(a) * u64::from(self.reciprocal)) >> 32) as u32 * self.n;
        if rest >= self.n { rest - self.n } else { rest }
    }
}

impl RegisterModulus for Modulus16 {
    fn new(n: u32) -> Self {
        Self { n, reciprocal: u32::MAX / n, wrap: u32::MAX % n + 1 }
    }

    #[inline(always)]
    fn mul_add(self, a: u32, b: u32, c: u32) -> u32 {
        self.reduce(a * b + c)
    }

    #[inline(always)]
    fn product(self, a: u32, b: u32) -> u64 {
        u64::from(a) * u64::from(b)
    }

    #[inline(always)]
    fn join(self, a: u64, b: u64) -> u64 {
        a + b
    }

    #[inline(always)]
    fn residue(self, sum: u64) -> u32 {
        let high = (sum >> 32) as u32;
        self.mul_add(if high >> 16 == 0 { high } else { self.reduce(high) }, self.wrap, self.reduce(sum as u32))
    }
}

/// A modulus from 2 to 2^32 - 1, with its reciprocal (Moller and Granlund 2011). A sum is shifted as d is, and stays
/// below d 2^32.
#[derive(Clone, Copy)]
pub(crate) struct Modulus32 {
    /// The modulus, shifted until its top bit is set.
    d: u32,
    /// floor((2^64 - 1) / d) - 2^32.
    reciprocal: u32,
    shift: u32,
}

impl Modulus32 {
    /// From the same modulus, whose reciprocal starts as this one does.
    pub fn of(wide: &super::modular::Modulus) -> Self {
        let shift = (wide.n as u32 | 1).leading_zeros();
        Self { d: (wide.n as u32) << shift, reciprocal: (wide.reciprocal() >> 32) as u32, shift }
    }

    /// Whether this many products of residues add up to less than the modulus times 2^32.
    pub fn holds(self, terms: usize) -> bool {
        terms >> self.shift == 0
    }

    /// The residue of a plain sum that it [holds](Self::holds).
    #[inline(always)]
    pub fn reduce(self, sum: u64) -> u32 {
        self.residue(sum << (self.shift % 32))
    }
}

impl RegisterModulus for Modulus32 {
    fn new(n: u32) -> Self {
        let shift = n.leading_zeros();
        // Long division by bits, which spares a small core the code for 64-bit division.
        let (d, mut reciprocal) = (n << shift, 0);
        let mut rest = u64::from(!d);
        for _ in 0..32 {
            (rest, reciprocal) = (rest << 1 | 1, reciprocal << 1);
            if rest >= d.into() {
                (rest, reciprocal) = (rest - u64::from(d), reciprocal | 1);
            }
        }
        Self { d, reciprocal, shift }
    }

    #[inline(always)]
    fn mul_add(self, a: u32, b: u32, c: u32) -> u32 {
        self.residue(u64::from(c << self.shift) + self.product(a, b))
    }

    #[inline(always)]
    fn product(self, a: u32, b: u32) -> u64 {
        u64::from(a << self.shift) * u64::from(b)
    }

    #[inline(always)]
    fn join(self, a: u64, b: u64) -> u64 {
        let (total, carry) = a.overflowing_add(b);
        if carry || (total >> 32) as u32 >= self.d { total.wrapping_sub(u64::from(self.d) << 32) } else { total }
    }

    #[inline(always)]
    fn residue(self, sum: u64) -> u32 {
        let estimate = (u64::from(self.reciprocal) * (sum >> 32)).wrapping_add(sum);
        let mut r = (sum as u32).wrapping_sub(((estimate >> 32) as u32).wrapping_add(1).wrapping_mul(self.d));
        if r > estimate as u32 {
            r = r.wrapping_add(self.d);
        }
        (if r >= self.d { r - self.d } else { r }) >> self.shift
    }
}

/// The gcd g of `a` and a larger `n`, and a t below n / g with t a = g modulo n. For a unit, that is its inverse.
pub(crate) fn gcd_and_factor(a: u32, n: u32) -> (u32, u32) {
    // Always r0 = -t0 a and r1 = t1 a, or both with the other sign once `flipped`.
    let (mut r0, mut r1, mut t0, mut t1, mut flipped) = (n, a, 0, 1, false);
    while r1 > 0 {
        (r0, r1, t0, t1, flipped) = (r1, r0 % r1, t1, t0 + r0 / r1 * t1, !flipped);
    }
    // At the end t1 is n / g.
    (r0, if flipped || t0 == 0 { t0 } else { t1 - t0 })
}
