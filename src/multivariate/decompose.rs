//! Functional decomposition f = g(h) with g in one variable, in the tame case (von zur Gathen 1990, section 5).
//!
//! Under a monomial order, the terms of h are the first terms of the r-th root of f. Newton's iteration finds them
//! with no lucky point, so it serves sparse input and tiny fields. Dense input goes to the paper's lifting.

use core::ops::Range;

use super::Several;
use super::images::{self, Found};
use crate::arith::int::Int;
use crate::arith::modular::gcd;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::sparse::{Space, Sparse};
use crate::structure::decompose::{AnyContext, Split, Splits, side_by_side};

/// The largest number whose divisors are tried as outer degrees.
const LARGEST_DEGREE: u64 = 1 << 40;

/// The highest degree of a univariate image that is taken to rule an outer degree out: at once, and when the root
/// or its power outgrows f.
const IMAGE_DEGREES: [u64; 2] = [1 << 14, 1 << 24];

/// An outer component is a polynomial in variable 0.
impl<'c> Split<'c> for Several<'c, '_> {
    fn outer_multiple(&self, f: &Sparse<'c>) -> u64 {
        let partial = (0..self.space.vars).filter(|_| !f.is_zero()).flat_map(|v| [f.degree(v), f.exponent(0, v)]);
        let total = Some(f.total_degree()).filter(|&total| total < u64::MAX);
        partial.chain(total).fold(0, gcd)
    }

    fn check_decomposable(&self, f: &Sparse<'c>) -> Result<()> {
        crate::ring::PolyRing::require_gcds(self)?;
        if self.outer_multiple(f) > LARGEST_DEGREE {
            let limit = fault!(Limit, "the degrees share a factor past the limit of {} for decomposition");
            return Err(self.space.core.fail(limit, [LARGEST_DEGREE, 0]));
        }
        Ok(())
    }

    fn is_tame(&self, r: u64) -> bool {
        self.space.ring.is_tame(self.space.core, r)
    }

    fn allows_linear(&self, f: &Sparse<'c>) -> bool {
        (0..self.space.vars).filter(|&variable| f.degree(variable) > 0).nth(1).is_some()
    }

    fn split(&self, f: &Sparse<'c>, r: u64) -> Result<Option<(Sparse<'c>, Sparse<'c>)>> {
        self.split_at(f, r)
    }

    fn split_each(&self, f: &Sparse<'c>, degrees: &[u64]) -> Result<Splits<'c, Sparse<'c>>> {
        let Space { core, ring, vars } = self.space;
        side_by_side::<Sparse>(core, degrees, &|core, r| Several::new(Space { core, ring, vars }).split_at(f, r))
    }
}

impl AnyContext for Sparse<'_> {
    type In<'w> = Sparse<'w>;

    fn copy<'c>(core: &'c Core, a: &Sparse) -> Result<Sparse<'c>> {
        a.copy(core)
    }
}

impl<'c> Several<'c, '_> {
    /// [`Split::split`], for an f of any context.
    fn split_at(&self, f: &Sparse, r: u64) -> Result<Option<(Sparse<'c>, Sparse<'c>)>> {
        if !leads_are_powers(self.space, f, r)? || !images_split(self.space, f, r, 0..IMAGE_DEGREES[0])? {
            return Ok(None);
        }
        let inner = match self.inner_by_lifting(f, r)? {
            Some(decided) => decided,
            None => inner_by_root(self.space, f, r)?,
        };
        let Some(h) = inner else { return Ok(None) };
        Ok(outer(self.space, f, &h)?.map(|g| (g, h)))
    }
}

