//! The Rust items of every release. If this file does not compile, a program that a user wrote may not either.
//!
//! A later release adds lines here, and changes none.

#![allow(dead_code, clippy::type_complexity, clippy::extra_unused_lifetimes, reason = "the type checker is the test")]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::mem::MaybeUninit;
use std::ops::Deref;
use std::panic::{RefUnwindSafe, UnwindSafe};

use polykern::*;

type Result<T, E = Error> = std::result::Result<T, E>;

macro_rules! methods {
    ($($owner:ident { $($($name:ident)+: $signature:ty;)* })*) => { $($($(let _: $signature = $owner::$name;)+)*)* };
}

macro_rules! traits {
    ($($($type:ty),+ => [$($bounds:tt)*];)*) => {$({
        fn has<'c, T: $($bounds)*>() {}
        $(has::<$type>();)+
    })*};
}

/// Each type that borrows its context may stand where a shorter borrow is wanted.
macro_rules! covariant {
    ($($type:ident)*) => { $({ fn shorten<'c>(value: $type<'static>) -> $type<'c> { value } })* };
}

/// The variants in their order, which a cast shows, from the number of the first.
macro_rules! numbered {
    ($($type:ident $first:literal: $($variant:ident)*;)*) => {$({
        let numbers = [$($type::$variant as i32),*];
        assert!(numbers.into_iter().eq(($first..).take(numbers.len())), stringify!($type));
    })*};
}

fn yields<T>(_: impl Iterator<Item = T>) {}
fn counts<T>(_: impl ExactSizeIterator<Item = T>) {}

fn without_features<
    'a,
    'b: 'c,
    'c: 'a + 't,
    't,
    F: Fn() -> bool + Sync + 'b,
    I: Copy + Into<i128>,
    O: TryFrom<i128>,
>() {
    methods! {
        Basis {
            elements units: fn(&'a Basis<'c>) -> &'a [Poly<'c>];
            exponent: fn(&Basis<'c>, usize, usize) -> u64;
        }
        Chain {
            components: fn(&'a Chain<'c>) -> &'a [Poly<'c>];
            is_complete: fn(&Chain<'c>) -> bool;
        }
        Chains {
            is_complete: fn(&Chains<'c>) -> bool;
        }
        Context {
            set_backend: fn(&Context<'b>, Backend) -> Result<()>;
            backend: fn(&Context<'b>) -> Backend;
            buffer_bound: fn(Operation, usize, usize, usize) -> usize;
            with_buffer: fn(&'b mut [MaybeUninit<u8>]) -> Context<'b>;
            set_memory_limit: fn(&Context<'b>, Option<usize>);
            set_cancel: fn(&Context<'b>, &'b F);
            set_seed: fn(&Context<'b>, u64);
            bytes_in_use peak_bytes: fn(&Context<'b>) -> usize;
            clear_cancel reset_peak trim drop_tables: fn(&Context<'b>);
        }
        Error {
            status: fn(&Error) -> Status;
        }
        Factors {
            unit: fn(&'a Factors<'c>) -> &'a Poly<'c>;
            len: fn(&Factors<'c>) -> usize;
            is_empty: fn(&Factors<'c>) -> bool;
            get: fn(&'a Factors<'c>, usize) -> Option<(&'a Poly<'c>, u64)>;
            cancel: fn(&Factors<'c>, &Factors<'c>) -> Result<Fraction<'c>>;
            squarefree_with: fn(&Factors<'c>, SquarefreeAlgorithm) -> Result<Factors<'c>>;
            is_squarefree: fn(&Factors<'c>) -> Result<bool>;
            radical: fn(&Factors<'c>) -> Result<Poly<'c>>;
        }
        Fraction {
            numerator denominator: fn(&'a Fraction<'c>) -> &'a Factors<'c>;
            mul div: fn(&Fraction<'c>, &Fraction<'c>) -> Result<Fraction<'c>>;
        }
        Natural {
            parse: fn(&'c Context<'b>, &str) -> Result<Natural<'c>, TextError>;
            limbs: fn(&'a Natural<'c>) -> &'a [u64];
        }
        Order {
            value: fn(&'a Order<'c>) -> Option<&'a Natural<'c>>;
            is_irreducible is_primitive: fn(&Order<'c>) -> bool;
        }
        PartialFractions {
            poly: fn(&'a PartialFractions<'c>) -> &'a Poly<'c>;
            term: fn(&'a PartialFractions<'c>, usize) -> Option<(&'a Poly<'c>, &'a Poly<'c>, u64)>;
        }
        Poly {
            add sub mul div_constant gcd compose evaluate lcm: fn(&Poly<'c>, &Poly<'c>) -> Result<Poly<'c>>;
            pow: fn(&Poly<'c>, u64) -> Result<Poly<'c>>;
            derivative try_clone radical: fn(&Poly<'c>) -> Result<Poly<'c>>;
            div_rem: fn(&Poly<'c>, &Poly<'c>) -> Result<[Poly<'c>; 2]>;
            gcd_with_cofactors: fn(&Poly<'c>, &Poly<'c>) -> Result<(Poly<'c>, [Poly<'c>; 2])>;
            taylor: fn(&Poly<'c>, &Poly<'c>) -> Result<Polys<'c>>;
            decompose: fn(&Poly<'c>) -> Result<Chain<'c>>;
            decompose_with: fn(&Poly<'c>, DecomposeAlgorithm) -> Result<Chain<'c>>;
            decompose_outer: fn(&Poly<'c>, usize) -> Result<Option<[Poly<'c>; 2]>>;
            decompose_all: fn(&Poly<'c>) -> Result<Chains<'c>>;
            modulus_factor: fn(&Poly<'c>) -> Result<Option<Natural<'c>>>;
            coefficient minimal_polynomial: fn(&Poly<'c>, usize) -> Result<Poly<'c>>;
            evaluate_each: fn(&Poly<'c>, &Poly<'c>, usize) -> Result<Poly<'c>>;
            pow_mod: fn(&Poly<'c>, &[u64], &Poly<'c>) -> Result<Poly<'c>>;
            extended_gcd: fn(&Poly<'c>, &Poly<'c>, Option<usize>) -> Result<[Poly<'c>; 3]>;
            from_integers: fn(&Ring<'c>, &[I]) -> Result<Poly<'c>>;
            to_integers: fn(&Poly<'c>, &mut [O]) -> Result<usize>;
            copy_to: fn(&Poly<'c>, &Ring<'t>) -> Result<Poly<'t>>;
            from_limbs: fn(&Ring<'c>, &[i32], &[u64]) -> Result<Poly<'c>>;
            limb_count: fn(&Poly<'c>) -> Result<usize>;
            to_limbs: fn(&Poly<'c>, &mut [i32], &mut [u64]) -> Result<usize>;
            to_fraction: fn(&Poly<'c>) -> Result<[Poly<'c>; 2]>;
            from_words from_bits: fn(&Ring<'c>, &[u64]) -> Result<Poly<'c>>;
            to_words to_bits: fn(&Poly<'c>, &mut [u64]) -> Result<usize>;
            factor distinct_degrees roots squarefree: fn(&Poly<'c>) -> Result<Factors<'c>>;
            is_irreducible is_squarefree: fn(&Poly<'c>) -> Result<bool>;
            order: fn(&Poly<'c>, &[&[u64]]) -> Result<Order<'c>>;
            cancel: fn(&Poly<'c>, &Poly<'c>) -> Result<Fraction<'c>>;
            apart: fn(&Poly<'c>, &Poly<'c>) -> Result<PartialFractions<'c>>;
            hermite: fn(&Poly<'c>, &Poly<'c>) -> Result<[Poly<'c>; 4]>;
            ring: fn(&'a Poly<'c>) -> &'a Ring<'c>;
            degree: fn(&Poly<'c>) -> Option<usize>;
            write_text: fn(&Poly<'c>, &[&str], &mut dyn FnMut(&str)) -> Result<()>;
            separate: fn(&Poly<'c>, &Poly<'c>, Option<usize>, bool) -> Result<Separation<'c>>;
            squarefree_with: fn(&Poly<'c>, SquarefreeAlgorithm) -> Result<Factors<'c>>;
            root: fn(&Poly<'c>, u64) -> Result<Option<Poly<'c>>>;
        }
        Ring {
            basis: fn(&Ring<'c>, &[&Poly<'c>]) -> Result<Basis<'c>>;
            zp zn: fn(&'c Context<'b>, u64) -> Result<Ring<'c>>;
            zp_limbs zn_limbs: fn(&'c Context<'b>, &[u64]) -> Result<Ring<'c>>;
            gf2: fn(&'c Context<'b>) -> Result<Ring<'c>>;
            extension: fn(&Poly<'c>, &str) -> Result<Ring<'c>>;
            gf: fn(&Ring<'c>, usize) -> Result<Ring<'c>>;
            variables degree words_per_coefficient: fn(&Ring<'c>) -> usize;
            characteristic: fn(&'a Ring<'c>) -> &'a [u64];
            is_field: fn(&Ring<'c>) -> bool;
            parse: fn(&Ring<'c>, &str) -> Result<Poly<'c>, TextError>;
        }
        Separated {
            h1 h2: fn(&'a Separated<'c>) -> &'a Poly<'c>;
            slope r#where: fn(&'a Separated<'c>) -> Option<&'a Poly<'c>>;
        }
        Separation {
            factors: fn(&'a Separation<'c>) -> &'a [Separated<'c>];
            is_complete: fn(&Separation<'c>) -> bool;
        }
        Text {
            parse: fn(&'c Context<'b>, &'t str, Format) -> Result<Text<'c, 't>, TextError>;
            parse_in: fn(&'t Ring<'c>, &'t str, Format) -> Result<Text<'c, 't>, TextError>;
            count: fn(&Text<'c, 't>) -> usize;
            modulus: fn(&Text<'c, 't>) -> Result<Option<Natural<'c>>, TextError>;
            has_decimals: fn(&Text<'c, 't>) -> bool;
            poly: fn(&Text<'c, 't>, usize, &Ring<'c>) -> Result<Poly<'c>, TextError>;
            product: fn(&Text<'c, 't>, usize, &Ring<'c>) -> Result<Factors<'c>, TextError>;
        }
        TextError {
            error: fn(&TextError) -> Error;
            offset: fn(&TextError) -> Option<usize>;
        }
    }
    let _ = |factors: &'a Factors<'c>| counts::<(&'a Poly<'c>, u64)>(factors.iter());
    let _ = |sum: &'a PartialFractions<'c>| counts::<(&'a Poly<'c>, &'a Poly<'c>, u64)>(sum.terms());
    let _ = |text: &Text| yields::<String>(text.variables().map(|name| name.to_string()));
    let _: usize = const { Context::buffer_bound(Operation::Mul, 8, 1, 8) + Text::MAX_BYTES };
    let _: [fn(u32) -> Format; 2] = [Format::Crc, Format::CrcReflected];
    let _ = [Format::Infix, Format::Singular, Format::Flint, Format::Ntl, Format::HighFirst, Format::LowFirst];
    let _ = [Format::Hex, Format::Koopman];
    traits! {
        Backend, DecomposeAlgorithm, Error, Format, Operation, SquarefreeAlgorithm, Status, TextError
            => [Copy + Debug + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static];
        Backend, DecomposeAlgorithm, Operation, SquarefreeAlgorithm, Status => [Hash];
        Backend, DecomposeAlgorithm, Format, SquarefreeAlgorithm => [Default];
        Error, TextError => [std::error::Error + From<Error> + From<TextError>];
        Basis, Natural, Order, PartialFractions, Separated, Separation, Text => [Debug + Unpin];
        Chain, Chains, Factors, Fraction, Poly, Polys, Ring => [Debug + Eq + Unpin];
        Natural, Poly => [Display];
        Ring => [Clone];
        Context => [Debug + Send + Unpin];
        Factors => [TryFrom<Poly<'c>, Error = Error>];
        Polys => [Deref<Target = [Poly<'c>]>];
        Chains => [Deref<Target = [Chain<'c>]>];
    }
    covariant!(Basis Chain Chains Factors Fraction Natural Order PartialFractions Poly Polys Ring Separated Separation);
    let _ = |text: Text<'static, 'static>| -> Text<'c, 't> { text };
}

#[cfg(feature = "alloc")]
fn with_a_heap<'a, 'b: 'c, 'c: 'a + 't, 't>() {
    methods! {
        Circuit {
            build: fn(&Ring<'c>, Design) -> Result<Circuit<'c>>;
            ring: fn(&'a Circuit<'c>) -> &'a Ring<'c>;
            design: fn(&Circuit<'c>) -> Design;
            arity gates depth: fn(&Circuit<'c>) -> usize;
            evaluate: fn(&Circuit<'c>, &[&Poly<'c>]) -> Result<Results<'c>>;
            save: fn(&Circuit<'c>, &mut dyn FnMut(&[u8])) -> Result<()>;
            load: fn(&'c Context<'b>, &[u8]) -> Result<Circuit<'c>>;
            write_c write_dot: fn(&Circuit<'c>, &mut dyn FnMut(&str)) -> Result<()>;
        }
        Context {
            new: fn() -> Context<'b>;
        }
        Evidence {
            backward_error condition forward_bound tolerance: fn(&Evidence) -> f64;
            distorts: fn(&Evidence) -> bool;
        }
        Inexact {
            gcd: fn(&Inexact<'c>, &Inexact<'c>, Tolerance) -> Result<InexactGcd<'c>>;
            squarefree: fn(&Inexact<'c>, Tolerance) -> Result<InexactFactors<'c>>;
            squarefree_with: fn(&Inexact<'c>, Tolerance, InexactAlgorithm) -> Result<InexactFactors<'c>>;
            roots: fn(&Inexact<'c>, Tolerance) -> Result<InexactRoots<'c>>;
            cancel: fn(&Inexact<'c>, &Inexact<'c>, Tolerance) -> Result<InexactFactors<'c>>;
            apart: fn(&Inexact<'c>, &Inexact<'c>, Tolerance) -> Result<InexactFractions<'c>>;
            from_real: fn(&'c Context<'b>, &[f64]) -> Result<Inexact<'c>>;
            from_terms: fn(&'c Context<'b>, usize, &[u32], &[[f64; 2]]) -> Result<Inexact<'c>>;
            parse: fn(&'c Context<'b>, &str) -> Result<Inexact<'c>, TextError>;
            variables: fn(&Inexact<'c>) -> usize;
            coefficient: fn(&Inexact<'c>, &[u32]) -> [f64; 2];
            write_text: fn(&Inexact<'c>, &[&str], &mut dyn FnMut(&str)) -> Result<()>;
        }
        InexactFactors {
            unit: fn(&'a InexactFactors<'c>) -> &'a Inexact<'c>;
            is_squarefree: fn(&InexactFactors<'c>) -> bool;
            evidence: fn(&InexactFactors<'c>) -> Evidence;
        }
        InexactFractions {
            poly: fn(&'a InexactFractions<'c>) -> &'a Inexact<'c>;
            evidence: fn(&InexactFractions<'c>) -> Evidence;
        }
        InexactGcd {
            gcd: fn(&'a InexactGcd<'c>) -> &'a Inexact<'c>;
            cofactors: fn(&'a InexactGcd<'c>) -> [&'a Inexact<'c>; 2];
            evidence: fn(&InexactGcd<'c>) -> Evidence;
        }
        InexactRoots {
            evidence: fn(&InexactRoots<'c>) -> Evidence;
        }
        Poly {
            partial_derivative: fn(&Poly<'c>, usize) -> Result<Poly<'c>>;
            div_exact: fn(&Poly<'c>, &Poly<'c>) -> Result<Option<Poly<'c>>>;
            gcd_with: fn(&Poly<'c>, &Poly<'c>, GcdAlgorithm) -> Result<(Poly<'c>, [Poly<'c>; 2])>;
            squarefree_in: fn(&Poly<'c>, usize, SquarefreeAlgorithm) -> Result<Factors<'c>>;
            from_terms: fn(&Ring<'c>, &[u64], &Poly<'c>) -> Result<Poly<'c>>;
            term_count: fn(&Poly<'c>) -> Result<usize>;
            to_terms: fn(&Poly<'c>, &mut [u64]) -> Result<Poly<'c>>;
        }
        Program {
            parse: fn(&Ring<'c>, &str, Option<&[&str]>) -> Result<Program<'c>, TextError>;
            circuit: fn(&'a Program<'c>) -> &'a Circuit<'c>;
            decompose: fn(&Program<'c>) -> Result<(Chain<'c>, Option<Program<'c>>)>;
            write_text: fn(&Program<'c>, &mut dyn FnMut(&str)) -> Result<()>;
        }
        Ring {
            integers rationals: fn(&'c Context<'b>) -> Result<Ring<'c>>;
            with_variables: fn(&Ring<'c>, usize) -> Result<Ring<'c>>;
        }
        Text {
            inexact: fn(&Text<'c, 't>, usize) -> Result<Inexact<'c>, TextError>;
            tolerance: fn(&Text<'c, 't>) -> Result<Tolerance>;
        }
        Tolerance {
            norm each: fn(f64) -> Result<Tolerance>;
            digits: fn(u32) -> Result<Tolerance>;
        }
    }
    #[cfg(feature = "std")]
    let _: fn(&Context<'b>, usize) -> Result<()> = Context::set_threads;
    let _ = |factors: &'a InexactFactors<'c>| counts::<(&'a Inexact<'c>, i64)>(factors.iter());
    let _ = |roots: &InexactRoots| counts::<([f64; 2], u64)>(roots.roots());
    let _ = |sum: &'a InexactFractions<'c>| counts::<([f64; 2], &'a Inexact<'c>, u64)>(sum.terms());
    let _ = |f: &Inexact| counts::<((), [f64; 2])>(f.terms().map(|(powers, value)| (yields::<u32>(powers), value)));
    let _ = |program: &'a Program| yields::<&'a str>(program.variables());
    let _: f64 = const { Program::ERROR_BOUND };
    let _ = |n: usize| [Design::Outer { degree: n, outer: n }, Design::Root { degree: n, order: n }];
    let _ = |n: usize| [Design::Taylor { degree: n, base: n }, Design::Complete { degree: n }];
    let _ = |n: usize| Design::Program { variables: n };
    traits! {
        Design, Evidence, GcdAlgorithm, InexactAlgorithm, Tolerance
            => [Copy + Debug + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static];
        Design, GcdAlgorithm, InexactAlgorithm => [Eq];
        Context, GcdAlgorithm, InexactAlgorithm => [Default];
        GcdAlgorithm => [Hash];
        Circuit, Inexact, InexactFactors, InexactFractions, InexactGcd, InexactRoots, Program => [Debug + Unpin];
        Inexact => [Display];
        Results => [Debug + Unpin + Deref<Target = [Polys<'c>]>];
    }
    covariant!(Circuit Inexact InexactFactors InexactFractions InexactGcd InexactRoots Program Results);
}

#[test]
fn variants_keep_their_numbers() {
    numbered! {
        Status 1: OutOfMemory Cancelled InvalidArgument Mismatch NotAField DivisionByZero ZeroDivisor Wild Syntax Limit
            Unsupported Undecided BufferTooSmall Internal;
        Backend 0: Auto Portable Avx2 Avx512 Neon;
        DecomposeAlgorithm 0: Auto Parallel;
        Operation 0: Mul DivRem Gcd ExtendedGcd Squarefree Decompose Roots Factor;
        SquarefreeAlgorithm 0: Auto Yun Musser TobeyHorowitz EzMusser EzYun;
    }
    #[cfg(feature = "alloc")]
    numbered! {
        GcdAlgorithm 0: Auto Brown Sparse Ez;
        InexactAlgorithm 0: Auto Asff1 Asff2;
    }
}

// The items that release 0.2.0 added.

/// Each operator takes values and results, and gives a result.
macro_rules! operators {
    ($($type:ident => [$($sign:tt)+];)*) => {$(
        $(let _ = |a: &$type<'c>, b: $type<'c>, c: Result<$type<'c>>| -> [Result<$type<'c>>; 5] {
            [a $sign a, a $sign b.clone(), a $sign c.clone(), c.clone() $sign a, c $sign b]
        };)+
        let _ = |a: &$type<'c>, b: $type<'c>| -> [Result<$type<'c>>; 2] { [-a, -b] };
    )*};
}

macro_rules! fields {
    ($($owner:ident { $($($name:ident)+: $type:ty;)* })*) => {
        $($($(let _ = |whole: $owner<'c>| -> $type { whole.$name };)+)*)*
    };
}

fn gives<T>(_: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator + Debug>) {}

fn without_features_in_0_2<'a, 'b: 'c, 'c: 'a + 't, 't, E: Element>() {
    methods! {
        Buffer {
            new: fn() -> Buffer;
            field: fn(Buffer) -> Buffer;
            logs: fn(Buffer, usize, u32) -> Buffer;
            divisor_of_bits: fn(Buffer, usize) -> Buffer;
            divisor calls roots: fn(Buffer, usize, usize) -> Buffer;
            arithmetic decompositions lists: fn(Buffer, usize, usize, usize) -> Buffer;
            bytes: fn(Buffer) -> usize;
        }
        Divisor {
            of_bits: fn(&'c Context<'b>, usize, &[u8], DivisorOptions) -> Result<Divisor<'c, u8>>;
            remainder: fn(&Divisor<'c, E>, &mut [E], &[E]) -> Result<bool>;
            feed: fn(&Divisor<'c, E>, &mut [E], &[E]) -> Result<()>;
        }
        DivisorOptions {
            new: fn() -> DivisorOptions;
            falling reflected: fn(DivisorOptions) -> DivisorOptions;
        }
        PartialFractions {
            poly_scale: fn(&'a PartialFractions<'c>) -> &'a Poly<'c>;
            scale: fn(&'a PartialFractions<'c>, usize) -> Option<&'a Poly<'c>>;
        }
        Poly {
            is_zero: fn(&Poly<'c>) -> bool;
            negated: fn(&Poly<'c>) -> Result<Poly<'c>>;
            is_divisible_by: fn(&Poly<'c>, &Poly<'c>) -> Result<bool>;
            divide: fn(&Poly<'c>, &Poly<'c>) -> Result<Division<'c>>;
            cofactors: fn(&Poly<'c>, &Poly<'c>) -> Result<Cofactors<'c>>;
            combination: fn(&Poly<'c>, &Poly<'c>, Option<usize>) -> Result<Combination<'c>>;
            components decompose_wild_outer: fn(&Poly<'c>, usize) -> Result<Option<Components<'c>>>;
            resultant pseudo_remainder: fn(&Poly<'c>, &Poly<'c>, usize) -> Result<Poly<'c>>;
            discriminant leading_coefficient_in: fn(&Poly<'c>, usize) -> Result<Poly<'c>>;
            subresultants: fn(&Poly<'c>, &Poly<'c>, usize) -> Result<Polys<'c>>;
            values: fn(&Poly<'c>, &[&Poly<'c>]) -> Result<Polys<'c>>;
            lift_to: fn(&Poly<'c>, &Ring<'t>) -> Result<Poly<'t>>;
            apart_complete: fn(&Poly<'c>, &Poly<'c>, usize) -> Result<PartialFractions<'c>>;
            degree_in: fn(&Poly<'c>, usize) -> Result<Option<u64>>;
            coefficient_in: fn(&Poly<'c>, usize, u64) -> Result<Poly<'c>>;
            coefficients_in: fn(&Poly<'c>, usize) -> Result<Polys<'c>>;
            content_in: fn(&Poly<'c>, usize) -> Result<Content<'c>>;
            substitute: fn(&Poly<'c>, &[(usize, &Poly<'c>)]) -> Result<Poly<'c>>;
            decompose_wild: fn(&Poly<'c>) -> Result<Chain<'c>>;
            decompose_wild_all: fn(&Poly<'c>) -> Result<Chains<'c>>;
            separate_wild: fn(&Poly<'c>, &Poly<'c>, Option<usize>, bool) -> Result<Separation<'c>>;
        }
        RationalFunction {
            new: fn(&Poly<'c>, &Poly<'c>) -> Result<RationalFunction<'c>>;
            numerator denominator: fn(&'a RationalFunction<'c>) -> &'a Poly<'c>;
            is_zero: fn(&RationalFunction<'c>) -> bool;
            add sub mul div compose: fn(&RationalFunction<'c>, &RationalFunction<'c>) -> Result<RationalFunction<'c>>;
            negated: fn(&RationalFunction<'c>) -> Result<RationalFunction<'c>>;
            pow: fn(&RationalFunction<'c>, i64) -> Result<RationalFunction<'c>>;
            cancel: fn(&RationalFunction<'c>) -> Result<Fraction<'c>>;
            apart: fn(&RationalFunction<'c>) -> Result<PartialFractions<'c>>;
            hermite: fn(&RationalFunction<'c>) -> Result<Integral<'c>>;
            decompose: fn(&RationalFunction<'c>) -> Result<RationalChain<'c>>;
            decompose_outer: fn(&RationalFunction<'c>, usize) -> Result<Option<RationalChain<'c>>>;
            decompose_all: fn(&RationalFunction<'c>) -> Result<RationalChains<'c>>;
            write_text: fn(&RationalFunction<'c>, &[&str], &mut dyn FnMut(&str)) -> Result<()>;
        }
        Ring {
            parse_as: fn(&Ring<'c>, &str, Format) -> Result<Poly<'c>, TextError>;
            parse_rational: fn(&Ring<'c>, &str) -> Result<RationalFunction<'c>, TextError>;
            with_names: fn(&Ring<'c>, &[&str]) -> Result<Ring<'c>>;
            index_of: fn(&Ring<'c>, &str) -> Result<usize>;
            variable: fn(&Ring<'c>, &str) -> Result<Poly<'c>>;
        }
        SmallField {
            add_elements sub_elements mul_elements div_elements: fn(&SmallField<'c, E>, E, E) -> Result<E>;
            pow_element: fn(&SmallField<'c, E>, E, i64) -> Result<E>;
            add_scaled: fn(&SmallField<'c, E>, &mut [E], &[E], E) -> Result<()>;
            mul_each div_each with_roots: fn(&SmallField<'c, E>, &mut [E], &[E]) -> Result<()>;
            powers: fn(&SmallField<'c, E>, &mut [E], E, E) -> Result<()>;
            logs: fn(&SmallField<'c, E>, &mut [usize], &[E], E, usize) -> Result<()>;
            mul evaluate: fn(&SmallField<'c, E>, &mut [E], &[E], &[E]) -> Result<()>;
            div_rem: fn(&SmallField<'c, E>, &mut [E], &mut [E], &[E], &[E]) -> Result<[usize; 2]>;
            derivative roots split: fn(&SmallField<'c, E>, &mut [E], &[E]) -> Result<usize>;
            berlekamp_massey berlekamp_massey_odd: fn(&SmallField<'c, E>, &mut [E], &[E]) -> Result<usize>;
            evaluate_powers: fn(&SmallField<'c, E>, &mut [E], &[E], E, E) -> Result<()>;
            interpolate gcd: fn(&SmallField<'c, E>, &mut [E], &[E], &[E]) -> Result<usize>;
            extended_gcd: fn(&SmallField<'c, E>, [&mut [E]; 3], &[E], &[E], usize) -> Result<[usize; 3]>;
            is_squarefree: fn(&SmallField<'c, E>, &[E]) -> Result<bool>;
            factor: fn(&SmallField<'c, E>, &mut [E], &mut [usize], &mut [usize], &[E]) -> Result<usize>;
            divisor: fn(&SmallField<'c, E>, &[E], DivisorOptions) -> Result<Divisor<'c, E>>;
        }
        Text {
            has_imaginary: fn(&Text<'c, 't>) -> bool;
            rational: fn(&Text<'c, 't>, usize, &Ring<'c>) -> Result<RationalFunction<'c>, TextError>;
            quotient: fn(&Text<'c, 't>, usize, &Ring<'c>) -> Result<[Factors<'c>; 2], TextError>;
        }
    }
    fields! {
        Cofactors { gcd left right: Poly<'c>; }
        Combination { remainder s t: Poly<'c>; }
        Components { outer inner: Poly<'c>; }
        Content { content primitive: Poly<'c>; }
        Division { quotient remainder: Poly<'c>; }
        Integral { rational rest: RationalFunction<'c>; }
        Power { factor: Poly<'c>; multiplicity: u64; }
        Term { numerator denominator scale: Poly<'c>; power: u64; }
    }
    operators! {
        Poly => [+ - *];
        RationalFunction => [+ - * /];
    }
    type Binary<'b, 'c, E> = fn(&'c Context<'b>, u32, u64) -> Result<SmallField<'c, E>>;
    let _: Binary<'b, 'c, u8> = SmallField::<u8>::binary;
    let _: Binary<'b, 'c, u8> = SmallField::<u8>::binary_with_logs;
    let _: Binary<'b, 'c, u16> = SmallField::<u16>::binary;
    let _: Binary<'b, 'c, u16> = SmallField::<u16>::binary_with_logs;
    let _: Binary<'b, 'c, u32> = SmallField::<u32>::binary;
    let _: Binary<'b, 'c, u64> = SmallField::<u64>::binary;
    let _: fn(&'c Context<'b>, u16) -> Result<SmallField<'c, u16>> = SmallField::<u16>::prime;
    let _: fn(&'c Context<'b>, u32) -> Result<SmallField<'c, u32>> = SmallField::<u32>::prime;
    let _: usize = const { Buffer::new().field().logs(1, 8).divisor(1, 8).divisor_of_bits(8).calls(1, 8).bytes() };
    let _: usize = const { Buffer::new().roots(1, 8).arithmetic(8, 8, 1).decompositions(8, 8, 1).bytes() };
    let _: usize = const { Buffer::new().lists(8, 8, 1).bytes() };
    let _: DivisorOptions = const { DivisorOptions::new().falling().reflected() };
    let _: (&'static str, Format) = const { (VERSION, Format::Pari) };
    let _ = |ring: &'a Ring| yields::<&'a str>(ring.names());
    let _ = |text: &Text| yields::<TextError>(text.warnings());
    let _ = |f: &'a Poly<'c>| -> Result<RationalFunction<'c>> { f.try_into() };
    let _ = |list: Basis<'c>| (gives::<&Poly<'c>>(&list), gives::<Poly<'c>>(list));
    let _ = |list: Chain<'c>| (gives::<&Poly<'c>>(&list), gives::<Poly<'c>>(list));
    let _ = |list: Factors<'c>| (gives::<&Power<'c>>(&list), gives::<Power<'c>>(list));
    let _ = |list: PartialFractions<'c>| (gives::<&Term<'c>>(&list), gives::<Term<'c>>(list));
    let _ = |list: Separation<'c>| (gives::<&Separated<'c>>(&list), gives::<Separated<'c>>(list));
    let _ = |list: Chain<'c>| -> Items<'c, Poly<'c>> { list.into_iter() };
    let _ = |list: &'a Polys<'c>| gives::<&'a Poly<'c>>(list);
    let _ = |list: &'a Chains<'c>| gives::<&'a Chain<'c>>(list);
    let _ = |list: &'a RationalChain<'c>| gives::<&'a RationalFunction<'c>>(list);
    let _ = |list: &'a RationalChains<'c>| gives::<&'a RationalChain<'c>>(list);
    traits! {
        Buffer, DivisorOptions
            => [Copy + Debug + Default + Eq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static];
        u8, u16, u32, u64 => [Element];
        E => [Copy + Into<u64> + TryFrom<u64>];
        Divisor<u8>, SmallField<u8> => [Debug + Unpin];
        Poly, RationalFunction => [Clone + Debug + Display + Ord + Hash + Unpin];
        Cofactors, Combination, Components, Content, Division, Integral, Power, Term
            => [Clone + Debug + Display + Eq + Unpin];
        Basis, Chain, Chains, Factors, Fraction, PartialFractions, Polys, Separated, Separation => [Display];
        RationalChain, RationalChains => [Debug + Display + Eq + Unpin];
        RationalChain => [Deref<Target = [RationalFunction<'c>]>];
        RationalChains => [Deref<Target = [RationalChain<'c>]>];
        Cofactors => [From<(Poly<'c>, [Poly<'c>; 2])>];
    }
    covariant!(Cofactors Combination Components Content Division Integral Power Term);
    covariant!(RationalChain RationalChains RationalFunction);
    let _ = |field: SmallField<'static, E>| -> SmallField<'c, E> { field };
}

#[cfg(feature = "alloc")]
fn with_a_heap_in_0_2<'a, 'b: 'c, 'c: 'a, A: std::alloc::GlobalAlloc + Sync + 'b, F: Fn(&'static str) + Sync + 'b>() {
    methods! {
        Antiderivative {
            rational: fn(&'a Antiderivative<'c>) -> &'a RationalFunction<'c>;
            logarithms: fn(&'a Antiderivative<'c>) -> &'a [Logarithm<'c>];
            write_text: fn(&Antiderivative<'c>, &[&str], &mut dyn FnMut(&str)) -> Result<()>;
        }
        Context {
            with_allocator: fn(&'b A) -> Context<'b>;
            set_progress: fn(&Context<'b>, &'b F);
        }
        Evidence {
            is_magnified: fn(&Evidence) -> bool;
            is_contested: fn(&Evidence) -> bool;
        }
        Inexact {
            factor: fn(&Inexact<'c>, Tolerance) -> Result<InexactFactors<'c>>;
            plot: fn(&Inexact<'c>, Option<&Inexact<'c>>, Tolerance, &mut dyn FnMut(&str)) -> Result<()>;
        }
        Logarithm {
            minimal argument: fn(&'a Logarithm<'c>) -> &'a Poly<'c>;
        }
        Poly {
            express: fn(&Poly<'c>, &Poly<'c>, &Poly<'c>) -> Result<Option<Poly<'c>>>;
            integrate: fn(&Poly<'c>, &Poly<'c>) -> Result<Antiderivative<'c>>;
            coordinate: fn(&Poly<'c>, usize) -> Result<Poly<'c>>;
            real_roots: fn(&Poly<'c>, usize) -> Result<RealRoots<'c>>;
            real_roots_between: fn(&Poly<'c>, Option<&Poly<'c>>, Option<&Poly<'c>>, usize) -> Result<RealRoots<'c>>;
            count_real_roots: fn(&Poly<'c>, Option<&Poly<'c>>, Option<&Poly<'c>>) -> Result<usize>;
        }
        RationalFunction {
            integrate: fn(&RationalFunction<'c>) -> Result<Antiderivative<'c>>;
        }
        RealRoot {
            low high: fn(&'a RealRoot<'c>) -> &'a Poly<'c>;
            multiplicity: fn(&RealRoot<'c>) -> u64;
            decimal: fn(&'a RealRoot<'c>) -> &'a str;
        }
        Ring {
            number_field: fn(&Poly<'c>, &str) -> Result<Ring<'c>>;
            gaussian_rationals: fn(&'c Context<'b>) -> Result<Ring<'c>>;
        }
        Text {
        }
    }
    let _ = |roots: &InexactRoots| counts::<f64>(roots.radii());
    let _ = |list: &'a InexactFactors<'c>| gives::<(&'a Inexact<'c>, i64)>(list);
    let _ = |list: &'a InexactFractions<'c>| gives::<([f64; 2], &'a Inexact<'c>, u64)>(list);
    let _ = |list: &'a InexactRoots<'c>| gives::<([f64; 2], u64)>(list);
    let _ = |list: &'a InexactRoots<'c>| -> InexactItems<'a, 'c, ([f64; 2], u64)> { list.into_iter() };
    let _ = |list: &'a RealRoots<'c>| gives::<&'a RealRoot<'c>>(list);
    let _ = |list: &'a Results<'c>| gives::<&'a Polys<'c>>(list);
    traits! {
        Antiderivative, RealRoot => [Debug + Display + Unpin];
        Logarithm, RealRoot, RealRoots => [Debug + Eq + Unpin];
        Logarithm => [Clone];
        RealRoots => [Deref<Target = [RealRoot<'c>]>];
        InexactFactors, InexactFractions, InexactGcd, InexactRoots, Results => [Display];
    }
    covariant!(Antiderivative Logarithm RealRoot RealRoots);
}
