//! Gcds, square-free and irreducible factors, and functional decomposition in several variables.
//!
//! A [`frame`] makes one variable the main one, with a leading coefficient that is known. The answer is then found
//! over a large finite field from univariate images: on a [`grid`] for dense input, by [`prony`] for sparse input,
//! or by [`hensel`] lifting of one image. The modular method brings these [`images`] back to a small field or to Z. Every answer is
//! certified by exact division and the degree of one image, so chance affects only the time.

mod content;
mod decompose;
mod evaluate;
mod ez;
mod factor;
mod frame;
mod gcd;
mod gcd_images;
mod geometric;
mod grid;
mod hensel;
mod heuristic;
mod images;
mod interpolate;
pub(crate) mod logarithms;
mod newton;
mod prony;
mod recurrences;
mod recursive;
mod resultant;
mod resultant_grid;
mod squarefree;
mod walk;
mod wild;

use crate::arith::int::Int;
use crate::context::Core;
use crate::error::Result;
use crate::ring::{Gcd, PolyRing};
use crate::sparse::{Space, Sparse};

pub(crate) use wild::Generated;

/// A method for gcds in several variables. It changes the time, never the answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GcdAlgorithm {
    /// Whichever suits the density of the operands.
    #[default]
    Auto,
    /// Dense evaluation and interpolation (Brown 1971).
    Brown,
    /// Sparse interpolation (Ben-Or and Tiwari 1988).
    Sparse,
    /// EZGCD, by Hensel lifting of one univariate image (Moses and Yun 1973).
    Ez,
}

/// A space as a [`PolyRing`].
#[derive(Clone, Copy)]
pub(crate) struct Several<'c, 'k> {
    pub space: Space<'c, 'k>,
    pub main: usize,
    pub method: GcdAlgorithm,
    /// Without it, the cofactors that a gcd gives may be zero instead.
    pub needs_cofactors: bool,
}

impl<'c, 'k> Several<'c, 'k> {
    pub fn new(space: Space<'c, 'k>) -> Self {
        Self { space, main: 0, method: GcdAlgorithm::Auto, needs_cofactors: true }
    }

    /// Whether the gcd of the two takes in that of their integers.
    fn share_content(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> bool {
        self.space.ring.holds_integers() && self.is_whole(a) && self.is_whole(b)
    }
}

impl<'c> PolyRing<'c> for Several<'c, '_> {
    type Poly = Sparse<'c>;

    fn core(&self) -> &'c Core {
        self.space.core
    }

    fn characteristic(&self) -> u64 {
        self.space.characteristic()
    }

    fn fixed_bits(&self) -> Option<u64> {
        self.space.ring.fixed_bits()
    }

    fn one(&self) -> Result<Sparse<'c>> {
        self.space.one()
    }

    fn copy(&self, a: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.copy(a)
    }

    fn is_zero(&self, a: &Sparse<'c>) -> bool {
        a.is_zero()
    }

    fn is_constant(&self, a: &Sparse<'c>) -> bool {
        a.is_constant()
    }

    fn degree(&self, a: &Sparse<'c>) -> u64 {
        a.total_degree()
    }

    fn add(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.add(a, b)
    }

    fn sub(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.sub(a, b)
    }

    fn neg(&self, a: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.negated(self.space.copy(a)?)
    }

    fn mul(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.mul(a, b)
    }

    fn pow(&self, a: &Sparse<'c>, exponent: u64) -> Result<Sparse<'c>> {
        self.space.pow(a, exponent)
    }

    fn derivative(&self, a: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.derivative(a, self.main)
    }

    fn divide_exact(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.divide_exact(a, b)
    }

    fn try_divide(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Option<Sparse<'c>>> {
        if self.space.ring.has_zero_divisors() {
            return self.space.div_rem(a, b).map(|(quotient, rest)| rest.is_zero().then_some(quotient));
        }
        self.space.divide(a, b)
    }

    fn unscale(&self, a: &Sparse<'c>, c: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.scale(a, &self.space.invert(c)?)
    }

    fn gcd(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Gcd<Sparse<'c>>> {
        self.normal_gcd(a, b)
    }

    fn normalize(&self, a: &Sparse<'c>) -> Result<(Sparse<'c>, Sparse<'c>)> {
        self.space.normalize(a)
    }

    fn pth_root(&self, a: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.pth_root(a)
    }

    fn require_gcds(&self) -> Result<()> {
        if self.space.ring.has_zero_divisors() { Err(crate::dense::COMPOSITE) } else { Ok(()) }
    }

    fn growth(&self, a: &Sparse<'c>) -> u64 {
        self.space.growth(a)
    }

    fn is_whole(&self, a: &Sparse<'c>) -> bool {
        a.denominator.is_one() || !self.space.ring.holds_integers()
    }

    fn fraction(&self, a: &Sparse<'c>) -> Result<[Sparse<'c>; 2]> {
        let space = self.space;
        if self.is_whole(a) {
            return Ok([space.copy(a)?, space.one()?]);
        }
        Ok([space.over(space.copy(a)?, &Int::ONE)?, space.times_whole(space.one()?, &a.denominator)?])
    }

    fn gcd_with_content(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Gcd<Sparse<'c>>> {
        let (Space { core, ring, .. }, found) = (self.space, self.normal_gcd(a, b)?);
        if !self.share_content(a, b) {
            return Ok(found);
        }
        let content = ring.content(core, &found.right.column, &ring.content(core, &found.left.column, &Int::ZERO)?)?;
        if content.is_zero() || content.is_one() {
            return Ok(found);
        }
        let (left, right) = (self.space.over(found.left, &content)?, self.space.over(found.right, &content)?);
        Ok(Gcd { gcd: self.space.times_whole(found.gcd, &content)?, left, right })
    }

    fn gcd_alone(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Sparse<'c>> {
        if a.len().min(b.len()) == 1 {
            return heuristic::with_monomial(self.space, [a, b], self.share_content(a, b));
        }
        let (Space { core, ring, .. }, gcd) =
            (self.space, Self { needs_cofactors: false, ..*self }.normal_gcd(a, b)?.gcd);
        if gcd.is_zero() || !self.share_content(a, b) {
            return Ok(gcd);
        }
        self.space.times_whole(gcd, &ring.content(core, &b.column, &ring.content(core, &a.column, &Int::ZERO)?)?)
    }

    /// Every sparse power checks itself.
    fn check_power(&self, _: &Sparse<'c>, _: u64) -> Result<()> {
        Ok(())
    }
}
