//! Powers over Z and Q by J. C. P. Miller's recurrence (Knuth 1997, 4.7), in time that follows the terms of the result.
//!
//! Kronecker's substitution gives each term of f a distance u_i from the first. Then f g' = k f' g for g = f^k says that
//! n f_0 g_n is the sum of ((k + 1) u_i - n) f_i g_(n - u_i) over the other terms.

use super::{Space, Sparse, largest};
use crate::arith::int::Int;
use crate::arith::modular::inverse_of_odd;
use crate::arith::nat;
use crate::context::Buf;
use crate::error::Result;
use crate::ring::integers::{Entry, Packer, entry, packed};

/// Divides a number in two's complement by a word that divides it.
fn divide_exact(limbs: &mut [u64], divisor: u64) {
    let twos = divisor.trailing_zeros();
    let (odd, mut borrow) = (divisor >> twos, 0);
    let (inverse, sign) = (inverse_of_odd(odd), (limbs[limbs.len() - 1] as i64 >> 63) as u64);
    for at in 0..limbs.len() {
        let pair = u128::from(*limbs.get(at + 1).unwrap_or(&sign)) << 64 | u128::from(limbs[at]);
        let (rest, is_short) = ((pair >> twos) as u64).overflowing_sub(borrow);
        limbs[at] = rest.wrapping_mul(inverse);
        borrow = ((u128::from(limbs[at]) * u128::from(odd)) >> 64) as u64 + u64::from(is_short);
    }
}

/// Hands over a number in two's complement, which is spoilt.
fn put(out: &mut Packer, limbs: &mut [u64]) -> Result<()> {
    let negative = limbs[limbs.len() - 1] >> 63 == 1;
    if negative {
        nat::negate(limbs);
    }
    out.limbs(negative, limbs)
}

/// A term of the base, and the term of the power that it meets next.
struct Row {
    distance: u64,
    coefficient: i64,
    next: usize,
}

impl<'c> Space<'c, '_> {
    /// The row of each term, if every factor of the recurrence fits a word.
    fn rows(self, a: &Sparse, exponent: u64, degrees: &[u64]) -> Result<Option<Buf<'c, Row>>> {
        // The radices leave room for one more factor, so that two monomials never share a distance.
        let radix = |variable: usize| degrees[variable].saturating_mul(exponent + 1).saturating_add(1);
        let places = (0..self.vars).fold(1, |places: u64, variable| places.saturating_mul(radix(variable)));
        if places.ilog2() as usize + self.ring.bits(&a.column) > 61 {
            return Ok(None);
        }
        let place =
            |term| (0..self.vars).fold(0, |place, variable| place * radix(variable) + a.exponent(term, variable));
        let row = |term| match entry(&a.column, term) {
            Entry::Small(coefficient) => Ok(Row { distance: place(0) - place(term), coefficient, next: 0 }),
            Entry::Large(..) => Err(fault!(Internal, "a coefficient outgrew its bound")),
        };
        Buf::collect(self.core, (0..a.len()).map(row)).map(Some)
    }

    /// The power, if the method serves. Its size has been checked.
    pub(super) fn by_recurrence(self, a: &Sparse, exponent: u64) -> Result<Option<Sparse<'c>>> {
        if !self.ring.holds_integers() || a.len() < 3 || exponent < a.len().max(5) as u64 {
            return Ok(None);
        }
        let (core, degrees) = (self.core, self.degrees(a)?);
        let Some(mut rows) = self.rows(a, exponent, &degrees)? else { return Ok(None) };
        let (lead, end) = (rows[0].coefficient, exponent * rows[a.len() - 1].distance);
        let norm = Int::from_i128(rows.iter().map(|row| i128::from(row.coefficient).abs()).sum());
        let (width, layout) = (norm.pow(core, exponent)?.bits() / 64 + 2, self.layout(largest(&degrees) * exponent)?);
        let (base, words, first) = (self.keys_in(a, layout)?, layout.words, Int::from_i64(lead).pow(core, exponent)?);
        let mut keys = Buf::collect(core, base[..words].iter().map(|word| Ok(word * exponent)))?;
        let (mut distances, mut values) = (Buf::filled(core, 1, 0)?, Buf::from_slice(core, first.limbs())?);
        values.resize(width, 0)?;
        if first.is_negative() {
            nat::negate(&mut values);
        }
        let (rows, mut sum) = (&mut rows[1..], Buf::filled(core, width, 0)?);
        let waits =
            |row: &Row, distances: &[u64]| distances.get(row.next).map_or(u64::MAX, |known| known + row.distance);
        // Each round moves a row on, and no row passes the last term.
        while let Some(n) = rows.iter().map(|row| waits(row, &distances)).min().filter(|&n| n <= end) {
            core.poll()?;
            sum.fill(0);
            let mut source = (0, 0);
            for (row, term) in rows.iter_mut().zip(1..).filter(|(row, _)| waits(row, &distances) == n) {
                let factor = (((exponent + 1) * row.distance) as i64 - n as i64) * row.coefficient * lead.signum();
                let step = if factor < 0 { nat::sub_multiple } else { nat::add_multiple };
                step(&mut sum, &values[row.next * width..][..width], factor.unsigned_abs());
                (source, row.next) = ((term, row.next), row.next + 1);
            }
            if sum.iter().any(|&limb| limb != 0) {
                divide_exact(&mut sum, n * lead.unsigned_abs());
                values.extend_from_slice(&sum)?;
                distances.push(n)?;
                for word in 0..words {
                    keys.push(keys[source.1 * words + word] + base[source.0 * words + word] - base[word])?;
                }
            }
        }
        let column =
            packed(core, distances.len(), |out| values.chunks_mut(width).try_for_each(|value| put(out, value)))?;
        self.over(Sparse::new(layout, keys, column), &a.denominator.pow(core, exponent)?).map(Some)
    }
}
