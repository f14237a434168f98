//! Lifting a coprime pair of univariate factors to several variables: the EZ algorithm of Moses and Yun (1973).
//!
//! The variables return one at a time, and only the smaller factor is carried. Each step lifts images in two
//! variables and interpolates them (Chen and Monagan 2020), so a point that is not zero never makes sparse input dense.

use super::Several;
use super::evaluate::{AtPoint, Trial};
use super::prony::Choice;
use crate::context::Buf;
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Span};
use crate::sparse::{Sparse, largest, vector};

/// The highest degree that is expanded round a point.
const LARGEST_DEGREE: u64 = 4096;

/// Replaces y by y + `by`, in the polynomial whose coefficient of y^j is row j.
fn shift(field: Field, rows: &mut [Dense], by: Span) -> Result<()> {
    for lowest in 1..rows.len() {
        field.core.poll()?;
        for at in (lowest..rows.len()).rev() {
            let (low, high) = rows.split_at_mut(at);
            field.kernel.add_scaled(field.core, low[at - 1].all_mut(), high[0].all(), by)?;
        }
    }
    Ok(())
}

/// The factor of u(x, y) that is a multiple of `g` at y = `value`, given the leading coefficient of u in x. Both are
/// rows of equal length, one for each power of y, and the answer's are joined. None if g is no simple factor there.
fn lift_image<'c>(
    field: Field<'c, '_>,
    mut u: Buf<'c, Dense<'c>>,
    g: &Dense,
    value: Span,
) -> Result<Option<Dense<'c>>> {
    let (core, top) = (field.core, u[0].len - 1);
    shift(field, &mut u, value)?;
    let g = field.monic(g)?;
    let (h, rest) = field.divide(&field.poly(u[0].all())?, &g)?;
    let bezout = field.extended_gcd(&h, &g)?;
    if field.is_zero(u[0].at(top)) || !rest.is_zero() || !bezout.remainder.is_constant() {
        return Ok(None);
    }
    // The series of the monic factor and of its cofactor, in powers of y - value.
    let (mut gs, mut hs) = (Buf::collect(core, [Ok(g)])?, Buf::collect(core, [Ok(h)])?);
    for power in 1..u.len() {
        core.poll()?;
        let mut known = field.zeros(top + 1)?;
        for (g, h) in gs[1..].iter().zip(hs[1..].iter().rev()).filter(|(g, h)| !g.is_zero() && !h.is_zero()) {
            field.add_product(known.all_mut(), g.all(), h.all(), 0)?;
        }
        // The error is s h + t g, where s has lower degree than g.
        let error = field.sub(&u[power], &known)?;
        let s = field.remainder(&field.mul(&error, &bezout.s)?, &gs[0])?;
        hs.push(field.quotient(&field.sub(&error, &field.mul(&s, &hs[0])?)?, &gs[0])?)?;
        gs.push(s)?;
    }
    let mut rows = Buf::collect(core, u.iter().map(|_| field.zeros(gs[0].len)))?;
    for (power, row) in rows.iter_mut().enumerate() {
        core.poll()?;
        for (g, u) in gs.iter().zip(u[..=power].iter().rev()).filter(|(g, _)| !g.is_zero()) {
            field.kernel.add_scaled(core, row.part_mut(0..g.len), g.all(), u.at(top))?;
        }
    }
    shift(field, &mut rows, field.neg(&field.vector(value, 1)?)?.all())?;
    let mut all = field.zero();
    rows.iter().try_for_each(|row| vector::append(field, &mut all, row.all())).map(|()| Some(all))
}

impl<'c> Trial<'_, 'c> {
    /// Two polynomials whose product is u, and whose images at `point` are multiples of `g` and `h`. None if the
    /// point is unlucky.
    pub fn lift(&mut self, u: &Sparse, point: &Dense, [g, h]: [&Dense; 2]) -> Result<Option<[Sparse<'c>; 2]>> {
        if g.len > h.len {
            return Ok(self.lift(u, point, [h, g])?.map(|[h, g]| [g, h]));
        }
        let (space, field, most) = (self.space, self.field, self.space.degrees(u)?);
        if g.is_constant() {
            return Ok(Some([space.one()?, space.copy(u)?]));
        }
        if largest(&most[1..]) > LARGEST_DEGREE {
            let limit = fault!(Limit, "a degree is past the limit of {} for Hensel lifting");
            return Err(space.core.fail(limit, [LARGEST_DEGREE, 0]));
        }
        // The coefficients of u in each variable, with the later ones fixed.
        let (mut stages, mut last) = (Buf::new(space.core), space.copy(u)?);
        for variable in (1..space.vars).rev().filter(|&variable| most[variable] > 0) {
            stages.push((variable, space.coefficients(&last, variable)?))?;
            last = space.substitute(&last, &[(variable, &space.constant(field.vector(point.at(variable), 1)?)?)])?;
        }
        let (mut factor, mut bounds) = (space.of_coefficients(g, 0)?, space.origin()?);
        while let Some((variable, parts)) = stages.pop() {
            let inputs = Buf::collect(space.core, parts.iter().map(|(_, part)| part).chain([&factor]).map(Ok))?;
            let (rows, width) = (parts[0].0 as usize + 1, most[0] as usize + 1);
            space.check_array((rows as u64).saturating_mul(width as u64))?;
            let solver: AtPoint = &|field, images| {
                let mut u = Buf::collect(field.core, (0..rows).map(|_| field.zeros(width)))?;
                for (&(power, _), image) in parts.iter().zip(images) {
                    u[power as usize] = field.vector(image.all(), width)?;
                }
                lift_image(field, u, &images[parts.len()], point.at(variable))
            };
            let found = self
                .by_recurrences(&inputs, &[Choice { len: rows * g.len, weight: 1 }], (&bounds, usize::MAX), solver)?
                .map(|(_, it)| it);
            drop(inputs);
            let Some(joined) = found.filter(|joined| !joined.is_zero()) else { return Ok(None) };
            let keys = space.rewritten(&joined, joined.layout, &mut |_, exponents| {
                (exponents[0], exponents[variable]) = (exponents[0] % g.len as u64, exponents[0] / g.len as u64);
            })?;
            (factor, bounds[variable]) = (space.collect(joined.layout, keys, joined.column)?, most[variable]);
            if factor.degree(0) != g.degree() as u64 {
                return Ok(None);
            }
        }
        // The leading-coefficient case: the lift was given that of u, and the excess is its content.
        let [_, factor] = Several::new(space).content(&factor, 0)?;
        Ok(space.divide(u, &factor)?.map(|cofactor| [factor, cofactor]))
    }
}
