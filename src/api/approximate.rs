//! The operations on [`Inexact`] polynomials, and their results, each of which carries its [`Evidence`].

use core::fmt;

use super::inexact::parts;
use super::{Inexact, Tolerance};
use crate::Error;
use crate::approx::{self, Method, Monomial, Product, Wide};
use crate::context::Buf;
use crate::error::Result;

/// How far an inexact answer can be trusted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evidence(approx::Evidence);

impl Evidence {
    /// The greatest relative distance, in the 2-norm, between an operand and the product of the answer's doubles.
    /// It is computed, and never exceeds the tolerance.
    pub fn backward_error(&self) -> f64 {
        self.0.backward_error
    }

    /// How much the factors move, relatively, for a small change in the operands that keeps their structure
    /// (Zeng and Dayton 2004, definition 2). The change is measured as the tolerance is.
    pub fn condition(&self) -> f64 {
        self.0.condition
    }

    /// To first order, the relative distance to the factors of any operands of this structure within the
    /// tolerance (proposition 2). With a tolerance for each coefficient, it holds once the variables are scaled
    /// to level the coefficients.
    pub fn forward_bound(&self) -> f64 {
        self.0.forward_bound
    }

    /// The size of the tolerance that was used.
    pub fn tolerance(&self) -> f64 {
        self.0.tolerance
    }

    /// Whether an answer for [`Tolerance::norm`] moves some coefficient by more than 1000 times that share of
    /// itself. If the small coefficients matter, use [`Tolerance::digits`].
    pub fn distorts(&self) -> bool {
        self.0.distorts
    }
}

/// The method of [`Inexact::squarefree_with`]. Each ends by refining the whole product.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InexactAlgorithm {
    /// In one variable the residues of f'/f, which suit high multiplicities. In several, both of the others.
    #[default]
    Auto,
    /// ASFF I of Zeng and Dayton (2004): repeated gcds with the derivative.
    Asff1,
    /// ASFF II, the inexact form of Yun's algorithm.
    Asff2,
}

/// A polynomial of a result, its power, and the root or residue that goes with it.
pub(crate) struct Item<'c> {
    pub poly: Inexact<'c>,
    pub power: i64,
    pub number: [f64; 2],
}

/// What every result is made of.
pub(crate) struct Fit<'c> {
    pub head: Inexact<'c>,
    pub items: Buf<'c, Item<'c>>,
    pub evidence: Evidence,
}

/// An approximate gcd and its cofactors.
#[derive(Debug)]
pub struct InexactGcd<'c>(pub(crate) Fit<'c>);

/// A unit times powers of monic factors, by rising multiplicity.
#[derive(Debug)]
pub struct InexactFactors<'c>(pub(crate) Fit<'c>);

/// The distinct complex roots, by rising real part and then imaginary part.
#[derive(Debug)]
pub struct InexactRoots<'c>(pub(crate) Fit<'c>);

/// A polynomial plus residues over powers of x - pole.
#[derive(Debug)]
pub struct InexactFractions<'c>(pub(crate) Fit<'c>);

impl<'c> InexactGcd<'c> {
    /// Monic, unless its leading coefficient is itself noise.
    pub fn gcd(&self) -> &Inexact<'c> {
        &self.0.head
    }

    /// What the gcd is multiplied by to give each operand.
    pub fn cofactors(&self) -> [&Inexact<'c>; 2] {
        [&self.0.items[0].poly, &self.0.items[1].poly]
    }

    /// How far the answer can be trusted.
    pub fn evidence(&self) -> Evidence {
        self.0.evidence
    }
}

impl<'c> InexactFactors<'c> {
    /// The constant factor.
    pub fn unit(&self) -> &Inexact<'c> {
        &self.0.head
    }

    /// Each factor and its multiplicity, which is negative in a denominator.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Inexact<'c>, i64)> {
        self.0.items.iter().map(|item| (&item.poly, item.power))
    }

    /// The approximate square-free test: the product is not zero, and no factor repeats.
    pub fn is_squarefree(&self) -> bool {
        !self.0.head.0.is_zero() && self.iter().all(|(_, power)| power.abs() == 1)
    }

    /// How far the answer can be trusted.
    pub fn evidence(&self) -> Evidence {
        self.0.evidence
    }
}

impl InexactRoots<'_> {
    /// Each root and its multiplicity. Those of a real polynomial are real or exactly conjugate.
    pub fn roots(&self) -> impl ExactSizeIterator<Item = ([f64; 2], u64)> {
        self.0.items.iter().map(|item| (item.number, item.power.unsigned_abs()))
    }

    /// How far the answer can be trusted.
    pub fn evidence(&self) -> Evidence {
        self.0.evidence
    }
}

