//! One split over a finite ring: h from a root of the reversed series, then g from f and h.

use super::{AnyContext, Split, Splits, side_by_side};
use crate::arith::modular::{Modulus, gcd};
use crate::context::{Buf, Core, LARGE};
use crate::dense::Field;
use crate::error::{Lend, Result};
use crate::ring::Dense;

/// How many terms of the root past h are checked for zero before anything as large as f is touched.
const LOOKAHEAD: usize = 12;

/// The most powers of h that are kept while g is found.
const MOST_BABY_STEPS: usize = 32;

impl<'c> Split<'c> for Field<'c, '_> {
    fn is_tame(&self, r: u64) -> bool {
        r == 1 || gcd(r, Modulus::new(r).reduce_limbs(self.kernel.characteristic())) == 1
    }

    fn split_each(&self, f: &Dense<'c>, degrees: &[u64]) -> Result<Splits<'c, Dense<'c>>> {
        let kernel = self.kernel;
        side_by_side::<Dense>(self.core, degrees, &|core, r| split(Field::new(core, kernel), f, r))
    }

    fn split(&self, f: &Dense<'c>, r: u64) -> Result<Option<(Dense<'c>, Dense<'c>)>> {
        split(*self, f, r)
    }
}

impl AnyContext for Dense<'_> {
    type In<'w> = Dense<'w>;

    fn copy<'c>(core: &'c Core, a: &Dense) -> Result<Dense<'c>> {
        a.copy(core)
    }
}

fn split<'c>(field: Field<'c, '_>, f: &Dense, r: u64) -> Result<Option<(Dense<'c>, Dense<'c>)>> {
    field.or_lean(|field| {
        let h = inner(field, f, r as usize)?;
        if h.is_zero() {
            return Ok(None);
        }
        Ok(outer(field, f, &h)?.map(|g| (g, h)))
    })
}

/// The only candidate for h, or zero if the top of f already rules it out.
fn inner<'c>(field: Field<'c, '_>, f: &Dense, r: usize) -> Result<Dense<'c>> {
    let s = f.degree() / r.max(1);
    // The reverse of f is that of (h + c)^r modulo x^(2s), so the root's terms past s and below 2s vanish.
    let len = (s + 1 + LOOKAHEAD).min(2 * s);
    let top = field.scale(field.reversed(f.all(), len).lend()?.all(), field.invert(f.lead()).lend()?.all());
    let root = field.series_root(top.lend()?.all(), r as u64, len);
    let root = root.lend()?;
    if root.len > s + 1 {
        return Ok(field.zero());
    }
    field.reversed(field.vector(root.part(0..s), s + 1).lend()?.all(), s + 1)
}

/// The g with f = g(h), if there is one.
fn outer<'c>(field: Field<'c, '_>, f: &Dense, h: &Dense) -> Result<Option<Dense<'c>>> {
    let (s, r) = (h.degree(), f.degree() / h.degree().max(1));
    if field.is_fast() && field.stride(h.all()) == s && field.valuation(h.all()) == s {
        return field.stride(f.all()).is_multiple_of(s).then(|| field.deflate(f.all(), s)).transpose();
    }
    if field.is_fast() && field.kernel.shape().is_field && r <= 4 * s && !field.is_zero(h.at(1)) {
        let g = outer_from_bottom(field, f, h, r)?;
        let fits = field.poly(g.at(r))? == field.poly(f.lead())? && *field.compose(&g, h)?.words == *f.words;
        return Ok(fits.then_some(g));
    }
    let (mut g, mut index) = (field.zeros(r + 1)?, 0);
    if !LARGE {
        // Each remainder is made in place, in a third of the code that takes digits of any size.
        let mut rest = field.copy(f)?;
        for index in 0..r + 1 {
            let q = field.quotient(&rest, h)?;
            let low = field.mul_low(q.all(), h.all(), s);
            let low = low.lend()?.all();
            field.kernel.sub(rest.part_mut(0..low.len), low);
            if !field.is_zero(rest.part(1..s)) {
                return Ok(None);
            }
            field.kernel.copy(g.part_mut(index..index + 1), rest.at(0));
            rest = q;
        }
        return Ok(Some(g));
    }
    let constant_digits = field.each_digit(f, h, &mut |digit| {
        if digit.len == 1 {
            field.kernel.copy(g.part_mut(index..index + 1), digit.all());
        }
        index += 1;
        Ok(digit.is_constant())
    })?;
    Ok(constant_digits.then_some(g))
}

/// Where h'(0) is not zero, f modulo x^(r + 1) fixes g, as a vector, and one composition is then the proof. Each
/// baby step takes a power of h away, and each giant step divides by the next.
fn outer_from_bottom<'c>(field: Field<'c, '_>, f: &Dense, h: &Dense, r: usize) -> Result<Dense<'c>> {
    let (steps, kernel, mut g) = (r.isqrt().clamp(1, MOST_BABY_STEPS), field.kernel, field.zeros(r + 1)?);
    // Minus the powers of h / (h'(0) x), which all start with 1.
    let scale = field.invert(h.at(1))?;
    let (base, mut powers) =
        (field.scale(h.part(1..r + 2), scale.all())?, Buf::collect(field.core, [field.neg(&field.one()?)])?);
    for index in 0..steps {
        powers.push(field.mul_low(powers[index].all(), base.all(), r + 1)?)?;
    }
    let giant = field.series_inverse(field.neg(&powers[steps])?.all(), r)?;
    let mut rest = field.vector(f.all(), r + 1)?;
    for start in (0..=r).step_by(steps) {
        field.core.poll()?;
        for (index, power) in powers[..steps.min(rest.len)].iter().enumerate() {
            let (at, power) = (start + index, power.part(0..rest.len - index));
            kernel.copy(g.part_mut(at..at + 1), rest.at(index));
            kernel.add_scaled(field.core, rest.part_mut(index..index + power.len), power, g.at(at))?;
        }
        let above = core::mem::replace(&mut rest, field.zeros((r + 1 - start).saturating_sub(steps))?);
        field.add_product(rest.all_mut(), above.all().skip(steps), giant.all(), 0)?;
    }
    // So far they are the coefficients for h / h'(0).
    let (mut weight, mut weights) = (scale, field.vector(field.one()?.all(), r + 1)?);
    for known in (0..=r.ilog2()).map(|bit| 1 << bit) {
        let more = field.scale(weights.part(0..known.min(r + 1 - known)), weight.all())?;
        kernel.copy(weights.part_mut(known..known + more.len), more.all());
        weight = field.mul(&weight, &weight)?;
    }
    kernel.mul_each(field.core, g.all_mut(), weights.all())?;
    Ok(g)
}
