//! From an expression to a polynomial, and from a polynomial to text.

#[cfg(feature = "alloc")]
pub(crate) mod inexact;
