//! A small field inside a larger one that has a tuned kernel.
//!
//! Both are vector spaces over their prime field. The generator goes to a root of its minimal polynomial, and each way
//! is then a linear map on the residues.

use crate::arith::modular::Modulus;
use crate::arith::nat::bit;
use crate::context::{Buf, Shared};
use crate::dense::Field;
use crate::error::Result;
use crate::field::extension;
use crate::ring::{Dense, Kernel, Span};
use crate::structure::factor::roots;

/// For each degree from 2, the least tail that makes an irreducible polynomial over GF(2).
const BINARY_TAILS: [u8; 63] = [
    3, 3, 3, 5, 3, 3, 27, 3, 9, 5, 9, 27, 33, 3, 43, 9, 9, 39, 9, 5, 3, 33, 27, 9, 27, 39, 3, 5, 3, 9, 141, 75, 27, 5,
    53, 63, 99, 17, 57, 9, 39, 89, 33, 27, 3, 33, 45, 113, 29, 75, 9, 71, 125, 71, 149, 17, 99, 123, 3, 39, 105, 3, 27,
];

/// In a word of bits, every degree costs the same for a product, but roots cost more as it grows.
const BINARY_WORD: usize = 24;

pub(crate) struct Embedding<'c, 'k> {
    small: Field<'c, 'k>,
    pub large: Shared<'c, dyn Kernel + 'c>,
    /// The images of the powers of the generator.
    images: Dense<'c>,
    /// Residues of the large field that tell the images apart, and for each the element whose image has just that one.
    places: Buf<'c, usize>,
    sources: Dense<'c>,
}

/// The residues of some elements over their prime field.
struct Residues<'c> {
    digits: Buf<'c, u64>,
    width: usize,
    are_bits: bool,
}

impl<'c> Residues<'c> {
    fn new(field: Field<'c, '_>, a: Span) -> Result<Self> {
        let (width, are_bits) = (field.kernel.shape().digits, field.small_characteristic() == 2);
        Ok(Self { digits: field.digits(a)?, width, are_bits })
    }

    /// One residue of each element.
    fn at(&self, place: usize) -> impl ExactSizeIterator<Item = u64> {
        self.digits.chunks_exact(self.width).map(move |a| if self.are_bits { bit(a, place).into() } else { a[place] })
    }
}

/// The elements of the prime field with these residues.
fn scalars<'c>(field: Field<'c, '_>, residues: impl ExactSizeIterator<Item = u64>) -> Result<Dense<'c>> {
    let (mut out, width) = (field.zeros(residues.len())?, field.kernel.shape().digits);
    let mut digits = Buf::filled(field.core, out.len * width, 0)?;
    digits.iter_mut().step_by(width).zip(residues).for_each(|(digit, residue)| *digit = residue);
    field.kernel.write(field.core, out.all_mut(), &digits).map(|()| out)
}

/// For each element, the sum of its residue at each place times the value for that place.
fn mapped<'c>(
    [from, to]: [Field<'c, '_>; 2],
    a: Span,
    places: impl Iterator<Item = usize>,
    values: &Dense,
) -> Result<Dense<'c>> {
    let residues = Residues::new(from, a)?;
    // A prime field keeps its one residue.
    if values.len == 1 {
        return scalars(to, residues.at(0));
    }
    let mut out = to.zeros(a.len)?;
    for (index, place) in places.enumerate() {
        to.core.poll()?;
        to.kernel.add_scaled(to.core, out.all_mut(), scalars(to, residues.at(place))?.all(), values.at(index))?;
    }
    Ok(out)
}

