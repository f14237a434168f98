//! Coefficient rings. A constructor is the only code that names its kernel, so the linker drops unused rings.

use core::cmp::Ordering;
use core::fmt;

use super::Poly;
use super::variables::Extra;
use crate::arith::nat::trimmed;
use crate::context::{Buf, Core, Counted, Shared};
use crate::dense::Field;
use crate::error::{Fault, Result as Inner};
use crate::field;
use crate::ring::Kernel;
use crate::structure::rings;
use crate::{Context, Error};

/// A ring of coefficients, with its variables. Clones share it, and each polynomial keeps its ring alive.
///
/// Two rings are equal if they are in one context and were made alike.
#[derive(Clone)]
#[repr(transparent)]
pub struct Ring<'c>(pub(crate) Counted<'c, RingData<'c>>);

pub(crate) struct RingData<'c> {
    kind: Kind<'c>,
    /// The digits of an extension's monic modulus, or a number field's fingerprint, and its generator's name. Empty for other rings.
    modulus: Buf<'c, u64>,
    generator: Buf<'c, u8>,
    /// With it, the modulus and the generator are those of the base.
    extra: Option<Extra<'c>>,
}

pub(super) enum Kind<'c> {
    Finite(Shared<'c, dyn Kernel + 'c>),
    #[cfg(feature = "alloc")]
    Integers,
    #[cfg(feature = "alloc")]
    Rationals,
    #[cfg(feature = "alloc")]
    Algebraic(Shared<'c, crate::algebraic::NumberField<'c>>),
}

impl Kind<'_> {
    fn share(&self, core: &Core) -> Self {
        match self {
            Self::Finite(kernel) => Self::Finite(kernel.share(core)),
            #[cfg(feature = "alloc")]
            Self::Integers => Self::Integers,
            #[cfg(feature = "alloc")]
            Self::Rationals => Self::Rationals,
            #[cfg(feature = "alloc")]
            Self::Algebraic(field) => Self::Algebraic(field.share(core)),
        }
    }
}

const NOT_PRIME: Fault = fault!(NotAField, "an extension is built over the integers modulo a prime");
const TOO_SMALL: Fault = fault!(InvalidArgument, "the modulus must be at least 2");

impl<'c> Ring<'c> {
    fn new(core: &'c Core, kind: Inner<Kind<'c>>) -> Result<Self, Error> {
        kind.and_then(|kind| Self::of_kind(core, kind, None)).map_err(|fault| core.error(fault))
    }

    pub(super) fn of_kind(core: &'c Core, kind: Kind<'c>, extra: Option<Extra<'c>>) -> Inner<Self> {
        Counted::new(core, RingData { kind, modulus: Buf::new(core), generator: Buf::new(core), extra }).map(Self)
    }

    /// A ring with the coefficients of the parent.
    pub(super) fn derived(extra: Extra<'c>) -> Inner<Self> {
        let core = extra.parent.core();
        Self::of_kind(core, extra.parent.kind().share(core), Some(extra))
    }

