//! Greatest common divisors with cofactors.
//!
//! A variable that one operand lacks, and a content, split the problem first. Then whichever of the gcd and the two
//! cofactors is cheapest is recovered, and division gives the others. A common divisor is the greatest if its degree in
//! the main variable is that of one image's gcd, provided that no common factor is free of that variable: the frame sees
//! to that, or else the contents are taken out first.

use super::frame::Frame;
use super::gcd_images::{GCD, Scale, Task};
use super::{GcdAlgorithm, Several, images};
use crate::arith::int::Int;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::integers::entry;
use crate::ring::{Gcd, PolyRing};
use crate::sparse::{Exponents, Space, Sparse, Tried, largest};

/// The bits from which a coefficient counts as long.
const LONG: usize = 448;

impl<'c> Several<'c, '_> {
    /// The normal gcd, with its cofactors. All three are zero for two zeros.
    pub fn normal_gcd(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Gcd<Sparse<'c>>> {
        let space = self.space;
        self.require_gcds()?;
        match (a.is_zero(), b.is_zero()) {
            (true, true) => return Ok(Gcd { gcd: space.zero(), left: space.zero(), right: space.zero() }),
            (false, true) => return space.normalize(a).map(|(left, gcd)| Gcd { gcd, left, right: space.zero() }),
            (true, false) => return space.normalize(b).map(|(right, gcd)| Gcd { gcd, left: space.zero(), right }),
            (false, false) => {}
        }
        if a.layout == b.layout && a.keys == b.keys {
            let ((left, gcd), (right, other)) = (space.normalize(a)?, space.normalize(b)?);
            if gcd.column == other.column {
                return Ok(Gcd { gcd, left, right });
            }
        }
        let ([mut low_a, high_a], [mut low_b, high_b]) = (space.bounds(a)?, space.bounds(b)?);
        // Operands that vary in different variables share only a monomial.
        if (0..space.vars).all(|v| low_a[v] == high_a[v] || low_b[v] == high_b[v]) {
            low_a.iter_mut().zip(low_b.iter()).for_each(|(a, b)| *a = *b.min(a));
            let (left, right) = (space.lowered(space.copy(a)?, &low_a)?, space.lowered(space.copy(b)?, &low_a)?);
            return Ok(Gcd { gcd: space.monomial(&low_a)?, left, right });
        }
        if self.method == GcdAlgorithm::Auto
            && let Some(found) = super::heuristic::gcd(space, [a, b], true)?
        {
            return Ok(found);
        }
        let strides = space.strides(&[a, b])?;
        if largest(&low_a) == 0 && largest(&low_b) == 0 && largest(&strides) == 1 {
            return self.reduced_gcd(a, b);
        }
        let reduced = |a, low: &[u64]| space.deflated(space.lowered(space.copy(a)?, low)?, &strides);
        let Gcd { gcd, left, right } = self.reduced_gcd(&reduced(a, &low_a)?, &reduced(b, &low_b)?)?;
        let mut common = space.origin()?;
        for ((common, a), b) in common.iter_mut().zip(low_a.iter_mut()).zip(low_b.iter_mut()) {
            *common = *a.min(b);
            (*a, *b) = (*a - *common, *b - *common);
        }
        let restored = |a, low: &[u64]| space.shifted(space.inflated(a, &strides)?, low);
        Ok(Gcd { gcd: restored(gcd, &common)?, left: restored(left, &low_a)?, right: restored(right, &low_b)? })
    }

    /// For operands that share a variable, and have no monomial factor.
    fn reduced_gcd(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Gcd<Sparse<'c>>> {
        let space = self.space;
        let each = [space.degrees(a)?, space.degrees(b)?];
        let degrees = Buf::collect(space.core, each[0].iter().zip(each[1].iter()).map(|(a, b)| Ok(*a.max(b))))?;
        let occurring = (0..space.vars).filter(|&variable| degrees[variable] > 0);
        let lowest = occurring.clone().min_by_key(|&variable| degrees[variable]).unwrap_or(0);
        if occurring.clone().count() == 1 {
            return space.ring.gcd(space, [a, b], lowest);
        }
        let is_auto = self.method == GcdAlgorithm::Auto;
        if is_auto && let Some(found) = self.by_division([a, b], &each)? {
            return Ok(found);
        }
        let lacking = occurring.filter(|&v| is_auto && each[0][v].min(each[1][v]) == 0).max_by_key(|&v| degrees[v]);
        if let Some(variable) = lacking {
            let is_left = each[0][variable] > 0;
            let [with, without] = if is_left { [a, b] } else { [b, a] };
            let Some(found) = self.shared(with, variable, Some(without), true)? else { return coprime(space, a, b) };
            return Ok(if is_left { found } else { found.swapped() });
        }
        if is_auto && let Some(found) = super::heuristic::gcd(space, [a, b], false)? {
            return Ok(found);
        }
        let found = Frame::separating(space, &[a, b], &degrees, &mut space.core.random())?;
        // Where there is a frame, a content is worth no more than a division. In its own variable it leaves the gcd none.
        let shorter = usize::from(b.len() < a.len());
        let is_primitive = found
            .as_ref()
            .is_some_and(|(frame, _)| frame.variable().is_some_and(|own| degrees[own] <= 2 * degrees[lowest]));
        // With long coefficients a division costs more than the first image, which often settles the matter.
        let is_long = found.is_some() && space.ring.bits(&[a, b][shorter].column) > LONG;
        let split = if is_primitive || is_long { None } else { self.split([a, b][shorter], lowest, found.is_none())? };
        if let (Some((frame, index)), None) = (&found, &split) {
            return self.in_frame(frame, [a, b], Scale::LeadOf(*index));
        }
        let has_content = split.is_some();
        let split = split.map_or_else(|| Ok([space.one()?, space.copy([a, b][shorter])?]), Ok)?;
        let mut both = [split, self.content([b, a][shorter], lowest)?];
        both.rotate_left(shorter);
        let [[content_a, a], [content_b, b]] = both;
        let outer = self.normal_gcd(&content_a, &content_b)?;
        let inner = if has_content || a.is_constant() || b.is_constant() {
            self.normal_gcd(&a, &b)?
        } else {
            let lead = self.normal_gcd(&space.lead_in(&a, lowest)?, &space.lead_in(&b, lowest)?)?.gcd;
            self.in_frame(&Frame::of_variable(space, lowest)?, [&a, &b], Scale::Given(&lead, lowest))?
        };
        let cofactor = |outer, inner| if self.needs_cofactors { space.mul(outer, inner) } else { Ok(space.zero()) };
        let (gcd, left) = (space.mul(&outer.gcd, &inner.gcd)?, cofactor(&outer.left, &inner.left)?);
        Ok(Gcd { gcd, left, right: cofactor(&outer.right, &inner.right)? })
    }

    /// The gcd, if a short division shows that one operand divides the other, or that an irreducible one does not.
    fn by_division(
        &self,
        operands @ [a, b]: [&Sparse<'c>; 2],
        degrees: &[Exponents; 2],
    ) -> Result<Option<Gcd<Sparse<'c>>>> {
        let space = self.space;
        for which in if a.len() < b.len() { [0, 1] } else { [1, 0] } {
            let (divisor, may_divide) = (
                operands[which],
                degrees[which].iter().zip(degrees[1 - which].iter()).all(|(own, other)| own <= other),
            );
            // With no monomial factor, it has no content in such a variable.
            let is_irreducible = || {
                let is_single = |variable| [1, divisor.len() as u64 - 1].contains(&divisor.exponents(variable).sum());
                (0..space.vars).any(|variable| degrees[which][variable] == 1 && is_single(variable))
            };
            match if may_divide { self.quick_division(operands[1 - which], divisor)? } else { Tried::Remainder } {
                Tried::Quotient(quotient) => {
                    let (unit, gcd) = space.normalize(divisor)?;
                    let other = space.scale(&quotient, &unit)?;
                    let [left, right] = if which == 0 { [unit, other] } else { [other, unit] };
                    return Ok(Some(Gcd { gcd, left, right }));
                }
                Tried::Remainder if is_irreducible() => return coprime(space, a, b).map(Some),
                _ => {}
            }
        }
        Ok(None)
    }

    /// Over Z, guesses at the leading coefficient of each cofactor and of the gcd, and at the primes that each needs. They
    /// come from the first terms and the last.
    fn sizes(&self, operands: [&Sparse; 2]) -> Result<([Int<'c>; 3], [u64; 3])> {
        let (Space { core, ring, .. }, mut leads) = (self.space, [Int::ONE; 3]);
        let whole = operands.map(|a| ring.bits(&a.column));
        if !ring.holds_integers() || whole[0].max(whole[1]) < 28 {
            return Ok((leads, [1; 3]));
        }
        let mut bits = [0; 3];
        for is_last in [true, false] {
            let end = |a: &Sparse| entry(&a.column, if is_last { a.len() - 1 } else { 0 }).to_int(core);
            let (a, b) = (end(operands[0])?, end(operands[1])?);
            let gcd = a.gcd(core, &b)?;
            leads = [a.div(core, &gcd)?, b.div(core, &gcd)?, gcd];
            bits.iter_mut().zip(&leads).for_each(|(bits, lead)| *bits = lead.bits().max(*bits));
        }
        // The bits that the ends do not explain are shared out.
        let extra = (0..2).map(|at| whole[at].saturating_sub(bits[at] + bits[GCD])).min().unwrap_or(0) / 2;
        let gcd = bits[GCD] + extra;
        let bits = [whole[0].saturating_sub(gcd), whole[1].saturating_sub(gcd), gcd];
        Ok((leads, bits.map(|bits| 1 + bits as u64 / 29)))
    }

    fn in_frame(&self, frame: &Frame<'c>, operands: [&Sparse<'c>; 2], scale: Scale) -> Result<Gcd<Sparse<'c>>> {
        let (space, method, mut found) = (self.space, self.method, None);
        let framed = [frame.enter(space, operands[0])?, frame.enter(space, operands[1])?];
        let are_coprime: images::Test = &|field, images| Ok(field.gcd(&images[0], &images[1])?.len == 1);
        if method == GcdAlgorithm::Auto && images::pass_in_tiny_field(space, &[&framed[0], &framed[1]], are_coprime)? {
            return coprime(space, operands[0], operands[1]);
        }
        let lead = match scale {
            Scale::LeadOf(index) => {
                space.monomial(&space.exponents_of(&framed[index], 0)?).and_then(|top| space.lead_in(&top, 0))?
            }
            Scale::Given(lead, _) => frame.enter(space, lead)?,
        };
        let ((leads, primes), inputs) = (self.sizes(operands)?, [&framed[0], &framed[1], &lead]);
        let problem: images::InField = &|trial, inputs| trial.gcd(&Task { frame, scale, method, primes }, inputs);
        let lead: images::Lead = &|tags| &leads[tags.last().map_or(GCD, |&which| which as usize)];
        images::solve_in(
            space,
            images::field_bits(space, &inputs)?,
            &inputs,
            (problem, Some(lead)),
            &mut |tags, mut parts| {
                let (Some(mut part), &[degree, which]) = (parts.pop(), tags) else {
                    found = Some(coprime(space, operands[0], operands[1])?);
                    return Ok(true);
                };
                if let Scale::Given(_, variable) = scale {
                    [_, part] = self.content(&part, variable)?;
                }
                let mut cofactors = [None, None];
                if let Some(operand) = operands.get(which as usize) {
                    let Some(quotient) = space.divide(operand, &part)? else { return Ok(false) };
                    let (unit, gcd) = space.normalize(&quotient)?;
                    (cofactors[which as usize], part) = (Some(space.scale(&part, &unit)?), gcd);
                }
                for (cofactor, operand) in cofactors.iter_mut().zip(operands).filter(|(cofactor, _)| cofactor.is_none())
                {
                    *cofactor = space.divide(operand, &part)?;
                }
                let ([Some(left), Some(right)], true) = (cofactors, frame.span(space, &part)? == degree) else {
                    return Ok(false);
                };
                found = Some(Gcd { gcd: part, left, right });
                Ok(true)
            },
        )?;
        found.ok_or(crate::modular::UNLUCKY)
    }
}

fn coprime<'c>(space: Space<'c, '_>, a: &Sparse, b: &Sparse) -> Result<Gcd<Sparse<'c>>> {
    Ok(Gcd { gcd: space.one()?, left: space.copy(a)?, right: space.copy(b)? })
}
