//! Isolates the roots in (0, 1) of a square-free polynomial: Descartes' rule on approximate coefficients, with
//! Newton's steps into clusters (after Kobel, Rouillier and Sagraloff 2016).
//!
//! Only the ends of an interval must stand clear of the error, and any other doubtful sign counts both ways. It ends:
//! on a narrow interval the coefficients lie nearly on a line, so at most one is doubtful, and at most one sign changes.

use super::bernstein::Bernstein;
use super::refine::Bracket;
use super::value::{Interval, value};
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::rational::IntPoly;

/// The greatest degree that is subdivided. Memory grows as its square, and time as its cube.
const DEGREE: usize = 1 << 15;

/// After so many halvings that part no roots, a cluster is suspected, and the first step into it gains so many bits.
const STREAK: usize = 5;
const FIRST_STEP: usize = 4;

/// An interval that may hold several roots.
struct Node<'c> {
    interval: Interval<'c>,
    basis: Bernstein<'c>,
    /// Whether each end is a root.
    is_root: [bool; 2],
    /// A bound on the changes of sign.
    most: usize,
    /// The bits by which the ends should exceed the error, beyond what the count of roots suggests.
    guard: i64,
    streak: usize,
    /// The bits that the next step into a cluster is to gain.
    step: usize,
}

struct Search<'a, 'c> {
    core: &'c Core,
    f: &'a IntPoly<'a>,
    is_wanted: &'a dyn Fn(&Interval<'c>) -> Result<bool>,
    found: Buf<'c, Bracket<'c>>,
    pending: Buf<'c, Node<'c>>,
}

/// The first and the last coefficient that cannot be zero.
fn ends(basis: &Bernstein, is_root: [bool; 2]) -> [usize; 2] {
    [usize::from(is_root[0]), basis.len - 1 - usize::from(is_root[1])]
}

/// The bits that the ends have beyond what they need.
fn clearance(basis: &Bernstein, is_root: [bool; 2]) -> i64 {
    let [first, last] = ends(basis, is_root);
    basis.margin(first).min(basis.margin(last)) - i64::from(basis.len.ilog2()) - 5
}

/// A bound on the roots in (0, 1) with the right parity, and the bits of f(1), or of f'(1) if 1 `is_root`.
///
/// It is the changes of sign in the series of f / (1 - x), or of f / (1 - x)^2 (Laguerre 1883).
fn laguerre(core: &Core, f: &IntPoly, is_root: bool) -> Result<(usize, usize)> {
    let (mut sums, mut is_negative, mut changes) = ([Int::ZERO, Int::ZERO], f.at(0).is_negative(), 0);
    for (at, term) in f.terms().iter().enumerate().filter(|(_, term)| is_root || !term.is_zero()) {
        core.pace(64 * at + 63)?;
        sums[0] = sums[0].add(core, term)?;
        if is_root {
            sums[1] = sums[1].add(core, &sums[0])?;
        }
        let sum = &sums[usize::from(is_root)];
        if !sum.is_zero() && sum.is_negative() != is_negative {
            (is_negative, changes) = (!is_negative, changes + 1);
        }
    }
    Ok((changes, sums[usize::from(is_root)].bits()))
}

impl Node<'_> {
    /// The bits below the ends that its descendants are likely to need.
    fn reserve(&self) -> i64 {
        self.guard + 3 * self.most as i64 + 2 * self.step as i64
    }

    fn least_log(&self) -> i64 {
        let [first, last] = ends(&self.basis, self.is_root);
        self.basis.log(first).min(self.basis.log(last))
    }
}

