//! GF(2^k) in W = 1 or 2 words, on carry-less products.
//!
//! An element e is held as e a^(64 W), so that Montgomery's reduction (Koc and Acar 1998) serves any modulus with
//! no shifts. A sum of products is reduced once.

use crate::arith::carryless::{self, Carryless, WithCarryless};
use crate::context::{Buf, Core, Shared};
use crate::error::Result;
use crate::field::cutoffs;
use crate::field::wide::fused::{self, Fused};
use crate::field::wide::window::{Pace, ProductWindow, terms};
use crate::ring::{Dense, Kernel, Shape, Span, SpanMut};

/// The words of the longest vector.
const MOST: usize = 8;

/// The field with the irreducible modulus a^degree + tail, for a degree from 2 to 128.
pub(super) fn kernel(core: &Core, degree: usize, tail: u128) -> Result<Shared<'_, dyn Kernel + '_>> {
    struct MakeWords<'c>(&'c Core, usize, u128);
    impl<'c> WithCarryless for MakeWords<'c> {
        type Output = Result<Shared<'c, dyn Kernel + 'c>>;
        fn run<C: Carryless>(self, isa: C) -> Self::Output {
            let Self(core, degree, tail) = self;
            Ok(if degree <= 64 {
                Shared::new(core, WordField::<C, 1>::new(isa, degree, tail))?.map(|kernel| kernel as &(dyn Kernel + 'c))
            } else {
                Shared::new(core, WordField::<C, 2>::new(isa, degree, tail))?.map(|kernel| kernel as &(dyn Kernel + 'c))
            })
        }
    }
    carryless::dispatch(core.backend.get(), MakeWords(core, degree, tail))
}

struct WordField<C, const W: usize> {
    isa: C,
    /// The low 64 W bits of the modulus.
    modulus: [u64; W],
    /// All ones if the modulus has one bit more than that.
    top: u64,
    /// 1 / modulus, modulo a^64.
    inverse: u64,
    /// a^(128 W), reduced.
    square: [u64; W],
    shape: Shape,
}

fn words<const W: usize>(bits: u128) -> [u64; W] {
    core::array::from_fn(|index| (bits >> (64 * index)) as u64)
}

fn bits(words: &[u64]) -> u128 {
    words.iter().rfold(0, |high, &low| high << 64 | u128::from(low))
}

/// The inverse of the nonzero polynomial `e`, by Euclid's algorithm. The top bit of the modulus is implied.
fn reciprocal(e: u128, modulus: u128, degree: usize) -> u128 {
    if e <= 1 {
        return e;
    }
    // Always u = s e and v = t e.
    let shift = degree as u32 - e.ilog2();
    let (mut u, mut s, mut v, mut t) = ((modulus ^ e << shift) & u128::MAX >> (128 - degree), 1 << shift, e, 1);
    while u > 1 {
        (u, s, v, t) = core::hint::select_unpredictable(u < v, (v, t, u, s), (u, s, v, t));
        let shift = v.leading_zeros() - u.leading_zeros();
        (u, s) = (u ^ v << shift, s ^ t << shift);
    }
    s
}

/// A sum of products. For one word: of the even and of the odd elements. For two: the low, middle and high parts.
type ProductParts<C> = [<C as Carryless>::Vector; 3];

impl<C: Carryless, const W: usize> WordField<C, W> {
    fn new(isa: C, degree: usize, tail: u128) -> Self {
        let modulus = 1 << (degree - 1) << 1 | tail;
        let square = (0..128 * W).fold(1u128, |power, _| power << 1 ^ (modulus * (power >> (degree - 1))));
        let inverse = isa.inverse(modulus as u64);
        let cutoffs = if C::NATIVE { cutoffs::CARRYLESS } else { cutoffs::CARRYLESS_PORTABLE };
        let shape = Shape { bits: 64 * W, digits: W, degree, is_field: true, cutoffs };
        let top = if degree == 64 * W { u64::MAX } else { 0 };
        Self { isa, modulus: words(modulus), top, inverse, square: words(square), shape }
    }

    #[inline(always)]
    fn splat(&self, element: &[u64]) -> C::Vector {
        self.isa.splat(element[0], element[W - 1])
    }

    #[inline(always)]
    fn empty(&self) -> ProductParts<C> {
        [self.isa.splat(0, 0); 3]
    }

    #[inline(always)]
    fn add_term(&self, [low, middle, high]: ProductParts<C>, x: C::Vector, y: C::Vector) -> ProductParts<C> {
        let isa = self.isa;
        let middle = if W == 1 { middle } else { isa.mul_add::<0x01>(isa.mul_add::<0x10>(middle, x, y), x, y) };
        [isa.mul_add::<0x00>(low, x, y), middle, isa.mul_add::<0x11>(high, x, y)]
    }

    #[inline(always)]
    fn reduce(&self, [low, middle, high]: ProductParts<C>) -> C::Vector {
        let (isa, m) = (self.isa, self.splat(&self.modulus));
        let (zero, inverse) = (isa.splat(0, 0), isa.splat(self.inverse, self.inverse));
        let first = isa.product::<0x00>(low, inverse);
        let low = isa.mul_add::<0x00>(low, first, m);
        let (second, result) = if W == 1 {
            let second = isa.product::<0x00>(high, inverse);
            (second, isa.highs(low, isa.mul_add::<0x00>(high, second, m)))
        } else {
            let middle = isa.xor(isa.mul_add::<0x10>(middle, first, m), isa.highs(low, zero));
            let second = isa.product::<0x00>(middle, inverse);
            let middle = isa.mul_add::<0x00>(middle, second, m);
            (second, isa.xor(isa.mul_add::<0x10>(high, second, m), isa.highs(middle, zero)))
        };
        isa.xor(result, isa.and(isa.lows(first, second), isa.splat(self.top, self.top)))
    }

    #[inline(always)]
    fn mul(&self, x: C::Vector, y: C::Vector) -> C::Vector {
        self.reduce(self.add_term(self.empty(), x, y))
    }

    /// Up to one vector of words, with zeros after them.
    #[inline(always)]
    fn load(&self, words: &[u64]) -> C::Vector {
        if words.len() >= C::WORDS {
            return self.isa.load(words);
        }
        self.isa.load(&core::array::from_fn::<_, MOST, _>(|index| words.get(index).copied().unwrap_or(0)))
    }

    /// As many words of `a` as fit.
    #[inline(always)]
    fn store(&self, words: &mut [u64], a: C::Vector) {
        if words.len() >= C::WORDS {
            return self.isa.store(words, a);
        }
        let mut all = [0; MOST];
        self.isa.store(&mut all, a);
        words.iter_mut().zip(all).for_each(|(to, word)| *to = word);
    }

    /// Replaces each vector of `out` by `work` of its offset and itself, at the cost of `products` each.
    #[inline(always)]
    fn map(
        &self,
        core: &Core,
        out: &mut [u64],
        products: usize,
        work: impl Fn(usize, C::Vector) -> C::Vector,
    ) -> Result<()> {
        self.isa.enter(
            #[inline(always)]
            || {
                let mut pace = Pace::default();
                for (block, to) in out.chunks_mut(C::WORDS).enumerate() {
                    pace.spend(core, 32 * products)?;
                    self.store(to, work(block * C::WORDS, self.load(to)));
                }
                Ok(())
            },
        )
    }

    fn scale(&self, core: &Core, out: &mut [u64], c: [u64; W]) -> Result<()> {
        self.map(
            core,
            out,
            1,
            #[inline(always)]
            |_, x| self.mul(x, self.splat(&c)),
        )
    }

    #[inline(always)]
    fn product(&self, core: &Core, ProductWindow { out, short, long, from }: ProductWindow) -> Result<()> {
        let (lanes, a, mut pace) = (C::WORDS / W, short.units::<u64>(W), Pace::default());
        let mut b = Buf::filled(core, W * long.len + 2 * C::WORDS, 0)?;
        b[C::WORDS..][..W * long.len].copy_from_slice(long.units(W));
        for (block, to) in out.units(W).chunks_mut(C::WORDS).enumerate() {
            let (column, mut sum) = (from + block * lanes, self.empty());
            let terms = terms(column, lanes, short.len, long.len);
            pace.spend(core, 8 * terms.len())?;
            let others = &b[W * (lanes + column + 1 - terms.end)..];
            for (index, x) in a[W * terms.start..W * terms.end].rchunks_exact(W).enumerate() {
                sum = self.add_term(sum, self.splat(x), self.isa.load(&others[W * index..]));
            }
            self.store(to, self.isa.xor(self.load(to), self.reduce(sum)));
        }
        Ok(())
    }
}

impl<C: Carryless, const W: usize> Kernel for WordField<C, W> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn characteristic(&self) -> &[u64] {
        &[2]
    }

    fn write(&self, core: &Core, out: SpanMut, digits: &[u64]) -> Result<()> {
        let (out, mask) = (out.units::<u64>(W), words::<W>(u128::MAX >> (128 - self.shape.degree)));
        out.iter_mut().zip(digits).enumerate().for_each(|(index, (to, digit))| *to = digit & mask[index % W]);
        self.scale(core, out, self.square)
    }

    fn read(&self, core: &Core, digits: &mut [u64], a: Span) -> Result<()> {
        let digits = &mut digits[..W * a.len];
        digits.copy_from_slice(a.units(W));
        self.scale(core, digits, words(1))
    }

    fn add(&self, out: SpanMut, a: Span) {
        self.isa.enter(
            #[inline(always)]
            || out.units::<u64>(W).iter_mut().zip(a.units::<u64>(W)).for_each(|(x, y)| *x ^= y),
        );
    }

    fn sub(&self, out: SpanMut, a: Span) {
        self.add(out, a);
    }

    fn add_scaled(&self, core: &Core, out: SpanMut, a: Span, c: Span) -> Result<()> {
        let (a, c) = (a.units::<u64>(W), c.units::<u64>(W));
        self.map(
            core,
            out.units(W),
            1,
            #[inline(always)]
            |at, x| self.isa.xor(x, self.mul(self.load(&a[at..]), self.splat(c))),
        )
    }

    fn mul_each(&self, core: &Core, out: SpanMut, a: Span) -> Result<()> {
        let a = a.units::<u64>(W);
        self.map(
            core,
            out.units(W),
            1,
            #[inline(always)]
            |at, x| self.mul(x, self.load(&a[at..])),
        )
    }

    fn mul_by_index(&self, _: &Core, out: SpanMut) -> Result<()> {
        out.units::<u64>(W).chunks_exact_mut(W).skip(1).step_by(2).for_each(|x| x.fill(0));
        Ok(())
    }

    fn invert(&self, core: &Core, out: SpanMut) -> Result<()> {
        let out = out.units::<u64>(W);
        out.copy_from_slice(&words::<W>(reciprocal(bits(out), bits(&self.modulus), self.shape.degree)));
        // From 1 / (e R) to R / e.
        self.scale(core, out, self.square)?;
        self.scale(core, out, self.square)
    }

    fn pth_root(&self, core: &Core, out: SpanMut) -> Result<()> {
        let out = out.units(W);
        for part in out.chunks_mut(128) {
            core.poll()?;
            for _ in 1..self.shape.degree {
                self.map(
                    core,
                    part,
                    1,
                    #[inline(always)]
                    |_, x| self.mul(x, x),
                )?;
            }
        }
        Ok(())
    }

    fn add_product(&self, core: &Core, out: SpanMut, a: Span, b: Span, from: usize) -> Result<()> {
        let Some(window) = ProductWindow::new(out, a, b, from) else { return Ok(()) };
        self.isa.enter(
            #[inline(always)]
            || self.product(core, window),
        )
    }

    fn euclid<'c>(&self, core: &'c Core, pairs: &mut [[Dense<'c>; 2]], stop: usize, exact: bool) -> Result<()> {
        fused::euclid(self, core, pairs, stop, exact)
    }
}

impl<C: Carryless, const W: usize> Fused for WordField<C, W> {
    fn block(&self) -> usize {
        C::WORDS
    }

    fn scalars(&self, scalars: &mut [u64], a: Span, b: Span) {
        let (a, b) = (a.units::<u64>(W), b.units::<u64>(W));
        self.isa.enter(
            #[inline(always)]
            || {
                let (a0, a1, b0, b1) = (self.splat(a), self.splat(&a[W..]), self.splat(b), self.splat(&b[W..]));
                let q0 = self.reduce(self.add_term(self.add_term(self.empty(), a1, b0), a0, b1));
                for (index, scalar) in [self.mul(b1, b1), q0, self.mul(a1, b1)].into_iter().enumerate() {
                    self.store(&mut scalars[W * index..][..W], scalar);
                }
            },
        );
    }

    fn combine(&self, scalars: &mut [u64], a: &mut [u64], b: &[u64]) {
        let isa = self.isa;
        isa.enter(
            #[inline(always)]
            || {
                let (c, q0, q1) = (self.splat(scalars), self.splat(&scalars[W..]), self.splat(&scalars[2 * W..]));
                let mut first = [0; MOST + 2];
                first[W..W + C::WORDS].copy_from_slice(&b[..C::WORDS]);
                for (block, (to, from)) in a.chunks_exact_mut(C::WORDS).zip(b.chunks_exact(C::WORDS)).enumerate() {
                    let shifted = isa.load(if block == 0 { &first } else { &b[block * C::WORDS - W..] });
                    let sum = self.add_term(self.add_term(self.empty(), c, isa.load(to)), q0, isa.load(from));
                    isa.store(to, self.reduce(self.add_term(sum, q1, shifted)));
                }
            },
        );
    }
}
