//! Splitting by composition: each factor of g gives one of g(h), so f is factored one component at a time.

use core::ops::ControlFlow;

use super::cyclotomic::{self, prime_factors};
use super::local::{self, SmallPrimes, by_lifting};
use super::{List, roots};
use crate::arith::int::{Int, Ratio};
use crate::arith::modular::{Modulus, gcd};
use crate::context::{Buf, Core};
use crate::dense::{Field, Modulo};
use crate::error::Result;
use crate::rational::int_poly::gather;
use crate::rational::{IntPoly, RatioPoly, Rationals};
use crate::structure::{decompose, factor};

/// Below this degree, a search for components costs more than it saves.
const DECOMPOSED: usize = 64;

/// From this degree, a search for a rational root costs little beside a proof of irreducibility.
const ROOTS_FIRST: usize = 128;

/// Factors primitive, square-free polynomials that are not constants.
#[derive(Clone, Copy)]
pub(super) struct Tower<'c> {
    pub core: &'c Core,
    /// Without it, the work ends at any list of two or more, which only shows that f is reducible.
    pub is_complete: bool,
}

impl<'c> Tower<'c> {
    pub fn factors(self, f: IntPoly<'c>) -> Result<List<'c>> {
        let (core, degree) = (self.core, f.degree());
        let every =
            |start: usize, step: usize| gather(core, f.terms()[start..].iter().step_by(step).map(|c| c.copy(core)));
        if degree == 1 {
            return Buf::collect(core, [Ok(f)]);
        }
        if degree == 2 {
            return quadratic(core, f);
        }
        let low = usize::from(f.at(0).is_zero());
        let stride = (low..=degree)
            .filter(|&at| !f.at(at).is_zero())
            .fold(0, |stride, at| gcd(stride, (at - low) as u64)) as usize;
        if low == 0
            && let Some(factors) = cyclotomic::factors(core, &f)?
        {
            return Ok(factors);
        }
        if stride == 1
            && degree >= DECOMPOSED
            && let Some(factors) = self.by_components(&f)?
        {
            return Ok(factors);
        }
        if low == 1 {
            let mut factors =
                if self.is_complete { self.factors(every(1, 1)?)? } else { Buf::collect(core, [every(1, 1)])? };
            return factors.push(linear(core, Int::ZERO, Int::ONE)?).map(|()| factors);
        }
        if stride == 1 {
            if !self.is_complete
                && degree >= ROOTS_FIRST
                && let Some(factor) = roots::linear_factors(core, f.copy(core)?)?.pop()
            {
                return Buf::collect(core, [Ok(factor), Ok(f)]);
            }
            return by_lifting(core, f, 1);
        }
        let inflate = |factors, prime| self.refine(factors, &|u| inflated(core, u, prime));
        prime_factors(stride).try_fold(self.factors(every(0, stride)?)?, inflate)
    }

    /// None if f has neither a stride round another point nor a decomposition.
    fn by_components(self, f: &IntPoly<'c>) -> Result<Option<List<'c>>> {
        let core = self.core;
        if let Some((top, bottom)) = centre(core, f)? {
            let moved = f.compose(core, &linear(core, top.copy(core)?, Int::ONE)?, &bottom)?.primitive(core)?;
            let back = linear(core, top.negated(), bottom)?;
            return self.factors(moved)?.try_map(|u| u.compose(core, &back, &Int::ONE)?.primitive(core)).map(Some);
        }
        let mut chain = decompose::complete(&Rationals { core }, &f.copy(core)?.into())?.components.into_iter();
        let Some(outer) = chain.next().filter(|outer| outer.degree() < f.degree()) else { return Ok(None) };
        let composed = |factors, inner: RatioPoly<'c>| {
            self.refine(factors, &|u| {
                let (step, composed) = (u.degree(), RatioPoly::from(u).compose(core, &inner)?.split_content(core)?.1);
                if step == 1 { self.factors(composed) } else { by_lifting(core, composed, step) }
            })
        };
        chain.try_fold(self.factors(outer.split_content(core)?.1)?, composed).map(Some)
    }

    fn refine(self, factors: List<'c>, split: &dyn Fn(IntPoly<'c>) -> Result<List<'c>>) -> Result<List<'c>> {
        if !self.is_complete && factors.len() > 1 {
            return Ok(factors);
        }
        let mut all = Buf::new(self.core);
        for factor in factors {
            split(factor)?.into_iter().try_for_each(|part| all.push(part))?;
        }
        Ok(all)
    }
}

fn linear<'c>(core: &'c Core, constant: Int<'c>, lead: Int<'c>) -> Result<IntPoly<'c>> {
    Buf::collect(core, [Ok(constant), Ok(lead)]).map(IntPoly::new)
}

