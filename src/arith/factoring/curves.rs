//! The elliptic curve method (Lenstra 1987), on the curves and with the second stage of Montgomery (1987).

use crate::arith::nat::{self, Nat};
use crate::arith::primes::is_prime;
use crate::arith::residues::Residues;
use crate::context::{Buf, Core};
use crate::error::{Fault, Result};

/// The second stage takes giant steps of this length, up to this many times the bound of the first.
const GIANT: u64 = 420;
const REACH: u64 = 60;

/// The products of residues that a curve takes for each unit of its bound, and besides.
const PRODUCTS: [usize; 2] = [30, 3000];

/// A proper factor of the odd, composite modulus, unless `effort` runs out. That counts products of limbs, and each
/// curve spends some.
pub(super) fn split<'c>(core: &'c Core, ring: &Residues, effort: &mut usize) -> Result<Option<Nat<'c>>> {
    let (mut sigma, mut bound) = (6, 100);
    // A product of short residues costs mostly its overhead.
    let cost = |bound: u64| (PRODUCTS[0] * bound as usize + PRODUCTS[1]).saturating_mul(ring.limbs.pow(2) + 32);
    while let Some(left) = effort.checked_sub(cost(bound)) {
        (*effort, sigma) = (left, sigma + 1);
        match (Curve { core, ring, constant: Buf::new(core) }).run(sigma, bound) {
            // So the bound keeps near the best one for a factor that has escaped this many curves.
            Ok(()) => bound += bound.min(100),
            Err(Halt::Gcd(all)) if *all == *ring.n() => bound = bound.div_ceil(4),
            Err(Halt::Gcd(factor)) => return Ok(Some(factor)),
            Err(Halt::Failed(fault)) => return Err(fault),
        }
    }
    Ok(None)
}

/// What ends a curve early.
enum Halt<'c> {
    /// A residue had no inverse, as it shares this with the modulus.
    Gcd(Nat<'c>),
    Failed(Fault),
}

impl From<Fault> for Halt<'_> {
    fn from(fault: Fault) -> Self {
        Self::Failed(fault)
    }
}

type Residue<'c> = Buf<'c, u64>;

/// X and Z, where x = X / Z.
type CurvePoint<'c> = [Residue<'c>; 2];

/// B y^2 = x^3 + A x^2 + x.
struct Curve<'a, 'c> {
    core: &'c Core,
    ring: &'a Residues<'a>,
    /// (A + 2) / 4.
    constant: Residue<'c>,
}

