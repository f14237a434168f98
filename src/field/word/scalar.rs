//! Residues in 32 or 64 bits, one at a time: what firmware runs, and the twin of the vector code.
//!
//! Sums of products are reduced by Montgomery's method, which divides by a constant R: the word's range for an
//! odd modulus, and 1 for an even one. Stored residues carry no such factor.

use crate::arith::modular::{Modulus, inverse_of_odd};

pub(super) trait WordRing: Copy + Sync + 'static {
    type Word: bytemuck::Pod + Send + Sync + Default + Ord + Into<u64>;

    fn new(modulus: Modulus) -> Self;
    /// A residue, in its stored width.
    fn word(a: u64) -> Self::Word;
    fn add(&self, a: Self::Word, b: Self::Word) -> Self::Word;
    fn sub(&self, a: Self::Word, b: Self::Word) -> Self::Word;
    /// `wide` / R, where `wide` is below the modulus times the word's range.
    fn reduce(&self, wide: u128) -> Self::Word;
    /// The sum of up to three products, divided by R.
    fn sum<const TERMS: usize>(&self, terms: [[Self::Word; 2]; TERMS]) -> Self::Word;
    /// a R.
    fn raise(&self, a: Self::Word) -> Self::Word;
    /// The sum of any number of products, divided by R.
    fn lowered_dot(&self, terms: impl Iterator<Item = (Self::Word, Self::Word)>) -> Self::Word;

    /// As [`lowered_dot`](Self::lowered_dot), for so few products that their sum is below the modulus times the word's range.
    fn short_dot(&self, a: &[Self::Word], b: &[Self::Word]) -> Self::Word;

    /// The sum of any number of products.
    #[inline(always)]
    fn dot(&self, terms: impl Iterator<Item = (Self::Word, Self::Word)>) -> Self::Word {
        self.raise(self.lowered_dot(terms))
    }

    /// This ring, if its residues take 32 bits.
    #[inline(always)]
    fn as_half(&self) -> Option<&Half> {
        (self as &dyn core::any::Any).downcast_ref()
    }

    #[inline(always)]
    fn neg(&self, a: Self::Word) -> Self::Word {
        self.sub(Self::Word::default(), a)
    }

    #[inline(always)]
    fn mul(&self, a: Self::Word, b: Self::Word) -> Self::Word {
        self.sum([[self.raise(a), b]])
    }
}

macro_rules! residues {
    ($name:ident, $word:ty, $wide:ty) => {
        #[derive(Clone, Copy)]
        pub(super) struct $name {
            modulus: Modulus,
            n: $word,
            /// 1 / n modulo the word's range, or 0 for even n.
            inverse: $word,
            /// The word's range and its square, modulo n.
            weights: [$word; 2],
            /// R^2 modulo n.
            square: $word,
        }

        impl $name {
            #[inline(always)]
            fn reduce_wide(&self, wide: $wide) -> $word {
                if self.inverse == 0 {
                    return self.reduce_even(wide);
                }
                let multiple = <$wide>::from((wide as $word).wrapping_mul(self.inverse)) * <$wide>::from(self.n);
                self.sub((wide >> <$word>::BITS) as $word, (multiple >> <$word>::BITS) as $word)
            }

            /// a + b modulo n times the word's range, which both are below.
            #[inline(always)]
            fn add_wide(&self, a: $wide, b: $wide) -> $wide {
                let (low, carry) = (a as $word).overflowing_add(b as $word);
                let high = (b >> <$word>::BITS) as $word + <$word>::from(carry);
                <$wide>::from(self.add((a >> <$word>::BITS) as $word, high)) << <$word>::BITS | <$wide>::from(low)
            }

            #[cold]
            fn reduce_even(&self, wide: $wide) -> $word {
                if self.n == 2 { wide as $word & 1 } else { self.modulus.reduce_wide(wide.into()) as $word }
            }
        }

        impl WordRing for $name {
            type Word = $word;

            fn new(modulus: Modulus) -> Self {
                let (n, range) = (modulus.n, modulus.reduce_wide(1 << <$word>::BITS));
                let weights = [range as $word, modulus.mul(range, range) as $word];
                let (inverse, square) = if n % 2 == 1 { (inverse_of_odd(n), weights[1]) } else { (0, 1) };
                Self { modulus, n: n as $word, inverse: inverse as $word, weights, square }
            }

            #[inline(always)]
            fn word(a: u64) -> $word {
                a as $word
            }

            #[inline(always)]
            fn add(&self, a: $word, b: $word) -> $word {
                self.sub(a, self.n - b)
            }

            #[inline(always)]
            fn sub(&self, a: $word, b: $word) -> $word {
                let difference = a.wrapping_sub(b);
                core::hint::select_unpredictable(a < b, difference.wrapping_add(self.n), difference)
            }

            #[inline(always)]
            fn reduce(&self, wide: u128) -> $word {
                self.reduce_wide(wide as $wide)
            }

            #[inline(always)]
            fn sum<const TERMS: usize>(&self, terms: [[$word; 2]; TERMS]) -> $word {
                let product = |at: usize| <$wide>::from(terms[at][0]) * <$wide>::from(terms[at][1]);
                let (mut sum, is_small) = (product(0), self.n <= <$word>::MAX / 3);
                for at in 1..TERMS {
                    sum = if is_small { sum + product(at) } else { self.add_wide(sum, product(at)) };
                }
                self.reduce_wide(sum)
            }

            #[inline(always)]
            fn raise(&self, a: $word) -> $word {
                self.sum([[a, self.square]])
            }

            #[inline(always)]
            fn short_dot(&self, a: &[$word], b: &[$word]) -> $word {
                self.reduce_wide(a.iter().zip(b).map(|(&a, &b)| <$wide>::from(a) * <$wide>::from(b)).sum())
            }

            #[inline(always)]
            fn lowered_dot(&self, terms: impl Iterator<Item = ($word, $word)>) -> $word {
                let (mut sum, mut carries): ($wide, $word) = (0, 0);
                for (a, b) in terms {
                    let carry;
                    (sum, carry) = sum.overflowing_add(<$wide>::from(a) * <$wide>::from(b));
                    carries += <$word>::from(carry);
                }
                let (low, high) = (sum as $word, (sum >> <$word>::BITS) as $word);
                // Each word times its weight is below n times the word's range.
                let [high, top] =
                    [(high, 0), (carries, 1)].map(|(word, at)| <$wide>::from(word) * <$wide>::from(self.weights[at]));
                self.reduce_wide(self.add_wide(self.add_wide(top, low.into()), high))
            }
        }
    };
}

residues!(Half, u32, u64);
residues!(Full, u64, u128);
