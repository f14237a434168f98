//! From the factors of f(x, 0) to those of f(x, y), by linear algebra on logarithmic derivatives (Lecerf 2010). The vector of
//! zeros and ones of each true factor solves every equation, so images that no solution tells apart belong together.

use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::multivariate::hensel::{Plane, series};
use crate::ring::Dense;
use crate::sparse::vector;

/// Linear equations in reduced echelon form, with an unknown for each image.
struct Equations<'c, 'k> {
    field: Field<'c, 'k>,
    rows: Plane<'c>,
    pivots: Buf<'c, usize>,
}

impl<'c> Equations<'c, '_> {
    /// Each entry of these vectors, one for each image, gives an equation.
    fn add(&mut self, vectors: &[Dense]) -> Result<()> {
        let (field, count, len) = (self.field, vectors.len(), vectors[0].len);
        let mut all = Plane::zeros(field, count, len)?;
        for (at, vector) in vectors.iter().enumerate().filter(|_| len > 0) {
            field.kernel.copy_strided(all.cells.part_mut(at..count * len), count, vector.all(), 1);
        }
        for index in 0..len {
            if self.pivots.len() + 1 == count {
                break;
            }
            field.core.poll()?;
            let (mut row, weights) =
                (field.zeros(count)?, vector::gather(field, all.row(index), self.pivots.iter().copied())?);
            if weights.len > 0 {
                field.kernel.add_rows(field.core, row.all_mut(), self.rows.cells.all(), weights.all())?;
            }
            field.kernel.sub(row.all_mut(), all.row(index));
            let Some(pivot) = field.kernel.significant(row.all()).checked_sub(1) else { continue };
            let row = vector::scaled(field, row.all(), field.invert(row.at(pivot))?.all())?;
            for start in (0..self.rows.cells.len).step_by(count) {
                let multiple = vector::scaled(field, row.all(), self.rows.cells.at(start + pivot))?;
                field.kernel.sub(self.rows.cells.part_mut(start..start + count), multiple.all());
            }
            vector::append(field, &mut self.rows.cells, row.all())?;
            self.pivots.push(pivot)?;
        }
        Ok(())
    }

    /// The classes of images, by their first members, if each equation says only that two unknowns are equal. All ones is a
    /// solution, so an equation of two terms says that.
    fn classes(&self) -> Result<Option<Buf<'c, Buf<'c, usize>>>> {
        let (field, count) = (self.field, self.rows.width);
        let mut classes = Buf::collect(field.core, (0..count).map(|at| Buf::from_slice(field.core, &[at])))?;
        for index in 0..self.pivots.len() {
            let &[first, other] = &*vector::support(field, self.rows.row(index))? else { return Ok(None) };
            classes[other as usize].truncate(0);
            classes[first as usize].push(other as usize)?;
        }
        Buf::collect(field.core, classes.into_iter().filter(|class| !class.is_empty()).map(Ok)).map(Some)
    }
}

/// The rows of the leading coefficient times the sum of any roots of f, where that is a polynomial. The Newton polygon bounds
/// the degree of a root.
fn trace_rows(field: Field, f: &Plane, lead: &Dense) -> usize {
    let slopes = (lead.len..f.rows()).filter_map(|row| {
        let len = field.kernel.significant(f.row(row));
        (len > 0).then(|| (row - lead.degree()) / (f.width - len))
    });
    lead.len + slopes.max().unwrap_or(0)
}

