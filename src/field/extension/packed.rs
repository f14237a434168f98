//! The kernel of GF(p^k) for an odd p, where an element fits one word.

use super::arithmetic::{Direct, Logarithms, WordArithmetic};
use super::packing::{self, MOST, Packing, Pair, Row, Slots};
use super::quotient::{Base, Quotient, zeros};
use crate::arith::modular::Modulus;
use crate::arith::simd::{Isa, with_lanes};
use crate::context::{Buf, Core, Shared};
use crate::error::Result;
use crate::field::wide::fused::{self, Fused};
use crate::field::wide::window::{Pace, ProductWindow, terms};
use crate::field::{cutoffs, word};
use crate::ring::{Dense, Kernel, Plan, Shape, Span, SpanMut, Transform};

/// The sums of a row that are made together.
const STRIP: usize = 16;

/// Whether GF(p^degree) has this kernel.
pub(crate) fn fits(p: u64, degree: usize) -> bool {
    Slots::new(p, degree).is_some()
}

/// Tables of logarithms stay in the cache up to this many elements. Up to the second number they cost next to nothing.
const TABLES: [u64; 2] = [1 << 18, 1 << 9];

/// GF(p)[a] modulo the irreducible a^degree - tail, or without a tail modulo one of our choice. The field [`fits`]. About
/// so many `products` will be taken in it, if that is known.
pub(crate) fn kernel<'c>(
    core: &'c Core,
    p: u64,
    degree: usize,
    tail: Option<&[u64]>,
    products: u64,
) -> Result<Shared<'c, dyn Kernel + 'c>> {
    let slots = Slots::new(p, degree).ok_or(fault!(Internal, "an extension was too large for a word"))?;
    let tail = tail.map(|tail| slots.pack(tail.iter().copied()));
    if degree == 2 {
        let tail = tail.unwrap_or_else(|| packing::irreducible_tail::<Pair>(slots));
        return Packed::shared(core, Direct::new(Pair::new(slots, tail)), tail);
    }
    let tail = tail.unwrap_or_else(|| packing::irreducible_tail::<Row>(slots));
    if p.pow(degree as u32) <= (products / 2).clamp(TABLES[1], TABLES[0]) && !core.memory.is_buffer() {
        return Packed::shared(core, Logarithms::new(core, Row::new(slots, tail))?, tail);
    }
    Packed::shared(core, Direct::new(Row::new(slots, tail)), tail)
}

struct Packed<'c, P> {
    field: P,
    prime: Modulus,
    isa: Isa,
    /// The same field with its residues apart, which has the transforms.
    apart: Quotient<'c>,
    shape: Shape,
}

