//! Arithmetic modulo one polynomial: products, powers, and composition (Brent and Kung 1978).

use super::Field;
use super::cyclic::{Cyclic, Spectrum};
use super::divide::ReadyDivisor;
use crate::arith::nat;
use crate::error::Result;
use crate::ring::{Dense, Span};

/// The polynomials modulo `f`, which is not a constant. Operands are reduced unless a method says otherwise.
pub(crate) struct Modulo<'a, 'c, 'k> {
    pub field: Field<'c, 'k>,
    pub f: &'a Dense<'a>,
    divisor: ReadyDivisor<'a, 'c>,
    /// The spectra of the divisor's inverse, and of f wrapped to half that size.
    spectra: Option<[(Cyclic<'c, 'k>, Spectrum<'c>); 2]>,
}

/// The first powers of one residue, which make composing with it cheap.
pub(crate) struct Powers<'c> {
    /// One row of deg f coefficients for each.
    rows: Dense<'c>,
    count: usize,
    next: Dense<'c>,
}

impl<'a, 'c, 'k> Modulo<'a, 'c, 'k> {
    pub fn new(field: Field<'c, 'k>, f: &'a Dense<'a>) -> Result<Self> {
        let n = f.degree();
        let divisor = field.divisor_in_blocks(f.all(), if field.is_fast() { n.saturating_sub(1).max(1) } else { 1 })?;
        let mut spectra = None;
        if n >= field.cutoffs().transform
            && let (Some(long), Some(short)) = (field.cyclic(2 * n - 3, &[[n; 2]])?, field.cyclic(n, &[[n + 1; 2]])?)
        {
            let (inverse, wrapped) = (long.forward(divisor.inverse.all())?, short.forward(f.all())?);
            spectra = Some([(long, inverse), (short, wrapped)]);
        }
        Ok(Self { field, f, divisor, spectra })
    }

    /// The residue of any polynomial.
    pub fn reduce(&self, a: Span) -> Result<Dense<'c>> {
        let (field, n) = (self.field, self.f.degree());
        let len = a.len.saturating_sub(n);
        match &self.spectra {
            Some([(long, inverse), (short, f)]) if len < n && 2 * len >= field.cutoffs().transform => {
                let mut q = field.zeros(len)?;
                long.add_products(q.all_mut(), &[[&long.forward(a.skip(n))?, inverse]], n - 2)?;
                // The remainder fits the short transform, so wrapping a and q f alike leaves it as it is.
                let (mut rest, top) = (field.vector(a, n)?, a.skip(short.size()));
                short.add_wrapped(rest.all_mut(), top, true);
                short.add_products(rest.all_mut(), &[[&short.forward(q.all())?, f]], 0)?;
                Ok(field.trimmed(rest))
            }
            _ if len == 0 => field.poly(a),
            _ => field.rest_after(a, &field.negated_quotient(a, &self.divisor)?, self.f.all()),
        }
    }

    pub fn mul(&self, a: &Dense, b: &Dense) -> Result<Dense<'c>> {
        let (field, mut product) = (self.field, self.field.mul(a, b)?);
        if self.spectra.is_some() || !field.is_fast() {
            return self.reduce(product.all());
        }
        let (q, len) = (field.negated_quotient(product.all(), &self.divisor)?, product.len.min(self.f.degree()));
        field.resize(&mut product, len)?;
        field.add_product(product.all_mut(), q.all(), self.f.all(), 0)?;
        Ok(field.trimmed(product))
    }

    /// a^exponent, for an exponent given by its limbs.
    pub fn pow(&self, a: &Dense, exponent: &[u64]) -> Result<Dense<'c>> {
        let Some(top) = nat::bit_length(exponent).checked_sub(1) else { return self.field.one() };
        #[cfg(feature = "alloc")]
        if let (true, mut power) = (top < 64 && a.len < self.f.len, self.field.zero())
            && self.field.kernel.short_power(&mut power, [a, self.f], exponent[0])?
        {
            return Ok(power);
        }
        (0..top).try_rfold(self.field.copy(a)?, |power, index| {
            self.field.core.poll()?;
            let square = self.mul(&power, &power)?;
            if nat::bit(exponent, index) { self.mul(&square, a) } else { Ok(square) }
        })
    }

    /// Prepares for about `uses` compositions with h.
    pub fn powers(&self, h: &Dense, uses: usize) -> Result<Powers<'c>> {
        let (field, n) = (self.field, self.f.degree());
        // The table stays within 64 MiB.
        let room = (1 << 29) / field.bits / n;
        let count = n.saturating_mul(uses).isqrt().min(n).min(room).max(1);
        let (mut rows, mut next) = (field.zeros(count * n)?, field.one()?);
        for row in 0..count {
            field.kernel.copy(rows.part_mut(row * n..row * n + next.len), next.all());
            next = self.mul(&next, h)?;
        }
        Ok(Powers { rows, count, next })
    }

    /// g(h), for any g.
    pub fn compose(&self, g: &Dense, h: &Powers) -> Result<Dense<'c>> {
        let (field, n) = (self.field, self.f.degree());
        (0..g.len.div_ceil(h.count)).try_rfold(field.zero(), |sum, block| {
            let (mut sum, weights) = (self.mul(&sum, &h.next)?, g.part(block * h.count..(block + 1) * h.count));
            field.resize(&mut sum, n)?;
            field.kernel.add_rows(field.core, sum.all_mut(), h.rows.all(), weights)?;
            Ok(field.trimmed(sum))
        })
    }
}

impl<'c> Field<'c, '_> {
    /// a^exponent modulo f, for an exponent given by its limbs.
    pub fn pow_mod(self, a: &Dense, exponent: &[u64], f: &Dense) -> Result<Dense<'c>> {
        if f.is_constant() {
            return self.invert(f.lead()).map(|_| self.zero());
        }
        self.or_lean(|field| {
            let ring = Modulo::new(field, f)?;
            ring.pow(&ring.reduce(a.all())?, exponent)
        })
    }
}
