//! What a kind of finite ring must supply: arithmetic on whole runs of coefficients, and no algorithm.

use super::{Dense, Span, SpanMut, moves};
use crate::arith::simd::doubles::rounds_to_nearest;
use crate::context::{Buf, Core, RootTable};
use crate::error::Result;

/// The facts about a ring that generic code needs.
#[derive(Clone, Copy)]
pub(crate) struct Shape {
    /// The storage of one coefficient: 1, 8, 16, 32 or a multiple of 64. Zero is stored as zero bits, and
    /// no element has two forms.
    pub bits: usize,
    /// The words of one coefficient outside a kernel. A residue is its limbs, lowest first. An element of an
    /// extension is its `degree` residues, lowest first, packed 64 to a word in characteristic 2.
    pub digits: usize,
    /// The degree over the prime ring.
    pub degree: usize,
    /// False for the integers modulo a composite.
    pub is_field: bool,
    pub cutoffs: Cutoffs,
}

/// The lengths from which a faster method takes over. `usize::MAX` means never.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutoffs {
    /// Of the shorter factor, for Karatsuba's product.
    pub karatsuba: usize,
    /// Of the shorter factor, for a product by transforms. They pay from half of this where they are used twice.
    pub transform: usize,
    /// Of the quotient, for Newton's division.
    pub newton: usize,
    /// The half-GCD leaves a fall in degree of less than this, a power of two, to Euclid.
    pub half_gcd: usize,
    /// Of the shorter operand, for a gcd by half-GCDs.
    pub gcd: usize,
}

/// Arithmetic in one finite ring. Where `out` and `a` are both given, they have the same length unless
/// the method says otherwise, and `c` is one coefficient. `core` is for scratch and cancellation.
pub(crate) trait Kernel: Sync {
    fn shape(&self) -> &Shape;

    /// The characteristic, as limbs with the lowest first and the last not zero.
    fn characteristic(&self) -> &[u64];

    /// Sets `out` from `Shape::digits` words for each coefficient, which need not be reduced.
    fn write(&self, core: &Core, out: SpanMut, digits: &[u64]) -> Result<()>;

    /// Writes `Shape::digits` words for each coefficient of `a`, reduced.
    fn read(&self, core: &Core, digits: &mut [u64], a: Span) -> Result<()>;

    /// out += a.
    fn add(&self, out: SpanMut, a: Span);

    /// out -= a.
    fn sub(&self, out: SpanMut, a: Span);

    /// out += c a.
    fn add_scaled(&self, core: &Core, out: SpanMut, a: Span, c: Span) -> Result<()>;

    /// out += the sum of `weights_j` times row j, where `rows` holds at least that many, each as long as `out`.
    fn add_rows(&self, core: &Core, mut out: SpanMut, rows: Span, weights: Span) -> Result<()> {
        let len = out.len;
        for row in (0..weights.len).filter(|&row| self.significant(weights.part(row..row + 1)) > 0) {
            core.poll()?;
            self.add_scaled(core, out.part(0..len), rows.part(row * len..(row + 1) * len), weights.part(row..row + 1))?;
        }
        Ok(())
    }

    /// out_i *= a_i.
    fn mul_each(&self, core: &Core, out: SpanMut, a: Span) -> Result<()>;

    /// Sets `out`, which is zero, to the sums of the runs of `a` that stop at these ends.
    #[cfg(feature = "alloc")]
    fn sum_runs(&self, mut out: SpanMut, a: Span, ends: &[u32]) {
        let mut start = 0;
        for (to, &end) in ends.iter().enumerate() {
            let run = core::mem::replace(&mut start, end as usize)..end as usize;
            run.for_each(|at| self.add(out.part(to..to + 1), a.part(at..at + 1)));
        }
    }

    /// out_i *= i + 1, the step of a derivative.
    fn mul_by_index(&self, core: &Core, out: SpanMut) -> Result<()>;

    /// Inverts the one coefficient of `out`, which is not zero. Fails with `ZeroDivisor` on a non-unit.
    fn invert(&self, core: &Core, out: SpanMut) -> Result<()>;

    /// Replaces each coefficient by its p-th root, in a field of characteristic p.
    fn pth_root(&self, _core: &Core, _out: SpanMut) -> Result<()> {
        Ok(())
    }

    /// out_i += the coefficient `from + i` of the product of `a` and `b`, by the schoolbook method. The three
    /// lengths are free and not zero, and the cost follows the terms that are asked for.
    fn add_product(&self, core: &Core, out: SpanMut, a: Span, b: Span, from: usize) -> Result<()>;

