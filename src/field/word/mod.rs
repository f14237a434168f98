//! The integers modulo one word, prime or not. Residues take 32 bits where they fit, and 64 otherwise.

mod euclid;
mod rows;
mod scalar;
mod transform;
mod vector;

use super::{Kernel, Poly, Shape, Span, SpanMut, Transform, cutoffs};
use crate::arith::modular::Modulus;
use crate::arith::primes::is_prime;
use crate::arith::simd::{Isa, with_lanes};
use crate::context::{Core, LARGE, Shared};
use crate::error::Result;
use rows::Rows;
use scalar::{Full, Half, Residues};
use transform::Products;
use vector::{Narrow, Vector};

/// A schoolbook product polls for cancellation after about this many terms.
const POLL_TERMS: usize = 1 << 20;

/// The ring Z/n, on the context's backend.
pub(crate) fn kernel<'c>(core: &'c Core, n: u64) -> Result<Shared<'c, dyn Kernel + 'c>> {
    if n < 2 {
        return Err(core.fail(fault!(InvalidArgument, "the modulus is {}, and must be at least 2"), [n, 0]));
    }
    known_kernel(core, n, is_prime(n))
}

/// As [`kernel`], for an n of at least 2 that the caller has already tested.
pub(crate) fn known_kernel<'c>(core: &'c Core, n: u64, is_field: bool) -> Result<Shared<'c, dyn Kernel + 'c>> {
    if n >> 32 == 0 { Word::<Half>::shared(core, n, is_field) } else { Word::<Full>::shared(core, n, is_field) }
}

struct Word<R> {
    shape: Shape,
    modulus: Modulus,
    ring: R,
    isa: Isa,
    /// Present if residues can go across 32-bit lanes.
    narrow: Option<Narrow>,
    /// Firmware does not spend memory on this.
    products: [Products; LARGE as usize],
}

