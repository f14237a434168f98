//! The half-GCD, on middle products and with each spectrum used twice (van der Hoeven 2025).

use super::Field;
use super::cyclic::{Cyclic, Spectrum};
use crate::context::Buf;
use crate::error::Result;
use crate::ring::{Cutoffs, Dense, Span};

/// The columns of the 2x2 matrix of a run of Euclid's steps. The last entry has the greatest degree, which is
/// the fall in degree of the first operand.
pub(super) type StepMatrix<'c> = [[Dense<'c>; 2]; 2];

/// Steps that end this far short of their fall have most likely reached the gcd.
pub(super) const STALL: usize = 24;

/// Follows a run of Euclid's steps.
pub(super) trait Watcher<'c> {
    /// Takes the place of [`Kernel::euclid`](crate::ring::Kernel::euclid).
    fn euclid(&mut self, pairs: &mut [[Dense<'c>; 2]], stop: usize, exact: bool) -> Result<()>;

    /// Learns of a step from (a, b) to b and the plain remainder.
    fn divided(&mut self, a: &Dense, b: &Dense) -> Result<()>;
}

/// Rows of two factors each, by columns. The last entry has the greatest degree.
type StepRows<'c, const ROWS: usize> = [[Dense<'c>; ROWS]; 2];

/// Rows in transform form.
struct Spectra<'c, 'k, const ROWS: usize = 2> {
    cyclic: Cyclic<'c, 'k>,
    columns: [[Spectrum<'c>; ROWS]; 2],
}

fn both<T>(mut make: impl FnMut(usize) -> Result<T>) -> Result<[T; 2]> {
    Ok([make(0)?, make(1)?])
}

impl<'c, 'k> Field<'c, 'k> {
    pub(super) fn identity(self) -> Result<StepMatrix<'c>> {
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
    ///
    /// If it `is_hopeful`, the steps may end early, where they seem to have reached the gcd.
    pub(super) fn half_gcd(self, a: Span, b: Span, fall: usize, is_hopeful: bool) -> Result<StepMatrix<'c>> {
        self.watched_steps([a, b], fall, is_hopeful, &mut None)
    }

    /// As [`half_gcd`](Self::half_gcd). A watcher sees every step, in order.
    pub(super) fn watched_steps(
        self,
        [a, b]: [Span; 2],
        fall: usize,
        is_hopeful: bool,
        watcher: &mut Option<&mut dyn Watcher<'c>>,
    ) -> Result<StepMatrix<'c>> {
        let cut = a.len.saturating_sub(2 * fall + 1);
        let (a, b) = (a.skip(cut), b.skip(cut));
        let stop = a.len.saturating_sub(fall + 1);
        if b.len <= stop {
            return self.identity();
        }
        if fall < self.cutoffs().half_gcd.max(2) {
            let [left, right] = self.identity()?;
            let mut pairs = [[self.poly(a)?, self.poly(b)?], left, right];
            match watcher {
                Some(watcher) => watcher.euclid(&mut pairs, stop, false)?,
                None => self.kernel.euclid(self.core, &mut pairs, stop, false)?,
            }
            let [_, left, right] = pairs;
            return Ok([left, right]);
        }
        let first_fall = self.even_fall(fall - 1);
        let first = self.watched_steps([a, b], first_fall, is_hopeful, watcher)?;
        let fallen = first[1][1].degree();
        if is_hopeful && fallen + STALL < first_fall {
            return Ok(first);
        }
        let from = (a.len + fallen).saturating_sub(2 * fall + 1);
        let mut rest = fall - fallen;
        let spectra = self.spectra(&first, (fall + 1).max(2 * fallen), rest)?;
        let [c, d] = self.apply(&first, spectra.as_ref(), [a, b], from, a.len - fallen - from)?;
        if d.is_zero() || c.len - d.len > rest {
            return Ok(first);
        }
        let second = if fallen == first_fall {
            self.watched_steps([c.all(), d.all()], rest, false, watcher)?
        } else {
            // The next quotient straddles the middle. One division passes it.
            let (q, r) = self.divide(&c, &d)?;
            rest -= q.degree();
            watcher.as_mut().map_or(Ok(()), |watcher| watcher.divided(&c, &d))?;
            let [left, right] = self.watched_steps([d.all(), r.all()], rest, false, watcher)?;
            let stepped = both(|row| self.sub(&left[row], &self.mul(&q, &right[row])?))?;
            [right, stepped]
        };
        drop((c, d));
        self.after(&second, &first, spectra.as_ref())
    }

