//! Separated factors h1(x) - h2(y) of f1(x) - f2(y) whose outer degree is wild.
//!
//! Each is a pair of splits f1 = g1(h1) and f2 = g2(k), with g1(c x + e) = g2(x) and h2 = c k + e. The leading
//! coefficients leave few c, and the constant terms few e.

use super::Function;
use super::lattice::{Lattice, MAX_CHAINS};
use crate::arith::modular::gcd;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, PolyRing, Univariate};
use crate::structure::decompose::Split;
use crate::structure::factor::roots;
use crate::structure::separate::{self, Separable, SeparatedFactor, SeparatedFactors};

/// As [`separate::separate`], with the wild factors over the field too. Those over its closure are not searched for.
pub(crate) fn separate<'c>(
    field: Field<'c, '_>,
    polys: [&Dense<'c>; 2],
    outer: Option<u64>,
    closure: bool,
) -> Result<SeparatedFactors<'c, Dense<'c>>> {
    let common = gcd(polys[0].degree() as u64, polys[1].degree() as u64);
    let tame = match outer {
        Some(r) if r > 0 && !field.is_tame(r) => {
            let complete = polys.iter().any(|f| f.is_constant()) || !common.is_multiple_of(r);
            SeparatedFactors { factors: Buf::new(field.core), complete }
        }
        _ => separate::separate(&field, polys, outer, closure)?,
    };
    if tame.complete {
        return Ok(tame);
    }
    let mut factors = Buf::collect(field.core, tame.factors.into_iter().enumerate().map(Ok))?;
    each_wild(field, polys, outer, &mut |factor| {
        if factors.len() as u64 >= MAX_CHAINS {
            let limit = fault!(Limit, "there are more separated factors than the limit of {}");
            return Err(field.core.fail(limit, [MAX_CHAINS, 0]));
        }
        factors.push((factors.len(), factor))
    })?;
    factors.sort_unstable_by_key(|(index, factor)| (core::cmp::Reverse(factor.h1.len), *index));
    let factors = Buf::collect(field.core, factors.into_iter().map(|(_, factor)| Ok(factor)))?;
    Ok(SeparatedFactors { factors, complete: !closure })
}

fn each_wild<'c>(
    field: Field<'c, '_>,
    [f1, f2]: [&Dense<'c>; 2],
    outer: Option<u64>,
    keep: &mut dyn FnMut(SeparatedFactor<Dense<'c>>) -> Result<()>,
) -> Result<()> {
    let lattice = |f: &Dense| {
        let mut lattice = Lattice::new(&field, &Function::whole(&field, field.copy(f)?)?)?;
        lattice.each(outer.unwrap_or(field.characteristic()), &mut |_, _| Ok(true))?;
        lattice.inners().map(|inners| (lattice, inners))
    };
    let ((first, first_inners), (second, second_inners)) = (lattice(f1)?, lattice(f2)?);
    let (ratio, constant) = (field.unscale(&field.lead(f2)?, &field.lead(f1)?)?, field.coefficient(f2, 0)?);
    for (node, inners) in first_inners.iter().enumerate() {
        let g = &first.outer(node).num;
        if !f2.degree().is_multiple_of(g.degree()) || outer.is_some_and(|r| r != g.degree() as u64) {
            continue;
        }
        let scales = field.roots_of(&ratio, g.degree() as u64)?;
        for shift in roots(field, &field.sub(g, &constant)?)?.iter().map(|root| &root.poly) {
            for scale in scales.iter() {
                field.core.poll()?;
                let line = field.add(&field.shifted(scale.all(), 1)?, shift)?;
                let Some(other) = second.find(&Function::whole(&field, field.compose(g, &line)?)?) else { continue };
                for (h1, k) in inners.iter().flat_map(|h1| second_inners[other].iter().map(move |k| (h1, k))) {
                    let (h1, h2) = (field.copy(&h1.num)?, field.compose(&line, &k.num)?);
                    keep(SeparatedFactor { h1, h2, conjugates: None })?;
                }
            }
        }
    }
    Ok(())
}
