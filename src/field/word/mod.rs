//! The integers modulo one word, prime or not. Residues take 32 bits where they fit, and 64 otherwise.

mod compact;
mod digits;
mod estimate;
mod euclid;
#[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
mod ifma;
#[cfg(feature = "alloc")]
mod musser;
mod rows;
mod scalar;
#[cfg(feature = "alloc")]
pub(crate) mod short;
#[cfg(feature = "alloc")]
mod tally;
mod tiles;
mod transform;
mod vector;

use super::cutoffs;
use crate::arith::modular::Modulus;
use crate::arith::primes::is_prime;
use crate::arith::simd::{Isa, with_lanes};
use crate::context::{Backend, Core, LARGE, Shared};
use crate::error::{Fault, Result};
use crate::ring::{Dense, Kernel, Shape, Span, SpanMut, Transform};
use estimate::{Estimated, Estimates};
use rows::Rows;
use scalar::{Full, Half, WordRing};
use transform::Products;
use vector::{Narrow, NarrowRows};

/// A schoolbook product polls for cancellation after about this many terms.
const POLL_TERMS: usize = 1 << 20;

const NO_INVERSE: Fault = fault!(ZeroDivisor, "a coefficient has no inverse: it shares the factor {} with the modulus");

/// The ring Z/n, on the context's backend.
pub(crate) fn kernel<'c>(core: &'c Core, n: u64) -> Result<Shared<'c, dyn Kernel + 'c>> {
    if n < 2 {
        return Err(core.fail(fault!(InvalidArgument, "the modulus is {}, and must be at least 2"), [n, 0]));
    }
    known_kernel(core, n, is_prime(n))
}

/// As [`kernel`], for an n of at least 2 that the caller has already tested.
pub(crate) fn known_kernel<'c>(core: &'c Core, n: u64, is_field: bool) -> Result<Shared<'c, dyn Kernel + 'c>> {
    if !LARGE {
        return compact::kernel(core, n, is_field);
    }
    if n >> 32 == 0 {
        WordKernel::<Half>::shared(core, n, is_field)
    } else {
        WordKernel::<Full>::shared(core, n, is_field)
    }
}

struct WordKernel<R> {
    shape: Shape,
    modulus: Modulus,
    ring: R,
    isa: Isa,
    /// Present if residues can go across 32-bit lanes.
    narrow: Option<Narrow>,
    /// Present if they go across 64-bit lanes, of which NEON has too few.
    estimates: Option<Estimates>,
    #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
    ifma: Option<ifma::IfmaRows>,
    /// Firmware does not spend memory on this.
    products: [Products; LARGE as usize],
}

