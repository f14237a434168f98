//! The half-GCD, on middle products and with each spectrum used twice (van der Hoeven 2025).

use super::Field;
use super::cyclic::{Cyclic, Spectrum};
use crate::error::Result;
use crate::field::{Poly, Span};

/// The columns of the 2x2 matrix of a run of Euclid's steps. The last entry has the greatest degree, which is
/// the fall in degree of the first operand.
pub(super) type Matrix<'c> = [[Poly<'c>; 2]; 2];

/// A matrix in transform form.
struct Spectra<'c, 'k> {
    cyclic: Cyclic<'c, 'k>,
    columns: [[Spectrum<'c>; 2]; 2],
}

fn both<T>(mut make: impl FnMut(usize) -> Result<T>) -> Result<[T; 2]> {
    Ok([make(0)?, make(1)?])
}

impl<'c, 'k> Field<'c, 'k> {
    pub(super) fn identity(self) -> Result<Matrix<'c>> {
        Ok([[self.one()?, self.zero()], [self.zero(), self.one()?]])
    }

    /// The greatest fall up to `bound` that halves evenly down to the base case, with every product just
    /// under a power of two. The base case itself if there is none.
    pub(super) fn even_fall(self, bound: usize) -> usize {
        let base = self.cutoffs().half_gcd.max(2) - 1;
        base << (bound / base).max(1).ilog2()
    }

    /// The steps on (a, b) whose quotients' degrees add up to at most `fall`. They depend only on the top
    /// 2 `fall` + 1 coefficients. Neither operand has leading zeros, and a is no shorter than b.
    pub(super) fn half_gcd(self, a: Span, b: Span, fall: usize) -> Result<Matrix<'c>> {
        let cut = a.len.saturating_sub(2 * fall + 1);
        let (a, b) = (a.skip(cut), b.skip(cut));
        let stop = a.len.saturating_sub(fall + 1);
        if b.len <= stop {
            return self.identity();
        }
        if fall < self.cutoffs().half_gcd.max(2) {
            let [left, right] = self.identity()?;
            let mut pairs = [[self.poly(a)?, self.poly(b)?], left, right];
            self.kernel.euclid(self.core, &mut pairs, stop, false)?;
            let [_, left, right] = pairs;
            return Ok([left, right]);
        }
        let first_fall = self.even_fall(fall - 1);
        let first = self.half_gcd(a, b, first_fall)?;
        let fallen = first[1][1].degree();
        let from = (a.len + fallen).saturating_sub(2 * fall + 1);
        let mut rest = fall - fallen;
        let spectra = self.spectra(&first, (fall + 1).max(2 * fallen), rest)?;
        let [c, d] = self.apply(&first, spectra.as_ref(), [a, b], from, a.len - fallen - from)?;
        if d.is_zero() || c.len - d.len > rest {
            return Ok(first);
        }
        let second = if fallen == first_fall {
            self.half_gcd(c.all(), d.all(), rest)?
        } else {
            // The next quotient straddles the middle. One division passes it.
            let (q, r) = self.divide(&c, &d)?;
            rest -= q.degree();
            let [left, right] = self.half_gcd(d.all(), r.all(), rest)?;
            let stepped = both(|row| self.sub(&left[row], &self.mul(&q, &right[row])?))?;
            [right, stepped]
        };
        drop((c, d));
        self.after(&second, &first, spectra.as_ref())
    }

    /// The transform form of `m`, if it pays against operands of `other` coefficients.
    fn spectra(self, m: &Matrix, size: usize, other: usize) -> Result<Option<Spectra<'c, 'k>>> {
        if m[1][1].len.min(other) < self.cutoffs().transform / 2 {
            return Ok(None);
        }
        let Some(cyclic) = self.cyclic(size, 2)? else { return Ok(None) };
        let columns = both(|column| both(|row| cyclic.forward(m[column][row].all())))?;
        Ok(Some(Spectra { cyclic, columns }))
    }

    /// The coefficients `from..from + len` of m (a, b), which has none above them.
    fn apply(
        self,
        m: &Matrix,
        fast: Option<&Spectra>,
        ab: [Span; 2],
        from: usize,
        len: usize,
    ) -> Result<[Poly<'c>; 2]> {
        let mut out = both(|_| self.zeros(len))?;
        if let Some(Spectra { cyclic, columns }) = fast {
            // A result that fits the transform cannot wrap onto itself, however long the operands are.
            let (fits, degree) = (from + len <= cyclic.size(), m[1][1].degree());
            let step = if fits { len } else { cyclic.size() - degree };
            for done in (0..len).step_by(step) {
                let (low, high) = (from + done, from + len.min(done + step));
                let reach = if fits { 0..usize::MAX } else { low.saturating_sub(degree)..high };
                let [a, b] = both(|side| cyclic.forward(ab[side].part(reach.clone())))?;
                for (row, out) in out.iter_mut().enumerate() {
                    let pairs = [[&*columns[0][row], &a], [&*columns[1][row], &b]];
                    cyclic.add_products(out.part_mut(done..done + step), &pairs, low - reach.start)?;
                }
            }
        } else {
            for (row, out) in out.iter_mut().enumerate() {
                self.add_product(out.all_mut(), m[0][row].all(), ab[0], from)?;
                self.add_product(out.all_mut(), m[1][row].all(), ab[1], from)?;
            }
        }
        Ok(out.map(|poly| self.trimmed(poly)))
    }

    /// The remainders m (a, b), where `m` came from a and b.
    pub(super) fn remainders(self, m: &Matrix, a: &Poly, b: &Poly) -> Result<[Poly<'c>; 2]> {
        let degree = m[1][1].degree();
        let len = a.len - degree;
        // One wrapped product takes 8 transforms. Blocks take 4 smaller ones, and 4 more for each.
        let (wrapped, small) = (len.max(degree + 1).next_power_of_two(), (2 * degree + 1).next_power_of_two());
        let blocks = len.div_ceil(small - degree);
        let size = if 2 * wrapped <= (1 + blocks) * small { wrapped } else { small };
        self.apply(m, self.spectra(m, size, len)?.as_ref(), [a.all(), b.all()], 0, len)
    }

    /// The steps of `second` after those of `first`.
    fn after(self, second: &Matrix, first: &Matrix, fast: Option<&Spectra>) -> Result<Matrix<'c>> {
        let len = first[1][1].degree() + second[1][1].len;
        let Some(Spectra { cyclic, columns }) = fast else {
            return both(|column| self.apply(second, None, [first[column][0].all(), first[column][1].all()], 0, len));
        };
        let mut out = both(|_| both(|_| self.zeros(len)))?;
        for row in 0..2 {
            let [left, right] = both(|column| cyclic.forward(second[column][row].all()))?;
            for (out, column) in out.iter_mut().zip(columns) {
                cyclic.add_products(out[row].all_mut(), &[[&left, &column[0]], [&right, &column[1]]], 0)?;
                self.trim(&mut out[row]);
            }
        }
        Ok(out)
    }
}
