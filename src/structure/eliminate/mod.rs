//! Resultants, discriminants and subresultants in a chosen variable, for every ring with gcds.
//!
//! The [`chain`] of subresultants serves any ring. Each may choose a faster way to the resultant.

mod chain;
#[cfg(feature = "alloc")]
mod minors;

use super::recursive::Recursive;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, PolyRing};

pub(crate) use chain::Work;

/// A ring in which a variable can be eliminated. An empty `impl` serves.
pub(crate) trait Eliminate<'c>: Recursive<'c> + Sized {
    /// The resultant of whole polynomials whose degrees m and n in the variable have m >= n >= 1.
    fn eliminate(&self, f: &Self::Poly, g: &Self::Poly, variable: usize) -> Result<Self::Poly> {
        Work::new(self, variable).resultant(f, g)
    }

    /// a / c, where c lacks the main variable, and both come from whole polynomials by an algorithm free of fractions.
    fn divide_whole(&self, a: &Self::Poly, c: &Self::Poly) -> Result<Self::Poly> {
        self.divide_exact(a, c)
    }
}

impl<'c> Eliminate<'c> for Field<'c, '_> {
    fn eliminate(&self, f: &Dense<'c>, g: &Dense<'c>, _: usize) -> Result<Dense<'c>> {
        self.or_lean(|field| field.resultant(f, g))
    }

    fn divide_whole(&self, a: &Dense<'c>, c: &Dense<'c>) -> Result<Dense<'c>> {
        self.unscale(a, c)
    }
}

fn zero<'c, R: PolyRing<'c>>(r: &R) -> Result<R::Poly> {
    r.one().and_then(|one| r.sub(&one, &one))
}

fn signed<'c, R: PolyRing<'c>>(r: &R, a: R::Poly, is_negative: bool) -> Result<R::Poly> {
    if is_negative { r.neg(&a) } else { Ok(a) }
}

/// A minor with so many rows of each operand, given that of their numerators.
fn over_denominators<'c, R: PolyRing<'c>>(r: &R, minor: &R::Poly, rows: [(&R::Poly, u64); 2]) -> Result<R::Poly> {
    let [(a, m), (b, n)] = rows;
    r.unscale(minor, &r.mul(&r.checked_pow(a, m)?, &r.checked_pow(b, n)?)?)
}

/// Sylvester's determinant. It is 0 if an operand is, and else 1 if both lack the variable.
pub(crate) fn resultant<'c, R: Eliminate<'c>>(r: &R, f: &R::Poly, g: &R::Poly, variable: usize) -> Result<R::Poly> {
    let (m, n) = (r.degree_in(f, variable), r.degree_in(g, variable));
    if r.is_zero(f) || r.is_zero(g) {
        zero(r)
    } else if m < n {
        signed(r, resultant(r, g, f, variable)?, m & n & 1 == 1)
    } else if n == 0 {
        r.checked_pow(g, m)
    } else if r.is_whole(f) && r.is_whole(g) {
        r.eliminate(f, g, variable)
    } else {
        let ([f, a], [g, b]) = (r.fraction(f)?, r.fraction(g)?);
        over_denominators(r, &r.eliminate(&f, &g, variable)?, [(&a, n), (&b, m)])
    }
}

/// The discriminant of f, whose derivative in the variable is `slope`. It is 0 if f lacks the variable.
pub(crate) fn discriminant<'c, R: Eliminate<'c>>(
    r: &R,
    f: &R::Poly,
    slope: &R::Poly,
    variable: usize,
) -> Result<R::Poly> {
    if r.is_zero(slope) {
        return zero(r);
    }
    let (n, value) = (r.degree_in(f, variable), resultant(r, f, slope, variable)?);
    let lead = r.coefficient_in(f, variable, n)?;
    // In characteristic p the derivative may fall short of the degree n - 1 that the determinant is taken for.
    let value = match n - 1 - r.degree_in(slope, variable) {
        0 if r.is_constant(&lead) => r.unscale(&value, &lead)?,
        0 => r.divide_exact(&value, &lead)?,
        lost => r.mul(&value, &r.checked_pow(&lead, lost - 1)?)?,
    };
    signed(r, value, n & 2 == 2)
}

/// The operands, with the one of higher degree first, and then the subresultant S_(d-1) for the degree d of the
/// polynomial before. Zeros are left out.
pub(crate) fn subresultants<'c, R: Eliminate<'c>>(
    r: &R,
    f: &R::Poly,
    g: &R::Poly,
    variable: usize,
) -> Result<Buf<'c, R::Poly>> {
    let (m, n) = (r.degree_in(f, variable), r.degree_in(g, variable));
    if m < n {
        return subresultants(r, g, f, variable);
    }
    let mut all = Buf::collect(r.core(), [f, g].into_iter().filter(|a| !r.is_zero(a)).map(|a| r.copy(a)))?;
    if n > 0 {
        let (is_whole, [f, a], [g, b]) = (r.is_whole(f) && r.is_whole(g), r.fraction(f)?, r.fraction(g)?);
        Work::new(r, variable).chain(&f, &g, &mut |index, found| {
            let rows = [(&a, n - index), (&b, m - index)];
            all.push(if is_whole { r.copy(found)? } else { over_denominators(r, found, rows)? })
        })?;
    }
    Ok(all)
}
