//! Square-free decomposition in several variables, in every characteristic.
//!
//! Where the characteristic exceeds the degrees, the factors themselves are interpolated from the decompositions of
//! univariate images. Otherwise one of Yun's passes runs in each variable in turn, which leaves a p-th power.

use super::Several;
use super::evaluate::{AtPoint, Trial};
use super::ez::{ez_musser, ez_yun};
use super::frame::Frame;
use super::gcd::top_exponents;
use super::grid::Window;
use super::images::{self, Found};
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Factor, Factored, PolyRing};
use crate::sparse::{Sparse, largest, vector};
use crate::structure::squarefree::passes::{self, Pass};
use crate::structure::squarefree::{self, Method, Squarefree, SquarefreeAlgorithm, insert, merge};

type List<'c> = Buf<'c, Factor<Sparse<'c>>>;

impl<'c> Squarefree<'c> for Several<'c, '_> {
    fn squarefree(&self, f: &Sparse<'c>) -> Result<Factored<'c, Sparse<'c>>> {
        self.squarefree_by(f, SquarefreeAlgorithm::Auto)
    }

    fn squarefree_by(&self, f: &Sparse<'c>, algorithm: SquarefreeAlgorithm) -> Result<Factored<'c, Sparse<'c>>> {
        self.squarefree_form(f, algorithm, None)
    }

    fn is_squarefree(&self, f: &Sparse<'c>) -> Result<bool> {
        Ok(!f.is_zero() && self.squarefree(f)?.factors.iter().all(|factor| factor.multiplicity == 1))
    }

    fn root(&self, f: &Sparse<'c>, k: u64) -> Result<Option<Sparse<'c>>> {
        let (space, core) = (self.space, self.space.core);
        if f.is_zero() || k == 1 {
            return space.copy(f).map(Some);
        }
        if space.bounds(f)?.iter().flat_map(|ends| ends.iter()).any(|exponent| exponent % k != 0) {
            return Ok(None);
        }
        let Factored { unit, factors } = self.squarefree(f)?;
        if factors.iter().any(|factor| factor.multiplicity % k != 0) {
            return Ok(None);
        }
        let unit = space.ring.root(space, &unit, k)?;
        let powers = Buf::collect(core, factors.iter().map(|factor| Ok((&factor.poly, factor.multiplicity / k))))?;
        unit.map(|unit| space.scale(&space.product(&powers)?, &unit)).transpose()
    }
}

impl<'c> Several<'c, '_> {
    /// One normal factor for each multiplicity, rising. With a main variable, the content in it joins the unit.
    pub fn squarefree_form(
        &self,
        f: &Sparse<'c>,
        algorithm: SquarefreeAlgorithm,
        main: Option<usize>,
    ) -> Result<Factored<'c, Sparse<'c>>> {
        let space = self.space;
        self.require_gcds()?;
        if f.is_constant() {
            return Ok(Factored { unit: space.copy(f)?, factors: Buf::new(space.core) });
        }
        let (mut unit, mut f) = space.normalize(f)?;
        if let Some(main) = main {
            let [content, primitive] = self.content(&f, main)?;
            (unit, f) = (space.scale(&content, &unit)?, primitive);
        }
        let ([low, _], mut strides, p) = (space.bounds(&f)?, space.strides(&[&f])?, space.characteristic());
        // Where p divides a stride, inflating a square-free factor can give a p-th power.
        for stride in strides.iter_mut() {
            while p > 0 && stride.is_multiple_of(p) {
                *stride /= p;
            }
        }
        let mut factors = self.reduced_factors(space.deflated(space.lowered(f, &low)?, &strides)?, algorithm)?;
        for factor in factors.iter_mut() {
            factor.poly = space.inflated(core::mem::replace(&mut factor.poly, space.zero()), &strides)?;
        }
        for (variable, &multiplicity) in low.iter().enumerate().filter(|(_, low)| **low > 0) {
            insert(self, &mut factors, space.variable(variable, 1)?, multiplicity)?;
        }
        Ok(Factored { unit, factors })
    }

