//! Equal-degree factoring by traces (Cantor and Zassenhaus 1981; von zur Gathen and Shoup 1992).

use super::frobenius::{self, Frobenius};
use crate::arith::modular::Modulus;
use crate::arith::nat;
use crate::context::{Buf, Random};
use crate::dense::{Field, Modulo};
use crate::error::{Fault, Result};
use crate::ring::{Dense, Gcd};
use crate::structure::root::unit_count;

/// Each try splits with probability at least 4/9, so all of these fail less often than once in 2^200.
const TRIES: usize = 256;

/// Up to this degree a product costs little more than its calls, so one test serves all the pieces.
const TOGETHER: usize = 64;

const UNLUCKY: Fault =
    fault!(Undecided, "no random choice split a product of factors of equal degree: try another seed");

/// Hands on the factors of a monic f that is a product of distinct irreducible polynomials of degree d. Where
/// d > 1, `image` is x^q modulo a multiple of f.
pub(super) fn each_factor<'c>(
    field: Field<'c, '_>,
    (f, d, image): (Dense<'c>, usize, &Dense),
    random: &mut Random,
    sink: &mut dyn FnMut(Dense<'c>) -> Result<()>,
) -> Result<()> {
    if field.is_fast() && d > 1 {
        return split_by_traces(field, (f, d, image), random, sink);
    }
    let mut waiting = Buf::new(field.core);
    let mut next = Some(f);
    while let Some(f) = next.take().or_else(|| waiting.pop()) {
        if f.degree() <= d {
            sink(f)?;
            continue;
        }
        if field.is_fast() && f.degree() <= TOGETHER && field.kernel.shape().bits <= 64 {
            split_together(field, (f, d, image), random, sink)?;
            continue;
        }
        let part = split(&Modulo::new(field, &f)?, d, image, random)?;
        let other = field.quotient(&f, &part)?;
        // The smaller goes first, so that few wait.
        let (small, large) = if part.len < other.len { (part, other) } else { (other, part) };
        waiting.push(large)?;
        next = Some(small);
    }
    Ok(())
}

/// As [`each_factor`], where one trace serves until the factors of a piece all give it the same value.
fn split_by_traces<'c>(
    field: Field<'c, '_>,
    (f, d, image): (Dense<'c>, usize, &Dense),
    random: &mut Random,
    sink: &mut dyn FnMut(Dense<'c>) -> Result<()>,
) -> Result<()> {
    let mut waiting = Buf::collect(field.core, [Ok((f, field.zero()))])?;
    'pieces: while let Some((f, value)) = waiting.pop() {
        if f.degree() <= d {
            sink(f)?;
            continue;
        }
        let ring = Modulo::new(field, &f)?;
        let mut value = ring.reduce(value.all())?;
        for _ in 0..4 * TRIES {
            if value.is_constant() {
                value = trace(&ring, &field.random(f.degree(), random)?, d, &ring.reduce(image.all())?)?;
            }
            let test = character(&ring, field.compose(&field.random(2, random)?, &value)?)?;
            let [part, other] = field.gcd_with_left(&f, &test)?;
            if !part.is_constant() && !other.is_constant() {
                waiting.push((other, field.copy(&value)?))?;
                waiting.push((part, value))?;
                continue 'pieces;
            }
        }
        return Err(UNLUCKY);
    }
    Ok(())
}

/// As [`each_factor`], with each test taken modulo all the pieces that are left.
fn split_together<'c>(
    field: Field<'c, '_>,
    (mut left, d, image): (Dense<'c>, usize, &Dense),
    random: &mut Random,
    sink: &mut dyn FnMut(Dense<'c>) -> Result<()>,
) -> Result<()> {
    let mut pieces = Buf::collect(field.core, [field.copy(&left)])?;
    for _ in 0..TRIES {
        let test = random_test(&Modulo::new(field, &left)?, d, image, random)?;
        for piece in core::mem::replace(&mut pieces, Buf::new(field.core)) {
            let Gcd { gcd, left: other, .. } = field.gcd_with_cofactors(&piece, &field.remainder(&test, &piece)?)?;
            for part in [gcd, other].into_iter().filter(|part| !part.is_constant()) {
                if part.degree() > d {
                    pieces.push(part)?;
                } else {
                    left = field.quotient(&left, &part)?;
                    sink(part)?;
                }
            }
        }
        if pieces.is_empty() {
            return Ok(());
        }
    }
    Err(UNLUCKY)
}

/// A proper factor of the modulus.
fn split<'c>(ring: &Modulo<'_, 'c, '_>, d: usize, image: &Dense, random: &mut Random) -> Result<Dense<'c>> {
    for _ in 0..TRIES {
        let part = ring.field.gcd(ring.f, &random_test(ring, d, image, random)?)?;
        if (1..ring.f.degree()).contains(&part.degree()) {
            return Ok(part);
        }
    }
    Err(UNLUCKY)
}

