//! The cyclic product of two lists of words, modulo each of up to five primes, and its digits in their mixed radix.

use super::Prime;
use crate::arith::modular::Modulus;
use crate::arith::ntt;
use crate::arith::simd::{Isa, Lanes, MAX_LANES, with_lanes};
use crate::context::{Blank, Buf, Core};
use crate::error::Result;

/// From this size, a transform is worth a thread.
const THREADED: usize = 1 << 16;

/// Each is 1 modulo 2^23, and less than twice any other.
pub(crate) const PRIMES: [Prime; 5] = [
    Prime::new(998_244_353),
    Prime::new(897_581_057),
    Prime::new(880_803_841),
    Prime::new(754_974_721),
    Prime::new(645_922_817),
];

/// The product of the first primes is above 2 to these powers.
pub(crate) const BITS: [usize; 5] = [29, 59, 89, 118, 148];

/// The inverse of prime j modulo prime i, for j < i.
const INVERSES: [[[u32; 2]; 5]; 5] = {
    let (mut table, mut index) = ([[[0; 2]; 5]; 5], 0);
    while index < 25 {
        let (prime, other) = (PRIMES[index / 5], PRIMES[index % 5].p);
        if let Ok(inverse) = Modulus::new(prime.p as u64).invert((other % prime.p) as u64) {
            table[index / 5][index % 5] = prime.fixed(inverse as u32);
        }
        index += 1;
    }
    table
};

/// A longer transform would leave too long a gap between polls.
pub(crate) const MOST_SIZE: usize = 1 << 22;

/// Words, each plus a bias that makes it positive: the lower halves, then the upper halves, padded to whole vectors.
pub(crate) struct Biased<'c> {
    words: Buf<'c, u32>,
    bias: u64,
}

impl<'c> Biased<'c> {
    /// `word` also gives the padding, which is zero.
    #[inline(always)]
    pub fn new(core: &'c Core, len: usize, bias: u64, word: impl Fn(usize) -> u64) -> Result<Self> {
        let count = len.next_multiple_of(MAX_LANES);
        let mut words = Buf::filled(core, 2 * count, 0)?;
        let (lows, highs) = words.split_at_mut(count);
        for (index, (low, high)) in lows.iter_mut().zip(highs).enumerate() {
            let word = word(index).wrapping_add(bias);
            (*low, *high) = (word as u32, (word >> 32) as u32);
        }
        Ok(Self { words, bias })
    }
}

/// A row of `size` digits for each of `count` primes, with coefficient i at (size - i) mod size. With no second factor it
/// is a square.
pub(crate) fn convolve<'c>(
    core: &'c Core,
    size: usize,
    count: usize,
    first: &Biased,
    second: Option<&Biased>,
) -> Result<Buf<'c, u32>> {
    let isa = Isa::of(core);
    let together = if size >= THREADED { core.threads().min(count) } else { 1 };
    let (mut spectra, mut rows) = (Buf::filled(core, together * size, 0u64)?, Buf::filled(core, count * size, 0)?);
    for (rows, primes) in rows.chunks_mut(together * size).zip(PRIMES.chunks(together)) {
        let tables = Buf::collect(core, primes[..rows.len() / size].iter().map(|prime| prime.table(core, isa, size)))?;
        let mut jobs = Buf::collect(core, rows.chunks_mut(size).zip(spectra.chunks_mut(size)).map(Ok))?;
        for (side, digits) in [Some(first), second].into_iter().flatten().enumerate() {
            core.poll()?;
            core.for_each(&mut jobs, &|index, (_, spectra): &mut (&mut [u32], &mut [u64])| {
                let spectrum = bytemuck::cast_slice_mut(&mut spectra[side * size / 2..][..size / 2]);
                with_lanes!(isa, |lanes| reduce(lanes, primes[index], spectrum, digits));
                ntt::forward_padded(isa, primes[index], &tables[index], spectrum, digits.words.len() / 2);
            })?;
        }
        core.poll()?;
        core.for_each(&mut jobs, &|index, (row, spectra): &mut (&mut [u32], &mut [u64])| {
            let (left, right) = spectra.split_at(size / 2);
            let pair = [left, if second.is_some() { right } else { left }];
            ntt::multiply(isa, primes[index], &mut Blank::over(row), &[pair], 0..size);
            ntt::backward(isa, primes[index], &tables[index], row);
        })?;
    }
    with_lanes!(isa, |lanes| mixed_radix(lanes, &mut rows, size));
    core.poll()?;
    Ok(rows)
}

/// Sets `out` to the words modulo the prime, below 4 p, and then zeros.
#[inline(always)]
fn reduce<L: Lanes>(l: L, prime: Prime, out: &mut [u32], Biased { words: digits, bias }: &Biased) {
    let (p, one, shift) = (l.splat(prime.p), l.splat_pair(prime.fixed(1)), l.splat_pair(prime.fixed(prime.raise(1))));
    let unbias = l.splat(prime.p - (bias % u64::from(prime.p)) as u32);
    let (lows, highs) = digits.split_at(digits.len() / 2);
    for (to, (low, high)) in out.chunks_exact_mut(L::N).zip(lows.chunks_exact(L::N).zip(highs.chunks_exact(L::N))) {
        let low = l.add(l.shrink(l.mul_fixed(l.load(low), one, p), p), unbias);
        l.store(to, l.add(low, l.mul_fixed(l.load(high), shift, p)));
    }
    out[lows.len()..].fill(0);
}

/// Garner's algorithm, on rows that the backward transform has left.
#[inline(always)]
fn mixed_radix<L: Lanes>(l: L, rows: &mut [u32], size: usize) {
    for index in 0..rows.len() / size {
        let (prime, (known, rest)) = (PRIMES[index], rows.split_at_mut(index * size));
        let (p, twice, scale) = (l.splat(prime.p), l.splat(2 * prime.p), l.splat_pair(prime.scale(size, 1)));
        for (place, to) in rest[..size].chunks_exact_mut(L::N).enumerate() {
            let mut digit = l.mul_fixed(l.load(to), scale, p);
            for (row, &inverse) in INVERSES[index][..index].iter().enumerate() {
                let difference = l.sub(l.add(digit, twice), l.load(&known[row * size + place * L::N..]));
                digit = l.mul_fixed(difference, l.splat_pair(inverse), p);
            }
            l.store(to, l.shrink(digit, p));
        }
    }
}
