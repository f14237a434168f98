//! Fast products modulo one word: by one transform if the modulus has the roots of unity, by [`Digits`] up to the
//! size where they are exact and fast, and otherwise by up to six primes and the explicit Chinese remainder theorem
//! (Bernstein and Sorenson 2007).

use super::WordKernel;
use super::digits::Digits;
use super::scalar::WordRing;
use crate::arith::fft;
use crate::arith::modular::{Modulus, inverse_of_odd};
use crate::arith::ntt::{self, MIN_SIZE, Prime};
use crate::arith::simd::doubles::rounds_to_nearest;
use crate::arith::simd::{Isa, Lanes, MAX_LANES, with_lanes};
use crate::context::{Blank, Buf, Core};
use crate::error::Result;
use crate::field::cutoffs;
use crate::ring::{Plan, Span, SpanMut, Transform};

pub(super) const MAX_PRIMES: usize = 6;

/// Every prime below is 1 modulo this.
const MAX_SIZE: usize = 1 << 23;

/// The fewest coefficients that a thread recombines.
const THREADED: usize = 1 << 15;

/// The fractions that find the multiple of the primes' product have this many bits.
const FRACTION_BITS: u32 = 26;

/// A set of primes whose sum is below 2^32, so that their residues times 32-bit weights add up within 64 bits.
struct PrimeSet {
    primes: [Prime; MAX_PRIMES],
    /// For each prime, the inverse of the product of the others.
    inverses: [u32; MAX_PRIMES],
    /// 2^(32 + FRACTION_BITS) divided by each prime.
    reciprocals: [u32; MAX_PRIMES],
    /// Sixteen times the logarithm of the product, rounded down with room to spare.
    capacity: u32,
}

impl PrimeSet {
    const fn new(count: usize) -> Self {
        let all = [998244353, 897581057, 880803841, 754974721, 645922817, 595591169, 469762049, 377487361];
        let chosen: &[u32] = all.split_at(if count == MAX_PRIMES { 2 } else { 0 }).1;
        let (primes, zeros) = ([Prime::new(3); MAX_PRIMES], [0; MAX_PRIMES]);
        let (mut basis, mut index) = (Self { primes, inverses: zeros, reciprocals: zeros, capacity: 0 }, 0);
        while index < count {
            let p = chosen[index] as u64;
            let (modulus, mut others, mut other) = (Modulus::new(p), 1, 0);
            while other < count {
                others = if other == index { others } else { modulus.mul(others, chosen[other] as u64) };
                other += 1;
            }
            basis.primes[index] = Prime::new(p as u32);
            basis.inverses[index] = modulus.pow(others, p - 2) as u32;
            basis.reciprocals[index] = ((1 << (32 + FRACTION_BITS)) / p) as u32;
            basis.capacity += sixteenths(p).0;
            index += 1;
        }
        basis
    }
}

/// Bounds on 16 log2(n), from its top eight bits. The lower one is strict.
const fn sixteenths(n: u64) -> (u32, u32) {
    let shift = n.ilog2().saturating_sub(7);
    let top = (n >> shift) as u128;
    ((top.pow(16) - 1 + (top == 1) as u128).ilog2() + 16 * shift, (top + 1).saturating_pow(16).ilog2() + 1 + 16 * shift)
}

static PRIME_SETS: [PrimeSet; MAX_PRIMES] =
    [PrimeSet::new(1), PrimeSet::new(2), PrimeSet::new(3), PrimeSet::new(4), PrimeSet::new(5), PrimeSet::new(6)];

/// What products modulo one word need.
pub(super) struct Products {
    /// The modulus, if it is a prime below 2^30 with roots of unity.
    own: Option<Prime>,
    /// 1 / n modulo 2^32, for odd n.
    inverse: u32,
    /// A bound on 16 log2 of a product of two residues.
    product_size: u32,
    /// For each basis, the product of all primes but one for each, and last minus the whole product. For an
    /// odd modulus they are times 2^32.
    weights: [[u64; MAX_PRIMES + 1]; MAX_PRIMES],
    /// None with no vector instructions, or if the modulus has all the transforms that they could offer.
    digits: Option<[Digits; 2]>,
}

