//! Coefficients in and out as binary arrays, always from the constant term up.

use super::{Poly, Ring};
use crate::Error;
use crate::arith::nat::{self, bit, bit_length};
use crate::context::{Buf, Core};
use crate::error::{Fault, Result as Inner};
use crate::notation::{IntegerSink, Notation};
use crate::ring::{Dense, PolyRing, Univariate};

/// Takes a polynomial in one variable to another ring.
pub(super) type MapCoefficients<'c, 'd> = fn(&Poly<'c>, &Ring<'d>) -> Result<Poly<'d>, Error>;

const TOO_WIDE: Fault = fault!(InvalidArgument, "coefficient {} does not fit the array's type");

#[inline(never)]
fn put_integer<T: TryFrom<i128>>(core: &Core, out: &mut [T], index: usize, negative: bool, limbs: &[u64]) -> Inner<()> {
    let size = match *limbs {
        [] => Some(0),
        [low] => Some(low.into()),
        [low, high] => Some(u128::from(high) << 64 | u128::from(low)),
        _ => None,
    };
    let signed = size.map(|size| if negative { size.wrapping_neg() } else { size } as i128);
    let value = signed.filter(|&value| value == 0 || (value < 0) == negative).and_then(|value| value.try_into().ok());
    out[index] = value.ok_or_else(|| core.fail(TOO_WIDE, [index as u64, 0]))?;
    Ok(())
}

impl<'c> Poly<'c> {
    /// The polynomial with these integers as coefficients, reduced into the ring.
    ///
    /// Over GF(2^k) with k > 1 they are elements instead, so bytes are those of GF(2^8): bit i is the coefficient of
    /// the generator's i-th power, and an integer outside 0..2^k is an error. Over other extensions they are reduced
    /// modulo p, and [`from_words`](Self::from_words) reaches every element.
    ///
    /// ```
    /// # use polykern::Poly;
    /// # let context = polykern::Context::new();
    /// let f = Poly::from_integers(&polykern::Ring::zp(&context, 7)?, &[-1, 0, 9])?;
    /// let mut out = [0u8; 8];
    /// let len = f.to_integers(&mut out)?;
    /// assert_eq!(out[..len], [6, 0, 2]);
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn from_integers<T: Copy + Into<i128>>(ring: &Ring<'c>, coefficients: &[T]) -> Result<Self, Error> {
        Self::from_fn(ring, coefficients.len(), &|index| coefficients.get(index).map_or(0, |&value| value.into()))
    }

    fn from_fn(ring: &Ring<'c>, len: usize, coefficient: &dyn Fn(usize) -> i128) -> Result<Self, Error> {
        #[cfg(feature = "alloc")]
        if ring.variables() > 1 {
            let dense = Self::from_fn(ring.base(), len, coefficient)?;
            return ring.attempt(|| dense.as_sparse(ring, |_, f| ring.of_sparse(f)));
        }
        on_univariate!(ring, polys => ring.wrap(polys.of_integers(len, coefficient)?))
    }

    /// Writes the coefficients and returns their count. Residues lie in 0..n, and an element of GF(2^k) is its bits.
    /// A coefficient that is no integer, or does not fit the type, is an error. In several variables only a constant
    /// can be written.
    pub fn to_integers<T: TryFrom<i128>>(&self, out: &mut [T]) -> Result<usize, Error> {
        let (len, core) = (self.length(), self.home().core());
        let out = self.room(out, len)?;
        self.each_integer(&mut |index, negative, limbs| put_integer(core, out, index, negative, limbs))?;
        Ok(len)
    }

    /// The polynomial with integers of any size as coefficients, laid out as GMP does: a size counts the limbs
    /// of one coefficient, and has its sign. `limbs` holds those of each coefficient in turn, from the lowest.
    /// They mean what they do in [`from_integers`](Self::from_integers).
    pub fn from_limbs(ring: &Ring<'c>, sizes: &[i32], limbs: &[u64]) -> Result<Self, Error> {
        Self::of_limbs(ring, sizes, limbs, false)
    }

    /// With `reduce`, each integer has its image in the ring, even in GF(2^k).
    fn of_limbs(ring: &Ring<'c>, sizes: &[i32], limbs: &[u64], reduce: bool) -> Result<Self, Error> {
        #[cfg(feature = "alloc")]
        if ring.variables() > 1 {
            let dense = Self::of_limbs(ring.base(), sizes, limbs, reduce)?;
            return ring.attempt(|| dense.as_sparse(ring, |_, f| ring.of_sparse(f)));
        }
        let wrong = fault!(InvalidArgument, "the sizes do not add up to the count of limbs");
        on_univariate!(ring, polys => {
            let mut rest = limbs;
            let terms = Buf::collect(ring.core(), sizes.iter().enumerate().map(|(power, &size)| {
                ring.core().poll()?;
                let limbs = rest.split_off(..size.unsigned_abs() as usize).ok_or(wrong)?;
                Ok((if reduce { polys.constant(size < 0, limbs) } else { polys.entry(size < 0, limbs) }?, power))
            }))?;
            if rest.is_empty() { ring.wrap(polys.sum_shifted(&terms)?) } else { Err(wrong) }
        })
    }

