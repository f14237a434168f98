//! Coefficients in flat words, and views of runs of them.

use core::ops::Range;

use crate::context::{Buf, Core};
use crate::error::Result;

/// A vector of coefficients. It does not know its ring, which alone says what the words mean. Equal vectors have
/// equal words.
///
/// A finite ring takes `Shape::bits` bits for each entry, and just as many words as that needs, with the spare bits zero.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Column<'c> {
    pub len: usize,
    pub words: Buf<'c, u64>,
}

crate::context::movable!(Column<'_>: Column { words, len });

/// A column over a finite ring, read from the constant term up. As a polynomial its last coefficient is not zero; as a
/// mere vector it may be. A scalar is a constant polynomial.
pub(crate) type Dense<'c> = Column<'c>;

/// The coefficients `start..start + len` of some words.
#[derive(Clone, Copy)]
pub(crate) struct Span<'a> {
    pub words: &'a [u64],
    pub start: usize,
    pub len: usize,
}

/// As [`Span`], to write. A kernel leaves the coefficients outside it alone.
pub(crate) struct SpanMut<'a> {
    pub words: &'a mut [u64],
    pub start: usize,
    pub len: usize,
}

/// The offset and length of the part of `range` that lies below `len`.
#[inline]
fn clamp(range: Range<usize>, len: usize) -> (usize, usize) {
    let end = range.end.min(len);
    let start = range.start.min(end);
    (start, end - start)
}

impl Column<'_> {
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn empty(core: &Core) -> Column<'_> {
        Column { words: Buf::new(core), len: 0 }
    }

    #[inline]
    pub fn copy<'r>(&self, core: &'r Core) -> Result<Column<'r>> {
        Ok(Column { words: Buf::from_slice(core, &self.words)?, len: self.len })
    }

    pub fn is_zero(&self) -> bool {
        self.len == 0
    }

    /// Zero counts as a constant.
    pub fn is_constant(&self) -> bool {
        self.len <= 1
    }

    /// 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.len.saturating_sub(1)
    }

    #[inline]
    pub fn all(&self) -> Span<'_> {
        Span { words: &self.words, start: 0, len: self.len }
    }

    /// The part of `range` that exists.
    #[inline]
    pub fn part(&self, range: Range<usize>) -> Span<'_> {
        self.all().part(range)
    }

    /// One coefficient, or none past the end.
    #[inline]
    pub fn at(&self, index: usize) -> Span<'_> {
        self.part(index..index + 1)
    }

    /// The leading coefficient, or none for zero.
    pub fn lead(&self) -> Span<'_> {
        Span { words: &self.words, start: self.degree(), len: self.len.min(1) }
    }

    #[inline]
    pub fn all_mut(&mut self) -> SpanMut<'_> {
        SpanMut { words: &mut self.words, start: 0, len: self.len }
    }

    /// The part of `range` that exists.
    #[inline]
    pub fn part_mut(&mut self, range: Range<usize>) -> SpanMut<'_> {
        let (start, len) = clamp(range, self.len);
        SpanMut { words: &mut self.words, start, len }
    }
}

impl<'a> Span<'a> {
    /// The part of `range` that exists, counted from the start of this span.
    #[inline]
    pub fn part(self, range: Range<usize>) -> Self {
        let (start, len) = clamp(range, self.len);
        Self { words: self.words, start: self.start + start, len }
    }

    /// All but the first `count` coefficients.
    #[inline]
    pub fn skip(self, count: usize) -> Self {
        let count = count.min(self.len);
        Self { words: self.words, start: self.start + count, len: self.len - count }
    }

    /// The coefficients, where each is `width` units of type `T`.
    #[inline]
    pub fn units<T: bytemuck::Pod>(self, width: usize) -> &'a [T] {
        &bytemuck::cast_slice(self.words)[self.start * width..(self.start + self.len) * width]
    }
}

impl<'a> SpanMut<'a> {
    #[inline]
    pub fn view(&self) -> Span<'_> {
        Span { words: self.words, start: self.start, len: self.len }
    }

    /// The part of `range` that exists, counted from the start of this span.
    #[inline]
    pub fn part(&mut self, range: Range<usize>) -> SpanMut<'_> {
        let (start, len) = clamp(range, self.len);
        SpanMut { words: self.words, start: self.start + start, len }
    }

    /// The coefficients, where each is `width` units of type `T`.
    #[inline]
    pub fn units<T: bytemuck::Pod>(self, width: usize) -> &'a mut [T] {
        &mut bytemuck::cast_slice_mut(self.words)[self.start * width..(self.start + self.len) * width]
    }
}