/// For each series g, the rows of f g' / g that f lacks.
fn derivatives<'c>(field: Field<'c, '_>, f: &Plane, lifted: &[Plane<'c>], lead: &Dense) -> Result<Buf<'c, Dense<'c>>> {
    let (core, rows) = (field.core, lifted[0].rows());
    let mut later = Buf::collect(core, [field.copy(lead).map(|cells| Plane { width: 1, cells })])?;
    for g in lifted[1..].iter().rev() {
        later.push(later[later.len() - 1].mul(field, g, rows)?)?;
    }
    let mut earlier = Plane { width: 1, cells: field.one()? };
    let each = lifted.iter().zip(later.iter().rev()).map(|(g, later)| {
        let mut slope = Plane::zeros(field, g.width - 1, rows)?;
        for row in 0..rows {
            let cells = row * slope.width..(row + 1) * slope.width;
            field.kernel.copy(slope.cells.part_mut(cells.clone()), g.row(row).skip(1));
            field.kernel.mul_by_index(core, slope.cells.part_mut(cells))?;
        }
        let whole = earlier.mul(field, &slope, rows)?.mul(field, later, rows)?;
        earlier = earlier.mul(field, g, rows)?;
        field.vector(whole.cells.all().skip(f.rows() * whole.width), (rows - f.rows()) * whole.width)
    });
    Buf::collect(core, each)
}

fn product<'c>(field: Field<'c, '_>, lifted: &[Plane<'c>], class: &[usize], rows: usize) -> Result<Plane<'c>> {
    let (low, high) = class.split_at(class.len() / 2);
    if low.is_empty() {
        return lifted[high[0]].widened(field, lifted[high[0]].width, rows);
    }
    product(field, lifted, low, rows)?.mul(field, &product(field, lifted, high, rows)?, rows)
}

/// Multiplies together the monic, coprime images that belong to one factor of f, and returns those factors, or none of them
/// if there is just one. `is_likely` says that the images are probably right as they are. None if the point is unlucky.
pub(super) fn recombine<'c>(
    field: Field<'c, '_>,
    f: &Plane<'c>,
    images: &mut Buf<'c, Dense<'c>>,
    is_likely: bool,
) -> Result<Option<Buf<'c, Plane<'c>>>> {
    let (core, lead, count) = (field.core, f.lead(field)?, images.len());
    let mut equations = Equations { field, rows: Plane::zeros(field, count, 0)?, pivots: Buf::new(core) };
    let (traced, mut extra) = (trace_rows(field, f, &lead), 0);
    let mut rows = if is_likely { 0 } else { traced + count };
    if is_likely || 2 * rows > f.rows() {
        rows = rows.max(f.rows());
    }
    // With so many rows, the equations have no other solutions in any characteristic (Belabas and others 2009).
    while extra < 4 * f.width * f.rows() {
        let Some(lifted) = series::lift(field, f, images, rows)? else { return Ok(None) };
        let traces = lifted.iter().map(|g| {
            let mut top = field.zeros(rows - traced)?;
            field.add_product(top.all_mut(), g.column(field, g.width - 2)?.all(), lead.all(), traced).map(|()| top)
        });
        equations.add(&Buf::collect(core, traces)?)?;
        if extra > 0 {
            equations.add(&derivatives(field, f, &lifted, &lead)?)?;
        }
        if let Some(classes) = equations.classes()? {
            let joined = Buf::collect(core, classes.iter().map(|class| Ok(product(field, &lifted, class, 1)?.cells)))?;
            let series = match (classes.len(), rows < f.rows()) {
                (1, _) => Some(Buf::new(core)),
                (_, true) => series::lift(field, f, &joined, f.rows())?,
                _ => Some(Buf::collect(core, classes.iter().map(|class| product(field, &lifted, class, f.rows())))?),
            };
            let Some(series) = series else { return Ok(None) };
            let factors = series.try_map(|g| series::primitive(field, &g, &lead))?;
            if factors.is_empty() || factors.iter().map(|g| g.rows() - 1).sum::<usize>() == f.rows() - 1 {
                *images = joined;
                return Ok(Some(factors));
            }
        }
        if extra == 0 && has_content(field, f)? {
            return Ok(None);
        }
        extra = (4 * extra).max(2);
        rows = f.rows() + extra;
    }
    Ok(None)
}

fn has_content<'c>(field: Field<'c, '_>, f: &Plane<'c>) -> Result<bool> {
    let mut content = f.lead(field)?;
    for index in 0..f.width - 1 {
        if !content.is_constant() {
            content = field.gcd(&content, &f.column(field, index)?)?;
        }
    }
    Ok(!content.is_constant())
}
