//! A change of variables that gives a polynomial a monomial as its leading coefficient.
//!
//! Give each variable a weight, and let the main variable t count the weight of a term. If one term of f is heavier
//! than all others, so is one term of each factor. Then a monic image in t is that of the factor over a monomial, and
//! no factor but a monomial is free of t. So neither leading coefficients nor contents need gcds of their own. This
//! is the separating term of Huang and Monagan (2024).

use crate::context::{Buf, Random};
use crate::error::Result;
use crate::ring::Column;
use crate::sparse::{Space, Sparse, largest};

/// The random weights that are tried before a leading coefficient of several terms is accepted.
const TRIALS: usize = 48;

/// In the frame, variable 0 is t. The others keep their order, without the pivot, whose exponent t implies.
pub(super) struct Frame<'c> {
    weights: Buf<'c, i64>,
    /// The last variable with a weight, so that terms of equal weight keep their order.
    pivot: usize,
}

/// The weights of the heaviest and the lightest terms differ by `span`.
struct Ends {
    span: u64,
    /// Whether there is just one of the heaviest, and just one of the lightest.
    single: [bool; 2],
}

impl<'c> Frame<'c> {
    fn new(weights: Buf<'c, i64>) -> Self {
        Self { pivot: weights.iter().rposition(|&weight| weight != 0).unwrap_or(0), weights }
    }

    /// The frame whose t is this variable.
    pub fn of_variable(space: Space<'c, '_>, variable: usize) -> Result<Self> {
        let mut weights = Buf::filled(space.core, space.vars, 0)?;
        weights[variable] = 1;
        Ok(Self::new(weights))
    }

    /// A frame in which one of the polynomials, whose index comes with it, has a single heaviest term. None if each
    /// one found has a far higher degree than some variable alone. `degrees` bounds those of all the polynomials,
    /// which have several terms and no monomial factor.
    pub fn separating(
        space: Space<'c, '_>,
        polys: &[&Sparse],
        degrees: &[u64],
        random: &mut Random,
    ) -> Result<Option<(Self, usize)>> {
        let mut order = Buf::collect(space.core, (0..space.vars).filter(|&v| degrees[v] > 0).map(Ok))?;
        order.sort_unstable_by_key(|&variable| (degrees[variable], variable));
        let mut best = (degrees[order[0]].saturating_mul(64).saturating_add(1024), None);
        let consider = |polys: &[&Sparse], mut frame: Self, best: &mut (u64, Option<(Self, usize)>)| -> Result<()> {
            space.core.poll()?;
            let first = (0..polys.len()).min_by_key(|&index| polys[index].len()).unwrap_or(0);
            for (index, poly) in polys.iter().enumerate().cycle().skip(first).take(polys.len()) {
                let Ends { mut span, single } = frame.ends(space, poly)?;
                if single != [false; 2] {
                    // Only an estimate past what is cheap is worth the pass over the other polynomials.
                    for other in polys.iter().filter(|_| frame.bound(degrees) > 256) {
                        span = span.max(frame.span(space, other)?);
                    }
                    if span < best.0 {
                        frame.weights.iter_mut().for_each(|weight| *weight *= if single[0] { 1 } else { -1 });
                        *best = (span, Some((frame, index)));
                    }
                    break;
                }
            }
            Ok(())
        };
        for &variable in order.iter() {
            if degrees[variable] < best.0 {
                consider(polys, Self::of_variable(space, variable)?, &mut best)?;
            }
        }
        let mut rims = Buf::new(space.core);
        for trial in 0..TRIALS {
            let count = (2 + trial / 2 + trial * trial * trial / 64).min(order.len());
            // Once every variable has a weight, the weights grow, and soonest where the degree is low.
            let growth = (trial.saturating_sub(count) as u64).pow(2) / 4;
            if best.1.is_some() && (best.0 <= 256 || trial >= 8) {
                break;
            }
            let mut weights = Buf::filled(space.core, space.vars, 0)?;
            for &variable in &order[..count] {
                let height = 1 + growth / (degrees[variable] / degrees[order[0]]).min(64);
                weights[variable] = (1 + random.below(height) as i64) * (1 - 2 * random.below(2) as i64);
            }
            let frame = Self::new(weights);
            if frame.bound(degrees) < 1 << 62 {
                if trial == 1 {
                    rims = Buf::collect(space.core, polys.iter().map(|a| rim(space, a)))?;
                }
                let polys = polys.iter().enumerate().map(|(at, &a)| Ok(rims.get(at).unwrap_or(a)));
                consider(&Buf::collect(space.core, polys)?, frame, &mut best)?;
            }
        }
        Ok(best.1)
    }