    /// For a normal polynomial with no monomial factor.
    fn reduced_factors(&self, mut f: Sparse<'c>, algorithm: SquarefreeAlgorithm) -> Result<List<'c>> {
        let (space, mut factors, mut weight) = (self.space, Buf::new(self.space.core), 1u64);
        while !f.is_constant() {
            let degrees = space.degrees(&f)?;
            let mut order = Buf::collect(space.core, (0..space.vars).filter(|&v| degrees[v] > 0).map(Ok))?;
            order.sort_unstable_by_key(|&variable| (degrees[variable], variable));
            // A p-th power has no derivative to work with, and its root may be far smaller.
            let p = space.characteristic();
            if p == 0 || order.iter().any(|&variable| f.exponents(variable).any(|exponent| exponent % p != 0)) {
                let (found, pass): (_, Method<'c, Self>) = match (algorithm, &*order) {
                    (SquarefreeAlgorithm::Auto, &[only]) => {
                        (Some(space.ring.squarefree(space, &f, only)?), passes::yun)
                    }
                    (SquarefreeAlgorithm::Auto, _) => (self.by_images(&f, &degrees, true)?, passes::yun),
                    (SquarefreeAlgorithm::EzMusser, _) => (self.by_images(&f, &degrees, false)?, ez_musser),
                    (SquarefreeAlgorithm::EzYun, _) => (self.by_images(&f, &degrees, false)?, ez_yun),
                    _ => (None, algorithm.pass().unwrap_or(passes::yun)),
                };
                if let Some(found) = found {
                    return merge(self, &mut factors, found, weight).map(|()| factors);
                }
                for &main in order.iter() {
                    if f.degree(main) > 0 {
                        let Pass { factors: found, rest } = pass(&Self { main, ..*self }, &f)?;
                        merge(self, &mut factors, found, weight)?;
                        f = rest;
                    }
                }
            }
            if !f.is_constant() {
                (f, weight) = (space.pth_root(&f)?, weight * p);
            }
        }
        Ok(factors)
    }

    /// The fail-safe test (Yun 1976, lemma 2): f is square-free if an image of full degree is. If that one is not,
    /// and `interpolate` is set, the factors from the images. None where the images cannot give them.
    fn by_images(&self, f: &Sparse<'c>, degrees: &[u64], interpolate: bool) -> Result<Option<List<'c>>> {
        let (space, core, mut found) = (self.space, self.space.core, None);
        let Some((frame, _)) = Frame::separating(space, &[f], degrees, &mut core.random())? else { return Ok(None) };
        let framed = frame.enter(space, f)?;
        let lead = space.lead_in(&space.monomial(&space.exponents_of(&framed, 0)?)?, 0)?;
        let p = space.characteristic();
        let interpolate = interpolate && (p == 0 || p > largest(degrees).max(framed.degree(0)));
        let problem: images::InField = &|trial, inputs| trial.factors(&frame, inputs, interpolate);
        images::solve(space, &[&framed, &lead], problem, &mut |tags, parts| {
            let Some((&radical, multiplicities)) = tags.split_first() else { return Ok(true) };
            let powers =
                Buf::collect(core, parts.iter().zip(multiplicities).rev().map(|(part, &times)| Ok((part, times))))?;
            // Parts that are wrong can have a product that is far too large.
            let mut reached = space.origin()?;
            for &(part, times) in powers.iter() {
                let pairs = reached.iter_mut().zip(space.degrees(part)?);
                pairs.for_each(|(sum, degree)| *sum = sum.saturating_add(degree.saturating_mul(times)));
            }
            if reached.iter().zip(degrees).any(|(reached, degree)| reached > degree) {
                return Ok(false);
            }
            let product = space.product(&powers)?;
            drop(powers);
            let rest = match (multiplicities.first(), *reached == *degrees) {
                (Some(1), _) | (_, true) => {
                    if product == *f {
                        Some(space.one()?)
                    } else {
                        None
                    }
                }
                _ => space.divide(f, &product)?,
            };
            let Some(rest) = rest else { return Ok(false) };
            // The radical of f divides the product of the parts, and has at least the degree of the image's.
            if parts.iter().chain([&rest]).try_fold(0, |sum, part| Ok(sum + frame.span(space, part)?))? != radical {
                return Ok(false);
            }
            let mut factors = Buf::new(core);
            for (part, &multiplicity) in [rest].into_iter().zip(&[1]).chain(parts.into_iter().zip(multiplicities)) {
                insert(self, &mut factors, part, multiplicity)?;
            }
            found = Some(factors);
            Ok(true)
        })?;
        Ok(found)
    }
}

fn image_factors<'c>(field: Field<'c, '_>, f: &Dense<'c>) -> Result<Buf<'c, Factor<Dense<'c>>>> {
    Ok(squarefree::decompose(&field, f, passes::yun)?.factors)
}

impl<'c> Trial<'_, 'c> {
    /// The inputs are f and its leading monomial. The tags are the degree of the radical and the multiplicity of
    /// each part, or none if f may have a repeated factor and `interpolate` is not set. The factor of
    /// multiplicity 1 is left out where a division finds it sooner.
    fn factors(&mut self, frame: &Frame, inputs: &[&Sparse<'c>], interpolate: bool) -> Result<Option<Found<'c>>> {
        let (space, field, point) = (self.space, self.field, self.units(self.space.vars)?);
        let Some(images) = self.images(inputs, 0, &point)? else { return Ok(None) };
        let first = image_factors(field, &images[0])?;
        let radical = first.iter().map(|factor| factor.poly.degree() as u64).sum::<u64>();
        let mut image = Found { rank: radical as i64, tags: Buf::new(space.core), parts: Buf::new(space.core) };
        let is_squarefree = radical == images[0].degree() as u64;
        if is_squarefree || interpolate {
            image.tags.push(radical)?;
        }
        if is_squarefree || !interpolate {
            return Ok(Some(image));
        }
        let mut windows = None;
        if self.is_dense(inputs)? {
            let mut found = Buf::filled(space.core, space.vars, Window { low: 0, high: 0 })?;
            for (variable, &degree) in space.degrees(inputs[0])?.iter().enumerate().skip(1).filter(|(_, d)| **d > 0) {
                let factors = image_factors(field, &self.image(inputs[0], variable, &point)?)?;
                let own = factors.iter().map(|factor| factor.poly.degree() as u64).max().unwrap_or(0);
                let top = inputs[1].degree(variable);
                let Window { low, high } = top_exponents(own, degree, top);
                found[variable] = Window { low: top - high, high: top - low + own };
            }
            windows = self.is_worthwhile(inputs, &found).then_some(found);
        }
        let is_large = 3 * first[0].poly.degree() as u64 > 2 * radical;
        let skipped = usize::from(first[0].multiplicity == 1 && (windows.is_none() || is_large));
        let len = first[skipped..].iter().map(|factor| factor.poly.len).sum();
        let solver: AtPoint = &|field, images| {
            let (factors, mut all) = (image_factors(field, &images[0])?, field.zero());
            let shape = |factor: &Factor<Dense>| (factor.poly.len, factor.multiplicity);
            if !factors.iter().map(shape).eq(first.iter().map(shape)) {
                return Ok(None);
            }
            factors[skipped..].iter().try_for_each(|factor| vector::append(field, &mut all, factor.poly.all()))?;
            vector::scaled(field, all.all(), images[1].all()).map(Some)
        };
        let all = match windows {
            Some(windows) => self.on_grid(inputs, len, &windows, solver)?,
            None => self.by_recurrences(inputs, len, &self.degrees(inputs)?, solver)?,
        };
        let (Some(all), mut start) = (all, 0) else { return Ok(None) };
        for Factor { poly, multiplicity } in first[skipped..].iter() {
            let own = start..start + poly.len as u64;
            let Some(part) = frame.leave(space, &space.filter(&all, &|term| own.contains(&all.exponent(term, 0)))?)?
            else {
                return Ok(None);
            };
            image.tags.push(*multiplicity)?;
            image.parts.push(part)?;
            start = own.end;
        }
        Ok(Some(image))
    }
}
