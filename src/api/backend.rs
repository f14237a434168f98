//! The choice of instruction set.

use crate::arith::simd::Isa;
use crate::{Backend, Context, Error};

impl Context<'_> {
    /// Chooses the instruction set of the rings that are made from now on. One that the processor lacks is refused.
    pub fn set_backend(&self, backend: Backend) -> Result<(), Error> {
        let lacking = || self.core.error(fault!(Unsupported, "this processor or build lacks that backend"));
        Isa::select(backend).map(|_| self.core.backend.set(backend)).ok_or_else(lacking)
    }

    /// The instruction set that new rings use. It is never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        Isa::select(self.core.backend.get()).map_or(Backend::Portable, |isa| isa.backend())
    }
}
