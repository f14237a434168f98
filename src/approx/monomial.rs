//! Monomials packed into 128 bits, and a table that numbers them.

use super::limits;
use crate::context::{Buf, Core};
use crate::error::Result;

/// The first variable has the highest bits, so the order is lexicographic and a product is a sum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[repr(C, packed(8))]
pub(crate) struct Monomial(u128);

impl Monomial {
    pub const ONE: Self = Self(0);

    pub fn times(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    /// `other` must divide this.
    pub fn over(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

/// A number for each variable.
pub(crate) type Degrees = [u32; limits::VARIABLES];

/// Where polynomials live: a context and a number of variables, at least one.
#[derive(Clone, Copy)]
pub(crate) struct FloatRing<'c> {
    pub core: &'c Core,
    pub variables: usize,
    bits: usize,
}

impl<'c> FloatRing<'c> {
    pub fn new(core: &'c Core, variables: usize) -> Result<Self> {
        limits::check_variables(core, variables)?;
        let variables = variables.max(1);
        Ok(Self { core, variables, bits: (128 / variables).min(16) })
    }

    /// In each variable. Twice this, which Sylvester matrices reach, still fits.
    pub fn degree_limit(self) -> u32 {
        limits::DEGREE.min((1 << (self.bits - 1)) - 1)
    }

    pub fn check_degree(self, degree: u64) -> Result<()> {
        limits::check_degree(self.core, degree, self.degree_limit().into())
    }

    pub fn power(self, variable: usize, exponent: u32) -> Monomial {
        Monomial(u128::from(exponent) << (self.bits * (self.variables - 1 - variable)))
    }

    pub fn exponent(self, monomial: Monomial, variable: usize) -> u32 {
        (monomial.0 >> (self.bits * (self.variables - 1 - variable))) as u32 & ((1 << self.bits) - 1)
    }

    pub fn exponents(self, monomial: Monomial) -> impl Iterator<Item = u32> + use<'c> {
        (0..self.variables).map(move |variable| self.exponent(monomial, variable))
    }

    pub fn monomial(self, exponents: &[u32]) -> Monomial {
        let powers = exponents.iter().take(self.variables).enumerate();
        powers.fold(Monomial::ONE, |product, (variable, &exponent)| product.times(self.power(variable, exponent)))
    }

    /// As [`monomial`](Self::monomial), unless no polynomial here can have it.
    pub fn checked_monomial(self, exponents: &[u32]) -> Option<Monomial> {
        let fits = |(k, &e): (usize, &u32)| e == 0 || (k < self.variables && e <= self.degree_limit());
        exponents.iter().enumerate().all(fits).then(|| self.monomial(exponents))
    }

    pub fn total(self, monomial: Monomial) -> u32 {
        self.exponents(monomial).sum()
    }

    /// Appends the monomials of exactly this total degree that stay within `bounds`.
    pub fn layer(self, bounds: &Degrees, total: u32, out: &mut Buf<'c, Monomial>) -> Result<()> {
        self.extend(&bounds[..self.variables], total, Monomial::ONE, out)
    }

    /// The recursion is as deep as the number of variables.
    fn extend(self, bounds: &[u32], total: u32, prefix: Monomial, out: &mut Buf<'c, Monomial>) -> Result<()> {
        let Some((&bound, rest)) = bounds.split_first() else {
            limits::check_terms(self.core, out.len())?;
            return out.push(prefix);
        };
        let variable = self.variables - bounds.len();
        (total.saturating_sub(rest.iter().sum())..=bound.min(total)).try_for_each(|exponent| {
            self.extend(rest, total - exponent, prefix.times(self.power(variable, exponent)), out)
        })
    }
}

/// Numbers pairs of a tag and a monomial in the order in which they are first seen, by open addressing.
pub(super) struct Numbering<'c> {
    core: &'c Core,
    pub keys: Buf<'c, (usize, Monomial)>,
    slots: Buf<'c, u32>,
}

const FREE: u32 = u32::MAX;

impl<'c> Numbering<'c> {
    pub fn new(core: &'c Core) -> Self {
        Self { core, keys: Buf::new(core), slots: Buf::new(core) }
    }

    fn slot(&self, key: (usize, Monomial)) -> usize {
        let mix = |word: u64| (word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = mix(mix(key.1.0 as u64) ^ (key.1.0 >> 64) as u64 ^ key.0 as u64);
        // Half the slots are free, so the walk ends.
        let mut slot = (hash >> (64 - self.slots.len().ilog2())) as usize;
        while self.slots[slot] != FREE && self.keys[self.slots[slot] as usize] != key {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    pub fn number(&mut self, tag: usize, monomial: Monomial) -> Result<usize> {
        if 2 * self.keys.len() >= self.slots.len() {
            limits::check_terms(self.core, self.keys.len())?;
            self.slots = Buf::filled(self.core, (2 * self.slots.len()).max(32), FREE)?;
            for index in 0..self.keys.len() {
                let slot = self.slot(self.keys[index]);
                self.slots[slot] = index as u32;
            }
        }
        let slot = self.slot((tag, monomial));
        if self.slots[slot] == FREE {
            self.keys.push((tag, monomial))?;
            self.slots[slot] = self.keys.len() as u32 - 1;
        }
        Ok(self.slots[slot] as usize)
    }
}
