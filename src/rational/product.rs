//! Products, powers and composition over Z.
//!
//! Short or sparse factors are multiplied term by term, and coefficients of one word modulo a few primes. Others are
//! evaluated at a power of two, so that one product of integers does the work (Kronecker's substitution).

use super::int_poly::gather;
use super::{IntPoly, words};
use crate::arith::int::Int;
use crate::arith::nat;
use crate::context::{Buf, Core, OUT_OF_MEMORY};
use crate::error::Result;

/// A product or power that may take more than this is refused before it is begun.
const MOST_BYTES: u64 = 1 << 31;

fn check_size(core: &Core, len: u64, bits: u64) -> Result<()> {
    if len.saturating_mul(bits / 8 + size_of::<Int>() as u64) > MOST_BYTES {
        return Err(core.fail(fault!(Limit, "a polynomial over Z or Q is past the limit of {} bytes"), [MOST_BYTES, 0]));
    }
    Ok(())
}

fn zeros(core: &Core, len: usize) -> Result<Buf<'_, Int<'_>>> {
    let mut terms = Buf::with_capacity(core, len)?;
    (0..len).try_for_each(|_| terms.push(Int::ZERO))?;
    Ok(terms)
}

/// The least e with n <= 2^e.
fn log_above(n: usize) -> usize {
    n.next_power_of_two().ilog2() as usize
}

/// The magnitude of f(2^width), whose sign is that of the leading coefficient.
fn pack<'c>(core: &'c Core, f: &IntPoly, width: usize) -> Result<Buf<'c, u64>> {
    let (len, flip) = ((f.degree() * width + f.lead().bits()) / 64 + 2, f.lead().is_negative());
    let (mut above, mut below) = (Buf::filled(core, len, 0)?, Buf::filled(core, len, 0)?);
    let sides = [&mut *above, &mut *below];
    for (power, term) in f.terms().iter().enumerate() {
        nat::write_bits(sides[usize::from(term.is_negative() != flip)], power * width, term.limbs());
    }
    nat::sub(&mut above, &below);
    nat::trim(&mut above);
    Ok(above)
}

/// The `len` digits of `packed` to the base 2^width, each of magnitude below half of that, negated if `flip`.
/// A digit whose top bit is set is negative, and has borrowed 1 from the next.
fn unpack<'c>(core: &'c Core, packed: &[u64], flip: bool, len: usize, width: usize) -> Result<IntPoly<'c>> {
    if width < 128 {
        let (mut terms, mut digit, mut carry) = (zeros(core, len)?, [0; 2], 0);
        for (power, term) in terms.iter_mut().enumerate() {
            nat::read_bits(&mut digit, packed, power * width);
            let digit = ((u128::from(digit[1]) << 64 | u128::from(digit[0])) << (128 - width)) as i128 >> (128 - width);
            let value = digit + core::mem::replace(&mut carry, (digit < 0).into());
            *term = Int::from_i128(if flip { -value } else { value });
        }
        return Ok(IntPoly::new(terms));
    }
    let mut digit = Buf::filled(core, width.div_ceil(64), 0)?;
    let (top, spare, mut carry) = (digit.len() - 1, 64 * digit.len() - width, false);
    let digits = (0..len).map(|power| {
        nat::read_bits(&mut digit, packed, power * width);
        digit[top] = ((digit[top] << spare) as i64 >> spare) as u64;
        let negative = digit[top] >> 63 == 1;
        nat::add(&mut digit, &[core::mem::replace(&mut carry, negative).into()]);
        if negative {
            nat::negate(&mut digit);
        }
        Int::from_limbs(core, negative != flip, &digit)
    });
    gather(core, digits)
}

impl<'c> IntPoly<'c> {
    /// The number of terms that are not zero.
    pub(super) fn weight(&self) -> usize {
        self.terms().iter().filter(|term| !term.is_zero()).count()
    }