/// The least multiple of `degree` past itself whose tuned field has 2^`ample` elements, or else the greatest, if that has
/// 2^`least`.
fn tuned_degree(p: u64, degree: usize, [least, ample]: [u32; 2]) -> Option<usize> {
    let is_tuned =
        |k: usize| if p == 2 { k <= 8 || (BINARY_WORD..=64).contains(&k) } else { extension::fits_word(p, k) };
    let bits = |k: usize| u128::from(p).pow(k as u32).ilog2();
    // All bytes cost the same.
    let first = if p == 2 { (8 / degree).max(2) } else { 2 };
    let mut degrees = (first * degree..=64).step_by(degree).filter(|&k| is_tuned(k));
    degrees.clone().find(|&k| bits(k) >= ample).or_else(|| degrees.by_ref().last().filter(|&k| bits(k) >= least))
}

impl<'c, 'k> Embedding<'c, 'k> {
    /// In a field with 2 to the first of `bits` elements at least, and to the second if it can. None if no tuned field
    /// serves, or the residues of `small` are not those of the powers of one generator. About so many `products` will be
    /// taken in it.
    pub fn new(small: Field<'c, 'k>, bits: [u32; 2], products: u64) -> Result<Option<Self>> {
        let (core, p, degree) = (small.core, small.small_characteristic(), small.kernel.shape().degree);
        let Some(total) = tuned_degree(p, degree, bits) else { return Ok(None) };
        let large = match p {
            2 => extension::binary(core, total, BINARY_TAILS[total - 2].into())?,
            _ => extension::in_word(core, p, total, None, products)?,
        };
        let field = Field::new(core, &*large);
        let (images, sources) = if degree == 1 {
            (field.one()?, small.one()?)
        } else {
            let Some(bases) = bases(small, field)? else { return Ok(None) };
            bases
        };
        let (places, sources) = pivots([small, field], field.copy(&images)?, sources)?;
        Ok(Some(Self { small, large, images, places, sources }))
    }

    pub fn field(&self) -> Field<'c, '_> {
        Field::new(self.small.core, &*self.large)
    }

    pub fn embed(&self, a: &Dense) -> Result<Dense<'c>> {
        mapped([self.small, self.field()], a.all(), 0..self.images.len, &self.images)
    }

    /// None if an entry lies outside the small field.
    pub fn project(&self, a: &Dense) -> Result<Option<Dense<'c>>> {
        let below = mapped([self.field(), self.small], a.all(), self.places.iter().copied(), &self.sources)?;
        Ok((self.embed(&below)? == *a).then_some(below))
    }
}

/// The powers of a root in `large` of the modulus of `small`, and those of its own generator.
fn bases<'c>(small: Field<'c, '_>, large: Field<'c, '_>) -> Result<Option<(Dense<'c>, Dense<'c>)>> {
    let (p, degree) = (small.small_characteristic(), small.kernel.shape().degree);
    let mut digits = Buf::filled(small.core, small.kernel.shape().digits, 0)?;
    digits[usize::from(p > 2)] = if p > 2 { 1 } else { 2 };
    let own = small.powers(small.of_digits(&digits)?.all(), degree + 1)?;
    let residues = Residues::new(small, own.all())?;
    let mut modulus = Buf::filled(small.core, degree + 1, 1)?;
    for place in 0..degree {
        if residues.at(place).take(degree).enumerate().any(|(power, residue)| residue != u64::from(power == place)) {
            return Ok(None);
        }
        modulus[place] = (p - residues.at(place).last().unwrap_or(0)) % p;
    }
    let root = root(large, &scalars(large, modulus.iter().copied())?)?;
    Ok(Some((large.powers(root.all(), degree)?, small.vector(own.all(), degree)?)))
}

