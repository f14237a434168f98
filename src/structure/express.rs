//! Whether f is a polynomial in two given ones, and which.
//!
//! K\[h1, h2\] is a free module over K\[h1\], spanned by the first powers of h2. Those are reduced by each other until
//! their degrees differ modulo m = deg h1. Leading terms can then no longer cancel, so f is a member just if division by
//! them leaves nothing. Polynomials are held by their digits in base h1, laid end to end: that keeps degrees and sums,
//! and turns a product with h1 into a shift by m.

use super::subfields::function::in_powers;
use crate::arith::modular::gcd;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::Univariate;

/// The most coefficients that the powers of h2 past the first may have together.
const MAX_COEFFICIENTS: u64 = 1 << 24;

/// A polynomial in u and v, with the coefficient of u^i v^j at the power `stride` i + j.
pub(crate) struct Folded<P> {
    pub poly: P,
    pub stride: usize,
}

/// A polynomial by its digits, and what has gone into it, folded.
struct Member<P> {
    digits: P,
    recipe: P,
}

/// The g with f = g(h1, h2) whose degree in v is least, if there is any. There is only one.
pub(crate) fn express<'c, R: Univariate<'c>>(
    r: &R,
    f: &R::Poly,
    [h1, h2]: [&R::Poly; 2],
) -> Result<Option<Folded<R::Poly>>> {
    r.require_gcds()?;
    if r.is_constant(f) {
        return Ok(Some(Folded { poly: r.copy(f)?, stride: 1 }));
    }
    if r.is_constant(h1) {
        let g = if r.is_constant(h2) { None } else { in_powers(r, f, h2)? };
        return Ok(g.map(|poly| Folded { stride: r.degree(&poly) as usize + 1, poly }));
    }
    let (core, stride) = (r.core(), r.degree(h1) as usize);
    let member = |a: &R::Poly, recipe| {
        let digits = r.taylor(a, h1)?.into_iter().zip((0..).step_by(stride)).map(Ok);
        Ok(Member { digits: r.sum_shifted(&Buf::collect(core, digits)?)?, recipe })
    };
    let mut basis = Basis { r, stride: stride as u64, members: Buf::new(core) };
    let (mut rest, mut power, mut held) = (member(f, r.integer(0)?)?, r.one()?, 0);
    for exponent in 0..stride {
        if exponent > 0 {
            let degree = r.degree(&power) + r.degree(h2);
            // Where the degrees are coprime, nothing cancels.
            if degree > r.degree(&rest.digits) && gcd(stride as u64, r.degree(h2)) == 1 {
                break;
            }
            held += if exponent > 1 { degree } else { 0 };
            if held > MAX_COEFFICIENTS {
                let limit =
                    fault!(Limit, "the powers of the second inner polynomial pass the limit of {} coefficients");
                return Err(core.fail(limit, [MAX_COEFFICIENTS, 0]));
            }
            r.check_power(h2, exponent as u64)?;
            power = r.mul(&power, h2)?;
        }
        // Once a power is in the span, so are all that follow, since h2 is integral over K[h1].
        if !basis.extend(member(&power, r.monomial(exponent)?)?)? {
            break;
        }
        basis.reduce(&mut rest)?;
        if r.is_zero(&rest.digits) {
            return Ok(Some(Folded { poly: r.neg(&rest.recipe)?, stride }));
        }
    }
    Ok(None)
}

struct Basis<'a, 'c, R: Univariate<'c>> {
    r: &'a R,
    stride: u64,
    /// In the order of their degrees modulo the stride. Each starts with -1.
    members: Buf<'c, Member<R::Poly>>,
}

impl<'c, R: Univariate<'c>> Basis<'_, 'c, R> {
    /// That of the member whose degree is congruent, or else where one would go.
    fn place(&self, a: &Member<R::Poly>) -> core::result::Result<usize, usize> {
        let residue = |member: &Member<R::Poly>| self.r.degree(&member.digits) % self.stride;
        self.members.binary_search_by_key(&residue(a), residue)
    }

    /// Takes away leading terms while it can.
    fn reduce(&self, a: &mut Member<R::Poly>) -> Result<()> {
        let r = self.r;
        while !r.is_zero(&a.digits)
            && let Ok(by) = self.place(a).map(|place| &self.members[place])
            && let Some(shift) = r.degree(&a.digits).checked_sub(r.degree(&by.digits))
        {
            r.core().poll()?;
            let lead = r.lead(&a.digits)?;
            r.add_multiple(&mut a.digits, &lead, &by.digits, shift as usize)?;
            r.add_multiple(&mut a.recipe, &lead, &by.recipe, shift as usize)?;
        }
        Ok(())
    }

    /// False if the rank stays as it is. Each exchange lowers the degree of a member, so it ends.
    fn extend(&mut self, mut a: Member<R::Poly>) -> Result<bool> {
        let r = self.r;
        loop {
            self.reduce(&mut a)?;
            if r.is_zero(&a.digits) {
                return Ok(false);
            }
            let (scale, place) = (r.neg(&r.lead(&a.digits)?)?, self.place(&a));
            let scaled = Member { digits: r.unscale(&a.digits, &scale)?, recipe: r.unscale(&a.recipe, &scale)? };
            match place {
                Ok(place) => a = core::mem::replace(&mut self.members[place], scaled),
                Err(place) => return self.members.insert(place, scaled).map(|()| true),
            }
        }
    }
}
