//! Products and powers by rows, which need no scratch.

use super::{Nat, add_multiple, trim};
use crate::context::{Buf, Core};
use crate::error::Result;

/// out = a b, where `out` has as many limbs as the two together.
#[inline]
pub(super) fn by_rows(out: &mut [u64], a: &[u64], b: &[u64]) {
    out[..a.len()].fill(0);
    for (index, &limb) in b.iter().enumerate() {
        out[index + a.len()] = add_multiple(&mut out[index..], a, limb);
    }
}

pub(crate) fn product<'c>(core: &'c Core, a: &[u64], b: &[u64]) -> Result<Nat<'c>> {
    core.poll()?;
    let mut out = Buf::filled(core, a.len() + b.len(), 0)?;
    by_rows(&mut out, a, b);
    trim(&mut out);
    Ok(out)
}

pub(crate) fn power<'c>(core: &'c Core, base: &[u64], exponent: usize) -> Result<Nat<'c>> {
    (0..exponent).try_fold(Buf::filled(core, 1, 1)?, |power, _| product(core, &power, base))
}
