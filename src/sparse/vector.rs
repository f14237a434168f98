//! Vectors over a finite ring, beyond what its kernel offers. Residues of one word take no call for each entry.

use core::ops::{BitXor, Range};

use crate::arith::modular::Modulus;
use crate::context::{Buf, Core};
use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Span};

/// The modulus, if the ring is the integers modulo a word.
pub(crate) fn word_modulus(field: Field) -> Option<Modulus> {
    match field.kernel.characteristic() {
        &[n] if field.kernel.shape().degree == 1 => Some(Modulus::new(n)),
        _ => None,
    }
}

/// Evaluates `$body` with `$T` as the type of one entry, or `$other` if it has none.
macro_rules! by_width {
    ($field:expr, $T:ident => $body:expr, $other:expr) => {
        by_width!($field, $T => $body, $other, 8: u8, 32: u32, 64: u64, 128: [u64; 2])
    };
    ($field:expr, $T:ident => $body:expr, $other:expr, $($bits:literal: $type:ty),*) => {
        match $field.kernel.shape().bits {
            $($bits => {
                type $T = $type;
                $body
            })*
            _ => $other,
        }
    };
}

/// The entries of `a` at these places.
pub(crate) fn gather<'c>(
    field: Field<'c, '_>,
    a: Span,
    places: impl ExactSizeIterator<Item = usize>,
) -> Result<Dense<'c>> {
    fn by_units<T: bytemuck::Pod>(out: &mut [T], a: &[T], places: impl Iterator<Item = usize>) {
        out.iter_mut().zip(places).for_each(|(out, place)| *out = a[place]);
    }
    let mut out = field.zeros(places.len())?;
    by_width!(
        field,
        T => by_units::<T>(out.all_mut().units(1), a.units(1), places),
        places.enumerate().for_each(|(to, at)| field.kernel.copy(out.part_mut(to..to + 1), a.part(at..at + 1)))
    );
    Ok(out)
}

/// Puts the entries of `a` at these distinct places, counted from `base`.
pub(crate) fn put(field: Field, out: &mut Dense, a: Span, base: u32, places: &[u32]) {
    fn by_units<T: bytemuck::Pod>(out: &mut [T], a: &[T], places: impl Iterator<Item = usize>) {
        a.iter().zip(places).for_each(|(&a, place)| out[place] = a);
    }
    let places = places.iter().map(|&place| (base + place) as usize);
    by_width!(
        field,
        T => by_units::<T>(out.all_mut().units(1), a.units(1), places),
        places.enumerate().for_each(|(at, to)| field.kernel.copy(out.part_mut(to..to + 1), a.part(at..at + 1)))
    );
}

/// A vector of `len` zeros, with the entries of `a` at these distinct places.
pub(crate) fn scatter<'c>(field: Field<'c, '_>, a: Span, places: &[u32], len: usize) -> Result<Dense<'c>> {
    let mut out = field.zeros(len)?;
    put(field, &mut out, a, 0, places);
    Ok(out)
}

/// The sums of the runs of `a` that stop at these ends.
pub(crate) fn run_sums<'c>(field: Field<'c, '_>, a: Span, ends: &[u32]) -> Result<Dense<'c>> {
    fn xor_runs<T: Copy + BitXor<Output = T>>(out: &mut [T], a: &[T], runs: impl Iterator<Item = Range<usize>>) {
        out.iter_mut().zip(runs).for_each(|(out, run)| *out = a[run].iter().fold(*out, |sum, &a| sum ^ a));
    }
    let (mut out, mut start) = (field.zeros(ends.len())?, 0);
    let runs = ends.iter().map(|&end| core::mem::replace(&mut start, end as usize)..end as usize);
    match (word_modulus(field), field.kernel.shape().bits) {
        (Some(modulus), 32) => {
            for (out, run) in out.all_mut().units::<u32>(1).iter_mut().zip(runs) {
                *out = modulus.reduce(a.units::<u32>(1)[run].iter().map(|&a| u64::from(a)).sum()) as u32;
            }
        }
        (Some(modulus), 64) => {
            for (out, run) in out.all_mut().units::<u64>(1).iter_mut().zip(runs) {
                *out = modulus.reduce_wide(a.units::<u64>(1)[run].iter().map(|&a| u128::from(a)).sum());
            }
        }
        (None, 8) if field.small_characteristic() == 2 => xor_runs::<u8>(out.all_mut().units(1), a.units(1), runs),
        (None, 64) if field.small_characteristic() == 2 => xor_runs::<u64>(out.all_mut().units(1), a.units(1), runs),
        _ => field.kernel.sum_runs(out.all_mut(), a, ends),
    }
    Ok(out)
}

