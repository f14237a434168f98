//! A kernel for each kind of finite coefficient ring, and the flat storage that they share.

pub(crate) mod binary;
mod cutoffs;
pub(crate) mod extension;
mod kernel;
mod layout;
mod poly;
#[cfg(test)]
pub(crate) mod steps;
pub(crate) mod wide;
pub(crate) mod word;

pub(crate) use kernel::{Cutoffs, Kernel, Plan, Shape, Transform};
pub(crate) use poly::{Poly, Span, SpanMut};
