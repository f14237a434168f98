//! Lifting coprime factors of f(x, 0) to power series in y, one power at a time.

use super::Plane;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::modular::Tree;
use crate::ring::{Dense, Span};
use crate::sparse::vector;

/// One product of the tree. Its factors are kept at its own width, so that a row times many rows is one univariate product.
struct Link<'c> {
    /// Each with its count of rows up to the last that is not zero.
    factors: [(Plane<'c>, usize); 2],
    /// The products of all the rows so far.
    sum: Plane<'c>,
}

impl Link<'_> {
    /// Takes in a row of one factor.
    fn push(&mut self, field: Field, side: usize, index: usize, row: Span) -> Result<()> {
        let (row, start) = (row.part(0..field.kernel.significant(row)), index * self.sum.width);
        if row.len == 0 {
            return Ok(());
        }
        let (own, rows) = &mut self.factors[side];
        field.kernel.copy(own.cells.part_mut(start..start + row.len), row);
        *rows = index + 1;
        let ((other, rows), end) = (&self.factors[1 - side], self.sum.cells.len);
        let out = self.sum.cells.part_mut(start..end.min(start + rows * other.width));
        field.add_product(out, row, other.cells.part(0..rows * other.width), 0)
    }
}

/// The monic series whose product, with the leading coefficient of f, is f up to y^`rows`, and whose first rows are these
/// monic images. Those multiply to the first row of f, up to a constant. None if they are not coprime.
pub(crate) fn lift<'c>(
    field: Field<'c, '_>,
    f: &Plane,
    images: &[Dense],
    rows: usize,
) -> Result<Option<Buf<'c, Plane<'c>>>> {
    let (core, degree, whole) = (field.core, f.width - 1, field.poly(f.row(0))?);
    // An error e changes g by e s modulo g, which is g times the fractional part of e s / g.
    let mut fractions = Buf::with_capacity(core, images.len())?;
    for g in images {
        let bezout = field.extended_gcd(&field.remainder(&field.quotient(&whole, g)?, g)?, g)?;
        if !bezout.remainder.is_constant() {
            return Ok(None);
        }
        fractions.push(field.quotient(&field.shifted(bezout.s.all(), degree + g.degree())?, g)?)?;
    }
    // The leading coefficient is the last leaf. Every node has a place for its current row.
    let (leaves, tree) = (images.len() + 1, Tree::new(core, images.iter().map(Dense::degree).chain([0]))?);
    let mut current = Buf::collect(core, images.iter().map(|g| field.copy(g)).chain([field.zeros(1)]))?;
    let (mut series, mut links) =
        (Buf::collect(core, images.iter().map(|g| Plane::zeros(field, g.len, rows)))?, Buf::new(core));
    for &[a, b] in tree.pairs.iter() {
        let width = current[a].len + current[b].len - 1;
        let zeros = || Plane::zeros(field, width, rows);
        links.push(Link { factors: [(zeros()?, 0), (zeros()?, 0)], sum: zeros()? })?;
        current.push(field.zeros(width)?)?;
    }
    let (mut window, mut first) = (field.zeros(degree)?, Buf::<Dense>::new(core));
    for row in 0..rows {
        core.poll()?;
        field.kernel.clear(current[leaves - 1].all_mut());
        if row < f.rows() {
            field.kernel.copy(current[leaves - 1].all_mut(), f.row(row).skip(degree));
        }
        if row > 0 {
            // What the products would be if no factor gained a term.
            for (at, (link, pair)) in links.iter().zip(tree.pairs.iter()).enumerate() {
                let (below, [node, ..]) = current.split_at_mut(leaves + at) else { continue };
                field.kernel.copy(node.all_mut(), link.sum.row(row));
                for side in (0..2).filter(|&side| pair[side] >= images.len()) {
                    field.add_product(node.all_mut(), below[pair[side]].all(), first[pair[1 - side]].all(), 0)?;
                }
            }
            let (below, [excess]) = current.split_at_mut(leaves + links.len() - 1) else { continue };
            field.kernel.sub(excess.part_mut(0..f.row(row).len), f.row(row));
            for ((change, g), fraction) in below.iter_mut().zip(images).zip(fractions.iter()) {
                let own = g.degree();
                field.kernel.clear(window.part_mut(0..own));
                field.add_product(window.part_mut(0..own), excess.part(0..degree), fraction.all(), degree)?;
                field.kernel.clear(change.all_mut());
                field.add_product(change.part_mut(0..own), window.part(0..own), g.all(), own)?;
            }
        }
        for (series, change) in series.iter_mut().zip(current.iter_mut()) {
            let cells = row * series.width..(row + 1) * series.width;
            field.add_signed(series.cells.part_mut(cells), change.all(), row > 0);
            field.kernel.copy(change.all_mut(), series.row(row));
        }
        for (at, (link, pair)) in links.iter_mut().zip(tree.pairs.iter()).enumerate().filter(|_| row + 1 < rows) {
            (0..2).try_for_each(|side| link.push(field, side, row, current[pair[side]].all()))?;
            field.kernel.copy(current[leaves + at].all_mut(), link.sum.row(row));
        }
        if row == 0 {
            first = Buf::collect(core, current.iter().map(|node| field.copy(node)))?;
        }
    }
    Ok(Some(series))
}

/// The least multiple of a monic series g that is no longer a polynomial than `lead` g is, with the first row of g. If
/// `lead` g is a polynomial within the rows of g, that is its primitive part. `lead` starts with a unit.
pub(crate) fn primitive<'c>(field: Field<'c, '_>, g: &Plane<'c>, lead: &Dense) -> Result<Plane<'c>> {
    let (mut content, mut own) = (field.copy(lead)?, field.one()?);
    // The content falls each time, since it does not divide a column that reaches the top rows.
    loop {
        let multiple = g.times(field, &own)?;
        let top = multiple.cells.all().skip((g.rows() - content.degree()) * g.width);
        let Some(last) = field.kernel.significant(top).checked_sub(1) else { return multiple.trimmed(field) };
        let column = field.mul_low(g.column(field, last % g.width)?.all(), lead.all(), g.rows())?;
        content = field.gcd(&content, &column)?;
        own = field.quotient(lead, &content)?;
        own = vector::scaled(field, own.all(), field.invert(own.at(0))?.all())?;
    }
}
