//! Gcds, square-free decomposition and functional decomposition in several variables.
//!
//! A [`frame`] makes one variable the main one, with a leading coefficient that is known. The answer is then found
//! over a large finite field from univariate images: on a [`grid`] for dense input, by [`prony`] for sparse input,
//! or by [`hensel`] lifting of one image. [`modular`] brings it back to a small field or to Z. Every answer is
//! certified by exact division and the degree of one image, so chance affects only the time.

mod decompose;
mod evaluate;
mod ez;
mod frame;
mod gcd;
mod grid;
mod hensel;
mod modular;
mod newton;
mod prony;
mod squarefree;
mod walk;

use crate::context::Core;
use crate::dense::Gcd;
use crate::error::Result;
use crate::sparse::{Space, Sparse};
use crate::structure::Domain;

pub(crate) use ez::{ez_musser, ez_yun};
pub(crate) use squarefree::Plan;

/// How a gcd is recovered from its images.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Auto,
    Dense,
    Sparse,
    Hensel,
}

/// A space as a [`Domain`]. Its degree is the total one, and its derivative is in the main variable.
#[derive(Clone, Copy)]
pub(crate) struct Several<'c, 'k> {
    pub space: Space<'c, 'k>,
    pub main: usize,
    pub method: Method,
}

impl<'c, 'k> Several<'c, 'k> {
    pub fn new(space: Space<'c, 'k>) -> Self {
        Self { space, main: 0, method: Method::Auto }
    }

    pub fn require_field(&self) -> Result<()> {
        self.space.field.map_or(Ok(()), |field| field.require_field())
    }
}

impl<'c> Domain<'c> for Several<'c, '_> {
    type Poly = Sparse<'c>;

    fn core(&self) -> &'c Core {
        self.space.core
    }

    fn characteristic(&self) -> u64 {
        self.space.characteristic()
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

    fn gcd(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Gcd<Sparse<'c>>> {
        self.normal_gcd(a, b)
    }

    fn normalize(&self, a: &Sparse<'c>) -> Result<(Sparse<'c>, Sparse<'c>)> {
        self.space.normalize(a)
    }

    fn pth_root(&self, a: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.pth_root(a)
    }
}
