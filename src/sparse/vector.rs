//! Vectors over a finite ring, beyond what its kernel offers. Residues of one word take no call for each entry.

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
    match field.kernel.shape().bits {
        32 => by_units::<u32>(out.all_mut().units(1), a.units(1), places),
        64 => by_units::<u64>(out.all_mut().units(1), a.units(1), places),
        _ => {
            places.enumerate().for_each(|(to, at)| field.kernel.copy(out.part_mut(to..to + 1), a.part(at..at + 1)));
        }
    }
    Ok(out)
}

/// A vector of `len` zeros, with the entries of `a` at these distinct places.
pub(crate) fn scatter<'c>(field: Field<'c, '_>, a: Span, places: &[u32], len: usize) -> Result<Dense<'c>> {
    fn by_units<T: bytemuck::Pod>(out: &mut [T], a: &[T], places: &[u32]) {
        a.iter().zip(places).for_each(|(&a, &place)| out[place as usize] = a);
    }
    let mut out = field.zeros(len)?;
    match field.kernel.shape().bits {
        32 => by_units::<u32>(out.all_mut().units(1), a.units(1), places),
        64 => by_units::<u64>(out.all_mut().units(1), a.units(1), places),
        _ => {
            for (at, to) in places.iter().map(|&to| to as usize).enumerate() {
                field.kernel.copy(out.part_mut(to..to + 1), a.part(at..at + 1));
            }
        }
    }
    Ok(out)
}

/// The sums of the runs of `a` that stop at these ends.
pub(crate) fn run_sums<'c>(field: Field<'c, '_>, a: Span, ends: &[u32]) -> Result<Dense<'c>> {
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
        _ => {
            for (to, run) in runs.enumerate() {
                run.for_each(|at| field.kernel.add(out.part_mut(to..to + 1), a.part(at..at + 1)));
            }
        }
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
    match field.kernel.shape().bits {
        32 => places_where(field.core, a.units::<u32>(1).iter().map(|&a| a != 0)),
        64 => places_where(field.core, a.units::<u64>(1).iter().map(|&a| a != 0)),
        _ => places_where(field.core, (0..a.len).map(|at| !field.is_zero(a.part(at..at + 1)))),
    }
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

/// The first `len` powers of one entry, from 1.
pub(crate) fn powers<'c>(field: Field<'c, '_>, base: Span, len: usize) -> Result<Dense<'c>> {
    let (mut out, mut step) = (field.vector(field.one()?.all(), len)?, field.vector(base, 1)?);
    let mut known = 1;
    while known < len {
        let more = scaled(field, out.part(0..known.min(len - known)), step.all())?;
        field.kernel.copy(out.part_mut(known..known + more.len), more.all());
        (step, known) = (scaled(field, step.all(), step.all())?, 2 * known);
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
