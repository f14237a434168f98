//! The size of a caller's buffer.

use crate::{Context, Operation};

/// pk_poly_mul. It is enough for sums and derivatives too.
pub const PK_OPERATION_MUL: i32 = 1;
/// pk_poly_div_rem.
pub const PK_OPERATION_DIV_REM: i32 = 2;
/// pk_gcd and pk_gcd_with_cofactors.
pub const PK_OPERATION_GCD: i32 = 3;
/// pk_extended_gcd.
pub const PK_OPERATION_EXTENDED_GCD: i32 = 4;
/// pk_squarefree.
pub const PK_OPERATION_SQUAREFREE: i32 = 5;
/// pk_decompose, in the tame case.
pub const PK_OPERATION_DECOMPOSE: i32 = 6;
/// pk_roots.
pub const PK_OPERATION_ROOTS: i32 = 7;
/// pk_factor.
pub const PK_OPERATION_FACTOR: i32 = 8;

/// The bytes for pk_context_init that are enough for one of the PK_OPERATION constants over a finite ring, on operands
/// of at most this degree. That counts the context, the ring, the operands and the result, on this target.
/// `modulus_bits` is the length of the characteristic, or 1 for pk_ring_gf2 and its extensions. `ring_degree` is k for
/// GF(p^k), and otherwise 1. SIZE_MAX if there is no such operation or ring, or no buffer could be so large.
#[unsafe(no_mangle)]
pub extern "C" fn pk_buffer_bound(operation: i32, modulus_bits: usize, ring_degree: usize, degree: usize) -> usize {
    let operation = match operation {
        PK_OPERATION_MUL => Operation::Mul,
        PK_OPERATION_DIV_REM => Operation::DivRem,
        PK_OPERATION_GCD => Operation::Gcd,
        PK_OPERATION_EXTENDED_GCD => Operation::ExtendedGcd,
        PK_OPERATION_SQUAREFREE => Operation::Squarefree,
        PK_OPERATION_DECOMPOSE => Operation::Decompose,
        PK_OPERATION_ROOTS => Operation::Roots,
        PK_OPERATION_FACTOR => Operation::Factor,
        _ => return usize::MAX,
    };
    Context::buffer_bound(operation, modulus_bits, ring_degree, degree)
}