impl<R: WordRing> WordKernel<R> {
    fn shared<'c>(core: &'c Core, n: u64, is_field: bool) -> Result<Shared<'c, dyn Kernel + 'c>> {
        let isa = Isa::select(core.backend.get()).ok_or(fault!(Unsupported, "this processor lacks that backend"))?;
        let (modulus, narrow) = (Modulus::new(n), if LARGE { Narrow::new(n) } else { None });
        let ring = R::new(modulus);
        let products: [Products; LARGE as usize] = core::array::from_fn(|_| Products::new(&modulus, is_field, isa));
        #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
        let ifma = ifma::IfmaRows::new(modulus, isa.backend());
        let is_broad = matches!(isa.backend(), Backend::Avx2 | Backend::Avx512);
        let estimates = (is_broad && size_of::<R::Word>() == 8).then(|| Estimates::new(modulus));
        let cutoffs = match (products.first().and_then(|products| products.count(1024, 2048)), narrow) {
            (Some(primes), Some(_)) if isa.is_vector() => cutoffs::VECTOR[primes.min(cutoffs::VECTOR.len()) - 1],
            #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
            _ if ifma.is_some() => cutoffs::IFMA,
            _ if isa.is_vector() => cutoffs::MIXED,
            _ => cutoffs::SCALAR,
        };
        let shape = Shape { bits: 8 * size_of::<R::Word>(), digits: 1, degree: 1, is_field, cutoffs };
        let word = Shared::new(
            core,
            Self {
                shape,
                modulus,
                ring,
                isa,
                narrow,
                estimates,
                #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
                ifma,
                products,
            },
        )?;
        Ok(word.map(|word| word as &(dyn Kernel + 'c)))
    }

    fn inverse(&self, core: &Core, a: R::Word) -> Result<R::Word> {
        self.modulus.invert(a.into()).map(R::word).map_err(|factor| core.fail(NO_INVERSE, [factor, 0]))
    }

    /// The compiler turns this loop into vector code.
    #[inline(always)]
    fn combine(&self, out: SpanMut, a: Span, with: impl Fn(&R, R::Word, R::Word) -> R::Word) {
        let (ring, out, a) = (self.ring, out.units::<R::Word>(1), a.units::<R::Word>(1));
        with_lanes!(self.isa, |_lanes| out.iter_mut().zip(a).for_each(|(out, &a)| *out = with(&ring, *out, a)));
    }
}

/// Evaluates `$body` with `$rows` as the fastest [`Rows`] of a word ring, and `$ring` as its scalars. Rows that are
/// not `$is_long` stay off the vector lanes.
macro_rules! with_rows {
    ($word:ident, $is_long:expr, |$ring:pat_param, $rows:ident| $body:expr) => {
        'done: {
            // The constant conditions keep each width from compiling the other's rows.
            if const { size_of::<R::Word>() == 4 } {
                if let (true, Some(narrow), Some($ring)) = ($is_long, &$word.narrow, $word.ring.as_half()) {
                    'scalar: {
                        break 'done with_lanes!($word.isa, |lanes| {
                            let $rows = NarrowRows(lanes, narrow);
                            $body
                        }, else break 'scalar);
                    }
                }
            } else if $is_long {
                #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
                if let Some($rows) = &$word.ifma {
                    let $ring = &$rows.ring;
                    break 'done $rows.isa.enter(
                        #[inline(always)]
                        || $body,
                    );
                }
                'scalar: {
                    let Some(estimates) = &$word.estimates else { break 'scalar };
                    let $ring = &estimates.ring;
                    break 'done with_lanes!($word.isa, |lanes| {
                        let $rows = Estimated(lanes, estimates);
                        $body
                    }, else break 'scalar);
                }
            }
            let ($ring, $rows) = (&$word.ring, &$word.ring);
            $body
        }
    };
}

