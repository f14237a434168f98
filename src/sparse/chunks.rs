//! Sums of products in a dense array that holds one chunk of the result at a time.
//!
//! A chunk is the monomials that agree in the first variables, and the last variables give the slot in the array. Terms
//! that agree in the first variables form a group, and a heap brings together the pairs of groups that make each chunk.
//! So the array stays in the cache, memory follows the terms, and the heap's cost is spread over many products.

use core::ops::Range;

use super::{Layout, Space, Sparse, heap, volume};
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::Sums;

/// The array grows until a pair of groups has this many products on average, and serves from the lesser number.
const AMPLE: u64 = 48;
const ENOUGH: u64 = 6;

/// How the monomials up to some degrees are cut into chunks.
#[derive(Clone, Copy)]
pub(super) struct Cut<'a> {
    degrees: &'a [u64],
    /// The number of variables that are fixed in a chunk.
    fixed: usize,
    pub slots: usize,
}

/// The terms of one polynomial, by groups.
pub(super) struct Groups<'c> {
    /// The chunk of each group, falling, and the end of its terms.
    ends: Buf<'c, (u64, u32)>,
    /// The slot of each term.
    pub slots: Buf<'c, u32>,
}

/// The last term of each group, if this many variables are fixed.
fn last_terms<'a>(a: &'a Sparse, fixed: usize) -> impl Iterator<Item = usize> + 'a {
    let (word, shift) = a.layout.place(fixed.max(1) - 1);
    let differ = move |a: &[u64], b: &[u64]| a[word] >> shift != b[word] >> shift || a[..word].iter().ne(&b[..word]);
    let before = if fixed == 0 { 0 } else { a.len() - 1 };
    (0..before).filter(move |&term| differ(a.key(term), a.key(term + 1))).chain([a.len() - 1])
}

impl<'a> Cut<'a> {
    /// The cut for about `products` products of terms like those of these two, if it repays an array of up to `most`
    /// slots.
    pub fn new(degrees: &'a [u64], [a, b]: [&Sparse; 2], products: u64, most: u64) -> Option<Self> {
        let (all, most) = (volume(degrees), most.min(1 << 26));
        if all <= most.min(1024) {
            return Some(Self { degrees, fixed: 0, slots: all as usize });
        }
        let mut best = None;
        for fixed in (0..degrees.len()).rev().filter(|&fixed| degrees[fixed] > 0 && all < u64::MAX) {
            let slots = volume(&degrees[fixed..]);
            if slots > most {
                break;
            }
            let groups = last_terms(a, fixed).count() as u64 * last_terms(b, fixed).count() as u64;
            let each = a.len() as u64 * b.len() as u64 / groups;
            // Each chunk may look through a bit for each slot.
            let search = (all / slots).min(products / each).saturating_mul(slots / 64);
            if (each >= ENOUGH || slots == all) && search <= 2 * products {
                best = Some(Self { degrees, fixed, slots: slots as usize });
            }
            if each >= AMPLE {
                break;
            }
        }
        best
    }

    pub fn groups<'c>(self, core: &'c Core, a: &Sparse) -> Result<Groups<'c>> {
        let mut groups = Groups { ends: Buf::new(core), slots: Buf::filled(core, a.len(), 0)? };
        for variable in (self.fixed..self.degrees.len()).filter(|&variable| self.degrees[variable] > 0) {
            let (radix, pairs) =
                (self.degrees[variable] as u32 + 1, groups.slots.iter_mut().zip(a.exponents(variable)));
            pairs.for_each(|(slot, exponent)| *slot = *slot * radix + exponent as u32);
        }
        for term in last_terms(a, self.fixed) {
            let digits = self.degrees[..self.fixed].iter().enumerate();
            let chunk = digits.fold(0, |chunk, (variable, degree)| chunk * (degree + 1) + a.exponent(term, variable));
            groups.ends.push((chunk, term as u32 + 1))?;
        }
        Ok(groups)
    }

    /// The exponents at a slot of a chunk.
    pub fn unravel(self, chunk: u64, slot: u32, exponents: &mut [u64]) {
        let mut place = chunk * self.slots as u64 + u64::from(slot);
        for (exponent, &degree) in exponents.iter_mut().zip(self.degrees).rev() {
            (place, *exponent) = if degree == 0 { (place, 0) } else { (place / (degree + 1), place % (degree + 1)) };
        }
    }

    /// The key of each slot in chunk 0.
    pub fn keys<'c>(self, space: Space<'c, '_>, layout: Layout) -> Result<Buf<'c, u64>> {
        let (mut keys, mut len) = (Buf::filled(space.core, self.slots * layout.words, 0)?, layout.words);
        for variable in (self.fixed..self.degrees.len()).rev() {
            let (word, shift) = layout.place(variable);
            let (known, rest) = keys.split_at_mut(len);
            for (copy, exponent) in rest.chunks_exact_mut(len).zip(1..=self.degrees[variable]) {
                copy.iter_mut().zip(known.iter()).for_each(|(key, known)| *key = *known);
                copy[word..].iter_mut().step_by(layout.words).for_each(|key| *key |= exponent << shift);
            }
            len *= self.degrees[variable] as usize + 1;
        }
        Ok(keys)
    }
}

