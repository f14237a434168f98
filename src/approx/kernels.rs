//! Inner products, norms and reflectors, on the context's instruction set.
//!
//! Every instruction set adds in the same order and fuses no product, so all give the same bits.

use crate::arith::simd::doubles::Doubles;
use crate::arith::simd::{Isa, with_lanes};
use crate::context::{Backend, Core};

/// The partial sums of an inner product: enough to hide the latency of an addition.
const WAYS: usize = 16;

/// AVX2 stands in for AVX-512, with which a problem of degree 7 takes 1.3 times as long, and one of degree 430 gains 5%.
pub(super) fn isa(core: &Core) -> Isa {
    let isa = Isa::of(core);
    if isa.backend() == Backend::Avx512 { Isa::select(Backend::Avx2).unwrap_or(isa) } else { isa }
}

/// Over the common length.
#[inline(always)]
pub(super) fn dot<L: Doubles>(l: L, a: &[f64], b: &[f64]) -> f64 {
    let len = a.len().min(b.len());
    let ((runs, a), (others, b)) = (a[..len].as_chunks::<WAYS>(), b[..len].as_chunks::<WAYS>());
    let (mut vectors, mut sums) = ([l.splat(0.0); WAYS / 2], [0.0; WAYS]);
    for at in 0..runs.len() {
        for k in 0..WAYS / L::N {
            vectors[k] = l.add(vectors[k], l.mul(l.load(&runs[at][k * L::N..]), l.load(&others[at][k * L::N..])));
        }
    }
    for k in 0..WAYS / L::N {
        l.store(&mut sums[k * L::N..], vectors[k]);
    }
    let mut four = [0.0; 4];
    for k in 0..4 {
        four[k] = (sums[k] + sums[k + 8]) + (sums[k + 4] + sums[k + 12]);
    }
    let ((runs, a), (others, b)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    for at in 0..runs.len() {
        for k in 0..4 {
            four[k] += runs[at][k] * others[at][k];
        }
    }
    (0..a.len()).fold((four[0] + four[2]) + (four[1] + four[3]), |sum, k| sum + a[k] * b[k])
}

/// Over the common length. The compiler makes it vector code of the caller's instruction set.
#[inline(always)]
pub(super) fn subtract_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    for k in 0..target.len().min(source.len()) {
        target[k] -= factor * source[k];
    }
}

/// The 2-norm, with no overflow in between. It is NaN if any size is.
pub(super) fn norm(sizes: impl Iterator<Item = f64> + Clone) -> f64 {
    let top = sizes.clone().fold(f64::MIN_POSITIVE, |top, size| top.max(size.abs()));
    top * libm::sqrt(sizes.fold(0.0, |sum, size| sum + (size / top) * (size / top)))
}

/// As [`norm`], in one pass unless a square overflows or those that underflow could matter.
pub(super) fn length(core: &Core, a: &[f64]) -> f64 {
    let square = with_lanes!(isa(core), |l| dot(l, a, a));
    if (1e-270..f64::INFINITY).contains(&square) { libm::sqrt(square) } else { norm(a.iter().copied()) }
}

/// Finds the reflection I - vvᵀ/τ that clears `tail`, where v starts with 1. Leaves the image in `head` and the
/// rest of v in `tail`, and returns τ.
pub(super) fn reflector(core: &Core, head: &mut f64, tail: &mut [f64]) -> f64 {
    let rest = length(core, tail);
    if rest < f64::MIN_POSITIVE {
        return f64::INFINITY;
    }
    let size = libm::copysign(libm::hypot(*head, rest), *head);
    let inverse = 1.0 / (core::mem::replace(head, -size) + size);
    tail.iter_mut().for_each(|entry| *entry *= inverse);
    0.5 * (1.0 + (rest * inverse) * (rest * inverse))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::approx::{number::Precise, uniform};

    #[test]
    fn every_instruction_set_gives_the_same_accurate_inner_product() {
        let mut random = crate::context::Random::new(1);
        let a: [f64; 70] = core::array::from_fn(|_| uniform(&mut random) - 0.5);
        for len in 0..a.len() {
            let exact = (0..len).fold(Precise::ZERO, |sum, k| sum + Precise::real(a[k]) * Precise::real(a[k + 1]));
            let portable = dot(crate::arith::simd::Portable, &a[..len], &a[1..]);
            assert!((exact - Precise::real(portable)).abs() < 1e-15);
            assert!(Isa::all().all(|isa| with_lanes!(isa, |l| dot(l, &a[..len], &a[1..])) == portable));
        }
    }

    #[test]
    fn a_reflector_is_right_at_every_scale() {
        let context = crate::Context::new();
        for scale in [-1000, -530, 0, 520, 1000].map(|exponent| libm::scalbn(1.0, exponent)) {
            let (mut head, mut tail) = (3.0 * scale, [0.0, -4.0 * scale]);
            let tau = reflector(&context.core, &mut head, &mut tail);
            assert_eq!((head, tail, tau), (-5.0 * scale, [0.0, -0.5], 0.625));
        }
    }
}
