//! Univariate algorithms.

pub(crate) mod decompose;
mod domain;
pub(crate) mod rings;
pub(crate) mod root;
pub(crate) mod squarefree;

pub(crate) use domain::{Domain, Factor, Factors};
