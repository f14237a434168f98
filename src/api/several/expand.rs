//! The algebra that expands text in several variables.
//!
//! A product keeps its factors apart until something needs the whole, so that its size is checked before any work.
//! A sum keeps its terms apart likewise, and adds up those of like size.

use core::ops::Range;

use super::print::default_name;
use crate::api::Ring;
use crate::api::expand::divide;
use crate::api::family::Family;
use crate::context::Buf;
use crate::error::Result;
use crate::multivariate::Several;
use crate::sparse::Sparse;
use crate::text::{Algebra, Number, Parsed, Program, limits};

/// The terms of a sum that are added up at one time.
const BATCH: usize = 64;

struct Expansion<'a, 'c> {
    several: &'a Several<'c, 'a>,
    /// The variable of each name in the text, or none for the generator.
    variables: &'a [Option<usize>],
}

enum Value<'c> {
    /// Powers of variables, and powers of polynomials.
    Product(Buf<'c, (usize, u64)>, Buf<'c, (Sparse<'c>, u64)>),
    /// Sums of falling size, and the latest terms.
    Sum(Buf<'c, Sparse<'c>>, Buf<'c, Sparse<'c>>),
}

impl<'c> Expansion<'_, 'c> {
    fn of(&self, poly: Sparse<'c>) -> Result<Value<'c>> {
        let core = self.several.space.core;
        Ok(Value::Product(Buf::new(core), Buf::collect(core, [Ok((poly, 1))])?))
    }

    fn total(&self, parts: impl Iterator<Item = Sparse<'c>>) -> Result<Sparse<'c>> {
        let space = self.several.space;
        space.sum(&Buf::collect(space.core, Buf::collect(space.core, parts.map(Ok))?.iter().map(Ok))?)
    }

    fn finish(&self, value: Value<'c>) -> Result<Sparse<'c>> {
        let space = self.several.space;
        let (variables, mut powers) = match value {
            Value::Sum(sums, terms) => return self.total(sums.into_iter().chain(terms)),
            Value::Product(variables, powers) => (variables, powers),
        };
        let product = match &mut *powers {
            [] => space.one()?,
            [(only, 1)] => core::mem::replace(only, space.zero()),
            all => {
                space.product(&Buf::collect(space.core, all.iter().map(|(base, exponent)| Ok((base, *exponent))))?)?
            }
        };
        let mut exponents = space.origin()?;
        variables.iter().for_each(|&(variable, more)| exponents[variable] = exponents[variable].saturating_add(more));
        space.shifted(product, &exponents)
    }

    #[expect(clippy::type_complexity, reason = "these are the fields of a product")]
    fn factors(&self, value: Value<'c>) -> Result<(Buf<'c, (usize, u64)>, Buf<'c, (Sparse<'c>, u64)>)> {
        match value {
            Value::Product(variables, powers) => Ok((variables, powers)),
            sum => self.factors(self.of(self.finish(sum)?)?),
        }
    }
}

impl<'c> Algebra for Expansion<'_, 'c> {
    type Value = Value<'c>;

    fn number(&self, number: Number) -> Result<Value<'c>> {
        self.of(self.several.literal(number)?)
    }

    fn variable(&self, index: usize) -> Result<Value<'c>> {
        let core = self.several.space.core;
        match self.variables[index] {
            Some(variable) => Ok(Value::Product(Buf::from_slice(core, &[(variable, 1)])?, Buf::new(core))),
            None => self.of(self.several.generator()?),
        }
    }

    fn negate(&self, a: Value<'c>) -> Result<Value<'c>> {
        let (space, (variables, mut powers)) = (self.several.space, self.factors(a)?);
        let first = if matches!(powers.last(), Some((_, 1))) { powers.pop() } else { None };
        powers.push((space.negated(first.map_or_else(|| space.one(), |(poly, _)| Ok(poly))?)?, 1))?;
        Ok(Value::Product(variables, powers))
    }

    fn add(&self, a: Value<'c>, b: Value<'c>) -> Result<Value<'c>> {
        let space = self.several.space;
        let (a, b) = if matches!(a, Value::Sum(..)) { (a, b) } else { (b, a) };
        let (mut sums, mut terms) = match a {
            Value::Sum(sums, terms) => (sums, terms),
            a => (Buf::new(space.core), Buf::collect(space.core, [self.finish(a)])?),
        };
        terms.push(self.finish(b)?)?;
        if terms.len() == BATCH {
            let mut sum = self.total(core::mem::replace(&mut terms, Buf::new(space.core)).into_iter())?;
            while sums.last().is_some_and(|before| before.len() < 2 * sum.len())
                && let Some(before) = sums.pop()
            {
                sum = space.add(&before, &sum)?;
            }
            sums.push(sum)?;
        }
        Ok(Value::Sum(sums, terms))
    }

    fn multiply(&self, a: Value<'c>, b: Value<'c>) -> Result<Value<'c>> {
        let (a, b) = (self.factors(a)?, self.factors(b)?);
        let ((mut variables, mut powers), more) =
            if a.0.len() + a.1.len() >= b.0.len() + b.1.len() { (a, b) } else { (b, a) };
        variables.extend_from_slice(&more.0)?;
        more.1.into_iter().try_for_each(|power| powers.push(power))?;
        Ok(Value::Product(variables, powers))
    }

    fn divide(&self, a: Value<'c>, b: Value<'c>) -> Result<Value<'c>> {
        self.multiply(a, self.of(divide(self.several, &self.several.space.one()?, &self.finish(b)?)?)?)
    }

    fn power(&self, a: Value<'c>, exponent: u64) -> Result<Value<'c>> {
        let (space, (mut variables, mut powers)) = (self.several.space, self.factors(a)?);
        if exponent == 0 {
            return self.of(space.one()?);
        }
        if exponent > 1 {
            for own in variables.iter_mut().map(|power| &mut power.1).chain(powers.iter_mut().map(|power| &mut power.1))
            {
                let raised = own.checked_mul(exponent).filter(|&raised| raised <= limits::EXPONENT);
                *own = raised.ok_or_else(|| limits::large_exponent(space.core))?;
            }
            // Refused here, the power has a place in the text.
            if !powers.is_empty() {
                space.check_product(&Buf::collect(
                    space.core,
                    powers.iter().map(|(base, exponent)| Ok((base, *exponent))),
                )?)?;
            }
        }
        Ok(Value::Product(variables, powers))
    }
}

