//! The structure of a polynomial: its repeated factors and its compositions.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// The layers, lowest first. Each imports only from those before it.
#[macro_use]
mod error;

mod context;

mod arith;

mod text;

mod field;

mod dense;

mod structure;

#[cfg(feature = "alloc")]
mod rational;

mod api;

pub use context::{Backend, Context};
pub use error::{Error, Status};
