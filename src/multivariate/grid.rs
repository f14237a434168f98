//! Dense evaluation and interpolation, a variable at a time (Brown 1971).
//!
//! Both are products of a small matrix with long rows, which the kernels do fastest.

use super::evaluate::{AtPoint, THREADED, Trial, keep_degrees};
use crate::context::{Buf, Core, Task};
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Kernel};
use crate::sparse::{Sparse, vector, volume};

/// The exponents that a variable may have in the answer.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub low: u64,
    pub high: u64,
}

/// The points of one variable.
struct Axis<'c> {
    variable: usize,
    /// The powers of each point.
    powers: Buf<'c, Dense<'c>>,
    /// Row j gives the coefficient of the j-th exponent of the window, from the values at the points.
    inverse: Buf<'c, Dense<'c>>,
}

impl<'c> Axis<'c> {
    /// None if two of the points coincide.
    fn new(trial: &mut Trial<'_, 'c>, variable: usize, degree: u64, window: Window) -> Result<Option<Self>> {
        let (field, count, seeds) = (trial.field, (window.high - window.low) as usize + 1, trial.units(2)?);
        trial.space.check_array((count as u64).saturating_mul(degree.max(window.high) + 1))?;
        let points = vector::scaled(field, vector::powers(field, seeds.at(0), count)?.all(), seeds.at(1))?;
        let powers = (0..count).map(|at| vector::powers(field, points.at(at), degree.max(window.low) as usize + 1));
        let powers = Buf::collect(field.core, powers)?;
        let (ones, mut master) = (trial.ones(count)?, field.vector(field.one()?.all(), count + 1)?);
        // The product of y - point, from its leading coefficient down.
        for at in 0..count {
            field.core.poll()?;
            let multiple = vector::scaled(field, master.part(0..at + 1), points.at(at))?;
            field.kernel.sub(master.part_mut(1..at + 2), multiple.all());
        }
        // Its quotients by each y - point, for all points at once, and their values at those points.
        let (mut inverse, mut slopes) = (Buf::with_capacity(field.core, count)?, field.zeros(count)?);
        let mut row = field.zeros(count)?;
        for at in 0..count {
            field.core.poll()?;
            row = vector::times(field, row, points.all())?;
            field.kernel.add_scaled(field.core, row.all_mut(), ones.all(), master.at(at))?;
            slopes = vector::times(field, slopes, points.all())?;
            field.kernel.add(slopes.all_mut(), row.all());
            inverse.push(field.copy(&row)?)?;
        }
        for (at, powers) in powers.iter().enumerate() {
            field.kernel.mul_each(field.core, slopes.part_mut(at..at + 1), powers.at(window.low as usize))?;
        }
        let Some(weights) = vector::inverses(field, slopes.all())? else { return Ok(None) };
        inverse.reverse();
        inverse.iter_mut().try_for_each(|row| field.kernel.mul_each(field.core, row.all_mut(), weights.all()))?;
        Ok(Some(Self { variable, powers, inverse }))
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
            field.kernel.add_rows(core, image.all_mut(), array.all(), axis.powers[index].part(0..rows)).map(|()| image)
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
        let (points, count) = (Points { grid: self, kernel: field.kernel, axes, arrays: &arrays }, axis.powers.len());
        let (mut values, mut is_lucky) = (field.zero(), true);
        if core.threads() > 1 && count.saturating_mul(arrays.iter().map(|array| array.len).sum()) >= THREADED {
            core.map(count, &points, &mut |_, value| {
                is_lucky &= value.is_some();
                value.map_or(Ok(()), |value| vector::append(field, &mut values, value.all()))
            })?;
        } else {
            for index in 0..count {
                let Some(value) = points.solve(field, index)? else { return Ok(None) };
                vector::append(field, &mut values, value.all())?;
            }
        }
        if !is_lucky {
            return Ok(None);
        }
        let (mut out, len) = (field.zeros(values.len)?, values.len / axis.inverse.len());
        for (at, row) in axis.inverse.iter().enumerate() {
            field.kernel.add_rows(core, out.part_mut(at * len..(at + 1) * len), values.all(), row.all())?;
        }
        Ok(Some(out))
    }
}

impl<'c> Trial<'_, 'c> {
    /// Whether the inputs fill enough of their dense arrays for a grid to be considered.
    pub fn is_dense(&self, inputs: &[&Sparse]) -> Result<bool> {
        let (mut places, mut terms) = (0u64, 0);
        for a in inputs {
            (places, terms) = (places.saturating_add(volume(&self.space.degrees(a)?)), terms + a.len() as u64);
        }
        Ok(places <= 24 * terms + 512 && self.space.check_array(places).is_ok())
    }

    /// Whether a grid has no more points than a dense factor of these inputs would need.
    pub fn is_worthwhile(&self, inputs: &[&Sparse], windows: &[Window]) -> bool {
        let points =
            windows[1..].iter().fold(1u64, |points, window| points.saturating_mul(window.high - window.low + 1));
        points <= 8 * inputs.iter().map(|a| a.len() as u64).sum::<u64>().isqrt()
    }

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
