//! The public types. Each family of operations is one file of methods on [`Poly`].
//!
//! `family` is the seam between them and the rings: an operation is written once, inside `on_ring!`.

#[macro_use]
mod family;

mod arithmetic;
mod backend;
mod decompose;
mod euclid;
mod exchange;
mod expand;
mod factoring;
mod factors;
mod finite;
mod fraction;
mod natural;
mod poly;
mod print;
#[cfg(feature = "alloc")]
mod rational;
mod ring;
mod separate;
mod squarefree;
mod text;

pub use arithmetic::Polys;
pub use decompose::{Chain, Chains};
pub use factoring::Order;
pub use factors::Factors;
pub use fraction::{Basis, Fraction, PartialFractions};
pub use natural::Natural;
pub use poly::Poly;
pub use ring::Ring;
pub use separate::{Separated, Separation};
pub use squarefree::SquarefreeAlgorithm;
pub use text::{Text, TextError};
