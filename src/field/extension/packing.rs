//! Elements of GF(p^k), for an odd p, whose k residues lie side by side in one word.
//!
//! Sums act on all the residues at once. A product is one product of integers (Kronecker's substitution), or for two
//! large residues four of them, and several products share one reduction.

use crate::context::Random;

/// The highest degree that fits, which is that over GF(3).
pub(crate) const MOST: usize = 8;

/// A sum of at least this many products has room.
const LEAST_ROOM: u64 = 3;

/// Where the residues lie in a word.
#[derive(Clone, Copy)]
pub(super) struct Slots {
    pub p: u64,
    pub degree: usize,
    pub width: u32,
    /// The lowest bit of each slot.
    ones: u64,
    /// The most products in one sum.
    pub room: usize,
}

impl Slots {
    /// None if the field is too large.
    pub fn new(p: u64, degree: usize) -> Option<Self> {
        if p.is_multiple_of(2) || p >> 28 > 0 || !(2..=MOST).contains(&degree) {
            return None;
        }
        let width = 64 / degree as u32;
        // The reduction adds less than one more product.
        let largest = if degree == 2 { (1 << (32 + p.ilog2())) - 1 } else { (1 << width) - 1 };
        let room = (largest / (degree as u64 * (p - 1).pow(2))).checked_sub(1).filter(|&room| room >= LEAST_ROOM)?;
        let ones = (0..degree).fold(0, |ones, _| ones << width | 1);
        Some(Self { p, degree, width, ones, room: room.min(1 << 20) as usize })
    }

    #[inline(always)]
    pub fn mask(self) -> u64 {
        (1 << self.width) - 1
    }

    /// The lowest first.
    #[inline(always)]
    pub fn residues(self, mut a: u64) -> impl Iterator<Item = u64> {
        (0..self.degree).map(move |_| (a & self.mask(), a >>= self.width).0)
    }

    #[inline(always)]
    pub fn pack(self, residues: impl DoubleEndedIterator<Item = u64>) -> u64 {
        residues.rfold(0, |high, low| high << self.width | low)
    }

    /// Reduces slots that are below 2 p.
    #[inline(always)]
    fn shrink(self, a: u64) -> u64 {
        let top = self.width - 1;
        a - ((a + ((1 << top) - self.p) * self.ones) >> top & self.ones) * self.p
    }

    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.shrink(a + b)
    }

    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        self.shrink(a + (self.p * self.ones - b))
    }
}

/// Products modulo a^k - tail.
pub(super) trait Packing: Copy + Sync + 'static {
    type Sum: Copy + Default;
    /// Whether loops of its products gain from vector lanes.
    const HAS_LANES: bool;

    fn new(slots: Slots, tail: u64) -> Self;

    fn slots(&self) -> Slots;

    fn mul_add(&self, sum: Self::Sum, a: u64, b: u64) -> Self::Sum;

    fn reduce(&self, sum: Self::Sum) -> u64;

    /// Reduces slots of any size.
    fn tidy(&self, a: u64) -> u64;

    #[inline(always)]
    fn mul(&self, a: u64, b: u64) -> u64 {
        self.reduce(self.mul_add(Self::Sum::default(), a, b))
    }

    #[inline(never)]
    fn pow(&self, base: u64, exponent: u64) -> u64 {
        (0..exponent.ilog2()).rfold(base, |power, bit| {
            let square = self.mul(power, power);
            if exponent >> bit & 1 == 1 { self.mul(square, base) } else { square }
        })
    }

    /// The p-th power of each power of a.
    fn frobenius(&self) -> [u64; MOST] {
        let (image, mut images) = (self.pow(1 << self.slots().width, self.slots().p), [1; MOST]);
        (1..self.slots().degree).for_each(|at| images[at] = self.mul(images[at - 1], image));
        images
    }

    /// The value at `a` of the linear map that has these values at the powers of the generator. Its products by
    /// residues take the room of one whole product.
    #[inline(always)]
    fn apply(&self, images: &[u64; MOST], a: u64) -> u64 {
        self.reduce(
            self.slots()
                .residues(a)
                .zip(images)
                .fold(Self::Sum::default(), |sum, (c, &image)| self.mul_add(sum, c, image)),
        )
    }

    /// Rabin's (1980) test.
    fn is_field(&self) -> bool {
        let (slots, images) = (self.slots(), self.frobenius());
        let (generator, mut conjugate, mut differences) = (1 << slots.width, 1 << slots.width, 1);
        for step in 1..slots.degree {
            conjugate = self.apply(&images, conjugate);
            if slots.degree % step == 0 {
                differences = self.mul(differences, slots.sub(conjugate, generator));
            }
        }
        self.apply(&images, conjugate) == generator && self.pow(differences, slots.p.pow(slots.degree as u32) - 1) == 1
    }
}

/// The tail of some irreducible modulus, always the same.
pub(super) fn irreducible_tail<P: Packing>(slots: Slots) -> u64 {
    let mut random = Random::new(slots.p);
    // About one in k is irreducible, and the generator comes to every word. A short tail makes products cheaper.
    let mut tries = 0;
    loop {
        let tail = slots.pack((0..slots.degree.min(2 + tries / slots.degree)).map(|_| random.word() % slots.p));
        tries += 1;
        if tail & slots.mask() > 0 && P::new(slots, tail).is_field() {
            return tail;
        }
    }
}

