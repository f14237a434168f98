//! Inner components from the factors of one fibre, f(x) = f(a), in which no root repeats.
//!
//! The points where an inner component h has the value h(a) are a *block*: a product of some of those factors, with
//! x - a among them. A block fixes its component, and two least blocks share only x - a. Most fibres have about log n
//! factors, so their products are tried by rising degree. Once those are too many, [`principal`](super::principal) finds
//! the least block around each factor, in polynomial time.

use super::{Function, Pair, Pairs, Subfields, Wanted, principal};
use crate::context::Buf;
use crate::error::Result;

/// The most products of one degree that are tried. Their counts saturate far above it.
const MOST_PRODUCTS: u64 = 1 << 24;

pub(super) type Map<'a, P, T> = &'a dyn Fn(&P) -> Result<T>;

/// The field that the components must lie in, where the fibre is over an extension of it.
pub(super) struct Below<'a, P> {
    /// Of the extension.
    pub degree: usize,
    /// A generator of its Galois group.
    pub conjugate: Option<Map<'a, P, P>>,
}

impl<P> Below<'_, P> {
    pub const ITSELF: Self = Self { degree: 1, conjugate: None };
}

pub(super) struct Fibre<'a, 'c, R: Subfields<'c>> {
    pub r: &'a R,
    f: &'a Function<R::Poly>,
    /// The constant a.
    pub point: R::Poly,
    /// `poly` / `den` generates the field of f, and has a zero at a and a pole at infinity.
    pub poly: R::Poly,
    pub den: &'a R::Poly,
    pub below: Below<'a, R::Poly>,
}

/// A split, with the block of its inner component.
pub(super) struct Block<P> {
    poly: P,
    pair: Pair<P>,
}

impl<'a, 'c, R: Subfields<'c>> Fibre<'a, 'c, R> {
    /// None if the fibre has a repeated or an infinite point. `pencil` is f [with a pole](Function::with_pole).
    pub fn new(
        r: &'a R,
        f: &'a Function<R::Poly>,
        pencil: &'a Function<R::Poly>,
        point: R::Poly,
        below: Below<'a, R::Poly>,
    ) -> Result<Option<Self>> {
        r.core().poll()?;
        let value = pencil.map(|part| r.compose(part, &point))?;
        if r.is_zero(&value.den) {
            return Ok(None);
        }
        let poly = r.normalize(&r.sub(&r.mul(&pencil.num, &value.den)?, &r.mul(&pencil.den, &value.num)?)?)?.1;
        let is_regular = r.is_constant(&r.gcd_alone(&poly, &r.derivative(&poly)?)?);
        Ok(is_regular.then_some(Self { r, f, point, poly, den: &pencil.den, below }))
    }

    /// The split with this divisor of the fibre as its block, if there is one over the field below.
    ///
    /// Where h = block / v, and `poly` / `den` = g(h), the cofactor of the block is g'(0) `den` / v at each of its roots.
    pub fn split(&self, block: R::Poly) -> Result<Option<Block<R::Poly>>> {
        let r = self.r;
        let cofactor = r.divide_exact(&self.poly, &block)?;
        let poles = if r.is_constant(self.den) {
            r.is_constant(&r.remainder(&cofactor, &block)?).then(|| r.one()).transpose()?
        } else {
            r.poles([&block, &cofactor, self.den])?
        };
        let Some(den) = poles else { return Ok(None) };
        let inner = Function { num: r.copy(&block)?, den }.normal(r)?;
        if let Some(conjugate) = self.below.conjugate
            && inner.map(conjugate)? != inner
        {
            return Ok(None);
        }
        Ok(self.f.outer_for(r, &inner)?.map(|outer| Block { poly: block, pair: Pair { outer, inner } }))
    }

    /// [`Subfields::search`].
    pub fn innermost(&self, wanted: Wanted) -> Result<Pairs<'c, R::Poly>> {
        let mut search = Search::new(self)?;
        for degree in wanted.degrees(self.r.degree(&self.poly)) {
            if degree > search.most() {
                break;
            }
            if !search.by_products(degree)? {
                search.by_principal_fields(degree, wanted)?;
                break;
            }
            if wanted.only_least && !search.found.is_empty() {
                break;
            }
        }
        Ok(search.found)
    }
}

