//! Small fields, with calls on the caller's own arrays.

use core::fmt;
use core::marker::PhantomData;

use bytemuck::{must_cast_slice as bytes, must_cast_slice_mut as bytes_mut};

use crate::arith::short::{Modulus16, Modulus32};
use crate::array::{Arrays, DivisorOptions, Prepared};
use crate::context::Core;
use crate::error::Result as Inner;
use crate::field::small::{SharedKernel, binary, logs, prime};
use crate::{Context, Error};

mod sealed {
    pub trait Sealed: bytemuck::Pod + Into<u64> + TryFrom<u64> {}
}

/// An integer that holds an element of a [`SmallField`]: `u8`, `u16`, `u32` or `u64`. Only the bounds of `core` are
/// promised.
pub trait Element: sealed::Sealed + Copy + Into<u64> + TryFrom<u64> {}

/// A finite field whose elements are the integers from 0 up, in arrays that the caller owns. It suits a decoder: a
/// call makes no handle, and a constructor links only its own arithmetic.
///
/// In GF(2^k), bit i of an element is the coefficient of a^i. A polynomial starts with its constant term, and may be
/// padded with zeros. An output is padded, and where a length is returned it leaves the padding out. An output that is
/// too short is [`Status::BufferTooSmall`](crate::Status), and a number that is no element is
/// [`Status::InvalidArgument`](crate::Status). The methods are quadratic: long polynomials belong in a
/// [`Poly`](crate::Poly).
///
/// ```
/// use polykern::{Buffer, Context, SmallField};
///
/// let mut buffer = [core::mem::MaybeUninit::uninit(); Buffer::new().field().roots(2, 4).bytes()];
/// let context = Context::with_buffer(&mut buffer);
/// let field = SmallField::<u16>::prime(&context, 65521)?;
/// let (mut f, mut roots) = ([0; 4], [0; 3]);
/// field.with_roots(&mut f, &[7, 500, 3])?;
/// assert_eq!((field.roots(&mut roots, &f)?, roots), (3, [3, 7, 500]));
/// # Ok::<(), polykern::Error>(())
/// ```
pub struct SmallField<'c, E> {
    core: &'c Core,
    kernel: SharedKernel<'c>,
    elements: PhantomData<E>,
}

macro_rules! binary_fields {
    ($($element:ty: $register:ty,)*) => {$(
        impl sealed::Sealed for $element {}
        impl Element for $element {}

        impl<'c> SmallField<'c, $element> {
            /// GF(2^degree), for a degree that fits the element. Bit i of `modulus` is its coefficient of a^i, and the
            /// top one may be left out.
            pub fn binary(context: &'c Context<'_>, degree: u32, modulus: u64) -> Result<Self, Error> {
                Self::new(context, binary::kernel::<$element, $register>(&context.core, degree, modulus))
            }
        }
    )*};
}

binary_fields! {
    u8: u32,
    u16: u32,
    u32: u32,
    u64: u64,
}

impl<'c> SmallField<'c, u8> {
    /// As `binary`, and faster, with 768 bytes of tables.
    pub fn binary_with_logs(context: &'c Context<'_>, degree: u32, modulus: u64) -> Result<Self, Error> {
        Self::new(context, logs::kernel::<u8>(&context.core, degree, modulus))
    }
}

impl<'c> SmallField<'c, u16> {
    /// As `binary`, and faster, with 4 bytes of tables for each element of the field.
    pub fn binary_with_logs(context: &'c Context<'_>, degree: u32, modulus: u64) -> Result<Self, Error> {
        Self::new(context, logs::kernel::<u16>(&context.core, degree, modulus))
    }

    /// The integers modulo a prime.
    pub fn prime(context: &'c Context<'_>, p: u16) -> Result<Self, Error> {
        Self::new(context, prime::kernel::<Modulus16>(&context.core, p.into()))
    }
}

impl<'c> SmallField<'c, u32> {
    /// The integers modulo a prime.
    pub fn prime(context: &'c Context<'_>, p: u32) -> Result<Self, Error> {
        Self::new(context, prime::kernel::<Modulus32>(&context.core, p))
    }
}

impl<'c, E: Element> SmallField<'c, E> {
    fn new(context: &'c Context<'_>, kernel: Inner<SharedKernel<'c>>) -> Result<Self, Error> {
        let core = &context.core;
        kernel.map(|kernel| Self { core, kernel, elements: PhantomData }).map_err(|fault| core.error(fault))
    }

    fn run<T>(&self, work: impl FnOnce(&Arrays) -> Inner<T>) -> Result<T, Error> {
        work(&Arrays::new(self.core, &*self.kernel)).map_err(|fault| self.core.error(fault))
    }

    /// For work that gives a length in bytes.
    fn count(&self, work: impl FnOnce(&Arrays) -> Inner<usize>) -> Result<usize, Error> {
        self.run(work).map(|len| len / size_of::<E>())
    }

    fn element(&self, work: impl FnOnce(&Arrays) -> Inner<u64>) -> Result<E, Error> {
        self.run(|field| E::try_from(work(field)?).or(Err(fault!(Internal, "an element is too wide"))))
    }

