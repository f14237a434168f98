//! The primes of modular algorithms, in the order of their speed.

use crate::arith::modular::Modulus;
use crate::arith::ntt::Prime;
use crate::error::Result;

/// A number 2^twos odd + 1 between 2^29 and 2^30. Those with more twos come first, since they have longer transforms.
#[derive(Clone, Copy)]
struct Candidate {
    twos: u32,
    odd: u32,
}

impl Candidate {
    const fn first(twos: u32) -> Self {
        Self { twos, odd: (1 << (30 - twos)) - 1 }
    }

    const fn value(self) -> u32 {
        self.odd << self.twos | 1
    }

    /// After the last, `twos` is 0.
    const fn next(self) -> Self {
        let next = Self { twos: self.twos, odd: self.odd - 2 };
        if next.value() >> 29 == 0 { Self::first(self.twos - 1) } else { next }
    }

    /// Proth's theorem, for odd < 2^twos: a prime is one for which a non-residue has the power -1.
    const fn is_proth_prime(self) -> bool {
        let (modulus, mut base) = (Modulus::new(self.value() as u64), 3);
        // This ends: a prime has a non-residue, and a composite's least prime factor has a power that is not 1.
        loop {
            match modulus.pow(base, modulus.n / 2) {
                1 => base += 2,
                power => return power == modulus.n - 1,
            }
        }
    }
}

/// For an odd n between 2^29 and 2^30, which the Miller-Rabin test to the bases 2, 7 and 61 decides (Jaeschke 1993).
/// The three run side by side, since each waits for its own products.
fn is_short_prime(n: u32) -> bool {
    let (ring, twos) = (Prime::new(n), (n - 1).trailing_zeros());
    let (one, bases) = (ring.raise(1), [2, 7, 61].map(|base| ring.raise(base)));
    let (mut powers, mut passed) = (bases, [false; 3]);
    for bit in (1..29).rev() {
        for ((power, base), passed) in powers.iter_mut().zip(bases).zip(&mut passed) {
            *power = ring.montgomery(*power, *power);
            if n >> bit & 1 == 1 {
                *power = ring.montgomery(*power, base);
            }
            *passed |= bit <= twos && (*power == n - one || bit == twos && *power == one);
        }
    }
    passed == [true; 3]
}

const KNOWN: usize = 256;

/// The first primes, and the candidate after them.
static FIRST: ([u32; KNOWN], Candidate) = {
    let (mut primes, mut count, mut candidate) = ([0; KNOWN], 0, Candidate::first(26));
    while count < KNOWN {
        if candidate.is_proth_prime() {
            primes[count] = candidate.value();
            count += 1;
        }
        candidate = candidate.next();
    }
    (primes, candidate)
};

/// All 26 million primes of 30 bits. An input for which they run out has a coefficient, or a resultant, of 90 MB.
pub(crate) struct Primes {
    taken: usize,
    candidate: Candidate,
}

impl Primes {
    pub fn new() -> Self {
        Self { taken: 0, candidate: FIRST.1 }
    }

    pub fn take(&mut self) -> Result<u32> {
        if let Some(&prime) = FIRST.0.get(self.taken) {
            self.taken += 1;
            return Ok(prime);
        }
        while self.candidate.twos > 0 {
            let value = self.candidate.value();
            self.candidate = self.candidate.next();
            if [3, 5, 7, 11, 13, 17, 19, 23].iter().all(|&small| !value.is_multiple_of(small)) && is_short_prime(value)
            {
                return Ok(value);
            }
        }
        Err(fault!(Limit, "the coefficients are past the limit: they need more than all the primes of 30 bits"))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_short_test_agrees_with_the_general_one() {
        // The last is a strong pseudoprime to the bases 2, 3 and 5.
        for n in ((1 << 29) + 1..(1 << 29) + 20_000).step_by(2).chain([960_946_321]) {
            assert_eq!(super::is_short_prime(n), crate::arith::primes::is_prime(n.into()), "{n}");
        }
    }
}
