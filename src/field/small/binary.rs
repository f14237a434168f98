//! GF(2^k) with no tables of its own size: a product takes a nibble at a time. Also what all binary kernels share.

use core::marker::PhantomData;
use core::ops::{BitAnd, BitXor, Shl, Shr};

use bytemuck::Zeroable;

use super::{Facts, Scalars, SharedKernel, Storage, divide_by_rows, evaluate, mul_add, shared};
use crate::context::Core;
use crate::error::Result;

/// The register in which elements are multiplied.
pub(crate) trait Register:
    Storage + BitAnd<Output = Self> + BitXor<Output = Self> + Shl<u32, Output = Self> + Shr<u32, Output = Self>
{
    const BITS: u32 = 8 * size_of::<Self>() as u32;

    fn leading_zeros(self) -> u32;

    #[inline(always)]
    fn index(self) -> usize {
        self.into() as usize
    }
}

impl Register for u32 {
    #[inline(always)]
    fn leading_zeros(self) -> u32 {
        self.leading_zeros()
    }
}

impl Register for u64 {
    #[inline(always)]
    fn leading_zeros(self) -> u32 {
        self.leading_zeros()
    }
}

/// An irreducible polynomial over GF(2). An element is "raised" when it is shifted to the top of the register, where
/// its overflow is the same for every degree.
#[derive(Clone, Copy)]
pub(super) struct Irreducible<R> {
    /// Its terms below the highest, raised.
    low: R,
    /// The bits of a register less the degree.
    raise: u32,
}

impl<R: Register> Irreducible<R> {
    /// With the facts of its field, for elements of this many bytes.
    pub fn new(degree: u32, mask: u64, width: usize) -> Result<(Self, Facts)> {
        if degree == 0 || degree > 8 * width as u32 {
            return Err(fault!(InvalidArgument, "the degree of the field is 0, or its elements do not fit this width"));
        }
        let largest = u64::MAX >> (64 - degree);
        if mask >> (degree - 1) > 3 {
            return Err(fault!(InvalidArgument, "the modulus has a term above the degree of the field"));
        }
        let raise = R::BITS - degree;
        let modulus = Self { low: R::low(mask) << raise, raise };
        // A factor of degree d would divide x^(2^d) + x (Ben-Or 1981).
        let mut power = R::low(2);
        for _ in 0..degree / 2 {
            power = modulus.mul(power, power);
            if modulus.invert(power ^ R::low(2)) == R::ZERO {
                return Err(fault!(NotAField, "the modulus is reducible"));
            }
        }
        Ok((modulus, Facts { largest, width, characteristic: 2, degree }))
    }

    /// x times a raised element.
    #[inline(always)]
    fn double(self, a: R) -> R {
        a << 1 ^ if a >> (R::BITS - 1) == R::ZERO { R::ZERO } else { self.low }
    }

    /// A bit of `b` at a time.
    #[inline(never)]
    pub fn mul(self, a: R, mut b: R) -> R {
        let (mut a, mut product) = (a << self.raise, R::ZERO);
        while b != R::ZERO {
            if b & R::ONE == R::ONE {
                product = product ^ a;
            }
            (a, b) = (self.double(a), b >> 1);
        }
        product >> self.raise
    }

    /// By Euclid's algorithm. Zero if there is no inverse.
    #[inline(never)]
    fn invert(self, a: R) -> R {
        if a <= R::ONE {
            return a;
        }
        // Always u = s a and v = t a. The first step cancels the top term, which the register may not hold.
        let shift = a.leading_zeros() + 1 - self.raise;
        let (mut u, mut s) = ((self.low ^ a << (shift + self.raise)) >> self.raise, R::ONE << shift);
        let (mut v, mut t) = (a, R::ONE);
        while u > R::ONE {
            if u < v {
                (u, v, s, t) = (v, u, t, s);
            }
            let shift = v.leading_zeros() - u.leading_zeros();
            (u, s) = (u ^ v << shift, s ^ t << shift);
        }
        if u == R::ONE { s } else { R::ZERO }
    }

    /// The products of a raised element with each polynomial of degree below 4.
    #[inline(never)]
    fn multiples(self, a: R) -> [R; 16] {
        let b = self.double(a);
        let c = self.double(b);
        let d = self.double(c);
        let (ab, cd) = (a ^ b, c ^ d);
        [R::ZERO, a, b, ab, c, c ^ a, c ^ b, c ^ ab, d, d ^ a, d ^ b, d ^ ab, cd, cd ^ a, cd ^ b, cd ^ ab]
    }
}

