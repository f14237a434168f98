//! Functional decomposition f = g(h) in the tame case (von zur Gathen 1990, section 2).
//!
//! A ring supplies one [`Split`]. Complete decompositions follow from it alike for all rings.

mod tame;

use crate::context::{Buf, Core, Movable, Task};
use crate::error::Result;
use crate::ring::PolyRing;

/// Decomposition with a given outer degree.
pub(crate) trait Split<'c>: PolyRing<'c> {
    /// A number that every outer degree of f divides.
    fn outer_multiple(&self, f: &Self::Poly) -> u64 {
        self.degree(f)
    }

    /// Refuses what the search for outer degrees cannot take.
    fn check_decomposable(&self, _f: &Self::Poly) -> Result<()> {
        Ok(())
    }

    /// Whether the ring inverts r.
    fn is_tame(&self, r: u64) -> bool;

    /// (g, h) with f = g(h), deg g = r, h monic and h(0) = 0. Here r is tame, and divides the degree of f,
    /// which is not a constant.
    fn split(&self, f: &Self::Poly, r: u64) -> Result<Option<(Self::Poly, Self::Poly)>>;

    /// [`split`](Self::split) for each of these outer degrees, [side by side](side_by_side).
    fn split_each(&self, f: &Self::Poly, degrees: &[u64]) -> Result<Splits<'c, Self::Poly>>;

    /// Whether an inner component of f may have an `outer_multiple` of 1, as in several variables.
    fn allows_linear(&self, _f: &Self::Poly) -> bool {
        false
    }
}

pub(crate) type Splits<'c, P> = Buf<'c, Option<(P, P)>>;

/// A type of polynomial, apart from the context that holds it.
pub(crate) trait AnyContext {
    type In<'w>: Movable;

    fn copy<'c>(core: &'c Core, a: &Self::In<'_>) -> Result<Self::In<'c>>;
}

/// One split, in the context of any thread.
type SplitIn<'a, P> = &'a (dyn for<'w> Fn(&'w Core, u64) -> Result<Option<OuterAndInner<'w, P>>> + Sync);
type OuterAndInner<'w, P> = (<P as AnyContext>::In<'w>, <P as AnyContext>::In<'w>);

/// The splits with these outer degrees, found on the context's threads.
pub(crate) fn side_by_side<'c, P: AnyContext + 'static>(
    core: &'c Core,
    degrees: &[u64],
    split: SplitIn<P>,
) -> Result<Splits<'c, P::In<'c>>> {
    struct Candidates<'a, P: AnyContext + 'static>(&'a [u64], SplitIn<'a, P>);

    impl<P: AnyContext + 'static> Task for Candidates<'_, P> {
        type Output<'w> = Option<OuterAndInner<'w, P>>;

        fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Self::Output<'w>> {
            self.1(core, self.0[index])
        }
    }
    let mut splits = Buf::new(core);
    core.map(degrees.len(), &Candidates::<P>(degrees, split), &mut |_, found| {
        splits.push(found.map(|(g, h)| Ok((P::copy(core, &g)?, P::copy(core, &h)?))).transpose()?)
    })?;
    Ok(splits)
}

/// Components, outermost first.
pub(crate) struct Composition<'c, P> {
    pub components: Buf<'c, P>,
    /// False if a component may yet have a wild decomposition.
    pub complete: bool,
}

pub(crate) struct Compositions<'c, P> {
    pub chains: Buf<'c, Buf<'c, P>>,
    /// False if there may be wild decompositions too.
    pub complete: bool,
}

/// The outer degrees that a proper decomposition of f can have, rising.
fn outer_degrees<'c, S: Split<'c>>(s: &S, f: &S::Poly) -> impl Iterator<Item = u64> + use<'c, S> {
    let n = usize::try_from(s.outer_multiple(f)).unwrap_or(usize::MAX);
    let (mut r, last) = (1, if s.allows_linear(f) { n } else { n / 2 });
    core::iter::from_fn(move || {
        r = next_divisor(n, r);
        (1..=last).contains(&r).then_some(r as u64)
    })
}

/// The least divisor of n past r, or 0 if there is none.
#[inline(never)]
fn next_divisor(n: usize, r: usize) -> usize {
    if r == 0 || r >= n {
        return 0;
    }
    let mut d = r + 1;
    while d <= n / d {
        if n.is_multiple_of(d) {
            return d;
        }
        d += 1;
    }
    // Past the square root, its cofactor is the one to look for.
    d = n / d;
    while !n.is_multiple_of(d) {
        d -= 1;
    }
    n / d
}

