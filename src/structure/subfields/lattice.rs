//! Chains of components, from the inside: take an innermost component off, and go on with the outer one.
//!
//! One chain takes at most log n searches. Many chains pass through the same outer component, so a [`Lattice`] searches
//! each only once.

use super::{Function, Pair, Subfields, Wanted, innermost};
use crate::context::Buf;
use crate::error::Result;
use crate::structure::decompose::{self, Composition};

/// The most chains, or splits, that are listed.
pub(crate) const MAX_CHAINS: u64 = 10_000;

/// The most splits that the search for one split may meet. One descent meets fewer than 2 n.
const MAX_SPLITS: u64 = 4 * super::MAX_DEGREE;

/// Components, outermost first.
pub(crate) type Functions<'c, P> = Buf<'c, Function<P>>;

/// A complete decomposition. A polynomial first loses its tame outer components, and any other function its inner powers
/// of x, since neither needs factoring. What is left loses its least inner component, again and again.
pub(crate) fn complete<'c, R: Subfields<'c>>(r: &R, f: &Function<R::Poly>) -> Result<Functions<'c, R::Poly>> {
    let (mut chain, mut at, mut is_complete) = (Buf::collect(r.core(), [f.copy(r)])?, 0, false);
    if r.is_constant(&f.den) {
        let Composition { components, complete } = decompose::complete(r, &r.unscale(&f.num, &f.den)?)?;
        (chain, is_complete) = (components.try_map(|component| Function::whole(r, component))?, complete);
        at = chain.len() - 1;
    } else {
        let (mut stride, mut prime) = (f.stride(r)?, 2);
        while prime <= stride.min(chain[0].degree(r) / 2) {
            r.core().pace(prime as usize)?;
            if stride.is_multiple_of(prime) {
                (chain[0], stride) = (chain[0].deflated(r, prime)?, stride / prime);
                chain.insert(1, Function::whole(r, r.monomial(prime as usize)?)?)?;
            } else {
                prime += 1;
            }
        }
    }
    while !is_complete {
        let wanted = Wanted { within: chain[at].degree(r), only_least: true };
        match innermost(r, &chain[at], wanted)?.into_iter().next() {
            Some(Pair { outer, inner }) => {
                chain[at] = outer;
                chain.insert(at + 1, inner)?;
            }
            None => is_complete = true,
        }
    }
    Ok(chain)
}

/// A split with this outer degree, if there is one. Of several it is the first that a search by least inner components
/// meets.
pub(crate) fn with_outer<'c, R: Subfields<'c>>(
    r: &R,
    f: &Function<R::Poly>,
    degree: u64,
) -> Result<Option<Pair<R::Poly>>> {
    if degree == 0 {
        return Err(fault!(InvalidArgument, "the outer degree must be at least 1"));
    }
    if f.degree(r) == 0 || !f.degree(r).is_multiple_of(degree) {
        return Ok(None);
    }
    let pencil = f.with_pole(r)?;
    let inner = if degree == 1 {
        Some(pencil)
    } else if r.is_constant(&pencil.den) && r.is_tame(degree) {
        r.split(&pencil.num, degree)?.map(|(_, h)| Function::whole(r, h)).transpose()?
    } else if degree == f.degree(r) {
        Some(Function::whole(r, r.monomial(1)?)?)
    } else {
        let mut lattice = Lattice::new(r, f)?;
        lattice.descend(0, degree)?.map(|node| lattice.inner(node)).transpose()?
    };
    inner.map(|inner| f.split_by(r, inner.normal(r)?)).transpose()
}

/// Every complete decomposition, in lexicographic order of their degrees.
pub(crate) fn all<'c, R: Subfields<'c>>(r: &R, f: &Function<R::Poly>) -> Result<Buf<'c, Functions<'c, R::Poly>>> {
    let (mut lattice, mut chains) = (Lattice::new(r, f)?, Buf::new(r.core()));
    lattice.count(0, &mut 0)?;
    lattice.list(0, &mut Buf::new(r.core()), &mut chains)?;
    chains.sort_unstable_by(|(i, a), (j, b)| {
        let degree = |component: &Function<R::Poly>| component.degree(r);
        a.iter().map(degree).cmp(b.iter().map(degree)).then(i.cmp(j))
    });
    Buf::collect(r.core(), chains.into_iter().map(|(_, chain)| Ok(chain)))
}

