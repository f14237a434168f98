//! Resultants, discriminants and subresultants.

use super::boundary::make;
use super::{pk_context, pk_poly, pk_polys, pk_status};

/// The determinant of Sylvester's matrix in the variable with this index, with the rows of f first. It is 0 if an operand
/// is, and else 1 if both lack the variable. In a ring of one variable the index is 0. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_resultant(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    g: *const pk_poly,
    variable: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.resultant(call.get(g)?, variable)) }
}

/// The discriminant in the variable with this index, and 0 if f lacks it. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_discriminant(
    ctx: *mut pk_context,
    out: *mut *mut pk_poly,
    f: *const pk_poly,
    variable: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.discriminant(variable)) }
}

/// The subresultant remainder sequence in the variable with this index, by falling degree: the operands, with the one of
/// higher degree first, and then the subresultant S_(d-1) of those, for the degree d of the polynomial before. Zeros are
/// left out. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_subresultants(
    ctx: *mut pk_context,
    out: *mut *mut pk_polys,
    f: *const pk_poly,
    g: *const pk_poly,
    variable: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(f)?.subresultants(call.get(g)?, variable)) }
}