    /// The transform form of `m`, if it pays against operands of `other` coefficients.
    fn spectra<const ROWS: usize>(
        self,
        m: &StepRows<ROWS>,
        size: usize,
        other: usize,
    ) -> Result<Option<Spectra<'c, 'k, ROWS>>> {
        // Spectra that are used twice pay sooner than those of one product.
        let Cutoffs { transform, half_gcd, .. } = self.cutoffs();
        if transform == usize::MAX || m[1][ROWS - 1].len.min(other) < (transform / 2).min(half_gcd) {
            return Ok(None);
        }
        let Some(cyclic) = self.cyclic(size, &[[m[1][ROWS - 1].len, usize::MAX]; 2])? else { return Ok(None) };
        let mut columns = core::array::from_fn(|_| core::array::from_fn(|_| Buf::new(self.core)));
        for (spectrum, entry) in columns.as_flattened_mut().iter_mut().zip(m.as_flattened()) {
            *spectrum = cyclic.forward(entry.all())?;
        }
        Ok(Some(Spectra { cyclic, columns }))
    }

    /// The coefficients `from..from + len` of m (a, b), which has none above them.
    fn apply<const ROWS: usize>(
        self,
        m: &StepRows<ROWS>,
        fast: Option<&Spectra<ROWS>>,
        ab: [Span; 2],
        from: usize,
        len: usize,
    ) -> Result<[Dense<'c>; ROWS]> {
        let mut out = core::array::from_fn(|_| self.zero());
        out.iter_mut().try_for_each(|out| self.resize(out, len))?;
        if let Some(Spectra { cyclic, columns }) = fast {
            // A result that fits the transform cannot wrap onto itself, however long the operands are.
            let (fits, degree) = (from + len <= cyclic.size(), m[1][ROWS - 1].degree());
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

    /// The transform form of `m` that costs least for `uses` results of `len` coefficients.
    fn spectra_for<const ROWS: usize>(
        self,
        m: &StepRows<ROWS>,
        len: usize,
        uses: usize,
    ) -> Result<Option<Spectra<'c, 'k, ROWS>>> {
        let degree = m[1][ROWS - 1].degree();
        let cost = |&size: &usize| {
            let blocks = if len <= size { 1 } else { len.div_ceil(size - degree) };
            (2 * ROWS + uses * blocks * (2 + ROWS)) as u64 * size as u64 * u64::from(size.ilog2())
        };
        let least = (degree + 1).next_power_of_two();
        self.spectra(m, [1, 2, 4, 8].map(|times| times * least).into_iter().min_by_key(cost).unwrap_or(least), len)
    }

    /// The remainders m (a, b), where `m` came from a and b.
    pub(super) fn remainders(self, m: &StepMatrix, a: &Dense, b: &Dense) -> Result<[Dense<'c>; 2]> {
        let len = a.len - m[1][1].degree();
        self.apply(m, self.spectra_for(m, len, 1)?.as_ref(), [a.all(), b.all()], 0, len)
    }

    /// The last row of the steps taken one after another. An entry that is not `wanted` may be zero.
    pub(super) fn last_row(self, mut steps: Buf<StepMatrix<'c>>, wanted: [bool; 2]) -> Result<[Dense<'c>; 2]> {
        let mut row = steps.pop().map_or_else(|| self.identity(), Ok)?.map(|[_, last]| [last]);
        while let Some(step) = steps.pop() {
            let (len, wanted) = (step[1][1].len + row[1][0].degree(), wanted.map(|it| it || !steps.is_empty()));
            let fast = self.spectra_for(&row, len, wanted.iter().filter(|&&it| it).count())?;
            row = both(|column| match wanted[column] {
                true => self.apply(&row, fast.as_ref(), step[column].each_ref().map(Dense::all), 0, len),
                false => Ok([self.zero()]),
            })?;
        }
        Ok(row.map(|[entry]| entry))
    }

    /// The steps of `second` after those of `first`.
    fn after(self, second: &StepMatrix, first: &StepMatrix, fast: Option<&Spectra>) -> Result<StepMatrix<'c>> {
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
