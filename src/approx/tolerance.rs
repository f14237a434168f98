//! The two models of error.

use super::monomial::Monomial;
use super::poly::Poly;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tolerance {
    pub size: f64,
    /// Whether `size` bounds the relative error of each coefficient, rather than that of the 2-norm.
    pub each: bool,
}

/// An absent term is zero. It is held this much more tightly than its smaller neighbour, which leaves
/// least squares an error there of the square of this share.
const ABSENT: f64 = 1e-4;

impl Tolerance {
    pub(super) fn norm(size: f64) -> Self {
        Self { size, each: false }
    }

    /// What the error in a coefficient of `target`, which has this norm, is measured against.
    pub(super) fn scale(self, target: &Poly, norm: f64, monomial: Monomial) -> f64 {
        if !self.each {
            return norm;
        }
        match target.terms.binary_search_by_key(&monomial, |term| term.0) {
            Ok(index) => target.terms[index].1.abs(),
            Err(index) => {
                let neighbours = target.terms.iter().take(index + 1).skip(index.saturating_sub(1));
                ABSENT * neighbours.fold(norm, |least, term| least.min(term.1.abs()))
            }
        }
    }

    /// Whether moving a coefficient by this share of itself is far more than the tolerance suggests.
    pub(super) fn is_dwarfed_by(self, share: f64) -> bool {
        !self.each && share > 1e3 * self.size
    }
}
