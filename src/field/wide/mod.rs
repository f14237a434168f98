//! Moduli of more than one word, and the parts that every kernel past one word shares.

mod basis;
#[cfg(all(test, feature = "alloc"))]
pub(super) mod conformance;
pub(super) mod fused;
#[cfg(all(test, feature = "alloc"))]
mod tests;
mod transform;
#[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
mod vector;
pub(super) mod window;

use super::cutoffs;
use crate::arith::residues::Residues;
use crate::arith::simd::Isa;
use crate::context::{Buf, Core, LARGE, Shared};
use crate::error::Result;
use crate::ring::{Dense, Kernel, Shape, Span, SpanMut, Transform};
use basis::PrimeBasis;
use fused::Fused;
use window::{Pace, ProductWindow, terms};

/// The integers modulo an n of 65 to 4096 bits, given as limbs. `Shape::is_field` says whether n is prime.
pub(crate) fn kernel<'c>(core: &'c Core, n: &[u64]) -> Result<Shared<'c, dyn Kernel + 'c>> {
    let m = Residues::new(core, n)?;
    let (is_field, bases) = (m.is_prime(core)?, transform::bases(core, &m)?);
    assemble(core, m, is_field, bases)
}

/// As [`kernel`], for a composite n that serves only a while: it is not tested, and gets no tables for transforms.
#[cfg(feature = "alloc")]
pub(crate) fn bare_kernel<'c>(core: &'c Core, n: &[u64]) -> Result<Shared<'c, dyn Kernel + 'c>> {
    assemble(core, Residues::new(core, n)?, false, Buf::new(core))
}

#[inline]
fn assemble<'c>(
    core: &'c Core,
    m: Residues<'c>,
    is_field: bool,
    bases: Buf<'c, PrimeBasis<'c>>,
) -> Result<Shared<'c, dyn Kernel + 'c>> {
    #[cfg(all(target_arch = "x86_64", not(target_os = "none")))]
    let fast = vector::accelerator(core, &m)?;
    #[cfg(not(all(target_arch = "x86_64", not(target_os = "none"))))]
    let fast = None;
    let cutoffs = match m.limbs {
        _ if fast.is_some() => cutoffs::LIMBS_VECTOR,
        ..=8 => cutoffs::LIMBS,
        _ => cutoffs::MANY_LIMBS,
    };
    let shape = Shape { bits: 64 * m.limbs, digits: m.limbs, degree: 1, is_field, cutoffs };
    let isa = Isa::of(core);
    Ok(Shared::new(core, WideKernel { m, fast, isa, bases, shape })?.map(|kernel| kernel as &(dyn Kernel + 'c)))
}

/// Vector code for the two loops that take most of the time.
trait Accelerator: Sync {
    fn add_product(&self, core: &Core, m: &Residues, window: ProductWindow) -> Result<()>;

    /// One or more of Euclid's steps, where the first has a quotient of two terms.
    fn steps(&self, core: &Core, m: &Residues, pairs: &mut [[Dense; 2]], stop: usize, exact: bool) -> Result<()>;
}

struct WideKernel<'c> {
    m: Residues<'c>,
    fast: Option<Shared<'c, dyn Accelerator>>,
    isa: Isa,
    bases: Buf<'c, PrimeBasis<'c>>,
    shape: Shape,
}

impl WideKernel<'_> {
    /// Calls `work` with the index and limbs of each coefficient, at the cost of about one product each.
    #[inline]
    fn for_each(&self, core: &Core, out: SpanMut, mut work: impl FnMut(usize, &mut [u64])) -> Result<()> {
        let (limbs, mut pace) = (self.m.limbs, Pace::default());
        for (index, to) in out.units(limbs).chunks_exact_mut(limbs).enumerate() {
            pace.spend(core, 2 * limbs * limbs)?;
            work(index, to);
        }
        Ok(())
    }

    #[inline]
    fn limbs<'a>(&self, a: Span<'a>) -> &'a [u64] {
        a.units(self.m.limbs)
    }

    #[inline]
    fn at<'a>(&self, a: Span<'a>, index: usize) -> &'a [u64] {
        self.limbs(a.part(index..index + 1))
    }
}