impl Products {
    pub fn new(modulus: &Modulus, is_prime: bool, isa: Isa) -> Self {
        let own = (is_prime && modulus.n >> 30 == 0 && modulus.n % MIN_SIZE as u64 == 1)
            .then(|| Prime::new(modulus.n as u32));
        let has_digits = isa.is_vector() && own.is_none_or(|own| own.max_size() < fft::MAX_SIZE);
        let weights = core::array::from_fn(|last| {
            let (primes, mut row) = (&PRIME_SETS[last].primes[..=last], [0; MAX_PRIMES + 1]);
            let mut product = if modulus.n % 2 == 1 { modulus.reduce(1 << 32) } else { 1 };
            for (index, prime) in primes.iter().enumerate() {
                row[..index].iter_mut().for_each(|weight| *weight = modulus.mul(*weight, prime.p.into()));
                (row[index], product) = (product, modulus.mul(product, prime.p.into()));
            }
            row[MAX_PRIMES] = modulus.neg(product);
            row
        });
        Self {
            own,
            inverse: inverse_of_odd(modulus.n) as u32,
            product_size: 2 * sixteenths(modulus.n).1,
            weights,
            digits: has_digits.then(|| Digits::choices(modulus)),
        }
    }

    fn own(&self, size: usize) -> Option<&Prime> {
        self.own.as_ref().filter(|prime| size <= prime.max_size())
    }

    /// How many primes hold a sum of `terms` products, if transforms of this size are possible.
    pub fn count(&self, size: usize, terms: usize) -> Option<usize> {
        if self.own(size).is_some() {
            return Some(1);
        }
        let needed = self.product_size + 16 * terms.next_power_of_two().ilog2();
        PRIME_SETS.iter().position(|basis| needed <= basis.capacity && size <= MAX_SIZE).map(|last| last + 1)
    }

    /// The digits for such products, unless transforms modulo primes are faster.
    pub fn digits_for(&self, size: usize, terms: usize) -> Option<&Digits> {
        let primes = self.count(size, terms).filter(|_| self.own(size).is_none())?;
        let digits = self.digits.as_ref()?.iter().find(|digits| digits.is_exact(size, terms))?;
        (digits.count <= primes && size <= cutoffs::FFT[digits.count - 1]).then_some(digits)
    }

    fn digits(&self, plan: &Plan) -> Option<&Digits> {
        self.digits.as_ref()?.iter().find(|digits| plan.is_negacyclic && digits.words(plan.size) == plan.words)
    }

    fn primes(&self, plan: &Plan) -> &[Prime] {
        let count = plan.tables.len();
        self.own(plan.size).map_or(&PRIME_SETS[count - 1].primes[..count], core::slice::from_ref)
    }
}

/// Appends the 64-bit residues of `a` modulo p, below 4 p, and zeros up to a whole vector.
#[inline(always)]
fn reduce_full<L: Lanes>(l: L, prime: Prime, out: &mut Blank, a: &[u32]) {
    let (p, one, range) = (l.splat(prime.p), l.splat_pair(prime.fixed(1)), l.splat_pair(prime.fixed(prime.raise(1))));
    let mut out = out.cursor();
    for a in a.chunks(2 * L::N) {
        let (first, second) = if a.len() == 2 * L::N {
            l.unzip(l.load(a), l.load(&a[L::N..]))
        } else {
            l.unzip(l.load_part(a), l.load_part(&a[L::N.min(a.len())..]))
        };
        let (low, high) = if cfg!(target_endian = "little") { (first, second) } else { (second, first) };
        out.push(&[l.add(l.mul_fixed(low, one, p), l.mul_fixed(high, range, p))]);
    }
}

/// As [`reduce_full`], for 32-bit residues.
#[inline(always)]
fn reduce_half<L: Lanes>(l: L, prime: Prime, out: &mut Blank, a: &[u32]) {
    // 2^32 is below 12 p.
    let (bound, mut out) = (l.splat(4 * prime.p), out.cursor());
    for a in a.chunks(L::N) {
        let a = if a.len() == L::N { l.load(a) } else { l.load_part(a) };
        out.push(&[l.shrink(l.shrink(a, bound), bound)]);
    }
}

