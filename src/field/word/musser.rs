//! Musser's square-free decomposition of a short polynomial, on the stack.
//!
//! Constant factors do not matter until the end. So no step divides, the cofactors of each gcd are the multipliers of its
//! zero remainder, and one inversion makes all the factors monic.

use super::scalar::WordRing;
use super::short::fill_terms;
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::{Dense, Factor};

/// The most coefficients, and the most multiplicities that so many can have.
const MOST: usize = 24;
const FACTORS: usize = 6;

/// The terms from `len` up are zero.
#[derive(Clone, Copy)]
struct Short<Word> {
    len: usize,
    terms: [Word; MOST + 1],
}

impl<Word: Copy + Default + PartialEq> Short<Word> {
    #[inline(always)]
    fn constant(term: Word) -> Self {
        let mut terms = [Word::default(); MOST + 1];
        terms[0] = term;
        Self { len: usize::from(term != Word::default()), terms }
    }

    #[inline(always)]
    fn trim(&mut self, len: usize) {
        self.len = self.terms[..len].iter().rposition(|&term| term != Word::default()).map_or(0, |last| last + 1);
    }
}

/// a = c_0 a + (c_1 + c_2 x) x^shift b, divided by a constant, which has at most `len` terms.
#[inline(always)]
fn step<R: WordRing>(ring: &R, [a, b]: &mut [&mut Short<R::Word>; 2], c: [R::Word; 3], shift: usize, len: usize) {
    let ((low, high), mut before) = (a.terms[..len].split_at_mut(shift.min(len)), R::Word::default());
    low.iter_mut().for_each(|term| *term = ring.sum([[*term, c[0]]]));
    for (term, &other) in high.iter_mut().zip(&b.terms) {
        (*term, before) = (ring.sum([[*term, c[0]], [other, c[1]], [before, c[2]]]), other);
    }
    a.trim(len);
}

/// Up to constants: the gcd, and `a` and `b` over it. The last is found only `with_right`. Neither operand is zero.
#[inline(never)]
fn gcd<R: WordRing>(ring: &R, a: &Short<R::Word>, b: &Short<R::Word>, with_right: bool) -> [Short<R::Word>; 3] {
    let (zero, one) = (R::Word::default(), Short::constant(R::word(1)));
    let mut all = [[*a, *b], [Short::constant(zero), one], [one, Short::constant(zero)]];
    let [mut rests, mut left, mut right] = all.each_mut().map(<[_; 2]>::each_mut);
    // Each round shortens the first remainder, or swaps it with a shorter one.
    while rests[1].len > 1 {
        let (len, own) = (rests[0].len, rests[1].len);
        let Some(gap) = len.checked_sub(own) else {
            [&mut rests, &mut left, &mut right].into_iter().for_each(|pair| pair.swap(0, 1));
            continue;
        };
        let ([next, top], [lower, lead]) =
            ([2, 1].map(|at| rests[0].terms[len - at]), [2, 1].map(|at| rests[1].terms[own - at]));
        let minus = ring.neg(lead);
        let c = match gap {
            0 => [minus, top, zero],
            _ => [ring.sum([[lead, lead]]), ring.sum([[top, lower], [next, minus]]), ring.sum([[top, minus]])],
        };
        let (shift, kept) = (gap.saturating_sub(1), len - 1 - usize::from(gap > 0));
        (rests[0].terms[kept], rests[0].terms[len - 1]) = (zero, zero);
        step(ring, &mut rests, c, shift, kept);
        for pair in [&mut left, &mut right].into_iter().take(1 + usize::from(with_right)) {
            let len = pair[0].len.max(pair[1].len + gap);
            step(ring, pair, c, shift, len);
        }
    }
    if rests[1].len == 1 { [one, *a, *b] } else { [*rests[0], *left[1], *right[1]] }
}

