//! Lifting coprime univariate factors to several variables: the EZ algorithm of Moses and Yun (1973). It serves complete
//! factoring, EZGCD, and algorithms (d) and (e) of Yun (1976).
//!
//! The variables are scaled so that the point is all ones, and return one at a time. Each step lifts images in two
//! variables and interpolates them on the monomials so far (Chen and Monagan 2020), so sparse input never becomes dense.
//! An image is made primitive and scaled by the step before, so leading coefficients need no factoring. The largest factor
//! is not carried.

mod plane;
pub(super) mod series;

use super::evaluate::{AtPoint, Trial};
use super::recurrences::{Recurrence, Recurrences};
use super::walk::Walk;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::Dense;
use crate::sparse::{Space, Sparse, largest, vector};
pub(super) use plane::Plane;

/// The highest degree that is expanded round a point.
const LARGEST_DEGREE: u64 = 1 << 14;

pub(super) fn check_degrees(space: Space, a: &Sparse) -> Result<()> {
    if largest(&space.degrees(a)?) > LARGEST_DEGREE {
        let limit = fault!(Limit, "a degree is past the limit of {} for Hensel lifting");
        return Err(space.core.fail(limit, [LARGEST_DEGREE, 0]));
    }
    Ok(())
}

/// The terms of a polynomial, sorted by their cell in the plane of variable 0 and another, from the last cell.
struct Cells<'c> {
    width: usize,
    order: Buf<'c, u32>,
    ends: Buf<'c, u32>,
}

impl<'c> Cells<'c> {
    fn sorted(&self, field: Field<'c, '_>, values: &Dense) -> Result<Dense<'c>> {
        vector::gather(field, values.all(), self.order.iter().map(|&term| term as usize))
    }
}

/// The factors in the plane of one variable and variable 0, with 1 for the others, as polynomials in that variable less 1.
pub(super) struct Axis<'c> {
    pub variable: usize,
    /// The degree of the leading coefficient of the whole.
    pub lead: usize,
    pub factors: Buf<'c, Plane<'c>>,
}

/// What one step needs to know of a factor.
#[derive(Clone, Copy)]
struct Shape {
    width: usize,
    rows: usize,
}

/// The rows of the factors of `images[0]` that are the other images at y = 1, side by side.
fn lift_image<'c>(
    field: Field<'c, '_>,
    images: &[Dense],
    width: usize,
    shapes: &[Shape],
    rows: usize,
) -> Result<Option<Dense<'c>>> {
    let cells = field.vector(images[0].all(), images[0].len.next_multiple_of(width))?;
    let f = Plane { width, cells }.shifted(field, true, rows)?;
    let (mut monic, mut rest) =
        (Buf::collect(field.core, images[1..].iter().map(|g| field.monic(g)))?, field.poly(f.row(0))?);
    if rest.len < width {
        return Ok(None);
    }
    for g in monic.iter() {
        let (quotient, remainder) = field.divide(&rest, g)?;
        if !remainder.is_zero() {
            return Ok(None);
        }
        rest = quotient;
    }
    monic.push(field.monic(&rest)?)?;
    let (Some(lifted), lead) = (series::lift(field, &f, &monic, rows)?, f.lead(field)?) else { return Ok(None) };
    let (across, mut start) = (shapes.iter().map(|shape| shape.width).sum(), 0);
    let mut all = Plane::zeros(field, across, shapes.iter().map(|shape| shape.rows).max().unwrap_or(0))?;
    for ((g, image), shape) in lifted.iter().zip(&images[1..]).zip(shapes) {
        let g = series::primitive(field, g, &lead)?;
        if g.rows() > shape.rows {
            return Ok(None);
        }
        for (row, at) in (start..).step_by(across).take(g.rows()).enumerate() {
            field.kernel.add_scaled(field.core, all.cells.part_mut(at..at + g.width), g.row(row), image.lead())?;
        }
        start += shape.width;
    }
    let rows = all.rows();
    Ok(Some(all.shifted(field, false, rows)?.cells))
}