/// out_i += (low_i + 2^32 high_i) / 2^32 modulo an odd n, where each sum is below 2^32 n. All its products are of
/// 32 bits, so the compiler makes it vector code.
#[inline(always)]
fn add_halved(modulus: &Modulus, inverse: u32, out: &mut [u64], lows: &[u64], highs: &[u64]) {
    let (mut negated, n) = ([0; MAX_LANES], modulus.n);
    for ((negated, &low), &high) in negated.iter_mut().zip(lows).zip(highs) {
        let m = (u64::from(low as u32) * u64::from(inverse)) & u64::from(u32::MAX);
        *negated = modulus.sub(m * (n >> 32) + ((m * (n & u64::from(u32::MAX))) >> 32), high + (low >> 32));
    }
    // The first branch has a length that the compiler knows.
    if out.len() == lows.len() {
        (0..lows.len()).for_each(|index| out[index] = modulus.sub(out[index], negated[index]));
    } else {
        out.iter_mut().zip(&negated).for_each(|(out, &negated)| *out = modulus.sub(*out, negated));
    }
}

impl<R: WordRing> WordKernel<R> {
    #[allow(unconditional_panic, reason = "firmware has no products, and `Kernel::transform` never leads it here")]
    fn products(&self) -> &Products {
        &self.products[0]
    }

    /// out_i += the coefficient whose residues stand at `rows[..][end - 1 - i]`. A row has a vector's worth of
    /// readable words before its start.
    #[inline(always)]
    fn add_combined<L: Lanes>(&self, l: L, out: &mut [R::Word], rows: &[u32], plan: &Plan, end: usize) {
        let (ring, primes, size) = (self.ring, self.products().primes(plan), plan.size);
        let (basis, weights) = (&PRIME_SETS[primes.len() - 1], &self.products().weights[primes.len() - 1]);
        if let Some(&prime) = self.products().own(size) {
            let (p, scale) = (l.splat(prime.p), l.splat_pair(prime.scale(size, 1)));
            for (index, out) in bytemuck::cast_slice_mut::<_, u32>(out).chunks_mut(L::N).enumerate() {
                let value = l.reverse(l.load(&rows[MAX_LANES + end - (index + 1) * L::N..]));
                let value = l.shrink(l.mul_fixed(value, scale, p), p);
                if out.len() == L::N {
                    l.store(out, l.shrink(l.add(l.load(out), value), p));
                } else {
                    l.store_part(out, l.shrink(l.add(l.load_part(out), value), p));
                }
            }
            return;
        }
        let mut scales = [[0; 2]; MAX_PRIMES];
        for ((scale, prime), &inverse) in scales.iter_mut().zip(primes).zip(&basis.inverses) {
            *scale = prime.scale(size, inverse);
        }
        let modulus = &{ self.modulus };
        let (zero, is_full) = (l.mul_wide(l.splat(0), l.splat(0)), size_of::<R::Word>() == 8);
        for (index, out) in out.chunks_mut(L::N).enumerate() {
            // The rounding allows for the fractions, each of which falls short by less than two units.
            let (mut low, mut high, mut fraction) = (zero, zero, l.splat(2 * MAX_PRIMES as u32));
            for (row, prime) in primes.iter().enumerate().take(MAX_PRIMES) {
                let (p, value) = (l.splat(prime.p), l.load(&rows[MAX_LANES + row * size + end - (index + 1) * L::N..]));
                let value = l.shrink(l.mul_fixed(l.reverse(value), l.splat_pair(scales[row]), p), p);
                fraction = l.add(fraction, l.mul_high(value, l.splat(basis.reciprocals[row])));
                low = l.add_wide(low, l.mul_wide(value, l.splat(weights[row] as u32)));
                if is_full {
                    high = l.add_wide(high, l.mul_wide(value, l.splat((weights[row] >> 32) as u32)));
                }
            }
            let multiple = l.mul_high(fraction, l.splat(1 << (32 - FRACTION_BITS)));
            low = l.add_wide(low, l.mul_wide(multiple, l.splat(weights[MAX_PRIMES] as u32)));
            if let Some(narrow) = &self.narrow {
                let (n, out) = (l.splat(narrow.prime.p), bytemuck::cast_slice_mut(out));
                let value = l.lift(l.montgomery(low, n, l.splat(narrow.prime.inverse)), n);
                l.store_part(out, l.shrink(l.add(l.load_part(out), value), n));
                continue;
            }
            let (mut lows, mut highs) = ([0; MAX_LANES], [0; MAX_LANES]);
            l.store_wide(&mut lows, low);
            l.store_wide(
                &mut highs,
                l.add_wide(high, l.mul_wide(multiple, l.splat((weights[MAX_PRIMES] >> 32) as u32))),
            );
            if is_full && modulus.n % 2 == 1 {
                add_halved(
                    modulus,
                    self.products().inverse,
                    bytemuck::cast_slice_mut(out),
                    &lows[..L::N],
                    &highs[..L::N],
                );
                continue;
            }
            for (out, (low, high)) in out.iter_mut().zip(lows.iter().zip(&highs)) {
                *out = ring.add(*out, ring.reduce(u128::from(*low) + (u128::from(*high) << 32)));
            }
        }
    }
}

