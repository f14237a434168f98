//! Circuits over a finite field. A run of like gates, on all the inputs at hand, is one call to the kernel.

use super::file::{Reader, Writer};
use super::scalars::{InTower, Scalars, Tower};
use super::{Gate, GateKind, Graph};
use crate::arith::nat::bit_length;
use crate::context::{Buf, Core, Random, Task};
use crate::dense::Field;
use crate::error::Result;
use crate::field::extension::{Base, Quotient};
use crate::ring::{Dense, Kernel};
use crate::structure::decompose::{self, Composition, Split};
use crate::structure::rings;

/// The most inputs that go through together, and the most bytes that their wires take.
const LANES: usize = 64;
const MOST_BYTES: usize = 1 << 28;

/// The values that one call to the kernel makes, and how many such calls are worth threads.
const CHUNK: usize = 1 << 11;
const THREADED: usize = 8;

/// Gates of one level and operation. `values` holds `width` values for each wire.
struct FiniteGates<'a> {
    kernel: &'a dyn Kernel,
    gates: &'a [Gate],
    values: &'a Dense<'a>,
    width: usize,
}

impl Task for FiniteGates<'_> {
    type Output<'w> = Dense<'w>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Dense<'w>> {
        core.poll()?;
        let (field, kernel, width) = (Field::new(core, self.kernel), self.kernel, self.width);
        let gates = self.gates.chunks(CHUNK / width).nth(index).unwrap_or_default();
        let gather = |operand: usize| -> Result<Dense<'w>> {
            let mut out = field.zeros(gates.len() * width)?;
            for (place, gate) in gates.iter().enumerate() {
                let wire = gate.wires[operand] as usize;
                kernel.copy(
                    out.part_mut(place * width..(place + 1) * width),
                    self.values.part(wire * width..(wire + 1) * width),
                );
            }
            Ok(out)
        };
        let (mut a, mut b) = (gather(0)?, gather(1)?);
        match self.gates[0].op {
            GateKind::Add => kernel.add(a.all_mut(), b.all()),
            GateKind::Sub => kernel.sub(a.all_mut(), b.all()),
            GateKind::Mul => kernel.mul_each(core, a.all_mut(), b.all())?,
            GateKind::Div => {
                for at in 0..b.len {
                    let inverse =
                        if field.is_zero(b.at(at)) { Err(super::evaluate::BY_ZERO) } else { field.invert(b.at(at)) }?;
                    kernel.copy(b.part_mut(at..at + 1), inverse.all());
                }
                kernel.mul_each(core, a.all_mut(), b.all())?;
            }
            op @ (GateKind::IsZero | GateKind::Select) => {
                let (c, flags) = (gather(2)?, field.monomial(1)?);
                for at in 0..a.len {
                    let is_zero = field.is_zero(a.at(at));
                    let value = if op == GateKind::IsZero {
                        flags.at(is_zero.into())
                    } else if is_zero {
                        c.at(at)
                    } else {
                        b.at(at)
                    };
                    kernel.copy(a.part_mut(at..at + 1), value);
                }
            }
        }
        Ok(a)
    }
}

/// Fills in the gates' part of `values`.
fn run_gates(field: Field, circuit: &Graph<Dense>, values: &mut Dense, width: usize) -> Result<()> {
    for (first, gates) in circuit.runs() {
        let (count, mut out) = (gates.len().div_ceil(CHUNK / width), field.zeros(gates.len() * width)?);
        let (run, step) = (FiniteGates { kernel: field.kernel, gates, values, width }, CHUNK / width * width);
        let mut take = |index: usize, part: Dense| {
            field.kernel.copy(out.part_mut(index * step..(index + 1) * step), part.all());
            Ok(())
        };
        if count >= THREADED {
            field.core.map(count, &run, &mut take)?;
        } else {
            (0..count).try_for_each(|index| take(index, run.run(field.core, index)?))?;
        }
        field.kernel.copy(values.part_mut(first * width..first * width + out.len), out.all());
    }
    Ok(())
}

