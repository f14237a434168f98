//! What the modular method asks of a ring: to map a problem into finite fields, and to bring answers back.

use super::{Column, Kernel};
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;

/// How hard the next attempts should try.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    /// A field has at least 2 to this power of elements.
    pub bits: u32,
    /// With 2 to this power, bad luck is rare. It is no less than `bits`.
    pub ample: u32,
    /// The attempts that have failed. Each allows the next more work.
    pub failures: u32,
    pub seed: u64,
}

/// The field of one attempt, which may run on any thread.
pub(crate) struct Attempt<'w, 'k> {
    pub core: &'w Core,
    pub kernel: &'k dyn Kernel,
    pub effort: Effort,
}

/// The answer over one field.
pub(crate) struct Image<'w> {
    /// An unlucky prime or point has a lower rank than a lucky one.
    pub rank: i64,
    /// What the parts mean. All lucky images have the same tags, and parts of the same lengths.
    pub tags: Buf<'w, u64>,
    pub parts: Buf<'w, Column<'w>>,
}

pub(crate) enum Outcome<'w> {
    /// The prime divides a number that the method needs, which only finitely many can.
    Unfit,
    /// A random choice was bad.
    Unlucky,
    /// The image decides the question, with nothing to bring back.
    Settled,
    Solved(Image<'w>),
}

crate::context::movable!(Image<'_>: Image { rank, tags, parts });
crate::context::movable!(Outcome<'_>: Outcome::Unfit {}, Outcome::Unlucky {}, Outcome::Settled {}, Outcome::Solved { 0 });

/// Solves a problem for the images of its inputs.
pub(crate) type Solver<'a> = &'a (dyn for<'w> Fn(Attempt<'w, '_>, Buf<'w, Column<'w>>) -> Result<Outcome<'w>> + Sync);

/// What becomes of an image.
#[derive(PartialEq, Eq)]
pub(crate) enum Verdict {
    Discard,
    /// It joins those that are kept.
    Add,
    /// It takes their place.
    Replace,
}

pub(crate) type Judge<'a> = &'a mut dyn FnMut(&Outcome) -> Result<Verdict>;

/// The inputs of one problem, and the images of its answer that are kept.
pub(crate) trait Reduce<'c> {
    /// Solves the problem in one field or several, and does with each outcome as the judge says.
    fn attempt(&mut self, solver: Solver, effort: Effort, judge: Judge) -> Result<()>;

    /// The images that it takes to fix a number of this many bits.
    fn images_for(&self, bits: usize) -> usize;

    /// A multiple of the column that this monic part is the image of, if there seems to be one. Over Z, `lead` is a
    /// guess at a multiple of its leading coefficient.
    fn candidate(&mut self, part: usize, lead: &Int) -> Result<Option<Column<'c>>>;
}
