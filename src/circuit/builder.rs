//! Gates as they are made, balanced trees of them, and the finished circuit in levels.

use super::scalars::Dyn;
use super::{Design, Gate, GateKind, Graph, MAX_WIRES};
use crate::context::{Buf, Core};
use crate::error::{Fault, Result};

/// An input or a gate by its number, or a constant by its number with the top bit set.
pub(super) type Wire = u32;

const CONSTANT: Wire = 1 << 31;
pub(super) const ZERO: Wire = CONSTANT;
pub(super) const ONE: Wire = CONSTANT + 1;

pub(super) type Wires<'c> = Buf<'c, Wire>;

pub(super) fn too_large(core: &Core) -> Fault {
    core.fail(fault!(Limit, "the circuit is past the limit of {} wires"), [MAX_WIRES as u64, 0])
}

pub(super) struct Builder<'a, 'c, P> {
    pub field: Dyn<'a, 'c, P>,
    pub core: &'c Core,
    design: Design,
    constants: Buf<'c, P>,
    gates: Buf<'c, Gate>,
}

impl<'a, 'c, P> Builder<'a, 'c, P> {
    pub fn new(field: Dyn<'a, 'c, P>, design: Design) -> Result<Self> {
        let core = field.core();
        Ok(Self {
            field,
            core,
            design,
            constants: Buf::collect(core, [field.integer(0), field.one()])?,
            gates: Buf::new(core),
        })
    }

    fn grow(&self) -> Result<()> {
        let made = self.constants.len() + self.gates.len();
        if made + self.design.inputs() >= MAX_WIRES {
            return Err(too_large(self.core));
        }
        if made.is_multiple_of(256) { self.core.poll() } else { Ok(()) }
    }

    pub fn constant(&mut self, value: P) -> Result<Wire> {
        if self.field.is_zero(&value) {
            return Ok(ZERO);
        }
        self.grow()?;
        self.constants.push(value)?;
        Ok(CONSTANT + self.constants.len() as Wire - 1)
    }

    /// The value of a constant.
    pub fn value(&self, wire: Wire) -> Option<&P> {
        self.constants.get(wire.checked_sub(CONSTANT)? as usize)
    }

    /// A gate, unless its value is already on a wire.
    pub fn gate(&mut self, op: GateKind, wires: [Wire; 3]) -> Result<Wire> {
        match (op, wires) {
            (GateKind::Add | GateKind::Sub, [same, ZERO, _]) | (GateKind::Add, [ZERO, same, _]) => return Ok(same),
            (GateKind::Mul | GateKind::Div, [same, ONE, _]) | (GateKind::Mul, [ONE, same, _]) => return Ok(same),
            (GateKind::Mul, [ZERO, ..] | [_, ZERO, _]) | (GateKind::Select, [_, ZERO, ZERO]) => return Ok(ZERO),
            (GateKind::Select, [ONE, same, _] | [ZERO, _, same]) => return Ok(same),
            _ => {}
        }
        if let [Some(a), Some(b), Some(c)] = wires.map(|wire| self.value(wire)) {
            let value = self.field.apply(op, [a, b, c])?;
            return self.constant(value);
        }
        self.grow()?;
        self.gates.push(Gate { op, wires })?;
        Ok((self.design.inputs() + self.gates.len() - 1) as Wire)
    }

    pub fn binary(&mut self, op: GateKind, a: Wire, b: Wire) -> Result<Wire> {
        self.gate(op, [a, b, a])
    }

    pub fn mul(&mut self, a: Wire, b: Wire) -> Result<Wire> {
        self.binary(GateKind::Mul, a, b)
    }