/// The expression in these nodes. A text with as many variables as the ring gives them in their natural order, and
/// any other must use the default names.
pub(in crate::api) fn expand<'c>(
    ring: &Ring<'c>,
    program: &Program<'c, '_>,
    nodes: Range<usize>,
    generator: Option<usize>,
) -> Parsed<Sparse<'c>> {
    let (several, count) = (Several::new(ring.space()), ring.variables());
    let is_complete = program.variables.len() - usize::from(generator.is_some()) == count;
    let mut variables = Buf::new(ring.core());
    for (index, name) in program.variables.iter().enumerate() {
        let is_named =
            |variable: &usize| default_name(*variable, count, ring.generator_name().unwrap_or("")) == name.text;
        let unknown = fault!(Mismatch, "name all {} variables of the ring, or use only its default names");
        variables.push(match generator {
            Some(generator) if generator == index => None,
            _ if is_complete => Some(index - usize::from(generator.is_some_and(|generator| generator < index))),
            _ => Some(
                (0..count).find(is_named).ok_or_else(|| ring.core().fail(unknown, [count as u64, 0]).at(name.at))?,
            ),
        })?;
    }
    let expansion = Expansion { several: &several, variables: &variables };
    Ok(expansion.finish(program.evaluate(nodes, &expansion)?)?)
}
