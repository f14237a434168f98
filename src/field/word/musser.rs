//! Musser's square-free decomposition of a short polynomial, on the stack.
//!
//! Constant factors do not matter until the end. So no step divides, the cofactors of each gcd are the multipliers of its
//! zero remainder, and one inversion makes all the factors monic.

use super::rows::Rows;
use super::scalar::WordRing;
use super::short::fill_terms;
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::{Dense, Factor};

/// The most coefficients, and the most multiplicities that so many can have.
const MOST: usize = 24;
const FACTORS: usize = 6;
/// That, in whole vectors.
const ROOM: usize = 32;

/// The terms from `len` up are zero.
#[derive(Clone, Copy)]
struct Short<Word> {
    len: usize,
    terms: [Word; ROOM],
}

impl<Word: Copy + Default + PartialEq> Short<Word> {
    #[inline(always)]
    fn constant(term: Word) -> Self {
        let mut terms = [Word::default(); ROOM];
        terms[0] = term;
        Self { len: usize::from(term != Word::default()), terms }
    }

    #[inline(always)]
    fn trim(&mut self, len: usize) {
        self.len = self.terms[..len].iter().rposition(|&term| term != Word::default()).map_or(0, |last| last + 1);
    }
}

/// a = c_0 a + (c_1 x + c_2) x^shift b, divided by a constant, which has at most `len` terms.
#[inline(always)]
fn step<R: WordRing, V: Rows<R::Word>>(
    (ring, rows): (&R, V),
    [a, b]: &mut [&mut Short<R::Word>; 2],
    c: [R::Word; 3],
    shift: usize,
    len: usize,
) {
    if shift == 0 {
        let end = len.next_multiple_of(V::CHUNK);
        rows.step(&mut a.terms[..end], &b.terms[..end], &rows.weigh_step(c));
    } else {
        let (low, high) = a.terms[..len].split_at_mut(shift);
        low.iter_mut().for_each(|term| *term = ring.sum([[*term, c[0]]]));
        ring.step(high, &b.terms, &c);
    }
    a.trim(len);
}

/// Up to constants: the gcd, and `a` and `b` over it. The last is found only `with_right`. Neither operand is zero.
#[inline(always)]
fn gcd<R: WordRing, V: Rows<R::Word>>(
    by @ (ring, _): (&R, V),
    [a, b]: [&Short<R::Word>; 2],
    with_right: bool,
) -> [Short<R::Word>; 3] {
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
            0 => [minus, zero, top],
            _ => [ring.sum([[lead, lead]]), ring.sum([[top, minus]]), ring.sum([[top, lower], [next, minus]])],
        };
        let shift = gap.saturating_sub(1);
        step(by, &mut rests, c, shift, len);
        for pair in [&mut left, &mut right].into_iter().take(1 + usize::from(with_right)) {
            let len = pair[0].len.max(pair[1].len + gap);
            step(by, pair, c, shift, len);
        }
    }
    if rests[1].len == 1 { [one, *a, *b] } else { [*rests[0], *left[1], *right[1]] }
}

/// `Kernel::short_squarefree`.
#[inline(always)]
pub(super) fn squarefree<'c, R: WordRing, V: Rows<R::Word>>(
    by @ (ring, _): (&R, V),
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
    let (mut layer, mut rest, mut found) = (whole, slope, heapless::Vec::<_, FACTORS>::new());
    // The first gcd is that of f and its derivative, and each later one lowers the degree of the rest or ends the work.
    for multiplicity in 0.. {
        let [common, left, right] = gcd(by, [&layer, &rest], multiplicity > 0);
        if multiplicity > 0 && left.len > 1 {
            _ = found.push((left, multiplicity));
        }
        (layer, rest) = if multiplicity == 0 { (left, common) } else { (common, right) };
        if layer.len == 1 {
            break;
        }
        if rest.len == 1 {
            _ = found.push((layer, multiplicity + 1));
            break;
        }
    }
    // What is left is a p-th power.
    if rest.len > 1 {
        return Ok(None);
    }
    monic(ring, modulus, core, &found).map(Some)
}

#[inline(never)]
fn monic<'c, R: WordRing>(
    ring: &R,
    modulus: &Modulus,
    core: &'c Core,
    found: &[(Short<R::Word>, u64)],
) -> Result<Buf<'c, Factor<Dense<'c>>>> {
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
    Ok(factors)
}

#[cfg(test)]
mod tests {
    use crate::Context;
    use crate::context::Random;
    use crate::dense::Field;
    use crate::field::wide::conformance::BACKENDS;
    use crate::field::word;
    use crate::structure::squarefree::{decompose, passes};

    #[test]
    fn the_short_way_agrees_with_yun() {
        let context = Context::new();
        let (core, random) = (&context.core, &mut Random::new(1));
        let primes = [2, 3, 5, 251, (1 << 31) - 1, (1 << 32) - 5, (1 << 61) - 1, u64::MAX - 58];
        for (p, backend) in primes.into_iter().flat_map(|p| BACKENDS.map(|backend| (p, backend))) {
            core.backend.set(backend);
            // The processor may lack this backend.
            let (Ok(kernel), mut taken) = (word::kernel(core, p), 0) else { continue };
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
