//! The algebra that expands text in several variables.
//!
//! A product keeps its factors apart until something needs the whole, so that its size is checked before any work.
//! A sum keeps its terms apart likewise, in Horner's form too, and adds up those of like size.

use core::ops::Range;

use super::Notation;
use crate::context::Buf;
use crate::error::Result;
use crate::multivariate::Several;
use crate::ring::PolyRing;
use crate::sparse::{Columnar, Space, Sparse};
use crate::text::{Algebra, Number, Parsed, Syntax, limits};

/// The terms of a sum that are added up at one time.
const BATCH: usize = 64;

struct SparseExpansion<'a, 'c> {
    space: Space<'c, 'a>,
    constant: &'a dyn Fn(Constant) -> Result<Sparse<'c>>,
    /// The variable of each name in the text, or none for the generator.
    places: &'a [Option<usize>],
}

enum Constant<'t> {
    Number(Number<'t>),
    Generator,
    Imaginary,
}

/// Variables and their exponents.
type VariablePowers<'c> = Buf<'c, (usize, u64)>;

enum Piece<'c> {
    /// A monomial, and powers of polynomials.
    Product(VariablePowers<'c>, Buf<'c, (Sparse<'c>, u64)>),
    SparseSum(SparseSum<'c>),
}

struct SparseSum<'c> {
    /// Sums of falling size, and then the latest terms. Each is still to be multiplied by `factors` from this place on.
    parts: Buf<'c, (Sparse<'c>, usize)>,
    /// How many are such terms.
    latest: usize,
    factors: VariablePowers<'c>,
    is_negated: bool,
}