    /// Euclid's steps, in a field, on `pairs[0]` = (a, b), until b has at most `stop` coefficients. On entry a
    /// is no shorter than b. A step maps (a, b) to (b, c a - q b) for a nonzero constant c of the kernel's
    /// choice, and does the same to up to two other pairs. Without `exact`, the caller wants only those, so the
    /// kernel may skip the coefficients of a and b that cannot reach a quotient.
    fn euclid<'c>(&self, core: &'c Core, pairs: &mut [[Dense<'c>; 2]], stop: usize, exact: bool) -> Result<()>;

    /// As [`euclid`](Self::euclid), for a resultant. The tally is three coefficients (u, v, w), and the degree that a and
    /// b have beyond what they show. A step with a quotient of degree d makes them (u (lc(a) lc(b))^d, v w^d, w c), and
    /// negates u if both degrees are odd. False if the kernel leaves that to generic code.
    #[cfg(feature = "alloc")]
    fn tallied_euclid(
        &self,
        _: &Core,
        _: &mut [[Dense; 2]],
        _stop: usize,
        _exact: bool,
        _tally: (SpanMut, usize),
    ) -> Result<bool> {
        Ok(false)
    }

    /// Turns `q`, the coefficients of a dividend from the degree of `b` up, into its quotient by `b`. False if the
    /// kernel leaves that to generic code, which firmware lacks. `q` starts its words.
    fn quotient(&self, core: &Core, q: SpanMut, b: Span) -> Result<bool> {
        super::decline_quotient(self, core, q, b)
    }

    /// Up to this length of the shorter of a quotient and its divisor, `quotient` beats Newton's division.
    fn short_division(&self) -> usize {
        0
    }

    /// Sets `out`, which is zero, to the result on two polynomials. False if the kernel has no short way to it.
    #[cfg(feature = "alloc")]
    fn short(&self, _operation: super::Basic, _out: &mut Dense, _a: &Dense, _b: &Dense) -> Result<bool> {
        Ok(false)
    }

    /// As [`short`](Self::short), for the quotient by a monic `b` that divides `a`.
    #[cfg(feature = "alloc")]
    fn short_cofactor(&self, _out: &mut Dense, _a: &Dense, _b: &Dense) -> Result<bool> {
        Ok(false)
    }

    /// As [`short`](Self::short), for a positive power of the first polynomial modulo the second, which has a higher degree.
    #[cfg(feature = "alloc")]
    fn short_power(&self, _out: &mut Dense, _operands: [&Dense; 2], _exponent: u64) -> Result<bool> {
        Ok(false)
    }

    /// In a field, one monic factor for each multiplicity, rising. None if the kernel has no short way to them.
    #[cfg(feature = "alloc")]
    fn short_squarefree<'c>(&self, _core: &'c Core, _f: &Dense) -> Result<Option<Buf<'c, super::Factor<Dense<'c>>>>> {
        Ok(None)
    }

    /// The fast product, if the ring has one.
    fn transform(&self) -> Option<&dyn Transform> {
        None
    }

    /// out = a.
    fn copy(&self, out: SpanMut, a: Span) {
        moves::copy(self.shape().bits / 8, out, a);
    }

    /// out = a, last first.
    fn reverse(&self, out: SpanMut, a: Span) {
        moves::reverse(self.shape().bits / 8, out, a);
    }

    /// Sets every `out_step`-th coefficient of `out` to every `a_step`-th of `a`, while both last.
    fn copy_strided(&self, out: SpanMut, out_step: usize, a: Span, a_step: usize) {
        moves::copy_strided(self.shape().bits / 8, out, out_step, a, a_step);
    }

    /// out = 0.
    fn clear(&self, out: SpanMut) {
        out.units::<u8>(self.shape().bits / 8).fill(0);
    }

    /// The length of `a` without its trailing zeros.
    fn significant(&self, a: Span) -> usize {
        moves::significant(self.shape().bits / 8, a)
    }
}

/// What a [`Transform`] prepared for products modulo x^size ± 1.
pub(crate) struct Plan<'c> {
    /// A power of two.
    pub size: usize,
    /// The words of one spectrum.
    pub words: usize,
    /// The kernel's tables of roots of unity.
    pub tables: Buf<'c, RootTable<'c>>,
    /// Whether x^size is -1 rather than 1.
    pub is_negacyclic: bool,
    /// How the thread that made it rounds doubles, which decides the kind of transform.
    rounds_to_nearest: bool,
}

impl<'c> Plan<'c> {
    pub fn new(size: usize, words: usize, tables: Buf<'c, RootTable<'c>>, is_negacyclic: bool) -> Self {
        Self { size, words, tables, is_negacyclic, rounds_to_nearest: rounds_to_nearest() }
    }

    /// Whether this thread may use the plan and its spectra. A host's threads need not all round alike.
    pub fn suits_this_thread(&self) -> bool {
        self.rounds_to_nearest == rounds_to_nearest()
    }
}

/// Cyclic products through spectra that can be used more than once.
pub(crate) trait Transform: Sync {
    /// A plan of at least this size, a power of two, for sums of products where the geometric means of the
    /// factors' lengths add up to at most `terms`. So no coefficient sums more products than that.
    /// None if the size is past what the kernel can do.
    fn plan<'c>(&self, core: &'c Core, size: usize, terms: usize) -> Result<Option<Plan<'c>>>;

    /// The spectrum of `a`, which has at most `plan.size` coefficients.
    fn forward<'c>(&self, core: &'c Core, plan: &Plan, a: Span) -> Result<Buf<'c, u64>>;

    /// out_i += the coefficient `from + i`, which is below `plan.size`, of the sum of the products of these pairs of
    /// spectra. There are one or two pairs.
    fn add_products(&self, core: &Core, plan: &Plan, out: SpanMut, pairs: &[[&[u64]; 2]], from: usize) -> Result<()>;
}
