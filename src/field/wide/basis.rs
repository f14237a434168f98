//! Residues of several limbs to and from their images modulo many primes of 30 bits.
//!
//! Each way is the product of a fixed matrix with short digits, on a batch of coefficients side by side.
//! The way back is the explicit Chinese remainder theorem (Montgomery and
//! Silverman 1990). Both are quadratic in the limbs.

use crate::arith::modular::Modulus;
use crate::arith::nat::{self, bit_length};
use crate::arith::ntt;
use crate::arith::primes::is_prime;
use crate::arith::residues::Residues;
use crate::arith::simd::Lanes;
use crate::context::{Buf, Core};
use crate::error::Result;

/// The coefficients that are converted together.
pub(super) const BATCH: usize = 32;

/// The bits after the point in a sum of fractions y / q.
const POINT: u32 = 22;

/// Rows with one entry for each coefficient of a batch.
pub(super) struct BatchRows<'c> {
    limbs: Buf<'c, [u64; BATCH]>,
    terms: Buf<'c, [u32; BATCH]>,
}

#[derive(Clone, Copy)]
pub(super) struct BasisPrime {
    pub ntt: ntt::Prime,
    /// The inverse of the product of the other primes.
    pub weight: u32,
    /// 2^(32 + POINT) / q.
    fraction: u32,
}

/// The sums of the rows times their factors, in two vectors from lane `at`.
#[inline(always)]
fn dot<L: Lanes>(l: L, rows: &[[u32; BATCH]], factors: &[u32], at: usize) -> [L::W; 2] {
    let mut sums = [l.mul_wide(l.splat(0), l.splat(0)); 2];
    for (row, &factor) in rows.iter().zip(factors) {
        for (half, sum) in sums.iter_mut().enumerate() {
            *sum = l.add_wide(*sum, l.mul_wide(l.load(&row[at + half * L::N..]), l.splat(factor)));
        }
    }
    sums
}

/// Primes whose product M is more than twice any sum of `4 size` products of residues.
pub(super) struct PrimeBasis<'c> {
    /// The largest transform: a power of two that divides each q - 1.
    pub size: usize,
    pub primes: Buf<'c, BasisPrime>,
    limbs: usize,
    /// The bits of a digit: few enough that no sum in either matrix product overflows.
    width: usize,
    digits: usize,
    /// For each prime, the value of each digit's place, times 2^32.
    places: Buf<'c, u32>,
    /// For each digit, that of M / q modulo n for each prime, and last of -M, all scaled for `Residues::add_folded`.
    cofactors: Buf<'c, u32>,
}

