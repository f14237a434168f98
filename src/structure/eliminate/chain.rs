//! The chain of subresultants, by Ducos' method (2000): no product has more than twice the size of a result.

use super::{Eliminate, signed, zero};
use crate::context::Buf;
use crate::error::Result;
use crate::text::limits;

/// Learns of each product before it is taken, and may refuse it.
pub(crate) type Meter<'a, P> = &'a dyn Fn(&P, &P) -> Result<()>;

/// A ring at work in one variable. The operands are whole, and their degrees m and n have m >= n >= 1.
pub(crate) struct Work<'a, R, P> {
    pub r: &'a R,
    pub variable: usize,
    pub meter: Option<Meter<'a, P>>,
}

impl<'a, 'c, P, R: Eliminate<'c, Poly = P>> Work<'a, R, P> {
    pub fn new(r: &'a R, variable: usize) -> Self {
        Self { r, variable, meter: None }
    }

    pub(super) fn mul(&self, a: &P, b: &P) -> Result<P> {
        self.r.core().poll()?;
        self.meter.map_or(Ok(()), |meter| meter(a, b))?;
        self.r.mul(a, b)
    }

    /// The work of a division is that of the product which undoes it.
    fn over(&self, a: &P, c: &P) -> Result<P> {
        let quotient = self.r.divide_whole(a, c)?;
        self.meter.map_or(Ok(()), |meter| meter(&quotient, c)).map(|()| quotient)
    }

    pub(super) fn degree(&self, a: &P) -> u64 {
        self.r.degree_in(a, self.variable)
    }

    pub(super) fn at(&self, a: &P, power: u64) -> Result<P> {
        self.r.coefficient_in(a, self.variable, power)
    }

    pub(super) fn shifted(&self, a: &P, by: u64) -> Result<P> {
        if by == 0 || self.r.is_zero(a) { self.r.copy(a) } else { self.r.mul(a, &self.r.power_of(self.variable, by)?) }
    }

    /// a^k / c^(k - 1), for k >= 1, by squares that are all whole (Lazard).
    fn power_over(&self, a: &P, c: &P, k: u64) -> Result<P> {
        let mut power = self.r.copy(a)?;
        for bit in (0..k.ilog2()).rev() {
            power = self.over(&self.mul(&power, &power)?, c)?;
            if k >> bit & 1 == 1 {
                power = self.over(&self.mul(&power, a)?, c)?;
            }
        }
        Ok(power)
    }

    /// The pseudo-remainder of f by -g, by Horner's rule, so that a term of f is scaled only as it comes under g.
    fn first(&self, f: &P, g: &P) -> Result<P> {
        let (r, m, n) = (self.r, self.degree(f), self.degree(g));
        let (lead, mut terms) = (self.at(g, n)?, r.terms_in(f, self.variable)?.into_iter().peekable());
        // What is left of f is `rest` x^power, plus its lower terms times `scale`.
        let (mut rest, mut power, mut scale, mut steps, mut mark) = (zero(r)?, m, r.one()?, 0, m);
        loop {
            if let Some((_, term)) = terms.next_if(|(own, _)| *own == power) {
                rest = r.add(&rest, &if steps == 0 { term } else { self.mul(&term, &scale)? })?;
            }
            if self.degree(&rest) == n {
                rest = r.sub(&self.mul(&rest, &lead)?, &self.mul(&self.at(&rest, n)?, g)?)?;
                if terms.peek().is_some() {
                    scale = self.mul(&scale, &lead)?;
                }
                steps += 1;
                if n > 1 && steps % limits::STRETCH == 0 {
                    limits::check_pace(r.core(), core::mem::replace(&mut mark, power) - power, power)?;
                }
            }
            if power == 0 {
                return signed(r, self.mul(&rest, &r.checked_pow(&lead, m - n + 1 - steps)?)?, (m - n) & 1 == 0);
            }
            let mut gap = power - terms.peek().map_or(0, |(own, _)| *own);
            if n == 1 && gap > 1 && !r.is_zero(&rest) {
                // Each step would multiply by a constant.
                rest = self.mul(&rest, &r.checked_pow(&r.neg(&self.at(g, 0)?)?, gap - 1)?)?;
                if terms.peek().is_some() {
                    scale = self.mul(&scale, &r.checked_pow(&lead, gap - 1)?)?;
                }
                (steps, power, gap) = (steps + gap - 1, power - (gap - 1), 1);
            } else if steps > 0 && !r.is_zero(&rest) {
                // No step gains more than n.
                limits::check_pace(r.core(), n.saturating_mul(limits::STRETCH), gap)?;
            }
            let by = if r.is_zero(&rest) { gap } else { gap.min(n - self.degree(&rest)) };
            r.core().poll()?;
            (rest, power) = (self.shifted(&rest, by)?, power - by);
        }
    }

