//! Circuits as bytes. `docs/circuits.md` states the format.

use super::scalars::Dyn;
use super::{Design, Gate, GateKind, Graph, MAX_WIRES};
use crate::arith::nat::trimmed;
use crate::context::{Buf, Core};
use crate::error::{Fault, Result};

const MAGIC: &[u8] = b"polykern circuit\n";
const VERSION: u64 = 1;

/// The highest degree of the extension in which a circuit works.
const MAX_EXTENSION: usize = 64;

pub(crate) const CORRUPT: Fault = fault!(Syntax, "the circuit file is corrupt: a field is out of range");

/// FNV-1a of 64 bits.
fn checksum(core: &Core, bytes: &[u8]) -> Result<[u8; 8]> {
    let step = |sum: u64, &byte: &u8| (sum ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    let mut blocks = bytes.chunks(1 << 20);
    blocks
        .try_fold(0xcbf2_9ce4_8422_2325, |sum, block| core.poll().map(|()| block.iter().fold(sum, step)))
        .map(u64::to_le_bytes)
}

pub(crate) struct Writer<'c> {
    core: &'c Core,
    bytes: Buf<'c, u8>,
}

impl<'c> Writer<'c> {
    pub fn new(core: &'c Core) -> Result<Self> {
        let mut writer = Self { core, bytes: Buf::from_slice(core, MAGIC)? };
        writer.number(VERSION).map(|()| writer)
    }

    /// Seven bits to a byte, lowest first, with the top bit set in all bytes but the last.
    pub fn number(&mut self, mut number: u64) -> Result<()> {
        if self.bytes.len().is_multiple_of(1 << 12) {
            self.core.poll()?;
        }
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80)?;
            number >>= 7;
        }
        self.bytes.push(number as u8)
    }

    /// Their count without the zeros at the end, then each.
    pub fn words(&mut self, words: &[u64]) -> Result<()> {
        self.number(trimmed(words).len() as u64)?;
        trimmed(words).iter().try_for_each(|&word| self.number(word))
    }

    pub fn text(&mut self, text: &[u8]) -> Result<()> {
        self.number(text.len() as u64)?;
        self.bytes.extend_from_slice(text)
    }

    pub fn finish(mut self) -> Result<Buf<'c, u8>> {
        let sum = checksum(self.core, &self.bytes)?;
        self.bytes.extend_from_slice(&sum).map(|()| self.bytes)
    }
}

pub(crate) struct Reader<'a, 'c> {
    core: &'c Core,
    rest: &'a [u8],
}

impl<'a, 'c> Reader<'a, 'c> {
    /// Checks all that surrounds the contents.
    pub fn new(core: &'c Core, bytes: &'a [u8]) -> Result<Self> {
        let damaged = fault!(Syntax, "the circuit file is truncated or corrupt: its checksum is wrong");
        let foreign = if MAGIC.starts_with(bytes) { damaged } else { fault!(Syntax, "this is not a circuit file") };
        let mut reader = Self { core, rest: bytes.strip_prefix(MAGIC).ok_or(foreign)? };
        let version = reader.number().or(Err(damaged))?;
        if version > VERSION {
            let newer = fault!(Unsupported, "the circuit file has version {}, and this release reads up to version {}");
            return Err(core.fail(newer, [version, VERSION]));
        }
        let (rest, sum) = reader.rest.split_last_chunk().ok_or(damaged)?;
        if version == 0 || checksum(core, &bytes[..bytes.len() - 8])? != *sum {
            return Err(damaged);
        }
        Ok(Self { core, rest })
    }

    fn number(&mut self) -> Result<u64> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let &byte = self.rest.split_off_first().ok_or(CORRUPT)?;
            number |=
                Some(u64::from(byte & 0x7f)).filter(|bits| bits << shift >> shift == *bits).ok_or(CORRUPT)? << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(CORRUPT)
    }

    pub fn below(&mut self, bound: usize) -> Result<usize> {
        self.number()?.try_into().ok().filter(|&number| number < bound).ok_or(CORRUPT)
    }

    /// A count and that many items, each of which takes at least a byte.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self, usize) -> Result<T>) -> Result<Buf<'c, T>> {
        let (core, count) = (self.core, self.below(self.rest.len().min(MAX_WIRES))?);
        Buf::collect(
            core,
            (0..count)
                .map(|index| if index % 1024 == 1023 { core.poll() } else { Ok(()) }.and_then(|()| item(self, index))),
        )
    }

    pub fn words(&mut self) -> Result<Buf<'c, u64>> {
        self.list(|this, _| this.number())
    }

    pub fn text(&mut self) -> Result<&'a str> {
        let len = self.below(usize::MAX)?;
        str::from_utf8(self.rest.split_off(..len).ok_or(CORRUPT)?).or(Err(CORRUPT))
    }
}

