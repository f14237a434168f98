//! The loops over rows of residues that have both a scalar and a vector form, and the scalar form.

use super::scalar::WordRing;

pub(super) trait Rows<Word>: Copy {
    /// `step` works on whole multiples of this many residues.
    const CHUNK: usize;

    /// The weights of a step, ready for any number of rows.
    type Step: Copy;

    /// out += c a.
    fn add_scaled(self, out: &mut [Word], a: &[Word], c: Word);

    /// out += the sum of `weights_j` times the row that starts at `rows[j stride]`.
    fn add_rows(self, out: &mut [Word], rows: &[Word], stride: usize, weights: &[Word]);

    fn weigh_step(self, c: [Word; 3]) -> Self::Step;

    /// a = c_0 a + c_1 x b + c_2 b, divided by a constant, as far as the rows go.
    fn step(self, a: &mut [Word], b: &[Word], c: &Self::Step);

    /// out_i += the coefficient `from + i` of a b.
    fn add_product(self, out: &mut [Word], a: &[Word], b: &[Word], from: usize);
}

impl<R: WordRing> Rows<R::Word> for &R {
    const CHUNK: usize = 1;
    type Step = [R::Word; 3];

    #[inline]
    fn add_scaled(self, out: &mut [R::Word], a: &[R::Word], c: R::Word) {
        let (ring, c) = (*self, self.raise(c));
        out.iter_mut().zip(a).for_each(|(out, &a)| *out = ring.add(*out, ring.sum([[a, c]])));
    }

    #[inline(always)]
    fn add_rows(self, out: &mut [R::Word], rows: &[R::Word], stride: usize, weights: &[R::Word]) {
        for (index, out) in out.iter_mut().enumerate() {
            let column = rows[index..].chunks(stride).map(|row| row[0]);
            *out = self.add(*out, self.dot(column.zip(weights.iter().copied())));
        }
    }

    #[inline(always)]
    fn weigh_step(self, c: [R::Word; 3]) -> [R::Word; 3] {
        c
    }

    #[inline(always)]
    fn step(self, a: &mut [R::Word], b: &[R::Word], &c: &[R::Word; 3]) {
        let (ring, mut before) = (*self, R::Word::default());
        for (a, &b) in a.iter_mut().zip(b) {
            (*a, before) = (ring.sum([[*a, c[0]], [before, c[1]], [b, c[2]]]), b);
        }
    }

    #[inline(always)]
    fn add_product(self, out: &mut [R::Word], a: &[R::Word], b: &[R::Word], from: usize) {
        for (out, index) in out.iter_mut().zip(from..a.len() + b.len() - 1) {
            let (low, high) = ((index + 1).saturating_sub(b.len()), a.len().min(index + 1));
            let terms = a[low..high].iter().zip(b[index + 1 - high..index + 1 - low].iter().rev());
            *out = self.add(*out, self.dot(terms.map(|(&a, &b)| (a, b))));
        }
    }
}
