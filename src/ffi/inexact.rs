//! Inexact coefficients. A build without a heap has none of these functions.

use core::ffi::{c_char, c_void};

use super::boundary::{Handle, NULL, Operand, enter, free, lend, make, refusal, room, slice, slice_mut, text, view};
use super::circuit::pk_write_fn;
use super::text::{PK_FORMAT_INFIX, format_of};
use super::{pk_context, pk_status};
use crate::approx::Fit;
use crate::context::Core;
use crate::{Error, Inexact, InexactAlgorithm, Text, Tolerance};

/// A polynomial in real or complex doubles. A build without a heap has none of the functions that use one.
pub struct pk_inexact(());
/// An inexact answer: a head, a list of polynomials that each have a power and a number, and the evidence.
/// Each function that makes one may give PK_LIMIT, or PK_UNDECIDED where it finds no answer within the tolerance.
pub struct pk_fit(());

impl Handle for pk_inexact {
    type Value = Inexact<'static>;
}

impl Handle for pk_fit {
    type Value = Fit<'static, Inexact<'static>>;
}

impl Operand for pk_inexact {
    fn core<'a>(poly: &'a Inexact<'static>) -> &'a Core {
        poly.core()
    }
}

/// The tolerance bounds the relative error of each operand in the 2-norm.
pub const PK_TOLERANCE_NORM: i32 = 0;
/// The tolerance bounds the relative error of each coefficient, and absent terms are zero.
pub const PK_TOLERANCE_EACH: i32 = 1;

/// ASFF I of Zeng and Dayton (2004), for inexact coefficients.
pub const PK_ALGORITHM_ASFF1: i32 = 16;
/// ASFF II of Zeng and Dayton (2004), for inexact coefficients.
pub const PK_ALGORITHM_ASFF2: i32 = 17;

/// The greatest relative 2-norm distance between an operand and the product of the answer's doubles.
pub const PK_EVIDENCE_BACKWARD_ERROR: i32 = 0;
/// How much the factors move, relatively, for a small change in the operands.
pub const PK_EVIDENCE_CONDITION: i32 = 1;
/// A first-order bound on the relative error of the factors.
pub const PK_EVIDENCE_FORWARD_BOUND: i32 = 2;
/// The tolerance that was used.
pub const PK_EVIDENCE_TOLERANCE: i32 = 3;
/// 1 if a PK_TOLERANCE_NORM answer moves a coefficient by far more of itself than the tolerance, and otherwise 0.
pub const PK_EVIDENCE_DISTORTS: i32 = 4;
/// 1 if another structure lies about as near, so that the answer hangs on the tolerance, and otherwise 0.
pub const PK_EVIDENCE_CONTESTED: i32 = 5;
/// 1 if high powers or residues that cancel magnify the backward error past the tolerance, which is then raised to it.
pub const PK_EVIDENCE_MAGNIFIED: i32 = 6;

fn within(size: f64, model: i32) -> Result<Tolerance, Error> {
    match model {
        PK_TOLERANCE_NORM => Tolerance::norm(size),
        PK_TOLERANCE_EACH => Tolerance::each(size),
        _ => Err(refusal(fault!(InvalidArgument, "there is no such model of error"))),
    }
}

/// A polynomial from `len` terms in any order. `im` may be NULL for real coefficients. `exponents` has `variables`
/// entries for each term; in one variable it may be NULL, for the powers 0, 1, 2 and so on. The caller owns `*out`.
/// Statuses: PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_from_terms(
    ctx: *mut pk_context,
    out: *mut *mut pk_inexact,
    variables: usize,
    exponents: *const u32,
    re: *const f64,
    im: *const f64,
    len: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            let (re, im) = (slice(re, len)?, slice(im, if im.is_null() { 0 } else { len })?);
            let is_dense = exponents.is_null() && variables == 1;
            let exponents = slice(exponents, if is_dense { 0 } else { len.saturating_mul(variables) })?;
            Inexact::build(&call.context.core, variables, len, &|index, out| {
                out.copy_from_slice(
                    exponents.get(index * variables..(index + 1) * variables).unwrap_or(&[index as u32]),
                );
                [re[index], im.get(index).copied().unwrap_or(0.0)]
            })
        })
    }
}

/// Reads the expression at `index` of those that ";" separates, which share their variables, in natural order.
/// I is the imaginary unit. A product remembers its brackets, and PK_TOLERANCE_EACH then belongs to their coefficients.
/// pk_context_error_offset gives the place of an error. The caller owns `*out`.
/// Statuses: PK_SYNTAX, PK_LIMIT, PK_DIVISION_BY_ZERO.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_from_text(
    ctx: *mut pk_context,
    out: *mut *mut pk_inexact,
    source: *const c_char,
    index: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { pk_inexact_from_format(ctx, out, source, PK_FORMAT_INFIX, index) }
}

