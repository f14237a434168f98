//! Division with remainder: long division in the first variable of the divisor, whose leading coefficient divides
//! likewise in the variables after it.

use super::{Space, Sparse};
use crate::context::Buf;
use crate::error::Result;
use crate::text::limits;

impl<'c> Space<'c, '_> {
    /// The q and r with a = q b + r, where no term of r is a multiple of the leading term of b, whose coefficient must
    /// have an inverse.
    pub fn div_rem(self, a: &Sparse, b: &Sparse) -> Result<(Sparse<'c>, Sparse<'c>)> {
        if b.is_zero() {
            return Err(fault!(DivisionByZero, "division by the zero polynomial"));
        }
        let top = self.exponents_of(b, 0)?;
        let is_multiple = |term| top.iter().enumerate().all(|(variable, &own)| a.exponent(term, variable) >= own);
        if b.len() == 1 || !(0..a.len()).any(is_multiple) {
            let quotient = self.scale(&self.lowered(self.filter(a, &is_multiple)?, &top)?, &self.invert(b)?)?;
            return Ok((quotient, self.filter(a, &|term| !is_multiple(term))?));
        }
        // The terms of b differ first in this variable, so the recursion is no deeper than they are many.
        let variable = (0..self.vars).find(|&variable| b.exponent(b.len() - 1, variable) != top[variable]).unwrap_or(0);
        let (divisor, mut waiting) = (self.coefficients(b, variable)?, self.coefficients(a, variable)?);
        let ((degree, lead), mut shift, mut terms) = (&divisor[0], self.origin()?, 0);
        let (mut quotient, mut remainder) = (Buf::new(self.core), Buf::new(self.core));
        let sum = |parts: &[Sparse]| self.sum(&Buf::collect(self.core, parts.iter().map(Ok))?);
        let (mut rounds, mut mark, mut joined) = (0, a.degree(variable), [0; 2]);
        waiting.reverse();
        // Each round takes the highest power that waits, and adds only lower ones.
        while let Some((power, mut part)) = waiting.pop() {
            self.core.poll()?;
            rounds += 1;
            if rounds % limits::STRETCH == 0 {
                let (given, fall) = (a.exponents(variable), core::mem::replace(&mut mark, power) - power);
                limits::check_pace(self.core, fall, power - given.filter(|&own| own <= power).max().unwrap_or(0))?;
                // Small parts take many times the memory of their terms.
                for (parts, joined) in [&mut quotient, &mut remainder].into_iter().zip(&mut joined) {
                    let whole = sum(&parts[*joined..])?;
                    parts.truncate(*joined);
                    parts.push(whole)?;
                    *joined += 1;
                }
            }
            if let (Some(below), false) = (power.checked_sub(*degree), part.is_zero()) {
                let digit;
                (digit, part) = self.div_rem(&part, lead)?;
                for (own, coefficient) in divisor[1..].iter().filter(|_| !digit.is_zero()) {
                    let product = self.mul(&digit, coefficient)?;
                    match waiting.binary_search_by_key(&(below + own), |(power, _)| *power) {
                        Ok(at) => waiting[at].1 = self.sub(&waiting[at].1, &product)?,
                        Err(at) => waiting.insert(at, (below + own, self.negated(product)?))?,
                    }
                }
                terms += digit.len() as u64;
                limits::check_terms(self.core, terms, digit.layout.words, self.ring.bits(&digit.column) as u64)?;
                shift[variable] = below;
                quotient.push(self.shifted(digit, &shift)?)?;
            }
            if !part.is_zero() {
                shift[variable] = power;
                remainder.push(self.shifted(part, &shift)?)?;
            }
        }
        Ok((sum(&quotient)?, sum(&remainder)?))
    }
}