/// In each variable, the leading part of g(h) is an r-th power up to a unit. So its first and last monomials are too.
fn leads_are_powers(space: Space, f: &Sparse, r: u64) -> Result<bool> {
    let is_power = |term: usize| (0..space.vars).all(|variable| f.exponent(term, variable).is_multiple_of(r));
    for (variable, &degree) in space.degrees(f)?.iter().enumerate().filter(|(_, degree)| **degree > 0) {
        space.core.poll()?;
        let mut leading = (0..f.len()).filter(|&term| f.exponent(term, variable) == degree);
        if ![leading.next(), leading.next_back()].into_iter().flatten().all(is_power) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// False if a univariate image of full degree has no such split, which proves that f has none.
fn images_split(space: Space, f: &Sparse, r: u64, range: Range<u64>) -> Result<bool> {
    let (degrees, mut all_split) = (space.degrees(f)?, true);
    let variables =
        (0..space.vars).filter(|&variable| degrees[variable] > r && range.contains(&degrees[variable])).take(2);
    // The one tag says whether they do.
    let problem: images::InField = &|trial, inputs| {
        let (field, point, mut do_split) = (trial.field, trial.units(trial.space.vars)?, true);
        for variable in variables.clone().filter(|_| field.is_tame(r)) {
            if do_split && let Some(images) = trial.images(inputs, variable, &point)? {
                do_split = field.split(&images[0], r)?.is_some();
            }
        }
        Ok(Some(Found { tags: Buf::from_slice(field.core, &[do_split.into()])?, ..Found::new(field.core, 0) }))
    };
    if variables.clone().next().is_some() {
        images::solve_in(space, [0; 2], &[f], (problem, None), &mut |tags, _| {
            all_split = tags == [1];
            Ok(true)
        })?;
    }
    Ok(all_split)
}

/// The only candidate for h, unless the root of f is no polynomial as far as its constant term.
pub(super) fn inner_by_root<'c>(space: Space<'c, '_>, f: &Sparse, r: u64) -> Result<Option<Sparse<'c>>> {
    let (target, top) = (space.monic(f)?, space.exponents_of(f, 0)?);
    let divided = |exponents: &[u64]| Buf::collect(space.core, exponents.iter().map(|exponent| Ok(exponent / r)));
    let (lead, most) = (divided(&top)?, divided(&space.degrees(f)?)?);
    let floor = Buf::collect(space.core, top.iter().zip(lead.iter()).map(|(top, lead)| Ok(top - lead)))?;
    // Each round adds terms below the last, and there are finitely many with exponents up to `most`.
    let mut h = space.monomial(&lead)?;
    loop {
        // In characteristic 0, g(h) with l terms has deg g <= 2 l (l - 1) unless h is a monomial plus a constant
        // (Zannier 2007, theorem 1). Kronecker's substitution carries that to several variables.
        if space.ring.characteristic().is_empty() && h.len() > 1 && r > 2 * (f.len() as u64).pow(2) {
            return Ok(None);
        }
        let slope = space.pow(&h, r - 1)?;
        let error = space.sub(&target, &space.mul(&slope, &h)?)?;
        if error.is_zero() {
            return Ok(Some(h));
        }
        let first = space.exponents_of(&error, 0)?;
        if *first <= *floor {
            return Ok(Some(h));
        }
        // The correction is right until the square of its first term matters.
        let goes_on = |exponents: &[u64]| {
            *exponents > *floor && exponents.iter().zip(top.iter()).map(|(a, b)| a + b).gt(first.iter().map(|a| 2 * a))
        };
        let divisor = space.scale(&slope, &space.integer(r)?)?;
        let Some(correction) = leading_quotient(space, &error, &divisor, &most, &goes_on, f)? else { return Ok(None) };
        // A power of two terms has about r.
        let outgrows =
            (h.len()..h.len() + correction.len()).contains(&f.len()) || (h.len() == 1 && r > f.len().max(64) as u64);
        if outgrows && !images_split(space, f, r, IMAGE_DEGREES[0]..IMAGE_DEGREES[1])? {
            return Ok(None);
        }
        h = space.add(&h, &correction)?;
    }
}

/// The first terms of `error` / `divisor`, which are terms of the monic inner component of f if it has one.
fn leading_quotient<'c>(
    space: Space<'c, '_>,
    error: &Sparse,
    divisor: &Sparse,
    most: &[u64],
    goes_on: &dyn Fn(&[u64]) -> bool,
    f: &Sparse,
) -> Result<Option<Sparse<'c>>> {
    // By Gauss's lemma the leading numerator of f clears the denominators of h, so this quotient is whole.
    let lead = space.constant(space.ring.gather(space.core, &f.column, &[0])?)?;
    let numerator = |a: &Sparse, by: &Int| space.times_whole(space.over(space.copy(a)?, &Int::ONE)?, by);
    let (above, below) = (numerator(error, &divisor.denominator)?, numerator(divisor, &error.denominator)?);
    let quotient = space.divide_while(&space.scale(&above, &lead)?, &below, most, goes_on)?;
    quotient.map(|quotient| space.scale(&quotient, &space.invert(&lead)?)).transpose()
}

/// The g with f = g(h), if there is one. Each leading term has to be that of a power of h, which is monic.
fn outer<'c>(space: Space<'c, '_>, f: &Sparse, h: &Sparse) -> Result<Option<Sparse<'c>>> {
    let (lead, mut rest, mut terms) = (space.exponents_of(h, 0)?, space.copy(f)?, Buf::new(space.core));
    let main = lead.iter().position(|&exponent| exponent > 0).unwrap_or(0);
    let order_of = |a: &Sparse, term: usize| {
        let order = a.exponent(term, main) / lead[main];
        (0..space.vars).all(|v| Some(a.exponent(term, v)) == lead[v].checked_mul(order)).then_some(order)
    };
    if h.len() == 1 {
        if (0..f.len()).any(|term| order_of(f, term).is_none()) {
            return Ok(None);
        }
        let keys = space.rewritten(f, f.layout, &mut |_, exponents| {
            let order = exponents[main] / lead[main];
            exponents.fill(0);
            exponents[0] = order;
        })?;
        return Ok(Some(Sparse { keys, ..rest }));
    }
    let mut known = (0, space.one()?);
    while !rest.is_zero() {
        let Some(order) = order_of(&rest, 0) else { return Ok(None) };
        let power = if known.0 == order + 1 { space.divide_exact(&known.1, h)? } else { space.pow(h, order)? };
        let coefficient = space.coefficient(&rest, 0)?;
        terms.push(space.scale(&space.variable(0, order)?, &coefficient)?)?;
        (rest, known) = (space.sub(&rest, &space.scale(&power, &coefficient)?)?, (order, power));
    }
    space.sum(&Buf::collect(space.core, terms.iter().map(Ok))?).map(Some)
}
