//! [`Sums`] for coefficients that a loop handles one at a time.
//!
//! Callers pass a whole row of products, so the loop for each kind of coefficient has no call in it.

use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::{Column, Step, Sums};

/// The forms that coefficients take as factors and as sums.
pub(crate) trait Accumulator<'c> {
    type Left;
    type Right;
    type Sum;
    const ZERO: Self::Sum;

    fn lefts(&self, a: &Column) -> Result<Buf<'c, Self::Left>>;
    fn rights(&self, a: &Column) -> Result<Buf<'c, Self::Right>>;
    /// Puts the entries from the `first` in these slots.
    fn load(&self, sums: &mut [Self::Sum], a: &Column, first: usize, slots: &[u32]) -> Result<()>;
    fn add_product(&self, sum: &mut Self::Sum, left: &Self::Left, right: &Self::Right) -> Result<()>;
    /// Makes a sum ready to be read. False if it is zero.
    fn settle(&self, sum: &mut Self::Sum) -> bool;
    /// The sums in these slots.
    fn column(&self, sums: &[Self::Sum], slots: &[u32]) -> Result<Column<'c>>;
    /// Minus the exact quotient by the divisor's leading coefficient, or why there is none.
    fn divide(&self, sum: &Self::Sum) -> Result<core::result::Result<Self::Left, Step>>;
    /// Minus each of these.
    fn quotient(&self, lefts: &[Self::Left]) -> Result<Column<'c>>;
}

pub(crate) struct Slots<'c, A: Accumulator<'c>> {
    kind: A,
    left: Buf<'c, A::Left>,
    right: Buf<'c, A::Right>,
    sums: Buf<'c, A::Sum>,
}

impl<'c, A: Accumulator<'c>> Slots<'c, A> {
    pub fn new(core: &'c Core, kind: A, [a, b]: [&Column; 2]) -> Result<Self> {
        Ok(Self { left: kind.lefts(a)?, right: kind.rights(b)?, sums: Buf::new(core), kind })
    }
}

impl<'c, A: Accumulator<'c>> Sums<'c> for Slots<'c, A> {
    fn grow(&mut self, slots: usize) -> Result<()> {
        if self.sums.is_empty() {
            self.sums.reserve(slots)?;
        }
        self.sums.extend_with(slots.saturating_sub(self.sums.len()), |_| A::ZERO)
    }

    fn load(&mut self, dividend: &Column, first: usize, slots: &[u32]) -> Result<()> {
        self.kind.load(&mut self.sums, dividend, first, slots)
    }

    fn add_rows(&mut self, row: usize, bases: &[u32], column: usize, slots: &[u32]) -> Result<()> {
        add_rows(&self.kind, &mut self.sums, (&self.left[row..], bases), (&self.right[column..], slots))
    }

    fn divide(&mut self, slot: usize) -> Result<Step> {
        if !self.kind.settle(&mut self.sums[slot]) {
            return Ok(Step::Zero);
        }
        self.kind.divide(&self.sums[slot])?.map_or_else(Ok, |left| self.left.push(left).map(|()| Step::Term))
    }

    fn quotient(&mut self) -> Result<Column<'c>> {
        self.kind.quotient(&self.left)
    }

    fn take(&mut self, slots: &mut Buf<u32>) -> Result<Column<'c>> {
        let mut count = 0;
        for index in 0..slots.len() {
            slots[count] = slots[index];
            count += usize::from(self.kind.settle(&mut self.sums[slots[index] as usize]));
        }
        slots.truncate(count);
        let column = self.kind.column(&self.sums, slots);
        slots.iter().for_each(|&slot| self.sums[slot as usize] = A::ZERO);
        column
    }
}

/// A function of its own, so that the compiler knows that the sums overlap nothing else.
#[inline(never)]
fn add_rows<'c, A: Accumulator<'c>>(
    kind: &A,
    sums: &mut [A::Sum],
    (left, bases): (&[A::Left], &[u32]),
    (right, slots): (&[A::Right], &[u32]),
) -> Result<()> {
    // Two rows share the loads of each right coefficient and its slot.
    let (pairs, last) = bases.as_chunks::<2>();
    for (&[first, second], left) in pairs.iter().zip(left.as_chunks::<2>().0) {
        for (&slot, right) in slots.iter().zip(right) {
            kind.add_product(&mut sums[first as usize + slot as usize], &left[0], right)?;
            kind.add_product(&mut sums[second as usize + slot as usize], &left[1], right)?;
        }
    }
    let &[base] = last else { return Ok(()) };
    let (sums, left) = (&mut sums[base as usize..], &left[bases.len() - 1]);
    slots.iter().zip(right).try_for_each(|(&slot, right)| kind.add_product(&mut sums[slot as usize], left, right))
}
