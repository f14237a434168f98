//! Sparse polynomials with double-double coefficients.

use super::kernels::norm;
use super::limits;
use super::monomial::{Degrees, FloatRing, Monomial, Numbering};
use super::number::Precise;
use crate::context::Buf;
use crate::error::Result;

pub(crate) type Term = (Monomial, Precise);

/// The terms rise. A zero coefficient is kept until [`FloatPoly::trim`], since it marks an unknown.
pub(crate) struct FloatPoly<'c> {
    pub space: FloatRing<'c>,
    pub terms: Buf<'c, Term>,
}

impl<'c> FloatPoly<'c> {
    pub fn zero(space: FloatRing<'c>) -> Self {
        Self { space, terms: Buf::new(space.core) }
    }

    /// From terms in any order, which may repeat a monomial.
    pub fn new(space: FloatRing<'c>, terms: &mut dyn Iterator<Item = Term>) -> Result<Self> {
        let mut poly = Self { space, terms: Buf::collect(space.core, terms.map(Ok))? };
        poly.sort();
        Ok(poly)
    }

    /// An operand whose term at each index comes from `term`.
    pub fn from_terms(
        space: FloatRing<'c>,
        count: usize,
        term: &dyn Fn(usize, &mut Degrees) -> [f64; 2],
    ) -> Result<Self> {
        limits::check_terms(space.core, count)?;
        let (mut poly, mut exponents) = (Self::zero(space), Degrees::default());
        for index in 0..count {
            let [re, im] = term(index, &mut exponents);
            if re != 0.0 || im != 0.0 {
                exponents.iter().try_for_each(|&exponent| space.check_degree(exponent.into()))?;
                poly.terms.push((space.monomial(&exponents), Precise::new(re, im)))?;
            }
        }
        if !poly.is_finite() {
            return Err(fault!(InvalidArgument, "a coefficient must be a finite number, not NaN or infinity"));
        }
        poly.into_operand()
    }

    /// Sorted, with no zero terms, and finite.
    pub fn tidy(mut self) -> Result<Self> {
        self.sort();
        self.trim();
        if self.is_finite() { Ok(self) } else { Err(super::OUT_OF_RANGE) }
    }

    /// Tidy, in doubles, and within the limits.
    pub fn into_operand(self) -> Result<Self> {
        let mut f = self.tidy()?;
        f.round();
        limits::check_terms(f.space.core, f.terms.len()).map(|()| f)
    }

    pub fn term(space: FloatRing<'c>, monomial: Monomial, value: Precise) -> Result<Self> {
        Ok(Self { space, terms: Buf::from_slice(space.core, &[(monomial, value)])? })
    }

    pub fn one(space: FloatRing<'c>) -> Result<Self> {
        Self::term(space, Monomial::ONE, Precise::ONE)
    }

    /// In the first variable, from the lowest coefficient.
    pub fn from_dense(space: FloatRing<'c>, values: &[Precise]) -> Result<Self> {
        Self::new(space, &mut values.iter().enumerate().map(|(power, &value)| (space.power(0, power as u32), value)))
    }

