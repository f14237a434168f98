//! Polynomials given as straight-line programs, which are circuits with one output and no division or test.

mod decompose;
mod inner;
mod read;

use super::export::{Out, Show};
use super::scalars::Dyn;
use super::{GateKind, Graph};
use crate::context::{Buf, Core};
use crate::error::Result;

pub(crate) use decompose::{Decomposed, ERROR_BITS, decompose};
pub(crate) use read::{Symbols, read};

impl<'c, P> Graph<'c, P> {
    fn output(&self) -> usize {
        self.output_wires().next().unwrap_or(0)
    }

    /// A bound on the degree of each wire.
    fn degrees(&self, core: &'c Core) -> Result<Buf<'c, u64>> {
        let mut degrees =
            Buf::collect(core, (0..self.first_gate()).map(|wire| Ok((wire < self.design.inputs()).into())))?;
        for gate in self.gates.iter() {
            let [a, b, _]: [u64; 3] = gate.wires.map(|wire| degrees[wire as usize]);
            degrees.push(if gate.op == GateKind::Mul { a.saturating_add(b) } else { a.max(b) })?;
        }
        Ok(degrees)
    }

    /// The values of the outputs, where the inputs may be polynomials. `embed` brings the constants to their ring.
    fn interpret(&self, ring: Dyn<'_, 'c, P>, embed: &dyn Fn(&P) -> Result<P>, inputs: &[P]) -> Result<Buf<'c, P>> {
        let (core, first) = (ring.core(), self.first_gate());
        let mut last_use = Buf::filled(core, first + self.gates.len(), 0)?;
        self.gates
            .iter()
            .enumerate()
            .for_each(|(index, gate)| gate.wires.iter().for_each(|&wire| last_use[wire as usize] = index));
        self.output_wires().for_each(|wire| last_use[wire] = usize::MAX);
        let mut values =
            Buf::collect(core, inputs.iter().map(|input| ring.copy(input)).chain(self.constants.iter().map(embed)))?;
        for (index, gate) in self.gates.iter().enumerate() {
            core.poll()?;
            values.push(ring.apply(gate.op, gate.wires.map(|wire| &values[wire as usize]))?)?;
            for wire in gate.operands().iter().map(|&wire| wire as usize).filter(|&wire| last_use[wire] == index) {
                values[wire] = ring.integer(0)?;
            }
        }
        Buf::collect(core, self.output_wires().map(|wire| ring.copy(&values[wire])))
    }

    /// Writes the program as text that [`read`] reads back. No step takes a name of a variable, or `reserved`.
    pub fn write_program(&self, core: &Core, reserved: &str, show: Show<P>, out: &mut Out) -> Result<()> {
        let names = Buf::collect(core, self.names().map(Ok))?;
        let bars =
            |name: &str| name.strip_prefix('t').map_or(0, |rest| 1 + rest.len() - rest.trim_start_matches('_').len());
        let bars = names.iter().copied().chain([reserved]).map(bars).max().unwrap_or(0);
        let step = |wire: usize, out: &mut Out| {
            (0..=bars).for_each(|index| write!(out, "{}", if index == 0 { 't' } else { '_' }));
            write!(out, "{wire}");
        };
        let operand = |wire: usize, out: &mut Out| {
            match (names.get(wire), self.constants.get(wire.wrapping_sub(names.len()))) {
                (Some(name), _) => write!(out, "{name}"),
                (_, Some(value)) => {
                    write!(out, "(");
                    show(value, out.0)?;
                    write!(out, ")");
                }
                _ => step(wire, out),
            }
            core.poll()
        };
        for (gate, wire) in self.gates.iter().zip(self.first_gate()..) {
            step(wire, out);
            write!(out, " = ");
            operand(gate.wires[0] as usize, out)?;
            write!(out, " {} ", ["+", "-", "*"][(gate.op as usize).min(2)]);
            operand(gate.wires[1] as usize, out)?;
            writeln!(out);
        }
        step(self.first_gate() + self.gates.len(), out);
        write!(out, " = ");
        operand(self.output(), out)?;
        writeln!(out);
        Ok(())
    }
}
