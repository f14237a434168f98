//! Univariate algorithms.

pub(crate) mod decompose;
mod domain;
pub(crate) mod fraction;
pub(crate) mod rings;
pub(crate) mod root;
pub(crate) mod separate;
pub(crate) mod squarefree;

pub(crate) use domain::{Domain, Factor, Factors};
