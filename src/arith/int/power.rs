//! Powers and exact roots.

use super::Int;
use crate::context::Core;
use crate::error::Result;

/// A short text can name a power of any size, so one that surely has more bits than this is refused.
const MOST_BITS: u64 = 1 << 28;

impl Int<'_> {
    /// 0^0 is 1.
    pub fn pow<'r>(&self, core: &'r Core, exponent: u64) -> Result<Int<'r>> {
        if (self.bits().saturating_sub(1) as u64).saturating_mul(exponent) > MOST_BITS && exponent > 1 {
            return Err(core.fail(fault!(Limit, "a power of an integer is past the limit of {} bits"), [MOST_BITS, 0]));
        }
        let Some(top) = exponent.checked_ilog2() else { return Ok(Int::ONE) };
        let mut power = self.copy(core)?;
        for bit in (0..top).rev() {
            power = power.mul(core, &power)?;
            if exponent >> bit & 1 == 1 {
                power = power.mul(core, self)?;
            }
        }
        Ok(power)
    }

    /// The integer whose k-th power this is, not negative for even k. `k` is not zero.
    pub fn root<'r>(&self, core: &'r Core, k: u64) -> Result<Option<Int<'r>>> {
        if self.is_negative() && k.is_multiple_of(2) {
            return Ok(None);
        }
        if self.bits() <= 1 || k == 1 {
            return self.copy(core).map(Some);
        }
        if k >= self.bits() as u64 {
            return Ok(None);
        }
        let root = self.copy(core)?.with_sign(false).floor_root(core, k as usize)?.with_sign(self.is_negative());
        Ok((root.pow(core, k)? == *self).then_some(root))
    }

    /// Newton's iteration from above, started from the root of the top half.
    fn floor_root<'r>(&self, core: &'r Core, k: usize) -> Result<Int<'r>> {
        let (bits, degree) = (self.bits().div_ceil(k), Int::from_u64(k as u64));
        // The iteration is fast only once the root is right to more bits than k has.
        if bits <= 2 * degree.bits() + 2 {
            let mut root = Int::ZERO;
            for bit in (0..bits).rev() {
                let larger = root.add(core, &Int::ONE.shifted_up(core, bit)?)?;
                if larger.pow(core, k as u64)? <= *self {
                    root = larger;
                }
            }
            return Ok(root);
        }
        let top = self.shifted_down(core, bits / 2 * k)?.floor_root(core, k)?;
        let mut root = top.add(core, &Int::ONE)?.shifted_up(core, bits / 2)?;
        // Each round lowers the root, which never falls below the true one.
        loop {
            let quotient = self.div(core, &root.pow(core, k as u64 - 1)?)?;
            if quotient >= root {
                return Ok(root);
            }
            root = root.mul(core, &Int::from_u64(k as u64 - 1))?.add(core, &quotient)?.div(core, &degree)?;
        }
    }
}
