//! Every limit on the size of input, and the refusal that names it. `docs/limits.md` lists them for users.

use crate::context::Core;
use crate::error::{Fault, Result};

/// The bytes of one text.
pub(crate) const TEXT_BYTES: usize = 1 << 30;
/// The brackets and operators that wait for their operands at one time.
pub(crate) const NESTING: usize = 100_000;
/// The distinct names in one text.
pub(crate) const VARIABLES: usize = 1024;
/// The bytes of one name.
pub(crate) const NAME_BYTES: usize = 256;
/// An exponent, and so a multiplicity.
pub(crate) const EXPONENT: u64 = i64::MAX as u64;
/// The degree of an expanded polynomial.
pub(crate) const DEGREE: u64 = 1 << 28;
/// The terms of a polynomial in several variables.
pub(crate) const TERMS: u64 = 1 << 26;
/// The bits of an integer, a numerator or a denominator.
pub(crate) const COEFFICIENT_BITS: u64 = 1 << 26;
/// The bytes of one expanded polynomial.
pub(crate) const POLY_BYTES: u64 = 1 << 31;
/// The bits of a modulus that is given as text.
pub(crate) const MODULUS_BITS: usize = 1 << 14;

fn past(core: &Core, fault: Fault, limit: u64) -> Fault {
    core.fail(fault, [limit, 0])
}

pub(crate) fn long_text(core: &Core) -> Fault {
    past(core, fault!(Limit, "the text is longer than the limit of {} bytes"), TEXT_BYTES as u64)
}

pub(super) fn deep_nesting(core: &Core) -> Fault {
    past(core, fault!(Limit, "brackets and signs nest deeper than the limit of {}"), NESTING as u64)
}

pub(crate) fn many_variables(core: &Core) -> Fault {
    past(core, fault!(Limit, "there are more variables than the limit of {}"), VARIABLES as u64)
}

pub(crate) fn long_name(core: &Core) -> Fault {
    past(core, fault!(Limit, "this name is longer than the limit of {} bytes"), NAME_BYTES as u64)
}

pub(crate) fn large_exponent(core: &Core) -> Fault {
    past(core, fault!(Limit, "the exponent is past the limit of {}"), EXPONENT)
}

pub(super) fn large_modulus(core: &Core) -> Fault {
    past(core, fault!(Limit, "the modulus is past the limit of {} bits"), MODULUS_BITS as u64)
}

/// Refuses a polynomial of this degree, with this many stored coefficients of this many bits each.
pub(crate) fn check_size(core: &Core, degree: u64, stored: u64, bits: u64) -> Result<()> {
    if degree > DEGREE {
        Err(past(core, fault!(Limit, "the expanded degree would pass the limit of {}"), DEGREE))
    } else if bits > COEFFICIENT_BITS {
        Err(past(core, fault!(Limit, "a coefficient would pass the limit of {} bits"), COEFFICIENT_BITS))
    } else if stored.saturating_mul(bits) / 8 > POLY_BYTES {
        Err(past(core, fault!(Limit, "the expanded polynomial would pass the limit of {} bytes"), POLY_BYTES))
    } else {
        Ok(())
    }
}

/// The steps of a division after which its pace is judged.
pub(crate) const STRETCH: u64 = 1 << 16;

/// Refuses a division in which the last [`STRETCH`] steps lowered an exponent by `fall`, if at that pace it would pass
/// the limit on terms before the exponent has fallen by `left` more. Until then no term of the dividend can end it.
pub(crate) fn check_pace(core: &Core, fall: u64, left: u64) -> Result<()> {
    if fall > 0 && left / fall > TERMS / STRETCH {
        return Err(past(core, fault!(Limit, "the quotient would pass the limit of {} terms"), TERMS));
    }
    Ok(())
}

/// Refuses a sparse polynomial of this many terms, each with a key of `words` words and a coefficient of `bits` bits.
#[cfg(feature = "alloc")]
pub(crate) fn check_terms(core: &Core, terms: u64, words: usize, bits: u64) -> Result<()> {
    if terms > TERMS {
        return Err(past(core, fault!(Limit, "the expanded polynomial would pass the limit of {} terms"), TERMS));
    }
    check_size(core, 0, 1, bits).and_then(|()| check_size(core, 0, terms, bits + 64 * words as u64))
}
