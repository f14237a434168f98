//! Irreducible factors over a number field.

use super::Algebraic;
use crate::error::Result;
use crate::ring::Factored;
use crate::structure::factor::{Irreducibles, Roots};

impl<'c> Irreducibles<'c> for Algebraic<'c, '_> {
    fn factor(&self, _: &Self::Poly) -> Result<Factored<'c, Self::Poly>> {
        Err(fault!(Unsupported, "factoring over a number field is not offered"))
    }
}

impl<'c> Roots<'c> for Algebraic<'c, '_> {}
