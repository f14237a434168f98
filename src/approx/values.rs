//! Values of a polynomial in one variable, and how far the tolerance lets them move.
//!
//! Outside the unit circle the reverse is evaluated at 1/z, which cannot overflow.

use super::number::{Complex, Precise, modulus};
use super::poly::FloatPoly;
use super::tolerance::Tolerance;
use crate::context::{Buf, Core};
use crate::error::Result;

/// The value and the derivative at `z`, from the highest coefficient.
pub(super) fn horner<'a>(values: impl Iterator<Item = &'a Precise>, z: Precise) -> (Precise, Precise) {
    values.fold((Precise::ZERO, Precise::ZERO), |(value, slope), &next| (value * z + next, slope * z + value))
}

/// The first `count` Taylor coefficients at `z`. Both lists start with the lowest.
pub(super) fn taylor<'c, T>(core: &'c Core, values: &[T], z: T, count: usize) -> Result<Buf<'c, T>>
where
    T: Copy + Default + core::ops::Add<Output = T> + core::ops::Mul<Output = T>,
{
    let mut values = Buf::from_slice(core, values)?;
    for done in 0..count {
        core.poll()?;
        (done + 1..values.len()).rev().for_each(|k| values[k - 1] = values[k - 1] + values[k] * z);
    }
    values.resize(count, T::default())?;
    Ok(values)
}

/// The coefficients of a polynomial or of its reverse, from the lowest.
pub(super) struct Side<'c> {
    pub values: Buf<'c, Precise>,
    pub doubles: Buf<'c, Complex>,
    /// What the error of each is measured against.
    pub scales: Buf<'c, f64>,
}

pub(super) struct Values<'c> {
    pub core: &'c Core,
    /// For inside the unit circle, and for outside it.
    pub sides: [Side<'c>; 2],
    each: bool,
}

impl<'c> Values<'c> {
    /// Errors are measured against `norm`, or without one against each coefficient.
    pub fn new(core: &'c Core, values: &[Precise], norm: Option<f64>) -> Result<Self> {
        let side = |is_reversed: bool| {
            let mut values = Buf::from_slice(core, values)?;
            if is_reversed {
                values.reverse();
            }
            let scales = Buf::collect(core, values.iter().map(|value| Ok(norm.unwrap_or_else(|| value.abs()))))?;
            Ok(Side { doubles: Buf::collect(core, values.iter().map(|value| Ok(value.narrow())))?, values, scales })
        };
        Ok(Self { core, sides: [side(false)?, side(true)?], each: norm.is_none() })
    }

    pub fn of(f: &FloatPoly<'c>, tolerance: Tolerance) -> Result<Self> {
        Self::new(f.space.core, &f.to_dense()?, (!tolerance.each).then(|| f.norm()))
    }

    pub fn degree(&self) -> usize {
        self.sides[0].values.len() - 1
    }

    /// The side that serves `z`, the point at which to evaluate it, and whether that is 1/z.
    pub fn side(&self, z: Precise) -> (&Side<'c>, Precise, bool) {
        if z.abs() <= 1.0 { (&self.sides[0], z, false) } else { (&self.sides[1], Precise::ONE / z, true) }
    }

    /// How far a tolerance of 1 could move the value of a side at a point of this modulus.
    pub fn reach(&self, side: &Side, size: f64) -> f64 {
        if self.each {
            side.scales.iter().rfold(0.0, |sum, scale| sum * size + scale)
        } else {
            side.scales[0] * libm::sqrt(side.scales.iter().fold(0.0, |sum, _| sum * size * size + 1.0))
        }
    }

    /// The least tolerance within which `z` is a root, if that is above the rounding.
    pub fn level(&self, z: Complex, in_doubles: bool) -> f64 {
        let (side, point, _) = self.side(z.into());
        let value = match in_doubles {
            true => side.doubles.iter().rfold(Complex::default(), |value, next| value * point.narrow() + next),
            false => side.values.iter().rfold(Precise::ZERO, |value, &next| value * point + next).narrow(),
        };
        if value == Complex::default() { 0.0 } else { modulus(value) / self.reach(side, point.abs()) }
    }
}
