//! The public types. Each group of operations is one file of methods on [`Poly`]. A method checks its operands, and
//! calls one algorithm through `dispatch`.

#[macro_use]
mod dispatch;

#[cfg(feature = "alloc")]
mod approximate;
mod arithmetic;
mod backend;
mod bound;
mod buffer;
#[cfg(feature = "alloc")]
mod circuit;
mod compare;
mod decompose;
mod eliminate;
mod euclid;
mod exchange;
#[cfg(feature = "alloc")]
mod express;
mod factoring;
mod factors;
mod fraction;
#[cfg(feature = "alloc")]
mod inexact;
#[cfg(feature = "alloc")]
mod inexact_lists;
#[cfg(feature = "alloc")]
mod integrate;
mod lists;
mod natural;
#[cfg(feature = "alloc")]
mod number_field;
mod operators;
mod parts;
mod poly;
#[cfg(feature = "alloc")]
mod program;
mod rational_chain;
mod rational_function;
#[cfg(feature = "alloc")]
mod real_roots;
mod recursive;
mod ring;
mod separate;
#[cfg(feature = "alloc")]
mod several;
#[cfg(feature = "alloc")]
mod short;
mod small;
mod squarefree;
#[cfg(feature = "alloc")]
mod terms;
#[cfg(all(test, not(feature = "alloc")))]
mod testing;
mod text;
#[cfg(feature = "std")]
mod threads;
mod variables;
mod wild;

#[cfg(feature = "alloc")]
pub use approximate::{InexactFactors, InexactFractions, InexactGcd, InexactRoots};
pub use arithmetic::Polys;
pub use bound::Operation;
pub use buffer::Buffer;
#[cfg(feature = "alloc")]
pub use circuit::{Circuit, Results};
pub use decompose::{Chain, Chains, DecomposeAlgorithm};
pub use factoring::Order;
pub use factors::Factors;
pub use fraction::{Basis, Fraction, PartialFractions};
#[cfg(feature = "alloc")]
pub use inexact::Inexact;
#[cfg(feature = "alloc")]
pub use inexact_lists::InexactItems;
#[cfg(feature = "alloc")]
pub use integrate::{Antiderivative, Logarithm};
pub use lists::Items;
pub use natural::Natural;
pub use parts::{Cofactors, Combination, Components, Content, Division, Integral, Power, Term};
pub use poly::Poly;
#[cfg(feature = "alloc")]
pub use program::Program;
pub use rational_chain::{RationalChain, RationalChains};
pub use rational_function::RationalFunction;
#[cfg(feature = "alloc")]
pub use real_roots::{RealRoot, RealRoots};
pub use ring::Ring;
pub use separate::{Separated, Separation};
pub use small::{Divisor, Element, SmallField};
pub use text::{Text, TextError};

/// The library's version.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
#[cfg(feature = "ffi")]
pub(crate) use poly::Writes;
