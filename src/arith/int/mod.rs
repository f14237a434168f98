//! Unbounded integers and fractions, with their limbs in the context.
//!
//! Values of up to four limbs are stored inline. The work on magnitudes is done by [`nat`].

mod crt;
mod divide;
mod euclid;
mod power;
mod radix;
mod ratio;
mod reduce;
mod supply;
#[cfg(test)]
pub(crate) mod tests;

use core::cmp::Ordering;

use super::modular::Modulus;
use super::nat;
use crate::context::{Buf, Core, Scratch};
use crate::error::Result;

pub(crate) use crt::Crt;
pub(crate) use ratio::Ratio;
pub(crate) use reduce::residues;
pub(crate) use supply::Primes;

const INLINE: usize = 4;

/// Rings over Z and Q call this when they are made: their values grow past any bound that a buffer could state.
pub(crate) fn require_heap(core: &Core) -> Result<()> {
    if core.memory.is_buffer() {
        return Err(fault!(Unsupported, "integers and rationals need a context on the heap, not in a buffer"));
    }
    Ok(())
}

/// An integer of any size.
pub(crate) struct Int<'c>(SignedLimbs<'c>);

/// The top limb is never zero, and `Large` has more than `INLINE` limbs. `size` has the sign, and in `Small` it counts
/// the limbs. The layout has no padding, which would keep values out of registers.
#[repr(u32)]
enum SignedLimbs<'c> {
    Small { size: i32, limbs: [u64; INLINE] },
    Large { size: i32, limbs: Buf<'c, u64> },
}

