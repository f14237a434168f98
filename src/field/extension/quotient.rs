//! F[a] modulo a monic polynomial of degree k, over any kernel F.
//!
//! An element is its k coefficients in F's own form, padded with zeros to whole words. A product of polynomials
//! is one product over F, by Kronecker's substitution.

use core::ops::Deref;

use crate::arith::nat::{bit, bit_length};
use crate::context::{Buf, Core, OUT_OF_MEMORY, Shared};
use crate::error::Result;
use crate::field::cutoffs;
use crate::field::wide::fused;
use crate::field::wide::window::ProductWindow;
use crate::ring::{Dense, Kernel, Shape, Span, SpanMut, Transform};

/// The field under a [`Quotient`].
pub(crate) enum Base<'c> {
    Owned(Shared<'c, dyn Kernel + 'c>),
    Borrowed(&'c dyn Kernel),
}

impl<'c> Deref for Base<'c> {
    type Target = dyn Kernel + 'c;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Owned(kernel) => &**kernel,
            Self::Borrowed(kernel) => *kernel,
        }
    }
}

pub(crate) struct Quotient<'c> {
    pub(super) base: Base<'c>,
    /// The degree over the base.
    pub(super) k: usize,
    /// The coefficients of the base that fill one element.
    pub(super) stride: usize,
    pub modulus: Dense<'c>,
    /// a^k, reduced.
    pub(super) tail: Dense<'c>,
    /// The quotient of a^(2k - 2) by the modulus, without its leading term.
    pub(super) reciprocal: Dense<'c>,
    shape: Shape,
}

/// A vector of zeros.
pub(super) fn zeros<'c>(kernel: &dyn Kernel, core: &'c Core, len: usize) -> Result<Dense<'c>> {
    let bits = (len as u64).checked_mul(kernel.shape().bits as u64).ok_or(OUT_OF_MEMORY)?;
    Ok(Dense { words: Buf::filled(core, bits.div_ceil(64).try_into().or(Err(OUT_OF_MEMORY))?, 0)?, len })
}

/// A copy without the trailing zeros.
fn trimmed<'c>(kernel: &dyn Kernel, core: &'c Core, a: Span) -> Result<Dense<'c>> {
    let len = kernel.significant(a);
    let mut copy = zeros(kernel, core, len)?;
    kernel.copy(copy.all_mut(), a.part(0..len));
    Ok(copy)
}

impl<'c> Quotient<'c> {
    /// `modulus` is monic, of degree 2 or more. The result claims to be a field, whether or not it is one.
    pub fn new(core: &'c Core, base: Base<'c>, modulus: Span) -> Result<Self> {
        let (k, below) = (modulus.len - 1, *base.shape());
        let bits = (k * below.bits).next_multiple_of(64);
        let mut tail = zeros(&*base, core, k)?;
        base.sub(tail.all_mut(), modulus.part(0..k));
        let (mut reciprocal, mut term) = (zeros(&*base, core, k - 1)?, zeros(&*base, core, 1)?);
        base.copy(reciprocal.part_mut(k - 2..k - 1), modulus.skip(k));
        for at in (0..k - 2).rev() {
            core.poll()?;
            base.clear(term.all_mut());
            base.add_product(core, term.all_mut(), reciprocal.all().skip(at + 1), tail.all(), k - 1)?;
            base.copy(reciprocal.part_mut(at..at + 1), term.all());
        }
        let degree = k * below.degree;
        let digits = if base.characteristic() == [2] { degree.div_ceil(64) } else { k * below.digits };
        let mut cutoffs = cutoffs::EXTENSION;
        if base.transform().is_none() {
            cutoffs.transform = usize::MAX;
        }
        Ok(Self {
            k,
            stride: bits / below.bits,
            modulus: trimmed(&*base, core, modulus)?,
            tail: trimmed(&*base, core, tail.all())?,
            reciprocal: trimmed(&*base, core, reciprocal.part(0..k - 2))?,
            shape: Shape { bits, digits, degree, is_field: true, cutoffs },
            base,
        })
    }

    /// The same storage, as coefficients of the base.
    pub(super) fn flat<'a>(&self, a: Span<'a>) -> Span<'a> {
        Span { words: a.words, start: a.start * self.stride, len: a.len * self.stride }
    }

    pub(super) fn flat_mut<'a>(&self, out: SpanMut<'a>) -> SpanMut<'a> {
        SpanMut { words: out.words, start: out.start * self.stride, len: out.len * self.stride }
    }

    /// The polynomial `a` over the base, as one over this ring.
    pub fn embed<'d>(&self, core: &'d Core, a: Span) -> Result<Dense<'d>> {
        let mut image = zeros(self, core, a.len)?;
        self.base.copy_strided(self.flat_mut(image.all_mut()), self.stride, a, 1);
        Ok(image)
    }

    /// The polynomial over the base that `a` is, or None if a coefficient lies outside the base.
    pub fn project<'d>(&self, core: &'d Core, a: Span) -> Result<Option<Dense<'d>>> {
        if (0..a.len).any(|at| self.base.significant(self.flat(a.part(at..at + 1))) > 1) {
            return Ok(None);
        }
        let mut image = zeros(&*self.base, core, a.len)?;
        self.base.copy_strided(image.all_mut(), 1, self.flat(a), self.stride);
        Ok(Some(image))
    }

    /// The element a, as a constant polynomial.
    pub fn generator<'d>(&self, core: &'d Core) -> Result<Dense<'d>> {
        let mut generator = zeros(self, core, 1)?;
        self.base.copy(self.flat_mut(generator.all_mut()).part(1..2), self.modulus.lead());
        Ok(generator)
    }

    /// Raises each coefficient to the power p^times, for the characteristic p.
    pub fn frobenius(&self, core: &Core, mut out: SpanMut, times: usize) -> Result<()> {
        let (p, all) = (self.base.characteristic(), 0..out.len);
        let (mut start, mut power) = (zeros(self, core, out.len)?, zeros(self, core, out.len)?);
        for _ in 0..times {
            self.copy(start.all_mut(), out.view());
            for index in (0..bit_length(p) - 1).rev() {
                self.copy(power.all_mut(), out.view());
                self.mul_each(core, out.part(all.clone()), power.all())?;
                if bit(p, index) {
                    self.mul_each(core, out.part(all.clone()), start.all())?;
                }
            }
        }
        Ok(())
    }

    /// Whether the modulus and the polynomial of the element `a` have a common factor.
    pub fn is_zero_divisor(&self, core: &Core, a: Span) -> Result<bool> {
        let base = &*self.base;
        let mut pairs = [[trimmed(base, core, self.modulus.all())?, trimmed(base, core, self.flat(a))?]];
        base.euclid(core, &mut pairs, 1, true)?;
        Ok(pairs[0][1].is_zero())
    }
}