/// `Kernel::short_squarefree`.
#[inline(never)]
pub(super) fn squarefree<'c, R: WordRing>(
    ring: &R,
    modulus: &Modulus,
    core: &'c Core,
    f: &Dense,
) -> Result<Option<Buf<'c, Factor<Dense<'c>>>>> {
    let (zero, terms) = (Short::constant(R::Word::default()), f.all().units::<R::Word>(1));
    if !(2..=MOST).contains(&terms.len()) {
        return Ok(None);
    }
    let ([mut whole, mut slope], mut index) = ([zero; 2], R::Word::default());
    for (at, &term) in terms.iter().enumerate() {
        (whole.terms[at], slope.terms[at.saturating_sub(1)]) = (term, ring.sum([[term, index]]));
        index = ring.add(index, R::word(1));
    }
    whole.len = terms.len();
    slope.trim(terms.len() - 1);
    if slope.len == 0 {
        return Ok(None);
    }
    let ([mut rest, mut layer, _], mut found) = (gcd(ring, &whole, &slope, false), heapless::Vec::<_, FACTORS>::new());
    for multiplicity in 1.. {
        let factor;
        [layer, factor, rest] = gcd(ring, &layer, &rest, true);
        if factor.len > 1 {
            _ = found.push((factor, multiplicity));
        }
        if layer.len == 1 {
            break;
        }
    }
    // What is left is a p-th power.
    if rest.len > 1 {
        return Ok(None);
    }
    let lead = |factor: &Short<R::Word>| factor.terms[factor.len - 1];
    let all = found.iter().fold(R::word(1), |all, (factor, _)| ring.mul(all, lead(factor)));
    let (inverse, mut factors) =
        (R::word(modulus.invert(all.into()).unwrap_or(0)), Buf::with_capacity(core, found.len())?);
    for (index, (factor, multiplicity)) in found.iter().enumerate() {
        let others = found.iter().enumerate().filter(|&(other, _)| other != index);
        let (scale, mut poly) =
            (ring.raise(others.fold(inverse, |all, (_, other)| ring.mul(all, lead(&other.0)))), Dense::empty(core));
        fill_terms::<R>(&mut poly, factor.len, |at| ring.sum([[factor.terms[at], scale]]))?;
        factors.push(Factor { poly, multiplicity: *multiplicity })?;
    }
    Ok(Some(factors))
}

#[cfg(test)]
mod tests {
    use crate::Context;
    use crate::context::Random;
    use crate::dense::Field;
    use crate::field::word;
    use crate::structure::squarefree::{decompose, passes};

    #[test]
    fn the_short_way_agrees_with_yun() {
        let context = Context::new();
        let (core, random) = (&context.core, &mut Random::new(1));
        for p in [2, 3, 5, 251, (1 << 31) - 1, (1 << 32) - 5, (1 << 61) - 1, u64::MAX - 58] {
            let (kernel, mut taken) = (word::kernel(core, p).unwrap(), 0);
            let field = Field::new(core, &*kernel);
            for round in 0..400 {
                let mut f = field.integer(1 + random.below(p - 1)).unwrap();
                for multiplicity in 1..=6 {
                    let degree = if round == 0 { 1 } else { random.below(9 / multiplicity + 1) * random.below(2) };
                    let base = field.inflate(&field.random_monic(degree as usize, random), 1 + round % 8 / 7).unwrap();
                    f = field.mul(&f, &field.pow(&base, multiplicity).unwrap()).unwrap();
                }
                let Some(found) = kernel.short_squarefree(core, &f).unwrap() else { continue };
                let expected = decompose(&field, &f, passes::yun).unwrap().factors;
                assert!(
                    found
                        .iter()
                        .map(|it| (&it.poly, it.multiplicity))
                        .eq(expected.iter().map(|it| (&it.poly, it.multiplicity))),
                    "{f:?} modulo {p}"
                );
                taken += 1;
            }
            assert!(taken > 40, "{taken} modulo {p}");
        }
    }
}
