//! The shortest linear recurrence of a sequence (Berlekamp 1968; Massey 1969).

use core::mem::swap;

use super::{Arrays, copy, deliver};
use crate::error::Result;

impl Arrays<'_> {
    /// The connection polynomial. Gives its length, which counts one more than the order even if its top is zero.
    pub fn berlekamp_massey(&self, out: &mut [u8], terms: &[u8]) -> Result<usize> {
        self.check(terms)?;
        let mut scratch = self.scratch::<3>(terms.len())?;
        deliver(out, self.connection(scratch.parts([1; 3]), terms, self.width)?)
    }

    /// The same for the power sums s_1 to s_2n in characteristic 2, given the n odd ones.
    pub fn berlekamp_massey_odd(&self, out: &mut [u8], odd: &[u8]) -> Result<usize> {
        self.check(odd)?;
        if !self.is_binary {
            return Err(fault!(Unsupported, "odd power sums give the even ones only in characteristic 2"));
        }
        let width = self.width;
        let mut scratch = self.scratch::<8>(odd.len())?;
        let [terms, first, second, third] = scratch.parts([2; 4]);
        for at in self.places(odd.len()) {
            self.set(terms, 2 * at, self.get(odd, at));
            let half = self.get(terms, at);
            self.set(terms, 2 * at + width, self.kernel.mul(half, half));
        }
        // Since s_2i is the square of s_i, a recurrence that reaches it also gives it.
        deliver(out, self.connection([first, second, third], &terms[..2 * odd.len()], 2 * width)?)
    }

    /// Looks at the terms that are `step` bytes apart.
    #[inline(never)]
    fn connection<'a>(&self, rows: [&'a mut [u8]; 3], terms: &[u8], step: usize) -> Result<&'a [u8]> {
        let (kernel, width, [current, mut before, mut spare]) = (self.kernel, self.width, rows);
        self.set_one(current, 0);
        self.set_one(before, 0);
        // `before` was the polynomial up to the term that ends at `changed`, where it missed by -1 / `scale`.
        let (mut len, mut before_len, mut changed, mut scale) = (width, width, 0, self.negative(1));
        let mut end = width;
        while end <= terms.len() {
            self.core.poll()?;
            let miss = kernel.dot(&current[..len], &terms[..end]);
            if miss != 0 {
                let gap = end - changed;
                let grows = gap + before_len > len;
                if grows {
                    copy(spare, &current[..len]);
                }
                kernel.add_scaled(&mut current[gap..], &before[..before_len], self.kernel.mul(miss, scale));
                if grows {
                    swap(&mut before, &mut spare);
                    (len, before_len, changed, scale) =
                        (gap + before_len, len, end, self.negative(kernel.invert(miss)));
                }
            }
            end += step;
        }
        Ok(&current[..len])
    }
}
