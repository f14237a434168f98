//! Results that are lists: how to go through them, and how they print.

use core::fmt::{self, Display, Formatter};

#[cfg(feature = "alloc")]
use super::Results;
use super::{
    Basis, Chain, Chains, Cofactors, Combination, Components, Content, Division, Factors, Fraction, Integral,
    PartialFractions, Poly, Polys, Power, Separated, Separation, Term,
};
use crate::context::Buf;

/// The items of a result, by value.
pub struct Items<'c, T>(crate::context::IntoIter<'c, T>);

impl<T> Iterator for Items<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> ExactSizeIterator for Items<'_, T> {}

impl<T> fmt::Debug for Items<'_, T> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.debug_struct("Items").field("len", &self.len()).finish_non_exhaustive()
    }
}

macro_rules! lists {
    ($($list:ident.$field:tt: $item:ident,)*) => {$(
        impl<'c> IntoIterator for $list<'c> {
            type Item = $item<'c>;
            type IntoIter = Items<'c, $item<'c>>;

            fn into_iter(self) -> Self::IntoIter {
                Items(Buf::into_iter(self.$field))
            }
        }

        impl<'a, 'c> IntoIterator for &'a $list<'c> {
            type Item = &'a $item<'c>;
            type IntoIter = core::slice::Iter<'a, $item<'c>>;

            fn into_iter(self) -> Self::IntoIter {
                self.$field.iter()
            }
        }
    )*};
}

lists! {
    Factors.powers: Power,
    Chain.components: Poly,
    Basis.elements: Poly,
    PartialFractions.terms: Term,
    Separation.factors: Separated,
}

/// These are read as slices, so `into_iter` on one has always borrowed it.
macro_rules! slices {
    ($($list:ident: $item:ident,)*) => {$(
        impl<'a, 'c> IntoIterator for &'a $list<'c> {
            type Item = &'a $item<'c>;
            type IntoIter = core::slice::Iter<'a, $item<'c>>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }
    )*};
}

slices! {
    Polys: Poly,
    Chains: Chain,
}

#[cfg(feature = "alloc")]
slices! {
    Results: Polys,
}

pub(super) fn joined(
    out: &mut Formatter<'_>,
    between: &str,
    items: impl IntoIterator<Item = impl Display>,
) -> fmt::Result {
    items.into_iter().enumerate().try_for_each(|(at, item)| write!(out, "{}{item}", if at > 0 { between } else { "" }))
}

macro_rules! shown {
    ($($(#[$doc:meta])* $type:ident => |$this:ident, $out:ident| $body:expr;)*) => {$(
        $(#[$doc])*
        impl Display for $type<'_> {
            fn fmt(&self, $out: &mut Formatter<'_>) -> fmt::Result {
                let $this = self;
                $body
            }
        }
    )*};
}

pub(super) fn listed(out: &mut Formatter<'_>, items: &[impl Display]) -> fmt::Result {
    out.write_str("[").and_then(|()| joined(out, ", ", items)).and_then(|()| out.write_str("]"))
}

#[cfg(feature = "alloc")]
shown! {
    Results => |list, out| listed(out, list);
}

shown! {
    Division => |it, out| write!(out, "{}, remainder {}", it.quotient, it.remainder);
    Cofactors => |it, out| write!(out, "{}, cofactors {} and {}", it.gcd, it.left, it.right);
    Combination => |it, out| write!(out, "r = {}, s = {}, t = {}", it.remainder, it.s, it.t);
    Content => |it, out| write!(out, "({}) * ({})", it.content, it.primitive);
    Components => |it, out| listed(out, &[&it.outer, &it.inner]);
    Integral => |it, out| write!(out, "{} + integral({})", it.rational, it.rest);
    Polys => |list, out| listed(out, list);
    Chains => |list, out| listed(out, list);
    Chain => |chain, out| listed(out, chain.components());
    Basis => |basis, out| listed(out, basis.elements());
    Separation => |list, out| listed(out, list.factors());
    /// The pair h1, h2.
    Separated => |factor, out| match factor.slope().zip(factor.r#where()) {
        Some((slope, condition)) => write!(out, "({}, {} + c*({slope})) for each root c of {condition}", factor.h1(), factor.h2()),
        None => write!(out, "({}, {})", factor.h1(), factor.h2()),
    };
    Power => |power, out| match power.multiplicity {
        1 => write!(out, "({})", power.factor),
        multiplicity => write!(out, "({})^{multiplicity}", power.factor),
    };
    /// The product, which reads back as the polynomial.
    Factors => |factors, out| {
        let unit = Power { factor: factors.unit().clone(), multiplicity: 1 };
        let is_one = !factors.is_empty() && unit.factor.pow(0).is_ok_and(|one| one == unit.factor);
        joined(out, " * ", [&unit].into_iter().filter(|_| !is_one).chain(factors))
    };
    /// The quotient, which reads back as a rational function.
    Fraction => |fraction, out| match fraction.denominator() {
        below if below.is_empty() => fraction.numerator().fmt(out),
        below => write!(out, "{} / ({below})", fraction.numerator()),
    };
    Term => |term, out| {
        let power = Power { factor: term.denominator.clone(), multiplicity: term.power };
        match term.scale.degree() {
            Some(0) => write!(out, "({}) / {power}", term.numerator),
            _ => write!(out, "({}) / (({}) * {power})", term.numerator, term.scale),
        }
    };
    /// The sum, which reads back as a rational function.
    PartialFractions => |sum, out| {
        let quotient = format_args!("({}) / ({})", sum.poly(), sum.poly_scale());
        let poly: &dyn Display = if sum.poly_scale().degree() == Some(0) { sum.poly() } else { &quotient };
        let poly = Some(poly).filter(|_| !sum.poly().is_zero() || sum.terms().len() == 0);
        joined(out, " + ", poly.into_iter().chain(sum.into_iter().map(|term| term as &dyn Display)))
    };
}