    pub fn mul(&self, core: &'c Core, other: &Self) -> Result<Self> {
        let (a, b) = if self.len() < other.len() { (other, self) } else { (self, other) };
        if b.is_constant() {
            return a.scaled(core, b.lead());
        }
        let mut product = Self::zero(core);
        if b.len() <= words::FACTOR && words::product(core, &mut product, a, b)? {
            return Ok(product);
        }
        let (len, bits) = (a.len() + b.len() - 1, [a.bits(), b.bits()]);
        let weights = [a.weight(), b.weight()];
        // Every coefficient of the product is below 2^(width - 1).
        let width = bits[0] + bits[1] + log_above(weights[0].min(weights[1])) + 1;
        let pairs = weights[0].saturating_mul(weights[1]);
        if pairs <= len.saturating_mul(if width > 512 { 3 } else { 1 }) {
            check_size(core, pairs.min(len) as u64, width as u64)?;
            return a.mul_terms(core, b);
        }
        check_size(core, len as u64, width as u64)?;
        if b.len() > words::FACTOR && words::product(core, &mut product, a, b)? {
            return Ok(product);
        }
        len.checked_mul(2 * width).ok_or(OUT_OF_MEMORY)?;
        let x = pack(core, a, width)?;
        let y = if core::ptr::eq(a, b) { None } else { Some(pack(core, b, width)?) };
        let y = y.as_ref().unwrap_or(&x);
        let mut packed = Buf::filled(core, x.len() + y.len(), 0)?;
        nat::multiply(core, &mut packed, &x, y)?;
        unpack(core, &packed, a.lead().is_negative() != b.lead().is_negative(), len, width)
    }

    fn mul_terms(&self, core: &'c Core, other: &Self) -> Result<Self> {
        let mut sums = zeros(core, self.len() + other.len() - 1)?;
        let present = Buf::collect(core, (0..other.len()).filter(|&j| !other.at(j).is_zero()).map(Ok))?;
        for (i, term) in self.terms().iter().enumerate().filter(|(_, term)| !term.is_zero()) {
            core.poll()?;
            for &j in present.iter() {
                sums[i + j] = sums[i + j].add(core, &term.mul(core, other.at(j))?)?;
            }
        }
        Ok(Self::new(sums))
    }

    /// 0^0 is 1.
    pub fn pow(&self, core: &'c Core, exponent: u64) -> Result<Self> {
        if self.is_constant() || exponent == 0 {
            return Self::constant(core, self.lead().pow(core, exponent)?);
        }
        if exponent > 1 {
            let (weight, len) = (self.weight(), (self.degree() as u64).saturating_mul(exponent));
            let bits = ((self.bits() - 1 + log_above(weight)) as u64).saturating_mul(exponent);
            check_size(core, len, 0)?;
            // A power has at most (exponent + 1)^(weight - 1) terms.
            check_size(core, len.min((exponent + 1).saturating_pow(weight as u32 - 1)), bits)?;
        }
        let mut power = self.copy(core)?;
        for bit in (0..exponent.ilog2()).rev() {
            power = power.mul(core, &power)?;
            if exponent >> bit & 1 == 1 {
                power = power.mul(core, self)?;
            }
        }
        Ok(power)
    }

    /// self(inner / denominator) times the denominator to the degree of `self`.
    pub fn compose(&self, core: &'c Core, inner: &Self, denominator: &Int) -> Result<Self> {
        if self.is_constant() {
            return self.copy(core);
        }
        check_size(core, (self.degree() as u64).saturating_mul(inner.degree() as u64), 0)?;
        let mut squares = Buf::collect(core, [inner.copy(core)])?;
        for level in 0..self.degree().ilog2() as usize {
            squares.push(squares[level].mul(core, &squares[level])?)?;
        }
        compose_halves(core, self.terms(), &squares, denominator)
    }
}

/// `squares` holds the inner polynomial to each power of two.
fn compose_halves<'c>(
    core: &'c Core,
    terms: &[Int],
    squares: &[IntPoly<'c>],
    denominator: &Int,
) -> Result<IntPoly<'c>> {
    let Some(level) = (terms.len() - 1).checked_ilog2() else { return IntPoly::constant(core, terms[0].copy(core)?) };
    core.poll()?;
    let (low, high) = terms.split_at(1 << level);
    let mut sum = compose_halves(core, low, squares, denominator)?;
    if !denominator.is_one() {
        sum = sum.scaled(core, &denominator.pow(core, high.len() as u64)?)?;
    }
    sum.add(core, &compose_halves(core, high, squares, denominator)?.mul(core, &squares[level as usize])?)
}
