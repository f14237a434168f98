//! Rational roots, without the other factors: the roots modulo a prime are lifted, and tested by division.

use super::List;
use super::hensel::Lifting;
use super::local::{self, SmallPrimes};
use super::recombine::product;
use crate::context::{Buf, Core};
use crate::dense::Field;
use crate::error::Result;
use crate::rational::IntPoly;
use crate::rational::int_poly::gather;
use crate::structure::factor::{self, DegreePart};

/// So many primes are tried, for one with no roots or few.
const PRIMES: usize = 3;

/// The linear factors of a primitive, square-free f that is not a constant.
pub(super) fn linear_factors<'c>(core: &'c Core, f: IntPoly<'c>) -> Result<List<'c>> {
    let degree = f.degree();
    if degree == 1 {
        return Buf::collect(core, [Ok(f)]);
    }
    if f.at(0).is_zero() {
        let mut factors = linear_factors(core, gather(core, f.terms()[1..].iter().map(|term| term.copy(core)))?)?;
        let x = gather(core, f.terms()[..2].iter().map(|term| term.copy(core)))?.primitive(core)?;
        return factors.push(x).map(|()| factors);
    }
    let (mut supply, mut found) = (SmallPrimes::new(local::first_prime(degree), 2), Buf::new(core));
    while found.len() < PRIMES {
        core.poll()?;
        let kernel = local::kernel(core, supply.take()?)?;
        let field = Field::new(core, &*kernel);
        let Some(image) = local::faithful_image(field, &f)? else {
            supply.leap();
            continue;
        };
        let linear = factor::linear_part(field, &image)?;
        if linear.is_constant() {
            return Ok(Buf::new(core));
        }
        found.push((linear, image, kernel))?;
    }
    let Some((linear, image, kernel)) = found.into_iter().min_by_key(|(linear, ..)| linear.len) else {
        return Ok(Buf::new(core));
    };
    let (field, count, mut factors) = (Field::new(core, &*kernel), linear.degree(), Buf::new(core));
    let rest = field.quotient(&image, &linear)?;
    factor::equal_degrees(field, DegreePart { poly: linear, degree: 1 }, &mut |factor| factors.push(factor))?;
    if !rest.is_constant() {
        factors.push(rest)?;
    }
    // The leading coefficient times a root is whole, and Fujiwara's (1916) bound holds it.
    let (lead, mut lifting) = (f.lead().bits(), Lifting::new(field, &f, &image, &factors)?);
    let root = (1..=degree).map(|depth| (f.at(degree - depth).bits() + 1).saturating_sub(lead).div_ceil(depth)).max();
    lifting.raise(lead + root.unwrap_or(0).min(f.at(0).bits()) + 40)?;
    let mut candidates = Buf::new(core);
    for member in 0..count {
        if let Some(factor) = lifting.candidate(&[member])?
            && !factor.at(0).is_zero()
            && f.at(0).divide_exact(core, factor.at(0))?.is_some()
        {
            candidates.push(factor)?;
        }
    }
    if candidates.is_empty() || f.divide_exact(core, &product(core, &candidates)?)?.is_some() {
        return Ok(candidates);
    }
    let divides = |factor: IntPoly<'c>| f.divide_exact(core, &factor).map(|rest| rest.map(|_| factor)).transpose();
    Buf::collect(core, candidates.into_iter().filter_map(divides))
}
