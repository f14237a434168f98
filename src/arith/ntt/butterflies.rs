//! The passes of the transform: two levels at a time, and the levels inside a vector in registers.
//!
//! Block j of any level uses root j of the table, and its halves are blocks 2j and 2j + 1 of the next.

use super::Prime;
use crate::arith::simd::Lanes;

/// Blocks of this many values fit the first cache, and go through all their levels before the next starts.
const CACHED: usize = 4096;

#[derive(Clone, Copy)]
struct NttPass<'t, L: Lanes> {
    l: L,
    p: L::V,
    twice: L::V,
    roots: &'t [u32],
    quotients: &'t [u32],
}

impl<'t, L: Lanes> NttPass<'t, L> {
    #[inline(always)]
    fn new(l: L, prime: Prime, table: &'t [u32]) -> Self {
        let (roots, rest) = table.split_at(table.len() / 2);
        Self { l, p: l.splat(prime.p), twice: l.splat(2 * prime.p), roots, quotients: &rest[..roots.len()] }
    }

    #[inline(always)]
    fn root(self, block: usize) -> [L::V; 2] {
        self.l.splat_pair([self.roots[block], self.quotients[block]])
    }

    /// This pass with only `len` roots from `first` on. One check of the bounds lets the work on them overlap.
    #[inline(always)]
    fn narrowed(self, first: usize, len: usize) -> Self {
        Self { roots: &self.roots[first..first + len], quotients: &self.quotients[first..first + len], ..self }
    }

    /// The roots of the `count` descendants of a block, repeated across the lanes.
    #[inline(always)]
    fn roots_under(self, block: usize, count: usize) -> [L::V; 2] {
        let (l, range) = (self.l, block * count..(block + 1) * count);
        [l.load_repeated(&self.roots[range.clone()], count), l.load_repeated(&self.quotients[range], count)]
    }

    /// (x + w y, x - w y) below 4 p, or backwards (x + y, w (x - y)) below 2 p.
    #[inline(always)]
    fn two<const BACK: bool>(self, x: L::V, y: L::V, w: [L::V; 2]) -> (L::V, L::V) {
        let Self { l, p, twice, .. } = self;
        if BACK {
            return (l.shrink(l.add(x, y), twice), l.mul_fixed(l.sub(l.add(x, twice), y), w, p));
        }
        let (x, y) = (l.shrink(x, twice), l.mul_fixed(y, w, p));
        (l.add(x, y), l.sub(l.add(x, twice), y))
    }

    #[inline(always)]
    fn four<const BACK: bool>(self, [mut a, mut b, mut c, mut d]: [L::V; 4], w: [[L::V; 2]; 3]) -> [L::V; 4] {
        if !BACK {
            ((a, c), (b, d)) = (self.two::<BACK>(a, c, w[0]), self.two::<BACK>(b, d, w[0]));
        }
        ((a, b), (c, d)) = (self.two::<BACK>(a, b, w[1]), self.two::<BACK>(c, d, w[2]));
        if BACK {
            ((a, c), (b, d)) = (self.two::<BACK>(a, c, w[0]), self.two::<BACK>(b, d, w[0]));
        }
        [a, b, c, d]
    }

    #[inline(always)]
    fn family(self, block: usize) -> [[L::V; 2]; 3] {
        [self.root(block), self.root(2 * block), self.root(2 * block + 1)]
    }

    /// One level on one block.
    #[inline(always)]
    fn halves<const BACK: bool>(self, data: &mut [u32], block: usize) {
        let (l, w, (low, high)) = (self.l, self.root(block), data.split_at_mut(data.len() / 2));
        for (x, y) in low.chunks_exact_mut(L::N).zip(high.chunks_exact_mut(L::N)) {
            let (sum, difference) = self.two::<BACK>(l.load(x), l.load(y), w);
            l.store(x, sum);
            l.store(y, difference);
        }
    }

    /// Two levels on each block of `len` values. `data` starts at value `start` of the whole.
    #[inline(always)]
    fn quarters<const BACK: bool>(self, data: &mut [u32], start: usize, len: usize) {
        let (l, first) = (self.l, start >> len.trailing_zeros());
        for (index, data) in data.chunks_mut(len).enumerate() {
            let (w, (low, high)) = (self.family(first + index), data.split_at_mut(len / 2));
            let ((a, b), (c, d)) = (low.split_at_mut(len / 4), high.split_at_mut(len / 4));
            let (low, high) = (
                a.chunks_exact_mut(L::N).zip(b.chunks_exact_mut(L::N)),
                c.chunks_exact_mut(L::N).zip(d.chunks_exact_mut(L::N)),
            );
            for ((a, b), (c, d)) in low.zip(high) {
                let out = self.four::<BACK>([l.load(a), l.load(b), l.load(c), l.load(d)], w);
                l.store(a, out[0]);
                l.store(b, out[1]);
                l.store(c, out[2]);
                l.store(d, out[3]);
            }
        }
    }

