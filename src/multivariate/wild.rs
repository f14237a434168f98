//! Wild decomposition in several variables, over a finite field.
//!
//! The polynomials that depend algebraically on f are those in one h. So f = G(h), and every split of f is one of G.
//! On a curve, G is an outer component of the image of f. Those are tried from the greatest: g(H) = f is solved a term
//! at a time, by Newton's polygon, and the last error, zero, is the proof.

use super::Several;
use crate::context::{Buf, Random};
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, PolyRing, Univariate};
use crate::sparse::{Space, Sparse};
use crate::structure::decompose::{self, Composition, Split};
use crate::structure::factor::roots;
use crate::structure::separate::Separable;
use crate::structure::subfields::lattice::{self, Functions, Lattice};
use crate::structure::subfields::{Function, MAX_DEGREE};

/// The curves that are tried. Their degree grows with every fourth.
const CURVES: u64 = 64;

/// f = `outer`(`inner`), where `inner` has no split, is monic and has no constant term.
pub(crate) struct Generated<'c, 'k> {
    field: Field<'c, 'k>,
    space: Space<'c, 'k>,
    outer: Function<Dense<'c>>,
    inner: Sparse<'c>,
}

impl<'c, 'k> Generated<'c, 'k> {
    /// f is not a constant, and its coefficients are in `field`.
    pub fn new(several: &Several<'c, 'k>, field: Field<'c, 'k>, f: &Sparse<'c>) -> Result<Self> {
        let (space, Composition { mut components, .. }) = (several.space, decompose::complete(several, f)?);
        let (mut last, mut power) = (components.pop().unwrap_or_else(|| space.zero()), 1);
        let is_power =
            |a: &Sparse| (0..space.vars).flat_map(|v| a.exponents(v)).all(|e| e.is_multiple_of(field.characteristic()));
        while !last.is_constant() && is_power(&last) {
            (last, power) = (space.pth_root(&last)?, power * field.characteristic());
        }
        let (g, h) = Solver { field, space, f: &last }.greatest_split(several)?;
        // Makes h normal, by a line that goes into g.
        let (scale, constant) =
            (space.coefficient(&h, 0)?, space.filter(&h, &|term| h.key(term).iter().all(|&word| word == 0))?);
        let line = space.add(&space.scale(&space.variable(0, 1)?, &scale)?, &constant)?;
        let mut outer = field.checked_pow(&field.compose(&g, &space.to_dense(&field, &line)?)?, power)?;
        while let Some(component) = components.pop() {
            field.check_power(&outer, component.total_degree())?;
            outer = field.compose(&space.to_dense(&field, &component)?, &outer)?;
        }
        let inner = space.monic(&space.sub(&h, &constant)?)?;
        Ok(Self { field, space, outer: Function::whole(&field, outer)?, inner })
    }

    /// The chain of f, for one of its outer component.
    fn chain(&self, components: Functions<'c, Dense<'c>>, is_whole: bool) -> Result<Buf<'c, Sparse<'c>>> {
        let (space, inner) = (self.space, &self.inner);
        let mut chain = components.try_map(|component| space.of_dense(&self.field, &component.num, 0))?;
        // A bare variable inside is no component, and neither is a line outside.
        if is_whole && self.outer.num.degree() > 1 && (inner.len() > 1 || inner.total_degree() > 1) {
            chain.push(space.copy(inner)?)?;
        } else if let Some(last) = chain.last_mut() {
            *last = space.compose(last, inner)?;
        }
        Ok(chain)
    }

    /// As [`lattice::complete`].
    pub fn complete(&self) -> Result<Buf<'c, Sparse<'c>>> {
        self.chain(lattice::complete(&self.field, &self.outer)?, true)
    }

    /// As [`lattice::with_outer`], as a chain of two.
    pub fn with_outer(&self, degree: u64) -> Result<Option<Buf<'c, Sparse<'c>>>> {
        let Some(pair) = lattice::with_outer(&self.field, &self.outer, degree)? else { return Ok(None) };
        self.chain(Buf::collect(self.field.core, [pair.outer, pair.inner].map(Ok))?, false).map(Some)
    }

    /// As [`lattice::all`].
    pub fn all(&self) -> Result<Buf<'c, Buf<'c, Sparse<'c>>>> {
        lattice::all(&self.field, &self.outer)?.try_map(|chain| self.chain(chain, true))
    }
}

#[derive(Clone, Copy)]
struct Solver<'a, 'c, 'k> {
    field: Field<'c, 'k>,
    space: Space<'c, 'k>,
    f: &'a Sparse<'c>,
}

/// Where H starts with L, the term c m adds to g(H) a part that starts with `weight` c^`power` L^`rest` m^`power`, for
/// each power of the characteristic. Hasse's other derivatives add only lower terms, by Lucas's theorem.
struct Vertex<'c> {
    power: u64,
    rest: u64,
    weight: Dense<'c>,
}