    /// The coefficients in the first variable, from the lowest.
    pub fn to_dense(&self) -> Result<Buf<'c, Precise>> {
        let len = self.terms.last().map_or(0, |lead| self.space.exponent(lead.0, 0) as usize + 1);
        let mut values = Buf::filled(self.space.core, len, Precise::ZERO)?;
        self.terms.iter().for_each(|&(monomial, value)| values[self.space.exponent(monomial, 0) as usize] = value);
        Ok(values)
    }

    /// Zero, with room for every monomial within these partial degrees and this total degree.
    pub fn unknown(space: FloatRing<'c>, bounds: &Degrees, total: u32) -> Result<Self> {
        let mut support = Buf::new(space.core);
        (0..=total).try_for_each(|degree| space.layer(bounds, degree, &mut support))?;
        Self::new(space, &mut support.iter().map(|&monomial| (monomial, Precise::ZERO)))
    }

    pub fn copy(&self) -> Result<Self> {
        Ok(Self { space: self.space, terms: Buf::from_slice(self.space.core, &self.terms)? })
    }

    /// Restores the order of the terms, and adds like ones.
    pub fn sort(&mut self) {
        self.terms.sort_unstable_by_key(|term| term.0);
        let mut kept = 0;
        for index in 0..self.terms.len() {
            let term = self.terms[index];
            if kept > 0 && self.terms[kept - 1].0 == term.0 {
                self.terms[kept - 1].1 = self.terms[kept - 1].1 + term.1;
            } else {
                self.terms[kept] = term;
                kept += 1;
            }
        }
        self.terms.truncate(kept);
    }

    /// Drops the terms whose coefficient is zero.
    pub fn trim(&mut self) {
        let mut kept = 0;
        for index in 0..self.terms.len() {
            self.terms[kept] = self.terms[index];
            kept += usize::from(!self.terms[kept].1.is_zero());
        }
        self.terms.truncate(kept);
    }

    pub fn update(&mut self, mut change: impl FnMut(Monomial, Precise) -> Precise) {
        self.terms.iter_mut().for_each(|term| term.1 = change(term.0, term.1));
    }

    pub fn scale(&mut self, factor: Precise) {
        self.update(|_, value| value * factor);
    }

    pub fn round(&mut self) {
        self.update(|_, value| value.rounded());
        self.trim();
    }

    /// Drops the imaginary parts if all are only what a product of conjugates leaves in double-double.
    pub fn drop_imaginary_dust(&mut self) {
        if self.terms.iter().all(|term| term.1.narrow().im.abs() <= 1e-26 * term.1.abs()) {
            self.update(|_, value| value.real_part());
        }
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.lead().0 == Monomial::ONE
    }

    pub fn is_real(&self) -> bool {
        self.terms.iter().all(|term| term.1.is_real())
    }

    pub fn is_finite(&self) -> bool {
        self.terms.iter().all(|term| term.1.is_finite())
    }

    pub fn lead(&self) -> Term {
        self.terms.last().copied().unwrap_or_default()
    }

    pub fn coefficient(&self, monomial: Monomial) -> Precise {
        self.terms.binary_search_by_key(&monomial, |term| term.0).map_or(Precise::ZERO, |index| self.terms[index].1)
    }

    /// The index of the coefficient of greatest modulus.
    pub fn largest(&self) -> usize {
        let size = |index: &usize| self.terms[*index].1.abs();
        (0..self.terms.len()).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0)
    }

    pub fn norm(&self) -> f64 {
        norm(self.terms.iter().map(|term| term.1.abs()))
    }

    fn fold_exponents(&self, start: u32, join: fn(u32, u32) -> u32) -> Degrees {
        let mut degrees = Degrees::default();
        for (variable, degree) in degrees.iter_mut().enumerate().take(self.space.variables) {
            *degree = self.terms.iter().map(|term| self.space.exponent(term.0, variable)).fold(start, join);
        }
        degrees
    }

    pub fn degrees(&self) -> Degrees {
        self.fold_exponents(0, u32::max)
    }

    pub fn total_degree(&self) -> u32 {
        self.terms.iter().map(|term| self.space.total(term.0)).max().unwrap_or(0)
    }

    /// Divides a nonzero polynomial by the greatest monomial that divides it, and returns the exponents of that.
    pub fn strip(&mut self) -> Degrees {
        let low = self.fold_exponents(u32::MAX, u32::min);
        let content = self.space.monomial(&low);
        self.terms.iter_mut().for_each(|term| term.0 = term.0.over(content));
        low
    }

    pub fn raise(&mut self, monomial: Monomial) {
        self.terms.iter_mut().for_each(|term| term.0 = term.0.times(monomial));
    }

    pub fn minus(&self, other: &Self) -> Result<Self> {
        let negated = other.terms.iter().map(|&(monomial, value)| (monomial, -value));
        Self::new(self.space, &mut self.terms.iter().copied().chain(negated))
    }

    /// The caller sees to it that the degrees fit.
    pub fn times(&self, other: &Self) -> Result<Self> {
        let core = self.space.core;
        let (mut table, mut product) = (Numbering::new(core), Self::zero(self.space));
        if self.is_gapless() && other.is_gapless() {
            let len = self.terms.len() + other.terms.len() - 1;
            product.terms.extend_with(len, |power| (self.space.power(0, power as u32), Precise::ZERO))?;
            for (power, &(_, a)) in self.terms.iter().enumerate() {
                core.poll()?;
                let pairs = product.terms[power..].iter_mut().zip(other.terms.iter());
                pairs.for_each(|(sum, term)| sum.1 = sum.1 + if a == Precise::ONE { term.1 } else { a * term.1 });
            }
            return Ok(product);
        }
        for &(left, a) in self.terms.iter() {
            core.poll()?;
            for &(right, b) in other.terms.iter() {
                let monomial = left.times(right);
                match product.terms.get_mut(table.number(0, monomial)?) {
                    Some(term) => term.1 = term.1 + a * b,
                    None => product.terms.push((monomial, a * b))?,
                }
            }
        }
        product.sort();
        Ok(product)
    }

    /// Whether there is one variable, and a term for each power up to the degree.
    fn is_gapless(&self) -> bool {
        self.space.variables == 1 && self.terms.len() == self.space.exponent(self.lead().0, 0) as usize + 1
    }

    /// A product of powers, a factor at a time, which suits sparse bases. The bases take turns in proportion to their
    /// exponents, so each partial product is like a root of the whole, and little cancels.
    pub fn product<'a>(space: FloatRing<'c>, powers: impl Iterator<Item = (&'a Self, u32)> + Clone) -> Result<Self>
    where
        'c: 'a,
    {
        let (rounds, mut product) = (powers.clone().map(|power| power.1).max().unwrap_or(0), Self::one(space)?);
        for round in 0..rounds {
            let due = |exponent: u32, round: u32| (exponent * round).div_ceil(rounds);
            for (base, _) in powers.clone().filter(|&(_, exponent)| due(exponent, round + 1) > due(exponent, round)) {
                product = base.times(&product)?;
            }
        }
        Ok(product)
    }

    /// The derivative along a direction.
    pub fn derivative(&self, direction: &[f64]) -> Result<Self> {
        let space = self.space;
        let mut terms = self.terms.iter().flat_map(|&(monomial, value)| {
            space.exponents(monomial).enumerate().filter(|power| power.1 > 0).map(move |(variable, exponent)| {
                let factor = Precise::real(exponent.into()) * Precise::real(direction[variable]);
                (monomial.over(space.power(variable, 1)), value * factor)
            })
        });
        let mut slope = Self::new(space, &mut terms)?;
        slope.trim();
        Ok(slope)
    }

    /// The quotient by x - `root`, a root of this. Each end is divided towards the largest term at the root,
    /// which is stable (Peters and Wilkinson 1971).
    pub fn deflate(&self, root: Precise) -> Result<Self> {
        let values = self.to_dense()?;
        let (degree, slope) = (values.len().saturating_sub(1), libm::log2(root.abs()));
        let size = |k: &usize| libm::log2(values[*k].abs()) + *k as f64 * slope;
        let turn = if root.is_zero() { None } else { (0..values.len()).max_by(|a, b| size(a).total_cmp(&size(b))) };
        let turn = turn.unwrap_or(0);
        let mut quotient = Buf::filled(self.space.core, degree, Precise::ZERO)?;
        let mut carry = Precise::ZERO;
        for k in (turn..degree).rev() {
            carry = values[k + 1] + carry * root;
            quotient[k] = carry;
        }
        let (mut carry, inverse) = (Precise::ZERO, Precise::ONE / root);
        for k in 0..turn {
            carry = (carry - values[k]) * inverse;
            quotient[k] = carry;
        }
        Self::from_dense(self.space, &quotient)
    }
}
