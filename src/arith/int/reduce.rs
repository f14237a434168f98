//! Integers to their residues modulo many primes of 30 bits.
//!
//! Each vector lane holds one integer, whose half limbs meet a table of powers. Long integers are first divided
//! by products of half the primes, so that the time is softly linear.

use super::Int;
use super::crt::product_of;
use crate::arith::ntt::Prime;
use crate::arith::simd::{Isa, Lanes, MAX_LANES, with_lanes};
use crate::context::{Buf, Core, Task};
use crate::error::Result;

/// The most primes that long integers are reduced by directly.
const LEAF: usize = 2048;
/// The limbs of one step of Horner's rule.
const STEP: usize = 32;

/// From this many limbs in all, the values are worth threads.
const THREADED: usize = 1 << 16;

struct Shares<'a> {
    values: &'a [Int<'a>],
    primes: &'a [u32],
    share: usize,
}

impl Task for Shares<'_> {
    type Output<'w> = Buf<'w, u32>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Buf<'w, u32>> {
        residues(core, self.values.chunks(self.share).nth(index).unwrap_or_default(), self.primes)
    }
}

/// A row for each prime, of the residues of all the values.
pub(crate) fn residues<'c>(core: &'c Core, values: &[Int], primes: &[u32]) -> Result<Buf<'c, u32>> {
    let mut rows = Buf::filled(core, values.len().saturating_mul(primes.len()), 0)?;
    if core.threads().min(values.len()) > 1 && !primes.is_empty() && values.len() * longest(values) >= THREADED {
        let share = values.len().div_ceil(core.threads());
        core.map(values.len().div_ceil(share), &Shares { values, primes, share }, &mut |index, part| {
            let pairs = rows.chunks_mut(values.len()).zip(part.chunks(part.len() / primes.len()));
            pairs.for_each(|(row, part)| row[index * share..][..part.len()].copy_from_slice(part));
            Ok(())
        })?;
    } else if !rows.is_empty() {
        reduce(core, &mut rows, values, primes)?;
    }
    Ok(rows)
}

/// The limbs of the longest, rounded up to an even number.
fn longest(values: &[Int]) -> usize {
    values.iter().map(|value| value.limbs().len()).max().unwrap_or(0).next_multiple_of(2)
}

fn reduce(core: &Core, rows: &mut [u32], values: &[Int], primes: &[u32]) -> Result<()> {
    let limbs = longest(values);
    if primes.len() > LEAF {
        let half = primes.len().div_ceil(2);
        for (rows, primes) in rows.chunks_mut(half * values.len()).zip(primes.chunks(half)) {
            if 2 * limbs <= primes.len() {
                reduce(core, rows, values, primes)?;
                continue;
            }
            let modulus = product_of(core, primes)?;
            let rests = Buf::collect(core, values.iter().map(|value| Ok(value.div_rem(core, &modulus)?.1)))?;
            reduce(core, rows, &rests, primes)?;
        }
        return Ok(());
    }
    // For each prime: itself, its inverse, and 2^(32 i) for i from 1 to one past a step.
    let step = limbs.clamp(2, STEP);
    let mut tables = Buf::filled(core, primes.len() * (2 * step + 3), 0)?;
    for (table, prime) in tables.chunks_exact_mut(2 * step + 3).zip(primes.iter().map(|&p| Prime::new(p))) {
        let mut power = 1;
        (table[0], table[1]) = (prime.p, prime.inverse);
        table[2..].fill_with(|| {
            power = prime.raise(power);
            power
        });
    }
    let isa = Isa::of(core);
    let mut digits = Buf::filled(core, limbs.saturating_mul(2 * MAX_LANES), 0)?;
    with_lanes!(isa, |lanes| reduce_on(lanes, core, rows, values, &tables, step, &mut digits))
}

#[inline(always)]
fn reduce_on<L: Lanes>(
    l: L,
    core: &Core,
    rows: &mut [u32],
    values: &[Int],
    tables: &[u32],
    step: usize,
    digits: &mut [u32],
) -> Result<()> {
    let mut work = 0;
    for (index, block) in values.chunks(L::N).enumerate() {
        let (digits, mut signs) = (&mut digits[..2 * L::N * longest(block)], [1; MAX_LANES]);
        digits.fill(0);
        for (lane, value) in block.iter().enumerate() {
            signs[lane] = if value.is_negative() { u32::MAX } else { 1 };
            for (halves, &limb) in digits.chunks_exact_mut(2 * L::N).zip(value.limbs()) {
                (halves[lane], halves[L::N + lane]) = (limb as u32, (limb >> 32) as u32);
            }
        }
        for (row, table) in rows.chunks_mut(values.len()).zip(tables.chunks_exact(2 * step + 3)) {
            work += L::N + digits.len();
            if work > 1 << 20 {
                core.poll()?;
                work = 0;
            }
            let (p, inverse, powers) = (l.splat(table[0]), l.splat(table[1]), &table[2..]);
            let mut residue = l.splat(0);
            for limbs in digits.chunks(2 * L::N * step).rev() {
                // Each product is below p 2^32, so four fit in 64 bits. Each shrinking leaves less than two's worth.
                let mut sum = l.mul_wide(residue, l.splat(powers[2 * step]));
                for (halves, powers) in limbs.chunks_exact(4 * L::N).zip(powers.chunks_exact(4)) {
                    let mut four = l.mul_wide(l.load(halves), l.splat(powers[0]));
                    for (half, &power) in halves.chunks_exact(L::N).zip(powers).skip(1) {
                        four = l.add_wide(four, l.mul_wide(l.load(half), l.splat(power)));
                    }
                    sum = l.shrink_wide(l.add_wide(sum, l.shrink_wide(four, 2 * table[0])), 2 * table[0]);
                }
                residue = l.lift(l.montgomery(l.shrink_wide(sum, table[0]), p, inverse), p);
            }
            l.store_part(&mut row[index * L::N..], l.lift(l.mul_low(residue, l.load(&signs)), p));
        }
    }
    Ok(())
}
