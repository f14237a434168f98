//! Polynomials over Z, and their arithmetic coefficient by coefficient.

use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;

/// Coefficients from the constant term up. The last is not zero.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct IntPoly<'c>(Buf<'c, Int<'c>>);

crate::context::movable!(IntPoly<'_>: IntPoly { 0 });

/// Collects coefficients, polling on the way.
#[inline]
pub(super) fn gather<'c>(core: &'c Core, terms: impl Iterator<Item = Result<Int<'c>>>) -> Result<IntPoly<'c>> {
    let (mut all, mut work) = (Buf::with_capacity(core, terms.size_hint().0)?, 0);
    for term in terms {
        all.push(term?)?;
        work += all.last().map_or(0, |term: &Int| 1 + term.limbs().len());
        if work > 1 << 12 {
            core.poll()?;
            work = 0;
        }
    }
    Ok(IntPoly::new(all))
}

impl<'c> IntPoly<'c> {
    /// From coefficients, lowest first, which may end in zeros.
    pub fn new(mut terms: Buf<'c, Int<'c>>) -> Self {
        terms.truncate(terms.iter().rposition(|term| !term.is_zero()).map_or(0, |last| last + 1));
        Self(terms)
    }

    /// Replaces the coefficients by these, which may end in zeros.
    #[inline(always)]
    pub fn set_with(&mut self, len: usize, term: impl FnMut(usize) -> Int<'c>) -> Result<()> {
        self.0.set_with(len, term)?;
        while self.0.last().is_some_and(Int::is_zero) {
            self.0.truncate(self.0.len() - 1);
        }
        Ok(())
    }

    #[inline]
    pub fn zero(core: &'c Core) -> Self {
        Self(Buf::new(core))
    }

    pub fn constant(core: &'c Core, value: Int<'c>) -> Result<Self> {
        Buf::collect(core, [Ok(value)]).map(Self::new)
    }

    pub fn terms(&self) -> &[Int<'c>] {
        &self.0
    }

    pub fn into_terms(self) -> Buf<'c, Int<'c>> {
        self.0
    }

    /// The coefficient of x^index, which is zero past the degree.
    pub fn at(&self, index: usize) -> &Int<'c> {
        self.0.get(index).unwrap_or(const { &Int::ZERO })
    }

    pub fn lead(&self) -> &Int<'c> {
        self.at(self.degree())
    }

    /// The number of coefficients.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.len().saturating_sub(1)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Zero counts as a constant.
    pub fn is_constant(&self) -> bool {
        self.len() <= 1
    }

    /// The length in bits of the largest coefficient.
    pub fn bits(&self) -> usize {
        self.0.iter().map(Int::bits).max().unwrap_or(0)
    }

    pub fn copy<'r>(&self, core: &'r Core) -> Result<IntPoly<'r>> {
        gather(core, self.terms().iter().map(|term| term.copy(core)))
    }

    pub fn negated(mut self) -> Self {
        self.0.iter_mut().for_each(Int::negate);
        self
    }

    pub fn add(&self, core: &'c Core, other: &Self) -> Result<Self> {
        gather(core, (0..self.len().max(other.len())).map(|index| self.at(index).add(core, other.at(index))))
    }

    pub fn sub(&self, core: &'c Core, other: &Self) -> Result<Self> {
        gather(core, (0..self.len().max(other.len())).map(|index| self.at(index).sub(core, other.at(index))))
    }

    pub fn scaled(&self, core: &'c Core, factor: &Int) -> Result<Self> {
        if factor.is_one() { self.copy(core) } else { gather(core, self.0.iter().map(|term| term.mul(core, factor))) }
    }

    /// Divides by a number that divides every coefficient.
    pub fn divided(self, core: &'c Core, divisor: &Int) -> Result<Self> {
        match divisor.to_i64() {
            Some(1) => Ok(self),
            Some(-1) => Ok(self.negated()),
            _ => gather(core, self.0.iter().map(|term| term.div(core, divisor))),
        }
    }

    pub fn derivative(&self, core: &'c Core) -> Result<Self> {
        gather(
            core,
            self.0.iter().enumerate().skip(1).map(|(power, term)| term.mul(core, &Int::from_u64(power as u64))),
        )
    }

    /// The gcd of `seed` and all the coefficients.
    pub fn common_divisor(&self, core: &'c Core, seed: &Int) -> Result<Int<'c>> {
        let mut common = seed.gcd(core, self.lead())?;
        for (index, term) in self.0[..self.degree()].iter().enumerate() {
            if common.is_one() {
                break;
            }
            if index % 1024 == 1023 {
                core.poll()?;
            }
            common = common.gcd(core, term)?;
        }
        Ok(common)
    }

    /// The gcd of the coefficients, with the sign of the leading one.
    pub fn content(&self, core: &'c Core) -> Result<Int<'c>> {
        Ok(self.common_divisor(core, &Int::ZERO)?.with_sign(self.lead().is_negative()))
    }

    /// The content, and the rest, which has coprime coefficients and a positive leading one. Both are 0 for zero.
    pub fn split_content(self, core: &'c Core) -> Result<(Int<'c>, Self)> {
        let content = self.content(core)?;
        let primitive = self.divided(core, &content)?;
        Ok((content, primitive))
    }

    pub fn primitive(self, core: &'c Core) -> Result<Self> {
        Ok(self.split_content(core)?.1)
    }
}
