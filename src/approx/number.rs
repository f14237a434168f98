//! Complex numbers in double-double arithmetic (Dekker 1971), about 31 digits.
//!
//! Residuals, and the unknowns of a refinement, are kept in them, so that a result is rounded only once.

use core::ops::{Add, Div, Mul, Neg, Sub};

pub(crate) use num_complex::Complex64 as Complex;

/// The unevaluated sum of two doubles, the second below the last place of the first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Pair(f64, f64);

/// Halves of 26 bits each, whose products are exact. Rounding the bits, unlike a product, keeps the range.
#[inline]
fn split(a: f64) -> (f64, f64) {
    let high = f64::from_bits(a.to_bits().wrapping_add(1 << 26) & !((1 << 27) - 1));
    let high = if high.is_finite() { high } else { f64::from_bits(a.to_bits() & !((1 << 27) - 1)) };
    (high, a - high)
}

impl Pair {
    #[inline]
    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let part = sum - a;
        Self(sum, (a - (sum - part)) + (b - part))
    }

    #[inline]
    fn plus(self, other: Self) -> Self {
        let Self(high, low) = Self::sum(self.0, other.0);
        Self::sum(high, low + (self.1 + other.1))
    }

    #[inline]
    fn times(self, other: Self) -> Self {
        let (high, (a, b), (c, d)) = (self.0 * other.0, split(self.0), split(other.0));
        let low = ((a * c - high) + a * d + b * c) + b * d + (self.0 * other.1 + self.1 * other.0);
        let sum = high + low;
        Self(sum, low - (sum - high))
    }

    #[inline]
    fn negated(self) -> Self {
        Self(-self.0, -self.1)
    }
}

/// The sum of two products and an addend, as it is rounded in doubles, and what that lacks.
#[inline(always)]
pub(super) fn exact_sum_of_products(first: [f64; 2], second: [f64; 2], addend: f64) -> (f64, f64) {
    let product = |[a, b]: [f64; 2]| {
        let (high, (p, q), (r, s)) = (a * b, split(a), split(b));
        Pair(high, ((p * r - high) + p * s + q * r) + q * s)
    };
    let (first, second) = (product(first), product(second));
    let partial = Pair::sum(first.0, second.0);
    let whole = Pair::sum(partial.0, addend);
    (whole.0, (first.1 + second.1) + (partial.1 + whole.1))
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Precise {
    re: Pair,
    im: Pair,
}

pub(crate) fn modulus(z: Complex) -> f64 {
    if z.im == 0.0 { z.re.abs() } else { libm::hypot(z.re, z.im) }
}

/// 1/z, with no overflow in between.
#[inline]
pub(crate) fn reciprocal(z: Complex) -> Complex {
    let size = z.re.abs().max(z.im.abs());
    let unit = z / size;
    unit.conj() / unit.norm_sqr() / size
}

impl Precise {
    pub const ZERO: Self = Self::new(0.0, 0.0);
    pub const ONE: Self = Self::new(1.0, 0.0);

    pub const fn new(re: f64, im: f64) -> Self {
        Self { re: Pair(re, 0.0), im: Pair(im, 0.0) }
    }

    pub const fn real(re: f64) -> Self {
        Self::new(re, 0.0)
    }

    pub fn polar(radius: f64, turns: f64) -> Self {
        let (sin, cos) = libm::sincos(core::f64::consts::TAU * turns);
        Self::new(radius * cos, radius * sin)
    }

    /// The nearest doubles. Adding zero drops the sign of a zero.
    pub fn narrow(self) -> Complex {
        Complex::new(self.re.0 + 0.0, self.im.0 + 0.0)
    }

    /// Those as `[re, im]`.
    pub fn parts(self) -> [f64; 2] {
        [self.narrow().re, self.narrow().im]
    }

    pub fn rounded(self) -> Self {
        self.narrow().into()
    }

    pub fn abs(self) -> f64 {
        modulus(self.narrow())
    }

    pub fn is_zero(self) -> bool {
        self.re.0 == 0.0 && self.is_real()
    }

    pub fn is_real(self) -> bool {
        self.im.0 == 0.0
    }

    pub fn is_finite(self) -> bool {
        self.re.0.is_finite() && self.im.0.is_finite()
    }

    pub fn real_part(self) -> Self {
        Self { im: Pair::default(), ..self }
    }

    pub fn conj(self) -> Self {
        Self { im: self.im.negated(), ..self }
    }

    /// Drops the lesser part if it is below `dust`.
    pub fn without_dust(self, dust: f64) -> Self {
        let Complex { re, im } = self.narrow();
        match re.abs() < im.abs() {
            true if re.abs() < dust => Self { re: Pair::default(), ..self },
            false if im.abs() < dust => self.real_part(),
            _ => self,
        }
    }

    /// This minus `other`, in doubles, with no loss where they are close.
    #[inline]
    pub fn distance_from(self, other: Self) -> Complex {
        let part = |a: Pair, b: Pair| (a.0 - b.0) + (a.1 - b.1);
        Complex::new(part(self.re, other.re), part(self.im, other.im))
    }

    /// The binary exponent of the larger part.
    pub fn exponent(self) -> i64 {
        libm::ilogb(self.re.0.abs().max(self.im.0.abs())).into()
    }

    /// This times 2^`exponent`.
    pub fn shifted(self, exponent: i64) -> Self {
        let shift = |x| libm::scalbn(x, exponent.clamp(-5000, 5000) as i32);
        Self { re: Pair(shift(self.re.0), shift(self.re.1)), im: Pair(shift(self.im.0), shift(self.im.1)) }
    }
}

impl From<Complex> for Precise {
    fn from(z: Complex) -> Self {
        Self::new(z.re, z.im)
    }
}

impl Neg for Precise {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { re: self.re.negated(), im: self.im.negated() }
    }
}

impl Add for Precise {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self { re: self.re.plus(other.re), im: self.im.plus(other.im) }
    }
}

impl Sub for Precise {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(other.neg())
    }
}

impl Mul for Precise {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let re = self.re.times(other.re);
        if self.is_real() && other.is_real() {
            return Self { re, im: Pair::default() };
        }
        let im = self.re.times(other.im).plus(self.im.times(other.re));
        Self { re: re.plus(self.im.times(other.im).negated()), im }
    }
}

impl Div for Precise {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let shift = -other.exponent();
        quotient(self.shifted(shift), other.shifted(shift))
    }
}

/// A quotient in doubles and two corrections, for a divisor near 1.
fn quotient(a: Precise, b: Precise) -> Precise {
    let inverse = reciprocal(b.narrow());
    (0..3).fold(Precise::ZERO, |sum, _| sum + Precise::from((a - sum * b).narrow() * inverse))
}
