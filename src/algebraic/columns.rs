//! A number field as the coefficients of polynomials in several variables.
//!
//! A column of elements has the words of a column of integers that is n times as long: the numerators of each in turn.

use super::components::ByComponents;
use super::sums::Elements;
use super::{Algebraic, AlgebraicPoly, NumberField};
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::modular::ByPrimes;
use crate::rational::{IntPoly, IntegerColumns};
use crate::ring::integers::{self, Entry, Packer, entry, packed};
use crate::ring::{Coefficients, Column, PolyRing, Purpose, Reduce, Side, Sums};
use crate::sparse::{Columnar, HasDense};

#[derive(Clone, Copy)]
pub(crate) struct AlgebraicColumns<'k>(pub(super) &'k NumberField<'k>);

impl AlgebraicColumns<'_> {
    /// The integers of one element.
    fn entries<'a>(self, a: &'a Column, at: usize) -> impl Iterator<Item = Entry<'a>> {
        let n = self.0.degree();
        (at * n..(at + 1) * n).map(|at| entry(a, at))
    }

    /// The column of `len` elements, where `fill` hands the packer all the integers of the one with an index.
    fn filled<'c>(
        self,
        core: &'c Core,
        len: usize,
        fill: &mut dyn FnMut(usize, &mut Packer<'c>) -> Result<()>,
    ) -> Result<Column<'c>> {
        crate::text::limits::check_size(core, 0, len as u64, 64 * self.0.degree() as u64)?;
        let each = |out: &mut Packer<'c>| (0..len).try_for_each(|at| core.pace(at).and_then(|()| fill(at, out)));
        Ok(Column { len, ..packed(core, len * self.0.degree(), each)? })
    }

    /// The elements from these places of these columns, or zero for none.
    fn picked<'a, 'c>(
        self,
        core: &'c Core,
        len: usize,
        source: &mut dyn FnMut(usize) -> Option<(&'a Column<'a>, usize)>,
    ) -> Result<Column<'c>> {
        self.filled(core, len, &mut |at, out| match source(at) {
            Some((a, from)) => self.entries(a, from).try_for_each(|entry| out.entry(entry)),
            None => (0..self.0.degree()).try_for_each(|_| out.entry(Entry::Small(0))),
        })
    }

    /// The column of the integers.
    pub(super) fn flat<'c>(self, core: &'c Core, a: &Column) -> Result<Column<'c>> {
        Ok(Column { len: a.len * self.0.degree(), ..a.copy(core)? })
    }

    /// The integers of some elements.
    pub(super) fn unpack<'c>(
        self,
        core: &'c Core,
        a: &Column,
        places: core::ops::Range<usize>,
    ) -> Result<Buf<'c, Int<'c>>> {
        let range = places.start * self.0.degree()..places.end * self.0.degree();
        Buf::collect(core, range.map(|at| core.pace(at).and_then(|()| entry(a, at).to_int(core))))
    }

    /// `len` elements with these integers, and zeros after them.
    pub(super) fn pack<'c>(self, core: &'c Core, terms: &[Int], len: usize) -> Result<Column<'c>> {
        let each = |out: &mut Packer<'c>| terms.iter().try_for_each(|term| out.int(term));
        Ok(Column { len, ..packed(core, len * self.0.degree(), each)? })
    }

    /// Some elements, as the coefficients of a dense polynomial.
    fn poly<'c>(self, core: &'c Core, a: &Column, places: core::ops::Range<usize>) -> Result<AlgebraicPoly<'c>> {
        Ok(AlgebraicPoly(IntPoly::new(self.unpack(core, a, places)?).into()))
    }
}

