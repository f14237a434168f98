//! The one polynomial type, for every ring.

use super::Ring;
use super::dispatch::OTHER_RING;
use crate::Error;
use crate::context::{Buf, Counted};
use crate::error::Result as Inner;
use crate::notation::Printer;
use crate::ring::{Dense, PolyRing};

/// A polynomial over a [`Ring`]. It never changes, so clones share it, and the last one frees it.
///
/// Every operation that allocates returns a `Result`, and so do the operators, which chain:
///
/// ```
/// # let context = polykern::Context::new();
/// let ring = polykern::Ring::integers(&context)?.with_names(&["x", "y"])?;
/// let (x, y) = (&ring.variable("x")?, &ring.variable("y")?);
/// assert_eq!(((x + y) * &(x - y)? + &(y * y)?)?, x.pow(2)?);
/// # Ok::<(), polykern::Error>(())
/// ```
#[derive(Clone)]
#[repr(transparent)]
pub struct Poly<'c>(pub(crate) Counted<'c, PolyData<'c>>);

pub(crate) struct PolyData<'c> {
    pub(super) home: Ring<'c>,
    repr: Repr<'c>,
}

/// The polynomials of a [`PolyRing`], as a [`Poly`] holds them.
pub(super) trait Stored<'c>: Sized {
    fn store(self) -> Repr<'c>;

    fn stored<'p>(repr: &'p Repr<'c>) -> Option<&'p Self>;

    #[cfg(feature = "alloc")]
    fn stored_mut<'p>(repr: &'p mut Repr<'c>) -> Option<&'p mut Self>;
}