crate::context::movable!(Int<'_>: Int { 0 });
crate::context::movable!(SignedLimbs<'_>: SignedLimbs::Small { size, limbs }, SignedLimbs::Large { size, limbs });

#[inline(always)]
const fn signed(negative: bool, len: i32) -> i32 {
    if negative { -len } else { len }
}

impl<'c> Int<'c> {
    pub const ZERO: Self = Self::from_magnitude(false, 0);
    pub const ONE: Self = Self::from_magnitude(false, 1);

    #[inline(always)]
    const fn from_magnitude(negative: bool, magnitude: u128) -> Self {
        let (low, high) = (magnitude as u64, (magnitude >> 64) as u64);
        let len = (magnitude != 0) as i32 + (high != 0) as i32;
        Self(SignedLimbs::Small { size: signed(negative, len), limbs: [low, high, 0, 0] })
    }

    #[inline]
    pub const fn from_u64(value: u64) -> Self {
        Self::from_magnitude(false, value as u128)
    }

    #[inline(always)]
    pub const fn from_i64(value: i64) -> Self {
        Self(SignedLimbs::Small { size: value.signum() as i32, limbs: [value.unsigned_abs(), 0, 0, 0] })
    }

    #[inline(always)]
    pub const fn from_i128(value: i128) -> Self {
        Self::from_magnitude(value < 0, value.unsigned_abs())
    }

    /// From a sign and limbs, lowest first, which may end in zeros.
    #[inline(always)]
    pub fn from_limbs(core: &'c Core, negative: bool, limbs: &[u64]) -> Result<Self> {
        let limbs = nat::trimmed(limbs);
        if limbs.len() <= INLINE {
            return Ok(Self::inline(negative, limbs));
        }
        Ok(Self(SignedLimbs::Large { size: signed(negative, 1), limbs: Buf::from_slice(core, limbs)? }))
    }

    /// From three limbs in two's complement.
    #[inline(always)]
    pub fn from_triple(low: u128, high: i64) -> Self {
        let (negative, flip) = (high < 0, (high >> 63) as u64);
        let (low, carry) = (low ^ i128::from(high >> 63) as u128).overflowing_add(negative.into());
        let high = (high as u64 ^ flip).wrapping_add(carry.into());
        let len = if high != 0 { 3 } else { (low != 0) as i32 + (low >> 64 != 0) as i32 };
        Self(SignedLimbs::Small { size: signed(negative, len), limbs: [low as u64, (low >> 64) as u64, high, 0] })
    }

    /// As [`from_limbs`](Self::from_limbs), keeping the block.
    pub fn from_buf(negative: bool, mut limbs: Buf<'c, u64>) -> Self {
        nat::trim(&mut limbs);
        if limbs.len() <= INLINE {
            Self::inline(negative, &limbs)
        } else {
            Self(SignedLimbs::Large { size: signed(negative, 1), limbs })
        }
    }

    #[inline(always)]
    fn inline(negative: bool, trimmed: &[u64]) -> Self {
        let limbs = core::array::from_fn(|index| trimmed.get(index).copied().unwrap_or(0));
        Self(SignedLimbs::Small { size: signed(negative, trimmed.len() as i32), limbs })
    }

    /// `fill` writes the magnitude over `len` zero limbs.
    #[inline]
    fn build(core: &'c Core, negative: bool, len: usize, fill: impl FnOnce(&mut [u64]) -> Result<()>) -> Result<Self> {
        let mut stack = [0; 2 * INLINE];
        if let Some(limbs) = stack.get_mut(..len) {
            fill(limbs)?;
            return Self::from_limbs(core, negative, limbs);
        }
        let mut limbs = Buf::filled(core, len, 0)?;
        fill(&mut limbs)?;
        Ok(Self::from_buf(negative, limbs))
    }

    /// The magnitude, lowest limb first. The last is not zero, and zero has none.
    #[inline]
    pub fn limbs(&self) -> &[u64] {
        match &self.0 {
            SignedLimbs::Small { size, limbs } => &limbs[..(size.unsigned_abs() as usize).min(INLINE)],
            SignedLimbs::Large { limbs, .. } => limbs,
        }
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        let (SignedLimbs::Small { size, .. } | SignedLimbs::Large { size, .. }) = self.0;
        size < 0
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self.0, SignedLimbs::Small { size: 0, .. })
    }

    #[inline]
    pub fn is_one(&self) -> bool {
        matches!(self.0, SignedLimbs::Small { size: 1, limbs: [1, ..] })
    }

    /// Whether this is 1 or -1.
    #[inline]
    pub fn is_unit(&self) -> bool {
        matches!(self.limbs(), [1])
    }

    /// The length of the magnitude in bits.
    #[inline]
    pub fn bits(&self) -> usize {
        let limbs = self.limbs();
        limbs.last().map_or(0, |top| 64 * limbs.len() - top.leading_zeros() as usize)
    }

    /// None from a magnitude of 2^63.
    #[inline(always)]
    pub fn to_i64(&self) -> Option<i64> {
        let SignedLimbs::Small { size: size @ -1..=1, limbs: [low @ ..0x8000_0000_0000_0000, ..] } = self.0 else {
            return None;
        };
        Some(low as i64 * i64::from(size))
    }

    /// None from a magnitude of 2^127.
    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        let SignedLimbs::Small { size: size @ -2..=2, limbs: [low, high, ..] } = self.0 else { return None };
        let magnitude = i128::try_from(u128::from(high) << 64 | u128::from(low)).ok()?;
        Some(if size < 0 { -magnitude } else { magnitude })
    }

    #[inline(always)]
    pub fn copy<'r>(&self, core: &'r Core) -> Result<Int<'r>> {
        Ok(Int(match self.0 {
            SignedLimbs::Small { size, limbs } => SignedLimbs::Small { size, limbs },
            SignedLimbs::Large { size, ref limbs } => SignedLimbs::Large { size, limbs: Buf::from_slice(core, limbs)? },
        }))
    }

    /// The same magnitude with this sign.
    #[inline]
    pub fn with_sign(mut self, negative: bool) -> Self {
        if negative != self.is_negative() {
            self.negate();
        }
        self
    }

    #[inline]
    pub fn negate(&mut self) {
        let (SignedLimbs::Small { size, .. } | SignedLimbs::Large { size, .. }) = &mut self.0;
        *size = -*size;
    }

    pub fn negated(mut self) -> Self {
        self.negate();
        self
    }

    #[inline]
    pub fn add<'r>(&self, core: &'r Core, other: &Int) -> Result<Int<'r>> {
        match self.to_i64().zip(other.to_i64()) {
            Some((a, b)) => Ok(Int::from_i128(i128::from(a) + i128::from(b))),
            None => self.add_signed(core, other.is_negative(), other.limbs()),
        }
    }

    #[inline]
    pub fn sub<'r>(&self, core: &'r Core, other: &Int) -> Result<Int<'r>> {
        match self.to_i64().zip(other.to_i64()) {
            Some((a, b)) => Ok(Int::from_i128(i128::from(a) - i128::from(b))),
            None => self.add_signed(core, !other.is_negative(), other.limbs()),
        }
    }

    fn add_signed<'r>(&self, core: &'r Core, negative: bool, limbs: &[u64]) -> Result<Int<'r>> {
        let same_sign = negative == self.is_negative();
        let (negative, large, small) = match nat::compare(self.limbs(), limbs) {
            Ordering::Less => (negative, limbs, self.limbs()),
            _ => (self.is_negative(), self.limbs(), limbs),
        };
        Int::build(core, negative, large.len() + 1, |out| {
            out[..large.len()].copy_from_slice(large);
            if same_sign {
                nat::add(out, small);
            } else {
                nat::sub(out, small);
            }
            Ok(())
        })
    }

    #[inline]
    pub fn mul<'r>(&self, core: &'r Core, other: &Int) -> Result<Int<'r>> {
        let negative = self.is_negative() != other.is_negative();
        match (self.limbs(), other.limbs()) {
            ([], _) | (_, []) => Ok(Int::ZERO),
            (&[a], &[b]) => Ok(Int::from_magnitude(negative, u128::from(a) * u128::from(b))),
            (a, b) => Int::build(core, negative, a.len() + b.len(), |out| nat::multiply(core, out, a, b)),
        }
    }

    /// self += a b, in its own limbs where it has enough.
    pub fn add_product(&mut self, core: &'c Core, a: &Int, b: &Int) -> Result<()> {
        let (negative, len) = (a.is_negative() != b.is_negative(), a.limbs().len() + b.limbs().len());
        if a.is_zero() || b.is_zero() {
            return Ok(());
        }
        let SignedLimbs::Large { size, limbs } = &mut self.0 else {
            let product = a.mul(core, b)?;
            *self = if self.is_zero() { product } else { self.add(core, &product)? };
            return Ok(());
        };
        let mut scratch = Scratch::<_, 32>::new(core, 0);
        let product = scratch.take(len)?;
        nat::multiply(core, product, a.limbs(), b.limbs())?;
        let product = nat::trimmed(product);
        if limbs.len() < product.len() {
            limbs.resize(product.len(), 0)?;
        }
        if negative == (*size < 0) {
            return if nat::add(limbs, product) { limbs.push(1) } else { Ok(()) };
        }
        if nat::sub(limbs, product) {
            nat::negate(limbs);
            *size = -*size;
        }
        nat::trim(limbs);
        if limbs.len() <= INLINE {
            *self = Self::inline(*size < 0, limbs);
        }
        Ok(())
    }

    /// self 2^bits.
    pub fn shifted_up<'r>(&self, core: &'r Core, bits: usize) -> Result<Int<'r>> {
        let len = if self.is_zero() { 0 } else { self.limbs().len() + bits / 64 + 1 };
        Int::build(core, self.is_negative(), len, |out| {
            nat::write_bits(out, bits, self.limbs());
            Ok(())
        })
    }

    /// self / 2^bits, rounded towards zero.
    pub fn shifted_down<'r>(&self, core: &'r Core, bits: usize) -> Result<Int<'r>> {
        Int::build(core, self.is_negative(), self.limbs().len().saturating_sub(bits / 64), |out| {
            nat::read_bits(out, self.limbs(), bits);
            Ok(())
        })
    }

    /// The residue in `0..n`.
    #[inline]
    pub fn residue(&self, modulus: &Modulus) -> u64 {
        let residue = modulus.reduce_limbs(self.limbs());
        if self.is_negative() { modulus.neg(residue) } else { residue }
    }

    pub fn compare_magnitude(&self, other: &Int) -> Ordering {
        nat::compare(self.limbs(), other.limbs())
    }
}

impl Default for Int<'_> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl PartialEq for Int<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (SignedLimbs::Small { size: s, limbs: a }, SignedLimbs::Small { size: t, limbs: b }) => s == t && a == b,
            _ => self.is_negative() == other.is_negative() && self.limbs() == other.limbs(),
        }
    }
}

impl Eq for Int<'_> {}

impl Ord for Int<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.is_negative(), other.is_negative()) {
            (false, false) => self.compare_magnitude(other),
            (true, true) => other.compare_magnitude(self),
            (mine, theirs) => theirs.cmp(&mine),
        }
    }
}

impl core::hash::Hash for Int<'_> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        (self.is_negative(), self.limbs()).hash(state);
    }
}

impl PartialOrd for Int<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl core::fmt::Debug for Int<'_> {
    fn fmt(&self, out: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        if let Some(value) = self.to_i128() {
            return write!(out, "{value}");
        }
        out.write_str(if self.is_negative() { "-0x" } else { "0x" })?;
        self.limbs().iter().rev().try_for_each(|limb| write!(out, "{limb:016x}"))
    }
}
