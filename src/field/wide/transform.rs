//! Fast products of residues of several limbs, by a transform modulo each prime of a [`PrimeBasis`].

use super::WideKernel;
use super::basis::{BATCH, PrimeBasis};
use crate::arith::ntt::{self, MIN_SIZE};
use crate::arith::residues::Residues;
use crate::arith::simd::with_lanes;
use crate::context::{Blank, Buf, Core, LARGE, OUT_OF_MEMORY};
use crate::error::{Result, Status};
use crate::ring::{Plan, Span, SpanMut, Transform};

/// The bases for a modulus, by rising size: short transforms can choose from larger primes, and so need fewer.
/// There are none where their tables would crowd a caller's buffer, and products then go by Karatsuba.
pub(super) fn bases<'c>(core: &'c Core, m: &Residues) -> Result<Buf<'c, PrimeBasis<'c>>> {
    let logs: &[usize] = match m.limbs {
        _ if !LARGE || core.memory.is_tight() => &[],
        ..=8 => &[12, 23],
        _ if core.memory.is_buffer() => &[],
        _ => &[20],
    };
    match Buf::collect(core, logs.iter().map(|&log| PrimeBasis::new(core, m, log))) {
        Err(fault) if fault.is(Status::OutOfMemory) => Ok(Buf::new(core)),
        made => made,
    }
}

impl WideKernel<'_> {
    fn basis(&self, size: usize) -> Result<&PrimeBasis<'_>> {
        self.bases.iter().find(|basis| size <= basis.size).ok_or(fault!(Internal, "a transform is past its plan"))
    }
}

/// The words from one prime's row to the next. The gap keeps the rows of a batch out of each other's cache sets.
fn stride(size: usize) -> usize {
    size + BATCH / 2
}

impl Transform for WideKernel<'_> {
    fn plan<'c>(&self, core: &'c Core, size: usize, terms: usize) -> Result<Option<Plan<'c>>> {
        let size = size.max(MIN_SIZE);
        let Some(basis) = self.basis(size).ok().filter(|basis| terms <= 4 * basis.size) else { return Ok(None) };
        let words = basis.primes.len().checked_mul(stride(size)).ok_or(OUT_OF_MEMORY)? / 2;
        let tables = Buf::collect(core, basis.primes.iter().map(|prime| prime.ntt.table(core, self.isa, size)))?;
        Ok(Some(Plan::new(size, words, tables, false)))
    }

    fn forward<'c>(&self, core: &'c Core, plan: &Plan, a: Span) -> Result<Buf<'c, u64>> {
        let (basis, stride) = (self.basis(plan.size)?, stride(plan.size));
        let (mut spectrum, mut scratch) = (Buf::filled(core, plan.words, 0)?, basis.scratch(core)?);
        let images = bytemuck::cast_slice_mut::<u64, u32>(&mut spectrum);
        for (batch, run) in self.limbs(a).chunks(BATCH * self.m.limbs).enumerate() {
            core.poll()?;
            with_lanes!(self.isa, |lanes| basis.split(lanes, &mut images[BATCH * batch..], stride, run, &mut scratch));
        }
        for ((row, prime), table) in images.chunks_mut(stride).zip(basis.primes.iter()).zip(plan.tables.iter()) {
            core.poll()?;
            ntt::forward_padded(self.isa, prime.ntt, table, &mut row[..plan.size], a.len);
        }
        Ok(spectrum)
    }

    fn add_products(&self, core: &Core, plan: &Plan, out: SpanMut, pairs: &[[&[u64]; 2]], from: usize) -> Result<()> {
        let (basis, size, stride, limbs) = (self.basis(plan.size)?, plan.size, stride(plan.size), self.m.limbs);
        // A batch may start before its row does.
        let mut images = Buf::filled(core, BATCH + 2 * plan.words, 0u32)?;
        let mut weights = Buf::with_capacity(core, basis.primes.len())?;
        for (index, (prime, table)) in basis.primes.iter().zip(plan.tables.iter()).enumerate() {
            core.poll()?;
            let row = &mut images[BATCH + index * stride..][..size];
            ntt::multiply(self.isa, prime.ntt, &mut Blank::over(row), pairs, index * stride..index * stride + size);
            ntt::backward(self.isa, prime.ntt, table, row);
            weights.push(prime.ntt.scale(size, prime.weight))?;
        }
        let (mut scratch, mut wide) = (basis.scratch(core)?, Buf::filled(core, BATCH * (limbs + 1), 0)?);
        // Coefficient i stands at (size - i) mod size: first a run down to place 0, then one down from the top.
        let (out, end) = (out.units(limbs), if from == 0 { 1 } else { size + 1 - from });
        let (first, second) = out.split_at_mut(out.len().min(end * limbs));
        for (run, end) in [(first, end), (second, size)] {
            for (batch, to) in run.chunks_mut(BATCH * limbs).enumerate() {
                core.poll()?;
                let images = &images[end - BATCH * batch..];
                with_lanes!(self.isa, |lanes| basis.join(lanes, &mut wide, images, stride, &weights, &mut scratch));
                self.m.add_folded(to, &mut wide);
            }
        }
        Ok(())
    }
}
