//! Dense polynomials, and power series in y, whose coefficients are polynomials in x.

use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Span};

/// From this many rows, a shift by composition beats one by additions.
const COMPOSED: usize = 1024;

/// A row of `width` coefficients for each power of y, from the lowest.
pub(crate) struct Plane<'c> {
    pub width: usize,
    pub cells: Dense<'c>,
}

impl<'c> Plane<'c> {
    pub fn zeros(field: Field<'c, '_>, width: usize, rows: usize) -> Result<Self> {
        Ok(Self { width, cells: field.zeros(width * rows)? })
    }

    pub fn rows(&self) -> usize {
        self.cells.len / self.width
    }

    /// Empty past the end.
    pub fn row(&self, index: usize) -> Span<'_> {
        self.cells.part(index * self.width..(index + 1) * self.width)
    }

    /// The coefficient of a power of x, as a polynomial in y.
    pub fn column(&self, field: Field<'c, '_>, index: usize) -> Result<Dense<'c>> {
        let mut column = field.zeros(self.rows())?;
        field.kernel.copy_strided(column.all_mut(), 1, self.cells.all().skip(index), self.width);
        Ok(field.trimmed(column))
    }

    /// The leading coefficient in x.
    pub fn lead(&self, field: Field<'c, '_>) -> Result<Dense<'c>> {
        self.column(field, self.width - 1)
    }

    /// Drops the rows of zeros on top.
    pub fn trimmed(mut self, field: Field) -> Result<Self> {
        let len = field.kernel.significant(self.cells.all()).next_multiple_of(self.width);
        field.resize(&mut self.cells, len).map(|()| self)
    }

    /// The first rows, each padded to this width.
    pub fn widened(&self, field: Field<'c, '_>, width: usize, rows: usize) -> Result<Self> {
        let mut wide = Self::zeros(field, width, rows)?;
        for row in 0..rows.min(self.rows()) {
            field.kernel.copy(wide.cells.part_mut(row * width..row * width + self.width), self.row(row));
        }
        Ok(wide)
    }

    /// The first rows of the product.
    pub fn mul(&self, field: Field<'c, '_>, other: &Self, rows: usize) -> Result<Self> {
        let width = self.width + other.width - 1;
        let [a, b] = [self, other].map(|own| own.widened(field, width, rows.min(own.rows())));
        let mut product = Self::zeros(field, width, rows)?;
        field.add_product(product.cells.all_mut(), a?.cells.all(), b?.cells.all(), 0).map(|()| product)
    }

    /// The product with a polynomial in y, to as many rows.
    pub fn times(&self, field: Field<'c, '_>, factor: &Dense) -> Result<Self> {
        if factor.len > 64 {
            return self.mul(field, &Self { width: 1, cells: field.copy(factor)? }, self.rows());
        }
        let (mut product, len) = (Self::zeros(field, self.width, self.rows())?, self.cells.len);
        for (power, start) in (0..len).step_by(self.width).take(factor.len).enumerate() {
            let out = product.cells.part_mut(start..len);
            field.kernel.add_scaled(field.core, out, self.cells.part(0..len - start), factor.at(power))?;
        }
        Ok(product)
    }

    /// The first rows, with y + 1 in place of y, or else y - 1.
    pub fn shifted(mut self, field: Field<'c, '_>, is_up: bool, rows: usize) -> Result<Self> {
        let (width, len) = (self.width, self.cells.len);
        if self.rows() >= COMPOSED {
            let mut inner = field.monomial(1)?;
            field.add_signed(inner.part_mut(0..1), field.one()?.all(), !is_up);
            for index in 0..width {
                let column = field.vector(field.compose(&self.column(field, index)?, &inner)?.all(), self.rows())?;
                field.kernel.copy_strided(self.cells.part_mut(index..len), width, column.all(), 1);
            }
        } else {
            let mut above = field.zeros(len)?;
            for start in (0..len.saturating_sub(width)).step_by(width).rev() {
                field.core.poll()?;
                let count = (len - width - start).min(rows * width);
                field.kernel.copy(above.part_mut(0..count), self.cells.part(start + width..start + width + count));
                field.add_signed(self.cells.part_mut(start..start + count), above.part(0..count), !is_up);
            }
        }
        field.resize(&mut self.cells, rows * width).map(|()| self)
    }
}
