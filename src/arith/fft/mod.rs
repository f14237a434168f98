//! Exact products of small integers modulo x^size + 1, by a complex FFT in doubles.
//!
//! Coefficients j and j + size/2 are the parts of one complex number, modulo x^(size/2) - i (Crandall and Fagin
//! 1994). A product is [`forward`] on each factor, products of the values, [`backward`] and a division by size/2.
//! Rounding then gives the integers themselves wherever [`is_exact`] holds.

mod butterflies;
mod roots;

use super::simd::doubles::{Doubles, MAX_DOUBLES};
use super::simd::{Isa, with_vectors};
use crate::context::{Core, RootTable};
use crate::error::Result;

/// The least size of a transform.
pub(crate) const MIN_SIZE: usize = 8 * MAX_DOUBLES;

/// The greatest size, up to which a test checks every root of unity.
pub(crate) const MAX_SIZE: usize = 1 << 17;

/// The most that a root in the table is off, in units of 2^-53.
const ROOT_ERROR: f64 = 1.1;

/// A vector of complex numbers. In memory its real parts come first, and then its imaginary parts.
pub(crate) type ComplexLanes<L> = [<L as Doubles>::D; 2];

/// Whether every coefficient of a sum of `products` products is off by less than a half, where the products of
/// the factors' Euclidean norms add up to at most `norms`.
///
/// This is the bound of Percival (2003) for our passes. In units of 2^-53, a sum adds 1 to the relative error of a
/// transform, and a product by a root adds the root's error and, with fused operations, 2 (Jeannerod, Kornerup,
/// Louvet and Muller 2017). A sum of k products of values adds 2 √2 k.
pub(crate) fn is_exact(size: usize, products: usize, norms: f64) -> bool {
    let levels = size.ilog2() - 1;
    let transform = f64::from(levels) + f64::from(levels.div_ceil(2)) * (2.0 + ROOT_ERROR);
    size <= MAX_SIZE && norms * (3.0 * transform + 2.83 * products as f64 + 1.0) < (1u64 << 52) as f64
}

/// The roots of unity for transforms up to `size`.
pub(crate) fn table(core: &Core, isa: Isa, size: usize) -> Result<RootTable<'_>> {
    // The other tables' keys are odd primes.
    core.table(2, 3 * size, &|table| with_vectors!(isa, |lanes| roots::fill(lanes, bytemuck::cast_slice_mut(table))))
}

/// Turns coefficients into values.
pub(crate) fn forward(isa: Isa, table: &[u32], data: &mut [f64]) {
    with_vectors!(isa, |lanes| butterflies::forward(lanes, bytemuck::cast_slice(table), data));
}

/// Turns values into coefficients, times half the size.
pub(crate) fn backward(isa: Isa, table: &[u32], data: &mut [f64]) {
    with_vectors!(isa, |lanes| butterflies::backward(lanes, bytemuck::cast_slice(table), data));
}

#[inline(always)]
pub(crate) fn load<L: Doubles>(l: L, from: &[f64]) -> ComplexLanes<L> {
    let from = &from[..2 * L::N];
    [l.load(from), l.load(&from[L::N..])]
}

#[inline(always)]
pub(crate) fn store<L: Doubles>(l: L, to: &mut [f64], a: ComplexLanes<L>) {
    let to = &mut to[..2 * L::N];
    l.store(to, a[0]);
    l.store(&mut to[L::N..], a[1]);
}

/// c + a b.
#[inline(always)]
pub(crate) fn add_mul<L: Doubles>(l: L, c: ComplexLanes<L>, a: ComplexLanes<L>, b: ComplexLanes<L>) -> ComplexLanes<L> {
    [l.sub_mul(l.add_mul(c[0], a[0], b[0]), a[1], b[1]), l.add_mul(l.add_mul(c[1], a[0], b[1]), a[1], b[0])]
}
