//! The integers modulo a prime below 2^16 or 2^32. A sum of products is reduced once.

use bytemuck::{cast_slice, cast_slice_mut};

use super::{Facts, SharedKernel, SmallScalars, Storage, divide_by_rows, shared};
use crate::arith::short::{self, Modulus16, Modulus32, RegisterModulus};
use crate::context::Core;
use crate::error::Result;

/// A modulus whose residues are stored as `E`.
pub(crate) trait PrimeWidth: RegisterModulus {
    type E: Storage + Into<u32>;
}

impl PrimeWidth for Modulus16 {
    type E = u16;
}

impl PrimeWidth for Modulus32 {
    type E = u32;
}

struct ShortPrime<M> {
    facts: Facts,
    modulus: M,
    /// An element whose order is the greatest power of two that any has.
    unit: u32,
}

pub(crate) fn kernel<M: PrimeWidth>(core: &Core, p: u32) -> Result<SharedKernel<'_>> {
    if p < 2 || p > wide(M::E::low(u64::MAX)) {
        return Err(fault!(InvalidArgument, "the modulus is below 2, or its residues do not fit this width"));
    }
    // At most 2^16 divisions, in less code than any faster test.
    if (2..=0xffff).take_while(|divisor| divisor * divisor <= p).any(|divisor| p.is_multiple_of(divisor)) {
        return Err(fault!(NotAField, "the modulus is composite, and a prime is needed"));
    }
    let (width, solvable) = (size_of::<M::E>(), if p == 2 { 1 } else { 2 });
    let facts = Facts { largest: (p - 1).into(), width, characteristic: p, degree: 1, solvable };
    let mut field = ShortPrime { facts, modulus: M::new(p), unit: 1 };
    let non_square = (2..p).find(|&z| field.power(z, p / 2) != 1).unwrap_or(1);
    field.unit = field.power(non_square, (p - 1) >> (p - 1).trailing_zeros());
    shared(core, field)
}

#[inline(always)]
fn wide<E: Storage>(a: E) -> u32 {
    a.into() as u32
}

#[inline(always)]
fn narrow<E: Storage>(a: u32) -> E {
    E::low(a.into())
}

/// Without its padding, but not empty.
#[inline(always)]
fn trimmed<E: Storage>(a: &[E]) -> &[E] {
    &a[..a.iter().rposition(|&a| a != E::ZERO).map_or(1, |last| last + 1)]
}

/// sums = x sums + c a + d b, without the term that leaves. Gives the highest that stays.
#[inline(always)]
fn shift_and_add<M: PrimeWidth>(modulus: M, sums: &mut [u64], [c, d]: [u32; 2], a: &[M::E], b: &[M::E]) -> u64 {
    let (mut below, mut top) = (0, 0);
    for ((sum, &a), &b) in sums.iter_mut().zip(a).zip(b) {
        top = modulus.join(modulus.join(below, modulus.product(c, wide(a))), modulus.product(d, wide(b)));
        below = core::mem::replace(sum, top);
    }
    top
}

impl<M: PrimeWidth> ShortPrime<M> {
    #[inline(always)]
    fn negate(&self, a: u32) -> u32 {
        if a == 0 { 0 } else { self.facts.characteristic - a }
    }

    #[inline(never)]
    fn times(&self, a: u32, b: u32) -> u32 {
        self.modulus.mul_add(a, b, 0)
    }

