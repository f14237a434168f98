//! The family of rings in several variables.

use crate::api::family::{Family, IntegerSink, SEVERAL};
use crate::api::poly::Repr;
use crate::api::print::Printer;
use crate::api::{Poly, Ring, SquarefreeAlgorithm};
use crate::arith::int::Int;
use crate::context::Buf;
use crate::dense::Gcd;
use crate::error::Result;
use crate::multivariate::{Plan, Several, ez_musser, ez_yun};
use crate::rational::Rationals;
use crate::sparse::Sparse;
use crate::structure::Factors;
use crate::structure::squarefree::passes;
use crate::text::Number;

pub(super) fn plan<'c, 'k>(algorithm: SquarefreeAlgorithm) -> Plan<'c, 'k> {
    match algorithm {
        SquarefreeAlgorithm::Auto => Plan::Auto,
        SquarefreeAlgorithm::Yun => Plan::Passes(passes::yun),
        SquarefreeAlgorithm::Musser => Plan::Passes(passes::musser),
        SquarefreeAlgorithm::TobeyHorowitz => Plan::Passes(passes::tobey_horowitz),
        SquarefreeAlgorithm::EzMusser => Plan::Tested(ez_musser),
        SquarefreeAlgorithm::EzYun => Plan::Tested(ez_yun),
    }
}

/// The polynomial in the first variable that `$body` makes in the family of one variable.
macro_rules! in_first {
    ($several:expr, $family:ident => $body:expr) => {{
        let space = $several.space;
        match space.field {
            Some($family) => space.of_dense(&space.finite_column($body?), 0),
            None => {
                let $family = Rationals { core: space.core };
                space.of_rational(&$body?, 0)
            }
        }
    }};
}

impl<'c> Family<'c> for Several<'c, '_> {
    fn wrap(poly: Sparse<'c>) -> Repr<'c> {
        Repr::Sparse(poly)
    }

    fn unwrap<'p>(repr: &'p Repr<'c>) -> Option<&'p Sparse<'c>> {
        if let Repr::Sparse(poly) = repr { Some(poly) } else { None }
    }

    fn wrap_outer(&self, ring: &Ring<'c>, poly: Sparse<'c>) -> Result<Poly<'c>> {
        ring.base().of_sparse(poly)
    }

    fn require_gcds(&self) -> Result<()> {
        self.require_field()
    }

    fn check_decomposable(&self, f: &Sparse<'c>) -> Result<()> {
        self.check_outer_degrees(f)
    }

    fn check_power(&self, _: &Sparse<'c>, _: u64) -> Result<()> {
        // Every sparse power checks itself.
        Ok(())
    }

    fn fixed_bits(&self) -> Option<u64> {
        self.space.field.and_then(|field| field.fixed_bits())
    }

    fn growth(&self, a: &Sparse<'c>) -> u64 {
        a.growth()
    }

    fn constant(&self, negative: bool, limbs: &[u64]) -> Result<Sparse<'c>> {
        in_first!(self, family => family.constant(negative, limbs))
    }

    fn literal(&self, number: Number) -> Result<Sparse<'c>> {
        crate::text::limits::check_size(self.space.core, 0, 1, number.bits())?;
        in_first!(self, family => family.literal(number))
    }

    fn generator(&self) -> Result<Sparse<'c>> {
        in_first!(self, family => family.generator())
    }

    fn of_integers(&self, len: usize, coefficient: &dyn Fn(usize) -> i128) -> Result<Sparse<'c>> {
        in_first!(self, family => family.of_integers(len, coefficient))
    }

    fn each_integer(&self, _: &Sparse<'c>, _: IntegerSink) -> Result<()> {
        Err(SEVERAL)
    }

    fn fraction(&self, a: &Sparse<'c>) -> Result<[Sparse<'c>; 2]> {
        Ok([self.space.over(self.space.copy(a)?, &Int::ONE)?, self.constant(false, a.denominator.limbs())?])
    }

    fn sum_shifted(&self, _: &[(Sparse<'c>, usize)]) -> Result<Sparse<'c>> {
        Err(SEVERAL)
    }

    fn negate(&self, a: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.negated(self.space.copy(a)?)
    }

    fn div_rem(&self, _: &Sparse<'c>, _: &Sparse<'c>) -> Result<(Sparse<'c>, Sparse<'c>)> {
        Err(SEVERAL)
    }

    fn div_constant(&self, a: &Sparse<'c>, c: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.space.scale(a, &self.space.invert(c)?)
    }

    fn power(&self, a: &Sparse<'c>, exponent: u64) -> Result<Sparse<'c>> {
        self.space.pow(a, exponent)
    }

    fn substitute(&self, _: &Sparse<'c>, _: &Sparse<'c>) -> Result<Sparse<'c>> {
        Err(SEVERAL)
    }

    fn taylor_digits(&self, _: &Sparse<'c>, _: &Sparse<'c>) -> Result<Buf<'c, Sparse<'c>>> {
        Err(SEVERAL)
    }

    fn whole_gcd(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Sparse<'c>> {
        self.gcd_with_content(a, b).map(|found| found.gcd)
    }

    fn whole_gcd_with_cofactors(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Gcd<Sparse<'c>>> {
        self.gcd_with_content(a, b)
    }

    fn whole_lcm(&self, a: &Sparse<'c>, b: &Sparse<'c>) -> Result<Sparse<'c>> {
        let (space, is_whole) = (self.space, a.denominator.is_one() && b.denominator.is_one());
        let product = space.mul(a, &self.gcd_with_content(a, b)?.right)?;
        match product.column.whole.first() {
            Some(lead) if is_whole && lead.is_negative() => space.negated(product),
            Some(_) if is_whole => Ok(product),
            _ if product.is_zero() => Ok(product),
            _ => Ok(space.normalize(&product)?.1),
        }
    }

    fn squarefree(&self, f: &Sparse<'c>) -> Result<Factors<'c, Sparse<'c>>> {
        self.squarefree_form(f, &Plan::Auto, None)
    }

    fn squarefree_by(&self, f: &Sparse<'c>, algorithm: SquarefreeAlgorithm) -> Result<Factors<'c, Sparse<'c>>> {
        self.squarefree_form(f, &plan(algorithm), None)
    }

    fn is_squarefree(&self, f: &Sparse<'c>) -> Result<bool> {
        Ok(!f.is_zero() && Family::squarefree(self, f)?.factors.iter().all(|factor| factor.multiplicity == 1))
    }

    fn root(&self, f: &Sparse<'c>, k: u64) -> Result<Option<Sparse<'c>>> {
        self.kth_root(f, k)
    }

    fn print(&self, a: &Sparse<'c>, printer: &mut Printer) -> Result<()> {
        super::print::print(self.space, a, printer)
    }
}
