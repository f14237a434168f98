//! Long products of natural numbers: a cyclic product of their digits modulo three or four primes.

use crate::arith::ntt::MIN_SIZE;
use crate::arith::ntt::convolve::{BITS, Biased, MOST_SIZE, PRIMES, convolve};
use crate::context::Core;
use crate::error::Result;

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
        let sizes = (MIN_SIZE.ilog2()..=MOST_SIZE.ilog2()).filter(|&log| a + b < 1 << log);
        sizes.flat_map(|log| [(log, 3), (log, 4)]).find_map(|(log, primes)| {
            // The shorter factor has at most size / 2 digits, and so each sum has at most that many products.
            let (size, width) = (1 << log, (BITS[primes - 1] + 1 - log as usize) / 2);
            ((64 * a).div_ceil(width) + (64 * b).div_ceil(width) <= size).then_some(Self { size, primes, width })
        })
    }

    fn digits<'c>(&self, core: &'c Core, a: &[u64]) -> Result<Biased<'c>> {
        let limb = |index: usize| u128::from(a.get(index).copied().unwrap_or(0));
        Biased::new(core, (64 * a.len()).div_ceil(self.width), 0, |index| {
            let bit = index * self.width;
            ((limb(bit / 64 + 1) << 64 | limb(bit / 64)) >> (bit % 64)) as u64 & ((1 << self.width) - 1)
        })
    }

    /// out = a b.
    pub fn multiply(&self, core: &Core, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
        let second = if core::ptr::eq(a, b) { None } else { Some(self.digits(core, b)?) };
        self.carry(out, &convolve(core, self.size, self.primes, &self.digits(core, a)?, second.as_ref())?);
        Ok(())
    }

    /// Adds up the coefficients, from their digits in the mixed radix of the primes.
    fn carry(&self, out: &mut [u64], rows: &[u32]) {
        let (size, width, [p, q, r, ..]) = (self.size, self.width, PRIMES.map(|prime| u64::from(prime.p)));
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
