//! Sparse polynomials in several variables, over any [`Coefficients`](crate::ring::Coefficients).
//!
//! Exponents are packed into keys, and coefficients lie in one vector beside them. Work on the keys yields lists
//! of places, and the coefficients then move in bulk, so one copy of each algorithm serves every ring. Time and
//! memory follow the terms.

mod chunks;
mod convert;
mod divide;
mod finite;
mod finite_sums;
mod ground;
mod heap;
mod layout;
mod linear;
mod multinomial;
mod product;
mod recurrence;
mod remainder;
mod reshape;
mod sums;
mod table;
pub(crate) mod vector;

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::Column;
use crate::text::limits;

pub(crate) use divide::Tried;
pub(crate) use finite::FiniteColumns;
pub(crate) use ground::{Columnar, Ground, HasDense};
pub(crate) use layout::Layout;
pub(crate) use product::multisets;
pub(crate) use sums::{Accumulator, Slots};
pub(crate) use table::Table;

/// One exponent for each variable.
pub(crate) type Exponents<'c> = Buf<'c, u64>;

/// Nonzero terms in falling lexicographic order.
#[derive(Debug)]
pub(crate) struct Sparse<'c> {
    pub layout: Layout,
    pub keys: Buf<'c, u64>,
    pub column: Column<'c>,
    /// Positive, and coprime to the content of the column. It is 1 over a finite ring.
    pub denominator: Int<'c>,
}

crate::context::movable!(Sparse<'_>: Sparse { layout, keys, column, denominator });

/// The polynomials in some variables, at work in a context.
#[derive(Clone, Copy)]
pub(crate) struct Space<'c, 'k> {
    pub core: &'c Core,
    pub ring: &'k dyn Ground,
    /// At least 1.
    pub vars: usize,
}

impl<'c> Sparse<'c> {
    /// From keys that fall, and a whole coefficient for each that is not zero.
    pub fn new(layout: Layout, keys: Buf<'c, u64>, column: Column<'c>) -> Self {
        Self { layout, keys, column, denominator: Int::ONE }
    }

    #[inline]
    pub fn zero(core: &'c Core, layout: Layout) -> Self {
        Self::new(layout, Buf::new(core), Column::empty(core))
    }

    /// The number of terms.
    pub fn len(&self) -> usize {
        self.column.len
    }

    pub fn is_zero(&self) -> bool {
        self.len() == 0
    }

    /// Zero counts as a constant.
    pub fn is_constant(&self) -> bool {
        self.is_zero() || self.key(0).iter().all(|&word| word == 0)
    }

    #[inline]
    pub fn key(&self, term: usize) -> &[u64] {
        &self.keys[term * self.layout.words..][..self.layout.words]
    }

    #[inline]
    pub fn exponent(&self, term: usize, variable: usize) -> u64 {
        let (word, shift) = self.layout.place(variable);
        self.key(term)[word] >> shift & self.layout.mask()
    }

    /// The exponent of one variable in each term.
    #[inline]
    pub fn exponents(&self, variable: usize) -> impl ExactSizeIterator<Item = u64> + Clone {
        let ((word, shift), mask) = (self.layout.place(variable), self.layout.mask());
        self.keys.chunks_exact(self.layout.words).map(move |key| key[word] >> shift & mask)
    }

    /// The degree in one variable, and 0 for zero.
    pub fn degree(&self, variable: usize) -> u64 {
        self.exponents(variable).take(if variable == 0 { 1 } else { usize::MAX }).max().unwrap_or(0)
    }

    pub fn copy<'r>(&self, core: &'r Core) -> Result<Sparse<'r>> {
        let (keys, denominator) = (Buf::from_slice(core, &self.keys)?, self.denominator.copy(core)?);
        Ok(Sparse { layout: self.layout, keys, column: self.column.copy(core)?, denominator })
    }

    /// It saturates, and is 0 for zero.
    pub fn total_degree(&self) -> u64 {
        let total = |term| (0..self.layout.vars).fold(0u64, |sum, v| sum.saturating_add(self.exponent(term, v)));
        (0..self.len()).map(total).max().unwrap_or(0)
    }
}

impl PartialEq for Sparse<'_> {
    fn eq(&self, other: &Self) -> bool {
        let same_exponents = || (0..self.layout.vars).all(|v| self.exponents(v).eq(other.exponents(v)));
        (self.layout.vars, &self.column, &self.denominator) == (other.layout.vars, &other.column, &other.denominator)
            && if self.layout == other.layout { self.keys == other.keys } else { same_exponents() }
    }
}

impl Eq for Sparse<'_> {}