/// The outer components of f that have been met, of which the first is f. None but f has degree 1.
pub(crate) struct Lattice<'a, 'c, R: Subfields<'c>> {
    r: &'a R,
    nodes: Buf<'c, Node<'c, R::Poly>>,
    /// Their indices, in the order of their components.
    sorted: Buf<'c, usize>,
}

struct Node<'c, P> {
    outer: Function<P>,
    /// The node that first led here, and by which of its steps.
    source: Option<(usize, usize)>,
    /// Each innermost component, with the node that it leaves.
    steps: Buf<'c, (Function<P>, usize)>,
    is_searched: bool,
    /// Its complete decompositions, once they are counted.
    chains: u64,
}

impl<'a, 'c, R: Subfields<'c>> Lattice<'a, 'c, R> {
    pub fn new(r: &'a R, f: &Function<R::Poly>) -> Result<Self> {
        let mut lattice = Self { r, nodes: Buf::new(r.core()), sorted: Buf::new(r.core()) };
        lattice.meet(f.copy(r)?, None)?;
        Ok(lattice)
    }

    pub fn outer(&self, node: usize) -> &Function<R::Poly> {
        &self.nodes[node].outer
    }

    /// For each node of a polynomial, every normal inner component that leaves it. Those with a symmetry of f between
    /// them leave the same one.
    pub fn inners(&self) -> Result<Buf<'c, Functions<'c, R::Poly>>> {
        let (r, mut count) = (self.r, 0);
        let mut inners = Buf::collect(r.core(), self.nodes.iter().map(|_| Ok(Functions::new(r.core()))))?;
        inners[0].push(Function::whole(r, r.monomial(1)?)?)?;
        let mut falling = Buf::collect(r.core(), (0..self.nodes.len()).map(Ok))?;
        falling.sort_unstable_by_key(|&node| (core::cmp::Reverse(self.outer(node).degree(r)), node));
        for &node in falling.iter() {
            for (step, next) in self.nodes[node].steps.iter() {
                for at in 0..inners[node].len() {
                    let inner = step.compose(r, &inners[node][at])?;
                    if !inners[*next].contains(&inner) {
                        count += 1;
                        self.check_count(count, MAX_CHAINS)?;
                        inners[*next].push(inner)?;
                    }
                }
            }
        }
        Ok(inners)
    }

    /// The first inner component that was found to leave this node.
    fn inner(&self, mut node: usize) -> Result<Function<R::Poly>> {
        let mut inner = Function::whole(self.r, self.r.monomial(1)?)?;
        while let Some((source, step)) = self.nodes[node].source {
            (inner, node) = (inner.compose(self.r, &self.nodes[source].steps[step].0)?, source);
        }
        Ok(inner)
    }

    /// The node with this outer component, or else its place among the sorted ones.
    fn place(&self, outer: &Function<R::Poly>) -> core::result::Result<usize, usize> {
        self.sorted.binary_search_by(|&node| self.outer(node).cmp(outer)).map(|place| self.sorted[place])
    }

    pub fn find(&self, outer: &Function<R::Poly>) -> Option<usize> {
        self.place(outer).ok()
    }

    fn meet(&mut self, outer: Function<R::Poly>, source: Option<(usize, usize)>) -> Result<usize> {
        self.place(&outer).or_else(|place| {
            self.sorted.insert(place, self.nodes.len())?;
            self.nodes.push(Node { outer, source, steps: Buf::new(self.r.core()), is_searched: false, chains: 0 })?;
            Ok(self.nodes.len() - 1)
        })
    }

    fn check_count(&self, splits: usize, most: u64) -> Result<()> {
        let limit = fault!(Limit, "the search meets more splits than the limit of {}");
        if splits as u64 > most { Err(self.r.core().fail(limit, [most, 0])) } else { Ok(()) }
    }

    /// Finds the steps from a node that leave a multiple of this degree.
    fn search(&mut self, node: usize, multiple_of: u64) -> Result<()> {
        let wanted = Wanted { within: self.outer(node).degree(self.r) / multiple_of, only_least: false };
        for (step, Pair { outer, inner }) in innermost(self.r, self.outer(node), wanted)?.into_iter().enumerate() {
            self.r.core().poll()?;
            let next = self.meet(outer, Some((node, step)))?;
            self.nodes[node].steps.push((inner, next))?;
        }
        self.nodes[node].is_searched = true;
        Ok(())
    }

    /// Shows `visit` each outer component of a polynomial whose degree is a multiple of the given one, by falling
    /// degree, until it returns false.
    pub fn each(&mut self, multiple_of: u64, visit: &mut dyn FnMut(&Self, usize) -> Result<bool>) -> Result<()> {
        let mut degree = Some(self.outer(0).degree(self.r)).filter(|degree| degree.is_multiple_of(multiple_of));
        while let Some(now) = degree {
            for node in 0..self.nodes.len() {
                if self.outer(node).degree(self.r) == now {
                    if !visit(self, node)? {
                        return Ok(());
                    }
                    self.check_count(self.nodes.len(), MAX_CHAINS)?;
                    self.search(node, multiple_of)?;
                }
            }
            degree = self.nodes.iter().filter(|node| !node.is_searched).map(|node| node.outer.degree(self.r)).max();
        }
        Ok(())
    }

    /// A node of this degree, at or below the given one.
    fn descend(&mut self, node: usize, degree: u64) -> Result<Option<usize>> {
        if self.outer(node).degree(self.r) == degree {
            return Ok(Some(node));
        }
        if !self.nodes[node].is_searched {
            self.check_count(self.nodes.len(), MAX_SPLITS)?;
            self.search(node, degree)?;
            for step in 0..self.nodes[node].steps.len() {
                if let Some(found) = self.descend(self.nodes[node].steps[step].1, degree)? {
                    return Ok(Some(found));
                }
            }
        }
        Ok(None)
    }

    /// Adds the chains of a node to `total`, which is refused as soon as it passes the limit.
    fn count(&mut self, node: usize, total: &mut u64) -> Result<()> {
        let before = *total;
        if self.nodes[node].is_searched {
            *total += self.nodes[node].chains;
        } else {
            self.search(node, 1)?;
            *total += u64::from(self.nodes[node].steps.is_empty());
            for step in 0..self.nodes[node].steps.len() {
                self.count(self.nodes[node].steps[step].1, total)?;
            }
            self.nodes[node].chains = *total - before;
        }
        if *total > MAX_CHAINS {
            let limit = fault!(Limit, "there are more complete decompositions than the limit of {}");
            return Err(self.r.core().fail(limit, [MAX_CHAINS, 0]));
        }
        Ok(())
    }

    /// Adds each chain of a node, followed by `inside` from its last component, behind its number.
    fn list<'s>(
        &'s self,
        node: usize,
        inside: &mut Buf<'c, &'s Function<R::Poly>>,
        chains: &mut Buf<'c, (usize, Functions<'c, R::Poly>)>,
    ) -> Result<()> {
        let (r, Node { outer, steps, .. }) = (self.r, &self.nodes[node]);
        r.core().poll()?;
        if steps.is_empty() {
            let components = [outer].into_iter().chain(inside.iter().rev().copied());
            chains.push((chains.len(), Buf::collect(r.core(), components.map(|component| component.copy(r)))?))?;
        }
        for (inner, next) in steps.iter() {
            inside.push(inner)?;
            self.list(*next, inside, chains)?;
            inside.pop();
        }
        Ok(())
    }
}