    /// a + b.
    pub fn add_elements(&self, a: E, b: E) -> Result<E, Error> {
        self.element(|field| field.add_elements(a.into(), b.into()))
    }

    /// a - b.
    pub fn sub_elements(&self, a: E, b: E) -> Result<E, Error> {
        self.element(|field| field.sub_elements(a.into(), b.into()))
    }

    /// a b.
    pub fn mul_elements(&self, a: E, b: E) -> Result<E, Error> {
        self.element(|field| field.mul_elements(a.into(), b.into()))
    }

    /// a / b.
    pub fn div_elements(&self, a: E, b: E) -> Result<E, Error> {
        self.element(|field| field.div_elements(a.into(), b.into()))
    }

    /// a to a power of either sign, where 0^0 is 1.
    pub fn pow_element(&self, a: E, exponent: i64) -> Result<E, Error> {
        self.element(|field| field.pow_element(a.into(), exponent))
    }

    /// out_i += c a_i, for arrays of one length.
    pub fn add_scaled(&self, out: &mut [E], a: &[E], c: E) -> Result<(), Error> {
        self.run(|field| field.add_scaled(bytes_mut(out), bytes(a), c.into()))
    }

    /// out_i *= a_i, for arrays of one length.
    pub fn mul_each(&self, out: &mut [E], a: &[E]) -> Result<(), Error> {
        self.run(|field| field.mul_each(bytes_mut(out), bytes(a)))
    }

    /// out_i /= a_i, for arrays of one length. If any divisor is zero, nothing changes.
    pub fn div_each(&self, out: &mut [E], a: &[E]) -> Result<(), Error> {
        self.run(|field| field.div_each(bytes_mut(out), bytes(a)))
    }

    /// out_i = first ratio^i.
    pub fn powers(&self, out: &mut [E], first: E, ratio: E) -> Result<(), Error> {
        self.run(|field| field.powers(bytes_mut(out), first.into(), ratio.into()))
    }

    /// The least out_i with base^out_i = a_i, or [`Status::Limit`](crate::Status) if one is not below `limit`. Without
    /// tables, the time grows with the largest.
    pub fn logs(&self, out: &mut [usize], a: &[E], base: E, limit: usize) -> Result<(), Error> {
        self.run(|field| field.logs(out, bytes(a), base.into(), limit))
    }

    /// The product modulo x^n, where n is the length of `out`.
    pub fn mul(&self, out: &mut [E], a: &[E], b: &[E]) -> Result<(), Error> {
        self.run(|field| field.mul(bytes_mut(out), bytes(a), bytes(b)))
    }

    /// Gives the lengths of the quotient and the remainder. An empty output is not wanted, and is never too short.
    pub fn div_rem(&self, quotient: &mut [E], remainder: &mut [E], a: &[E], b: &[E]) -> Result<[usize; 2], Error> {
        let lens = self.run(|field| field.div_rem(bytes_mut(quotient), bytes_mut(remainder), bytes(a), bytes(b)))?;
        Ok(lens.map(|len| len / size_of::<E>()))
    }

    /// Gives the length of the derivative.
    pub fn derivative(&self, out: &mut [E], f: &[E]) -> Result<usize, Error> {
        self.count(|field| field.derivative(bytes_mut(out), bytes(f)))
    }

    /// The product of x - r over these roots.
    pub fn with_roots(&self, out: &mut [E], roots: &[E]) -> Result<(), Error> {
        self.run(|field| field.with_roots(bytes_mut(out), bytes(roots)))
    }

    /// out_i = f(points_i), for as many places as points.
    pub fn evaluate(&self, out: &mut [E], f: &[E], points: &[E]) -> Result<(), Error> {
        self.run(|field| field.evaluate(bytes_mut(out), bytes(f), bytes(points)))
    }

    /// out_i = f(first ratio^i).
    pub fn evaluate_powers(&self, out: &mut [E], f: &[E], first: E, ratio: E) -> Result<(), Error> {
        self.run(|field| field.evaluate_powers(bytes_mut(out), bytes(f), first.into(), ratio.into()))
    }

    /// The polynomial of least degree with these values at these distinct points. Gives its length.
    pub fn interpolate(&self, out: &mut [E], points: &[E], values: &[E]) -> Result<usize, Error> {
        self.count(|field| field.interpolate(bytes_mut(out), bytes(points), bytes(values)))
    }

    /// The shortest c, with c_0 = 1, for which the sum of c_j s_(i - j) is 0 wherever those terms are given. For
    /// syndromes that is the error locator. Gives its length, and the last of those coefficients may be zero.
    pub fn berlekamp_massey(&self, out: &mut [E], terms: &[E]) -> Result<usize, Error> {
        self.count(|field| field.berlekamp_massey(bytes_mut(out), bytes(terms)))
    }

    /// The same, in half the time, for the power sums s_1 to s_2n of a set in characteristic 2, given the n odd ones.
    pub fn berlekamp_massey_odd(&self, out: &mut [E], odd_sums: &[E]) -> Result<usize, Error> {
        self.count(|field| field.berlekamp_massey_odd(bytes_mut(out), bytes(odd_sums)))
    }