/// The decomposition with outer degree r, if there is one.
pub(crate) fn with_outer<'c, S: Split<'c>>(s: &S, f: &S::Poly, r: u64) -> Result<Option<(S::Poly, S::Poly)>> {
    s.check_decomposable(f)?;
    if r == 0 {
        return Err(fault!(InvalidArgument, "the outer degree must be at least 1"));
    }
    if s.outer_multiple(f) == 0 || !s.outer_multiple(f).is_multiple_of(r) {
        return Ok(None);
    }
    if !s.is_tame(r) {
        let wild = fault!(Wild, "the case is wild: the outer degree {} shares a factor with the characteristic");
        return Err(s.core().fail(wild, [r, 0]));
    }
    s.split(f, r)
}

/// The tame split of least outer degree, whose outer component is therefore indecomposable.
fn first_split<'c, S: Split<'c>>(s: &S, f: &S::Poly) -> Result<Option<(S::Poly, S::Poly)>> {
    for r in outer_degrees(s, f).filter(|&r| s.is_tame(r)) {
        if let Some(found) = s.split(f, r)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The complete decomposition whose list of degrees is lexicographically least.
pub(crate) fn complete<'c, S: Split<'c>>(s: &S, f: &S::Poly) -> Result<Composition<'c, S::Poly>> {
    s.check_decomposable(f)?;
    let (mut components, mut inner) = (Buf::new(s.core()), None);
    while let Some((g, h)) = first_split(s, inner.as_ref().unwrap_or(f))? {
        components.push(g)?;
        inner = Some(h);
    }
    finish(s, components, inner.map_or_else(|| s.copy(f), Ok)?)
}

/// As [`complete`], with all outer degrees tried at once, as in Proposition 3.4 of von zur Gathen (1990).
pub(crate) fn complete_at_once<'c, S: Split<'c>>(s: &S, f: &S::Poly) -> Result<Composition<'c, S::Poly>> {
    s.check_decomposable(f)?;
    let degrees = Buf::collect(s.core(), outer_degrees(s, f).filter(|&r| s.is_tame(r)).map(Ok))?;
    let (mut components, mut inner, mut reached) = (Buf::new(s.core()), None, 1);
    for (found, &r) in s.split_each(f, &degrees)?.into_iter().zip(degrees.iter()) {
        let Some((g, h)) = found.filter(|_| r.is_multiple_of(reached)) else { continue };
        // The inner components of tame splits are polynomials in each other wherever their degrees allow.
        let between = inner.as_ref().map(|before| s.split(before, r / reached)).transpose()?;
        components.push(
            between.map_or(Some(g), |pair| pair.map(|(g, _)| g)).ok_or(fault!(Internal, "two tame splits disagree"))?,
        )?;
        (inner, reached) = (Some(h), r);
    }
    finish(s, components, inner.map_or_else(|| s.copy(f), Ok)?)
}

/// Ends a chain with a component that has no tame split.
fn finish<'c, S: Split<'c>>(
    s: &S,
    mut components: Buf<'c, S::Poly>,
    inner: S::Poly,
) -> Result<Composition<'c, S::Poly>> {
    let complete = outer_degrees(s, &inner).all(|r| s.is_tame(r));
    components.push(inner)?;
    Ok(Composition { components, complete })
}

/// Every decomposition that no tame split refines, in lexicographic order of their degrees.
pub(crate) fn all<'c, S: Split<'c>>(s: &S, f: &S::Poly) -> Result<Compositions<'c, S::Poly>> {
    s.check_decomposable(f)?;
    let mut chains = Buf::new(s.core());
    extend(s, f, &mut Buf::new(s.core()), &mut chains)?;
    Ok(Compositions { chains, complete: outer_degrees(s, f).all(|r| s.is_tame(r)) })
}

/// Adds `outer` followed by each chain of f. Each level at least halves the degree.
fn extend<'c, S: Split<'c>>(
    s: &S,
    f: &S::Poly,
    outer: &mut Buf<'c, S::Poly>,
    chains: &mut Buf<'c, Buf<'c, S::Poly>>,
) -> Result<()> {
    // The outer component of a split decomposes exactly when a smaller outer degree of f divides its own.
    let mut found = Buf::new(s.core());
    for r in outer_degrees(s, f).filter(|&r| s.is_tame(r)) {
        if found.iter().any(|&smaller| r.is_multiple_of(smaller)) {
            continue;
        }
        if let Some((g, h)) = s.split(f, r)? {
            found.push(r)?;
            outer.push(g)?;
            extend(s, &h, outer, chains)?;
            outer.pop();
        }
    }
    if found.is_empty() {
        chains.push(Buf::collect(s.core(), outer.iter().chain([f]).map(|component| s.copy(component)))?)?;
    }
    Ok(())
}