    pub(super) fn extra(&self) -> Option<&Extra<'c>> {
        self.0.extra.as_ref()
    }

    fn only_if_field(self) -> Result<Self, Error> {
        let composite = fault!(NotAField, "the modulus is composite, and a prime is needed");
        if self.is_field() { Ok(self) } else { Err(self.core().error(composite)) }
    }

    /// The integers modulo a prime.
    ///
    /// ```
    /// use polykern::{Context, Ring, Status};
    ///
    /// let context = Context::new();
    /// assert_eq!(Ring::zp(&context, 65521)?.characteristic(), [65521]);
    /// assert_eq!(Ring::zp(&context, 561).unwrap_err().status(), Status::NotAField);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn zp(context: &'c Context<'_>, p: u64) -> Result<Self, Error> {
        Self::zn(context, p)?.only_if_field()
    }

    /// The integers modulo any n from 2. Where n is composite there are no gcds, but there is decomposition.
    pub fn zn(context: &'c Context<'_>, n: u64) -> Result<Self, Error> {
        let kernel = if n < 2 { Err(TOO_SMALL) } else { field::word::kernel(&context.core, n) };
        Self::new(&context.core, kernel.map(Kind::Finite))
    }

    /// As [`zp`](Self::zp), for a prime of up to 4096 bits, given by its limbs from the lowest.
    pub fn zp_limbs(context: &'c Context<'_>, p: &[u64]) -> Result<Self, Error> {
        Self::zn_limbs(context, p)?.only_if_field()
    }

    /// As [`zn`](Self::zn), for a modulus of up to 4096 bits, given by its limbs from the lowest.
    pub fn zn_limbs(context: &'c Context<'_>, n: &[u64]) -> Result<Self, Error> {
        match trimmed(n) {
            [] => Self::zn(context, 0),
            &[word] => Self::zn(context, word),
            limbs => Self::new(&context.core, field::wide::kernel(&context.core, limbs).map(Kind::Finite)),
        }
    }

    /// GF(2), with 64 coefficients to a word.
    pub fn gf2(context: &'c Context<'_>) -> Result<Self, Error> {
        Self::new(&context.core, field::binary::kernel(&context.core).map(Kind::Finite))
    }

    /// The field Z_p\[a\]/(`modulus`), for an irreducible polynomial of degree at least 2 over a prime field.
    /// In text, the class of its variable has the name `generator`.
    ///
    /// ```
    /// # use polykern::Ring;
    /// # let context = polykern::Context::new();
    /// let aes = Ring::extension(&Ring::gf2(&context)?.parse("a^8 + a^4 + a^3 + a + 1")?, "a")?;
    /// assert_eq!(aes.parse("(x + a^4)^2")?.to_string(), "x^2 + (a^4 + a^3 + a + 1)");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn extension(modulus: &Poly<'c>, generator: &str) -> Result<Self, Error> {
        modulus.home().attempt(|| {
            let base = modulus.home().prime_field()?;
            modulus.home().extended(&base.monic(modulus.inner()?)?, generator)
        })
    }

    /// The extension of this degree, at least 2, of a prime field. Its generator is `a`, and its modulus is the monic
    /// irreducible polynomial whose coefficients, read from the highest, come first. For GF(2^8) that is the one
    /// of AES, and for GF(2^128) that of GCM.
    pub fn gf(base: &Self, degree: usize) -> Result<Self, Error> {
        base.attempt(|| base.extended(&rings::standard_modulus(base.core(), base.prime_field()?.kernel, degree)?, "a"))
    }

    /// The integers. A context in a caller's buffer refuses them, since they grow past any bound.
    #[cfg(feature = "alloc")]
    pub fn integers(context: &'c Context<'_>) -> Result<Self, Error> {
        Self::new(&context.core, crate::rational::Rationals::new(&context.core).map(|_| Kind::Integers))
    }

    /// The rationals. A context in a caller's buffer refuses them.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let factors = polykern::Ring::rationals(&context)?.parse("x^2/2 + x + 0.5")?.squarefree()?;
    /// assert_eq!(format!("{} {:?}", factors.unit(), factors.get(0)), "1/2 Some((x + 1, 2))");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn rationals(context: &'c Context<'_>) -> Result<Self, Error> {
        Self::new(&context.core, crate::rational::Rationals::new(&context.core).map(|_| Kind::Rationals))
    }

    /// Q for Z, and otherwise this ring.
    pub(super) fn with_fractions(&self) -> Inner<Self> {
        #[cfg(feature = "alloc")]
        if let Kind::Integers = self.kind() {
            return self.over(Self::of_kind(self.core(), Kind::Rationals, None)?);
        }
        Ok(self.clone())
    }

    fn extended(&self, modulus: &crate::ring::Dense, generator: &str) -> Inner<Self> {
        let (core, base) = (self.core(), self.prime_field()?);
        if !crate::text::is_name(generator) {
            return Err(fault!(InvalidArgument, "the generator needs a name that starts with a letter, and is not I"));
        }
        if modulus.degree() < 2 {
            return Err(fault!(InvalidArgument, "the modulus of an extension must have degree at least 2"));
        }
        let kind = match self.kind() {
            Kind::Finite(kernel) => Kind::Finite(rings::extension(core, kernel.share(core), modulus.all())?),
            #[cfg(feature = "alloc")]
            _ => return Err(NOT_PRIME),
        };
        Self::with_generator(core, kind, base.digits(modulus.all())?, generator)
    }

    /// An extension, whose modulus these words identify.
    pub(super) fn with_generator(
        core: &'c Core,
        kind: Kind<'c>,
        modulus: Buf<'c, u64>,
        generator: &str,
    ) -> Inner<Self> {
        let generator = Buf::from_slice(core, generator.as_bytes())?;
        Counted::new(core, RingData { kind, modulus, generator, extra: None }).map(Self)
    }

    /// The limbs of the characteristic from the lowest, and none for zero.
    pub fn characteristic(&self) -> &[u64] {
        self.kernel().map_or(&[], |kernel| kernel.characteristic())
    }

    /// The degree over the prime ring: k for GF(p^k), that of its modulus for a number field, and otherwise 1.
    pub fn degree(&self) -> usize {
        #[cfg(feature = "alloc")]
        if let Kind::Algebraic(field) = self.kind() {
            return field.degree();
        }
        self.kernel().map_or(1, |kernel| kernel.shape().degree)
    }

    /// Whether every nonzero coefficient has an inverse.
    pub fn is_field(&self) -> bool {
        match self.kind() {
            Kind::Finite(kernel) => kernel.shape().is_field,
            #[cfg(feature = "alloc")]
            Kind::Integers => false,
            #[cfg(feature = "alloc")]
            Kind::Rationals | Kind::Algebraic(_) => true,
        }
    }

    /// The words that one coefficient takes in [`Poly::from_words`], or 0 where the ring is infinite.
    pub fn words_per_coefficient(&self) -> usize {
        self.kernel().map_or(0, |kernel| kernel.shape().digits)
    }

    pub(crate) fn core(&self) -> &'c Core {
        self.0.core()
    }

    pub(super) fn kind(&self) -> &Kind<'c> {
        &self.0.kind
    }

    fn kernel(&self) -> Option<&dyn Kernel> {
        match self.kind() {
            Kind::Finite(kernel) => Some(&**kernel),
            #[cfg(feature = "alloc")]
            _ => None,
        }
    }

    /// For operations that only finite rings have.
    pub(super) fn finite(&self) -> Inner<Field<'c, '_>> {
        self.require_one_variable()?;
        let kernel = self.kernel().ok_or(fault!(Unsupported, "this operation needs a finite ring"))?;
        Ok(Field::new(self.core(), kernel))
    }

    fn prime_field(&self) -> Inner<Field<'c, '_>> {
        let field = self.finite().ok().filter(|_| self.is_field() && self.degree() == 1);
        field.ok_or(NOT_PRIME)
    }

    pub(super) fn generator_name(&self) -> Option<&str> {
        str::from_utf8(&self.base().0.generator).ok().filter(|name| !name.is_empty())
    }

    /// The digits of an extension's modulus, or none.
    #[cfg(feature = "alloc")]
    pub(super) fn defining_digits(&self) -> &[u64] {
        &self.base().0.modulus
    }

    /// Whether coefficients mean the same in the two, whatever their contexts and storage.
    pub(super) fn is_like(&self, other: &Ring) -> bool {
        self.characteristic() == other.characteristic() && *self.base().0.modulus == *other.base().0.modulus
    }

    /// Makes the fault of `work` public.
    pub(super) fn attempt<T>(&self, work: impl FnOnce() -> Inner<T>) -> Result<T, Error> {
        work().map_err(|fault| self.core().error(fault))
    }
}

impl Ring<'_> {
    /// An order in which just equal rings tie.
    pub(super) fn compare(&self, other: &Self) -> Ordering {
        fn key<'a>(ring: &'a Ring) -> impl Ord + 'a {
            let made = (ring.kernel().map(|kernel| kernel.shape().bits), ring.is_field(), ring.variables());
            (ring.characteristic(), &ring.base().0.modulus[..], made, core::ptr::from_ref(ring.core()))
        }
        if self.plain().0.is(&other.plain().0) {
            return Ordering::Equal;
        }
        key(self).cmp(&key(other)).then_with(|| self.own_names().cmp(&other.own_names()))
    }
}

impl PartialEq for Ring<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.compare(other).is_eq()
    }
}

impl Eq for Ring<'_> {}

impl fmt::Debug for Ring<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut out = out.debug_struct("Ring");
        out.field("characteristic", &self.characteristic()).field("degree", &self.degree()).finish_non_exhaustive()
    }
}
