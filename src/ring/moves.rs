//! Moving coefficients that take whole bytes, whatever they mean.

use super::{Span, SpanMut};
use crate::context::LARGE;

pub(super) fn copy(bytes: usize, out: SpanMut, a: Span) {
    out.units::<u8>(bytes).copy_from_slice(a.units(bytes));
}

pub(super) fn reverse(bytes: usize, out: SpanMut, a: Span) {
    fn by_units<T: bytemuck::Pod>(out: SpanMut, a: Span) {
        out.units::<T>(1).iter_mut().zip(a.units(1).iter().rev()).for_each(|(to, from)| *to = *from);
    }
    match bytes {
        1 if LARGE => by_units::<u8>(out, a),
        4 if LARGE => by_units::<u32>(out, a),
        8 if LARGE => by_units::<u64>(out, a),
        _ => {
            let pairs = out.units::<u8>(bytes).chunks_exact_mut(bytes).zip(a.units(bytes).rchunks_exact(bytes));
            pairs.for_each(|(to, from)| to.copy_from_slice(from));
        }
    }
}

pub(super) fn copy_strided(bytes: usize, mut out: SpanMut, out_step: usize, a: Span, a_step: usize) {
    let (mut to, mut from) = (0, 0);
    while to < out.len && from < a.len {
        copy(bytes, out.part(to..to + 1), a.part(from..from + 1));
        (to, from) = (to.saturating_add(out_step), from.saturating_add(a_step));
    }
}

pub(super) fn significant(bytes: usize, a: Span) -> usize {
    let mut all = a.units::<u8>(bytes);
    while let Some((rest, [0, 0, 0, 0, 0, 0, 0, 0])) = all.split_last_chunk().filter(|_| LARGE) {
        all = rest;
    }
    match all.iter().rposition(|&byte| byte != 0) {
        None => 0,
        Some(last) if last + bytes >= a.len * bytes => a.len,
        Some(last) => last / bytes + 1,
    }
}
