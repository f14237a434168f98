//! The public types. Each family of operations is one file of methods on [`Poly`].
//!
//! `family` is the seam between them and the rings: an operation is written once, inside `on_ring!`.

#[macro_use]
mod family;

#[cfg(feature = "alloc")]
mod approximate;
mod arithmetic;
mod backend;
mod bound;
#[cfg(feature = "alloc")]
mod circuit;
mod decompose;
mod euclid;
mod exchange;
mod expand;
mod factoring;
mod factors;
mod finite;
mod fraction;
#[cfg(feature = "alloc")]
mod inexact;
mod natural;
mod poly;
mod print;
#[cfg(feature = "alloc")]
mod program;
#[cfg(feature = "alloc")]
mod rational;
mod ring;
mod separate;
#[cfg(feature = "alloc")]
mod several;
mod squarefree;
#[cfg(all(test, not(feature = "alloc")))]
mod testing;
mod text;
#[cfg(feature = "std")]
mod threads;

#[cfg(feature = "alloc")]
pub use approximate::{InexactFactors, InexactFractions, InexactGcd, InexactRoots};
pub use arithmetic::Polys;
pub use bound::Operation;
#[cfg(feature = "alloc")]
pub use circuit::{Circuit, Results};
pub use decompose::{Chain, Chains, DecomposeAlgorithm};
pub use factoring::Order;
pub use factors::Factors;
pub use fraction::{Basis, Fraction, PartialFractions};
#[cfg(feature = "alloc")]
pub use inexact::Inexact;
pub use natural::Natural;
pub use poly::Poly;
#[cfg(feature = "alloc")]
pub use program::Program;
pub use ring::Ring;
pub use separate::{Separated, Separation};
#[cfg(feature = "alloc")]
pub use several::GcdAlgorithm;
pub use squarefree::SquarefreeAlgorithm;
pub use text::{Text, TextError};