impl<R: Residues> Word<R> {
    fn shared<'c>(core: &'c Core, n: u64, is_field: bool) -> Result<Shared<'c, dyn Kernel + 'c>> {
        let isa = Isa::select(core.backend.get()).ok_or(fault!(Unsupported, "this processor lacks that backend"))?;
        let (modulus, narrow) = (Modulus::new(n), if LARGE { Narrow::new(n) } else { None });
        let ring = R::new(modulus);
        let products: [Products; LARGE as usize] = core::array::from_fn(|_| Products::new(&ring, &modulus, is_field));
        let cutoffs = match (products.first().and_then(|products| products.count(1024, 2048)), narrow) {
            (Some(primes), Some(_)) if isa.is_vector() => cutoffs::VECTOR[primes.min(cutoffs::VECTOR.len()) - 1],
            _ if isa.is_vector() => cutoffs::MIXED,
            _ => cutoffs::SCALAR,
        };
        let shape = Shape { bits: 8 * size_of::<R::Word>(), digits: 1, degree: 1, is_field, cutoffs };
        let word = Shared::new(core, Self { shape, modulus, ring, isa, narrow, products })?;
        Ok(word.map(|word| word as &(dyn Kernel + 'c)))
    }

    /// The modulus for rows of `len` residues, if they should go across vector lanes.
    #[inline]
    fn lanes_for(&self, len: usize) -> Option<&Narrow> {
        self.narrow.as_ref().filter(|_| size_of::<R::Word>() == 4 && self.isa.is_vector() && len >= 4)
    }

    /// Runs a scalar loop where the compiler may use all that the processor has.
    #[inline(always)]
    fn widely<T>(&self, work: impl FnOnce() -> T) -> T {
        with_lanes!(self.isa, |_lanes| work())
    }

    #[inline(always)]
    fn combine(&self, out: SpanMut, a: Span, with: impl Fn(&R, R::Word, R::Word) -> R::Word) {
        let (ring, out, a) = (self.ring, out.units::<R::Word>(1), a.units::<R::Word>(1));
        self.widely(
            #[inline(always)]
            || out.iter_mut().zip(a).for_each(|(out, &a)| *out = with(&ring, *out, a)),
        );
    }
}

impl<R: Residues> Kernel for Word<R> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn characteristic(&self) -> &[u64] {
        core::slice::from_ref(&self.modulus.n)
    }

    fn write(&self, _: &Core, out: SpanMut, digits: &[u64]) -> Result<()> {
        out.units::<R::Word>(1).iter_mut().zip(digits).for_each(|(out, &a)| *out = R::word(self.modulus.reduce(a)));
        Ok(())
    }

    fn read(&self, _: &Core, digits: &mut [u64], a: Span) -> Result<()> {
        digits.iter_mut().zip(a.units::<R::Word>(1)).for_each(|(out, &a)| *out = a.into());
        Ok(())
    }

    fn add(&self, out: SpanMut, a: Span) {
        self.combine(out, a, R::add);
    }

    fn sub(&self, out: SpanMut, a: Span) {
        self.combine(out, a, R::sub);
    }

    fn add_scaled(&self, _: &Core, out: SpanMut, a: Span, c: Span) -> Result<()> {
        match self.lanes_for(a.len) {
            Some(narrow) => {
                with_lanes!(self.isa, |l| Vector(l, narrow).add_scaled(out.units(1), a.units(1), c.units(1)[0]));
            }
            None => (&self.ring).add_scaled(out.units(1), a.units(1), c.units(1)[0]),
        }
        Ok(())
    }

    fn add_rows(&self, core: &Core, mut out: SpanMut, rows: Span, weights: Span) -> Result<()> {
        let len = out.len;
        // Few enough rows at a time for the first cache to keep a line of each.
        for first in (0..weights.len).step_by(48) {
            core.poll()?;
            let (out, rows, weights) = (out.part(0..len), rows.skip(first * len), weights.part(first..first + 48));
            match self.lanes_for(len) {
                Some(narrow) => {
                    with_lanes!(self.isa, |l| Vector(l, narrow).add_rows(
                        out.units(1),
                        rows.units(1),
                        len,
                        weights.units(1)
                    ));
                }
                None => (&self.ring).add_rows(out.units(1), rows.units(1), len, weights.units(1)),
            }
        }
        Ok(())
    }

    fn mul_each(&self, _: &Core, out: SpanMut, a: Span) -> Result<()> {
        self.combine(out, a, R::mul);
        Ok(())
    }

    fn mul_by_index(&self, _: &Core, out: SpanMut) -> Result<()> {
        let (ring, one) = (self.ring, self.ring.raise(R::word(1)));
        let mut index = one;
        for out in out.units::<R::Word>(1) {
            (*out, index) = (ring.sum([[*out, index]]), ring.add(index, one));
        }
        Ok(())
    }

    fn invert(&self, core: &Core, out: SpanMut) -> Result<()> {
        let out = &mut out.units::<R::Word>(1)[0];
        let shared = fault!(ZeroDivisor, "a coefficient has no inverse: it shares the factor {} with the modulus");
        *out = R::word(self.modulus.invert((*out).into()).map_err(|factor| core.fail(shared, [factor, 0]))?);
        Ok(())
    }

    fn add_product(&self, core: &Core, mut out: SpanMut, a: Span, b: Span, from: usize) -> Result<()> {
        let terms = a.len.min(b.len);
        let batch = (POLL_TERMS >> terms.max(1).ilog2()).max(128);
        let mut done = 0;
        while done < out.len {
            if done > 0 {
                core.poll()?;
            }
            let (part, from) = (out.part(done..done + batch), from + done);
            match self.lanes_for(part.len.min(part.len * terms / 4)) {
                Some(narrow) => {
                    with_lanes!(self.isa, |l| Vector(l, narrow).add_product(
                        part.units(1),
                        a.units(1),
                        b.units(1),
                        from
                    ));
                }
                None => self.widely(
                    #[inline(always)]
                    || (&self.ring).add_product(part.units(1), a.units(1), b.units(1), from),
                ),
            }
            done += batch;
        }
        Ok(())
    }

    fn euclid<'c>(&self, core: &'c Core, pairs: &mut [[Poly<'c>; 2]], stop: usize, exact: bool) -> Result<()> {
        let (ring, modulus) = (&self.ring, &self.modulus);
        match (self.lanes_for(usize::MAX), ring.as_half()) {
            (Some(narrow), Some(ring)) => {
                with_lanes!(self.isa, |l| euclid::euclid((ring, modulus, Vector(l, narrow)), core, pairs, stop, exact))
            }
            _ => self.widely(
                #[inline(always)]
                || euclid::euclid((ring, modulus, ring), core, pairs, stop, exact),
            ),
        }
    }

    fn transform(&self) -> Option<&dyn Transform> {
        if LARGE { Some(self) } else { None }
    }

    fn significant(&self, a: Span) -> usize {
        euclid::significant(a.units::<R::Word>(1), a.len)
    }
}
