//! Irreducible factors, roots and order, over a finite field.

use super::{Factors, Natural, Poly};
use crate::Error;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result as Inner;
use crate::ring::Factor;
use crate::structure::factor;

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

    fn listing(&self, field: Field<'c, '_>, factors: Buf<'c, Factor<crate::ring::Dense<'c>>>) -> Inner<Factors<'c>> {
        Factors::new(self.home(), crate::ring::Factored { unit: field.one()?, factors })
    }

    /// The monic irreducible factors over a finite field: by multiplicity, then degree, then coefficients from the
    /// highest down.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let factors = polykern::Ring::zp(&context, 5)?.parse("x^3 + x")?.factor()?;
    /// assert_eq!(format!("{:?}", factors.iter().collect::<Vec<_>>()), "[(x, 1), (x + 2, 1), (x + 3, 1)]");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn factor(&self) -> Result<Factors<'c>, Error> {
        self.on_field(|field, f| Factors::new(self.home(), factor::factor(field, f)?))
    }

    /// For each degree, rising, the product of the distinct irreducible factors of that degree. The number beside
    /// each product is that degree, and the unit is 1.
    pub fn distinct_degrees(&self) -> Result<Factors<'c>, Error> {
        self.on_field(|field, f| {
            let parts = factor::distinct_degrees(field, f)?.into_iter();
            let parts = parts.map(|part| Ok(Factor { poly: part.poly, multiplicity: part.degree as u64 }));
            self.listing(field, Buf::collect(field.core, parts)?)
        })
    }

    /// The roots in a finite field, rising, as constants with their multiplicities. The unit is 1.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let roots = polykern::Ring::zp(&context, 7)?.parse("(x - 3)^2 (x + 1) (x^2 + 1)")?.roots()?;
    /// assert_eq!(format!("{:?}", roots.iter().collect::<Vec<_>>()), "[(3, 2), (6, 1)]");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn roots(&self) -> Result<Factors<'c>, Error> {
        self.on_field(|field, f| self.listing(field, factor::roots(field, f)?))
    }

    /// Whether this is irreducible over its finite field. Constants are not.
    pub fn is_irreducible(&self) -> Result<bool, Error> {
        self.on_field(factor::is_irreducible)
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
