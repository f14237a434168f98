//! The real roots of a polynomial over Z or Q.

use core::fmt;
use core::ops::Deref;

use super::Poly;
use super::dispatch::OTHER_RING;
use crate::Error;
use crate::context::Buf;
use crate::error::Result as Inner;
use crate::rational::{RatioPoly, Rationals};

/// A real root, in a closed interval that holds no other.
#[derive(PartialEq, Eq)]
pub struct RealRoot<'c> {
    ends: [Poly<'c>; 2],
    multiplicity: u64,
    /// With a zero byte after it.
    decimal: Buf<'c, u8>,
}

impl<'c> RealRoot<'c> {
    /// The lower end of the interval, as a constant over Q. The ends are equal only if they are the root.
    pub fn low(&self) -> &Poly<'c> {
        &self.ends[0]
    }

    /// The upper end.
    pub fn high(&self) -> &Poly<'c> {
        &self.ends[1]
    }

    /// How often it is a root.
    pub fn multiplicity(&self) -> u64 {
        self.multiplicity
    }

    /// The root with just the places that were asked for, such as `-1.41`. It errs by less than one in the last.
    pub fn decimal(&self) -> &str {
        str::from_utf8(&self.decimal[..self.decimal.len() - 1]).unwrap_or_default()
    }

    #[cfg(feature = "ffi")]
    pub(crate) fn decimal_with_end(&self) -> &[u8] {
        &self.decimal
    }
}

impl fmt::Display for RealRoot<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.decimal())
    }
}

impl fmt::Debug for RealRoot<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{self} in {:?} with multiplicity {}", self.ends, self.multiplicity)
    }
}

/// Real roots, rising, in disjoint intervals. It is read as a slice.
#[derive(Debug, PartialEq, Eq)]
pub struct RealRoots<'c>(Buf<'c, RealRoot<'c>>);

impl<'c> Deref for RealRoots<'c> {
    type Target = [RealRoot<'c>];

    fn deref(&self) -> &[RealRoot<'c>] {
        &self.0
    }
}

impl<'a, 'c> IntoIterator for &'a RealRoots<'c> {
    type Item = &'a RealRoot<'c>;
    type IntoIter = core::slice::Iter<'a, RealRoot<'c>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'c> Poly<'c> {
    /// For operations that need one variable, and Z or Q.
    pub(super) fn rational(&self) -> Inner<&RatioPoly<'c>> {
        self.home().require_one_variable()?;
        self.inner().map_err(|_| fault!(Unsupported, "this operation needs whole or rational coefficients"))
    }

    fn range<'p>(&self, ends: [Option<&'p Self>; 2]) -> Inner<[Option<&'p RatioPoly<'c>>; 2]> {
        let is_here = |end: &Self| core::ptr::eq(end.home().core(), self.home().core());
        let [low, high] = ends.map(|end| end.map(|end| if is_here(end) { end.rational() } else { Err(OTHER_RING) }));
        Ok([low.transpose()?, high.transpose()?])
    }

    /// All the real roots of a polynomial over Z or Q, in proved intervals that are at most 10^-`places` wide.
    ///
    /// ```
    /// # let context = polykern::Context::new();
    /// let ring = polykern::Ring::integers(&context)?;
    /// let f = ring.parse("(x^2 - 2) (2x - 1)^3")?;
    /// let roots = f.real_roots(4)?;
    /// assert_eq!((roots[0].decimal(), roots[1].multiplicity()), ("-1.4142", 3));
    /// assert_eq!(roots[1].low().to_string(), "1/2");
    /// assert_eq!(f.count_real_roots(Some(&ring.parse("0")?), None)?, 2);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn real_roots(&self, places: usize) -> Result<RealRoots<'c>, Error> {
        self.real_roots_between(None, None, places)
    }

    /// As [`real_roots`](Self::real_roots), from `low` to `high`, both included. Each is a constant over Z or Q, or
    /// `None` for no bound.
    pub fn real_roots_between(
        &self,
        low: Option<&Self>,
        high: Option<&Self>,
        places: usize,
    ) -> Result<RealRoots<'c>, Error> {
        let core = self.home().core();
        self.home().attempt(|| {
            let found = Rationals { core }.real_roots(self.rational()?, self.range([low, high])?, places)?;
            let ring = self.home().with_fractions()?;
            let roots = found.try_map(|root| {
                Ok(RealRoot {
                    ends: ring.wrap_each(root.ends)?,
                    multiplicity: root.multiplicity,
                    decimal: root.decimal,
                })
            });
            roots.map(RealRoots)
        })
    }

    /// The number of distinct roots that [`real_roots_between`](Self::real_roots_between) gives. It refines none.
    pub fn count_real_roots(&self, low: Option<&Self>, high: Option<&Self>) -> Result<usize, Error> {
        let rationals = Rationals { core: self.home().core() };
        self.home().attempt(|| rationals.count_real_roots(self.rational()?, self.range([low, high])?))
    }
}
