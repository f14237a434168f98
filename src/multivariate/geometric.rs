//! Values at the points 1, q, q^2 and so on, and interpolation from them, each by a product or two (Bostan and
//! Schost 2005). Many short vectors go through a matrix instead.

use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Span, SpanMut};
use crate::sparse::vector;

/// Up to this many coefficients, a matrix beats a product.
const MATRIX: usize = 96;

/// The first `count` powers of an element, which are distinct.
pub(super) struct Progression<'c, 'k> {
    field: Field<'c, 'k>,
    pub count: usize,
    points: Dense<'c>,
    /// q^(i (i - 1) / 2) and its inverse, for i j = C(i + j, 2) - C(i, 2) - C(j, 2).
    chirps: [Dense<'c>; 2],
    /// A row of values for each of the first powers of the variable.
    powers: Dense<'c>,
    /// The product of y - point, and the inverse of its slope at each point.
    master: Dense<'c>,
    weights: Dense<'c>,
    /// Lagrange's polynomials, one after another, if they are used often.
    basis: Option<Dense<'c>>,
}

/// The first `len` of q^(i (i - 1) / 2), where the term k + i is those of k and i times q^(k i).
fn chirp<'c>(field: Field<'c, '_>, q: &Dense, len: usize) -> Result<Dense<'c>> {
    let (mut out, mut power, mut middle) = (field.one()?, field.copy(q)?, field.one()?);
    while out.len < len {
        let count = out.len.min(len - out.len);
        let crossed = vector::times(field, field.powers(power.all(), count)?, out.part(0..count))?;
        vector::append(field, &mut out, vector::scaled(field, crossed.all(), middle.all())?.all())?;
        let square = field.pow(&power, count as u64)?;
        (middle, power) = (field.mul(&field.mul(&middle, &middle)?, &square)?, field.mul(&power, &power)?);
    }
    Ok(out)
}

impl<'c, 'k> Progression<'c, 'k> {
    /// For polynomials of up to `len` coefficients, and about `uses` interpolations. None if the powers of q, which is
    /// not zero, repeat too soon.
    pub fn new(field: Field<'c, 'k>, q: &Dense, count: usize, len: usize, uses: usize) -> Result<Option<Self>> {
        let (points, most) = (field.powers(q.all(), count)?, count.max(len));
        let chirps = [chirp(field, q, count + most)?, chirp(field, &field.invert(q.all())?, most)?];
        let (mut powers, mut row) = (field.zero(), field.powers(field.one()?.all(), count)?);
        for _ in 0..if len <= MATRIX { len } else { 0 } {
            vector::append(field, &mut powers, row.all())?;
            row = vector::times(field, row, points.all())?;
        }
        let master = vector::with_roots(field, points.all())?;
        let mut this = Self { field, count, points, chirps, powers, master, weights: field.zero(), basis: None };
        let slopes = this.by_product(field.derivative(&this.master)?.all())?;
        let Some(weights) = vector::inverses(field, slopes.all())? else { return Ok(None) };
        this.weights = weights;
        if count <= MATRIX && uses > 2 * count {
            let mut basis = field.zeros(count * count)?;
            for at in 0..count {
                let unit = field.vector(field.monomial(at)?.all(), count)?;
                this.interpolate(basis.part_mut(at * count..(at + 1) * count), unit.all())?;
            }
            this.basis = Some(basis);
        }
        Ok(Some(this))
    }

    fn by_product(&self, f: Span) -> Result<Dense<'c>> {
        let (field, [chirp, inverse]) = (self.field, &self.chirps);
        let mut values = field.zeros(self.count)?;
        if f.len > 0 {
            let weighted = vector::times(field, field.vector(f, f.len)?, inverse.part(0..f.len))?;
            let (reversed, chirp) = (field.reversed(weighted.all(), f.len)?, chirp.part(0..f.len + self.count - 1));
            field.add_product(values.all_mut(), reversed.all(), chirp, f.len - 1)?;
        }
        vector::times(field, values, inverse.part(0..self.count))
    }

    /// Adds the values of f to `out`.
    pub fn evaluate(&self, out: SpanMut, f: Span) -> Result<()> {
        let (Field { core, kernel, .. }, f) = (self.field, f.part(0..self.field.kernel.significant(f)));
        if f.len * self.count <= self.powers.len {
            return kernel.add_rows(core, out, self.powers.all(), f);
        }
        self.by_product(f).map(|values| kernel.add(out, values.all()))
    }

    /// Adds the polynomial with these values to `out`. It is the master times the sum of weight value / (y - point),
    /// whose series in 1 / y has the values of those numerators, read as a polynomial.
    pub fn interpolate(&self, out: SpanMut, values: Span) -> Result<()> {
        let field = self.field;
        if let Some(basis) = &self.basis {
            return field.kernel.add_rows(field.core, out, basis.all(), values);
        }
        let series = self.by_product(vector::times(field, field.copy(&self.weights)?, values)?.all())?;
        field.add_product(out, field.reversed(series.all(), self.count)?.all(), self.master.all(), self.count)
    }

    /// Each array with a point for its outermost variable, of which it has so many coefficients.
    pub fn at_point(&self, index: usize, arrays: &[Dense], len: usize) -> Result<Buf<'c, Dense<'c>>> {
        let (field, powers) = (self.field, self.field.powers(self.points.at(index), len)?);
        let image = |array: &Dense| {
            let mut image = field.zeros(array.len / len)?;
            if array.len > 0 {
                field.kernel.add_rows(field.core, image.all_mut(), array.all(), powers.all())?;
            }
            Ok(image)
        };
        Buf::collect(field.core, arrays.iter().map(image))
    }

    /// Evaluates or interpolates along the innermost variable of an array, which then becomes the outermost.
    pub fn along(&self, array: &Dense, len: usize, map: fn(&Self, SpanMut, Span) -> Result<()>) -> Result<Dense<'c>> {
        let (field, runs) = (self.field, array.len / len);
        if runs == 1 {
            let mut out = field.zeros(self.count)?;
            return map(self, out.all_mut(), array.all()).map(|()| out);
        }
        let (mut out, mut run) = (field.zeros(runs * self.count)?, field.zeros(self.count)?);
        for at in (0..runs).filter(|&at| !field.is_zero(array.part(at * len..(at + 1) * len))) {
            field.core.poll()?;
            field.kernel.clear(run.all_mut());
            map(self, run.all_mut(), array.part(at * len..(at + 1) * len))?;
            field.kernel.copy_strided(out.part_mut(at..usize::MAX), runs, run.all(), 1);
        }
        Ok(out)
    }
}