#[allow(unreachable_code, unused_variables, reason = "a target may have no vector instructions")]
impl<R: WordRing> Kernel for WordKernel<R> {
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
        with_rows!(self, a.len >= 4, |_, rows| rows.add_scaled(out.units(1), a.units(1), c.units(1)[0]));
        Ok(())
    }

    fn add_rows(&self, core: &Core, mut out: SpanMut, rows: Span, weights: Span) -> Result<()> {
        let len = out.len;
        // Few enough rows at a time for the first cache to keep a line of each.
        for first in (0..weights.len).step_by(48) {
            core.poll()?;
            let (out, rows, weights) = (out.part(0..len), rows.skip(first * len), weights.part(first..first + 48));
            with_rows!(self, len >= 8, |_, by| by.add_rows(out.units(1), rows.units(1), len, weights.units(1)));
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
        self.inverse(core, *out).map(|inverse| *out = inverse)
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
            let is_long = part.len >= 4 && part.len * terms >= 6 * size_of::<R::Word>().pow(2) / 4;
            with_rows!(self, is_long, |_, rows| rows.add_product(part.units(1), a.units(1), b.units(1), from));
            done += batch;
        }
        Ok(())
    }

    fn euclid<'c>(&self, core: &'c Core, pairs: &mut [[Dense<'c>; 2]], stop: usize, exact: bool) -> Result<()> {
        with_rows!(self, true, |ring, rows| euclid::euclid(
            (ring, &self.modulus, rows),
            core,
            pairs,
            stop,
            exact,
            &mut ()
        ))
    }

    #[cfg(feature = "alloc")]
    fn tallied_euclid(
        &self,
        core: &Core,
        pairs: &mut [[Dense; 2]],
        stop: usize,
        exact: bool,
        (products, hidden): (SpanMut, usize),
    ) -> Result<bool> {
        with_rows!(self, true, |ring, rows| {
            let mut tally = tally::WordTally::new(ring, rows, products.view().units(1), hidden);
            euclid::euclid((ring, &self.modulus, rows), core, pairs, stop, exact, &mut tally)?;
            products.units(1).copy_from_slice(&tally.products(ring));
            Ok(true)
        })
    }

    fn quotient(&self, core: &Core, q: SpanMut, b: Span) -> Result<bool> {
        let (ring, q, (&lead, lower)) = (
            self.ring,
            q.units::<R::Word>(1),
            b.units::<R::Word>(1).split_last().ok_or(fault!(DivisionByZero, "division by zero"))?,
        );
        let inverse =
            (lead != R::word(1)).then(|| self.inverse(core, lead).map(|inverse| ring.raise(inverse))).transpose()?;
        // Each of b's terms is raised, so that a sum of products needs one reduction.
        let mut raised = [R::Word::default(); cutoffs::SHORT_DIVISION];
        let reach = lower.len().min(q.len());
        if reach > cutoffs::SHORT_DIVISION {
            return Ok(false);
        }
        raised.iter_mut().zip(lower.iter().rev()).take(reach).for_each(|(out, &term)| *out = ring.raise(term));
        let is_small = (u128::from(self.modulus.n) * reach as u128) >> (8 * size_of::<R::Word>()) == 0;
        for index in (0..q.len()).rev() {
            if index % 4096 == 4095 {
                core.poll()?;
            }
            // The newest term of the quotient comes last and alone, so the others are summed while it is made.
            let rest = match (&q[index + 1..], &raised[..reach]) {
                ([newest, older @ ..], [first, others @ ..]) => {
                    let terms = older.iter().zip(others).rev().map(|(&a, &b)| (a, b));
                    let sum = if is_small { ring.short_dot(older, others) } else { ring.lowered_dot(terms) };
                    ring.sub(ring.sub(q[index], sum), ring.sum([[*newest, *first]]))
                }
                _ => q[index],
            };
            q[index] = inverse.map_or(rest, |inverse| ring.sum([[rest, inverse]]));
        }
        Ok(true)
    }

    fn short_division(&self) -> usize {
        cutoffs::SHORT_DIVISION
    }

    #[cfg(feature = "alloc")]
    fn short(&self, operation: crate::ring::Basic, out: &mut Dense, a: &Dense, b: &Dense) -> Result<bool> {
        use crate::ring::Basic;
        match operation {
            Basic::Sum => short::sum(&self.ring, out, a, b),
            Basic::Difference => short::difference(&self.ring, out, a, b),
            Basic::Product => short::product(&self.ring, &self.modulus, out, a, b),
            Basic::Gcd if self.shape.is_field => short::gcd(&self.ring, &self.modulus, out, a, b),
            Basic::Gcd => Ok(false),
        }
    }

    #[cfg(feature = "alloc")]
    fn short_cofactor(&self, out: &mut Dense, a: &Dense, b: &Dense) -> Result<bool> {
        short::cofactor(&self.ring, out, a, b)
    }

    #[cfg(feature = "alloc")]
    fn short_power(&self, out: &mut Dense, operands: [&Dense; 2], exponent: u64) -> Result<bool> {
        short::power(&self.ring, &self.modulus, out, operands, exponent)
    }

    #[cfg(feature = "alloc")]
    fn short_squarefree<'c>(
        &self,
        core: &'c Core,
        f: &Dense,
    ) -> Result<Option<crate::context::Buf<'c, crate::ring::Factor<Dense<'c>>>>> {
        // Words of 64 bits gain nothing from the lanes at these lengths.
        with_rows!(self, const { size_of::<R::Word>() == 4 }, |ring, rows| musser::squarefree(
            (ring, rows),
            &self.modulus,
            core,
            f
        ))
    }

    fn transform(&self) -> Option<&dyn Transform> {
        if LARGE { Some(self) } else { None }
    }

    fn significant(&self, a: Span) -> usize {
        euclid::significant(a.units::<R::Word>(1), a.len)
    }
}