struct Search<'s, 'a, 'c, R: Subfields<'c>> {
    fibre: &'s Fibre<'a, 'c, R>,
    /// x - a.
    linear: R::Poly,
    /// The other factors, or none for those in a least block that has been found.
    free: Buf<'c, Option<R::Poly>>,
    /// The product of those.
    taken: R::Poly,
    found: Pairs<'c, R::Poly>,
}

impl<'s, 'a, 'c, R: Subfields<'c>> Search<'s, 'a, 'c, R> {
    fn new(fibre: &'s Fibre<'a, 'c, R>) -> Result<Self> {
        let (r, linear) = (fibre.r, fibre.r.sub(&fibre.r.monomial(1)?, &fibre.point)?);
        let factors = r.factor(&r.divide_exact(&fibre.poly, &linear)?)?.factors;
        let free = Buf::collect(r.core(), factors.into_iter().map(|factor| Ok(Some(factor.poly))))?;
        Ok(Self { fibre, linear, free, taken: r.one()?, found: Buf::new(r.core()) })
    }

    /// The greatest degree of a further least block. The components of two generate K(x), so their outer degrees
    /// multiply to n at least.
    fn most(&self) -> u64 {
        let r = self.fibre.r;
        r.degree(&self.fibre.poly) / self.found.iter().map(|pair| pair.inner.degree(r)).fold(2, u64::max)
    }

    /// Finds the least blocks of this degree, once all lower ones are known. False if that needs too many products.
    fn by_products(&mut self, degree: u64) -> Result<bool> {
        let (r, width) = (self.fibre.r, degree as usize);
        let degree_of = |at: usize| self.free[at].as_ref().map(|factor| (at, r.degree(factor) as usize));
        let small = (0..self.free.len()).filter_map(degree_of).filter(|&(_, degree)| degree < width);
        let small = Buf::collect(r.core(), small.map(Ok))?;
        // A principal field costs about as much as a product for each of its unknowns. Where coefficients grow, its numbers
        // are also longer in proportion to those.
        let unknowns = r.degree(self.fibre.den) + degree;
        let growth = if r.fixed_bits().is_some() { 1 } else { unknowns.div_ceil(4) };
        let budget = (small.len() as u64 * unknowns * growth + r.degree(&self.fibre.poly) + 64).min(MOST_PRODUCTS);
        // Row i counts the products of each degree that the first i of those have.
        let mut counts = Buf::filled(r.core(), width, 0u32)?;
        counts[0] = 1;
        for (row, &(_, step)) in small.iter().enumerate() {
            r.core().poll()?;
            counts.resize((row + 2) * width, 0)?;
            let (before, after) = counts[row * width..].split_at_mut(width);
            after.copy_from_slice(before);
            after[step..].iter_mut().zip(&*before).for_each(|(count, more)| *count = count.saturating_add(*more));
            if u64::from(after[width - 1]) > budget {
                return Ok(false);
            }
        }
        let mut chosen = Buf::new(r.core());
        for mut rank in 0..counts[counts.len() - 1] {
            r.core().poll()?;
            chosen.truncate(0);
            let mut left = width - 1;
            for (row, &(at, step)) in small.iter().enumerate().rev() {
                if let Some(rest) = rank.checked_sub(counts[row * width + left]) {
                    (rank, left) = (rest, left - step);
                    chosen.push(at)?;
                }
            }
            if chosen.iter().all(|&at| self.free[at].is_some()) {
                let mut factors = chosen.iter().flat_map(|&at| &self.free[at]);
                let block = factors.try_fold(r.copy(&self.linear)?, |product, factor| r.mul(&product, factor))?;
                if let Some(block) = self.fibre.split(block)? {
                    self.take(block, &chosen)?;
                }
            }
        }
        Ok(true)
    }

    /// Finds the least blocks from this degree up, once all lower ones are known.
    fn by_principal_fields(&mut self, least: u64, wanted: Wanted) -> Result<()> {
        let (r, mut larger) = (self.fibre.r, Buf::new(self.fibre.r.core()));
        let mut most =
            wanted.degrees(r.degree(&self.fibre.poly)).rfind(|&degree| degree <= self.most()).unwrap_or(least);
        let moved = principal::Moved::new(self.fibre)?;
        for at in 0..self.free.len() {
            let Some(factor) = self.free[at].as_ref().filter(|factor| r.degree(factor) < most) else { continue };
            let Some(block) = moved.least_block(factor, least..=most)? else { continue };
            let degree = r.degree(&block.poly);
            if !wanted.within.is_multiple_of(degree) {
                continue;
            }
            if wanted.only_least {
                most = degree;
            }
            // A block within it would have half its degree at most.
            if degree < 2 * least { self.take_if_new(block) } else { larger.push(block) }?;
        }
        larger.sort_unstable_by_key(|block| r.degree(&block.poly));
        larger.into_iter().filter(|block| r.degree(&block.poly) <= most).try_for_each(|block| self.take_if_new(block))
    }

    /// A block that meets a least one contains it.
    fn take_if_new(&mut self, block: Block<R::Poly>) -> Result<()> {
        let (r, mut members) = (self.fibre.r, Buf::new(self.fibre.r.core()));
        if !r.is_constant(&r.gcd_alone(&block.poly, &self.taken)?) {
            return Ok(());
        }
        for (at, factor) in self.free.iter().enumerate() {
            r.core().pace(at)?;
            if let Some(factor) = factor
                && r.try_divide(&block.poly, factor)?.is_some()
            {
                members.push(at)?;
            }
        }
        self.take(block, &members)
    }

    fn take(&mut self, block: Block<R::Poly>, members: &[usize]) -> Result<()> {
        let r = self.fibre.r;
        members.iter().for_each(|&at| self.free[at] = None);
        self.taken = r.mul(&self.taken, &r.divide_exact(&block.poly, &self.linear)?)?;
        self.found.push(block.pair)
    }
}

