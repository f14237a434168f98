//! Resultants over a number field, by subresultants.

use super::{Algebraic, AlgebraicPoly};
use crate::error::Result;
use crate::ring::PolyRing;
use crate::structure::eliminate::Eliminate;

impl<'c> Eliminate<'c> for Algebraic<'c, '_> {
    fn divide_whole(&self, a: &AlgebraicPoly<'c>, c: &AlgebraicPoly<'c>) -> Result<AlgebraicPoly<'c>> {
        self.unscale(a, c)
    }
}
