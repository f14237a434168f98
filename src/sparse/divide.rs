//! Exact division, a term of the quotient at a time. It gives up at the first term that cannot be one.

use super::convert::unravel;
use super::{Layout, Space, Sparse, Table, largest, volume};
use crate::arith::int::Int;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::{Column, Purpose, Step, Sums};

/// Whether the division goes on at a monomial of the remainder with these exponents.
pub(crate) type Continue<'a> = &'a dyn Fn(&[u64]) -> bool;

/// One division of numerators.
struct Division<'a, 'c> {
    space: Space<'c, 'a>,
    dividend: &'a Sparse<'a>,
    divisor: &'a Sparse<'a>,
    layout: Layout,
    /// The exponents of the divisor's leading term, and bounds on those of the quotient.
    lead: &'a [u64],
    most: &'a [u64],
    keys: Buf<'c, u64>,
}

impl<'c> Division<'_, 'c> {
    /// Records the term of the quotient that cancels this monomial, if there can be one.
    fn record(&mut self, exponents: &mut [u64]) -> Result<bool> {
        for ((exponent, lead), most) in exponents.iter_mut().zip(self.lead).zip(self.most) {
            *exponent = exponent.wrapping_sub(*lead);
            if *exponent > *most {
                return Ok(false);
            }
        }
        let start = self.keys.len();
        (0..self.layout.words).try_for_each(|_| self.keys.push(0))?;
        self.layout.pack(exponents, &mut self.keys[start..]);
        self.space.core.poll().map(|()| true)
    }

    /// With the remainder in a dense array. `Step::Zero` is success.
    fn in_array(&mut self, sums: &mut dyn Sums<'c>, degrees: &[u64]) -> Result<Step> {
        let space = self.space;
        let (places, slots) = (space.places(self.dividend, degrees)?, space.places(self.divisor, degrees)?);
        let (mut exponents, mut row) = (space.origin()?, 0);
        sums.grow(places[0] as usize + 1)?;
        sums.load(&self.dividend.column, &places)?;
        for place in (0..=places[0]).rev() {
            match sums.divide(place as usize)? {
                Step::Zero => continue,
                Step::Term => unravel(place, degrees, &mut exponents),
                failure => return Ok(failure),
            }
            if !self.record(&mut exponents)? {
                return Ok(Step::Inexact);
            }
            sums.add_row(row, (place - slots[0]) as usize, &slots)?;
            row += 1;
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
        sums.load(&self.dividend.column, &slots)?;
        slots.resize(self.divisor.len(), 0)?;
        let (mut next, mut row) = (0, 0);
        loop {
            let slot = match heap.first() {
                Some(&top) if next == given || table.key(top) > table.key(next) => pop(&mut heap, &table),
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
            if !self.record(&mut exponents)? {
                return Ok(Step::Inexact);
            }
            let known = table.len() as u32;
            table.enter(&self.keys[row * layout.words..], &keys, &mut slots)?;
            (known..table.len() as u32).try_for_each(|slot| push(&mut heap, &table, slot))?;
            sums.grow(table.len())?;
            sums.add_row(row, 0, &slots)?;
            row += 1;
        }
    }
}

fn push(heap: &mut Buf<u32>, table: &Table, slot: u32) -> Result<()> {
    let mut at = heap.len();
    heap.push(slot)?;
    while at > 0 && table.key(heap[(at - 1) / 2]) < table.key(slot) {
        heap.swap(at, (at - 1) / 2);
        at = (at - 1) / 2;
    }
    Ok(())
}

/// The slot with the greatest key, from a heap that is not empty.
fn pop(heap: &mut Buf<u32>, table: &Table) -> u32 {
    let (top, len, mut at) = (heap[0], heap.len() - 1, 0);
    heap.swap(0, len);
    heap.truncate(len);
    while let Some(child) = (2 * at + 1..len.min(2 * at + 3)).max_by_key(|&child| table.key(heap[child]))
        && table.key(heap[child]) > table.key(heap[at])
    {
        heap.swap(at, child);
        at = child;
    }
    top
}

impl<'c> Space<'c, '_> {
    /// a / b over a field, if there is no remainder. b is not zero.
    pub fn divide(self, a: &Sparse, b: &Sparse) -> Result<Option<Sparse<'c>>> {
        if a.is_zero() || b.is_constant() {
            return self.scale(a, &self.invert(b)?).map(Some);
        }
        let (degrees, mut most) = (self.degrees(a)?, self.degrees(b)?);
        for (most, degree) in most.iter_mut().zip(degrees.iter()) {
            let Some(difference) = degree.checked_sub(*most) else { return Ok(None) };
            *most = difference;
        }
        // By Gauss's lemma the quotient by a primitive polynomial is whole.
        let content = self.ring.content(self.core, &b.column, &Int::ZERO)?;
        let primitive = (!content.is_one()).then(|| self.over(self.copy(b)?, &content)).transpose()?;
        let places = volume(&degrees);
        let is_compact = places <= 16 * a.len() as u64 + 256 && self.check_array(places).is_ok();
        let divisor = primitive.as_ref().unwrap_or(b);
        let Some(quotient) = self.quotient(a, divisor, &degrees, &most, if is_compact { None } else { Some(None) })?
        else {
            return Ok(None);
        };
        self.over(self.times_whole(quotient, &b.denominator)?, &a.denominator.mul(self.core, &content)?).map(Some)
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
        self.quotient(a, b, &degrees, most, Some(Some(goes_on)))
    }

    /// The remainder, whose degrees are at most `degrees`, lies in a table if there is a `table`, with its test.
    fn quotient(
        self,
        a: &Sparse,
        b: &Sparse,
        degrees: &[u64],
        most: &[u64],
        table: Option<Option<Continue>>,
    ) -> Result<Option<Sparse<'c>>> {
        let (layout, lead) = (self.layout(largest(degrees))?, self.exponents_of(b, 0)?);
        let (mut outcome, mut quotient) = (Step::Overflow, None);
        for bits in [Some(self.ring.bits(&a.column)), None] {
            if outcome != Step::Overflow {
                break;
            }
            self.ring.with_sums(
                self.core,
                [&Column::empty(self.core), &b.column],
                Purpose::Division(bits),
                &mut |sums| {
                    let keys = Buf::new(self.core);
                    let mut division =
                        Division { space: self, dividend: a, divisor: b, layout, lead: &lead, most, keys };
                    outcome = match table {
                        Some(goes_on) => division.in_table(sums, goes_on)?,
                        None => division.in_array(sums, degrees)?,
                    };
                    if outcome == Step::Zero {
                        quotient = Some(Sparse::new(layout, division.keys, sums.quotient()?));
                    }
                    Ok(())
                },
            )?;
        }
        Ok(quotient)
    }
}