    #[inline(never)]
    fn power(&self, mut a: u32, mut exponent: u32) -> u32 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.times(power, a);
            }
            (a, exponent) = (self.times(a, a), exponent >> 1);
        }
        power
    }

    /// A square root, if there is one, modulo an odd prime (Tonelli 1891; Shanks 1973).
    fn square_root(&self, a: u32) -> Option<u32> {
        let units = self.facts.characteristic - 1;
        let (twos, odd) = (units.trailing_zeros(), units >> units.trailing_zeros());
        let mut root = self.power(a, odd / 2 + 1);
        // Always root^2 = a error. The order of the error is a power of two, and `unit` has twice what that can be.
        let (mut error, mut unit) = (self.power(a, odd), self.unit);
        for step in (1..twos).rev() {
            let square = self.times(unit, unit);
            if self.power(error, 1 << (step - 1)) != 1 {
                (root, error) = (self.times(root, unit), self.times(error, square));
            }
            unit = square;
        }
        (self.times(root, root) == a).then_some(root)
    }

    /// a = a b, or a^2, as for `square_mod`. Horner's rule runs over b, on sums that are reduced as they reach the top.
    #[inline(never)]
    fn mul_mod(&self, a: &mut [M::E], b: Option<&[M::E]>, low: &[M::E], room: &mut [M::E]) {
        let (modulus, low) = (self.modulus, &low[..a.len()]);
        let sums: &mut [u64] = cast_slice_mut(&mut room[..a.len() * (8 / size_of::<M::E>())]);
        let [rest @ .., lead] = trimmed(b.unwrap_or(a)) else { return };
        let mut top = 0;
        for (sum, &a) in sums.iter_mut().zip(&*a) {
            top = modulus.product(wide(*lead), wide(a));
            *sum = top;
        }
        for &c in rest.iter().rev() {
            top = shift_and_add(modulus, sums, [wide(c), self.negate(modulus.residue(top))], a, low);
        }
        a.iter_mut().zip(sums).for_each(|(a, sum)| *a = narrow(modulus.residue(*sum)));
    }

    /// `start` plus a dot product.
    #[inline(never)]
    fn add_dot(&self, start: u32, a: &[M::E], b: &[M::E]) -> u32 {
        let modulus = self.modulus;
        modulus.residue(modulus.add_dot(modulus.product(start, 1), a, b))
    }
}

impl<M: PrimeWidth> SmallScalars for ShortPrime<M> {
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
        narrow(self.add_dot(0, a, b))
    }

    fn square_mod(&self, a: &mut [M::E], low: &[M::E], room: &mut [M::E]) {
        self.mul_mod(a, None, low, room);
    }

    fn pow_mod(&self, core: &Core, out: &mut [u8], a: &[u8], exponent: u32, low: &[u8], room: &mut [u8]) -> Result<()> {
        out.copy_from_slice(a);
        let (out, a, low, room) = (cast_slice_mut(out), cast_slice(a), cast_slice(low), cast_slice_mut(room));
        for bit in (0..(exponent | 1).ilog2()).rev() {
            core.poll()?;
            self.mul_mod(out, None, low, room);
            if exponent >> bit & 1 == 1 {
                self.mul_mod(out, Some(a), low, room);
            }
        }
        Ok(())
    }

    fn solve(&self, out: &mut [M::E], f: &[M::E]) -> usize {
        let (modulus, p) = (self.modulus, self.facts.characteristic);
        let middle = self.times(wide(f[1]), p / 2);
        let Some(root) = self.square_root(modulus.mul_add(middle, middle, self.negate(wide(f[0])))) else { return 0 };
        out[0] = narrow(modulus.mul_add(root, 1, middle));
        out[1] = narrow(modulus.mul_add(root, p - 1, middle));
        1 + usize::from(root != 0)
    }

    fn divide(&self, a: &mut [M::E], low: &[M::E], inverse: M::E) {
        let n = low.len();
        if n.min(a.len() - n) <= 4 {
            return divide_by_rows(self, a, low, inverse, |q| narrow(self.negate(wide(q))));
        }
        // From the top, each coefficient loses its products with the part of the quotient that is known.
        for index in (0..a.len()).rev() {
            let (q, low) = (&a[n.max(index + 1)..], &low[..n.min(index + 1)]);
            let rest = self.negate(self.add_dot(self.negate(wide(a[index])), q, low));
            let is_final = index < n || inverse == M::E::ONE;
            a[index] = narrow(if is_final { rest } else { self.modulus.mul_add(rest, wide(inverse), 0) });
        }
    }
}
