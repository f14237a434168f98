//! Products of natural numbers: by rows or columns, by `crypto-bigint`, by Karatsuba's method, or by transforms.

use crypto_bigint::{Limb, UintRef};

use super::rows::by_rows;
use super::transform::Cutting;
use super::{add, sub, trimmed};
use crate::arith::simd::Isa;
use crate::context::{Buf, Core, Scratch};
use crate::error::Result;

/// The limbs of the shorter factor for which `crypto-bigint` takes 0.65 to 1 times as long as columns on a 64-bit core,
/// if the other is at most twice as long. It takes 1.1 times as long as rows, and up to 1.9 times as Karatsuba's method.
const BORROWED: core::ops::RangeInclusive<usize> = 8..=32;
/// The limbs of the shorter factor from which Karatsuba's method is faster than columns.
const KARATSUBA: usize = 48;
/// The same for transforms, with vectors and without.
const TRANSFORM: [usize; 2] = [64, 800];

/// out = a b, where `out` has as many limbs as the two together and neither is empty.
pub(crate) fn multiply(core: &Core, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    if cfg!(target_pointer_width = "64") && BORROWED.contains(&b.len()) && a.len() <= 2 * b.len() {
        return borrowed(core, out, a, b);
    }
    if b.len() < KARATSUBA {
        if b.len() < 8 {
            by_rows(out, a, b);
        } else {
            by_columns(out, a, b);
        }
        return Ok(());
    }
    core.poll()?;
    let isa = Isa::of(core);
    if b.len() >= TRANSFORM[usize::from(!isa.is_vector())] {
        if a.len() > 32 * b.len() {
            return by_pieces(core, out, a, b, 11 * b.len());
        }
        if let Some(cutting) = Cutting::new(a.len(), b.len()) {
            return cutting.multiply(core, out, a, b);
        }
    }
    if b.len() <= a.len().div_ceil(2) { by_pieces(core, out, a, b, b.len()) } else { karatsuba(core, out, a, b) }
}

/// The sum of the products of the pairs, plus `carry`: its lowest limb, and the rest.
#[inline]
pub(crate) fn column<'a>(pairs: impl Iterator<Item = (&'a u64, &'a u64)>, carry: u128) -> (u64, u128) {
    let (sum, top) = pairs.fold((carry, 0u64), |(sum, top), (&x, &y)| {
        let (sum, over) = sum.overflowing_add(u128::from(x) * u128::from(y));
        (sum, top + u64::from(over))
    });
    (sum as u64, sum >> 64 | u128::from(top) << 64)
}

#[inline(never)]
fn borrowed(core: &Core, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let mut scratch = Scratch::<_, 32>::new(core, Limb::ZERO);
    let (factors, product) = scratch.take(2 * out.len())?.split_at_mut(out.len());
    let (x, y) = factors.split_at_mut(a.len());
    Limb::slice_as_mut_words(x).copy_from_slice(bytemuck::cast_slice(a));
    Limb::slice_as_mut_words(y).copy_from_slice(bytemuck::cast_slice(b));
    UintRef::new(x).wrapping_mul(UintRef::new(y), UintRef::new_mut(product));
    out.copy_from_slice(bytemuck::cast_slice(Limb::slice_as_words(product)));
    Ok(())
}

fn by_columns(out: &mut [u64], a: &[u64], b: &[u64]) {
    let mut carry = 0;
    for (index, to) in out.iter_mut().enumerate() {
        let (first, end) = ((index + 1).saturating_sub(a.len()), b.len().min(index + 1));
        (*to, carry) = column(b[first..end].iter().zip(a[index + 1 - end..index + 1 - first].iter().rev()), carry);
    }
}

/// Cuts the longer factor into pieces of `len` limbs.
fn by_pieces(core: &Core, out: &mut [u64], a: &[u64], b: &[u64], len: usize) -> Result<()> {
    let mut part = Buf::filled(core, len + b.len(), 0)?;
    out.fill(0);
    for (index, piece) in a.chunks(len).enumerate() {
        let part = &mut part[..piece.len() + b.len()];
        multiply(core, part, piece, b)?;
        add(&mut out[index * len..], part);
    }
    Ok(())
}

/// `b` is more than half as long as `a`.
fn karatsuba(core: &Core, out: &mut [u64], a: &[u64], b: &[u64]) -> Result<()> {
    let half = a.len().div_ceil(2);
    let mut scratch = Buf::filled(core, 4 * (half + 1), 0)?;
    let (sums, middle) = scratch.split_at_mut(2 * (half + 1));
    let (a_sum, b_sum) = sums.split_at_mut(half + 1);
    for (sum, factor) in [(&mut *a_sum, a), (&mut *b_sum, b)] {
        sum[..half].copy_from_slice(&factor[..half]);
        add(sum, &factor[half..]);
    }
    multiply(core, middle, a_sum, b_sum)?;
    let (low, high) = out.split_at_mut(2 * half);
    multiply(core, low, &a[..half], &b[..half])?;
    multiply(core, high, &a[half..], &b[half..])?;
    sub(middle, low);
    sub(middle, high);
    add(&mut out[half..], trimmed(middle));
    Ok(())
}
