//! Quadratic lifting of all the factors modulo a prime at once.
//!
//! If f is the product of the g_i plus m E, then g_i gains m (E g_i' / f' modulo g_i). So one inverse, that of f' modulo
//! f, takes the place of a Bezout pair at each node of the tree, and a scaled remainder tree (Bernstein 2004) carries the
//! error down with no division.

use super::adic::{Adic, Precision, Remainders, Run};
use crate::context::{Buf, Core, Task};
use crate::dense::Field;
use crate::error::Result;
use crate::modular::Tree;
use crate::rational::IntPoly;
use crate::ring::Dense;

/// From this many limbs in a level of the tree, its nodes are worth threads.
const THREADED: usize = 1 << 12;

type Node<'a> = &'a (dyn for<'w> Fn(&'w Core, usize) -> Result<Adic<'w>> + Sync);

struct Level<'a>(Node<'a>);

impl Task for Level<'_> {
    type Output<'w> = Adic<'w>;

    fn run<'w>(&self, core: &'w Core, index: usize) -> Result<Adic<'w>> {
        (self.0)(core, index)
    }
}

fn each<'c>(core: &'c Core, count: usize, limbs: usize, node: Node) -> Result<Buf<'c, Adic<'c>>> {
    if core.threads() == 1 || limbs < THREADED {
        return Buf::collect(core, (0..count).map(|index| core.poll().and_then(|()| node(core, index))));
    }
    let mut all = Buf::with_capacity(core, count)?;
    core.map(count, &Level(node), &mut |_, found: Adic| all.push(found.all().copy(core)?)).map(|()| all)
}

/// Every node of the tree.
fn products<'c>(core: &'c Core, precision: &Precision, tree: &Tree, leaves: &[Run]) -> Result<Buf<'c, Adic<'c>>> {
    let mut nodes = Buf::collect(core, leaves.iter().map(|leaf| leaf.copy(core)))?;
    let limbs = leaves.iter().map(|leaf| leaf.len()).sum::<usize>() * precision.modulus.limbs().len();
    for level in tree.levels.iter() {
        let products = each(core, level.len(), limbs, &|core, at| {
            let [a, b] = tree.pairs[level.start + at];
            precision.mul(core, nodes[a].all(), nodes[b].all())
        })?;
        products.into_iter().try_for_each(|product| nodes.push(product))?;
    }
    Ok(nodes)
}

/// Monic factors whose product is f, up to its leading coefficient, modulo a power of a prime.
pub(crate) struct Lifting<'a, 'c> {
    core: &'c Core,
    pub f: &'a IntPoly<'a>,
    prime: u64,
    pub precision: Precision<'c>,
    pub factors: Buf<'c, Adic<'c>>,
    tree: Tree<'c>,
    /// The inverse of the derivative modulo the monic f, and the exponent to which it holds.
    inverse: (Adic<'c>, usize),
}

impl<'a, 'c> Lifting<'a, 'c> {
    /// `image` is the monic, square-free image of f, and the product of the factors.
    pub fn new(field: Field<'c, '_>, f: &'a IntPoly, image: &Dense, factors: &[Dense]) -> Result<Self> {
        let (core, prime) = (field.core, field.small_characteristic());
        let words = |a: &Dense| field.digits(a.all()).map(Adic::of_words);
        let inverse = field.vector(field.extended_gcd(&field.derivative(image)?, image)?.s.all(), f.degree())?;
        let factors = Buf::collect(core, factors.iter().map(words))?;
        let tree = Tree::new(core, factors.iter().map(|g| g.len() - 1))?;
        let precision = Precision::new(core, prime, 1, f.degree())?;
        Ok(Self { core, f, prime, precision, factors, tree, inverse: (words(&inverse)?, 1) })
    }

    /// So many bits, or up to a quarter fewer where that spares a step.
    pub fn rounded(&self, bits: usize) -> usize {
        let quarters = Self::quarters(self.prime);
        let reached = (1 << (4 * bits / quarters).max(1).ilog2()) * quarters / 4;
        if 4 * reached >= 3 * bits { reached } else { bits }
    }

    /// Four times the logarithm of the prime, rounded down.
    fn quarters(prime: u64) -> usize {
        u128::from(prime).pow(4).ilog2() as usize
    }

    /// The exponent that [`raise`](Self::raise) reaches.
    pub fn exponent_for(prime: u64, bits: usize) -> usize {
        (4 * bits).div_ceil(Self::quarters(prime))
    }

