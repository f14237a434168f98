//! Powers over Z and Q whose terms never meet, by the multinomial theorem: each coefficient follows from one before it.

use super::{Space, Sparse, largest, multisets};
use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::integers::{Packer, packed, unpack};

/// The most terms of a base. They are the bits of a word, and the depth of a recursion.
const TERMS: usize = 32;

/// True only if different choices of terms have different products. A term with a variable of its own can be counted in
/// any product, and so be set aside; of two that are left, the degree tells.
fn is_independent(a: &Sparse) -> bool {
    let mut left = (1u64 << a.len()) - 1;
    let own = |left: u64, variable| {
        let holders =
            a.exponents(variable).zip(0..).fold(0, |all, (exponent, term)| all | u64::from(exponent > 0) << term);
        Some(holders & left).filter(|holders| holders.is_power_of_two())
    };
    while let Some(term) = (0..a.layout.vars).find_map(|variable| own(left, variable)) {
        left ^= term;
    }
    left.count_ones() <= 2
}

struct Expander<'a, 'c> {
    core: &'c Core,
    coefficients: &'a [Int<'c>],
    /// The keys of the base, and that of the choices so far.
    base: &'a [u64],
    key: Buf<'c, u64>,
    keys: Buf<'c, u64>,
    out: &'a mut Packer<'c>,
}

impl<'c> Expander<'_, 'c> {
    /// Shares `count` among the terms from this one. `value` and the key are those for giving this term all.
    fn share(&mut self, term: usize, count: u64, value: &Int) -> Result<()> {
        let (core, words) = (self.core, self.key.len());
        self.keys.extend_from_slice(&self.key)?;
        self.out.int(value)?;
        core.pace(self.keys.len() / words)?;
        let [own, next, ..] = &self.coefficients[term..] else { return Ok(()) };
        let base = self.base;
        let step = |key: &mut [u64], times: u64| {
            let pairs = base[term * words..].iter().zip(&base[(term + 1) * words..]);
            key.iter_mut()
                .zip(pairs)
                .for_each(|(key, (own, next))| *key = key.wrapping_add(next.wrapping_sub(*own).wrapping_mul(times)));
        };
        let mut moved = None;
        for given in 1..=count {
            let (times, over) =
                (next.mul(core, &Int::from_u64(count + 1 - given))?, own.mul(core, &Int::from_u64(given))?);
            let value = moved.as_ref().unwrap_or(value).mul(core, &times)?.div(core, &over)?;
            step(&mut self.key, 1);
            self.share(term + 1, given, moved.insert(value))?;
        }
        step(&mut self.key, count.wrapping_neg());
        Ok(())
    }
}

impl<'c> Space<'c, '_> {
    /// The power, if the method serves. Its size has been checked.
    pub(super) fn multinomial(self, a: &Sparse, exponent: u64) -> Result<Option<Sparse<'c>>> {
        if !self.ring.holds_integers() || !(2..=TERMS).contains(&a.len()) || exponent < 3 || !is_independent(a) {
            return Ok(None);
        }
        let (core, layout) = (self.core, self.layout(largest(&self.degrees(a)?) * exponent)?);
        let (base, coefficients, len) =
            (self.keys_in(a, layout)?, unpack(core, &a.column)?, multisets(a.len() as u64, exponent));
        let mut keys = Buf::with_capacity(core, len as usize * layout.words)?;
        let column = packed(core, len as usize, |out| {
            let key = Buf::collect(core, base[..layout.words].iter().map(|word| Ok(word * exponent)))?;
            let taken = core::mem::replace(&mut keys, Buf::new(core));
            let mut expander = Expander { core, coefficients: &coefficients, base: &base, key, keys: taken, out };
            expander.share(0, exponent, &coefficients[0].pow(core, exponent)?)?;
            keys = expander.keys;
            Ok(())
        })?;
        self.over(self.collect(layout, keys, column)?, &a.denominator.pow(core, exponent)?).map(Some)
    }
}
