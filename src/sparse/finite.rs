//! A finite ring as the coefficients of polynomials in several variables.

use super::{Columnar, HasDense, finite_sums, vector};
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::dense::Field;
use crate::error::Result;
use crate::modular::ByExtension;
use crate::ring::{Coefficients, Column, Dense, Kernel, Purpose, Reduce, Side, Sums};

/// Columns of the elements of a finite ring.
pub(crate) struct FiniteColumns<'k>(pub &'k dyn Kernel);

impl Coefficients for FiniteColumns<'_> {
    fn characteristic(&self) -> &[u64] {
        self.0.characteristic()
    }

    fn has_zero_divisors(&self) -> bool {
        !self.0.shape().is_field
    }

    fn fixed_bits(&self) -> Option<u64> {
        Some(self.0.shape().bits as u64)
    }

    fn naturals<'c>(&self, core: &'c Core, values: &[u64]) -> Result<Column<'c>> {
        let (width, mask) = (self.0.shape().digits, if self.characteristic() == [2] { 1 } else { u64::MAX });
        let mut digits = Buf::filled(core, values.len().saturating_mul(width), 0)?;
        digits.iter_mut().step_by(width).zip(values).for_each(|(digit, value)| *digit = value & mask);
        let mut out = self.dense(core).zeros(values.len())?;
        self.0.write(core, out.all_mut(), &digits).map(|()| out)
    }

    fn gather<'c>(&self, core: &'c Core, a: &Column, places: &[u32]) -> Result<Column<'c>> {
        vector::gather(self.dense(core), a.all(), places.iter().map(|&place| place as usize))
    }

    fn scatter<'c>(&self, core: &'c Core, a: &Column, places: &[u32], len: usize) -> Result<Column<'c>> {
        vector::scatter(self.dense(core), a.all(), places, len)
    }

    fn concat<'c>(&self, core: &'c Core, parts: &[&Column]) -> Result<Column<'c>> {
        let (mut out, mut end) = (self.dense(core).zeros(parts.iter().map(|part| part.len).sum())?, 0);
        for part in parts {
            end += part.len;
            self.0.copy(out.part_mut(end - part.len..end), part.all());
        }
        Ok(out)
    }

    fn append<'c>(&self, core: &'c Core, a: &mut Column<'c>, b: &Column, most: usize) -> Result<bool> {
        let (field, start) = (self.dense(core), a.len);
        a.words.reserve(field.words_for(most)?)?;
        field.resize(a, start + b.len)?;
        self.0.copy(a.part_mut(start..start + b.len), b.all());
        Ok(true)
    }

    fn support<'c>(&self, core: &'c Core, a: &Column) -> Result<Buf<'c, u32>> {
        vector::support(self.dense(core), a.all())
    }

    fn run_sums<'c>(&self, core: &'c Core, a: &Column, ends: &[u32]) -> Result<Column<'c>> {
        vector::run_sums(self.dense(core), a.all(), ends)
    }

    fn merge<'c>(
        &self,
        core: &'c Core,
        [a, b]: [&Column; 2],
        subtracts: bool,
        sides: &mut [Side],
    ) -> Result<Column<'c>> {
        let spread = |a: &Column, other: Side| {
            self.scatter(core, a, &vector::places_where(core, sides.iter().map(|&side| side != other))?, sides.len())
        };
        let (mut sum, b) = (spread(a, Side::Right)?, spread(b, Side::Left)?);
        if subtracts {
            self.0.sub(sum.all_mut(), b.all())
        } else {
            self.0.add(sum.all_mut(), b.all())
        }
        let support = self.support(core, &sum)?;
        if support.len() == sum.len {
            return Ok(sum);
        }
        sides.fill(Side::Neither);
        support.iter().for_each(|&place| sides[place as usize] = Side::Both);
        self.gather(core, &sum, &support)
    }

    fn negated<'c>(&self, core: &'c Core, a: Column<'c>) -> Result<Column<'c>> {
        self.dense(core).neg(&a)
    }

    fn scale<'c>(&self, core: &'c Core, a: &Column, c: &Column) -> Result<Column<'c>> {
        vector::scaled(self.dense(core), a.all(), c.at(0))
    }

    fn times<'c>(&self, core: &'c Core, a: Column<'c>, b: &Column) -> Result<Column<'c>> {
        if a.len == 0 { Ok(a) } else { vector::times(self.dense(core), a, b.all()) }
    }

    fn invert<'c>(&self, core: &'c Core, c: &Column) -> Result<(Column<'c>, Int<'c>)> {
        Ok((self.dense(core).invert(c.at(0))?, Int::ONE))
    }

    fn unit<'c>(&self, core: &'c Core, a: &Column) -> Result<Column<'c>> {
        self.dense(core).vector(a.all(), 1)
    }

    fn convolve<'c>(&self, core: &'c Core, a: &Column, b: &Column) -> Result<Column<'c>> {
        self.dense(core).mul(a, b)
    }

    fn power<'c>(&self, core: &'c Core, a: &Column, exponent: u64) -> Result<Column<'c>> {
        self.dense(core).pow(a, exponent)
    }

    fn with_sums<'c>(
        &self,
        core: &'c Core,
        factors: [&Column; 2],
        purpose: Purpose,
        work: &mut dyn FnMut(&mut dyn Sums<'c>) -> Result<()>,
    ) -> Result<()> {
        finite_sums::with_sums(self.dense(core), factors, purpose, work)
    }

    fn with_reduction<'c>(
        &self,
        core: &'c Core,
        inputs: &[&Column],
        work: &mut dyn FnMut(&mut dyn Reduce<'c>) -> Result<()>,
    ) -> Result<()> {
        work(&mut ByExtension::new(self.dense(core), inputs))
    }

    fn finite_degree(&self) -> Option<usize> {
        Some(self.0.shape().degree)
    }

    fn frobenius<'c>(&self, core: &'c Core, mut a: Column<'c>, undo: bool) -> Result<Column<'c>> {
        if undo {
            return self.0.pth_root(core, a.all_mut()).map(|()| a);
        }
        for at in (0..a.len).filter(|_| self.0.shape().degree > 1) {
            let power = self.dense(core).pow_low(a.at(at), self.characteristic(), 1)?;
            self.0.copy(a.part_mut(at..at + 1), power.all());
        }
        Ok(a)
    }
}

impl<'k> HasDense for FiniteColumns<'k> {
    type Dense<'c> = Field<'c, 'k>;

    fn dense<'c>(&self, core: &'c Core) -> Field<'c, 'k> {
        Field::new(core, self.0)
    }
}

impl<'c, 'k> Columnar<'c> for Field<'c, 'k> {
    type Columns = FiniteColumns<'k>;

    fn columns(&self) -> FiniteColumns<'k> {
        FiniteColumns(self.kernel)
    }

    fn to_column(&self, a: &Dense<'c>) -> Result<(Column<'c>, Int<'c>)> {
        Ok((a.copy(self.core)?, Int::ONE))
    }

    fn of_column(&self, column: Column<'c>, _: &Int) -> Result<Dense<'c>> {
        Ok(self.trimmed(column))
    }
}
