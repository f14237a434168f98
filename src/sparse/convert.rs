//! Between sparse polynomials and dense vectors.

use super::{Layout, Space, Sparse, largest, volume};
use crate::arith::int::Int;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::Column;
use crate::text::limits;

impl<'c> Space<'c, '_> {
    /// The place of each term in a dense array with these degrees, whose volume is below 2^32. The last variable
    /// runs fastest, so places fall as keys do.
    pub fn places(self, a: &Sparse, degrees: &[u64]) -> Result<Buf<'c, u32>> {
        let mut places = Buf::filled(self.core, a.len(), 0u32)?;
        for (variable, &degree) in degrees.iter().enumerate().filter(|(_, degree)| **degree > 0) {
            let pairs = places.iter_mut().zip(a.exponents(variable));
            pairs.for_each(|(place, exponent)| *place = *place * (degree as u32 + 1) + exponent as u32);
        }
        Ok(places)
    }

    /// The inverse of [`places`](Self::places), for places that fall.
    pub(super) fn keys_at(self, layout: Layout, places: &[u32], degrees: &[u64]) -> Result<Buf<'c, u64>> {
        let mut keys = Buf::filled(self.core, places.len() * layout.words, 0)?;
        let Some(last) = degrees.iter().rposition(|&degree| degree > 0) else { return Ok(keys) };
        let ((word, shift), mut exponents) = (layout.place(last), self.origin()?);
        // Terms that differ only in the last variable share the divisions.
        let (mut row, mut start) = (Buf::filled(self.core, layout.words, 0)?, u32::MAX);
        for (key, &place) in keys.chunks_exact_mut(layout.words).zip(places) {
            if place < start {
                unravel(place, degrees, &mut exponents);
                start = place - core::mem::take(&mut exponents[last]) as u32;
                layout.pack(&exponents, &mut row);
            }
            key.iter_mut().zip(row.iter()).for_each(|(key, row)| *key = *row);
            key[word] |= u64::from(place - start) << shift;
        }
        Ok(keys)
    }

    /// The numerator as a dense array with these degrees, up to its leading term. One past the limits is refused.
    pub fn to_array(self, a: &Sparse, degrees: &[u64]) -> Result<Column<'c>> {
        self.check_array(volume(degrees))?;
        let places = self.places(a, degrees)?;
        self.ring.scatter(self.core, &a.column, &places, places.first().map_or(0, |&top| top as usize + 1))
    }

    /// Refuses a dense array of this length, if it is past a limit.
    pub fn check_array(self, len: u64) -> Result<()> {
        let bits = self.ring.fixed_bits().unwrap_or(8 * size_of::<Int>() as u64);
        if len.saturating_sub(1) > limits::DEGREE {
            let limit = fault!(Limit, "a dense array for this problem would pass the limit of {} places");
            return Err(self.core.fail(limit, [limits::DEGREE, 0]));
        }
        limits::check_size(self.core, len.saturating_sub(1), len, bits)
    }

    /// The inverse of [`to_array`](Self::to_array).
    pub fn of_array(self, array: &Column, degrees: &[u64]) -> Result<Sparse<'c>> {
        let (layout, mut places) = (self.layout(largest(degrees))?, self.ring.support(self.core, array)?);
        places.reverse();
        Ok(Sparse::new(layout, self.keys_at(layout, &places, degrees)?, self.ring.gather(self.core, array, &places)?))
    }

    /// The polynomial in one variable with these coefficients, from the constant term up.
    pub fn of_coefficients(self, coefficients: &Column, variable: usize) -> Result<Sparse<'c>> {
        let mut degrees = self.origin()?;
        degrees[variable] = coefficients.len.saturating_sub(1) as u64;
        self.of_array(coefficients, &degrees)
    }
}

/// The exponents at one place of a dense array.
fn unravel(mut place: u32, degrees: &[u64], exponents: &mut [u64]) {
    for (exponent, &degree) in exponents.iter_mut().zip(degrees).rev() {
        let radix = degree as u32 + 1;
        (place, *exponent) = if radix == 1 { (place, 0) } else { (place / radix, (place % radix).into()) };
    }
}
