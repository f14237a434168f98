//! Eight residues at a time on AVX-512 IFMA. Its twin is the scalar code of [`Residues`].
//!
//! A residue of L limbs is K digits of 52 bits, with each digit in a vector of its own. 52 K >= 64 L + 4.

#![allow(unsafe_code)]

use core::arch::x86_64::*;

use super::Residues;
use crate::arith::carryless::x86::token;

token! {
    /// Eight products of 52 bits at a time.
    Ifma: "avx512f", "avx512ifma"
}

pub(crate) const LANES: usize = 8;

/// The most products that one [`ColumnSums`] holds.
pub(crate) const MAX_TERMS: usize = 128;

const DIGIT: u64 = (1 << 52) - 1;

/// Room for the digits of a product, and for those that its reduction adds.
const COLUMNS: usize = 22;

/// Eight words. A value proves that the processor has IFMA, as only an [`Ifma`] makes one.
#[derive(Clone, Copy)]
pub(crate) struct Octet(__m512i);

macro_rules! operations {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $body:block)+) => {
        $(#[inline(always)]
        pub fn $name($($argument: $type),*) -> Octet {
            // SAFETY: an argument proves the features, and every pointer comes from a slice of the size accessed.
            Octet(unsafe { $body })
        })+
    };
}

impl Ifma {
    /// Runs `work`, which should be `#[inline(always)]`, compiled for these instructions.
    #[inline(always)]
    pub fn enter<R>(self, work: impl FnOnce() -> R) -> R {
        self.with_features(work)
    }

    operations! {
        fn splat(self: Self, word: u64) { _mm512_set1_epi64(word as i64) }
        fn load(self: Self, words: &[u64]) { _mm512_loadu_si512(words[..LANES].as_ptr().cast()) }
        fn load_some(self: Self, words: &[u64]) { _mm512_maskz_loadu_epi64(first(words.len()), words.as_ptr().cast()) }
    }
}

/// The mask of the first `count` lanes.
#[inline(always)]
fn first(count: usize) -> u8 {
    ((1u32 << count.min(LANES)) - 1) as u8
}

impl Octet {
    operations! {
        fn add(self: Self, b: Self) { _mm512_add_epi64(self.0, b.0) }
        fn sub(self: Self, b: Self) { _mm512_sub_epi64(self.0, b.0) }
        fn or(self: Self, b: Self) { _mm512_or_si512(self.0, b.0) }
        fn and(self: Self, mask: u64) { _mm512_and_si512(self.0, _mm512_set1_epi64(mask as i64)) }
        fn left(self: Self, bits: usize) { _mm512_sllv_epi64(self.0, _mm512_set1_epi64(bits as i64)) }
        fn right(self: Self, bits: usize) { _mm512_srlv_epi64(self.0, _mm512_set1_epi64(bits as i64)) }
        fn signed_carry(self: Self) { _mm512_srai_epi64::<52>(self.0) }
        fn add_low(self: Self, a: Self, b: Self) { _mm512_madd52lo_epu64(self.0, a.0, b.0) }
        fn add_high(self: Self, a: Self, b: Self) { _mm512_madd52hi_epu64(self.0, a.0, b.0) }
        fn blend(self: Self, mask: u8, b: Self) { _mm512_mask_blend_epi64(mask, self.0, b.0) }
        fn blend_if_negative(self: Self, sign: Self, b: Self) {
            _mm512_mask_blend_epi64(_mm512_cmplt_epi64_mask(sign.0, _mm512_setzero_si512()), self.0, b.0)
        }
        fn add_if_less(self: Self, a: Self, b: Self, more: Self) {
            _mm512_mask_add_epi64(self.0, _mm512_cmplt_epu64_mask(a.0, b.0), self.0, more.0)
        }
        fn blend_lanes(self: Self, mask: u8, b: Self, lanes: &[u64; LANES]) {
            _mm512_mask_permutexvar_epi64(self.0, mask, _mm512_loadu_si512(lanes.as_ptr().cast()), b.0)
        }
        fn shift_in(self: Self, below: Self) { _mm512_alignr_epi64::<7>(self.0, below.0) }
    }

