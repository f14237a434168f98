//! Natural numbers as slices of limbs, lowest first, against single words.

use super::modular::Modulus;

/// The limbs without the zeros on top.
pub(crate) fn trimmed(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1)]
}

pub(crate) fn bit_length(limbs: &[u64]) -> usize {
    let limbs = trimmed(limbs);
    limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
}

pub(crate) fn bit(limbs: &[u64], index: usize) -> bool {
    limbs.get(index / 64).is_some_and(|limb| limb >> (index % 64) & 1 == 1)
}

/// limbs = limbs * factor + addend. Returns the limb carried out.
pub(crate) fn mul_add(limbs: &mut [u64], factor: u64, addend: u64) -> u64 {
    limbs.iter_mut().fold(addend, |carry, limb| {
        let wide = u128::from(*limb) * u128::from(factor) + u128::from(carry);
        *limb = wide as u64;
        (wide >> 64) as u64
    })
}

/// limbs -= word, which is no greater.
pub(crate) fn sub_word(limbs: &mut [u64], word: u64) {
    limbs.iter_mut().fold(word, |borrow, limb| {
        let under;
        (*limb, under) = limb.overflowing_sub(borrow);
        under.into()
    });
}

/// limbs /= divisor. Returns the remainder.
pub(crate) fn divide(limbs: &mut [u64], divisor: &Modulus) -> u64 {
    limbs.iter_mut().rfold(0, |high, limb| {
        let rest;
        (*limb, rest) = divisor.divide(u128::from(high) << 64 | u128::from(*limb));
        rest
    })
}
