//! The choice of a prime: one that keeps f square-free, with few factors. Their degrees alone often prove f irreducible.

use super::hensel::Lifting;
use super::{List, recombine, roots};
use crate::arith::modular::Modulus;
use crate::arith::primes::is_prime;
use crate::context::{Buf, Core, Shared, Task};
use crate::dense::Field;
use crate::error::Result;
use crate::field::word;
use crate::rational::IntPoly;
use crate::ring::{Dense, Kernel};
use crate::structure::factor::{self, DegreePart};

/// Where the primes for a degree start. A smaller one makes the powers cheaper, and adds steps of lifting.
pub(super) fn first_prime(degree: usize) -> u64 {
    match degree {
        ..12 => 1 << 30,
        12..48 => 1 << 15,
        48..192 => 181,
        _ => 12,
    }
}

/// From this degree, primes are worth threads.
const THREADED: usize = 128;

/// With so many roots modulo the best prime, the rational ones are taken out before the lattice is built.
const MANY_ROOTS: usize = 256;

/// Rising primes below 2^31 that are 1 modulo a step.
pub(crate) struct SmallPrimes {
    last: u64,
    step: u64,
}

impl SmallPrimes {
    pub fn new(above: u64, step: u64) -> Self {
        Self { last: above / step * step + 1, step }
    }

    pub fn take(&mut self) -> Result<u64> {
        // 2^30 + 3 is prime, and testing that would cost a small problem much of its time.
        if (self.last, self.step) == ((1 << 30) + 1, 2) {
            self.last += 2;
            return Ok(self.last);
        }
        let candidates = (self.last + self.step..1 << 31).step_by(self.step as usize);
        let exhausted = fault!(Limit, "no prime below 2^31 keeps the polynomial square-free");
        self.last = candidates.into_iter().find(|&candidate| is_prime(candidate)).ok_or(exhausted)?;
        Ok(self.last)
    }

    /// Goes on at larger primes, modulo which roots meet less often.
    pub fn leap(&mut self) {
        if self.last < 1 << 29 {
            *self = Self::new(self.last + self.last / 4, self.step);
        }
    }
}

pub(crate) fn kernel(core: &Core, prime: u64) -> Result<Shared<'_, dyn Kernel + '_>> {
    word::known_kernel(core, prime, true)
}

/// The monic image, if it keeps the degree.
pub(crate) fn image<'c>(field: Field<'c, '_>, f: &IntPoly) -> Result<Option<Dense<'c>>> {
    let (core, modulus) = (field.core, Modulus::new(field.small_characteristic()));
    let residues =
        f.terms().iter().enumerate().map(|(at, term)| {
            core.pace(if term.limbs().len() > 64 { 4095 } else { at }).map(|()| term.residue(&modulus))
        });
    let image = field.of_digits(&Buf::collect(core, residues)?)?;
    (image.len == f.len()).then(|| field.monic(&image)).transpose()
}

/// As [`image`], if that is square-free and x does not divide it.
pub(super) fn faithful_image<'c>(field: Field<'c, '_>, f: &IntPoly) -> Result<Option<Dense<'c>>> {
    let Some(image) = image(field, f)?.filter(|image| !field.is_zero(image.at(0))) else { return Ok(None) };
    Ok(field.gcd(&image, &field.derivative(&image)?)?.is_constant().then_some(image))
}

/// The factors modulo one prime, multiplied together by degree.
pub(crate) struct Survey<'c> {
    pub prime: u64,
    pub image: Dense<'c>,
    pub parts: Buf<'c, DegreePart<'c>>,
}

