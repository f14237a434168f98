//! Sparse interpolation (Ben-Or and Tiwari 1988), over any finite field.
//!
//! At the powers of one random point, each coefficient of the answer is a linear recurrence whose roots are the
//! values of its monomials. Moving the start of that walk multiplies each term by a known element raised to its
//! exponents, and these logarithms are small. So T terms cost 2T images, and T more for each group of variables.
//! Once the monomials are known, they cost T images (Zippel 1979).

use super::evaluate::{AtPoint, Trial};
use super::images::Monomials;
use super::recurrences::{Recurrence, Recurrences};
use super::walk::{Start, Walk};
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::modular::field_bits;
use crate::ring::{Dense, Span};
use crate::sparse::{Sparse, Table, largest, vector, volume};
use crate::structure::factor;
use crate::structure::sequence::minimal_polynomial;

/// The most that a logarithm may be, for one variable alone.
const LARGEST_DEGREE: u64 = 1 << 40;

/// Variables share a logarithm while it stays below 2 to this power.
const GROUP_BITS: u32 = 18;

/// A run of the solver's vector that would serve as the answer.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub len: usize,
    /// What each of its terms costs.
    pub weight: u64,
}

/// A choice, and the recurrences of as many of its coefficients as the walk has shown.
struct Runner<'c> {
    start: usize,
    next: usize,
    found: Buf<'c, Recurrence<'c>>,
}

/// The roots of each recurrence in turn, if they are all there and distinct. Coefficients often share their monomials, so
/// the roots of the longest are tried in the others.
fn all_roots<'c>(field: Field<'c, '_>, each: &[Recurrence<'c>]) -> Result<Option<Dense<'c>>> {
    let longest = (0..each.len()).max_by_key(|&index| each[index].polynomial.len).unwrap_or(0);
    let (Some(known), mut all) = (factor::split(field, &each[longest].polynomial)?, field.zero()) else {
        return Ok(None);
    };
    for (index, Recurrence { polynomial, .. }) in each.iter().enumerate() {
        if index == longest {
            vector::append(field, &mut all, known.all())?;
            continue;
        }
        let mut rest = field.copy(polynomial)?;
        if rest.degree() > 1 && known.len <= 16 * rest.degree() {
            let values = field.evaluate(polynomial, known.all())?;
            let places =
                vector::places_where(field.core, (0..known.len).map(|at| vector::is_zero_at(field, &values, at)))?;
            let shared = vector::gather(field, known.all(), places.iter().map(|&at| at as usize))?;
            rest = field.cofactor(&rest, &vector::with_roots(field, shared.all())?)?;
            vector::append(field, &mut all, shared.all())?;
        }
        let Some(own) = factor::split(field, &rest)? else { return Ok(None) };
        vector::append(field, &mut all, own.all())?;
    }
    Ok(Some(all))
}

