//! The images of sparse inputs at successive powers of a point, each one step from the last.
//!
//! Threads take a stretch of the steps each, and reach its start by repeated squaring.

use super::evaluate::{AtPoint, THREADED, Trial, sum_runs};
use crate::context::{Buf, Core, Task};
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Kernel};
use crate::sparse::{Sparse, vector};

/// The fewest steps that repay the leap to a stretch.
const STRETCH: usize = 4;

/// What all the walks of some inputs at one point share.
pub(super) struct Start<'c> {
    ratios: Buf<'c, Dense<'c>>,
    runs: Buf<'c, Buf<'c, u32>>,
}

impl<'c> Start<'c> {
    pub fn new(trial: &Trial<'_, 'c>, inputs: &[&Sparse], point: &Dense) -> Result<Self> {
        let (core, ratios) =
            (trial.field.core, inputs.iter().map(|a| trial.at_point(trial.ones(a.len())?, a, point, 0)));
        Ok(Self {
            ratios: Buf::collect(core, ratios)?,
            runs: Buf::collect(core, inputs.iter().map(|a| trial.runs(a, 0)))?,
        })
    }

    pub fn walk(&self, field: Field<'c, '_>, inputs: &[&Sparse]) -> Result<Walk<'_, 'c>> {
        let values = Buf::collect(field.core, inputs.iter().map(|a| field.copy(&a.column)))?;
        Ok(Walk { ratios: &self.ratios, runs: &self.runs, values, answers: field.zero(), steps: 0 })
    }
}

pub(super) struct Walk<'a, 'c> {
    /// The value of each monomial at the point, and the runs of terms with one power of the main variable.
    pub ratios: &'a [Dense<'a>],
    pub runs: &'a [Buf<'a, u32>],
    /// The value of each term at the last step.
    pub values: Buf<'c, Dense<'c>>,
    /// The answers so far, one after another.
    pub answers: Dense<'c>,
    pub steps: usize,
}

crate::context::movable!(Walk<'_, '_>: Walk { ratios, runs, values, answers, steps });

impl<'c> Walk<'_, 'c> {
    /// The first values of one entry of the answers.
    pub fn sequence(&self, field: Field<'c, '_>, place: usize, count: usize) -> Result<Dense<'c>> {
        let len = self.answers.len / self.steps;
        vector::gather(field, self.answers.all(), (0..count).map(|step| step * len + place))
    }

    /// Goes on until it has made this many steps. False at an unlucky point.
    pub fn advance(&mut self, field: Field<'c, '_>, steps: usize, solver: AtPoint) -> Result<bool> {
        let more = steps.saturating_sub(self.steps);
        let count = field.core.threads().min(more / STRETCH);
        // An image costs its terms, and its solution at least some passes over its coefficients.
        let each = self.values.iter().zip(self.runs).map(|(values, runs)| values.len + 16 * runs.len());
        if count < 2 || more.saturating_mul(each.sum()) < THREADED {
            return self.in_turn(field, steps, solver);
        }
        let (mut answers, mut values, mut is_lucky) = (field.zero(), Buf::new(field.core), true);
        let stretches = Stretches { from: self, kernel: field.kernel, solver, steps: more, count };
        field.core.map(count, &stretches, &mut |index, stretch| {
            is_lucky &= stretch.is_some();
            let Some(stretch) = stretch else { return Ok(()) };
            if index + 1 == count {
                values = Buf::collect(field.core, stretch.values.iter().map(|values| field.copy(values)))?;
            }
            vector::append(field, &mut answers, stretch.answers.all())
        })?;
        if is_lucky {
            vector::append(field, &mut self.answers, answers.all())?;
            (self.values, self.steps) = (values, steps);
        }
        Ok(is_lucky)
    }

    fn in_turn(&mut self, field: Field<'c, '_>, steps: usize, solver: AtPoint) -> Result<bool> {
        while self.steps < steps {
            let mut images = Buf::with_capacity(field.core, self.values.len())?;
            for ((values, ratios), runs) in self.values.iter_mut().zip(self.ratios).zip(self.runs) {
                field.core.poll()?;
                field.kernel.mul_each(field.core, values.all_mut(), ratios.all())?;
                images.push(sum_runs(field, values, runs)?)?;
            }
            let keep_degrees = images.iter().zip(self.runs).all(|(image, runs)| image.len == runs.len());
            let Some(answer) = (if keep_degrees { solver(field, &images)? } else { None }) else { return Ok(false) };
            vector::append(field, &mut self.answers, answer.all())?;
            self.steps += 1;
        }
        Ok(true)
    }
}

/// The next steps of a walk, in `count` stretches.
struct Stretches<'a> {
    from: &'a Walk<'a, 'a>,
    kernel: &'a dyn Kernel,
    solver: AtPoint<'a>,
    steps: usize,
    count: usize,
}

impl<'a> Task for Stretches<'a> {
    type Output<'w> = Option<Walk<'a, 'w>>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Self::Output<'w>> {
        let (field, ratios, runs) = (Field::new(core, self.kernel), self.from.ratios, self.from.runs);
        let [start, end] = [index, index + 1].map(|index| index * self.steps / self.count);
        let values = self.from.values.iter().zip(ratios).map(|(values, ratios)| leap(field, values, ratios, start));
        let mut walk = Walk { ratios, runs, values: Buf::collect(core, values)?, answers: field.zero(), steps: start };
        Ok(walk.in_turn(field, end, self.solver)?.then_some(walk))
    }
}

/// Each value times its ratio to the power `steps`.
fn leap<'c>(field: Field<'c, '_>, values: &Dense, ratios: &Dense, steps: usize) -> Result<Dense<'c>> {
    let Some(top) = steps.checked_ilog2() else { return field.copy(values) };
    let mut powers = field.copy(ratios)?;
    for bit in (0..top).rev() {
        field.core.poll()?;
        powers = vector::times(field, field.copy(&powers)?, powers.all())?;
        if steps >> bit & 1 == 1 {
            powers = vector::times(field, powers, ratios.all())?;
        }
    }
    vector::times(field, powers, values.all())
}
