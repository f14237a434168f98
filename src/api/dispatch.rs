//! From a public ring to the algorithms: an operation is written once, inside one of these macros.

use crate::error::Fault;

pub(super) const OTHER_RING: Fault = fault!(Mismatch, "the operands belong to different rings or contexts");

const SEVERAL: Fault = fault!(Unsupported, "this operation needs one variable, and there are several");

/// Evaluates `$body` with `$dense` bound to the polynomials in one variable over a ring's coefficients. This is the one
/// `match` on the kinds of ring, and the body is compiled for each arm.
macro_rules! on_coefficients {
    ($ring:expr, $dense:ident => $body:expr) => {{
        let ring: &$crate::api::Ring = $ring;
        match ring.kind() {
            $crate::api::ring::Kind::Finite(kernel) => {
                let $dense = &$crate::dense::Field::new(ring.core(), &**kernel);
                $body
            }
            #[cfg(feature = "alloc")]
            $crate::api::ring::Kind::Integers | $crate::api::ring::Kind::Rationals => {
                let $dense = &$crate::rational::Rationals { core: ring.core() };
                $body
            }
            #[cfg(feature = "alloc")]
            $crate::api::ring::Kind::Algebraic(field) => {
                let $dense = &$crate::algebraic::Algebraic { core: ring.core(), field };
                $body
            }
        }
    }};
}

/// As `on_coefficients!`, for a ring that must have one variable. The body may use `?` on faults, and gives an internal
/// result, which becomes a public one.
macro_rules! on_univariate {
    ($ring:expr, $dense:ident => $body:expr) => {{
        let ring: &$crate::api::Ring = $ring;
        ring.attempt(|| {
            ring.require_one_variable()?;
            on_coefficients!(ring, $dense => $body)
        })
    }};
}

/// As `on_univariate!`, for an operation that serves several variables too.
macro_rules! on_ring {
    ($ring:expr, $polys:ident => $body:expr) => {{
        let ring: &$crate::api::Ring = $ring;
        ring.attempt(|| {
            #[cfg(feature = "alloc")]
            if ring.variables() > 1 {
                return ring.on_several(|$polys| $body);
            }
            on_coefficients!(ring, $polys => $body)
        })
    }};
}

impl<'c> super::Ring<'c> {
    pub(super) fn require_one_variable(&self) -> crate::error::Result<()> {
        if self.variables() == 1 { Ok(()) } else { Err(SEVERAL) }
    }

    /// Runs `work` on the sparse polynomials with these coefficients and this many variables.
    #[cfg(feature = "alloc")]
    pub(super) fn on_several<T>(&self, work: impl FnOnce(&crate::multivariate::Several<'c, '_>) -> T) -> T {
        use crate::sparse::{Columnar, Space};
        let (core, vars) = (self.core(), self.variables());
        on_coefficients!(self, dense => work(&crate::multivariate::Several::new(Space { core, ring: &dense.columns(), vars })))
    }
}