impl<'c, P: WordArithmetic + 'c> Packed<'c, P> {
    fn shared(core: &'c Core, field: P, tail: u64) -> Result<Shared<'c, dyn Kernel + 'c>> {
        let slots @ Slots { p, degree, .. } = field.slots();
        let (base, mut digits) = (word::known_kernel(core, p, true)?, [1; MOST + 1]);
        digits.iter_mut().zip(slots.residues(slots.sub(0, tail))).for_each(|(digit, residue)| *digit = residue);
        let mut modulus = zeros(&*base, core, degree + 1)?;
        base.write(core, modulus.all_mut(), &digits[..=degree])?;
        let apart = Quotient::new(core, Base::Owned(base), modulus.all())?;
        let shape = Shape { bits: 64, digits: degree, degree, is_field: true, cutoffs: cutoffs::ONE_WORD };
        let kernel = Self { field, prime: Modulus::new(p), isa: Isa::of(core), apart, shape };
        Ok(Shared::new(core, kernel)?.map(|kernel| kernel as &(dyn Kernel + 'c)))
    }
}

impl<P: WordArithmetic> Packed<'_, P> {
    /// Runs a loop of this length, compiled for the vector lanes if it gains from them.
    #[inline(always)]
    fn looped(&self, len: usize, mut work: impl FnMut()) {
        if P::HAS_LANES && len >= 8 { with_lanes!(self.isa, |_lanes| work()) } else { work() }
    }

    /// Sets each element from itself and the one of `a` in its place.
    #[inline(always)]
    fn pairwise(&self, out: SpanMut, a: Span, with: impl Fn(&P, u64, u64) -> u64) {
        let (field, out, a) = (&self.field, out.units::<u64>(1), a.units::<u64>(1));
        self.looped(
            a.len(),
            #[inline(always)]
            || out.iter_mut().zip(a).for_each(|(out, &a)| *out = with(field, *out, a)),
        );
    }
}

impl<P: WordArithmetic> Kernel for Packed<'_, P> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn characteristic(&self) -> &[u64] {
        core::slice::from_ref(&self.prime.n)
    }

    fn write(&self, _: &Core, out: SpanMut, digits: &[u64]) -> Result<()> {
        let slots = self.field.slots();
        for (out, digits) in out.units::<u64>(1).iter_mut().zip(digits.chunks_exact(slots.degree)) {
            *out = self.field.of_residues(slots.pack(digits.iter().map(|&digit| self.prime.reduce(digit))));
        }
        Ok(())
    }

    fn read(&self, _: &Core, digits: &mut [u64], a: Span) -> Result<()> {
        let slots = self.field.slots();
        for (digits, &a) in digits.chunks_exact_mut(slots.degree).zip(a.units::<u64>(1)) {
            digits.iter_mut().zip(slots.residues(self.field.residues(a))).for_each(|(digit, residue)| *digit = residue);
        }
        Ok(())
    }

    fn add(&self, out: SpanMut, a: Span) {
        self.pairwise(out, a, |field, a, b| field.add(a, b));
    }

    fn sub(&self, out: SpanMut, a: Span) {
        self.pairwise(out, a, |field, a, b| field.sub(a, b));
    }

    fn add_scaled(&self, _: &Core, out: SpanMut, a: Span, c: Span) -> Result<()> {
        let c = c.units::<u64>(1)[0];
        self.pairwise(out, a, |field, out, a| field.add(out, field.mul(a, c)));
        Ok(())
    }

    fn add_rows(&self, core: &Core, out: SpanMut, rows: Span, weights: Span) -> Result<()> {
        let (field, len, rows, weights) = (&self.field, out.len, rows.units::<u64>(1), weights.units::<u64>(1));
        let (mut pace, batch) = (Pace::default(), field.room().min(64));
        for (out, start) in out.units::<u64>(1).chunks_mut(STRIP).zip((0..).step_by(STRIP)) {
            for (weights, rows) in weights.chunks(batch).zip(rows.chunks(batch * len)) {
                pace.spend(core, STRIP * weights.len())?;
                self.looped(
                    out.len(),
                    #[inline(always)]
                    || {
                        let mut sums = [P::Sum::default(); STRIP];
                        for (&weight, row) in weights.iter().zip(rows.chunks(len)) {
                            sums.iter_mut()
                                .zip(&row[start..])
                                .for_each(|(sum, &a)| *sum = field.mul_add(*sum, a, weight));
                        }
                        out.iter_mut().zip(sums).for_each(|(out, sum)| *out = field.add(*out, field.reduce(sum)));
                    },
                );
            }
        }
        Ok(())
    }

    fn mul_each(&self, _: &Core, out: SpanMut, a: Span) -> Result<()> {
        self.pairwise(out, a, P::mul);
        Ok(())
    }

    fn mul_by_index(&self, _: &Core, out: SpanMut) -> Result<()> {
        let mut index = 0;
        for out in out.units::<u64>(1) {
            index = self.prime.add(index, 1);
            *out = self.field.mul(*out, self.field.of_residues(index));
        }
        Ok(())
    }

    #[cfg(feature = "alloc")]
    fn sum_runs(&self, out: SpanMut, a: Span, ends: &[u32]) {
        let (a, mut start) = (a.units::<u64>(1), 0);
        for (out, &end) in out.units::<u64>(1).iter_mut().zip(ends) {
            *out = self.field.sum(&a[core::mem::replace(&mut start, end as usize)..end as usize]);
        }
    }

    fn invert(&self, _: &Core, out: SpanMut) -> Result<()> {
        let out = &mut out.units::<u64>(1)[0];
        *out = self.field.invert(*out);
        Ok(())
    }

    fn pth_root(&self, _: &Core, out: SpanMut) -> Result<()> {
        out.units::<u64>(1).iter_mut().for_each(|a| *a = self.field.pth_root(*a));
        Ok(())
    }

    fn add_product(&self, core: &Core, out: SpanMut, a: Span, b: Span, from: usize) -> Result<()> {
        let Some(ProductWindow { out, short, long, from }) = ProductWindow::new(out, a, b, from) else { return Ok(()) };
        let (field, a, b, mut pace) = (&self.field, short.units::<u64>(1), long.units::<u64>(1), Pace::default());
        for (out, column) in out.units::<u64>(1).iter_mut().zip(from..) {
            let terms = terms(column, 1, a.len(), b.len());
            pace.spend(core, terms.len())?;
            let others = &b[column + 1 - terms.end..];
            *out = field.dot(*out, a[terms].iter().rev().zip(others).map(|(&a, &b)| (a, b)));
        }
        Ok(())
    }

    fn euclid<'c>(&self, core: &'c Core, pairs: &mut [[Dense<'c>; 2]], stop: usize, exact: bool) -> Result<()> {
        fused::euclid(self, core, pairs, stop, exact)
    }

    fn quotient(&self, core: &Core, q: SpanMut, b: Span) -> Result<bool> {
        let (field, q, Some((&lead, lower))) = (&self.field, q.units::<u64>(1), b.units::<u64>(1).split_last()) else {
            return Err(fault!(DivisionByZero, "division by zero"));
        };
        let inverse = (lead != field.of_residues(1)).then(|| field.invert(lead));
        let mut pace = Pace::default();
        for index in (0..q.len()).rev() {
            pace.spend(core, lower.len().min(q.len()) + 1)?;
            let terms = q[index + 1..].iter().zip(lower.iter().rev()).map(|(&a, &b)| (a, b));
            let rest = field.sub(q[index], field.dot(0, terms));
            q[index] = inverse.map_or(rest, |inverse| field.mul(rest, inverse));
        }
        Ok(true)
    }

    fn short_division(&self) -> usize {
        cutoffs::ONE_WORD_DIVISION
    }

    fn transform(&self) -> Option<&dyn Transform> {
        self.apart.transform().map(|_| self as &dyn Transform)
    }
}

