//! How a [`Column`] holds integers.
//!
//! Each entry has one word, its head. An integer below 2^62 in magnitude is twice itself there. A larger one has an odd
//! head, with its sign, its length and the place of its limbs, which follow the heads in the order of their entries.
//! So a column of small integers moves as plain words, and any column is one block.

use super::Column;
use crate::arith::int::Int;
use crate::context::{Buf, Core, OUT_OF_MEMORY};
use crate::error::Result;

const SMALL_BITS: u32 = 62;
/// A head's bits for the length. Two are below them, and the place takes the rest.
const LEN_BITS: u32 = 26;

/// One integer of a column.
#[derive(Clone, Copy)]
pub(crate) enum Entry<'a> {
    Small(i64),
    /// Whether it is negative, and its limbs.
    Large(bool, &'a [u64]),
}

impl Entry<'_> {
    #[inline]
    pub fn to_int(self, core: &Core) -> Result<Int<'_>> {
        match self {
            Self::Small(value) => Ok(Int::from_i128(value.into())),
            Self::Large(negative, limbs) => Int::from_limbs(core, negative, limbs),
        }
    }
}

#[inline]
pub(crate) fn entry<'a>(a: &'a Column, at: usize) -> Entry<'a> {
    match a.words[at] {
        head if head & 1 == 0 => Entry::Small(head as i64 >> 1),
        head => {
            let (place, len) = ((head >> (LEN_BITS + 2)) as usize, (head >> 2 & ((1 << LEN_BITS) - 1)) as usize);
            Entry::Large(head & 2 != 0, &a.words[place..][..len])
        }
    }
}

/// Whether every entry is small, so that the words are the heads alone.
#[inline]
pub(crate) fn is_small(a: &Column) -> bool {
    a.words.len() == a.len
}

pub(crate) fn negate(a: &mut Column) {
    a.words[..a.len].iter_mut().for_each(|head| *head = if *head & 1 == 0 { head.wrapping_neg() } else { *head ^ 2 });
}

/// The length in bits of the largest entry.
pub(crate) fn bits(a: &Column) -> usize {
    if is_small(a) {
        return (64 - a.words.iter().fold(0, |any, &head| any | (head as i64 >> 1).unsigned_abs()).leading_zeros())
            as usize;
    }
    let bits = |at| if let Entry::Large(_, limbs) = entry(a, at) { crate::arith::nat::bit_length(limbs) } else { 0 };
    (0..a.len).map(bits).max().unwrap_or(0)
}

/// Fills a column, which starts as zeros, from the first entry to the last.
pub(crate) struct Packer<'c> {
    core: &'c Core,
    column: Column<'c>,
    next: usize,
}

impl Packer<'_> {
    #[inline]
    pub fn small(&mut self, value: i64) {
        self.column.words[self.next] = (value << 1) as u64;
        self.next += 1;
    }

    /// The limbs may end in zeros.
    #[inline]
    pub fn limbs(&mut self, negative: bool, limbs: &[u64]) -> Result<()> {
        match *crate::arith::nat::trimmed(limbs) {
            [] => self.small(0),
            [size] if size >> SMALL_BITS == 0 => self.small(if negative { -(size as i64) } else { size as i64 }),
            ref limbs => return self.large(negative, limbs),
        }
        Ok(())
    }

    fn large(&mut self, negative: bool, limbs: &[u64]) -> Result<()> {
        let (words, len) = (&mut self.column.words, limbs.len() as u64);
        let place = words.len() as u64;
        if len >> LEN_BITS > 0 || place >> (62 - LEN_BITS) > 0 {
            return Err(OUT_OF_MEMORY);
        }
        words[self.next] = (place << LEN_BITS | len) << 2 | u64::from(negative) << 1 | 1;
        self.next += 1;
        if (place + len) >> 12 > place >> 12 {
            self.core.poll()?;
        }
        words.extend_from_slice(limbs)
    }

    #[inline]
    pub fn int(&mut self, value: &Int) -> Result<()> {
        self.limbs(value.is_negative(), value.limbs())
    }

    #[inline]
    pub fn wide(&mut self, value: i128) -> Result<()> {
        let size = value.unsigned_abs();
        if size >> SMALL_BITS > 0 {
            return self.limbs(value < 0, &[size as u64, (size >> 64) as u64]);
        }
        self.small(value as i64);
        Ok(())
    }

    #[inline]
    pub fn entry(&mut self, entry: Entry) -> Result<()> {
        match entry {
            Entry::Small(value) => self.small(value),
            Entry::Large(negative, limbs) => return self.large(negative, limbs),
        }
        Ok(())
    }
}

/// The column of `len` entries that `fill` hands to the packer.
#[inline]
pub(crate) fn packed<'c>(
    core: &'c Core,
    len: usize,
    fill: impl FnOnce(&mut Packer<'c>) -> Result<()>,
) -> Result<Column<'c>> {
    if len >= 1 << 12 {
        core.poll()?;
    }
    packed_in(core, Buf::with_capacity(core, len)?, len, fill)
}

/// As [`packed`], in an empty array that has room for the limbs too.
#[inline]
pub(crate) fn packed_in<'c>(
    core: &'c Core,
    mut words: Buf<'c, u64>,
    len: usize,
    fill: impl FnOnce(&mut Packer<'c>) -> Result<()>,
) -> Result<Column<'c>> {
    words.resize(len, 0)?;
    let mut packer = Packer { core, column: Column { words, len }, next: 0 };
    fill(&mut packer).map(|()| packer.column)
}

pub(crate) fn pack<'c>(core: &'c Core, values: &[Int]) -> Result<Column<'c>> {
    packed(core, values.len(), |out| values.iter().try_for_each(|value| out.int(value)))
}

pub(crate) fn without_zeros<'c>(core: &'c Core, mut a: Column<'c>) -> Result<Column<'c>> {
    if !is_small(&a) {
        let mut places = (0..a.len).filter(|&at| a.words[at] != 0);
        return packed(core, places.clone().count(), |out| places.try_for_each(|at| out.entry(entry(&a, at))));
    }
    let mut len = 0;
    for at in 0..a.len {
        a.words[len] = a.words[at];
        len += usize::from(a.words[at] != 0);
    }
    a.words.truncate(len);
    Ok(Column { len, ..a })
}

pub(crate) fn unpack<'c>(core: &'c Core, a: &Column) -> Result<Buf<'c, Int<'c>>> {
    let mut values = Buf::with_capacity(core, a.len)?;
    for at in 0..a.len {
        core.pace(at)?;
        values.push(entry(a, at).to_int(core)?)?;
    }
    Ok(values)
}
