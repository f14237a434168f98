//! From the factors modulo a prime ideal to those over the field, by a bounded search of their subsets (Zassenhaus 1969).
//!
//! With m the modulus, the leading coefficient of m'(t) f makes every monic factor of a whole f whole. The search first
//! runs at the precision that such factors mostly need, and then at the one that all need.

use super::Place;
use super::ideal::Ideal;
use crate::algebraic::{Algebraic, AlgebraicPoly};
use crate::arith::int::Int;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::{Result, Status};
use crate::rational::IntPoly;
use crate::rational::factor::adic::{Adic, Run};
use crate::rational::factor::hensel::Lifting;
use crate::rational::factor::local::{Survey, kernel};
use crate::ring::{Dense, PolyRing};
use crate::structure::factor;

/// The coordinates of the sum of its roots that a subset is first tested by.
const TESTS: usize = 4;

/// The most subsets that are tried, and as how many one counts that passes the first test.
const MOST_SUBSETS: u64 = 1 << 27;
const SECOND_TEST: u64 = 1 << 9;

/// The tries for a basis that reaches the bound.
const LATTICES: usize = 4;

/// The factors that a search finds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    Likely,
    Certain,
}

pub(super) struct Piece<'c> {
    pub poly: AlgebraicPoly<'c>,
    /// Whether it is proved to have no proper factor of a possible degree.
    pub is_final: bool,
}

/// A square-free polynomial, and its factors at a place.
pub(super) struct Local<'a, 'c> {
    ring: Algebraic<'c, 'a>,
    f: &'a AlgebraicPoly<'c>,
    /// The numerator of f, times m'(t).
    whole: AlgebraicPoly<'c>,
    place: Place,
    image: Dense<'c>,
    factors: Buf<'c, Dense<'c>>,
    /// Whether a proper factor may have each degree.
    possible: &'a [bool],
}

/// A lifted factor that no true one has taken.
#[derive(Clone, Copy)]
struct Open {
    index: usize,
    degree: usize,
    trace: [i32; TESTS],
}

/// A search at one precision.
struct Subsets<'a, 'c> {
    local: &'a Local<'a, 'c>,
    lifting: Lifting<'a, 'c>,
    ideal: Ideal<'c>,
    lead: Adic<'c>,
    /// The inverse of the element that `lead` stands for, once it is needed.
    inverse: Option<AlgebraicPoly<'c>>,
    open: Buf<'c, Open>,
    /// Places in `open`, rising.
    chosen: Buf<'c, usize>,
    /// What the open factors make.
    rest: AlgebraicPoly<'c>,
    budget: u64,
}

impl<'a, 'c> Local<'a, 'c> {
    pub fn new(
        ring: Algebraic<'c, 'a>,
        f: &'a AlgebraicPoly<'c>,
        place: Place,
        survey: Survey<'c>,
        possible: &'a [bool],
    ) -> Result<Self> {
        let (core, kernel, mut factors) = (ring.core, kernel(ring.core, place.prime)?, Buf::new(ring.core));
        for part in survey.parts {
            factor::equal_degrees(Field::new(core, &*kernel), part, &mut |factor| factors.push(factor))?;
        }
        let slope = AlgebraicPoly(ring.field.modulus.copy(core)?.derivative(core)?.into());
        let whole = AlgebraicPoly(ring.whole_product(f, &slope)?.into());
        Ok(Self { ring, f, whole, place, image: survey.image, factors, possible })
    }

    /// The coordinates of a true factor's coefficients are below 2^-(this + 1), so few other subsets pass the first test.
    fn margin(&self) -> usize {
        24 / self.ring.field.degree().min(TESTS)
    }

    /// A bound on the bits in the length of a coefficient of a whole factor.
    ///
    /// By Lagrange's formula, c m'(t) is the sum of each conjugate of c times m / (t - r), for the root r that goes with it.
    /// Mignotte's bound holds for both, and Fujiwara's for r.
    fn bound(&self) -> usize {
        let (modulus, n) = (&self.ring.field.modulus, self.ring.field.degree());
        let (degree, log) =
            (self.possible.iter().rposition(|&it| it).unwrap_or(0), |count: usize| count.ilog2() as usize + 1);
        let root = 1 + (1..=n).map(|j| modulus.at(n - j).bits().div_ceil(j)).max().unwrap_or(0);
        let conjugates =
            self.f.0.numerator().bits() + (self.ring.width(self.f) - 1) * root + log(n) + log(self.possible.len());
        conjugates + degree + (n + modulus.bits() + log(n)) + log(n)
    }

    /// The bits that the smaller of two factors mostly has.
    fn guess(&self) -> usize {
        let lead = self.ring.block(&self.whole, self.image.degree()).iter().map(Int::bits).max().unwrap_or(0);
        (self.whole.0.numerator().bits() + lead) / 2 + 2
    }

