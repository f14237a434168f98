//! The size of a buffer for small fields, as a sum of the blocks that the code takes.

use crate::array::{ROOT_ROWS, ROWS, table_bytes};
use crate::field::small::{KERNEL_BYTES, logs};

/// A block starts at a multiple of this, at most.
const GRAIN: usize = 16;

/// Adds up, at compile time, a buffer for [`SmallField`](crate::SmallField)s, their [`Divisor`](crate::Divisor)s and
/// their calls.
///
/// A call takes at most one block, of a fixed number of rows, and gives it back. So the sum is enough for any input
/// and any number of calls, as long as no field or divisor is dropped and the buffer serves nothing else. A size too
/// large for any buffer is `usize::MAX`.
///
/// ```
/// // A Reed-Solomon decoder with 32 check bytes.
/// const BYTES: usize = polykern::Buffer::new().field().logs(1, 8).divisor(1, 32).roots(1, 33).bytes();
/// assert!(BYTES < 2700);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Buffer {
    kept: usize,
    scratch: usize,
}

impl Buffer {
    /// Room for nothing yet.
    pub const fn new() -> Self {
        Self { kept: 0, scratch: 0 }
    }

    const fn keep(self, bytes: usize) -> Self {
        Self { kept: self.kept.saturating_add(bytes).saturating_add(GRAIN), ..self }
    }

    const fn rows(self, rows: usize, element_bytes: usize, len: usize) -> Self {
        let bytes = len.saturating_add(1).saturating_mul(element_bytes).saturating_mul(rows);
        Self { scratch: if bytes > self.scratch { bytes } else { self.scratch }, ..self }
    }

    /// With one more field.
    pub const fn field(self) -> Self {
        self.keep(KERNEL_BYTES)
    }

    /// With the tables of logarithms of GF(2^degree), for elements of this many bytes.
    pub const fn logs(self, element_bytes: usize, degree: u32) -> Self {
        self.keep(if element_bytes <= 2 && degree <= 16 {
            logs::table_bytes(degree, element_bytes)
        } else {
            usize::MAX
        })
    }

    /// With one more divisor over a field, whose remainders are `len` elements of this many bytes, and with its calls.
    pub const fn divisor(self, element_bytes: usize, len: usize) -> Self {
        if element_bytes == 1 {
            return self.keep(table_bytes(len, false));
        }
        self.keep(len.saturating_add(1).saturating_mul(element_bytes)).calls(element_bytes, len)
    }

    /// With one more divisor of packed bits, of this degree.
    pub const fn divisor_of_bits(self, degree: usize) -> Self {
        self.keep(table_bytes(degree.div_ceil(8), true))
    }

    /// With every call but those for roots and factors, on inputs of up to `len` elements of this many bytes.
    pub const fn calls(self, element_bytes: usize, len: usize) -> Self {
        self.rows(ROWS, element_bytes, len)
    }

    /// As [`calls`](Self::calls), with roots and factors too.
    pub const fn roots(self, element_bytes: usize, len: usize) -> Self {
        self.rows(ROOT_ROWS, element_bytes, len)
    }

    /// The sum, for a buffer of any alignment.
    pub const fn bytes(self) -> usize {
        self.keep(self.scratch).keep(GRAIN).kept
    }
}
