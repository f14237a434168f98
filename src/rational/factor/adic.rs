//! Polynomials modulo a power of a prime, of any size. Coefficients are limbs in one flat array.

use core::ops::Range;

use crate::arith::int::Int;
use crate::arith::modular::Modulus;
use crate::arith::nat;
use crate::context::{Buf, Core, Scratch, Shared};
use crate::dense::Field;
use crate::error::Result;
use crate::field::{wide, word};
use crate::ring::{Kernel, Span};

/// A product by packing costs about this many products of limbs, for each limb of its result.
const PACKING: usize = 12;

/// Up to this length, a product modulo one word is quicker than a call of its kernel.
const SHORT: usize = 12;

/// Past one word, a kernel beats packing for moduli of up to so many limbs, and a shorter factor of up to this length.
const KERNEL_LIMBS: usize = 16;
const KERNEL_LENGTHS: [usize; 2] = [160, 12];

/// A vector of residues, from the constant term up.
pub(crate) struct Adic<'c> {
    width: usize,
    limbs: Buf<'c, u64>,
}

crate::context::movable!(Adic<'_>: Adic { width, limbs });

/// Some coefficients of an [`Adic`].
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    width: usize,
    limbs: &'a [u64],
}

impl<'c> Adic<'c> {
    pub fn of_words(limbs: Buf<'c, u64>) -> Self {
        Self { width: 1, limbs }
    }

    pub fn all(&self) -> Run<'_> {
        Run { width: self.width, limbs: &self.limbs }
    }

    pub fn len(&self) -> usize {
        self.all().len()
    }

    /// `more` has the same modulus.
    pub fn append(&mut self, more: Run) -> Result<()> {
        self.limbs.reserve((self.limbs.len() + more.limbs.len()).next_power_of_two())?;
        self.limbs.extend_from_slice(more.limbs)
    }
}

impl<'a> Run<'a> {
    pub const ONE: Self = Self { width: 1, limbs: &[1] };

    pub fn len(self) -> usize {
        self.limbs.len() / self.width
    }

    pub fn at(self, index: usize) -> &'a [u64] {
        &self.limbs[index * self.width..][..self.width]
    }

    pub fn part(self, range: Range<usize>) -> Self {
        Self { limbs: &self.limbs[range.start * self.width..range.end * self.width], ..self }
    }

    pub fn copy(self, core: &Core) -> Result<Adic<'_>> {
        Ok(Adic { width: self.width, limbs: Buf::from_slice(core, self.limbs)? })
    }

    /// The value at 2^`bits`.
    fn packed(self, core: &Core, bits: usize) -> Result<Buf<'_, u64>> {
        let mut packed = Buf::filled(core, (self.len() - 1) * bits / 64 + self.width + 1, 0)?;
        self.limbs
            .chunks_exact(self.width)
            .enumerate()
            .for_each(|(at, term)| nat::write_bits(&mut packed, at * bits, term));
        Ok(packed)
    }
}

/// The modulus. Operands are reduced modulo it or a lower power, unless a method says otherwise.
pub(crate) struct Precision<'c> {
    pub exponent: usize,
    pub modulus: Int<'c>,
    word: Option<Modulus>,
    /// For the products that it is fastest at.
    kernel: Option<Shared<'c, dyn Kernel + 'c>>,
}

impl<'c> Precision<'c> {
    /// For polynomials of up to this degree.
    pub fn new(core: &'c Core, prime: u64, exponent: usize, degree: usize) -> Result<Self> {
        let modulus = Int::from_u64(prime).pow(core, exponent as u64)?;
        let (word, kernel) = match *modulus.limbs() {
            [n] => (Some(Modulus::new(n)), (degree > SHORT).then(|| word::known_kernel(core, n, false)).transpose()?),
            ref limbs => (None, (limbs.len() <= KERNEL_LIMBS).then(|| wide::bare_kernel(core, limbs)).transpose()?),
        };
        Ok(Self { exponent, modulus, word, kernel })
    }

    fn width(&self) -> usize {
        self.modulus.limbs().len()
    }

