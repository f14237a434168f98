//! What polynomials in several variables ask of their coefficients: operations on whole columns.

use super::{Column, Reduce};
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;

/// A ring of coefficients. Where it has fractions, a column holds numerators, whose one denominator the caller keeps.
pub(crate) trait Coefficients: Sync {
    /// As limbs with the lowest first and the last not zero.
    fn characteristic(&self) -> &[u64];

    fn has_zero_divisors(&self) -> bool;

    /// The bits of every coefficient, or none where they grow.
    fn fixed_bits(&self) -> Option<u64>;

    /// The images of these numbers.
    fn naturals<'c>(&self, core: &'c Core, values: &[u64]) -> Result<Column<'c>>;

    /// The entries at these places.
    fn gather<'c>(&self, core: &'c Core, a: &Column, places: &[u32]) -> Result<Column<'c>>;

    /// A column of `len` zeros, with the entries at these distinct places.
    fn scatter<'c>(&self, core: &'c Core, a: &Column, places: &[u32], len: usize) -> Result<Column<'c>>;

    /// One column after another.
    fn concat<'c>(&self, core: &'c Core, parts: &[&Column]) -> Result<Column<'c>>;

    /// Puts the entries of `b` after those of `a`, with room for `most` in all. False, with `a` unchanged, if that would
    /// move what `a` holds.
    fn append<'c>(&self, core: &'c Core, a: &mut Column<'c>, b: &Column, most: usize) -> Result<bool>;

    /// The places of the entries that are not zero, rising.
    fn support<'c>(&self, core: &'c Core, a: &Column) -> Result<Buf<'c, u32>>;

    /// The sums of the runs that stop at these ends.
    fn run_sums<'c>(&self, core: &'c Core, a: &Column, ends: &[u32]) -> Result<Column<'c>>;

    /// The sum or difference of two lists of terms, which are taken from the left, the right or both as `sides` says. An
    /// entry that is zero is left out, and its side becomes [`Side::Neither`].
    fn merge<'c>(
        &self,
        core: &'c Core,
        operands: [&Column; 2],
        subtracts: bool,
        sides: &mut [Side],
    ) -> Result<Column<'c>>;

    /// No entry is zero.
    fn negated<'c>(&self, core: &'c Core, a: Column<'c>) -> Result<Column<'c>>;

    /// Each entry times the first of `c`.
    fn scale<'c>(&self, core: &'c Core, a: &Column, c: &Column) -> Result<Column<'c>>;

    /// The products of entries in the same place.
    fn times<'c>(&self, core: &'c Core, a: Column<'c>, b: &Column) -> Result<Column<'c>>;

    /// The inverse of the first entry, as one entry over an integer.
    fn invert<'c>(&self, core: &'c Core, c: &Column) -> Result<(Column<'c>, Int<'c>)>;

    /// The one entry by which `a`, whose first is not zero, is a multiple of a normal column.
    fn unit<'c>(&self, core: &'c Core, a: &Column) -> Result<Column<'c>>;

    /// The product of two columns, read as dense polynomials.
    fn convolve<'c>(&self, core: &'c Core, a: &Column, b: &Column) -> Result<Column<'c>>;

    /// The power of a column, read as a dense polynomial.
    fn power<'c>(&self, core: &'c Core, a: &Column, exponent: u64) -> Result<Column<'c>>;

    /// Runs `work` with the narrowest sums that serve these factors. The right one is not empty.
    fn with_sums<'c>(
        &self,
        core: &'c Core,
        factors: [&Column; 2],
        purpose: Purpose,
        work: &mut dyn FnMut(&mut dyn Sums<'c>) -> Result<()>,
    ) -> Result<()>;

    /// Runs `work` with the way to map these columns into finite fields.
    fn with_reduction<'c>(
        &self,
        core: &'c Core,
        inputs: &[&Column],
        work: &mut dyn FnMut(&mut dyn Reduce<'c>) -> Result<()>,
    ) -> Result<()>;

    /// In characteristic p, the p-th power of each entry, or with `undo` its p-th root.
    fn frobenius<'c>(&self, _core: &'c Core, _a: Column<'c>, _undo: bool) -> Result<Column<'c>> {
        Err(fault!(Internal, "a p-th power was needed in characteristic zero"))
    }

    /// Whether the columns are those of [`integers`](super::integers), for the methods that only Z and Q have.
    fn holds_integers(&self) -> bool {
        false
    }

    /// For a finite ring, its degree over the prime ring.
    fn finite_degree(&self) -> Option<usize> {
        None
    }

    /// Where coefficients grow, the length in bits of the largest integer.
    fn bits(&self, _a: &Column) -> usize {
        0
    }

    /// Where there are fractions, the gcd of `seed` and all the integers.
    fn content<'c>(&self, _core: &'c Core, _a: &Column, _seed: &Int) -> Result<Int<'c>> {
        Ok(Int::ONE)
    }

    /// Where there are fractions, each entry times one integer and over another, which divides it.
    fn rescale<'c>(&self, _core: &'c Core, _a: &Column, _times: &Int, _over: &Int) -> Result<Column<'c>> {
        Err(fault!(Internal, "a polynomial over a finite ring had a denominator"))
    }
}

/// Which operands of a sum have a monomial.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Neither,
    Left,
    Right,
    Both,
}

/// What [`Sums`] are for.
#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Product,
    /// Of a dividend with integers of this many bits. None asks for sums that cannot overflow.
    Division(Option<usize>),
}

/// What the next slot of a division gave.
#[derive(PartialEq, Eq)]
pub(crate) enum Step {
    Zero,
    /// A new coefficient of the quotient, which is now the last on the left.
    Term,
    Inexact,
    /// The coefficient is too large for these sums.
    Overflow,
}

/// The sums of products in a sparse product or division, with reduction delayed to the end: numbered slots, and the
/// coefficients of two factors. In a division the right one is the divisor, and the left one is the negated quotient
/// so far.
pub(crate) trait Sums<'c> {
    /// Adds empty slots, up to this number.
    fn grow(&mut self, slots: usize) -> Result<()>;

    /// Puts the coefficients of the dividend, from the `first`, in these slots.
    fn load(&mut self, dividend: &Column, first: usize, slots: &[u32]) -> Result<()>;

    /// Adds the product of left coefficient `row + i` and right one `column + j` to the slot `bases[i] + slots[j]`.
    fn add_rows(&mut self, row: usize, bases: &[u32], column: usize, slots: &[u32]) -> Result<()>;

    /// Divides a slot by the first right coefficient.
    fn divide(&mut self, slot: usize) -> Result<Step>;

    /// The numerators of the quotient of a division.
    fn quotient(&mut self) -> Result<Column<'c>>;

    /// Their denominator, which is 1 wherever Gauss's lemma holds.
    fn denominator(&mut self) -> Int<'c> {
        Int::ONE
    }

    /// Drops from the list the slots that are zero, and returns the values of the others. All are then empty.
    fn take(&mut self, slots: &mut Buf<u32>) -> Result<Column<'c>>;
}