impl Sparse<'_> {
    /// Every exponent of every term, whatever the layout.
    fn all_exponents(&self) -> impl Iterator<Item = u64> {
        (0..self.len()).flat_map(move |term| (0..self.layout.vars).map(move |variable| self.exponent(term, variable)))
    }
}

impl Ord for Sparse<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let keys = || match self.layout == other.layout {
            true => self.keys[..].cmp(&other.keys),
            false => self.all_exponents().cmp(other.all_exponents()),
        };
        let coefficients = || (&self.column, &self.denominator).cmp(&(&other.column, &other.denominator));
        self.len().cmp(&other.len()).then_with(keys).then_with(coefficients)
    }
}

impl PartialOrd for Sparse<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Sparse<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.all_exponents().for_each(|exponent| state.write_u64(exponent));
        (&self.column, &self.denominator).hash(state);
    }
}

impl<'c> Space<'c, '_> {
    /// The characteristic if it fits a word, or else 0.
    pub fn characteristic(self) -> u64 {
        if let [p] = self.ring.characteristic() { *p } else { 0 }
    }

    /// Where coefficients grow, about the logarithm of what those of a power grow by with each factor `a`.
    pub fn growth(self, a: &Sparse) -> u64 {
        (self.ring.bits(&a.column).max(a.denominator.bits()) - 1) as u64 + u64::from(a.len().max(1).ilog2())
    }

    /// The layout for exponents up to `largest`, unless that is past the limit.
    pub fn layout(self, largest: u64) -> Result<Layout> {
        if largest > limits::EXPONENT {
            return Err(limits::large_exponent(self.core));
        }
        Ok(Layout::new(self.vars, largest))
    }

    pub fn zero(self) -> Sparse<'c> {
        Sparse::zero(self.core, Layout::new(self.vars, 0))
    }

    /// The exponents of a constant.
    pub fn origin(self) -> Result<Exponents<'c>> {
        Buf::filled(self.core, self.vars, 0)
    }

    /// The constant whose coefficient is the one entry of `column`.
    pub fn constant(self, column: Column<'c>) -> Result<Sparse<'c>> {
        let layout = Layout::new(self.vars, 0);
        self.without_zeros(Sparse::new(layout, Buf::filled(self.core, layout.words * column.len, 0)?, column))
    }

    pub fn integer(self, n: u64) -> Result<Sparse<'c>> {
        self.constant(self.ring.naturals(self.core, &[n])?)
    }

    pub fn one(self) -> Result<Sparse<'c>> {
        self.integer(1)
    }

    pub fn monomial(self, exponents: &[u64]) -> Result<Sparse<'c>> {
        self.shifted(self.one()?, exponents)
    }

    /// A power of one variable.
    pub fn variable(self, variable: usize, exponent: u64) -> Result<Sparse<'c>> {
        let mut exponents = self.origin()?;
        exponents[variable] = exponent;
        self.monomial(&exponents)
    }

    pub fn copy(self, a: &Sparse) -> Result<Sparse<'c>> {
        a.copy(self.core)
    }

    /// The monomials and the denominator of `a`, with other coefficients.
    pub fn with_column(self, a: &Sparse, column: Column<'c>) -> Result<Sparse<'c>> {
        let (keys, denominator) = (Buf::from_slice(self.core, &a.keys)?, a.denominator.copy(self.core)?);
        Ok(Sparse { layout: a.layout, keys, column, denominator })
    }

    /// The exponents of one term.
    pub fn exponents_of(self, a: &Sparse, term: usize) -> Result<Exponents<'c>> {
        let mut exponents = self.origin()?;
        a.layout.unpack(a.key(term), &mut exponents);
        Ok(exponents)
    }

    /// The least and the greatest exponent of each variable. Both are 0 for zero.
    pub fn bounds(self, a: &Sparse) -> Result<[Exponents<'c>; 2]> {
        let (mut low, mut high) = (self.origin()?, self.origin()?);
        a.layout.extremes(&a.keys, &mut |variable, [least, most]| (low[variable], high[variable]) = (least, most));
        Ok([low, high])
    }

    /// The degree in each variable.
    pub fn degrees(self, a: &Sparse) -> Result<Exponents<'c>> {
        let mut high = self.origin()?;
        a.layout.extremes(&a.keys, &mut |variable, [_, most]| high[variable] = most);
        Ok(high)
    }
}

/// The number of monomials with at most these exponents. It saturates.
pub(crate) fn volume(degrees: &[u64]) -> u64 {
    degrees.iter().fold(1u64, |volume, degree| volume.saturating_mul(degree.saturating_add(1)))
}

/// The greatest of the exponents.
pub(crate) fn largest(exponents: &[u64]) -> u64 {
    exponents.iter().copied().max().unwrap_or(0)
}