impl<'c> SparseExpansion<'_, 'c> {
    fn of(&self, poly: Sparse<'c>) -> Result<Piece<'c>> {
        Ok(Piece::Product(Buf::new(self.space.core), Buf::collect(self.space.core, [Ok((poly, 1))])?))
    }

    /// Takes the last parts out of a sum, and adds them up.
    fn total(&self, sum: &mut SparseSum<'c>, count: usize) -> Result<Sparse<'c>> {
        let (space, mut end) = (self.space, sum.factors.len());
        let (mut parts, mut exponents) = (Buf::with_capacity(space.core, count)?, space.origin()?);
        while let Some((part, start)) = (parts.len() < count).then(|| sum.parts.pop()).flatten() {
            raise(&mut exponents, &sum.factors[start..core::mem::replace(&mut end, start)]);
            parts.push(space.shifted(part, &exponents)?)?;
        }
        space.sum(&Buf::collect(space.core, parts.iter().rev().map(Ok))?)
    }

    fn finish(&self, value: Piece<'c>) -> Result<Sparse<'c>> {
        let space = self.space;
        let (variables, mut powers) = match value {
            Piece::SparseSum(mut sum) => {
                let count = sum.parts.len();
                let total = self.total(&mut sum, count)?;
                return if sum.is_negated { space.negated(total) } else { Ok(total) };
            }
            Piece::Product(variables, powers) => (variables, powers),
        };
        let product = match &mut *powers {
            [] => space.one()?,
            [(only, 1)] => core::mem::replace(only, space.zero()),
            all => {
                space.product(&Buf::collect(space.core, all.iter().map(|(base, exponent)| Ok((base, *exponent))))?)?
            }
        };
        let mut exponents = space.origin()?;
        raise(&mut exponents, &variables);
        space.shifted(product, &exponents)
    }

    fn factors(&self, value: Piece<'c>) -> Result<(VariablePowers<'c>, Buf<'c, (Sparse<'c>, u64)>)> {
        match value {
            Piece::Product(variables, powers) => Ok((variables, powers)),
            sum => self.factors(self.of(self.finish(sum)?)?),
        }
    }
}

fn raise(exponents: &mut [u64], by: &[(usize, u64)]) {
    by.iter().for_each(|&(variable, more)| exponents[variable] = exponents[variable].saturating_add(more));
}

impl<'c> Algebra for SparseExpansion<'_, 'c> {
    type Value = Piece<'c>;

    fn number(&self, number: Number) -> Result<Piece<'c>> {
        limits::check_size(self.space.core, 0, 1, number.bits())?;
        self.of((self.constant)(Constant::Number(number))?)
    }

    fn variable(&self, index: usize) -> Result<Piece<'c>> {
        let core = self.space.core;
        match self.places[index] {
            Some(variable) => Ok(Piece::Product(Buf::from_slice(core, &[(variable, 1)])?, Buf::new(core))),
            None => self.of((self.constant)(Constant::Generator)?),
        }
    }

    fn imaginary(&self) -> Result<Piece<'c>> {
        self.of((self.constant)(Constant::Imaginary)?)
    }

    fn negate(&self, a: Piece<'c>) -> Result<Piece<'c>> {
        if let Piece::SparseSum(sum) = a {
            return Ok(Piece::SparseSum(SparseSum { is_negated: !sum.is_negated, ..sum }));
        }
        let (space, (variables, mut powers)) = (self.space, self.factors(a)?);
        let first = if matches!(powers.last(), Some((_, 1))) { powers.pop() } else { None };
        powers.push((space.negated(first.map_or_else(|| space.one(), |(poly, _)| Ok(poly))?)?, 1))?;
        Ok(Piece::Product(variables, powers))
    }

    fn add(&self, a: Piece<'c>, b: Piece<'c>) -> Result<Piece<'c>> {
        let size =
            |value: &Piece| if let Piece::SparseSum(sum) = value { sum.parts[0].0.len() + sum.parts.len() } else { 0 };
        let (core, (a, b)) = (self.space.core, if size(&a) > size(&b) { (a, b) } else { (b, a) });
        let mut sum = match a {
            Piece::SparseSum(sum) => sum,
            a => SparseSum {
                parts: Buf::collect(core, [Ok((self.finish(a)?, 0))])?,
                latest: 1,
                factors: Buf::new(core),
                is_negated: false,
            },
        };
        sum.parts.push((self.finish(if sum.is_negated { self.negate(b)? } else { b })?, sum.factors.len()))?;
        sum.latest += 1;
        let mut count = if sum.latest == BATCH { core::mem::take(&mut sum.latest) } else { 0 };
        while count > 0 {
            let total = self.total(&mut sum, count)?;
            count = if sum.parts.last().is_some_and(|(before, _)| before.len() < 2 * total.len()) { 2 } else { 0 };
            sum.parts.push((total, sum.factors.len()))?;
        }
        Ok(Piece::SparseSum(sum))
    }

    fn multiply(&self, a: Piece<'c>, b: Piece<'c>) -> Result<Piece<'c>> {
        let (a, b) = match (a, b) {
            (Piece::SparseSum(mut sum), Piece::Product(monomial, powers))
            | (Piece::Product(monomial, powers), Piece::SparseSum(mut sum))
                if powers.is_empty() =>
            {
                return sum.factors.extend_from_slice(&monomial).map(|()| Piece::SparseSum(sum));
            }
            other => other,
        };
        let (a, b) = (self.factors(a)?, self.factors(b)?);
        let ((mut variables, mut powers), more) =
            if a.0.len() + a.1.len() >= b.0.len() + b.1.len() { (a, b) } else { (b, a) };
        variables.extend_from_slice(&more.0)?;
        more.1.into_iter().try_for_each(|power| powers.push(power))?;
        Ok(Piece::Product(variables, powers))
    }

    fn divide(&self, a: Piece<'c>, b: Piece<'c>) -> Result<Piece<'c>> {
        self.multiply(a, self.of(Several::new(self.space).div_constant(&self.space.one()?, &self.finish(b)?)?)?)
    }

    fn power(&self, a: Piece<'c>, exponent: u64) -> Result<Piece<'c>> {
        let (space, (mut variables, mut powers)) = (self.space, self.factors(a)?);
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
        Ok(Piece::Product(variables, powers))
    }
}

/// The expression in these nodes, in `vars` variables. `places` has the one for each name, or none for the generator.
pub(crate) fn expand_sparse<'c, D: Notation<'c> + Columnar<'c>>(
    dense: &D,
    vars: usize,
    program: &Syntax,
    nodes: Range<usize>,
    places: &[Option<usize>],
) -> Parsed<Sparse<'c>> {
    let space = Space { core: dense.core(), ring: &dense.columns(), vars };
    let constant = |constant: Constant| {
        let (column, denominator) = dense.to_column(&match constant {
            Constant::Number(number) => dense.literal(number),
            Constant::Generator => dense.generator(),
            Constant::Imaginary => dense.imaginary(),
        }?)?;
        space.over(space.constant(column)?, &denominator)
    };
    let expansion = SparseExpansion { space, constant: &constant, places };
    Ok(expansion.finish(program.evaluate(nodes, &expansion)?)?)
}
