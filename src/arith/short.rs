//! Arithmetic modulo a number of 16 or 32 bits, in the registers of a 32-bit core and with no division after set-up.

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
    pub fn new(n: u32) -> Self {
        Self { n, reciprocal: u32::MAX / n, wrap: u32::MAX % n + 1 }
    }

    #[inline(always)]
    fn reduce(self, a: u32) -> u32 {
        // The estimate of the quotient is at most 1 short.
        let rest = a - ((u64::from(a) * u64::from(self.reciprocal)) >> 32) as u32 * self.n;
        if rest >= self.n { rest - self.n } else { rest }
    }

    /// a b + c, for numbers below 2^16.
    #[inline(always)]
    pub fn mul_add(self, a: u32, b: u32, c: u32) -> u32 {
        self.reduce(a * b + c)
    }

    /// `start` plus the products of `a`, first to last, with `b`, last to first, as far as both go.
    #[inline(never)]
    pub fn add_dot(&self, start: u32, a: &[u16], b: &[u16]) -> u32 {
        let len = a.len().min(b.len());
        let ((a_fours, a_rest), (b_rest, b_fours)) = (a[..len].as_chunks(), b[b.len() - len..].as_rchunks());
        let (mut sum, product) = (u64::from(start), |a: u16, b: u16| u64::from(a) * u64::from(b));
        // No slice has 2^32 terms to overflow this.
        for (&[a0, a1, a2, a3], &[b3, b2, b1, b0]) in a_fours.iter().zip(b_fours.iter().rev()) {
            sum = sum + product(a0, b0) + product(a1, b1) + product(a2, b2) + product(a3, b3);
        }
        for (&a, &b) in a_rest.iter().zip(b_rest.iter().rev()) {
            sum += product(a, b);
        }
        let high = (sum >> 32) as u32;
        self.mul_add(if high >> 16 == 0 { high } else { self.reduce(high) }, self.wrap, self.reduce(sum as u32))
    }
}

/// A modulus from 2 to 2^32 - 1, with its reciprocal (Moller and Granlund 2011).
#[derive(Clone, Copy)]
pub(crate) struct Modulus32 {
    /// The modulus, shifted until its top bit is set.
    d: u32,
    /// floor((2^64 - 1) / d) - 2^32.
    reciprocal: u32,
    shift: u32,
}

impl Modulus32 {
    pub fn new(n: u32) -> Self {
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

    /// The residue of a number below the modulus times 2^32, given shifted as d is.
    #[inline(always)]
    fn reduce(self, shifted: u64) -> u32 {
        let estimate = (u64::from(self.reciprocal) * (shifted >> 32)).wrapping_add(shifted);
        let mut r = (shifted as u32).wrapping_sub(((estimate >> 32) as u32).wrapping_add(1).wrapping_mul(self.d));
        if r > estimate as u32 {
            r = r.wrapping_add(self.d);
        }
        (if r >= self.d { r - self.d } else { r }) >> self.shift
    }

    /// a b + c, for residues.
    #[inline(always)]
    pub fn mul_add(self, a: u32, b: u32, c: u32) -> u32 {
        self.reduce(u64::from(c << self.shift) + u64::from(b) * u64::from(a << self.shift))
    }

    /// As [`Modulus16::add_dot`].
    #[inline(never)]
    pub fn add_dot(&self, start: u32, a: &[u32], b: &[u32]) -> u32 {
        // The sum stays below d 2^32: a term is below d times the modulus, and that much is taken off on overflow.
        let (Self { d, shift, .. }, mut sum) = (*self, u64::from(start << self.shift));
        for (&a, &b) in a.iter().zip(b.iter().rev()) {
            let (total, carry) = sum.overflowing_add(u64::from(a << shift) * u64::from(b));
            sum = if carry || (total >> 32) as u32 >= d { total.wrapping_sub(u64::from(d) << 32) } else { total };
        }
        self.reduce(sum)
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
