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

/// [`Layout::guards`], by the count of fields in a word.
const GUARDS: [u64; 33] = {
    let (mut all, mut count) = ([0; 33], 1);
    while count <= 32 {
        let bits = 64 / count;
        all[count] = ((((1u128 << (bits * count)) - 1) / ((1 << bits) - 1)) << (bits - 1)) as u64;
        count += 1;
    }
    all
};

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
        GUARDS[self.per_word as usize]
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

    /// The least and the greatest of each field of these words, of which there is one at least.
    #[inline(always)]
    fn ends(self, mut words: impl Iterator<Item = u64>) -> [u64; 2] {
        let (guards, first) = (self.guards(), words.next().unwrap_or(0));
        words.fold([first; 2], |ends, word| self.widened(guards, ends, [word; 2]))
    }

    #[inline(always)]
    fn widened(self, guards: u64, [least, most]: [u64; 2], [low, high]: [u64; 2]) -> [u64; 2] {
        [self.least(guards, least, low), most + high - self.least(guards, most, high)]
    }

    /// Hands on each variable, with its least and its greatest exponent among the keys, unless there are none.
    #[inline]
    pub fn extremes(self, keys: &[u64], take: &mut impl FnMut(usize, [u64; 2])) {
        for word in (0..self.words).filter(|_| !keys.is_empty()) {
            let ends = if keys.len() < 12 * self.words {
                self.ends(keys[word..].iter().step_by(self.words).copied())
            } else {
                self.ends_of_many(keys, word)
            };
            let first = word * self.per_word as usize;
            for (variable, field) in (first..self.vars).zip((0..self.per_word).rev()) {
                take(variable, ends.map(|end| end >> (field * self.bits) & self.mask()));
            }
        }
    }

    #[inline(never)]
    fn ends_of_many(self, keys: &[u64], word: usize) -> [u64; 2] {
        let (guards, mut ends) =
            (self.guards(), self.ends([keys[word], keys[keys.len() - self.words + word]].into_iter()));
        // New extremes are rare, so a block is tested as a whole, with no chain from one key to the next.
        for block in keys.chunks(16 * self.words) {
            let ([least, most], own) = (ends, block[word..].iter().step_by(self.words).copied());
            let test = |all: u64, key: u64| all & ((key | guards) - least) & ((most | guards) - key);
            let inside =
                if self.words == 1 { block.iter().copied().fold(guards, test) } else { own.clone().fold(guards, test) };
            if inside != guards {
                let outside = own.filter(|&key| test(guards, key) != guards);
                ends = outside.fold(ends, |ends, key| self.widened(guards, ends, [key; 2]));
            }
        }
        ends
    }
}
