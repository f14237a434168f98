//! GF(2^k) for k up to 16, by tables of logarithms and powers.

use core::marker::PhantomData;

use bytemuck::{must_cast_slice, must_cast_slice_mut};

use super::binary::{self, Irreducible};
use super::{Facts, SharedKernel, SmallScalars, Storage, shared};
use crate::arith::short::gcd_and_factor;
use crate::context::{Buf, Core};
use crate::error::Result;

struct Logs<'c, E> {
    facts: Facts,
    /// The logarithms to the least generator, and then its powers.
    tables: Buf<'c, u64>,
    elements: PhantomData<E>,
}

/// The bytes of the tables. For bytes the powers go round twice, and no index can be out of range.
pub(crate) const fn table_bytes(degree: u32, width: usize) -> usize {
    if width == 1 { 3 * 256 } else { (2 * width) << degree }
}

/// As [`binary::kernel`].
pub(crate) fn kernel<E: Storage>(core: &Core, degree: u32, mask: u64) -> Result<SharedKernel<'_>> {
    let (modulus, facts) = Irreducible::<u32>::new(degree, mask, size_of::<E>())?;
    let mut tables = Buf::zeroed(core, table_bytes(degree, size_of::<E>()))?;
    let units = facts.largest as usize;
    let (logs, powers) =
        must_cast_slice_mut::<u64, E>(&mut tables).split_at_mut(if size_of::<E>() == 1 { 256 } else { units + 1 });
    // The units of a field are a cyclic group, so some element passes through all of them.
    for generator in 1.. {
        core.poll()?;
        let (mut power, mut order) = (1, 0);
        while order == 0 || power != 1 {
            (powers[order], logs[power as usize]) = (E::low(power.into()), E::low(order as u64));
            (power, order) = (modulus.mul(power, generator), order + 1);
        }
        if order == units {
            break;
        }
    }
    if size_of::<E>() == 1 {
        (units..powers.len()).for_each(|index| powers[index] = powers[index - units]);
    }
    shared(core, Logs { facts, tables, elements: PhantomData::<E> })
}

struct Lookup<'a, E> {
    logs: &'a [E],
    powers: &'a [E],
}

#[inline(always)]
fn index<E: Storage>(a: E) -> usize {
    a.into() as usize
}

impl<E: Storage> Lookup<'_, E> {
    /// For two logarithms.
    #[inline(always)]
    fn power_of_sum(&self, a: usize, b: usize) -> E {
        let units = self.powers.len();
        self.powers[if size_of::<E>() == 1 || a + b < units { a + b } else { a + b - units }]
    }
}

impl<E: Storage> Logs<'_, E> {
    #[inline(always)]
    fn tables(&self) -> Lookup<'_, E> {
        let tables = must_cast_slice::<u64, E>(&self.tables);
        if size_of::<E>() == 1 {
            return Lookup { logs: &tables[..768][..256], powers: &tables[256..768] };
        }
        let (logs, powers) = tables.split_at(tables.len() / 2);
        Lookup { logs, powers: &powers[..logs.len() - 1] }
    }
}

impl<E: Storage> SmallScalars for Logs<'_, E> {
    type E = E;
    type Multiplier<'a>
        = (Lookup<'a, E>, usize)
    where
        Self: 'a;

    fn facts(&self) -> &Facts {
        &self.facts
    }

    #[inline(always)]
    fn multiplier(&self, c: E) -> (Lookup<'_, E>, usize) {
        (self.tables(), index(self.tables().logs[index(c)]))
    }

    #[inline(always)]
    fn mul_add(&self, (tables, log): &(Lookup<E>, usize), a: E, b: E) -> E {
        if a == E::ZERO { b } else { b ^ tables.power_of_sum(*log, index(tables.logs[index(a)])) }
    }

    #[inline(never)]
    fn invert(&self, a: E) -> E {
        let (tables, log) = self.multiplier(a);
        tables.power_of_sum(self.facts.largest as usize - log, 0)
    }

    fn log(&self, a: E, base: E) -> Option<usize> {
        // The exponent times the logarithm of the base is that of `a`, modulo the count of the units.
        let (logs, units) = (self.tables().logs, self.facts.largest as u32);
        let (log, (gcd, factor)) =
            (index(logs[index(a)]) as u32, gcd_and_factor(index(logs[index(base)]) as u32, units));
        Some(if a != E::ZERO && log % gcd == 0 { (log * factor % units / gcd) as usize } else { usize::MAX })
    }

    fn dot(&self, a: &[E], b: &[E]) -> E {
        let (tables, mut sum) = (self.tables(), E::ZERO);
        for (&a, &b) in a.iter().zip(b.iter().rev()) {
            if a != E::ZERO && b != E::ZERO {
                sum = sum ^ tables.power_of_sum(index(tables.logs[index(a)]), index(tables.logs[index(b)]));
            }
        }
        sum
    }

    fn square_mod(&self, a: &mut [E], low: &[E], room: &mut [E]) {
        binary::square_mod(self, a, low, room);
    }

    fn divide(&self, a: &mut [E], low: &[E], inverse: E) {
        binary::divide(self, a, low, inverse);
    }

    fn solve(&self, out: &mut [E], f: &[E]) -> usize {
        binary::solve(self, out, f)
    }
}
