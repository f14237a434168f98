//! The C ABI. `include/polykern.h` is generated from these files, and `cbindgen.toml` holds its general contract.
//!
//! Every entry goes through `boundary`, which checks the pointers, masks traps, catches unwinding and records the error.

#![allow(unsafe_code, non_camel_case_types)]

/// The value where the build has a heap, and otherwise a refusal.
macro_rules! with_heap {
    ($value:expr, $call:ident) => {{
        #[cfg(feature = "alloc")]
        return $value;
        #[cfg(not(feature = "alloc"))]
        Err($call.context.core.error(fault!(Unsupported, "this build has no heap, which Z and Q need")))
    }};
}

/// Says which value each kind of handle points to.
macro_rules! handles {
    ($($handle:ident: $value:ident,)*) => {$(
        impl Handle for $handle {
            type Value = $value<'static>;
        }
    )*};
}

mod boundary;
mod status;
mod traps;

mod bound;
mod context;

mod ring;
mod variables;

mod poly;
mod text;
mod values;

mod arithmetic;
#[cfg(feature = "alloc")]
mod circuit;
mod decompose;
mod eliminate;
mod euclid;
mod factoring;
mod fraction;
#[cfg(feature = "alloc")]
mod inexact;
#[cfg(feature = "alloc")]
mod integrate;
#[cfg(feature = "alloc")]
mod number_field;
mod rational;
#[cfg(feature = "alloc")]
mod real_roots;
mod recursive;
mod separate;
#[cfg(feature = "alloc")]
mod several;
mod squarefree;
mod threads;
mod wild;

mod field;

mod array;

#[cfg(all(feature = "c-runtime", not(feature = "std"), not(test)))]
mod runtime;

use crate::{Basis, Chain, Chains, Factors, Fraction, Order, PartialFractions, Polys, Separation};
use boundary::Handle;
use status::pk_status;

/// The source of all memory, and the home of all options.
pub struct pk_context(());
/// A ring of coefficients.
pub struct pk_ring(());
/// A polynomial, which keeps its ring alive.
pub struct pk_poly(());
/// A list of polynomials.
pub struct pk_polys(());
/// A unit times a product of powers.
pub struct pk_factors(());
/// The components of a decomposition.
pub struct pk_chain(());
/// A list of decompositions.
pub struct pk_chains(());
/// The period of a polynomial, and what follows from it.
pub struct pk_order(());
/// A quotient in canonical square-free form.
pub struct pk_fraction(());
/// Coprime square-free polynomials, with their exponents in some operands.
pub struct pk_basis(());
/// A polynomial plus partial fractions.
pub struct pk_partial_fractions(());
/// A list of separated factors.
pub struct pk_separation(());

handles! {
    pk_polys: Polys,
    pk_factors: Factors,
    pk_chain: Chain,
    pk_chains: Chains,
    pk_order: Order,
    pk_fraction: Fraction,
    pk_basis: Basis,
    pk_partial_fractions: PartialFractions,
    pk_separation: Separation,
}
