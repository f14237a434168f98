//! An order in which to multiply polynomials, the short ones first.

use core::ops::Range;

use crate::context::{Buf, Core};
use crate::error::Result;

/// The leaves are the first nodes, and the product of all is the last.
pub(crate) struct Tree<'c> {
    /// The children of each node that is no leaf.
    pub pairs: Buf<'c, [usize; 2]>,
    /// Runs of pairs that do not depend on each other.
    pub levels: Buf<'c, Range<usize>>,
}

impl<'c> Tree<'c> {
    pub fn new(core: &'c Core, degrees: impl Iterator<Item = usize>) -> Result<Self> {
        let mut open = Buf::collect(core, degrees.enumerate().map(|(node, degree)| Ok((degree, node))))?;
        let (leaves, mut pairs, mut levels) = (open.len(), Buf::new(core), Buf::new(core));
        while open.len() > 1 {
            open.sort_unstable();
            let (start, count) = (pairs.len(), open.partition_point(|&(degree, _)| degree <= 2 * open[1].0) / 2);
            for at in 0..count {
                let [(left, a), (right, b)] = [open[2 * at], open[2 * at + 1]];
                open[at] = (left + right, leaves + pairs.len());
                pairs.push([a, b])?;
            }
            open.copy_within(2 * count.., count);
            open.truncate(open.len() - count);
            levels.push(start..pairs.len())?;
        }
        Ok(Self { pairs, levels })
    }
}