/// The places at which a test holds, rising.
pub(crate) fn places_where(core: &Core, tests: impl ExactSizeIterator<Item = bool>) -> Result<Buf<'_, u32>> {
    let (mut places, mut count) = (Buf::filled(core, tests.len(), 0)?, 0);
    for (place, holds) in tests.enumerate() {
        places[count] = place as u32;
        count += usize::from(holds);
    }
    places.truncate(count);
    Ok(places)
}

/// The places of the entries that are not zero, rising.
pub(crate) fn support<'c>(field: Field<'c, '_>, a: Span) -> Result<Buf<'c, u32>> {
    by_width!(
        field,
        T => places_where(field.core, a.units::<T>(1).iter().map(|&a| a != T::default())),
        places_where(field.core, (0..a.len).map(|at| !field.is_zero(a.part(at..at + 1))))
    )
}

#[inline]
pub(crate) fn is_zero_at(field: Field, a: &Dense, index: usize) -> bool {
    by_width!(field, T => a.all().units::<T>(1)[index] == T::default(), field.is_zero(a.at(index)))
}

/// Appends `more`, in time linear in all that is ever appended.
pub(crate) fn append(field: Field, out: &mut Dense, more: Span) -> Result<()> {
    let (start, end) = (out.len, out.len + more.len);
    out.words.reserve(end.saturating_mul(field.kernel.shape().bits).div_ceil(64).next_power_of_two())?;
    field.resize(out, end)?;
    field.kernel.copy(out.part_mut(start..end), more);
    Ok(())
}

/// The products of entries in the same place.
pub(crate) fn times<'c>(field: Field<'c, '_>, mut a: Dense<'c>, b: Span) -> Result<Dense<'c>> {
    field.kernel.mul_each(field.core, a.all_mut(), b)?;
    Ok(a)
}

/// c a, as a vector.
pub(crate) fn scaled<'c>(field: Field<'c, '_>, a: Span, c: Span) -> Result<Dense<'c>> {
    let mut out = field.zeros(a.len)?;
    if a.len > 0 && c.len > 0 {
        field.kernel.add_scaled(field.core, out.all_mut(), a, c)?;
    }
    Ok(out)
}

/// The inverse of every entry for the price of one, or none if an entry is zero.
pub(crate) fn inverses<'c>(field: Field<'c, '_>, a: Span) -> Result<Option<Dense<'c>>> {
    if a.len <= 1 {
        return if field.is_zero(a) { Ok((a.len == 0).then(|| field.zero())) } else { field.invert(a).map(Some) };
    }
    let (half, rest) = (a.len.div_ceil(2), a.len / 2);
    let mut pairs = field.vector(a, half)?;
    field.kernel.mul_each(field.core, pairs.part_mut(0..rest), a.skip(half))?;
    let Some(pairs) = inverses(field, pairs.all())? else { return Ok(None) };
    let mut out = field.vector(pairs.all(), a.len)?;
    field.kernel.copy(out.part_mut(half..a.len), pairs.part(0..rest));
    field.kernel.mul_each(field.core, out.part_mut(0..rest), a.skip(half))?;
    field.kernel.mul_each(field.core, out.part_mut(half..a.len), a.part(0..rest))?;
    Ok(Some(out))
}

/// The product of y - r over these roots.
pub(crate) fn with_roots<'c>(field: Field<'c, '_>, roots: Span) -> Result<Dense<'c>> {
    if roots.len > 64 {
        let half = roots.len / 2;
        return field.mul(&with_roots(field, roots.part(0..half))?, &with_roots(field, roots.skip(half))?);
    }
    let (len, mut negated) = (roots.len + 1, field.zeros(roots.len)?);
    let [mut out, mut before] = [field.zeros(len)?, field.zeros(len)?];
    field.kernel.sub(negated.all_mut(), roots);
    field.kernel.copy(out.part_mut(len - 1..len), field.one()?.all());
    for (at, low) in (0..roots.len).rev().enumerate() {
        field.kernel.copy(before.all_mut(), out.all());
        field.kernel.add_scaled(field.core, out.part_mut(low..len - 1), before.part(low + 1..len), negated.at(at))?;
    }
    Ok(out)
}

/// A word for each element, the same for equal ones and almost never for others.
pub(crate) fn fingerprints<'c>(field: Field<'c, '_>, a: Span) -> Result<Buf<'c, u64>> {
    if field.kernel.shape().bits == 64 {
        return Buf::from_slice(field.core, a.units(1));
    }
    let (mut digits, width) = (field.digits(a)?, field.kernel.shape().digits);
    for at in (0..a.len).filter(|_| width > 1) {
        let mix = |hash: u64, digit: &u64| (hash.rotate_left(29) ^ digit).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        digits[at] = digits[at * width..][..width].iter().fold(0, mix);
    }
    digits.truncate(a.len);
    Ok(digits)
}
