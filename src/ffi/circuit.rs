//! Arithmetic circuits and straight-line programs.

use core::ffi::{c_char, c_void};

use super::boundary::{
    Handle, NULL, Operand, clear, enter, free, lend, make, refusal, room, slice, store, take_back, text, view,
};
use super::{pk_chain, pk_context, pk_poly, pk_polys, pk_ring, pk_status};
use crate::context::Core;
use crate::{Circuit, Design, Error, Program, Results};

/// A graph of gates in levels.
pub struct pk_circuit(());
/// The results of a circuit for each run of operands.
pub struct pk_results(());
/// A polynomial as steps that are never expanded.
pub struct pk_program(());

handles! {
    pk_circuit: Circuit,
    pk_results: Results,
    pk_program: Program,
}

impl Operand for pk_circuit {
    fn core<'a>(circuit: &'a Circuit<'static>) -> &'a Core {
        circuit.ring().core()
    }
}

impl Operand for pk_program {
    fn core<'a>(program: &'a Program<'static>) -> &'a Core {
        program.circuit().ring().core()
    }
}

/// From f, the g and h with f = g(h), or nothing. The parameter is the degree of g.
pub const PK_DESIGN_OUTER: i32 = 0;
/// From f, the components of its first complete decomposition. The parameter is 0.
pub const PK_DESIGN_COMPLETE: i32 = 1;
/// From f with constant term 1, as many terms of a root of the series f. The parameter is the order of the root.
pub const PK_DESIGN_ROOT: i32 = 2;
/// From f and a monic base, the digits of f in powers of the base. The parameter is the degree of the base.
pub const PK_DESIGN_TAYLOR: i32 = 3;

/// The versioned format that pk_circuit_load reads.
pub const PK_EXPORT_FILE: i32 = 0;
/// Self-contained C99, for a finite field.
pub const PK_EXPORT_C: i32 = 1;
/// A graph for Graphviz.
pub const PK_EXPORT_DOT: i32 = 2;

/// Takes the next `len` bytes of some output.
pub type pk_write_fn = Option<unsafe extern "C" fn(data: *mut c_void, bytes: *const u8, len: usize)>;

fn design_of(design: i32, degree: usize, parameter: usize) -> Result<Design, Error> {
    match (design, parameter) {
        (PK_DESIGN_OUTER, outer) => Ok(Design::Outer { degree, outer }),
        (PK_DESIGN_COMPLETE, 0) => Ok(Design::Complete { degree }),
        (PK_DESIGN_ROOT, order) => Ok(Design::Root { degree, order }),
        (PK_DESIGN_TAYLOR, base) => Ok(Design::Taylor { degree, base }),
        _ => Err(refusal(fault!(InvalidArgument, "there is no such design"))),
    }
}

/// The circuit of one of the PK_DESIGN constants, for an f of this degree. The caller owns `*out`.
/// Statuses: PK_NOT_A_FIELD, PK_WILD, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_circuit_build(
    ctx: *mut pk_context,
    out: *mut *mut pk_circuit,
    ring: *const pk_ring,
    design: i32,
    degree: usize,
    parameter: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Circuit::build(call.get(ring)?, design_of(design, degree, parameter)?)) }
}

/// Reads what PK_EXPORT_FILE wrote. The caller owns `*out`.
/// Statuses: PK_SYNTAX for a damaged file; PK_UNSUPPORTED for one from a later release.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_circuit_load(
    ctx: *mut pk_context,
    out: *mut *mut pk_circuit,
    bytes: *const u8,
    len: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| Circuit::load(&call.context, slice(bytes, len)?)) }
}

/// Hands the circuit to `write` in pieces, in the form of one of the PK_EXPORT constants.
/// Statuses: PK_UNSUPPORTED for C over Q.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_circuit_export(
    ctx: *mut pk_context,
    write: pk_write_fn,
    data: *mut c_void,
    circuit: *const pk_circuit,
    form: i32,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |call| {
            let (circuit, write) = (call.get(circuit)?, write.ok_or(NULL)?);
            let mut put = |bytes: &[u8]| write(data, bytes.as_ptr(), bytes.len());
            match form {
                PK_EXPORT_FILE => circuit.save(&mut put),
                PK_EXPORT_C => circuit.write_c(&mut |piece| put(piece.as_bytes())),
                PK_EXPORT_DOT => circuit.write_dot(&mut |piece| put(piece.as_bytes())),
                _ => Err(refusal(fault!(InvalidArgument, "there is no such form of export"))),
            }
        })
    }
}

/// The ring of the operands and results, which the circuit owns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_circuit_ring(circuit: *const pk_circuit) -> *const pk_ring {
    // SAFETY: the header's contract.
    unsafe { lend(view(circuit).map(Circuit::ring)) }
}

