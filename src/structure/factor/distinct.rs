//! Distinct-degree factoring by baby steps and giant steps (Kaltofen and Shoup 1998). With one baby step it is
//! the classical method, which needs linear memory.

use core::ops::ControlFlow;

use super::frobenius::{self, Frobenius};
use crate::context::Buf;
use crate::dense::{Field, Modulo};
use crate::error::Result;
use crate::ring::Dense;

/// Takes the product of the factors of one degree, that degree, and x^q modulo a multiple of the product.
pub(crate) type DegreeSink<'a, 'c> = &'a mut dyn FnMut(Dense<'c>, usize, &Dense) -> Result<ControlFlow<()>>;

/// The powers x^(q^i) in use, modulo a multiple of what is left.
struct BabyGiant<'c> {
    /// For i from 0 to the stride.
    babies: Buf<'c, Dense<'c>>,
    /// For i = `done` + the stride.
    giant: Dense<'c>,
    /// No factor of this degree or less is left.
    done: usize,
}

/// Hands on the irreducible factors of a monic, square-free f, grouped by degree and rising.
pub(crate) fn each_degree<'c>(field: Field<'c, '_>, f: &Dense, sink: DegreeSink<'_, 'c>) -> Result<()> {
    let mut rest = field.copy(f)?;
    if f.degree() < 2 {
        return if f.is_constant() { Ok(()) } else { sink(rest, 1, &field.zero()).map(drop) };
    }
    let mut steps = BabyGiant::new(&Modulo::new(field, f)?)?;
    let stride = steps.babies.len() - 1;
    while 2 * (steps.done + 1) <= rest.degree() {
        // The modulus follows what is left only when that has shrunk enough to repay a new table.
        let modulus = field.copy(&rest)?;
        let ring = Modulo::new(field, &modulus)?;
        for power in steps.babies.iter_mut().chain([&mut steps.giant]) {
            *power = ring.reduce(power.all())?;
        }
        let uses = (rest.degree() / 2 - steps.done) / stride;
        let (mut leap, mut is_first) = (None, steps.done == 0);
        while 2 * (steps.done + 1) <= rest.degree() && 4 * rest.degree() > 3 * modulus.degree() {
            if !core::mem::take(&mut is_first) {
                let ready = leap.map_or_else(|| Frobenius::new(&ring, &steps.babies[stride], stride, uses), Ok)?;
                steps.giant = ready.apply(&ring, &steps.giant)?;
                leap = Some(ready);
            }
            if steps.take_interval(&ring, &mut rest, sink)?.is_break() {
                return Ok(());
            }
        }
    }
    let degree = rest.degree();
    if degree == 0 { Ok(()) } else { sink(rest, degree, &steps.babies[1]).map(drop) }
}

impl<'c> BabyGiant<'c> {
    fn new(ring: &Modulo<'_, 'c, '_>) -> Result<Self> {
        let (field, n) = (ring.field, ring.f.degree());
        let stride = if field.is_fast() { (n / 2).isqrt().min(256) } else { 1 };
        let mut babies = Buf::with_capacity(field.core, stride + 1)?;
        babies.push(field.monomial(1)?)?;
        babies.push(frobenius::image(ring)?)?;
        let step = Frobenius::new(ring, &babies[1], 1, stride - 1)?;
        for last in 1..stride {
            babies.push(step.apply(ring, &babies[last])?)?;
        }
        Ok(Self { giant: field.copy(&babies[stride])?, babies, done: 0 })
    }

    /// Takes out of `rest` the factors of the next stride of degrees.
    fn take_interval(
        &mut self,
        ring: &Modulo<'_, 'c, '_>,
        rest: &mut Dense<'c>,
        sink: DegreeSink<'_, 'c>,
    ) -> Result<ControlFlow<()>> {
        let (field, end) = (ring.field, self.done + self.babies.len() - 1);
        let degrees = self.done + 1..end.min(rest.degree() / 2) + 1;
        self.done = end;
        // Every irreducible polynomial whose degree divides d divides this.
        let test = |d: usize| field.sub(&self.giant, &self.babies[end - d]);
        let product = degrees.clone().try_fold(field.one()?, |product, d| ring.mul(&product, &test(d)?))?;
        let mut found = field.gcd(rest, &product)?;
        if !found.is_constant() {
            *rest = field.quotient(rest, &found)?;
        }
        for d in degrees.clone() {
            if found.is_constant() {
                break;
            }
            let (part, degree) = if d + 1 == degrees.end || found.degree() < 2 * d {
                let degree = if found.degree() < 2 * d { found.degree() } else { d };
                (core::mem::replace(&mut found, field.zero()), degree)
            } else {
                let part = field.gcd(&found, &test(d)?)?;
                found = field.quotient(&found, &part)?;
                (part, d)
            };
            if !part.is_constant() && sink(part, degree, &self.babies[1])?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }
}
