//! Fields whose element is one integer of 1, 2, 4 or 8 bytes, with arithmetic in place on the caller's arrays.
//!
//! A run of elements is passed as its bytes, so that the algorithms above are compiled once for all widths. Each kind
//! of field supplies [`SmallScalars`], and the loops over runs are written here, once.

pub(crate) mod binary;
pub(crate) mod logs;
pub(crate) mod prime;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use crate::context::{Core, Shared};
use crate::error::Result;

/// The facts about a small field that generic code needs.
#[derive(Clone, Copy)]
pub(crate) struct Facts {
    /// The elements are the integers up to this, so it is also the count of the units.
    pub largest: u64,
    /// The bytes of an element.
    pub width: usize,
    pub characteristic: u32,
    /// The degree over the prime field.
    pub degree: u32,
    /// The highest degree that [`SmallKernel::solve`] takes.
    pub solvable: usize,
}

/// Arithmetic in one small field. A run is aligned for its elements, and polynomials start with the constant term.
pub(crate) trait SmallKernel {
    fn facts(&self) -> &Facts;

    /// Whether all are at most [`Facts::largest`]. The other methods rely on that.
    fn are_elements(&self, a: &[u8]) -> bool;

    /// The bytes of `a` without its trailing zeros.
    fn significant(&self, a: &[u8]) -> usize;

    fn mul(&self, a: u64, b: u64) -> u64;

    /// `a` is not zero.
    fn invert(&self, a: u64) -> u64;

    /// The least exponent that gives `a` as a power of a unit, or `usize::MAX` if there is none. None if the kernel has
    /// no tables to tell.
    fn log(&self, a: u64, base: u64) -> Option<usize>;

    /// out += c a, as far as both go.
    fn add_scaled(&self, out: &mut [u8], a: &[u8], c: u64);

    /// out *= c, which is not zero.
    fn scale(&self, out: &mut [u8], c: u64);

    /// The sum of the products of `a`, first to last, with `b`, last to first, as far as both go.
    fn dot(&self, a: &[u8], b: &[u8]) -> u64;

    /// Replaces each point by the value of f there.
    fn evaluate(&self, points: &mut [u8], f: &[u8]);

    /// a = a^2 modulo the monic polynomial whose other coefficients are `low`. `a` is as long as `low`, and `room` is
    /// at least four times as long and aligned to 8 bytes.
    fn square_mod(&self, a: &mut [u8], low: &[u8], room: &mut [u8]);

    /// In odd characteristic, out = a to a positive power, with the rest as for [`square_mod`](Self::square_mod).
    fn pow_mod(&self, core: &Core, out: &mut [u8], a: &[u8], exponent: u32, low: &[u8], room: &mut [u8]) -> Result<()>;

    /// Divides `a` by the polynomial whose top coefficient has this inverse, and whose others are `low`. The remainder
    /// takes as many places as `low`, and the quotient those above. `a` is at least as long as `low`.
    fn divide(&self, a: &mut [u8], low: &[u8], inverse: u64);

    /// Puts in `out` the distinct roots of a monic f, whose degree is from 2 to [`Facts::solvable`], and gives their
    /// bytes.
    fn solve(&self, out: &mut [u8], f: &[u8]) -> usize;
}

pub(crate) type SharedKernel<'c> = Shared<'c, dyn SmallKernel + 'c>;

/// No kernel takes more of the context than this, apart from its tables of logarithms.
pub(crate) const KERNEL_BYTES: usize = 208;

