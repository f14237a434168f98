//! Resultants over a number field: over Z with t as a parameter, or by subresultants where those are few.

use super::{Algebraic, AlgebraicPoly};
use crate::arith::int::Int;
use crate::error::Result;
use crate::multivariate::Several;
use crate::rational::IntegerColumns;
use crate::ring::PolyRing;
use crate::ring::integers::pack;
use crate::sparse::{Space, Sparse};
use crate::structure::eliminate::{Eliminate, Work};

/// The least degree for which t is a parameter, and the greatest ratio of the other degree to it. Unreduced powers of t
/// grow with that ratio.
const PARAMETRIC: u64 = 12;
const RATIO: u64 = 8;

impl<'c> Algebraic<'c, '_> {
    /// Z\[x, t\].
    pub(super) fn plane(self) -> Space<'c, 'static> {
        Space { core: self.core, ring: &IntegerColumns, vars: 2 }
    }

    /// The numerators, which are a dense array in x and t.
    pub(super) fn in_plane(self, f: &AlgebraicPoly<'c>) -> Result<Sparse<'c>> {
        self.plane().of_array(&pack(self.core, f.terms())?, &[self.degree(f), self.field.degree() as u64 - 1])
    }

    /// Whether a fair share of the coefficients are not zero. Otherwise the chain tends to have long gaps.
    fn is_dense(self, f: &AlgebraicPoly) -> bool {
        let blocks = f.terms().chunks(self.field.degree());
        blocks.len() <= 8 * blocks.filter(|block| !block.iter().all(Int::is_zero)).count().saturating_sub(3)
    }
}

impl<'c> Eliminate<'c> for Algebraic<'c, '_> {
    fn eliminate(&self, f: &AlgebraicPoly<'c>, g: &AlgebraicPoly<'c>, _: usize) -> Result<AlgebraicPoly<'c>> {
        let (core, m, n) = (self.core, self.degree(f), self.degree(g));
        if n < PARAMETRIC || m > RATIO * n || !(self.is_dense(f) || self.is_dense(g)) {
            return Work::new(self, 0).resultant(f, g);
        }
        // Reduction by the modulus keeps both degrees, so it maps one determinant to the other.
        let found = Several::new(self.plane()).eliminate(&self.in_plane(f)?, &self.in_plane(g)?, 0)?;
        let found = self.plane().to_dense(&self.rationals(), &found)?;
        let (_, reduced) = found.divide(core, &self.field.modulus.copy(core)?.into())?;
        let below = f.0.denominator().pow(core, n)?.mul(core, &g.0.denominator().pow(core, m)?)?;
        self.rescaled(AlgebraicPoly(reduced), &Int::ONE, &below)
    }

    fn divide_whole(&self, a: &AlgebraicPoly<'c>, c: &AlgebraicPoly<'c>) -> Result<AlgebraicPoly<'c>> {
        self.unscale(a, c)
    }
}
