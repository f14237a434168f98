//! The way down from several variables to one, where each ring has dense algorithms of its own.

use super::{Space, Sparse};
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::{Coefficients, Column, Factor, Factored, Gcd, PolyRing, Univariate};
use crate::structure::decompose::Split;
use crate::structure::factor::Irreducibles;
use crate::structure::squarefree::Squarefree;

/// Dense polynomials whose coefficients can be handed to sparse ones.
pub(crate) trait Columnar<'c>: Univariate<'c> + Squarefree<'c> + Split<'c> + Irreducibles<'c> {
    type Columns: HasDense;

    fn columns(&self) -> Self::Columns;

    /// The numerators from the constant term up, and their denominator.
    fn to_column(&self, a: &Self::Poly) -> Result<(Column<'c>, Int<'c>)>;

    /// The inverse of [`to_column`](Self::to_column). The column may end in zeros.
    fn of_column(&self, column: Column<'c>, denominator: &Int) -> Result<Self::Poly>;
}

/// Coefficients that have dense polynomials, in any context.
pub(crate) trait HasDense: Coefficients {
    type Dense<'c>: Columnar<'c>;

    fn dense<'c>(&self, core: &'c Core) -> Self::Dense<'c>;
}

/// A [`HasDense`] behind a `dyn`. Its operands are sparse polynomials in which only one variable occurs.
pub(crate) trait Ground: Coefficients {
    /// The normal gcd, with its cofactors.
    fn gcd<'c>(&self, space: Space<'c, '_>, operands: [&Sparse; 2], variable: usize) -> Result<Gcd<Sparse<'c>>>;

    /// One normal factor for each multiplicity, rising.
    fn squarefree<'c>(&self, space: Space<'c, '_>, f: &Sparse, variable: usize) -> Result<Buf<'c, Factor<Sparse<'c>>>>;

    /// The normal irreducible factors.
    fn factor<'c>(&self, space: Space<'c, '_>, f: &Sparse, variable: usize) -> Result<Buf<'c, Factor<Sparse<'c>>>>;

    /// The k-th root of a constant, if it has one.
    fn root<'c>(&self, space: Space<'c, '_>, c: &Sparse, k: u64) -> Result<Option<Sparse<'c>>>;

    /// [`Split::split`], in variable 0.
    fn split<'c>(&self, space: Space<'c, '_>, f: &Sparse, r: u64) -> Result<Option<(Sparse<'c>, Sparse<'c>)>>;

    /// [`Split::is_tame`].
    fn is_tame(&self, core: &Core, r: u64) -> bool;
}

impl<B: HasDense> Ground for B {
    fn gcd<'c>(&self, space: Space<'c, '_>, [a, b]: [&Sparse; 2], variable: usize) -> Result<Gcd<Sparse<'c>>> {
        let dense = &self.dense(space.core);
        let found = dense.gcd(&space.to_dense(dense, a)?, &space.to_dense(dense, b)?)?;
        let back = |a| space.of_dense(dense, a, variable);
        Ok(Gcd { gcd: back(&found.gcd)?, left: back(&found.left)?, right: back(&found.right)? })
    }

    fn squarefree<'c>(&self, space: Space<'c, '_>, f: &Sparse, variable: usize) -> Result<Buf<'c, Factor<Sparse<'c>>>> {
        let dense = &self.dense(space.core);
        space.of_factors(dense, dense.squarefree(&space.to_dense(dense, f)?)?, variable)
    }

    fn factor<'c>(&self, space: Space<'c, '_>, f: &Sparse, variable: usize) -> Result<Buf<'c, Factor<Sparse<'c>>>> {
        let dense = &self.dense(space.core);
        space.of_factors(dense, dense.factor(&space.to_dense(dense, f)?)?, variable)
    }

    fn root<'c>(&self, space: Space<'c, '_>, c: &Sparse, k: u64) -> Result<Option<Sparse<'c>>> {
        let dense = &self.dense(space.core);
        dense.root(&space.to_dense(dense, c)?, k)?.map(|root| space.of_dense(dense, &root, 0)).transpose()
    }

    fn split<'c>(&self, space: Space<'c, '_>, f: &Sparse, r: u64) -> Result<Option<(Sparse<'c>, Sparse<'c>)>> {
        let dense = &self.dense(space.core);
        let found = dense.split(&space.to_dense(dense, f)?, r)?;
        found.map(|(g, h)| Ok((space.of_dense(dense, &g, 0)?, space.of_dense(dense, &h, 0)?))).transpose()
    }

    fn is_tame(&self, core: &Core, r: u64) -> bool {
        self.dense(core).is_tame(r)
    }
}

impl<'c> Space<'c, '_> {
    /// A dense polynomial, in one of the variables.
    pub fn of_dense<D: Columnar<'c>>(self, dense: &D, a: &D::Poly, variable: usize) -> Result<Sparse<'c>> {
        let (column, denominator) = dense.to_column(a)?;
        self.over(self.of_coefficients(&column, variable)?, &denominator)
    }

    fn of_factors<D: Columnar<'c>>(
        self,
        dense: &D,
        found: Factored<'c, D::Poly>,
        variable: usize,
    ) -> Result<Buf<'c, Factor<Sparse<'c>>>> {
        found.factors.try_map(|Factor { poly, multiplicity }| {
            Ok(Factor { poly: self.of_dense(dense, &poly, variable)?, multiplicity })
        })
    }

    /// The dense form of a polynomial in which at most one variable occurs.
    pub fn to_dense<D: Columnar<'c>>(self, dense: &D, a: &Sparse) -> Result<D::Poly> {
        dense.of_column(self.to_array(a, &self.degrees(a)?)?, &a.denominator)
    }
}
