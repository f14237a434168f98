//! A finite field, mapped to itself or to an extension with enough points. One image is the whole answer.

use crate::arith::nat::bit_length;
use crate::context::{Buf, Core};
use crate::dense::Field;
use crate::error::Result;
use crate::field::extension;
use crate::ring::{Attempt, Column, Effort, Judge, Kernel, Outcome, Reduce, Solver, Verdict};
use crate::structure::rings::enlarge;

pub(crate) struct ByExtension<'a, 'c> {
    field: Field<'c, 'a>,
    inputs: &'a [&'a Column<'a>],
    parts: Buf<'c, Column<'c>>,
}

/// The size of the field is at least 2 to this power.
pub(crate) fn field_bits(kernel: &dyn Kernel) -> u32 {
    let p = kernel.characteristic();
    // In quarters of a bit for a small prime.
    let quarters = if let &[p @ ..65536] = p { p.pow(4).ilog2() as usize } else { 4 * (bit_length(p) - 1) };
    (quarters * kernel.shape().degree / 4) as u32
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

/// Between GF(2) and its extensions, whose digits are bits: `a` in the other field, if all its entries are 0 or 1.
fn as_bits<'c>(core: &'c Core, [from, to]: [&dyn Kernel; 2], a: &Column) -> Result<Option<Column<'c>>> {
    let (digits, widths) = (Field::new(core, from).digits(a.all())?, [from, to].map(|kernel| kernel.shape().digits));
    let (mut bits, mut out) = (Buf::filled(core, a.len * widths[1], 0)?, Field::new(core, to).zeros(a.len)?);
    for (bit, element) in bits.iter_mut().step_by(widths[1]).zip(digits.chunks(widths[0])) {
        if bit_length(element) > 1 {
            return Ok(None);
        }
        *bit = element[0];
    }
    to.write(core, out.all_mut(), &bits).map(|()| Some(out))
}

impl<'c> Reduce<'c> for ByExtension<'_, 'c> {
    fn attempt(&mut self, solver: Solver, effort: Effort, judge: Judge) -> Result<()> {
        let (core, small, task) = (self.field.core, self.field.kernel, (solver, effort));
        let outcome = if field_bits(small) >= effort.bits || !small.shape().is_field {
            self.solve_in(small, task, &|a| a.copy(core), &|a| Ok(Some(a)))?
        } else if small.characteristic() == [2] && small.shape().degree == 1 {
            // These extensions have carry-less kernels.
            let (degree, modulus) = if effort.bits <= 64 { (64, 0x1b) } else { (128, 0x87) };
            let large = extension::binary(core, degree, modulus)?;
            let embed =
                |a: &Column| as_bits(core, [small, &*large], a)?.ok_or(fault!(Internal, "a bit was neither 0 nor 1"));
            self.solve_in(&*large, task, &embed, &|a| as_bits(core, [&*large, small], &a))?
        } else {
            let large = enlarge(core, small, effort.bits.div_ceil(field_bits(small)) as usize)?;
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

    fn candidate(&mut self, part: usize) -> Result<Option<Column<'c>>> {
        self.parts[part].copy(self.field.core).map(Some)
    }
}