fn shared<'c, S: SmallScalars + 'c>(core: &'c Core, scalars: S) -> Result<SharedKernel<'c>> {
    const { assert!(size_of::<S>() + 2 * size_of::<usize>() <= KERNEL_BYTES) };
    Ok(Shared::new(core, scalars)?.map(|kernel| kernel as &(dyn SmallKernel + 'c)))
}

/// An unsigned integer that holds an element.
pub(crate) trait Storage: Pod + Ord + Into<u64> + core::ops::BitXor<Output = Self> {
    const ZERO: Self;
    const ONE: Self;
    /// One of these for each of its bits.
    type PerBit: Pod + AsMut<[Self]>;

    /// The low bits of a word.
    fn low(word: u64) -> Self;
}

macro_rules! storage {
    ($($integer:ty)*) => {$(
        impl Storage for $integer {
            const ZERO: Self = 0;
            const ONE: Self = 1;
            type PerBit = [Self; Self::BITS as usize];

            #[inline(always)]
            fn low(word: u64) -> Self {
                word as Self
            }
        }
    )*};
}

storage!(u8 u16 u32 u64);

/// What a kind of small field supplies. The methods that it shares with [`SmallKernel`] have the contracts given there.
trait SmallScalars {
    type E: Storage;
    /// An element that is ready to multiply many others.
    type Multiplier<'a>
    where
        Self: 'a;

    fn facts(&self) -> &Facts;

    /// `c` is not zero.
    fn multiplier(&self, c: Self::E) -> Self::Multiplier<'_>;

    /// c a + b.
    fn mul_add(&self, c: &Self::Multiplier<'_>, a: Self::E, b: Self::E) -> Self::E;

    fn invert(&self, a: Self::E) -> Self::E;

    fn log(&self, _a: Self::E, _base: Self::E) -> Option<usize> {
        None
    }

    fn dot(&self, a: &[Self::E], b: &[Self::E]) -> Self::E;

    fn square_mod(&self, a: &mut [Self::E], low: &[Self::E], room: &mut [Self::E]);

    fn pow_mod(&self, _: &Core, _: &mut [u8], _: &[u8], _: u32, _: &[u8], _: &mut [u8]) -> Result<()> {
        Err(fault!(Internal, "the characteristic is 2"))
    }

    fn divide(&self, a: &mut [Self::E], low: &[Self::E], inverse: Self::E);

    fn solve(&self, out: &mut [Self::E], f: &[Self::E]) -> usize;
}

/// a b + c.
#[inline(never)]
fn mul_add<S: SmallScalars>(field: &S, a: S::E, b: S::E, c: S::E) -> S::E {
    if a == S::E::ZERO { c } else { field.mul_add(&field.multiplier(a), b, c) }
}

#[inline(never)]
fn add_scaled<S: SmallScalars>(field: &S, out: &mut [S::E], a: &[S::E], c: S::E) {
    if c != S::E::ZERO {
        let c = field.multiplier(c);
        for (out, &a) in out.iter_mut().zip(a) {
            *out = field.mul_add(&c, a, *out);
        }
    }
}

/// Horner's rule, at each point.
#[inline(never)]
fn evaluate<S: SmallScalars>(field: &S, points: &mut [S::E], f: &[S::E]) {
    let Some((&top, low)) = f.split_last() else { return points.fill(S::E::ZERO) };
    for point in points {
        if *point == S::E::ZERO {
            *point = f[0];
            continue;
        }
        let (x, mut value) = (field.multiplier(*point), top);
        for &coefficient in low.iter().rev() {
            value = field.mul_add(&x, value, coefficient);
        }
        *point = value;
    }
}

/// The schoolbook's division, where `negate` is that of the field.
#[inline(never)]
fn divide_by_rows<S: SmallScalars>(
    field: &S,
    a: &mut [S::E],
    low: &[S::E],
    inverse: S::E,
    negate: impl Fn(S::E) -> S::E,
) {
    for top in (low.len()..a.len()).rev() {
        if inverse != S::E::ONE {
            a[top] = mul_add(field, inverse, a[top], S::E::ZERO);
        }
        let q = negate(a[top]);
        add_scaled(field, &mut a[top - low.len()..], low, q);
    }
}

impl<S: SmallScalars> SmallKernel for S {
    fn facts(&self) -> &Facts {
        SmallScalars::facts(self)
    }

    fn are_elements(&self, a: &[u8]) -> bool {
        let largest = S::E::low(SmallScalars::facts(self).largest);
        largest == S::E::low(u64::MAX) || cast_slice::<_, S::E>(a).iter().all(|&a| a <= largest)
    }

    fn significant(&self, a: &[u8]) -> usize {
        cast_slice::<_, S::E>(a).iter().rposition(|&a| a != S::E::ZERO).map_or(0, |last| (last + 1) * size_of::<S::E>())
    }

    fn mul(&self, a: u64, b: u64) -> u64 {
        mul_add(self, S::E::low(a), S::E::low(b), S::E::ZERO).into()
    }

    fn invert(&self, a: u64) -> u64 {
        SmallScalars::invert(self, S::E::low(a)).into()
    }

    fn log(&self, a: u64, base: u64) -> Option<usize> {
        SmallScalars::log(self, S::E::low(a), S::E::low(base))
    }

    fn add_scaled(&self, out: &mut [u8], a: &[u8], c: u64) {
        add_scaled(self, cast_slice_mut(out), cast_slice(a), S::E::low(c));
    }

    fn scale(&self, out: &mut [u8], c: u64) {
        for out in cast_slice_mut(out) {
            *out = mul_add(self, S::E::low(c), *out, S::E::ZERO);
        }
    }

    fn dot(&self, a: &[u8], b: &[u8]) -> u64 {
        SmallScalars::dot(self, cast_slice(a), cast_slice(b)).into()
    }

    fn evaluate(&self, points: &mut [u8], f: &[u8]) {
        evaluate(self, cast_slice_mut(points), cast_slice(f));
    }

    fn square_mod(&self, a: &mut [u8], low: &[u8], room: &mut [u8]) {
        SmallScalars::square_mod(self, cast_slice_mut(a), cast_slice(low), cast_slice_mut(room));
    }

    fn pow_mod(&self, core: &Core, out: &mut [u8], a: &[u8], exponent: u32, low: &[u8], room: &mut [u8]) -> Result<()> {
        SmallScalars::pow_mod(self, core, out, a, exponent, low, room)
    }

    fn divide(&self, a: &mut [u8], low: &[u8], inverse: u64) {
        SmallScalars::divide(self, cast_slice_mut(a), cast_slice(low), S::E::low(inverse));
    }

    fn solve(&self, out: &mut [u8], f: &[u8]) -> usize {
        SmallScalars::solve(self, cast_slice_mut(out), cast_slice(f)) * size_of::<S::E>()
    }
}