    /// S_(e-1), from a multiple `a` of S_d, b = S_(d-1) of degree e, c = S_e, and the leading coefficient s of S_d.
    fn next(&self, a: &P, b: &P, c: &P, s: &P) -> Result<P> {
        let (r, d, e) = (self.r, self.degree(a), self.degree(b));
        let (lead, scale, top) = (self.at(b, e)?, self.at(c, e)?, self.at(a, d)?);
        // h is lc(c) x^power modulo b. `sum` gathers lc(c) a modulo b from the terms of a that `rest` has lost.
        let (mut h, mut power) = (r.sub(&self.shifted(&scale, e)?, c)?, e);
        let (mut rest, mut sum) = (r.sub(a, &self.shifted(&top, d)?)?, zero(r)?);
        let mut terms = Buf::new(r.core());
        while !r.is_zero(&rest) && self.degree(&rest) >= e {
            let own = self.degree(&rest);
            let term = self.at(&rest, own)?;
            rest = r.sub(&rest, &self.shifted(&term, own)?)?;
            terms.push((own, term))?;
        }
        let (mut steps, mut mark) = (0, power);
        loop {
            if let Some((_, term)) = terms.last().filter(|(own, _)| *own == power) {
                sum = r.add(&sum, &self.mul(term, &h)?)?;
                terms.pop();
            }
            let goal = terms.last().map_or(d - 1, |(own, _)| *own);
            if power == d - 1 || r.is_zero(&h) {
                break;
            }
            let by = (goal - power).min(e - self.degree(&h));
            (h, power, steps) = (self.shifted(&h, by)?, power + by, steps + 1);
            h = r.sub(&h, &self.over(&self.mul(&self.at(&h, e)?, b)?, &lead)?)?;
            if steps % limits::STRETCH == 0 {
                limits::check_pace(r.core(), power - core::mem::replace(&mut mark, power), d - power)?;
            }
        }
        let (sum, h) = (self.over(&r.add(&sum, &self.mul(&rest, &scale)?)?, &top)?, self.shifted(&h, 1)?);
        let whole = r.sub(&self.mul(&r.add(&h, &sum)?, &lead)?, &self.mul(&self.at(&h, e)?, b)?)?;
        signed(r, self.over(&whole, s)?, (d - e) & 1 == 0)
    }

    /// Hands on each S_(d-1) that is not zero behind its index, where d is the degree of g or of the one before, and
    /// returns the resultant.
    pub fn chain(&self, f: &P, g: &P, visit: &mut dyn FnMut(u64, &P) -> Result<()>) -> Result<P> {
        let (r, n) = (self.r, self.degree(g));
        let mut s = r.checked_pow(&self.at(g, n)?, self.degree(f) - n)?;
        let (mut a, mut b) = (r.copy(g)?, self.first(f, g)?);
        // The degree falls in each round.
        while !r.is_zero(&b) {
            let (d, e) = (self.degree(&a), self.degree(&b));
            visit(d - 1, &b)?;
            let c = match d - e {
                1 => r.copy(&b)?,
                fall if e == 0 => self.power_over(&b, &s, fall)?,
                fall => self.over(&self.mul(&self.power_over(&self.at(&b, e)?, &s, fall - 1)?, &b)?, &s)?,
            };
            if e == 0 {
                return Ok(c);
            }
            (b, s) = (self.next(&a, &b, &c, &s)?, self.at(&c, e)?);
            a = c;
        }
        Ok(b)
    }

    pub fn resultant(&self, f: &P, g: &P) -> Result<P> {
        self.chain(f, g, &mut |_, _| Ok(()))
    }
}
