//! Lifting a coprime pair of univariate factors to several variables: the EZ algorithm of Moses and Yun (1973).
//!
//! The variables return one at a time, so only one is ever expanded round a point that is not zero. Each linear
//! equation is solved by sparse interpolation (Monagan and Tuncer 2016).

use super::evaluate::Trial;
use crate::context::Buf;
use crate::error::Result;
use crate::field::Poly;
use crate::sparse::{Sparse, largest};

/// The highest degree that is expanded round a point.
const LARGEST_DEGREE: u64 = 4096;

impl<'c> Trial<'_, 'c> {
    /// G and H with G H = c u, whose images at `point` are multiples of `g` and `h`. Both have the leading
    /// coefficient c of u in variable 0, so none has to be found. None if the point is unlucky.
    pub fn lift(&mut self, u: &Sparse, point: &Poly, [g, h]: [&Poly; 2]) -> Result<Option<[Sparse<'c>; 2]>> {
        if g.len > h.len {
            return Ok(self.lift(u, point, [h, g])?.map(|[h, g]| [g, h]));
        }
        let (space, field) = (self.space, self.field);
        let lead = space.lead_in(u, 0)?;
        if g.is_constant() {
            return Ok(Some([lead, space.copy(u)?]));
        }
        let target = space.mul(u, &lead)?;
        let most = space.degrees(&target)?;
        if largest(&most[1..]) > LARGEST_DEGREE {
            let limit = fault!(Limit, "a degree is past the limit of {} for Hensel lifting");
            return Err(space.core.fail(limit, [LARGEST_DEGREE, 0]));
        }
        let value = |variable: usize| space.constant(space.finite_column(field.vector(point.at(variable), 1)?));
        // The target and the leading coefficient, before each variable is fixed.
        let (mut stages, mut last) = (Buf::new(space.core), [target, lead]);
        for variable in (1..space.vars).filter(|&variable| most[variable] > 0) {
            let fixed = |a| space.substitute(a, variable, &value(variable)?);
            let next = [fixed(&last[0])?, fixed(&last[1])?];
            stages.push((variable, core::mem::replace(&mut last, next)))?;
        }
        let start = |image| space.scale(&space.of_dense(&space.finite_column(field.monic(image)?), 0)?, &last[1]);
        let (mut pair, mut bounds) = ([start(g)?, start(h)?], space.origin()?);
        while let Some((variable, known)) = stages.pop() {
            let Some(next) = self.restore(&known, variable, &value(variable)?, pair, &bounds)? else { return Ok(None) };
            (pair, bounds[variable]) = (next, most[variable]);
        }
        Ok(Some(pair))
    }

    /// Lifts factors of the target at `variable` = `value` to factors of the target itself.
    fn restore(
        &mut self,
        [target, lead]: &[Sparse; 2],
        variable: usize,
        value: &Sparse,
        [g, h]: [Sparse<'c>; 2],
        bounds: &[u64],
    ) -> Result<Option<[Sparse<'c>; 2]>> {
        let (space, field, y) = (self.space, self.field, self.space.variable(variable, 1)?);
        let (degree, len) = (target.degree(variable) as usize, g.degree(0) as usize);
        let expand = |a: &Sparse| -> Result<Buf<'c, Sparse<'c>>> {
            let mut all = Buf::collect(space.core, (0..=degree).map(|_| Ok(space.zero())))?;
            let shifted = space.substitute(a, variable, &space.add(&y, value)?)?;
            space.coefficients(&shifted, variable)?.into_iter().for_each(|(power, part)| all[power as usize] = part);
            Ok(all)
        };
        // Entry j of each list is the coefficient of (y - value)^j.
        let (wanted, mut gs) = (expand(target)?, expand(&space.mul(lead, &space.variable(0, len as u64)?)?)?);
        let mut hs = Buf::collect(space.core, [Ok(h)])?;
        gs[0] = g;
        let solver = |images: &[Poly<'c>]| {
            let [error, g, h] = images else { return Ok(None) };
            let bezout = field.extended_gcd(h, g)?;
            let solution = field.remainder(&field.mul(error, &bezout.s)?, g)?;
            bezout.remainder.is_constant().then(|| field.vector(solution.all(), len)).transpose()
        };
        for power in 1..=degree {
            let products = Buf::collect(space.core, (1..=power).map(|i| space.mul(&gs[i], &hs[power - i])))?;
            let mut error =
                space.sub(&wanted[power], &space.sum(&Buf::collect(space.core, products.iter().map(Ok))?)?)?;
            // The error is s h + t g, where s has lower degree than g.
            let t = match space.divide(&error, &gs[0])? {
                Some(t) => t,
                None => {
                    let Some(s) = self.by_recurrences(&[&error, &gs[0], &hs[0]], len, bounds, &solver)? else {
                        return Ok(None);
                    };
                    (error, gs[power]) = (space.sub(&error, &space.mul(&s, &hs[0])?)?, space.add(&gs[power], &s)?);
                    let Some(t) = space.divide(&error, &gs[0])? else { return Ok(None) };
                    t
                }
            };
            hs.push(t)?;
        }
        let step = space.sub(&y, value)?;
        let join = |parts: &[Sparse]| {
            parts.iter().try_rfold(space.zero(), |high, low| space.add(&space.mul(&high, &step)?, low))
        };
        Ok(Some([join(&gs)?, join(&hs)?]))
    }
}