impl<P: WordArithmetic> Fused for Packed<'_, P> {
    fn block(&self) -> usize {
        1
    }

    fn scalars(&self, scalars: &mut [u64], a: Span, b: Span) {
        let (field, a, b) = (&self.field, a.units::<u64>(1), b.units::<u64>(1));
        let minus = field.sub(0, b[1]);
        let middle = field.three([[a[1], b[0]], [a[0], minus], [0, 0]]);
        scalars[..3].copy_from_slice(&[field.mul(b[1], b[1]), middle, field.mul(a[1], minus)]);
    }

    fn combine(&self, scalars: &mut [u64], a: &mut [u64], b: &[u64]) {
        let (field, [c, q0, q1]) = (&self.field, [0, 1, 2].map(|at| scalars[at]));
        let ([first, a @ ..], &[own, ..]) = (a, b) else { return };
        *first = field.three([[*first, c], [own, q0], [0, 0]]);
        self.looped(
            a.len(),
            #[inline(always)]
            || {
                for ((a, &b), &before) in a.iter_mut().zip(&b[1..]).zip(b) {
                    *a = field.three([[*a, c], [b, q0], [before, q1]]);
                }
            },
        );
    }
}

impl<P: WordArithmetic> Transform for Packed<'_, P> {
    fn plan<'c>(&self, core: &'c Core, size: usize, terms: usize) -> Result<Option<Plan<'c>>> {
        self.apart.plan(core, size, terms)
    }

    fn forward<'c>(&self, core: &'c Core, plan: &Plan, a: Span) -> Result<Buf<'c, u64>> {
        let (slots, stride, mut spread) = (self.field.slots(), self.apart.stride, zeros(&self.apart, core, a.len)?);
        for (to, &a) in spread.all_mut().units::<u32>(stride).chunks_exact_mut(stride).zip(a.units::<u64>(1)) {
            to.iter_mut().zip(slots.residues(self.field.residues(a))).for_each(|(to, residue)| *to = residue as u32);
        }
        self.apart.forward(core, plan, spread.all())
    }

    fn add_products(&self, core: &Core, plan: &Plan, out: SpanMut, pairs: &[[&[u64]; 2]], from: usize) -> Result<()> {
        let (slots, stride, mut spread) = (self.field.slots(), self.apart.stride, zeros(&self.apart, core, out.len)?);
        self.apart.add_products(core, plan, spread.all_mut(), pairs, from)?;
        for (out, residues) in
            out.units::<u64>(1).iter_mut().zip(spread.all().units::<u32>(stride).chunks_exact(stride))
        {
            *out = self.field.add(
                *out,
                self.field.of_residues(slots.pack(residues[..slots.degree].iter().map(|&residue| residue.into()))),
            );
        }
        Ok(())
    }
}
