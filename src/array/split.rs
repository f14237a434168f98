//! Splitting a product of distinct irreducible polynomials of one degree, by random tests that about half of them
//! divide: powers (Cantor and Zassenhaus 1981), and in characteristic 2 traces (Berlekamp 1970).
//!
//! The pieces are monic. Without their top coefficients they lie side by side, in the room of their product.

use super::{Arrays, Workspace, copy};
use crate::context::Random;
use crate::error::Result;

/// The most traces that share one chain of squares.
const TRACES: usize = 6;

/// The rows of a [`Splitter`].
pub(super) const SPLITTER_ROWS: usize = TRACES + 8;

/// Each try splits with probability at least 3/8, so all of these fail less often than once in 2^170.
const TRIES: usize = 256;

pub(super) struct Splitter<'a> {
    pub field: &'a Arrays<'a>,
    /// Four rows, for products. They start the block, and so are aligned.
    pub product: &'a mut [u8],
    pub random: Random,
    /// Where a piece ends, this has a byte that is not zero.
    ends: &'a mut [u8],
    /// The latest tests, side by side, each as long as the piece that they were made for.
    tests: &'a mut [u8],
    test_len: usize,
    test_count: usize,
    /// Rows that any method may overwrite.
    pub spare: [&'a mut [u8]; 2],
    /// A residue, from which the tests are made.
    pub seed: &'a mut [u8],
}

/// Sets the seed, for the piece given and the degree of its factors, and makes tests of it.
pub(super) type Draw = fn(&mut Splitter, &[u8], usize) -> Result<()>;

impl<'a> Splitter<'a> {
    /// With the `more` rows that the scratch has beyond [`SPLITTER_ROWS`].
    #[inline(never)]
    pub fn new(field: &'a Arrays<'a>, scratch: &'a mut Workspace, more: usize) -> (Self, &'a mut [u8]) {
        let [product, ends, tests, a, b, seed, rest] = scratch.parts([4, 1, TRACES, 1, 1, 1, more]);
        let random = field.core.random();
        (Self { field, product, random, ends, tests, test_len: 0, test_count: 0, spare: [a, b], seed }, rest)
    }

    #[inline(never)]
    pub fn random_element(&mut self) -> u64 {
        let (word, largest) = (self.random.word(), self.field.kernel.facts().largest);
        if self.field.is_binary { word & largest } else { ((word >> 32) * (largest + 1)) >> 32 }
    }

    /// In characteristic 2, the sums of (c seed)^(2^i) for i below `steps`, each with a random c. The seed is left
    /// at its power 2^steps.
    pub fn make_traces(&mut self, low: &[u8], steps: usize, count: usize) -> Result<()> {
        let (kernel, n) = (self.field.kernel, low.len());
        (self.test_len, self.test_count) = (n, count.min(TRACES));
        let mut factors = [0; TRACES];
        let factors = &mut factors[..self.test_count];
        factors.iter_mut().for_each(|c| *c = self.random_element());
        self.tests[..n * self.test_count].fill(0);
        for _ in 0..steps {
            let power = &self.seed[..kernel.significant(&self.seed[..n])];
            for (index, c) in factors.iter_mut().enumerate() {
                kernel.add_scaled(&mut self.tests[index * n..], power, *c);
                *c = self.field.kernel.mul(*c, *c);
            }
            kernel.square_mod(&mut self.seed[..n], low, self.product);
            self.field.core.poll()?;
        }
        Ok(())
    }

    /// Modulo an odd p, the test seed^((p - 1) / 2) - 1. The power itself is left in the first spare row.
    pub fn make_half_power(&mut self, low: &[u8]) -> Result<()> {
        let (field, n) = (self.field, low.len());
        (self.test_len, self.test_count) = (n, 1);
        let power = &mut self.spare[0][..n];
        let half = field.kernel.facts().characteristic / 2;
        field.kernel.pow_mod(field.core, power, &self.seed[..n], half, low, self.product)?;
        field.decrement(copy(self.tests, power), 0);
        Ok(())
    }

    /// The end of the piece that starts here.
    #[inline(never)]
    pub fn end_of(&self, start: usize) -> usize {
        let mut end = start + self.field.width;
        while self.ends[end] == 0 {
            end += self.field.width;
        }
        end
    }

    /// Splits `pieces`, which is one on entry, until none is longer than `small`. Tests that are at hand come first.
    pub fn split(&mut self, pieces: &mut [u8], small: usize, draw: Draw, degree: usize) -> Result<()> {
        self.ends.fill(0);
        self.ends[pieces.len()] = 1;
        let (mut start, mut tries) = (0, 0);
        while start < pieces.len() {
            let end = self.end_of(start);
            if end - start <= small {
                (start, tries) = (end, 0);
                continue;
            }
            if self.test_count == 0 {
                draw(self, &pieces[start..end], degree)?;
            }
            while self.test_count > 0 {
                self.test_count -= 1;
                let mut next = start;
                while next < end {
                    let first = next;
                    next = self.end_of(first);
                    if next - first > small {
                        let part = self.apply_test(&mut pieces[first..next])?;
                        self.ends[first + part] = 1;
                    }
                }
            }
            tries = if self.end_of(start) == end { tries + 1 } else { 0 };
            if tries == TRIES {
                return Err(fault!(Undecided, "no random choice split it: try another seed"));
            }
        }
        self.test_count = 0;
        Ok(())
    }

    /// Turns a piece into its gcd with the next test and the cofactor, and gives the length of the former.
    fn apply_test(&mut self, piece: &mut [u8]) -> Result<usize> {
        let (field, [a, b]) = (self.field, &mut self.spare);
        let test = copy(b, &self.tests[self.test_count * self.test_len..][..self.test_len]);
        let gcd = field.euclid(field.whole(a, piece), test)?;
        let part = gcd.len() - field.width;
        if part > 0 && part < piece.len() {
            let whole = field.whole(self.product, piece);
            field.kernel.divide(whole, &gcd[..part], 1);
            copy(piece, &whole[..piece.len()]);
            copy(piece, &gcd[..part]);
        }
        Ok(part)
    }
}

impl Arrays<'_> {
    /// The monic polynomial with these lower coefficients, at the start of `out`.
    #[inline(never)]
    pub(super) fn whole<'a>(&self, out: &'a mut [u8], low: &[u8]) -> &'a mut [u8] {
        copy(out, low);
        self.set_one(out, low.len());
        &mut out[..low.len() + self.width]
    }

    /// Takes 1 from the element that starts here.
    #[inline(never)]
    pub(super) fn decrement(&self, a: &mut [u8], at: usize) {
        self.set(a, at, self.difference(self.get(a, at), 1));
    }
}
