//! Exact division, a term of the quotient at a time. It gives up at the first term that cannot be one.

use super::chunks::{Cut, Groups, Sweep};
use super::{Layout, Space, Sparse, Table, heap, largest};
use crate::arith::int::Int;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::{Column, Purpose, Step, Sums};
use crate::text::limits;

/// Whether the division goes on at a monomial of the remainder with these exponents.
pub(crate) type Continue<'a> = &'a dyn Fn(&[u64]) -> bool;

/// One division of numerators.
struct LongDivision<'a, 'c> {
    space: Space<'c, 'a>,
    dividend: &'a Sparse<'a>,
    divisor: &'a Sparse<'a>,
    layout: Layout,
    /// The exponents of the divisor's leading term, and bounds on those of the quotient.
    lead: &'a [u64],
    most: &'a [u64],
    keys: Buf<'c, u64>,
    /// The terms that the quotient may still get. None once it has wanted more.
    room: Option<usize>,
}

/// What a division came to.
pub(crate) enum Tried<'c> {
    Quotient(Sparse<'c>),
    Remainder,
    /// It passed the terms that it was allowed.
    Unfinished,
}

impl<'c> Tried<'c> {
    pub fn quotient(self) -> Option<Sparse<'c>> {
        if let Self::Quotient(quotient) = self { Some(quotient) } else { None }
    }
}

