//! Irreducible factors and roots, and order over a finite field.

use super::{Factors, Natural, Poly};
use crate::Error;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result as Inner;
use crate::ring::{Factor, Factored, PolyRing};
use crate::structure::factor::{self, Irreducibles, Roots};

/// The period of a polynomial, and what follows from it.
#[derive(Debug)]
pub struct Order<'c> {
    value: Option<Natural<'c>>,
    irreducible: bool,
    primitive: bool,
}

impl<'c> Order<'c> {
    /// The least e for which the polynomial divides x^e - 1. There is none if x divides it.
    pub fn value(&self) -> Option<&Natural<'c>> {
        self.value.as_ref()
    }

    /// Whether the polynomial is irreducible.
    pub fn is_irreducible(&self) -> bool {
        self.irreducible
    }

    /// Whether it is irreducible of degree n over GF(q), and has the order q^n - 1.
    pub fn is_primitive(&self) -> bool {
        self.primitive
    }
}

impl<'c> Poly<'c> {
    /// Runs `work` on this polynomial, which must be in one variable over a finite field.
    pub(super) fn on_field<T>(
        &self,
        work: impl FnOnce(Field<'c, '_>, &crate::ring::Dense<'c>) -> Inner<T>,
    ) -> Result<T, Error> {
        self.home().attempt(|| {
            let unsupported = fault!(Unsupported, "this operation needs one variable over a finite field");
            let field = self.home().finite().map_err(|_| unsupported)?;
            work(field, self.inner().map_err(|_| unsupported)?)
        })
    }

    /// The irreducible factors over the field of coefficients, which is Q for Z: by multiplicity, then degree, then
    /// coefficients from the highest down. Over Q each is primitive with a positive leading coefficient, and otherwise it is
    /// monic. The unit carries the rest.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let factors = polykern::Ring::zp(&context, 5)?.parse("x^3 + x")?.factor()?;
    /// assert_eq!(format!("{:?}", factors.iter().collect::<Vec<_>>()), "[(x, 1), (x + 2, 1), (x + 3, 1)]");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn factor(&self) -> Result<Factors<'c>, Error> {
        on_ring!(self.home(), polys => Factors::new(self.home(), polys.factor(self.inner()?)?))
    }

    /// For each degree, rising, the product of the distinct irreducible factors of that degree. The number beside
    /// each product is that degree, and the unit is 1.
    pub fn distinct_degrees(&self) -> Result<Factors<'c>, Error> {
        self.on_field(|field, f| {
            let parts = factor::distinct_degrees(field, f)?.into_iter();
            let parts = parts.map(|part| Ok(Factor { poly: part.poly, multiplicity: part.degree as u64 }));
            Factors::new(self.home(), Factored { unit: field.one()?, factors: Buf::collect(field.core, parts)? })
        })
    }

    /// The roots in the field of coefficients, as constants with their multiplicities. They rise, except in a number field.
    /// Over Z they belong to Q. The unit is 1.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let roots = polykern::Ring::zp(&context, 7)?.parse("(x - 3)^2 (x + 1) (x^2 + 1)")?.roots()?;
    /// assert_eq!(format!("{:?}", roots.iter().collect::<Vec<_>>()), "[(3, 2), (6, 1)]");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn roots(&self) -> Result<Factors<'c>, Error> {
        on_univariate!(self.home(), polys => {
            let factors = polys.roots(self.inner()?)?;
            Factors::new(&self.home().with_fractions()?, Factored { unit: PolyRing::one(polys)?, factors })
        })
    }

    /// Whether this is irreducible over the field of coefficients, which is Q for Z. Constants are not. It ends at the first
    /// sign of a factor.
    pub fn is_irreducible(&self) -> Result<bool, Error> {
        on_ring!(self.home(), polys => polys.is_irreducible(self.inner()?))
    }

    /// The order over GF(q): the period of the LFSR or CRC that this polynomial defines.
    ///
    /// It needs the prime factors of q^n - 1, and gives [`Status::Undecided`](crate::Status) if a bounded search
    /// misses some. `factors` may supply them as limbs, lowest first. They are checked, so a wrong one does no harm.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let order = polykern::Ring::gf2(&context)?.parse("x^16 + x^12 + x^5 + 1")?.order(&[])?;
    /// assert_eq!((order.value().unwrap().limbs(), order.is_primitive()), (&[32767][..], false));
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn order(&self, factors: &[&[u64]]) -> Result<Order<'c>, Error> {
        self.on_field(|field, f| {
            let factor::order::Period { order, irreducible, primitive } = factor::order::order(field, f, factors)?;
            Ok(Order { value: order.map(|limbs| Natural { core: field.core, limbs }), irreducible, primitive })
        })
    }
}
