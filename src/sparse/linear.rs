//! Sums, multiples and derivatives, and putting terms in order.

use core::cmp::Ordering;

use super::{Layout, Space, Sparse};
use crate::arith::int::Int;
use crate::context::{Buf, Scratch};
use crate::error::Result;
use crate::ring::{Column, Side};
use crate::text::limits;

/// Merges two falling lists of keys, notes where each of the result is from, and returns their number.
#[inline(always)]
fn interleave(words: usize, [mut a, mut b]: [&[u64]; 2], keys: &mut Buf<u64>, sides: &mut [Side]) -> Result<usize> {
    for (len, side) in sides.iter_mut().enumerate() {
        let (left, right) = (a.get(..words), b.get(..words));
        let Some(key) = left.max(right) else { return Ok(len) };
        key.iter().try_for_each(|&word| keys.push(word))?;
        (*side, a, b) = match left.cmp(&right) {
            Ordering::Greater => (Side::Left, &a[words..], b),
            Ordering::Less => (Side::Right, a, &b[words..]),
            Ordering::Equal => (Side::Both, &a[words..], &b[words..]),
        };
    }
    Ok(sides.len())
}

impl<'c> Space<'c, '_> {
    pub(super) fn gather_keys(self, keys: &[u64], words: usize, places: &[u32]) -> Result<Buf<'c, u64>> {
        let mut out = Buf::filled(self.core, places.len() * words, 0)?;
        if words == 1 {
            out.iter_mut().zip(places).for_each(|(out, &place)| *out = keys[place as usize]);
        } else {
            let pairs = out.chunks_exact_mut(words).zip(places);
            pairs.for_each(|(out, &place)| out.copy_from_slice(&keys[place as usize * words..][..words]));
        }
        Ok(out)
    }

    /// The terms at these places, in that order.
    pub fn select(self, a: &Sparse, places: &[u32]) -> Result<Sparse<'c>> {
        let (keys, column) =
            (self.gather_keys(&a.keys, a.layout.words, places)?, self.ring.gather(self.core, &a.column, places)?);
        self.over(Sparse::new(a.layout, keys, column), &a.denominator)
    }

    /// The terms for whose index `keep` holds.
    pub fn filter(self, a: &Sparse, keep: &dyn Fn(usize) -> bool) -> Result<Sparse<'c>> {
        self.select(a, &Buf::collect(self.core, (0..a.len() as u32).filter(|&term| keep(term as usize)).map(Ok))?)
    }

    pub fn without_zeros(self, a: Sparse<'c>) -> Result<Sparse<'c>> {
        let support = self.ring.support(self.core, &a.column)?;
        if support.len() == a.len() { Ok(a) } else { self.select(&a, &support) }
    }

    /// The numerator of `a` over a denominator that is not zero, in lowest terms.
    pub fn over(self, mut a: Sparse<'c>, denominator: &Int) -> Result<Sparse<'c>> {
        let mut common = Int::ONE;
        if !denominator.is_one() {
            common = self.ring.content(self.core, &a.column, denominator)?.with_sign(denominator.is_negative());
        }
        if common.is_one() {
            a.denominator = denominator.copy(self.core)?;
        } else {
            a.column = self.ring.rescale(self.core, &a.column, &Int::ONE, &common)?;
            a.denominator = denominator.div(self.core, &common)?;
        }
        Ok(a)
    }

    /// `a` with its numerator times an integer, which is 1 unless the ring has fractions.
    pub fn times_whole(self, mut a: Sparse<'c>, factor: &Int) -> Result<Sparse<'c>> {
        if !factor.is_one() {
            a.column = self.ring.rescale(self.core, &a.column, factor, &Int::ONE)?;
        }
        Ok(a)
    }

    /// The places of the keys, in falling order of those.
    pub(super) fn falling(self, keys: &[u64], words: usize) -> Result<Buf<'c, u32>> {
        self.core.poll()?;
        let key = |place: u32| &keys[place as usize * words..][..words];
        let mut pairs = Buf::collect(self.core, keys.iter().step_by(words).zip(0u32..).map(|(&a, at)| Ok((!a, at))))?;
        pairs.sort_unstable_by_key(|pair| pair.0);
        if words > 1 {
            for run in pairs.chunk_by_mut(|a, b| a.0 == b.0) {
                run.sort_unstable_by(|a, b| key(b.1).cmp(key(a.1)));
            }
        }
        Buf::collect(self.core, pairs.iter().map(|pair| Ok(pair.1)))
    }

    /// The sum of terms in any order, which may repeat or be zero.
    pub fn collect(self, layout: Layout, keys: Buf<'c, u64>, column: Column<'c>) -> Result<Sparse<'c>> {
        if keys.chunks_exact(layout.words).is_sorted_by(|a, b| a > b) {
            return self.without_zeros(Sparse::new(layout, keys, column));
        }
        let order = self.falling(&keys, layout.words)?;
        let key = |place: &u32| &keys[*place as usize * layout.words..][..layout.words];
        let (mut firsts, mut ends, mut end) = (Buf::with_capacity(self.core, order.len())?, Buf::new(self.core), 0);
        ends.reserve(order.len())?;
        for run in order.chunk_by(|a, b| key(a).iter().eq(key(b))) {
            end += run.len() as u32;
            firsts.push(run[0])?;
            ends.push(end)?;
        }
        let mut column = self.ring.gather(self.core, &column, &order)?;
        if ends.len() < order.len() {
            column = self.ring.run_sums(self.core, &column, &ends)?;
        }
        self.without_zeros(Sparse::new(layout, self.gather_keys(&keys, layout.words, &firsts)?, column))
    }

    /// The sum of any number of polynomials.
    pub fn sum(self, parts: &[&Sparse]) -> Result<Sparse<'c>> {
        if let [a, b] = parts {
            return self.add(a, b);
        }
        let (core, mut common) = (self.core, Int::ONE);
        let layout = parts.iter().fold(Layout::new(self.vars, 0), |layout, part| layout.join(part.layout));
        for own in parts.iter().map(|part| &part.denominator).filter(|own| !own.is_one()) {
            common = common.mul(core, &own.div(core, &own.gcd(core, &common)?)?)?;
        }
        let len: usize = parts.iter().map(|part| part.len()).sum();
        limits::check_terms(core, len as u64, layout.words, common.bits() as u64)?;
        let (mut keys, mut scaled) = (Buf::with_capacity(core, len * layout.words)?, Buf::new(core));
        for part in parts {
            core.poll()?;
            keys.extend_from_slice(&self.keys_in(part, layout)?)?;
            if !common.is_one() {
                scaled.push(self.ring.rescale(
                    core,
                    &part.column,
                    &common.div(core, &part.denominator)?,
                    &Int::ONE,
                )?)?;
            }
        }
        let columns = parts.iter().enumerate().map(|(at, part)| Ok(scaled.get(at).unwrap_or(&part.column)));
        let column = self.ring.concat(core, &Buf::collect(core, columns)?)?;
        self.over(self.collect(layout, keys, column)?, &common)
    }

    pub fn add(self, a: &Sparse, b: &Sparse) -> Result<Sparse<'c>> {
        self.merge(a, b, false)
    }

    pub fn sub(self, a: &Sparse, b: &Sparse) -> Result<Sparse<'c>> {
        self.merge(a, b, true)
    }

    fn merge(self, a: &Sparse, b: &Sparse, subtracts: bool) -> Result<Sparse<'c>> {
        if a.layout != b.layout || a.denominator != b.denominator {
            return self.merge_unlike(a, b, subtracts);
        }
        let (core, words, most) = (self.core, a.layout.words, a.len() + b.len());
        if most > 1 << 12 {
            core.poll()?;
            limits::check_terms(core, most as u64, words, a.denominator.bits() as u64)?;
        }
        let (mut scratch, mut keys) =
            (Scratch::<_, 32>::new(core, Side::Neither), Buf::with_capacity(core, most * words)?);
        let sides = scratch.take(most)?;
        let len = match words {
            1 => interleave(1, [&a.keys, &b.keys], &mut keys, sides),
            _ => interleave(words, [&a.keys, &b.keys], &mut keys, sides),
        }?;
        let column = self.ring.merge(core, [&a.column, &b.column], subtracts, &mut sides[..len])?;
        if column.len < len {
            let kept = (0..len).filter(|&from| sides[from] != Side::Neither).enumerate();
            kept.for_each(|(to, from)| (0..words).for_each(|word| keys[to * words + word] = keys[from * words + word]));
            keys.truncate(column.len * words);
        }
        let sum = Sparse::new(a.layout, keys, column);
        if a.denominator.is_one() { Ok(sum) } else { self.over(sum, &a.denominator) }
    }

    /// [`merge`](Self::merge), after giving the two one layout and one denominator.
    #[inline(never)]
    fn merge_unlike(self, a: &Sparse, b: &Sparse, subtracts: bool) -> Result<Sparse<'c>> {
        let (core, layout) = (self.core, a.layout.join(b.layout));
        let common = a.denominator.mul(core, &b.denominator.div(core, &a.denominator.gcd(core, &b.denominator)?)?)?;
        let alike = |a: &Sparse| {
            let whole = Sparse::new(layout, self.keys_in(a, layout)?, a.column.copy(core)?);
            self.times_whole(whole, &common.div(core, &a.denominator)?)
        };
        self.over(self.merge(&alike(a)?, &alike(b)?, subtracts)?, &common)
    }

    pub fn negated(self, a: Sparse<'c>) -> Result<Sparse<'c>> {
        Ok(Sparse { column: self.ring.negated(self.core, a.column)?, ..a })
    }

    /// `a` times the leading coefficient of `c`.
    pub fn scale(self, a: &Sparse, c: &Sparse) -> Result<Sparse<'c>> {
        if c.is_zero() || a.is_zero() {
            return Ok(self.zero());
        }
        let mut scaled = self.with_column(a, self.ring.scale(self.core, &a.column, &c.column)?)?;
        if self.ring.has_zero_divisors() {
            scaled = self.without_zeros(scaled)?;
        }
        self.over(scaled, &a.denominator.mul(self.core, &c.denominator)?)
    }

    /// The coefficient of one term, as a constant.
    pub fn coefficient(self, a: &Sparse, term: usize) -> Result<Sparse<'c>> {
        self.over(self.constant(self.ring.gather(self.core, &a.column, &[term as u32])?)?, &a.denominator)
    }

    /// The inverse of the leading coefficient.
    pub fn invert(self, c: &Sparse) -> Result<Sparse<'c>> {
        if c.is_zero() {
            return Err(fault!(DivisionByZero, "the denominator is zero in this ring"));
        }
        let (inverse, denominator) = self.ring.invert(self.core, &c.column)?;
        self.over(self.times_whole(self.constant(inverse)?, &c.denominator)?, &denominator)
    }

    /// `a` is not zero.
    pub fn monic(self, a: &Sparse) -> Result<Sparse<'c>> {
        self.scale(a, &self.invert(a)?)
    }

    /// A constant and a normal polynomial whose product is `a`, which is not zero. A normal polynomial is monic,
    /// except over Q, where it has coprime integer coefficients, and a positive leading one.
    pub fn normalize(self, a: &Sparse) -> Result<(Sparse<'c>, Sparse<'c>)> {
        let unit = self.ring.unit(self.core, &a.column)?;
        let (inverse, denominator) = self.ring.invert(self.core, &unit)?;
        let with = |column| Buf::from_slice(self.core, &a.keys).map(|keys| Sparse::new(a.layout, keys, column));
        let normal = match self.ring.holds_integers() && !denominator.is_one() {
            true => with(self.ring.rescale(self.core, &a.column, &Int::ONE, &denominator)?)?,
            false => self.over(with(self.ring.scale(self.core, &a.column, &inverse)?)?, &denominator)?,
        };
        Ok((self.over(self.constant(unit)?, &a.denominator)?, normal))
    }

    /// The partial derivative.
    pub fn derivative(self, a: &Sparse, variable: usize) -> Result<Sparse<'c>> {
        let factors = self.ring.naturals(self.core, &Buf::collect(self.core, a.exponents(variable).map(Ok))?)?;
        let mut out = self.without_zeros(self.with_column(a, self.ring.times(self.core, factors, &a.column)?)?)?;
        let (word, shift) = out.layout.place(variable);
        out.keys.chunks_exact_mut(out.layout.words).for_each(|key| key[word] -= 1 << shift);
        let denominator = core::mem::take(&mut out.denominator);
        self.over(out, &denominator)
    }
}