/// f - g(`at` + t), by rising powers of t. To follow a root that gains a term takes only products with monomials.
struct Expansion<'c> {
    at: Sparse<'c>,
    coefficients: Buf<'c, Sparse<'c>>,
}

impl<'c> Solver<'_, 'c, '_> {
    /// A split of greatest outer degree, which may be 1, where f has no tame one.
    fn greatest_split(&self, several: &Several<'c, '_>) -> Result<(Dense<'c>, Sparse<'c>)> {
        let (Self { field, space, f }, multiple, mut found) = (*self, several.outer_multiple(self.f), None);
        if !several.allows_linear(f) {
            let variable = (0..space.vars).find(|&variable| f.degree(variable) > 0).unwrap_or(0);
            return Ok((space.to_dense(&field, f)?, space.variable(variable, 1)?));
        }
        // The root of a p-th power may have tame splits again.
        if multiple > 1 {
            Lattice::new(&field, &Function::whole(&field, self.image()?)?)?.each(1, &mut |lattice, node| {
                let g = &lattice.outer(node).num;
                if g.degree() > 1 && multiple.is_multiple_of(g.degree() as u64) {
                    found = self.solve(g)?;
                }
                Ok(found.is_none())
            })?;
        }
        found.map_or_else(|| Ok((field.monomial(1)?, space.copy(f)?)), Ok)
    }

