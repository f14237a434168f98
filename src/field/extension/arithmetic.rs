//! The arithmetic of an odd extension field on elements of one word: on their residues, or on their logarithms.

use super::packing::{MOST, Packing, Row, Slots};
use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::error::Result;

/// Zero is the word 0.
pub(super) trait WordArithmetic: Sync {
    /// Of products, before it is reduced.
    type Sum: Copy + Default;
    /// Whether loops of its products gain from vector lanes.
    const HAS_LANES: bool;

    fn slots(&self) -> Slots;

    /// The element with these residues.
    fn of_residues(&self, packed: u64) -> u64;

    fn residues(&self, a: u64) -> u64;

    /// The most products in one sum.
    fn room(&self) -> usize;

    fn mul_add(&self, sum: Self::Sum, a: u64, b: u64) -> Self::Sum;

    fn reduce(&self, sum: Self::Sum) -> u64;

    fn add(&self, a: u64, b: u64) -> u64;

    fn sub(&self, a: u64, b: u64) -> u64;

    fn mul(&self, a: u64, b: u64) -> u64;

    /// The sum of three products.
    fn three(&self, terms: [[u64; 2]; 3]) -> u64;

    #[cfg_attr(not(feature = "alloc"), allow(dead_code))]
    fn sum(&self, run: &[u64]) -> u64;

    /// `a` is not zero.
    fn invert(&self, a: u64) -> u64;

    fn pth_root(&self, a: u64) -> u64;

    /// `start` plus any number of products.
    #[inline(always)]
    fn dot(&self, mut start: u64, terms: impl Iterator<Item = (u64, u64)>) -> u64 {
        let (room, mut sum, mut count) = (self.room(), Self::Sum::default(), 0);
        for (a, b) in terms {
            if count == room {
                (start, sum, count) = (self.add(start, self.reduce(sum)), Self::Sum::default(), 0);
            }
            (sum, count) = (self.mul_add(sum, a, b), count + 1);
        }
        self.add(start, self.reduce(sum))
    }
}

/// How many residues a slot can add to one that it holds.
fn addends(slots: Slots) -> usize {
    (slots.mask() / (slots.p - 1)) as usize - 1
}

/// An element is its residues.
pub(super) struct Direct<P> {
    field: P,
    prime: Modulus,
    frobenius: [u64; MOST],
}

impl<P: Packing> Direct<P> {
    pub fn new(field: P) -> Self {
        Self { field, prime: Modulus::new(field.slots().p), frobenius: field.frobenius() }
    }
}

impl<P: Packing> WordArithmetic for Direct<P> {
    type Sum = P::Sum;
    const HAS_LANES: bool = P::HAS_LANES;

    #[inline(always)]
    fn slots(&self) -> Slots {
        self.field.slots()
    }

    fn of_residues(&self, packed: u64) -> u64 {
        packed
    }

    fn residues(&self, a: u64) -> u64 {
        a
    }

    fn room(&self) -> usize {
        self.slots().room
    }

    #[inline(always)]
    fn mul_add(&self, sum: P::Sum, a: u64, b: u64) -> P::Sum {
        self.field.mul_add(sum, a, b)
    }

    #[inline(always)]
    fn reduce(&self, sum: P::Sum) -> u64 {
        self.field.reduce(sum)
    }

    #[inline(always)]
    fn add(&self, a: u64, b: u64) -> u64 {
        self.slots().add(a, b)
    }

    #[inline(always)]
    fn sub(&self, a: u64, b: u64) -> u64 {
        self.slots().sub(a, b)
    }

    #[inline(always)]
    fn mul(&self, a: u64, b: u64) -> u64 {
        self.field.mul(a, b)
    }

    #[inline(always)]
    fn three(&self, [first, second, third]: [[u64; 2]; 3]) -> u64 {
        let sum = self.mul_add(self.mul_add(P::Sum::default(), first[0], first[1]), second[0], second[1]);
        self.reduce(self.mul_add(sum, third[0], third[1]))
    }

    fn sum(&self, run: &[u64]) -> u64 {
        run.chunks(addends(self.slots())).fold(0, |sum, batch| self.field.tidy(sum + batch.iter().sum::<u64>()))
    }

    /// The product of the other conjugates, over the norm.
    fn invert(&self, a: u64) -> u64 {
        let (field, mut conjugate) = (&self.field, self.field.apply(&self.frobenius, a));
        let mut others = conjugate;
        for _ in 2..field.slots().degree {
            conjugate = field.apply(&self.frobenius, conjugate);
            others = field.mul(others, conjugate);
        }
        field.mul(others, self.prime.invert(field.mul(others, a)).unwrap_or(0))
    }

    fn pth_root(&self, a: u64) -> u64 {
        (1..self.slots().degree).fold(a, |a, _| self.field.apply(&self.frobenius, a))
    }
}

/// A unit is its logarithm, from 1 up to the count of the units. Short sums go by Zech's logarithms, and long ones by the
/// residues.
pub(super) struct Logarithms<'c> {
    field: Row,
    units: u64,
    addends: usize,
    /// The residues of each element.
    powers: Buf<'c, u64>,
    /// The element whose residues are the digits of the index in base p.
    elements: Buf<'c, u32>,
    /// 1 plus each power of the generator, from the power 0.
    zech: Buf<'c, u32>,
}

