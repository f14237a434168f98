//! Products, division, evaluation and interpolation.

use super::{Arrays, BY_ZERO, SHORT, UNEQUAL, copy, deliver, offer};
use crate::error::Result;

/// The bytes of points, or of a quotient, between two polls.
const STRIDE: usize = 256;

impl Arrays<'_> {
    /// out = a b modulo the power of x that `out` has no room for.
    pub fn mul(&self, out: &mut [u8], a: &[u8], b: &[u8]) -> Result<()> {
        let (kernel, width, a, b) = (self.kernel, self.width, self.operand(a)?, self.operand(b)?);
        let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
        out.fill(0);
        // A binary kernel gains by keeping one factor, and a prime one by reducing a whole sum.
        let is_by_rows = self.is_binary || short.len() <= 4 * width;
        for at in self.places(out.len().min(if is_by_rows { short.len() } else { a.len() + b.len() - width })) {
            self.core.poll()?;
            if is_by_rows {
                kernel.add_scaled(&mut out[at..], long, self.get(short, at));
            } else {
                let end = long.len().min(at + width);
                self.set(out, at, kernel.dot(&short[at + width - end..], &long[..end]));
            }
        }
        Ok(())
    }

    /// Divides `a` by `b`, whose top coefficient is not zero. Gives the remainder, trimmed, and the quotient.
    #[inline(never)]
    pub(super) fn divide<'a>(&self, a: &'a mut [u8], b: &[u8]) -> Result<[&'a mut [u8]; 2]> {
        let (low, top) = (&b[..b.len() - self.width], self.top(b));
        let inverse = if top == 1 { 1 } else { self.kernel.invert(top) };
        let mut end = a.len();
        while end > low.len() {
            self.core.poll()?;
            let start = (end - low.len()).saturating_sub(STRIDE);
            self.kernel.divide(&mut a[start..end], low, inverse);
            end = start + low.len();
        }
        let (remainder, quotient) = a.split_at_mut(end);
        Ok([self.trimmed(remainder), quotient])
    }

    /// Gives the lengths of the quotient and the remainder.
    pub fn div_rem(&self, quotient: &mut [u8], remainder: &mut [u8], a: &[u8], b: &[u8]) -> Result<[usize; 2]> {
        let (a, b) = (self.operand(a)?, self.operand(b)?);
        if b.is_empty() {
            return Err(BY_ZERO);
        }
        let mut scratch = self.scratch::<1>(a.len())?;
        let [work] = scratch.parts([1]);
        let [r, q] = self.divide(copy(work, a), b)?;
        Ok([offer(quotient, q)?, offer(remainder, r)?])
    }

    /// Gives its length.
    pub fn derivative(&self, out: &mut [u8], f: &[u8]) -> Result<usize> {
        let (f, p) = (self.operand(f)?, self.kernel.facts().characteristic);
        out.fill(0);
        let (mut exponent, mut len) = (0, 0);
        for at in self.places(f.len().saturating_sub(self.width)) {
            exponent = if exponent + 1 == p { 0 } else { exponent + 1 };
            let term = self.kernel.mul(exponent.into(), self.get(f, at + self.width));
            if term != 0 {
                len = at + self.width;
                self.set(out.get_mut(..len).ok_or(SHORT)?, at, term);
            }
        }
        Ok(len)
    }

    /// The product of x - r over the roots r.
    pub fn with_roots(&self, out: &mut [u8], roots: &[u8]) -> Result<()> {
        self.check(roots)?;
        let (kernel, width, n) = (self.kernel, self.width, roots.len());
        let mut scratch = self.scratch::<2>(n)?;
        let [f, old] = scratch.parts([1, 1]);
        // The product grows downwards from its top coefficient, so times x it stays where it is.
        self.set_one(f, n);
        for at in self.places(n) {
            self.core.poll()?;
            let old = copy(old, &f[n - at..]);
            kernel.add_scaled(&mut f[n - at - width..], old, self.negative(self.get(roots, at)));
        }
        deliver(out, f).map(drop)
    }

    /// out_i = f(points_i).
    pub fn evaluate(&self, out: &mut [u8], f: &[u8], points: &[u8]) -> Result<()> {
        self.check(points)?;
        if out.len() == points.len() { self.evaluate_in_place(copy(out, points), f) } else { Err(UNEQUAL) }
    }

    /// out_i = f(first ratio^i).
    pub fn evaluate_powers(&self, out: &mut [u8], f: &[u8], first: u64, ratio: u64) -> Result<()> {
        self.powers(out, first, ratio)?;
        self.evaluate_in_place(out, f)
    }

    #[inline(never)]
    fn evaluate_in_place(&self, points: &mut [u8], f: &[u8]) -> Result<()> {
        let f = self.operand(f)?;
        points.chunks_mut(STRIDE).try_for_each(|points| self.core.poll().map(|()| self.kernel.evaluate(points, f)))
    }

    /// f(x).
    #[inline(never)]
    fn value(&self, f: &[u8], x: u64) -> u64 {
        let mut word = 0u64;
        let point = &mut bytemuck::bytes_of_mut(&mut word)[..self.width];
        self.set(point, 0, x);
        self.kernel.evaluate(point, f);
        self.get(point, 0)
    }

    /// The polynomial of least degree with these values at these points, by Newton's form. Gives its length.
    pub fn interpolate(&self, out: &mut [u8], points: &[u8], values: &[u8]) -> Result<usize> {
        self.check(points).and(self.check(values))?;
        if points.len() != values.len() {
            return Err(UNEQUAL);
        }
        let (kernel, width, n) = (self.kernel, self.width, points.len());
        let mut scratch = self.scratch::<3>(n)?;
        let [f, vanishing, old] = scratch.parts([1, 1, 1]);
        self.set_one(vanishing, n);
        for at in self.places(n) {
            self.core.poll()?;
            // `old` is zero at the points that f already fits, and only there.
            let (x, old) = (self.get(points, at), copy(old, &vanishing[n - at..]));
            let miss = self.difference(self.get(values, at), self.value(&f[..at], x));
            let twice = fault!(DivisionByZero, "a point of the interpolation comes twice");
            kernel.add_scaled(f, old, self.div_elements(miss, self.value(old, x)).or(Err(twice))?);
            kernel.add_scaled(&mut vanishing[n - at - width..], old, self.negative(x));
        }
        deliver(out, self.trimmed(f))
    }
}