    /// f on a curve where it is not a constant.
    fn image(&self) -> Result<Dense<'c>> {
        let (Self { field, space, f }, mut random) = (*self, Random::new(0));
        for degree in (0..CURVES).map(|index| 1 + index / 4) {
            if f.total_degree() > MAX_DEGREE / degree {
                let limit = fault!(Limit, "the total degree {} is past the limit of {} for a wild decomposition");
                return Err(field.core.fail(limit, [f.total_degree(), MAX_DEGREE / degree]));
            }
            let coordinate = |_| space.of_dense(&field, &field.random(degree as usize + 1, &mut random)?, 0);
            let curve = Buf::collect(field.core, (0..space.vars).map(coordinate))?;
            let image = space.substitute(f, &Buf::collect(field.core, curve.iter().enumerate().map(Ok))?)?;
            if !image.is_constant() {
                return space.to_dense(&field, &image);
            }
        }
        Err(fault!(Undecided, "the polynomial was constant on every curve that was tried"))
    }

    /// f = g(c H) for some c and a monic H, as the pair g(c x), H.
    fn solve(&self, g: &Dense<'c>) -> Result<Option<(Dense<'c>, Sparse<'c>)>> {
        let (Self { field, space, f }, degree) = (*self, g.degree() as u64);
        let ratio = field.unscale(&space.to_dense(&field, &space.coefficient(f, 0)?)?, &field.lead(g)?)?;
        for scale in field.roots_of(&ratio, degree)? {
            let g = field.compose(g, &field.shifted(scale.all(), 1)?)?;
            if let Some(h) = self.monic_root(&g)? {
                return Ok(Some((g, h)));
            }
        }
        Ok(None)
    }

    /// Each partial root starts one of the deg g roots of g(H) = f in series, and its terms fall within a box. So it ends.
    fn monic_root(&self, g: &Dense<'c>) -> Result<Option<Sparse<'c>>> {
        let (Self { field, space, f }, degree) = (*self, g.degree() as u64);
        let divided = |exponents: &[u64]| Buf::collect(field.core, exponents.iter().map(|e| Ok(e / degree)));
        let (lead, most) = (divided(&space.exponents_of(f, 0)?)?, divided(&space.degrees(f)?)?);
        let (outer, vertices) = (space.of_dense(&field, g, 0)?, self.vertices(g)?);
        let mut partial = Buf::collect(field.core, [space.monomial(&lead)])?;
        let mut expansion = None;
        while let Some(h) = partial.pop() {
            field.core.poll()?;
            // A step of the expansion takes up to degree² sums, so a short h is composed afresh.
            let error = if h.len() as u64 > degree * degree {
                let moved = self.expand(g, &h, expansion.take())?;
                space.copy(&expansion.insert(moved).coefficients[0])?
            } else {
                space.sub(f, &space.compose(&outer, &h)?)?
            };
            if error.is_zero() {
                return Ok(Some(h));
            }
            let (top, last) = (space.exponents_of(&error, 0)?, space.exponents_of(&h, h.len() - 1)?);
            for monomial in self.next_monomials(&vertices, &lead, &top)? {
                if monomial < last && monomial.iter().zip(most.iter()).all(|(exponent, most)| exponent <= most) {
                    for c in self.next_coefficients(&vertices, [&lead, &monomial, &top], &error)? {
                        let term = space.scale(&space.monomial(&monomial)?, &space.of_dense(&field, &c, 0)?)?;
                        partial.push(space.add(&h, &term)?)?;
                    }
                }
            }
        }
        Ok(None)
    }

    /// The expansion at h, by the binomial theorem: from the last one if that is a term away, and otherwise from 0.
    fn expand(&self, g: &Dense<'c>, h: &Sparse<'c>, last: Option<Expansion<'c>>) -> Result<Expansion<'c>> {
        let Self { field, space, f } = *self;
        let near = last.map(|last| Ok((space.sub(h, &last.at)?, last.coefficients))).transpose()?;
        let (step, mut coefficients) = match near {
            Some(near) if near.0.len() == 1 => near,
            _ => {
                let constant = |at| space.of_dense(&field, &field.neg(&field.coefficient(g, at)?)?, 0);
                let mut coefficients = Buf::collect(field.core, (0..g.len).map(constant))?;
                coefficients[0] = space.add(f, &coefficients[0])?;
                (space.copy(h)?, coefficients)
            }
        };
        // Most binomials vanish modulo p, and the powers that they spare may be far longer than f.
        let mut powers = Buf::collect(field.core, (0..g.len).map(|_| Ok(None)))?;
        let (mut binomials, p) = (Buf::filled(field.core, g.len, 1u64)?, field.characteristic());
        for high in 1..g.len {
            field.core.poll()?;
            (1..high).rev().for_each(|low| binomials[low] = (binomials[low] + binomials[low - 1]) % p);
            for low in (0..high).filter(|&low| binomials[low] != 0) {
                if coefficients[high].is_zero() {
                    break;
                }
                let power = match &mut powers[high - low] {
                    Some(power) => power,
                    none => none.insert(space.pow(&step, (high - low) as u64)?),
                };
                let part = space.mul(&coefficients[high], &space.scale(power, &space.integer(binomials[low])?)?)?;
                coefficients[low] = space.add(&coefficients[low], &part)?;
            }
        }
        Ok(Expansion { at: space.copy(h)?, coefficients })
    }

    fn vertices(&self, g: &Dense<'c>) -> Result<Buf<'c, Vertex<'c>>> {
        let (field, p, degree) = (self.field, self.field.characteristic(), g.degree() as u64);
        let powers = core::iter::successors(Some(1), |power| Some(power * p)).take_while(|&power| power <= degree);
        let vertex = |power: u64| {
            let at =
                (power..=degree).rfind(|&at| !(at / power).is_multiple_of(p) && !field.is_zero(g.at(at as usize)))?;
            let weight = field.integer(at / power % p).and_then(|digit| field.scale(g.at(at as usize), digit.all()));
            Some(weight.map(|weight| Vertex { power, rest: at - power, weight }))
        };
        Buf::collect(field.core, powers.filter_map(vertex))
    }

    /// The m for which one vertex meets the `top` of the error, or two meet each other and so may cancel.
    fn next_monomials(&self, vertices: &[Vertex], lead: &[u64], top: &[u64]) -> Result<Buf<'c, Buf<'c, u64>>> {
        let mut monomials = Buf::new(self.field.core);
        let mut offer = |exponent: &dyn Fn(usize) -> Option<u64>, by: u64| {
            let whole = (0..lead.len()).map_while(|v| exponent(v).filter(|e| e.is_multiple_of(by)));
            let monomial = Buf::collect(self.field.core, whole.map(|exponent| Ok(exponent / by)))?;
            if monomial.len() == lead.len() && !monomials.contains(&monomial) {
                monomials.push(monomial)
            } else {
                Ok(())
            }
        };
        for (index, high) in vertices.iter().enumerate() {
            offer(&|v| top[v].checked_sub(high.rest * lead[v]), high.power)?;
            for low in &vertices[..index] {
                offer(&|v| Some(low.rest.checked_sub(high.rest)? * lead[v]), high.power - low.power)?;
            }
        }
        Ok(monomials)
    }

    /// The c other than 0 for which the term c m leaves no error at the highest monomial that it reaches.
    fn next_coefficients(
        &self,
        vertices: &[Vertex<'c>],
        [lead, monomial, top]: [&[u64]; 3],
        error: &Sparse,
    ) -> Result<Buf<'c, Dense<'c>>> {
        let (Self { field, space, .. }, mut highest) = (*self, Buf::from_slice(self.field.core, top)?);
        let mut edge = field.neg(&space.to_dense(&field, &space.coefficient(error, 0)?)?)?;
        for Vertex { power, rest, weight } in vertices {
            let reached = Buf::collect(field.core, lead.iter().zip(monomial).map(|(l, m)| Ok(rest * l + power * m)))?;
            if reached >= highest {
                if reached > highest {
                    (highest, edge) = (reached, field.zero());
                }
                edge = field.add(&edge, &field.shifted(weight.all(), *power as usize)?)?;
            }
        }
        let found = roots(field, &edge)?.into_iter().map(|root| root.poly);
        Buf::collect(field.core, found.filter(|c| !c.is_zero()).map(Ok))
    }
}