impl<'c> Trial<'_, 'c> {
    /// `a` with each variable but the first multiplied by its coordinate.
    pub fn scaled(&self, a: &Sparse, point: &Dense) -> Result<Sparse<'c>> {
        self.space.with_column(a, self.at_point(self.field.copy(&a.column)?, a, point, 0)?)
    }

    fn cells(&self, a: &Sparse, variable: usize) -> Result<Cells<'c>> {
        let (core, width, degree) = (self.field.core, a.degree(0) + 1, a.degree(variable));
        self.space.check_array(width * (degree + 1))?;
        let cells =
            Buf::collect(core, a.exponents(variable).zip(a.exponents(0)).map(|(y, x)| Ok((y * width + x) as u32)))?;
        let last = cells.iter().copied().max().unwrap_or(0);
        let (mut ends, mut order) = (Buf::filled(core, last as usize + 1, 0u32)?, Buf::filled(core, a.len(), 0)?);
        cells.iter().filter(|&&cell| cell > 0).for_each(|&cell| ends[(last - cell) as usize + 1] += 1);
        (1..ends.len()).for_each(|at| ends[at] += ends[at - 1]);
        for (term, &cell) in cells.iter().enumerate() {
            let next = &mut ends[(last - cell) as usize];
            (order[*next as usize], *next) = (term as u32, *next + 1);
        }
        Ok(Cells { width: width as usize, order, ends })
    }

    /// `a` with 1 for all variables but this and the first, in powers of this one less 1. None if it loses a degree, or its
    /// first row does.
    pub fn plane(&self, a: &Sparse, variable: usize) -> Result<Option<Plane<'c>>> {
        let (field, cells) = (self.field, self.cells(a, variable)?);
        let (sums, width) = (vector::run_sums(field, cells.sorted(field, &a.column)?.all(), &cells.ends)?, cells.width);
        let rows = sums.len.div_ceil(width);
        let plane = Plane { width, cells: field.vector(field.reversed(sums.all(), sums.len)?.all(), rows * width)? };
        let plane = plane.shifted(field, true, rows)?;
        Ok((!field.is_zero(plane.row(rows - 1)) && !field.is_zero(plane.cells.at(width - 1))).then_some(plane))
    }

    /// `a` with 1 for a variable after which none occurs. Terms that cancel stay, as zeros.
    fn without_last(&self, a: &Sparse, variable: usize) -> Result<Sparse<'c>> {
        let (core, (word, shift)) = (self.field.core, a.layout.place(variable));
        let (mut keys, mut ends) = (Buf::from_slice(core, &a.keys)?, Buf::with_capacity(core, a.len())?);
        let (words, mut kept) = (a.layout.words, 0);
        for term in 0..a.len() {
            keys[term * words + word] &= !(a.layout.mask() << shift);
            if kept == 0 || (0..words).any(|at| keys[term * words + at] != keys[(kept - 1) * words + at]) {
                (0..words).for_each(|at| keys[kept * words + at] = keys[term * words + at]);
                kept += 1;
                ends.push(0)?;
            }
            ends[kept - 1] = term as u32 + 1;
        }
        keys.truncate(kept * words);
        Ok(Sparse::new(a.layout, keys, vector::run_sums(self.field, a.column.all(), &ends)?))
    }

    /// The terms of `a`, each with every power of a later variable. `cell` gives where the coefficient for a term and a
    /// power stands.
    fn spread(
        &self,
        a: &Sparse,
        variable: usize,
        rows: usize,
        values: &Dense,
        cell: impl Fn(usize, usize) -> usize,
    ) -> Result<Sparse<'c>> {
        let ((word, shift), words) = (a.layout.place(variable), a.layout.words);
        self.space.check_array((a.len() as u64).saturating_mul(rows as u64))?;
        let (mut keys, mut cells) = (Buf::new(self.field.core), Buf::new(self.field.core));
        for (term, power) in (0..a.len()).flat_map(|term| (0..rows).rev().map(move |power| (term, power))) {
            if !vector::is_zero_at(self.field, values, cell(term, power)) {
                keys.extend_from_slice(a.key(term))?;
                keys[cells.len() * words + word] |= (power as u64) << shift;
                cells.push(cell(term, power))?;
            }
        }
        Ok(Sparse::new(a.layout, keys, vector::gather(self.field, values.all(), cells.iter().copied())?))
    }

    /// Brings back the variable of `axis`, the last that f has, in these factors. False if the points are unlucky.
    fn step(&mut self, f: &Sparse, axis: &Axis, factors: &mut [(usize, Sparse<'c>)]) -> Result<bool> {
        let (field, core, variable) = (self.field, self.field.core, axis.variable);
        let mut active = Buf::collect(core, factors.iter_mut().filter(|(at, _)| axis.factors[*at].rows() > 1).map(Ok))?;
        if active.is_empty() {
            return Ok(true);
        }
        let (point, cells, mut needed) = (self.units(self.space.vars)?, self.cells(f, variable)?, 0);
        let ratios_of = |a: &Sparse| {
            let (mut ratios, degrees) = (self.ones(a.len())?, self.space.degrees(a)?);
            (1..variable).try_for_each(|v| self.raise(&mut ratios, a, v, degrees[v], point.at(v))).map(|()| ratios)
        };
        let mut ratios = Buf::collect(core, [cells.sorted(field, &ratios_of(f)?)])?;
        let (mut values, width) = (Buf::collect(core, [cells.sorted(field, &f.column)])?, cells.width);
        let (mut runs, mut shapes, mut across) = (Buf::collect(core, [Ok(cells.ends)])?, Buf::new(core), 0);
        let mut found = Recurrences { field, offset: 0, each: Buf::new(core), roots: field.zero() };
        for (at, g) in active.iter().map(|factor| &**factor) {
            let (own, ends, roots, mut start) = (&axis.factors[*at], self.runs(g, 0)?, ratios_of(g)?, 0);
            for (power, &end) in (across..across + own.width).rev().zip(ends.iter()) {
                let terms = roots.part(core::mem::replace(&mut start, end as usize)..end as usize);
                if terms.len > 0 {
                    found.each.push(Recurrence { power, polynomial: vector::with_roots(field, terms)? })?;
                }
            }
            vector::append(field, &mut found.roots, roots.all())?;
            shapes.push(Shape { width: own.width, rows: own.rows() })?;
            // The leading coefficient of f times the monic series has so many rows.
            (needed, across) = (needed.max(own.rows() + axis.lead - own.lead(field)?.degree()), across + own.width);
            runs.push(ends).and_then(|()| ratios.push(roots)).and_then(|()| values.push(field.copy(&g.column)?))?;
        }
        let solver: AtPoint = &|field, images| lift_image(field, images, width, &shapes, needed);
        let mut walk = Walk { ratios: &ratios, runs: &runs, values, answers: field.zero(), steps: 0 };
        let Some(weights) = found.weights()? else { return Ok(false) };
        if !walk.advance(field, found.longest(), solver)? {
            return Ok(false);
        }
        let (mut terms, mut start) = (field.zero(), 0);
        for row in 0..shapes.iter().map(|shape| shape.rows).max().unwrap_or(0) {
            found.offset = row * across;
            vector::append(field, &mut terms, vector::times(field, found.numerators(&walk)?, weights.all())?.all())?;
        }
        for ((_, g), shape) in active.iter_mut().map(|factor| &mut **factor).zip(shapes.iter()) {
            let lifted =
                self.spread(g, variable, shape.rows, &terms, |term, power| power * weights.len + start + term)?;
            start += core::mem::replace(g, lifted).len();
        }
        Ok(true)
    }

    /// The factors of a scaled f that have these images, each behind its index, with the scaling undone. The largest is left
    /// out. There is an axis for each variable but the first, in order. None if the point is unlucky.
    pub fn lift_axes(
        &mut self,
        f: &Sparse,
        axes: &[Axis],
        point: &Dense,
    ) -> Result<Option<Buf<'c, (usize, Sparse<'c>)>>> {
        let (field, core, first) = (self.field, self.field.core, &axes[0]);
        let volume = |at: usize| {
            axes.iter().fold(first.factors[at].width as f64, |size, axis| size * axis.factors[at].rows() as f64)
        };
        let largest = (0..first.factors.len()).max_by(|&a, &b| volume(a).total_cmp(&volume(b)));
        let mut factors = Buf::new(core);
        for (at, g) in first.factors.iter().enumerate().filter(|&(at, _)| Some(at) != largest) {
            let (width, rows) = (g.width, g.rows());
            let g = Plane { width, cells: field.copy(&g.cells)? }.shifted(field, false, rows)?;
            let mut keys = Buf::filled(core, width * f.layout.words, 0)?;
            let firsts = keys.iter_mut().step_by(f.layout.words).zip((0..width as u64).rev());
            firsts.for_each(|(word, power)| *word = power << f.layout.place(0).1);
            let powers = Sparse::new(f.layout, keys, self.ones(width)?);
            let cell = |term: usize, power: usize| power * width + width - 1 - term;
            factors.push((at, self.spread(&powers, first.variable, rows, &g.cells, cell)?))?;
        }
        let mut stages = Buf::<Sparse>::new(core);
        for axis in axes.iter().skip(2).rev() {
            stages.push(self.without_last(stages.last().unwrap_or(f), axis.variable)?)?;
        }
        for axis in &axes[1..] {
            if !self.step(stages.pop().as_ref().unwrap_or(f), axis, &mut factors)? {
                return Ok(None);
            }
        }
        let Some(inverse) = vector::inverses(field, point.all())? else { return Ok(None) };
        factors.try_map(|(at, g)| Ok((at, self.scaled(&g, &inverse)?))).map(Some)
    }

    /// Two polynomials whose product is u, and whose images at `point` are multiples of `g` and `h`. None if the
    /// point is unlucky.
    pub fn lift(&mut self, u: &Sparse, point: &Dense, [g, h]: [&Dense; 2]) -> Result<Option<[Sparse<'c>; 2]>> {
        let (space, field, degrees) = (self.space, self.field, self.space.degrees(u)?);
        let (mut axes, images) = (Buf::new(space.core), [field.monic(g)?, field.monic(h)?]);
        let (at, factor) = if g.is_constant() || h.is_constant() || degrees[1..].iter().all(|&degree| degree == 0) {
            let at = usize::from(h.is_constant());
            (at, space.of_coefficients(&images[at], 0)?)
        } else {
            let scaled = check_degrees(space, u).and_then(|()| self.scaled(u, point))?;
            for variable in (1..space.vars).filter(|&variable| degrees[variable] > 0) {
                let Some(plane) = self.plane(&scaled, variable)? else { return Ok(None) };
                let Some(lifted) = series::lift(field, &plane, &images, plane.rows())? else { return Ok(None) };
                let lead = plane.lead(field)?;
                let factors = lifted.try_map(|g| series::primitive(field, &g, &lead))?;
                axes.push(Axis { variable, lead: lead.degree(), factors })?;
            }
            let Some(found) = self.lift_axes(&scaled, &axes, point)?.and_then(|mut all| all.pop()) else {
                return Ok(None);
            };
            found
        };
        Ok(space.divide(u, &factor)?.map(|other| if at == 0 { [factor, other] } else { [other, factor] }))
    }
}
