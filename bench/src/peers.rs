//! The calls into FLINT and NTL, through the adapters in `peers/`.

use std::ffi::{CStr, CString, c_char, c_long, c_void};

#[cfg(feature = "peers")]
use flint3_sys as _;
use polykern::{Context, Natural, Poly};

use crate::Outcome;
use crate::problem::{Domain, Operation, Problem};
use crate::timing::least_seconds;

type Work = unsafe extern "C" fn(*mut c_void);

/// Mirrors `peers/problem.hpp`.
#[repr(C)]
struct Request {
    texts: [*const c_char; 6],
    measure: unsafe extern "C" fn(*mut Reply, Work, *mut c_void),
    answer: Option<unsafe extern "C" fn(*mut Reply, *const c_char, c_long)>,
    driver: *mut Reply,
}

unsafe extern "C" {
    fn flint_run(request: *const c_void);
    fn flint_resultant(request: *const c_void);
    fn ntl_run(request: *const c_void);
    fn flint_count_memory();
    safe fn flint_peak_growth() -> usize;
}

#[derive(Clone, Copy)]
pub enum Peer {
    Flint,
    Ntl,
}

pub struct Reply {
    /// None runs the work once, for its answer.
    budget: Option<f64>,
    /// Infinite if the peer lacks the operation.
    pub seconds: f64,
    /// What FLINT took beyond its operands, if it counts.
    pub bytes: usize,
    pub answer: Vec<(String, u64)>,
}

unsafe extern "C" fn measure(reply: *mut Reply, work: Work, data: *mut c_void) {
    flint_peak_growth();
    // SAFETY: `reply` is the one in `Peer::run`, and is not borrowed while the work runs. The adapter pairs
    // `work` with `data`.
    unsafe {
        match (*reply).budget {
            Some(budget) => (*reply).seconds = least_seconds(budget, || work(data)),
            None => work(data),
        }
        (*reply).bytes = flint_peak_growth();
    }
}

unsafe extern "C" fn answer(reply: *mut Reply, poly: *const c_char, multiplicity: c_long) {
    // SAFETY: as in `measure`, and the adapter passes a C string.
    unsafe { (*reply).answer.push((CStr::from_ptr(poly).to_string_lossy().into(), multiplicity as u64)) }
}

/// Makes FLINT count its memory from here on.
///
/// # Safety
/// FLINT must not have allocated yet.
pub unsafe fn count_memory() {
    // SAFETY: the caller's promise.
    unsafe { flint_count_memory() }
}

impl Peer {
    /// The time within a budget, or without one the answer.
    pub fn run(self, problem: &Problem, operands: &[Poly], budget: Option<f64>) -> Outcome<Reply> {
        self.ask(problem, operands, budget, budget.is_none())
    }

    /// Both, from one reading of the operands.
    pub fn run_and_answer(self, problem: &Problem, operands: &[Poly], budget: f64) -> Outcome<Reply> {
        self.ask(problem, operands, Some(budget), true)
    }

    fn ask(self, problem: &Problem, operands: &[Poly], budget: Option<f64>, answers: bool) -> Outcome<Reply> {
        let operation = match problem.operation {
            Operation::Squarefree => "sqf",
            Operation::Gcd => "gcd",
            Operation::Factor => "factor",
            Operation::Roots => "roots",
            Operation::Decompose => "compose",
        };
        let run = if matches!(self, Self::Flint) { flint_run } else { ntl_run };
        call(run, operation, problem.domain, operands, budget, answers)
    }
}

/// FLINT's resultant in the first variable: its time within a budget, or without one its answer.
pub fn resultant(domain: Domain, operands: &[Poly], budget: Option<f64>) -> Outcome<Reply> {
    call(flint_resultant, "resultant", domain, operands, budget, budget.is_none())
}

fn call(
    run: unsafe extern "C" fn(*const c_void),
    operation: &str,
    domain: Domain,
    operands: &[Poly],
    budget: Option<f64>,
    answers: bool,
) -> Outcome<Reply> {
    let modulus = Natural::parse(&Context::new(), domain.modulus)?.to_string();
    let (first, second) = (domain.write(&operands[0])?, operands.get(1).map_or(Ok("0".into()), |g| domain.write(g))?);
    let texts = [operation, &modulus, domain.extension, domain.variables, &first, &second];
    let texts = texts.into_iter().map(CString::new).collect::<Result<Vec<_>, _>>()?;
    let mut reply = Reply { budget, seconds: f64::INFINITY, bytes: 0, answer: Vec::new() };
    let request = Request {
        texts: std::array::from_fn(|index| texts[index].as_ptr()),
        measure,
        answer: answers.then_some(answer as _),
        driver: &raw mut reply,
    };
    // SAFETY: the request and all that it points to outlast the call.
    unsafe { run((&raw const request).cast()) };
    Ok(reply)
}
