//! Dense evaluation and interpolation, a variable at a time (Brown 1971).
//!
//! Both are products of a small matrix with long rows, which the kernels do fastest. An unlucky point is replaced
//! by a spare one, so a field needs hardly more elements than the answer has exponents.

use super::evaluate::{AtPoint, THREADED, Trial, keep_degrees};
use crate::context::{Buf, Core, Task};
use crate::dense::Field;
use crate::error::Result;
use crate::modular::field_bits;
use crate::ring::{Dense, Kernel};
use crate::sparse::{Space, Sparse, Table, vector, volume};

/// The exponents that a variable may have in the answer.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub low: u64,
    pub high: u64,
}

/// The points of one variable.
struct Axis<'c> {
    variable: usize,
    window: Window,
    /// Distinct units: one for each exponent of the window, and then the spare ones.
    points: Dense<'c>,
    /// A row of `width` powers for each point.
    powers: Dense<'c>,
    width: usize,
    /// [`inverse`](Self::inverse), where no spare point is needed.
    usual: Dense<'c>,
}

impl Window {
    pub fn len(self) -> u64 {
        self.high - self.low + 1
    }
}

impl<'c> Axis<'c> {
    /// None if the field has too few points.
    fn new(trial: &mut Trial<'_, 'c>, variable: usize, degree: u64, window: Window) -> Result<Option<Self>> {
        let (field, count, width) = (trial.field, window.len() as usize, degree.max(window.low) as usize + 1);
        let bits = field_bits(field.kernel);
        let wanted = count + if bits > 24 { 0 } else { 3 + ((8 * count) >> bits).min(count) };
        trial.space.check_array((wanted as u64).saturating_mul(degree.max(window.high) + 1))?;
        let drawn = trial.units(if bits > 12 { wanted } else { 3 * wanted })?;
        let (mut table, mut slots, mut next) = (Table::new(field.core, 1), Buf::filled(field.core, drawn.len, 0)?, 0);
        table.enter(&[0], &vector::fingerprints(field, drawn.all())?, &mut slots)?;
        let is_new = |&slot: &u32| {
            let before = next;
            next = next.max(slot + 1);
            next > before
        };
        let firsts = vector::places_where(field.core, slots.iter().map(is_new))?;
        let points = vector::gather(field, drawn.all(), firsts.iter().take(wanted).map(|&at| at as usize))?;
        if points.len < count {
            return Ok(None);
        }
        let (mut powers, mut column) = (field.zeros(points.len * width)?, trial.ones(points.len)?);
        for power in 0..width {
            field.core.poll()?;
            field.kernel.copy_strided(powers.part_mut(power..usize::MAX), width, column.all(), 1);
            field.kernel.mul_each(field.core, column.all_mut(), points.all())?;
        }
        let axis = Self { variable, window, points, powers, width, usual: field.zero() };
        Ok(Some(Self { usual: axis.inverse(field, 0..count)?, ..axis }))
    }

    /// Row j gives the coefficient of the j-th exponent of the window, from the values at these points.
    fn inverse<'w>(
        &self,
        field: Field<'w, '_>,
        chosen: impl ExactSizeIterator<Item = usize> + Clone,
    ) -> Result<Dense<'w>> {
        let (core, kernel, count) = (field.core, field.kernel, chosen.len());
        let power =
            |power: usize| vector::gather(field, self.powers.all(), chosen.clone().map(|at| at * self.width + power));
        let (points, ones) = (vector::gather(field, self.points.all(), chosen.clone())?, power(0)?);
        let master = vector::with_roots(field, points.all())?;
        // Its quotients by each y - point, for all points at once, and their values at those points.
        let (mut inverse, mut slopes, mut row) =
            (field.zeros(count * count)?, field.zeros(count)?, field.zeros(count)?);
        for at in (0..count).rev() {
            core.poll()?;
            kernel.mul_each(core, row.all_mut(), points.all())?;
            kernel.add_scaled(core, row.all_mut(), ones.all(), master.at(at + 1))?;
            kernel.mul_each(core, slopes.all_mut(), points.all())?;
            kernel.add(slopes.all_mut(), row.all());
            kernel.copy(inverse.part_mut(at * count..(at + 1) * count), row.all());
        }
        let slopes = vector::times(field, slopes, power(self.window.low as usize)?.all())?;
        let weights = vector::inverses(field, slopes.all())?.ok_or(fault!(Internal, "two points coincided"))?;
        (0..count)
            .try_for_each(|at| kernel.mul_each(core, inverse.part_mut(at * count..(at + 1) * count), weights.all()))?;
        Ok(inverse)
    }
}

struct Grid<'a> {
    inputs: &'a [&'a Sparse<'a>],
    degrees: &'a [Buf<'a, u64>],
    solver: AtPoint<'a>,
}

/// The points of the first of some axes.
struct Points<'a> {
    grid: &'a Grid<'a>,
    kernel: &'a dyn Kernel,
    axes: &'a [Axis<'a>],
    arrays: &'a [Dense<'a>],
}

impl Points<'_> {
    /// The dense answer at one point.
    fn solve<'w>(&self, field: Field<'w, '_>, index: usize) -> Result<Option<Dense<'w>>> {
        let (axis, core) = (&self.axes[0], field.core);
        let images = self.arrays.iter().zip(self.grid.degrees).map(|(array, degrees)| {
            let rows = degrees[axis.variable] as usize + 1;
            let mut image = field.zeros(array.len / rows)?;
            field
                .kernel
                .add_rows(core, image.all_mut(), array.all(), axis.powers.all().skip(index * axis.width).part(0..rows))
                .map(|()| image)
        });
        self.grid.solve(field, &self.axes[1..], Buf::collect(core, images)?)
    }
}

