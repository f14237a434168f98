//! Sums of complex logarithms with residues of degree 1 or 2, as real logarithms and arctangents.
//!
//! The arctangents are of polynomials, so they are continuous on the whole line (Rioboo 1991).

use super::{IntPoly, RatioPoly, Rationals};
use crate::arith::int::Int;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::{PolyRing, Univariate};

/// The squares of the numbers below this are taken out of a square root.
const TRIED: u64 = 1 << 10;

/// A coefficient times the logarithm or the arctangent of an argument. Both are a pair (a, b) that stands for
/// a + b sqrt(`radicand`). If the radicand is 1, b is 0.
pub(crate) struct RealTerm<P> {
    pub is_arctangent: bool,
    pub coefficient: [P; 2],
    pub argument: [P; 2],
    pub radicand: P,
}

impl<'c> Rationals<'c> {
    /// Constants k and d for which a whole constant is k^2 d in magnitude.
    fn without_squares(self, whole: &RatioPoly<'c>) -> Result<[RatioPoly<'c>; 2]> {
        let (core, mut root) = (self.core, Int::ONE);
        let mut rest = whole.numerator().at(0).copy(core)?.with_sign(false);
        for base in (2..TRIED).filter(|base| base % 2 == 1 || *base == 2) {
            while let Some(quotient) = rest.divide_exact(core, &Int::from_u64(base * base))? {
                core.poll()?;
                (rest, root) = (quotient, root.mul(core, &Int::from_u64(base))?);
            }
        }
        if let Some(more) = rest.root(core, 2)? {
            (rest, root) = (Int::ONE, root.mul(core, &more)?);
        }
        Ok([IntPoly::constant(core, root)?.into(), IntPoly::constant(core, rest)?.into()])
    }

    /// Polynomials q for which the sum of 2 atan(s q) has the derivative of i log((a + i s b) / (a - i s b)), where s is
    /// the square root of d. Neither a nor b is zero.
    fn arctangents(
        self,
        mut a: RatioPoly<'c>,
        mut b: RatioPoly<'c>,
        d: &RatioPoly<'c>,
    ) -> Result<Buf<'c, RatioPoly<'c>>> {
        let mut all = Buf::new(self.core);
        // After one exchange at most, both degrees fall in each round.
        loop {
            self.core.poll()?;
            if let Some(quotient) = self.try_divide(&a, &b)? {
                all.push(self.unscale(&quotient, d)?)?;
                return Ok(all);
            }
            if a.degree() < b.degree() {
                (a, b) = (self.mul(&b, d)?.negated(), a);
                continue;
            }
            let [gcd, u, v] = self.extended_gcd(&b, &self.neg(&a)?)?;
            let sum = self.add(&self.unscale(&self.mul(&a, &u)?, d)?, &self.mul(&b, &v)?)?;
            all.push(self.divide_exact(&sum, &gcd)?)?;
            (a, b) = (u, v);
        }
    }

    /// The sum of c log(p0 + c p1) over the roots c of a normal, irreducible polynomial of degree 1 or 2. For degree 1,
    /// p1 is zero.
    pub fn real_form(
        self,
        minimal: &RatioPoly<'c>,
        [p0, p1]: [&RatioPoly<'c>; 2],
    ) -> Result<Buf<'c, RealTerm<RatioPoly<'c>>>> {
        let (zero, at) = (|| RatioPoly::zero(self.core), |power| self.coefficient(minimal, power));
        let plain = |is_arctangent, coefficient, argument| {
            Ok(RealTerm {
                is_arctangent,
                coefficient: [coefficient, zero()],
                argument: [argument, zero()],
                radicand: self.one()?,
            })
        };
        if minimal.degree() == 1 {
            return Buf::collect(self.core, [plain(false, self.unscale(&at(0)?, &at(1)?)?.negated(), self.copy(p0)?)]);
        }
        // The roots are u ± v sqrt(±d), and the arguments a ± b sqrt(±d).
        let twice = self.add(&at(2)?, &at(2)?)?;
        let discriminant = self.sub(&self.pow(&at(1)?, 2)?, &self.mul(&twice, &self.add(&at(0)?, &at(0)?)?)?)?;
        let [root, d] = self.without_squares(&discriminant)?;
        let (u, v) = (self.unscale(&at(1)?, &twice)?.negated(), self.unscale(&root, &twice)?);
        let (a, b) = (self.add(p0, &self.mul(&u, p1)?)?, self.mul(&v, p1)?);
        if !discriminant.numerator().lead().is_negative() {
            let term = |v, b| {
                let (coefficient, argument) = ([self.copy(&u)?, v], [self.copy(&a)?, b]);
                Ok(RealTerm { is_arctangent: false, coefficient, argument, radicand: self.copy(&d)? })
            };
            return Buf::collect(self.core, [term(self.copy(&v)?, self.copy(&b)?), term(v.negated(), b.negated())]);
        }
        let mut terms = Buf::new(self.core);
        if !u.is_zero() {
            let norm = self.add(&self.pow(&a, 2)?, &self.mul(&self.pow(&b, 2)?, &d)?)?;
            terms.push(plain(false, u, self.normalize(&norm)?.1)?)?;
        }
        for q in self.arctangents(a, b, &d)?.into_iter().filter(|q| !q.is_constant()) {
            // The arctangent is odd.
            let twice = self.add(&v, &v)?;
            let (factor, q) =
                if q.numerator().lead().is_negative() { (twice.negated(), q.negated()) } else { (twice, q) };
            terms.push(match d.numerator().lead().is_one() {
                true => plain(true, factor, q)?,
                false => RealTerm {
                    is_arctangent: true,
                    coefficient: [zero(), factor],
                    argument: [zero(), q],
                    radicand: self.copy(&d)?,
                },
            })?;
        }
        Ok(terms)
    }
}
