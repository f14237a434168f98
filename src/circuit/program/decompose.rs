//! Decomposition of a program, without expanding it (von zur Gathen 1990, Theorem 5.5).
//!
//! A random line gives the degree and the outer degrees that are possible. For each, the inner component is built
//! as a program, the outer one is interpolated from their values, and one more random point checks the two.

use super::inner::candidates;
use crate::circuit::Graph;
use crate::circuit::scalars::{Dyn, Tower};
use crate::context::{Buf, Random};
use crate::error::Result;
use crate::structure::decompose::Composition;

/// The answer is wrong with probability at most 2^-`ERROR_BITS`.
pub(crate) const ERROR_BITS: u32 = 64;

/// The most that the degree of a program may be, when no cancellation is counted.
const MAX_DEGREE: u64 = 1 << 12;

/// With D for that degree, each event that would spoil the answer is a polynomial of degree at most D^2 vanishing
/// at a random point (Schwartz 1980). There are fewer than 2^8 D^2 of them, counting pairs of points.
fn sample_bits(degree: u64) -> u32 {
    ERROR_BITS + 8 + 4 * (degree.max(1).ilog2() + 1)
}

pub(crate) struct Decomposed<'c, P> {
    /// All the components but the innermost.
    pub outer: Composition<'c, P>,
    /// None if the program is its own only component.
    pub inner: Option<Graph<'c, P>>,
}

struct Sampler<'a, 'c, P> {
    tower: &'a Tower<'a, 'c, P>,
    random: Random,
    bits: u32,
}

impl<'c, P> Sampler<'_, 'c, P> {
    /// For each variable, a random polynomial with `len` coefficients: a point for 1, and a line for 2.
    fn draw(&mut self, variables: usize, len: usize) -> Result<Buf<'c, P>> {
        let (big, core) = (self.tower.big, self.tower.big.core());
        let mut one = || big.assemble(&Buf::collect(core, (0..len).map(|_| big.draw(&mut self.random, self.bits)))?);
        Buf::collect(core, (0..variables).map(|_| one()))
    }

    fn values(&self, program: &Graph<'c, P>, at: &[P]) -> Result<Buf<'c, P>> {
        program.interpret(self.tower.big, self.tower.embed, at)
    }

    /// Keeps one output of h that is not constant, and finds the g of degree r with f = g(h), if there is one.
    fn outer(&mut self, f: &Graph<'c, P>, h: &mut Graph<'c, P>, r: u64) -> Result<Option<P>> {
        let (big, variables) = (self.tower.big, f.design.inputs());
        let (first, second) = (self.draw(variables, 1)?, self.draw(variables, 1)?);
        let (first, second) = (self.values(h, &first)?, self.values(h, &second)?);
        let gaps = Buf::collect(big.core(), first.iter().zip(second.iter()).map(|(a, b)| big.sub(a, b)))?;
        let Some(varying) = gaps.iter().position(|gap| !big.is_zero(gap)) else { return Ok(None) };
        h.outputs[0].swap(0, varying);
        h.outputs[0].truncate(1);
        // Newton's interpolation. At the last point, what is missing must already be nothing.
        let (mut g, mut basis) = (big.integer(0)?, big.one()?);
        for count in 0..=r + 1 {
            let point = self.draw(variables, 1)?;
            let (inner, wanted) = (self.values(h, &point)?, self.values(f, &point)?);
            let (missing, weight) =
                (big.sub(&wanted[0], &big.values(&g, &[&inner[0]])?[0])?, big.values(&basis, &[&inner[0]])?);
            if count > r {
                return if big.is_zero(&missing) && big.degree(&g) == r { (self.tower.project)(&g) } else { Ok(None) };
            }
            if big.is_zero(&weight[0]) {
                break;
            }
            g = big.add(&g, &big.mul(&basis, &big.divide_exact(&missing, &weight[0])?)?)?;
            basis = big.mul(&basis, &big.assemble(&[big.neg(&inner[0])?, big.one()?])?)?;
        }
        Ok(None)
    }
}

pub(crate) fn decompose<'c, P>(field: Dyn<'_, 'c, P>, f: &Graph<'c, P>) -> Result<Decomposed<'c, P>> {
    let (core, variables) = (field.core(), f.design.inputs());
    let bound = f.degrees(core)?[f.output()];
    if bound > MAX_DEGREE {
        return Err(
            core.fail(fault!(Limit, "the program's degree may reach {}, and the limit is {}"), [bound, MAX_DEGREE])
        );
    }
    let (bits, mut found) = (
        sample_bits(bound),
        Decomposed { outer: Composition { components: Buf::new(core), complete: true }, inner: None },
    );
    // A residue is a word or more, reduced, so no value is over twice as likely as another. Squaring the size allows
    // for that in every coordinate.
    let modulus = field.modulus_for(if field.characteristic() == 2 { bits } else { 2 * bits })?;
    field.extended(modulus.as_ref(), &mut |tower| {
        let mut sampler = Sampler { tower, random: core.random(), bits };
        let line = sampler.draw(variables, 2)?;
        let restricted = &sampler.values(f, &line)?[0];
        let (n, mut inner_degree) = (tower.big.degree(restricted), tower.big.degree(restricted));
        // In one variable no component is linear, and the first complete decomposition fixes the last degree.
        let only = if variables == 1 {
            tower.big.chain(restricted)?.components.last().map(|h| tower.big.degree(h))
        } else {
            None
        };
        for r in (2..=n).rev().filter(|&r| n.is_multiple_of(r) && field.is_tame(r) && only.is_none_or(|s| r * s == n)) {
            if !tower.big.splits(restricted, r)? {
                continue;
            }
            let mut h = candidates(field, f, n, r, &mut sampler.random)?;
            if let Some(g) = sampler.outer(f, &mut h, r)? {
                (h.names, h.levels) = (Buf::from_slice(core, &f.names)?, Buf::new(core));
                (found, inner_degree) =
                    (Decomposed { outer: field.chain(&g)?, inner: Some(h.in_levels(core)?) }, n / r);
                break;
            }
        }
        let is_proper = |r: u64| inner_degree.is_multiple_of(r) && (r < inner_degree || variables > 1);
        found.outer.complete &= (2..=inner_degree).filter(|&r| is_proper(r)).all(|r| field.is_tame(r));
        Ok(())
    })?;
    Ok(found)
}
