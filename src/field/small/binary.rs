//! GF(2^k) with no tables of its own size: a product takes a nibble at a time. Also what all binary kernels share.

use core::marker::PhantomData;
use core::ops::{BitAnd, BitXor, Shl, Shr};

use bytemuck::Zeroable;

use super::{Facts, SharedKernel, SmallScalars, Storage, add_scaled, divide_by_rows, evaluate, mul_add, shared};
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
        if degree == 0 || degree > 8 * width as u32 || mask >> (degree - 1) > 3 {
            return Err(fault!(InvalidArgument, "the degree is 0, too high for the width, or below the modulus's"));
        }
        let largest = u64::MAX >> (64 - degree);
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
        Ok((modulus, Facts { largest, width, characteristic: 2, degree, solvable: 4 }))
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

impl<E: Storage, R: Register> SmallScalars for Nibbles<E, R> {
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

    fn square_mod(&self, a: &mut [E], low: &[E], room: &mut [E]) {
        square_mod(self, a, low, room);
    }

    fn divide(&self, a: &mut [E], low: &[E], inverse: E) {
        divide(self, a, low, inverse);
    }

    fn solve(&self, out: &mut [E], f: &[E]) -> usize {
        solve(self, out, f)
    }
}

#[inline(always)]
pub(super) fn divide<S: SmallScalars>(field: &S, a: &mut [S::E], low: &[S::E], inverse: S::E) {
    divide_by_rows(field, a, low, inverse, |q| q);
}

/// The cross terms of a square cancel.
#[inline(always)]
pub(super) fn square_mod<S: SmallScalars>(field: &S, a: &mut [S::E], low: &[S::E], room: &mut [S::E]) {
    let square = &mut room[..2 * a.len()];
    for (pair, &a) in square.as_chunks_mut().0.iter_mut().zip(&*a) {
        *pair = [mul_add(field, a, a, S::E::ZERO), S::E::ZERO];
    }
    divide(field, square, low, S::E::ONE);
    a.copy_from_slice(&square[..a.len()]);
}

/// Some multiple of f has only the exponents 0, 1, 2, 4 and 8. Without its constant term that is a linear map of the
/// bits of an element, so its roots solve a linear system over GF(2) (Berlekamp, Rumsey and Solomon 1967).
#[inline(always)]
pub(super) fn solve<S: SmallScalars>(field: &S, out: &mut [S::E], f: &[S::E]) -> usize {
    let (zero, low) = (S::E::ZERO, &f[..(f.len() - 1).min(4)]);
    // x^d + (x^d mod f) for the least d that can be 2 or 4. If that has a term in x^3, then d is 8, and they cancel.
    let (mut affine, mut before, mut degree) = ([zero; 9], [zero; 9], if low.len() == 2 { 2 } else { 4 });
    loop {
        affine[degree] = S::E::ONE;
        divide(field, &mut affine[..degree + 1], low, S::E::ONE);
        affine[low.len()..].fill(zero);
        affine[degree] = S::E::ONE;
        if degree == 8 {
            let c = mul_add(field, affine[3], field.invert(before[3]), zero);
            add_scaled(field, &mut affine, &before, c);
        }
        if affine[3] == zero {
            break;
        }
        (affine, before, degree) = ([zero; 9], affine, 8);
    }

    let (mut images, mut sources) = (<S::E as Storage>::PerBit::zeroed(), <S::E as Storage>::PerBit::zeroed());
    let (images, sources) = (images.as_mut(), sources.as_mut());
    // Each image lacks the top bits of those before it. The constant term is reduced with them.
    let (mut target, mut root, mut offsets, mut count) = (affine[0], zero, [zero; 8], 1);
    for bit in 0..images.len().min(field.facts().degree as usize) {
        let mut source = S::E::low(1 << bit);
        let mut image = value(field, &affine[..degree + 1], source) ^ affine[0];
        for (&pivot, &origin) in images[..bit].iter().zip(&*sources) {
            if image ^ pivot < image {
                (image, source) = (image ^ pivot, source ^ origin);
            }
        }
        (images[bit], sources[bit]) = (image, source);
        if target ^ image < target {
            (target, root) = (target ^ image, root ^ source);
        }
        if image == zero {
            (0..count).for_each(|index| offsets[(count + index) % 8] = offsets[index % 8] ^ source);
            count *= 2;
        }
    }
    let mut found = 0;
    for &offset in offsets.iter().take(count) {
        if value(field, f, root ^ offset) == zero {
            out[found] = root ^ offset;
            found += 1;
        }
    }
    found
}

#[inline(always)]
fn value<S: SmallScalars>(field: &S, f: &[S::E], mut x: S::E) -> S::E {
    evaluate(field, core::slice::from_mut(&mut x), f);
    x
}
