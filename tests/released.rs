//! The Rust items of release 0.1.0. If this file does not compile, a program that a user wrote may not either.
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