impl<'c> InexactFractions<'c> {
    /// The polynomial part.
    pub fn poly(&self) -> &Inexact<'c> {
        &self.0.head
    }

    /// The residue, the denominator x - pole, and its power, for each fraction.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = ([f64; 2], &Inexact<'c>, u64)> {
        self.0.items.iter().map(|item| (item.number, &item.poly, item.power.unsigned_abs()))
    }

    /// The backward error covers both operands. The condition is that of the poles.
    pub fn evidence(&self) -> Evidence {
        self.0.evidence
    }
}

impl fmt::Debug for Fit<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let items = self.items.iter().map(|item| (&item.poly, item.power, item.number));
        out.debug_list().entry(&self.head).entries(items).entry(&self.evidence).finish()
    }
}

impl<'c> Inexact<'c> {
    /// Runs an operation on this and `other`, which may be this again.
    fn fit(&self, other: &Self, work: impl FnOnce() -> Result<Fit<'c>>) -> core::result::Result<Fit<'c>, Error> {
        let outcome = if !core::ptr::eq(self.core(), other.core()) {
            Err(fault!(Mismatch, "the operands belong to different contexts"))
        } else if self.variables() != other.variables() {
            Err(fault!(Mismatch, "the operands have different numbers of variables"))
        } else {
            work()
        };
        outcome.map_err(|fault| self.core().error(fault))
    }

    fn product(&self, product: Product<'c>, number: fn(&approx::Poly) -> Wide) -> Result<Fit<'c>> {
        let mut unit = approx::Poly::term(self.0.space, Monomial::ONE, product.unit)?;
        unit.trim();
        let item = |(poly, power)| Ok(Item { number: parts(number(&poly)), poly: Self(poly), power });
        let items = Buf::collect(self.core(), product.factors.into_iter().map(item))?;
        Ok(Fit { head: Self(unit), items, evidence: Evidence(product.evidence) })
    }

    /// The common factor of the highest total degree that is found within the tolerance.
    pub fn gcd(&self, other: &Self, tolerance: Tolerance) -> core::result::Result<InexactGcd<'c>, Error> {
        let fit = self.fit(other, || {
            let ([u, v, w], evidence) = approx::gcd(&self.0, &other.0, tolerance.0)?;
            let items = [v, w].map(|poly| Ok(Item { poly: Self(poly), power: 1, number: [0.0; 2] }));
            Ok(Fit { head: Self(u), items: Buf::collect(self.core(), items)?, evidence: Evidence(evidence) })
        });
        fit.map(InexactGcd)
    }

    /// The square-free factors of the most degenerate polynomial that is found within the tolerance.
    pub fn squarefree(&self, tolerance: Tolerance) -> core::result::Result<InexactFactors<'c>, Error> {
        self.squarefree_with(tolerance, InexactAlgorithm::Auto)
    }

    /// As [`squarefree`](Self::squarefree), by a chosen method. One may find a structure that another misses.
    pub fn squarefree_with(
        &self,
        tolerance: Tolerance,
        algorithm: InexactAlgorithm,
    ) -> core::result::Result<InexactFactors<'c>, Error> {
        let method = match algorithm {
            InexactAlgorithm::Auto => Method::Auto,
            InexactAlgorithm::Asff1 => Method::First,
            InexactAlgorithm::Asff2 => Method::Second,
        };
        let work = || self.product(approx::squarefree(&self.0, tolerance.0, method)?, |_| Wide::ZERO);
        self.fit(self, work).map(InexactFactors)
    }

    /// The complex roots of a polynomial in one variable, with their multiplicities.
    pub fn roots(&self, tolerance: Tolerance) -> core::result::Result<InexactRoots<'c>, Error> {
        self.fit(self, || self.product(approx::roots(&self.0, tolerance.0)?, approx::root_of)).map(InexactRoots)
    }

    /// This over `denominator`, without their approximate gcd, as powers of square-free factors.
    pub fn cancel(&self, denominator: &Self, tolerance: Tolerance) -> core::result::Result<InexactFactors<'c>, Error> {
        let work = || self.product(approx::cancel(&self.0, &denominator.0, tolerance.0)?, |_| Wide::ZERO);
        self.fit(denominator, work).map(InexactFactors)
    }

    /// The partial fractions of this over `denominator`, in one variable, with a residue for each power of each pole.
    pub fn apart(&self, denominator: &Self, tolerance: Tolerance) -> core::result::Result<InexactFractions<'c>, Error> {
        let fit = self.fit(denominator, || {
            let (whole, terms, evidence) = approx::apart(&self.0, &denominator.0, tolerance.0)?;
            let items = terms.iter().map(|&approx::Part { residue, pole, power }| {
                let mut poly = approx::Poly::from_dense(self.0.space, &[-pole, Wide::ONE])?;
                poly.trim();
                Ok(Item { poly: Self(poly), power: power.into(), number: parts(residue) })
            });
            Ok(Fit { head: Self(whole), items: Buf::collect(self.core(), items)?, evidence: Evidence(evidence) })
        });
        fit.map(InexactFractions)
    }
}
