//! Subintervals of [0, 1], and the values of a polynomial there, in fixed point with a proved sign.

use crate::arith::int::Int;
use crate::arith::nat;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::IntPoly;

/// From `start` to `start` + 2, over 2^(`depth` + 1). Its width is 2^-`depth`.
pub(super) struct Interval<'c> {
    pub start: Int<'c>,
    pub depth: usize,
}

impl<'c> Interval<'c> {
    pub const WHOLE: Self = Self { start: Int::ZERO, depth: 0 };

    /// The part that is 2^`finer` times as narrow, and starts `offset` of its own half widths from the start.
    pub fn part(&self, core: &'c Core, finer: usize, offset: &Int) -> Result<Self> {
        Ok(Self { start: self.start.shifted_up(core, finer)?.add(core, offset)?, depth: self.depth + finer })
    }

    /// The numerator of the start, the middle or the end, for 0, 1 or 2.
    pub fn point(&self, core: &'c Core, halves: u64) -> Result<Int<'c>> {
        self.start.add(core, &Int::from_u64(halves))
    }
}

/// a 2^bits, rounded towards zero.
pub(super) fn shifted<'c>(core: &'c Core, a: &Int, bits: i64) -> Result<Int<'c>> {
    if bits < 0 { a.shifted_down(core, bits.unsigned_abs() as usize) } else { a.shifted_up(core, bits as usize) }
}

/// The factors 2 of an integer that is not zero.
pub(super) fn twos(a: &Int) -> usize {
    a.limbs().iter().position(|&limb| limb != 0).map_or(0, |at| 64 * at + a.limbs()[at].trailing_zeros() as usize)
}

/// About `mantissa` 2^`exponent`, with the true sign. It is zero only if the true value is.
pub(super) struct Value<'c> {
    pub mantissa: Int<'c>,
    pub exponent: i64,
}

impl Value<'_> {
    /// About the logarithm of the magnitude. None for zero.
    pub fn log(&self) -> Option<i64> {
        (!self.mantissa.is_zero()).then(|| self.mantissa.bits() as i64 + self.exponent)
    }
}

/// Horner's rule at `point` / 2^(64 `limbs`), which is below 1, in units of 2^(64 `unit`). Each step errs by less than
/// two units, and no error grows. True if nothing was rounded.
fn horner<'c>(core: &'c Core, f: &IntPoly, point: &[u64], limbs: usize, unit: i64) -> Result<(Int<'c>, bool)> {
    let (cut, offset) = (unit.max(0) as usize, (-unit).max(0) as usize);
    let room = (f.bits().div_ceil(64) + offset).saturating_sub(cut) + 2;
    let (mut sum, mut product) = (Buf::filled(core, room, 0)?, Buf::filled(core, room + point.len(), 0)?);
    let (sum, mut len, mut is_negative, mut lost, mut work) = (&mut *sum, 0, false, 0, 0);
    for term in f.terms().iter().rev() {
        work += (len + 4) * point.len();
        if work > 1 << 20 {
            core.poll()?;
            work = 0;
        }
        if let (1.., &[word], 1) = (len, point, limbs) {
            let (low, mut carry) = nat::carrying_mul_add(0, sum[0], word, 0);
            for at in 1..len {
                (sum[at - 1], carry) = nat::carrying_mul_add(0, sum[at], word, carry);
            }
            (sum[len - 1], lost) = (carry, lost | low);
        } else if len > 0 {
            let product = &mut product[..len + point.len()];
            nat::multiply(core, product, &sum[..len], point)?;
            let (low, high) = product.split_at(limbs.min(product.len()));
            sum[high.len()..len].fill(0);
            sum[..high.len()].copy_from_slice(high);
            lost = low.iter().fold(lost, |lost, limb| lost | limb);
        }
        let (low, high) = term.limbs().split_at(cut.min(term.limbs().len()));
        if lost == 0 {
            lost = low.iter().fold(0, |lost, limb| lost | limb);
        }
        if !high.is_empty() {
            len = len.max(offset + high.len()) + 1;
            if is_negative == term.is_negative() {
                nat::add(&mut sum[offset..len], high);
            } else if nat::sub(&mut sum[offset..len], high) {
                nat::negate(&mut sum[..len]);
                is_negative = !is_negative;
            }
        }
        len = nat::trimmed(&sum[..len]).len();
    }
    Ok((Int::from_limbs(core, is_negative, &sum[..len])?, lost == 0))
}

/// f at `numerator` / 2^`bits`, which lies in [0, 1], with an error below 2^`error` and below a quarter of itself.
///
/// It ends. At a root all of Horner's sums are whole, by Gauss's lemma, so none is rounded once the unit is 1.
pub(super) fn value<'c>(core: &'c Core, f: &IntPoly, numerator: &Int, bits: usize, error: i64) -> Result<Value<'c>> {
    if numerator.is_zero() {
        return Ok(Value { mantissa: f.at(0).copy(core)?, exponent: 0 });
    }
    let limbs = (bits - twos(numerator)).div_ceil(64);
    if limbs == 0 {
        return Ok(Value { mantissa: f.terms().iter().try_fold(Int::ZERO, |sum, a| sum.add(core, a))?, exponent: 0 });
    }
    let (point, noise) = (shifted(core, numerator, 64 * limbs as i64 - bits as i64)?, f.len().ilog2() as usize + 2);
    let (mut unit, mut step) = ((error - noise as i64).div_euclid(64), 1);
    loop {
        let (mantissa, is_exact) = horner(core, f, point.limbs(), limbs, unit)?;
        if is_exact || mantissa.bits() > noise + 3 {
            return Ok(Value { mantissa, exponent: 64 * unit });
        }
        (unit, step) = (unit - step, 2 * step);
    }
}