impl<'c> LongDivision<'_, 'c> {
    /// Records the term of the quotient that cancels this monomial, if there can be one.
    fn record(&mut self, exponents: &mut [u64]) -> Result<bool> {
        for ((exponent, lead), most) in exponents.iter_mut().zip(self.lead).zip(self.most) {
            *exponent = exponent.wrapping_sub(*lead);
            if *exponent > *most {
                return Ok(false);
            }
        }
        self.room = self.room.and_then(|room| room.checked_sub(1));
        let start = self.keys.len();
        (0..self.layout.words).try_for_each(|_| self.keys.push(0))?;
        self.layout.pack(exponents, &mut self.keys[start..]);
        self.space.core.poll().map(|()| self.room.is_some())
    }

    /// With one chunk of the remainder at a time in an array. `Step::Zero` is success.
    fn in_chunks(&mut self, sums: &mut dyn Sums<'c>, cut: Cut) -> Result<Step> {
        let (core, mut exponents) = (self.space.core, self.space.origin()?);
        let (dividend, divisor) = (cut.groups(core, self.dividend)?, cut.groups(core, self.divisor)?);
        let (mut sweep, mut quotient, mut next) = (Sweep::new(core, cut, sums)?, Groups::new(core), 0);
        let top = &divisor.slots[divisor.terms(0)];
        while let Some(chunk) = sweep.next_chunk().max(dividend.chunk(next)) {
            let given = (dividend.chunk(next) == Some(chunk)).then(|| dividend.terms(next));
            if let Some(terms) = given.clone() {
                sums.load(&self.dividend.column, terms.start, &dividend.slots[terms])?;
                next += 1;
            }
            sweep.gather(chunk, [&quotient, &divisor], sums)?;
            given.into_iter().for_each(|terms| sweep.mark(&[0], &dividend.slots[terms]));
            let known = quotient.slots.len();
            // A slot that gives a term is marked again, and so is found to be zero and emptied.
            while let Some(slot) = sweep.pop() {
                match sums.divide(slot as usize)? {
                    Step::Zero => continue,
                    Step::Term => cut.unravel(chunk, slot, &mut exponents),
                    failure => return Ok(failure),
                }
                if !self.record(&mut exponents)? {
                    return Ok(Step::Inexact);
                }
                sums.add_rows(quotient.slots.len(), &[slot - top[0]], 0, top)?;
                sweep.mark(&[slot - top[0]], top);
                quotient.slots.push(slot - top[0])?;
            }
            if quotient.slots.len() > known && divisor.len() > 1 {
                quotient.close(chunk - divisor.chunk(0).unwrap_or(0))?;
                sweep.enter([&quotient, &divisor], quotient.len() - 1, 1)?;
            }
        }
        Ok(Step::Zero)
    }

    /// With the remainder in a hash table. The dividend's monomials are in order already, and the others wait
    /// in a heap.
    fn in_table(&mut self, sums: &mut dyn Sums<'c>, goes_on: Option<Continue>) -> Result<Step> {
        let (space, layout, given) = (self.space, self.layout, self.dividend.len() as u32);
        let (mut table, mut heap) = (Table::new(space.core, layout.words), Buf::new(space.core));
        let (keys, mut exponents) = (space.keys_in(self.divisor, layout)?, space.origin()?);
        let mut slots = Buf::filled(space.core, given as usize, 0)?;
        table.reserve(given as usize + self.divisor.len())?;
        table.enter(&space.key_of(layout, &exponents)?, &space.keys_in(self.dividend, layout)?, &mut slots)?;
        sums.grow(given as usize)?;
        sums.load(&self.dividend.column, 0, &slots)?;
        slots.resize(self.divisor.len(), 0)?;
        let (mut next, mut row, mut mark) = (0, 0, space.exponents_of(self.dividend, 0)?);
        loop {
            let slot = match heap.first() {
                Some(&(_, top)) if next == given || table.key(top) > table.key(next) => {
                    heap::pop(&mut heap, |(head, slot)| (head, table.key(slot))).1
                }
                None if next == given => return Ok(Step::Zero),
                _ => {
                    next += 1;
                    next - 1
                }
            };
            if let Some(goes_on) = goes_on {
                layout.unpack(table.key(slot), &mut exponents);
                if !goes_on(&exponents) {
                    return Ok(Step::Zero);
                }
            }
            match sums.divide(slot as usize)? {
                Step::Zero => continue,
                Step::Term => layout.unpack(table.key(slot), &mut exponents),
                failure => return Ok(failure),
            }
            if goes_on.is_none() && (row as u64 + 1).is_multiple_of(limits::STRETCH) {
                // Past the last term of the dividend, nothing is left that could cancel the remainder.
                if next == given && slot >= given {
                    return Ok(Step::Inexact);
                }
                let ahead = space.exponents_of(self.dividend, next.min(given - 1) as usize)?;
                if let Some(v) = (0..space.vars).find(|&v| exponents[v] != ahead[v]) {
                    let fall = if mark[..v] == exponents[..v] { mark[v] - exponents[v] } else { 0 };
                    limits::check_pace(space.core, fall, exponents[v] - ahead[v])?;
                }
                mark.copy_from_slice(&exponents);
            }
            if !self.record(&mut exponents)? {
                return Ok(Step::Inexact);
            }
            let known = table.len() as u32;
            table.enter(&self.keys[row * layout.words..], &keys, &mut slots)?;
            // The first word of a key stands in the heap, which spares most comparisons a look at the table.
            let mut entries = (known..table.len() as u32).map(|slot| (table.key(slot)[0], slot));
            entries.try_for_each(|entry| heap::push(&mut heap, entry, |(head, slot)| (head, table.key(slot))))?;
            sums.grow(table.len())?;
            sums.add_rows(row, &[0], 0, &slots)?;
            row += 1;
        }
    }
}

