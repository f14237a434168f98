//! Univariate algorithms.

pub(crate) mod decompose;
mod domain;
pub(crate) mod factor;
pub(crate) mod fraction;
pub(crate) mod rings;
pub(crate) mod root;
pub(crate) mod separate;
pub(crate) mod sequence;
pub(crate) mod squarefree;
#[cfg(test)]
mod tests;

pub(crate) use domain::{Domain, Factor, Factors};
