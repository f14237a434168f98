//! The passes of the transform, two levels at a time. The last levels run inside the vectors, in registers.

use super::roots::GROUP;
use super::{ComplexLanes, load, store};
use crate::arith::simd::doubles::Doubles;
use crate::arith::simd::starts;

/// Blocks of this many doubles fit the first cache, and go through all their levels before the next starts.
const CACHED: usize = 2048;

type Four<L> = [ComplexLanes<L>; 4];

#[derive(Clone, Copy)]
struct FftPass<'t, L, const BACK: bool> {
    l: L,
    table: &'t [[f64; 6 * GROUP]],
}

impl<L: Doubles, const BACK: bool> FftPass<'_, L, BACK> {
    /// The doubles of a block that `bottom` takes from the start.
    const LEAST: usize = if L::N == 8 { 32 } else { 8 };

    /// The roots of `COUNT` blocks from this one on, repeated across the lanes.
    #[inline(always)]
    fn roots<const COUNT: usize>(self, block: usize) -> [ComplexLanes<L>; 3] {
        let (l, group, lane) = (self.l, &self.table[block / GROUP], block % GROUP / COUNT * COUNT);
        let mut roots = [[l.splat(0.0); 2]; 3];
        for (index, part) in roots.as_flattened_mut().iter_mut().enumerate() {
            let from = &group[index * GROUP + lane..];
            *part = match COUNT {
                1 => l.splat(from[0]),
                2 => l.load_pair(from),
                _ => l.load(from),
            };
        }
        roots
    }

    /// a w, or backwards a / w.
    #[inline(always)]
    fn turn(self, a: ComplexLanes<L>, w: ComplexLanes<L>) -> ComplexLanes<L> {
        let (l, re, im) = (self.l, self.l.mul(a[0], w[0]), self.l.mul(a[1], w[0]));
        if BACK {
            [l.add_mul(re, a[1], w[1]), l.sub_mul(im, a[0], w[1])]
        } else {
            [l.sub_mul(re, a[1], w[1]), l.add_mul(im, a[0], w[1])]
        }
    }

    /// a + b and a - b.
    #[inline(always)]
    fn two(self, a: ComplexLanes<L>, b: ComplexLanes<L>) -> [ComplexLanes<L>; 2] {
        let l = self.l;
        [[l.add(a[0], b[0]), l.add(a[1], b[1])], [l.sub(a[0], b[0]), l.sub(a[1], b[1])]]
    }

    /// a + i b and a - i b.
    #[inline(always)]
    fn crossed(self, a: ComplexLanes<L>, b: ComplexLanes<L>) -> [ComplexLanes<L>; 2] {
        let l = self.l;
        [[l.sub(a[0], b[1]), l.add(a[1], b[0])], [l.add(a[0], b[1]), l.sub(a[1], b[0])]]
    }

    /// The values of a + b x + c x^2 + d x^3 at w, -w, i w and -i w, or backwards 4 times its coefficients.
    #[inline(always)]
    fn four(self, [a, b, c, d]: Four<L>, w: [ComplexLanes<L>; 3]) -> Four<L> {
        if BACK {
            let ([s, t], [u, v]) = (self.two(a, b), self.two(c, d));
            let ([a, c], [d, b]) = (self.two(s, u), self.crossed(t, v));
            return [a, self.turn(b, w[0]), self.turn(c, w[1]), self.turn(d, w[2])];
        }
        let ([s, u], [t, v]) = (self.two(a, self.turn(c, w[1])), self.two(self.turn(b, w[0]), self.turn(d, w[2])));
        let ([a, b], [c, d]) = (self.two(s, t), self.crossed(u, v));
        [a, b, c, d]
    }

    /// The first level.
    #[inline(always)]
    fn halves(self, data: &mut [f64]) {
        let (l, [_, w, _], (low, high)) = (self.l, self.roots::<1>(1), data.split_at_mut(data.len() / 2));
        for at in starts(low.len(), 2 * L::N) {
            let (x, y) = (&mut low[at..at + 2 * L::N], &mut high[at..at + 2 * L::N]);
            let [sum, difference] = self.two(load(l, x), if BACK { load(l, y) } else { self.turn(load(l, y), w) });
            store(l, x, sum);
            store(l, y, if BACK { self.turn(difference, w) } else { difference });
        }
    }

    /// Two levels on each block of `len` doubles. `place` is the size plus the offset of `data` in the whole.
    #[inline(always)]
    fn quarters(self, data: &mut [f64], place: usize, len: usize) {
        let (l, first, step) = (self.l, place >> len.trailing_zeros(), 2 * L::N);
        for (index, data) in data.chunks_mut(len).enumerate() {
            let (w, (a, rest)) = (self.roots::<1>(first + index), data.split_at_mut(len / 4));
            let (b, rest) = rest.split_at_mut(len / 4);
            let (c, rest) = rest.split_at_mut(len / 4);
            let d = &mut rest[..len / 4];
            for at in starts(len / 4, step) {
                let [a, b, c, d] =
                    [&mut a[at..at + step], &mut b[at..at + step], &mut c[at..at + step], &mut d[at..at + step]];
                let out = self.four([load(l, a), load(l, b), load(l, c), load(l, d)], w);
                store(l, a, out[0]);
                store(l, b, out[1]);
                store(l, c, out[2]);
                store(l, d, out[3]);
            }
        }
    }

    /// Two levels on `COUNT` blocks in four vectors, once weaving has put a quarter of each into each vector.
    #[inline(always)]
    fn inside<const COUNT: usize>(self, v: Four<L>, block: usize) -> Four<L> {
        let v = if BACK { self.four(v, self.roots::<COUNT>(block)) } else { v };
        let (l, re, im) = (self.l, [v[0][0], v[1][0], v[2][0], v[3][0]], [v[0][1], v[1][1], v[2][1], v[3][1]]);
        let (re, im) = match COUNT {
            2 => (l.weave::<BACK>(re), l.weave::<BACK>(im)),
            _ => (l.deal::<BACK>(re), l.deal::<BACK>(im)),
        };
        let v = [[re[0], im[0]], [re[1], im[1]], [re[2], im[2]], [re[3], im[3]]];
        if BACK { v } else { self.four(v, self.roots::<COUNT>(block)) }
    }

    /// The levels from blocks of `LEAST` doubles down.
    #[inline(always)]
    fn bottom(self, data: &mut [f64], place: usize) {
        let (l, step) = (self.l, 2 * L::N);
        for (index, data) in data.chunks_exact_mut(4 * step).enumerate() {
            let block = (place + index * 4 * step) / Self::LEAST;
            let v = [load(l, data), load(l, &data[step..]), load(l, &data[2 * step..]), load(l, &data[3 * step..])];
            let v = match L::N {
                2 => self.inside::<2>(v, block),
                4 => self.inside::<4>(v, block),
                _ if BACK => self.inside::<2>(self.inside::<8>(v, 4 * block), block),
                _ => self.inside::<8>(self.inside::<2>(v, block), 4 * block),
            };
            for (index, v) in v.into_iter().enumerate() {
                store(l, &mut data[index * step..], v);
            }
        }
    }
}

