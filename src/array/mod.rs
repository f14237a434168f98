//! Polynomials over a small field in the caller's arrays: the steps of a decoder, with no handle and no copy.
//!
//! An array is passed as its bytes, and lengths here count bytes. Each method that the layers above call checks its
//! operands, and takes at most one block from the context, through [`Arrays::scratch`]. Its size is a fixed number of
//! rows, so the memory of every call is known before the program runs. All methods are quadratic.

mod divisor;
mod elements;
mod euclid;
mod factor;
mod poly;
mod roots;
mod sequence;
mod shifter;
mod split;

use crate::context::{Buf, Core};
use crate::error::{Fault, Result};
use crate::field::small::SmallKernel;

pub use divisor::DivisorOptions;
pub(crate) use divisor::Prepared;
pub(crate) use shifter::table_bytes;

/// The most rows of scratch for a call that finds no roots or factors.
pub(crate) const ROWS: usize = 8;
/// The most rows of scratch for a call that does.
pub(crate) const ROOT_ROWS: usize = 17;

const SHORT: Fault = fault!(BufferTooSmall, "the output array is too short");
const UNEQUAL: Fault = fault!(InvalidArgument, "arrays that must have one length differ");
const BY_ZERO: Fault = fault!(DivisionByZero, "a divisor is zero");
const NO_ELEMENT: Fault = fault!(InvalidArgument, "a number is not an element of the field");

/// A small field at work in a context.
#[derive(Clone, Copy)]
pub(crate) struct Arrays<'a> {
    pub core: &'a Core,
    pub kernel: &'a dyn SmallKernel,
    /// The bytes of an element.
    pub width: usize,
    is_binary: bool,
}

/// Zeroed rows of one length in one block.
struct Workspace<'c> {
    words: Buf<'c, u64>,
    row: usize,
}

impl Workspace<'_> {
    /// Parts of these numbers of rows, which add up to no more than were asked for.
    #[inline(always)]
    fn parts<const N: usize>(&mut self, rows: [usize; N]) -> [&mut [u8]; N] {
        let mut parts = core::array::from_fn(|_| Default::default());
        self.cut(&mut parts, &rows);
        parts
    }

    #[inline(never)]
    fn cut<'a>(&'a mut self, parts: &mut [&'a mut [u8]], rows: &[usize]) {
        let mut rest = bytemuck::must_cast_slice_mut(&mut self.words);
        for (part, rows) in parts.iter_mut().zip(rows) {
            (*part, rest) = rest.split_at_mut(rows * self.row);
        }
    }
}

impl<'a> Arrays<'a> {
    pub fn new(core: &'a Core, kernel: &'a dyn SmallKernel) -> Self {
        let facts = kernel.facts();
        Self { core, kernel, width: facts.width, is_binary: facts.characteristic == 2 }
    }

    /// `COUNT` rows that are one element longer than `longest`, which is no longer than an operand.
    #[inline(always)]
    fn scratch<const COUNT: usize>(&self, longest: usize) -> Result<Workspace<'a>> {
        const { assert!(COUNT <= ROWS) };
        self.rows(COUNT, longest)
    }

    /// As [`scratch`](Self::scratch), for roots and factors.
    #[inline(always)]
    fn root_scratch<const COUNT: usize>(&self, longest: usize) -> Result<Workspace<'a>> {
        const { assert!(COUNT <= ROOT_ROWS) };
        self.rows(COUNT, longest)
    }

    #[inline(always)]
    fn rows(&self, count: usize, longest: usize) -> Result<Workspace<'a>> {
        let row = longest + self.width;
        Ok(Workspace { words: Buf::zeroed(self.core, row.saturating_mul(count))?, row })
    }

    fn check(&self, a: &[u8]) -> Result<()> {
        if self.kernel.are_elements(a) { Ok(()) } else { Err(NO_ELEMENT) }
    }

    #[inline(never)]
    fn check_element(&self, a: u64) -> Result<()> {
        if a <= self.kernel.facts().largest { Ok(()) } else { Err(NO_ELEMENT) }
    }

    /// An operand as a polynomial: checked, and without its padding.
    #[inline(never)]
    pub fn operand<'b>(&self, a: &'b [u8]) -> Result<&'b [u8]> {
        self.check(a).map(|()| &a[..self.kernel.significant(a)])
    }

    #[inline(never)]
    fn trimmed<'b>(&self, a: &'b mut [u8]) -> &'b mut [u8] {
        let len = self.kernel.significant(a);
        &mut a[..len]
    }

    /// The element that starts at this byte.
    #[inline(never)]
    fn get(&self, a: &[u8], at: usize) -> u64 {
        let a = &a[at..];
        let element = match self.width {
            1 => a.first().map(|&byte| byte.into()),
            2 => a.first_chunk().map(|&bytes| u16::from_ne_bytes(bytes).into()),
            4 => a.first_chunk().map(|&bytes| u32::from_ne_bytes(bytes).into()),
            _ => a.first_chunk().map(|&bytes| u64::from_ne_bytes(bytes)),
        };
        element.expect("an element lies in its array")
    }

    #[inline(never)]
    fn set(&self, a: &mut [u8], at: usize, value: u64) {
        let a = &mut a[at..];
        let done = match self.width {
            1 => a.first_mut().map(|byte| *byte = value as u8),
            2 => a.first_chunk_mut().map(|bytes| *bytes = (value as u16).to_ne_bytes()),
            4 => a.first_chunk_mut().map(|bytes| *bytes = (value as u32).to_ne_bytes()),
            _ => a.first_chunk_mut().map(|bytes| *bytes = value.to_ne_bytes()),
        };
        done.expect("an element lies in its array");
    }

    #[inline(never)]
    fn set_one(&self, a: &mut [u8], at: usize) {
        self.set(a, at, 1);
    }

    /// The last element.
    #[inline(never)]
    fn top(&self, a: &[u8]) -> u64 {
        self.get(a, a.len() - self.width)
    }

    /// The bytes at which the elements of an array start.
    #[inline(always)]
    fn places(&self, len: usize) -> impl Iterator<Item = usize> + use<> {
        let (width, mut next) = (self.width, 0);
        core::iter::from_fn(move || {
            next += width;
            (next <= len).then_some(next - width)
        })
    }
}

/// Copies `a` to the start of `out`, and gives that part.
#[inline(never)]
fn copy<'a>(out: &'a mut [u8], a: &[u8]) -> &'a mut [u8] {
    out[..a.len()].copy_from_slice(a);
    &mut out[..a.len()]
}

/// Hands a result to the caller, padded with zeros, and gives its length.
#[inline(never)]
fn deliver(out: &mut [u8], result: &[u8]) -> Result<usize> {
    let (start, padding) = out.split_at_mut_checked(result.len()).ok_or(SHORT)?;
    copy(start, result);
    padding.fill(0);
    Ok(result.len())
}

/// As [`deliver`], where an output with no room is not wanted.
fn offer(out: &mut [u8], result: &[u8]) -> Result<usize> {
    if out.is_empty() { Ok(result.len()) } else { deliver(out, result) }
}
