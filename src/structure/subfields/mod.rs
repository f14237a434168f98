//! Every decomposition f = g(h) of a polynomial or a rational function over a field, wild ones included.
//!
//! By Lüroth's theorem the splits of f are the fields between K(f) and K(x). [`innermost`] finds the greatest of them
//! from the factors of one [`fibre`] of f, and [`lattice`] reaches the others through their outer components.

mod fibre;
mod finite;
pub(crate) mod function;
pub(crate) mod lattice;
mod principal;
pub(crate) mod separate;

use core::cmp::Ordering;

use super::decompose::Split;
use super::factor::Irreducibles;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::Univariate;
use fibre::{Below, Fibre};
pub(crate) use function::Function;

/// The greatest degree whose fibres are factored.
pub(crate) const MAX_DEGREE: u64 = 1 << 14;

/// f = `outer`(`inner`), where `inner` is normal.
pub(crate) struct Pair<P> {
    pub outer: Function<P>,
    pub inner: Function<P>,
}

pub(crate) type Pairs<'c, P> = Buf<'c, Pair<P>>;

/// Which of the indecomposable inner components are asked for.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    /// A multiple of their degrees, which divides that of f.
    pub within: u64,
    /// Whether those of least degree are enough.
    pub only_least: bool,
}

impl Wanted {
    /// The degrees that they can have, rising, where f has degree n.
    fn degrees(self, n: u64) -> impl DoubleEndedIterator<Item = u64> {
        (2..=self.within.min(n / 2)).filter(move |&degree| self.within.is_multiple_of(degree))
    }
}

/// One variable over a field in which polynomials can be factored. The defaults suit characteristic 0.
pub(crate) trait Subfields<'c>: Univariate<'c, Poly: Ord> + Split<'c> + Irreducibles<'c> + Sized {
    /// The wanted splits of an f whose derivative is not zero, in any order.
    fn search(&self, f: &Function<Self::Poly>, wanted: Wanted) -> Result<Pairs<'c, Self::Poly>> {
        at_integers(self, f, wanted)
    }

    /// A divisor v of `den` such that v `cofactor` is a constant times `den` modulo `block`, of lower degree than
    /// `block`, if there is one. `block` is coprime to the other two.
    fn poles(&self, [block, cofactor, den]: [&Self::Poly; 3]) -> Result<Option<Self::Poly>> {
        let inverse = self.inverse_modulo(&self.remainder(cofactor, block)?, block)?;
        let v = self.remainder(&self.mul(&self.remainder(den, block)?, &inverse)?, block)?;
        Ok(self.try_divide(den, &v)?.map(|_| v))
    }

    /// An order that is the same on every machine.
    fn compare(&self, a: &Self::Poly, b: &Self::Poly) -> Result<Ordering> {
        Ok(a.cmp(b))
    }
}

/// [`Subfields::search`] in characteristic 0. It ends, since fewer than 2 n² points lie in a ramified fibre.
pub(crate) fn at_integers<'c, R: Subfields<'c>>(
    r: &R,
    f: &Function<R::Poly>,
    wanted: Wanted,
) -> Result<Pairs<'c, R::Poly>> {
    let (pencil, mut point) = (f.with_pole(r)?, 2);
    loop {
        if let Some(fibre) = Fibre::new(r, f, &pencil, r.integer(point)?, Below::ITSELF)? {
            return fibre.innermost(wanted);
        }
        point += 1;
    }
}

/// The splits of f whose inner component is indecomposable, and not f itself. They rise by its degree and then by its
/// coefficients.
pub(crate) fn innermost<'c, R: Subfields<'c>>(
    r: &R,
    f: &Function<R::Poly>,
    wanted: Wanted,
) -> Result<Pairs<'c, R::Poly>> {
    let found = if wanted.degrees(f.degree(r)).next().is_none() {
        Buf::new(r.core())
    } else if f.is_inseparable(r)? {
        of_power(r, f, wanted)?
    } else {
        of_separable(r, f, wanted)?
    };
    let mut sorted = Pairs::new(r.core());
    for pair in found {
        r.core().poll()?;
        let (mut low, mut high) = (0, sorted.len());
        while low < high {
            let middle = low.midpoint(high);
            if sorted[middle].inner.compare(r, &pair.inner)?.is_lt() { low = middle + 1 } else { high = middle }
        }
        sorted.insert(low, pair)?;
    }
    Ok(sorted)
}

fn of_separable<'c, R: Subfields<'c>>(r: &R, f: &Function<R::Poly>, wanted: Wanted) -> Result<Pairs<'c, R::Poly>> {
    let (n, pencil, mut found) = (f.degree(r), f.with_pole(r)?, Pairs::new(r.core()));
    if wanted.degrees(n).next().is_none() {
        return Ok(found);
    }
    if !r.is_constant(&pencil.den) || !r.is_tame(n) {
        if n > MAX_DEGREE {
            let limit = fault!(Limit, "the degree {} is past the limit of {} for a wild or rational decomposition");
            return Err(r.core().fail(limit, [n, MAX_DEGREE]));
        }
        return r.search(f, wanted);
    }
    // The inner components of a tame polynomial are polynomials in each other wherever their degrees allow.
    for degree in wanted.degrees(n) {
        if found.iter().all(|pair| !wanted.only_least && !degree.is_multiple_of(pair.inner.degree(r)))
            && let Some((_, h)) = r.split(&pencil.num, n / degree)?
        {
            found.push(f.split_by(r, Function::whole(r, h)?)?)?;
        }
    }
    Ok(found)
}

/// Where f = F^q for a power q of the characteristic p, they are x^p and the innermost components of F, since
/// G(h)^q = G^q(h).
fn of_power<'c, R: Subfields<'c>>(r: &R, f: &Function<R::Poly>, wanted: Wanted) -> Result<Pairs<'c, R::Poly>> {
    let (p, mut root) = (r.characteristic(), f.map(|part| r.pth_root(part))?);
    while root.is_inseparable(r)? {
        root = root.map(|part| r.pth_root(part))?;
    }
    let (degree, power) = (root.degree(r), f.degree(r) / root.degree(r));
    let within = crate::arith::modular::gcd(wanted.within, degree);
    let mut found = of_separable(r, &root, Wanted { within, ..wanted })?;
    if found.is_empty() && within == degree && degree > 1 {
        found.push(root.split_by(r, root.normal(r)?)?)?;
    }
    for pair in found.iter_mut() {
        pair.outer = pair.outer.map(|part| r.pow(part, power))?;
    }
    if wanted.within.is_multiple_of(p) {
        found.push(f.split_by(r, Function::whole(r, r.monomial(p as usize)?)?)?)?;
    }
    Ok(found)
}