    /// `len` coefficients. `term` gets the index of each and `room` limbs that are zero, and leaves any number there.
    #[inline]
    fn build<'w>(
        &self,
        core: &'w Core,
        [len, room]: [usize; 2],
        mut term: impl FnMut(usize, &mut [u64]) -> Result<()>,
    ) -> Result<Adic<'w>> {
        let (width, mut scratch) = (self.width(), Scratch::<_, 16>::new(core, 0));
        let (mut limbs, wide) = (Buf::filled(core, len * width, 0)?, scratch.take(room.max(width))?);
        for (index, out) in limbs.chunks_exact_mut(width).enumerate() {
            core.pace(if width > 8 { 4095 } else { index })?;
            wide.fill(0);
            term(index, wide)?;
            match &self.word {
                Some(word) => wide[0] = word.reduce_limbs(nat::trimmed(wide)),
                None if wide[width..].iter().all(|&limb| limb == 0)
                    && nat::compare(&wide[..width], self.modulus.limbs()).is_lt() => {}
                None if width < 64 => nat::reduce(wide, self.modulus.limbs()),
                None => {
                    let mut quotient = Buf::filled(core, wide.len() + 1 - width, 0)?;
                    nat::long_division(core, &mut quotient, wide, self.modulus.limbs())?;
                }
            }
            out.copy_from_slice(&wide[..width]);
        }
        Ok(Adic { width, limbs })
    }

    /// For coefficients of any size.
    pub fn reduced<'w>(&self, core: &'w Core, a: Run) -> Result<Adic<'w>> {
        if let (Some(word), mut limbs) = (&self.word, Buf::new(core)) {
            limbs.set_with(a.len(), |index| {
                if let &[one] = a.at(index) { word.reduce(one) } else { word.reduce_limbs(a.at(index)) }
            })?;
            return Ok(Adic::of_words(limbs));
        }
        self.build(core, [a.len(), a.width], |index, wide| {
            wide[..a.width].copy_from_slice(a.at(index));
            Ok(())
        })
    }

    /// The last `len` coefficients, last first.
    pub fn reversed<'w>(&self, core: &'w Core, a: Run, len: usize) -> Result<Adic<'w>> {
        self.build(core, [len, 0], |index, wide| {
            wide[..a.width].copy_from_slice(a.at(a.len() - 1 - index));
            Ok(())
        })
    }

    pub fn of_integers<'w>(&self, core: &'w Core, terms: &[Int]) -> Result<Adic<'w>> {
        let room = terms.iter().map(|term| term.limbs().len()).max().unwrap_or(0);
        let mut residues = self.build(core, [terms.len(), room], |index, wide| {
            wide[..terms[index].limbs().len()].copy_from_slice(terms[index].limbs());
            Ok(())
        })?;
        for (residue, term) in residues.limbs.chunks_exact_mut(self.width()).zip(terms) {
            if term.is_negative() && !nat::trimmed(residue).is_empty() {
                nat::negate(residue);
                nat::add(residue, self.modulus.limbs());
            }
        }
        Ok(residues)
    }

    /// The integers of least magnitude.
    pub fn to_integers<'w>(&self, core: &'w Core, mut a: Adic) -> Result<Buf<'w, Int<'w>>> {
        let balanced =
            |residue: &mut [u64]| Int::from_limbs(core, nat::balance(residue, self.modulus.limbs()), residue);
        Buf::collect(core, a.limbs.chunks_exact_mut(a.width).map(balanced))
    }

    /// The coefficients `range` of a b.
    pub fn window<'w>(&self, core: &'w Core, [a, b]: [Run; 2], range: Range<usize>) -> Result<Adic<'w>> {
        let meeting = |a: Run, other: Run| {
            let end = a.len().min(range.end);
            (range.start + 1).saturating_sub(other.len()).min(end)..end
        };
        let (left, right) = (meeting(a, b), meeting(b, a));
        let (a, b, from) =
            (a.part(left.clone()), b.part(right.clone()), range.start.saturating_sub(left.start + right.start));
        let (lens, room) = ([a.len(), b.len()], a.width + b.width + 1);
        let pairs = |at: usize| (from + at + 1).saturating_sub(lens[1])..lens[0].min(from + at + 1);
        let (count, least) =
            ((range.len() * lens[0].min(lens[1])).min(lens[0] * lens[1]), range.len().min(lens[0]).min(lens[1]));
        match (&self.kernel, &self.word) {
            (Some(kernel), Some(_)) if count > SHORT * SHORT / 2 => {
                return self.by_kernel(Field::new(core, &**kernel), [a, b], from, range.len());
            }
            (Some(kernel), None) if least <= KERNEL_LENGTHS[usize::from(self.width() > 8)] => {
                return self.by_kernel(Field::new(core, &**kernel), [a, b], from, range.len());
            }
            (_, Some(word)) if count <= SHORT.pow(2) => {
                let mut limbs = Buf::new(core);
                limbs.set_with(range.len(), |at| {
                    let (low, high) = nat::column(pairs(at).map(|i| (&a.limbs[i], &b.limbs[from + at - i])), 0);
                    let high = if high < word.n.into() { high as u64 } else { word.reduce_wide(high) };
                    word.reduce_wide(u128::from(high) << 64 | u128::from(low))
                })?;
                return Ok(Adic::of_words(limbs));
            }
            _ => {}
        }
        if count * a.width * b.width > PACKING * (lens[0] + lens[1]) * room {
            let bits = 2 * self.modulus.bits() + lens[0].min(lens[1]).ilog2() as usize + 1;
            let (x, y) = (a.packed(core, bits)?, b.packed(core, bits)?);
            let mut product = Buf::filled(core, x.len() + y.len(), 0)?;
            nat::multiply(core, &mut product, &x, &y)?;
            return self.build(core, [range.len(), bits / 64 + 1], |at, wide| {
                nat::read_bits(wide, &product, (from + at) * bits);
                wide[bits / 64] &= (1 << (bits % 64)) - 1;
                Ok(())
            });
        }
        let mut scratch = Scratch::<_, 16>::new(core, 0);
        let product = scratch.take(room - 1)?;
        self.build(core, [range.len(), room], |at, wide| {
            pairs(at).try_for_each(|i| {
                nat::multiply(core, product, a.at(i), b.at(from + at - i))?;
                nat::add(wide, product);
                Ok(())
            })
        })
    }

    /// The kernel takes our limbs for its own form. Past one word that divides the product by Montgomery's factor, which
    /// writing it into the kernel once more restores.
    fn by_kernel<'w>(&self, field: Field<'w, '_>, factors: [Run; 2], from: usize, len: usize) -> Result<Adic<'w>> {
        let (core, width, mut product) = (field.core, self.width(), field.zeros(len)?);
        let is_narrow = field.kernel.shape().bits < 64;
        let [a, b] = factors.map(|a| match a.width == width {
            true if is_narrow => {
                let mut narrow = field.zeros(a.len())?;
                narrow
                    .all_mut()
                    .units(1)
                    .iter_mut()
                    .zip(a.limbs)
                    .for_each(|(to, &limb): (&mut u32, _)| *to = limb as u32);
                Ok(Some(narrow.words))
            }
            true => Ok(None),
            false => self.reduced(core, a).map(|wider| Some(wider.limbs)),
        });
        let (a, b) = (a?, b?);
        let [a, b] = [(&a, factors[0]), (&b, factors[1])].map(|(own, a)| Span {
            words: own.as_deref().unwrap_or(a.limbs),
            start: 0,
            len: a.len(),
        });
        field.add_product(product.all_mut(), a, b, from)?;
        if width == 1 {
            return Ok(Adic::of_words(if is_narrow { field.digits(product.all())? } else { product.words }));
        }
        let mut restored = field.zeros(len)?;
        field.kernel.write(core, restored.all_mut(), &product.words).map(|()| Adic { width, limbs: restored.words })
    }

    pub fn mul<'w>(&self, core: &'w Core, a: Run, b: Run) -> Result<Adic<'w>> {
        self.window(core, [a, b], 0..a.len() + b.len() - 1)
    }

    /// a - b, over the length of `b`, which has this modulus. `a` may be shorter.
    pub fn less<'w>(&self, a: Run, mut b: Adic<'w>) -> Adic<'w> {
        if let Some(word) = &self.word {
            b.limbs
                .iter_mut()
                .enumerate()
                .for_each(|(at, out)| *out = word.sub(a.limbs.get(at).copied().unwrap_or(0), *out));
            return b;
        }
        for (index, out) in b.limbs.chunks_exact_mut(b.width).enumerate() {
            let was_zero = nat::trimmed(out).is_empty();
            nat::negate(out);
            let has_carry = index < a.len() && nat::add(out, a.at(index));
            if !has_carry && !was_zero {
                nat::add(out, self.modulus.limbs());
            }
        }
        b
    }

    /// The coefficients of `a`, each times a weight.
    pub fn weighted<'w>(&self, core: &'w Core, a: Run, weight: impl Fn(usize) -> usize) -> Result<Adic<'w>> {
        self.build(core, [a.len(), a.width + 1], |index, wide| {
            wide[a.width] = nat::add_multiple(wide, a.at(index), weight(index) as u64);
            Ok(())
        })
    }

    pub fn derivative<'w>(&self, core: &'w Core, a: Run) -> Result<Adic<'w>> {
        self.weighted(core, a.part(1..a.len()), |index| index + 1)
    }

    /// `a` over its coefficient with this index, which is a unit.
    pub fn over<'w>(&self, core: &'w Core, a: Adic<'w>, index: usize) -> Result<Adic<'w>> {
        if nat::trimmed(a.all().at(index)) == [1] {
            return Ok(a);
        }
        let mut inverse = a.all().part(index..index + 1).copy(core)?;
        nat::invert(core, &mut inverse.limbs, self.modulus.limbs())?;
        self.mul(core, a.all(), inverse.all())
    }

    /// Divides by the modulus, which divides each coefficient. The quotients are below it.
    pub fn lowered<'w>(&self, core: &'w Core, mut a: Adic) -> Result<Adic<'w>> {
        let (width, len) = (self.width(), a.len());
        self.build(core, [len, a.width + 1 - width], |index, wide| {
            let term = &mut a.limbs[index * a.width..][..a.width];
            nat::long_division(core, &mut wide[..a.width + 1 - width], term, self.modulus.limbs())
        })
    }

    /// a + step b, where `b` may be shorter.
    pub fn raised<'w>(&self, core: &'w Core, a: Run, step: &Int, b: Run) -> Result<Adic<'w>> {
        let room = step.limbs().len() + b.width;
        self.build(core, [a.len(), room], |index, wide| {
            if index < b.len() {
                nat::multiply(core, &mut wide[..room], step.limbs(), b.at(index))?;
            }
            nat::add(wide, a.at(index));
            Ok(())
        })
    }
}

