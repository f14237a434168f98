//! The fastest pass over a finite field. Its cost follows the degree of the radical, not the multiplicities.
//!
//! While the mean multiplicity is low it takes Musser's steps, whose gcds fall only by the degree of the factor that
//! they find. Then it sorts what is left by halving ranges of multiplicities, on polynomials below the radical.

use core::ops::RangeInclusive;

use super::passes::{Pass, record};
use crate::context::Buf;
use crate::dense::{Field, Modulo};
use crate::error::Result;
use crate::ring::{Dense, Factor, Gcd};

/// Musser's steps go on while the rest has at most this many times the degree of the radical.
const LOW_MEAN: usize = 5;

/// A range of up to this many multiplicities is searched one at a time.
const SHORT_RANGE: u64 = 4;

pub(super) fn pass<'c>(field: &Field<'c, '_>, f: &Dense<'c>) -> Result<Pass<'c, Dense<'c>>> {
    let [mut rest, mut layer] = field.gcd_with_left(f, &field.derivative(f)?)?;
    let (mut factors, mut multiplicity) = (Buf::new(field.core), 1);
    while !layer.is_constant() && !rest.is_constant() && rest.degree() / LOW_MEAN <= layer.degree() {
        let Gcd { gcd, left, right } = field.gcd_with_cofactors(&layer, &rest)?;
        record(field, &mut factors, left, multiplicity)?;
        (layer, rest, multiplicity) = (gcd, right, multiplicity + 1);
    }
    if layer.is_constant() || rest.is_constant() {
        record(field, &mut factors, layer, multiplicity)?;
        return Ok(Pass { factors, rest });
    }
    let mut sorter = Sorter { field: *field, found: Buf::new(field.core), left: rest.degree() as u64 };
    sorter.sort(layer, &rest)?;
    if sorter.left == 0 {
        rest = field.one()?;
    }
    for Factor { poly, multiplicity: more } in sorter.found {
        // The multiplicities are right only modulo p, so a p-th power may stay.
        if sorter.left > 0 && more > 0 {
            rest = field.quotient(&rest, &field.pow(&poly, more)?)?;
        }
        factors.push(Factor { poly, multiplicity: multiplicity + more })?;
    }
    Ok(Pass { factors, rest })
}

/// Sorts the roots of a square-free polynomial by their multiplicities in another, modulo p.
struct Sorter<'c, 'k> {
    field: Field<'c, 'k>,
    /// With rising multiplicities, from 0.
    found: Buf<'c, Factor<Dense<'c>>>,
    /// The degree of the other polynomial that these do not account for.
    left: u64,
}

/// Two polynomials whose ratio at each root is its multiplicity.
type Weights<'c> = [Dense<'c>; 2];

impl<'c> Sorter<'c, '_> {
    /// Every root of `rest` whose multiplicity p does not divide is one of `layer`.
    fn sort(&mut self, mut layer: Dense<'c>, rest: &Dense) -> Result<()> {
        let field = self.field;
        // layer rest' / rest, from the top of `rest` alone.
        let cut = rest.len.saturating_sub(layer.len);
        let top = field.poly(rest.all().skip(cut))?;
        let raised = field.shifted(top.all(), 1)?;
        let slope = self.less(&field.derivative(&raised)?, 1, &top)?;
        let slope = field.add(&slope, &field.scale(top.all(), field.integer(cut as u64)?.all())?)?;
        let mut ratio = [field.quotient(&field.mul(&slope, &layer)?, &raised)?, field.derivative(&layer)?];
        let mut least = 0;
        while !layer.is_constant() {
            // Some root has at most the mean multiplicity.
            let mean = (self.left / layer.degree() as u64).min(field.small_characteristic().wrapping_sub(1));
            if field.remainder(&self.less(&ratio[0], mean, &ratio[1])?, &layer)?.is_zero() {
                return self.record(layer, mean);
            }
            let low;
            ([low, layer], ratio) = self.part(&layer, &ratio, least..=mean)?;
            self.spread(low, &ratio, least..=mean)?;
            least = mean + 1;
        }
        Ok(())
    }

    fn record(&mut self, poly: Dense<'c>, multiplicity: u64) -> Result<()> {
        self.left -= multiplicity * poly.degree() as u64;
        record(&self.field, &mut self.found, poly, multiplicity)
    }

    /// Sorts roots whose multiplicities all lie in the range.
    fn spread(&mut self, roots: Dense<'c>, ratio: &Weights, range: RangeInclusive<u64>) -> Result<()> {
        let (first, last) = range.into_inner();
        if roots.is_constant() || first == last {
            return self.record(roots, first);
        }
        let middle = if last - first < SHORT_RANGE { first } else { first.midpoint(last) };
        let ([low, high], ratio) = self.part(&roots, ratio, first..=middle)?;
        self.spread(low, &ratio, first..=middle)?;
        self.spread(high, &ratio, middle + 1..=last)
    }

    /// The roots with multiplicities in the range, the others, and a shorter ratio that serves both.
    fn part(
        &self,
        roots: &Dense,
        ratio: &Weights,
        range: RangeInclusive<u64>,
    ) -> Result<([Dense<'c>; 2], Weights<'c>)> {
        let (field, (first, last)) = (self.field, range.into_inner());
        if first == last {
            let shorten = |a: &Dense| if 2 * a.len > 3 * roots.len { field.remainder(a, roots) } else { field.copy(a) };
            let [u, v] = [shorten(&ratio[0])?, shorten(&ratio[1])?];
            return Ok((field.gcd_with_left(roots, &self.less(&u, first, &v)?)?, [u, v]));
        }
        let ring = Modulo::new(field, roots)?;
        let [u, v] = [ring.reduce(ratio[0].all())?, ring.reduce(ratio[1].all())?];
        // The product of u - j v over the range. From both ends inwards, each two factors differ only in their v^2.
        let (sum, pairs) = (first + last, if last - first < SHORT_RANGE { 0 } else { (last - first).div_ceil(2) });
        let mut product = None;
        let mut take = |factor: Dense<'c>| {
            field.core.poll()?;
            product = Some(product.as_ref().map(|before| ring.mul(before, &factor)).unwrap_or(Ok(factor))?);
            Ok(())
        };
        if pairs > 0 {
            let (common, square) = (ring.mul(&u, &self.less(&u, sum, &v)?)?, ring.mul(&v, &v)?);
            for j in first..first + pairs {
                let weight = field.mul(&field.integer(j)?, &field.integer(sum - j)?)?;
                take(field.add(&common, &field.scale(square.all(), weight.all())?)?)?;
            }
        }
        (first + pairs..=last - pairs).try_for_each(|j| take(self.less(&u, j, &v)?))?;
        Ok((field.gcd_with_left(roots, &product.unwrap_or_else(|| field.zero()))?, [u, v]))
    }

    /// u - j v.
    fn less(&self, u: &Dense, j: u64, v: &Dense) -> Result<Dense<'c>> {
        self.field.sub(u, &self.field.scale(v.all(), self.field.integer(j)?.all())?)
    }
}
