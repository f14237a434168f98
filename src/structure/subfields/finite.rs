//! The search over a finite field. A small one may have no regular fibre, so it is enlarged.

use core::cmp::Ordering;

use super::fibre::{Below, Fibre, Map};
use super::{Function, Pair, Pairs, Subfields, Wanted};
use crate::context::{Buf, Random};
use crate::dense::Field;
use crate::error::Result;
use crate::ring::Dense;
use crate::structure::rings::{Embedding, enlarge, field_bits};

/// The bits of each field that is tried, and the points that are drawn in it. Fewer than 2 n² points fail, so at least
/// half of those in the last field serve.
const ROUNDS: [(u32, usize); 4] = [(0, 6), (7, 6), (16, 6), (2 * super::MAX_DEGREE.ilog2() + 2, 128)];

impl<'c> Subfields<'c> for Field<'c, '_> {
    fn search(&self, f: &Function<Dense<'c>>, wanted: Wanted) -> Result<Pairs<'c, Dense<'c>>> {
        let (core, own, random) = (self.core, field_bits(self.kernel), &mut self.core.random());
        for (bits, draws) in ROUNDS {
            let mut job = Job { small: *self, f, wanted, draws, random };
            let found = if own >= bits {
                job.at_points(*self, f, Below::ITSELF)?
            } else if let Some(map) = Embedding::new(*self, [bits; 2], f.degree(self).pow(2))? {
                job.above(map.field(), &|a| map.embed(a), &|a| map.project(a))?
            } else {
                let large = enlarge(core, self.kernel, bits.div_ceil(own) as usize)?;
                job.above(Field::new(core, &large), &|a| large.embed(core, a.all()), &|a| large.project(core, a.all()))?
            };
            if let Some(found) = found {
                return Ok(found);
            }
        }
        Err(fault!(Undecided, "every random point was unlucky; try another seed"))
    }

    fn compare(&self, a: &Dense<'c>, b: &Dense<'c>) -> Result<Ordering> {
        let (first, second) = (self.digits(a.all())?, self.digits(b.all())?);
        Ok(a.len.cmp(&b.len).then_with(|| first.iter().rev().cmp(second.iter().rev())))
    }
}

/// One round of the search. It gives none if all its points fail.
struct Job<'a, 'c> {
    small: Field<'c, 'a>,
    f: &'a Function<Dense<'c>>,
    wanted: Wanted,
    draws: usize,
    random: &'a mut Random,
}

impl<'c> Job<'_, 'c> {
    fn at_points(
        &mut self,
        field: Field<'c, '_>,
        f: &Function<Dense<'c>>,
        below: Below<Dense<'c>>,
    ) -> Result<Option<Pairs<'c, Dense<'c>>>> {
        let (pencil, mut tried) = (f.with_pole(&field)?, Buf::new(field.core));
        for _ in 0..self.draws {
            let point = field.random(1, self.random)?;
            if !tried.contains(&point) {
                tried.push(field.copy(&point)?)?;
                if let Some(fibre) = Fibre::new(&field, f, &pencil, point, Below { ..below })? {
                    return fibre.innermost(self.wanted).map(Some);
                }
            }
        }
        Ok(None)
    }

    fn above(
        &mut self,
        large: Field<'c, '_>,
        embed: Map<Dense<'c>, Dense<'c>>,
        project: Map<Dense<'c>, Option<Dense<'c>>>,
    ) -> Result<Option<Pairs<'c, Dense<'c>>>> {
        let degree = self.small.kernel.shape().degree;
        // Only a field of less than a word is enlarged.
        let size = self.small.small_characteristic().pow(degree as u32);
        let conjugate = |a: &Dense<'c>| each_to_power(large, a, size);
        let below = Below { degree: large.kernel.shape().degree / degree, conjugate: Some(&conjugate) };
        let Some(found) = self.at_points(large, &self.f.map(embed)?, below)? else { return Ok(None) };
        let lower = |a: &Dense<'c>| project(a)?.ok_or(fault!(Internal, "a component lay outside its field"));
        found.try_map(|pair| Ok(Pair { outer: pair.outer.map(lower)?, inner: pair.inner.map(lower)? })).map(Some)
    }
}

/// `a` with each coefficient raised to a positive power.
fn each_to_power<'c>(field: Field<'c, '_>, a: &Dense, exponent: u64) -> Result<Dense<'c>> {
    let mut power = field.copy(a)?;
    for bit in (0..exponent.ilog2()).rev() {
        let before = field.copy(&power)?;
        field.kernel.mul_each(field.core, power.all_mut(), before.all())?;
        if exponent >> bit & 1 == 1 {
            field.kernel.mul_each(field.core, power.all_mut(), a.all())?;
        }
    }
    Ok(power)
}
