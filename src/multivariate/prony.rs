//! Sparse interpolation (Ben-Or and Tiwari 1988), over any finite field.
//!
//! At the powers of one random point, each coefficient of the answer is a linear recurrence whose roots are the
//! values of its monomials. Moving the start of that walk multiplies each term by a known element raised to its
//! exponents, and these logarithms are small. So T terms cost 2T images, and T more for each group of variables.

use super::evaluate::{AtPoint, Trial};
use super::walk::Walk;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Span};
use crate::sparse::{Sparse, Table, largest, vector};
use crate::structure::factor::roots;
use crate::structure::sequence::minimal_polynomial;

/// The most that a logarithm may be, for one variable alone.
const LARGEST_DEGREE: u64 = 1 << 40;

/// Variables share a logarithm while it stays below 2 to this power.
const GROUP_BITS: u32 = 18;

impl<'c> Walk<'_, 'c> {
    /// The first values of one coefficient.
    fn sequence(&self, field: Field<'c, '_>, power: usize, count: usize) -> Result<Dense<'c>> {
        let len = self.answers.len / self.steps;
        vector::gather(field, self.answers.all(), (0..count).map(|step| step * len + power))
    }

    /// For each term of each coefficient, its first value times the derivative of the recurrence at its root.
    fn numerators(&self, field: Field<'c, '_>, found: &[Recurrence<'c>]) -> Result<Dense<'c>> {
        let mut out = field.zero();
        for Recurrence { power, polynomial, roots } in found {
            let reversed = field.reversed(self.sequence(field, *power, roots.len)?.all(), roots.len)?;
            let mut numerator = field.zeros(roots.len)?;
            field.add_product(numerator.all_mut(), polynomial.all(), reversed.all(), roots.len)?;
            vector::append(field, &mut out, field.evaluate(&field.trimmed(numerator), roots.all())?.all())?;
        }
        Ok(out)
    }
}

/// One coefficient of the answer that is not zero.
struct Recurrence<'c> {
    power: usize,
    polynomial: Dense<'c>,
    roots: Dense<'c>,
}

/// The roots of a monic polynomial, if they are all there and distinct.
fn distinct_roots<'c>(field: Field<'c, '_>, polynomial: &Dense<'c>) -> Result<Option<Dense<'c>>> {
    if polynomial.degree() == 1 {
        return field.neg(&field.vector(polynomial.all(), 1)?).map(Some);
    }
    let mut out = field.zero();
    for root in roots(field, polynomial)?.iter() {
        vector::append(field, &mut out, field.vector(root.poly.all(), 1)?.all())?;
    }
    Ok((out.len == polynomial.degree()).then_some(out))
}

/// A word for each element, the same for equal ones and almost never for others.
fn fingerprints<'c>(field: Field<'c, '_>, a: Span) -> Result<Buf<'c, u64>> {
    let (mut digits, width) = (field.digits(a)?, field.kernel.shape().digits);
    for at in (0..a.len).filter(|_| width > 1) {
        let mix = |hash: u64, digit: &u64| (hash.rotate_left(29) ^ digit).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        digits[at] = digits[at * width..][..width].iter().fold(0, mix);
    }
    digits.truncate(a.len);
    Ok(digits)
}

/// The exponent below `range` that gives each value as a power of `base`, by baby steps and giant steps.
fn logarithms<'c>(field: Field<'c, '_>, base: Span, mut values: Dense<'c>, range: u64) -> Result<Option<Buf<'c, u64>>> {
    let (core, count) = (field.core, values.len);
    let babies = (range.saturating_mul(count as u64) / 2).isqrt().clamp(1, range.min(1 << 22)) as usize;
    let (powers, mut table) = (vector::powers(field, base, babies + 1)?, Table::new(core, 1));
    table.enter(&[0], &fingerprints(field, powers.part(0..babies))?, &mut Buf::filled(core, babies, 0)?)?;
    if table.len() < babies {
        return Ok(None);
    }
    let (giant, mut found, mut missing) = (field.invert(powers.lead())?, Buf::filled(core, count, u64::MAX)?, count);
    for start in (0..range).step_by(babies) {
        core.poll()?;
        for (found, &value) in found.iter_mut().zip(fingerprints(field, values.all())?.iter()) {
            if *found == u64::MAX
                && let Some(baby) = table.find(value)
            {
                (*found, missing) = (start + u64::from(baby), missing - 1);
            }
        }
        if missing == 0 {
            return Ok(Some(found));
        }
        values = vector::scaled(field, values.all(), giant.all())?;
    }
    Ok(None)
}

