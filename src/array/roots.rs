//! The distinct roots of a polynomial, by splitting it until the kernel can solve each piece.

use super::split::{SPLITTER_ROWS, Splitter};
use super::{Arrays, copy, deliver};
use crate::error::{Fault, Result};

pub(super) const ZERO: Fault = fault!(InvalidArgument, "the polynomial is zero");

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

        let (easy, mut f) = (self.kernel.facts().solvable * width, &mut monic[..n]);
        if n > easy {
            // The first tests nearly give x^q - x, which is the product of all linear polynomials.
            draw(&mut splitter, f, 1)?;
            let [power, whole] = &mut splitter.spare;
            let (half, power) = (&mut power[..n], &mut *splitter.seed);
            if self.is_binary {
                self.decrement(power, width);
            } else {
                // The square of the half power, less 1, times x + c.
                let c = self.get(power, 0);
                self.kernel.square_mod(half, f, splitter.product);
                self.decrement(half, 0);
                self.set(power, 0, 0);
                copy(&mut power[width..], half);
                self.kernel.add_scaled(power, half, c);
            }
            let linear = self.euclid(self.whole(whole, f), power)?;
            if must_split && linear.len() <= n {
                return deliver(out, &[]);
            }
            f = copy(f, &linear[..linear.len() - width]);
        }
        splitter.split(f, easy, draw, 1)?;
        let (mut start, mut found) = (0, 0);
        while start < f.len() {
            let end = splitter.end_of(start);
            let piece = self.whole(splitter.seed, &f[start..end]);
            found += if end - start > width {
                self.kernel.solve(&mut roots[found..], piece)
            } else {
                self.set(roots, found, self.negative(self.get(piece, 0)));
                width
            };
            start = end;
        }
        let roots = &mut roots[..if must_split && found < n { 0 } else { found }];
        self.sort_elements(roots);
        deliver(out, roots)
    }

    #[inline(never)]
    fn sort_elements(&self, a: &mut [u8]) {
        for mut at in self.places(a.len()) {
            let next = self.get(a, at);
            while at > 0 {
                let before = self.get(a, at - self.width);
                if before < next {
                    break;
                }
                self.set(a, at, before);
                at -= self.width;
            }
            self.set(a, at, next);
        }
    }
}

/// Tests from x or x + c, whose values at distinct roots differ. The piece has degree at least 2.
#[inline(never)]
fn draw(splitter: &mut Splitter, low: &[u8], _: usize) -> Result<()> {
    let field = splitter.field;
    splitter.seed.fill(0);
    field.set_one(splitter.seed, field.width);
    if field.is_binary {
        // Each trace about halves the pieces.
        splitter.make_traces(
            low,
            field.kernel.facts().degree as usize,
            ((low.len() / field.width) | 1).ilog2() as usize,
        )
    } else {
        let c = splitter.random_element();
        field.set(splitter.seed, 0, c);
        splitter.make_half_power(low)
    }
}
