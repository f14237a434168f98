//! Narrows the interval of one simple root, quadratically (Abbott 2014).
//!
//! A secant picks one of 2^k cells, and the signs at its ends prove it. Success doubles k, and failure halves it, down
//! to a bisection, which cannot fail.

use super::value::{Interval, Value, shifted, value};
use crate::arith::int::Int;
use crate::context::Core;
use crate::error::Result;
use crate::rational::IntPoly;

/// The bits of a guess in doubles that are trusted.
const GUESSED: usize = 36;

/// An open interval with just one root, or a root.
pub(super) struct Bracket<'c> {
    pub interval: Interval<'c>,
    /// At the ends, where they may be zero. None if the start is the root.
    values: Option<[Value<'c>; 2]>,
    /// Whether the polynomial is negative before the root.
    rises: bool,
    /// Where the root seems to be, from 0 to 1.
    guess: Option<f64>,
    /// The bits that the next step is to gain.
    step: usize,
}

impl<'c> Bracket<'c> {
    pub fn new(interval: Interval<'c>, values: [Value<'c>; 2], rises: bool, guess: Option<f64>) -> Self {
        Self { interval, values: Some(values), rises, guess, step: 2 }
    }

    /// The root at the start of an interval.
    pub fn exact(interval: Interval<'c>) -> Self {
        Self { interval, values: None, rises: false, guess: None, step: 0 }
    }

    pub fn is_exact(&self) -> bool {
        self.values.is_none()
    }

    pub fn copy(&self, core: &'c Core) -> Result<Self> {
        let copy = |value: &Value| Ok(Value { mantissa: value.mantissa.copy(core)?, exponent: value.exponent });
        let values = self.values.as_ref().map(|[low, high]| Ok([copy(low)?, copy(high)?])).transpose()?;
        Ok(Self { interval: self.interval.part(core, 0, &Int::ZERO)?, values, ..*self })
    }

    /// Tries to gain up to `most` bits, which is at least 1.
    pub fn refine(&mut self, core: &'c Core, f: &IntPoly, most: usize) -> Result<()> {
        let Some([low, high]) = &self.values else { return Ok(()) };
        let (guess, top) = (self.guess.take(), low.log().max(high.log()).unwrap_or(0));
        let step = most.min(match guess {
            Some(_) => GUESSED,
            None if low.log().and(high.log()).is_none() => 1,
            None => self.step,
        });
        let cells = Int::ONE.shifted_up(core, step)?;
        let twice = match guess {
            _ if step == 1 => Int::from_u64(2),
            Some(guess) => Int::from_u64((guess * (2u64 << step) as f64) as u64),
            None => {
                let size = |end: &Value| shifted(core, &end.mantissa, end.exponent - top + step as i64 + 8);
                let (low, high) = (size(low)?.with_sign(false), size(high)?.with_sign(false));
                low.shifted_up(core, step + 1)?.div(core, &low.add(core, &high)?)?
            }
        };
        // The next secant needs the values to as many bits as it is to gain.
        let error = top - (step + (most - step).min(2 * step)) as i64 - 16;
        // The nearest inner point of the grid, and its neighbour on the side of the root.
        let nearest = twice.add(core, &Int::ONE)?.shifted_down(core, 1)?;
        let first = nearest.max(Int::ONE).min(cells.sub(core, &Int::ONE)?);
        let at = |index: &Int| {
            let cell = self.interval.part(core, step, &index.shifted_up(core, 1)?)?;
            Ok((value(core, f, &cell.start, cell.depth + 1, error)?, cell))
        };
        let (own, cell) = at(&first)?;
        if own.mantissa.is_zero() {
            *self = Self::exact(cell);
            return Ok(());
        }
        let is_before = own.mantissa.is_negative() == self.rises;
        let second = first.add(core, &Int::from_i64(if is_before { 1 } else { -1 }))?;
        let (other, other_cell) = if second.is_zero() || second == cells {
            let end = if is_before { high } else { low };
            (Value { mantissa: end.mantissa.copy(core)?, ..*end }, self.interval.part(core, step, &Int::ZERO)?)
        } else {
            let (other, other_cell) = at(&second)?;
            if other.mantissa.is_zero() {
                *self = Self::exact(other_cell);
                return Ok(());
            }
            if other.mantissa.is_negative() == own.mantissa.is_negative() {
                self.step = if guess.is_some() { 2 } else { step / 2 };
                return Ok(());
            }
            (other, other_cell)
        };
        (self.interval, self.values) =
            if is_before { (cell, Some([own, other])) } else { (other_cell, Some([other, own])) };
        self.step = if guess.is_some() { step.saturating_sub(4).max(2) } else { 2 * step };
        Ok(())
    }
}
