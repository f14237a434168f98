//! A kernel for each kind of finite coefficient ring.

pub(crate) mod binary;
pub(crate) mod cutoffs;
pub(crate) mod extension;
pub(crate) mod small;
#[cfg(test)]
pub(crate) mod steps;
pub(crate) mod wide;
pub(crate) mod word;