/// As pk_inexact_from_text, in the format that a PK_FORMAT constant names. A list such as `1;2;1` is one polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_from_format(
    ctx: *mut pk_context,
    out: *mut *mut pk_inexact,
    source: *const c_char,
    format: i32,
    index: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            let text = Text::parse(&call.context, text(source)?, format_of(format)?).and_then(Text::joined);
            Ok(text.and_then(|text| text.inexact(index)).inspect_err(|error| call.offset.set(error.offset()))?)
        })
    }
}

/// The number of variables, which is at least 1, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_variables(f: *const pk_inexact) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(f).map_or(0, Inexact::variables) }
}

/// Writes the nonzero terms, rising in lexicographic order, as pk_inexact_from_terms takes them. `*len` counts
/// terms. `exponents` and `im` may be NULL if they are not wanted.
/// Statuses: PK_BUFFER_TOO_SMALL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_to_terms(
    ctx: *mut pk_context,
    exponents: *mut u32,
    re: *mut f64,
    im: *mut f64,
    len: *mut usize,
    f: *const pk_inexact,
) -> pk_status {
    // SAFETY: the header's contract. Each array is finished with before the next is borrowed.
    unsafe {
        enter(ctx, |call| {
            let f = call.get(f)?;
            let count = f.terms().len();
            room(re, len, count)?.iter_mut().zip(f.terms()).for_each(|(out, term)| *out = term.1[0]);
            if !im.is_null() {
                room(im, len, count)?.iter_mut().zip(f.terms()).for_each(|(out, term)| *out = term.1[1]);
            }
            if !exponents.is_null() {
                let out = slice_mut(exponents, count * f.variables())?;
                out.iter_mut().zip(f.terms().flat_map(|term| term.0)).for_each(|(out, exponent)| *out = exponent);
            }
            Ok(())
        })
    }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_free(ctx: *mut pk_context, handle: *mut pk_inexact) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}

/// The head is the gcd of highest degree found within the tolerance, and the list has the two cofactors.
/// `model` is a PK_TOLERANCE constant. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_gcd(
    ctx: *mut pk_context,
    out: *mut *mut pk_fit,
    f: *const pk_inexact,
    g: *const pk_inexact,
    tolerance: f64,
    model: i32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ok(call.get(f)?.gcd(call.get(g)?, within(tolerance, model)?)?.0)) }
}

/// The head is the unit, and the list has a monic square-free factor for each multiplicity, rising. So a nonzero f
/// is square-free if no power exceeds 1. `algorithm` is PK_ALGORITHM_AUTO, _ASFF1 or _ASFF2. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_squarefree(
    ctx: *mut pk_context,
    out: *mut *mut pk_fit,
    f: *const pk_inexact,
    tolerance: f64,
    model: i32,
    algorithm: i32,
) -> pk_status {
    let algorithm = match algorithm {
        super::squarefree::PK_ALGORITHM_AUTO => Ok(InexactAlgorithm::Auto),
        PK_ALGORITHM_ASFF1 => Ok(InexactAlgorithm::Asff1),
        PK_ALGORITHM_ASFF2 => Ok(InexactAlgorithm::Asff2),
        _ => Err(refusal(fault!(InvalidArgument, "there is no such algorithm for inexact coefficients"))),
    };
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ok(call.get(f)?.squarefree_with(within(tolerance, model)?, algorithm?)?.0)) }
}

/// As pk_inexact_squarefree, with factors that are irreducible over the complex numbers. In one variable a real f gives
/// real linear and quadratic factors. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_factor(
    ctx: *mut pk_context,
    out: *mut *mut pk_fit,
    f: *const pk_inexact,
    tolerance: f64,
    model: i32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ok(call.get(f)?.factor(within(tolerance, model)?)?.0)) }
}

/// Hands `write` an SVG picture of the roots of n, with their multiplicities and discs. Unless `d` is NULL, it shows the
/// zeros and poles of n/d, and those that cancel.
/// Statuses: PK_DIVISION_BY_ZERO, PK_LIMIT, PK_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_plot(
    ctx: *mut pk_context,
    write: pk_write_fn,
    data: *mut c_void,
    n: *const pk_inexact,
    d: *const pk_inexact,
    tolerance: f64,
    model: i32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |call| {
            let (write, d) = (write.ok_or(NULL)?, (!d.is_null()).then(|| call.get(d)).transpose()?);
            call.get(n)?.plot(d, within(tolerance, model)?, &mut |piece| write(data, piece.as_ptr(), piece.len()))
        })
    }
}

