//! Z and Q as the coefficients of polynomials in several variables.

use super::{IntPoly, RatioPoly, Rationals, sums};
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::modular::ByPrimes;
use crate::ring::integers::{self, Entry, entry, is_small, pack, packed, packed_in, unpack};
use crate::ring::{Coefficients, Column, Purpose, Reduce, Side, Sums};
use crate::sparse::{Columnar, HasDense};

/// Columns of integers.
pub(crate) struct IntegerColumns;

fn dense<'c>(core: &'c Core, a: &Column) -> Result<IntPoly<'c>> {
    unpack(core, a).map(IntPoly::new)
}

/// Each entry times the factor that is given for its place.
fn products<'a, 'c>(core: &'c Core, a: &Column, factor: impl Fn(usize) -> Entry<'a>) -> Result<Column<'c>> {
    packed(core, a.len, |out| {
        (0..a.len).try_for_each(|at| match (entry(a, at), factor(at)) {
            (Entry::Small(a), Entry::Small(b)) => out.wide(i128::from(a) * i128::from(b)),
            (a, b) => out.int(&a.to_int(core)?.mul(core, &b.to_int(core)?)?),
        })
    })
}

impl Coefficients for IntegerColumns {
    fn characteristic(&self) -> &[u64] {
        &[]
    }

    fn has_zero_divisors(&self) -> bool {
        false
    }

    fn fixed_bits(&self) -> Option<u64> {
        None
    }

