//! Polynomials over Z and Q: reduce, solve modulo primes, lift, certify.
//!
//! Arithmetic is on [`IntPoly`] and [`RatioPoly`]. [`Rationals`] is the ring, with the structural algorithms.

mod certify;
mod columns;
mod decompose;
mod divide;
pub(crate) mod factor;
mod gcd;
mod int_poly;
pub(crate) mod lattice;
mod modular;
mod poly_ring;
mod product;
mod ratio_poly;
pub(crate) mod real;
pub(crate) mod real_form;
pub(crate) mod resultant;
pub(crate) mod short;
mod squarefree;
pub(crate) mod subfields;
mod sums;
#[cfg(test)]
mod tests;
mod words;

use crate::arith::int::require_heap;
use crate::context::Core;
use crate::error::Result;

pub(crate) use columns::IntegerColumns;
pub(crate) use int_poly::IntPoly;
pub(crate) use modular::solved;
pub(crate) use ratio_poly::RatioPoly;

/// The ring Q\[x\] at work in a context. Its normal polynomials have coprime integer coefficients and a positive
/// leading one.
#[derive(Clone, Copy)]
pub(crate) struct Rationals<'c> {
    pub core: &'c Core,
}

impl<'c> Rationals<'c> {
    /// Fails in a caller's buffer.
    pub fn new(core: &'c Core) -> Result<Self> {
        require_heap(core).map(|()| Self { core })
    }
}