/// A root of a polynomial that is irreducible over the prime field, and splits in this one.
fn root<'c>(field: Field<'c, '_>, modulus: &Dense<'c>) -> Result<Dense<'c>> {
    let units = |degree: usize| u128::from(field.small_characteristic()).pow(degree as u32) - 1;
    let (count, mut random) = (units(modulus.degree()), field.core.random());
    // A norm generates the units of the subfield at least one time in four.
    for _ in (0..8).filter(|_| count < 256) {
        let norm = field.pow_low(
            field.random(1, &mut random)?.all(),
            &[(units(field.kernel.shape().degree) / count) as u64],
            1,
        )?;
        let all = field.powers(field.vector(norm.all(), 1)?.all(), count as usize)?;
        let values = field.evaluate(modulus, all.all())?;
        if let Some(at) = (0..all.len).find(|&at| field.is_zero(values.at(at))) {
            return field.vector(all.at(at), 1);
        }
    }
    let found = roots(field, modulus)?;
    field.vector(
        found.first().ok_or(fault!(Internal, "a modulus had no root in an extension of its field"))?.poly.all(),
        1,
    )
}

/// Gauss and Jordan's elimination on the images, with the same steps on their sources.
fn pivots<'c>(
    [small, large]: [Field<'c, '_>; 2],
    mut images: Dense<'c>,
    mut sources: Dense<'c>,
) -> Result<(Buf<'c, usize>, Dense<'c>)> {
    let (prime, mut places) = (Modulus::new(small.small_characteristic()), Buf::new(small.core));
    for row in 0..images.len {
        let residues = Residues::new(large, images.all())?;
        let lead = |place: usize| residues.at(place).nth(row).filter(|&lead| lead > 0).map(|lead| (place, lead));
        let (place, lead) =
            (0..large.kernel.shape().degree).find_map(lead).ok_or(fault!(Internal, "a basis was dependent"))?;
        let inverse = prime.invert(lead).unwrap_or(0);
        for (field, all) in [(large, &mut images), (small, &mut sources)] {
            // The multiples of this row that leave 1 in it, and 0 in the others.
            let weight = |(at, residue): (usize, u64)| prime.mul(prime.sub(u64::from(at == row), residue), inverse);
            let (weights, pivot) =
                (scalars(field, residues.at(place).enumerate().map(weight))?, field.vector(all.at(row), 1)?);
            field.kernel.add_scaled(field.core, all.all_mut(), weights.all(), pivot.all())?;
        }
        places.push(place)?;
    }
    Ok((places, sources))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::context::Random;
    use crate::field::{binary, word};
    use crate::structure::rings::{extension, standard_modulus};

    #[test]
    fn the_binary_tails_are_the_standard_ones() {
        let context = Context::new();
        let base = binary::kernel(&context.core).unwrap();
        for (degree, tail) in (2..).zip(BINARY_TAILS) {
            let modulus = standard_modulus(&context.core, &*base, degree).unwrap();
            assert_eq!(modulus.words[0] & (u64::MAX >> (64 - degree)), tail.into(), "degree {degree}");
        }
    }

    #[test]
    fn products_commute_with_the_maps() {
        let context = Context::new();
        let (core, random) = (&context.core, &mut Random::new(1));
        for (p, degree) in
            [(2, 1), (2, 2), (2, 3), (2, 8), (2, 13), (3, 1), (3, 2), (3, 4), (5, 3), (7, 2), (251, 1), (65521, 1)]
        {
            let base = if p == 2 { binary::kernel(core) } else { word::kernel(core, p) }.unwrap();
            let modulus = standard_modulus(core, &*base, degree).unwrap();
            let kernel = extension(core, base, modulus.all()).unwrap();
            let small = Field::new(core, &*kernel);
            for ample in [0, 12, 60] {
                let map = Embedding::new(small, [0, ample], 1 << ample.min(14)).unwrap().unwrap();
                let (large, [a, b]) = (map.field(), [9, 7].map(|degree| small.random_monic(degree, random)));
                let product = large.mul(&map.embed(&a).unwrap(), &map.embed(&b).unwrap()).unwrap();
                assert_eq!(map.project(&product).unwrap(), Some(small.mul(&a, &b).unwrap()));
                assert_eq!(map.project(&large.random_monic(40, random)).unwrap(), None);
            }
            assert!(Embedding::new(small, [70, 70], 0).unwrap().is_none());
        }
    }
}