impl<'c> Search<'_, 'c> {
    /// The bits that the error of a fresh basis and the clearance take.
    fn noise(&self) -> i64 {
        3 * i64::from(self.f.len().ilog2()) + 8
    }

    /// Drops a node with no root, keeps one with one, and leaves any other for later. Its ends are clear.
    fn sort(&mut self, mut node: Node<'c>) -> Result<()> {
        if node.most == 0 || !(self.is_wanted)(&node.interval)? {
            return Ok(());
        }
        node.basis.trim(clearance(&node.basis, node.is_root) - node.reserve());
        if node.most > 1 {
            return self.pending.push(node);
        }
        let (core, Node { interval, basis, is_root, .. }) = (self.core, node);
        let rises = basis.is_negative(usize::from(is_root[0]));
        let mut values = [basis.value(core, 0)?, basis.value(core, basis.len - 1)?];
        values.iter_mut().zip(is_root).filter(|(_, is_root)| *is_root).for_each(|(end, _)| end.mantissa = Int::ZERO);
        self.found.push(Bracket::new(interval, values, rises, Some(basis.guess(core, rises)?)))
    }

    fn bisect(&mut self, mut node: Node<'c>) -> Result<()> {
        let (core, middle) = (self.core, node.interval.point(self.core, 1)?);
        let (mut halves, mut exact) = (node.basis.halves(core)?, None);
        // Each round doubles the guard, and the coefficients in question are not zero.
        let sides = loop {
            if exact.is_none() && clearance(&halves[1], [false, node.is_root[1]]) <= 0 {
                let error = node.basis.exponent - node.guard;
                exact = Some(value(core, self.f, &middle, node.interval.depth + 1, error)?.log());
            }
            let sides = [[node.is_root[0], exact == Some(None)], [exact == Some(None), node.is_root[1]]];
            if halves.iter().zip(sides).all(|(half, is_root)| clearance(half, is_root) > 0) {
                break sides;
            }
            node.guard *= 2;
            let least = exact.flatten().unwrap_or(i64::MAX).min(node.basis.exponent);
            node.basis = Bernstein::new(core, self.f, &node.interval, least - node.reserve() - self.noise())?;
            halves = node.basis.halves(core)?;
        };
        if exact == Some(None) {
            self.found.push(Bracket::exact(Interval { start: middle, depth: node.interval.depth }))?;
        }
        let counts = [0, 1].map(|side| halves[side].variations(ends(&halves[side], sides[side]))[1]);
        let streak = if counts.contains(&0) { node.streak + 1 } else { 0 };
        for (side, basis) in halves.into_iter().enumerate() {
            let (interval, most) = (node.interval.part(core, 1, &Int::from_u64(2 * side as u64))?, counts[side]);
            self.sort(Node { interval, basis, is_root: sides[side], most, streak, ..node })?;
        }
        Ok(())
    }

    /// A much narrower interval, if one is found that keeps every change of sign, so that the rest has no root.
    ///
    /// Beside a cluster of k roots about c, f / f' is nearly (x - c) / k. Its values at the two ends give k and c.
    fn close_in(&self, node: &Node<'c>) -> Result<Option<Node<'c>>> {
        let (core, n, step) = (self.core, self.f.degree(), node.step);
        let at = |index: usize| node.basis.integer(core, index);
        let (first, last) = (at(0)?, at(n)?);
        // f / f' is left / (n both) at the start, and right / (n both) at the end.
        let (rise, fall) = (at(1)?.sub(core, &first)?, last.sub(core, &at(n - 1)?)?);
        let (left, right, both) = (first.mul(core, &fall)?, last.mul(core, &rise)?, rise.mul(core, &fall)?);
        let spread = right.sub(core, &left)?;
        if spread.is_zero() {
            return Ok(None);
        }
        let twice = both.mul(core, &Int::from_u64(2 * n as u64))?.div(core, &spread)?.to_i64();
        let Some(size) = twice.filter(|twice| (3..=2 * n as i64 + 2).contains(twice)) else { return Ok(None) };
        let centre = left.negated().shifted_up(core, step + 2)?.div(core, &spread)?;
        let limit = Int::ONE.shifted_up(core, step + 1)?.sub(core, &Int::from_u64(2))?;
        let offset = centre.sub(core, &Int::ONE)?.shifted_down(core, 1)?.max(Int::ZERO).min(limit.copy(core)?);
        let is_root = [node.is_root[0] && offset.is_zero(), node.is_root[1] && offset == limit];
        let (interval, fall) = (node.interval.part(core, step, &offset)?, (size / 2 + 1) * (step as i64 + 2));
        let exponent = node.least_log() - fall - node.reserve() - 2 * step as i64 - self.noise();
        let basis = Bernstein::new(core, self.f, &interval, exponent)?;
        if clearance(&basis, is_root) <= 0 {
            return Ok(None);
        }
        let [least, most] = basis.variations(ends(&basis, is_root));
        Ok((least >= node.most).then_some(Node { interval, basis, is_root, most, step: 2 * step, ..*node }))
    }

    /// Closes in on a cluster if there seems to be one, and else bisects.
    fn advance(&mut self, mut node: Node<'c>) -> Result<()> {
        if node.streak >= STREAK {
            if let Some(inner) = self.close_in(&node)? {
                return self.sort(inner);
            }
            // Too long a step is tried again at half the length, and the shortest waits for another streak.
            (node.streak, node.step) =
                if node.step > FIRST_STEP { (node.streak, node.step / 2) } else { (0, node.step) };
        }
        self.bisect(node)
    }
}

/// A bracket for each root in (0, 1) of f, which is square-free with f(0) not zero and degree at least 2. Intervals that
/// are not wanted are left unsearched.
pub(super) fn isolate<'c>(
    core: &'c Core,
    f: &IntPoly,
    is_wanted: &dyn Fn(&Interval<'c>) -> Result<bool>,
) -> Result<Buf<'c, Bracket<'c>>> {
    let mut search = Search { core, f, is_wanted, found: Buf::new(core), pending: Buf::new(core) };
    let values = [value(core, f, &Int::ZERO, 0, 0)?, value(core, f, &Int::ONE, 0, 0)?];
    let (is_root, guard) = ([false, values[1].mantissa.is_zero()], 64);
    let (most, last) = laguerre(core, f, is_root[1])?;
    if most == 0 || !is_wanted(&Interval::WHOLE)? {
        return Ok(search.found);
    }
    if most == 1 {
        return Buf::collect(core, [Ok(Bracket::new(Interval::WHOLE, values, f.at(0).is_negative(), None))]);
    }
    if f.degree() > DEGREE {
        let limit = fault!(Limit, "parting the real roots needs a square-free factor within the limit of degree {}");
        return Err(core.fail(limit, [DEGREE as u64, 0]));
    }
    // At a root the coefficient beside the end is f'(1) / n.
    let least = f.at(0).bits().min(last) as i64;
    let basis = Bernstein::new(core, f, &Interval::WHOLE, least - guard - 3 * most as i64 - 2 * search.noise())?;
    let most = basis.variations(ends(&basis, is_root))[1];
    search.sort(Node { interval: Interval::WHOLE, basis, is_root, most, guard, streak: 0, step: FIRST_STEP })?;
    while let Some(node) = search.pending.pop() {
        search.advance(node)?;
    }
    Ok(search.found)
}