impl<'c> Scalars<'c> for Field<'c, '_> {
    fn assemble(&self, terms: &[Dense<'c>]) -> Result<Dense<'c>> {
        let mut out = self.zeros(terms.len())?;
        terms.iter().enumerate().for_each(|(at, term)| self.kernel.copy(out.part_mut(at..at + term.len), term.all()));
        Ok(self.trimmed(out))
    }

    fn element(&self, mut index: u64) -> Result<Dense<'c>> {
        let mut digits = Buf::filled(self.core, self.kernel.shape().digits, 0)?;
        match self.small_characteristic() {
            0 | 2 => digits[0] = index,
            p => digits.iter_mut().for_each(|digit| (*digit, index) = (index % p, index / p)),
        }
        self.of_digits(&digits)
    }

    fn binomials(&self, r: u64, len: usize) -> Result<Dense<'c>> {
        self.series_root(Field::add(*self, &Field::one(*self)?, &self.monomial(1)?)?.all(), r, len)
    }

    fn element_bytes(&self, _: usize) -> usize {
        self.kernel.shape().bits.div_ceil(8)
    }

    fn draw(&self, random: &mut Random, _: u32) -> Result<Dense<'c>> {
        self.random(1, random)
    }

    fn log_size(&self) -> Option<u64> {
        let each = match self.kernel.characteristic() {
            &[p @ ..256] => u128::from(p).pow(16).ilog2().into(),
            p => 16 * (bit_length(p) as u64 - 1),
        };
        Some(each * self.kernel.shape().degree as u64)
    }

    fn irreducible(&self, degree: usize) -> Result<Dense<'c>> {
        Field::copy(*self, &rings::enlarge(self.core, self.kernel, degree)?.modulus)
    }

    fn extended(&self, modulus: Option<&Dense<'c>>, work: InTower<'_, 'c, Dense<'c>>) -> Result<()> {
        let (core, copy) = (self.core, |a: &Dense<'c>| Field::copy(*self, a));
        let Some(monic) = modulus else {
            return work(&Tower { big: self, modulus, embed: &copy, project: &|a| copy(a).map(Some) });
        };
        let kernel = Quotient::new(core, Base::Borrowed(self.kernel), monic.all())?;
        let (embed, project) =
            (|a: &Dense<'c>| kernel.embed(core, a.all()), |a: &Dense<'c>| kernel.project(core, a.all()));
        work(&Tower { big: &Field::new(core, &kernel), modulus, embed: &embed, project: &project })
    }

    fn splits(&self, f: &Dense<'c>, r: u64) -> Result<bool> {
        Ok(self.split(f, r)?.is_some())
    }

    fn chain(&self, f: &Dense<'c>) -> Result<Composition<'c, Dense<'c>>> {
        decompose::complete(self, f)
    }

    fn run(&self, circuit: &Graph<'c, Dense<'c>>, inputs: &[Dense<'c>], runs: usize) -> Result<Buf<'c, Dense<'c>>> {
        let (each, wires) = (circuit.design.inputs(), circuit.first_gate() + circuit.gates.len());
        let room = MOST_BYTES.min(self.core.memory.room() / 2) / (wires * self.element_bytes(0)).max(1);
        let (lanes, mut outputs) = (room.clamp(1, LANES), Buf::new(self.core));
        for first in (0..runs).step_by(lanes) {
            let width = lanes.min(runs - first);
            let mut values = self.zeros(wires * width)?;
            for lane in 0..width {
                self.core.poll()?;
                let given = inputs[(first + lane) * each..][..each].iter().chain(circuit.constants.iter());
                for (value, at) in given.zip((lane..).step_by(width)) {
                    self.kernel.copy(values.part_mut(at..at + value.len), value.all());
                }
            }
            run_gates(*self, circuit, &mut values, width)?;
            for lane in 0..width {
                circuit.output_wires().try_for_each(|wire| outputs.push(self.poly(values.at(wire * width + lane))?))?;
            }
        }
        Ok(outputs)
    }

    fn words_of(&self, element: &Dense<'c>) -> Result<Buf<'c, u64>> {
        self.digits(element.all())
    }

    fn save(&self, element: &Dense<'c>, out: &mut Writer) -> Result<()> {
        out.words(&self.words_of(element)?)
    }

    fn load(&self, from: &mut Reader<'_, 'c>) -> Result<Dense<'c>> {
        let (mut digits, width) = (from.words()?, self.kernel.shape().digits);
        if digits.len() > width {
            return Err(super::file::CORRUPT);
        }
        digits.resize(width, 0)?;
        self.of_digits(&digits)
    }
}
