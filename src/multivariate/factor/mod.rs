//! Irreducible factors in several variables. Here a problem is split or made smaller, by its contents, its strides and
//! its homogeneity. What is left is [`lifted`] from one image.

mod lifted;
mod recombine;

use crate::arith::modular::gcd;
use crate::context::Buf;
use crate::error::Result;
use crate::multivariate::Several;
use crate::ring::{Factor, Factored, Gcd, PolyRing};
use crate::sparse::{Space, Sparse, largest};
use crate::structure::factor::{Irreducibles, ZERO};
use crate::structure::squarefree::Squarefree;

type List<'c> = Buf<'c, Factor<Sparse<'c>>>;

/// What need not be looked for again, in a polynomial or in its factors.
#[derive(Clone, Copy, Default)]
struct Settled {
    /// It is the inflation of one that has been split.
    strides: bool,
    squares: bool,
}

#[derive(Clone, Copy)]
struct Splitter<'a, 'c> {
    several: &'a Several<'c, 'a>,
    /// Without it, the work ends at any list that shows the whole to be reducible.
    is_complete: bool,
}

impl<'c> Irreducibles<'c> for Several<'c, '_> {
    fn factor(&self, f: &Sparse<'c>) -> Result<Factored<'c, Sparse<'c>>> {
        self.require_gcds()?;
        if f.is_zero() {
            return Err(ZERO);
        }
        let (unit, f) = self.space.normalize(f)?;
        let found = Splitter { several: self, is_complete: true }.factors(f, Settled::default())?;
        let mut keyed = found
            .try_map(|factor| Ok(((factor.multiplicity, factor.poly.total_degree(), factor.poly.len()), factor)))?;
        keyed.sort_unstable_by(|(a, x), (b, y)| a.cmp(b).then_with(|| y.poly.cmp(&x.poly)));
        Ok(Factored { unit, factors: keyed.try_map(|(_, factor)| Ok(factor))? })
    }

    fn is_irreducible(&self, f: &Sparse<'c>) -> Result<bool> {
        self.require_gcds()?;
        let split =
            || Splitter { several: self, is_complete: false }.factors(self.space.normalize(f)?.1, Settled::default());
        Ok(!f.is_constant() && is_one_factor(&split()?))
    }
}

fn is_one_factor(list: &List) -> bool {
    matches!(list[..], [Factor { multiplicity: 1, .. }])
}