    #[inline(always)]
    pub fn store(self, words: &mut [u64]) {
        // SAFETY: `self` proves the features, and the slice has the size written.
        unsafe { _mm512_storeu_si512(words[..LANES].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    pub fn store_some(self, words: &mut [u64]) {
        // SAFETY: `self` proves the features, and the mask keeps to the slice.
        unsafe { _mm512_mask_storeu_epi64(words.as_mut_ptr().cast(), first(words.len()), self.0) }
    }
}

/// Runs the body with each index below a constant count of at most 12, with no loop left to keep arrays in memory.
macro_rules! unrolled {
    ($index:ident < $count:expr, $body:block) => {
        unrolled!($index, $count, $body, 0 1 2 3 4 5 6 7 8 9 10 11)
    };
    ($index:ident, $count:expr, $body:block, $($value:literal)+) => {
        $(if const { $value < $count } {
            let $index: usize = core::convert::identity($value);
            $body
        })+
    };
}

pub(crate) use unrolled;

/// `[item(0), item(1), ...]`. Unlike `from_fn` it is always inlined, as code with target features needs.
macro_rules! array {
    ($count:expr, $fill:expr, |$index:ident| $item:expr) => {{
        let mut items = [$fill; $count];
        unrolled!($index < $count, { items[$index] = $item });
        items
    }};
}
pub(crate) use array;

/// A permutation of the words of L vectors: the source lanes of each output, and its mask for each input.
struct Shuffle<const L: usize>([([u64; LANES], [u8; L]); L]);

impl<const L: usize> Shuffle<L> {
    /// From eight residues in a row to a vector for each limb, or back.
    const fn new(back: bool) -> Self {
        let (mut rows, mut to) = ([([0; LANES], [0; L]); L], 0);
        while to < LANES * L {
            let from = if back { to % L * LANES + to / L } else { to % LANES * L + to / LANES };
            rows[to / LANES].0[to % LANES] = (from % LANES) as u64;
            rows[to / LANES].1[from / LANES] |= 1 << (to % LANES);
            to += 1;
        }
        Self(rows)
    }

    #[inline(always)]
    fn apply(&self, inputs: [Octet; L]) -> [Octet; L] {
        let mut outputs = inputs;
        for (output, (lanes, masks)) in outputs.iter_mut().zip(&self.0) {
            for (&input, &mask) in inputs.iter().zip(masks) {
                *output = output.blend_lanes(mask, input, lanes);
            }
        }
        outputs
    }
}

/// The low and the high halves of products of digits, by column.
pub(crate) struct ColumnSums([[Octet; COLUMNS]; 2]);

/// An odd modulus, in every lane.
pub(crate) struct IfmaModulus<const L: usize, const K: usize> {
    pub isa: Ifma,
    pub n: [Octet; K],
    inverse: Octet,
}

impl<const L: usize, const K: usize> IfmaModulus<L, K> {
    #[inline(always)]
    pub fn new(isa: Ifma, m: &Residues) -> Self {
        let n = Self::cut(array!(L, isa.splat(0), |limb| isa.splat(m.n()[limb])));
        Self { isa, n, inverse: isa.splat(m.inverse) }
    }

    #[inline(always)]
    fn cut(limbs: [Octet; L]) -> [Octet; K] {
        array!(K, limbs[0], |digit| {
            let (limb, shift) = (52 * digit / 64, 52 * digit % 64);
            let low = limbs[limb].right(shift);
            if shift > 12 && limb + 1 < L { low.or(limbs[limb + 1].left(64 - shift)) } else { low }.and(DIGIT)
        })
    }

    /// The first eight residues of a run, with zeros past its end.
    #[inline(always)]
    pub fn unpack(&self, run: &[u64]) -> [Octet; K] {
        let rows = array!(L, self.inverse, |row| self.isa.load_some(&run[run.len().min(LANES * row)..]));
        Self::cut(const { &Shuffle::<L>::new(false) }.apply(rows))
    }

    /// Writes as many of eight reduced residues as fit.
    #[inline(always)]
    pub fn pack(&self, run: &mut [u64], digits: [Octet; K]) {
        let limbs = array!(L, self.inverse, |limb| {
            let (digit, shift) = (64 * limb / 52, 64 * limb % 52);
            let word = digits[digit].right(shift).or(digits[digit + 1].left(52 - shift));
            if shift > 40 { word.or(digits[digit + 2].left(104 - shift)) } else { word }
        });
        for (row, vector) in const { &Shuffle::<L>::new(true) }.apply(limbs).into_iter().enumerate() {
            let start = run.len().min(LANES * row);
            vector.store_some(&mut run[start..]);
        }
    }

    /// Passes signed carries up. The last digit keeps the sign.
    #[inline(always)]
    pub fn carry(&self, mut a: [Octet; K]) -> [Octet; K] {
        for digit in 1..K {
            (a[digit - 1], a[digit]) = (a[digit - 1].and(DIGIT), a[digit].add(a[digit - 1].signed_carry()));
        }
        a
    }

    /// Reduces numbers below 2 n, whose carries have been passed.
    #[inline(always)]
    pub fn settle(&self, a: [Octet; K]) -> [Octet; K] {
        let less = self.carry(array!(K, a[0], |digit| a[digit].sub(self.n[digit])));
        array!(K, a[0], |digit| less[digit].blend_if_negative(less[K - 1], a[digit]))
    }

    #[inline(always)]
    pub fn empty(&self) -> ColumnSums {
        ColumnSums([[self.isa.splat(0); COLUMNS]; 2])
    }

    #[inline(always)]
    pub fn add_term(&self, ColumnSums([low, high]): &mut ColumnSums, a: [Octet; K], b: [Octet; K]) {
        unrolled!(i < K, {
            Self::add_row(low, high, i, a[i], &b);
        });
    }

    #[inline(always)]
    fn add_row(low: &mut [Octet; COLUMNS], high: &mut [Octet; COLUMNS], at: usize, a: Octet, b: &[Octet; K]) {
        unrolled!(j < K, {
            low[at + j] = low[at + j].add_low(a, b[j]);
            high[at + j + 1] = high[at + j + 1].add_high(a, b[j]);
        });
    }

    /// Adds the multiple of n that clears the bits of `mask` in the column `at`, and passes its carry.
    #[inline(always)]
    fn round(&self, ColumnSums([low, high]): &mut ColumnSums, at: usize, mask: u64) {
        let q = self.isa.splat(0).add_low(low[at].add(high[at]), self.inverse);
        let q = if mask == DIGIT { q } else { q.and(mask) };
        Self::add_row(low, high, at, q, &self.n);
        if mask == DIGIT {
            high[at + 1] = high[at + 1].add(low[at].add(high[at]).right(52));
        }
    }

    /// A sum of up to three products that is below 16 n^2, divided by 2^(52 K), as a number below 2 n.
    #[inline(always)]
    pub fn dot<const TERMS: usize>(&self, terms: [[&[Octet; K]; 2]; TERMS]) -> [Octet; K] {
        // Long residues outgrow the registers anyway, so they share one copy of this large code.
        if const { K > 5 } {
            return self.long_dot(&terms);
        }
        let mut sum = self.empty();
        unrolled!(at < TERMS, { self.add_term(&mut sum, *terms[at][0], *terms[at][1]) });
        self.reduce_loosely(sum)
    }

    #[inline(never)]
    fn long_dot(&self, terms: &[[&[Octet; K]; 2]]) -> [Octet; K] {
        self.isa.enter(
            #[inline(always)]
            || {
                let mut sum = self.empty();
                for [a, b] in terms {
                    self.add_term(&mut sum, **a, **b);
                }
                self.reduce_loosely(sum)
            },
        )
    }

    #[inline(always)]
    fn reduce_loosely(&self, mut sum: ColumnSums) -> [Octet; K] {
        unrolled!(at < K, { self.round(&mut sum, at, DIGIT) });
        self.carry(array!(K, self.inverse, |digit| sum.0[0][K + digit].add(sum.0[1][K + digit])))
    }

    /// A sum divided by the R of [`Residues`], and reduced.
    #[inline(always)]
    pub fn reduce(&self, mut sum: ColumnSums) -> [Octet; K] {
        let (whole, shift) = (64 * (L + 1) / 52, 64 * (L + 1) % 52);
        unrolled!(at < 64 * (L + 1) / 52, { self.round(&mut sum, at, DIGIT) });
        self.round(&mut sum, whole, (1 << shift) - 1);
        let [low, high] = sum.0;
        let mut column = low[whole].add(high[whole]);
        self.settle(array!(K, column, |digit| {
            let below = column;
            column = low[whole + digit + 1].add(high[whole + digit + 1]).add(below.right(52));
            below.and(DIGIT).right(shift).or(column.left(52 - shift)).and(DIGIT)
        }))
    }
}
