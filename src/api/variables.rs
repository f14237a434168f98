//! The variables of a ring: their count, their names, and what texts have called them.
//!
//! A ring with no names reads any text, by position. So that two texts cannot be mixed up, a polynomial from a text
//! holds a hidden twin of its ring, which remembers the names that were spoken. Results inherit it.

use super::dispatch::OTHER_RING;
use super::{Poly, Ring};
use crate::Error;
use crate::context::Buf;
use crate::error::{Fault, Result as Inner};
use crate::notation::{Names, stands_for};
use crate::text::{limits, natural_order};

pub(super) const DISAGREE: Fault =
    fault!(Mismatch, "the operands come from texts that disagree about a variable; use a ring with named variables");

const OTHER_COUNT: Fault =
    fault!(Mismatch, "the operands have different numbers of variables; use one ring with named variables");

const UNKNOWN: Fault = fault!(Mismatch, "the ring has no variable with this name");

/// What a ring has beyond its coefficients and one variable with no name.
pub(super) struct Extra<'c> {
    /// That ring, or for a twin the ring that it stands for.
    pub parent: Ring<'c>,
    pub count: usize,
    pub names: Names<'c>,
    pub is_twin: bool,
}

impl<'c> Ring<'c> {
    pub(super) fn with_count(&self, count: usize, names: Names<'c>) -> Inner<Self> {
        match count {
            0 => Err(fault!(InvalidArgument, "a ring needs at least one variable")),
            1 if names.is_empty() => Ok(self.base().clone()),
            2.. if cfg!(not(feature = "alloc")) => {
                Err(fault!(Unsupported, "a build with no heap has only one variable"))
            }
            1..=limits::VARIABLES => Self::derived(Extra { parent: self.base().clone(), count, names, is_twin: false }),
            _ => Err(limits::many_variables(self.core())),
        }
    }

    /// The ring with these coefficients whose polynomials have 1 to 1024 variables, which have no names. With more
    /// than one they are sparse, and their terms fall in lexicographic order.
    ///
    /// Text with several variables finds such a ring by itself. Read in one, it must either name all the variables,
    /// which count in their natural order, or use the default names: x, y and z for up to three, and else x1, x2
    /// and so on. Operands whose texts disagree about a variable are refused: [`with_names`](Self::with_names) has no
    /// such doubt.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::zp(&context, 7)?.with_variables(3)?;
    /// assert_eq!(ring.parse("x^2 - z^2")?.gcd(&ring.parse("x*y + y*z")?)?, ring.parse("x + z")?);
    /// assert!(ring.parse("a*b*c")?.gcd(&ring.parse("x*y")?).is_err());
    /// # Ok::<(), polykern::Error>(())
    /// ```
    #[cfg(feature = "alloc")]
    pub fn with_variables(&self, count: usize) -> Result<Self, Error> {
        self.attempt(|| self.with_count(count, Names::new(self.core())))
    }

    /// The ring with these coefficients whose variables have these names, in this order. It reads and prints them, and
    /// refuses any other. More than one needs the feature `alloc`.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::integers(&context)?.with_names(&["t", "x", "rho"])?;
    /// let f = ring.parse("x + rho")?.sub(&ring.parse("rho + t")?)?.mul(&ring.variable("t")?)?;
    /// assert_eq!(f.to_string(), "-t^2 + t*x");
    /// assert_eq!(ring.parse("x + y").unwrap_err().offset(), Some(4));
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn with_names(&self, names: &[&str]) -> Result<Self, Error> {
        self.attempt(|| {
            Names::check(self.core(), &names[..names.len().min(limits::VARIABLES)], self.generator_name())?;
            self.with_count(names.len(), Names::of(self.core(), names.iter().copied().take(limits::VARIABLES))?)
        })
    }

    /// The number of variables.
    pub fn variables(&self) -> usize {
        self.extra().filter(|_| cfg!(feature = "alloc")).map_or(1, |extra| extra.count)
    }

