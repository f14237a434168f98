//! Products and powers.
//!
//! Products of terms meet in an array that holds a chunk at a time, or in a hash table if they are too scattered for that.
//! Where the whole array is far smaller than the number of products, Kronecker's substitution makes one fast univariate
//! product of them.

use super::chunks::{Cut, Sweep};
use super::{Exponents, Layout, Space, Sparse, Table, largest, volume};
use crate::context::Buf;
use crate::error::Result;
use crate::ring::Purpose;
use crate::text::limits;

/// Kronecker's substitution costs about this many products of terms for each place of the array.
pub(super) const KRONECKER: u64 = 40;

/// So few products of terms are sorted as they come.
const FEW: usize = 36;

/// From this many products on, the terms are counted first, so that the result is not copied as it grows.
const MANY: u64 = 1 << 20;

/// The number of ways to choose `count` of `kinds` things with repetition. It saturates.
pub(crate) fn multisets(kinds: u64, count: u64) -> u64 {
    let (small, large) = (count.min(kinds.saturating_sub(1)), count.max(kinds.saturating_sub(1)));
    let ways = (1..=small).try_fold(1u64, |ways, k| {
        (u128::from(ways).checked_mul(u128::from(large) + u128::from(k))? / u128::from(k)).try_into().ok()
    });
    ways.unwrap_or(u64::MAX)
}

