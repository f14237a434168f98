//! Changing the monomials: shifts, strides, substitutions, and the view in one main variable.

use super::{Exponents, Layout, Space, Sparse, largest};
use crate::arith::modular::gcd;
use crate::context::Buf;
use crate::error::Result;

/// Rewrites the exponents of the term with this index.
pub(crate) type Rewrite<'a> = &'a mut dyn FnMut(usize, &mut [u64]);

impl<'c> Space<'c, '_> {
    /// The keys in another layout, which has room for the exponents that `rewrite` leaves.
    pub fn rewritten(self, a: &Sparse, layout: Layout, rewrite: Rewrite) -> Result<Buf<'c, u64>> {
        let (mut keys, mut exponents) = (Buf::filled(self.core, a.len() * layout.words, 0)?, self.origin()?);
        for (term, key) in keys.chunks_exact_mut(layout.words).enumerate() {
            if term % 16384 == 16383 {
                self.core.poll()?;
            }
            a.layout.unpack(a.key(term), &mut exponents);
            rewrite(term, &mut exponents);
            layout.pack(&exponents, key);
        }
        Ok(keys)
    }

    pub(super) fn keys_in(self, a: &Sparse, layout: Layout) -> Result<Buf<'c, u64>> {
        if a.layout == layout { Buf::from_slice(self.core, &a.keys) } else { self.rewritten(a, layout, &mut |_, _| ()) }
    }

    pub(super) fn key_of(self, layout: Layout, exponents: &[u64]) -> Result<Buf<'c, u64>> {
        let mut key = Buf::filled(self.core, layout.words, 0)?;
        layout.pack(exponents, &mut key);
        Ok(key)
    }

    /// `a` times a monomial.
    pub fn shifted(self, a: Sparse<'c>, by: &[u64]) -> Result<Sparse<'c>> {
        if largest(by) == 0 {
            return Ok(a);
        }
        let top = self.degrees(&a)?.iter().zip(by).map(|(degree, by)| degree.saturating_add(*by)).max();
        let layout = self.layout(top.unwrap_or(0))?.join(a.layout);
        let mut keys = if layout == a.layout { a.keys } else { self.keys_in(&a, layout)? };
        let by = self.key_of(layout, by)?;
        keys.iter_mut().zip(by.iter().cycle()).for_each(|(word, by)| *word += by);
        Ok(Sparse { layout, keys, ..a })
    }

    /// `a` over a monomial that divides it.
    pub fn lowered(self, mut a: Sparse<'c>, by: &[u64]) -> Result<Sparse<'c>> {
        if largest(by) > 0 {
            let by = self.key_of(a.layout, by)?;
            a.keys.iter_mut().zip(by.iter().cycle()).for_each(|(word, by)| *word -= by);
        }
        Ok(a)
    }

    /// For each variable, the gcd of the differences of its exponents within any one of the polynomials, or 1
    /// where there are none.
    pub fn strides(self, polys: &[&Sparse]) -> Result<Exponents<'c>> {
        let stride = |variable: usize| {
            let steps = polys.iter().filter(|a| !a.is_zero()).flat_map(|a| {
                let first = a.exponent(0, variable);
                a.exponents(variable).map(move |exponent| exponent.abs_diff(first))
            });
            let mut stride = 0;
            let _ = steps.filter(|&step| step > 0).any(|step| {
                stride = gcd(step, stride);
                stride == 1
            });
            self.core.poll().map(|()| stride.max(1))
        };
        Buf::collect(self.core, (0..self.vars).map(stride))
    }

    /// Divides the exponents of each variable by its stride.
    pub fn deflated(self, a: Sparse<'c>, strides: &[u64]) -> Result<Sparse<'c>> {
        if largest(strides) == 1 {
            return Ok(a);
        }
        let top = self.degrees(&a)?.iter().zip(strides).map(|(degree, stride)| degree / stride).max();
        let layout = self.layout(top.unwrap_or(0))?;
        let keys =
            self.rewritten(&a, layout, &mut |_, all| all.iter_mut().zip(strides).for_each(|(e, by)| *e /= by))?;
        Ok(Sparse { layout, keys, ..a })
    }

    /// Multiplies the exponents of each variable by its stride.
    pub fn inflated(self, a: Sparse<'c>, strides: &[u64]) -> Result<Sparse<'c>> {
        if largest(strides) == 1 {
            return Ok(a);
        }
        let top = self.degrees(&a)?.iter().zip(strides).map(|(degree, stride)| degree.saturating_mul(*stride)).max();
        let layout = self.layout(top.unwrap_or(0))?;
        let keys =
            self.rewritten(&a, layout, &mut |_, all| all.iter_mut().zip(strides).for_each(|(e, by)| *e *= by))?;
        Ok(Sparse { layout, keys, ..a })
    }

    /// The p-th root of a p-th power, in characteristic p.
    pub fn pth_root(self, a: &Sparse) -> Result<Sparse<'c>> {
        let p = Some(self.characteristic())
            .filter(|&p| p > 0)
            .ok_or(fault!(Internal, "a p-th root was needed for a large p"))?;
        let root = self.deflated(self.copy(a)?, &Buf::filled(self.core, self.vars, p)?)?;
        Ok(Sparse { column: self.ring.frobenius(self.core, root.column, true)?, ..root })
    }

    /// The nonzero coefficients in one variable, each behind its exponent, falling.
    pub fn coefficients(self, a: &Sparse, variable: usize) -> Result<Buf<'c, (u64, Sparse<'c>)>> {
        let mut terms = Buf::collect(self.core, a.exponents(variable).zip(0u32..).map(|(e, term)| Ok((!e, term))))?;
        terms.sort_unstable();
        let (word, shift) = a.layout.place(variable);
        let coefficient = |run: &[(u64, u32)]| {
            self.core.poll()?;
            let mut part = self.select(a, &Buf::collect(self.core, run.iter().map(|term| Ok(term.1)))?)?;
            part.keys.chunks_exact_mut(a.layout.words).for_each(|key| key[word] -= !run[0].0 << shift);
            Ok((!run[0].0, part))
        };
        Buf::collect(self.core, terms.chunk_by(|a, b| a.0 == b.0).map(coefficient))
    }

    /// The coefficient of a power of one variable.
    pub fn coefficient_in(self, a: &Sparse, variable: usize, power: u64) -> Result<Sparse<'c>> {
        let (part, mut monomial) = (self.filter(a, &|term| a.exponent(term, variable) == power)?, self.origin()?);
        monomial[variable] = if part.is_zero() { 0 } else { power };
        self.lowered(part, &monomial)
    }

    /// The leading coefficient in one variable.
    pub fn lead_in(self, a: &Sparse, variable: usize) -> Result<Sparse<'c>> {
        self.coefficient_in(a, variable, a.degree(variable))
    }

    /// g(h), where at most one variable occurs in g.
    pub fn compose(self, g: &Sparse, h: &Sparse) -> Result<Sparse<'c>> {
        let mut occurring = (0..self.vars).filter(|&variable| g.degree(variable) > 0);
        let variable = occurring.next().unwrap_or(0);
        if occurring.next().is_some() {
            return Err(fault!(Unsupported, "the outer polynomial of a composition must be in one variable"));
        }
        self.check_product(&[(h, g.degree(variable))])?;
        self.substitute(g, &[(variable, h)])
    }

    /// `a` with a value in place of each of these variables, all at once, by Horner's rule.
    pub fn substitute(self, a: &Sparse, values: &[(usize, &Sparse)]) -> Result<Sparse<'c>> {
        let Some(first) = values.iter().position(|&(variable, _)| a.degree(variable) > 0) else { return self.copy(a) };
        let ((variable, value), others) = (values[first], &values[first + 1..]);
        let (mut out, mut above) = (self.zero(), 0);
        for (exponent, coefficient) in self.coefficients(a, variable)? {
            let coefficient = if others.is_empty() { coefficient } else { self.substitute(&coefficient, others)? };
            out = if out.is_zero() {
                coefficient
            } else {
                self.add(&self.mul(&out, &self.pow(value, above - exponent)?)?, &coefficient)?
            };
            above = exponent;
        }
        if above == 0 { Ok(out) } else { self.mul(&out, &self.pow(value, above)?) }
    }
}
