//! Polynomials modulo a power of a prime, of any size. Coefficients are limbs in one flat array.

use core::ops::Range;

use crate::arith::int::Int;
use crate::arith::modular::Modulus;
use crate::arith::nat;
use crate::context::{Buf, Core, Scratch};
use crate::error::Result;

/// A product by packing costs about this many products of limbs, for each limb of its result.
const PACKING: usize = 12;

/// A vector of residues, from the constant term up.
pub(super) struct Adic<'c> {
    width: usize,
    limbs: Buf<'c, u64>,
}

crate::context::movable!(Adic<'_>: Adic { width, limbs });

/// Some coefficients of an [`Adic`].
#[derive(Clone, Copy)]
pub(super) struct Run<'a> {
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
pub(super) struct Precision<'c> {
    pub exponent: usize,
    pub modulus: Int<'c>,
    word: Option<Modulus>,
}

impl<'c> Precision<'c> {
    pub fn new(core: &'c Core, prime: u64, exponent: usize) -> Result<Self> {
        let modulus = Int::from_u64(prime).pow(core, exponent as u64)?;
        Ok(Self {
            exponent,
            word: if let &[word] = modulus.limbs() { Some(Modulus::new(word)) } else { None },
            modulus,
        })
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
        let count = (range.len() * lens[0].min(lens[1])).min(lens[0] * lens[1]);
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
        if room == 3 {
            return self.build(core, [range.len(), 3], |at, wide| {
                let (low, high) = nat::column(pairs(at).map(|i| (&a.limbs[i], &b.limbs[from + at - i])), 0);
                wide[..3].copy_from_slice(&[low, high as u64, (high >> 64) as u64]);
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

    pub fn mul<'w>(&self, core: &'w Core, a: Run, b: Run) -> Result<Adic<'w>> {
        self.window(core, [a, b], 0..a.len() + b.len() - 1)
    }

    /// a - b, over the length of `b`, which has this modulus. `a` may be shorter.
    pub fn less<'w>(&self, a: Run, mut b: Adic<'w>) -> Adic<'w> {
        for (index, out) in b.limbs.chunks_exact_mut(b.width).enumerate() {
            let was_zero = nat::trimmed(out).is_empty();
            nat::negate(out);
            if !(index < a.len() && nat::add(out, a.at(index))) && !was_zero {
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
