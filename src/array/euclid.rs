//! Euclid's algorithm.

use super::{Arrays, copy, deliver, offer};
use crate::error::Result;

impl Arrays<'_> {
    /// Makes a trimmed polynomial monic, unless it is zero.
    #[inline(never)]
    pub(super) fn make_monic(&self, f: &mut [u8]) {
        if !f.is_empty() && self.top(f) != 1 {
            self.kernel.scale(f, self.kernel.invert(self.top(f)));
        }
    }

    /// The monic gcd, in the place of one of the operands. `a` is trimmed.
    #[inline(never)]
    pub(super) fn euclid<'a>(&self, mut a: &'a mut [u8], b: &'a mut [u8]) -> Result<&'a mut [u8]> {
        let mut b = self.trimmed(b);
        while !b.is_empty() {
            let [remainder, _] = self.divide(a, b)?;
            (a, b) = (b, remainder);
        }
        self.make_monic(a);
        Ok(a)
    }

    /// Gives its length.
    pub fn gcd(&self, out: &mut [u8], a: &[u8], b: &[u8]) -> Result<usize> {
        let (a, b) = (self.operand(a)?, self.operand(b)?);
        let mut scratch = self.scratch::<2>(a.len().max(b.len()))?;
        let [first, second] = scratch.parts([1, 1]);
        deliver(out, self.euclid(copy(first, a), copy(second, b))?)
    }

    /// Zero is not square-free, and other constants are.
    pub fn is_squarefree(&self, f: &[u8]) -> Result<bool> {
        let f = self.operand(f)?;
        let mut scratch = self.scratch::<2>(f.len())?;
        let [first, slope] = scratch.parts([1, 1]);
        self.derivative(slope, f)?;
        Ok(self.euclid(copy(first, f), slope)?.len() == self.width)
    }

    /// `[r, s, t]` with r = s a + t b, and their lengths. With `below` at 0, r is the monic gcd. Otherwise r is the
    /// first remainder, from b on, whose degree is below it, and t is monic unless it is zero.
    pub fn extended_gcd(&self, outs: [&mut [u8]; 3], a: &[u8], b: &[u8], below: usize) -> Result<[usize; 3]> {
        let (kernel, a, b) = (self.kernel, self.operand(a)?, self.operand(b)?);
        // No cofactor is longer than the longer operand.
        let mut scratch = self.scratch::<6>(a.len().max(b.len()))?;
        let [r0, s0, t0, r1, s1, t1] = scratch.parts([1; 6]);
        self.set_one(s0, 0);
        self.set_one(t1, 0);
        let (mut old, mut new) = ([copy(r0, a), s0, t0], [copy(r1, b), s1, t1]);
        while new[0].len() > below.saturating_mul(self.width) {
            let [r, mut s, mut t] = old;
            let [r, q] = self.divide(r, new[0])?;
            for (cofactor, next) in [&mut s, &mut t].into_iter().zip(&new[1..]) {
                let next = &next[..kernel.significant(next)];
                for at in self.places(q.len()) {
                    kernel.add_scaled(&mut cofactor[at..], next, self.negative(self.get(q, at)));
                }
            }
            (old, new) = (new, [r, s, t]);
        }
        let mut row = if below == 0 { old } else { new }.map(|poly| self.trimmed(poly));
        let leader = if below == 0 { 0 } else { 2 - usize::from(row[2].is_empty()) };
        if !row[leader].is_empty() {
            let inverse = kernel.invert(self.top(row[leader]));
            row.iter_mut().for_each(|poly| kernel.scale(poly, inverse));
        }
        let [r, s, t] = outs;
        Ok([offer(r, row[0])?, offer(s, row[1])?, offer(t, row[2])?])
    }
}