    /// The powers of t modulo a power of the prime with at least these bits, and that power with its exponent.
    fn powers(&self, field: Field<'c, '_>, bits: usize) -> Result<(Buf<'c, Int<'c>>, Int<'c>, usize)> {
        let (core, modulus, Place { prime, root }) = (field.core, &self.ring.field.modulus, self.place);
        let slope = modulus.derivative(core)?;
        let value = |f: &IntPoly, at: &Int, power: &Int| {
            f.terms().iter().try_rfold(Int::ZERO, |sum, term| sum.mul(core, at)?.add(core, term)?.modulo(core, power))
        };
        let (exponent, prime, mut root) =
            (Lifting::exponent_for(prime, bits), Int::from_u64(prime), Int::from_u64(root));
        let first =
            field.invert(field.of_digits(&[value(&slope, &root, &prime)?.to_i64().unwrap_or(0) as u64])?.all())?;
        let (mut inverse, mut power) = (Int::from_u64(field.digits(first.all())?[0]), prime.copy(core)?);
        // Newton's iteration, for the root and for the inverse of the slope there.
        for halvings in (0..exponent.next_power_of_two().ilog2()).rev() {
            core.poll()?;
            power = prime.pow(core, exponent.div_ceil(1 << halvings) as u64)?;
            root = root.sub(core, &value(modulus, &root, &power)?.mul(core, &inverse)?)?.modulo(core, &power)?;
            let error = value(&slope, &root, &power)?.mul(core, &inverse)?;
            inverse = Int::from_u64(2).sub(core, &error)?.mul(core, &inverse)?.modulo(core, &power)?;
        }
        let mut powers = Buf::collect(core, [Ok(Int::ONE)])?;
        for at in 1..modulus.degree() {
            core.poll()?;
            powers.push(powers[at - 1].mul(core, &root)?.modulo(core, &power)?)?;
        }
        Ok((powers, power, exponent))
    }

    /// Factors whose product is f, up to a constant.
    pub fn pieces(&self, aim: Aim) -> Result<Buf<'c, Piece<'c>>> {
        let (ring, core, n, kernel) =
            (self.ring, self.ring.core, self.ring.field.degree(), kernel(self.ring.core, self.place.prime)?);
        let (field, needed) = (Field::new(core, &*kernel), self.bound() + self.margin() + 1);
        let mut each = match aim {
            Aim::Likely => (self.guess() + self.margin() + n / 8 + 1).min(needed),
            Aim::Certain => needed + 2 + n * n / 32,
        };
        for _ in 0..LATTICES {
            let (powers, norm, exponent) = self.powers(field, n * each)?;
            core.report(c"reducing a lattice");
            let ideal = match Ideal::new(core, self.place.prime, exponent, &powers) {
                Err(fault) if fault.is(Status::Undecided) => break,
                ideal => ideal?,
            };
            if let (Aim::Certain, short @ 1..) = (aim, needed.saturating_sub(ideal.reach()?)) {
                each += 2 * short;
                continue;
            }
            let value = |block: &[Int]| {
                let mut sum = Int::ZERO;
                block.iter().zip(powers.iter()).try_for_each(|(term, power)| sum.add_product(core, term, power))?;
                core.poll().and_then(|()| sum.modulo(core, &norm))
            };
            let residues = IntPoly::new(Buf::collect(core, self.whole.terms().chunks(n).map(value))?);
            let mut lifting = Lifting::new(field, &residues, &self.image, &self.factors)?;
            lifting.raise(n * each)?;
            return Subsets::new(self, lifting, ideal)?.run(aim);
        }
        Buf::collect(core, [ring.copy(self.f).map(|poly| Piece { poly, is_final: false })])
    }

    /// Whether no proper subset of factors with these degrees has a possible one.
    fn is_indivisible(&self, degrees: impl Iterator<Item = usize>) -> Result<bool> {
        let (mut sums, mut total) = (Buf::filled(self.ring.core, self.possible.len(), false)?, 0);
        sums[0] = true;
        for degree in degrees {
            self.ring.core.poll()?;
            total += degree;
            (degree..=total).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
        }
        Ok(!(1..total).any(|sum| sums[sum] && self.possible[sum]))
    }
}

impl<'a, 'c> Subsets<'a, 'c> {
    fn new(local: &'a Local<'a, 'c>, lifting: Lifting<'a, 'c>, ideal: Ideal<'c>) -> Result<Self> {
        let (core, precision) = (local.ring.core, &lifting.precision);
        let lead = precision.of_integers(core, core::slice::from_ref(lifting.f.lead()))?;
        let open = lifting.factors.iter().enumerate().map(|(index, factor)| {
            core.poll()?;
            let (degree, mut trace) = (factor.len() - 1, [0; TESTS]);
            let next =
                precision.to_integers(core, precision.mul(core, factor.all().part(degree - 1..degree), lead.all())?)?;
            (0..TESTS).try_for_each(|at| ideal.fraction(&next[0], at).map(|fraction| trace[at] = fraction))?;
            Ok(Open { index, degree, trace })
        });
        // About what the norm would cost.
        let size = (local.image.len * local.ring.field.degree()) as u64;
        let budget = size.saturating_pow(3).saturating_mul(4).clamp(1 << 16, MOST_SUBSETS);
        let (open, rest) = (Buf::collect(core, open)?, local.ring.copy(local.f)?);
        Ok(Self { local, lifting, ideal, lead, inverse: None, open, chosen: Buf::new(core), rest, budget })
    }

