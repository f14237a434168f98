//! Long products of natural numbers: a cyclic product of their digits modulo three or four primes.

use crate::arith::modular::Modulus;
use crate::arith::ntt::{self, Prime};
use crate::arith::simd::{Isa, Lanes, MAX_LANES, with_lanes};
use crate::context::{Blank, Buf, Core};
use crate::error::Result;

/// From this size, a transform is worth a thread.
const THREADED: usize = 1 << 16;

/// Each is 1 modulo 2^23, and less than twice any other. Three have a product above 2^89, and four above 2^118.
const PRIMES: [Prime; 4] =
    [Prime::new(998_244_353), Prime::new(897_581_057), Prime::new(880_803_841), Prime::new(754_974_721)];

/// The inverse of prime j modulo prime i, for j < i.
const INVERSES: [[[u32; 2]; 4]; 4] = {
    let (mut table, mut index) = ([[[0; 2]; 4]; 4], 0);
    while index < 16 {
        let (prime, other) = (PRIMES[index / 4], PRIMES[index % 4].p);
        if let Ok(inverse) = Modulus::new(prime.p as u64).invert((other % prime.p) as u64) {
            table[index / 4][index % 4] = prime.fixed(inverse as u32);
        }
        index += 1;
    }
    table
};

/// A longer transform would leave too long a gap between polls.
const MOST_SIZE: usize = 1 << 22;

/// How one product is cut up.
pub(super) struct Cutting {
    size: usize,
    primes: usize,
    /// The bits of a digit, from 33 to 59.
    width: usize,
}

impl Cutting {
    /// The cheapest for factors of these many limbs, unless they are too long.
    pub fn new(a: usize, b: usize) -> Option<Self> {
        let sizes = (ntt::MIN_SIZE.ilog2()..=MOST_SIZE.ilog2()).filter(|&log| a + b < 1 << log);
        sizes.flat_map(|log| [(log, 3, 89), (log, 4, 118)]).find_map(|(log, primes, bits)| {
            // The shorter factor has at most size / 2 digits, and so each sum has at most that many products.
            let (size, width) = (1 << log, (bits + 1 - log as usize) / 2);
            ((64 * a).div_ceil(width) + (64 * b).div_ceil(width) <= size).then_some(Self { size, primes, width })
        })
    }

    /// The lower halves of the digits, then the upper halves, each padded to whole vectors.
    fn digits<'c>(&self, core: &'c Core, a: &[u64]) -> Result<Buf<'c, u32>> {
        let count = (64 * a.len()).div_ceil(self.width).next_multiple_of(MAX_LANES);
        let mut digits = Buf::filled(core, 2 * count, 0)?;
        let (lows, highs) = digits.split_at_mut(count);
        let limb = |index: usize| u128::from(a.get(index).copied().unwrap_or(0));
        for (index, (low, high)) in lows.iter_mut().zip(highs).enumerate() {
            let bit = index * self.width;
            let digit = ((limb(bit / 64 + 1) << 64 | limb(bit / 64)) >> (bit % 64)) as u64 & ((1 << self.width) - 1);
            (*low, *high) = (digit as u32, (digit >> 32) as u32);
        }
        Ok(digits)
    }

    /// out = a b.
    pub fn multiply(&self, core: &Core, isa: Isa, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let (size, first) = (self.size, self.digits(core, a)?);
        let second = if core::ptr::eq(a, b) { None } else { Some(self.digits(core, b)?) };
        let together = if size >= THREADED { core.threads().min(self.primes) } else { 1 };
        let (mut spectra, mut rows) =
            (Buf::filled(core, together * size, 0u64)?, Buf::filled(core, self.primes * size, 0)?);
        for (rows, primes) in rows.chunks_mut(together * size).zip(PRIMES.chunks(together)) {
            let tables =
                Buf::collect(core, primes[..rows.len() / size].iter().map(|prime| prime.table(core, isa, size)))?;
            let mut jobs = Buf::collect(core, rows.chunks_mut(size).zip(spectra.chunks_mut(size)).map(Ok))?;
            for (side, digits) in [Some(&first), second.as_ref()].into_iter().flatten().enumerate() {
                core.poll()?;
                core.for_each(&mut jobs, &|index, (_, spectra): &mut (&mut [u32], &mut [u64])| {
                    let spectrum = bytemuck::cast_slice_mut(&mut spectra[side * size / 2..][..size / 2]);
                    with_lanes!(isa, |lanes| reduce(lanes, primes[index], spectrum, digits));
                    ntt::forward_padded(isa, primes[index], &tables[index], spectrum, digits.len() / 2);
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
        self.carry(out, &rows);
        Ok(())
    }

    /// Adds up the coefficients, from their digits in the mixed radix of the primes.
    fn carry(&self, out: &mut [u64], rows: &[u32]) {
        let (size, width, [p, q, r, _]) = (self.size, self.width, PRIMES.map(|prime| u64::from(prime.p)));
        let [first, second, third, last] = [0, 1, 2, self.primes - 1].map(|row| &rows[row * size..][..size]);
        let r = if self.primes == 4 { r } else { 0 };
        // What is carried to the next digit; and the bits that wait for their limb to fill, with their count.
        let (mut sum, mut waiting, mut count) = (0u128, 0u64, 0);
        let (mut limb, mut place) = (0, 0);
        while limb < out.len() {
            let low = u64::from(first[place]) + p * u64::from(second[place]);
            let high = u64::from(third[place]) + r * u64::from(last[place]);
            sum += u128::from(low) + u128::from(p * q) * u128::from(high);
            let digit = sum as u64 & ((1 << width) - 1);
            (sum, place) = (sum >> (width % 64), place.wrapping_sub(1) & (size - 1));
            waiting |= digit << count;
            out[limb] = waiting;
            let full = count + width >= 64;
            waiting = if full { digit >> 1 >> (63 - count) } else { waiting };
            (limb, count) = (limb + usize::from(full), (count + width) % 64);
        }
    }
}

/// Sets `out` to the digits modulo the prime, below 4 p, and then zeros.
#[inline(always)]
fn reduce<L: Lanes>(l: L, prime: Prime, out: &mut [u32], digits: &[u32]) {
    let (p, one, shift) = (l.splat(prime.p), l.splat_pair(prime.fixed(1)), l.splat_pair(prime.fixed(prime.raise(1))));
    let (lows, highs) = digits.split_at(digits.len() / 2);
    for (to, (low, high)) in out.chunks_exact_mut(L::N).zip(lows.chunks_exact(L::N).zip(highs.chunks_exact(L::N))) {
        l.store(to, l.add(l.mul_fixed(l.load(low), one, p), l.mul_fixed(l.load(high), shift, p)));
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
