//! What the public operations ask of each family of rings, beyond [`Domain`].

use super::poly::Repr;
use super::print::Printer;
use super::{Poly, Ring, SquarefreeAlgorithm};
use crate::context::Buf;
use crate::dense::Gcd;
use crate::error::{Fault, Result};
use crate::structure::{Domain, Factors};
use crate::text::{Number, limits};

pub(super) const OTHER_RING: Fault = fault!(Mismatch, "the operands belong to different rings or contexts");

#[cfg(feature = "alloc")]
pub(super) const SEVERAL: Fault = fault!(Unsupported, "this operation needs one variable, and there are several");

/// Evaluates `$body` with `$family` bound to the [`Family`] of a ring. The body is compiled for each family,
/// may use `?` on faults, and gives an internal result, which becomes a public one. Several variables are refused.
macro_rules! on_ring {
    ($ring:expr, $family:ident => $body:expr) => {
        on_ring!($ring, $family => $body, _ring => Err($crate::api::family::SEVERAL))
    };
    ($ring:expr, $family:ident => $body:expr, $several:ident => $otherwise:expr) => {{
        let ring: &$crate::api::Ring = $ring;
        ring.attempt(|| match ring.kind() {
            $crate::api::ring::Kind::Finite(kernel) => {
                let $family = &$crate::dense::Field::new(ring.core(), &**kernel);
                $body
            }
            #[cfg(feature = "alloc")]
            $crate::api::ring::Kind::Integers | $crate::api::ring::Kind::Rationals => {
                let $family = &$crate::rational::Rationals { core: ring.core() };
                $body
            }
            #[cfg(feature = "alloc")]
            $crate::api::ring::Kind::Several(..) => {
                let $several = ring;
                $otherwise
            }
        })
    }};
}

/// As `on_ring!`, for an operation that serves several variables too.
macro_rules! on_any_ring {
    ($ring:expr, $family:ident => $body:expr) => {
        on_ring!($ring, $family => $body, several => {
            let $family = &$crate::multivariate::Several::new(several.space());
            $body
        })
    };
}

/// Takes a coefficient's index, whether it is negative, and its limbs without zeros on top.
pub(super) type IntegerSink<'a> = &'a mut dyn FnMut(usize, bool, &[u64]) -> Result<()>;

pub(super) trait Family<'c>: Domain<'c> + Sized {
    fn wrap(poly: Self::Poly) -> Repr<'c>;

    fn unwrap<'p>(repr: &'p Repr<'c>) -> Option<&'p Self::Poly>;

    /// The public form of an outer component, which is in one variable.
    fn wrap_outer(&self, ring: &Ring<'c>, poly: Self::Poly) -> Result<Poly<'c>> {
        Ok(ring.wrap(self, poly))
    }

    /// Fails where the ring has no gcds.
    fn require_gcds(&self) -> Result<()>;

    /// Fails where functional decomposition cannot take f.
    fn check_decomposable(&self, _f: &Self::Poly) -> Result<()> {
        Ok(())
    }

    /// Refuses a result as large as `a` to this power, if that is past a limit.
    fn check_power(&self, a: &Self::Poly, exponent: u64) -> Result<()> {
        let degree = self.degree(a).saturating_mul(exponent);
        let bits = self.fixed_bits().unwrap_or(self.growth(a).saturating_mul(exponent));
        limits::check_size(self.core(), degree, degree.saturating_add(1), bits)
    }

    /// The bits of every coefficient, or none where they grow.
    fn fixed_bits(&self) -> Option<u64>;

    /// About the logarithm of what a coefficient of a power grows by with each factor `a`.
    fn growth(&self, a: &Self::Poly) -> u64;

    /// The constant with this sign and these limbs.
    fn constant(&self, negative: bool, limbs: &[u64]) -> Result<Self::Poly>;

    /// The constant that this integer stands for in an array of coefficients.
    fn entry(&self, negative: bool, limbs: &[u64]) -> Result<Self::Poly> {
        self.constant(negative, limbs)
    }

    fn literal(&self, number: Number) -> Result<Self::Poly>;

    /// The root of an extension's modulus.
    fn generator(&self) -> Result<Self::Poly>;

    /// The polynomial with `len` [entries](Self::entry), from the constant term up.
    fn of_integers(&self, len: usize, coefficient: &dyn Fn(usize) -> i128) -> Result<Self::Poly>;

    /// Hands over every coefficient from the constant term up, or fails on one that is no [entry](Self::entry).
    fn each_integer(&self, a: &Self::Poly, sink: IntegerSink) -> Result<()>;

    /// A polynomial with whole coefficients, and the least positive constant by which it is `a` times.
    fn fraction(&self, a: &Self::Poly) -> Result<[Self::Poly; 2]>;

    /// The sum of each polynomial times x to the power beside it, in time linear in their sizes.
    fn sum_shifted(&self, parts: &[(Self::Poly, usize)]) -> Result<Self::Poly>;

    fn negate(&self, a: &Self::Poly) -> Result<Self::Poly>;

    /// The quotient and the remainder.
    fn div_rem(&self, a: &Self::Poly, b: &Self::Poly) -> Result<(Self::Poly, Self::Poly)>;

    /// a / c, for a constant c.
    fn div_constant(&self, a: &Self::Poly, c: &Self::Poly) -> Result<Self::Poly>;

    fn power(&self, a: &Self::Poly, exponent: u64) -> Result<Self::Poly>;

    fn substitute(&self, g: &Self::Poly, h: &Self::Poly) -> Result<Self::Poly>;

    fn taylor_digits(&self, f: &Self::Poly, h: &Self::Poly) -> Result<Buf<'c, Self::Poly>>;

    /// The gcd as users get it, with any common content.
    fn whole_gcd(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly>;

    fn whole_gcd_with_cofactors(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Gcd<Self::Poly>>;

    fn whole_lcm(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Self::Poly> {
        let product = self.mul(a, &self.whole_gcd_with_cofactors(a, b)?.right)?;
        if self.is_zero(&product) { Ok(product) } else { Ok(self.normalize(&product)?.1) }
    }

    /// By the ring's fastest method.
    fn squarefree(&self, f: &Self::Poly) -> Result<Factors<'c, Self::Poly>>;

    fn squarefree_by(&self, f: &Self::Poly, algorithm: SquarefreeAlgorithm) -> Result<Factors<'c, Self::Poly>> {
        algorithm.run(self, f)
    }

    fn is_squarefree(&self, f: &Self::Poly) -> Result<bool>;

    fn root(&self, f: &Self::Poly, k: u64) -> Result<Option<Self::Poly>>;

    /// Prints the terms from the highest.
    fn print(&self, a: &Self::Poly, printer: &mut Printer) -> Result<()>;
}
