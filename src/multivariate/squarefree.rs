//! Square-free decomposition in several variables, in every characteristic.
//!
//! A content splits the problem first. Where the characteristic divides no multiplicity, the factors themselves are
//! interpolated from the decompositions of univariate images. Otherwise one of Yun's passes runs in each variable in
//! turn, which leaves a p-th power.

use super::Several;
use super::evaluate::{AtPoint, Trial};
use super::ez::{ez_musser, ez_yun};
use super::frame::Frame;
use super::gcd_images::top_exponents;
use super::grid::{Window, is_dense};
use super::images::{self, Found, Known};
use super::interpolate::Plan;
use super::prony::Choice;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Factor, Factored, PolyRing};
use crate::sparse::{Sparse, vector};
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
                    (SquarefreeAlgorithm::Auto, _) => (self.by_parts(&f, &degrees, &order)?, passes::yun),
                    (SquarefreeAlgorithm::EzMusser, _) => (self.by_images(&f, &degrees, false)?, ez_musser),
                    (SquarefreeAlgorithm::EzYun, _) => (self.by_images(&f, &degrees, false)?, ez_yun),
                    _ => (None, algorithm.pass().unwrap_or(passes::yun)),
                };
                if let Some(found) = found {
                    if factors.is_empty() && weight == 1 {
                        return Ok(found);
                    }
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

    fn itself(&self, f: &Sparse<'c>) -> Result<List<'c>> {
        Buf::collect(self.space.core, [self.space.copy(f).map(|poly| Factor { poly, multiplicity: 1 })])
    }

    /// Whether a short division shows f to be a power of what is linear in this variable. Then Yun's pass has little to do.
    fn derivative_divides(&self, f: &Sparse<'c>, degrees: &[u64], main: usize) -> Result<bool> {
        let (space, power) = (self.space, degrees[main]);
        let fits = |v: usize| [degrees[v], f.exponent(0, v), f.exponent(f.len() - 1, v)].iter().all(|e| e % power == 0);
        if power < 2 || !(0..space.vars).all(fits) {
            return Ok(false);
        }
        let slope = Self { main, ..*self }.derivative(f)?;
        if slope.is_zero() {
            return Ok(false);
        }
        let [low, _] = space.bounds(&slope)?;
        Ok(self.quick_division(f, &space.normalize(&space.lowered(slope, &low)?)?.1)?.quotient().is_some())
    }

    /// [`by_images`](Self::by_images), unless a content in one of the variables, which are all that occur, is easy to find,
    /// or Yun's passes are the faster.
    fn by_parts(&self, f: &Sparse<'c>, degrees: &[u64], variables: &[usize]) -> Result<Option<List<'c>>> {
        if variables.iter().any(|&variable| has_lone_term(f, variable, self.space.characteristic())) {
            return self.itself(f).map(Some);
        }
        let split = variables.iter().find_map(|&variable| self.split(f, variable, variables.len() <= 2).transpose());
        let Some([content, primitive]) = split.transpose()? else {
            let is_plain = self.derivative_divides(f, degrees, variables[0])?;
            return if is_plain { Ok(None) } else { self.by_images(f, degrees, true) };
        };
        let mut factors = self.squarefree(&content)?.factors;
        for Factor { poly, multiplicity } in self.squarefree(&primitive)?.factors {
            insert(self, &mut factors, poly, multiplicity)?;
        }
        Ok(Some(factors))
    }

    /// The fail-safe test (Yun 1976, lemma 2): f is square-free if an image of full degree is. If that one is not,
    /// and `interpolate` is set, the factors from the images. None where the images cannot give them.
    fn by_images(&self, f: &Sparse<'c>, degrees: &[u64], interpolate: bool) -> Result<Option<List<'c>>> {
        let (space, core, mut found) = (self.space, self.space.core, None);
        let Some((frame, _)) = Frame::separating(space, &[f], degrees, &mut core.random())? else { return Ok(None) };
        let framed = frame.enter(space, f)?;
        if images::pass_in_tiny_field(space, &[&framed], &|field, images| field.is_squarefree(&images[0]))? {
            return self.itself(f).map(Some);
        }
        let lead = space.lead_in(&space.monomial(&space.exponents_of(&framed, 0)?)?, 0)?;
        let is_long = space.ring.bits(&f.column) > 96;
        let problem: images::InField = &|trial, inputs| trial.factors(&frame, inputs, [interpolate, is_long]);
        images::solve(space, &[&framed, &lead], problem, &mut |tags, parts| {
            let Some((&skipped, shape)) = tags.split_first() else { return Ok(true) };
            let shape = shape.as_chunks().0;
            let multiplicities = &*Buf::collect(core, shape[skipped as usize..].iter().map(|&[_, times]| Ok(times)))?;
            if parts.is_empty() {
                found = Some(self.itself(f)?);
                return Ok(true);
            }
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
            if parts.iter().chain([&rest]).try_fold(0, |sum, part| Ok(sum + frame.span(space, part)?))?
                != radical(shape)
            {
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

/// Whether all terms but one have the same exponent k in this variable x, modulo the characteristic p. Then x f' - k f is a
/// monomial, and any repeated factor of f divides it.
fn has_lone_term(f: &Sparse, variable: usize, p: u64) -> bool {
    let mut exponents = f.exponents(variable).map(|exponent| exponent.checked_rem(p).unwrap_or(exponent));
    let (first, second) = (exponents.next(), exponents.next());
    if first == second {
        let mut others = exponents.filter(|&exponent| Some(exponent) != first);
        return others.next().is_some() && others.next().is_none();
    }
    exponents.next().is_none_or(|k| [first, second].contains(&Some(k)) && exponents.all(|exponent| exponent == k))
}

fn image_factors<'c>(field: Field<'c, '_>, f: &Dense<'c>) -> Result<Buf<'c, Factor<Dense<'c>>>> {
    let general = || Ok(squarefree::decompose(&field, f, passes::yun)?.factors);
    field.kernel.short_squarefree(field.core, f)?.map_or_else(general, Ok)
}

/// The factors of an image that have these lengths and multiplicities, one after another and scaled. The first `skipped`
/// are left out.
fn parts<'w>(
    field: Field<'w, '_>,
    images: &[Dense<'w>],
    shape: &[[u64; 2]],
    skipped: usize,
) -> Result<Option<Dense<'w>>> {
    let (factors, mut all) = (image_factors(field, &images[0])?, field.zero());
    if !factors.iter().map(|factor| [factor.poly.len as u64, factor.multiplicity]).eq(shape.iter().copied()) {
        return Ok(None);
    }
    factors[skipped..].iter().try_for_each(|factor| vector::append(field, &mut all, factor.poly.all()))?;
    vector::scaled(field, all.all(), images[1].all()).map(Some)
}

/// The degree of the radical.
fn radical(shape: &[[u64; 2]]) -> u64 {
    shape.iter().map(|[len, _]| len - 1).sum()
}

impl<'c> Trial<'_, 'c> {
    /// The inputs are f and its leading monomial. The tags are the count of factors that have no part, and the length and
    /// multiplicity of each factor's image. There are none if f may have a repeated factor that the images cannot give, or
    /// that is not wanted. The factor of multiplicity 1 has no part where a division finds it sooner.
    fn factors(
        &mut self,
        frame: &Frame,
        inputs: &[&Sparse<'c>],
        [interpolate, is_long]: [bool; 2],
    ) -> Result<Option<Found<'c>>> {
        let (space, field) = (self.space, self.field);
        let answer = |shape: &[[u64; 2]], skipped: usize, all: Option<Sparse<'c>>, is_sparse: bool| {
            let (Some(all), mut image, mut start) = (all, Found::new(space.core, radical(shape) as i64), 0) else {
                return Ok(None);
            };
            image.tags.push(skipped as u64)?;
            image.tags.extend_from_slice(shape.as_flattened())?;
            for [len, _] in &shape[skipped..] {
                let own = space.filter(&all, &|term| (start..start + len).contains(&all.exponent(term, 0)))?;
                let Some(part) = frame.leave(space, &own)? else { return Ok(None) };
                image.parts.push(part)?;
                start += len;
            }
            Ok(Some(Found { support: is_sparse.then_some(all), ..image }))
        };
        if let Some(Known { tags: [skipped, shape @ ..], support }) = self.known {
            let (shape, skipped) = (shape.as_chunks().0, *skipped as usize);
            if let all @ Some(_) =
                self.on_support(inputs, support, &|field, images| parts(field, images, shape, skipped))?
            {
                return answer(shape, skipped, all, true);
            }
        }
        let Some((_, images)) = self.some_images(inputs, 0)? else { return Ok(None) };
        let first = image_factors(field, &images[0])?;
        let shape =
            &*Buf::collect(space.core, first.iter().map(|factor| Ok([factor.poly.len as u64, factor.multiplicity])))?;
        let (radical, p) = (radical(shape), field.small_characteristic());
        if radical == images[0].degree() as u64 {
            return answer(shape, 1, Some(space.zero()), false);
        }
        // A factor whose derivative in t is zero has p-th powers as its images.
        if !interpolate || shape.iter().any(|&[_, multiplicity]| p > 0 && multiplicity % p == 0) {
            return Ok(Some(Found::new(space.core, radical as i64)));
        }
        let len = |skipped: usize| shape[skipped..].iter().map(|&[len, _]| len as usize).sum();
        let (simple, is_large) = (usize::from(shape[0][1] == 1), 3 * (shape[0][0] - 1) > 2 * radical);
        // On a grid the simple factor costs less than its division, unless it has more points or needs more primes.
        let skipped = if is_large || is_long || inputs[0].len() < 1024 { simple } else { 0 };
        let windows = if is_dense(space, inputs)? { self.factor_windows(inputs, skipped)? } else { None };
        let solver: AtPoint = &|field, images| parts(field, images, shape, skipped);
        let plan = match &windows {
            Some(windows) => {
                Some(Plan { windows, len: len(skipped), solver, costs: self.costs(inputs, windows, len(skipped), 3)? })
            }
            None => None,
        };
        let (steps, choices) =
            (plan.as_ref().map_or(usize::MAX, |plan| plan.costs.steps()), [Choice { len: len(simple), weight: 1 }]);
        let repeated: AtPoint = &|field, images| parts(field, images, shape, simple);
        if let Some((_, all)) = self.by_recurrences(inputs, &choices, (&self.degrees(inputs)?, steps), repeated)? {
            return answer(shape, simple, Some(all), true);
        }
        let Some((all, is_sparse)) = plan.map(|plan| self.by_plan(inputs, &plan)).transpose()?.flatten() else {
            return Ok(None);
        };
        answer(shape, skipped, Some(all), is_sparse)
    }

    /// The exponents of the scaled factors, from one image in each variable.
    fn factor_windows(&mut self, inputs: &[&Sparse], skipped: usize) -> Result<Option<Buf<'c, Window>>> {
        let (space, field, p) = (self.space, self.field, self.field.small_characteristic());
        let mut found = Buf::filled(space.core, space.vars, Window { low: 0, high: 0 })?;
        for (variable, &degree) in space.degrees(inputs[0])?.iter().enumerate().skip(1).filter(|(_, d)| **d > 0) {
            let Some((_, images)) = self.some_images(&inputs[..1], variable)? else { return Ok(None) };
            let (mut own, mut hidden) = (0, 0);
            for Factor { poly, multiplicity } in image_factors(field, &images[0])? {
                own = own.max(if multiplicity > skipped as u64 { poly.degree() as u64 } else { 0 });
                // Any factor may be the one that this p-th power belongs to.
                hidden += if p > 0 && multiplicity % p == 0 { multiplicity * poly.degree() as u64 } else { 0 };
            }
            let (own, top) = (degree.min(own + hidden), inputs[1].degree(variable));
            let Window { high, .. } = top_exponents(own, degree, top);
            found[variable] = Window { low: top - high, high: top + own.min(degree - top) };
        }
        Ok(Some(found))
    }
}