/// Whether passes of two levels leave one level over.
#[inline(always)]
fn is_odd(size: usize) -> bool {
    size.trailing_zeros().is_multiple_of(2)
}

#[inline(always)]
pub(super) fn forward<L: Doubles>(l: L, table: &[f64], data: &mut [f64]) {
    let (pass, size) = (FftPass::<L, false> { l, table: table.as_chunks().0 }, data.len());
    if is_odd(size) {
        pass.halves(data);
    }
    for start in (0..size).step_by(CACHED) {
        let mut len = size >> u32::from(is_odd(size));
        while len > FftPass::<L, false>::LEAST {
            if start & (len - 1) == 0 {
                pass.quarters(&mut data[start..size.min(start + len.max(CACHED))], size + start, len);
            }
            len /= 4;
        }
        pass.bottom(&mut data[start..size.min(start + CACHED)], size + start);
    }
}

#[inline(always)]
pub(super) fn backward<L: Doubles>(l: L, table: &[f64], data: &mut [f64]) {
    let (pass, size) = (FftPass::<L, true> { l, table: table.as_chunks().0 }, data.len());
    for start in (0..size).step_by(CACHED) {
        let (end, mut len) = (size.min(start + CACHED), 4 * FftPass::<L, true>::LEAST);
        pass.bottom(&mut data[start..end], size + start);
        while len <= size && end & (len - 1) == 0 {
            let start = start.min(end - len);
            pass.quarters(&mut data[start..end], size + start, len);
            len *= 4;
        }
    }
    if is_odd(size) {
        pass.halves(data);
    }
}