fn quadratic<'c>(core: &'c Core, f: IntPoly<'c>) -> Result<List<'c>> {
    let (b, twice) = (f.at(1), f.lead().shifted_up(core, 1)?);
    let discriminant = b.mul(core, b)?.sub(core, &twice.mul(core, f.at(0))?.shifted_up(core, 1)?)?;
    let Some(root) = discriminant.root(core, 2)? else { return Buf::collect(core, [Ok(f)]) };
    let factor = |constant: Result<Int<'c>>| linear(core, constant?, twice.copy(core)?)?.primitive(core);
    Buf::collect(core, [b.sub(core, &root), b.add(core, &root)].map(factor))
}

/// The mean of the roots, as a numerator and a denominator, if it is not 0 and f seems to have a stride round it.
fn centre<'c>(core: &'c Core, f: &IntPoly<'c>) -> Result<Option<(Int<'c>, Int<'c>)>> {
    let (next, whole) = (f.at(f.degree() - 1), f.lead().mul(core, &Int::from_u64(f.degree() as u64))?);
    let modulus = Modulus::new(998_244_353);
    let (Ok(inverse), false) = (modulus.invert(whole.residue(&modulus)), next.is_zero()) else { return Ok(None) };
    let kernel = local::kernel(core, modulus.n)?;
    let field = Field::new(core, &*kernel);
    let Some(image) = local::image(field, f)? else { return Ok(None) };
    let moved =
        field.compose(&image, &field.of_digits(&[modulus.neg(modulus.mul(next.residue(&modulus), inverse)), 1])?)?;
    let has_stride = field.stride(moved.all().skip(field.valuation(moved.all()))) > 1;
    has_stride.then(|| Ratio::new(core, next.copy(core)?.negated(), whole).map(Ratio::into_parts)).transpose()
}

/// The factors of u(x^q), for an irreducible u other than x and a prime q.
fn inflated<'c>(core: &'c Core, u: IntPoly<'c>, q: usize) -> Result<List<'c>> {
    let term = |at: usize| if at.is_multiple_of(q) { u.at(at / q).copy(core) } else { Ok(Int::ZERO) };
    let f = gather(core, (0..=q * u.degree()).map(term))?;
    if f.degree() == 2 {
        return quadratic(core, f);
    }
    if let Some(factors) = cyclotomic::factors(core, &f)? {
        return Ok(factors);
    }
    if may_be_power(core, &u, q)? { by_lifting(core, f, u.degree()) } else { Buf::collect(core, [Ok(f)]) }
}

/// By Capelli's theorem, u(x^q) is reducible only if a root of u is a q-th power in its own field. Then so is its norm, and
/// so is its image in each residue field. A few primes are tried, and more where the lattice would be large.
fn may_be_power(core: &Core, u: &IntPoly, q: usize) -> Result<bool> {
    let (degree, constant) = (u.degree(), u.at(0).copy(core)?);
    let norm = Ratio::new(core, if degree % 2 == 1 { constant.negated() } else { constant }, u.lead().copy(core)?)?;
    if norm.root(core, q as u64)?.is_none() {
        return Ok(false);
    }
    let mut supply = SmallPrimes::new(degree as u64, 2 * q as u64);
    let (mut count, mut is_power) = (0, true);
    while count == 0 && degree > 1 {
        let (prime, kernel) = supply.take().and_then(|prime| Ok((prime, local::kernel(core, prime)?)))?;
        let field = Field::new(core, &*kernel);
        let Some(image) = local::faithful_image(field, u)? else {
            supply.leap();
            continue;
        };
        factor::each_degree(field, &image, &mut |part, own, _| {
            // As q divides p - 1, an element is a q-th power if its norm is.
            let (base, size) = match own == part.degree() {
                true if own % 2 == 1 => (field.neg(&field.poly(part.at(0))?)?, 1),
                true => (field.poly(part.at(0))?, 1),
                false => (field.monomial(1)?, own as u64),
            };
            let units = Int::from_u64(prime).pow(core, size)?.sub(core, &Int::ONE)?;
            is_power =
                field.is_one(&field.pow_mod(&base, units.div(core, &Int::from_u64(q as u64))?.limbs(), &part)?)?;
            count += part.degree() / own;
            Ok(if is_power { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        })?;
    }
    // Modulo the other primes, only the simple roots are tried. By Chebotarev's theorem some would show it.
    for _ in 0..(count.pow(3) / 256).min(4 * degree * q) {
        if !is_power {
            break;
        }
        let (prime, kernel) = supply.take().and_then(|prime| Ok((prime, local::kernel(core, prime)?)))?;
        let field = Field::new(core, &*kernel);
        let Some(image) = local::image(field, u)? else { continue };
        let (ring, one) = (Modulo::new(field, &image)?, field.one()?);
        let symbol = ring.pow(&field.monomial(1)?, &[(prime - 1) / q as u64])?;
        let roots = field.gcd(&image, &field.sub(&ring.pow(&symbol, &[q as u64])?, &one)?)?;
        if !roots.is_constant() {
            let others = field.gcd_with_left(&roots, &field.sub(&symbol, &one)?)?;
            is_power = field.remainder(&field.derivative(&image)?, &others[1])?.is_zero();
        }
    }
    Ok(is_power)
}