    /// One level inside the vectors. Zipping brings the halves of each small block into the same lanes.
    #[inline(always)]
    fn inside<const BACK: bool, const PAIRS: usize>(self, v: &mut [(L::V, L::V); PAIRS], block: usize, count: usize) {
        if count <= L::N {
            let level = self.narrowed(block * count, PAIRS * count);
            for (index, pair) in v.iter_mut().enumerate() {
                let (x, y) = if BACK { *pair } else { self.l.zip(pair.0, pair.1) };
                let (x, y) = self.two::<BACK>(x, y, level.roots_under(index, count));
                let (x, y) = if BACK { self.l.unzip(x, y) } else { (x, y) };
                *pair = (self.l.pin(x), self.l.pin(y));
            }
        }
    }

    /// The levels from blocks of two vectors down, on `PAIRS` blocks at once to hide their latency.
    #[inline(always)]
    fn bottom<const BACK: bool, const PAIRS: usize>(self, data: &mut [u32], start: usize) {
        let l = self.l;
        for (group, data) in data.chunks_exact_mut(2 * PAIRS * L::N).enumerate() {
            let block = start / (2 * L::N) + group * PAIRS;
            let (mut v, top) = ([(self.p, self.p); PAIRS], self.narrowed(block, PAIRS));
            for (index, pair) in v.iter_mut().enumerate() {
                let (x, y) = (l.load(&data[2 * index * L::N..]), l.load(&data[(2 * index + 1) * L::N..]));
                let (x, y) = if BACK { (x, y) } else { self.two::<BACK>(x, y, top.root(index)) };
                *pair = (l.pin(x), l.pin(y));
            }
            self.inside::<BACK, PAIRS>(&mut v, block, if BACK { 16 } else { 2 });
            self.inside::<BACK, PAIRS>(&mut v, block, if BACK { 8 } else { 4 });
            self.inside::<BACK, PAIRS>(&mut v, block, if BACK { 4 } else { 8 });
            self.inside::<BACK, PAIRS>(&mut v, block, if BACK { 2 } else { 16 });
            for (index, &(x, y)) in v.iter().enumerate() {
                let (x, y) = if BACK {
                    self.two::<BACK>(x, y, top.root(index))
                } else {
                    (l.shrink(x, self.twice), l.shrink(y, self.twice))
                };
                l.store(&mut data[2 * index * L::N..], x);
                l.store(&mut data[(2 * index + 1) * L::N..], y);
            }
        }
    }

    #[inline(always)]
    fn bottom_of<const BACK: bool>(self, data: &mut [u32], start: usize) {
        if data.len() >= 8 * L::N {
            self.bottom::<BACK, 4>(data, start);
        } else {
            self.bottom::<BACK, 2>(data, start);
        }
    }
}

/// Whether passes of two levels take blocks of `len` down to two vectors exactly.
#[inline(always)]
fn is_even<L: Lanes>(len: usize) -> bool {
    (len / (2 * L::N)).trailing_zeros().is_multiple_of(2)
}

#[inline(always)]
pub(super) fn forward<L: Lanes>(l: L, prime: Prime, table: &[u32], data: &mut [u32], repeated: bool) {
    let (pass, mut len) = (NttPass::new(l, prime, table), data.len() >> u32::from(repeated));
    if !is_even::<L>(len) {
        for (block, data) in data.chunks_mut(len).enumerate() {
            pass.halves::<false>(data, block);
        }
        len /= 2;
    }
    while len > CACHED {
        pass.quarters::<false>(data, 0, len);
        len /= 4;
    }
    for (index, data) in data.chunks_mut(CACHED).enumerate() {
        let mut len = len;
        while len > 2 * L::N {
            pass.quarters::<false>(data, index * CACHED, len);
            len /= 4;
        }
        pass.bottom_of::<false>(data, index * CACHED);
    }
}

#[inline(always)]
pub(super) fn backward<L: Lanes>(l: L, prime: Prime, table: &[u32], data: &mut [u32]) {
    let (pass, mut len) = (NttPass::new(l, prime, table), 0);
    for (index, data) in data.chunks_mut(CACHED).enumerate() {
        pass.bottom_of::<true>(data, index * CACHED);
        len = 8 * L::N;
        while len <= data.len() {
            pass.quarters::<true>(data, index * CACHED, len);
            len *= 4;
        }
    }
    while len <= data.len() {
        pass.quarters::<true>(data, 0, len);
        len *= 4;
    }
    if !is_even::<L>(data.len()) {
        pass.halves::<true>(data, 0);
    }
}