    fn naturals<'c>(&self, core: &'c Core, values: &[u64]) -> Result<Column<'c>> {
        packed(core, values.len(), |out| values.iter().try_for_each(|&value| out.wide(value.into())))
    }

    fn gather<'c>(&self, core: &'c Core, a: &Column, places: &[u32]) -> Result<Column<'c>> {
        packed(core, places.len(), |out| places.iter().try_for_each(|&place| out.entry(entry(a, place as usize))))
    }

    fn scatter<'c>(&self, core: &'c Core, a: &Column, places: &[u32], len: usize) -> Result<Column<'c>> {
        if is_small(a) {
            let mut words = Buf::filled(core, len, 0)?;
            places.iter().zip(a.words.iter()).for_each(|(&place, &head)| words[place as usize] = head);
            return Ok(Column { words, len });
        }
        let mut sources = Buf::filled(core, len, u32::MAX)?;
        places.iter().zip(0..).for_each(|(&place, at)| sources[place as usize] = at);
        let source = |at: u32| if at == u32::MAX { Entry::Small(0) } else { entry(a, at as usize) };
        packed(core, len, |out| sources.iter().try_for_each(|&at| out.entry(source(at))))
    }

    fn concat<'c>(&self, core: &'c Core, parts: &[&Column]) -> Result<Column<'c>> {
        let words = Buf::with_capacity(core, parts.iter().map(|part| part.words.len()).sum())?;
        packed_in(core, words, parts.iter().map(|part| part.len).sum(), |out| {
            parts.iter().try_for_each(|part| (0..part.len).try_for_each(|at| out.entry(entry(part, at))))
        })
    }

    fn append<'c>(&self, _: &'c Core, a: &mut Column<'c>, b: &Column, most: usize) -> Result<bool> {
        if !is_small(a) || !is_small(b) {
            return Ok(false);
        }
        a.words.reserve(most)?;
        a.words.extend_from_slice(&b.words)?;
        a.len += b.len;
        Ok(true)
    }

    fn support<'c>(&self, core: &'c Core, a: &Column) -> Result<Buf<'c, u32>> {
        crate::sparse::vector::places_where(core, a.words[..a.len].iter().map(|&head| head != 0))
    }

    fn run_sums<'c>(&self, core: &'c Core, a: &Column, ends: &[u32]) -> Result<Column<'c>> {
        packed(core, ends.len(), |out| {
            let mut start = 0;
            ends.iter().try_for_each(|&end| {
                let (mut small, mut large) = (0, Int::ZERO);
                for at in core::mem::replace(&mut start, end as usize)..end as usize {
                    match entry(a, at) {
                        Entry::Small(value) => small += i128::from(value),
                        other => large = large.add(core, &other.to_int(core)?)?,
                    }
                }
                if large.is_zero() { out.wide(small) } else { out.int(&large.add(core, &Int::from_i128(small))?) }
            })
        })
    }

    fn merge<'c>(
        &self,
        core: &'c Core,
        [a, b]: [&Column; 2],
        subtracts: bool,
        sides: &mut [Side],
    ) -> Result<Column<'c>> {
        let (mut left, mut right, sign) = (0, 0, if subtracts { -1 } else { 1 });
        let next = |a, at: &mut usize, has: bool| {
            *at += usize::from(has);
            if has { entry(a, *at - 1) } else { Entry::Small(0) }
        };
        let sum = packed(core, sides.len(), |out| {
            sides.iter_mut().try_for_each(|side| {
                match (next(a, &mut left, *side != Side::Right), next(b, &mut right, *side != Side::Left)) {
                    (Entry::Small(a), Entry::Small(b)) if a + sign * b != 0 => return out.wide((a + sign * b).into()),
                    (a, Entry::Small(0)) => return out.entry(a),
                    (Entry::Small(0), Entry::Large(negative, limbs)) => return out.limbs(negative != subtracts, limbs),
                    (Entry::Small(_), Entry::Small(_)) => {}
                    (a, b) => {
                        let (a, b) = (a.to_int(core)?, b.to_int(core)?);
                        let sum = if subtracts { a.sub(core, &b) } else { a.add(core, &b) }?;
                        if !sum.is_zero() {
                            return out.int(&sum);
                        }
                    }
                }
                *side = Side::Neither;
                out.entry(Entry::Small(0))
            })
        })?;
        if sides.contains(&Side::Neither) { integers::without_zeros(core, sum) } else { Ok(sum) }
    }

    fn holds_integers(&self) -> bool {
        true
    }

    fn negated<'c>(&self, _: &'c Core, mut a: Column<'c>) -> Result<Column<'c>> {
        integers::negate(&mut a);
        Ok(a)
    }

    fn scale<'c>(&self, core: &'c Core, a: &Column, c: &Column) -> Result<Column<'c>> {
        match entry(c, 0) {
            Entry::Small(1) => a.copy(core),
            factor => products(core, a, |_| factor),
        }
    }

    fn times<'c>(&self, core: &'c Core, a: Column<'c>, b: &Column) -> Result<Column<'c>> {
        products(core, &a, |at| entry(b, at))
    }

    fn invert<'c>(&self, core: &'c Core, c: &Column) -> Result<(Column<'c>, Int<'c>)> {
        Ok((self.naturals(core, &[1])?, entry(c, 0).to_int(core)?))
    }

    fn unit<'c>(&self, core: &'c Core, a: &Column) -> Result<Column<'c>> {
        let lead = entry(a, 0).to_int(core)?;
        pack(core, &[self.content(core, a, &lead)?.with_sign(lead.is_negative())])
    }

    fn convolve<'c>(&self, core: &'c Core, a: &Column, b: &Column) -> Result<Column<'c>> {
        pack(core, dense(core, a)?.mul(core, &dense(core, b)?)?.terms())
    }

    fn power<'c>(&self, core: &'c Core, a: &Column, exponent: u64) -> Result<Column<'c>> {
        pack(core, dense(core, a)?.pow(core, exponent)?.terms())
    }

    fn with_sums<'c>(
        &self,
        core: &'c Core,
        factors: [&Column; 2],
        purpose: Purpose,
        work: &mut dyn FnMut(&mut dyn Sums<'c>) -> Result<()>,
    ) -> Result<()> {
        sums::with_sums(core, factors, purpose, work)
    }

    fn with_reduction<'c>(
        &self,
        core: &'c Core,
        inputs: &[&Column],
        work: &mut dyn FnMut(&mut dyn Reduce<'c>) -> Result<()>,
    ) -> Result<()> {
        let unpacked = Buf::collect(core, inputs.iter().map(|input| unpack(core, input)))?;
        work(&mut ByPrimes::new(core, &Buf::collect(core, unpacked.iter().map(|input| Ok(&**input)))?))
    }

    fn bits(&self, a: &Column) -> usize {
        integers::bits(a)
    }

    fn content<'c>(&self, core: &'c Core, a: &Column, seed: &Int) -> Result<Int<'c>> {
        let mut common = seed.copy(core)?.with_sign(false);
        for at in 0..a.len {
            if common.is_one() {
                break;
            }
            if at % 256 == 255 {
                core.poll()?;
            }
            // A content that has settled costs one division for each entry.
            if let (Entry::Small(value), Some(word @ 1..)) = (entry(a, at), common.to_i64())
                && value % word == 0
            {
                continue;
            }
            let value = entry(a, at).to_int(core)?;
            let rest = if common.is_zero() { value } else { value.div_rem(core, &common)?.1 };
            if !rest.is_zero() {
                common = common.gcd(core, &rest)?;
            }
        }
        Ok(common)
    }

    fn rescale<'c>(&self, core: &'c Core, a: &Column, times: &Int, over: &Int) -> Result<Column<'c>> {
        let words = times.to_i64().zip(over.to_i64());
        packed(core, a.len, |out| {
            (0..a.len).try_for_each(|at| match (entry(a, at), words) {
                (Entry::Small(value), Some((times, over))) => out.wide(i128::from(value / over) * i128::from(times)),
                (value, _) if over.is_one() => out.int(&value.to_int(core)?.mul(core, times)?),
                (value, _) => out.int(&value.to_int(core)?.div(core, over)?.mul(core, times)?),
            })
        })
    }
}

impl HasDense for IntegerColumns {
    type Dense<'c> = Rationals<'c>;

    fn dense<'c>(&self, core: &'c Core) -> Rationals<'c> {
        Rationals { core }
    }
}

impl<'c> Columnar<'c> for Rationals<'c> {
    type Columns = IntegerColumns;

    fn columns(&self) -> IntegerColumns {
        IntegerColumns
    }

    fn to_column(&self, a: &RatioPoly<'c>) -> Result<(Column<'c>, Int<'c>)> {
        Ok((pack(self.core, a.numerator().terms())?, a.denominator().copy(self.core)?))
    }

    fn of_column(&self, column: Column<'c>, denominator: &Int) -> Result<RatioPoly<'c>> {
        RatioPoly::new(self.core, dense(self.core, &column)?, denominator.copy(self.core)?)
    }
}
