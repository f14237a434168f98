//! Residues of several limbs to and from their images modulo many primes of 30 bits.
//!
//! Each way is the product of a fixed matrix with short digits, on a batch of coefficients side by side, in loops
//! that compile to vector code. The way back is the explicit Chinese remainder theorem (Montgomery and
//! Silverman 1990). Both are quadratic in the limbs.

use crate::arith::limbs::{self, bit_length};
use crate::arith::modular::Modulus;
use crate::arith::multi::Residues;
use crate::arith::ntt;
use crate::arith::primes::is_prime;
use crate::context::{Buf, Core};
use crate::error::Result;

/// The coefficients that are converted together.
pub(super) const BATCH: usize = 32;

/// One word for each coefficient of a batch.
pub(super) type Row = [u64; BATCH];

/// The bits after the point in a sum of fractions y / q.
const POINT: u32 = 54;

#[derive(Clone, Copy)]
pub(super) struct Prime {
    pub ntt: ntt::Prime,
    /// The inverse of the product of the other primes, times 2^32.
    pub weight: u32,
    /// 2^POINT / q.
    fraction: u32,
}

impl Prime {
    /// a / 2^32 modulo q, for a below 2^32 q.
    #[inline(always)]
    fn reduce(self, a: u64) -> u64 {
        let rest = (a + mul(mul(a, self.ntt.inverse.wrapping_neg()), self.ntt.p)) >> 32;
        rest.min(rest.wrapping_sub(self.ntt.p.into()))
    }
}

/// Of the low half of `a`.
#[inline(always)]
fn mul(a: u64, b: u32) -> u64 {
    (a & 0xffff_ffff) * u64::from(b)
}

#[inline(always)]
fn dot(rows: &[Row], factors: &[u32]) -> Row {
    let mut sums = [0; BATCH];
    for (row, &factor) in rows.iter().zip(factors) {
        for lane in 0..BATCH {
            sums[lane] += mul(row[lane], factor);
        }
    }
    sums
}

/// Primes whose product M is more than twice any sum of `4 size` products of residues.
pub(super) struct Basis<'c> {
    /// The largest transform: a power of two that divides each q - 1.
    pub size: usize,
    pub primes: Buf<'c, Prime>,
    limbs: usize,
    /// The bits of a digit: few enough that no sum in either matrix product overflows.
    width: usize,
    digits: usize,
    /// For each prime, the value of each digit's place, times 2^32.
    places: Buf<'c, u32>,
    /// For each digit, that of M / q modulo n for each prime, and last of -M, all scaled for `Residues::add_folded`.
    cofactors: Buf<'c, u32>,
}

impl<'c> Basis<'c> {
    /// The basis for the largest size up to 2^`log` that has enough primes.
    pub fn new(core: &'c Core, m: &Residues, log: usize) -> Result<Self> {
        let bits = bit_length(m.n());
        let (size, chosen, product) = choose_primes(core, 2 * bits + 3, log)?;
        let (count, width) = (chosen.len(), if bits <= 16 * 28 { 28 } else { 24 });
        let (digits, mut primes) = (bits.div_ceil(width), Buf::with_capacity(core, count)?);
        let mut places = Buf::with_capacity(core, count * digits)?;
        let mut cofactors = Buf::filled(core, digits * (count + 1), 0)?;
        for index in 0..=count {
            core.poll()?;
            let (mut cofactor, mut scaled) = (Buf::from_slice(core, &product)?, Buf::filled(core, m.limbs, 0)?);
            if let Some(&q) = chosen.get(index) {
                let modulus = Modulus::new(q);
                limbs::divide(&mut cofactor, &modulus);
                let weight = modulus.mul(modulus.pow(modulus.reduce_limbs(&cofactor), q - 2), 1 << 32) as u32;
                primes.push(Prime { ntt: ntt::Prime::new(q as u32), weight, fraction: ((1 << POINT) / q) as u32 })?;
                let mut place = modulus.reduce(1 << 32);
                for _ in 0..digits {
                    places.push(place as u32)?;
                    place = modulus.mul(place, 1 << width);
                }
            }
            m.fold_factor(&mut scaled, &mut cofactor, index == count);
            for digit in 0..digits {
                let set = (0..width).filter(|&bit| limbs::bit(&scaled, width * digit + bit));
                cofactors[digit * (count + 1) + index] = set.map(|bit| 1 << bit).sum();
            }
        }
        Ok(Self { size, primes, limbs: m.limbs, width, digits, places, cofactors })
    }

