//! Inexact results that are lists: how to go through them, and how they print.

use core::fmt::{self, Display, Formatter};

use super::lists::joined;
use super::{Inexact, InexactFactors, InexactFractions, InexactGcd, InexactRoots};
use crate::approx::FitItem;

/// The items of an inexact result.
pub struct InexactItems<'a, 'c, T>(core::slice::Iter<'a, FitItem<Inexact<'c>>>, fn(&'a FitItem<Inexact<'c>>) -> T);

impl<T> Iterator for InexactItems<'_, '_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.next().map(self.1)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<T> ExactSizeIterator for InexactItems<'_, '_, T> {}

impl<T> fmt::Debug for InexactItems<'_, '_, T> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.debug_struct("InexactItems").field("len", &self.len()).finish_non_exhaustive()
    }
}

macro_rules! lists {
    ($($list:ident: $item:ty = $read:expr;)*) => {$(
        impl<'a, 'c> IntoIterator for &'a $list<'c> {
            type Item = $item;
            type IntoIter = InexactItems<'a, 'c, $item>;

            fn into_iter(self) -> Self::IntoIter {
                InexactItems(self.0.items.iter(), $read)
            }
        }
    )*};
}

lists! {
    InexactFactors: (&'a Inexact<'c>, i64) = |item| (&item.poly, item.power);
    InexactRoots: ([f64; 2], u64) = |item| (item.number, item.power.unsigned_abs());
    InexactFractions: ([f64; 2], &'a Inexact<'c>, u64) = |item| (item.number, &item.poly, item.power.unsigned_abs());
}

/// A number, and how often it is a root.
struct Repeated([f64; 2], u64);

impl Display for Repeated {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            [re, 0.0] => write!(out, "{re:?}"),
            [re, im] => write!(out, "{re:?}{im:+?}*I"),
        }?;
        if self.1 > 1 { write!(out, " ({} times)", self.1) } else { Ok(()) }
    }
}

impl Display for InexactGcd<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.gcd().fmt(out)
    }
}

impl Display for InexactFactors<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, "({})", self.unit())?;
        self.into_iter().try_for_each(|(factor, power)| write!(out, " * ({factor})^{power}"))
    }
}

impl Display for InexactRoots<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        out.write_str("[")?;
        joined(out, ", ", self.into_iter().map(|(root, times)| Repeated(root, times)))?;
        out.write_str("]")
    }
}

impl Display for InexactFractions<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.poly().fmt(out)?;
        self.into_iter()
            .try_for_each(|(above, below, power)| write!(out, " + ({}) / ({below})^{power}", Repeated(above, 1)))
    }
}
