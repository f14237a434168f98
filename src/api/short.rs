//! The short way through the calls that a host makes most. Where the operands have a few small terms, the result is made
//! first and filled in place, so that a call costs little more than its blocks.

use super::Poly;
use super::poly::{Repr, Stored};
use super::ring::Kind;
use crate::error::Result as Inner;
use crate::rational::{RatioPoly, short};
use crate::ring::{Basic, Dense};
use crate::sparse::Sparse;

impl<'c> Poly<'c> {
    /// The polynomial in this one's ring that `fill` makes of `zero`, unless it declines.
    #[inline(always)]
    fn filled<P: Stored<'c>>(
        &self,
        zero: impl FnOnce() -> P,
        fill: impl FnOnce(&mut P) -> Inner<bool>,
    ) -> Inner<Option<Self>> {
        let mut result = self.home().wrap_with(zero)?;
        let Some(out) = result.unshared() else { return Ok(None) };
        Ok(fill(out)?.then_some(result))
    }

    /// The result, if the ring has a short way to it.
    #[inline(always)]
    pub(crate) fn short(&self, operation: Basic, other: &Self) -> Inner<Option<Self>> {
        let (ring, core) = (self.home(), self.0.core());
        if !ring.is_same(other.home()) {
            return Ok(None);
        }
        match (self.repr(), other.repr(), ring.kind()) {
            (Repr::Finite(a), Repr::Finite(b), Kind::Finite(kernel)) => self.filled(
                || Dense::empty(core),
                #[inline(always)]
                |out| kernel.short(operation, out, a, b),
            ),
            (Repr::Rational(a), Repr::Rational(b), _) if !matches!(operation, Basic::Gcd) => self.filled(
                || RatioPoly::zero(core),
                #[inline(always)]
                |out| short::dense(core, operation, out, [a, b]),
            ),
            (Repr::Sparse(a), Repr::Sparse(b), Kind::Integers | Kind::Rationals) => self.filled(
                || Sparse::zero(core, a.layout),
                #[inline(always)]
                |out| short::sparse(operation, out, [a, b]),
            ),
            _ => Ok(None),
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::{format, string::String, vec::Vec};

    use super::*;
    use crate::context::Random;
    use crate::{Context, Ring};

    /// Numbers at the edges of what the words hold, and small ones that cancel.
    fn number(random: &mut Random, bits: u64) -> String {
        let size = (1u128 << random.below(bits + 1)) + u128::from(random.below(3)) - 1;
        format!("({}{size})", ["", "-"][random.below(2) as usize])
    }

    fn draw<'c>(ring: &Ring<'c>, random: &mut Random, bits: u64) -> Poly<'c> {
        let (names, most): (Vec<_>, _) = (ring.names().collect(), [1, 3, 9, 18][random.below(4) as usize]);
        let mut text = String::from("0");
        for _ in 0..random.below(most + 1) {
            text += &format!(" + {}", number(random, bits));
            for name in &names {
                let is_huge = names.len() > 1 && random.below(40) == 0;
                text += &format!("*{name}^{}", if is_huge { 1 << (18 + random.below(3)) } else { random.below(most) });
            }
        }
        let f = ring.parse(&text).unwrap();
        let denominator = ring.parse(&format!("6*{}", number(random, bits))).unwrap();
        if ring.characteristic().is_empty() && random.below(2) == 0 {
            f.div_constant(&denominator).unwrap_or(f)
        } else {
            f
        }
    }

    #[test]
    fn the_short_way_agrees_with_the_general_one() {
        let (context, mut random) = (Context::new(), Random::new(5));
        let moduli = [2, 3, 12, 65521, (1 << 29) - 3, (1 << 32) - 5, 1 << 40, (1 << 61) - 1, u64::MAX - 58, u64::MAX];
        let mut rings = Vec::from(moduli.map(|n| Ring::zn(&context, n).unwrap().with_names(&["x"]).unwrap()));
        for names in [&["x"][..], &["x", "y", "z"]] {
            rings
                .extend([Ring::integers, Ring::rationals].map(|new| new(&context).unwrap().with_names(names).unwrap()));
        }
        for ring in &rings {
            let mut taken = 0;
            for round in 0..600 {
                let [mut f, mut g] = [(); 2].map(|()| draw(ring, &mut random, [2, 31, 64][round % 3]));
                if round % 5 == 0 {
                    let common = draw(ring, &mut random, 2);
                    (f, g) = (f.mul(&common).unwrap(), if round % 2 == 0 { common } else { g.mul(&common).unwrap() });
                }
                for operation in [Basic::Sum, Basic::Difference, Basic::Product, Basic::Gcd] {
                    let Some(found) = f.short(operation, &g).unwrap() else { continue };
                    assert_eq!(Ok(found), f.general(operation, &g), "{operation:?} of {f} and {g} over {ring:?}");
                    taken += 1;
                }
            }
            assert!(taken > 400, "{taken} over {ring:?}");
        }
    }
}