    /// The monic gcd. Gives its length.
    pub fn gcd(&self, out: &mut [E], a: &[E], b: &[E]) -> Result<usize, Error> {
        self.count(|field| field.gcd(bytes_mut(out), bytes(a), bytes(b)))
    }

    /// `[r, s, t]` with r = s a + t b, and their lengths. With `below` at 0, r is the monic gcd. Otherwise r is the
    /// first of Euclid's remainders, from b on, whose degree is below it, and t is monic unless it is zero. An empty
    /// output is not wanted, and is never too short.
    pub fn extended_gcd(&self, outs: [&mut [E]; 3], a: &[E], b: &[E], below: usize) -> Result<[usize; 3], Error> {
        let lens = self.run(|field| field.extended_gcd(outs.map(bytes_mut), bytes(a), bytes(b), below))?;
        Ok(lens.map(|len| len / size_of::<E>()))
    }

    /// Whether no square of positive degree divides f.
    pub fn is_squarefree(&self, f: &[E]) -> Result<bool, Error> {
        self.run(|field| field.is_squarefree(bytes(f)))
    }

    /// The distinct roots of f, which is not zero, rising. Gives their count.
    pub fn roots(&self, out: &mut [E], f: &[E]) -> Result<usize, Error> {
        self.count(|field| field.roots(bytes_mut(out), bytes(f), false))
    }

    /// As [`roots`](Self::roots) if f has as many as its degree. Otherwise the count is 0, and comes sooner.
    pub fn split(&self, out: &mut [E], f: &[E]) -> Result<usize, Error> {
        self.count(|field| field.roots(bytes_mut(out), bytes(f), true))
    }

    /// The monic irreducible factors of f, which is not zero, by degree and then by their coefficients from the
    /// highest. They lie side by side in `out`, so twice the degree of f is room enough. Gives their count.
    pub fn factor(
        &self,
        out: &mut [E],
        degrees: &mut [usize],
        multiplicities: &mut [usize],
        f: &[E],
    ) -> Result<usize, Error> {
        self.run(|field| field.factor(bytes_mut(out), degrees, multiplicities, bytes(f)))
    }

    /// Prepares a divisor of positive degree. Over bytes, it works from a table.
    pub fn divisor(&self, g: &[E], options: DivisorOptions) -> Result<Divisor<'c, E>, Error> {
        Divisor::new(self.core, Prepared::new(self.core, &self.kernel, bytes(g), options))
    }
}

/// A divisor g of degree n that is prepared for many remainders. It is also a systematic encoder, and a CRC.
///
/// ```
/// use polykern::{Divisor, DivisorOptions};
///
/// # let context = polykern::Context::new();
/// let crc32 = Divisor::of_bits(&context, 32, &0x04c1_1db7u32.to_le_bytes(), DivisorOptions::new().reflected())?;
/// let mut register = [0xff; 4];
/// crc32.feed(&mut register, b"123456789")?;
/// assert_eq!(!u32::from_le_bytes(register), 0xcbf4_3926);
/// # Ok::<(), polykern::Error>(())
/// ```
pub struct Divisor<'c, E> {
    prepared: Prepared<'c>,
    elements: PhantomData<E>,
}

impl<'c> Divisor<'c, u8> {
    /// A divisor over GF(2). In it, in its data and in its remainders, bit j of byte i is the coefficient of
    /// x^(8i + j). Its top term may be left out. Its remainders take n / 8 bytes, rounded up.
    pub fn of_bits(context: &'c Context<'_>, degree: usize, g: &[u8], options: DivisorOptions) -> Result<Self, Error> {
        Self::new(&context.core, Prepared::of_bits(&context.core, degree, g, options))
    }
}

impl<'c, E: Element> Divisor<'c, E> {
    fn new(core: &Core, prepared: Inner<Prepared<'c>>) -> Result<Self, Error> {
        prepared.map(|prepared| Self { prepared, elements: PhantomData }).map_err(|fault| core.error(fault))
    }

    /// out = a modulo g, which needs room for a whole remainder. Gives whether that is zero.
    pub fn remainder(&self, out: &mut [E], a: &[E]) -> Result<bool, Error> {
        self.prepared.remainder(bytes_mut(out), bytes(a)).map_err(|fault| self.prepared.core.error(fault))
    }

    /// r = r x^m + a x^n modulo g, where `a` has m coefficients and `r` is as long as a remainder. From r = 0 that is
    /// the CRC of `a`, or minus its check symbols. A long message may come in parts, the highest first.
    pub fn feed(&self, r: &mut [E], a: &[E]) -> Result<(), Error> {
        self.prepared.feed(bytes_mut(r), bytes(a)).map_err(|fault| self.prepared.core.error(fault))
    }
}

impl<E> fmt::Debug for SmallField<'_, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (facts, mut out) = (self.kernel.facts(), out.debug_struct("SmallField"));
        out.field("characteristic", &facts.characteristic).field("degree", &facts.degree).finish_non_exhaustive()
    }
}

impl<E> fmt::Debug for Divisor<'_, E> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Divisor").finish_non_exhaustive()
    }
}
