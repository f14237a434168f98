//! Univariate images of polynomials over a finite field.

use super::images::Known;
use crate::context::{Buf, Random};
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Span};
use crate::sparse::{Exponents, Space, Sparse, vector};

/// A finite field in which one attempt at an answer is made, and the chances that it may take.
pub(super) struct Trial<'a, 'c> {
    pub space: Space<'c, 'a>,
    pub field: Field<'c, 'a>,
    pub random: &'a mut Random,
    /// The attempts that have failed. Each allows the next more work.
    pub failures: u32,
    pub known: Option<Known<'a>>,
}

/// Solves a problem for univariate images of its inputs. The answer is a vector of a fixed length, or none at an
/// unlucky point. It may run on any thread, in the context of the field that it is given.
pub(super) type AtPoint<'a> = &'a (dyn for<'w> Fn(Field<'w, '_>, &[Dense<'w>]) -> Result<Option<Dense<'w>>> + Sync);

/// From this many coefficients read for a run of points, those are worth threads.
pub(super) const THREADED: usize = 1 << 17;

impl<'c> Trial<'_, 'c> {
    /// A vector of random elements, none of them zero.
    pub fn units(&mut self, len: usize) -> Result<Dense<'c>> {
        let (field, width) = (self.field, self.field.kernel.shape().digits);
        let (mut out, mut digits) = (field.zeros(len)?, Buf::filled(field.core, len * width, 0)?);
        digits.fill_with(|| self.random.word());
        field.kernel.write(field.core, out.all_mut(), &digits)?;
        for index in 0..len {
            if field.is_zero(out.at(index)) {
                field.kernel.copy(out.part_mut(index..index + 1), field.one()?.all());
            }
        }
        Ok(out)
    }

    /// Multiplies the value of each term by the power of `base` that a variable of this degree has in it.
    pub fn raise(&self, values: &mut Dense, a: &Sparse, variable: usize, degree: u64, base: Span) -> Result<()> {
        let field = self.field;
        // One table of powers for each digit of the exponents.
        let digit = (a.len().max(64).ilog2()).min(12);
        let (mut base, mut shift) = (field.vector(base, 1)?, 0);
        while shift < 64 && degree >> shift > 0 {
            field.core.poll()?;
            let table = field.powers(base.all(), (degree >> shift).min(1 << digit) as usize + 1)?;
            let digits = a.exponents(variable).map(|exponent| (exponent >> shift & ((1 << digit) - 1)) as usize);
            field.kernel.mul_each(field.core, values.all_mut(), vector::gather(field, table.all(), digits)?.all())?;
            (base, shift) = (field.vector(table.lead(), 1)?, shift + digit);
        }
        Ok(())
    }

    /// `values` times the value of each monomial at `point`, without one variable.
    pub fn at_point(&self, mut values: Dense<'c>, a: &Sparse, point: &Dense, without: usize) -> Result<Dense<'c>> {
        for (variable, &degree) in self.space.degrees(a)?.iter().enumerate().filter(|&(v, _)| v != without) {
            self.raise(&mut values, a, variable, degree, point.at(variable))?;
        }
        Ok(values)
    }

    pub fn ones(&self, len: usize) -> Result<Dense<'c>> {
        vector::gather(self.field, self.field.one()?.all(), (0..len).map(|_| 0))
    }

    /// Where the terms of each power of a variable end, once they are sorted from the highest power.
    pub fn runs(&self, a: &Sparse, variable: usize) -> Result<Buf<'c, u32>> {
        let degree = a.degree(variable);
        self.space.check_array(degree + 1)?;
        let mut ends = Buf::filled(self.field.core, degree as usize + 1, 0u32)?;
        a.exponents(variable).for_each(|exponent| ends[(degree - exponent) as usize] += 1);
        (1..ends.len()).for_each(|depth| ends[depth] += ends[depth - 1]);
        Ok(ends)
    }

    /// `a` with every variable but one at `point`.
    pub fn image(&self, a: &Sparse, variable: usize, point: &Dense) -> Result<Dense<'c>> {
        let mut values = self.at_point(self.field.copy(&a.column)?, a, point, variable)?;
        let ends = self.runs(a, variable)?;
        if variable > 0 {
            let mut next = Buf::from_slice(self.field.core, &ends)?;
            let mut places = Buf::filled(self.field.core, a.len(), 0)?;
            for (place, exponent) in places.iter_mut().zip(a.exponents(variable)) {
                let next = &mut next[ends.len() - 1 - exponent as usize];
                (*place, *next) = (*next - 1, *next - 1);
            }
            values = vector::scatter(self.field, values.all(), &places, a.len())?;
        }
        sum_runs(self.field, &values, &ends)
    }

    /// The images of all the inputs, or none if one of them loses degree there.
    pub fn images(&self, inputs: &[&Sparse], variable: usize, point: &Dense) -> Result<Option<Buf<'c, Dense<'c>>>> {
        let images = Buf::collect(self.field.core, inputs.iter().map(|a| self.image(a, variable, point)))?;
        Ok(keep_degrees(inputs, variable, &images).then_some(images))
    }

    /// A random point, and the images there in one variable. None if a few points have all lost a degree.
    pub fn some_images(
        &mut self,
        inputs: &[&Sparse],
        variable: usize,
    ) -> Result<Option<(Dense<'c>, Buf<'c, Dense<'c>>)>> {
        for _ in 0..4 {
            let point = self.units(self.space.vars)?;
            if let Some(images) = self.images(inputs, variable, &point)? {
                return Ok(Some((point, images)));
            }
        }
        Ok(None)
    }

    /// The greatest degree of each variable among the inputs.
    pub fn degrees(&self, inputs: &[&Sparse]) -> Result<Exponents<'c>> {
        joint_degrees(self.space, inputs)
    }
}

/// The polynomial whose coefficients, from the highest, are the sums of these runs of values.
pub(super) fn sum_runs<'c>(field: Field<'c, '_>, values: &Dense, ends: &[u32]) -> Result<Dense<'c>> {
    let sums = vector::run_sums(field, values.all(), ends)?;
    Ok(field.trimmed(field.reversed(sums.all(), sums.len)?))
}

pub(super) fn keep_degrees(inputs: &[&Sparse], variable: usize, images: &[Dense]) -> bool {
    inputs.iter().zip(images).all(|(a, image)| image.len as u64 == a.degree(variable) + 1)
}

/// The greatest degree of each variable among the inputs.
pub(super) fn joint_degrees<'c>(space: Space<'c, '_>, inputs: &[&Sparse]) -> Result<Exponents<'c>> {
    let mut most = space.origin()?;
    for a in inputs {
        most.iter_mut().zip(space.degrees(a)?.iter()).for_each(|(most, &degree)| *most = degree.max(*most));
    }
    Ok(most)
}
