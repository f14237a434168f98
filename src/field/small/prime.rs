//! The integers modulo a prime below 2^16 or 2^32. A sum of products is reduced once.

use super::{Facts, Scalars, SharedKernel, Storage, divide_by_rows, shared};
use crate::arith::short::{self, Modulus16, Modulus32};
use crate::context::Core;
use crate::error::Result;

/// Arithmetic on residues that are stored as `E`.
pub(crate) trait Residues: Copy + 'static {
    type E: Storage;

    fn new(p: u32) -> Self;

    /// a b + c.
    fn mul_add(self, a: u32, b: u32, c: u32) -> u32;

    /// `start` plus the products of `a`, first to last, with `b`, last to first, as far as both go.
    fn add_dot(&self, start: u32, a: &[Self::E], b: &[Self::E]) -> u32;
}

macro_rules! residues {
    ($($modulus:ty: $storage:ty,)*) => {$(
        impl Residues for $modulus {
            type E = $storage;

            fn new(p: u32) -> Self {
                Self::new(p)
            }

            #[inline(always)]
            fn mul_add(self, a: u32, b: u32, c: u32) -> u32 {
                self.mul_add(a, b, c)
            }

            #[inline(always)]
            fn add_dot(&self, start: u32, a: &[$storage], b: &[$storage]) -> u32 {
                self.add_dot(start, a, b)
            }
        }
    )*};
}

residues! {
    Modulus16: u16,
    Modulus32: u32,
}

struct Prime<M> {
    facts: Facts,
    modulus: M,
}

pub(crate) fn kernel<M: Residues>(core: &Core, p: u32) -> Result<SharedKernel<'_>> {
    if p < 2 || u64::from(p) > M::E::low(u64::MAX).into() {
        return Err(fault!(InvalidArgument, "the modulus is below 2, or its residues do not fit this width"));
    }
    // At most 2^16 divisions, in less code than any faster test.
    if (2..=0xffff).take_while(|divisor| divisor * divisor <= p).any(|divisor| p.is_multiple_of(divisor)) {
        return Err(fault!(NotAField, "the modulus is composite, and a prime is needed"));
    }
    let facts = Facts { largest: (p - 1).into(), width: size_of::<M::E>(), characteristic: p, degree: 1 };
    shared(core, Prime { facts, modulus: M::new(p) })
}

#[inline(always)]
fn wide<E: Storage>(a: E) -> u32 {
    a.into() as u32
}

#[inline(always)]
fn narrow<E: Storage>(a: u32) -> E {
    E::low(a.into())
}

impl<M: Residues> Prime<M> {
    #[inline(always)]
    fn negate(&self, a: u32) -> u32 {
        if a == 0 { 0 } else { self.facts.characteristic - a }
    }
}

impl<M: Residues> Scalars for Prime<M> {
    type E = M::E;
    type Multiplier<'a> = (M, u32);

    fn facts(&self) -> &Facts {
        &self.facts
    }

    #[inline(always)]
    fn multiplier(&self, c: M::E) -> (M, u32) {
        (self.modulus, wide(c))
    }

    #[inline(always)]
    fn mul_add(&self, &(modulus, c): &(M, u32), a: M::E, b: M::E) -> M::E {
        narrow(modulus.mul_add(c, wide(a), wide(b)))
    }

    fn invert(&self, a: M::E) -> M::E {
        narrow(short::gcd_and_factor(wide(a), self.facts.characteristic).1)
    }

    fn dot(&self, a: &[M::E], b: &[M::E]) -> M::E {
        narrow(self.modulus.add_dot(0, a, b))
    }

    fn square(&self, out: &mut [M::E], a: &[M::E]) {
        for (index, out) in out.iter_mut().enumerate() {
            // Each product of two different coefficients comes twice.
            let (first, middle) = ((index + 1).saturating_sub(a.len()), index.div_ceil(2));
            let half = self.modulus.add_dot(0, &a[first..middle], &a[..index + 1 - first]);
            let rest = self.facts.characteristic - half;
            let twice = if half < rest { 2 * half } else { half - rest };
            *out = narrow(if index % 2 == 0 {
                self.modulus.mul_add(wide(a[middle]), wide(a[middle]), twice)
            } else {
                twice
            });
        }
    }

    fn divide(&self, a: &mut [M::E], low: &[M::E], inverse: M::E) {
        let n = low.len();
        if n.min(a.len() - n) <= 4 {
            return divide_by_rows(self, a, low, inverse, |q| narrow(self.negate(wide(q))));
        }
        // From the top, each coefficient loses its products with the part of the quotient that is known.
        for index in (0..a.len()).rev() {
            let (q, low) = (&a[n.max(index + 1)..], &low[..n.min(index + 1)]);
            let rest = self.negate(self.modulus.add_dot(self.negate(wide(a[index])), q, low));
            let is_final = index < n || inverse == M::E::ONE;
            a[index] = narrow(if is_final { rest } else { self.modulus.mul_add(rest, wide(inverse), 0) });
        }
    }
}
