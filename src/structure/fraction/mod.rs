//! Rational functions through square-free decomposition (Yun 1976), written once for every ring.
//!
//! Canonical forms and coprime bases serve any number of variables. Hermite's reduction needs one, and so do
//! partial fractions unless the others are parameters.

mod apart;
mod basis;
mod form;
mod hermite;
pub(crate) mod lowest;
#[cfg(feature = "alloc")]
mod parameters;
#[cfg(test)]
pub(crate) mod tests;

use crate::error::Fault;

pub(crate) use apart::{Apart, apart, apart_by};
pub(crate) use basis::basis;
pub(crate) use form::{Form, cancel};
pub(crate) use hermite::{Hermite, hermite};
#[cfg(feature = "alloc")]
pub(crate) use parameters::apart_with_parameters;

const ZERO_DENOMINATOR: Fault = fault!(DivisionByZero, "the denominator is zero");