    /// The count of limbs that [`to_limbs`](Self::to_limbs) writes.
    pub fn limb_count(&self) -> Result<usize, Error> {
        let mut count = 0;
        self.each_integer(&mut |_, _, limbs| {
            count += limbs.len();
            Ok(())
        })?;
        Ok(count)
    }

    /// Writes whole coefficients as [`from_limbs`](Self::from_limbs) reads them, and returns the count of sizes.
    pub fn to_limbs(&self, sizes: &mut [i32], limbs: &mut [u64]) -> Result<usize, Error> {
        let (sizes, mut rest) = (self.room(sizes, self.length())?, self.room(limbs, self.limb_count()?)?);
        self.each_integer(&mut |index, negative, limbs| {
            let wide = || self.home().core().fail(TOO_WIDE, [index as u64, 0]);
            sizes[index] = i32::try_from(limbs.len()).map_err(|_| wide())? * if negative { -1 } else { 1 };
            rest.split_off_mut(..limbs.len()).ok_or_else(wide)?.copy_from_slice(limbs);
            Ok(())
        })?;
        Ok(sizes.len())
    }

    /// A numerator with whole coefficients, and the least positive denominator as a constant. The inverse is
    /// [`div_constant`](Self::div_constant).
    pub fn to_fraction(&self) -> Result<[Self; 2], Error> {
        on_ring!(self.home(), polys => self.home().wrap_each(polys.fraction(self.inner()?)?))
    }

    /// A polynomial over a finite ring, from [`Ring::words_per_coefficient`] words for each coefficient.
    ///
    /// A residue is its limbs from the lowest. An element of GF(p^k) is its k residues from the lowest power of
    /// the generator, and in characteristic 2 those are bits, 64 to a word. A bit from k up is then an error,
    /// over GF(2) too, whose packed form is [`from_bits`](Self::from_bits). Other residues are reduced.
    pub fn from_words(ring: &Ring<'c>, words: &[u64]) -> Result<Self, Error> {
        ring.attempt(|| {
            let field = ring.finite()?;
            if !words.len().is_multiple_of(ring.words_per_coefficient()) {
                let fault = fault!(InvalidArgument, "the count of words must be a multiple of {}");
                return Err(ring.core().fail(fault, [ring.words_per_coefficient() as u64, 0]));
            }
            if ring.characteristic() == [2]
                && let Some(index) =
                    words.chunks(ring.words_per_coefficient()).position(|one| bit_length(one) > ring.degree())
            {
                let fault =
                    fault!(InvalidArgument, "coefficient {} has more bits than the field's degree, which is {}");
                return Err(ring.core().fail(fault, [index as u64, ring.degree() as u64]));
            }
            ring.wrap(field.of_digits(words)?)
        })
    }

    /// Writes what [`from_words`](Self::from_words) reads, and returns the count of words.
    pub fn to_words(&self, out: &mut [u64]) -> Result<usize, Error> {
        let out = self.room(out, self.length() * self.home().words_per_coefficient())?;
        self.home().attempt(|| {
            let field = self.home().finite()?;
            field.kernel.read(field.core, out, self.inner::<Dense>()?.all()).map(|()| out.len())
        })
    }

    /// The polynomial whose coefficient i is bit i % 64 of word i / 64.
    pub fn from_bits(ring: &Ring<'c>, words: &[u64]) -> Result<Self, Error> {
        let len = bit_length(words);
        match ring.finite() {
            Ok(field) if field.kernel.shape().bits == 1 => ring.attempt(|| {
                let words = Buf::from_slice(field.core, &words[..len.div_ceil(64)])?;
                ring.wrap(Dense { words, len })
            }),
            _ => Self::from_fn(ring, len, &|index| bit(words, index).into()),
        }
    }

    /// Writes what [`from_bits`](Self::from_bits) reads, and returns the count of words. A coefficient other
    /// than 0 or 1 is an error.
    pub fn to_bits(&self, out: &mut [u64]) -> Result<usize, Error> {
        let out = self.room(out, self.length().div_ceil(64))?;
        if let Ok(field) = self.home().finite()
            && let (1, Ok(packed)) = (field.kernel.shape().bits, self.inner::<Dense>())
        {
            out.copy_from_slice(&packed.words);
            return Ok(out.len());
        }
        out.fill(0);
        self.each_integer(&mut |index, negative, limbs| {
            if negative || !matches!(limbs, [] | [1]) {
                return Err(self.home().core().fail(TOO_WIDE, [index as u64, 0]));
            }
            out[index / 64] |= (limbs.len() as u64) << (index % 64);
            Ok(())
        })?;
        Ok(out.len())
    }