impl<'c, P> Graph<'c, P> {
    pub fn save(&self, field: Dyn<'_, 'c, P>, out: &mut Writer) -> Result<()> {
        let numbers = match self.design {
            Design::Outer { degree, outer } => [0, degree, outer],
            Design::Complete { degree } => [1, degree, 0],
            Design::Root { degree, order } => [2, degree, order],
            Design::Taylor { degree, base } => [3, degree, base],
            Design::Program { variables } => [4, variables, 0],
        };
        numbers.iter().try_for_each(|&number| out.number(number as u64))?;
        out.text(&self.names)?;
        // The modulus is monic, so its leading term goes without saying.
        let degree = self.modulus.as_ref().map_or(0, |modulus| field.degree(modulus));
        out.number(degree)?;
        if let Some(modulus) = &self.modulus {
            (0..degree as usize).try_for_each(|index| field.save(&field.coefficient(modulus, index)?, out))?;
        }
        out.number(self.constants.len() as u64)?;
        field.extended(self.modulus.as_ref(), &mut |tower| {
            self.constants.iter().try_for_each(|value| tower.big.save(value, out))
        })?;
        out.number(self.gates.len() as u64)?;
        for gate in self.gates.iter() {
            [gate.op as u32].iter().chain(gate.operands()).try_for_each(|&number| out.number(number.into()))?;
        }
        out.number(self.outputs.len() as u64)?;
        self.outputs.iter().try_for_each(|wires| {
            [wires.len() as u32].iter().chain(wires.iter()).try_for_each(|&n| out.number(n.into()))
        })
    }

    pub fn load(field: Dyn<'_, 'c, P>, mut from: Reader<'_, 'c>) -> Result<Self> {
        let core = field.core();
        let design = match (from.below(5)?, from.below(1 << 24)?, from.below(usize::MAX)?) {
            (0, degree @ 1.., outer @ 1..) if degree % outer == 0 => Design::Outer { degree, outer },
            (1, degree @ 1.., 0) => Design::Complete { degree },
            (2, degree @ 1.., order @ 1..) => Design::Root { degree, order },
            (3, degree @ 1.., base @ 1..0x100_0000) => Design::Taylor { degree, base },
            (4, variables, 0) => Design::Program { variables },
            _ => return Err(CORRUPT),
        };
        let names = from.text()?;
        let named = if let Design::Program { variables } = design { variables } else { 0 };
        let mut terms = from.list(|from, index| if index < MAX_EXTENSION { field.load(from) } else { Err(CORRUPT) })?;
        if terms.len() == 1 || names.split_terminator(' ').count() != named {
            return Err(CORRUPT);
        }
        terms.push(field.one()?)?;
        let modulus = (terms.len() > 1).then(|| field.assemble(&terms)).transpose()?;
        let mut constants = Buf::new(core);
        field.extended(modulus.as_ref(), &mut |tower| {
            from.list(|from, _| tower.big.load(from)).map(|list| constants = list)
        })?;
        let first = design.inputs() + constants.len();
        let gates = from.list(|from, index| {
            let (op, mut wires) = (GateKind::ALL[from.below(GateKind::ALL.len())?], [0; 3]);
            for wire in &mut wires[..op.arity()] {
                let cyclic = fault!(Syntax, "the circuit file is cyclic: gate {} reads a wire that is not before it");
                let read = from.below(usize::MAX)?;
                *wire =
                    if read < first + index { read as u32 } else { return Err(core.fail(cyclic, [index as u64, 0])) };
            }
            Ok(Gate { op, wires })
        })?;
        let outputs = from.list(|from, _| from.list(|from, _| Ok(from.below(first + gates.len())? as u32)))?;
        if !from.rest.is_empty() {
            return Err(CORRUPT);
        }
        let (levels, names) = (Buf::new(core), Buf::from_slice(core, names.as_bytes())?);
        Self { design, modulus, constants, gates, levels, outputs, names }.in_levels(core)
    }
}