impl Task for Points<'_> {
    type Output<'w> = Option<Dense<'w>>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Option<Dense<'w>>> {
        self.solve(Field::new(core, self.kernel), index)
    }
}

impl Grid<'_> {
    /// The dense answer for dense inputs in the variables of these axes, the first outermost, and the main one.
    fn solve<'c>(
        &self,
        field: Field<'c, '_>,
        axes: &[Axis],
        mut arrays: Buf<'c, Dense<'c>>,
    ) -> Result<Option<Dense<'c>>> {
        let core = field.core;
        core.poll()?;
        let Some(axis) = axes.first() else {
            arrays.iter_mut().for_each(|image| field.trim(image));
            return if keep_degrees(self.inputs, 0, &arrays) { (self.solver)(field, &arrays) } else { Ok(None) };
        };
        let (points, count) =
            (Points { grid: self, kernel: field.kernel, axes, arrays: &arrays }, axis.window.len() as usize);
        let (mut values, mut lucky, mut tried) = (field.zero(), Buf::with_capacity(core, count)?, 0);
        let mut keep = |lucky: &mut Buf<usize>, index: usize, value: Option<Dense>| {
            value.map_or(Ok(()), |value| {
                lucky.push(index).and_then(|()| vector::append(field, &mut values, value.all()))
            })
        };
        if core.threads() > 1 && count.saturating_mul(arrays.iter().map(|array| array.len).sum()) >= THREADED {
            core.map(count, &points, &mut |index, value| keep(&mut lucky, index, value))?;
            tried = count;
        }
        while lucky.len() < count {
            // Where most points fail, the fault lies with the point of an outer variable, or with the first image.
            if tried == axis.points.len || tried > 2 * lucky.len() + if axes.len() == 1 { 2 } else { 1 } {
                return Ok(None);
            }
            keep(&mut lucky, tried, points.solve(field, tried)?)?;
            tried += 1;
        }
        let other = (tried > count).then(|| axis.inverse(field, lucky.iter().copied())).transpose()?;
        let (mut out, len, inverse) =
            (field.zeros(values.len)?, values.len / count, other.as_ref().unwrap_or(&axis.usual));
        for at in 0..count {
            let row = inverse.part(at * count..(at + 1) * count);
            field.kernel.add_rows(core, out.part_mut(at * len..(at + 1) * len), values.all(), row)?;
        }
        Ok(Some(out))
    }
}

/// Whether the inputs fill enough of their dense arrays for a grid to be considered.
pub(super) fn is_dense(space: Space, inputs: &[&Sparse]) -> Result<bool> {
    let (mut places, mut terms) = (0u64, 0);
    for a in inputs {
        (places, terms) = (places.saturating_add(volume(&space.degrees(a)?)), terms + a.len() as u64);
    }
    Ok(places <= 64 * terms + 1024 && space.check_array(places).is_ok())
}

/// The points of a grid. It saturates.
pub(super) fn point_count(windows: &[Window]) -> u64 {
    windows[1..].iter().fold(1u64, |points, window| points.saturating_mul(window.len()))
}

impl<'c> Trial<'_, 'c> {
    /// The polynomial whose images are the solver's vectors of length `len`, each read as a polynomial in
    /// variable 0, over the monomial at the low ends of the windows.
    pub fn on_grid(
        &mut self,
        inputs: &[&Sparse],
        len: usize,
        windows: &[Window],
        solver: AtPoint,
    ) -> Result<Option<Sparse<'c>>> {
        let (space, field, most) = (self.space, self.field, self.degrees(inputs)?);
        let degrees = Buf::collect(space.core, inputs.iter().map(|a| space.degrees(a)))?;
        let mut shape = Buf::collect(space.core, windows.iter().map(|window| Ok(window.high - window.low)))?;
        shape[0] = len as u64 - 1;
        degrees.iter().chain([&shape]).try_for_each(|degrees| space.check_array(volume(degrees)))?;
        let mut axes = Buf::new(space.core);
        for variable in (1..space.vars).filter(|&variable| most[variable] > 0) {
            let Some(axis) = Axis::new(self, variable, most[variable], windows[variable])? else { return Ok(None) };
            axes.push(axis)?;
        }
        let arrays = inputs.iter().zip(degrees.iter()).map(|(a, degrees)| {
            // The main variable runs fastest.
            let mut others = Buf::from_slice(space.core, degrees)?;
            let radix = core::mem::take(&mut others[0]) as u32 + 1;
            let mut places = space.places(a, &others)?;
            places.iter_mut().zip(a.exponents(0)).for_each(|(place, power)| *place = *place * radix + power as u32);
            vector::scatter(field, a.column.all(), &places, volume(degrees) as usize)
        });
        let grid = Grid { inputs, degrees: &degrees, solver };
        let Some(array) = grid.solve(field, &axes, Buf::collect(space.core, arrays)?)? else { return Ok(None) };
        let points = array.len / len;
        let mut transposed = field.zeros(array.len)?;
        for power in 0..len {
            field.kernel.copy_strided(
                transposed.part_mut(power * points..(power + 1) * points),
                1,
                array.all().skip(power),
                len,
            );
        }
        space.of_array(&transposed, &shape).map(Some)
    }
}
