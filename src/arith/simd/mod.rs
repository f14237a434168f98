//! Vectors of 32-bit lanes. A kernel is written once over [`Lanes`], and [`with_lanes`] compiles it for each
//! instruction set.

#![allow(unsafe_code)]

#[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
mod avx2;
#[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
mod avx512;
pub(crate) mod doubles;
#[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
mod neon;
mod portable;

use crate::context::{Backend, Core};

pub(crate) use portable::Portable;

/// The most lanes of any instruction set.
pub(crate) const MAX_LANES: usize = 16;

/// An instruction set. A value of the type proves that the processor has it. Arithmetic wraps.
pub(crate) trait Lanes: Copy {
    /// `N` lanes of 32 bits.
    type V: bytemuck::Pod;
    /// `N` lanes of 64 bits.
    type W: Copy;
    const N: usize;

    fn splat(self, a: u32) -> Self::V;
    /// The first `N` of a slice that has them.
    fn load(self, from: &[u32]) -> Self::V;
    fn store(self, to: &mut [u32], a: Self::V);
    /// The first `count` words, repeated. `count` is a power of two from 2 to `N`.
    fn load_repeated(self, from: &[u32], count: usize) -> Self::V;
    fn store_wide(self, to: &mut [u64], a: Self::W);

    fn add(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub(self, a: Self::V, b: Self::V) -> Self::V;
    fn min(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul_low(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul_wide(self, a: Self::V, b: Self::V) -> Self::W;
    fn add_wide(self, a: Self::W, b: Self::W) -> Self::W;
    /// The upper halves.
    fn high(self, a: Self::W) -> Self::V;
    /// Subtracts `bound` from the upper halves that reach it.
    fn shrink_wide(self, a: Self::W, bound: u32) -> Self::W;
    /// (a - m n) / 2^32, for the m below 2^32 that makes it exact. `inverse` is 1 / n modulo 2^32.
    fn montgomery(self, a: Self::W, n: Self::V, inverse: Self::V) -> Self::V;

    /// a0 b0 a1 b1 and so on, over two vectors.
    fn zip(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    /// The inverse of `zip`.
    fn unzip(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn reverse(self, a: Self::V) -> Self::V;
    /// The last lane of `before`, then all but the last of `a`.
    fn shift_in(self, before: Self::V, a: Self::V) -> Self::V;

    /// `a` itself, made by this point. The compiler would otherwise run long chains one after another, and mend
    /// shuffles into slower ones.
    #[inline(always)]
    fn pin(self, a: Self::V) -> Self::V {
        a
    }

    /// As [`montgomery`](Self::montgomery), which has one modulus for all lanes, with one for each.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn montgomery_each(self, a: Self::W, n: Self::V, inverse: Self::V) -> Self::V {
        self.montgomery(a, n, inverse)
    }

    /// As many lanes as the slice has, then zeros.
    #[inline(always)]
    fn load_part(self, from: &[u32]) -> Self::V {
        if from.len() >= Self::N {
            return self.load(from);
        }
        let mut all = [0; MAX_LANES];
        all[..from.len()].copy_from_slice(from);
        self.load(&all)
    }

    /// As many lanes as the slice has room for.
    #[inline(always)]
    fn store_part(self, to: &mut [u32], a: Self::V) {
        if to.len() >= Self::N {
            return self.store(to, a);
        }
        let mut all = [0; MAX_LANES];
        self.store(&mut all, a);
        to.copy_from_slice(&all[..to.len()]);
    }

    #[inline(always)]
    fn mul_high(self, a: Self::V, b: Self::V) -> Self::V {
        self.high(self.mul_wide(a, b))
    }

    /// From below 2 `bound` to below `bound`.
    #[inline(always)]
    fn shrink(self, a: Self::V, bound: Self::V) -> Self::V {
        self.min(a, self.sub(a, bound))
    }

    /// From above -n and below n to the residue.
    #[inline(always)]
    fn lift(self, a: Self::V, n: Self::V) -> Self::V {
        self.min(a, self.add(a, n))
    }

    /// a w modulo n, below 2 n, for any a. `w` is a residue and floor(w 2^32 / n), after Shoup.
    #[inline(always)]
    fn mul_fixed(self, a: Self::V, w: [Self::V; 2], n: Self::V) -> Self::V {
        self.sub(self.mul_low(a, w[0]), self.mul_low(self.mul_high(a, w[1]), n))
    }

    #[inline(always)]
    fn splat_pair(self, w: [u32; 2]) -> [Self::V; 2] {
        [self.splat(w[0]), self.splat(w[1])]
    }
}

/// The starts of the whole runs of `step` items among `len`. Short loops go by these, since the compiler does not
/// always inline a `zip` into code for another instruction set.
#[inline(always)]
pub(crate) fn starts(len: usize, step: usize) -> impl Iterator<Item = usize> {
    (0..len / step).map(move |index| index * step)
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Isa {
    Portable,
    #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
    Avx2(avx2::Avx2),
    #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
    Avx512(avx512::Avx512),
    #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
    Neon(neon::Neon),
}

impl Isa {
    /// None if the processor lacks it.
    pub fn select(backend: Backend) -> Option<Self> {
        match backend {
            Backend::Auto => Some(Self::best()),
            Backend::Portable => Some(Self::Portable),
            #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
            Backend::Avx2 => avx2::Avx2::detect().map(Self::Avx2),
            #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
            Backend::Avx512 => avx512::Avx512::detect().map(Self::Avx512),
            #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
            Backend::Neon => Some(Self::Neon(neon::Neon)),
            _ => None,
        }
    }

    /// That of the context, which takes no backend that the processor lacks.
    pub fn of(core: &Core) -> Self {
        Self::select(core.backend.get()).unwrap_or(Self::Portable)
    }

    /// Those that the processor has.
    #[cfg(test)]
    pub fn all() -> impl Iterator<Item = Self> {
        [Backend::Portable, Backend::Avx2, Backend::Avx512, Backend::Neon].into_iter().filter_map(Self::select)
    }

    fn best() -> Self {
        let vector = Self::select(Backend::Avx512).or_else(|| Self::select(Backend::Avx2));
        vector.or_else(|| Self::select(Backend::Neon)).unwrap_or(Self::Portable)
    }

    pub fn backend(self) -> Backend {
        match self {
            Self::Portable => Backend::Portable,
            #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
            Self::Avx2(_) => Backend::Avx2,
            #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
            Self::Avx512(_) => Backend::Avx512,
            #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
            Self::Neon(_) => Backend::Neon,
        }
    }

    #[inline]
    pub fn is_vector(self) -> bool {
        !matches!(self, Self::Portable)
    }
}

/// `with_lanes!(isa, |lanes| body)` runs `body` compiled for that instruction set. What it calls on `lanes`
/// must be `#[inline(always)]`. With `else other` at the end, that stands in for the portable copy.
macro_rules! with_lanes {
    ($isa:expr, |$lanes:ident| $body:expr) => {
        $crate::arith::simd::with_lanes!($isa, |$lanes| $body, else {
            let $lanes = $crate::arith::simd::Portable;
            $body
        })
    };
    ($isa:expr, |$lanes:ident| $body:expr, else $other:expr) => {
        match $isa {
            $crate::arith::simd::Isa::Portable => $other,
            #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
            $crate::arith::simd::Isa::Avx2($lanes) => $lanes.enter(
                #[inline(always)]
                || $body,
            ),
            #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
            $crate::arith::simd::Isa::Avx512($lanes) => $lanes.enter(
                #[inline(always)]
                || $body,
            ),
            #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
            $crate::arith::simd::Isa::Neon($lanes) => $body,
        }
    };
}
pub(crate) use with_lanes;

/// As [`with_lanes`], for a kernel that is chosen only with vector instructions. Tests alone compile its portable twin.
macro_rules! with_vectors {
    ($isa:expr, |$lanes:ident| $body:expr) => {
        $crate::arith::simd::with_lanes!($isa, |$lanes| $body, else {
            assert!(cfg!(test), "this kernel needs vector instructions");
            let $lanes = $crate::arith::simd::Portable;
            if const { cfg!(test) } {
                $body
            }
        })
    };
}
pub(crate) use with_vectors;

/// Defines methods of [`Lanes`] whose bodies are intrinsics, and any loads and stores of checked slices.
#[allow(unused_macros, reason = "a target may have no vector instructions")]
macro_rules! intrinsics {
    ($(fn $name:ident $(<const $flag:ident>)? ($($argument:ident: $type:ty),*) $(-> $result:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name $(<const $flag: bool>)? (self, $($argument: $type),*) $(-> $result)? {
            // SAFETY: `self` proves that the processor has the instructions. Each pointer comes from a slice
            // that was cut to the length of the access, or is masked to it.
            unsafe { $body }
        }
    )*};
}
#[allow(unused_imports, reason = "a target may have no vector instructions")]
use intrinsics;