impl Kernel for Quotient<'_> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn characteristic(&self) -> &[u64] {
        self.base.characteristic()
    }

    fn write(&self, core: &Core, out: SpanMut, digits: &[u64]) -> Result<()> {
        self.write_digits(core, out, digits)
    }

    fn read(&self, core: &Core, digits: &mut [u64], a: Span) -> Result<()> {
        self.read_digits(core, digits, a)
    }

    fn add(&self, out: SpanMut, a: Span) {
        self.base.add(self.flat_mut(out), self.flat(a));
    }

    fn sub(&self, out: SpanMut, a: Span) {
        self.base.sub(self.flat_mut(out), self.flat(a));
    }

    fn add_scaled(&self, core: &Core, out: SpanMut, a: Span, c: Span) -> Result<()> {
        self.add_product(core, out, a, c, 0)
    }

    fn mul_each(&self, core: &Core, mut out: SpanMut, a: Span) -> Result<()> {
        let (k, slot) = (self.k, 2 * self.k - 1);
        let mut products = self.slots(core, out.len, slot)?;
        for at in 0..out.len {
            core.poll()?;
            let [x, y] = [out.view(), a].map(|factor| self.flat(factor.part(at..at + 1)).part(0..k));
            self.base.add_product(core, products.part_mut(at * slot..(at + 1) * slot), x, y, 0)?;
        }
        self.clear(out.part(0..a.len));
        self.add_reduced(core, out, &mut products, slot)
    }

    fn mul_by_index(&self, core: &Core, out: SpanMut) -> Result<()> {
        let (base, len) = (&*self.base, out.len);
        let (mut indices, mut factors) = (zeros(base, core, len)?, self.slots(core, len, self.stride)?);
        (0..len).for_each(|at| base.copy(indices.part_mut(at..at + 1), self.modulus.lead()));
        base.mul_by_index(core, indices.all_mut())?;
        for offset in 0..self.k {
            core.poll()?;
            base.copy_strided(factors.part_mut(offset..usize::MAX), self.stride, indices.all(), 1);
        }
        base.mul_each(core, self.flat_mut(out), factors.all())
    }

    fn invert(&self, core: &Core, out: SpanMut) -> Result<()> {
        let (base, mut out) = (&*self.base, self.flat_mut(out));
        let copy = |a: Span| trimmed(base, core, a);
        let mut pairs =
            [[copy(self.modulus.all())?, copy(out.view())?], [zeros(base, core, 0)?, copy(self.modulus.lead())?]];
        base.euclid(core, &mut pairs, 1, true)?;
        let [[_, constant], [_, cofactor]] = &mut pairs;
        if constant.is_zero() {
            return Err(fault!(ZeroDivisor, "a coefficient shares a factor with the extension modulus"));
        }
        base.invert(core, constant.all_mut())?;
        base.clear(out.part(0..self.k));
        base.add_scaled(core, out.part(0..cofactor.len), cofactor.all(), constant.all())
    }

    fn pth_root(&self, core: &Core, out: SpanMut) -> Result<()> {
        self.frobenius(core, out, self.shape.degree - 1)
    }

    fn add_product(&self, core: &Core, out: SpanMut, a: Span, b: Span, from: usize) -> Result<()> {
        let Some(ProductWindow { out, short, long, from }) = ProductWindow::new(out, a, b, from) else { return Ok(()) };
        let slot = 2 * self.k - 1;
        let (x, y) = (self.spread(core, short, slot)?, self.spread(core, long, slot)?);
        let mut products = self.slots(core, out.len, slot)?;
        let [x, y] = [&x, &y].map(|factor| factor.part(0..factor.len + self.k - slot));
        self.base.add_product(core, products.all_mut(), x, y, from * slot)?;
        self.add_reduced(core, out, &mut products, slot)
    }

    fn euclid<'c>(&self, core: &'c Core, pairs: &mut [[Dense<'c>; 2]], stop: usize, _: bool) -> Result<()> {
        while pairs[0][1].len > stop {
            fused::monic_step(self, core, pairs)?;
        }
        Ok(())
    }

    fn transform(&self) -> Option<&dyn Transform> {
        self.base.transform().map(|_| self as &dyn Transform)
    }
}