impl<'c> PrimeBasis<'c> {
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
                nat::divide(&mut cofactor, &modulus);
                let weight = modulus.pow(modulus.reduce_limbs(&cofactor), q - 2) as u32;
                primes.push(BasisPrime {
                    ntt: ntt::Prime::new(q as u32),
                    weight,
                    fraction: ((1 << (32 + POINT)) / q) as u32,
                })?;
                let mut place = modulus.reduce(1 << 32);
                for _ in 0..digits {
                    places.push(place as u32)?;
                    place = modulus.mul(place, 1 << width);
                }
            }
            m.fold_factor(&mut scaled, &mut cofactor, index == count);
            for digit in 0..digits {
                let set = (0..width).filter(|&bit| nat::bit(&scaled, width * digit + bit));
                cofactors[digit * (count + 1) + index] = set.map(|bit| 1 << bit).sum();
            }
        }
        Ok(Self { size, primes, limbs: m.limbs, width, digits, places, cofactors })
    }

    pub fn scratch<'d>(&self, core: &'d Core) -> Result<BatchRows<'d>> {
        let limbs = Buf::filled(core, self.limbs + 2, [0; BATCH])?;
        Ok(BatchRows { limbs, terms: Buf::filled(core, self.primes.len() + 1, [0; BATCH])? })
    }

    /// Writes the images of up to a batch of residues, and of zeros after them, to `images[stride i..]` for prime i.
    #[inline(always)]
    pub fn split<L: Lanes>(&self, l: L, images: &mut [u32], stride: usize, run: &[u64], scratch: &mut BatchRows) {
        let (limbs, digits) = (&mut scratch.limbs[..], &mut scratch.terms[..self.digits]);
        if run.len() < BATCH * self.limbs {
            limbs.fill([0; BATCH]);
        }
        for (limb, row) in limbs[..self.limbs].iter_mut().enumerate() {
            row.iter_mut().zip(run.chunks_exact(self.limbs)).for_each(|(to, residue)| *to = residue[limb]);
        }
        for (digit, row) in digits.iter_mut().enumerate() {
            let (limb, shift) = (self.width * digit / 64, self.width * digit % 64);
            cut(row, &limbs[limb], &limbs[limb + 1], shift, (1 << self.width) - 1);
        }
        for (index, (prime, places)) in self.primes.iter().zip(self.places.chunks_exact(self.digits)).enumerate() {
            let (p, inverse, to) =
                (l.splat(prime.ntt.p), l.splat(prime.ntt.inverse), &mut images[stride * index..][..BATCH]);
            for at in (0..BATCH).step_by(2 * L::N) {
                for (half, sum) in dot(l, digits, places, at).into_iter().enumerate() {
                    l.store(&mut to[at + half * L::N..], l.add(l.montgomery(sum, p, inverse), p));
                }
            }
        }
    }

    /// From a batch of images, laid out as `split` does, to numbers for `Residues::add_folded`, last first. The
    /// images modulo prime i are first multiplied by `weights[i]`.
    #[inline(always)]
    pub fn join<L: Lanes>(
        &self,
        l: L,
        wide: &mut [u64],
        images: &[u32],
        stride: usize,
        weights: &[[u32; 2]],
        scratch: &mut BatchRows,
    ) {
        let (limbs, terms) = (&mut scratch.limbs[..], &mut scratch.terms[..]);
        for at in (0..BATCH).step_by(L::N) {
            // The number is below M / 2, so a quarter makes up for the rounding of the fractions.
            let mut wraps = l.splat(1 << (POINT - 2));
            for (index, ((prime, row), &weight)) in self.primes.iter().zip(terms.iter_mut()).zip(weights).enumerate() {
                let p = l.splat(prime.ntt.p);
                let term = l.shrink(l.mul_fixed(l.load(&images[stride * index + at..]), l.splat_pair(weight), p), p);
                l.store(&mut row[at..], term);
                wraps = l.add(wraps, l.mul_high(term, l.splat(prime.fraction)));
            }
            l.store(&mut terms[self.primes.len()][at..], l.mul_high(wraps, l.splat(1 << (32 - POINT))));
        }
        limbs.fill([0; BATCH]);
        let (mut sums, mut carries) = ([0; BATCH], [0; BATCH]);
        for digit in 0..=self.digits {
            for at in (0..BATCH).step_by(2 * L::N) {
                for (half, sum) in dot(l, terms, &self.cofactors[digit * terms.len()..], at).into_iter().enumerate() {
                    l.store_wide(&mut sums[at + half * L::N..], sum);
                }
            }
            // The last carry goes in whole.
            let mask = if digit < self.digits { (1 << self.width) - 1 } else { u64::MAX };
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

/// The digit that starts at bit `shift` of the limb `low`, in each lane.
#[inline(always)]
fn cut(out: &mut [u32; BATCH], low: &[u64; BATCH], high: &[u64; BATCH], shift: usize, mask: u32) {
    for lane in 0..BATCH {
        out[lane] = (low[lane] >> shift | high[lane] << 1 << (63 - shift)) as u32 & mask;
    }
}

/// A size, primes above 2^29 for it, and their product, which is at least the size times 2^`bits`.
fn choose_primes(core: &Core, bits: usize, most: usize) -> Result<(usize, Buf<'_, u64>, Buf<'_, u64>)> {
    for log in (0..=most).rev() {
        let (mut primes, mut product) = (Buf::new(core), Buf::filled(core, (bits + log) / 64 + 2, 0)?);
        product[0] = 1;
        for q in (1 << (29 - log)..1u64 << (30 - log)).rev().map(|k| k << log | 1).filter(|&q| is_prime(q)) {
            primes.push(q)?;
            nat::mul_add(&mut product, q, 0);
            if bit_length(&product) > bits + log {
                return Ok((1 << log, primes, product));
            }
        }
        core.poll()?;
    }
    Err(fault!(Internal, "there are too few primes for the transforms of this modulus"))
}
