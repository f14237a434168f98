//! The size of a buffer, as a sum of the blocks that the code takes. The header's macros are the same sums.
//!
//! Calls on a [`SmallField`](crate::SmallField) take one block at a time, and leave no gaps. Calls on a
//! [`Poly`](crate::Poly) take many. First fit passes over a gap only if it is smaller than the request, and there is
//! at most one gap below each live block. So with n blocks live, none of up to a polynomial's size ends above their
//! bytes plus n polynomials. Only lists are larger, and above that address the same holds for them alone.

use super::poly::PolyData;
use crate::array::{ROOT_ROWS, ROWS, table_bytes};
use crate::field::small::{KERNEL_BYTES, logs};
use crate::ring::{Dense, Factor};

/// A block starts at a multiple of this, at most.
const GRAIN: usize = 16;

const WORD: usize = size_of::<usize>();
/// A ring modulo a word, with the kernel that has the largest tables.
const RING: usize = 1280 + 64 * WORD;
/// The counted block of a polynomial, or the block of any other C handle.
const RECORD: usize = 18 * WORD + 48;
/// An entry of a list, which may have grown by half.
const ENTRY: usize = 12 * WORD;

const _: () = assert!(size_of::<PolyData>() + 3 * WORD <= RECORD && 3 * size_of::<Factor<Dense>>() <= 2 * ENTRY);

/// The most blocks of each kind that are live during a call on polynomials, beside those of the caller.
struct Census {
    /// The coefficients of temporaries and results. The parts of one polynomial count here for their bytes.
    rows: usize,
    /// The blocks of those parts, and their records.
    pieces: usize,
    /// Lists, and the most entries of one.
    lists: usize,
    entries: usize,
}

/// Adds up, at compile time, a buffer for [`SmallField`](crate::SmallField)s, their [`Divisor`](crate::Divisor)s and
/// their calls, or one for [`Poly`](crate::Poly)s.
///
/// The sum is enough for any input and any number of calls, as long as no field or divisor is dropped and the buffer
/// serves nothing else. A size too large for any buffer is `usize::MAX`.
///
/// ```
/// // A Reed-Solomon decoder with 32 check bytes.
/// const BYTES: usize = polykern::Buffer::new().field().logs(1, 8).divisor(1, 32).roots(1, 33).bytes();
/// assert!(BYTES < 2800);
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

    const fn borrow(self, bytes: usize) -> Self {
        Self { scratch: if bytes > self.scratch { bytes } else { self.scratch }, ..self }
    }

    const fn rows(self, rows: usize, element_bytes: usize, len: usize) -> Self {
        self.borrow(len.saturating_add(1).saturating_mul(element_bytes).saturating_mul(rows))
    }

    const fn polys(self, element_bytes: usize, len: usize, held: usize, census: Census) -> Self {
        let row = len.saturating_add(1).saturating_mul(element_bytes).saturating_add(GRAIN);
        let row = if row > RECORD { row } else { RECORD };
        let (rows, records) = (held.saturating_add(census.rows), held.saturating_add(census.pieces));
        let lists = census.entries.saturating_mul(ENTRY).saturating_add(GRAIN).saturating_mul(census.lists);
        let live = rows.saturating_mul(row).saturating_add(records.saturating_mul(RECORD)).saturating_add(lists);
        let blocks = rows.saturating_add(records).saturating_add(census.lists);
        let gaps = blocks.saturating_mul(row).saturating_add(lists.saturating_mul(2));
        self.borrow(live.saturating_add(gaps).saturating_add(RING))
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

    /// With one ring from [`Ring::zp`](crate::Ring::zp) or `zn`, and every call on its polynomials in one variable that
    /// [`decompositions`](Self::decompositions) and [`lists`](Self::lists) do not name. None of the three covers reading
    /// text, `order`, `decompose_all` or `basis`. They are several times what
    /// [`Context::buffer_bound`](crate::Context::buffer_bound) estimates.
    ///
    /// `element_bytes` is 4 for a modulus below 2^32, and otherwise 8. `len` is the most coefficients of an operand or a
    /// result, and for `pow_mod` and for fractions, of a product of two operands. It is also more than any count of terms
    /// or of points that a call is given. The program keeps up to `held` polynomials during a call, with the operands,
    /// and drops each result that is a list before the next call.
    ///
    /// ```
    /// use polykern::{Buffer, Context, Poly, Ring};
    ///
    /// let mut buffer = [core::mem::MaybeUninit::uninit(); Buffer::new().arithmetic(4, 17, 2).bytes()];
    /// let context = Context::with_buffer(&mut buffer);
    /// let f = Poly::from_integers(&Ring::zp(&context, 65521)?, &[1; 17])?;
    /// assert_eq!(f.gcd(&f.derivative()?)?.degree(), Some(0));
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub const fn arithmetic(self, element_bytes: usize, len: usize, held: usize) -> Self {
        // The most are those of a minimal polynomial: the terms, two operands, six rows of Euclid, and four more.
        self.polys(element_bytes, len, held, Census { rows: 16, pieces: 0, lists: 0, entries: 0 })
    }

    /// As [`arithmetic`](Self::arithmetic), with `squarefree`, `squarefree_with`, `radical` and `decompose` too.
    pub const fn decompositions(self, element_bytes: usize, len: usize, held: usize) -> Self {
        // The degree n has room for sqrt(2n) multiplicities, which is at most n / 10 + 5. The two lists that a merge
        // reads have sqrt(3n) together, and the one that it writes is there twice while it grows.
        let entries = len / 10 + 5;
        self.polys(element_bytes, len, held, Census { rows: 16, pieces: 2 * entries + 4, lists: 4, entries })
    }

    /// As [`decompositions`](Self::decompositions), with the other calls that give a list or a `Fraction`,
    /// `is_irreducible`, `hermite`, and the exchange of limbs. This grows with the square of `len`: roots and factors
    /// take far less in a [`SmallField`](crate::SmallField).
    pub const fn lists(self, element_bytes: usize, len: usize, held: usize) -> Self {
        // A row holds a product. Factoring has the most rows, and partial fractions the most pieces: two polynomials
        // for each term, and a base and a list for each pole.
        let census = Census { rows: 32, pieces: len.saturating_mul(5), lists: 8, entries: len };
        self.polys(element_bytes.saturating_mul(2), len, held, census)
    }

    /// The sum, for a buffer of any alignment.
    pub const fn bytes(self) -> usize {
        self.keep(self.scratch).keep(GRAIN).kept
    }
}
