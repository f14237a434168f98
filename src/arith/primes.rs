//! Primality of words.

use super::modular::Modulus;

/// Exact: the Miller-Rabin test to the first twelve primes decides every n below 3 10^23 (Sorenson and
/// Webster 2017), and to the first five every n below 2 10^12 (Jaeschke 1993).
pub(crate) fn is_prime(n: u64) -> bool {
    const BASES: [u8; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    if n < 2 || n.is_multiple_of(2) {
        return n == 2;
    }
    let modulus = Modulus::new(n);
    let twos = (n - 1).trailing_zeros();
    let odd = (n - 1) >> twos;
    BASES[..if n >> 40 == 0 { 5 } else { 12 }].iter().take_while(|&&base| u64::from(base) < n).all(|&base| {
        let mut power = modulus.pow(base.into(), odd);
        power == 1
            || (0..twos).any(|_| {
                let square = modulus.mul(power, power);
                core::mem::replace(&mut power, square) == n - 1
            })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trial_division_and_sees_through_pseudoprimes() {
        for n in 0..5000u64 {
            assert_eq!(is_prime(n), n > 1 && (2..n).all(|d| n % d != 0), "{n}");
        }
        for n in [3_215_031_751, 2_152_302_898_747, 341_550_071_728_321, 3_825_123_056_546_413_051, u64::MAX] {
            assert!(!is_prime(n), "{n}");
        }
        assert!(is_prime((1 << 61) - 1) && is_prime(u64::MAX - 58));
    }
}
