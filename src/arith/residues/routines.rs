//! The inner loops: one set for any length, on `crypto-bigint`, and unrolled sets for 2 to 8 limbs.

use crypto_bigint::{Limb, UintRef, Word};

use super::{MAX_LIMBS, Residues};
use crate::arith::nat::{self, borrowing_sub, carrying_add, carrying_mul_add, chain};
use crate::context::LARGE;

/// The methods of [`Residues`] with the same names.
pub(super) struct Routines {
    pub add: fn(&Residues, &mut [u64], &[u64]),
    pub sub: fn(&Residues, &mut [u64], &[u64]),
    pub add_dot: fn(&Residues, &mut [u64], &[u64], &[u64]),
    pub add_folded: fn(&Residues, &mut [u64], &mut [u64]),
}

impl Routines {
    pub fn select(limbs: usize, odd: bool) -> Self {
        match limbs {
            2 if LARGE && odd => Self::fixed::<2>(),
            3 if LARGE && odd => Self::fixed::<3>(),
            4 if LARGE && odd => Self::fixed::<4>(),
            5 if LARGE && odd => Self::fixed::<5>(),
            6 if LARGE && odd => Self::fixed::<6>(),
            7 if LARGE && odd => Self::fixed::<7>(),
            8 if LARGE && odd => Self::fixed::<8>(),
            _ => Self {
                add: |m, out, a| add_runs(m.n(), out, a),
                sub: |m, out, a| sub_runs(m.n(), out, a),
                add_dot,
                add_folded: |m, out, wide| add_folded(m.n(), m.inverse, out, wide),
            },
        }
    }

    fn fixed<const L: usize>() -> Self {
        Self {
            add: |m, out, a| add_runs(&m.n()[..L], out, a),
            sub: |m, out, a| sub_runs(&m.n()[..L], out, a),
            add_dot: add_dot_fixed::<L>,
            add_folded: |m, out, wide| add_folded(&m.n()[..L], m.inverse | 1, out, wide),
        }
    }
}

/// With no branch.
#[inline(always)]
fn add_if(condition: bool, out: &mut [u64], a: &[u64]) {
    let mask = core::hint::select_unpredictable(condition, u64::MAX, 0);
    chain(out, a, false, |to, from, carry| carrying_add(to, from & mask, carry));
}

/// Reduces a number below 2 n, whose top bit is `carry`.
#[inline(always)]
fn settle(n: &[u64], a: &mut [u64], carry: bool) {
    let borrow = chain(a, n, false, borrowing_sub);
    add_if(borrow & !carry, a, n);
}

#[inline(always)]
fn add_one(n: &[u64], out: &mut [u64], a: &[u64]) {
    let carry = chain(out, a, false, carrying_add);
    settle(n, out, carry);
}

#[inline(always)]
fn add_runs(n: &[u64], out: &mut [u64], a: &[u64]) {
    for (to, from) in out.chunks_exact_mut(n.len()).zip(a.chunks_exact(n.len())) {
        add_one(n, to, from);
    }
}

#[inline(always)]
fn sub_runs(n: &[u64], out: &mut [u64], a: &[u64]) {
    for (to, from) in out.chunks_exact_mut(n.len()).zip(a.chunks_exact(n.len())) {
        let borrow = chain(to, from, false, borrowing_sub);
        add_if(borrow, to, n);
    }
}

#[inline(always)]
fn add_folded(n: &[u64], inverse: u64, out: &mut [u64], wide: &mut [u64]) {
    let limbs = n.len();
    for (to, wide) in out.chunks_exact_mut(limbs).zip(wide.chunks_exact_mut(limbs + 1)) {
        if inverse == 0 {
            nat::reduce(wide, n);
        } else {
            let q = wide[0].wrapping_mul(inverse);
            let (mut carry, over) = (carrying_mul_add(wide[0], q, n[0], 0).1, wide[limbs]);
            for j in 1..limbs {
                (wide[j - 1], carry) = carrying_mul_add(wide[j], q, n[j], carry);
            }
            let (top, carry) = over.overflowing_add(carry);
            wide[limbs - 1] = top;
            settle(n, &mut wide[..limbs], carry);
        }
        add_one(n, to, &wide[..limbs]);
    }
}

