//! How large a caller's buffer must be.
//!
//! In a buffer, every operation falls back on its quadratic method, whose memory is linear. The bound is a model of
//! that: the ring, some whole polynomials, and the list of a result. Its constants are measured, on inputs of many
//! shapes and with the gaps that freeing leaves. `c-tests/bound.h` holds the model between the need and twice the need.

use super::poly::PolyData;
use crate::Context;
use crate::context::LARGE;

/// An operation that [`Context::buffer_bound`] knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operation {
    /// [`Poly::mul`](crate::Poly::mul). It is enough for sums and derivatives too.
    Mul,
    /// [`Poly::div_rem`](crate::Poly::div_rem).
    DivRem,
    /// [`Poly::gcd`](crate::Poly::gcd), with or without cofactors.
    Gcd,
    /// [`Poly::extended_gcd`](crate::Poly::extended_gcd).
    ExtendedGcd,
    /// [`Poly::squarefree`](crate::Poly::squarefree).
    Squarefree,
    /// [`Poly::decompose`](crate::Poly::decompose), in the tame case.
    Decompose,
    /// [`Poly::roots`](crate::Poly::roots).
    Roots,
    /// [`Poly::factor`](crate::Poly::factor).
    Factor,
}

const WORD: u64 = size_of::<usize>() as u64;

/// What a polynomial's record takes beyond the model's twelve words, in a build that has several variables.
const WIDER: u64 = (size_of::<PolyData>() as u64).saturating_sub(12 * WORD);

/// What a C context keeps of its host's floating-point traps and threads, on the targets that have traps.
const TRAPS: u64 = if cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) { 4 * WORD } else { 0 };

/// The table that multiplies bytes by one element. It is largest on the targets that have vector kernels.
const MAP: u64 = if cfg!(any(target_arch = "x86_64", target_arch = "aarch64")) { 32 } else { 8 };

/// What a kernel costs.
struct Costs {
    /// The storage of a coefficient.
    bits: u64,
    /// The bytes of the ring, with those that it is built from.
    fixed: u64,
    /// How many polynomials the scratch of a product amounts to.
    scratch: u64,
}

const fn costs(modulus_bits: u64, degree: u64) -> Costs {
    let residue = match modulus_bits {
        1 => 1,
        2..=32 => 32,
        _ => modulus_bits.next_multiple_of(64),
    };
    let base = match residue {
        1 => 0,
        32 | 64 if LARGE => 1200,
        32 | 64 => 0,
        _ => 160 + residue / 2,
    };
    let bits = if residue == 1 { degree.next_multiple_of(64) } else { residue * degree };
    match (residue, degree) {
        (1, 1) => Costs { bits: 1, fixed: 0, scratch: 2 },
        (_, 1) => Costs { bits: residue, fixed: base, scratch: 0 },
        (1, ..=8) => Costs { bits: 8, fixed: 64 * WORD + if LARGE { 776 + (MAP << degree) } else { 0 }, scratch: 0 },
        (1, ..=128) => Costs { bits, fixed: 128 + 24 * WORD + 10 * degree, scratch: 1 },
        (1, _) => Costs { bits, fixed: 100 * WORD + 12 * degree, scratch: 6 },
        _ => Costs { bits, fixed: base + 80 * WORD + bits / 4, scratch: 7 },
    }
}

/// The most distinct irreducible factors that fit in a degree over GF(q).
const fn most_factors(q: u64, mut room: u64) -> u64 {
    let (mut count, mut degree, mut power) = (0, 1, q);
    while degree <= room {
        let taken = min(power, room) / degree;
        (count, room, degree, power) = (count + taken, room - taken * degree, degree + 1, power.saturating_mul(q));
    }
    count
}

const fn min(a: u64, b: u64) -> u64 {
    if a < b { a } else { b }
}

const fn max(a: u64, b: u64) -> u64 {
    if a < b { b } else { a }
}

