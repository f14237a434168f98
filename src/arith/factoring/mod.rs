//! Prime factors of natural numbers with bounded effort: hints, trial division, Pollard's rho, and elliptic curves.

mod curves;

use super::modular::{self, Modulus};
use super::nat::{self, Nat};
use super::primes::is_prime;
use super::residues::{MAX_LIMBS, Residues};
use crate::context::{Buf, Core};
use crate::error::Result;

const TRIAL_BOUND: u64 = 1 << 10;

/// The primes found so far in some related numbers.
pub(crate) struct Factorer<'a, 'c> {
    core: &'c Core,
    hints: &'a [&'a [u64]],
    pub known: Buf<'c, Nat<'c>>,
}

impl<'a, 'c> Factorer<'a, 'c> {
    pub fn new(core: &'c Core, hints: &'a [&'a [u64]]) -> Self {
        Self { core, hints, known: Buf::new(core) }
    }

    /// What is left of n, which is not zero, without the known primes.
    pub fn unknown_part(&self, n: &[u64]) -> Result<Nat<'c>> {
        let mut n = Buf::from_slice(self.core, n)?;
        for prime in self.known.iter() {
            while let (smaller, rest) = nat::div_rem(self.core, &n, prime)?
                && rest.is_empty()
            {
                n = smaller;
            }
        }
        Ok(n)
    }

    /// Adds the prime factors of p^n - 1 that `effort` finds. It is the product of the values at p of the cyclotomic
    /// polynomials whose index divides n, and each of those is split alone.
    pub fn learn_power_less_one(&mut self, p: &[u64], n: usize, mut effort: usize) -> Result<()> {
        let mut values = Buf::<(usize, Nat)>::new(self.core);
        for index in (1..=n).filter(|&index| n.is_multiple_of(index)) {
            let mut value = power_less_one(self.core, p, index)?;
            for (_, lower) in values.iter().filter(|(lower, _)| index.is_multiple_of(*lower)) {
                value = nat::div_rem(self.core, &value, lower)?.0;
            }
            self.learn(&value, &mut effort)?;
            values.push((index, value))?;
        }
        Ok(())
    }

    /// Each round drops a number or splits it properly, so there are fewer than twice as many as n has bits.
    fn learn(&mut self, n: &[u64], effort: &mut usize) -> Result<()> {
        let (core, mut waiting) = (self.core, Buf::collect(self.core, [Buf::from_slice(self.core, n)])?);
        while let Some(n) = waiting.pop() {
            let n = self.unknown_part(&n)?;
            let ring = (2..=MAX_LIMBS).contains(&n.len()).then(|| Residues::new(core, &n)).transpose()?;
            if ring.as_ref().map_or(Ok(n.len() == 1 && is_prime(n[0])), |ring| ring.is_prime(core))? {
                self.known.push(n)?;
            } else if *n != [1]
                && let Some(factor) = self.split(&n, ring.as_ref(), effort)?
            {
                waiting.push(nat::div_rem(core, &n, &factor)?.0)?;
                waiting.push(factor)?;
            }
        }
        Ok(())
    }

    /// A proper factor of a composite.
    fn split(&self, n: &[u64], ring: Option<&Residues>, effort: &mut usize) -> Result<Option<Nat<'c>>> {
        for hint in self.hints {
            let common = nat::gcd(self.core, n, nat::trimmed(hint))?;
            if *common != [1] && *common != *n {
                return Ok(Some(common));
            }
        }
        let word = match ((2..TRIAL_BOUND).find(|&small| Modulus::new(small).reduce_limbs(n) == 0), n, ring) {
            (None, &[n], _) => rho(self.core, n)?,
            (None, _, Some(ring)) => return curves::split(self.core, ring, effort),
            (small, ..) => small,
        };
        word.map(|word| Buf::filled(self.core, 1, word)).transpose()
    }
}

/// p^n - 1.
pub(crate) fn power_less_one<'c>(core: &'c Core, p: &[u64], n: usize) -> Result<Nat<'c>> {
    let mut number = nat::power(core, p, n)?;
    nat::sub_word(&mut number, 1);
    nat::trim(&mut number);
    Ok(number)
}

/// A proper factor of a composite word, from the walks y -> y^2 + shift (Brent 1980). One takes about 2^17 steps.
fn rho(core: &Core, n: u64) -> Result<Option<u64>> {
    let m = Modulus::new(n);
    for shift in 1..64 {
        let (mut y, mut mark, mut product) = (2, 2, 1);
        for step in 1..1u32 << 22 {
            y = m.add(m.mul(y, y), shift);
            let next = m.mul(product, m.sub(y, mark));
            if next == 0 || step.is_multiple_of(256) {
                core.poll()?;
                match modular::gcd(n, if next == 0 { product } else { next }) {
                    // Every factor came at the same step.
                    1 if next == 0 => break,
                    1 => {}
                    factor => return Ok(Some(factor)),
                }
            }
            (product, mark) = (next, if step.is_power_of_two() { y } else { mark });
        }
    }
    Ok(None)
}

#[cfg(all(test, feature = "alloc"))]
mod tests {
    use super::*;
    use crate::Context;

    #[test]
    fn a_number_that_is_past_the_effort_stays_whole_until_a_hint_splits_it() {
        let context = Context::new();
        for (hints, primes) in [(&[][..], 0), (&[&[13585471522786883953, 1][..]][..], 2)] {
            let mut factorer = Factorer::new(&context.core, hints);
            factorer.learn_power_less_one(&[2], 137, 1 << 22).unwrap();
            assert_eq!(factorer.known.len(), primes);
        }
    }

    /// Many small primes come out of one curve together, and a square comes out whole.
    #[test]
    fn small_primes_and_their_powers_are_parted() {
        let context = Context::new();
        let core = &context.core;
        for (bits, count) in [(10, 2), (10, 20), (16, 9), (31, 2), (33, 3)] {
            for exponent in 1..=2 {
                let primes = (1u64 << bits..).filter(|&p| is_prime(p)).take(count);
                let times = |n: Nat, p| nat::product(core, &n, &nat::power(core, &[p], exponent)?);
                let n = primes.clone().try_fold(Buf::filled(core, 1, 1).unwrap(), times).unwrap();
                let mut factorer = Factorer::new(core, &[]);
                factorer.learn(&n, &mut (1 << 28)).unwrap();
                factorer.known.sort_by_key(|prime| prime[0]);
                assert!(factorer.known.iter().map(|prime| prime[0]).eq(primes), "{bits} {count} {exponent}");
            }
        }
    }
}
