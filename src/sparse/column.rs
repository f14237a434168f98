//! The coefficients of a sparse polynomial, and the operations that take all of them at once.

use super::{Space, vector};
use crate::arith::int::Int;
use crate::context::Buf;
use crate::error::Result;
use crate::field::Poly;

/// A vector of coefficients. A finite ring uses `finite`, Z and Q use `whole`, and the other stays empty.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Column<'c> {
    pub finite: Poly<'c>,
    pub whole: Buf<'c, Int<'c>>,
}

crate::context::movable!(Column<'_>: Column { finite, whole });

impl Column<'_> {
    pub fn len(&self) -> usize {
        self.finite.len + self.whole.len()
    }

    /// The length in bits of the largest integer.
    pub fn bits(&self) -> usize {
        self.whole.iter().map(Int::bits).max().unwrap_or(0)
    }
}

impl<'c> Space<'c, '_> {
    pub fn finite_column(self, finite: Poly<'c>) -> Column<'c> {
        Column { finite, whole: Buf::new(self.core) }
    }

    pub fn whole_column(self, whole: Buf<'c, Int<'c>>) -> Column<'c> {
        Column { finite: Poly { words: Buf::new(self.core), len: 0 }, whole }
    }

    /// The integers that `entry` gives for `0..len`.
    #[inline]
    pub fn integers(self, len: usize, mut entry: impl FnMut(usize) -> Result<Int<'c>>) -> Result<Column<'c>> {
        let mut whole = Buf::with_capacity(self.core, len)?;
        for index in 0..len {
            if index % 1024 == 1023 {
                self.core.poll()?;
            }
            whole.push(entry(index)?)?;
        }
        Ok(self.whole_column(whole))
    }

    /// The images of these numbers.
    pub(super) fn naturals(self, values: &[u64]) -> Result<Column<'c>> {
        let Some(field) = self.field else { return self.integers(values.len(), |at| Ok(Int::from_u64(values[at]))) };
        let (width, mask) = (field.kernel.shape().digits, if field.small_characteristic() == 2 { 1 } else { u64::MAX });
        let mut digits = Buf::filled(self.core, values.len().saturating_mul(width), 0)?;
        digits.iter_mut().step_by(width).zip(values).for_each(|(digit, value)| *digit = value & mask);
        let mut out = field.zeros(values.len())?;
        field.kernel.write(self.core, out.all_mut(), &digits)?;
        Ok(self.finite_column(out))
    }

    pub fn copy_column(self, a: &Column) -> Result<Column<'c>> {
        match self.field {
            Some(field) => Ok(self.finite_column(field.copy(&a.finite)?)),
            None => self.integers(a.len(), |at| a.whole[at].copy(self.core)),
        }
    }

    /// The entries at these places.
    pub fn gather(self, a: &Column, places: &[u32]) -> Result<Column<'c>> {
        let Some(field) = self.field else {
            return self.integers(places.len(), |at| a.whole[places[at] as usize].copy(self.core));
        };
        Ok(self.finite_column(vector::gather(field, a.finite.all(), places.iter().map(|&place| place as usize))?))
    }

    /// A vector of `len` zeros, with the entries at these distinct places.
    pub fn scatter(self, a: &Column, places: &[u32], len: usize) -> Result<Column<'c>> {
        if let Some(field) = self.field {
            return Ok(self.finite_column(vector::scatter(field, a.finite.all(), places, len)?));
        }
        let mut out = self.integers(len, |_| Ok(Int::ZERO))?;
        for (entry, &place) in a.whole.iter().zip(places) {
            out.whole[place as usize] = entry.copy(self.core)?;
        }
        Ok(out)
    }

    /// The sums of the runs that stop at these ends.
    pub(super) fn run_sums(self, a: &Column, ends: &[u32]) -> Result<Column<'c>> {
        if let Some(field) = self.field {
            return Ok(self.finite_column(vector::run_sums(field, a.finite.all(), ends)?));
        }
        self.integers(ends.len(), |at| {
            let run = &a.whole[at.checked_sub(1).map_or(0, |before| ends[before] as usize)..ends[at] as usize];
            run[1..].iter().try_fold(run[0].copy(self.core)?, |sum, entry| sum.add(self.core, entry))
        })
    }

    /// The places of the entries that are not zero, rising.
    pub fn support(self, a: &Column) -> Result<Buf<'c, u32>> {
        match self.field {
            Some(field) => vector::support(field, a.finite.all()),
            None => Buf::collect(self.core, (0..a.len() as u32).filter(|&at| !a.whole[at as usize].is_zero()).map(Ok)),
        }
    }

    /// Each entry times the first of `c`.
    pub(super) fn scale_column(self, a: &Column, c: &Column) -> Result<Column<'c>> {
        match self.field {
            Some(field) => Ok(self.finite_column(vector::scaled(field, a.finite.all(), c.finite.at(0))?)),
            None if c.whole[0].is_one() => self.copy_column(a),
            None => self.integers(a.len(), |at| a.whole[at].mul(self.core, &c.whole[0])),
        }
    }

    /// The products of entries in the same place.
    pub(super) fn times(self, a: Column<'c>, b: &Column) -> Result<Column<'c>> {
        match self.field {
            Some(field) if a.len() > 0 => Ok(self.finite_column(vector::times(field, a.finite, b.finite.all())?)),
            _ => self.integers(a.len(), |at| a.whole[at].mul(self.core, &b.whole[at])),
        }
    }

    /// The gcd of `seed` and all the integers.
    pub fn common_divisor(self, a: &Column, seed: &Int) -> Result<Int<'c>> {
        let mut common = seed.copy(self.core)?.with_sign(false);
        for (index, entry) in a.whole.iter().enumerate() {
            if common.is_one() {
                break;
            }
            if index % 256 == 255 {
                self.core.poll()?;
            }
            // A content that has settled costs one division for each entry.
            let rest = if common.is_zero() { entry.copy(self.core)? } else { entry.div_rem(self.core, &common)?.1 };
            if !rest.is_zero() {
                common = common.gcd(self.core, &rest)?;
            }
        }
        Ok(common)
    }
}
