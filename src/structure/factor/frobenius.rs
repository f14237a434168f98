//! The map a -> a^(q^k) modulo a polynomial over GF(q): by powering, or by composition where that is cheaper.

use crate::arith::nat::bit_length;
use crate::dense::{Modulo, Powers};
use crate::error::Result;
use crate::ring::Dense;

pub(super) enum Frobenius<'c> {
    /// k.
    Powering(usize),
    /// The powers of x^(q^k).
    Composing(Powers<'c>),
}

/// The products that one p-th power takes.
fn powering_cost(p: &[u64]) -> usize {
    bit_length(p) + p.iter().map(|limb| limb.count_ones() as usize).sum::<usize>() - 2
}

impl<'c> Frobenius<'c> {
    /// For about `uses` residues, where `image` is x^(q^k).
    pub fn new(ring: &Modulo<'_, 'c, '_>, image: &Dense, k: usize, uses: usize) -> Result<Self> {
        let (field, n) = (ring.field, ring.f.degree());
        let shape = field.kernel.shape();
        let powering = powering_cost(field.kernel.characteristic()).saturating_mul(shape.degree).saturating_mul(k);
        // In products: a share of the table, Horner's rule, and the matrix, which is dear where bits are packed.
        let composing = 2 * (n / uses.max(1)).isqrt() + if shape.bits == 1 { n / 4 } else { n / 256 } + 1;
        if field.is_fast() && uses > 0 && composing < powering {
            return ring.powers(image, uses).map(Self::Composing);
        }
        Ok(Self::Powering(k))
    }

    pub fn apply(&self, ring: &Modulo<'_, 'c, '_>, a: &Dense) -> Result<Dense<'c>> {
        match self {
            Self::Powering(k) => power(ring, a, *k),
            Self::Composing(powers) => ring.compose(a, powers),
        }
    }
}

/// a^(q^k), by powering.
pub(super) fn power<'c>(ring: &Modulo<'_, 'c, '_>, a: &Dense, k: usize) -> Result<Dense<'c>> {
    let (p, times) = (ring.field.kernel.characteristic(), k * ring.field.kernel.shape().degree);
    let raise =
        |a: &Dense| if p == [2] { ring.field.core.poll().and_then(|()| ring.mul(a, a)) } else { ring.pow(a, p) };
    (1..times).try_fold(raise(a)?, |a, _| raise(&a))
}

/// x^q modulo f.
pub(super) fn image<'c>(ring: &Modulo<'_, 'c, '_>) -> Result<Dense<'c>> {
    power(ring, &ring.reduce(ring.field.monomial(1)?.all())?, 1)
}