impl<'c> Logarithms<'c> {
    /// The field has fewer than 2^32 elements.
    pub fn new(core: &'c Core, field: Row) -> Result<Self> {
        let slots = field.slots();
        let units = slots.p.pow(slots.degree as u32) - 1;
        let (mut rest, mut primes) = (units, heapless::Vec::<u64, 10>::new());
        for divisor in (2..).take_while(|divisor| divisor * divisor <= units) {
            if rest.is_multiple_of(divisor) {
                _ = primes.push(divisor);
                while rest.is_multiple_of(divisor) {
                    rest /= divisor;
                }
            }
        }
        primes.extend(Some(rest).filter(|&rest| rest > 1));
        let spelt =
            |number: u64| slots.pack((0..slots.degree as u32).map(|place| number / slots.p.pow(place) % slots.p));
        let generates = |&base: &u64| primes.iter().all(|prime| field.pow(base, units / prime) != 1);
        let generator =
            (slots.p..=units).map(spelt).find(generates).ok_or(fault!(Internal, "a field had no generator"))?;

        let (len, leap) = (units as usize + 1, field.pow(generator, 8));
        let (powers, elements) = (Buf::filled(core, len, 0)?, Buf::filled(core, len, 0)?);
        let mut this =
            Self { field, units, addends: addends(slots), powers, elements, zech: Buf::filled(core, len, 0)? };
        for element in 1..len {
            core.pace(element)?;
            // Eight chains of products run side by side.
            let power = if element <= 8 {
                field.pow(generator, element as u64)
            } else {
                field.mul(this.powers[element - 8], leap)
            };
            let index = this.index(power);
            let next = if power & slots.mask() == slots.p - 1 { index + 1 - slots.p as usize } else { index + 1 };
            (this.powers[element], this.elements[index], this.zech[element]) = (power, element as u32, next as u32);
        }
        this.zech[0] = this.zech[len - 1];
        this.zech.iter_mut().for_each(|entry| *entry = this.elements[*entry as usize]);
        Ok(this)
    }

    #[inline(always)]
    fn index(&self, packed: u64) -> usize {
        let slots = self.field.slots();
        (0..slots.degree as u32).rfold(0, |index, at| index * slots.p + (packed >> (at * slots.width) & slots.mask()))
            as usize
    }
}

impl WordArithmetic for Logarithms<'_> {
    type Sum = u64;
    const HAS_LANES: bool = false;

    fn slots(&self) -> Slots {
        self.field.slots()
    }

    #[inline(always)]
    fn of_residues(&self, packed: u64) -> u64 {
        self.elements[if packed < self.field.slots().p { packed as usize } else { self.index(packed) }].into()
    }

    #[inline(always)]
    fn residues(&self, a: u64) -> u64 {
        self.powers[a as usize]
    }

    fn room(&self) -> usize {
        self.addends
    }

    #[inline(always)]
    fn mul_add(&self, sum: u64, a: u64, b: u64) -> u64 {
        sum + self.residues(self.mul(a, b))
    }

    #[inline(always)]
    fn reduce(&self, sum: u64) -> u64 {
        self.elements[self.index(self.field.tidy(sum))].into()
    }

    #[inline(always)]
    fn add(&self, a: u64, b: u64) -> u64 {
        let (low, high) = (a.min(b), a.max(b));
        core::hint::select_unpredictable(low == 0, high, self.mul(low, self.zech[(high - low) as usize].into()))
    }

    #[inline(always)]
    fn sub(&self, a: u64, b: u64) -> u64 {
        self.add(a, self.mul(b, self.units / 2))
    }

    #[inline(always)]
    fn mul(&self, a: u64, b: u64) -> u64 {
        let lowered = (a + b).wrapping_sub(1);
        core::hint::select_unpredictable(
            a.min(b) == 0,
            0,
            lowered.min(lowered.wrapping_sub(self.units)).wrapping_add(1),
        )
    }

    #[inline(always)]
    fn three(&self, [first, second, third]: [[u64; 2]; 3]) -> u64 {
        self.add(self.add(self.mul(first[0], first[1]), self.mul(second[0], second[1])), self.mul(third[0], third[1]))
    }

    fn sum(&self, run: &[u64]) -> u64 {
        if let ..=2 = run.len() {
            return run.iter().fold(0, |sum, &a| self.add(sum, a));
        }
        let batches = run.chunks(self.addends).map(|batch| batch.iter().map(|&a| self.residues(a)).sum::<u64>());
        self.reduce(batches.reduce(|sum, batch| self.field.tidy(sum) + batch).unwrap_or(0))
    }

    fn invert(&self, a: u64) -> u64 {
        if a == self.units { a } else { self.units - a }
    }

    fn pth_root(&self, a: u64) -> u64 {
        if a == 0 { 0 } else { (a * ((self.units + 1) / self.slots().p) - 1) % self.units + 1 }
    }
}