crate::context::movable!(Survey<'_>: Survey { prime, image, parts });
crate::context::movable!(DegreePart<'_>: DegreePart { poly, degree });

impl Survey<'_> {
    pub fn degrees(&self) -> impl Iterator<Item = usize> {
        self.parts.iter().flat_map(|part| core::iter::repeat_n(part.degree, part.poly.degree() / part.degree))
    }

    fn copy<'c>(&self, core: &'c Core) -> Result<Survey<'c>> {
        let parts = self.parts.iter().map(|part| Ok(DegreePart { poly: part.poly.copy(core)?, degree: part.degree }));
        Ok(Survey { prime: self.prime, image: self.image.copy(core)?, parts: Buf::collect(core, parts)? })
    }

    /// Strikes out the degrees that no product of the factors has.
    pub fn strike(&self, core: &Core, possible: &mut [bool]) -> Result<()> {
        let mut sums = Buf::filled(core, possible.len(), false)?;
        sums[0] = true;
        for degree in self.degrees() {
            core.poll()?;
            (degree..sums.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
        }
        possible.iter_mut().zip(sums.iter()).for_each(|(possible, is_sum)| *possible &= is_sum);
        Ok(())
    }
}

struct Surveys<'a> {
    f: &'a IntPoly<'a>,
    primes: &'a [u64],
}

impl Task for Surveys<'_> {
    type Output<'w> = Option<Survey<'w>>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Option<Survey<'w>>> {
        core.poll()?;
        let (prime, kernel) = (self.primes[index], kernel(core, self.primes[index])?);
        let field = Field::new(core, &*kernel);
        let Some(image) = faithful_image(field, self.f)? else { return Ok(None) };
        Ok(Some(Survey { prime, parts: factor::degree_parts(field, &image)?, image }))
    }
}

/// The irreducible factors of a primitive, square-free f, of degree 2 or more, which x does not divide. Their degrees are
/// known to be multiples of `step`.
pub(super) fn by_lifting<'c>(core: &'c Core, f: IntPoly<'c>, step: usize) -> Result<List<'c>> {
    core.report(c"factoring modulo primes");
    let (degree, mut supply, mut best, mut surveyed) =
        (f.degree(), SmallPrimes::new(first_prime(f.degree()), 2), None::<Survey>, 0);
    let mut possible = Buf::collect(core, (0..=degree / 2).map(|d| Ok(d > 0 && d % step == 0)))?;
    // Another prime is worth its cost where the lattice is large, or even the first coefficients need long lifting.
    let for_lifting = (f.lead().bits() / (8 * degree + 64)).min(4);
    let survey = loop {
        let count = if degree >= THREADED { core.threads() } else { 1 };
        let primes = Buf::collect(core, (0..count).map(|_| supply.take()))?;
        core.map(count, &Surveys { f: &f, primes: &primes }, &mut |_, survey: Option<Survey>| {
            let Some(survey) = survey else {
                supply.leap();
                return Ok(());
            };
            surveyed += 1;
            survey.strike(core, &mut possible)?;
            if best.as_ref().is_none_or(|best| survey.degrees().count() < best.degrees().count()) {
                best = Some(survey.copy(core)?);
            }
            Ok(())
        })?;
        if !possible.contains(&true) {
            return Buf::collect(core, [Ok(f)]);
        }
        let wanted = |count: usize| (count.saturating_pow(3) / (32 * degree)).min(2 + count / 8).min(16) + for_lifting;
        if let Some(best) = best.take_if(|best| surveyed > wanted(best.degrees().count())) {
            break best;
        }
    };
    if step == 1 && survey.degrees().filter(|&degree| degree == 1).count() >= MANY_ROOTS {
        let mut factors = roots::linear_factors(core, f.copy(core)?)?;
        if !factors.is_empty()
            && let Some(rest) = f.divide_exact(core, &recombine::product(core, &factors)?)?
        {
            if rest.degree() > 0 {
                by_lifting(core, rest, 1)?.into_iter().try_for_each(|factor| factors.push(factor))?;
            }
            return Ok(factors);
        }
    }
    let kernel = kernel(core, survey.prime)?;
    let (field, mut factors) = (Field::new(core, &*kernel), Buf::new(core));
    for part in survey.parts {
        factor::equal_degrees(field, part, &mut |factor| factors.push(factor))?;
    }
    recombine::recombine(core, &f, Lifting::new(field, &f, &survey.image, &factors)?)
}
