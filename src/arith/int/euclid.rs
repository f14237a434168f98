//! The gcd of integers, and rational reconstruction.

use super::Int;
use crate::arith::nat;
use crate::arith::nat::euclid::{Euclid, gcd_with_word};
use crate::context::Core;
use crate::error::Result;

/// [`Int::reconstruct`] for the residue `b` of a modulus `a`. A word has few quotients, so the largest is taken.
fn reconstruct_word<'c>(mut a: u64, mut b: u64, margin: usize) -> Option<(Int<'c>, Int<'c>)> {
    let (mut s, mut t, mut negative) = (0, 1, false);
    let (mut least, mut best) = (1 << margin, None);
    // No later quotient exceeds a.
    while b != 0 && a >= least {
        let quotient = a / b;
        if quotient >= least {
            (least, best) = (quotient, Some((negative, b, t)));
        }
        (a, b, s, t, negative) = (b, a - quotient * b, t, s + quotient * t, !negative);
    }
    best.map(|(negative, b, t)| (Int::from_u64(b).with_sign(negative), Int::from_u64(t)))
}

impl Int<'_> {
    /// Never negative, and 0 only for two zeros.
    pub fn gcd<'r>(&self, core: &'r Core, other: &Int) -> Result<Int<'r>> {
        match (self.limbs(), other.limbs()) {
            (a, []) | ([], a) => Int::from_limbs(core, false, a),
            ([1], _) => Ok(Int::ONE),
            (a, &[word]) | (&[word], a) => Ok(Int::from_u64(gcd_with_word(a, word))),
            (a, b) => Ok(Int::from_buf(false, nat::gcd(core, a, b)?)),
        }
    }

    /// A numerator n and a positive denominator d with n = d self modulo `modulus` and |n| d < modulus / 2^margin,
    /// read off at the first quotient of 2^margin or more (Monagan 2004). A fraction that is smaller still by a
    /// factor of 2 is found, unless such a quotient comes earlier by chance. The margin is from 1 to 63.
    pub fn reconstruct<'r>(&self, core: &'r Core, modulus: &Int, margin: usize) -> Result<Option<(Int<'r>, Int<'r>)>> {
        let residue = self.modulo(core, modulus)?;
        if residue.is_zero() {
            return Ok(Some((Int::ZERO, Int::ONE)));
        }
        if let (&[a], &[b]) = (modulus.limbs(), residue.limbs()) {
            return Ok(reconstruct_word(a, b, margin));
        }
        let mut euclid = Euclid::new(core, modulus.limbs(), residue.limbs(), true)?;
        while !euclid.rests[1].is_empty() {
            if !euclid.advance(margin)? {
                let Euclid { rests: [_, rest], cofactors: [_, cofactor], negative, .. } = euclid;
                return Ok(Some((Int::from_buf(negative, rest), Int::from_buf(false, cofactor))));
            }
        }
        Ok(None)
    }
}