/// A residue that each factor of the modulus divides with probability near 1/2.
fn random_test<'c>(ring: &Modulo<'_, 'c, '_>, d: usize, image: &Dense, random: &mut Random) -> Result<Dense<'c>> {
    let field = ring.field;
    // This is a random element of GF(q) modulo each factor.
    let value = match d {
        1 => field.random(2, random)?,
        _ => trace(ring, &field.random(ring.f.degree(), random)?, d, &ring.reduce(image.all())?)?,
    };
    character(ring, value)
}

/// For a residue that lies in GF(q) modulo each factor: one that is zero for about half of those values.
#[inline]
fn character<'c>(ring: &Modulo<'_, 'c, '_>, mut value: Dense<'c>) -> Result<Dense<'c>> {
    let field = ring.field;
    if field.kernel.characteristic() != [2] {
        let mut half = unit_count(field)?;
        nat::divide(&mut half, &Modulus::new(2));
        return field.sub(&ring.pow(&value, &half)?, &field.one()?);
    }
    let mut sum = field.copy(&value)?;
    for _ in 1..field.kernel.shape().degree {
        value = ring.mul(&value, &value)?;
        field.add_to(&mut sum, value.all())?;
    }
    Ok(sum)
}

/// a + a^q + ... + a^(q^(d - 1)), by doubling the number of terms.
fn trace<'c>(ring: &Modulo<'_, 'c, '_>, a: &Dense, d: usize, image: &Dense) -> Result<Dense<'c>> {
    let field = ring.field;
    let step = Frobenius::new(ring, image, 1, 2 * d.count_ones() as usize)?;
    let (mut sum, mut power, mut terms) = (field.copy(a)?, field.copy(image)?, 1);
    for bit in (0..d.ilog2()).rev() {
        // `power` is x^(q^terms), which only composition needs.
        let is_needed = field.is_fast() && bit > 0;
        let leap = Frobenius::new(ring, &power, terms, 2)?;
        sum = field.add(&sum, &leap.apply(ring, &sum)?)?;
        if is_needed {
            power = leap.apply(ring, &power)?;
        }
        terms *= 2;
        if d >> bit & 1 == 1 {
            (sum, terms) = (field.add(a, &step.apply(ring, &sum)?)?, terms + 1);
            if is_needed {
                power = step.apply(ring, &power)?;
            }
        }
    }
    Ok(sum)
}

/// The product of the distinct linear factors of f, which is not a constant.
pub(crate) fn linear_part<'c>(field: Field<'c, '_>, f: &Dense) -> Result<Dense<'c>> {
    field.gcd(f, &field.sub(&frobenius::image(&Modulo::new(field, f)?)?, &field.monomial(1)?)?)
}

/// Splits a monic f of degree 2 or more in two, if it is a product of distinct linear factors. One part may be 1. In odd
/// characteristic, one power both shows that and parts them.
#[cfg(feature = "alloc")]
pub(super) fn if_split<'c>(field: Field<'c, '_>, f: &Dense, random: &mut Random) -> Result<Option<[Dense<'c>; 2]>> {
    if field.kernel.characteristic() == [2] {
        return (linear_part(field, f)?.len == f.len).then(|| Ok([field.copy(f)?, field.one()?])).transpose();
    }
    let (ring, mut half, base) =
        (Modulo::new(field, f)?, unit_count(field)?, field.add(&field.monomial(1)?, &field.random(1, random)?)?);
    nat::divide(&mut half, &Modulus::new(2));
    let power = ring.pow(&base, &half)?;
    // f divides (x + c)^q - (x + c), which is x^q - x.
    if ring.mul(&ring.mul(&power, &power)?, &base)? != base {
        return Ok(None);
    }
    field.gcd_with_left(f, &field.sub(&power, &field.one()?)?).map(Some)
}