impl<'c> Trial<'_, 'c> {
    /// Walks on until each coefficient has obeyed a recurrence for longer than chance would have it.
    fn recurrences(
        &self,
        walk: &mut Walk<'_, 'c>,
        len: usize,
        solver: AtPoint,
    ) -> Result<Option<Buf<'c, Recurrence<'c>>>> {
        let field = self.field;
        // An answer that is no polynomial never ends, so the patience is finite.
        let terms = walk.values.iter().map(|values| values.len as u64).sum::<u64>();
        let patience = (4 * terms + 256) << (2 * self.failures).min(32);
        let mut found = Buf::new(field.core);
        for power in 0..len {
            loop {
                let steps = walk.steps.max(3);
                if steps as u64 > patience || !walk.advance(field, steps, solver)? {
                    return Ok(None);
                }
                let sequence = walk.sequence(field, power, steps)?;
                if field.is_zero(sequence.all()) {
                    break;
                }
                let polynomial = minimal_polynomial(field, sequence.all())?;
                if 2 * polynomial.degree() < steps {
                    let Some(roots) = distinct_roots(field, &polynomial)? else { return Ok(None) };
                    found.push(Recurrence { power, polynomial, roots })?;
                    break;
                }
                if !walk.advance(field, steps + 2 + steps / 8 * 2, solver)? {
                    return Ok(None);
                }
            }
        }
        Ok(Some(found))
    }

    /// The polynomial whose images are the solver's vectors of length `len`, each read as a polynomial in
    /// variable 0. Its degrees in the other variables are at most `most`.
    pub fn by_recurrences(
        &mut self,
        inputs: &[&Sparse],
        len: usize,
        most: &[u64],
        solver: AtPoint,
    ) -> Result<Option<Sparse<'c>>> {
        let (space, field, core) = (self.space, self.field, self.field.core);
        if largest(most) > LARGEST_DEGREE {
            let limit = fault!(Limit, "a degree is past the limit of {} for interpolation");
            return Err(core.fail(limit, [LARGEST_DEGREE, 0]));
        }
        let (point, base) = (self.units(space.vars)?, self.units(1)?);
        let degrees = Buf::collect(core, inputs.iter().map(|a| space.degrees(a)))?;
        let ratios = Buf::collect(core, inputs.iter().map(|a| self.at_point(self.ones(a.len())?, a, &point, 0)))?;
        let runs = Buf::collect(core, inputs.iter().map(|a| self.runs(a, 0)))?;
        let start = || -> Result<Walk> {
            let values = Buf::collect(core, inputs.iter().map(|a| field.copy(&a.column)))?;
            Ok(Walk { ratios: &ratios, runs: &runs, values, answers: field.zero(), steps: 0 })
        };
        let mut walk = start()?;
        let Some(found) = self.recurrences(&mut walk, len, solver)? else { return Ok(None) };
        let (mut roots, mut slopes, layout) =
            (field.zero(), field.zero(), space.layout(largest(most).max(len as u64))?);
        let mut keys = Buf::new(core);
        for Recurrence { power, polynomial, roots: own } in found.iter() {
            vector::append(field, &mut roots, own.all())?;
            vector::append(field, &mut slopes, field.evaluate(&field.derivative(polynomial)?, own.all())?.all())?;
            for word in (0..own.len).flat_map(|_| 0..layout.words) {
                keys.push(if word == 0 { (*power as u64) << layout.place(0).1 } else { 0 })?;
            }
        }
        if found.is_empty() {
            return Ok(Some(space.zero()));
        }
        let numerators = walk.numerators(field, &found)?;
        let slopes = vector::inverses(field, vector::times(field, slopes, roots.all())?.all())?;
        let (Some(slopes), Some(inverses)) = (slopes, vector::inverses(field, numerators.all())?) else {
            return Ok(None);
        };

        let steps = found.iter().map(|recurrence| recurrence.roots.len).max().unwrap_or(0);
        let widest = 1 << GROUP_BITS.min(crate::modular::field_bits(field.kernel).saturating_sub(6));
        let variables = Buf::collect(core, (1..space.vars).filter(|&variable| most[variable] > 0).map(Ok))?;
        let mut rest = &variables[..];
        while !rest.is_empty() {
            let (mut walk, mut range, mut count) = (start()?, 1u64, 0);
            while let Some(&variable) = rest.get(count).filter(|&&v| count == 0 || most[v] < widest / range) {
                let shift = field.pow_low(base.all(), &[range], 1)?;
                for ((values, a), degrees) in walk.values.iter_mut().zip(inputs).zip(degrees.iter()) {
                    self.raise(values, a, variable, degrees[variable], shift.all())?;
                }
                (range, count) = (range * (most[variable] + 1), count + 1);
            }
            if !walk.advance(field, steps, solver)? {
                return Ok(None);
            }
            let shifts = vector::times(field, walk.numerators(field, &found)?, inverses.all())?;
            let Some(mut logarithms) = logarithms(field, base.all(), shifts, range)? else { return Ok(None) };
            for &variable in &rest[..count] {
                let ((word, shift), radix) = (layout.place(variable), most[variable] + 1);
                for (key, logarithm) in keys.chunks_exact_mut(layout.words).zip(logarithms.iter_mut()) {
                    (key[word], *logarithm) = (key[word] | (*logarithm % radix) << shift, *logarithm / radix);
                }
            }
            rest = &rest[count..];
        }
        let terms = Sparse::new(layout, keys, vector::times(field, numerators, slopes.all())?);
        if self.at_point(self.ones(roots.len)?, &terms, &point, 0)? != roots {
            return Ok(None);
        }
        space.collect(layout, terms.keys, terms.column).map(Some)
    }
}