impl Context<'_> {
    /// The bytes of a fresh buffer that are enough for one operation over a finite ring, on operands of at most this
    /// degree. That counts the making of the ring, the operands and the result, and is at most about twice the need.
    ///
    /// `modulus_bits` is the length of the characteristic, or 1 for [`Ring::gf2`](crate::Ring::gf2) and its extensions.
    /// `ring_degree` is k for GF(p^k), and otherwise 1. The answer depends on the target that it is compiled for. It is
    /// `usize::MAX` where there is no such ring, or no buffer could be so large.
    ///
    /// ```
    /// use polykern::{Context, Operation, Poly, Ring};
    ///
    /// const BYTES: usize = Context::buffer_bound(Operation::Squarefree, 16, 1, 64);
    /// let mut buffer = [core::mem::MaybeUninit::uninit(); BYTES];
    /// let context = Context::with_buffer(&mut buffer);
    /// let f = Poly::from_integers(&Ring::zp(&context, 65521)?, &[1; 65])?;
    /// assert_eq!(f.squarefree()?.len(), 1);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub const fn buffer_bound(operation: Operation, modulus_bits: usize, ring_degree: usize, degree: usize) -> usize {
        let (modulus_bits, ring_degree, n) = (modulus_bits as u64, ring_degree as u64, degree as u64);
        // These limits also keep the sums below from overflowing.
        if !matches!((modulus_bits, ring_degree, n >> 36), (1..=4096, 1..=16384, 0))
            || modulus_bits * ring_degree > 32768
        {
            return usize::MAX;
        }
        let Costs { bits, fixed, scratch } = costs(modulus_bits, ring_degree);
        let (poly, element) = (((n + 1) * bits).div_ceil(8), bits.div_ceil(64) * 8);
        // The largest field of this description.
        let p = if modulus_bits == 1 { 2 } else { (1u64 << min(modulus_bits, 40)) - 1 };
        let q = p.saturating_pow(ring_degree as u32);
        // Multiplicities 1 to m need the degree m^2 / 2, and more where the field has few small factors.
        let most = (2 * n).isqrt();
        let multiplicities = (2 * n / max(1, max(1, most).ilog(q) as u64)).isqrt();
        // The words of the context and the handles, the halves of a polynomial at the peak, and the entries of a list.
        let spare = if modulus_bits > 64 && ring_degree == 1 { 2 } else { 0 };
        let (words, halves, entries) = match operation {
            Operation::Mul => (150, 8 + 2 * scratch, 0),
            Operation::DivRem => (170, 7, 0),
            Operation::Gcd => (185, 12, 0),
            Operation::ExtendedGcd => (190, 21 + 2 * spare + scratch / 2, 0),
            Operation::Squarefree => (150, if bits <= 8 { 14 } else { 12 }, multiplicities * 3 / 4),
            Operation::Decompose if n < 4 => (145, 5, 0),
            // In characteristic 2 the outer degree is at least 3, and there are few components.
            Operation::Decompose if p == 2 && n < 18 => (160, 7, 0),
            Operation::Decompose if p == 2 => (155, 7, 1),
            Operation::Decompose => (145, 9 + spare / 2, (n + 1).ilog2() as u64 / 3),
            Operation::Roots => (150, 12, max(min(q, n) * 15 / 16, multiplicities * 3 / 4)),
            Operation::Factor => (150, 14, most_factors(q, n) * 15 / 16),
        };
        let scratch = match operation {
            Operation::Decompose if n < 4 => 0,
            Operation::Squarefree => min(scratch, 5),
            _ => scratch,
        };
        // Factors are sorted by keys, which take a word for each residue.
        let key = if modulus_bits == 1 { element } else { 8 * ring_degree * modulus_bits.div_ceil(64) };
        let is_sorted = matches!(operation, Operation::Factor) && (8 * key > bits || modulus_bits > 64);
        let keys = if is_sorted { key * n } else { 0 };
        let handles = match operation {
            Operation::Gcd | Operation::ExtendedGcd => 5,
            Operation::DivRem => 4,
            Operation::Decompose => 2 + max(1, n).ilog2() as u64 / 2,
            _ => 3,
        };
        let listed = match operation {
            Operation::Squarefree if bits == 1 => entries * 3 / 2,
            Operation::Squarefree => entries / 2,
            Operation::Roots => min(entries, q) * 5 / 4,
            Operation::Factor => entries * 5 / 4,
            _ => entries,
        };
        // Where every factor can be linear, they lie scattered through the buffer.
        let is_scattered = LARGE && q > n && matches!(operation, Operation::Roots | Operation::Factor);
        let entry = (if is_scattered { 28 } else { 20 }) * WORD + element;
        let need = fixed
            + (handles + listed) * WIDER
            + words * (3 * WORD + 4) / 4
            + (halves + 2 * scratch) * poly / 2
            + entries * entry
            + keys;
        // The margin is for the gaps that other inputs may leave.
        let bound = need + need * 2 / 5 + TRAPS;
        if bound > isize::MAX as u64 { usize::MAX } else { bound as usize }
    }
}