/// The head is the unit. The list has x - root for each distinct root, whose power is the multiplicity and whose
/// number is the root. The caller owns `*out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_roots(
    ctx: *mut pk_context,
    out: *mut *mut pk_fit,
    f: *const pk_inexact,
    tolerance: f64,
    model: i32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ok(call.get(f)?.roots(within(tolerance, model)?)?.0)) }
}

/// As pk_inexact_squarefree, for n/d without their gcd. The powers of the denominator are negative. The caller owns
/// `*out`.
/// Statuses: PK_DIVISION_BY_ZERO.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_cancel(
    ctx: *mut pk_context,
    out: *mut *mut pk_fit,
    n: *const pk_inexact,
    d: *const pk_inexact,
    tolerance: f64,
    model: i32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ok(call.get(n)?.cancel(call.get(d)?, within(tolerance, model)?)?.0)) }
}

/// Partial fractions: n/d is the head plus, for each entry of the list, its number over the power of its x - pole.
/// The caller owns `*out`.
/// Statuses: PK_DIVISION_BY_ZERO.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_inexact_apart(
    ctx: *mut pk_context,
    out: *mut *mut pk_fit,
    n: *const pk_inexact,
    d: *const pk_inexact,
    tolerance: f64,
    model: i32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Ok(call.get(n)?.apart(call.get(d)?, within(tolerance, model)?)?.0)) }
}

/// The head, which the answer owns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fit_head(fit: *const pk_fit) -> *const pk_inexact {
    // SAFETY: the header's contract.
    unsafe { lend(view(fit).map(|fit| &fit.head)) }
}

/// The length of the list, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fit_len(fit: *const pk_fit) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(fit).map_or(0, |fit| fit.items.len()) }
}

/// A polynomial of the list, which the answer owns. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fit_poly(fit: *const pk_fit, index: usize) -> *const pk_inexact {
    // SAFETY: the header's contract.
    unsafe { lend(view(fit).and_then(|fit| fit.items.get(index)).map(|item| &item.poly)) }
}

/// The power of an entry, or 0 past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fit_power(fit: *const pk_fit, index: usize) -> i64 {
    // SAFETY: the header's contract.
    unsafe { view(fit).and_then(|fit| fit.items.get(index)).map_or(0, |item| item.power) }
}

/// Writes the root or the residue of an entry, and 0 in other answers. Either output may be NULL. An index past the
/// end is refused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fit_number(
    ctx: *mut pk_context,
    re: *mut f64,
    im: *mut f64,
    fit: *const pk_fit,
    index: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |_| {
            let item = view(fit).ok_or(NULL)?.items.get(index);
            let number = item.ok_or(refusal(fault!(InvalidArgument, "the index is past the end")))?.number;
            [re, im].into_iter().zip(number).filter(|(out, _)| !out.is_null()).for_each(|(out, part)| out.write(part));
            Ok(())
        })
    }
}

/// In an answer of pk_inexact_roots, how far the root of an entry moves, to first order, among the polynomials of this
/// structure within the tolerance. NaN past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fit_radius(fit: *const pk_fit, index: usize) -> f64 {
    // SAFETY: the header's contract.
    unsafe { view(fit).and_then(|fit| fit.items.get(index)).map_or(f64::NAN, |item| item.radius) }
}

/// The figure that a PK_EVIDENCE constant names. NaN for NULL, or for an unknown key.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fit_evidence(fit: *const pk_fit, key: i32) -> f64 {
    // SAFETY: the header's contract.
    let Some(Fit { evidence, .. }) = (unsafe { view(fit) }) else { return f64::NAN };
    match key {
        PK_EVIDENCE_BACKWARD_ERROR => evidence.backward_error(),
        PK_EVIDENCE_CONDITION => evidence.condition(),
        PK_EVIDENCE_FORWARD_BOUND => evidence.forward_bound(),
        PK_EVIDENCE_TOLERANCE => evidence.tolerance(),
        PK_EVIDENCE_DISTORTS => u8::from(evidence.distorts()).into(),
        PK_EVIDENCE_CONTESTED => u8::from(evidence.is_contested()).into(),
        PK_EVIDENCE_MAGNIFIED => u8::from(evidence.is_magnified()).into(),
        _ => f64::NAN,
    }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_fit_free(ctx: *mut pk_context, handle: *mut pk_fit) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
