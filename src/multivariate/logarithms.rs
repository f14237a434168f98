//! The logarithms in the integral of a rational function over Q (Lazard and Rioboo 1990, and Trager).
//!
//! The residues of a / d are the roots c of the resultant of d and a - c d', and a subresultant is the factor of d
//! whose roots have the residue c. Each irreducible factor of d is taken alone, so the chains stay short. Its residues
//! are then conjugate, and their minimal polynomial is the square-free part of the resultant.

use super::Several;
use crate::context::Buf;
use crate::error::{Fault, Result};
use crate::rational::real_form::RealTerm;
use crate::rational::{RatioPoly, Rationals};
use crate::ring::{PolyRing, Univariate};
use crate::sparse::{Columnar, Space, Sparse};
use crate::structure::eliminate::Work;
use crate::structure::factor::Irreducibles;
use crate::structure::squarefree::Squarefree;

/// Up to this degree of the residues an argument is made monic, which multiplies its size by about that degree.
const MONIC: usize = 16;

const NO_GCD: Fault = fault!(Internal, "no subresultant had the degree of a residue's poles");

/// The sum of c log `argument`(x, c) over the roots c of `minimal`, which is normal and irreducible.
pub(crate) struct Logarithm<'c> {
    pub minimal: RatioPoly<'c>,
    /// In x and c, and reduced modulo `minimal`.
    pub argument: Sparse<'c>,
}

impl<'c> Logarithm<'c> {
    /// As real terms, or none for residues of a degree above 2.
    pub fn real_form(&self, q: Rationals<'c>) -> Result<Buf<'c, RealTerm<RatioPoly<'c>>>> {
        if self.minimal.degree() > 2 {
            return Ok(Buf::new(q.core));
        }
        let space = Space { core: q.core, ring: &q.columns(), vars: 2 };
        let part = |power| space.to_dense(&q, &space.coefficient_in(&self.argument, 1, power)?);
        q.real_form(&self.minimal, [&part(0)?, &part(1)?])
    }
}

/// Q\[x, c\].
#[derive(Clone, Copy)]
struct Plane<'c, 'k> {
    q: Rationals<'c>,
    space: Space<'c, 'k>,
}

impl<'c> Plane<'c, '_> {
    /// Each coefficient of a power of x times a polynomial in c, modulo another.
    fn reduced(self, a: &Sparse, times: &RatioPoly<'c>, modulus: &RatioPoly<'c>) -> Result<Sparse<'c>> {
        let Self { q, space } = self;
        let terms = space.coefficients(a, 0)?.try_map(|(power, term)| {
            let term = q.remainder(&q.mul(&q.remainder(&space.to_dense(&q, &term)?, modulus)?, times)?, modulus)?;
            space.shifted(space.of_dense(&q, &term, 1)?, &[power, 0])
        })?;
        space.sum(&Buf::collect(q.core, terms.iter().map(Ok))?)
    }

    fn normalized(self, a: &Sparse, minimal: &RatioPoly<'c>) -> Result<Sparse<'c>> {
        let Self { q, space } = self;
        let a = self.reduced(a, &q.one()?, minimal)?;
        if !(2..=MONIC).contains(&minimal.degree()) {
            return Ok(space.normalize(&a)?.1);
        }
        self.reduced(&a, &q.inverse_modulo(&space.to_dense(&q, &space.lead_in(&a, 0)?)?, minimal)?, minimal)
    }

    /// For the roots of the irreducible `pole`, at which the residue is a / b. Both have lower degree.
    fn at_pole(self, pole: &RatioPoly<'c>, a: &RatioPoly<'c>, b: &RatioPoly<'c>) -> Result<Logarithm<'c>> {
        let Self { q, space } = self;
        let (whole, ratio) = (space.of_dense(&q, pole, 0)?, q.unscale(&q.lead(a)?, &q.lead(b)?)?);
        if q.mul(b, &ratio)? == *a {
            return Ok(Logarithm { minimal: q.normalize(&q.sub(&q.monomial(1)?, &ratio)?)?.1, argument: whole });
        }
        let pencil = space.sub(&space.of_dense(&q, a, 0)?, &space.shifted(space.of_dense(&q, b, 0)?, &[0, 1])?)?;
        let (pencil, several) = (space.normalize(&pencil)?.1, Several::new(space));
        // The poles that share a residue are a divisor of the degree in number.
        let mut kept = Buf::collect(q.core, [space.copy(&pencil)])?;
        let resultant = Work::new(&several, 0).chain(&whole, &pencil, &mut |_, found| {
            if whole.degree(0).is_multiple_of(found.degree(0)) { kept.push(space.copy(found)?) } else { Ok(()) }
        })?;
        let power = q.squarefree(&space.to_dense(&q, &resultant)?)?.factors.pop().ok_or(NO_GCD)?;
        let mut argument = kept.into_iter().find(|it| it.degree(0) == power.multiplicity).ok_or(NO_GCD)?;
        // After a gap in the chain it may vanish at the residues (Mulders 1997). Each division lowers its degree in c.
        let divisor = space.of_dense(&q, &power.poly, 1)?;
        while let Some(quotient) = space.divide(&argument, &divisor)? {
            argument = quotient;
        }
        Ok(Logarithm { argument: self.normalized(&argument, &power.poly)?, minimal: power.poly })
    }
}

/// The integral of a / d, which is in lowest terms, with d square-free and of higher degree. No two entries have the
/// same residues, and their degrees rise.
pub(crate) fn logarithms<'c>(q: Rationals<'c>, a: &RatioPoly<'c>, d: &RatioPoly<'c>) -> Result<Buf<'c, Logarithm<'c>>> {
    let (columns, mut all) = (q.columns(), Buf::<Logarithm>::new(q.core));
    if a.is_zero() {
        return Ok(all);
    }
    let (plane, slope) = (Plane { q, space: Space { core: q.core, ring: &columns, vars: 2 } }, q.derivative(d)?);
    for factor in q.factor(d)?.factors {
        q.core.poll()?;
        let found = plane.at_pole(&factor.poly, &q.remainder(a, &factor.poly)?, &q.remainder(&slope, &factor.poly)?)?;
        if let Some(same) = all.iter_mut().find(|entry| entry.minimal == found.minimal) {
            same.argument = plane.normalized(&plane.space.mul(&same.argument, &found.argument)?, &found.minimal)?;
        } else {
            all.insert(all.partition_point(|entry| entry.minimal.degree() <= found.minimal.degree()), found)?;
        }
    }
    Ok(all)
}
