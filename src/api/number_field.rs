//! Number fields, and the way between their polynomials and those over Q.

use super::dispatch::OTHER_RING;
use super::ring::Kind;
use super::{Poly, Ring};
use crate::Error;
use crate::algebraic::{Algebraic, NumberField};
use crate::context::Shared;
use crate::error::Result as Inner;

impl<'c> Ring<'c> {
    /// The field Q\[a\]/(`modulus`), for an irreducible polynomial of degree 2 to 512 over Z or Q. In text, the class of
    /// its variable has the name `generator`, which may be `I` only for Q(i). Gcds and factors are monic.
    ///
    /// ```
    /// # use polykern::Ring;
    /// # let context = polykern::Context::new();
    /// let field = Ring::number_field(&Ring::rationals(&context)?.parse("a^2 - 5")?, "a")?;
    /// let gcd = field.parse("x^2 - x - 1")?.gcd(&field.parse("x^2 - a*x + 1")?)?;
    /// assert_eq!(gcd.to_string(), "x + (-1/2*a - 1/2)");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn number_field(modulus: &Poly<'c>, generator: &str) -> Result<Self, Error> {
        let core = modulus.home().core();
        modulus.home().attempt(|| {
            let other = fault!(InvalidArgument, "the modulus of a number field has one variable, and lies over Z or Q");
            let field = NumberField::new(core, modulus.inner().map_err(|_| other)?)?;
            let is_imaginary = generator == "I" && field.is_gaussian();
            if !is_imaginary && !crate::text::is_variable(generator) {
                return Err(fault!(
                    InvalidArgument,
                    "the generator needs a name that starts with a letter, and is I only for the modulus I^2 + 1"
                ));
            }
            let words = field.fingerprint(core)?;
            Self::with_generator(core, Kind::Algebraic(Shared::new(core, field)?), words, generator)
        })
    }

    /// Q(i), whose generator is `I`.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let f = polykern::Ring::gaussian_rationals(&context)?.parse("x^2 + 2*I*x - 1")?;
    /// assert_eq!(format!("{:?}", f.squarefree()?.get(0)), "Some((x + I, 2))");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn gaussian_rationals(context: &'c crate::Context<'_>) -> Result<Self, Error> {
        Self::number_field(&Poly::from_integers(&Self::rationals(context)?, &[1, 0, 1])?, "I")
    }

    /// For operations that only number fields have.
    pub(super) fn algebraic(&self) -> Inner<Algebraic<'c, '_>> {
        match self.kind() {
            Kind::Algebraic(field) => Ok(Algebraic { core: self.core(), field }),
            _ => Err(fault!(Unsupported, "this operation needs a number field")),
        }
    }

    /// Q, with the variables of this ring.
    fn over_rationals(&self) -> Inner<Self> {
        self.over(Self::of_kind(self.core(), Kind::Rationals, None)?)
    }
}

impl<'c> Poly<'c> {
    /// Over a number field, the polynomial over Q that goes with this power of the generator, which is below the
    /// field's degree. [`copy_to`](Self::copy_to) takes it back.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let f = polykern::Ring::gaussian_rationals(&context)?.parse("(x + I*y/2)^2")?;
    /// assert_eq!(format!("{}, {}", f.coordinate(0)?, f.coordinate(1)?), "x^2 - 1/4*y^2, x*y");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn coordinate(&self, power: usize) -> Result<Self, Error> {
        let home = self.home();
        let (dense, ring) = home.attempt(|| Ok((home.algebraic()?, home.over_rationals()?)))?;
        let part = |f: &Self, ring: &Ring<'c>| {
            home.attempt(|| {
                if power >= home.degree() {
                    let high = fault!(InvalidArgument, "the power of the generator must be below {}");
                    return Err(home.core().fail(high, [home.degree() as u64, 0]));
                }
                ring.wrap(dense.coordinate(f.inner()?, power)?)
            })
        };
        if home.variables() == 1 {
            return part(self, &ring);
        }
        let len = self.term_count()?.saturating_mul(home.variables());
        let mut exponents = home.attempt(|| crate::context::Buf::filled(home.core(), len, 0))?;
        let coefficients = part(&self.to_terms(&mut exponents)?, ring.base())?;
        Self::from_terms(&ring, &exponents, &coefficients)
    }

    /// [`copy_to`](Self::copy_to), in one variable over a number field. Another kind of ring takes rational coefficients.
    pub(super) fn copy_algebraic_to<'d>(&self, ring: &Ring<'d>) -> Result<Poly<'d>, Error> {
        let home = self.home();
        if home.is_like(ring) {
            return ring.attempt(|| ring.wrap(self.inner::<crate::algebraic::AlgebraicPoly>()?.copy(ring.core())?));
        }
        let rational = || home.over_rationals()?.wrap(home.algebraic()?.rational(self.inner()?)?.ok_or(OTHER_RING)?);
        home.attempt(rational)?.copy_dense_to(ring)
    }
}