    /// The numerators that the chosen factors make, each cut to `len` coefficients, if they are all short.
    fn product(&self, len: usize) -> Result<Option<IntPoly<'c>>> {
        let (core, precision) = (self.local.ring.core, &self.lifting.precision);
        let mut factors = self.chosen.iter().map(|&at| self.lifting.factors[self.open[at].index].all());
        let times = |all: Adic<'c>, factor: Run| precision.mul(core, all.all(), factor.part(0..len.min(factor.len())));
        let mut terms = Buf::new(core);
        for residue in precision.to_integers(core, factors.try_fold(self.lead.all().copy(core)?, times)?)? {
            if !self.ideal.recover(&residue, self.local.margin(), &mut terms)? {
                return Ok(None);
            }
        }
        Ok(Some(IntPoly::new(terms)))
    }

    /// The monic factor that the chosen ones make, if they make one. It is then taken out of the rest.
    fn take(&mut self, degree: usize) -> Result<Option<AlgebraicPoly<'c>>> {
        let ring = self.local.ring;
        if self.chosen.len() > 1 && self.product(1)?.is_none() {
            self.budget = self.budget.saturating_sub(SECOND_TEST);
            return Ok(None);
        }
        if let Some(multiple) = self.product(usize::MAX)?.map(|terms| AlgebraicPoly(terms.into())) {
            let inverse = self.inverse.take().map_or_else(|| ring.invert(&ring.lead(&self.local.whole)?), Ok)?;
            let factor = ring.mul(&multiple, self.inverse.insert(inverse))?;
            if ring.degree(&factor) == degree as u64
                && let Some(rest) = ring.try_divide(&self.rest, &factor)?
            {
                self.rest = rest;
                return Ok(Some(factor));
            }
        }
        self.budget = self.budget.saturating_sub(SECOND_TEST * degree as u64);
        Ok(None)
    }

    /// Chooses `more` factors from the `first` on, beside those whose degree and trace are given, until they make a true one.
    fn choose(
        &mut self,
        first: usize,
        more: usize,
        degree: usize,
        trace: [i32; TESTS],
    ) -> Result<Option<AlgebraicPoly<'c>>> {
        let limit = 1 << (32 - self.local.margin());
        for at in first..(self.open.len() + 1).saturating_sub(more) {
            let Some(budget) = self.budget.checked_sub(1) else { break };
            self.budget = budget;
            self.local.ring.core.pace(budget as usize)?;
            let (own, degree) = (self.open[at].trace, degree + self.open[at].degree);
            let trace: [i32; TESTS] = core::array::from_fn(|test| trace[test].wrapping_add(own[test]));
            if more > 1 || (trace.iter().all(|sum| sum.unsigned_abs() < limit) && self.local.possible[degree]) {
                self.chosen.push(at)?;
                let found = if more > 1 { self.choose(at + 1, more - 1, degree, trace) } else { self.take(degree) }?;
                if found.is_some() {
                    return Ok(found);
                }
                self.chosen.pop();
            }
        }
        Ok(None)
    }

    /// Smaller subsets come first, so at a precision that misses no factor, each that is found is irreducible.
    fn run(mut self, aim: Aim) -> Result<Buf<'c, Piece<'c>>> {
        let (local, core) = (self.local, self.local.ring.core);
        let (mut pieces, mut size, mut first) = (Buf::new(core), 1, 0);
        let largest = local.possible.iter().rposition(|&it| it).unwrap_or(0);
        while 2 * size <= self.open.len() && size <= largest && self.budget > 0 {
            let Some(poly) = self.choose(first, size, 0, [0; TESTS])? else {
                (size, first) = (size + 1, 0);
                continue;
            };
            let is_final =
                aim == Aim::Certain || local.is_indivisible(self.chosen.iter().map(|&at| self.open[at].degree))?;
            pieces.push(Piece { poly, is_final })?;
            while let Some(at) = self.chosen.pop() {
                self.open.copy_within(at + 1.., at);
                self.open.pop();
                first = at;
            }
        }
        let is_final = (aim == Aim::Certain && self.budget > 0)
            || local.is_indivisible(self.open.iter().map(|open| open.degree))?;
        pieces.push(Piece { poly: self.rest, is_final }).map(|()| pieces)
    }
}
