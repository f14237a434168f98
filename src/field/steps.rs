//! Euclid's steps by the other methods of a kernel, which tests compare the tuned steps with.

use crate::context::{Buf, Core, OUT_OF_MEMORY};
use crate::error::Result;
use crate::ring::{Dense, Kernel, Span};

fn resize(kernel: &dyn Kernel, a: &mut Dense, len: usize) -> Result<()> {
    a.words.resize(len.checked_mul(kernel.shape().bits).ok_or(OUT_OF_MEMORY)?.div_ceil(64), 0)?;
    a.len = len;
    Ok(())
}

/// a += c x^shift b.
fn add_term(kernel: &dyn Kernel, core: &Core, [a, b]: &mut [Dense; 2], c: Span, shift: usize) -> Result<()> {
    if b.is_zero() {
        return Ok(());
    }
    resize(kernel, a, a.len.max(b.len + shift))?;
    kernel.add_scaled(core, a.part_mut(shift..shift + b.len), b.all(), c)?;
    resize(kernel, a, kernel.significant(a.all()))
}

/// [`Kernel::euclid`], with an inversion for each step.
pub(crate) fn euclid<'c>(kernel: &dyn Kernel, core: &'c Core, pairs: &mut [[Dense<'c>; 2]], stop: usize) -> Result<()> {
    let scalar = || -> Result<Dense<'c>> {
        let mut c = Dense { words: Buf::new(core), len: 0 };
        resize(kernel, &mut c, 1).map(|()| c)
    };
    let (mut inverse, mut q) = (scalar()?, scalar()?);
    while pairs[0][1].len > stop {
        kernel.clear(inverse.all_mut());
        kernel.sub(inverse.all_mut(), pairs[0][1].lead());
        kernel.invert(core, inverse.all_mut())?;
        while let Some(shift) = pairs[0][0].len.checked_sub(pairs[0][1].len) {
            core.poll()?;
            kernel.copy(q.all_mut(), pairs[0][0].lead());
            kernel.mul_each(core, q.all_mut(), inverse.all())?;
            pairs.iter_mut().try_for_each(|pair| add_term(kernel, core, pair, q.all(), shift))?;
        }
        pairs.iter_mut().for_each(|pair| pair.swap(0, 1));
    }
    Ok(())
}
