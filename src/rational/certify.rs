//! The exact check that a polynomial over Z is a product of powers.

use super::IntPoly;
use crate::arith::int::{Int, Primes, residues};
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::dense::Field;
use crate::error::Result;
use crate::field::word;
use crate::modular::of_residues;
use crate::ring::Factor;

/// From this length, and up to these bits, products modulo enough primes beat one product over Z.
const BY_RESIDUES: usize = 512;
const MOST_RESIDUE_BITS: u64 = 8192;

/// The most primes that are reduced by in one pass.
const GROUP: usize = 24;

/// Whether f agrees with the product at a random point modulo a prime that the lift did not use.
fn agrees_at_a_point(core: &Core, f: &IntPoly, unit: &Int, factors: &[Factor<IntPoly>]) -> bool {
    let modulus = Modulus::new((1 << 61) - 1);
    let point = core.random().below(modulus.n);
    let value = |a: &IntPoly| {
        a.terms().iter().rfold(0, |sum, term| modulus.add(modulus.mul(sum, point), term.residue(&modulus)))
    };
    let powers = factors.iter().map(|factor| modulus.pow(value(&factor.poly), factor.multiplicity));
    value(f) == powers.fold(unit.residue(&modulus), |product, power| modulus.mul(product, power))
}

/// The integer by which f is a multiple of the product of the powers, if it is one. There is at least one
/// factor, and the degrees agree. Modulo the `known` primes, in the order of their supply, f is some multiple of it.
pub(super) fn certify<'c>(
    core: &'c Core,
    f: &IntPoly<'c>,
    factors: &[Factor<IntPoly<'c>>],
    known: &[u64],
) -> Result<Option<Int<'c>>> {
    let (mut unit, mut bits, mut spread) = (f.lead().copy(core)?, 0u64, 0u64);
    for &Factor { ref poly, multiplicity } in factors {
        if (poly.lead().bits() as u64 - 1).saturating_mul(multiplicity) > unit.bits() as u64 {
            return Ok(None);
        }
        let Some(rest) = unit.divide_exact(core, &poly.lead().pow(core, multiplicity)?)? else { return Ok(None) };
        bits = bits.saturating_add((poly.bits() as u64).saturating_mul(multiplicity));
        (unit, spread) = (rest, spread + u64::from(poly.len().next_power_of_two().ilog2()) * multiplicity);
    }
    // Factors from unlucky primes can have a product far larger than f.
    if bits > 2 * f.bits() as u64 && !agrees_at_a_point(core, f, &unit, factors) {
        return Ok(None);
    }
    // No coefficient of the difference reaches 2^bound.
    let bound = 1 + bits.saturating_add(unit.bits() as u64).saturating_add(spread).max(f.bits() as u64);
    if f.len() >= BY_RESIDUES && bound <= MOST_RESIDUE_BITS.min(3 * f.bits() as u64 + 64) {
        return Ok(agrees_modulo_primes(core, f, &unit, factors, known, bound)?.then_some(unit));
    }
    let powers = Buf::collect(core, factors.iter().map(|factor| Ok((&factor.poly, factor.multiplicity))))?;
    let product = expanded(core, &powers, &|a| a.copy(core), &|a, b| a.mul(core, b))?;
    let product = match unit.to_i64() {
        Some(1) => product,
        Some(-1) => product.negated(),
        _ => product.scaled(core, &unit)?,
    };
    Ok((product == *f).then_some(unit))
}