impl Coefficients for AlgebraicColumns<'_> {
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
        self.filled(core, values.len(), &mut |at, out| {
            (0..self.0.degree()).try_for_each(|j| out.wide(if j == 0 { values[at].into() } else { 0 }))
        })
    }

    fn gather<'c>(&self, core: &'c Core, a: &Column, places: &[u32]) -> Result<Column<'c>> {
        self.picked(core, places.len(), &mut |at| Some((a, places[at] as usize)))
    }

    fn scatter<'c>(&self, core: &'c Core, a: &Column, places: &[u32], len: usize) -> Result<Column<'c>> {
        let mut sources = Buf::filled(core, len, u32::MAX)?;
        places.iter().zip(0..).for_each(|(&place, at)| sources[place as usize] = at);
        self.picked(core, len, &mut |at| (sources[at] != u32::MAX).then_some((a, sources[at] as usize)))
    }

    fn concat<'c>(&self, core: &'c Core, parts: &[&Column]) -> Result<Column<'c>> {
        let mut sources = parts.iter().flat_map(|&part| (0..part.len).map(move |at| (part, at)));
        self.picked(core, parts.iter().map(|part| part.len).sum(), &mut |_| sources.next())
    }

    fn append<'c>(&self, _: &'c Core, _: &mut Column<'c>, _: &Column, _: usize) -> Result<bool> {
        Ok(false)
    }

    fn support<'c>(&self, core: &'c Core, a: &Column) -> Result<Buf<'c, u32>> {
        let heads = a.words[..a.len * self.0.degree()].chunks_exact(self.0.degree());
        crate::sparse::vector::places_where(core, heads.map(|heads| heads.iter().any(|&head| head != 0)))
    }

    fn run_sums<'c>(&self, core: &'c Core, a: &Column, ends: &[u32]) -> Result<Column<'c>> {
        self.filled(core, ends.len(), &mut |at, out| {
            let run = at.checked_sub(1).map_or(0, |before| ends[before] as usize)..ends[at] as usize;
            (0..self.0.degree()).try_for_each(|j| {
                let mut terms = run.clone().map(|from| entry(a, from * self.0.degree() + j).to_int(core));
                out.int(&terms.try_fold(Int::ZERO, |sum, term| sum.add(core, &term?))?)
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
        let (n, mut next) = (self.0.degree(), [0; 2]);
        let sum = self.filled(core, sides.len(), &mut |at, out| {
            let (has, mut is_zero) = ([sides[at] != Side::Right, sides[at] != Side::Left], true);
            for j in 0..n {
                let term =
                    |side: usize| if has[side] { entry([a, b][side], next[side] * n + j) } else { Entry::Small(0) };
                let (left, right) = (term(0).to_int(core)?, term(1).to_int(core)?);
                let sum = if subtracts { left.sub(core, &right) } else { left.add(core, &right) }?;
                is_zero &= sum.is_zero();
                out.int(&sum)?;
            }
            next = [0, 1].map(|side| next[side] + usize::from(has[side]));
            if is_zero {
                sides[at] = Side::Neither;
            }
            Ok(())
        })?;
        if sides.contains(&Side::Neither) { self.gather(core, &sum, &self.support(core, &sum)?) } else { Ok(sum) }
    }

    fn negated<'c>(&self, _: &'c Core, a: Column<'c>) -> Result<Column<'c>> {
        let (len, mut flat) = (a.len, Column { len: a.len * self.0.degree(), ..a });
        integers::negate(&mut flat);
        Ok(Column { len, ..flat })
    }

    fn scale<'c>(&self, core: &'c Core, a: &Column, c: &Column) -> Result<Column<'c>> {
        let product = self.dense(core).whole_product(&self.poly(core, a, 0..a.len)?, &self.poly(core, c, 0..1)?)?;
        self.pack(core, product.terms(), a.len)
    }

    fn times<'c>(&self, core: &'c Core, a: Column<'c>, b: &Column) -> Result<Column<'c>> {
        self.filled(core, a.len, &mut |at, out| {
            let product =
                self.dense(core).whole_product(&self.poly(core, &a, at..at + 1)?, &self.poly(core, b, at..at + 1)?)?;
            (0..self.0.degree()).try_for_each(|j| out.int(product.at(j)))
        })
    }

    fn invert<'c>(&self, core: &'c Core, c: &Column) -> Result<(Column<'c>, Int<'c>)> {
        let dense = self.dense(core);
        dense.to_column(&dense.invert(&self.poly(core, c, 0..1)?)?)
    }

    fn unit<'c>(&self, core: &'c Core, a: &Column) -> Result<Column<'c>> {
        self.gather(core, a, &[0])
    }

    fn convolve<'c>(&self, core: &'c Core, a: &Column, b: &Column) -> Result<Column<'c>> {
        let dense = self.dense(core);
        Ok(dense.to_column(&dense.mul(&self.poly(core, a, 0..a.len)?, &self.poly(core, b, 0..b.len)?)?)?.0)
    }

    fn power<'c>(&self, core: &'c Core, a: &Column, exponent: u64) -> Result<Column<'c>> {
        let dense = self.dense(core);
        Ok(dense.to_column(&dense.pow(&self.poly(core, a, 0..a.len)?, exponent)?)?.0)
    }

    fn with_sums<'c>(
        &self,
        core: &'c Core,
        factors: [&Column; 2],
        purpose: Purpose,
        work: &mut dyn FnMut(&mut dyn Sums<'c>) -> Result<()>,
    ) -> Result<()> {
        work(&mut Elements::new(self.dense(core), factors, purpose)?)
    }

    fn with_reduction<'c>(
        &self,
        core: &'c Core,
        inputs: &[&Column],
        work: &mut dyn FnMut(&mut dyn Reduce<'c>) -> Result<()>,
    ) -> Result<()> {
        let unpacked = Buf::collect(core, inputs.iter().map(|input| self.unpack(core, input, 0..input.len)))?;
        let all = [self.0.modulus.terms()].into_iter().chain(unpacked.iter().map(|input| &**input));
        work(&mut ByComponents { field: self.0, primes: ByPrimes::new(core, &Buf::collect(core, all.map(Ok))?) })
    }

    fn bits(&self, a: &Column) -> usize {
        let bits = |at| match entry(a, at) {
            Entry::Small(value) => 64 - value.unsigned_abs().leading_zeros() as usize,
            Entry::Large(_, limbs) => crate::arith::nat::bit_length(limbs),
        };
        (0..a.len * self.0.degree()).map(bits).max().unwrap_or(0)
    }

    fn content<'c>(&self, core: &'c Core, a: &Column, seed: &Int) -> Result<Int<'c>> {
        IntegerColumns.content(core, &self.flat(core, a)?, seed)
    }

    fn rescale<'c>(&self, core: &'c Core, a: &Column, times: &Int, over: &Int) -> Result<Column<'c>> {
        Ok(Column { len: a.len, ..IntegerColumns.rescale(core, &self.flat(core, a)?, times, over)? })
    }
}

impl<'k> HasDense for AlgebraicColumns<'k> {
    type Dense<'c> = Algebraic<'c, 'k>;

    fn dense<'c>(&self, core: &'c Core) -> Algebraic<'c, 'k> {
        Algebraic { core, field: self.0 }
    }
}

impl<'c, 'k> Columnar<'c> for Algebraic<'c, 'k> {
    type Columns = AlgebraicColumns<'k>;

    fn columns(&self) -> AlgebraicColumns<'k> {
        AlgebraicColumns(self.field)
    }

    fn to_column(&self, a: &AlgebraicPoly<'c>) -> Result<(Column<'c>, Int<'c>)> {
        let len = a.terms().len().div_ceil(self.field.degree());
        Ok((self.columns().pack(self.core, a.terms(), len)?, a.0.denominator().copy(self.core)?))
    }

    fn of_column(&self, column: Column<'c>, denominator: &Int) -> Result<AlgebraicPoly<'c>> {
        self.over(IntPoly::new(self.columns().unpack(self.core, &column, 0..column.len)?), denominator)
    }
}
