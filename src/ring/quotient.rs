//! Firmware's division, for the kernels that have none of their own. It is linked only with them.

use super::{Dense, Kernel, Span, SpanMut};
use crate::context::{Buf, Core, LARGE};
use crate::error::Result;

/// The answer of a [`Kernel::quotient`] that has no method for these operands.
#[inline]
pub(crate) fn decline_quotient<K: Kernel + ?Sized>(kernel: &K, core: &Core, q: SpanMut, b: Span) -> Result<bool> {
    if LARGE { Ok(false) } else { by_terms(kernel, core, q, b).map(|()| true) }
}

/// From the top, each coefficient loses its products with those above it.
fn by_terms<K: Kernel + ?Sized>(kernel: &K, core: &Core, mut q: SpanMut, b: Span) -> Result<()> {
    let scalar = || Buf::zeroed(core, kernel.shape().bits.div_ceil(8)).map(|words| Dense { words, len: 1 });
    let (mut inverse, mut known, degree) = (scalar()?, scalar()?, b.len - 1);
    kernel.copy(inverse.all_mut(), b.skip(degree));
    kernel.invert(core, inverse.all_mut())?;
    for index in (0..q.len).rev() {
        core.poll()?;
        let above = q.view().skip(index + 1).part(0..degree);
        if above.len > 0 {
            kernel.clear(known.all_mut());
            kernel.add_product(core, known.all_mut(), above, b.part(degree - above.len..degree), above.len - 1)?;
            kernel.sub(q.part(index..index + 1), known.all());
        }
        kernel.mul_each(core, q.part(index..index + 1), inverse.all())?;
    }
    Ok(())
}
