//! Algorithms on the structure of a polynomial, each written once for all the rings that it serves.

pub(crate) mod decompose;
pub(crate) mod eliminate;
#[cfg(feature = "alloc")]
pub(crate) mod express;
pub(crate) mod factor;
pub(crate) mod fraction;
pub(crate) mod recursive;
pub(crate) mod rings;
pub(crate) mod root;
pub(crate) mod separate;
pub(crate) mod sequence;
pub(crate) mod squarefree;
pub(crate) mod subfields;
#[cfg(test)]
mod tests;
pub(crate) mod zero_divisor;
