//! The distinct roots of a polynomial: by trying each element of a tiny field, and otherwise by splitting. In
//! characteristic 2, a degree up to 4 takes one linear system.

use super::split::{SPLITTER_ROWS, Splitter};
use super::{Arrays, copy, deliver};
use crate::error::{Fault, Result};

pub(super) const ZERO: Fault = fault!(InvalidArgument, "the zero polynomial has no factors or roots to list");

impl Arrays<'_> {
    /// The distinct roots, rising, and their length. With `must_split` there are none unless f is a product of distinct
    /// linear factors, which shows before most of the work.
    pub fn roots(&self, out: &mut [u8], f: &[u8], must_split: bool) -> Result<usize> {
        let (f, width) = (self.operand(f)?, self.width);
        let n = f.len().checked_sub(width).ok_or(ZERO)?;
        let mut scratch = self.root_scratch::<{ SPLITTER_ROWS + 2 }>(n)?;
        let (mut splitter, rows) = Splitter::new(self, &mut scratch, 2);
        let (monic, roots) = rows.split_at_mut(f.len());
        self.make_monic(copy(monic, f));

        // The highest degree that needs no search, in bytes.
        let facts = self.kernel.facts();
        let easy = if facts.degree > 1 { 4 * width } else { width };
        let found = if n <= easy {
            self.easy_roots(roots, monic)
        } else if facts.largest < 256.max((n / width).saturating_mul(2 * facts.degree as usize)) as u64 {
            self.search(roots, monic, easy)?
        } else {
            self.split_off_roots(&mut splitter, roots, monic, easy, must_split)?
        };
        let roots = &mut roots[..if must_split && found < n { 0 } else { found }];
        self.sort(roots, width);
        deliver(out, roots)
    }

    /// Tries the elements in turn, and divides each root out, until the rest is easy.
    fn search(&self, out: &mut [u8], mut f: &mut [u8], easy: usize) -> Result<usize> {
        let (kernel, width, largest) = (self.kernel, self.width, self.kernel.facts().largest);
        let (mut words, mut next, mut found) = ([0u64; 2], 0, 0);
        while next <= largest && f.len() > easy + width {
            self.core.poll()?;
            let values = bytemuck::bytes_of_mut(&mut words);
            let values = &mut values[..(largest + 1 - next).saturating_mul(width as u64).min(16) as usize];
            self.places(values.len()).zip(next..).for_each(|(at, x)| kernel.set(values, at, x));
            kernel.evaluate(values, f);
            for at in self.places(values.len()) {
                if values[at] == 0 && kernel.get(values, at) == 0 {
                    // Dividing by x - r leaves f(r) below the quotient.
                    let root = &mut out[found..][..width];
                    kernel.set(root, 0, self.negative(next));
                    while self.value(f, next) == 0 {
                        kernel.divide(f, root, 1);
                        f = &mut f[width..];
                    }
                    kernel.set(root, 0, next);
                    found += width;
                }
                next += 1;
            }
        }
        Ok(found + if next <= largest { self.easy_roots(&mut out[found..], f) } else { 0 })
    }

    /// For a monic f of degree at most 1, or at most 4 over GF(2^k).
    #[inline(never)]
    fn easy_roots(&self, out: &mut [u8], f: &[u8]) -> usize {
        let (kernel, width) = (self.kernel, self.width);
        let low = &f[..f.len() - width];
        if low.len() <= width {
            self.places(low.len()).for_each(|at| kernel.set(out, at, self.negative(kernel.get(f, 0))));
            return low.len();
        }
        // The multiple of f to solve is x^d + (x^d mod f) for the least d that can be 2, 4 or 8. At 8, a multiple of
        // the one for 4 cancels the term in x^3.
        let mut words = [0u64; 18];
        let (affine, other) = bytemuck::bytes_of_mut(&mut words).split_at_mut(9 * 8);
        let multiple = |out: &mut [u8], degree: usize| {
            out.fill(0);
            kernel.set(out, degree * width, 1);
            kernel.divide(&mut out[..(degree + 1) * width], low, 1);
            out[low.len()..].fill(0);
            kernel.set(out, degree * width, 1);
        };
        let mut degree = if low.len() == 2 * width { 2 } else { 4 };
        multiple(affine, degree);
        let cubic = kernel.get(affine, 3 * width);
        if cubic != 0 {
            degree = 8;
            copy(other, affine);
            multiple(affine, degree);
            let c = kernel.mul(kernel.get(affine, 3 * width), kernel.invert(cubic));
            kernel.add_scaled(affine, &other[..5 * width], c);
        }
        let (candidates, mut found) = (kernel.affine_roots(other, &affine[..(degree + 1) * width]).unwrap_or(0), 0);
        for root in self.places(candidates).map(|at| kernel.get(other, at)).filter(|&x| self.value(f, x) == 0) {
            kernel.set(out, found, root);
            found += width;
        }
        found
    }

    fn split_off_roots(
        &self,
        splitter: &mut Splitter,
        out: &mut [u8],
        mut f: &mut [u8],
        easy: usize,
        must_split: bool,
    ) -> Result<usize> {
        let (kernel, width, n) = (self.kernel, self.width, f.len() - self.width);
        // The first tests nearly give x^q - x, which is the product of all linear polynomials.
        draw(splitter, &f[..n])?;
        let [power, whole] = &mut splitter.spare;
        let (power, seed) = (&mut power[..n], &splitter.seed[..n]);
        if self.is_binary {
            kernel.set(copy(power, seed), width, kernel.get(seed, width) ^ 1);
        } else {
            splitter.ring.square(power, &f[..n])?;
            kernel.set(power, 0, self.difference(kernel.get(power, 0), 1));
            splitter.ring.mul(power, &seed[..2 * width], &f[..n])?;
        }
        if kernel.significant(power) > 0 {
            if must_split {
                return Ok(0);
            }
            let linear = self.euclid(copy(whole, f), power)?;
            f = copy(f, linear);
        }
        let n = f.len() - width;
        splitter.split(&mut f[..n], easy, &draw)?;
        let mut start = 0;
        while start < n {
            let end = splitter.end_of(start);
            self.easy_roots(&mut out[start..], self.whole(splitter.seed, &f[start..end]));
            start = end;
        }
        Ok(n)
    }
}

/// Tests from x or x + c, whose values at distinct roots differ. The piece has degree at least 2.
fn draw(splitter: &mut Splitter, low: &[u8]) -> Result<()> {
    let field = splitter.field;
    splitter.seed.fill(0);
    field.kernel.set(splitter.seed, field.width, 1);
    if field.is_binary {
        // Each trace about halves the pieces.
        splitter.make_traces(low, field.kernel.facts().degree as usize, (low.len() / field.width).ilog2() as usize)
    } else {
        let c = splitter.random_element();
        field.kernel.set(splitter.seed, 0, c);
        splitter.make_half_power(low)
    }
}
