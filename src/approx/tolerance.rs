//! The two models of error.

use super::monomial::Monomial;
use super::poly::FloatPoly;
use crate::error::Error;

/// How far the true operands may lie from those given.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    pub(super) size: f64,
    /// Whether `size` bounds the relative error of each coefficient, rather than that of the 2-norm.
    pub(super) each: bool,
}

/// An absent term is zero. It is held this much more tightly than its smaller neighbour, which leaves
/// least squares an error there of the square of this share.
const ABSENT: f64 = 1e-4;

impl Tolerance {
    fn new(size: f64, each: bool) -> Result<Self, Error> {
        let refusal = Error::new(fault!(InvalidArgument, "a tolerance must be positive, and less than 1"), [0; 2]);
        if size > 0.0 && size < 1.0 { Ok(Self { size, each }) } else { Err(refusal) }
    }

    /// Each operand is within this relative distance in the 2-norm, as in Zeng and Dayton (2004).
    pub fn norm(size: f64) -> Result<Self, Error> {
        Self::new(size, false)
    }

    /// Each coefficient is right to this share of itself, and absent terms are zero. This suits coefficients
    /// of very different sizes, such as those of a transfer function.
    pub fn each(size: f64) -> Result<Self, Error> {
        Self::new(size, true)
    }

    /// Each coefficient has from 1 to 16 correct digits: [`each`](Self::each) with 5·10^-`digits`.
    pub fn digits(digits: u32) -> Result<Self, Error> {
        if !(1..=16).contains(&digits) {
            return Err(Error::new(fault!(InvalidArgument, "a double has from 1 to 16 correct digits"), [0; 2]));
        }
        Self::each(5.0 / 10u64.pow(digits) as f64)
    }

    /// As [`norm`](Self::norm), for a size that the search computed.
    pub(super) fn within(size: f64) -> Self {
        Self { size, each: false }
    }

    /// What the error in a coefficient of `target`, which has this norm, is measured against.
    pub(super) fn scale(self, target: &FloatPoly, norm: f64, monomial: Monomial) -> f64 {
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
