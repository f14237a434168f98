//! The shortest linear recurrence of a sequence, by Euclid's algorithm (Dornstetter 1987).

use crate::dense::Field;
use crate::error::Result;
use crate::ring::{Dense, Span};

/// A monic m of least degree for which the sum of m_j s_(i + j) is 0 wherever all those terms are given.
/// It is the only one if its degree is at most half their number.
pub(crate) fn minimal_polynomial<'c>(field: Field<'c, '_>, terms: Span) -> Result<Dense<'c>> {
    field.or_lean(|field| {
        let (n, series) = (terms.len, field.trimmed(field.reversed(terms, terms.len)?));
        let [before, row] = field.euclid_until(&field.monomial(n)?, &series, n.div_ceil(2))?;
        if row.remainder.len < row.t.len {
            return field.monic(&row.t);
        }
        let q = field.quotient(&before.remainder, &row.remainder)?;
        field.monic(&field.sub(&before.t, &field.mul(&q, &row.t)?)?)
    })
}