    /// The names of the variables, in order. A ring that is not from [`with_names`](Self::with_names) has none.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.own_names().into_iter().flat_map(Names::iter)
    }

    /// One of the [`names`](Self::names), with the zero byte that C needs after it.
    #[cfg(feature = "ffi")]
    pub(crate) fn name_with_end(&self, index: usize) -> Option<&[u8]> {
        self.own_names()?.with_ends().nth(index)
    }

    /// The place of this name among the [`names`](Self::names), by which other methods know the variable.
    pub fn index_of(&self, name: &str) -> Result<usize, Error> {
        self.attempt(|| self.names().position(|own| natural_order(own, name).is_eq()).ok_or(UNKNOWN))
    }

    /// The variable with this name, as a polynomial.
    pub fn variable(&self, name: &str) -> Result<Poly<'c>, Error> {
        match self.index_of(name)? {
            #[cfg(feature = "alloc")]
            index if self.variables() > 1 => {
                self.attempt(|| self.on_several(|several| self.wrap(several.space.variable(index, 1)?)))
            }
            _ => on_univariate!(self, dense => self.wrap(crate::ring::Univariate::monomial(dense, 1)?)),
        }
    }

    /// The ring with these coefficients in one variable, which has no name.
    pub(super) fn base(&self) -> &Self {
        let plain = self.plain();
        plain.extra().map_or(plain, |extra| &extra.parent)
    }

    /// The ring that users see.
    pub(super) fn plain(&self) -> &Self {
        self.extra().filter(|extra| extra.is_twin).map_or(self, |extra| &extra.parent)
    }

    pub(super) fn own_names(&self) -> Option<&Names<'c>> {
        self.extra().filter(|extra| !extra.is_twin && !extra.names.is_empty()).map(|extra| &extra.names)
    }

    /// The ring's own names, or else those that a twin remembers.
    pub(super) fn known_names(&self) -> Option<&Names<'c>> {
        self.extra().map(|extra| &extra.names).filter(|names| !names.is_empty())
    }

    /// The twin for polynomials whose variables were called so. With no names it is the ring itself.
    pub(super) fn twin(&self, names: Names<'c>) -> Inner<Self> {
        let parent = self.plain().clone();
        if names.is_empty() {
            Ok(parent)
        } else {
            Self::derived(Extra { parent, count: self.variables(), names, is_twin: true })
        }
    }

    /// This ring with other coefficients.
    #[cfg(feature = "alloc")]
    pub(super) fn over(&self, base: Self) -> Inner<Self> {
        let Some(extra) = self.extra() else { return Ok(base) };
        Self::derived(Extra {
            parent: extra.parent.over(base)?,
            names: Names::of(self.core(), extra.names.iter())?,
            ..*extra
        })
    }

    /// For a copy of f in this ring: where each of its variables goes, and the ring or twin that the copy holds.
    pub(super) fn places_for(&self, f: &Poly) -> Inner<(Buf<'c, usize>, Self)> {
        let (core, names) = (self.core(), f.home().known_names());
        let mut places = Buf::collect(core, (0..f.home().variables()).map(Ok))?;
        let Some(names) = names.filter(|_| self.own_names().is_some()) else {
            if f.home().variables() != self.variables() {
                places.fill(0);
                return if f.degree() <= Some(0) { Ok((places, self.clone())) } else { Err(OTHER_COUNT) };
            }
            return Ok((places, self.twin(Names::of(core, names.into_iter().flat_map(Names::iter))?)?));
        };
        for ((variable, name), place) in names.iter().enumerate().zip(places.iter_mut()) {
            let found = self.names().position(|own| own == name);
            *place = found.or_else(|| (!f.has_variable(variable)).then_some(0)).ok_or(UNKNOWN)?;
        }
        Ok((places, self.clone()))
    }

    /// Whether it is plain at a glance that this ring is the [`meet`](Self::meet) of itself and the other.
    #[inline]
    pub(super) fn is_same(&self, other: &Self) -> bool {
        let are_twins = || match (self.extra(), other.extra()) {
            (Some(a), Some(b)) => a.is_twin && b.is_twin && a.parent.0.is(&b.parent.0) && a.names == b.names,
            _ => false,
        };
        self.0.is(&other.0) || (crate::context::LARGE && are_twins())
    }

    /// The fault of operands in two rings.
    fn differs_from(&self, other: &Self) -> Fault {
        let is_count = cfg!(feature = "alloc") && self.variables() != other.variables() && self.base() == other.base();
        if is_count { OTHER_COUNT } else { OTHER_RING }
    }

    /// The ring for a result of these operands. They must all be in this ring, and agree about each variable that
    /// occurs in them.
    pub(super) fn meet(&self, operands: &[&Poly<'c>]) -> Inner<Self> {
        let (mut found, mut all_agree) = (self.plain(), true);
        for f in operands {
            if f.home() != self {
                return Err(self.differs_from(f.home()));
            }
            match (found.known_names(), f.home().known_names()) {
                (None, _) => found = f.home(),
                (Some(first), Some(other)) => all_agree &= first == other,
                (Some(_), None) => {}
            }
        }
        if all_agree { Ok(found.clone()) } else { self.twin(self.spoken_by(operands)?) }
    }

    /// What the operands, which have as many variables as this ring, call those that occur in them, if they agree.
    pub(super) fn spoken_by(&self, operands: &[&Poly<'c>]) -> Inner<Names<'c>> {
        let mut names = Buf::filled(self.core(), self.variables(), "")?;
        for (variable, name) in operands.iter().flat_map(|f| f.spoken()) {
            if names[variable] != name && (!names[variable].is_empty() || names.contains(&name)) {
                return Err(DISAGREE);
            }
            names[variable] = name;
        }
        Names::of(self.core(), names.iter().copied())
    }
}

impl<'c> Poly<'c> {
    /// Each variable that occurs and has been given a name, with that name.
    pub(super) fn spoken(&self) -> impl Iterator<Item = (usize, &str)> {
        let names = self.home().known_names().into_iter().flat_map(Names::iter).enumerate();
        names.filter(|&(variable, name)| !name.is_empty() && self.has_variable(variable))
    }

    /// For two with the same terms in equal rings, whether they are one polynomial. The name that a variable is
    /// printed with stands for any that is not like x, y, z or x1, so that printed text reads back equal.
    pub(super) fn means_same(&self, other: &Self) -> bool {
        let (Some(own), Some(others)) = (self.home().known_names(), other.home().known_names()) else { return true };
        let (count, generator) = (self.home().variables(), self.home().generator_name().unwrap_or_default());
        let mut pairs = own.iter().zip(others.iter()).enumerate();
        pairs.all(|(variable, (a, b))| {
            a == b
                || a.is_empty()
                || b.is_empty()
                || [[a, b], [b, a]].into_iter().any(|pair| stands_for(pair, variable, count, generator))
                || !self.has_variable(variable)
        })
    }
}
