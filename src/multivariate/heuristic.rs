//! Gcds that need no prime: with a monomial, and of small operands over Z by one gcd of integers (Char, Geddes and
//! Gonnet 1989).
//!
//! Each variable of the operand A, from the last, gets a value v that is more than twice 1 plus the size of A at the
//! values so far. The gcd of the operands' values is written in those bases, and its primitive part is the candidate G.
//! If G divides both, it is the gcd. For let that be G H. Then the value of H divides the content of the digits, which
//! is at most half the least v. But in its first variable the roots of H are roots of a coefficient of A, and so less
//! than v/2 by Cauchy's bound, which makes its value larger unless H is a constant.

use crate::arith::int::Int;
use crate::context::{Buf, Core};
use crate::error::Result;
use crate::ring::Gcd;
use crate::ring::integers::{entry, pack};
use crate::sparse::{Layout, Space, Sparse};

const VARIABLES: usize = 8;
/// Past this many terms, or bits in a value, the modular method is the faster; and then the same for the tests that go
/// before that method.
const LIMITS: [(usize, u64); 2] = [(64, 2048), (16, 640)];
/// Room in the least digit for a factor that the values of the cofactors share by chance.
const SLACK: u64 = 8;

/// The gcd, where one operand is a monomial and neither is zero. With `whole` it has the gcd of the contents.
pub(super) fn with_monomial<'c>(space: Space<'c, '_>, [a, b]: [&Sparse; 2], whole: bool) -> Result<Sparse<'c>> {
    let (Space { core, ring, .. }, [one, other]) = (space, if a.len() == 1 { [a, b] } else { [b, a] });
    let (layout, mut key) = (one.layout, Buf::from_slice(core, &one.keys)?);
    for variable in 0..space.vars {
        let (own, (word, shift)) = (one.exponent(0, variable), layout.place(variable));
        key[word] -= own.saturating_sub(other.exponents(variable).min().unwrap_or(0)) << shift;
    }
    if !whole || !ring.holds_integers() {
        return Ok(Sparse::new(layout, key, ring.naturals(core, &[1])?));
    }
    let content = ring.content(core, &other.column, &entry(&one.column, 0).to_int(core)?)?;
    Ok(Sparse::new(layout, key, pack(core, &[content])?))
}

/// The value of the numerator, by Horner's rule from the term `next`, as far as the terms agree before `variable`.
fn value<'c>(core: &'c Core, a: &Sparse, point: &[Int], variable: usize, next: &mut usize) -> Result<Int<'c>> {
    let first = *next;
    let Some(base) = point.get(variable) else {
        *next += 1;
        return entry(&a.column, first).to_int(core);
    };
    let agrees = |term: usize| term < a.len() && (0..variable).all(|v| a.exponent(term, v) == a.exponent(first, v));
    let mut sum = value(core, a, point, variable + 1, next)?;
    for power in (0..a.exponent(first, variable)).rev() {
        sum = sum.mul(core, base)?;
        if agrees(*next) && a.exponent(*next, variable) == power {
            sum = sum.add(core, &value(core, a, point, variable + 1, next)?)?;
        }
    }
    Ok(sum)
}

/// The terms of a number, written in the bases of a point.
struct Speller<'a, 'c> {
    core: &'c Core,
    point: &'a [Int<'c>],
    /// No digit may stand past these.
    degrees: &'a [u64],
    layout: Layout,
    exponents: [u64; VARIABLES],
    keys: Buf<'c, u64>,
    values: Buf<'c, Int<'c>>,
}