/// The number of operands in one run, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_circuit_arity(circuit: *const pk_circuit) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(circuit).map_or(0, Circuit::arity) }
}

/// The number of gates, without inputs and constants, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_circuit_gates(circuit: *const pk_circuit) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(circuit).map_or(0, Circuit::gates) }
}

/// The number of gates on a longest path, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_circuit_depth(circuit: *const pk_circuit) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(circuit).map_or(0, Circuit::depth) }
}

/// The results for each run of operands, of which there are `count` in all. The runs go through together, and each
/// level is shared among the context's threads. The caller owns `*out`.
/// Statuses: PK_INVALID_ARGUMENT for an operand of the wrong degree.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_circuit_evaluate(
    ctx: *mut pk_context,
    out: *mut *mut pk_results,
    circuit: *const pk_circuit,
    operands: *const *const pk_poly,
    count: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe { make(ctx, out, |call| call.get(circuit)?.evaluate(&call.get_all(operands, count)?)) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_circuit_free(ctx: *mut pk_context, handle: *mut pk_circuit) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}

/// The number of runs, or 0 for NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_results_len(results: *const pk_results) -> usize {
    // SAFETY: the header's contract.
    unsafe { view(results).map_or(0, |results| results.len()) }
}

/// The results of one run, which the list owns. A decomposition that does not exist has none. NULL past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_results_polys(results: *const pk_results, run: usize) -> *const pk_polys {
    // SAFETY: the header's contract.
    unsafe { lend(view(results).and_then(|results| results.get(run))) }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_results_free(ctx: *mut pk_context, handle: *mut pk_results) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}

/// Reads one `name = expression` a line, of which the last is the value. The variables are the names that no line
/// defines, with x2 before x10. The caller owns `*out`.
/// Statuses: PK_SYNTAX, PK_NOT_A_FIELD, PK_DIVISION_BY_ZERO, PK_LIMIT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_program_from_text(
    ctx: *mut pk_context,
    out: *mut *mut pk_program,
    ring: *const pk_ring,
    source: *const c_char,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        make(ctx, out, |call| {
            Program::parse(call.get(ring)?, text(source)?, None)
                .inspect_err(|error| call.offset.set(error.offset()))
                .map_err(Error::from)
        })
    }
}

/// Hands `write` text that pk_program_from_text reads back, in pieces.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_program_to_text(
    ctx: *mut pk_context,
    write: pk_write_fn,
    data: *mut c_void,
    program: *const pk_program,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |call| {
            let write = write.ok_or(NULL)?;
            call.get(program)?.write_text(&mut |piece| write(data, piece.as_ptr(), piece.len()))
        })
    }
}

/// Writes the name of the variable that is this operand of pk_program_circuit, and a closing zero byte, which `*len`
/// counts.
/// Statuses: PK_BUFFER_TOO_SMALL; PK_INVALID_ARGUMENT past the end.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_program_variable(
    ctx: *mut pk_context,
    out: *mut c_char,
    len: *mut usize,
    program: *const pk_program,
    index: usize,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        enter(ctx, |call| {
            let absent = refusal(fault!(InvalidArgument, "the program has no such variable"));
            let name = call.get(program)?.variables().nth(index).ok_or(absent)?;
            room(out.cast::<u8>(), len, name.len() + 1)?[..name.len()].copy_from_slice(name.as_bytes());
            Ok(())
        })
    }
}

/// The program as a circuit, which the program owns. It takes a constant for each variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_program_circuit(program: *const pk_program) -> *const pk_circuit {
    // SAFETY: the header's contract.
    unsafe { lend(view(program).map(Program::circuit)) }
}

/// The components of a complete decomposition but the innermost, and the innermost as a program. With no tame
/// decomposition the chain is empty and `*inner` is NULL. This answer alone is probabilistic: it is wrong with
/// probability at most 2^-64. The caller owns both.
/// Statuses: PK_LIMIT, PK_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_program_decompose(
    ctx: *mut pk_context,
    outer: *mut *mut pk_chain,
    inner: *mut *mut pk_program,
    program: *const pk_program,
) -> pk_status {
    // SAFETY: the header's contract.
    unsafe {
        clear(&[outer]);
        clear(&[inner]);
        enter(ctx, |call| {
            let (chain, found) = call.get(program)?.decompose()?;
            store(call, outer, chain)?;
            found.map_or(Ok(()), |found| store(call, inner, found)).inspect_err(|_| take_back(ctx, outer))
        })
    }
}

/// Frees the handle, which may be NULL. One from another context is left alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pk_program_free(ctx: *mut pk_context, handle: *mut pk_program) {
    // SAFETY: the header's contract.
    unsafe { free(ctx, handle) }
}
