//! Integers from their residues modulo many primes of 30 bits, by the Chinese remainder theorem.
//!
//! A few primes are handled by dot products with tables, two primes to a word. Many are split by a tree of
//! products, so that the time is softly linear.

use super::{Int, residues};
use crate::arith::modular::Modulus;
use crate::arith::nat;
use crate::context::{Buf, Core};
use crate::error::Result;

/// The most primes that are combined without a tree.
const COMBINE_LEAF: usize = 128;

fn pair_product(pair: &[u32]) -> u64 {
    pair.iter().map(|&prime| u64::from(prime)).product()
}

pub(super) fn product_of<'c>(core: &'c Core, primes: &[u32]) -> Result<Int<'c>> {
    if primes.len() > COMBINE_LEAF {
        let (left, right) = primes.split_at(primes.len() / 2);
        return product_of(core, left)?.mul(core, &product_of(core, right)?);
    }
    Int::build(core, false, primes.len().div_ceil(2) + 1, |out| {
        out[0] = 1;
        for (index, pair) in primes.chunks(2).enumerate() {
            out[index + 1] = nat::mul_add(&mut out[..=index], pair_product(pair), 0);
        }
        Ok(())
    })
}

/// A modulus below 2^31 with its reciprocal, for Barrett's reduction.
#[derive(Clone, Copy)]
struct ShortModulus {
    n: u32,
    reciprocal: u64,
}

impl ShortModulus {
    fn new(n: u32) -> Self {
        Self { n, reciprocal: u64::MAX / u64::from(n) }
    }

    /// `a` is below 2^63, so the quotient is at most 1 too small.
    #[inline]
    fn reduce(self, a: u64) -> u32 {
        let quotient = ((u128::from(a) * u128::from(self.reciprocal)) >> 64) as u32;
        let rest = (a as u32).wrapping_sub(quotient.wrapping_mul(self.n));
        rest.min(rest.wrapping_sub(self.n))
    }

    #[inline]
    fn mul(self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }
}

/// Multiplies a residue modulo each prime by `factor`.
fn scale_by(core: &Core, values: &mut [u32], moduli: &[ShortModulus], factor: &Int) -> Result<()> {
    if let Some(word) = factor.to_i64().filter(|&word| word >= 0) {
        values.iter_mut().zip(moduli).for_each(|(value, by)| *value = by.mul(*value, by.reduce(word as u64)));
        return Ok(());
    }
    let primes = Buf::collect(core, moduli.iter().map(|modulus| Ok(modulus.n)))?;
    let factors = residues(core, core::slice::from_ref(factor), &primes)?;
    values
        .iter_mut()
        .zip(moduli)
        .zip(factors.iter())
        .for_each(|((value, by), &factor)| *value = by.mul(*value, factor));
    Ok(())
}

/// Some consecutive primes, and their product.
struct Subtree<'c> {
    count: usize,
    product: Int<'c>,
    /// Two halves, or none in a leaf.
    children: Buf<'c, Subtree<'c>>,
    /// In a leaf, the product over each pair of primes: a row for each limb, and a column for each pair.
    cofactors: Buf<'c, u64>,
}

impl<'c> Subtree<'c> {
    fn new(core: &'c Core, primes: &[u32]) -> Result<Self> {
        let count = primes.len();
        core.poll()?;
        if count > COMBINE_LEAF {
            let children = Buf::collect(core, primes.chunks(count.div_ceil(2)).map(|half| Self::new(core, half)))?;
            let product = children[0].product.mul(core, &children[1].product)?;
            return Ok(Self { count, product, children, cofactors: Buf::new(core) });
        }
        let (product, pairs) = (product_of(core, primes)?, count.div_ceil(2));
        let mut cofactors = Buf::filled(core, pairs * product.limbs().len(), 0)?;
        for (column, pair) in primes.chunks(2).enumerate() {
            let (both, mut rest) = (Modulus::new(pair_product(pair)), 0);
            for (row, &limb) in product.limbs().iter().enumerate().rev() {
                (cofactors[row * pairs + column], rest) = both.divide(u128::from(rest) << 64 | u128::from(limb));
            }
        }
        Ok(Self { count, product, children: Buf::new(core), cofactors })
    }

    /// Appends, for each prime, the inverse of `outside` times the other primes of this node.
    fn weights(&self, core: &Core, out: &mut Buf<u32>, primes: &[u32], outside: &Int) -> Result<()> {
        if let [left, right] = &*self.children {
            let (first, second) = primes.split_at(left.count);
            for (child, other, primes) in [(left, right, first), (right, left, second)] {
                child.weights(core, out, primes, &outside.mul(core, &other.product)?.modulo(core, &child.product)?)?;
            }
            return Ok(());
        }
        core.poll()?;
        let moduli = Buf::collect(core, primes.iter().map(|&prime| Ok(ShortModulus::new(prime))))?;
        let mut weights = Buf::filled(core, primes.len(), 1)?;
        scale_by(core, &mut weights, &moduli, outside)?;
        for &other in primes {
            for (weight, modulus) in weights.iter_mut().zip(moduli.iter()).filter(|(_, modulus)| modulus.n != other) {
                *weight = modulus.mul(*weight, other);
            }
        }
        for (&weight, &prime) in weights.iter().zip(primes) {
            let inverse = Modulus::new(prime.into()).invert(weight.into());
            out.push(inverse.map_err(|_| fault!(Internal, "a prime was used twice"))? as u32)?;
        }
        Ok(())
    }