    /// Lifts until the modulus has at least this many bits.
    pub fn raise(&mut self, bits: usize) -> Result<()> {
        let target = Self::exponent_for(self.prime, bits);
        while self.precision.exponent < target {
            self.core.report(c"lifting");
            let mut exponent = target;
            while exponent > 2 * self.precision.exponent {
                exponent = exponent.div_ceil(2);
            }
            self.step(Precision::new(self.core, self.prime, exponent, self.f.degree())?)?;
        }
        Ok(())
    }

    fn step(&mut self, next: Precision<'c>) -> Result<()> {
        let (core, now, degree) = (self.core, &self.precision, self.f.degree());
        let mut nodes = products(core, &next, &self.tree, &runs(core, self.factors.iter())?)?;
        let monic = next.over(core, next.of_integers(core, self.f.terms())?, degree)?;
        let Some(product) = nodes.pop() else { return Ok(()) };
        let (error, monic) = (now.lowered(core, next.less(monic.all(), product))?, now.reduced(core, monic.all())?);
        let (ring, (inverse, known)) = (Remainders::new(core, now, monic.all())?, &mut self.inverse);
        while *known < now.exponent {
            let mut excess = ring.mul(now.derivative(core, monic.all())?.all(), inverse.all())?;
            excess = now.less(now.weighted(core, Run::ONE, |_| 2)?.all(), excess);
            (*inverse, *known) = (ring.mul(excess.all(), inverse.all())?, now.exponent.min(2 * *known));
        }
        let mut fractions = Buf::collect(core, nodes.iter().map(|_| Ok(Adic::of_words(Buf::new(core)))))?;
        fractions.push(ring.fraction(ring.mul(error.all().part(0..degree), inverse.all())?.all())?)?;
        let (leaves, limbs) = (self.factors.len(), degree * now.modulus.limbs().len());
        for level in self.tree.levels.iter().rev() {
            let pairs = &self.tree.pairs[level.clone()];
            let found = each(core, 2 * pairs.len(), limbs, &|core, at| {
                let whole = fractions[leaves + level.start + at / 2].all();
                let sibling = now.reduced(core, nodes[pairs[at / 2][1 - at % 2]].all())?;
                now.window(core, [whole, sibling.all()], sibling.len() - 1..whole.len())
            })?;
            pairs.as_flattened().iter().zip(found).for_each(|(&node, fraction)| fractions[node] = fraction);
            fractions.truncate(leaves + level.start);
            nodes.truncate(leaves + level.start);
        }
        self.factors = each(core, leaves, limbs, &|core, at| {
            let (g, degree) = (nodes[at].all(), fractions[at].len());
            if degree == 1 {
                return next.raised(core, g, &now.modulus, fractions[at].all());
            }
            let residue = now.window(core, [fractions[at].all(), g], degree..2 * degree)?;
            let change = Remainders::new(core, now, g)?.mul(residue.all(), now.derivative(core, g)?.all())?;
            next.raised(core, g, &now.modulus, change.all())
        })?;
        self.precision = next;
        Ok(())
    }

    /// The primitive polynomial that these factors make, if its coefficients are plainly shorter than the modulus.
    pub fn candidate(&self, members: &[usize]) -> Result<Option<IntPoly<'c>>> {
        let (core, precision) = (self.core, &self.precision);
        let leaves = runs(core, members.iter().map(|&member| &self.factors[member]))?;
        let lead = precision.of_integers(core, core::slice::from_ref(self.f.lead()))?;
        let constant =
            leaves.iter().try_fold(lead.all().copy(core)?, |c, g| precision.mul(core, c.all(), g.part(0..1)))?;
        let is_short =
            |terms: &[crate::arith::int::Int]| terms.iter().all(|term| term.bits() + 6 < precision.modulus.bits());
        if !is_short(&precision.to_integers(core, constant)?) {
            return Ok(None);
        }
        let tree = Tree::new(core, leaves.iter().map(|g| g.len() - 1))?;
        let Some(product) = products(core, precision, &tree, &leaves)?.pop() else {
            return Ok(None);
        };
        let terms = precision.to_integers(core, precision.mul(core, product.all(), lead.all())?)?;
        is_short(&terms).then(|| IntPoly::new(terms).primitive(core)).transpose()
    }
}

fn runs<'a, 'c>(core: &'c Core, polys: impl Iterator<Item = &'a Adic<'a>>) -> Result<Buf<'c, Run<'a>>> {
    Buf::collect(core, polys.map(|poly| Ok(poly.all())))
}