    /// The variable that t is, or is the inverse of.
    pub fn variable(&self) -> Option<usize> {
        self.is_plain().then_some(self.pivot)
    }

    fn is_plain(&self) -> bool {
        self.weights[..self.pivot].iter().all(|&weight| weight == 0)
    }

    /// A bound on the span of a polynomial with these degrees.
    fn bound(&self, degrees: &[u64]) -> u64 {
        let terms =
            self.weights.iter().zip(degrees).map(|(weight, degree)| weight.unsigned_abs().saturating_mul(*degree));
        terms.fold(0, u64::saturating_add)
    }

    /// The weight of each term. The bound on their span keeps them in range.
    fn grades(&self, space: Space<'c, '_>, a: &Sparse) -> Result<Buf<'c, i64>> {
        let mut grades = Buf::filled(space.core, a.len(), 0i64)?;
        for (variable, &weight) in self.weights.iter().enumerate().filter(|(_, weight)| **weight != 0) {
            let pairs = grades.iter_mut().zip(a.exponents(variable));
            pairs.for_each(|(grade, exponent)| *grade = grade.wrapping_add(weight.wrapping_mul(exponent as i64)));
        }
        Ok(grades)
    }

    fn ends(&self, space: Space<'c, '_>, a: &Sparse) -> Result<Ends> {
        fn of(grades: impl Iterator<Item = i64> + Clone) -> Ends {
            let (low, high) =
                grades.clone().fold((i64::MAX, i64::MIN), |(low, high), grade| (low.min(grade), high.max(grade)));
            let single = [high, low].map(|end| grades.clone().filter(|&grade| grade == end).nth(1).is_none());
            Ends { span: high.abs_diff(low), single }
        }
        if self.is_plain() {
            return Ok(of(a.exponents(self.pivot).map(|exponent| self.weights[self.pivot] * exponent as i64)));
        }
        Ok(of(self.grades(space, a)?.iter().copied()))
    }

    /// The degree in t, of a polynomial that is not zero.
    pub fn span(&self, space: Space<'c, '_>, a: &Sparse) -> Result<u64> {
        self.ends(space, a).map(|ends| ends.span)
    }

    /// The numerator of `a` in the frame, with no power of t as a factor. A degree in t that no dense polynomial may
    /// have is refused.
    pub fn enter(&self, space: Space<'c, '_>, a: &Sparse) -> Result<Sparse<'c>> {
        let grades = self.grades(space, a)?;
        let (low, high) = extremes(&grades);
        space.check_array(high.abs_diff(low).saturating_add(1))?;
        if self.pivot == 0 && self.weights[0] == 1 && low == 0 {
            return Ok(Sparse::new(a.layout, Buf::from_slice(space.core, &a.keys)?, a.column.copy(space.core)?));
        }
        // A counting sort, which keeps the order among terms of one weight.
        let mut next = Buf::filled(space.core, high.abs_diff(low) as usize + 2, 0u32)?;
        grades.iter().for_each(|grade| next[high.abs_diff(*grade) as usize + 1] += 1);
        (1..next.len()).for_each(|depth| next[depth] += next[depth - 1]);
        let degrees = space.degrees(a)?;
        let layout = space.layout(largest(&degrees).max(high.abs_diff(low)))?;
        let (mut keys, words) = (Buf::filled(space.core, a.len() * layout.words, 0)?, layout.words);
        let (mut order, mut places) = (Buf::filled(space.core, a.len(), 0)?, Buf::filled(space.core, a.len(), 0u32)?);
        let (_, shift) = layout.place(0);
        for (term, (grade, place)) in grades.iter().zip(places.iter_mut()).enumerate() {
            let next = &mut next[high.abs_diff(*grade) as usize];
            (*place, *next) = (*next, *next + 1);
            (order[*place as usize], keys[*place as usize * words]) = (term as u32, grade.abs_diff(low) << shift);
        }
        for variable in (0..space.vars).filter(|&variable| variable != self.pivot && degrees[variable] > 0) {
            space.core.poll()?;
            let (word, shift) = layout.place(variable + usize::from(variable < self.pivot));
            let pairs = places.iter().zip(a.exponents(variable));
            pairs.for_each(|(&place, exponent)| keys[place as usize * words + word] |= exponent << shift);
        }
        Ok(Sparse::new(layout, keys, space.ring.gather(space.core, &a.column, &order)?))
    }

    /// The monic polynomial with no monomial factor that is `a` in the frame, up to a term. None if there is none.
    pub fn leave<'w>(&self, space: Space<'w, '_>, a: &Sparse) -> Result<Option<Sparse<'w>>> {
        let (weight, mut exponents) = (i128::from(self.weights[self.pivot]), space.origin()?);
        // The pivot's exponent times the magnitude of its weight, up to a constant.
        let multiples = Buf::collect(
            space.core,
            (0..a.len()).map(|term| {
                a.layout.unpack(a.key(term), &mut exponents);
                let others = self.weights[..self.pivot].iter().zip(&exponents[1..]);
                let rest =
                    i128::from(exponents[0]) - others.map(|(&w, &e)| i128::from(w) * i128::from(e)).sum::<i128>();
                Ok((rest * weight.signum()).clamp(-(1 << 62), 1 << 62) as i64)
            }),
        )?;
        let ((low, high), step) = (extremes(&multiples), weight.unsigned_abs() as u64);
        if a.is_zero() || high.abs_diff(low) >> 62 > 0 || multiples.iter().any(|m| m.abs_diff(low) % step != 0) {
            return Ok(None);
        }
        let [least, most] = space.bounds(a)?;
        let layout = space.layout(largest(&most).max(high.abs_diff(low) / step))?;
        let keys = space.rewritten(a, layout, &mut |term, exponents| {
            exponents.iter_mut().zip(least.iter()).for_each(|(exponent, least)| *exponent -= least);
            exponents.copy_within(1..=self.pivot, 0);
            exponents[self.pivot] = multiples[term].abs_diff(low) / step;
        })?;
        space.monic(&space.collect(layout, keys, a.column.copy(space.core)?)?).map(Some)
    }
}

/// The monomials of `a`, without most of those that lie midway between two others, and so are never alone the heaviest.
fn rim<'c>(space: Space<'c, '_>, a: &Sparse) -> Result<Sparse<'c>> {
    let (words, mut keys) = (a.layout.words, Buf::from_slice(space.core, &a.keys)?);
    if words == 1 && keys.len() > 256 {
        let is_inside = |three: &[u64]| three[0] - three[1] == three[1] - three[2];
        let inner = a.keys.windows(3).filter(|three| !is_inside(three)).map(|three| three[1]);
        keys = Buf::collect(space.core, [a.keys[0]].into_iter().chain(inner).chain([a.keys[a.len() - 1]]).map(Ok))?;
    }
    // Only the count of the coefficients is read.
    let column = Column { len: keys.len() / words, words: Buf::new(space.core) };
    Ok(Sparse::new(a.layout, keys, column))
}

fn extremes(grades: &[i64]) -> (i64, i64) {
    let first = grades.first().copied().unwrap_or(0);
    grades.iter().fold((first, first), |(low, high), &grade| (low.min(grade), high.max(grade)))
}