    /// The sum of each digit times the other primes, less `turns` times all of them.
    fn sum<'r>(&self, core: &'r Core, digits: &[u32], moduli: &[ShortModulus], turns: u64) -> Result<Int<'r>> {
        if let [left, right] = &*self.children {
            core.poll()?;
            let first = left.sum(core, &digits[..left.count], &moduli[..left.count], turns)?;
            let second = right.sum(core, &digits[left.count..], &moduli[left.count..], 0)?;
            return first.mul(core, &right.product)?.add(core, &second.mul(core, &left.product)?);
        }
        let (mut words, mut sum) = ([0; COMBINE_LEAF / 2], [0; COMBINE_LEAF / 2 + 1]);
        let (words, sum) = (&mut words[..self.count.div_ceil(2)], &mut sum[..=self.product.limbs().len()]);
        for (word, pair) in words.iter_mut().zip(digits.chunks(2).zip(moduli.chunks(2))) {
            *word = match pair {
                (&[a, b], [p, q]) => u64::from(a) * u64::from(q.n) + u64::from(b) * u64::from(p.n),
                (single, _) => single[0].into(),
            };
        }
        let mut carry = 0;
        for (limb, row) in sum.iter_mut().zip(self.cofactors.chunks_exact(words.len())) {
            (*limb, carry) = nat::column(row.iter().zip(words.iter()), carry);
        }
        let (top, negative) = (carry as u64).overflowing_sub(nat::sub_multiple(sum, self.product.limbs(), turns));
        sum[sum.len() - 1] = top;
        if negative {
            nat::negate(sum);
        }
        Int::from_limbs(core, negative, sum)
    }
}

/// Chinese remaindering for one list of distinct odd primes below 2^30.
pub(crate) struct Crt<'c> {
    core: &'c Core,
    root: Subtree<'c>,
    half: Int<'c>,
    moduli: Buf<'c, ShortModulus>,
    /// For each prime, the inverse of the others.
    inverses: Buf<'c, u32>,
    /// The inverses, times the scale.
    weights: Buf<'c, u32>,
    digits: Buf<'c, u32>,
    /// For up to four primes, their product, and that of all but each.
    narrow: Option<(i128, [i128; 4])>,
}

impl<'c> Crt<'c> {
    /// There is at least one prime.
    pub fn new(core: &'c Core, primes: &[u32]) -> Result<Self> {
        let root = Subtree::new(core, primes)?;
        let mut inverses = Buf::with_capacity(core, primes.len())?;
        root.weights(core, &mut inverses, primes, &Int::ONE)?;
        let moduli = Buf::collect(core, primes.iter().map(|&prime| Ok(ShortModulus::new(prime))))?;
        let (weights, digits) = (Buf::from_slice(core, &inverses)?, Buf::filled(core, primes.len(), 0)?);
        let all_but = |left_out| (0..primes.len()).filter(|&i| i != left_out).map(|i| i128::from(primes[i])).product();
        let narrow = (primes.len() <= 4).then(|| (all_but(4), core::array::from_fn(all_but)));
        Ok(Self { core, narrow, half: root.product.shifted_down(core, 1)?, root, moduli, inverses, weights, digits })
    }

    /// The product of the primes.
    pub fn modulus(&self) -> &Int<'c> {
        &self.root.product
    }

    /// From now on, [`combine`](Self::combine) multiplies by this first.
    pub fn set_scale(&mut self, scale: &Int) -> Result<()> {
        self.weights.copy_from_slice(&self.inverses);
        scale_by(self.core, &mut self.weights, &self.moduli, scale)
    }

    /// The integer of least magnitude with these residues, one for each prime.
    #[inline(always)]
    pub fn combine(&mut self, residues: impl Iterator<Item = u32>) -> Result<Int<'c>> {
        // The sum of digit / prime, with 64 bits after the point, says how many times the modulus to take away.
        let mut turns = 1u128 << 63;
        let tables = self.moduli.iter().zip(self.weights.iter());
        for ((digit, residue), (modulus, &weight)) in self.digits.iter_mut().zip(residues).zip(tables) {
            *digit = modulus.mul(residue, weight);
            turns += u128::from(u64::from(*digit) * modulus.reciprocal);
        }
        // The reciprocals are rounded down, so the count can be one short.
        let turns = (turns >> 64) as u64;
        let Some((modulus, cofactors)) = &self.narrow else { return self.wide_sum(turns) };
        let sum: i128 = self.digits.iter().zip(cofactors).map(|(&digit, cofactor)| i128::from(digit) * cofactor).sum();
        let value = sum - i128::from(turns) * modulus;
        Ok(Int::from_i128(if value > modulus >> 1 { value - modulus } else { value }))
    }

    fn wide_sum(&self, turns: u64) -> Result<Int<'c>> {
        let value = self.root.sum(self.core, &self.digits, &self.moduli, turns)?;
        if value > self.half { value.sub(self.core, self.modulus()) } else { Ok(value) }
    }
}