impl<R: WordRing> Transform for WordKernel<R> {
    fn plan<'c>(&self, core: &'c Core, size: usize, terms: usize) -> Result<Option<Plan<'c>>> {
        let growth = (MIN_SIZE.max(fft::MIN_SIZE) / size).max(1);
        let (size, terms) = (size * growth, terms.saturating_mul(growth));
        if let Some(digits) = self.products().digits_for(size, terms).filter(|_| rounds_to_nearest()) {
            let tables = Buf::collect(core, [fft::table(core, self.isa, size)])?;
            return Ok(Some(Plan::new(size, digits.words(size), tables, true)));
        }
        let Some(count) = self.products().count(size, terms) else { return Ok(None) };
        let primes = self.products().own(size).map_or(&PRIME_SETS[count - 1].primes[..count], core::slice::from_ref);
        let tables = Buf::collect(core, primes.iter().map(|prime| prime.table(core, self.isa, size)))?;
        Ok(Some(Plan::new(size, count * size / 2, tables, false)))
    }

    fn forward<'c>(&self, core: &'c Core, plan: &Plan, a: Span) -> Result<Buf<'c, u64>> {
        if let Some(digits) = self.products().digits(plan) {
            return digits.forward(core, self.isa, plan, a.units::<R::Word>(1));
        }
        let (isa, halves) = (self.isa, a.units::<u32>(size_of::<R::Word>() / 4));
        let (primes, repeated) = (self.products().primes(plan), a.len <= plan.size / 2);
        Buf::from_blanks(core, 0, [primes.len(), 1, plan.size / 2], &|index, row| {
            let prime = primes[index];
            if const { size_of::<R::Word>() == 8 } {
                with_lanes!(isa, |lanes| reduce_full(lanes, prime, row, halves));
            } else if self.modulus.n <= 4 * u64::from(prime.p) {
                row.extend(halves);
            } else {
                with_lanes!(isa, |lanes| reduce_half(lanes, prime, row, halves));
            }
            if repeated {
                row.repeat_half();
            }
            ntt::forward(isa, prime, &plan.tables[index], row.finish(), repeated);
        })
    }

    fn add_products(&self, core: &Core, plan: &Plan, out: SpanMut, pairs: &[[&[u64]; 2]], from: usize) -> Result<()> {
        let (isa, size) = (self.isa, plan.size);
        if let Some(digits) = self.products().digits(plan) {
            return digits.add_products((core, isa, plan), out.units::<R::Word>(1), pairs, from);
        }
        let primes = self.products().primes(plan);
        let rows = Buf::from_blanks(core, MAX_LANES / 2, [primes.len(), 1, size / 2], &|index, row| {
            ntt::multiply(isa, primes[index], row, pairs, index * size..(index + 1) * size);
            ntt::backward(isa, primes[index], &plan.tables[index], row.finish());
        })?;
        // Coefficient i stands at (size - i) mod size: first a run down to place 0, then one down from the top.
        let (out, end) = (out.units::<R::Word>(1), if from == 0 { 1 } else { size + 1 - from });
        let rows = bytemuck::cast_slice(&rows);
        let (first, second) = out.split_at_mut(end.min(out.len()));
        for (out, end) in [(first, end), (second, size)] {
            let part = out.len().div_ceil(core.threads()).clamp(THREADED, 1 << 20).next_multiple_of(MAX_LANES);
            core.each_chunk(out, part, &|index, out| {
                with_lanes!(isa, |lanes| self.add_combined(lanes, out, rows, plan, end - index * part));
            })?;
        }
        Ok(())
    }
}
