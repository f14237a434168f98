//! Arithmetic modulo a number of several limbs, with no heap.
//!
//! A residue a is held as a R mod n. For an odd n of L limbs R is 2^(64 (L + 1)), whose spare limb lets one
//! reduction (Montgomery 1985) serve a whole sum of products. For an even n, R is 1 and reduction is division.

#[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
pub(crate) mod ifma;
mod prime;
mod routines;
#[cfg(all(test, feature = "alloc"))]
mod tests;

use super::modular::inverse_of_odd;
use super::nat;
use crate::context::{Buf, Core};
use crate::error::Result;
use routines::Routines;

/// The limbs of the largest modulus.
pub(crate) const MAX_LIMBS: usize = 64;

/// A modulus n of 2 to [`MAX_LIMBS`] limbs. A residue is a slice of as many limbs.
pub(crate) struct Residues<'c> {
    /// n, then R mod n, then R^2 mod n.
    constants: Buf<'c, u64>,
    pub limbs: usize,
    /// -1 / n modulo 2^64, or 0 for an even n.
    pub inverse: u64,
    routines: Routines,
}

impl<'c> Residues<'c> {
    pub fn new(core: &'c Core, n: &[u64]) -> Result<Self> {
        let n = nat::trimmed(n);
        let limbs = n.len();
        if limbs > MAX_LIMBS {
            return Err(core.fail(
                fault!(Limit, "the modulus has {} bits, and the limit is {}"),
                [nat::bit_length(n) as u64, 64 * MAX_LIMBS as u64],
            ));
        }
        if limbs < 2 {
            return Err(fault!(Internal, "a modulus of one word needs the word kernel"));
        }
        let odd = n[0] % 2 == 1;
        let mut constants = Buf::filled(core, 3 * limbs, 0)?;
        constants[..limbs].copy_from_slice(n);
        for power in 1..3 {
            let mut wide = Buf::filled(core, if odd { power * (limbs + 1) } else { limbs }, 0)?;
            if odd {
                wide.push(1)?;
            } else {
                wide[0] = 1;
            }
            nat::reduce(&mut wide, n);
            constants[power * limbs..][..limbs].copy_from_slice(&wide[..limbs]);
        }
        let inverse = if odd { inverse_of_odd(n[0]).wrapping_neg() } else { 0 };
        Ok(Self { constants, limbs, inverse, routines: Routines::select(limbs, odd) })
    }

    #[inline]
    pub fn n(&self) -> &[u64] {
        &self.constants[..self.limbs]
    }

    pub fn one(&self) -> &[u64] {
        &self.constants[self.limbs..2 * self.limbs]
    }

    /// out += a, on runs of residues.
    #[inline]
    pub fn add(&self, out: &mut [u64], a: &[u64]) {
        (self.routines.add)(self, out, a);
    }

    /// out -= a, on runs of residues.
    #[inline]
    pub fn sub(&self, out: &mut [u64], a: &[u64]) {
        (self.routines.sub)(self, out, a);
    }

    /// out += the sum of the products of the run `a` with the run `b` taken last first.
    #[inline]
    pub fn add_dot(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        (self.routines.add_dot)(self, out, a, b);
    }

    /// out = a b.
    #[inline]
    pub fn mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) {
        out.fill(0);
        self.add_dot(out, a, b);
    }

    /// out *= a. `spare` is one residue of scratch.
    #[inline]
    pub fn mul_assign(&self, out: &mut [u64], a: &[u64], spare: &mut [u64]) {
        self.mul(spare, out, a);
        out.copy_from_slice(spare);
    }

    /// Adds to each residue of `out` a number below 2^64 n with one limb more, divided by 2^64 if n is odd.
    #[inline]
    pub fn add_folded(&self, out: &mut [u64], wide: &mut [u64]) {
        (self.routines.add_folded)(self, out, wide);
    }

    /// The number below n that turns a product of two residues, on its way through [`add_folded`](Self::add_folded),
    /// into the residue of the product times `factor`, or its negative. `factor` is no shorter than n, and is spent.
    pub fn fold_factor(&self, out: &mut [u64], factor: &mut [u64], negative: bool) {
        nat::reduce(factor, self.n());
        let factor = &mut factor[..self.limbs];
        if negative {
            out.fill(0);
            self.sub(out, factor);
            factor.copy_from_slice(out);
        }
        let mut scale = [0; MAX_LIMBS];
        scale[usize::from(self.inverse != 0)] = 1;
        self.mul(out, factor, &scale[..self.limbs]);
    }

    /// The residue of any number of as many limbs.
    pub fn encode(&self, out: &mut [u64], number: &[u64]) {
        self.mul(out, number, &self.constants[2 * self.limbs..]);
    }

    /// The residue of a word.
    pub fn of_word<'r>(&self, core: &'r Core, word: u64) -> Result<Buf<'r, u64>> {
        let mut number = Buf::filled(core, self.limbs, 0)?;
        let mut residue = Buf::from_slice(core, &number)?;
        number[0] = word;
        self.encode(&mut residue, &number);
        Ok(residue)
    }

    /// Replaces a run of residues by their numbers.
    pub fn decode(&self, core: &Core, run: &mut [u64]) -> Result<()> {
        let mut scratch = Buf::filled(core, 2 * self.limbs, 0)?;
        let (unit, spare) = scratch.split_at_mut(self.limbs);
        unit[0] = 1;
        for part in run.chunks_mut(256 * self.limbs) {
            core.poll()?;
            part.chunks_exact_mut(self.limbs).for_each(|a| self.mul_assign(a, unit, spare));
        }
        Ok(())
    }

    /// Inverts a residue, or else returns false and leaves the number gcd(a, n) in its place.
    pub fn invert(&self, core: &Core, a: &mut [u64]) -> Result<bool> {
        let unit = nat::euclid::invert(core, a, self.n())?;
        if unit {
            // From 1 / (a R) to R / a.
            let spare = &mut Buf::filled(core, self.limbs, 0)?;
            self.encode(spare, a);
            self.encode(a, spare);
        }
        Ok(unit)
    }
}
