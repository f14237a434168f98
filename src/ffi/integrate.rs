//! The whole antiderivative of a rational function over Q.

use core::ffi::c_char;

use super::boundary::{Handle, Operand, enter, free, lend, make, view};
use super::rational::pk_rational;
use super::text::write_into;
use super::{pk_context, pk_poly, pk_status};
use crate::context::Core;
use crate::{Antiderivative, Logarithm};

/// A rational function plus entries, each the sum of c log P(x, c) over the roots c of a minimal polynomial.
pub struct pk_antiderivative(());

handles! {
    pk_antiderivative: Antiderivative,
}

impl Operand for pk_antiderivative {
    fn core<'a>(integral: &'a Antiderivative<'static>) -> &'a Core {
        integral.rational().numerator().0.core()
    }
}

unsafe fn entry(integral: *const pk_antiderivative, index: usize) -> Option<&'static Logarithm<'static>> {
    // SAFETY: the header's contract.
    unsafe { view(integral) }?.logarithms().get(index)
}

/// The antiderivative of n / d, for Z or Q in one variable. Its parts belong to Q. The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT; PK_UNSUPPORTED for other rings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_integrate(
    ctx: *mut pk_context,
    out: *mut *mut pk_antiderivative,
    n: *const pk_poly,
    d: *const pk_poly,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(n)?.integrate(call.get(d)?)) }
}

/// The rational part, which the antiderivative owns. NULL for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_antiderivative_rational(integral: *const pk_antiderivative) -> *const pk_rational {
    // SAFETY: the header's contract.
    unsafe { lend(view(integral).map(Antiderivative::rational)) }
}

/// The number of entries, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_antiderivative_len(integral: *const pk_antiderivative) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(integral).map_or(0, |integral| integral.logarithms().len()) }
}

/// The minimal polynomial of an entry, which is irreducible, and which the antiderivative owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_antiderivative_minimal(integral: *const pk_antiderivative, index: usize) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(entry(integral, index).map(Logarithm::minimal)) }
}

/// The P of an entry, in the two variables x and c, which the antiderivative owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_antiderivative_argument(
    integral: *const pk_antiderivative,
    index: usize,
) -> *const pk_poly {
    // SAFETY: the header's contract.
    unsafe { lend(entry(integral, index).map(Logarithm::argument)) }
}

/// As pk_poly_to_text. Entries of degree 1 and 2 are real logarithms and arctangents, and others SymPy's RootSum.
/// Statuses: PK_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_antiderivative_to_text(
    ctx: *mut pk_context,
    out: *mut c_char,
    len: *mut usize,
    integral: *const pk_antiderivative,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { enter(ctx, |call| call.get(integral).and_then(|f| write_into(out, len, &|sink| f.write_text(&[], sink)))) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_antiderivative_free(ctx: *mut pk_context, handle: *mut pk_antiderivative) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
