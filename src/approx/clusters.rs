//! Multiple roots as clusters of computed roots, in quadratic time.
//!
//! The shortest tree joins the roots. Two of them can meet only if the tolerance makes the points between them roots
//! too, so each link is rated by the tolerance that its middle needs. Cutting at a gap in those ratings gives clusters.

use super::number::{Precise, modulus};
use super::poly::FloatPoly;
use super::roots::all_roots;
use super::tolerance::Tolerance;
use super::values::{Values, taylor};
use crate::context::Buf;
use crate::error::Result;

/// A larger cluster is too wide to stand apart.
const LARGEST: usize = 32;
/// The cuts that are tried, and the least ratio of ratings that makes a gap.
const CUTS: usize = 6;
const GAP: f64 = 3.0;
/// The best place for two roots to meet may need this much less than the middle.
const DETOUR: f64 = 4.0;

#[derive(Clone, Copy)]
struct Link {
    level: f64,
    ends: [usize; 2],
}

pub(super) struct Clusters<'c> {
    values: Values<'c>,
    tolerance: f64,
    in_doubles: bool,
    roots: Buf<'c, Precise>,
    /// By rising level.
    links: Buf<'c, Link>,
}

impl<'c> Clusters<'c> {
    pub fn new(f: &FloatPoly<'c>, tolerance: Tolerance, in_doubles: bool) -> Result<Self> {
        let (core, values, (roots, _)) = (f.space.core, Values::of(f, tolerance)?, all_roots(f, in_doubles)?);
        let floor = if in_doubles { 4.0 * f64::EPSILON } else { 1e-29 };
        // Prim's algorithm. Each root outside the tree holds its distance from it, and its nearest root there.
        let mut outside = Buf::collect(core, (1..roots.len()).map(|k| Ok((f64::INFINITY, [k, 0]))))?;
        let (mut links, mut last) = (Buf::new(core), 0);
        while !outside.is_empty() {
            core.poll()?;
            for (least, ends) in outside.iter_mut() {
                let distance = roots[ends[0]].distance_from(roots[last]).norm_sqr();
                if distance < *least {
                    (*least, ends[1]) = (distance, last);
                }
            }
            let nearest = (0..outside.len()).min_by(|&a, &b| f64::total_cmp(&outside[a].0, &outside[b].0)).unwrap_or(0);
            let (ends, rest) = (outside[nearest].1, outside.len() - 1);
            outside.swap(nearest, rest);
            outside.truncate(rest);
            let middle = 0.5 * roots[ends[0]].narrow() + 0.5 * roots[ends[1]].narrow();
            links.push(Link { level: values.level(middle, in_doubles).max(floor), ends })?;
            last = ends[0];
        }
        links.sort_unstable_by(|a, b| a.level.total_cmp(&b.level));
        Ok(Self { values, tolerance: tolerance.size.max(floor), in_doubles, roots, links })
    }

    fn links_within(&self, level: f64) -> usize {
        self.links.partition_point(|link| link.level <= level)
    }

    /// The fewest distinct roots that a polynomial within the tolerance is likely to have.
    pub fn fewest(&self) -> usize {
        self.roots.len() - self.links_within(DETOUR * self.tolerance)
    }

    /// Whether more than two roots could meet anywhere.
    pub fn is_crowded(&self) -> Result<bool> {
        let groups = self.groups(self.links_within(DETOUR * self.tolerance))?;
        Ok(groups.chunk_by(|a, b| a.0 == b.0).any(|group| group.len() > 2))
    }

    /// How many links to keep, for each structure that is worth a try, from the most.
    pub fn cuts(&self) -> Result<Buf<'c, usize>> {
        let gap = |count: &usize| self.links.get(*count).map_or(0.0, |next| next.level / self.links[count - 1].level);
        let (sure, most) = (self.links_within(self.tolerance), self.links_within(DETOUR * self.tolerance));
        let mut cuts = Buf::collect(self.values.core, (1..most).filter(|count| gap(count) >= GAP).map(Ok))?;
        cuts.sort_unstable_by(|a, b| gap(b).total_cmp(&gap(a)));
        cuts.truncate(CUTS);
        for count in [sure, most] {
            if count > 0 && !cuts.contains(&count) {
                cuts.push(count)?;
            }
        }
        cuts.sort_unstable_by(|a, b| b.cmp(a));
        Ok(cuts)
    }

    /// Each root after the name of its cluster, sorted, once this many links are kept.
    fn groups(&self, count: usize) -> Result<Buf<'c, (usize, usize)>> {
        let mut groups = Buf::collect(self.values.core, (0..self.roots.len()).map(|k| Ok((k, k))))?;
        for link in &self.links[..count] {
            self.values.core.poll()?;
            let [old, new] = link.ends.map(|end| groups[end].0);
            groups.iter_mut().filter(|entry| entry.0 == old).for_each(|entry| entry.0 = new);
        }
        groups.sort_unstable();
        Ok(groups)
    }

    /// The roots and multiplicities for one of the cuts, unless some cluster alone is too wide for the tolerance.
    pub fn merged(&self, count: usize) -> Result<Option<Buf<'c, (Precise, u32)>>> {
        let (groups, mut roots) = (self.groups(count)?, Buf::new(self.values.core));
        if groups.chunk_by(|a, b| a.0 == b.0).any(|group| group.len() > LARGEST) {
            return Ok(None);
        }
        for group in groups.chunk_by(|a, b| a.0 == b.0) {
            let sum = group.iter().fold(Precise::ZERO, |sum, entry| sum + self.roots[entry.1]);
            let Some(centre) = self.centre(sum / Precise::real(group.len() as f64), group.len())? else {
                return Ok(None);
            };
            roots.push((centre, group.len() as u32))?;
        }
        Ok(Some(roots))
    }

    /// Newton's iteration on the last derivative that vanishes at a root of this multiplicity, until the others could too.
    fn centre(&self, mean: Precise, multiplicity: usize) -> Result<Option<Precise>> {
        if multiplicity == 1 {
            return Ok(Some(mean));
        }
        let (core, (side, mut point, is_outside)) = (self.values.core, self.values.side(mean));
        for _ in 0..4 {
            let series = match self.in_doubles {
                true => taylor(core, &side.doubles, point.narrow(), multiplicity + 1)?.try_map(|z| Ok(z.into()))?,
                false => taylor(core, &side.values, point, multiplicity + 1)?,
            };
            let reaches = taylor(core, &side.scales, point.abs(), multiplicity - 1)?;
            point = point - series[multiplicity - 1] / (series[multiplicity] * Precise::real(multiplicity as f64));
            let mut pairs = series.iter().zip(reaches.iter());
            if pairs.all(|(value, reach)| modulus(value.narrow()) <= 2.0 * self.tolerance * reach) {
                return Ok(Some(if is_outside { Precise::ONE / point } else { point }));
            }
        }
        Ok(None)
    }
}
