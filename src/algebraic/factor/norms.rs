//! Factors from those of a norm over Z (Trager 1976).
//!
//! The norm of an irreducible polynomial is a power of one, so a simple factor of the norm of f has an irreducible gcd with
//! f. After a shift of the variable by a multiple of t, all are simple, but for finitely many multiples.

use crate::algebraic::{Algebraic, AlgebraicPoly};
use crate::context::Buf;
use crate::error::Result;
use crate::multivariate::Several;
use crate::rational::RatioPoly;
use crate::ring::integers::pack;
use crate::ring::{Factor, Gcd, PolyRing, Univariate};
use crate::structure::eliminate::resultant;
use crate::structure::factor::Irreducibles;

impl<'c> Algebraic<'c, '_> {
    /// A multiple of the product of the conjugates of f.
    fn norm(self, f: &AlgebraicPoly<'c>) -> Result<RatioPoly<'c>> {
        let (core, plane, whole) = (self.core, self.plane(), self.in_plane(f)?);
        let modulus = plane.of_coefficients(&pack(core, self.field.modulus.terms())?, 1)?;
        plane.to_dense(&self.rationals(), &resultant(&Several::new(plane), &modulus, &whole, 1)?)
    }

    /// The irreducible factors of a square-free polynomial.
    pub(super) fn by_norms(self, f: AlgebraicPoly<'c>) -> Result<Buf<'c, AlgebraicPoly<'c>>> {
        let (core, x, t) = (self.core, self.monomial(1)?, AlgebraicPoly(self.rationals().monomial(1)?));
        // Each pair of roots of the norm meets at one shift at most.
        let (most, first) = ((self.field.degree() as u64 * self.degree(&f)).saturating_pow(2), self.width(&f) == 1);
        let (mut waiting, mut found) = (Buf::collect(core, [Ok((f, u64::from(first)))])?, Buf::new(core));
        while let Some((f, shift)) = waiting.pop() {
            if shift > most {
                return Err(fault!(Internal, "no shift made a norm square-free"));
            }
            core.report(c"factoring a norm");
            let step = self.mul(&t, &self.integer(shift)?)?;
            let mut rest = self.compose(&f, &self.add(&x, &step)?)?;
            let mut parts = self.rationals().factor(&self.norm(&rest)?)?.factors;
            while let Some(Factor { poly, multiplicity }) = parts.pop() {
                let mut part = core::mem::replace(&mut rest, self.zero());
                if !parts.is_empty() {
                    Gcd { gcd: part, left: rest, .. } = self.gcd(&part, &self.embed(&poly)?)?;
                }
                let part = self.compose(&part, &self.sub(&x, &step)?)?;
                if multiplicity == 1 || self.degree(&part) == 1 {
                    found.push(part)
                } else {
                    waiting.push((part, shift + 1))
                }?;
            }
        }
        Ok(found)
    }
}
