//! Equal-degree factoring by traces (Cantor and Zassenhaus 1981; von zur Gathen and Shoup 1992).

use super::frobenius::{self, Frobenius};
use crate::arith::limbs;
use crate::arith::modular::Modulus;
use crate::context::{Buf, Random};
use crate::dense::{Field, Modulo};
use crate::error::Result;
use crate::field::Poly;
use crate::structure::root::unit_count;

/// Each try splits with probability at least 4/9, so all of these fail less often than once in 2^200.
const TRIES: usize = 256;

/// Hands on the factors of a monic f that is a product of distinct irreducible polynomials of degree d. Where
/// d > 1, `image` is x^q modulo a multiple of f.
pub(super) fn each_factor<'c>(
    field: Field<'c, '_>,
    (f, d, image): (Poly<'c>, usize, &Poly),
    random: &mut Random,
    sink: &mut dyn FnMut(Poly<'c>) -> Result<()>,
) -> Result<()> {
    let mut waiting = Buf::new(field.core);
    let mut next = Some(f);
    while let Some(f) = next.take().or_else(|| waiting.pop()) {
        if f.degree() <= d {
            sink(f)?;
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

/// A proper factor of the modulus.
fn split<'c>(ring: &Modulo<'_, 'c, '_>, d: usize, image: &Poly, random: &mut Random) -> Result<Poly<'c>> {
    let field = ring.field;
    let mut half = unit_count(field)?;
    limbs::divide(&mut half, &Modulus::new(2));
    for _ in 0..TRIES {
        // This is a random element of GF(q) modulo each factor. Half of those pass the test below.
        let mut value = match d {
            1 => field.random(2, random)?,
            _ => trace(ring, &field.random(ring.f.degree(), random)?, d, &ring.reduce(image.all())?)?,
        };
        let test = if field.kernel.characteristic() == [2] {
            let mut sum = field.copy(&value)?;
            for _ in 1..field.kernel.shape().degree {
                value = ring.mul(&value, &value)?;
                field.add_to(&mut sum, value.all())?;
            }
            sum
        } else {
            field.sub(&ring.pow(&value, &half)?, &field.one()?)?
        };
        let part = field.gcd(ring.f, &test)?;
        if (1..ring.f.degree()).contains(&part.degree()) {
            return Ok(part);
        }
    }
    Err(fault!(Undecided, "no random choice split a product of factors of equal degree: try another seed"))
}

/// a + a^q + ... + a^(q^(d - 1)), by doubling the number of terms.
fn trace<'c>(ring: &Modulo<'_, 'c, '_>, a: &Poly, d: usize, image: &Poly) -> Result<Poly<'c>> {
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
pub(super) fn linear_part<'c>(field: Field<'c, '_>, f: &Poly) -> Result<Poly<'c>> {
    field.gcd(f, &field.sub(&frobenius::image(&Modulo::new(field, f)?)?, &field.monomial(1)?)?)
}
