//! The Baillie-PSW test (Baillie and Wagstaff 1980), with the extra strong Lucas test (Grantham 2001).
//!
//! It accepts every prime, and no composite that passes it is known. The time is cubic in the limbs.

use core::mem::swap;

use super::Residues;
use crate::arith::modular::{Modulus, gcd};
use crate::arith::nat::{self, bit, bit_length};
use crate::context::{Buf, Core};
use crate::error::Result;

/// The product of the primes up to 47.
const SMALL_PRIMES: u64 = 614_889_782_588_491_410;

/// The Jacobi symbol of a word over an odd number.
fn jacobi(a: u64, n: &[u64]) -> i32 {
    let (mut a, mut low, mut whole, mut sign) = (a, n[0], Some(n), 1);
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(low % 8, 3 | 5)) != (a % 4 == 3 && low % 4 == 3) {
            sign = -sign;
        }
        if a == 1 {
            return sign;
        }
        (a, low) = (whole.take().map_or(low % a, |n| Modulus::new(a).reduce_limbs(n)), a);
    }
    0
}

fn trailing_zeros(a: &[u64]) -> usize {
    (0..64 * a.len()).find(|&index| bit(a, index)).unwrap_or(0)
}

impl Residues<'_> {
    pub fn is_prime(&self, core: &Core) -> Result<bool> {
        let rough = gcd(Modulus::new(SMALL_PRIMES).reduce_limbs(self.n()), SMALL_PRIMES) == 1;
        Ok(rough && self.passes_base_two(core)? && self.passes_lucas(core)?)
    }

    /// Whether a + b = 0.
    fn opposite(&self, a: &[u64], b: &[u64], spare: &mut [u64]) -> bool {
        spare.copy_from_slice(a);
        self.add(spare, b);
        nat::trimmed(spare).is_empty()
    }

    pub(super) fn passes_base_two(&self, core: &Core) -> Result<bool> {
        let mut exponent = Buf::from_slice(core, self.n())?;
        exponent[0] -= 1;
        let twos = trailing_zeros(&exponent);
        let (mut power, mut spare) = (self.of_word(core, 1)?, self.of_word(core, 0)?);
        for index in (1..bit_length(&exponent)).rev() {
            core.poll()?;
            self.mul(&mut spare, &power, &power);
            power.copy_from_slice(&spare);
            if bit(&exponent, index) {
                self.add(&mut power, &spare);
            }
            if (index == twos && *power == *self.one())
                || (index <= twos && self.opposite(&power, self.one(), &mut spare))
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub(super) fn passes_lucas(&self, core: &Core) -> Result<bool> {
        // Only a square has no parameter, and a prime has one below this bound if the GRH holds (Bach 1990).
        let mut candidates = 3..(bit_length(self.n()) as u64).pow(2);
        let parameter = loop {
            core.poll()?;
            match candidates.next().map(|p| (p, jacobi(p * p - 4, self.n()))) {
                Some((p, -1)) => break self.of_word(core, p)?,
                Some((_, 1)) => {}
                _ => return Ok(false),
            }
        };
        let mut exponent = Buf::from_slice(core, self.n())?;
        let carry = nat::mul_add(&mut exponent, 1, 1);
        exponent.push(carry)?;
        let (twos, two, mut spare) = (trailing_zeros(&exponent), self.of_word(core, 2)?, self.of_word(core, 0)?);
        // V_k and V_(k+1), where k is the exponent from bit `index` up.
        let (mut v, mut next) = (Buf::from_slice(core, &two)?, Buf::from_slice(core, &parameter)?);
        for index in (1..bit_length(&exponent)).rev() {
            core.poll()?;
            let (doubled, mixed) = if bit(&exponent, index) { (&mut next, &mut v) } else { (&mut v, &mut next) };
            self.mul_assign(mixed, doubled, &mut spare);
            self.sub(mixed, &parameter);
            self.mul(&mut spare, doubled, doubled);
            swap(doubled, &mut spare);
            self.sub(doubled, &two);
            // Where V is 2 or -2, U is zero just if the next V is P or -P.
            let first = index == twos
                && ((v == two && next == parameter)
                    || (self.opposite(&v, &two, &mut spare) && self.opposite(&next, &parameter, &mut spare)));
            if first || ((2..=twos).contains(&index) && nat::trimmed(&v).is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
