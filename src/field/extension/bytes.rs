//! GF(2^k) for k up to 8, a byte to a coefficient. A product by a constant is one linear map on a vector of bytes.

use crate::arith::carryless::bytes::{self, Bytes, WithBytes};
use crate::context::{Buf, Core, LARGE, Scratch, Shared};
use crate::error::Result;
use crate::field::cutoffs::{self, BYTES_DIVISION as SHORT_DIVISION};
use crate::field::wide::fused::{self, Fused};
use crate::field::wide::window::{Pace, ProductWindow, terms};
use crate::ring::{Dense, Kernel, Shape, Span, SpanMut};

/// The bytes of the longest vector.
const MOST: usize = 64;

/// The field with the irreducible modulus a^degree + tail.
pub(super) fn kernel(core: &Core, degree: usize, tail: u8) -> Result<Shared<'_, dyn Kernel + '_>> {
    struct MakeBytes<'c>(&'c Core, ByteModulus);
    impl<'c> WithBytes for MakeBytes<'c> {
        type Output = Result<Shared<'c, dyn Kernel + 'c>>;
        fn run<B: Bytes>(self, isa: B) -> Self::Output {
            let Self(core, field) = self;
            let cutoffs = if B::BYTES > 8 { cutoffs::BYTES } else { cutoffs::BYTES_PORTABLE };
            let shape = Shape { bits: 8, digits: 1, degree: field.degree.into(), is_field: true, cutoffs };
            let maps = (0..if LARGE { 1u16 << field.degree } else { 0 }).map(|c| Ok(B::map(field.images(c as u8))));
            let logs = core::array::from_fn(|_| ByteLogs::new(field));
            let kernel = ByteField { isa, field, maps: Buf::collect(core, maps)?, logs, shape };
            Ok(Shared::new(core, kernel)?.map(|kernel| kernel as &(dyn Kernel + 'c)))
        }
    }
    let field = ByteModulus { degree: degree as u8, modulus: (1u16 << degree) as u8 | tail };
    bytes::dispatch(core.backend.get(), MakeBytes(core, field))
}

#[derive(Clone, Copy)]
struct ByteModulus {
    degree: u8,
    /// Its low eight bits.
    modulus: u8,
}

impl ByteModulus {
    /// c times each power of the generator.
    #[inline(always)]
    fn images(self, mut c: u8) -> [u8; 8] {
        let (top, mut images) = (1 << (self.degree - 1), [0; 8]);
        for image in &mut images {
            *image = c;
            c = c << 1 ^ if c & top == 0 { 0 } else { self.modulus };
        }
        images
    }

    #[inline(always)]
    fn mul(self, a: u8, b: u8) -> u8 {
        let (images, mut sum) = (self.images(a), 0);
        for (bit, image) in images.into_iter().enumerate() {
            sum ^= if b & 1 << bit == 0 { 0 } else { image };
        }
        sum
    }
}

/// Logarithms to the base of a primitive element, and its powers.
struct ByteLogs {
    of: [u8; 256],
    powers: [u8; 512],
    /// The number of units.
    order: usize,
}

impl ByteLogs {
    fn new(field: ByteModulus) -> Self {
        let mut logs = Self { of: [0; 256], powers: [1; 512], order: (1 << field.degree) - 1 };
        for base in 1..=u8::MAX {
            let powers =
                core::iter::successors(Some(1), |&power| Some(field.mul(power, base)).filter(|&next| next != 1));
            let note = |(power, log): (u8, usize)| {
                (logs.of[usize::from(power)], logs.powers[log], logs.powers[log + logs.order]) =
                    (log as u8, power, power);
            };
            if powers.zip(0..logs.order).map(note).count() == logs.order {
                break;
            }
        }
        logs
    }

    #[inline(always)]
    fn mul(&self, a: u8, b: u8) -> u8 {
        let product = self.powers[usize::from(self.of[usize::from(a)]) + usize::from(self.of[usize::from(b)])];
        core::hint::select_unpredictable(a.min(b) == 0, 0, product)
    }

    fn inverse(&self, a: u8) -> u8 {
        self.powers[self.order - usize::from(self.of[usize::from(a)])]
    }
}

struct ByteField<'c, B: Bytes> {
    isa: B,
    field: ByteModulus,
    /// The product by each element. Firmware makes them as it needs them.
    maps: Buf<'c, B::Map>,
    /// Nor does firmware spend memory on these.
    logs: [ByteLogs; LARGE as usize],
    shape: Shape,
}

impl<B: Bytes> ByteField<'_, B> {
    #[inline(always)]
    fn mul(&self, a: u8, b: u8) -> u8 {
        self.logs.first().map_or_else(|| self.field.mul(a, b), |logs| logs.mul(a, b))
    }

    #[inline(always)]
    fn add_image(&self, sum: B::Vector, c: u8, a: B::Vector) -> B::Vector {
        if LARGE {
            self.isa.add_image(sum, &self.maps[usize::from(c)], a)
        } else {
            self.isa.add_image(sum, &B::map(self.field.images(c)), a)
        }
    }

    #[inline(always)]
    fn product(&self, core: &Core, ProductWindow { out, short, long, from }: ProductWindow) -> Result<()> {
        let (isa, a, mut pace) = (self.isa, short.units::<u8>(1), Pace::default());
        let mut scratch = Scratch::<_, { 3 * MOST * LARGE as usize }>::new(core, 0);
        let b = scratch.take(long.len + 2 * B::BYTES)?;
        b[B::BYTES..][..long.len].copy_from_slice(long.units(1));
        for (block, to) in out.units::<u8>(1).chunks_mut(B::BYTES).enumerate() {
            let (column, mut last) = (from + block * B::BYTES, [0; MOST]);
            let terms = terms(column, B::BYTES, a.len(), long.len);
            pace.spend(core, terms.len())?;
            let mut sum = isa.load(if to.len() == B::BYTES { to } else { &last });
            for (&c, y) in a[terms.clone()].iter().rev().zip(b[B::BYTES + column + 1 - terms.end..].windows(B::BYTES)) {
                sum = self.add_image(sum, c, isa.load(y));
            }
            if to.len() == B::BYTES {
                isa.store(to, sum);
            } else {
                isa.store(&mut last, sum);
                to.iter_mut().zip(last).for_each(|(to, byte)| *to ^= byte);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn fuse(&self, [c, q0, q1]: [u8; 3], a: &mut [u8], b: &[u8]) {
        let (isa, mut first) = (self.isa, [0; MOST + 1]);
        let zero = isa.load(&first);
        first[1..=B::BYTES].copy_from_slice(&b[..B::BYTES]);
        for (block, (to, from)) in a.chunks_exact_mut(B::BYTES).zip(b.chunks_exact(B::BYTES)).enumerate() {
            let shifted = isa.load(if block == 0 { &first } else { &b[block * B::BYTES - 1..] });
            let sum = self.add_image(self.add_image(zero, c, isa.load(to)), q0, isa.load(from));
            isa.store(to, self.add_image(sum, q1, shifted));
        }
    }
}

impl<B: Bytes> Kernel for ByteField<'_, B> {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn characteristic(&self) -> &[u64] {
        &[2]
    }

    fn write(&self, _: &Core, out: SpanMut, digits: &[u64]) -> Result<()> {
        let mask = u8::MAX >> (8 - self.field.degree);
        out.units::<u8>(1).iter_mut().zip(digits).for_each(|(to, &digit)| *to = digit as u8 & mask);
        Ok(())
    }

    fn read(&self, _: &Core, digits: &mut [u64], a: Span) -> Result<()> {
        digits.iter_mut().zip(a.units::<u8>(1)).for_each(|(to, &byte)| *to = byte.into());
        Ok(())
    }

    fn add(&self, out: SpanMut, a: Span) {
        self.isa.enter(
            #[inline(always)]
            || out.units::<u8>(1).iter_mut().zip(a.units::<u8>(1)).for_each(|(x, y)| *x ^= y),
        );
    }

    fn sub(&self, out: SpanMut, a: Span) {
        self.add(out, a);
    }

    fn add_scaled(&self, core: &Core, out: SpanMut, a: Span, c: Span) -> Result<()> {
        let (Some(logs), ..8, &[c]) = (self.logs.first(), a.len, c.units::<u8>(1)) else {
            return self.add_product(core, out, a, c, 0);
        };
        out.units::<u8>(1).iter_mut().zip(a.units::<u8>(1)).for_each(|(out, &a)| *out ^= logs.mul(a, c));
        Ok(())
    }

    fn mul_each(&self, _: &Core, out: SpanMut, a: Span) -> Result<()> {
        let (field, pairs) = (self.field, out.units::<u8>(1).iter_mut().zip(a.units::<u8>(1)));
        self.isa.enter(
            #[inline(always)]
            || pairs.for_each(|(x, &y)| *x = field.mul(*x, y)),
        );
        Ok(())
    }

    fn mul_by_index(&self, _: &Core, out: SpanMut) -> Result<()> {
        out.units::<u8>(1).iter_mut().skip(1).step_by(2).for_each(|x| *x = 0);
        Ok(())
    }

    fn invert(&self, _: &Core, out: SpanMut) -> Result<()> {
        let (x, field) = (&mut out.units::<u8>(1)[0], self.field);
        if let Some(logs) = self.logs.first() {
            *x = logs.inverse(*x);
            return Ok(());
        }
        // The power 2^k - 2 is the product of the powers 2, 4, ..., 2^(k-1).
        let mut square = core::mem::replace(x, 1);
        for _ in 1..field.degree {
            square = field.mul(square, square);
            *x = field.mul(*x, square);
        }
        Ok(())
    }

    fn pth_root(&self, _: &Core, out: SpanMut) -> Result<()> {
        let (field, out) = (self.field, out.units::<u8>(1));
        (1..field.degree).for_each(|_| out.iter_mut().for_each(|x| *x = field.mul(*x, *x)));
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

    fn quotient(&self, core: &Core, q: SpanMut, b: Span) -> Result<bool> {
        let (Some(logs), Some((&lead, lower)), true) =
            (self.logs.first(), b.units::<u8>(1).split_last(), q.len.min(b.len) < SHORT_DIVISION)
        else {
            return crate::ring::decline_quotient(self, core, q, b);
        };
        let (q, inverse) = (q.units::<u8>(1), logs.inverse(lead));
        for index in (0..q.len()).rev() {
            if index % 4096 == 4095 {
                core.poll()?;
            }
            let terms = q[index + 1..].iter().zip(lower.iter().rev());
            q[index] = logs.mul(terms.fold(q[index], |rest, (&a, &b)| rest ^ logs.mul(a, b)), inverse);
        }
        Ok(true)
    }

    fn short_division(&self) -> usize {
        if LARGE { SHORT_DIVISION } else { 0 }
    }
}

impl<B: Bytes> Fused for ByteField<'_, B> {
    fn block(&self) -> usize {
        B::BYTES.div_ceil(8)
    }

    fn scalars(&self, scalars: &mut [u64], a: Span, b: Span) {
        let (a, b) = (a.units::<u8>(1), b.units::<u8>(1));
        let q0 = self.mul(a[1], b[0]) ^ self.mul(b[1], a[0]);
        scalars[0] = u32::from_le_bytes([self.mul(b[1], b[1]), q0, self.mul(b[1], a[1]), 0]).into();
    }

    fn combine(&self, scalars: &mut [u64], a: &mut [u64], b: &[u64]) {
        let [c, q0, q1, ..] = scalars[0].to_le_bytes();
        self.isa.enter(
            #[inline(always)]
            || self.fuse([c, q0, q1], bytemuck::cast_slice_mut(a), bytemuck::cast_slice(b)),
        );
    }
}