/// Degree 2. It multiplies only halves of words, so the compiler puts its loops on vector lanes.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    slots: Slots,
    /// 2^(32 + `shift`) over p, which has one bit more than `shift`.
    reciprocal: u32,
    shift: u32,
    tail: [u32; 2],
}

impl Pair {
    /// Barrett's (1987) quotient is at most 2 too small.
    #[inline(always)]
    fn residue(&self, a: u64) -> u64 {
        let (p, quotient) =
            (self.slots.p as u32, (u64::from((a >> self.shift) as u32) * u64::from(self.reciprocal)) >> 32);
        let rest = (a as u32).wrapping_sub((quotient as u32).wrapping_mul(p));
        let rest = rest.min(rest.wrapping_sub(2 * p));
        rest.min(rest.wrapping_sub(p)).into()
    }
}

#[inline(always)]
fn halves(a: u64) -> [u64; 2] {
    [a & 0xffff_ffff, a >> 32]
}

impl Packing for Pair {
    type Sum = [u64; 3];
    const HAS_LANES: bool = true;

    fn new(slots: Slots, tail: u64) -> Self {
        let shift = slots.p.ilog2();
        Self {
            slots,
            reciprocal: ((1 << (32 + shift)) / slots.p) as u32,
            shift,
            tail: halves(tail).map(|half| half as u32),
        }
    }

    #[inline(always)]
    fn slots(&self) -> Slots {
        Slots { degree: 2, width: 32, ones: 1 << 32 | 1, ..self.slots }
    }

    #[inline(always)]
    fn mul_add(&self, [low, middle, high]: [u64; 3], a: u64, b: u64) -> [u64; 3] {
        let ([a0, a1], [b0, b1]) = (halves(a), halves(b));
        [low + a0 * b0, middle + a0 * b1 + a1 * b0, high + a1 * b1]
    }

    #[inline(always)]
    fn reduce(&self, [low, middle, high]: [u64; 3]) -> u64 {
        let high = self.residue(high);
        self.residue(low + high * u64::from(self.tail[0])) | self.residue(middle + high * u64::from(self.tail[1])) << 32
    }

    #[inline(always)]
    fn tidy(&self, a: u64) -> u64 {
        let [low, high] = halves(a);
        self.residue(low) | self.residue(high) << 32
    }
}

/// Degree 3 or more.
#[derive(Clone, Copy)]
pub(super) struct Row {
    slots: Slots,
    /// The range of a slot, over p.
    reciprocal: u64,
    /// Every other slot, and the rest.
    combs: [u64; 2],
    /// The powers of a from the k-th, reduced. So many of them are mere shifts of the first.
    folds: [u64; MOST - 1],
    shifts: usize,
}

impl Packing for Row {
    type Sum = u128;
    const HAS_LANES: bool = false;

    fn new(slots: Slots, tail: u64) -> Self {
        let even = slots.pack((0..slots.degree).map(|at| if at % 2 == 0 { slots.mask() } else { 0 }));
        let combs = [even, (slots.ones * slots.mask()) ^ even];
        let shifts = (slots.degree - (tail.max(1).ilog2() / slots.width) as usize).min(slots.degree - 1);
        let mut row = Self { slots, reciprocal: (1 << slots.width) / slots.p, combs, folds: [tail; MOST - 1], shifts };
        // A product by a needs the first fold alone.
        (1..slots.degree - 1).for_each(|at| row.folds[at] = row.mul(row.folds[at - 1], 1 << slots.width));
        row
    }

    #[inline(always)]
    fn slots(&self) -> Slots {
        self.slots
    }

    #[inline(always)]
    fn mul_add(&self, sum: u128, a: u64, b: u64) -> u128 {
        sum + u128::from(a) * u128::from(b)
    }

    #[inline(always)]
    fn reduce(&self, sum: u128) -> u64 {
        let Slots { degree, width, .. } = self.slots;
        let (high, cut) = (self.tidy((sum >> ((degree as u32 * width) & 127)) as u64), self.shifts as u32 * width);
        let (mut low, mut high) =
            ((sum as u64 & (self.combs[0] | self.combs[1])) + (high & ((1 << cut) - 1)) * self.folds[0], high >> cut);
        for fold in self.folds.iter().take(degree - 1).skip(self.shifts) {
            (low, high) = (low + (high & self.slots.mask()) * fold, high >> width);
        }
        self.tidy(low)
    }

    /// Barrett's (1987) quotients are at most 1 too small. Each takes the room of two slots while it is made.
    #[inline(always)]
    fn tidy(&self, a: u64) -> u64 {
        let quotients =
            |comb: u64| ((u128::from(a & comb) * u128::from(self.reciprocal)) >> (self.slots.width & 63)) as u64 & comb;
        self.slots.shrink(a - (quotients(self.combs[0]) | quotients(self.combs[1])) * self.slots.p)
    }
}