impl<'c> Curve<'_, 'c> {
    /// Tries Suyama's curve for `sigma`, whose order modulo any prime is a multiple of 12.
    fn run(mut self, sigma: u64, bound: u64) -> core::result::Result<(), Halt<'c>> {
        let (u, v) = (sigma * sigma - 5, 4 * sigma);
        let word = |word| self.ring.of_word(self.core, word);
        let cube = |a: &[u64]| self.mul(&self.mul(a, a)?, a);
        let mut point = [cube(&word(u)?)?, cube(&word(v)?)?];
        let above = self.mul(&cube(&self.sub(&word(v)?, &word(u)?)?)?, &word(3 * u + v)?)?;
        self.constant = self.ratio(&[above, self.mul(&point[0], &word(16 * v)?)?])?;
        for prime in (2..=bound).filter(|&n| is_prime(n)) {
            point = self.times(&point, prime.pow(bound.ilog(prime)))?;
        }
        // If the order of the point is now i GIANT ± j, those two multiples of it have the same x.
        let (mut babies, twice) = (Buf::new(self.core), self.double(&point)?);
        let (mut before, mut odd) = (self.copy(&point)?, self.copy(&point)?);
        for j in (1..GIANT / 2).step_by(2) {
            if [3, 5, 7].iter().all(|small| j % small != 0) {
                babies.extend_from_slice(&self.ratio(&odd)?)?;
            }
            (odd, before) = (self.sum(&odd, &twice, &before)?, odd);
        }
        let stride = self.times(&point, GIANT)?;
        let (mut giant, mut next) = (self.copy(&stride)?, self.double(&stride)?);
        for _ in 0..(REACH * bound).div_ceil(GIANT) {
            self.core.poll()?;
            // The one inversion of the next step then tests these differences too.
            let (x, mut product) = (self.ratio(&giant)?, Buf::from_slice(self.core, self.ring.one())?);
            for baby in babies.chunks(self.ring.limbs) {
                product = self.mul(&product, &self.sub(&x, baby)?)?;
            }
            let after = self.sum(&next, &stride, &giant)?;
            (giant, next) = ([self.mul(&next[0], &product)?, self.mul(&next[1], &product)?], after);
        }
        self.ratio(&giant).map(drop)
    }

    fn ratio(&self, [above, below]: &CurvePoint) -> core::result::Result<Residue<'c>, Halt<'c>> {
        let mut inverse = Buf::from_slice(self.core, below)?;
        if !self.ring.invert(self.core, &mut inverse)? {
            nat::trim(&mut inverse);
            return Err(Halt::Gcd(inverse));
        }
        Ok(self.mul(above, &inverse)?)
    }

    /// Montgomery's ladder, for a positive k.
    fn times(&self, point: &CurvePoint, k: u64) -> Result<CurvePoint<'c>> {
        self.core.poll()?;
        let (mut low, mut high) = (self.copy(point)?, self.double(point)?);
        for bit in (0..k.ilog2()).rev() {
            let sum = self.sum(&low, &high, point)?;
            (low, high) = if k >> bit & 1 == 1 { (sum, self.double(&high)?) } else { (self.double(&low)?, sum) };
        }
        Ok(low)
    }

    fn double(&self, [x, z]: &CurvePoint) -> Result<CurvePoint<'c>> {
        let (plus, minus) = (self.add(x, z)?, self.sub(x, z)?);
        let (plus, minus) = (self.mul(&plus, &plus)?, self.mul(&minus, &minus)?);
        let gap = self.sub(&plus, &minus)?;
        Ok([self.mul(&plus, &minus)?, self.mul(&gap, &self.add(&minus, &self.mul(&self.constant, &gap)?)?)?])
    }

    fn sum(&self, [x, z]: &CurvePoint, [y, w]: &CurvePoint, difference: &CurvePoint) -> Result<CurvePoint<'c>> {
        let first = self.mul(&self.sub(x, z)?, &self.add(y, w)?)?;
        let second = self.mul(&self.add(x, z)?, &self.sub(y, w)?)?;
        let (plus, minus) = (self.add(&first, &second)?, self.sub(&first, &second)?);
        Ok([self.mul(&difference[1], &self.mul(&plus, &plus)?)?, self.mul(&difference[0], &self.mul(&minus, &minus)?)?])
    }

    fn copy(&self, [x, z]: &CurvePoint) -> Result<CurvePoint<'c>> {
        Ok([Buf::from_slice(self.core, x)?, Buf::from_slice(self.core, z)?])
    }

    fn add(&self, a: &[u64], b: &[u64]) -> Result<Residue<'c>> {
        self.changed(a, &|out| self.ring.add(out, b))
    }

    fn sub(&self, a: &[u64], b: &[u64]) -> Result<Residue<'c>> {
        self.changed(a, &|out| self.ring.sub(out, b))
    }

    fn mul(&self, a: &[u64], b: &[u64]) -> Result<Residue<'c>> {
        self.changed(a, &|out| self.ring.mul(out, a, b))
    }

    #[inline(never)]
    fn changed(&self, a: &[u64], change: &dyn Fn(&mut [u64])) -> Result<Residue<'c>> {
        let mut out = Buf::from_slice(self.core, a)?;
        change(&mut out);
        Ok(out)
    }
}
