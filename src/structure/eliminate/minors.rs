//! A resultant as the determinant of Bézout's matrix, expanded by minors (Gentleman and Johnson 1976).
//!
//! It takes up to m 2^m products for the degree m. But each has one small factor, and none is divided, so for low
//! degrees and many parameters it is far ahead of the chain.

use super::{Eliminate, Work, signed, zero};
use crate::context::Buf;
use crate::error::Result;

impl<'c, P, R: Eliminate<'c, Poly = P>> Work<'_, R, P> {
    /// x^k g for k < m - n, and then n combinations of f and g in which the terms from x^m up cancel.
    fn bezout_rows(&self, f: &P, g: &P) -> Result<Buf<'c, P>> {
        let (r, m, n) = (self.r, self.degree(f), self.degree(g));
        let mut rows = Buf::collect(r.core(), (0..m - n).map(|k| self.shifted(g, k)))?;
        let (raised, mut row) = (self.shifted(g, m - n)?, zero(r)?);
        for k in 0..n {
            let more = r.sub(&self.mul(&self.at(g, n - k)?, f)?, &self.mul(&self.at(f, m - k)?, &raised)?)?;
            row = r.add(&self.shifted(&row, 1)?, &more)?;
            rows.push(r.copy(&row)?)?;
        }
        Ok(rows)
    }

    /// The resultant. Memory grows as 2^m, so m is small.
    pub fn by_minors(&self, f: &P, g: &P) -> Result<P> {
        let (r, rows) = (self.r, self.bezout_rows(f, g)?);
        // For each set of columns, its minor in as many of the first rows, unless that is known to be zero.
        let mut minors = Buf::collect(r.core(), (0..1usize << rows.len()).map(|_| Ok(None::<P>)))?;
        minors[0] = Some(r.one()?);
        for (index, row) in rows.iter().enumerate() {
            let entries = r.terms_in(row, self.variable)?;
            for set in (0..minors.len()).filter(|set| set.count_ones() as usize == index) {
                let Some(minor) = minors[set].take() else { continue };
                for (column, entry) in entries.iter().filter(|(column, _)| set >> column & 1 == 0) {
                    let (term, is_negative) = (self.mul(&minor, entry)?, (set >> column).count_ones() & 1 == 1);
                    let sum = &mut minors[set | 1 << column];
                    *sum = Some(match sum.take() {
                        None => signed(r, term, is_negative)?,
                        Some(sum) if is_negative => r.sub(&sum, &term)?,
                        Some(sum) => r.add(&sum, &term)?,
                    });
                }
            }
        }
        minors.pop().flatten().map_or_else(|| zero(r), |whole| signed(r, whole, self.degree(g) & 1 == 1))
    }
}
