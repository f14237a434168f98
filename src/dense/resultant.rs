//! Resultants over a field, from the degrees and leading coefficients that Euclid's steps meet. It costs a gcd.
//!
//! Step i takes (a, b) to (b, c_i a - q b), where b has degree n_i and q has degree d_i. Then
//! Res(a, b) = (-1)^(n_i deg a) lc(b)^(d_i + d_(i+1)) Res(b, c_i a - q b) / c_i^n_i, and n_i is the sum of the later d.

use super::Field;
use super::half_gcd::Watcher;
use crate::error::Result;
use crate::ring::{Dense, Span};

/// From this degree of the first quotient, a division beats Euclid's own steps.
const LONG_QUOTIENT: usize = 32;

/// What the steps so far have contributed.
struct Tally<'c, 'k> {
    field: Field<'c, 'k>,
    /// A numerator, a denominator, and the product of the constants c.
    products: Dense<'c>,
    scratch: Dense<'c>,
    /// Of the next dividend, of which a step may see only the top.
    degree: usize,
    is_negative: bool,
}

impl<'c> Tally<'c, '_> {
    /// Multiplies one of the products by a power of a coefficient.
    fn times(&mut self, product: usize, base: Span, exponent: usize) -> Result<()> {
        let Field { core, kernel, .. } = self.field;
        let out = self.products.part_mut(product..product + 1);
        if exponent == 1 {
            return kernel.mul_each(core, out, base);
        }
        kernel.mul_each(core, out, self.field.pow(&self.field.poly(base)?, exponent as u64)?.all())
    }

    /// Takes one step, with no inversion if the quotient has degree 1.
    fn step(&mut self, pairs: &mut [[Dense<'c>; 2]]) -> Result<()> {
        let (field @ Field { core, kernel, .. }, [a, b]) = (self.field, &pairs[0]);
        self.divided(a, b)?;
        let (negated, constant) = if a.len == b.len + 1 {
            // c = b1 b1, and -q = a1 b0 - a0 b1 - a1 b1 x.
            let (mut negated, minus) = (field.zeros(2)?, field.scale(a.all().skip(a.len - 2), b.lead())?);
            kernel.add_scaled(core, negated.part_mut(0..1), b.at(b.len - 2), a.lead())?;
            kernel.sub(negated.all_mut(), minus.all());
            (negated, Some(field.scale(b.lead(), b.lead())?))
        } else {
            (field.neg(&field.quotient(a, b)?)?, None)
        };
        for pair in pairs {
            let [a, b] = &*pair;
            let mut next = field.zeros(a.len.max(b.len + negated.degree()))?;
            match &constant {
                Some(c) if !a.is_zero() => kernel.add_scaled(core, next.part_mut(0..a.len), a.all(), c.all())?,
                _ => kernel.copy(next.part_mut(0..a.len), a.all()),
            }
            field.add_product(next.all_mut(), negated.all(), b.all(), 0)?;
            pair[0] = field.trimmed(next);
            pair.swap(0, 1);
        }
        constant.map_or(Ok(()), |c| self.times(2, c.all(), 1))
    }
}

impl<'c> Watcher<'c> for Tally<'c, '_> {
    #[cfg_attr(not(feature = "alloc"), allow(unused_variables))]
    fn euclid(&mut self, pairs: &mut [[Dense<'c>; 2]], stop: usize, exact: bool) -> Result<()> {
        let (core, stop) = (self.field.core, stop.max(1));
        #[cfg(feature = "alloc")]
        {
            let hidden = self.degree - pairs[0][0].degree();
            if self.field.kernel.tallied_euclid(core, pairs, stop, exact, (self.products.all_mut(), hidden))? {
                self.degree = hidden + pairs[0][0].degree();
            }
        }
        while pairs[0][1].len > stop {
            core.poll()?;
            self.step(pairs)?;
        }
        Ok(())
    }

    fn divided(&mut self, a: &Dense, b: &Dense) -> Result<()> {
        let (fall, mut scratch) = (a.len - b.len, core::mem::replace(&mut self.scratch, self.field.zero()));
        self.is_negative ^= self.degree & (self.degree - fall) & 1 == 1;
        self.degree -= fall;
        if fall > 0 {
            self.field.kernel.copy(scratch.all_mut(), self.products.at(2));
            self.times(0, a.lead(), fall)?;
            self.times(0, b.lead(), fall)?;
            self.times(1, scratch.all(), fall)?;
        }
        self.scratch = scratch;
        Ok(())
    }
}

impl<'c> Field<'c, '_> {
    /// Sylvester's determinant, as a constant. It is 0 if an operand is.
    pub fn resultant(self, a: &Dense, b: &Dense) -> Result<Dense<'c>> {
        if a.is_zero() || b.is_zero() {
            return Ok(self.zero());
        }
        if self.bits == 1 {
            return if self.gcd(a, b)?.is_constant() { self.one() } else { Ok(self.zero()) };
        }
        let is_negative = a.len < b.len && a.degree() & b.degree() & 1 == 1;
        let (a, b) = if a.len < b.len { (b, a) } else { (a, b) };
        let (scratch, mut products) = (self.one()?, self.zeros(3)?);
        (0..3).for_each(|at| self.kernel.copy(products.part_mut(at..at + 1), scratch.all()));
        let mut tally = Tally { field: self, products, scratch, degree: a.degree(), is_negative };
        // The first dividend was never a divisor.
        if a.len > b.len {
            tally.times(1, a.lead(), a.len - b.len)?;
        }
        let mut pair = [self.copy(a)?, self.copy(b)?];
        if self.is_fast() && b.len > 1 && a.len - b.len >= LONG_QUOTIENT {
            tally.step(core::slice::from_mut(&mut pair))?;
        }
        while self.is_fast() && pair[1].len >= self.cutoffs().gcd.max(8) {
            let [a, b] = &pair;
            let fall = self.even_fall(a.len / 2).min(a.len - 2);
            if a.len - b.len >= self.cutoffs().newton.max(8).min(fall) {
                tally.step(core::slice::from_mut(&mut pair))?;
            } else {
                let steps = self.watched_steps([a.all(), b.all()], fall, false, &mut Some(&mut tally))?;
                pair = self.remainders(&steps, a, b)?;
            }
        }
        tally.euclid(core::slice::from_mut(&mut pair), 1, true)?;
        if pair[1].is_zero() {
            return Ok(self.zero());
        }
        tally.divided(&pair[0], &pair[1])?;
        let value = self.scale(tally.products.at(0), self.invert(tally.products.at(1))?.all())?;
        if tally.is_negative { self.neg(&value) } else { Ok(value) }
    }

    /// Sylvester's determinant for these degrees, which are positive, and which the operands need not reach.
    #[cfg(feature = "alloc")]
    pub fn resultant_for(self, [a, b]: [&Dense; 2], [m, n]: [usize; 2]) -> Result<Dense<'c>> {
        let (lead, lost, is_negative) = match (m + 1 - a.len, n + 1 - b.len) {
            (0, 0) => return self.resultant(a, b),
            (0, lost) => (a.lead(), lost, false),
            (lost, 0) => (b.lead(), lost, lost & n & 1 == 1),
            _ => return Ok(self.zero()),
        };
        let value = self.mul(&self.resultant(a, b)?, &self.pow(&self.poly(lead)?, lost as u64)?)?;
        if is_negative { self.neg(&value) } else { Ok(value) }
    }
}
