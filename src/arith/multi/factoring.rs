//! Prime factors of natural numbers with bounded effort: hints, trial division, then Pollard's rho (Brent 1980).

use super::number::{self, Number};
use super::{MAX_LIMBS, Residues};
use crate::arith::limbs::trimmed;
use crate::arith::modular::Modulus;
use crate::arith::primes::is_prime;
use crate::context::{Buf, Core};
use crate::error::Result;

/// The work that rho gets in all, in products of two limbs. It finds most factors below 2^42.
const EFFORT: usize = 1 << 25;

const TRIAL_BOUND: u64 = 1 << 10;

/// Differences are multiplied together this many at a time before a gcd.
const BATCH: usize = 256;

/// The primes found so far in some related numbers.
pub(crate) struct Primes<'a, 'c> {
    core: &'c Core,
    hints: &'a [&'a [u64]],
    known: Buf<'c, Number<'c>>,
    effort: usize,
}

enum Ring<'c> {
    Word(Modulus),
    Limbs(Residues<'c>),
}

impl Ring<'_> {
    /// out = a b + c, up to a constant unit factor on the product.
    fn mul_add(&self, out: &mut [u64], a: &[u64], b: &[u64], c: &[u64]) {
        match self {
            Self::Word(m) => out[0] = m.add(m.mul(a[0], b[0]), c[0]),
            Self::Limbs(m) => {
                m.mul(out, a, b);
                m.add(out, c);
            }
        }
    }

    fn sub(&self, out: &mut [u64], a: &[u64]) {
        match self {
            Self::Word(m) => out[0] = m.sub(out[0], a[0]),
            Self::Limbs(m) => m.sub(out, a),
        }
    }
}

impl<'a, 'c> Primes<'a, 'c> {
    pub fn new(core: &'c Core, hints: &'a [&'a [u64]]) -> Self {
        Self { core, hints, known: Buf::new(core), effort: EFFORT }
    }

    pub fn known(&self) -> &[Number<'c>] {
        &self.known
    }

    /// What is left of n, which is not zero, without the known primes.
    pub fn unknown_part(&self, n: &[u64]) -> Result<Number<'c>> {
        let mut n = Buf::from_slice(self.core, n)?;
        for prime in self.known.iter() {
            while let (smaller, rest) = number::divide(self.core, &n, prime)?
                && rest.is_empty()
            {
                n = smaller;
            }
        }
        Ok(n)
    }

    /// Adds the prime factors of n that the remaining effort finds.
    pub fn learn(&mut self, n: &[u64]) -> Result<()> {
        let mut waiting = Buf::new(self.core);
        waiting.push(Buf::from_slice(self.core, n)?)?;
        while let Some(n) = waiting.pop() {
            let n = self.unknown_part(&n)?;
            let ring = match *n {
                [1] => continue,
                [word] => Some(Ring::Word(Modulus::new(word))),
                _ => (n.len() <= MAX_LIMBS).then(|| Residues::new(self.core, &n)).transpose()?.map(Ring::Limbs),
            };
            let is_prime = match &ring {
                Some(Ring::Word(m)) => is_prime(m.n),
                Some(Ring::Limbs(m)) => m.is_prime(self.core)?,
                None => false,
            };
            if is_prime {
                self.known.push(n)?;
            } else if let Some(factor) = self.split(&n, ring.as_ref())? {
                waiting.push(number::divide(self.core, &n, &factor)?.0)?;
                waiting.push(factor)?;
            }
        }
        Ok(())
    }

    /// A proper factor of a composite.
    fn split(&mut self, n: &[u64], ring: Option<&Ring>) -> Result<Option<Number<'c>>> {
        for hint in self.hints {
            let common = number::gcd(self.core, n, hint)?;
            if *common != [1] && *common != *n {
                return Ok(Some(common));
            }
        }
        if let Some(small) = (2..TRIAL_BOUND).find(|&small| Modulus::new(small).reduce_limbs(n) == 0) {
            return Buf::filled(self.core, 1, small).map(Some);
        }
        let Some(ring) = ring else { return Ok(None) };
        let (mut shift, mut batch) = (1, BATCH);
        while let Some(found) = self.walk(n, ring, shift, batch)? {
            if *found != *n {
                return Ok(Some(found));
            }
            // Every factor came at once. Walk again with a gcd at each step, and then walk elsewhere.
            (shift, batch) = if batch > 1 { (shift, 1) } else { (shift + 1, BATCH) };
        }
        Ok(None)
    }

    /// The first gcd other than 1 on the walk y -> y^2 + shift.
    fn walk(&mut self, n: &[u64], ring: &Ring, shift: u64, batch: usize) -> Result<Option<Number<'c>>> {
        let small = |word: u64| Buf::collect(self.core, (0..n.len()).map(|at| Ok(if at == 0 { word } else { 0 })));
        let (zero, shift) = (small(0)?, small(shift)?);
        let (mut y, mut mark, mut product, mut spare, mut difference) =
            (small(2)?, small(2)?, small(1)?, small(0)?, small(0)?);
        let mut steps = 0usize;
        // A word always splits quickly, so it costs no effort.
        while let Some(left) = self.effort.checked_sub(if n.len() > 1 { n.len() * n.len() } else { 0 }) {
            (self.effort, steps) = (left, steps + 1);
            ring.mul_add(&mut spare, &y, &y, &shift);
            y.copy_from_slice(&spare);
            difference.copy_from_slice(&y);
            ring.sub(&mut difference, &mark);
            ring.mul_add(&mut spare, &product, &difference, &zero);
            product.copy_from_slice(&spare);
            if steps.is_power_of_two() {
                mark.copy_from_slice(&y);
            }
            if steps.is_multiple_of(batch) {
                self.core.poll()?;
                let common = number::gcd(self.core, n, trimmed(&product))?;
                if *common != [1] {
                    return Ok(Some(common));
                }
            }
        }
        Ok(None)
    }
}