impl<'c> Speller<'_, 'c> {
    /// Appends the terms, rising, in the variables from this one. False if they pass a degree.
    fn spell(&mut self, mut number: Int<'c>, variable: usize) -> Result<bool> {
        let core = self.core;
        let Some(base) = self.point.get(variable) else {
            let start = self.keys.len();
            self.keys.resize(start + self.layout.words, 0)?;
            self.layout.pack(&self.exponents[..variable], &mut self.keys[start..]);
            return self.values.push(number).map(|()| true);
        };
        if self.degrees[variable] == 0 {
            return self.spell(number, variable + 1);
        }
        for power in 0..=self.degrees[variable] {
            let mut digit;
            (number, digit) = number.div_rem(core, base)?;
            if digit.shifted_up(core, 1)?.compare_magnitude(base).is_gt() {
                let sign = Int::ONE.with_sign(digit.is_negative());
                (digit, number) = (digit.sub(core, &base.mul(core, &sign)?)?, number.add(core, &sign)?);
            }
            self.exponents[variable] = power;
            if !digit.is_zero() && !self.spell(digit, variable + 1)? {
                return Ok(false);
            }
            if number.is_zero() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A normal polynomial that is the gcd if it divides both, where the method serves. Neither operand is zero.
fn candidate<'c>(
    space: Space<'c, '_>,
    operands: [&Sparse; 2],
    (terms, most_bits): (usize, u64),
) -> Result<Option<Sparse<'c>>> {
    let Space { core, ring, vars } = space;
    if !ring.holds_integers() || vars > VARIABLES || operands.iter().any(|a| a.len() > terms) {
        return Ok(None);
    }
    let mut degrees = operands.map(|a| core::array::from_fn(|v| if v < vars { a.degree(v) } else { 0 }));
    let [mut a, mut b] = operands;
    if crate::sparse::volume(&degrees[1]) < crate::sparse::volume(&degrees[0]) {
        (a, b, degrees) = (b, a, [degrees[1], degrees[0]]);
    }
    let [own, other]: [[u64; VARIABLES]; 2] = degrees;
    // The magnitudes of a's coefficients at the values so far add up to less than 2 to this power.
    let mut bits = (ring.bits(&a.column) as u64 + u64::from(a.len().ilog2()) + 1) + SLACK;
    let (mut point, mut other_bits) = ([const { Int::ZERO }; VARIABLES], ring.bits(&b.column) as u64);
    for variable in (0..vars).rev() {
        let width = bits + 2;
        bits = bits.saturating_add(own[variable].saturating_mul(width + 1));
        other_bits = other_bits.saturating_add(other[variable].saturating_mul(width + 1));
        if bits.max(other_bits) > most_bits {
            return Ok(None);
        }
        // Any odd values will do. These are unlikely to share factors.
        point[variable] =
            Int::ONE.shifted_up(core, width as usize)?.add(core, &Int::from_u64(106 * variable as u64 + 37))?;
    }
    let point = &point[..vars];
    let number = value(core, a, point, 0, &mut 0)?.gcd(core, &value(core, b, point, 0, &mut 0)?)?;
    if number.bits() <= SLACK as usize {
        return space.one().map(Some);
    }
    let (layout, keys, values) = (a.layout, Buf::new(core), Buf::new(core));
    let mut digits = Speller { core, point, degrees: &own, layout, exponents: [0; VARIABLES], keys, values };
    if !digits.spell(number, 0)? {
        return Ok(None);
    }
    digits.values.reverse();
    digits.keys.reverse();
    digits.keys.chunks_exact_mut(layout.words).for_each(<[u64]>::reverse);
    let whole = Sparse::new(layout, digits.keys, pack(core, &digits.values)?);
    let content = ring.content(core, &whole.column, &Int::ZERO)?.with_sign(digits.values[0].is_negative());
    space.over(whole, &content).map(Some)
}

/// The normal gcd with its cofactors, if the method finds it. It takes smaller operands if it `is_first` to be tried.
pub(super) fn gcd<'c>(
    space: Space<'c, '_>,
    operands @ [a, b]: [&Sparse; 2],
    is_first: bool,
) -> Result<Option<Gcd<Sparse<'c>>>> {
    let Some(gcd) = candidate(space, operands, LIMITS[usize::from(is_first)])? else { return Ok(None) };
    if gcd.is_constant() {
        return Ok(Some(Gcd { gcd, left: space.copy(a)?, right: space.copy(b)? }));
    }
    let Some(left) = space.divide(a, &gcd)? else { return Ok(None) };
    Ok(space.divide(b, &gcd)?.map(|right| Gcd { gcd, left, right }))
}
