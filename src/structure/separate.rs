//! Separated factors h1(x) - h2(y) of f1(x) - f2(y) (von zur Gathen 1990, section 4).
//!
//! Such a factor is a pair of decompositions with one outer component. So both polynomials are decomposed, and
//! their outer components are shifted until the second term vanishes. They can then differ only by a scaling c
//! of the variable, and all the conditions on c come down to one binomial, with no factoring.

use super::decompose::{Split, with_outer};
use super::root;
use crate::arith::modular::{Modulus, gcd};
use crate::arith::nat;
use crate::context::{Buf, Random};
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Univariate};

/// One variable over a field in which roots of elements can be found.
pub(crate) trait Separable<'c>: Univariate<'c> + Split<'c> {
    /// Every c in the field with c^k = w, which is not zero, in an order that does not depend on the seed.
    fn roots_of(&self, w: &Self::Poly, k: u64) -> Result<Buf<'c, Self::Poly>>;
}

/// The factor h1(x) - h2(y), where h1 is monic and h1(0) = 0.
pub(crate) struct SeparatedFactor<P> {
    pub h1: P,
    /// For factors outside the field, the part of h2 that is free of c: a constant.
    pub h2: P,
    pub conjugates: Option<Conjugates<P>>,
}

/// One factor for each root c of `condition`, with c `slope` added to h2. No root lies in the field.
pub(crate) struct Conjugates<P> {
    pub slope: P,
    /// Normal and square-free, and not always irreducible.
    pub condition: P,
}

pub(crate) struct SeparatedFactors<'c, P> {
    /// By rising outer degree.
    pub factors: Buf<'c, SeparatedFactor<P>>,
    /// False if a wild outer degree was passed over.
    pub complete: bool,
}

/// Every normal separated factor with deg h1 < deg f1, or those with deg f1 / deg h1 = `outer`. With `closure`,
/// those over the algebraic closure too.
pub(crate) fn separate<'c, D: Separable<'c>>(
    d: &D,
    [f1, f2]: [&D::Poly; 2],
    outer: Option<u64>,
    closure: bool,
) -> Result<SeparatedFactors<'c, D::Poly>> {
    let mut found = SeparatedFactors { factors: Buf::new(d.core()), complete: true };
    if outer == Some(0) {
        return Err(fault!(InvalidArgument, "the outer degree must be at least 1"));
    }
    if d.is_constant(f1) || d.is_constant(f2) {
        return Ok(found);
    }
    let common = gcd(d.degree(f1), d.degree(f2));
    for r in (2..=common).filter(|&r| common.is_multiple_of(r) && outer.is_none_or(|only| only == r)) {
        if outer.is_none() && !d.is_tame(r) {
            found.complete = false;
        } else {
            with_degree(d, [f1, f2], r, closure, &mut found.factors)?;
        }
    }
    Ok(found)
}

/// f = `outer`(`inner` + `shift`), where `outer` has no second term and `inner` is monic with no constant term.
struct Centred<P> {
    outer: P,
    inner: P,
    shift: P,
}

fn centred<'c, D: Separable<'c>>(d: &D, f: &D::Poly, r: u64) -> Result<Option<Centred<D::Poly>>> {
    let Some((g, inner)) = with_outer(d, f, r)? else { return Ok(None) };
    let divisor = d.mul(&d.coefficient(&g, r as usize)?, &d.integer(r)?)?;
    let shift = d.divide_exact(&d.coefficient(&g, r as usize - 1)?, &divisor)?;
    let outer = if d.is_zero(&shift) { g } else { d.compose(&g, &d.sub(&d.monomial(1)?, &shift)?)? };
    Ok(Some(Centred { outer, inner, shift }))
}

/// The k and w for which g1(c x) = g2(x) exactly when c^k = w, unless no c does it. Both have degree r.
fn scaling<'c, D: Separable<'c>>(d: &D, g1: &D::Poly, g2: &D::Poly, r: u64) -> Result<Option<(u64, D::Poly)>> {
    let mut known = (0, d.one()?);
    for power in 0..=r {
        d.core().poll()?;
        let (a, b) = (d.coefficient(g1, power as usize)?, d.coefficient(g2, power as usize)?);
        match (d.is_zero(&a), d.is_zero(&b)) {
            (true, true) => continue,
            (false, false) => {}
            _ => return Ok(None),
        }
        // Euclid's algorithm on the exponents of two such conditions leaves one, and c^0 = w.
        let mut other = (power, d.divide_exact(&b, &a)?);
        while known.0 > 0 {
            let rest = (other.0 % known.0, d.divide_exact(&other.1, &d.pow(&known.1, other.0 / known.0)?)?);
            other = core::mem::replace(&mut known, rest);
        }
        if other.0 == 0 {
            core::mem::swap(&mut known, &mut other);
        }
        if !d.is_zero(&d.sub(&known.1, &d.one()?)?) {
            return Ok(None);
        }
        known = other;
    }
    Ok(Some(known))
}

