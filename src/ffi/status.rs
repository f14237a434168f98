//! The numbers of the statuses.

use core::ffi::c_char;

/// The outcome of a call. Later versions may add values.
pub type pk_status = i32;

/// Success.
pub const PK_OK: pk_status = 0;
/// The buffer, the memory limit or the heap is exhausted.
pub const PK_OUT_OF_MEMORY: pk_status = 1;
/// The cancellation callback asked to stop.
pub const PK_CANCELLED: pk_status = 2;
/// An argument is NULL, or outside the operation's domain.
pub const PK_INVALID_ARGUMENT: pk_status = 3;
/// The operands belong to different rings or contexts.
pub const PK_MISMATCH: pk_status = 4;
/// A field is needed, and the modulus is composite or reducible.
pub const PK_NOT_A_FIELD: pk_status = 5;
/// A divisor or denominator is zero in the ring.
pub const PK_DIVISION_BY_ZERO: pk_status = 6;
/// A coefficient shares a factor with the modulus.
pub const PK_ZERO_DIVISOR: pk_status = 7;
/// The outer degree shares a factor with the characteristic.
pub const PK_WILD: pk_status = 8;
/// The text is not a polynomial.
pub const PK_SYNTAX: pk_status = 9;
/// The input is past a stated limit.
pub const PK_LIMIT: pk_status = 10;
/// This ring, build or processor does not offer the operation.
pub const PK_UNSUPPORTED: pk_status = 11;
/// The question was not decided with bounded effort.
pub const PK_UNDECIDED: pk_status = 12;
/// An output array is too short.
pub const PK_BUFFER_TOO_SMALL: pk_status = 13;
/// A fault in polykern itself.
pub const PK_INTERNAL: pk_status = 14;

/// A static text for any value. pk_context_error names the cause more exactly.
#[unsafe(no_mangle)]
pub extern "C" fn pk_status_text(status: pk_status) -> *const c_char {
    let text = match status {
        PK_OK => c"success",
        PK_OUT_OF_MEMORY => c"out of memory",
        PK_CANCELLED => c"cancelled",
        PK_INVALID_ARGUMENT => c"an argument is NULL or invalid",
        PK_MISMATCH => c"the rings or contexts differ",
        PK_NOT_A_FIELD => c"the modulus is composite or reducible",
        PK_DIVISION_BY_ZERO => c"division by zero",
        PK_ZERO_DIVISOR => c"a coefficient shares a factor with the modulus",
        PK_WILD => c"the decomposition is wild",
        PK_SYNTAX => c"the text is not a polynomial",
        PK_LIMIT => c"the input is past a stated limit",
        PK_UNSUPPORTED => c"the ring, build or processor lacks the operation",
        PK_UNDECIDED => c"undecided with bounded effort",
        PK_BUFFER_TOO_SMALL => c"an output array is too short",
        PK_INTERNAL => c"a fault in polykern itself",
        _ => c"an unknown status",
    };
    text.as_ptr()
}

// The constants are written out for the header, and must agree with `Status`.
const _: () = {
    use crate::Status;
    assert!(PK_OUT_OF_MEMORY == Status::OutOfMemory as i32);
    assert!(PK_CANCELLED == Status::Cancelled as i32);
    assert!(PK_INVALID_ARGUMENT == Status::InvalidArgument as i32);
    assert!(PK_MISMATCH == Status::Mismatch as i32);
    assert!(PK_NOT_A_FIELD == Status::NotAField as i32);
    assert!(PK_DIVISION_BY_ZERO == Status::DivisionByZero as i32);
    assert!(PK_ZERO_DIVISOR == Status::ZeroDivisor as i32);
    assert!(PK_WILD == Status::Wild as i32);
    assert!(PK_SYNTAX == Status::Syntax as i32);
    assert!(PK_LIMIT == Status::Limit as i32);
    assert!(PK_UNSUPPORTED == Status::Unsupported as i32);
    assert!(PK_UNDECIDED == Status::Undecided as i32);
    assert!(PK_BUFFER_TOO_SMALL == Status::BufferTooSmall as i32);
    assert!(PK_INTERNAL == Status::Internal as i32);
};
