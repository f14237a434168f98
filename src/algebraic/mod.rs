//! Number fields Q(a): reduce modulo primes, solve, lift, certify.
//!
//! A [`NumberField`] holds the modulus. [`Algebraic`] is its ring of dense polynomials, and `columns` hands its
//! coefficients to the sparse ones.

mod arithmetic;
mod columns;
mod components;
mod divide;
mod eliminate;
mod factor;
mod modular;
mod poly_ring;
mod structure;
mod subfields;
mod sums;

use crate::arith::int::{Int, Ratio};
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::{IntPoly, RatioPoly, Rationals};
use crate::structure::factor::Irreducibles;

/// The highest degree of a field.
const MOST_DEGREE: usize = 512;

/// Q(a), by the algebraic integer t = `scale` a. Products of whole polynomials in t stay whole.
pub(crate) struct NumberField<'c> {
    /// That of t, which is monic.
    modulus: IntPoly<'c>,
    scale: Int<'c>,
    /// The terms of t^n that are not zero, behind their powers.
    tail: Buf<'c, (usize, Int<'c>)>,
}

impl<'c> NumberField<'c> {
    /// The field of a root of this polynomial, which must be irreducible.
    pub fn new(core: &'c Core, minimal: &RatioPoly<'c>) -> Result<Self> {
        let (minimal, n) = (minimal.numerator().copy(core)?.primitive(core)?, minimal.degree());
        if n < 2 {
            return Err(fault!(InvalidArgument, "the modulus of an extension must have degree at least 2"));
        }
        if n > MOST_DEGREE {
            let limit = fault!(Limit, "the number field has degree {}, and the limit is {}");
            return Err(core.fail(limit, [n as u64, MOST_DEGREE as u64]));
        }
        crate::text::limits::check_size(core, 0, n as u64, (n * minimal.lead().bits()) as u64)?;
        require_irreducible(core, &minimal)?;
        let scale = minimal.lead().copy(core)?;
        let lower = (0..n).map(|j| minimal.at(j).mul(core, &scale.pow(core, (n - 1 - j) as u64)?));
        let modulus = IntPoly::new(Buf::collect(core, lower.chain([Ok(Int::ONE)]))?);
        let present = (0..n).filter(|&j| !modulus.at(j).is_zero());
        let tail = Buf::collect(core, present.map(|j| Ok((j, modulus.at(j).copy(core)?.negated()))))?;
        Ok(Self { modulus, scale, tail })
    }

    pub fn degree(&self) -> usize {
        self.modulus.degree()
    }

    /// Whether a is a root of a^2 + 1.
    pub fn is_gaussian(&self) -> bool {
        self.scale.is_one() && self.modulus.terms() == [Int::ONE, Int::ZERO, Int::ONE]
    }

    /// Words that are equal for just those fields whose generators have one minimal polynomial.
    pub fn fingerprint<'r>(&self, core: &'r Core) -> Result<Buf<'r, u64>> {
        let mut words = Buf::new(core);
        for number in self.modulus.terms().iter().chain([&self.scale]) {
            words.push((number.limbs().len() as u64) << 1 | u64::from(number.is_negative()))?;
            words.extend_from_slice(number.limbs())?;
        }
        Ok(words)
    }

    /// A bound on the bits of the discriminant, which clears the denominators of every algebraic integer.
    fn index_bits(&self) -> usize {
        2 * self.degree() * (self.modulus.bits() + self.degree().ilog2() as usize + 2)
    }

    /// Reduces a polynomial in t. What is left from the degree up means nothing.
    fn reduce<'r>(&self, core: &'r Core, terms: &mut [Int<'r>]) -> Result<()> {
        for top in (self.degree()..terms.len()).rev() {
            let (lower, [digit, ..]) = terms.split_at_mut(top) else { continue };
            if !digit.is_zero() {
                core.poll()?;
                let lower = &mut lower[top - self.degree()..];
                self.tail.iter().try_for_each(|(j, term)| lower[*j].add_product(core, digit, term))?;
            }
        }
        Ok(())
    }
}

fn require_irreducible<'c>(core: &'c Core, minimal: &IntPoly<'c>) -> Result<()> {
    let factors = Rationals { core }.factor(&minimal.copy(core)?.into())?.factors;
    match factors.iter().map(|factor| factor.poly.degree()).min() {
        Some(least) if least < minimal.degree() => {
            let reducible = fault!(NotAField, "the extension modulus is reducible: it has a factor of degree {}");
            Err(core.fail(reducible, [least as u64, 0]))
        }
        _ => Ok(()),
    }
}

/// A polynomial over a field of degree n, as one over Q in which x^i t^j has the power n i + j.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct AlgebraicPoly<'c>(RatioPoly<'c>);

crate::context::movable!(AlgebraicPoly<'_>: AlgebraicPoly { 0 });

impl AlgebraicPoly<'_> {
    pub fn copy<'r>(&self, core: &'r Core) -> Result<AlgebraicPoly<'r>> {
        self.0.copy(core).map(AlgebraicPoly)
    }

    /// The numerators.
    fn terms(&self) -> &[Int<'_>] {
        self.0.numerator().terms()
    }
}

/// The ring Q(a)\[x\] at work in a context. Its normal polynomials are monic.
#[derive(Clone, Copy)]
pub(crate) struct Algebraic<'c, 'k> {
    pub core: &'c Core,
    pub field: &'k NumberField<'k>,
}

impl<'c> Algebraic<'c, '_> {
    pub fn rationals(self) -> Rationals<'c> {
        Rationals { core: self.core }
    }

    /// A polynomial over Q, as one over the field.
    pub fn embed(self, a: &RatioPoly) -> Result<AlgebraicPoly<'c>> {
        self.over(self.spread(a.numerator().terms(), 1, self.field.degree())?, a.denominator())
    }

    /// The constant a.
    pub fn generator(self) -> Result<AlgebraicPoly<'c>> {
        let inverse = Ratio::new(self.core, Int::ONE, self.field.scale.copy(self.core)?)?;
        RatioPoly::monomial(self.core, inverse, 1).map(AlgebraicPoly)
    }

    /// The coefficient of a^power, for a power below the degree of the field.
    pub fn coordinate(self, a: &AlgebraicPoly, power: usize) -> Result<RatioPoly<'c>> {
        let (core, scale) = (self.core, self.field.scale.pow(self.core, power as u64)?);
        let terms = a.terms().iter().skip(power).step_by(self.field.degree()).enumerate();
        let terms = terms.map(|(index, term)| core.pace(index).and_then(|()| term.mul(core, &scale)));
        RatioPoly::new(core, IntPoly::new(Buf::collect(core, terms)?), a.0.denominator().copy(core)?)
    }

    /// The polynomial over Q that `a` is, if it is one.
    pub fn rational(self, a: &AlgebraicPoly) -> Result<Option<RatioPoly<'c>>> {
        (self.width(a) <= 1).then(|| self.coordinate(a, 0)).transpose()
    }

    /// The coefficient of x^index, as a polynomial in a.
    pub fn element(self, a: &AlgebraicPoly, index: usize) -> Result<RatioPoly<'c>> {
        let (core, mut power) = (self.core, Int::ONE);
        let terms = self.block(a, index).iter().map(|term| {
            let next = power.mul(core, &self.field.scale)?;
            term.mul(core, &core::mem::replace(&mut power, next))
        });
        RatioPoly::new(core, IntPoly::new(Buf::collect(core, terms)?), a.0.denominator().copy(core)?)
    }
}
