//! The decomposition of dense input by Newton's lifting (von zur Gathen 1990, section 5).
//!
//! A linear substitution makes f monic of full degree in the first variable. The split of f(x, 0, .., 0) then fixes
//! g, and each homogeneous part of h in the other variables follows by one division by g'(h(x, 0, .., 0)).

use super::Several;
use crate::context::Buf;
use crate::error::Result;
use crate::sparse::{Space, Sparse, multisets};

/// The substitutions that are tried. A tiny field may have no lucky one at all.
const TRIALS: u64 = 6;

/// The degree of a term in all variables but the first.
fn order(a: &Sparse, term: usize) -> u64 {
    (1..a.layout.vars).map(|variable| a.exponent(term, variable)).sum()
}

/// `a` with each other variable moved by its entry of `slopes` times the first.
fn sheared<'c>(space: Space<'c, '_>, a: &Sparse, slopes: &[Sparse], undo: bool) -> Result<Sparse<'c>> {
    let (x, mut out) = (space.variable(0, 1)?, space.copy(a)?);
    for (variable, slope) in (1..).zip(slopes).filter(|(_, slope)| !slope.is_zero()) {
        let (y, shift) = (space.variable(variable, 1)?, space.scale(&x, slope)?);
        out = space
            .substitute(&out, &[(variable, &if undo { space.sub(&y, &shift)? } else { space.add(&y, &shift)? })])?;
    }
    Ok(out)
}

impl<'c> Several<'c, '_> {
    /// The only candidate for h, or the proof that there is none. None if f is sparse, or no substitution is lucky.
    pub(super) fn inner_by_lifting(&self, f: &Sparse, r: u64) -> Result<Option<Option<Sparse<'c>>>> {
        let (space, n, mut random) = (self.space, f.total_degree(), self.space.core.random());
        if r == 1 || 2 * (f.len() as u64) < multisets(space.vars as u64 + 1, n) {
            return Ok(None);
        }
        for trial in 0..TRIALS {
            let slopes = Buf::collect(space.core, (1..space.vars).map(|_| space.integer(random.below(4 * trial + 1))))?;
            let moved = sheared(space, f, &slopes, false)?;
            if moved.degree(0) == n {
                let h = lift(space, &moved, r, n / r)?;
                return h.map(|h| space.monic(&sheared(space, &h, &slopes, true)?)).transpose().map(Some);
            }
        }
        Ok(None)
    }
}

/// The candidate for h, of degree s, where f has its total degree in the first variable.
fn lift<'c>(space: Space<'c, '_>, f: &Sparse, r: u64, s: u64) -> Result<Option<Sparse<'c>>> {
    let part = |a: &Sparse, degree: u64| space.filter(a, &|term| order(a, term) == degree);
    let Some((g, mut h)) = space.ring.split(space, &part(f, 0)?, r)? else { return Ok(None) };
    let slope = space.substitute(&space.derivative(&g, 0)?, &[(0, &h)])?;
    for degree in 1..=s {
        // g(h) as far as this degree, by Horner's rule.
        let (mut value, mut terms) = (space.zero(), (0..g.len()).peekable());
        for power in (0..=r).rev() {
            let product = space.mul(&value, &h)?;
            value = space.filter(&product, &|term| order(&product, term) <= degree)?;
            if let Some(term) = terms.next_if(|&term| g.exponent(term, 0) == power) {
                value = space.add(&value, &space.coefficient(&g, term)?)?;
            }
        }
        let error = space.sub(&part(f, degree)?, &part(&value, degree)?)?;
        let Some(correction) = space.divide(&error, &slope)? else { return Ok(None) };
        h = space.add(&h, &correction)?;
    }
    Ok(Some(h))
}