    /// The rows of scratch that either conversion takes.
    pub fn rows(&self) -> usize {
        self.primes.len() + self.limbs + 3
    }

    /// Writes the images of up to a batch of residues, and of zeros after them, to `images[stride i..]` for prime i.
    #[inline(always)]
    pub fn split(&self, images: &mut [u32], stride: usize, run: &[u64], scratch: &mut [Row]) {
        let (limbs, digits) = scratch.split_at_mut(self.limbs + 1);
        if run.len() < BATCH * self.limbs {
            limbs.fill([0; BATCH]);
        }
        for (limb, row) in limbs[..self.limbs].iter_mut().enumerate() {
            row.iter_mut().zip(run.chunks_exact(self.limbs)).for_each(|(to, residue)| *to = residue[limb]);
        }
        for (digit, row) in digits[..self.digits].iter_mut().enumerate() {
            let (limb, shift) = (self.width * digit / 64, self.width * digit % 64);
            let (low, high) = (&limbs[limb], &limbs[limb + 1]);
            for lane in 0..BATCH {
                row[lane] = (low[lane] >> shift | high[lane] << 1 << (63 - shift)) & ((1 << self.width) - 1);
            }
        }
        for (index, (&prime, places)) in self.primes.iter().zip(self.places.chunks_exact(self.digits)).enumerate() {
            let (sums, to) = (dot(digits, places), &mut images[stride * index..][..BATCH]);
            for lane in 0..BATCH {
                to[lane] = prime.reduce(sums[lane]) as u32;
            }
        }
    }

    /// From a batch of images, laid out as `split` does, to numbers for `Residues::add_folded`, last first. The
    /// images modulo prime i are first multiplied by `weights[i]` / 2^32.
    #[inline(always)]
    pub fn join(&self, wide: &mut [u64], images: &[u32], stride: usize, weights: &[u32], scratch: &mut [Row]) {
        let (terms, limbs) = scratch.split_at_mut(self.primes.len() + 1);
        // The number is below M / 2, so a quarter makes up for the rounding of the fractions.
        let mut wraps = [1 << (POINT - 2); BATCH];
        for (index, (&prime, row)) in self.primes.iter().zip(terms.iter_mut()).enumerate() {
            let (from, weight) = (&images[stride * index..][..BATCH], weights[index]);
            for lane in 0..BATCH {
                row[lane] = prime.reduce(mul(from[lane].into(), weight));
                wraps[lane] += mul(row[lane], prime.fraction);
            }
        }
        terms[self.primes.len()] = wraps.map(|sum| sum >> POINT);
        limbs.fill([0; BATCH]);
        let mut carries = [0; BATCH];
        for digit in 0..=self.digits {
            // The last carry goes in whole.
            let factors = self.cofactors.get(digit * terms.len()..).unwrap_or_default();
            let (sums, mask) =
                (dot(terms, factors), if digit < self.digits { (1 << self.width) - 1 } else { u64::MAX });
            let (limb, shift) = (self.width * digit / 64, self.width * digit % 64);
            let [low, high, ..] = &mut limbs[limb..] else { break };
            for lane in 0..BATCH {
                let sum = sums[lane] + carries[lane];
                low[lane] |= (sum & mask) << shift;
                high[lane] |= (sum & mask) >> 1 >> (63 - shift);
                carries[lane] = sum >> self.width;
            }
        }
        for (limb, row) in limbs[..=self.limbs].iter().enumerate() {
            wide.chunks_exact_mut(self.limbs + 1).zip(row.iter().rev()).for_each(|(number, &word)| number[limb] = word);
        }
    }
}

/// A size, primes above 2^29 for it, and their product, which is at least the size times 2^`bits`.
fn choose_primes(core: &Core, bits: usize, most: usize) -> Result<(usize, Buf<'_, u64>, Buf<'_, u64>)> {
    for log in (0..=most).rev() {
        let (mut primes, mut product) = (Buf::new(core), Buf::filled(core, (bits + log) / 64 + 2, 0)?);
        product[0] = 1;
        for q in (1 << (29 - log)..1u64 << (30 - log)).rev().map(|k| k << log | 1).filter(|&q| is_prime(q)) {
            primes.push(q)?;
            limbs::mul_add(&mut product, q, 0);
            if bit_length(&product) > bits + log {
                return Ok((1 << log, primes, product));
            }
        }
        core.poll()?;
    }
    Err(fault!(Internal, "there are too few primes for the transforms of this modulus"))
}