    /// A wire for each item.
    pub fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut make: impl FnMut(&mut Self, T) -> Result<Wire>,
    ) -> Result<Wires<'c>> {
        Buf::collect(self.core, items.into_iter().map(|item| make(self, item)))
    }

    /// The sum or the product, by a balanced tree.
    pub fn tree(&mut self, op: GateKind, wires: &[Wire]) -> Result<Wire> {
        match wires {
            [] => Ok(if op == GateKind::Mul { ONE } else { ZERO }),
            [only] => Ok(*only),
            _ => {
                let (left, right) = wires.split_at(wires.len() / 2);
                let (left, right) = (self.tree(op, left)?, self.tree(op, right)?);
                self.binary(op, left, right)
            }
        }
    }

    /// The sum of the products of pairs.
    pub fn dot(&mut self, pairs: impl IntoIterator<Item = (Wire, Wire)>) -> Result<Wire> {
        let products =
            self.each(pairs.into_iter().filter(|&(a, b)| a != ZERO && b != ZERO), |this, (a, b)| this.mul(a, b))?;
        self.tree(GateKind::Add, &products)
    }

    /// The first `count` powers from the zeroth, each from two of half its size.
    pub fn powers(&mut self, base: Wire, count: usize) -> Result<Wires<'c>> {
        let mut powers = Buf::from_slice(self.core, &[ONE, base][..count.min(2)])?;
        for exponent in 2..count {
            powers.push(self.mul(powers[exponent / 2], powers[exponent.div_ceil(2)])?)?;
        }
        Ok(powers)
    }

    /// The circuit of the gates that the outputs need.
    pub fn finish(self, mut outputs: Buf<'c, Wires<'c>>, modulus: Option<P>) -> Result<Graph<'c, P>> {
        let Self { core, design, constants, mut gates, .. } = self;
        let (inputs, count) = (design.inputs() as Wire, constants.len() as Wire);
        let number = |wire: &mut Wire| {
            *wire = if *wire >= CONSTANT {
                *wire - CONSTANT + inputs
            } else if *wire < inputs {
                *wire
            } else {
                *wire + count
            };
        };
        gates
            .iter_mut()
            .flat_map(|gate| &mut gate.wires)
            .chain(outputs.iter_mut().flat_map(|wires| wires.iter_mut()))
            .for_each(number);
        Graph { design, modulus, constants, gates, levels: Buf::new(core), outputs, names: Buf::new(core) }
            .in_levels(core)
    }
}

impl<'c, P> Graph<'c, P> {
    /// Drops what no output needs, and sorts the gates into levels. Each must read only wires before its own.
    pub(super) fn in_levels(mut self, core: &'c Core) -> Result<Self> {
        const UNUSED: u32 = u32::MAX;
        let (inputs, first) = (self.design.inputs(), self.first_gate());
        let pace = |index: usize| if index.is_multiple_of(1 << 16) { core.poll() } else { Ok(()) };
        // For each wire its level, and later its new number.
        let mut marks = Buf::filled(core, first + self.gates.len(), UNUSED)?;
        self.output_wires().chain(0..inputs).for_each(|wire| marks[wire] = 0);
        for (index, gate) in self.gates.iter().enumerate().rev() {
            pace(index)?;
            if marks[first + index] == 0 {
                gate.operands().iter().for_each(|&wire| marks[wire as usize] = 0);
            }
        }
        // The gates of each level and operation, and later where they start.
        let mut counts = Buf::<[u32; GateKind::ALL.len()]>::new(core);
        for (index, gate) in self.gates.iter().enumerate() {
            pace(index)?;
            if marks[first + index] == 0 {
                let below = gate.operands().iter().map(|&wire| marks[wire as usize]).max().unwrap_or(0) as usize;
                if below == counts.len() {
                    counts.push(Default::default())?;
                }
                (marks[first + index], counts[below][gate.op as usize]) =
                    (below as u32 + 1, counts[below][gate.op as usize] + 1);
            }
        }
        let mut total = 0;
        for level in counts.iter_mut() {
            level.iter_mut().for_each(|count| (*count, total) = (total, total + *count));
            self.levels.push(total)?;
        }
        let mut kept = 0;
        for wire in 0..first {
            if marks[wire] != UNUSED {
                if wire >= inputs {
                    self.constants.swap(kept - inputs, wire - inputs);
                }
                (marks[wire], kept) = (kept as u32, kept + 1);
            }
        }
        self.constants.truncate(kept - inputs);
        let mut sorted = Buf::filled(core, total as usize, Gate { op: GateKind::Add, wires: [0; 3] })?;
        for (index, gate) in self.gates.iter().enumerate() {
            pace(index)?;
            if let Some(level) = counts.get_mut((marks[first + index] - 1) as usize) {
                let (place, operand) = (&mut level[gate.op as usize], |at: usize| gate.wires[at % gate.op.arity()]);
                sorted[*place as usize] = Gate { op: gate.op, wires: [0, 1, 2].map(|at| marks[operand(at) as usize]) };
                (marks[first + index], *place) = (kept as u32 + *place, *place + 1);
            }
        }
        self.outputs.iter_mut().flat_map(|wires| wires.iter_mut()).for_each(|wire| *wire = marks[*wire as usize]);
        self.gates = sorted;
        Ok(self)
    }
}
