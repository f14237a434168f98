//! The one polynomial type, for every ring.

use super::Ring;
use super::dispatch::OTHER_RING;
use crate::Error;
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::notation::Printer;
use crate::ring::{Dense, PolyRing};

/// A polynomial over a [`Ring`]. It never changes, and frees itself when dropped.
///
/// Every operation that allocates returns a `Result`, so there are no operators and no `Clone`.
pub struct Poly<'c> {
    pub(super) ring: Ring<'c>,
    repr: Repr<'c>,
}

/// The polynomials of a [`PolyRing`], as a [`Poly`] holds them.
pub(super) trait Stored<'c>: Sized {
    fn store(self) -> Repr<'c>;

    fn stored<'p>(repr: &'p Repr<'c>) -> Option<&'p Self>;
}

macro_rules! stored {
    ($($(#[$only:meta])? $variant:ident($inner:ty),)*) => {
        #[derive(PartialEq, Eq)]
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
        })*
    };
}

stored! {
    Finite(Dense<'c>),
    #[cfg(feature = "alloc")]
    Rational(crate::rational::RatioPoly<'c>),
    #[cfg(feature = "alloc")]
    Sparse(crate::sparse::Sparse<'c>),
}

impl<'c> Ring<'c> {
    /// The public form of one of this ring's polynomials.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(super) fn wrap(&self, poly: impl Stored<'c>) -> Poly<'c> {
        Poly { ring: self.clone(), repr: poly.store() }
    }

    pub(super) fn wrap_all(&self, polys: Buf<'c, impl Stored<'c>>) -> Inner<Buf<'c, Poly<'c>>> {
        polys.convert(|poly| self.wrap(poly))
    }

    /// As [`wrap`](Self::wrap), for a result that may need fractions, which Z lacks.
    pub(super) fn admit<R: PolyRing<'c, Poly: Stored<'c>>>(&self, polys: &R, poly: R::Poly) -> Inner<Poly<'c>> {
        if polys.is_whole(&poly) || self.is_field() {
            return Ok(self.wrap(poly));
        }
        Err(fault!(InvalidArgument, "a coefficient would not be whole; use the ring Q"))
    }
}

impl<'c> Poly<'c> {
    /// The ring of the coefficients.
    pub fn ring(&self) -> &Ring<'c> {
        self.ring.plain()
    }

    /// The degree, which is the total one in several variables, or `None` for zero.
    pub fn degree(&self) -> Option<usize> {
        let degree = on_ring!(&self.ring, polys => {
            self.inner().map(|f| (!polys.is_zero(f)).then(|| usize::try_from(polys.degree(f)).unwrap_or(usize::MAX)))
        });
        degree.ok().flatten()
    }

    /// A copy in the same ring.
    pub fn try_clone(&self) -> Result<Self, Error> {
        on_ring!(&self.ring, polys => Ok(self.ring.wrap(polys.copy(self.inner()?)?)))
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
        let (ring, first) = (&self.ring, variables.first().copied().or(self.ring.names().next()));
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

    #[cfg(feature = "ffi")]
    pub(crate) fn core(&self) -> &'c crate::context::Core {
        self.ring.core()
    }

    pub(super) fn inner<P: Stored<'c>>(&self) -> Inner<&P> {
        P::stored(&self.repr).ok_or(OTHER_RING)
    }

    /// The ring of a result, and both operands.
    pub(super) fn beside<'p, P: Stored<'c>>(&'p self, other: &'p Self) -> Inner<(Ring<'c>, [&'p P; 2])> {
        Ok((self.ring.meet(&[self, other])?, [self.inner()?, other.inner()?]))
    }

    /// As [`inner`](Self::inner), for an operand in one variable of its own, over the coefficients of `ring`.
    pub(super) fn over<P: Stored<'c>>(&self, ring: &Ring<'c>) -> Inner<&P> {
        if self.ring.base() == ring.base() && self.ring.variables() == 1 { self.inner() } else { Err(OTHER_RING) }
    }

    pub(super) fn has_variable(&self, _variable: usize) -> bool {
        #[cfg(feature = "alloc")]
        if let Repr::Sparse(a) = &self.repr {
            return a.degree(_variable) > 0;
        }
        self.degree() > Some(0)
    }

    /// The count of coefficients up to the leading one, and 0 in several variables.
    pub(crate) fn length(&self) -> usize {
        if self.ring.variables() > 1 { 0 } else { self.degree().map_or(0, |degree| degree + 1) }
    }
}

/// In a ring with no names, two whose texts disagree about a variable differ, unless one is how the other prints.
impl PartialEq for Poly<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.ring == other.ring && self.repr == other.repr && self.means_same(other)
    }
}

impl Eq for Poly<'_> {}

/// Fails if the context has no memory left for scratch, or is cancelled.
impl core::fmt::Display for Poly<'_> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        let mut done = Ok(());
        self.write_text(&[], &mut |piece| done = done.and_then(|()| out.write_str(piece)))
            .map_err(|_| core::fmt::Error)?;
        done
    }
}

impl core::fmt::Debug for Poly<'_> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        core::fmt::Display::fmt(self, out)
    }
}
