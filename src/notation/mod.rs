//! From an expression to a polynomial, and from a polynomial to text, once for all rings.
//!
//! A ring supplies only the [`Notation`] of its coefficients.

#[cfg(feature = "alloc")]
mod algebraic;
mod expand;
#[cfg(feature = "alloc")]
mod expand_sparse;
mod finite;
#[cfg(feature = "alloc")]
pub(crate) mod inexact;
mod names;
#[cfg(feature = "alloc")]
pub(crate) mod plot;
#[cfg(feature = "alloc")]
mod print_sparse;
mod printer;
#[cfg(feature = "alloc")]
mod rational;

use crate::error::Result;
use crate::ring::Univariate;
use crate::text::Number;

pub(crate) use expand::expand;
#[cfg(feature = "alloc")]
pub(crate) use expand_sparse::expand_sparse;
pub(crate) use names::{Names, Variables, stands_for};
#[cfg(feature = "alloc")]
pub(crate) use print_sparse::print_sparse;
pub(crate) use printer::{Printer, put_natural};

/// Takes a coefficient's index, whether it is negative, and its limbs without zeros on top.
pub(crate) type IntegerSink<'a> = &'a mut dyn FnMut(usize, bool, &[u64]) -> Result<()>;

/// How coefficients are written, as text and as integers.
pub(crate) trait Notation<'c>: Univariate<'c, Poly: PartialEq> {
    fn literal(&self, number: Number) -> Result<Self::Poly>;

    /// The root of an extension's modulus.
    fn generator(&self) -> Result<Self::Poly> {
        Err(fault!(InvalidArgument, "the ring has no generator"))
    }

    /// What `I` stands for.
    #[cfg(feature = "alloc")]
    fn imaginary(&self) -> Result<Self::Poly> {
        Err(crate::text::NO_IMAGINARY)
    }

    /// Prints the terms from the highest.
    fn print(&self, a: &Self::Poly, printer: &mut Printer) -> Result<()>;

    /// The constant with this sign and these limbs.
    fn constant(&self, negative: bool, limbs: &[u64]) -> Result<Self::Poly>;

    /// The constant that this integer stands for in an array of coefficients.
    fn entry(&self, negative: bool, limbs: &[u64]) -> Result<Self::Poly> {
        self.constant(negative, limbs)
    }

    /// The polynomial with `len` [entries](Self::entry), from the constant term up.
    fn of_integers(&self, len: usize, coefficient: &dyn Fn(usize) -> i128) -> Result<Self::Poly>;

    /// Hands over every coefficient from the constant term up, or fails on one that is no [entry](Self::entry).
    fn each_integer(&self, a: &Self::Poly, sink: IntegerSink) -> Result<()>;
}
