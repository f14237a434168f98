//! Univariate algorithms.

pub(crate) mod rings;