impl<'c> Splitter<'_, 'c> {
    fn list<const N: usize>(self, polys: [Sparse<'c>; N]) -> Result<List<'c>> {
        Buf::collect(self.several.space.core, polys.map(|poly| Ok(Factor { poly, multiplicity: 1 })))
    }

    /// The factors of coprime, normal polynomials.
    fn refine(self, parts: List<'c>, settled: Settled) -> Result<List<'c>> {
        if !self.is_complete && !is_one_factor(&parts) {
            return Ok(parts);
        }
        let mut all = Buf::new(self.several.space.core);
        for part in parts {
            for Factor { poly, multiplicity } in self.factors(part.poly, settled)? {
                all.push(Factor { poly, multiplicity: multiplicity * part.multiplicity })?;
            }
        }
        Ok(all)
    }

    /// For a normal f.
    fn factors(self, f: Sparse<'c>, settled: Settled) -> Result<List<'c>> {
        let (several, space, [low, degrees]) = (self.several, self.several.space, self.several.space.bounds(&f)?);
        space.core.poll()?;
        if largest(&low) > 0 {
            let rest = space.lowered(f, &low)?;
            let mut factors =
                if self.is_complete || rest.is_constant() { self.factors(rest, settled)? } else { self.list([rest])? };
            for (variable, &multiplicity) in low.iter().enumerate().filter(|(_, low)| **low > 0) {
                factors.push(Factor { poly: space.variable(variable, 1)?, multiplicity })?;
            }
            return Ok(factors);
        }
        // The main variable is one of least degree, which makes the images small. The others return from the highest.
        let (p, mut order) =
            (space.characteristic(), Buf::collect(space.core, (0..space.vars).filter(|&v| degrees[v] > 0).map(Ok))?);
        order.sort_unstable_by_key(|&variable| (!degrees[variable], !variable));
        match order[..] {
            [] => return self.list([]),
            _ if is_pyramid(&f, &order, &degrees) => return self.list([f]),
            [only] => return space.ring.factor(space, &f, only),
            _ => {}
        }
        let has_slope = |&variable: &usize| p == 0 || f.exponents(variable).any(|exponent| exponent % p != 0);
        let Some(main) = order.iter().rposition(has_slope) else {
            let mut root = self.list([space.pth_root(&f)?])?;
            root[0].multiplicity = p;
            return self.refine(root, settled);
        };
        order[..=main].rotate_right(1);
        let mut contents = order
            .iter()
            .filter_map(|&variable| several.split(&f, variable, variable == order[0] || order.len() == 2).transpose());
        if let Some(parts) = contents.next().transpose()? {
            return self.refine(self.list(parts)?, settled);
        }
        if degrees[order[0]] == 1 {
            return self.list([f]);
        }
        let strides = space.strides(&[&f])?;
        if !settled.strides && largest(&strides) > 1 {
            let inflate =
                |Factor { poly, multiplicity }| Ok(Factor { poly: space.inflated(poly, &strides)?, multiplicity });
            let parts = self.factors(space.deflated(f, &strides)?, settled)?.try_map(inflate)?;
            return self.refine(parts, Settled { strides: true, squares: false });
        }
        if is_homogeneous(&f, &order) {
            let (parts, last) =
                (self.factors(rewritten(space, &f, &mut |_, own| own[order[1]] = 0)?, settled)?, order[1]);
            return parts.try_map(|Factor { poly, multiplicity }| {
                let degree = poly.total_degree();
                let whole = rewritten(space, &poly, &mut |_, own| own[last] = degree - own.iter().sum::<u64>())?;
                Ok(Factor { poly: whole, multiplicity })
            });
        }
        let is_separable = settled.squares && p == 0;
        if let Some(factors) = self.by_lifting(&f, &order, is_separable)? {
            return Ok(factors);
        }
        if !settled.squares {
            let layers = several.squarefree(&f)?.factors;
            if !is_one_factor(&layers) {
                return self.refine(layers, Settled { squares: true, ..settled });
            }
        }
        if p > 0 {
            // The factors whose derivative is zero have another variable for which it is not.
            let Gcd { gcd, left, .. } = several.normal_gcd(&f, &space.derivative(&f, order[0])?)?;
            if !gcd.is_constant() {
                return self.refine(self.list([gcd, left])?, Settled { squares: true, ..settled });
            }
        }
        self.by_lifting(&f, &order, true)?.ok_or(crate::modular::UNLUCKY)
    }

    /// [`lifted::factors`], with these variables in this order.
    fn by_lifting(self, f: &Sparse<'c>, order: &[usize], is_separable: bool) -> Result<Option<List<'c>>> {
        let (space, own) = (self.several.space, Space { vars: order.len(), ..self.several.space });
        let moved = renamed(own, f, order.iter().copied().zip(0..))?;
        let back =
            |g: Sparse| Ok(Factor { poly: renamed(space, &g, order.iter().copied().enumerate())?, multiplicity: 1 });
        lifted::factors(own, &moved, is_separable)?.map(|factors| factors.try_map(back)).transpose()
    }
}

/// The normal polynomial with other exponents, none of them past the total degree.
fn rewritten<'c>(space: Space<'c, '_>, a: &Sparse, rewrite: &mut dyn FnMut(usize, &mut [u64])) -> Result<Sparse<'c>> {
    let layout = space.layout(a.total_degree())?;
    Ok(space.normalize(&space.collect(layout, space.rewritten(a, layout, rewrite)?, a.column.copy(space.core)?)?)?.1)
}

/// The normal polynomial of `space` in which the first variable of each pair has become the second.
fn renamed<'c>(space: Space<'c, '_>, a: &Sparse, pairs: impl Iterator<Item = (usize, usize)>) -> Result<Sparse<'c>> {
    let layout = space.layout(largest(&Space { vars: a.layout.vars, ..space }.degrees(a)?))?;
    let mut keys = Buf::filled(space.core, a.len() * layout.words, 0)?;
    for (from, to) in pairs {
        let (word, shift) = layout.place(to);
        keys.chunks_exact_mut(layout.words).zip(a.exponents(from)).for_each(|(key, power)| key[word] |= power << shift);
    }
    Ok(space.normalize(&space.collect(layout, keys, a.column.copy(space.core)?)?)?.1)
}

fn is_homogeneous(f: &Sparse, variables: &[usize]) -> bool {
    let degree = |term: usize| variables.iter().map(|&variable| u128::from(f.exponent(term, variable))).sum::<u128>();
    let first = degree(0);
    (1..f.len()).all(|term| degree(term) == first)
}

/// Whether the Newton polytope is a pyramid whose edges from the apex have no common divisor. Then it is no sum of two, and
/// f is irreducible over every field (Gao 2001). Two vertices of the base are at hand, its first and its last term.
fn is_pyramid(f: &Sparse, variables: &[usize], degrees: &[u64]) -> bool {
    variables.iter().any(|&variable| {
        let (mut counts, mut apexes) = ([0, 0], [0, 0]);
        for (term, exponent) in f.exponents(variable).enumerate() {
            let level = usize::from(exponent > 0);
            (counts[level], apexes[level]) = (counts[level] + 1, term);
            if (1..degrees[variable]).contains(&exponent) || counts[0].min(counts[1]) > 1 {
                return false;
            }
        }
        let apex = apexes[usize::from(counts[1] == 1)];
        let ends = [usize::from(apex == 0), f.len() - 1 - usize::from(apex == f.len() - 1)];
        let steps = ends
            .iter()
            .flat_map(|&end| variables.iter().map(move |&v| f.exponent(end, v).abs_diff(f.exponent(apex, v))));
        steps.fold(0, gcd) == 1
    })
}
