//! The figures that come with every inexact answer.

use super::tolerance::Tolerance;

/// How far an inexact answer can be trusted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evidence {
    pub(super) backward_error: f64,
    pub(super) condition: f64,
    pub(super) forward_bound: f64,
    pub(super) tolerance: f64,
    pub(super) distorts: bool,
    pub(super) contested: bool,
}

impl Evidence {
    /// For an answer that involves no arithmetic.
    pub(super) fn exact(tolerance: Tolerance) -> Self {
        Self {
            backward_error: 0.0,
            condition: 1.0,
            forward_bound: 0.0,
            tolerance: tolerance.size,
            distorts: false,
            contested: false,
        }
    }

    /// The greatest relative distance, in the 2-norm, between an operand and the product of the answer's doubles.
    /// It is computed, and never exceeds [`tolerance`](Self::tolerance).
    pub fn backward_error(&self) -> f64 {
        self.backward_error
    }

    /// How much the factors move, relatively, for a small change in the operands that keeps their structure
    /// (Zeng and Dayton 2004, definition 2). The change is measured as the tolerance is.
    pub fn condition(&self) -> f64 {
        self.condition
    }

    /// To first order, the relative distance to the factors of any operands of this structure within the
    /// tolerance (proposition 2). With a tolerance for each coefficient, it holds once the variables are scaled
    /// to level the coefficients.
    pub fn forward_bound(&self) -> f64 {
        self.forward_bound
    }

    /// The size of the tolerance that was used, or the backward error if that [`is_magnified`](Self::is_magnified).
    pub fn tolerance(&self) -> f64 {
        self.tolerance.max(self.backward_error)
    }

    /// Whether the answer's doubles miss the tolerance only once they are multiplied out or added up. High powers magnify the
    /// rounding of a root, or a change in a bracket, and the residues of close poles cancel.
    pub fn is_magnified(&self) -> bool {
        self.backward_error > self.tolerance
    }

    /// Whether an answer for [`Tolerance::norm`] moves some coefficient by more than 1000 times that share of
    /// itself. If the small coefficients matter, use [`Tolerance::digits`].
    pub fn distorts(&self) -> bool {
        self.distorts
    }

    /// Whether another structure lies about as near, so that the answer hangs on the tolerance. For instance, a finer one within four
    /// times the tolerance, two roots whose discs meet, or a common root that an operand's own structure lacks.
    pub fn is_contested(&self) -> bool {
        self.contested
    }
}
