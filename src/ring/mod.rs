//! What the algorithms ask of a ring, and the flat storage that those questions are put in.

#[cfg(feature = "alloc")]
mod coefficients;
mod column;
#[cfg(feature = "alloc")]
pub(crate) mod integers;
mod kernel;
mod moves;
mod poly_ring;
mod quotient;
#[cfg(feature = "alloc")]
mod reduce;
mod univariate;

#[cfg(feature = "alloc")]
pub(crate) use coefficients::{Coefficients, Purpose, Side, Step, Sums};
#[cfg(feature = "alloc")]
pub(crate) use column::Column;
pub(crate) use column::{Dense, Span, SpanMut};
pub(crate) use kernel::{Cutoffs, Kernel, Plan, Shape, Transform};
pub(crate) use poly_ring::{Basic, Factor, Factored, Gcd, PolyRing};
pub(crate) use quotient::decline_quotient;
#[cfg(feature = "alloc")]
pub(crate) use reduce::{Attempt, Effort, Image, Judge, Outcome, Reduce, Solver, Verdict};
pub(crate) use univariate::Univariate;
