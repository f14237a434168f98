//! A finite field, mapped to itself or to an extension with enough points. One image is the whole answer.

use crate::arith::int::Int;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Attempt, Column, Effort, Judge, Kernel, Outcome, Reduce, Solver, Verdict};
use crate::structure::rings::{Embedding, enlarge, field_bits};

pub(crate) struct ByExtension<'a, 'c> {
    field: Field<'c, 'a>,
    inputs: &'a [&'a Column<'a>],
    parts: Buf<'c, Column<'c>>,
}

impl<'a, 'c> ByExtension<'a, 'c> {
    pub fn new(field: Field<'c, 'a>, inputs: &'a [&'a Column<'a>]) -> Self {
        Self { field, inputs, parts: Buf::new(field.core) }
    }

    /// `project` gives none for a column that lies outside the field below.
    fn solve_in(
        &self,
        kernel: &dyn Kernel,
        (solver, effort): (Solver, Effort),
        embed: &dyn Fn(&Column) -> Result<Column<'c>>,
        project: &dyn Fn(Column<'c>) -> Result<Option<Column<'c>>>,
    ) -> Result<Outcome<'c>> {
        let core = self.field.core;
        let inputs = Buf::collect(core, self.inputs.iter().map(|input| embed(input)))?;
        let mut outcome = solver(Attempt { core, kernel, effort }, inputs)?;
        if let Outcome::Solved(image) = &mut outcome {
            for part in image.parts.iter_mut() {
                let Some(below) = project(core::mem::replace(part, Column::empty(core)))? else {
                    return Ok(Outcome::Unlucky);
                };
                *part = below;
            }
        }
        Ok(outcome)
    }
}

impl<'c> Reduce<'c> for ByExtension<'_, 'c> {
    fn attempt(&mut self, solver: Solver, effort: Effort, judge: Judge) -> Result<()> {
        let (core, small, task) = (self.field.core, self.field.kernel, (solver, effort));
        let (own, is_field) = (field_bits(small), small.shape().is_field);
        // Once there must be an extension, a few more bits cost little.
        let bits = [effort.bits, effort.ample + 3];
        let products = 128 * self.inputs.iter().map(|input| input.len as u64).sum::<u64>();
        let tuned = if own < effort.ample && is_field { Embedding::new(self.field, bits, products)? } else { None };
        let outcome = if let Some(map) = tuned {
            self.solve_in(&*map.large, task, &|a| map.embed(a), &|a| map.project(&a))?
        } else if own >= effort.bits || !is_field {
            self.solve_in(small, task, &|a| a.copy(core), &|a| Ok(Some(a)))?
        } else {
            let large = enlarge(core, small, bits[1].div_ceil(own) as usize)?;
            self.solve_in(&large, task, &|a| large.embed(core, a.all()), &|a| large.project(core, a.all()))?
        };
        if let (Verdict::Replace, Outcome::Solved(image)) = (judge(&outcome)?, outcome) {
            self.parts = image.parts;
        }
        Ok(())
    }

    fn images_for(&self, _bits: usize) -> usize {
        1
    }

    fn candidate(&mut self, part: usize, _: &Int) -> Result<Option<Column<'c>>> {
        self.parts[part].copy(self.field.core).map(Some)
    }
}