fn with_degree<'c, D: Separable<'c>>(
    d: &D,
    [f1, f2]: [&D::Poly; 2],
    r: u64,
    closure: bool,
    factors: &mut Buf<'c, SeparatedFactor<D::Poly>>,
) -> Result<()> {
    let Some(first) = centred(d, f1, r)? else { return Ok(()) };
    let Some(second) = centred(d, f2, r)? else { return Ok(()) };
    let Some((k, w)) = scaling(d, &first.outer, &second.outer, r)? else { return Ok(()) };
    let (slope, offset) = (d.add(&second.inner, &second.shift)?, d.neg(&first.shift)?);
    let roots = d.roots_of(&w, k)?;
    for c in roots.iter() {
        d.core().poll()?;
        let h2 = d.add(&d.mul(c, &slope)?, &offset)?;
        factors.push(SeparatedFactor { h1: d.copy(&first.inner)?, h2, conjugates: None })?;
    }
    if closure && (roots.len() as u64) < k {
        let mut condition = d.sub(&d.monomial(k as usize)?, &w)?;
        // The roots in the field are one of them times the roots of unity there, so they too have a binomial.
        if let Some(c) = roots.first() {
            condition =
                d.divide_exact(&condition, &d.sub(&d.monomial(roots.len())?, &d.pow(c, roots.len() as u64)?)?)?;
        }
        let conjugates = Some(Conjugates { slope, condition: d.normalize(&condition)?.1 });
        factors.push(SeparatedFactor { h1: first.inner, h2: offset, conjugates })?;
    }
    Ok(())
}

impl<'c> Separable<'c> for Field<'c, '_> {
    fn roots_of(&self, w: &Dense<'c>, k: u64) -> Result<Buf<'c, Dense<'c>>> {
        let (field, mut roots) = (*self, Buf::new(self.core));
        field.require_field()?;
        let Some(first) = root::element_root(field, field.copy(w)?, k)? else { return Ok(roots) };
        roots.push(first)?;
        let mut cofactor = root::unit_count(field)?;
        let count = if k > 1 { gcd(k, Modulus::new(k).reduce_limbs(&cofactor)) } else { 1 };
        if count > 1 {
            nat::divide(&mut cofactor, &Modulus::new(count));
        }
        // Goes round by a random root of unity, until one is primitive. More than one draw in sixteen is.
        let mut random = Random::new(0);
        for _ in 0..root::DRAWS {
            if roots.len() as u64 == count {
                return Ok(roots);
            }
            let turn = field.pow_low(field.random(1, &mut random)?.all(), &cofactor, 1)?;
            roots.truncate(1);
            loop {
                field.core.poll()?;
                let next = field.mul(&roots[roots.len() - 1], &turn)?;
                if next.is_zero() || next == roots[0] {
                    break;
                }
                roots.push(next)?;
            }
        }
        Err(root::UNLUCKY)
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::field::word;
    use crate::{Context, Status};

    #[test]
    fn finds_what_a_search_of_a_tiny_field_finds() -> Result<()> {
        let (core, random) = (&Context::new().core, &mut Random::new(1));
        let kernel = word::kernel(core, 7)?;
        let field = Field::new(core, &*kernel);
        for round in 0..200 {
            let r = [2, 3, 4, 6][round % 4];
            let sparse = (0..=r).map(|power| if power == r || random.below(3) == 0 { 1 + random.below(6) } else { 0 });
            let g = field.of_digits(&sparse.collect::<Vec<_>>())?;
            let mut line = || field.of_digits(&[random.below(7), 1 + random.below(6)]);
            let (f1, mut f2) = (field.compose(&g, &line()?)?, field.compose(&g, &line()?)?);
            if round % 5 == 0 {
                f2 = field.add(&f2, &field.random(2, random)?)?;
            }
            let found = separate(&field, [&f1, &f2], Some(r as u64), false)?.factors;
            let mut count = 0;
            for index in 7..49 {
                let h2 = field.of_digits(&[index % 7, index / 7])?;
                let divides = field.compose(&f1, &h2)? == f2;
                assert_eq!(found.iter().any(|factor| factor.h2 == h2), divides);
                count += usize::from(divides);
            }
            assert_eq!(found.len(), count);
        }
        let wild = field.monomial(14)?;
        assert!(!separate(&field, [&wild, &wild], None, false)?.complete);
        assert!(separate(&field, [&wild, &wild], Some(7), false).is_err_and(|fault| fault.is(Status::Wild)));
        Ok(())
    }

    /// The bound of the paper's Corollary 4.3 is met by a power, over the closure.
    #[test]
    fn a_power_has_a_factor_for_each_root_of_unity() -> Result<()> {
        let core = &Context::new().core;
        for p in [5, 13, 65521, (1 << 61) - 1] {
            let kernel = word::kernel(core, p)?;
            let field = Field::new(core, &*kernel);
            let (f1, f2) = (field.monomial(12)?, field.pow(&field.of_digits(&[1, 2, 3])?, 12)?);
            let found = separate(&field, [&f1, &f2], None, true)?.factors;
            let outside: usize = found.iter().flat_map(|factor| &factor.conjugates).map(|c| c.condition.degree()).sum();
            let inside = found.iter().filter(|factor| factor.conjugates.is_none()).count();
            assert_eq!(inside as u64, [2, 3, 4, 6, 12].iter().map(|&r| gcd(r, p - 1)).sum());
            assert_eq!(inside + outside, 2 + 3 + 4 + 6 + 12);
        }
        Ok(())
    }
}