impl<'c> Space<'c, '_> {
    /// The degrees of a product of powers. One whose exponents, terms or coefficients would pass a limit is refused.
    pub fn check_product(self, powers: &[(&Sparse, u64)]) -> Result<Exponents<'c>> {
        let (mut degrees, mut terms, mut bits) = (self.origin()?, 1u64, 0u64);
        for &(base, exponent) in powers {
            for (degree, own) in degrees.iter_mut().zip(self.degrees(base)?.iter()) {
                *degree = degree.saturating_add(own.saturating_mul(exponent));
            }
            // Over a prime field a p-th power has as many terms as its base, so each digit counts alone.
            let (radix, mut rest) = (self.frobenius().unwrap_or(u64::MAX), exponent);
            while rest > 0 {
                (terms, rest) = (terms.saturating_mul(multisets(base.len() as u64, rest % radix)), rest / radix);
            }
            bits = bits.saturating_add(self.growth(base).saturating_mul(exponent));
        }
        let words = self.layout(largest(&degrees))?.words;
        let bits = self.ring.fixed_bits().unwrap_or(bits);
        terms = terms.min(volume(&degrees));
        if limits::check_terms(self.core, terms, words, bits).is_err() {
            let total = |&(base, exponent): &(&Sparse, u64)| base.total_degree().saturating_mul(exponent);
            let occurring = degrees.iter().filter(|&&degree| degree > 0).count() as u64;
            terms = terms.min(multisets(occurring + 1, powers.iter().map(total).fold(0, u64::saturating_add)));
        }
        limits::check_terms(self.core, terms, words, bits).map(|()| degrees)
    }

    /// The characteristic of a field, if it fits a word.
    fn frobenius(self) -> Option<u64> {
        Some(self.characteristic()).filter(|&p| p > 0 && !self.ring.has_zero_divisors())
    }

    pub fn mul(self, a: &Sparse, b: &Sparse) -> Result<Sparse<'c>> {
        let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if a.is_zero() {
            return Ok(self.zero());
        }
        if a.is_constant() && self.ring.bits(&a.column) + a.denominator.bits() < 128 {
            return self.scale(b, a);
        }
        if a.len().saturating_mul(b.len()) <= FEW
            && let Some(product) = self.by_insertion(a, b)?
        {
            return self.over(product, &a.denominator.mul(self.core, &b.denominator)?);
        }
        let degrees = self.check_product(&[(a, 1), (b, 1)])?;
        if a.len() == 1 {
            return self.shifted(self.scale(b, a)?, &self.exponents_of(a, 0)?);
        }
        let (pairs, places) = (a.len() as u64 * b.len() as u64, volume(&degrees));
        let layout = self.layout(largest(&degrees))?;
        let most = 64 * b.len() as u64 + 65536;
        let product = if let Some(product) = self.by_rows([a, b], layout)? {
            product
        } else if pairs / KRONECKER > places && places <= most && self.check_array(places).is_ok() {
            self.by_kronecker(a, b, &degrees)?
        } else if let Some(cut) = Cut::new(&degrees, [a, b], pairs, most.min(4 * pairs)) {
            self.by_chunks(a, b, layout, cut)?
        } else {
            self.by_table(a, b, layout)?
        };
        self.over(product, &a.denominator.mul(self.core, &b.denominator)?)
    }

    /// Where the terms of one factor lie further apart than all those of the other, no two products meet, and they come in
    /// order. So it is with factors in different variables.
    fn by_rows(self, factors: [&Sparse; 2], layout: Layout) -> Result<Option<Sparse<'c>>> {
        let is_outer = |[a, b]: &[&Sparse; 2]| {
            let is_alike = layout.words == 1 && a.layout == layout && b.layout == layout;
            is_alike && a.keys.is_sorted_by(|above, below| above - below > b.keys[0] - b.keys[b.len() - 1])
        };
        let Some([a, b]) = [factors, [factors[1], factors[0]]].into_iter().find(is_outer) else { return Ok(None) };
        if b.len() < 16 || self.ring.has_zero_divisors() {
            return Ok(None);
        }
        let (mut keys, mut rows) =
            (Buf::with_capacity(self.core, a.len() * b.len())?, Buf::with_capacity(self.core, a.len())?);
        for (term, key) in (0..).zip(a.keys.iter()) {
            self.core.poll()?;
            keys.extend_with(b.len(), |at| key + b.keys[at])?;
            rows.push(self.ring.scale(self.core, &b.column, &self.ring.gather(self.core, &a.column, &[term])?)?)?;
        }
        Ok(Some(Sparse::new(
            layout,
            keys,
            self.ring.concat(self.core, &Buf::collect(self.core, rows.iter().map(Ok))?)?,
        )))
    }

    fn by_kronecker(self, a: &Sparse, b: &Sparse, degrees: &[u64]) -> Result<Sparse<'c>> {
        let (a, b) = (self.to_array(a, degrees)?, self.to_array(b, degrees)?);
        self.of_array(&self.ring.convolve(self.core, &a, &b)?, degrees)
    }

    /// None unless the keys are one word with room for the sums, and the coefficients far from any limit.
    fn by_insertion(self, a: &Sparse, b: &Sparse) -> Result<Option<Sparse<'c>>> {
        let (layout, guards) = (a.layout, a.layout.guards());
        if b.layout != layout || layout.words > 1 || a.column.words.len() + b.column.words.len() > 1 << 10 {
            return Ok(None);
        }
        // The distinct keys, falling, each with its slot; and the slot of each product.
        let (mut sorted, mut slots, mut len) = ([(0, 0); FEW], [0; FEW], 0);
        for (slot, key) in slots.iter_mut().zip(a.keys.iter().flat_map(|a| b.keys.iter().map(move |b| a + b))) {
            if key & guards != 0 {
                return Ok(None);
            }
            let at = sorted[..len].iter().rposition(|known| known.0 >= key).map_or(0, |above| above + 1);
            if at > 0 && sorted[at - 1].0 == key {
                *slot = sorted[at - 1].1;
                continue;
            }
            (at..len).rev().for_each(|from| sorted[from + 1] = sorted[from]);
            (*slot, sorted[at], len) = (len as u32, (key, len as u32), len + 1);
        }
        let mut product = None;
        self.ring.with_sums(self.core, [&a.column, &b.column], Purpose::Product, &mut |sums| {
            sums.grow(len)?;
            let mut rows = slots.chunks(b.len()).take(a.len()).enumerate();
            rows.try_for_each(|(row, slots)| sums.add_rows(row, &[0], 0, slots))?;
            let (mut order, mut keys, mut key_of) = (Buf::new(self.core), Buf::new(self.core), [0; FEW]);
            sorted[..len].iter().for_each(|&(key, slot)| key_of[slot as usize] = key);
            order.extend_with(len, |at| sorted[at].1)?;
            let column = sums.take(&mut order)?;
            keys.extend_with(order.len(), |at| key_of[order[at] as usize])?;
            product = Some(Sparse::new(layout, keys, column));
            Ok(())
        })?;
        Ok(product)
    }

    fn by_chunks(self, a: &Sparse, b: &Sparse, layout: Layout, cut: Cut) -> Result<Sparse<'c>> {
        let (core, words) = (self.core, layout.words);
        let (factors, offsets) = ([&cut.groups(core, a)?, &cut.groups(core, b)?], cut.keys(self, layout)?);
        let (mut keys, mut columns, mut slots) = (Buf::new(core), Buf::new(core), Buf::with_capacity(core, cut.slots)?);
        let (mut exponents, mut corner) = (self.origin()?, Buf::filled(core, words, 0)?);
        self.ring.with_sums(core, [&a.column, &b.column], Purpose::Product, &mut |sums| {
            let mut sweep = Sweep::new(core, cut, sums)?;
            let most = if a.len() as u64 * b.len() as u64 >= MANY { sweep.count(factors)? } else { 0 };
            keys.reserve(most.saturating_mul(words))?;
            (0..factors[0].len()).try_for_each(|row| sweep.enter(factors, row, 0))?;
            while let Some(chunk) = sweep.next_chunk() {
                sweep.gather(chunk, factors, sums)?;
                slots.truncate(0);
                core::iter::from_fn(|| sweep.pop()).try_for_each(|slot| slots.push(slot))?;
                let part = sums.take(&mut slots)?;
                if !(most > 0 && columns.len() == 1 && self.ring.append(core, &mut columns[0], &part, most)?) {
                    columns.push(part)?;
                }
                cut.unravel(chunk, 0, &mut exponents);
                layout.pack(&exponents, &mut corner);
                match corner[..] {
                    [corner] => keys.extend_with(slots.len(), |at| corner + offsets[slots[at] as usize]),
                    _ => keys.extend_with(slots.len() * words, |at| {
                        corner[at % words] + offsets[slots[at / words] as usize * words + at % words]
                    }),
                }?;
            }
            Ok(())
        })?;
        let column = match columns.pop() {
            Some(only) if columns.is_empty() => only,
            last => self.ring.concat(core, &Buf::collect(core, columns.iter().chain(&last).map(Ok))?)?,
        };
        Ok(Sparse::new(layout, keys, column))
    }

    fn by_table(self, a: &Sparse, b: &Sparse, layout: Layout) -> Result<Sparse<'c>> {
        let (rows, keys, mut product) = (self.keys_in(a, layout)?, self.keys_in(b, layout)?, self.zero());
        let (mut table, mut slots) = (Table::new(self.core, layout.words), Buf::filled(self.core, b.len(), 0)?);
        table.reserve(b.len() * a.len().min(4))?;
        self.ring.with_sums(self.core, [&a.column, &b.column], Purpose::Product, &mut |sums| {
            for (row, offset) in rows.chunks_exact(layout.words).enumerate() {
                self.core.poll()?;
                table.enter(offset, &keys, &mut slots)?;
                sums.grow(table.len())?;
                sums.add_rows(row, &[0], 0, &slots)?;
            }
            let mut order = self.falling(&table.keys, layout.words)?;
            let column = sums.take(&mut order)?;
            product = Sparse::new(layout, self.gather_keys(&table.keys, layout.words, &order)?, column);
            Ok(())
        })?;
        Ok(product)
    }

    /// 0^0 is 1. A power past a limit is refused at once.
    pub fn pow(self, a: &Sparse, exponent: u64) -> Result<Sparse<'c>> {
        self.product(&[(a, exponent)])
    }

    /// A product of powers. One past a limit is refused at once.
    pub fn product(self, powers: &[(&Sparse, u64)]) -> Result<Sparse<'c>> {
        if let [(only, 1)] = powers {
            return self.copy(only);
        }
        self.check_product(powers)?;
        if let &[(base, exponent)] = powers
            && let Some(power) = self.whole_power(base, exponent)?
        {
            return Ok(power);
        }
        powers.iter().try_fold(self.one()?, |product, &(base, exponent)| self.times_power(product, base, exponent))
    }

    /// The power, by a method that needs characteristic zero, if one serves. Its size has been checked.
    fn whole_power(self, base: &Sparse, exponent: u64) -> Result<Option<Sparse<'c>>> {
        self.by_recurrence(base, exponent)?.map_or_else(|| self.multinomial(base, exponent), |power| Ok(Some(power)))
    }

    /// The power of two terms has the coefficients of a power in one variable. Its size has been checked.
    fn binomial_power(self, base: &Sparse, exponent: u64) -> Result<Sparse<'c>> {
        let column = self.ring.power(self.core, &base.column, exponent)?;
        let layout = self.layout(largest(&self.degrees(base)?) * exponent)?;
        let (ends, mut keys) = (self.keys_in(base, layout)?, Buf::filled(self.core, column.len * layout.words, 0)?);
        let (first, second) = ends.split_at(layout.words);
        for (key, power) in keys.chunks_exact_mut(layout.words).zip(0..) {
            key.iter_mut().zip(first).zip(second).for_each(|((word, a), b)| *word = a * (exponent - power) + b * power);
        }
        self.over(self.without_zeros(Sparse::new(layout, keys, column))?, &base.denominator.pow(self.core, exponent)?)
    }

    fn times_power(self, mut product: Sparse<'c>, base: &Sparse, mut exponent: u64) -> Result<Sparse<'c>> {
        let mut raised = None;
        while let (Some(p), 2..) = (self.frobenius().filter(|&p| exponent >= p), base.len()) {
            let last = raised.as_ref().unwrap_or(base);
            product = self.times_power(product, last, exponent % p)?;
            let mut next = self.inflated(self.copy(last)?, &Buf::filled(self.core, self.vars, p)?)?;
            next.column = self.ring.frobenius(self.core, next.column, false)?;
            (raised, exponent) = (Some(next), exponent / p);
        }
        let base = raised.as_ref().unwrap_or(base);
        if let Some(power) = self.whole_power(base, exponent)? {
            return self.mul(&product, &power);
        }
        if base.len() == 2 && exponent > 8 {
            return self.mul(&product, &self.binomial_power(base, exponent)?);
        }
        // A step at a time costs the least for a sparse base. Squares pay once the powers fill their arrays.
        let is_dense = base.len() >= 16 && volume(&self.degrees(base)?) <= 4 * base.len() as u64;
        if exponent > 1 && (base.len() <= 1 || is_dense || exponent > 4096 || (exponent <= 3 && base.len() > 8)) {
            let half = self.times_power(self.one()?, base, exponent / 2)?;
            (product, exponent) = (self.mul(&product, &self.mul(&half, &half)?)?, exponent % 2);
        }
        (0..exponent).try_fold(product, |product, _| self.mul(&product, base))
    }
}
