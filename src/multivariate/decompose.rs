//! Functional decomposition f = g(h) with g in one variable, in the tame case (von zur Gathen 1990, section 5).
//!
//! Under a monomial order, the terms of h are the first terms of the r-th root of f. Newton's iteration finds them
//! with no lucky point, so it serves sparse input and tiny fields. Dense input goes to the paper's lifting.

use core::ops::Range;

use super::Several;
use super::evaluate::Trial;
use super::modular::reduce;
use crate::arith::int::{Int, Primes};
use crate::arith::modular::gcd;
use crate::context::{Buf, Core, Task};
use crate::dense::Field;
use crate::error::Result;
use crate::field::{Kernel, word};
use crate::sparse::{Space, Sparse};
use crate::structure::decompose::{Split, Splits};

/// The largest number whose divisors are tried as outer degrees.
const LARGEST_DEGREE: u64 = 1 << 40;

/// The highest degree of a univariate image that is taken to rule an outer degree out: at once, and when the root
/// or its power outgrows f.
const IMAGE_DEGREES: [u64; 2] = [1 << 14, 1 << 24];

/// An outer component is a polynomial in variable 0.
impl<'c> Split<'c> for Several<'c, '_> {
    type Poly = Sparse<'c>;

    fn core(&self) -> &'c Core {
        self.space.core
    }

    fn copy(&self, f: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.copy(f)
    }

    fn degree(&self, f: &Sparse<'c>) -> u64 {
        let partial = (0..self.space.vars).filter(|_| !f.is_zero()).flat_map(|v| [f.degree(v), f.exponent(0, v)]);
        let total = Some(f.total_degree()).filter(|&total| total < u64::MAX);
        partial.chain(total).fold(0, gcd)
    }

    fn is_tame(&self, r: u64) -> bool {
        self.space.field.is_none_or(|field| field.is_tame(r))
    }

    fn allows_linear(&self, f: &Sparse<'c>) -> bool {
        (0..self.space.vars).filter(|&variable| f.degree(variable) > 0).nth(1).is_some()
    }

    fn split(&self, f: &Sparse<'c>, r: u64) -> Result<Option<(Sparse<'c>, Sparse<'c>)>> {
        self.split_at(f, r)
    }

    fn split_each(&self, f: &Sparse<'c>, degrees: &[u64]) -> Result<Splits<'c, Sparse<'c>>> {
        let (space, mut splits) = (self.space, Buf::new(self.space.core));
        let candidates = Candidates { kernel: space.field.map(|field| field.kernel), f, degrees };
        space.core.map(degrees.len(), &candidates, &mut |_, found| {
            splits.push(found.map(|(g, h)| Ok((space.copy(&g)?, space.copy(&h)?))).transpose()?)
        })?;
        Ok(splits)
    }
}

struct Candidates<'a> {
    /// None for Q.
    kernel: Option<&'a dyn Kernel>,
    f: &'a Sparse<'a>,
    degrees: &'a [u64],
}

impl Task for Candidates<'_> {
    type Output<'w> = Option<(Sparse<'w>, Sparse<'w>)>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Self::Output<'w>> {
        let space = Space { core, field: self.kernel.map(|kernel| Field::new(core, kernel)), vars: self.f.layout.vars };
        Several::new(space).split_at(self.f, self.degrees[index])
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

    /// Refuses what the search for outer degrees cannot take.
    pub fn check_outer_degrees(&self, f: &Sparse<'c>) -> Result<()> {
        self.require_field()?;
        if Split::degree(self, f) > LARGEST_DEGREE {
            let limit = fault!(Limit, "the degrees share a factor past the limit of {} for decomposition");
            return Err(self.space.core.fail(limit, [LARGEST_DEGREE, 0]));
        }
        Ok(())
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
fn images_split<'c>(space: Space<'c, '_>, f: &Sparse, r: u64, range: Range<u64>) -> Result<bool> {
    let Some(field) = space.field else {
        let kernel = word::known_kernel(space.core, Primes::new().take()?.into(), true)?;
        let field = Field::new(space.core, &*kernel);
        let space = Space { core: space.core, field: Some(field), vars: space.vars };
        let image = reduce(space, field, f)?;
        return Ok(image.len() < f.len() || !field.is_tame(r) || images_split(space, &image, r, range)?);
    };
    let mut trial = Trial { space, field, random: &mut space.core.random(), failures: 0 };
    let (point, degrees) = (trial.units(space.vars)?, space.degrees(f)?);
    for variable in
        (0..space.vars).filter(|&variable| degrees[variable] > r && range.contains(&degrees[variable])).take(2)
    {
        if let Some(images) = trial.images(&[f], variable, &point)?
            && field.split(&images[0], r)?.is_none()
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The only candidate for h, unless the root of f is no polynomial as far as its constant term.
pub(super) fn inner_by_root<'c>(space: Space<'c, '_>, f: &Sparse, r: u64) -> Result<Option<Sparse<'c>>> {
    let (target, top) = (space.monic(f)?, space.exponents_of(f, 0)?);
    let divided = |exponents: &[u64]| Buf::collect(space.core, exponents.iter().map(|exponent| Ok(exponent / r)));
    let (lead, most) = (divided(&top)?, divided(&space.degrees(f)?)?);
    let floor = Buf::collect(space.core, top.iter().zip(lead.iter()).map(|(top, lead)| Ok(top - lead)))?;
    let mut h = space.monomial(&lead)?;
    loop {
        // In characteristic 0, g(h) with l terms has deg g <= 2 l (l - 1) unless h is a monomial plus a constant
        // (Zannier 2007, theorem 1). Kronecker's substitution carries that to several variables.
        if space.field.is_none() && h.len() > 1 && r > 2 * (f.len() as u64).pow(2) {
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
    let Some(lead) = f.column.whole.first() else { return space.divide_while(error, divisor, most, goes_on) };
    // By Gauss's lemma the leading coefficient of f clears the denominators of h, so this quotient is whole.
    let (core, whole) =
        (space.core, |value: Int<'c>| space.constant(space.whole_column(Buf::collect(space.core, [Ok(value)])?)));
    let numerator = |a: &Sparse, factor: Int<'c>| space.scale(a, &whole(factor.mul(core, &a.denominator)?)?);
    let (error, divisor) =
        (numerator(error, lead.mul(core, &divisor.denominator)?)?, numerator(divisor, error.denominator.copy(core)?)?);
    space.divide_while(&error, &divisor, most, goes_on)?.map(|quotient| space.over(quotient, lead)).transpose()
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