/// Whether the two agree modulo primes whose product is at least 2^`bound`.
fn agrees_modulo_primes(
    core: &Core,
    f: &IntPoly,
    unit: &Int,
    factors: &[Factor<IntPoly>],
    mut known: &[u64],
    bound: u64,
) -> Result<bool> {
    let (mut supply, mut primes) = (Primes::new(), Buf::new(core));
    let mut bits: u64 = known.iter().map(|prime| u64::from(prime.ilog2())).sum();
    while bits < bound {
        match (supply.take()?, known) {
            (prime, [first, rest @ ..]) if u64::from(prime) == *first => known = rest,
            (prime, _) => {
                bits += u64::from(prime.ilog2());
                primes.push(prime)?;
            }
        }
    }
    let count = primes.len().div_ceil(GROUP).next_multiple_of(core.threads());
    let group = |index: usize| Ok((&primes[index * primes.len() / count..(index + 1) * primes.len() / count], false));
    let mut groups = Buf::collect(core, (0..count).map(group))?;
    core.share(&mut groups, &|core, (primes, agrees): &mut (&[u32], bool)| {
        let tables = Buf::collect(core, factors.iter().map(|factor| residues(core, factor.poly.terms(), primes)))?;
        let whole = residues(core, f.terms(), primes)?;
        for (index, &prime) in primes.iter().enumerate() {
            let kernel = word::known_kernel(core, prime.into(), true)?;
            let field = Field::new(core, &*kernel);
            let image = |table: &[u32]| {
                of_residues(field, &table[index * (table.len() / primes.len())..][..table.len() / primes.len()])
                    .map(|it| field.trimmed(it))
            };
            let images = Buf::collect(core, tables.iter().map(|table| image(table)))?;
            let powers =
                Buf::collect(core, images.iter().zip(factors).map(|(it, factor)| Ok((it, factor.multiplicity))))?;
            let product = expanded(core, &powers, &|a| field.copy(a), &|a, b| field.mul(a, b))?;
            let unit = field.integer(unit.residue(&Modulus::new(prime.into())))?;
            if field.scale(product.all(), unit.all())? != image(&whole)? {
                return Ok(());
            }
        }
        *agrees = true;
        Ok(())
    })?;
    Ok(groups.iter().all(|group| group.1))
}

/// The product of at least one power. They all share one chain of squarings.
fn expanded<P>(
    core: &Core,
    powers: &[(&P, u64)],
    copy: &dyn Fn(&P) -> Result<P>,
    mul: &dyn Fn(&P, &P) -> Result<P>,
) -> Result<P> {
    let with_bit = |bit: u32| Buf::collect(core, powers.iter().filter(|it| it.1 >> bit & 1 == 1).map(|it| Ok(it.0)));
    let top = powers.iter().fold(1, |all, power| all | power.1).ilog2();
    let mut product = product_of(&with_bit(top)?, copy, mul)?;
    for bit in (0..top).rev() {
        let chosen = with_bit(bit)?;
        product = mul(&product, &product)?;
        if !chosen.is_empty() {
            product = mul(&product, &product_of(&chosen, copy, mul)?)?;
        }
    }
    Ok(product)
}

/// There is at least one factor.
fn product_of<P>(factors: &[&P], copy: &dyn Fn(&P) -> Result<P>, mul: &dyn Fn(&P, &P) -> Result<P>) -> Result<P> {
    match factors {
        [only] => copy(only),
        [a, b] => mul(a, b),
        _ => {
            let (low, high) = factors.split_at(factors.len() / 2);
            mul(&product_of(low, copy, mul)?, &product_of(high, copy, mul)?)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::context::Context;

    #[test]
    fn a_difference_that_only_the_last_prime_sees_is_found() {
        let context = Context::new();
        let (core, mut supply) = (&context.core, Primes::new());
        let primes = [(); 12].map(|()| u64::from(supply.take().unwrap()));
        let poly = |terms: &dyn Fn(i128) -> i128| {
            IntPoly::new(Buf::collect(core, (0..300).map(|i| Ok(Int::from_i128(terms(i))))).unwrap())
        };
        let base = poly(&|i| (i * i * 7919 + 1) << 60 ^ i);
        let f = base.pow(core, 2).unwrap();
        let factors = [Factor { poly: base, multiplicity: 2 }];
        assert!(certify(core, &f, &factors, &primes[..2]).unwrap().is_some_and(|unit| unit.is_one()));
        let mut error = poly(&|i| i % 2);
        for count in 1..=primes.len() {
            error = error.scaled(core, &Int::from_u64(primes[count - 1])).unwrap();
            assert!(certify(core, &f.add(core, &error).unwrap(), &factors, &primes[..count.min(2)]).unwrap().is_none());
        }
    }
}
