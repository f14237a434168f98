//! Operators. Each gives a `Result`, and takes one too, so that they chain.
//!
//! The left operand is never an owned value: with `Add` in scope, `f.add(&g)` would then move f.

use core::ops::{Add, Div, Mul, Neg, Sub};

use super::{Poly, RationalFunction};
use crate::Error;

macro_rules! operator {
    ($type:ident, $trait:ident, $method:ident, $($left:ty, $right:ty => |$a:ident, $b:ident| $pair:expr;)*) => {$(
        impl<'c> $trait<$right> for $left {
            type Output = Result<$type<'c>, Error>;

            fn $method(self, $b: $right) -> Self::Output {
                let $a = self;
                let (left, right) = $pair;
                $type::$method(left, right)
            }
        }
    )*};
}

macro_rules! operators {
    ($type:ident: $($trait:ident $method:ident),*) => {
        $(operator! { $type, $trait, $method,
            &$type<'c>, &$type<'c> => |a, b| (a, b);
            &$type<'c>, $type<'c> => |a, b| (a, &b);
            &$type<'c>, Result<$type<'c>, Error> => |a, b| (a, &b?);
            Result<$type<'c>, Error>, &$type<'c> => |a, b| (&a?, b);
            Result<$type<'c>, Error>, $type<'c> => |a, b| (&a?, &b);
        })*

        impl<'c> Neg for &$type<'c> {
            type Output = Result<$type<'c>, Error>;

            fn neg(self) -> Self::Output {
                self.negated()
            }
        }

        impl<'c> Neg for $type<'c> {
            type Output = Result<Self, Error>;

            fn neg(self) -> Self::Output {
                self.negated()
            }
        }
    };
}

operators!(Poly: Add add, Sub sub, Mul mul);
operators!(RationalFunction: Add add, Sub sub, Mul mul, Div div);