impl<'c> Space<'c, '_> {
    /// a / b over a field, if there is no remainder. b is not zero.
    pub fn divide(self, a: &Sparse, b: &Sparse) -> Result<Option<Sparse<'c>>> {
        self.divide_within(a, b, usize::MAX).map(Tried::quotient)
    }

    /// As [`divide`](Self::divide), for a quotient of up to `room` terms.
    pub fn divide_within(self, a: &Sparse, b: &Sparse, room: usize) -> Result<Tried<'c>> {
        if a.is_zero() || b.is_constant() {
            return self.scale(a, &self.invert(b)?).map(Tried::Quotient);
        }
        let is_multiple =
            |own, other| (0..self.vars).all(|variable| a.exponent(own, variable) >= b.exponent(other, variable));
        if !is_multiple(0, 0) || !is_multiple(a.len() - 1, b.len() - 1) {
            return Ok(Tried::Remainder);
        }
        let (degrees, mut most) = (self.degrees(a)?, self.degrees(b)?);
        for (most, degree) in most.iter_mut().zip(degrees.iter()) {
            let Some(difference) = degree.checked_sub(*most) else { return Ok(Tried::Remainder) };
            *most = difference;
        }
        if largest(&most) == 0 {
            if a.len() != b.len() || (a.layout == b.layout && a.keys != b.keys) {
                return Ok(Tried::Remainder);
            }
            let ratio = self.scale(&self.coefficient(a, 0)?, &self.invert(b)?)?;
            return Ok(if self.scale(b, &ratio)? == *a { Tried::Quotient(ratio) } else { Tried::Remainder });
        }
        // Over Z, by Gauss's lemma, the quotient by a primitive polynomial is whole.
        let content = self.ring.content(self.core, &b.column, &Int::ZERO)?;
        let primitive = (!content.is_one()).then(|| self.over(self.copy(b)?, &content)).transpose()?;
        match self.quotient([a, primitive.as_ref().unwrap_or(b)], [&degrees, &most], room, None)? {
            Tried::Quotient(quotient) => {
                let denominator = a.denominator.mul(self.core, &content)?.mul(self.core, &quotient.denominator)?;
                self.over(self.times_whole(quotient, &b.denominator)?, &denominator).map(Tried::Quotient)
            }
            failure => Ok(failure),
        }
    }

    /// a / b, where b is known to divide a.
    pub fn divide_exact(self, a: &Sparse, b: &Sparse) -> Result<Sparse<'c>> {
        self.divide(a, b)?.ok_or(fault!(Internal, "a sparse division that must be exact was not"))
    }

    /// The first terms of a / b, until `goes_on` fails for the leading monomial of the remainder. None if one would
    /// have an exponent that is negative or past `most`, or over Q a coefficient that is not whole. Denominators
    /// are ignored, and neither operand is zero.
    pub fn divide_while(self, a: &Sparse, b: &Sparse, most: &[u64], goes_on: Continue) -> Result<Option<Sparse<'c>>> {
        let mut degrees = self.degrees(a)?;
        for ((degree, own), most) in degrees.iter_mut().zip(self.degrees(b)?.iter()).zip(most) {
            *degree = own.saturating_add(*most).max(*degree);
        }
        self.quotient([a, b], [&degrees, most], usize::MAX, Some(goes_on)).map(Tried::quotient)
    }

    /// The remainder, whose degrees are at most `degrees`, lies in a table if it has a test or is scattered.
    fn quotient(
        self,
        [a, b]: [&Sparse; 2],
        [degrees, most]: [&[u64]; 2],
        room: usize,
        goes_on: Option<Continue>,
    ) -> Result<Tried<'c>> {
        let (layout, lead) = (self.layout(largest(degrees))?, self.exponents_of(b, 0)?);
        let cut_for = |terms: usize| {
            Cut::new(degrees, [b, b], 2 * terms as u64, 16 * terms as u64 + 256).filter(|_| goes_on.is_none())
        };
        let (mut cut, ample) = (cut_for(a.len()), 4 * a.len() + 1024);
        // A quotient that outgrows its dividend may repay an array that the dividend would not.
        if cut.is_none() && room > ample && goes_on.is_none() {
            match self.quotient([a, b], [degrees, most], ample, None)? {
                Tried::Unfinished => cut = cut_for(64 * ample),
                finished => return Ok(finished),
            }
        }
        let (mut outcome, mut quotient) = (Step::Overflow, Tried::Remainder);
        for bits in [Some(self.ring.bits(&a.column)), None] {
            if outcome != Step::Overflow {
                break;
            }
            self.ring.with_sums(
                self.core,
                [&Column::empty(self.core), &b.column],
                Purpose::Division(bits),
                &mut |sums| {
                    let (keys, room) = (Buf::new(self.core), Some(room));
                    let mut division =
                        LongDivision { space: self, dividend: a, divisor: b, layout, lead: &lead, most, keys, room };
                    outcome = match cut {
                        Some(cut) => division.in_chunks(sums, cut)?,
                        None => division.in_table(sums, goes_on)?,
                    };
                    if outcome == Step::Zero {
                        let whole = Sparse::new(layout, division.keys, sums.quotient()?);
                        quotient = Tried::Quotient(self.over(whole, &sums.denominator())?);
                    } else if division.room.is_none() {
                        quotient = Tried::Unfinished;
                    }
                    Ok(())
                },
            )?;
        }
        Ok(quotient)
    }
}
