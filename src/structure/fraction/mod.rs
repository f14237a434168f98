//! Rational functions through square-free decomposition (Yun 1976), written once for every ring.
//!
//! Canonical forms and coprime bases serve any number of variables. Partial fractions and Hermite's reduction need one.

mod apart;
mod basis;
mod form;
mod hermite;
pub(crate) mod lowest;
#[cfg(test)]
pub(crate) mod tests;

use crate::error::Fault;

pub(crate) use apart::apart;
pub(crate) use basis::basis;
pub(crate) use form::{Form, cancel};
pub(crate) use hermite::{Hermite, hermite};

const ZERO_DENOMINATOR: Fault = fault!(DivisionByZero, "the denominator is zero");