struct Nibbles<E, R> {
    facts: Facts,
    modulus: Irreducible<R>,
    /// What each nibble that is shifted out of the register comes to.
    overflow: [R; 16],
    elements: PhantomData<E>,
}

/// GF(2^degree) modulo the polynomial with this mask, which may lack its top term.
pub(crate) fn kernel<E: Storage, R: Register>(core: &Core, degree: u32, mask: u64) -> Result<SharedKernel<'_>> {
    let (modulus, facts) = Irreducible::<R>::new(degree, mask, size_of::<E>())?;
    shared(core, Nibbles { facts, modulus, overflow: modulus.multiples(modulus.low), elements: PhantomData::<E> })
}

impl<E: Storage, R: Register> Scalars for Nibbles<E, R> {
    type E = E;
    type Multiplier<'a> = [R; 16];

    fn facts(&self) -> &Facts {
        &self.facts
    }

    #[inline(always)]
    fn multiplier(&self, c: E) -> [R; 16] {
        self.modulus.multiples(R::low(c.into()) << self.modulus.raise)
    }

    #[inline(always)]
    fn mul_add(&self, multiples: &[R; 16], a: E, b: E) -> E {
        let (a, bits) = (R::low(a.into()), 8 * size_of::<E>() as u32);
        let mut product = multiples[(a >> (bits - 4)).index() % 16];
        // Written out, since a build for size would keep the loop.
        macro_rules! steps {
            ($($shift:literal)*) => {$(
                if $shift < bits - 4 {
                    let carried = self.overflow[(product >> (R::BITS - 4)).index() % 16];
                    product = product << 4 ^ carried ^ multiples[(a >> ($shift % bits)).index() % 16];
                }
            )*};
        }
        steps!(56 52 48 44 40 36 32 28 24 20 16 12 8 4 0);
        E::low((product >> self.modulus.raise).into()) ^ b
    }

    fn invert(&self, a: E) -> E {
        E::low(self.modulus.invert(R::low(a.into())).into())
    }

    fn dot(&self, a: &[E], b: &[E]) -> E {
        a.iter().zip(b.iter().rev()).fold(E::ZERO, |sum, (&a, &b)| mul_add(self, a, b, sum))
    }

    fn square(&self, out: &mut [E], a: &[E]) {
        square(self, out, a);
    }

    fn divide(&self, a: &mut [E], low: &[E], inverse: E) {
        divide_by_rows(self, a, low, inverse, |q| q);
    }

    fn affine_roots(&self, out: &mut [E], a: &[E]) -> Option<usize> {
        Some(affine_roots(self, out, a))
    }
}

/// The cross terms cancel.
#[inline(always)]
pub(super) fn square<S: Scalars>(field: &S, out: &mut [S::E], a: &[S::E]) {
    for (index, &a) in a.iter().enumerate() {
        out[2 * index] = mul_add(field, a, a, S::E::ZERO);
        if let Some(odd) = out.get_mut(2 * index + 1) {
            *odd = S::E::ZERO;
        }
    }
}

/// Without its constant term, `a` is a linear map of the bits of an element. So its roots solve a linear system over
/// GF(2) (Berlekamp, Rumsey and Solomon 1967).
#[inline(always)]
pub(super) fn affine_roots<S: Scalars>(field: &S, out: &mut [S::E], a: &[S::E]) -> usize {
    let (mut images, mut sources) = (<S::E as Storage>::PerBit::zeroed(), <S::E as Storage>::PerBit::zeroed());
    let bits = field.facts().degree as usize;
    let (images, sources) = (&mut images.as_mut()[..bits], &mut sources.as_mut()[..bits]);
    sources.iter_mut().enumerate().for_each(|(bit, source)| *source = S::E::low(1 << bit));
    images.copy_from_slice(sources);
    evaluate(field, images, a);
    // Each image lacks the top bits of those before it. The constant term is reduced with them.
    let (mut target, mut root, mut count) = (a[0], S::E::ZERO, 1);
    out[0] = S::E::ZERO;
    for bit in 0..bits {
        let (mut image, mut source) = (images[bit] ^ a[0], sources[bit]);
        for (&pivot, &origin) in images[..bit].iter().zip(&*sources) {
            if image ^ pivot < image {
                (image, source) = (image ^ pivot, source ^ origin);
            }
        }
        (images[bit], sources[bit]) = (image, source);
        if target ^ image < target {
            (target, root) = (target ^ image, root ^ source);
        }
        if image == S::E::ZERO {
            (0..count).for_each(|index| out[count + index] = out[index] ^ source);
            count *= 2;
        }
    }
    out[..count].iter_mut().for_each(|out| *out = *out ^ root);
    if target == S::E::ZERO { count } else { 0 }
}