impl Kernel for WideKernel<'_> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn characteristic(&self) -> &[u64] {
        self.m.n()
    }

    fn write(&self, core: &Core, out: SpanMut, digits: &[u64]) -> Result<()> {
        self.for_each(core, out, |index, to| self.m.encode(to, &digits[index * to.len()..][..to.len()]))
    }

    fn read(&self, core: &Core, digits: &mut [u64], a: Span) -> Result<()> {
        let digits = &mut digits[..a.len * self.m.limbs];
        digits.copy_from_slice(self.limbs(a));
        self.m.decode(core, digits)
    }

    fn add(&self, out: SpanMut, a: Span) {
        self.m.add(out.units(self.m.limbs), self.limbs(a));
    }

    fn sub(&self, out: SpanMut, a: Span) {
        self.m.sub(out.units(self.m.limbs), self.limbs(a));
    }

    fn add_scaled(&self, core: &Core, out: SpanMut, a: Span, c: Span) -> Result<()> {
        self.add_product(core, out, a, c, 0)
    }

    fn mul_each(&self, core: &Core, out: SpanMut, a: Span) -> Result<()> {
        let mut spare = Buf::filled(core, self.m.limbs, 0)?;
        self.for_each(core, out, |index, to| self.m.mul_assign(to, self.at(a, index), &mut spare))
    }

    fn mul_by_index(&self, core: &Core, out: SpanMut) -> Result<()> {
        let mut scratch = Buf::filled(core, 2 * self.m.limbs, 0)?;
        let (factor, spare) = scratch.split_at_mut(self.m.limbs);
        self.for_each(core, out, |_, to| {
            self.m.add(factor, self.m.one());
            self.m.mul_assign(to, factor, spare);
        })
    }

    fn invert(&self, core: &Core, out: SpanMut) -> Result<()> {
        let out = out.units(self.m.limbs);
        if out == self.m.one() || self.m.invert(core, out)? {
            return Ok(());
        }
        Err(match crate::arith::nat::trimmed(out) {
            &[factor] => {
                core.fail(fault!(ZeroDivisor, "a coefficient shares the factor {} with the modulus"), [factor, 0])
            }
            _ => fault!(ZeroDivisor, "a coefficient shares a factor of more than 64 bits with the modulus"),
        })
    }

    fn add_product(&self, core: &Core, out: SpanMut, a: Span, b: Span, from: usize) -> Result<()> {
        let Some(window) = ProductWindow::new(out, a, b, from) else { return Ok(()) };
        if let Some(fast) = &self.fast
            && window.out.len >= 4
            && window.short.len + window.long.len >= 8
        {
            return fast.add_product(core, &self.m, window);
        }
        let ProductWindow { out, short, long, from } = window;
        let (limbs, mut pace) = (self.m.limbs, Pace::default());
        for (to, column) in out.units(limbs).chunks_exact_mut(limbs).zip(from..) {
            let terms = terms(column, 1, short.len, long.len);
            pace.spend(core, (terms.len() + 1).saturating_mul(limbs * limbs))?;
            let others = long.part(column + 1 - terms.end..column + 1 - terms.start);
            self.m.add_dot(to, self.limbs(short.part(terms)), self.limbs(others));
        }
        Ok(())
    }

    fn euclid<'c>(&self, core: &'c Core, pairs: &mut [[Dense<'c>; 2]], stop: usize, exact: bool) -> Result<()> {
        fused::euclid(self, core, pairs, stop, exact)
    }

    fn transform(&self) -> Option<&dyn Transform> {
        if LARGE && !self.bases.is_empty() { Some(self) } else { None }
    }
}

impl Fused for WideKernel<'_> {
    fn block(&self) -> usize {
        self.m.limbs
    }

    fn scalars(&self, scalars: &mut [u64], a: Span, b: Span) {
        let (m, limbs) = (&self.m, self.m.limbs);
        let (scalars, signed) = scalars.split_at_mut(3 * limbs);
        // -a0, a1, -a1.
        signed.fill(0);
        m.sub(&mut signed[..limbs], self.at(a, 0));
        signed[limbs..2 * limbs].copy_from_slice(self.at(a, 1));
        m.sub(&mut signed[2 * limbs..], self.at(a, 1));
        m.mul(&mut scalars[..limbs], self.at(b, 1), self.at(b, 1));
        m.mul(&mut scalars[limbs..2 * limbs], &signed[..2 * limbs], self.limbs(b));
        m.mul(&mut scalars[2 * limbs..], &signed[2 * limbs..], self.at(b, 1));
    }

    fn run(&self, core: &Core, pairs: &mut [[Dense; 2]], stop: usize, exact: bool) -> Result<bool> {
        self.fast.as_ref().map_or(Ok(false), |fast| fast.steps(core, &self.m, pairs, stop, exact).map(|()| true))
    }

    fn combine(&self, scalars: &mut [u64], a: &mut [u64], b: &[u64]) {
        let limbs = self.m.limbs;
        let (scalars, operands) = scalars.split_at_mut(3 * limbs);
        operands.fill(0);
        for (to, from) in a.chunks_exact_mut(limbs).zip(b.chunks_exact(limbs)) {
            for j in 0..limbs {
                (operands[j], operands[limbs + j], operands[2 * limbs + j]) = (operands[limbs + j], from[j], to[j]);
            }
            self.m.mul(to, scalars, operands);
        }
    }
}
