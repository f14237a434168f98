//! Natural numbers of any size, for moduli and their factors.

use core::fmt;

use super::TextError;
use crate::Context;
use crate::context::{Buf, Core};
use crate::notation::put_natural;
use crate::text::parse_natural;

/// A natural number in a context's memory.
pub struct Natural<'c> {
    pub(super) core: &'c Core,
    pub(super) limbs: Buf<'c, u64>,
}

impl<'c> Natural<'c> {
    /// Reads decimal, hexadecimal after `0x`, or an expression in them.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// assert_eq!(polykern::Natural::parse(&context, "2^64 + 0xd")?.limbs(), [13, 1]);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn parse(context: &'c Context<'_>, text: &str) -> Result<Self, TextError> {
        let core = &context.core;
        Ok(Self { core, limbs: parse_natural(core, text).map_err(|fault| TextError::new(core, fault))? })
    }

    /// The limbs from the lowest. The last is not zero, and zero has none.
    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }
}

impl fmt::Display for Natural<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut done = Ok(());
        let mut put = |piece: &str| done = done.and_then(|()| out.write_str(piece));
        put_natural(self.core, &self.limbs, &mut put).map_err(|_| fmt::Error)?;
        done
    }
}

impl fmt::Debug for Natural<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
