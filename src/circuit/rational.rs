//! Circuits over Q, a gate at a time.

use super::file::{CORRUPT, Reader, Writer};
use super::scalars::{InTower, Scalars, Tower};
use super::{Gate, Graph};
use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core, Random, Task};
use crate::error::Result;
use crate::rational::{RatioPoly, Rationals};
use crate::ring::Univariate;
use crate::structure::decompose::{self, Composition, Split};

/// The gates in one task.
const CHUNK: usize = 256;

/// The most bits of a number on a wire. Each level can double them.
const MAX_BITS: usize = 1 << 22;

struct RationalGates<'a> {
    gates: &'a [Gate],
    values: &'a [RatioPoly<'a>],
}

impl Task for RationalGates<'_> {
    type Output<'w> = Buf<'w, RatioPoly<'w>>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Self::Output<'w>> {
        let value = |gate: &Gate| {
            core.poll()?;
            let [a, b, c] = gate.wires.map(|wire| self.values[wire as usize].copy(core));
            let value = Rationals { core }.apply(gate.op, [&a?, &b?, &c?])?;
            if value.numerator().bits().max(value.denominator().bits()) > MAX_BITS {
                let limit = fault!(Limit, "a number in the circuit is past the limit of {} bits");
                return Err(core.fail(limit, [MAX_BITS as u64, 0]));
            }
            Ok(value)
        };
        Buf::collect(core, self.gates[index * CHUNK..].iter().take(CHUNK).map(value))
    }
}

fn constant<'c>(core: &'c Core, numerator: Int<'c>, denominator: Int<'c>) -> Result<RatioPoly<'c>> {
    RatioPoly::constant(core, Ratio::new(core, numerator, denominator)?)
}

impl<'c> Scalars<'c> for Rationals<'c> {
    fn assemble(&self, terms: &[RatioPoly<'c>]) -> Result<RatioPoly<'c>> {
        RatioPoly::from_ratios(self.core, &Buf::collect(self.core, terms.iter().map(|term| term.lead(self.core)))?)
    }

    fn element(&self, index: u64) -> Result<RatioPoly<'c>> {
        let size = self.integer(index.div_ceil(2))?;
        Ok(if index.is_multiple_of(2) { size.negated() } else { size })
    }

    fn binomials(&self, r: u64, len: usize) -> Result<RatioPoly<'c>> {
        let (core, r, mut terms) = (self.core, i128::from(r), Buf::new(self.core));
        let mut term = Ratio::ONE;
        for index in 0..len as i128 {
            let whole =
                |n: i128| Int::from_limbs(core, n < 0, &[n.unsigned_abs() as u64, (n.unsigned_abs() >> 64) as u64]);
            let next = term.mul(core, &Ratio::new(core, whole(1 - index * r)?, whole((index + 1) * r)?)?)?;
            terms.push(core::mem::replace(&mut term, next))?;
        }
        RatioPoly::from_ratios(core, &terms)
    }

    fn element_bytes(&self, steps: usize) -> usize {
        steps.saturating_mul(steps.max(2).ilog2() as usize) / 4 + 64
    }

    fn draw(&self, random: &mut Random, bits: u32) -> Result<RatioPoly<'c>> {
        let limbs = Buf::collect(self.core, (0..bits.div_ceil(64)).map(|_| Ok(random.word())))?;
        let whole = Int::from_limbs(self.core, false, &limbs)?;
        constant(self.core, whole.shifted_down(self.core, 64 * limbs.len() - bits as usize)?, Int::ONE)
    }

    fn log_size(&self) -> Option<u64> {
        None
    }

    fn irreducible(&self, _: usize) -> Result<RatioPoly<'c>> {
        Err(fault!(Internal, "an extension of Q was asked for"))
    }

    fn extended(&self, modulus: Option<&RatioPoly<'c>>, work: InTower<'_, 'c, RatioPoly<'c>>) -> Result<()> {
        let copy = |a: &RatioPoly<'c>| a.copy(self.core);
        if modulus.is_some() {
            return Err(CORRUPT);
        }
        work(&Tower { big: self, modulus, embed: &copy, project: &|a| copy(a).map(Some) })
    }

    fn splits(&self, f: &RatioPoly<'c>, r: u64) -> Result<bool> {
        Ok(self.split(f, r)?.is_some())
    }

    fn chain(&self, f: &RatioPoly<'c>) -> Result<Composition<'c, RatioPoly<'c>>> {
        decompose::complete(self, f)
    }

    fn run(
        &self,
        circuit: &Graph<'c, RatioPoly<'c>>,
        inputs: &[RatioPoly<'c>],
        runs: usize,
    ) -> Result<Buf<'c, RatioPoly<'c>>> {
        let (core, each, mut outputs) = (self.core, circuit.design.inputs(), Buf::new(self.core));
        for run in 0..runs {
            let given = inputs[run * each..][..each].iter().chain(circuit.constants.iter());
            let mut values = Buf::collect(core, given.map(|value| value.copy(core)))?;
            for (_, gates) in circuit.runs() {
                let mut made = Buf::with_capacity(core, gates.len())?;
                core.map(gates.len().div_ceil(CHUNK), &RationalGates { gates, values: &values }, &mut |_, part| {
                    part.iter().try_for_each(|value| made.push(value.copy(core)?))
                })?;
                made.into_iter().try_for_each(|value| values.push(value))?;
            }
            circuit.output_wires().try_for_each(|wire| outputs.push(values[wire].copy(core)?))?;
        }
        Ok(outputs)
    }

    fn save(&self, element: &RatioPoly<'c>, out: &mut Writer) -> Result<()> {
        let numerator = element.numerator().at(0);
        out.number(numerator.is_negative().into())?;
        out.words(numerator.limbs())?;
        out.words(element.denominator().limbs())
    }

    fn load(&self, from: &mut Reader<'_, 'c>) -> Result<RatioPoly<'c>> {
        let (negative, numerator, denominator) = (from.below(2)? == 1, from.words()?, from.words()?);
        let [numerator, denominator] = [Int::from_buf(negative, numerator), Int::from_buf(false, denominator)];
        if denominator.is_zero() || numerator.bits().max(denominator.bits()) > MAX_BITS {
            return Err(CORRUPT);
        }
        constant(self.core, numerator, denominator)
    }
}