/// The polynomials modulo a monic one, which is not a constant.
pub(super) struct Remainders<'a, 'w> {
    core: &'w Core,
    precision: &'a Precision<'a>,
    f: Run<'a>,
    /// The first deg f terms of 1 / f at infinity, the last of them first.
    inverse: Adic<'w>,
}

impl<'a, 'w> Remainders<'a, 'w> {
    pub fn new(core: &'w Core, precision: &'a Precision, f: Run<'a>) -> Result<Self> {
        let (degree, mut inverse) = (f.len() - 1, precision.reduced(core, Run::ONE)?);
        for halvings in (0..degree.next_power_of_two().ilog2()).rev() {
            let (known, len) = (inverse.len(), degree.div_ceil(1 << halvings));
            let error = precision.window(core, [inverse.all(), f.part(f.len() - len..f.len())], known - 1..len - 1)?;
            let low = precision.window(core, [error.all(), inverse.all()], known - 1..len - 1)?;
            let mut longer = precision.less(f.part(0..0), low);
            longer.limbs.extend_from_slice(&inverse.limbs)?;
            inverse = longer;
        }
        Ok(Self { core, precision, f, inverse })
    }

    /// The first terms of a / f at infinity, as many as `a` has, which is at most deg f.
    pub fn fraction(&self, a: Run) -> Result<Adic<'w>> {
        let skipped = self.inverse.len() - 1;
        self.precision.window(self.core, [a, self.inverse.all()], skipped..skipped + a.len())
    }

    /// The operands have deg f coefficients, as the result has.
    pub fn mul(&self, a: Run, b: Run) -> Result<Adic<'w>> {
        let (degree, product) = (self.f.len() - 1, self.precision.mul(self.core, a, b)?);
        if degree == 1 {
            return Ok(product);
        }
        let quotient = self.fraction(product.all().part(degree..product.len()))?;
        Ok(self.precision.less(product.all(), self.precision.window(self.core, [quotient.all(), self.f], 0..degree)?))
    }
}
