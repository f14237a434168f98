//! Greatest common divisors over a field: Euclid for small degrees, half-GCDs for large.

use super::Field;
use super::half_gcd::{STALL, StepMatrix};
use crate::context::{Buf, LARGE};
use crate::error::{Fault, Result};
use crate::ring::{Dense, Gcd, Span};

pub(crate) const COMPOSITE: Fault = fault!(NotAField, "the modulus is composite, and this operation needs a prime");

/// A remainder of Euclid's algorithm on (a, b), up to a constant factor: `remainder` = `s` a + `t` b.
pub(crate) struct Bezout<'c> {
    pub remainder: Dense<'c>,
    pub s: Dense<'c>,
    pub t: Dense<'c>,
}

impl<'c> Field<'c, '_> {
    /// Fails over the integers modulo a composite.
    pub fn require_field(self) -> Result<()> {
        if self.kernel.shape().is_field { Ok(()) } else { Err(COMPOSITE) }
    }

    /// The monic gcd, or zero for two zeros.
    pub fn gcd(self, a: &Dense, b: &Dense) -> Result<Dense<'c>> {
        self.require_field()?;
        if let Some(gcd) = self.short_gcd(a, b)? {
            return Ok(gcd);
        }
        let (a, b) = if a.len < b.len { (b, a) } else { (a, b) };
        self.finish(&mut if self.is_fast() { self.descend(a, b, None)? } else { [self.copy(a)?, self.copy(b)?] })
    }

    #[inline(always)]
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    fn short_gcd(self, a: &Dense, b: &Dense) -> Result<Option<Dense<'c>>> {
        #[cfg(feature = "alloc")]
        if let (true, mut gcd) = (LARGE, self.zero())
            && self.kernel.short(crate::ring::Basic::Gcd, &mut gcd, a, b)?
        {
            return Ok(Some(gcd));
        }
        Ok(None)
    }

    /// The monic gcd with its cofactors. All three are zero for two zeros.
    pub fn gcd_with_cofactors(self, a: &Dense, b: &Dense) -> Result<Gcd<Dense<'c>>> {
        if LARGE {
            return self.gcd_with(a, b, true);
        }
        let gcd = self.gcd(a, b)?;
        Ok(Gcd { left: self.cofactor(a, &gcd)?, right: self.cofactor(b, &gcd)?, gcd })
    }

    /// `a` over a monic divisor.
    #[inline(never)]
    pub fn cofactor(self, a: &Dense, gcd: &Dense) -> Result<Dense<'c>> {
        #[cfg(feature = "alloc")]
        if let (true, mut quotient) = (LARGE && gcd.len > 1, self.zero())
            && self.kernel.short_cofactor(&mut quotient, a, gcd)?
        {
            return Ok(quotient);
        }
        if gcd.is_constant() { self.copy(a) } else { self.quotient(a, gcd) }
    }

    /// The monic gcd, and `a` divided by it.
    pub fn gcd_with_left(self, a: &Dense, b: &Dense) -> Result<[Dense<'c>; 2]> {
        self.gcd_with(a, b, false).map(|found| [found.gcd, found.left])
    }

    /// The right cofactor is zero unless it is asked for.
    fn gcd_with(self, a: &Dense, b: &Dense, with_right: bool) -> Result<Gcd<Dense<'c>>> {
        self.require_field()?;
        if let Some(gcd) = self.short_gcd(a, b)? {
            return Ok(Gcd {
                left: self.cofactor(a, &gcd)?,
                right: if with_right { self.cofactor(b, &gcd)? } else { self.zero() },
                gcd,
            });
        }
        let (mut steps, first) = (Buf::new(self.core), usize::from(a.len < b.len));
        if let Some(found) = self.by_short_operand([a, b][first], [b, a][first])? {
            return Ok(if first == 0 { found } else { found.swapped() });
        }
        let mut pair = self.descend([a, b][first], [b, a][first], Some(&mut steps))?;
        let is_traced = pair[1].is_zero() && !steps.is_empty();
        let gcd = self.finish(&mut pair)?;
        drop(pair);
        let right = |find: &dyn Fn() -> Result<Dense<'c>>| if with_right { find() } else { Ok(self.zero()) };
        if gcd.is_constant() {
            return Ok(Gcd { gcd, left: self.copy(a)?, right: right(&|| self.copy(b))? });
        }
        if a.len.max(b.len) == gcd.len {
            return Ok(Gcd { gcd, left: self.poly(a.lead())?, right: self.poly(b.lead())? });
        }
        if is_traced {
            // The multipliers that give the zero remainder are the cofactors, crosswise and up to a constant.
            let row = self.last_row(steps, [with_right || first == 1, with_right || first == 0])?;
            let like = |part: &Dense, whole: &Dense| self.scale(self.monic(part)?.all(), whole.lead());
            return Ok(Gcd { gcd, left: like(&row[1 - first], a)?, right: right(&|| like(&row[first], b))? });
        }
        drop(steps);
        let by = self.divisor(gcd.all(), a.len.max(b.len) - gcd.degree())?;
        let (left, right) = (self.quotient_by(a.all(), &by)?, right(&|| self.quotient_by(b.all(), &by))?);
        drop(by);
        Ok(Gcd { gcd, left, right })
    }

    /// Where `b` is short and `a` is well longer, one division does nearly all the work.
    fn by_short_operand(self, a: &Dense, b: &Dense) -> Result<Option<Gcd<Dense<'c>>>> {
        if !LARGE || !(2..self.kernel.short_division().min(10)).contains(&b.len) || a.len < b.len + 3 {
            return Ok(None);
        }
        let monic = self.monic(b)?;
        let left = self.quotient(a, &monic)?;
        let mut rest = self.zeros(b.degree())?;
        self.kernel.add_product(self.core, rest.all_mut(), left.all(), monic.all(), 0)?;
        self.kernel.sub(rest.all_mut(), a.part(0..b.degree()));
        if self.is_zero(rest.all()) {
            return Ok(Some(Gcd { gcd: monic, left, right: self.poly(b.lead())? }));
        }
        let gcd = self.finish(&mut [monic, self.trimmed(rest)])?;
        Ok(Some(Gcd { left: self.cofactor(a, &gcd)?, right: self.cofactor(b, &gcd)?, gcd }))
    }

    /// Takes the steps that beat Euclid's own, and gives the remainders after them. `a` is no shorter than `b`.
    fn descend(self, a: &Dense, b: &Dense, mut steps: Option<&mut Buf<StepMatrix<'c>>>) -> Result<[Dense<'c>; 2]> {
        let (whole, mut pair, mut is_hopeful) = (a.len, None::<[Dense<'c>; 2]>, true);
        while self.is_fast() {
            let [a, b] = pair.as_ref().map_or([a, b], <[_; 2]>::each_ref);
            if b.is_constant() || a.len < self.kernel.short_division() {
                break;
            }
            let (gap, fall) = (a.len - b.len, self.even_fall(a.len / 2));
            let is_kept = steps.as_ref().is_some_and(|kept| pair.is_none() || !kept.is_empty());
            let (step, next) = if gap >= self.cutoffs().newton.max(8).min(fall) {
                let (q, r) = self.divide(a, b)?;
                let step = || Ok([[self.zero(), self.one()?], [self.one()?, self.neg(&q)?]]);
                (is_kept.then(step).transpose()?, [self.copy(b)?, r])
            } else if b.len >= self.cutoffs().gcd {
                let step = self.half_gcd(a.all(), b.all(), fall, is_hopeful)?;
                // A false hope costs a pass over the operands, so there is only one.
                is_hopeful &= step[1][1].degree() + STALL >= fall;
                let next = self.remainders(&step, a, b)?;
                (is_kept.then_some(step), next)
            } else {
                break;
            };
            match steps.as_mut().zip(step) {
                // Once the gcd is known to be short, dividing by it costs less than multiplying the steps.
                Some((kept, _)) if 8 * next[0].len < whole && kept.len() > 1 => kept.truncate(0),
                Some((kept, step)) => kept.push(step)?,
                None => {}
            }
            pair = Some(next);
        }
        pair.map_or_else(|| Ok([self.copy(a)?, self.copy(b)?]), Ok)
    }

    /// The monic gcd of a pair, the longer first, by Euclid's steps.
    #[inline]
    fn finish(self, pair: &mut [Dense<'c>; 2]) -> Result<Dense<'c>> {
        if pair[1].len > 1 {
            self.kernel.euclid(self.core, core::slice::from_mut(pair), 1, true)?;
        }
        if LARGE && self.bits == 1 && pair[1].is_zero() {
            return Ok(core::mem::replace(&mut pair[0], self.zero()));
        }
        if pair[1].is_zero() { self.monic(&pair[0]) } else { self.one() }
    }

    /// The first remainder after the longer operand that has at most `stop` coefficients, behind the one before
    /// it. So with `stop` = 0 the first of the two is a gcd.
    pub fn euclid_until(self, a: &Dense, b: &Dense, stop: usize) -> Result<[Bezout<'c>; 2]> {
        self.require_field()?;
        let swapped = a.len < b.len;
        let (a, b) = if swapped { (b, a) } else { (a, b) };
        let [[r0, r1], s, t] = if self.is_fast() && b.len > stop && a.len - stop >= self.cutoffs().half_gcd {
            let m = self.half_gcd(a.all(), b.all(), a.degree() - stop, false)?;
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
    pub fn extended_gcd(self, a: &Dense, b: &Dense) -> Result<Bezout<'c>> {
        let [gcd, _] = self.euclid_until(a, b, 0)?;
        if gcd.remainder.is_zero() {
            return Ok(Bezout { remainder: self.zero(), s: self.zero(), t: self.zero() });
        }
        self.divided_by(&gcd, gcd.remainder.lead())
    }

    /// All three parts divided by one coefficient.
    pub fn divided_by(self, row: &Bezout, c: Span) -> Result<Bezout<'c>> {
        let inverse = self.invert(c)?;
        let scaled = |a: &Dense| self.scale(a.all(), inverse.all());
        Ok(Bezout { remainder: scaled(&row.remainder)?, s: scaled(&row.s)?, t: scaled(&row.t)? })
    }
}
