//! The arithmetic that a host needs beside the decompositions: values, remainders and recurrences.

use super::{Poly, Polys};
use crate::Error;
use crate::context::Buf;
use crate::dense::Bezout;
use crate::error::Fault;
use crate::ring::{Dense, PolyRing, Univariate};
use crate::structure::sequence::minimal_polynomial;
use crate::text::limits;

const NO_POINT: Fault = fault!(InvalidArgument, "a point must be a constant");

impl<'c> Poly<'c> {
    /// The coefficient of x^power, as a constant.
    ///
    /// Constants are the elements of the ring: [`add`](Self::add), [`mul`](Self::mul),
    /// [`div_constant`](Self::div_constant), [`pow`](Self::pow) and [`root`](Self::root) work on them.
    pub fn coefficient(&self, power: usize) -> Result<Self, Error> {
        on_univariate!(self.home(), polys => {
            self.home().wrap(polys.coefficient(self.inner()?, power.min(self.length()))?)
        })
    }

    /// The value at a constant.
    pub fn evaluate(&self, point: &Self) -> Result<Self, Error> {
        if point.degree() > Some(0) {
            return self.home().attempt(|| Err(NO_POINT));
        }
        self.compose(point)
    }

    /// The value at each of these constants. Over a finite ring that takes time softly linear in their number and the
    /// degree.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::rationals(&context)?;
    /// let values = ring.parse("x^2 + 1")?.values(&[&ring.parse("2")?, &ring.parse("1/2")?])?;
    /// assert_eq!(format!("{:?}", &*values), "[5, 5/4]");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn values(&self, points: &[&Self]) -> Result<Polys<'c>, Error> {
        on_univariate!(self.home(), polys => {
            let points = points.iter().map(|point| if point.degree() > Some(0) { Err(NO_POINT) } else { point.over(self.home()) });
            self.home().wrap_all(polys.values(self.inner()?, &Buf::collect(polys.core(), points)?)?).map(Polys)
        })
    }

    /// The values at `count` points of a finite ring. Point i is coefficient i of `points`, and its value is
    /// coefficient i of the result.
    ///
    /// ```
    /// # use polykern::Poly;
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::zp(&context, 7)?;
    /// let values = ring.parse("x^2 + 1")?.evaluate_each(&Poly::from_integers(&ring, &[2, 3, 0])?, 3)?;
    /// assert_eq!(values, Poly::from_integers(&ring, &[5, 3, 1])?);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn evaluate_each(&self, points: &Self, count: usize) -> Result<Self, Error> {
        self.on_field(|field, f| {
            let points: &Dense = points.over(self.home())?;
            limits::check_size(field.core, count as u64, count as u64, 1)?;
            let values = field.evaluate(f, field.vector(points.all(), count)?.all())?;
            self.ring().wrap(field.trimmed(values))
        })
    }

    /// The least common multiple, normalised as the [`gcd`](Self::gcd) is.
    pub fn lcm(&self, other: &Self) -> Result<Self, Error> {
        on_ring!(self.home(), polys => {
            let (ring, [a, b]) = self.beside(other)?;
            polys.require_gcds()?;
            ring.wrap(polys.lcm(a, b)?)
        })
    }

    /// This polynomial to a power, modulo another, over a finite ring. The exponent is limbs, lowest first.
    pub fn pow_mod(&self, exponent: &[u64], modulus: &Self) -> Result<Self, Error> {
        self.on_field(|field, base| {
            let (ring, [_, modulus]) = self.beside(modulus)?;
            ring.wrap(field.pow_mod(base, exponent, modulus)?)
        })
    }

    /// `[r, s, t]` with r = s `self` + t `other`, by Euclid's algorithm. Over Z they belong to Q.
    ///
    /// Without `below`, r is the gcd, which is monic or over Q primitive. With it, over a finite field, r is the
    /// first remainder whose degree is below it, and t is monic unless it is zero. That solves the key equation of a
    /// Reed-Solomon code.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::zp(&context, 7)?;
    /// let row = ring.parse("x^4")?.extended_gcd(&ring.parse("x^3 + x^2 + x + 1")?, Some(2))?;
    /// assert_eq!(format!("{row:?}"), "[6, 6, x + 6]");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn extended_gcd(&self, other: &Self, below: Option<usize>) -> Result<[Self; 3], Error> {
        let Some(below) = below else {
            return on_univariate!(self.home(), polys => {
                let (ring, [a, b]) = self.beside(other)?;
                let ring = ring.with_fractions()?;
                ring.wrap_each(polys.extended_gcd(a, b)?)
            });
        };
        self.on_field(|field, a| {
            let (ring, [_, b]) = self.beside(other)?;
            let Bezout { remainder, s, t } = field.or_lean(|field| {
                let [_, row] = field.euclid_until(a, b, below)?;
                field.divided_by(&row, if row.t.is_zero() { row.s.lead() } else { row.t.lead() })
            })?;
            ring.wrap_each([remainder, s, t])
        })
    }

    /// The minimal polynomial of the sequence of this polynomial's first `count` coefficients s, over a finite
    /// field: a monic m of least degree for which the sum of m_j s_(i + j) is 0 wherever those terms are given.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let fibonacci = polykern::Poly::from_integers(&polykern::Ring::zp(&context, 7)?, &[0, 1, 1, 2, 3, 5])?;
    /// assert_eq!(fibonacci.minimal_polynomial(6)?.to_string(), "x^2 + 6*x + 6");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn minimal_polynomial(&self, count: usize) -> Result<Self, Error> {
        self.on_field(|field, terms| {
            limits::check_size(field.core, count as u64, count as u64, 1)?;
            self.ring().wrap(minimal_polynomial(field, field.vector(terms.all(), count)?.all())?)
        })
    }
}
