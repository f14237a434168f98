//! Complete factoring: by distinct degrees, then by equal degrees, with multiplicities by trial division.

use super::roots::ZERO;
use super::split::{SPLITTER_ROWS, Splitter};
use super::{Arrays, SHORT, copy};
use crate::error::Result;

impl Arrays<'_> {
    /// Puts the monic irreducible factors side by side in `out`, each with its top coefficient, by degree and then by
    /// their coefficients from the highest. Gives their count.
    pub fn factor(
        &self,
        out: &mut [u8],
        degrees: &mut [usize],
        multiplicities: &mut [usize],
        f: &[u8],
    ) -> Result<usize> {
        let (width, f) = (self.width, self.operand(f)?);
        let n = f.len().checked_sub(width).ok_or(ZERO)?;
        let mut scratch = self.root_scratch::<{ SPLITTER_ROWS + 3 }>(n)?;
        let (mut splitter, rows) = Splitter::new(self, &mut scratch, 3);
        let (rest, rows) = rows.split_at_mut(f.len());
        let (image, pieces) = rows.split_at_mut(f.len());
        let mut rest = copy(rest, f);
        self.make_monic(rest);
        out.fill(0);
        degrees.fill(0);
        multiplicities.fill(0);

        // `rest` has no factor of degree below d, and `image` becomes x^(q^d) modulo it.
        let (mut out, mut count, mut d, mut image) = (out, 0, 0, image);
        while rest.len() > width {
            d += 1;
            let n = rest.len() - width;
            let pieces = if 2 * d * width > n {
                d = n / width;
                copy(pieces, &rest[..n])
            } else {
                if d == 1 {
                    self.set_one(image, width);
                }
                self.divide(image, rest)?;
                image = &mut image[..n];
                frobenius(&mut splitter, image, &rest[..n])?;
                let [a, b] = &mut splitter.spare;
                self.decrement(copy(b, image), width);
                let product = self.euclid(copy(a, rest), &mut b[..n])?;
                copy(pieces, &product[..product.len() - width])
            };
            let len = d * width;
            splitter.split(pieces, len, draw, d)?;
            self.sort(pieces, len);
            for low in pieces.chunks_exact(len) {
                let (factor, room) = out.split_at_mut_checked(len + width).ok_or(SHORT)?;
                let (factor, multiplicity) = (self.whole(factor, low), multiplicities.get_mut(count).ok_or(SHORT)?);
                while let [[], quotient] = self.divide(copy(splitter.seed, rest), factor)? {
                    (rest, *multiplicity) = (copy(rest, quotient), *multiplicity + 1);
                }
                *degrees.get_mut(count).ok_or(SHORT)? = d;
                (out, count) = (room, count + 1);
            }
        }
        Ok(count)
    }

    /// Sorts runs of `len` bytes, comparing their elements from the last.
    fn sort(&self, runs: &mut [u8], len: usize) {
        let key = |runs: &[u8], end: usize, back: usize| self.get(runs, end - back - self.width);
        let mut next = 2 * len;
        while next <= runs.len() {
            let mut end = next;
            while end > len {
                let mut keys = self.places(len).map(|back| (key(runs, end, back), key(runs, end - len, back)));
                if keys.find(|(own, before)| own != before).is_none_or(|(own, before)| own > before) {
                    break;
                }
                (end - len..end).for_each(|at| runs.swap(at, at - len));
                end -= len;
            }
            next += len;
        }
    }
}

/// a = a^q.
fn frobenius(splitter: &mut Splitter, a: &mut [u8], low: &[u8]) -> Result<()> {
    let Arrays { core, kernel, is_binary, .. } = *splitter.field;
    if !is_binary {
        let base = copy(splitter.spare[0], a);
        return kernel.pow_mod(core, a, base, kernel.facts().characteristic, low, splitter.product);
    }
    (0..kernel.facts().degree).try_for_each(|_| core.poll().map(|()| kernel.square_mod(a, low, splitter.product)))
}

/// A test from the trace of a random residue, for factors of degree d.
fn draw(splitter: &mut Splitter, low: &[u8], d: usize) -> Result<()> {
    let (field, n) = (splitter.field, low.len());
    for at in field.places(n) {
        let c = splitter.random_element();
        field.set(splitter.seed, at, c);
    }
    if field.is_binary {
        return splitter.make_traces(low, d * field.kernel.facts().degree as usize, 2);
    }
    let conjugate = core::mem::take(&mut splitter.spare[1]);
    copy(conjugate, &splitter.seed[..n]);
    for _ in 1..d {
        frobenius(splitter, &mut conjugate[..n], low)?;
        field.kernel.add_scaled(splitter.seed, &conjugate[..n], 1);
    }
    splitter.spare[1] = conjugate;
    splitter.make_half_power(low)
}
