//! Word rings and their polynomials for the tests of this layer and those above.

use std::vec::Vec;

use super::Field;
use crate::arith::simd::Isa;
use crate::context::{Backend, Context, Random};
use crate::field::word;
use crate::ring::Dense;

/// Moduli that between them take every path of the word kernel.
pub(crate) const PRIMES: [u64; 11] = [
    2,
    3,
    257,
    65521,
    998244353,
    (1 << 31) - 1,
    (1 << 32) - 5,
    (1 << 32) + 15,
    (1 << 50) - 27,
    (1 << 61) - 1,
    u64::MAX - 58,
];

/// Runs `test` over Z/n, with a seeded generator.
pub(crate) fn over(n: u64, test: impl FnOnce(Field, &mut Random)) {
    on_backend(Backend::Auto, n, test);
}

fn on_backend(backend: Backend, n: u64, test: impl FnOnce(Field, &mut Random)) {
    let mut buffer = Vec::<u8>::with_capacity(1 << 28);
    let context = Context::with_buffer(buffer.spare_capacity_mut());
    context.core.backend.set(backend);
    let kernel = word::kernel(&context.core, n).unwrap();
    test(Field::new(&context.core, &*kernel), &mut Random::new(n));
}

/// Runs `test` over Z/n on each backend that the processor has.
pub(crate) fn on_each_backend(n: u64, test: impl Fn(Field, &mut Random)) {
    for backend in [Backend::Portable, Backend::Avx2, Backend::Avx512, Backend::Neon] {
        if Isa::select(backend).is_some() {
            on_backend(backend, n, &test);
        }
    }
}

impl<'c> Field<'c, '_> {
    /// The same ring, with the quadratic algorithms only.
    pub fn lean(self) -> Self {
        Self { lean: true, ..self }
    }

    /// A random monic polynomial of this degree.
    pub fn random_monic(self, degree: usize, random: &mut Random) -> Dense<'c> {
        self.add(&self.random(degree, random).unwrap(), &self.monomial(degree).unwrap()).unwrap()
    }
}
