//! Which terms of a schoolbook product reach the coefficients that are asked for.

use core::ops::Range;

use crate::context::Core;
use crate::error::Result;
use crate::ring::{Span, SpanMut};

/// The arguments of `Kernel::add_product`, cut to the coefficients that meet.
pub(crate) struct ProductWindow<'a> {
    pub out: SpanMut<'a>,
    /// No longer than `long`.
    pub short: Span<'a>,
    pub long: Span<'a>,
    pub from: usize,
}

impl<'a> ProductWindow<'a> {
    /// None if no term reaches `out`.
    #[inline]
    pub fn new(mut out: SpanMut<'a>, a: Span<'a>, b: Span<'a>, from: usize) -> Option<Self> {
        out.len = out.len.min((a.len + b.len).saturating_sub(from + 1));
        if out.len == 0 || a.len == 0 || b.len == 0 {
            return None;
        }
        let (skip_a, skip_b) = ((from + 1).saturating_sub(b.len), (from + 1).saturating_sub(a.len));
        let (a, b) = (a.part(skip_a..from + out.len), b.part(skip_b..from + out.len));
        let (short, long) = if a.len <= b.len { (a, b) } else { (b, a) };
        Some(Self { out, short, long, from: from - skip_a - skip_b })
    }
}

/// The indices into the first factor of the terms that reach the columns `column..column + lanes`.
#[inline(always)]
pub(crate) fn terms(column: usize, lanes: usize, first: usize, second: usize) -> Range<usize> {
    let end = first.min(column + lanes);
    (column + 1).saturating_sub(second).min(end)..end
}

/// Polls for cancellation once in about a million word products.
#[derive(Default)]
pub(crate) struct Pace(usize);

impl Pace {
    #[inline(always)]
    pub fn spend(&mut self, core: &Core, products: usize) -> Result<()> {
        self.0 = self.0.saturating_add(products);
        if self.0 >> 20 == 0 {
            return Ok(());
        }
        self.0 = 0;
        core.poll()
    }
}