macro_rules! stored {
    ($($(#[$only:meta])? $variant:ident($inner:ty),)*) => {
        #[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(super) enum Repr<'c> {
            $($(#[$only])? $variant($inner),)*
        }

        $($(#[$only])? impl<'c> Stored<'c> for $inner {
            fn store(self) -> Repr<'c> {
                Repr::$variant(self)
            }

            #[allow(irrefutable_let_patterns, reason = "a build with no heap has one variant")]
            fn stored<'p>(repr: &'p Repr<'c>) -> Option<&'p Self> {
                if let Repr::$variant(poly) = repr { Some(poly) } else { None }
            }

            #[cfg(feature = "alloc")]
            fn stored_mut<'p>(repr: &'p mut Repr<'c>) -> Option<&'p mut Self> {
                if let Repr::$variant(poly) = repr { Some(poly) } else { None }
            }
        })*
    };
}

stored! {
    Finite(Dense<'c>),
    #[cfg(feature = "alloc")]
    Rational(crate::rational::RatioPoly<'c>),
    #[cfg(feature = "alloc")]
    Algebraic(crate::algebraic::AlgebraicPoly<'c>),
    #[cfg(feature = "alloc")]
    Sparse(crate::sparse::Sparse<'c>),
}

impl<'c> Ring<'c> {
    /// The public form of one of this ring's polynomials.
    #[cfg_attr(target_os = "none", inline(never))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub(super) fn wrap(&self, poly: impl Stored<'c>) -> Inner<Poly<'c>> {
        self.wrap_with(|| poly)
    }

    /// As [`wrap`](Self::wrap), for a polynomial that can be made in its place.
    #[inline(always)]
    pub(super) fn wrap_with<P: Stored<'c>>(&self, poly: impl FnOnce() -> P) -> Inner<Poly<'c>> {
        Counted::with(
            self.core(),
            #[inline(always)]
            || PolyData { home: self.clone(), repr: poly().store() },
        )
        .map(Poly)
    }

    pub(super) fn wrap_all(&self, polys: Buf<'c, impl Stored<'c>>) -> Inner<Buf<'c, Poly<'c>>> {
        polys.try_map(|poly| self.wrap(poly))
    }

    pub(super) fn wrap_each<const N: usize>(&self, polys: [impl Stored<'c>; N]) -> Inner<[Poly<'c>; N]> {
        let wrapped: heapless::Vec<_, N> = polys.into_iter().map(|poly| self.wrap(poly)).collect::<Inner<_>>()?;
        wrapped.into_array().map_err(|_| fault!(Internal, "an array changed its length"))
    }

    /// As [`wrap`](Self::wrap), for a result that may need fractions, which Z lacks.
    pub(super) fn admit<R: PolyRing<'c, Poly: Stored<'c>>>(&self, polys: &R, poly: R::Poly) -> Inner<Poly<'c>> {
        if polys.is_whole(&poly) || self.is_field() {
            return self.wrap(poly);
        }
        Err(fault!(InvalidArgument, "a coefficient would not be whole; use the ring Q"))
    }
}

impl<'c> Poly<'c> {
    /// The ring of the coefficients.
    pub fn ring(&self) -> &Ring<'c> {
        self.home().plain()
    }

    /// Its ring, or the twin of it that remembers what a text called the variables.
    #[inline]
    pub(super) fn home(&self) -> &Ring<'c> {
        &self.0.home
    }

    pub(super) fn repr(&self) -> &Repr<'c> {
        &self.0.repr
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        on_ring!(self.home(), polys => Ok(polys.is_zero(self.inner()?))).unwrap_or(false)
    }

    /// The degree, which is the total one in several variables, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        self.total_degree().map(|degree| degree.try_into().unwrap_or(usize::MAX))
    }

    pub(crate) fn total_degree(&self) -> Option<u64> {
        on_ring!(self.home(), polys => self.inner().map(|f| (!polys.is_zero(f)).then(|| polys.degree(f))))
            .ok()
            .flatten()
    }

    /// As `clone`. It never fails.
    pub fn try_clone(&self) -> Result<Self, Error> {
        Ok(self.clone())
    }

    /// The same polynomial in a ring that stores it alike, as Q does one over Z.
    pub(super) fn moved_to(&self, ring: &Ring<'c>) -> Result<Self, Error> {
        if self.home().0.is(&ring.0) {
            return Ok(self.clone());
        }
        on_ring!(ring, polys => ring.admit(polys, polys.copy(self.inner()?)?))
    }

    /// Hands the text to `out` in pieces: in these variables, or else in the ring's, or else in the default ones. Unlike
    /// `Display`, it reports why it fails, and links none of `core::fmt`.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let f = polykern::Ring::zp(&context, 7)?.parse("(x - 1)^2")?;
    /// let mut text = String::new();
    /// f.write_text(&["t"], &mut |piece| text.push_str(piece))?;
    /// assert_eq!(text, "t^2 + 5*t + 1");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn write_text(&self, variables: &[&str], out: &mut dyn FnMut(&str)) -> Result<(), Error> {
        let (ring, first) = (self.home(), variables.first().copied().or(self.home().names().next()));
        let mut printer = Printer::new(ring.core(), out, first, ring.generator_name().unwrap_or_default());
        ring.attempt(|| {
            #[cfg(feature = "alloc")]
            if ring.variables() > 1 {
                let names = Buf::collect(ring.core(), ring.names().map(Ok))?;
                let names = if variables.is_empty() { &names } else { variables };
                return on_coefficients!(ring, dense => crate::notation::print_sparse(dense, self.inner()?, names, &mut printer));
            }
            on_coefficients!(ring, dense => crate::notation::Notation::print(dense, self.inner()?, &mut printer))
        })?;
        printer.finish();
        Ok(())
    }

    pub(super) fn inner<P: Stored<'c>>(&self) -> Inner<&P> {
        P::stored(self.repr()).ok_or(OTHER_RING)
    }

    /// The value of a polynomial that has just been made, to write.
    #[cfg(feature = "alloc")]
    #[inline]
    pub(super) fn unshared<P: Stored<'c>>(&mut self) -> Option<&mut P> {
        P::stored_mut(&mut self.0.unshared()?.repr)
    }

    /// The ring of a result, and both operands.
    #[inline]
    pub(super) fn beside<'p, P: Stored<'c>>(&'p self, other: &'p Self) -> Inner<(Ring<'c>, [&'p P; 2])> {
        let ring =
            if self.home().is_same(other.home()) { self.home().clone() } else { self.home().meet(&[self, other])? };
        Ok((ring, [self.inner()?, other.inner()?]))
    }

    /// As [`inner`](Self::inner), for an operand in one variable of its own, over the coefficients of `ring`.
    pub(super) fn over<P: Stored<'c>>(&self, ring: &Ring<'c>) -> Inner<&P> {
        if self.home().base() == ring.base() && self.home().variables() == 1 { self.inner() } else { Err(OTHER_RING) }
    }

    pub(super) fn has_variable(&self, _variable: usize) -> bool {
        #[cfg(feature = "alloc")]
        if let Repr::Sparse(a) = self.repr() {
            return a.degree(_variable) > 0;
        }
        self.degree() > Some(0)
    }

    /// The count of coefficients up to the leading one, and 0 in several variables.
    pub(crate) fn length(&self) -> usize {
        self.degree().filter(|&degree| degree == 0 || self.home().variables() == 1).map_or(0, |degree| degree + 1)
    }
}

/// Fails if the context has no memory left for scratch, or is cancelled.
impl core::fmt::Display for Poly<'_> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        display(out, &|sink| self.write_text(&[], sink))
    }
}

/// Something that hands its text over in pieces.
pub(crate) type Writes<'a> = &'a dyn Fn(&mut dyn FnMut(&str)) -> Result<(), Error>;

pub(super) fn display(out: &mut core::fmt::Formatter<'_>, write: Writes) -> core::fmt::Result {
    let mut done = Ok(());
    write(&mut |piece| done = done.and_then(|()| out.write_str(piece))).map_err(|_| core::fmt::Error)?;
    done
}

impl core::fmt::Debug for Poly<'_> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        core::fmt::Display::fmt(self, out)
    }
}
