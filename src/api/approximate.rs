//! The operations on [`Inexact`] polynomials, and their results, each of which carries its [`Evidence`].

use core::fmt;

use super::Inexact;
use crate::Error;
use crate::approx::{self, Evidence, Fit, FitItem, InexactAlgorithm, Operand, Tolerance};
use crate::context::Buf;
use crate::error::Result;
use crate::notation::{Names, inexact::Pieces, plot};

/// An approximate gcd and its cofactors.
#[derive(Debug)]
pub struct InexactGcd<'c>(pub(crate) Fit<'c, Inexact<'c>>);

/// A unit times powers of monic factors, by rising multiplicity.
#[derive(Debug)]
pub struct InexactFactors<'c>(pub(crate) Fit<'c, Inexact<'c>>);

/// The distinct complex roots, by rising real part and then imaginary part.
#[derive(Debug)]
pub struct InexactRoots<'c>(pub(crate) Fit<'c, Inexact<'c>>);

/// A polynomial plus residues over powers of x - pole.
#[derive(Debug)]
pub struct InexactFractions<'c>(pub(crate) Fit<'c, Inexact<'c>>);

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
        self.into_iter()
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
        self.into_iter()
    }

    /// For each root, in the same order: to first order, how far it moves among the polynomials of this structure within
    /// the tolerance.
    pub fn radii(&self) -> impl ExactSizeIterator<Item = f64> {
        self.0.items.iter().map(|item| item.radius)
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
        self.into_iter()
    }

    /// The backward error covers both operands. The condition is that of the poles.
    pub fn evidence(&self) -> Evidence {
        self.0.evidence
    }
}

impl fmt::Debug for Fit<'_, Inexact<'_>> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entry(&self.head).entries(self.items.iter()).entry(&self.evidence).finish()
    }
}

impl<'c> Inexact<'c> {
    /// The names that this and `other` agree on.
    fn shared_names<'a>(&'a self, other: &'a Self) -> Result<Option<&'a Names<'c>>> {
        let (own, others) = (self.spoken(), other.spoken());
        if !core::ptr::eq(self.core(), other.core()) {
            Err(fault!(Mismatch, "the operands belong to different contexts"))
        } else if self.variables() != other.variables() {
            Err(fault!(Mismatch, "the operands have different numbers of variables"))
        } else if own.zip(others).is_some_and(|(own, others)| own != others) {
            Err(fault!(
                Mismatch,
                "the operands come from texts that disagree about a variable; read both from one text"
            ))
        } else {
            Ok(own.or(others))
        }
    }

    /// Runs an operation on this and `other`, which may be this again.
    fn fit(
        &self,
        other: &Self,
        work: &dyn Fn(Operand<'_, 'c>, Operand<'_, 'c>) -> Result<Fit<'c>>,
    ) -> core::result::Result<Fit<'c, Self>, Error> {
        let core = self.core();
        let outcome = self.shared_names(other).and_then(|names| {
            let Fit { head, items, evidence } = work(self.operand(), other.operand())?;
            let named =
                |poly| Ok(Self(poly, Names::of(core, names.into_iter().flat_map(Names::iter))?, Buf::new(core)));
            let item =
                |FitItem { poly, power, number, radius }| Ok(FitItem { poly: named(poly)?, power, number, radius });
            Ok(Fit { items: Buf::collect(core, items.into_iter().map(item))?, head: named(head)?, evidence })
        });
        outcome.map_err(|fault| core.error(fault))
    }

    /// The common factor of the highest total degree that is found within the tolerance.
    pub fn gcd(&self, other: &Self, tolerance: Tolerance) -> core::result::Result<InexactGcd<'c>, Error> {
        self.fit(other, &|p, q| approx::gcd(p, q, tolerance)).map(InexactGcd)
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
        self.fit(self, &|f, _| approx::squarefree(f, tolerance, algorithm)).map(InexactFactors)
    }

    /// The factors that are irreducible over the complex numbers, of the polynomial with the most that is found within the
    /// tolerance. In one variable a real polynomial gives real linear and quadratic factors.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let f = polykern::Inexact::parse(&context, "x^2 - y^2 + 3.0001x + y + 2")?;
    /// assert_eq!(f.factor(polykern::Tolerance::norm(1e-4)?)?.iter().len(), 2);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn factor(&self, tolerance: Tolerance) -> core::result::Result<InexactFactors<'c>, Error> {
        self.fit(self, &|f, _| approx::factor(f, tolerance)).map(InexactFactors)
    }

    /// Hands `out`, in pieces, an SVG picture of the [`roots`](Self::roots) with their multiplicities and discs. With a
    /// denominator it shows the zeros and poles that [`cancel`](Self::cancel) leaves, and those that it takes away.
    pub fn plot(
        &self,
        denominator: Option<&Self>,
        tolerance: Tolerance,
        out: &mut dyn FnMut(&str),
    ) -> core::result::Result<(), Error> {
        let marks = self.shared_names(denominator.unwrap_or(self));
        let marks = marks.and_then(|_| approx::marks(self.operand(), denominator.map(Self::operand), tolerance));
        _ = plot::draw(&marks.map_err(|fault| self.core().error(fault))?, denominator.is_some(), &mut Pieces(out));
        Ok(())
    }

    /// The complex roots of a polynomial in one variable, with their multiplicities.
    pub fn roots(&self, tolerance: Tolerance) -> core::result::Result<InexactRoots<'c>, Error> {
        self.fit(self, &|f, _| approx::roots(f, tolerance)).map(InexactRoots)
    }

    /// This over `denominator`, without their approximate gcd, as powers of square-free factors.
    pub fn cancel(&self, denominator: &Self, tolerance: Tolerance) -> core::result::Result<InexactFactors<'c>, Error> {
        self.fit(denominator, &|n, d| approx::cancel(n, d, tolerance)).map(InexactFactors)
    }

    /// The partial fractions of this over `denominator`, in one variable, with a residue for each power of each pole.
    pub fn apart(&self, denominator: &Self, tolerance: Tolerance) -> core::result::Result<InexactFractions<'c>, Error> {
        self.fit(denominator, &|n, d| approx::apart(n, d, tolerance)).map(InexactFractions)
    }
}