#[cfg(test)]
mod tests {
    use std::vec::Vec;

    use super::*;
    use crate::dense::testing::over;

    /// Principal fields are seldom reached, so here they take every degree.
    #[test]
    fn principal_fields_give_the_blocks_that_products_do() {
        for p in [2, 3, 257, (1 << 61) - 1] {
            over(p, |field, random| {
                let mut compared = 0;
                // Z_2 has two points, and so few fibres with no repeated root.
                for round in 0..if p == 2 { 4000 } else { 200 } {
                    let mut draw = |degree: usize| {
                        let low = if round % 3 == 0 { 0 } else { random.below(degree as u64) as usize };
                        Function { num: field.random_monic(degree, random), den: field.random_monic(low, random) }
                    };
                    let parts = [[2, 2, 2], [3, 2, 2], [1, 4, 3], [12, 1, 1]][round % 4].map(&mut draw);
                    let f = parts.into_iter().reduce(|g, h| g.compose(&field, &h).unwrap()).unwrap();
                    let point = field.random(1, random).unwrap();
                    let fibre = Fibre::new(&field, &f, &f, point, Below::ITSELF).unwrap();
                    let Some(fibre) = fibre.filter(|_| field.gcd(&f.num, &f.den).unwrap().is_constant()) else {
                        continue;
                    };
                    let wanted = Wanted { within: f.degree(&field), only_least: false };
                    let mut search = Search::new(&fibre).unwrap();
                    search.by_principal_fields(2, wanted).unwrap();
                    let [first, second] = [search.found, fibre.innermost(wanted).unwrap()].map(|found| {
                        let mut inner: Vec<_> = found.into_iter().map(|pair| pair.inner).collect();
                        inner.sort();
                        inner
                    });
                    assert!(first == second, "round {round} modulo {p}");
                    compared += first.len();
                }
                assert!(compared > 3, "{compared} blocks modulo {p}");
            });
        }
    }
}
