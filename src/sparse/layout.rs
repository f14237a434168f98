//! Exponents packed into words, so that monomials compare and multiply as integers do.

/// How the exponents of one monomial lie in its key. The first variable is the most significant, so keys compare
/// in lexicographic order. No field straddles two words, and the top bit of each is clear: two keys can be added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub vars: usize,
    pub words: usize,
    bits: u32,
    per_word: u32,
}

crate::context::movable!(Layout);

impl Layout {
    /// The widest fields that take no more words than `largest`, which is below 2^63, needs. So most polynomials
    /// in the same variables have the same layout.
    pub fn new(vars: usize, largest: u64) -> Self {
        let needed = (65 - largest.leading_zeros()).clamp(2, 64);
        let words = vars.div_ceil((64 / needed) as usize);
        let per_word = vars.div_ceil(words) as u32;
        Self { vars, words, bits: 64 / per_word, per_word }
    }

    pub fn join(self, other: Self) -> Self {
        if self.bits >= other.bits { self } else { other }
    }

    #[inline]
    pub fn mask(self) -> u64 {
        u64::MAX >> (64 - self.bits)
    }

    /// The word and the shift of a variable's field.
    #[inline]
    pub fn place(self, variable: usize) -> (usize, u32) {
        let variable = variable as u32;
        ((variable / self.per_word) as usize, (self.per_word - 1 - variable % self.per_word) * self.bits)
    }

    /// The top bit of every field.
    #[inline]
    pub fn guards(self) -> u64 {
        (0..self.per_word).fold(0, |guards, field| guards | 1 << (field * self.bits + self.bits - 1))
    }

    #[inline]
    pub fn unpack(self, key: &[u64], exponents: &mut [u64]) {
        for (word, exponents) in key.iter().zip(exponents.chunks_mut(self.per_word as usize)) {
            let mut shift = self.per_word * self.bits;
            for exponent in exponents {
                shift -= self.bits;
                *exponent = word >> shift & self.mask();
            }
        }
    }

    #[inline]
    pub fn pack(self, exponents: &[u64], key: &mut [u64]) {
        for (word, exponents) in key.iter_mut().zip(exponents.chunks(self.per_word as usize)) {
            let mut shift = self.per_word * self.bits;
            *word = exponents.iter().fold(0, |word, exponent| {
                shift -= self.bits;
                word | exponent << shift
            });
        }
    }

    /// The least of each field of two words of keys, given the [`guards`](Self::guards).
    #[inline]
    pub fn least(self, guards: u64, a: u64, b: u64) -> u64 {
        // The top bits of the fields in which a is at least b.
        let tops = ((a | guards) - b) & guards;
        a ^ (a ^ b) & (tops - (tops >> (self.bits - 1)))
    }

    /// Sets each field of `low` and `high` to the least and the greatest among the keys, of which there is one at least.
    pub fn extremes(self, keys: &[u64], low: &mut [u64], high: &mut [u64]) {
        let guards = self.guards();
        for word in 0..self.words {
            let (mut least, mut most) = (keys[word], keys[word]);
            for &key in keys[word..].iter().step_by(self.words) {
                // New extremes are rare, so this branch is predicted and the loop carries no long chain.
                if ((key | guards) - least) & ((most | guards) - key) & guards != guards {
                    (least, most) = (self.least(guards, least, key), most + key - self.least(guards, most, key));
                }
            }
            (low[word], high[word]) = (least, most);
        }
    }
}
