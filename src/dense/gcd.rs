//! Greatest common divisors over a field: Euclid for small degrees, half-GCDs for large.

use super::Field;
use crate::context::LARGE;
use crate::error::Result;
use crate::field::{Poly, Span};

/// A gcd and the two operands divided by it.
pub(crate) struct Gcd<P> {
    pub gcd: P,
    pub left: P,
    pub right: P,
}

/// A remainder of Euclid's algorithm on (a, b), up to a constant factor: `remainder` = `s` a + `t` b.
pub(crate) struct Bezout<'c> {
    pub remainder: Poly<'c>,
    pub s: Poly<'c>,
    pub t: Poly<'c>,
}

impl<'c> Field<'c, '_> {
    /// Fails over the integers modulo a composite.
    pub fn require_field(self) -> Result<()> {
        if self.kernel.shape().is_field {
            return Ok(());
        }
        Err(fault!(NotAField, "the modulus is composite, and this operation needs a prime"))
    }

    /// The monic gcd, or zero for two zeros.
    pub fn gcd(self, a: &Poly, b: &Poly) -> Result<Poly<'c>> {
        self.require_field()?;
        let (a, b) = if a.len < b.len { (b, a) } else { (a, b) };
        let mut pair = [self.copy(a)?, self.copy(b)?];
        while self.is_fast() && !pair[1].is_constant() {
            let [a, b] = &pair;
            let (gap, fall) = (a.len - b.len, self.even_fall(a.len / 2));
            if gap >= self.cutoffs().newton.max(8).min(fall) {
                pair[0] = self.remainder(a, b)?;
                pair.swap(0, 1);
            } else if b.len >= self.cutoffs().gcd {
                pair = self.remainders(&self.half_gcd(a.all(), b.all(), fall)?, a, b)?;
            } else {
                break;
            }
        }
        if pair[1].len > 1 {
            self.kernel.euclid(self.core, core::slice::from_mut(&mut pair), 1, true)?;
        }
        if pair[1].is_zero() { self.monic(&pair[0]) } else { self.one() }
    }

    /// The monic gcd with its cofactors. All three are zero for two zeros.
    pub fn gcd_with_cofactors(self, a: &Poly, b: &Poly) -> Result<Gcd<Poly<'c>>> {
        let gcd = self.gcd(a, b)?;
        if gcd.is_constant() {
            return Ok(Gcd { gcd, left: self.copy(a)?, right: self.copy(b)? });
        }
        if a.len.max(b.len) == gcd.len {
            return Ok(Gcd { gcd, left: self.poly(a.lead())?, right: self.poly(b.lead())? });
        }
        if !LARGE {
            return Ok(Gcd { left: self.quotient(a, &gcd)?, right: self.quotient(b, &gcd)?, gcd });
        }
        let by = self.divisor(gcd.all(), a.len.max(b.len) - gcd.degree())?;
        let (left, right) = (self.quotient_by(a.all(), &by)?, self.quotient_by(b.all(), &by)?);
        Ok(Gcd { gcd, left, right })
    }

    /// The first remainder after the longer operand that has at most `stop` coefficients, behind the one before
    /// it. So with `stop` = 0 the first of the two is a gcd.
    pub fn euclid_until(self, a: &Poly, b: &Poly, stop: usize) -> Result<[Bezout<'c>; 2]> {
        self.require_field()?;
        let swapped = a.len < b.len;
        let (a, b) = if swapped { (b, a) } else { (a, b) };
        let [[r0, r1], s, t] = if self.is_fast() && b.len > stop && a.len - stop >= self.cutoffs().half_gcd {
            let m = self.half_gcd(a.all(), b.all(), a.degree() - stop)?;
            let remainders = self.remainders(&m, a, b)?;
            let [s, t] = m;
            [remainders, s, t]
        } else {
            let [s, t] = self.identity()?;
            let mut pairs = [[self.copy(a)?, self.copy(b)?], s, t];
            self.kernel.euclid(self.core, &mut pairs, stop, true)?;
            pairs
        };
        let ([s0, s1], [t0, t1]) = if swapped { (t, s) } else { (s, t) };
        Ok([Bezout { remainder: r0, s: s0, t: t0 }, Bezout { remainder: r1, s: s1, t: t1 }])
    }

    /// The monic gcd as a combination of the operands, with multipliers of least degree.
    pub fn extended_gcd(self, a: &Poly, b: &Poly) -> Result<Bezout<'c>> {
        let [gcd, _] = self.euclid_until(a, b, 0)?;
        if gcd.remainder.is_zero() {
            return Ok(Bezout { remainder: self.zero(), s: self.zero(), t: self.zero() });
        }
        self.divided_by(&gcd, gcd.remainder.lead())
    }

    /// All three parts divided by one coefficient.
    pub fn divided_by(self, row: &Bezout, c: Span) -> Result<Bezout<'c>> {
        let inverse = self.invert(c)?;
        let scaled = |a: &Poly| self.scale(a.all(), inverse.all());
        Ok(Bezout { remainder: scaled(&row.remainder)?, s: scaled(&row.s)?, t: scaled(&row.t)? })
    }
}