fn add_dot_fixed<const L: usize>(m: &Residues, out: &mut [u64], a: &[u64], b: &[u64]) {
    /// sum += factor row 2^(64 at), where the carry waits for the next row.
    #[inline(always)]
    fn add_row<const L: usize>(sum: &mut [u64; 17], at: usize, factor: u64, row: &[u64], over: &mut bool) {
        let mut carry = 0;
        for j in 0..L {
            (sum[at + j], carry) = carrying_mul_add(sum[at + j], factor, row[j], carry);
        }
        (sum[at + L], *over) = carrying_add(sum[at + L], carry, *over);
    }
    let (n, mut sum) = (&m.n()[..L], [0u64; 17]);
    for (x, y) in a.as_chunks::<L>().0.iter().zip(b.as_chunks::<L>().0.iter().rev()) {
        let mut over = false;
        for (at, &factor) in x.iter().enumerate() {
            add_row::<L>(&mut sum, at, factor, y, &mut over);
        }
        sum[2 * L] += u64::from(over);
    }
    let mut over = false;
    for at in 0..L + 1 {
        let q = sum[at].wrapping_mul(m.inverse);
        add_row::<L>(&mut sum, at, q, n, &mut over);
    }
    let result = &mut sum[L + 1..2 * L + 1];
    settle(n, result, over);
    add_one(n, &mut out[..L], result);
}

/// The machine words of one of our limbs.
const WORDS: usize = 8 / size_of::<Word>();

/// Machine words that can also be read as our limbs.
#[repr(align(8))]
struct MachineWords<const N: usize>([Limb; N]);

impl<const N: usize> MachineWords<N> {
    fn limbs(&mut self) -> &mut [u64] {
        const { assert!(WORDS == 1 || cfg!(target_endian = "little")) };
        bytemuck::cast_slice_mut(UintRef::new_mut(&mut self.0).as_mut_words())
    }

    /// self += factor row B^at, for the base B of machine words, where the carry waits for the next row.
    fn add_row(&mut self, at: usize, factor: Word, row: &[Limb], over: &mut Limb) {
        let (low, high) = self.0[at..].split_at_mut(row.len());
        let carry = UintRef::new_mut(low).carrying_add_assign_mul_limb(UintRef::new(row), Limb(factor), Limb::ZERO);
        (high[0], *over) = high[0].carrying_add(carry, *over);
    }
}

fn add_dot(m: &Residues, out: &mut [u64], a: &[u64], b: &[u64]) {
    let (limbs, words) = (m.limbs, m.limbs * WORDS);
    let mut sum = MachineWords([Limb::ZERO; (2 * MAX_LIMBS + 1) * WORDS]);
    let mut row = MachineWords([Limb::ZERO; MAX_LIMBS * WORDS]);
    for (x, y) in a.chunks_exact(limbs).zip(b.rchunks_exact(limbs)) {
        row.limbs()[..limbs].copy_from_slice(y);
        let mut over = Limb::ZERO;
        for (at, &factor) in bytemuck::cast_slice(x).iter().enumerate() {
            sum.add_row(at, factor, &row.0[..words], &mut over);
        }
        sum.limbs()[2 * limbs] += u64::from(over != Limb::ZERO);
    }
    if m.inverse == 0 {
        nat::reduce(&mut sum.limbs()[..2 * limbs + 1], m.n());
        return add_one(m.n(), out, &sum.limbs()[..limbs]);
    }
    row.limbs()[..limbs].copy_from_slice(m.n());
    let mut over = Limb::ZERO;
    for at in 0..words + WORDS {
        sum.add_row(at, sum.0[at].0.wrapping_mul(m.inverse as Word), &row.0[..words], &mut over);
    }
    let result = &mut sum.limbs()[limbs + 1..2 * limbs + 1];
    settle(m.n(), result, over != Limb::ZERO);
    add_one(m.n(), out, result);
}
