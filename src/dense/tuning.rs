//! Lets the benchmark try other cut-offs. No ordinary build has this.

use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::ring::Cutoffs;

static TRIED: [AtomicUsize; 5] = [const { AtomicUsize::new(0) }; 5];

/// Replaces the cut-offs of every ring, in the order of their fields. Zero keeps the ring's own.
pub fn try_cutoffs(values: [usize; 5]) {
    TRIED.iter().zip(values).for_each(|(place, value)| place.store(value, Relaxed));
}

#[inline]
pub(super) fn overridden(own: Cutoffs) -> Cutoffs {
    let pick = |index: usize, own: usize| Some(TRIED[index].load(Relaxed)).filter(|&value| value > 0).unwrap_or(own);
    Cutoffs {
        karatsuba: pick(0, own.karatsuba),
        transform: pick(1, own.transform),
        newton: pick(2, own.newton),
        half_gcd: pick(3, own.half_gcd),
        gcd: pick(4, own.gcd),
    }
}
