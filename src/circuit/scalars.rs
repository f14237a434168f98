//! What circuits ask of a field. Elements are constant polynomials.

use super::file::{Reader, Writer};
use super::{GateKind, Graph};
use crate::context::{Buf, Random};
use crate::error::Result;
use crate::ring::Univariate;
use crate::structure::decompose::Composition;

pub(crate) type Dyn<'a, 'c, P> = &'a dyn Scalars<'c, Poly = P>;

/// A field and an extension of it, which may be the field itself.
pub(crate) struct Tower<'a, 'c, P> {
    pub big: Dyn<'a, 'c, P>,
    pub modulus: Option<&'a P>,
    pub embed: &'a dyn Fn(&P) -> Result<P>,
    /// None if a coefficient lies outside the field below.
    pub project: &'a dyn Fn(&P) -> Result<Option<P>>,
}

pub(crate) type InTower<'a, 'c, P> = &'a mut dyn FnMut(&Tower<'_, 'c, P>) -> Result<()>;

pub(crate) trait Scalars<'c>: Univariate<'c> {
    /// The polynomial with these coefficients, lowest first.
    fn assemble(&self, terms: &[Self::Poly]) -> Result<Self::Poly>;

    /// An element that depends on the index alone, and differs for each below the size of the field.
    fn element(&self, index: u64) -> Result<Self::Poly>;

    /// The series (1 + x)^(1/r) to `len` terms. They exist in characteristic p, even past p.
    fn binomials(&self, r: u64, len: usize) -> Result<Self::Poly>;

    /// About the bytes of an element that `steps` products by numbers up to `steps` have made.
    fn element_bytes(&self, steps: usize) -> usize;

    /// An element, of which none is likelier than 2^-`bits`, if the field is that large.
    fn draw(&self, random: &mut Random, bits: u32) -> Result<Self::Poly>;

    /// A lower bound on the logarithm of the field's size, in sixteenths, or None if it is infinite.
    fn log_size(&self) -> Option<u64>;

    /// A fixed monic irreducible polynomial of this degree, which is at least 2, over a finite field.
    fn irreducible(&self, degree: usize) -> Result<Self::Poly>;

    /// Runs `work` in the extension by this monic modulus, if there is one.
    fn extended(&self, modulus: Option<&Self::Poly>, work: InTower<'_, 'c, Self::Poly>) -> Result<()>;

    /// Whether f has a decomposition with this outer degree, which is tame and divides its degree.
    fn splits(&self, f: &Self::Poly, r: u64) -> Result<bool>;

    fn chain(&self, f: &Self::Poly) -> Result<Composition<'c, Self::Poly>>;

    /// The values of the output wires for each run of inputs, one run after another.
    fn run(&self, circuit: &Graph<'c, Self::Poly>, inputs: &[Self::Poly], runs: usize) -> Result<Buf<'c, Self::Poly>>;

    /// The digits of an element of a finite field.
    fn words_of(&self, _element: &Self::Poly) -> Result<Buf<'c, u64>> {
        Err(fault!(Unsupported, "a rational number has no fixed size"))
    }

    fn save(&self, element: &Self::Poly, out: &mut Writer) -> Result<()>;

    fn load(&self, from: &mut Reader<'_, 'c>) -> Result<Self::Poly>;

    /// The modulus of the least extension that has 2^`bits` elements, unless the field has them itself.
    fn modulus_for(&self, bits: u32) -> Result<Option<Self::Poly>> {
        let degree = self.log_size().map_or(1, |each| (16 * u64::from(bits)).div_ceil(each));
        (degree > 1).then(|| self.irreducible(degree as usize)).transpose()
    }

    fn is_tame(&self, r: u64) -> bool {
        self.characteristic() == 0 || !r.is_multiple_of(self.characteristic())
    }

    /// One gate. `Add`, `Sub` and `Mul` take any polynomials.
    fn apply(&self, op: GateKind, [a, b, c]: [&Self::Poly; 3]) -> Result<Self::Poly> {
        match op {
            GateKind::Add => self.add(a, b),
            GateKind::Sub => self.sub(a, b),
            GateKind::Mul => self.mul(a, b),
            GateKind::Div if self.is_zero(b) => Err(super::evaluate::BY_ZERO),
            GateKind::Div => self.divide_exact(a, b),
            GateKind::IsZero => self.integer(self.is_zero(a).into()),
            GateKind::Select => self.copy(if self.is_zero(a) { c } else { b }),
        }
    }
}