/// The exponent below `range` that gives each value as a power of `base`, by baby steps and giant steps.
fn logarithms<'c>(field: Field<'c, '_>, base: Span, mut values: Dense<'c>, range: u64) -> Result<Option<Buf<'c, u64>>> {
    let (core, count) = (field.core, values.len);
    let babies = (range.saturating_mul(count as u64) / 2).isqrt().clamp(1, range.min(1 << 22)) as usize;
    let (powers, mut table) = (field.powers(base, babies + 1)?, Table::new(core, 1));
    table.enter(&[0], &vector::fingerprints(field, powers.part(0..babies))?, &mut Buf::filled(core, babies, 0)?)?;
    if table.len() < babies {
        return Ok(None);
    }
    let (giant, mut found, mut missing) = (field.invert(powers.lead())?, Buf::filled(core, count, u64::MAX)?, count);
    for start in (0..range).step_by(babies) {
        core.poll()?;
        for (found, &value) in found.iter_mut().zip(vector::fingerprints(field, values.all())?.iter()) {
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
    /// Walks on until each coefficient of some choice has obeyed a recurrence for longer than chance would have it, and
    /// no other choice can be cheaper.
    fn race(
        &self,
        walk: &mut Walk<'_, 'c>,
        choices: &[Choice],
        most_steps: usize,
        solver: AtPoint,
    ) -> Result<Option<(usize, Runner<'c>)>> {
        let (field, mut end) = (self.field, 0);
        // An answer that is no polynomial never ends, so the patience is finite.
        let terms = walk.values.iter().map(|values| values.len as u64).sum::<u64>();
        let patience = ((4 * terms + 256) << (2 * self.failures).min(32)).min(most_steps as u64);
        let runners = choices.iter().map(|choice| {
            end += choice.len;
            Ok(Runner { start: end - choice.len, next: 0, found: Buf::new(field.core) })
        });
        let mut runners = Buf::collect(field.core, runners)?;
        let spare = if field_bits(field.kernel) < 20 { 2 } else { 1 };
        let (mut steps, mut best) = (2 + spare, None::<(u64, usize)>);
        loop {
            if (steps as u64 > patience && best.is_none()) || !walk.advance(field, steps, solver)? {
                return Ok(None);
            }
            for (index, (runner, choice)) in runners.iter_mut().zip(choices).enumerate() {
                let cost = choice.weight * steps as u64;
                if runner.next == choice.len || best.is_some_and(|(least, _)| least <= cost) {
                    continue;
                }
                while runner.next < choice.len {
                    let (power, sequence) = (runner.next, walk.sequence(field, runner.start + runner.next, steps)?);
                    if !field.is_zero(sequence.all()) {
                        let polynomial = minimal_polynomial(field, sequence.all())?;
                        if 2 * polynomial.degree() + spare > steps {
                            break;
                        }
                        runner.found.push(Recurrence { power, polynomial })?;
                    }
                    runner.next += 1;
                }
                if runner.next == choice.len {
                    best = Some((cost, index));
                }
            }
            let may_win = |(runner, choice): (&Runner, &Choice)| {
                runner.next < choice.len && best.is_none_or(|(least, _)| choice.weight * (steps as u64 + 2) < least)
            };
            if !runners.iter().zip(choices).any(may_win) {
                return Ok(best.and_then(|(_, index)| Some((index, runners.into_iter().nth(index)?))));
            }
            steps += 2 + steps / 8 * 2;
        }
    }

    /// A unit whose powers below `range` are almost surely distinct.
    fn base(&mut self, range: u64) -> Result<Dense<'c>> {
        let (field, is_risky) = (self.field, field_bits(self.field.kernel) < range.ilog2() + 9 && range < 1 << 12);
        for _ in (0..8).filter(|_| is_risky) {
            let base = self.units(1)?;
            let powers = vector::fingerprints(field, field.powers(base.all(), range as usize)?.all())?;
            if !powers[1..].contains(&powers[0]) {
                return Ok(base);
            }
        }
        self.units(1)
    }

    /// The cheapest choice, and the polynomial whose images are its runs of the solver's vectors, each read as a
    /// polynomial in variable 0. Its degrees in the other variables are at most `most`. None also if it needs more steps.
    pub fn by_recurrences(
        &mut self,
        inputs: &[&Sparse],
        choices: &[Choice],
        (most, most_steps): (&[u64], usize),
        solver: AtPoint,
    ) -> Result<Option<(usize, Sparse<'c>)>> {
        let (space, field, core) = (self.space, self.field, self.field.core);
        if largest(most) > LARGEST_DEGREE {
            let limit = fault!(Limit, "a degree is past the limit of {} for interpolation");
            return Err(core.fail(limit, [LARGEST_DEGREE, 0]));
        }
        if field_bits(field.kernel) < 7 || most_steps < 5 {
            return Ok(None);
        }
        let point = self.units(space.vars)?;
        let start = Start::new(self, inputs, &point)?;
        let mut walk = start.walk(field, inputs)?;
        let Some((choice, Runner { start: offset, found, .. })) = self.race(&mut walk, choices, most_steps, solver)?
        else {
            return Ok(None);
        };
        if found.is_empty() {
            return Ok(Some((choice, space.zero())));
        }
        let (Some(roots), mut keys) = (all_roots(field, &found)?, Buf::new(core)) else { return Ok(None) };
        let layout = space.layout(largest(most).max(choices[choice].len as u64))?;
        for Recurrence { power, polynomial } in found.iter() {
            for word in (0..polynomial.degree()).flat_map(|_| 0..layout.words) {
                keys.push(if word == 0 { (*power as u64) << layout.place(0).1 } else { 0 })?;
            }
        }
        let found = Recurrences { field, offset, each: found, roots };
        let numerators = found.numerators(&walk)?;
        let (Some(weights), Some(inverses)) = (found.weights()?, vector::inverses(field, numerators.all())?) else {
            return Ok(None);
        };

        let bits = field_bits(field.kernel);
        let widest = 1 << GROUP_BITS.min((bits - 6).max((bits - 2).min(10)));
        let (base, degrees) = (
            self.base((largest(&most[1..]) + 1).max(widest.min(volume(&most[1..]))))?,
            Buf::collect(core, inputs.iter().map(|a| space.degrees(a)))?,
        );
        let variables = Buf::collect(core, (1..space.vars).filter(|&variable| most[variable] > 0).map(Ok))?;
        let mut rest = &variables[..];
        while !rest.is_empty() {
            let (mut walk, mut range, mut count) = (start.walk(field, inputs)?, 1u64, 0);
            while let Some(&variable) = rest.get(count).filter(|&&v| count == 0 || most[v] < widest / range) {
                let shift = field.pow_low(base.all(), &[range], 1)?;
                for ((values, a), degrees) in walk.values.iter_mut().zip(inputs).zip(degrees.iter()) {
                    self.raise(values, a, variable, degrees[variable], shift.all())?;
                }
                (range, count) = (range * (most[variable] + 1), count + 1);
            }
            if !walk.advance(field, found.longest(), solver)? {
                return Ok(None);
            }
            let shifts = vector::times(field, found.numerators(&walk)?, inverses.all())?;
            let Some(mut logarithms) = logarithms(field, base.all(), shifts, range)? else { return Ok(None) };
            for &variable in &rest[..count] {
                let ((word, shift), radix) = (layout.place(variable), most[variable] + 1);
                for (key, logarithm) in keys.chunks_exact_mut(layout.words).zip(logarithms.iter_mut()) {
                    (key[word], *logarithm) = (key[word] | (*logarithm % radix) << shift, *logarithm / radix);
                }
            }
            rest = &rest[count..];
        }
        let terms = Sparse::new(layout, keys, vector::times(field, numerators, weights.all())?);
        if self.at_point(self.ones(terms.len())?, &terms, &point, 0)? != found.roots {
            return Ok(None);
        }
        Ok(Some((choice, space.collect(layout, terms.keys, terms.column)?)))
    }

    /// As [`by_recurrences`](Self::by_recurrences), for one choice whose monomials are known. Nothing checks them.
    pub fn on_support(
        &mut self,
        inputs: &[&Sparse],
        support: Monomials,
        solver: AtPoint,
    ) -> Result<Option<Sparse<'c>>> {
        let (field, point, Monomials { layout, keys }) = (self.field, self.units(self.space.vars)?, support);
        let mut terms = Sparse::new(layout, Buf::from_slice(field.core, keys)?, self.ones(keys.len() / layout.words)?);
        let (roots, mut each, mut end) =
            (self.at_point(field.copy(&terms.column)?, &terms, &point, 0)?, Buf::new(field.core), 0);
        while end < terms.len() {
            let (first, power) = (end, terms.exponent(end, 0));
            end = (first..terms.len()).find(|&term| terms.exponent(term, 0) < power).unwrap_or(terms.len());
            each.push(Recurrence {
                power: power as usize,
                polynomial: vector::with_roots(field, roots.part(first..end))?,
            })?;
        }
        let (found, start) = (Recurrences { field, offset: 0, each, roots }, Start::new(self, inputs, &point)?);
        let mut walk = start.walk(field, inputs)?;
        let (Some(weights), true) = (found.weights()?, walk.advance(field, found.longest(), solver)?) else {
            return Ok(None);
        };
        terms.column = vector::times(field, found.numerators(&walk)?, weights.all())?;
        self.space.without_zeros(terms).map(Some)
    }
}
