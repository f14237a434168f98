//! The digits of an element: those of its k coefficients in turn, with no gaps between them in characteristic 2.

use super::quotient::Quotient;
use crate::arith::nat::bit;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::{Kernel, Span, SpanMut};

impl Quotient<'_> {
    /// In characteristic 2, the place of each bit of an element among the digits of its coefficients.
    fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        let (degree, digits) = (self.base.shape().degree, self.base.shape().digits);
        (0..self.k).flat_map(move |at| 64 * digits * at..64 * digits * at + degree).enumerate()
    }

    pub(super) fn write_digits(&self, core: &Core, mut out: SpanMut, digits: &[u64]) -> Result<()> {
        let mut apart = Buf::filled(core, self.k * self.base.shape().digits, 0)?;
        for (at, mut digits) in digits.chunks_exact(self.shape().digits).take(out.len).enumerate() {
            core.poll()?;
            if self.characteristic() == [2] {
                apart.fill(0);
                self.places()
                    .for_each(|(index, place)| apart[place / 64] |= u64::from(bit(digits, index)) << (place % 64));
                digits = &apart;
            }
            let mut element = self.flat_mut(out.part(at..at + 1));
            self.base.write(core, element.part(0..self.k), digits)?;
            self.base.clear(element.part(self.k..self.stride));
        }
        Ok(())
    }

    pub(super) fn read_digits(&self, core: &Core, digits: &mut [u64], a: Span) -> Result<()> {
        let mut apart = Buf::filled(core, self.k * self.base.shape().digits, 0)?;
        for (at, digits) in digits.chunks_exact_mut(self.shape().digits).take(a.len).enumerate() {
            core.poll()?;
            self.base.read(core, &mut apart, self.flat(a.part(at..at + 1)).part(0..self.k))?;
            if self.characteristic() == [2] {
                digits.fill(0);
                self.places()
                    .for_each(|(index, place)| digits[index / 64] |= u64::from(bit(&apart, place)) << (index % 64));
            } else {
                digits.copy_from_slice(&apart);
            }
        }
        Ok(())
    }
}
