//! The structure of a polynomial: its repeated factors and its compositions.
//!
//! A [`Context`] supplies all memory, a [`Ring`] names the coefficients, and every operation is a method of [`Poly`].
//!
//! ```
//! use polykern::{Context, Poly, Ring};
//!
//! let mut buffer = [core::mem::MaybeUninit::uninit(); 8192];
//! let context = Context::with_buffer(&mut buffer);
//! let ring = Ring::zp(&context, 101)?;
//! let chain = Poly::from_integers(&ring, &[5, 0, 1, 0, 2, 0, 1])?.decompose()?;
//! assert_eq!(chain.components()[0].to_string(), "x^2 + 5");
//! assert_eq!(chain.components()[1].to_string(), "x^3 + x");
//! # Ok::<(), polykern::Error>(())
//! ```
//!
//! Values borrow their context. To keep a result past it, copy the coefficients out with
//! [`Poly::to_integers`], or move it to another context with [`Poly::copy_to`].
//!
//! With no features the crate needs no allocator. `alloc` adds a heap, and the rings Z and Q. The default
//! feature builds the command line, so a library should set `default-features = false`.

#![no_std]
#![cfg_attr(
    not(any(all(target_arch = "x86_64", not(target_os = "none")), target_feature = "neon")),
    allow(dead_code, unused_imports, reason = "nothing calls the vector kernels here")
)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// The layers, lowest first. Each imports only from those before it.
#[cfg(all(target_endian = "big", not(target_pointer_width = "64")))]
compile_error!("polykern does not support 32-bit big-endian targets");

#[macro_use]
mod error;

mod context;

mod arith;

mod text;

mod ring;

mod field;

mod array;

mod dense;

mod structure;

#[cfg(feature = "alloc")]
mod modular;

#[cfg(feature = "alloc")]
mod sparse;

#[cfg(feature = "alloc")]
mod rational;

#[cfg(feature = "alloc")]
mod multivariate;

#[cfg(feature = "alloc")]
mod algebraic;

#[cfg(feature = "alloc")]
mod approx;
#[cfg(feature = "alloc")]
mod circuit;

mod notation;

mod api;

#[cfg(feature = "ffi")]
mod ffi;

pub use api::*;
#[cfg(feature = "alloc")]
pub use approx::{Evidence, InexactAlgorithm, Tolerance};
pub use array::DivisorOptions;
#[cfg(feature = "alloc")]
pub use circuit::Design;
pub use context::{Backend, Context};
#[cfg(polykern_tuning)]
pub use dense::tuning::try_cutoffs;
pub use error::{Error, Status};
#[cfg(feature = "alloc")]
pub use multivariate::GcdAlgorithm;
pub use structure::squarefree::SquarefreeAlgorithm;
pub use text::Format;

/// Runs the manual's example.
#[cfg(all(doctest, feature = "alloc"))]
#[doc = include_str!("../docs/embedding.md")]
struct Manual;