impl<'c> Groups<'c> {
    pub fn new(core: &'c Core) -> Self {
        Self { ends: Buf::new(core), slots: Buf::new(core) }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn chunk(&self, group: usize) -> Option<u64> {
        self.ends.get(group).map(|end| end.0)
    }

    pub fn terms(&self, group: usize) -> Range<usize> {
        group.checked_sub(1).map_or(0, |before| self.ends[before].1 as usize)..self.ends[group].1 as usize
    }

    /// Makes a group of the slots that have been added since the last.
    pub fn close(&mut self, chunk: u64) -> Result<()> {
        self.ends.push((chunk, self.slots.len() as u32))
    }
}

/// The pairs of groups that are still to be multiplied, and the slots of the present chunk that may not be zero.
pub(super) struct Sweep<'c> {
    /// For each left group, its next pair: the chunk, and the two groups.
    waiting: Buf<'c, (u64, u32, u32)>,
    marks: Buf<'c, u64>,
    /// Only these words of the marks may have a bit.
    marked: Range<usize>,
    /// The products that this chunk has had. Past its size, whole ranges are marked.
    work: usize,
    core: &'c Core,
}

impl<'c> Sweep<'c> {
    pub fn new(core: &'c Core, cut: Cut, sums: &mut dyn Sums<'c>) -> Result<Self> {
        sums.grow(cut.slots)?;
        let marks = Buf::filled(core, cut.slots.div_ceil(64), 0)?;
        Ok(Self { waiting: Buf::new(core), marked: marks.len()..0, marks, work: 0, core })
    }

    /// Has a left group wait for this right one and those after it.
    pub fn enter(&mut self, [left, right]: [&Groups; 2], row: usize, column: usize) -> Result<()> {
        let Some((own, other)) = left.chunk(row).zip(right.chunk(column)) else { return Ok(()) };
        heap::push(&mut self.waiting, (own + other, row as u32, column as u32), |pair| pair.0)
    }

    /// The highest chunk that a pair waits for.
    pub fn next_chunk(&self) -> Option<u64> {
        self.waiting.first().map(|pair| pair.0)
    }

    /// Adds the products of all the pairs that make this chunk.
    pub fn gather(&mut self, chunk: u64, factors: [&Groups; 2], sums: &mut dyn Sums<'c>) -> Result<()> {
        self.visit(chunk, factors, |row, bases, column, slots| sums.add_rows(row, bases, column, slots))
    }

    /// A bound on the terms of the product. No pair waits, before or after.
    pub fn count(&mut self, factors: [&Groups; 2]) -> Result<usize> {
        (0..factors[0].len()).try_for_each(|row| self.enter(factors, row, 0))?;
        let mut count = 0usize;
        while let Some(chunk) = self.next_chunk() {
            self.visit(chunk, factors, |_, _, _, _| Ok(()))?;
            let marked = core::mem::replace(&mut self.marked, self.marks.len()..0);
            let marks = marked.map(|word| core::mem::take(&mut self.marks[word]).count_ones() as usize);
            count = count.saturating_add(marks.sum());
        }
        Ok(count)
    }

    /// Marks the products that make this chunk, and hands over their rows as [`Sums::add_rows`] takes them.
    fn visit(
        &mut self,
        chunk: u64,
        factors @ [left, right]: [&Groups; 2],
        mut add_rows: impl FnMut(usize, &[u32], usize, &[u32]) -> Result<()>,
    ) -> Result<()> {
        self.work = 0;
        while self.next_chunk() == Some(chunk) {
            let (_, row, column) = heap::pop(&mut self.waiting, |pair| pair.0);
            let (rows, columns) = (left.terms(row as usize), right.terms(column as usize));
            let slots = &right.slots[columns.clone()];
            // A poll for every 2^16 products or so.
            for start in rows.clone().step_by((1usize << 16).div_ceil(slots.len())) {
                self.core.poll()?;
                let bases = &left.slots[start..rows.end.min(start + (1usize << 16).div_ceil(slots.len()))];
                add_rows(start, bases, columns.start, slots)?;
                self.mark(bases, slots);
            }
            self.enter(factors, row as usize, column as usize + 1)?;
        }
        Ok(())
    }

    /// Marks each sum of a base and a slot. Both lists fall.
    pub fn mark(&mut self, bases: &[u32], slots: &[u32]) {
        let (low, high) = ((bases[bases.len() - 1] + slots[slots.len() - 1]) as usize, (bases[0] + slots[0]) as usize);
        self.marked = self.marked.start.min(low / 64)..self.marked.end.max(high / 64 + 1);
        self.work += bases.len() * slots.len();
        if self.work < high - low {
            for place in bases.iter().flat_map(|base| slots.iter().map(move |slot| (base + slot) as usize)) {
                self.marks[place / 64] |= 1 << (place % 64);
            }
            return;
        }
        let (above, below) = (u64::MAX << (low % 64), u64::MAX >> (63 - high % 64));
        match &mut self.marks[low / 64..=high / 64] {
            [first, middle @ .., last] => {
                (*first, *last) = (*first | above, *last | below);
                middle.fill(u64::MAX);
            }
            only => only[0] |= above & below,
        }
    }

    /// Takes the highest mark.
    #[inline]
    pub fn pop(&mut self) -> Option<u32> {
        while self.marked.start < self.marked.end {
            let word = &mut self.marks[self.marked.end - 1];
            if let Some(bit) = word.checked_ilog2() {
                *word ^= 1 << bit;
                return Some(64 * (self.marked.end as u32 - 1) + bit);
            }
            self.marked.end -= 1;
        }
        self.marked = self.marks.len()..0;
        None
    }
}