    /// This polynomial over `ring`, which may be in another context. The rings must be alike, or else the
    /// coefficients must be rational numbers, which are then reduced.
    ///
    /// Where `ring` has names, each variable goes to the one with its name, so there may be more, fewer or another
    /// order. Variables with no name go by position, and both rings must then have as many.
    pub fn copy_to<'d>(&self, ring: &Ring<'d>) -> Result<Poly<'d>, Error> {
        self.map_to(ring, Self::copy_dense_to)
    }

    /// Moves the variables as [`copy_to`](Self::copy_to) does, and the coefficients by `map`.
    fn map_to<'d>(&self, ring: &Ring<'d>, map: MapCoefficients<'c, 'd>) -> Result<Poly<'d>, Error> {
        let (places, ring) = ring.attempt(|| ring.places_for(self))?;
        #[cfg(feature = "alloc")]
        if self.home().variables().max(ring.variables()) > 1 {
            return self.copy_terms_to(&ring, &places, map);
        }
        drop(places);
        map(self, &ring)
    }

    /// As [`copy_to`](Self::copy_to), from the integers modulo n. Each residue becomes the integer of least magnitude,
    /// which lies above -n/2 and up to n/2.
    ///
    /// ```
    /// # use polykern::Ring;
    /// # let context = polykern::Context::new();
    /// let f = Ring::zp(&context, 7)?.parse("3x + 4")?;
    /// assert_eq!(f.lift_to(&Ring::integers(&context)?)?.to_string(), "3*x - 3");
    /// # Ok::<(), polykern::Error>(())
    /// ```
    pub fn lift_to<'d>(&self, ring: &Ring<'d>) -> Result<Poly<'d>, Error> {
        if self.home().characteristic().is_empty() || self.home().degree() > 1 {
            return ring.attempt(|| Err(fault!(Mismatch, "only residues modulo an integer can be lifted")));
        }
        self.map_to(ring, Self::balanced)
    }

    fn balanced<'d>(&self, ring: &Ring<'d>) -> Result<Poly<'d>, Error> {
        let (core, modulus) = (ring.core(), self.home().characteristic());
        let mut residues = ring.attempt(|| Buf::filled(core, self.length() * modulus.len(), 0))?;
        self.to_words(&mut residues)?;
        let size = |residue| Ok(modulus.len() as i32 * if nat::balance(residue, modulus) { -1 } else { 1 });
        let sizes = ring.attempt(|| Buf::collect(core, residues.chunks_mut(modulus.len()).map(size)))?;
        Poly::of_limbs(ring, &sizes, &residues, true)
    }

    pub(super) fn copy_dense_to<'d>(&self, ring: &Ring<'d>) -> Result<Poly<'d>, Error> {
        #[cfg(feature = "alloc")]
        if self.home().algebraic().is_ok() {
            return self.copy_algebraic_to(ring);
        }
        if let Ok(field) = self.home().finite() {
            let mut words = ring.attempt(|| match self.home().is_like(ring) {
                true => Buf::filled(ring.core(), self.length() * field.kernel.shape().digits, 0),
                false => Err(super::dispatch::OTHER_RING),
            })?;
            self.to_words(&mut words)?;
            return Poly::from_words(ring, &words);
        }
        let [numerator, denominator] = self.to_fraction()?;
        numerator.reduced(ring)?.div_constant(&denominator.reduced(ring)?)
    }

    fn reduced<'d>(&self, ring: &Ring<'d>) -> Result<Poly<'d>, Error> {
        let (core, count) = (ring.core(), self.limb_count()?);
        let (mut sizes, mut limbs) =
            ring.attempt(|| Ok((Buf::filled(core, self.length(), 0)?, Buf::filled(core, count, 0)?)))?;
        self.to_limbs(&mut sizes, &mut limbs)?;
        Poly::of_limbs(ring, &sizes, &limbs, true)
    }

    fn each_integer(&self, sink: IntegerSink) -> Result<(), Error> {
        #[cfg(feature = "alloc")]
        if self.home().variables() > 1 && self.degree().unwrap_or(0) == 0 {
            return self.home().attempt(|| self.home().base().of_sparse(self.inner()?))?.each_integer(sink);
        }
        on_univariate!(self.home(), polys => polys.each_integer(self.inner()?, sink))
    }

    /// The first `len` places of `out`.
    fn room<'o, T>(&self, out: &'o mut [T], len: usize) -> Result<&'o mut [T], Error> {
        let short = fault!(BufferTooSmall, "the output array needs room for {} items");
        self.home().attempt(|| out.get_mut(..len).ok_or_else(|| self.home().core().fail(short, [len as u64, 0])))
    }
}
