//! Vectors of 64-bit lanes, which hold doubles or words, on the instruction sets of [`with_lanes`](super::with_lanes).

#[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
mod avx2;
#[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
mod avx512;
#[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
mod neon;
mod portable;

/// The most 64-bit lanes of any instruction set.
pub(crate) const MAX_DOUBLES: usize = 8;

/// Adding this to a double below 2^51 rounds it to an integer, which then stands in the low bits of the sum.
pub(crate) const ROUNDER: f64 = (3u64 << 51) as f64;

/// Whether doubles round to nearest on this thread. A host that does interval arithmetic may have changed that.
#[inline]
pub(crate) fn rounds_to_nearest() -> bool {
    let [rounder, less, more] = core::hint::black_box([ROUNDER, 0.25, 0.75]);
    rounder + less == ROUNDER && rounder + more == ROUNDER + 1.0
}

/// An instruction set, as [`Lanes`](super::Lanes) is. Arithmetic on words wraps.
pub(crate) trait Doubles: Copy {
    /// `N` doubles.
    type D: bytemuck::Pod;
    /// `N` words.
    type U: Copy;
    /// 2, 4 or 8.
    const N: usize;

    fn splat(self, a: f64) -> Self::D;
    /// The first `N` of a slice that has them.
    fn load(self, from: &[f64]) -> Self::D;
    fn store(self, to: &mut [f64], a: Self::D);
    /// The first two doubles, repeated.
    fn load_pair(self, from: &[f64]) -> Self::D;

    fn add(self, a: Self::D, b: Self::D) -> Self::D;
    fn sub(self, a: Self::D, b: Self::D) -> Self::D;
    fn mul(self, a: Self::D, b: Self::D) -> Self::D;
    /// c + a b. Only the portable twin rounds twice.
    fn add_mul(self, c: Self::D, a: Self::D, b: Self::D) -> Self::D;
    /// c - a b, likewise.
    fn sub_mul(self, c: Self::D, a: Self::D, b: Self::D) -> Self::D;

    /// a0 b0 a1 b1 and so on, over two vectors.
    fn zip(self, a: Self::D, b: Self::D) -> [Self::D; 2];
    /// The inverse of `zip`.
    fn unzip(self, a: Self::D, b: Self::D) -> [Self::D; 2];

    fn to_bits(self, a: Self::D) -> Self::U;
    fn of_bits(self, a: Self::U) -> Self::D;
    fn load_halves(self, from: &[u32]) -> Self::U;
    /// The low half of each word.
    fn store_halves(self, to: &mut [u32], a: Self::U);

    fn plus(self, a: Self::U, b: Self::U) -> Self::U;
    fn minus(self, a: Self::U, b: Self::U) -> Self::U;
    /// The product of the low halves.
    fn times_halves(self, a: Self::U, b: Self::U) -> Self::U;
    fn and(self, a: Self::U, b: Self::U) -> Self::U;
    fn left(self, a: Self::U, bits: u32) -> Self::U;
    fn right(self, a: Self::U, bits: u32) -> Self::U;
    /// c + n in the lanes where a < b, and c in the others.
    fn plus_if_less(self, c: Self::U, n: Self::U, a: Self::U, b: Self::U) -> Self::U;
    /// The last lane of `before`, then all but the last of `a`.
    fn shift_in(self, before: Self::U, a: Self::U) -> Self::U;

    /// Interleaves the first two vectors with the last two, or backwards parts them.
    #[inline(always)]
    fn weave<const BACK: bool>(self, [a, b, c, d]: [Self::D; 4]) -> [Self::D; 4] {
        if BACK {
            let ([a, c], [b, d]) = (self.unzip(a, b), self.unzip(c, d));
            return [a, b, c, d];
        }
        let ([a, b], [c, d]) = (self.zip(a, c), self.zip(b, d));
        [a, b, c, d]
    }

    /// Weaves twice. On four lanes that is a transposition either way.
    #[inline(always)]
    fn deal<const BACK: bool>(self, v: [Self::D; 4]) -> [Self::D; 4] {
        self.weave::<BACK>(self.weave::<BACK>(v))
    }

    #[inline(always)]
    fn times(self, a: Self::U, b: Self::U) -> Self::U {
        let cross = self.plus(self.times_halves(self.right(a, 32), b), self.times_halves(a, self.right(b, 32)));
        self.plus(self.times_halves(a, b), self.left(cross, 32))
    }

    #[inline(always)]
    fn word(self, a: u64) -> Self::U {
        self.to_bits(self.splat(f64::from_bits(a)))
    }

    /// a - b modulo n, for a residue a and b up to n.
    #[inline(always)]
    fn minus_modulo(self, a: Self::U, b: Self::U, n: Self::U) -> Self::U {
        self.plus_if_less(self.minus(a, b), n, a, b)
    }

    /// a - `less` as doubles, where a is below 2^51 and `less` is an integer.
    #[inline(always)]
    fn convert(self, a: Self::U, less: f64) -> Self::D {
        self.sub(self.of_bits(self.plus(a, self.word(ROUNDER.to_bits()))), self.splat(ROUNDER + less))
    }

    /// For words below 2^51.
    #[inline(always)]
    fn to_double(self, a: Self::U) -> Self::D {
        self.convert(a, 0.0)
    }

    /// As many words of 32 or 64 bits as the slice has, then zeros.
    #[inline(always)]
    fn load_words<W: bytemuck::Pod>(self, from: &[W]) -> Self::U {
        let mut all = [W::zeroed(); MAX_DOUBLES];
        let from = if from.len() >= Self::N {
            from
        } else {
            all[..from.len()].copy_from_slice(from);
            &all
        };
        if size_of::<W>() == 4 {
            self.load_halves(bytemuck::cast_slice(from))
        } else {
            self.to_bits(self.load(bytemuck::cast_slice(from)))
        }
    }

    /// As many words of 32 or 64 bits as the slice has room for.
    #[inline(always)]
    fn store_words<W: bytemuck::Pod>(self, to: &mut [W], a: Self::U) {
        let (mut all, len) = ([W::zeroed(); MAX_DOUBLES], to.len());
        let whole = if len >= Self::N { &mut *to } else { &mut all };
        if size_of::<W>() == 4 {
            self.store_halves(bytemuck::cast_slice_mut(whole), a);
        } else {
            self.store(bytemuck::cast_slice_mut(whole), self.of_bits(a));
        }
        if len < Self::N {
            to.copy_from_slice(&all[..len]);
        }
    }
}
