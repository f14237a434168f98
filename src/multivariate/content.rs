//! Gcds of the coefficients in one variable. Their cost follows the shortest coefficients, and one division.

use super::Several;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::Gcd;
use crate::sparse::{Space, Sparse, Tried, largest};

/// So many coefficients are picked out one at a time, before all are.
const PICKED: usize = 3;

/// The count of terms that each power of the variable has, and that power, rising.
fn sizes<'c>(space: Space<'c, '_>, a: &Sparse, variable: usize) -> Result<Buf<'c, (usize, u64)>> {
    let (degree, mut sizes) = (a.degree(variable), Buf::new(space.core));
    if degree <= 4 * a.len() as u64 {
        sizes.extend_with(degree as usize + 1, |power| (0, power as u64))?;
        a.exponents(variable).for_each(|power| sizes[power as usize].0 += 1);
        sizes = Buf::collect(space.core, sizes.iter().filter(|size| size.0 > 0).map(|&size| Ok(size)))?;
    } else {
        let mut powers = Buf::collect(space.core, a.exponents(variable).map(Ok))?;
        powers.sort_unstable();
        powers.chunk_by(|a, b| a == b).try_for_each(|run| sizes.push((run.len(), run[0])))?;
    }
    sizes.sort_unstable();
    Ok(sizes)
}

impl<'c> Several<'c, '_> {
    /// a / b, unless that takes many times as long as a pass over `a`.
    pub(super) fn quick_division(&self, a: &Sparse, b: &Sparse) -> Result<Tried<'c>> {
        self.space.divide_within(a, b, (2 * a.len()).min(32 * a.len() / b.len()) + 8)
    }

    /// The normal gcd of the coefficients in one variable, and `a` over it. `a` is not zero.
    pub fn content(&self, a: &Sparse<'c>, variable: usize) -> Result<[Sparse<'c>; 2]> {
        self.split(a, variable, true)?.map_or_else(|| Ok([self.space.one()?, self.space.copy(a)?]), Ok)
    }

    /// As [`content`](Self::content). None if it is 1, or without `with_gcds` if it is not the shortest coefficient.
    pub(super) fn split(&self, a: &Sparse<'c>, variable: usize, with_gcds: bool) -> Result<Option<[Sparse<'c>; 2]>> {
        Ok(self.shared(a, variable, None, with_gcds)?.map(|found| [found.gcd, found.left]))
    }

    /// The normal gcd of the coefficients of `a` and of `other`, which lacks the variable, with the cofactors of the two.
    /// None as for [`split`](Self::split).
    pub(super) fn shared(
        &self,
        a: &Sparse<'c>,
        variable: usize,
        other: Option<&Sparse<'c>>,
        with_gcds: bool,
    ) -> Result<Option<Gcd<Sparse<'c>>>> {
        let (space, sizes) = (self.space, sizes(self.space, a, variable)?);
        if sizes[0].0 == 1 && (!with_gcds || largest(&space.bounds(a)?[0]) == 0) {
            return Ok(None);
        }
        let (mut common, mut all) = (other.map(|other| space.copy(other)).transpose()?, Buf::new(space.core));
        let mut right = space.zero();
        for (index, &(_, power)) in sizes.iter().enumerate() {
            if index == PICKED {
                all = space.coefficients(a, variable)?;
            }
            let coefficient = match all.binary_search_by_key(&!power, |(own, _)| !own) {
                Ok(at) => core::mem::replace(&mut all[at].1, space.zero()),
                Err(_) => space.coefficient_in(a, variable, power)?,
            };
            let (gcd, is_new) = match common {
                None => (space.normalize(&coefficient)?.1, false),
                Some(common) if with_gcds => {
                    let Gcd { gcd, left, .. } = Self::new(space).normal_gcd(&common, &coefficient)?;
                    let is_new = index == 0 || !left.is_constant();
                    right = if index == 0 { left } else { space.mul(&right, &left)? };
                    (gcd, is_new)
                }
                Some(common) if self.quick_division(&coefficient, &common)?.quotient().is_some() => (common, false),
                Some(_) => return Ok(None),
            };
            if gcd.is_constant() {
                return Ok(None);
            }
            // What two polynomials share most likely divides all the others.
            if (is_new || index == 1)
                && let Tried::Quotient(left) = self.quick_division(a, &gcd)?
            {
                return Ok(Some(Gcd { gcd, left, right }));
            }
            common = Some(gcd);
        }
        common.map(|gcd| space.divide_exact(a, &gcd).map(|left| Gcd { gcd, left, right })).transpose()
    }
}
